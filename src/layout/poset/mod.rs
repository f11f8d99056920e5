//! Orders that are no lattices.
//!
//! Their element vectors are those of the Dedekind–MacNeille completion, whose irreducibles are all
//! among the order's own elements. So the completion is never made, however large it is. What
//! differs from a lattice is the look that readers expect: components side by side, trees tidy,
//! and nodes on levels.

mod components;
pub mod levels;
mod tree;

pub use components::side_by_side;
pub use tree::tidy_tree;
