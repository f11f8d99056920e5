//! Tables as cells of text, from any source, and the one path from those to a context.
//!
//! A sheet, a delimited file and the rows of a `tabular` all become a [`Grid`]. People put more
//! into a table than names and marks, so a [`survey`] finds its head, its column of names, and the
//! rows and columns that only comment on the rest. What remains must be marks, or values for
//! [`scale`].

pub mod arff;
mod aside;
pub mod bars;
mod crosses;
pub mod delimited;
pub mod frame;
mod grid;
mod marks;
mod missing;
mod order;
mod pairs;
mod reading;
pub mod scale;
mod shape;
mod signs;
mod survey;
pub mod values;
mod words;
pub mod workbook;

pub use grid::{GridBuilder, StoredValue, on_one_line};
pub use marks::{Mark, Sign};
pub use reading::{ParsedTable, read};
