//! Pictures without TeX. [`write()`] turns a diagram into a `DisplayList` of shapes and names, sets
//! the names in Computer Modern, and writes the `Canvas` that results as SVG, PDF or PNG.
//!
//! The WebAssembly has to stay small. It writes only SVG, has only upright and italic type, and
//! sets a formula as text.

mod canvas;
mod cluster;
mod display_list;
mod fonts;
#[cfg(not(target_family = "wasm"))]
mod formula;
mod letters;
mod line;
pub mod measures;
#[cfg(not(target_family = "wasm"))]
mod pdf;
#[cfg(not(target_family = "wasm"))]
mod png;
mod shape;
mod svg;

use super::{Dpi, Format, Preamble};
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::{Diagram, Request};
use canvas::Canvas;
use display_list::DisplayList;

/// The diagram as a file. Only a PNG has a resolution.
#[cfg_attr(target_family = "wasm", allow(unused_variables))]
pub fn write(
    request: Request,
    diagram: &Diagram,
    preamble: &dyn Preamble,
    format: Format,
    dpi: Dpi,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>> {
    let display_list = DisplayList::of(request, diagram, preamble, warnings);
    let canvas = Canvas::of(&display_list, warnings)?;
    match format {
        Format::Svg => Ok(svg::write(&canvas).into()),
        #[cfg(not(target_family = "wasm"))]
        Format::Pdf => pdf::write(&canvas),
        #[cfg(not(target_family = "wasm"))]
        Format::Png => png::write(&canvas, dpi),
        _ => Err(Diagnostic::error(format!("a picture cannot be `{}` here", format.name()))),
    }
}

#[cfg(test)]
mod tests;
