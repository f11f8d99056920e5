//! Line diagrams of concept lattices, laid out with DimFlux and snapped to a grid.
//!
//! This is the library behind the `dimtex` command, a LaTeX preprocessor. It goes from a
//! [`Context`] and [`Options`] to a [`Figure`], which can be written as fca.sty, TikZ, SVG, PDF,
//! PNG or JSON, and as CSV or Markdown if it is a table or a list.
//!
//! ```
//! use dimtex::{Context, Figure, Format, Options};
//!
//! let numbers = [1, 2, 3, 6];
//! let names = numbers.map(|n| n.to_string());
//! let divides = Context::new(names.clone(), names, |g, m| numbers[m] % numbers[g] == 0)?;
//!
//! let mut options = Options::default();
//! options.set("width", "6cm")?;
//! let tex = Figure::draw(&divides, &options)?.render(Format::Fca)?;
//!
//! assert_eq!(tex.matches(r"\Node(").count(), 4);
//! # Ok::<(), dimtex::Error>(())
//! ```
//!
//! A [`Block`] goes the whole way that the command goes, from a file or from a program's own data.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// WebAssembly has no command, and so no use for what only that calls.
#![cfg_attr(target_family = "wasm", allow(dead_code))]

#[cfg(target_family = "wasm")]
extern crate regex_lite as regex;

// In the order in which data flows: a module uses only those before it.
mod diagnostic;

mod encodings;
mod geometry;
mod lanes;
mod progress;
mod random;

mod tex;

mod context;

mod value;

mod table;

mod data;

mod lattice;

mod page;

mod layout;

mod figure;

mod render;

mod document;

mod build;

mod review;

#[doc(hidden)]
pub mod editor;

mod api;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod cli;

#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod internals;

#[cfg(test)]
mod mutation_tests;
#[cfg(test)]
mod testing;

pub use api::{Block, Context, Error, Figure, Frame, Options, Output};
pub use render::Format;
pub use table::frame::Cell;
