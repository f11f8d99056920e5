//! What TeX has measured where a block stands. It takes the place of the estimates.

use std::collections::HashMap;

use super::text::{Extent, Font};
use crate::context::Notation;
use crate::geometry::mm::Point;
use crate::page::Points;

/// Stands for all text that is not measured itself, such as counts and commas.
pub const SAMPLE: &str = "0123456789";
/// Stands for the space between words.
pub const SPACE: &str = " ";

/// A part of a name that is never broken.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Word {
    pub is_italic: bool,
    pub is_tex: bool,
    pub text: String,
}

#[derive(Debug, Clone)]
pub struct Measures {
    /// A hash that tells them from other measures.
    pub id: String,
    /// What the figure may take, in millimetres.
    pub room: Point,
    /// From `\tiny` to `\Large`.
    pub font_sizes: [Points; 7],
    /// From one row of a table to the next, in ems.
    pub row_height: f64,
    /// The largest and the smallest size of the labels.
    pub measured_at: [Points; 2],
    /// Each word at those two sizes.
    pub words: HashMap<Word, [Extent; 2]>,
}

/// Sizes of text: measured where they are known, and else estimated.
#[derive(Clone, Copy)]
pub struct Gauge<'a> {
    pub font: Font,
    pub notation: Notation,
    pub measures: Option<&'a Measures>,
}

impl Gauge<'_> {
    pub fn word(self, text: &str) -> Extent {
        self.measured(text).unwrap_or_else(|| {
            let estimate = |text| self.font.measure(text, self.notation);
            let stretch =
                self.measured(SAMPLE).map_or(1.0, |real| real.width / estimate(SAMPLE).width);
            let extent = estimate(text);
            Extent { width: extent.width * stretch, ..extent }
        })
    }

    /// Small sizes of a font are often wider designs, so widths between the two are interpolated.
    fn measured(self, text: &str) -> Option<Extent> {
        let measures = self.measures?;
        let (is_italic, is_tex) = (self.font.is_italic, self.notation == Notation::Tex);
        let [large, small] = measures.words.get(&Word { is_italic, is_tex, text: text.into() })?;
        let [Points(most), Points(least)] = measures.measured_at;
        let share = ((most - self.font.points.0) / (most - least).max(0.01)).clamp(0.0, 1.0);
        Some(Extent { width: large.width + share * (small.width - large.width), ..*large })
    }
}
