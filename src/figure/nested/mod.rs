//! Nested line diagrams: the lattice inside the product of the lattices of two parts of its
//! attributes.
//!
//! Each concept of the outer factor is a box, which holds the whole diagram of the inner factor. A
//! [`Nesting`] holds the two arranged factors. `sizes` offers the model of the page the sizes at
//! which it could be printed, and `boxes` spaces the boxes for each.
//!
//! Whatever a label can stand at is a *site*. The first sites are the concepts, under their own
//! numbers; the pairs that are no concepts follow, and then the boxes. The diagram's lines
//! run between sites, so each site is a `Node` of the diagram.

pub mod boxes;
mod nesting;
mod sizes;

pub use boxes::{BoxGrid, Coordinates};
pub use nesting::{Factor, INNER, Nesting, OUTER};
pub use sizes::{INNER_EDGE, NestedDrawing};

#[cfg(test)]
mod tests;
