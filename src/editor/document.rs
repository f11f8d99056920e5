//! A document as the editor sees it: its figures, and one of them with other touch-up lines.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::preview::{Editable, Version};
use super::protocol::answer::{FigureList, ListedFigure, Problem};
use super::touch_up_line::TouchUpLine;
use super::{order_options, source};
use crate::build::definitions::Definitions;
use crate::build::job::Job;
use crate::build::measured::Stored;
use crate::build::plan::Planner;
use crate::build::stamp::Fingerprint;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::document::macros::Macros;
use crate::document::{Block, Document, Encoding, Files, Part};
use crate::figure::options::Options;

/// The document behind `dimtex edit`. It is read anew for each question.
pub struct EditedDocument<'a> {
    files: &'a mut dyn Files,
    options: &'a Options,
    plan: PlannedDocument,
}

/// The result of reading the document once: its blocks, and a job for each that has no error.
struct PlannedDocument {
    root: Part,
    document: Document,
    macros: Arc<Macros>,
    jobs: Vec<Option<Job>>,
    diagnostics: Vec<Diagnostic>,
    /// For each block, the key by which the page names it. It lasts as long as the block's text does.
    keys: Vec<String>,
    stored: Arc<Stored>,
}

/// One source file before and after a save.
pub struct Patch {
    pub path: PathBuf,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
    /// The key of each block, before and after.
    pub keys: Vec<(String, String)>,
}

impl<'a> EditedDocument<'a> {
    pub fn read(root: Part, files: &'a mut dyn Files, options: &'a Options) -> Self {
        Self { plan: PlannedDocument::of(root, files, options, Arc::default()), files, options }
    }

    /// Draws the figures with the sizes that TeX has measured for the `stored` ones, as a build does.
    pub fn with_stored(mut self, stored: Stored) -> Self {
        self.plan.stored = Arc::new(stored);
        self
    }

    pub(super) fn figures(&self) -> FigureList {
        let PlannedDocument { document, diagnostics, keys, root, .. } = &self.plan;
        // A file that is included twice has the same blocks twice.
        let is_first = |&at: &usize| !keys[..at].contains(&keys[at]);
        let figure = |at: usize| {
            let (head, job) = (&document.blocks[at].head, self.plan.job(at));
            let job = job.as_ref();
            ListedFigure {
                key: keys[at].clone(),
                name: job.and_then(|job| Some(job.options.name.as_ref()?.text().into())),
                file: head.source.name.clone(),
                line: head.line(),
                inputs: job.map(Job::drawing_id),
                follows: job.and_then(|job| self.plan.source(job)).map(|at| keys[at].clone()),
            }
        };
        let is_elsewhere =
            |found: &&Diagnostic| !document.blocks.iter().any(|block| is_about(block, found));
        FigureList {
            file: root.path.display().to_string(),
            figures: (0..keys.len()).filter(is_first).map(figure).collect(),
            problems: Problem::list(diagnostics.iter().filter(is_elsewhere)),
        }
    }

    pub(super) fn block(&mut self, key: &str) -> Result<EditedBlock<'_, 'a>> {
        let at = self.plan.keys.iter().position(|own| own == key).ok_or_else(|| {
            Diagnostic::error("this block has changed on disk").hint("nothing was written")
        })?;
        Ok(EditedBlock { owner: self, at })
    }

    /// The job of the first block, and the errors and warnings of the whole document.
    pub(super) fn first(self) -> (Option<Job>, Vec<Diagnostic>) {
        (self.plan.jobs.into_iter().next().flatten(), self.plan.diagnostics)
    }

    /// The bytes that a save would write. It fails if the lines no longer give the `drawing` that the
    /// user saw.
    pub fn patch(&mut self, key: &str, lines: &[String], drawing: &str) -> Result<Patch> {
        let mut block = self.block(key)?;
        let (patch, plan) = block.rewritten(&TouchUpLine::parse_all(lines)?)?;
        let job = plan.as_ref().unwrap_or(&block.owner.plan).job(block.at);
        if job.is_none_or(|job| job.drawing_id() != drawing) {
            return Err(Diagnostic::error("the figure has changed on disk since it was shown")
                .hint("nothing was written; look at it, and save again"));
        }
        Ok(patch)
    }
}

impl PlannedDocument {
    fn of(root: Part, files: &mut dyn Files, options: &Options, stored: Arc<Stored>) -> Self {
        let mut diagnostics = Vec::new();
        let mut document = Document::read(root.clone(), files, &mut diagnostics);
        let jobs = Planner { inputs: files, diagnostics: &mut diagnostics, document: &document }
            .printable(options);
        let macros = Arc::new(std::mem::take(&mut document.macros));
        Self { root, keys: keys(&document.blocks), document, macros, jobs, diagnostics, stored }
    }

    /// If a job takes its arrangement from a series of figures, the index of the first block of that series.
    fn source(&self, job: &Job) -> Option<usize> {
        let name = job.request().sources().last()?.options.name.as_ref()?.text();
        let is_named = |job: &Job| job.options.name.as_ref().is_some_and(|own| own.text() == name);
        self.jobs.iter().position(|job| job.as_ref().is_some_and(is_named))
    }

    /// The job of a block, as a build would draw it. Blocks of the same text share one figure, which
    /// has to fit the narrowest of their lines.
    fn job(&self, at: usize) -> Option<Job> {
        let own = self.jobs.get(at)?.clone()?;
        let pages =
            self.jobs.iter().flatten().filter(|job| job.name == own.name).map(|job| job.page);
        let mut job =
            Job { page: pages.min_by(|a, b| a.line_width.total_cmp(&b.line_width))?, ..own };
        self.stored.lend(&mut job);
        Some(job)
    }

