//! Formal contexts, their operations, and the file formats that hold one directly.
//!
//! A [`Context`] has the names of its objects and attributes, and the extent of each attribute.
//! It is read from one of the [`formats`], built cross by cross in a [`Listing`], or made from
//! the pairs of an [`order`]. The [`operations`] make new contexts of old ones. A [`Selection`]
//! carries the author's options to every reader, and [`typed`] finds the objects and attributes
//! that the author names.

mod formal;
pub mod formats;
mod listing;
mod look_alikes;
pub mod operations;
pub mod order;
mod selection;
pub mod typed;

pub use formal::{
    AttributeId, Context, Kind, Member, Notation, ObjectId, ScaleAttribute, check_size, numbered,
};
pub use formats::{burmeister, wrong_row_length};
pub use listing::Listing;
pub use look_alikes::look_alikes;
pub use selection::{Cells, Header, ObjectColumn, Selection};

#[cfg(test)]
mod tests;
