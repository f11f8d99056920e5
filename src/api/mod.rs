//! The public interface: a thin layer that keeps the stages free to change.
//!
//! There are two ways to a [`Figure`]. [`Figure::draw`] takes a finished [`Context`] and
//! [`Options`]. A [`Block`] takes a file or a [`Frame`], and reads and scales it as `dimtex draw`
//! does. Both make a `Job` of `build`, which the figure keeps so that it can be written in any format.

mod block;
mod concepts;
mod context;
mod error;
mod figure;
mod format;
mod frame;

pub use block::Block;
pub use context::{Context, Options};
pub use error::Error;
pub use figure::{Figure, Output};
pub use frame::Frame;
