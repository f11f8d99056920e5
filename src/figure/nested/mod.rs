//! Nested line diagrams: the lattice inside the product of the lattices of two parts of its attributes.
//!
//! Each concept of the outer factor is a box, which holds the whole diagram of the inner factor.
//! Whatever a label can stand at is a *site*. The first sites are the concepts, under their own
//! numbers; the pairs that are no concepts follow, and then the boxes.

mod choice;
mod factors;
mod frame;
mod nesting;
mod sizes;

pub use choice::{outer_attributes, splits};
pub use factors::{arranged, moved};
pub use frame::{Frame, Plan};
pub use nesting::{Factor, INNER, Nesting, OUTER};
pub use sizes::{INNER_EDGE, Nested};

#[cfg(test)]
mod tests;
