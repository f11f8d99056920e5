//! The model of the printed page: how large a drawing is, where its labels stand, and what that costs.
//!
//! The search for a layout uses it with estimated names while the nodes move. The finished figure
//! uses it again with measured names and fixed nodes. It is told sizes, never names, and its lengths
//! are in millimetres.

mod fit;
mod lengths;
mod placement;
mod places;
mod price;
mod ranking;
mod rects;
mod scene;
pub mod search;
pub mod size;
mod weights;

use crate::geometry::mm::Point;
pub use fit::{Fit, Setup, Subject};
pub use lengths::{FONT_NAMES, Length, PT, Page, Points};
pub use placement::{Placed, Placement};
pub use places::{Anchor, Rule, Side, Stance};
pub use price::LINE_GAP;
pub use scene::{Boxes, Scene};
pub use weights::WEIGHTS;

/// The room that a figure has, and the text that must fit into it.
#[derive(Debug, Clone)]
pub struct Sheet {
    pub room: Point,
    /// The length of a mean edge that suits the text.
    pub usual_edge: f64,
    /// The sizes of type to choose from, the preferred one first.
    pub fonts: Vec<Points>,
    /// Those that are their nodes come first.
    pub texts: Vec<Text>,
    /// Whether a label may hide a piece of an edge.
    pub may_mask: bool,
    /// Whether the sizes are rough estimates, with which the margin is no sharp limit.
    pub is_rough: bool,
    /// The work that a search with fixed nodes may take, in fifths of the usual.
    pub effort: usize,
}

impl Sheet {
    /// Whether names stand in the place of nodes.
    pub fn has_names(&self) -> bool {
        self.texts.first().is_some_and(|text| text.stance.rule == Rule::Node)
    }

    /// By how many steps the sides of a cell may differ.
    pub fn most_stretch(&self) -> i32 {
        if self.has_names() { size::MOST_NAMED_STRETCH } else { size::MOST_STRETCH }
    }

    /// How many labels have more than one place or shape.
    fn movable(&self) -> usize {
        let is_movable = |own: &&Text| own.stance.rule != Rule::Node || own.shapes[0].len() > 1;
        self.texts.iter().filter(is_movable).count()
    }

    /// The sheet as it is before the author fixes the side of any label.
    pub fn without_sides(&self) -> Self {
        let mut sheet = self.clone();
        sheet.texts.iter_mut().for_each(|text| text.stance.side = None);
        sheet
    }
}

/// A label that has yet to be placed.
#[derive(Debug, Clone)]
pub struct Text {
    /// The node that it belongs to. The boxes of a nested diagram, or else the edges, are numbered
    /// after the nodes.
    pub site: usize,
    pub stance: Stance,
    /// For each font, the ways to break it into lines, the best first.
    pub shapes: Vec<Vec<Shape>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub size: Point,
    /// How unwelcome its line breaks are.
    pub badness: f64,
}

#[cfg(test)]
mod tests;
