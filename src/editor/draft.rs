//! A figure with some touch-up lines, drawn or taken from the latest drawings.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::line::Line;
use crate::build::definitions::Definitions;
use crate::build::job::Job;
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Encoding;
use crate::figure::Diagram;
use crate::progress::Progress;

const MOST_DRAWINGS: usize = 100;

/// A block of a document, or a table by itself.
pub trait Subject {
    /// With these lines in place of its own.
    fn version(&mut self, lines: Option<&[Line]>) -> Result<Version>;
}

#[derive(Default)]
pub struct Version {
    /// Unless it has an error.
    pub job: Option<Job>,
    pub diagnostics: Vec<Diagnostic>,
    /// Its `context` environment.
    pub block: String,
    /// What its lines must be written in.
    pub encoding: Encoding,
    pub definitions: Definitions,
    /// Whether it differs from what is on the disk.
    pub is_changed: bool,
}

pub struct Draft {
    pub version: Version,
    pub lines: Vec<Line>,
    pub drawing: Option<Arc<Drawing>>,
}

pub struct Drawing {
    /// What tells its job from any other.
    pub id: String,
    pub diagram: Diagram,
    /// Each with the index of the line that it is about, for a place does not outlast a save.
    warnings: Vec<(Option<usize>, Diagnostic)>,
}

/// The latest first.
#[derive(Default)]
pub struct Drawings(Mutex<VecDeque<Arc<Drawing>>>);

impl Drawings {
    pub fn get(&self, id: &str) -> Option<Arc<Drawing>> {
        let mut all = self.lock();
        let at = all.iter().position(|drawing| drawing.id == id)?;
        all.make_contiguous()[..=at].rotate_right(1);
        all.front().cloned()
    }

    fn add(&self, drawing: Drawing) -> Arc<Drawing> {
        let mut all = self.lock();
        all.push_front(drawing.into());
        all.truncate(MOST_DRAWINGS);
        all[0].clone()
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<Arc<Drawing>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Studio<'a> {
    pub subject: &'a mut dyn Subject,
    pub drawings: &'a Drawings,
    pub progress: &'a Progress,
}

impl Studio<'_> {
    pub fn draft(&mut self, lines: Option<&[Line]>) -> Result<Draft> {
        let mut version = self.subject.version(lines)?;
        let Some(job) = &version.job else {
            return Ok(Draft { version, lines: lines.unwrap_or_default().into(), drawing: None });
        };
        let lines: Vec<Line> = job.touch_ups.iter().filter_map(Line::of).collect();
        let mut found = job.table.warnings.clone();
        let drawing = job.options.show.has_diagram().then(|| self.drawing(job, &lines, &mut found));
        version.diagnostics.extend(found.into_iter().map(|found| found.at(&job.head)));
        Ok(Draft { version, lines, drawing: drawing.flatten() })
    }

    fn drawing(
        &self,
        job: &Job,
        lines: &[Line],
        found: &mut Vec<Diagnostic>,
    ) -> Option<Arc<Drawing>> {
        let id = job.drawing_id();
        let drawing = self.drawings.get(&id).or_else(|| {
            let mut own = Vec::new();
            let Some(diagram) = job.diagram(self.progress, &mut own) else {
                found.extend(own);
                return None;
            };
            let unplaced = |warning: Diagnostic| {
                (
                    lines.iter().position(|line| line.has(&warning)),
                    Diagnostic { span: None, ..warning },
                )
            };
            Some(self.drawings.add(Drawing {
                id,
                diagram,
                warnings: own.into_iter().map(unplaced).collect(),
            }))
        })?;
        found.extend(drawing.warnings.iter().map(|(at, warning)| Diagnostic {
            span: at.and_then(|at| Some(lines.get(at)?.touch_up.span.clone())),
            ..warning.clone()
        }));
        Some(drawing)
    }
}

impl Draft {
    /// The lines that no message is about.
    pub fn sound_lines(&self) -> Vec<Line> {
        let is_sound = |line: &&Line| !self.version.diagnostics.iter().any(|found| line.has(found));
        self.lines.iter().filter(is_sound).cloned().collect()
    }

    pub fn drawn(&self) -> Result<(&Job, &Diagram)> {
        let diagram = self.drawing.as_ref().map(|drawing| &drawing.diagram);
        self.version
            .job
            .as_ref()
            .zip(diagram)
            .ok_or_else(|| Diagnostic::error("there is no diagram to change"))
    }
}
