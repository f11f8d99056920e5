//! From a [`Request`] to a [`Diagram`], a cross table or a list, ready to be rendered.
//!
//! [`Request::draw`] makes a diagram in these steps. `arrange` finds the lattice and lays it out,
//! plain or `nested`, with the author's `pins`, `levels` and moves. `labels` says what each label
//! reads, and `styler` applies the other touch-ups. `label_sizes` breaks the labels into lines, and
//! `printed` has the model of the page choose the size and place them beside the `legend`. If
//! `legibility` finds the result hard to read, `advice` tries the options that might help.
//!
//! A cross table is sized by `table_fit`, and `list` makes the rows of implications, concepts and
//! values.

mod advice;
pub mod arrange;
pub mod arrangement;
pub mod concept_name;
mod diagram;
mod drag;
mod edge;
pub mod labels;
pub mod legend;
mod legibility;
mod levels;

pub mod list;

pub mod label_sizes;
mod names;
pub mod nested;
mod node_layout;
pub mod options;
mod percent;
pub mod pins;
mod plain;
pub mod printed;
mod request;
mod rules;
pub mod slack;
mod styler;
pub mod styles;
pub mod table;
pub mod table_fit;
pub mod text;
pub mod tikz_options;
pub mod touch_up;

use crate::diagnostic::Diagnostic;
use crate::progress::Progress;
pub use diagram::Diagram;
pub use node_layout::NodeLayout;
pub use request::{BaseFigure, Request, Reuse};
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
