//! The distances that labels keep, in millimetres.

use crate::geometry::Mm;

/// The least gap between text and a line. The white ground of a label that masks an edge reaches
/// nearly as far.
pub const LINE_GAP: Mm = Mm(0.4);
/// The gap between a label and the rim of its node.
pub const NODE_GAP: f32 = 0.6;
/// The gap between a label and its box in a nested diagram.
pub const BOX_GAP: f32 = 0.9;
/// The gap between an edge and its label.
pub const EDGE_GAP: f32 = 0.55;
/// Labels of different nodes read as one within the first distance, and clearly as two beyond the
/// second.
pub const APART: [f32; 2] = [1.05, 2.2];
/// A node that is farther than this from a label does not affect the label's cost.
pub const INFLUENCE: f32 = 6.5;
/// An edge should pass at least this far from a name that is its node, and from the label of
/// another edge.
pub const PASSING: f32 = 1.8;
/// How much of a masked edge shows beyond the rim of either node: at the least, and for comfort.
pub const STUBS: [f32; 2] = [0.7, 3.0];
/// Nobody gives a label to another node or box that is this much farther from it than its own.
pub const CLEARLY_FARTHER: f32 = 2.5;
