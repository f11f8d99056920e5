//! Looking over what an author has: `dimtex inspect` and `dimtex tidy`.
//!
//! Both read the order that a `hand_drawn` diagram shows. [`Inspection::run`] makes a [`Report`] on
//! each such diagram and on the layout of each context. [`tidy()`] replaces a diagram's coordinates
//! by those of the nearest additive drawing on a grid.

mod hand_drawn;
mod report;
pub mod tidy;

use std::path::Path;

use rayon::prelude::*;

use crate::build::inputs::Inputs;
use crate::build::job::Job;
use crate::build::plan::Planner;
use crate::build::single;
use crate::data;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::document::diagram::WrittenDiagram;
use crate::document::{Document, Exhibit, NoFiles, Part};
use crate::figure::options::Options;
use crate::progress::Progress;
use hand_drawn::HandDrawn;
pub use report::Report;

/// A context or a hand-written diagram that gets a report.
enum Inspected {
    Context(Box<Job>),
    Diagram { head: Span, body: Span },
}

/// The settings of `dimtex inspect`.
pub struct Inspection<'a> {
    pub options: &'a Options,
    pub with_realizer: bool,
    pub progress: &'a Progress,
}

impl Inspection<'_> {
    /// A report on each context and hand-written diagram of a document or a data file, in order.
    pub fn run(&self, path: &Path, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<Report>> {
        let inspected = self.inspected(path, diagnostics)?;
        let (reports, found): (Vec<_>, Vec<_>) =
            inspected.par_iter().map(|item| self.report(item)).unzip();
        diagnostics.extend(found.into_iter().flatten());
        Ok(reports.into_iter().flatten().collect())
    }

    fn inspected(&self, path: &Path, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<Inspected>> {
        let inputs = &mut Inputs::default();
        let bytes = inputs.required(path)?;
        let is_tex = path.extension().is_some_and(|extension| {
            ["tex", "ltx", "tikz"].iter().any(|known| extension == *known)
        });
        let has_environment = || bytes.windows(7).any(|window| window == b"\\begin{");
        if data::has_data_ending(path) || !is_tex && !has_environment() {
            return Ok(vec![Inspected::Context(Box::new(single::data_job(
                path,
                self.options,
                &[],
                inputs,
                diagnostics,
            )?))]);
        }
        let document = Document::read(Part::new(path, bytes)?, inputs, diagnostics);
        let blocks = document.exhibits.iter().filter_map(|exhibit| match exhibit {
            Exhibit::Block(index) => Some(&document.blocks[*index]),
            Exhibit::Table(table) => Some(&**table),
            Exhibit::Diagram { .. } => None,
        });
        let mut jobs = Planner { inputs, diagnostics, document: &document }
            .jobs(&blocks.collect::<Vec<_>>(), self.options)
            .into_iter();
        let inspected = document.exhibits.iter().filter_map(|exhibit| match exhibit.clone() {
            Exhibit::Diagram { head, body } => Some(Inspected::Diagram { head, body }),
            _ => jobs.next()?.map(|job| Inspected::Context(Box::new(job))),
        });
        Ok(inspected.collect())
    }

    fn report(&self, item: &Inspected) -> (Option<Report>, Vec<Diagnostic>) {
        match item {
            Inspected::Context(job) => {
                let mut diagnostics = job.table.warnings.clone();
                let report =
                    Report::of_context(job, self.with_realizer, self.progress, &mut diagnostics);
                (
                    report,
                    diagnostics.into_iter().map(|diagnostic| diagnostic.at(&job.head)).collect(),
                )
            }
            Inspected::Diagram { head, body } => {
                let report = WrittenDiagram::parse(body).and_then(|written| {
                    Report::of_diagram(
                        head,
                        &HandDrawn::of(&written)?,
                        self.options,
                        self.with_realizer,
                    )
                });
                report.map_or_else(
                    |error| (None, vec![error.at(head)]),
                    |report| (Some(report), Vec::new()),
                )
            }
        }
    }
}

/// The file with each of its hand-written diagrams tidied. One that cannot be stays, with a warning.
pub fn tidy(path: &Path, options: &Options, warnings: &mut Vec<Diagnostic>) -> Result<Vec<u8>> {
    let part = Part::new(path, Inputs::default().required(path)?)?;
    let document = Document::read(part.clone(), &mut NoFiles, &mut Vec::new());
    let mut edits = Vec::new();
    for exhibit in &document.exhibits {
        let Exhibit::Diagram { head, body } = exhibit else { continue };
        match tidy::edits(body, &options.layout) {
            Ok(found) => edits.extend(found),
            Err(fault) => {
                let message = format!("{}; the diagram is left alone", fault.message);
                warnings.push(Diagnostic { is_error: false, message, ..fault }.at(head));
            }
        }
    }
    edits.sort_by_key(|(span, _)| span.range.start);
    let (old, mut new, mut at) = (part.text.text(), String::new(), 0);
    for (span, number) in edits {
        new.extend([&old[at..span.range.start], &number]);
        at = span.range.end;
    }
    Ok(part.encoding.encode(&(new + &old[at..])))
}
