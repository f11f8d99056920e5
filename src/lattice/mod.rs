//! The order theory of dimtex. Nothing here knows of coordinates, or of how names are printed.
//!
//! [`Lattice::of`] finds the concepts of a context and their [`Order`], which is all that a layout
//! needs. `automorphism` finds the symmetries of an order and a canonical numbering of its nodes,
//! `decomposition` finds sums and products, and `split` divides the attributes for a nested line
//! diagram. `implications` computes the canonical basis and `luxenburger` the association rules;
//! both can leave out the `background` knowledge that the scales hold.

pub mod automorphism;
pub mod background;
mod concepts;
pub mod decomposition;
pub mod implications;
pub mod luxenburger;
mod node;
mod order;
pub mod split;

pub use concepts::{Concept, Lattice};
pub use node::{Node, NodeSet, WithNodes};
pub use order::{Edge, Order, inverse, numbered, places};

#[cfg(test)]
mod rule_tests;
#[cfg(test)]
mod tests;
