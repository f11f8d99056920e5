//! Measures the names of a figure as a picture sets them, where LaTeX has not done so.

use super::canvas::{MOST_TEXT, SLACK};
use super::fonts::PlacedGlyph;
use super::line::Setter;
use crate::context::Notation;
use crate::figure::Request;
use crate::figure::text::measures::{Measures, StyledWord};
use crate::figure::text::{Extent, Font};
use crate::geometry::{Em, Mm};
use crate::page::Points;
use crate::render::Preamble;

/// A word may be this many times as wide as estimated, since nobody sees it narrowed by so little.
const UNSEEN: f64 = 1.05;
/// Measured lengths are cut off at this many ems. No page has room for such a word, by however much
/// it is too long.
const MOST_EMS: f64 = 200.0;

/// The true sizes of the words that hold TeX, or `None` if the estimates leave each its room.
pub fn of(request: Request, preamble: &dyn Preamble) -> Option<Measures> {
    let mut words = request.words();
    words.retain(|word| word.is_tex && word.text.contains(['\\', '$']));
    let (fonts, palette) = (request.fonts(), preamble.palette());
    let (sizes, mut setter) = ([*fonts.first()?, *fonts.last()?], Setter::new(&palette));
    let (mut measured, mut length) = (Vec::new(), 0);
    for word in words {
        let tex = preamble.expanded(&word.text);
        length = Some(length + tex.len()).filter(|&length| length <= MOST_TEXT)?;
        let extents = sizes.map(|size| extent(&mut setter, &tex, word.is_italic, size));
        measured.push((word, extents));
    }
    let is_too_wide = |(word, [large, _]): &(StyledWord, [Extent; 2])| {
        let estimate = Font::new(sizes[0], word.is_italic).measure(&word.text, Notation::Tex);
        large.width > UNSEEN * estimate.width + Em(SLACK)
    };
    measured.iter().any(is_too_wide).then(|| Measures {
        id: "picture".into(),
        room: request.bounds(),
        font_sizes: std::array::from_fn(|index| request.font_size(index)),
        // A picture has no table.
        row_height: Em::ZERO,
        measured_at: sizes,
        words: measured.into_iter().collect(),
    })
}

fn extent(setter: &mut Setter, tex: &str, is_italic: bool, size: Points) -> Extent {
    let line = setter.line(tex, Notation::Tex, is_italic, size);
    let glyphs = line.clusters.iter().flat_map(|cluster| &cluster.glyphs);
    let heights = glyphs.filter_map(PlacedGlyph::ink).flatten().map(|[_, y]| y);
    let (top, bottom) = heights.fold((0.0, 0.0), |(top, bottom), y| (y.min(top), y.max(bottom)));
    let ems = |length: f64| (Mm(length) / size.millimetres()).clamp(0.0, MOST_EMS);
    Extent::new(ems(line.width), ems(-top), ems(bottom))
}
