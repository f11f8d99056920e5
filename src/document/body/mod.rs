//! The body of a block: its touch-ups and scales, and a table in one of two notations or an order.

mod cell;
mod columns;
mod content;
mod cxt;
mod order;
mod rows;
pub mod scales;
mod tabular;
pub mod touch_ups;
mod undress;
mod wrapping;

use super::Block;
use super::macros::Macros;
use crate::context::Selection;
use crate::diagnostic::{Diagnostic, Result};
pub use cell::expanded;
pub use content::{Content, MOST_ERRORS};
use wrapping::Unwrapped;

/// Finds the table inside whatever wraps it, and reads it in its notation. If errors are added to
/// `diagnostics`, the result is incomplete and must not be drawn.
pub fn parse(
    block: &Block,
    macros: &Macros,
    selection: Selection,
    diagnostics: &mut Vec<Diagnostic>,
) -> Content {
    let mut content = Content::default();
    let mut read = || -> Result<()> {
        match wrapping::unwrap(&block.body, &mut content)? {
            Unwrapped::Cxt(text) => cxt::parse(&text, selection.cross, &mut content, diagnostics),
            Unwrapped::Rows(table) => {
                tabular::parse(&table, block, macros, selection, &mut content)
            }
        }
    };
    if let Err(error) = read() {
        diagnostics.push(error.at(block.body.span()));
    }
    content.finish();
    content
}

#[cfg(test)]
mod tests;
