//! One stored figure during a run: whether it is current, and what it is drawn for if it is not.

use std::cell::LazyCell;

use super::job::Job;
use super::measured::{self, RedrawRequest, Stored};
use super::stamp::{self, Stamp};
use crate::diagnostic::Diagnostic;
use crate::progress::Progress;

/// A job together with the state of its file.
pub struct StoredFigure {
    pub job: Job,
    pub fingerprint: String,
    /// Its text, once that is known to be current.
    pub text: Option<Vec<u8>>,
    /// Whether a hand edit keeps the figure from being drawn again for what TeX measures.
    pub is_held: bool,
    /// The commands that follow the text in its file, if it is drawn in this run.
    sizes: Vec<String>,
}

impl StoredFigure {
    /// Compares a job with its `stored` file. The result has a text if that file is current;
    /// otherwise the job gets the measures that it is to be drawn for.
    pub fn new(
        mut job: Job,
        stored: Option<Stamp>,
        others: &LazyCell<Stored, impl FnOnce() -> Stored>,
        redraws: &[RedrawRequest],
        force: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let own = job.fingerprint();
        let unbound = job.unbound_fingerprint();
        let unbound =
            unbound.filter(|inputs| stored.as_ref().is_some_and(|stamp| stamp.inputs == *inputs));
        let fingerprint = unbound.unwrap_or(own.clone());
        let Some(stamp) = stored.filter(|stamp| stamp.inputs == fingerprint) else {
            let sizes = others.lend(&mut job);
            return Self { job, fingerprint, text: None, is_held: false, sizes };
        };
        let is_held = stamp.is_edited && !force;
        let redraw = redraws.iter().find(|redraw| redraw.is_about(&job.name, &stamp));
        if is_held && redraw.is_some() {
            let warning = Diagnostic::warning(
                "LaTeX finds that this figure does not suit its place, but it was edited by hand and stays",
            );
            warnings.push(
                warning
                    .at(&job.head)
                    .hint("`--force` draws it anew, and keeps the edited file beside it"),
            );
        }
        if is_held || redraw.is_none() && !force {
            return Self { job, fingerprint, text: Some(stamp.text), is_held, sizes: Vec::new() };
        }
        let record = redraw.map(|redraw| redraw.record.as_str()).or_else(|| measured::kept(&stamp));
        let kept = record.and_then(|record| measured::apply(record, &stamp, &mut job));
        let fingerprint = if force { own } else { fingerprint };
        Self { job, fingerprint, text: None, is_held, sizes: kept.unwrap_or_default() }
    }

    pub fn draw(&mut self, progress: &Progress) -> Vec<Diagnostic> {
        let mut diagnostics = self.job.table.warnings.clone();
        if let Some((text, sizes)) = self.job.tex(progress, &mut diagnostics) {
            self.text = Some(self.job.encoding.encode(&text));
            self.sizes.splice(..0, sizes);
        }
        diagnostics.into_iter().map(|diagnostic| diagnostic.at(&self.job.head)).collect()
    }

    /// The figure's file, after it has been drawn.
    pub fn bytes(&self) -> Vec<u8> {
        let sizes = self.job.encoding.encode(&stamp::sizes_as_comments(&self.sizes));
        stamp::stamped(
            &self.fingerprint,
            &[self.text.as_deref().unwrap_or_default(), &sizes].concat(),
        )
    }
}