    /// The file of a block, and its encoding. A file that is all ASCII takes the document's encoding.
    fn part(&self, at: usize) -> (&Part, Encoding) {
        let Document { parts, blocks, is_legacy, .. } = &self.document;
        let part =
            parts.iter().find(|part| part.text.holds(&blocks[at].head)).unwrap_or(&self.root);
        (
            part,
            if *is_legacy && part.text.text().is_ascii() {
                Encoding::Legacy
            } else {
                part.encoding
            },
        )
    }

    fn version(&self, at: usize) -> Version {
        let block = &self.document.blocks[at];
        Version {
            job: self.job(at),
            diagnostics: self
                .diagnostics
                .iter()
                .filter(|found| is_about(block, found))
                .cloned()
                .collect(),
            block: format!("{}\\end{{context}}\n", whole(block).text()),
            encoding: self.part(at).1,
            definitions: Definitions { document: self.macros.clone(), before: block.macros },
            is_changed: false,
        }
    }
}

/// The text of a block from its `\begin` up to, but without, its `\end`.
fn whole(block: &Block) -> Span {
    block.head.source.span(block.head.range.start..block.body.span().range.end)
}

fn is_about(block: &Block, diagnostic: &Diagnostic) -> bool {
    diagnostic.span.as_ref().is_some_and(|span| whole(block).holds(span))
}

/// A key for each block: the hash of its file name and text. Twins, which have the same hash, also
/// get their rank and their number, so that all their keys change when one of them comes or goes.
fn keys(blocks: &[Block]) -> Vec<String> {
    let hash = |block: &Block| {
        Fingerprint::default().add(&block.head.source.name).add(whole(block).text()).hex()
    };
    let mut twins: HashMap<String, Vec<usize>> = HashMap::new();
    for block in blocks {
        let starts = twins.entry(hash(block)).or_default();
        starts.extend(Some(block.head.range.start).filter(|start| !starts.contains(start)));
    }
    let key = |block: &Block| {
        let (hash, own) = (hash(block), block.head.range.start);
        let earlier = twins[&hash].iter().filter(|&&start| start < own).count();
        format!("{hash}-{earlier}-{}", twins[&hash].len())
    };
    blocks.iter().map(key).collect()
}

/// One block of the document, by its index.
pub(super) struct EditedBlock<'p, 'a> {
    owner: &'p mut EditedDocument<'a>,
    at: usize,
}

impl EditedBlock<'_, '_> {
    /// The block's file with these lines in the block and, if that changes the file, the document as
    /// it then reads. It fails if the lines would change anything but the block's touch-ups.
    fn rewritten(&mut self, lines: &[TouchUpLine]) -> Result<(Patch, Option<PlannedDocument>)> {
        let (EditedDocument { files, options, plan }, at) = (&mut *self.owner, self.at);
        let ((part, encoding), block) = (plan.part(at), &plan.document.blocks[at]);
        let refused = |why: &str| {
            Diagnostic::error(format!("the touch-ups cannot be written: {why}")).at(&block.head)
        };
        let job = plan.jobs[at].as_ref().ok_or_else(|| refused("the block has an error"))?;
        let own: Vec<TouchUpLine> = job.touch_ups.iter().filter_map(TouchUpLine::of).collect();
        let mut text = source::rewritten(block.body.span(), &own, lines);
        source::add_options(&mut text, block, &order_options::to_add(job.request(), lines));
        if !encoding.can_write(&text) {
            return Err(refused("the file's encoding lacks one of their letters"));
        }
        let (old, new) = (encoding.encode(part.text.text()), encoding.encode(&text));
        let mut patch = Patch { path: part.path.clone(), old, new, keys: Vec::new() };
        if patch.old == patch.new {
            return Ok((patch, None));
        }
        let mut files = PatchedFiles {
            identity: files.identity(&patch.path),
            bytes: &patch.new,
            files: *files,
        };
        let root = match files.identity(&plan.root.path) == files.identity {
            true => Part::new(&plan.root.path, patch.new.clone())?,
            false => plan.root.clone(),
        };
        let after = PlannedDocument::of(root, &mut files, options, plan.stored.clone());
        let is_same = |own: Job| {
            own.table.context == job.table.context
                && own.touch_ups.iter().filter_map(TouchUpLine::of).count() == lines.len()
        };
        if after.keys.len() != plan.keys.len() || !after.job(at).is_some_and(is_same) {
            return Err(refused("with them the block would read differently"));
        }
        patch.keys = plan.keys.iter().cloned().zip(after.keys.iter().cloned()).collect();
        Ok((patch, Some(after)))
    }
}

impl Editable for EditedBlock<'_, '_> {
    fn version(&mut self, lines: Option<&[TouchUpLine]>) -> Result<Version> {
        // A block with an error ignores the lines, so that the page shows that error.
        let lines = lines.filter(|_| self.owner.plan.jobs[self.at].is_some());
        Ok(match lines.map(|lines| self.rewritten(lines)).transpose()? {
            Some((_, Some(after))) => Version { is_changed: true, ..after.version(self.at) },
            _ => self.owner.plan.version(self.at),
        })
    }
}

/// The document's files as they would be after a save: one of them has other bytes.
struct PatchedFiles<'a> {
    files: &'a mut dyn Files,
    identity: PathBuf,
    bytes: &'a [u8],
}

impl Files for PatchedFiles<'_> {
    fn read(&mut self, path: &Path) -> Result<Option<Vec<u8>>> {
        if self.identity(path) == self.identity {
            Ok(Some(self.bytes.into()))
        } else {
            self.files.read(path)
        }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.files.identity(path)
    }
}
