//! Tables as cells of text, from any source, and the one path from those to a context.
//!
//! Each source fills a [`grid`]: [`delimited`] for CSV, [`bars`] for Markdown, [`arff`],
//! [`workbook`], a program's [`frame`], and the rows of a `tabular` in `document`. [`read`] takes
//! it from there. A grid of two columns may be a list of [`pairs`], or an [`order`]. In any other
//! grid, a [`survey`] finds the header, the objects' names, and the titles, notes and totals that
//! are set [`aside`]. The remaining cells are [`marks`], which become [`crosses`], or they are
//! [`values`], which [`scale`] later turns into attributes.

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
