//! Draws a figure with the touch-up lines that the page has, or takes its diagram from a cache.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::touch_up_line::TouchUpLine;
use crate::build::definitions::Definitions;
use crate::build::job::Job;
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Encoding;
use crate::figure::Diagram;
use crate::progress::Progress;

/// The cache keeps this many diagrams, so that undo and the steps of a drag need no new layout.
const MOST_CACHED: usize = 100;

/// A figure whose touch-up lines can be replaced: a block of a document, or a standalone table.
pub trait Editable {
    /// The figure with these lines in place of its own, or as it is if there are none.
    fn version(&mut self, lines: Option<&[TouchUpLine]>) -> Result<Version>;
}

/// A figure with one list of touch-up lines, which has been read but not yet drawn.
#[derive(Default)]
pub struct Version {
    /// `None` if the figure has an error.
    pub job: Option<Job>,
    pub diagnostics: Vec<Diagnostic>,
    /// The text of the figure's `context` environment.
    pub block: String,
    /// The encoding of the figure's file, which limits the names that a line can hold.
    pub encoding: Encoding,
    pub definitions: Definitions,
    /// Whether the block with these lines differs from the one on the disk.
    pub is_changed: bool,
}

/// A version of a figure, with its diagram.
pub struct Preview {
    pub version: Version,
    pub lines: Vec<TouchUpLine>,
    /// `None` if the figure has an error, or shows only a table or a list.
    pub cached: Option<Arc<CachedDiagram>>,
}

pub struct CachedDiagram {
    /// The `Job::drawing_id` of the job that was drawn.
    pub id: String,
    pub diagram: Diagram,
    /// Each warning has the index of the touch-up line that it is about in place of a span,
    /// because a save moves the text that a span points to.
    warnings: Vec<(Option<usize>, Diagnostic)>,
}

/// The diagrams that were used last, with the latest first.
#[derive(Default)]
pub struct DiagramCache(Mutex<VecDeque<Arc<CachedDiagram>>>);

impl DiagramCache {
    pub fn get(&self, id: &str) -> Option<Arc<CachedDiagram>> {
        let mut all = self.lock();
        let at = all.iter().position(|cached| cached.id == id)?;
        all.make_contiguous()[..=at].rotate_right(1);
        all.front().cloned()
    }

    fn add(&self, cached: CachedDiagram) -> Arc<CachedDiagram> {
        let mut all = self.lock();
        all.push_front(cached.into());
        all.truncate(MOST_CACHED);
        all[0].clone()
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<Arc<CachedDiagram>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Draws one figure with any touch-up lines. An edit may try several lists of lines.
pub struct Previewer<'a> {
    pub figure: &'a mut dyn Editable,
    pub cache: &'a DiagramCache,
    pub progress: &'a Progress,
}

impl Previewer<'_> {
    pub fn preview(&mut self, lines: Option<&[TouchUpLine]>) -> Result<Preview> {
        let mut version = self.figure.version(lines)?;
        let Some(job) = &version.job else {
            return Ok(Preview { version, lines: lines.unwrap_or_default().into(), cached: None });
        };
        let lines: Vec<TouchUpLine> = job.touch_ups.iter().filter_map(TouchUpLine::of).collect();
        let mut found = job.table.warnings.clone();
        let cached = job.options.show.has_diagram().then(|| self.cached(job, &lines, &mut found));
        version.diagnostics.extend(found.into_iter().map(|found| found.at(&job.head)));
        Ok(Preview { version, lines, cached: cached.flatten() })
    }

    /// The job's diagram, which is laid out unless the cache has it. Its messages go to `found`.
    fn cached(
        &self,
        job: &Job,
        lines: &[TouchUpLine],
        found: &mut Vec<Diagnostic>,
    ) -> Option<Arc<CachedDiagram>> {
        let id = job.drawing_id();
        let cached = self.cache.get(&id).or_else(|| {
            let mut own = Vec::new();
            let Some(diagram) = job.diagram(self.progress, &mut own) else {
                found.extend(own);
                return None;
            };
            let unplaced = |warning: Diagnostic| {
                (
                    lines.iter().position(|line| line.is_subject_of(&warning)),
                    Diagnostic { span: None, ..warning },
                )
            };
            Some(self.cache.add(CachedDiagram {
                id,
                diagram,
                warnings: own.into_iter().map(unplaced).collect(),
            }))
        })?;
        found.extend(cached.warnings.iter().map(|(at, warning)| Diagnostic {
            span: at.and_then(|at| Some(lines.get(at)?.touch_up.span.clone())),
            ..warning.clone()
        }));
        Some(cached)
    }
}

impl Preview {
    /// The touch-up lines that no error or warning is about.
    pub fn faultless_lines(&self) -> Vec<TouchUpLine> {
        let is_faultless = |line: &&TouchUpLine| {
            !self.version.diagnostics.iter().any(|found| line.is_subject_of(found))
        };
        self.lines.iter().filter(is_faultless).cloned().collect()
    }

    pub fn drawn(&self) -> Result<(&Job, &Diagram)> {
        let diagram = self.cached.as_ref().map(|cached| &cached.diagram);
        self.version
            .job
            .as_ref()
            .zip(diagram)
            .ok_or_else(|| Diagnostic::error("there is no diagram to change"))
    }
}
