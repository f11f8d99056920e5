//! Drawings on levels: a line for each rank, few crossings, even steps, and symmetry.
//!
//! The search in `grid` improves such drawings by moving nodes sideways, and this folder makes the
//! drawings that it starts from. `ranks` chooses the lines. `starts` then has `crossings` find the
//! sequence within each line, with and without a `symmetry`, and `row_order` or `tidy` the places
//! along it. `room` finds the proportions that suit the names.

mod crossings;
mod layers;
pub mod ranks;
pub mod room;
mod row_order;
pub mod starts;
pub mod symmetry;
pub mod tidy;

#[cfg(test)]
mod tests;
