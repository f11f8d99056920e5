//! Drawings on levels: a line for each rank, few crossings, even steps, and symmetry.
//!
//! Levels are a constraint on the search in `grid`, whose nodes then only move sideways, and a kind
//! of start for it, which is made here. `ranks` chooses the lines, `untangle` the sequence within
//! each, `lineup` and `tidy` the places along them, and `room` the proportions that suit the names.

mod layers;
mod lineup;
pub mod ranks;
pub mod room;
pub mod starts;
pub mod symmetry;
pub mod tidy;
mod untangle;

#[cfg(test)]
mod tests;
