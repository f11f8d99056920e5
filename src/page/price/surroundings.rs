//! The labels that stand on the page already, and all else that a label is priced against.

use crate::lanes::Bounds;
use crate::page::PageSpec;
use crate::page::rects::{self, Rects};
use crate::page::scene::Scene;

/// The share of an edge's length that all labels together may hide.
pub const MOST_HIDDEN: f32 = 1.0 / 3.0;
/// How many edges one label may mask.
pub const MOST_MASKED: usize = 6;

/// The box of a label at one place, and what it costs there.
#[derive(Debug, Clone, Copy, Default)]
pub struct LabelBox {
    pub site: usize,
    /// The vector from the centre of the site to the centre of the text.
    pub centre: [f32; 2],
    /// The vector from the centre of the site to the anchor.
    pub offset: [f32; 2],
    /// Half the width and half the height of the text.
    pub half: [f32; 2],
    pub has_leader: bool,
    /// Whether it stands in the place of its node.
    pub is_node: bool,
    pub cost: f32,
    /// The lines that it masks, each with the hidden share in thousandths. Spare entries hide 0.
    pub masked: [(u32, u16); MOST_MASKED],
}

impl LabelBox {
    /// The rectangle around the text and the centre of its site, which lies at `[x, y]`.
    #[inline]
    pub fn bounds(&self, [x, y]: [f32; 2]) -> Bounds {
        let ([dx, dy], [wide, high]) = (self.centre, self.half);
        let label_spec = [x + dx - wide, y + dy - high, x + dx + wide, y + dy + high];
        rects::union(label_spec, [x, y, x, y])
    }
}

/// All that affects the cost of one label.
pub struct Surroundings<'a> {
    pub scene: &'a Scene<'a>,
    pub label_boxes: &'a [LabelBox],
    /// The bounds of the other labels. A label that is not to count is nowhere.
    pub label_bounds: &'a Rects,
    /// For each line, the thousandths of it that the other labels hide.
    pub hidden: &'a [u16],
    pub page_spec: &'a PageSpec,
}
