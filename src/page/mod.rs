//! The model of the printed page: how large a drawing is, where its labels stand, and what that
//! costs. It is told sizes, never names. Lengths are `Mm`, except in the vector kernels and their
//! costs, where they are millimetres as `f32`.
//!
//! A [`PageSpec`] gives the room, the fonts and a [`LabelSpec`] for each label. A [`Printable`]
//! drawing turns a size into a [`Scene`] of nodes and edges. A [`Placement`] puts each label at one
//! of its `places` in the scene, which `price` judges by the [`WEIGHTS`]. A [`Fit`] is a size
//! together with a placement, and tries changes to either.
//!
//! The layout anneals a fit with estimated label sizes while the nodes move. For the finished
//! figure, `search` anneals one with exact sizes and fixed nodes, and reports a [`LabelPosition`]
//! for each label.

mod fit;
mod gaps;
mod lengths;
mod placement;
mod places;
mod price;
mod ranking;
mod rects;
mod scene;
pub mod search;
pub mod size;
mod spec;
mod weights;

pub use fit::{Fit, PrintSetup, Printable};
pub use gaps::LINE_GAP;
pub use lengths::{FONT_NAMES, Length, PT, Page, Points};
pub use placement::{LabelPosition, Placement};
pub use places::{AllowedPlaces, Anchor, Attachment, Side};
pub use scene::{Boxes, Scene};
pub use spec::{LabelShape, LabelSpec, PageSpec};
pub use weights::WEIGHTS;

#[cfg(test)]
mod tests;
