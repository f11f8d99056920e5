//! What the model of the page is told of a figure: its room, its fonts and the sizes of its labels.

use super::lengths::Points;
use super::places::{AllowedPlaces, Attachment};
use crate::geometry::Mm;
use crate::geometry::mm::Point;

/// The room that a figure has, and the labels that must fit into it.
#[derive(Debug, Clone)]
pub struct PageSpec {
    /// The greatest width and height of the figure.
    pub room: Point,
    /// The mean length of an edge that suits the size of the labels.
    pub usual_edge: Mm,
    /// The sizes of type to choose from, the preferred one first.
    pub fonts: Vec<Points>,
    /// The labels. Those that stand in the place of their nodes come first.
    pub labels: Vec<LabelSpec>,
    /// Whether a label may hide a piece of an edge.
    pub may_mask: bool,
    /// Whether the sizes are rough estimates, with which the margin is no sharp limit.
    pub is_rough: bool,
    /// The work that a search with fixed nodes may take, in fifths of the usual.
    pub effort: usize,
}

impl PageSpec {
    /// Whether names stand in the place of nodes.
    pub fn has_names(&self) -> bool {
        self.labels
            .first()
            .is_some_and(|label_spec| label_spec.allowed.attachment == Attachment::Node)
    }

    /// How many labels have more than one place or shape.
    pub(super) fn movable(&self) -> usize {
        let is_movable = |own: &&LabelSpec| {
            own.allowed.attachment != Attachment::Node || own.shapes[0].len() > 1
        };
        self.labels.iter().filter(is_movable).count()
    }

    /// A copy in which the author has fixed the side of no label.
    pub fn without_sides(&self) -> Self {
        let mut page_spec = self.clone();
        page_spec.labels.iter_mut().for_each(|label_spec| label_spec.allowed.side = None);
        page_spec
    }
}

/// A label that has yet to be placed: where it may stand, and which sizes it can have.
#[derive(Debug, Clone)]
pub struct LabelSpec {
    /// The site that the label belongs to. Sites are the nodes, followed by the boxes of a nested
    /// diagram or else by the edges.
    pub site: usize,
    pub allowed: AllowedPlaces,
    /// For each font, the ways to break the label into lines, the best first.
    pub shapes: Vec<Vec<LabelShape>>,
}

/// One way to break a label into lines.
#[derive(Debug, Clone, Copy)]
pub struct LabelShape {
    pub size: Point,
    /// How unwelcome the line breaks are, in the unit that [`WEIGHTS`](super::WEIGHTS) prices as
    /// `line_breaks`.
    pub badness: f64,
}
