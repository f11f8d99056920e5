//! What TeX has measured where a block stands. It takes the place of the estimates.

use std::collections::HashMap;

use super::{Extent, Font};
use crate::context::Notation;
use crate::geometry::Em;
use crate::geometry::mm::Point;
use crate::page::Points;

/// Stands for all text that is not measured itself, such as counts and commas.
pub const SAMPLE: &str = "0123456789";
/// Stands for the space between words.
pub const SPACE: &str = " ";

/// A part of a name that is never broken, in the style in which it is measured.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct StyledWord {
    pub is_italic: bool,
    pub is_tex: bool,
    pub text: String,
}

/// The room, the fonts and the sizes of words, as TeX or a picture has measured them for one block.
#[derive(Debug, Clone)]
pub struct Measures {
    /// A hash that tells these measures from others.
    pub id: String,
    /// What the figure may take.
    pub room: Point,
    /// The sizes of type from `\tiny` to `\Large`.
    pub font_sizes: [Points; 7],
    /// The distance from one row of a table to the next.
    pub row_height: Em,
    /// The largest and the smallest size of the labels.
    pub measured_at: [Points; 2],
    /// The extent of each word at the two sizes of `measured_at`.
    pub words: HashMap<StyledWord, [Extent; 2]>,
}

/// Gives the sizes of text in one font: measured where they are known, and else estimated.
#[derive(Clone, Copy)]
pub struct TextMetrics<'a> {
    pub font: Font,
    pub notation: Notation,
    pub measures: Option<&'a Measures>,
}

impl TextMetrics<'_> {
    pub fn word(self, text: &str) -> Extent {
        self.measured(text).unwrap_or_else(|| {
            let estimate = |text| self.font.measure(text, self.notation);
            let stretch =
                self.measured(SAMPLE).map_or(1.0, |real| real.width / estimate(SAMPLE).width);
            let extent = estimate(text);
            Extent { width: extent.width * stretch, ..extent }
        })
    }

    /// The measured extent of a word. Small sizes of a font are often wider designs, so its width
    /// is interpolated between the two measured sizes.
    fn measured(self, text: &str) -> Option<Extent> {
        let measures = self.measures?;
        let (is_italic, is_tex) = (self.font.is_italic, self.notation == Notation::Tex);
        let [large, small] =
            measures.words.get(&StyledWord { is_italic, is_tex, text: text.into() })?;
        let [Points(most), Points(least)] = measures.measured_at;
        let share = ((most - self.font.points.0) / (most - least).max(0.01)).clamp(0.0, 1.0);
        Some(Extent { width: large.width + share * (small.width - large.width), ..*large })
    }
}
