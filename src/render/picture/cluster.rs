//! The smallest piece of a line that has a text of its own.

use super::fonts::PlacedGlyph;
use super::shape::{CanvasPoint, PaintedShape};

/// A letter with its accents, or a formula.
#[derive(Debug, Clone, Default)]
pub struct Cluster {
    /// What a reader gets who copies it.
    pub text: String,
    pub width: f64,
    pub glyphs: Vec<PlacedGlyph>,
    /// Its bars and strokes.
    pub rules: Vec<PaintedShape>,
}

impl Cluster {
    /// The cluster with its origin `at` a place, enlarged by `size` and widened by `stretch`.
    pub fn placed(&self, at: CanvasPoint, size: f64, stretch: f64) -> Self {
        let to = |[x, y]: CanvasPoint| [at[0] + x * size * stretch, at[1] + y * size];
        let glyph = |glyph: &PlacedGlyph| PlacedGlyph {
            at: to(glyph.at),
            size: glyph.size * size,
            stretch: glyph.stretch * stretch,
            ..*glyph
        };
        let mut rules: Vec<_> = self.rules.iter().map(|rule| rule.mapped(to)).collect();
        rules.iter_mut().flat_map(|rule| &mut rule.stroke).for_each(|own| own.width *= size);
        Self {
            text: self.text.clone(),
            width: self.width * size * stretch,
            glyphs: self.glyphs.iter().map(glyph).collect(),
            rules,
        }
    }
}
