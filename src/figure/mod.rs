//! From a context and options to a figure: the lattice laid out, touched up, labelled and sized.

mod advice;
mod arrange;
pub mod arrangement;
pub mod concept_name;
mod diagram;
mod drag;
mod edge;
pub mod labels;
pub mod legend;
mod legibility;
mod levels;
mod likeness;
pub mod list;
pub mod measures;
mod names;
pub mod nested;
pub mod options;
mod percent;
pub mod picture;
pub mod pins;
mod plain;
mod request;
mod rules;
mod shape;
pub mod sheet;
pub mod slack;
pub mod styles;
pub mod table;
pub mod table_fit;
pub mod text;
mod tint;
pub mod touch_up;

use crate::diagnostic::Diagnostic;
use crate::progress::Progress;
pub use diagram::Diagram;
pub use request::{Bond, Precedent, Request};
pub use shape::Shape;
pub use table_fit::TABLE_GAP;

impl Request<'_> {
    /// The diagram, or `None` with at least one error among the `diagnostics`.
    pub fn draw(self, progress: &Progress, diagnostics: &mut Vec<Diagnostic>) -> Option<Diagram> {
        let diagram = arrange::diagram(self, progress, diagnostics);
        let diagram = diagram.map_err(|error| diagnostics.push(error)).ok()??;
        diagnostics.extend(advice::warning(self, &diagram, progress));
        Some(diagram)
    }
}

#[cfg(test)]
mod reading_tests;
#[cfg(test)]
mod tests;
