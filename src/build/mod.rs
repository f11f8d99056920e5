//! One run over a document: read it, draw what changed, write.
//!
//! [`Build::run`] finds the `root` file and reads the document. `plan` turns each block into a
//! `job`. Its `figure` compares the job with the `stamp` of the file in the `store` and with what
//! TeX has `measured`, and is drawn if it is stale. The run then writes the figures, their `index`
//! and the `package`, or a `standalone` copy.
//!
//! Outside a document's run, `single` makes one job and `export` writes it in any format.

mod counts;
mod data_files;
pub mod definitions;
mod dependency;
mod depfile;
pub mod export;
mod figure;
mod index;
pub mod inputs;
pub mod job;
pub mod measured;
pub mod names;
mod package;
mod parsed;
pub mod plan;
pub mod root;
mod series;
pub mod single;
mod sources;
pub mod stamp;
mod standalone;
pub mod store;
pub mod table;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::data;
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Document;
use crate::figure::options::Options;
use crate::progress::Progress;
use counts::Counts;
use figure::StoredFigure;
use index::Index;
use inputs::Inputs;
use job::Job;
use measured::{RedrawRequest, Reports};
use plan::Planner;
use stamp::Fingerprint;
use store::Store;

/// What a run is to do.
#[derive(Debug, Clone, PartialEq)]
pub enum Goal {
    /// Bring the stored figures up to date.
    Update,
    /// Only say whether the stored figures are up to date.
    Check,
    /// Write a self-contained copy; `None` hands it back instead.
    Copy(Option<PathBuf>),
}

/// What the command line asks of a run over one document.
#[derive(Debug, Clone)]
pub struct Build {
    pub file: PathBuf,
    pub goal: Goal,
    pub force: bool,
    pub depfile: Option<PathBuf>,
    /// Where LaTeX writes its log, if not beside the document.
    pub aux_dir: Option<PathBuf>,
    /// The options of the command line.
    pub options: Options,
}

/// What a run read, did and has to report.
#[derive(Debug, Default)]
pub struct Outcome {
    pub diagnostics: Vec<Diagnostic>,
    pub inputs: Inputs,
    /// The names of the figures that were drawn.
    pub drawn: Vec<String>,
    /// The generated files that the document needs, once they are all there.
    pub stored: Vec<PathBuf>,
    /// Where LaTeX reports on the figures.
    pub reports: Reports,
    /// The requests that LaTeX had left there when the run began.
    pub redraws: Vec<RedrawRequest>,
    pub unchanged: usize,
    pub removed: usize,
    /// The self-contained copy, if it is to be handed back and not written.
    pub copy: Option<Vec<u8>>,
}

impl Outcome {
    pub fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error).count()
    }
}

/// A document and its figures during one run.
struct DocumentRun<'a> {
    build: &'a Build,
    outcome: &'a mut Outcome,
    document: Document,
    store: Store,
    figures: BTreeMap<String, StoredFigure>,
    /// For each block without errors, the name of its figure.
    names: Vec<Option<String>>,
    counts: Counts,
}

impl Build {
    pub fn run(&self, progress: &Progress) -> Outcome {
        let mut outcome = Outcome::default();
        let result = self.try_run(progress, &mut outcome);
        outcome.diagnostics.extend(result.err());
        outcome
    }

    fn try_run(&self, progress: &Progress, outcome: &mut Outcome) -> Result<()> {
        let root = root::find(&self.file, &mut outcome.inputs)?;
        if data::has_data_ending(&root.path) {
            let name = root.path.display();
            return Err(Diagnostic::error(format!("{name} is a data file, not a document"))
                .hint(format!("run `dimtex draw {name}`, or put `file={name}` on a block")));
        }
        let store = Store::of(&root.path);
        // The root says where the lock is; all other files are read while it is held.
        let _lock = (self.goal == Goal::Update).then(|| store.lock());
        // A subfile that is compiled on its own has its log beside itself.
        let mut folders = match &self.aux_dir {
            Some(folder) => vec![folder.clone()],
            None => [&root.path, &self.file].map(|path| path.with_file_name("")).into(),
        };
        folders.dedup();
        outcome.reports = Reports { folders, document: store.document.clone() };
        outcome.redraws = outcome.reports.redraws(&mut outcome.diagnostics);
        let document = Document::read(root, &mut outcome.inputs, &mut outcome.diagnostics);
        let mut run = DocumentRun {
            build: self,
            outcome,
            document,
            store,
            figures: BTreeMap::new(),
            names: Vec::new(),
            counts: Counts::new(),
        };
        run.plan();
        match &self.goal {
            Goal::Check => run.check(),
            Goal::Update => run.update(progress)?,
            Goal::Copy(path) => run.copy(path.as_deref(), progress)?,
        }
        run.write_depfile()
    }
}

impl DocumentRun<'_> {
    fn plan(&mut self) {
        let Outcome { inputs, diagnostics, redraws, .. } = self.outcome;
        let jobs = Planner { inputs, diagnostics, document: &self.document }
            .printable(&self.build.options);
        self.counts = counts::of(&self.document, &jobs, diagnostics);
        self.names = jobs.iter().map(|job| Some(job.as_ref()?.name.clone())).collect();
        // Blocks of the same text share one figure, which has to fit the narrowest line.
        let mut by_name: HashMap<String, Job> = HashMap::new();
        for job in jobs.into_iter().flatten() {
            if by_name
                .get(&job.name)
                .is_none_or(|other| job.page.line_width < other.page.line_width)
            {
                by_name.insert(job.name.clone(), job);
            }
        }
        let others = std::cell::LazyCell::new(|| {
            measured::Stored::read(&self.store, &mut Inputs::default())
        });
        for (name, job) in by_name {
            let stored = store::stamp_at(&self.store.figure(&name));
            let figure =
                StoredFigure::new(job, stored, &others, redraws, self.build.force, diagnostics);
            self.outcome.unchanged += usize::from(figure.text.is_some());
            self.figures.insert(name, figure);
        }
        if !matches!(self.build.goal, Goal::Copy(_)) {
            self.outcome.diagnostics.extend(advice(&self.document));
        }
    }

    /// Draws what is not current, and returns the names of the figures that came of it.
    fn draw(&mut self, progress: &Progress) -> Vec<String> {
        let stale: Vec<&mut StoredFigure> =
            self.figures.values_mut().filter(|figure| figure.text.is_none()).collect();
        if stale.is_empty() {
            return Vec::new();
        }
        let draw = |figure: &mut StoredFigure| {
            let diagnostics = figure.draw(progress);
            (figure.text.is_some().then(|| figure.job.name.clone()), diagnostics)
        };
        let (drawn, diagnostics): (Vec<_>, Vec<_>) = stale.into_par_iter().map(draw).unzip();
        self.outcome.diagnostics.extend(diagnostics.into_iter().flatten());
        drawn.into_iter().flatten().collect()
    }

    /// For each block, its figure if that has a text.
    fn by_block(&self) -> Vec<Option<&StoredFigure>> {
        let figure = |name: &Option<String>| {
            self.figures.get(name.as_ref()?).filter(|figure| figure.text.is_some())
        };
        self.names.iter().map(figure).collect()
    }

    /// The index files that have to be written, with their texts. A stored index that `serves` as
    /// it is stays.
    fn stale_indexes(&self, serves: impl Fn(&Index, &[u8]) -> bool) -> Vec<(PathBuf, Vec<u8>)> {
        let index = Index::of(&self.document, &self.by_block(), &self.counts);
        let stored = inputs::read(&self.store.index()).ok().flatten();
        let own = (!stored.is_some_and(|stored| serves(&index, &stored)))
            .then(|| (self.store.index(), index.bytes()));
        let all = (self.store.catalogue(), index::catalogue(&self.store.documents()));
        own.into_iter().chain(Some(all).filter(|(path, text)| !store::holds(path, text))).collect()
    }

    /// `dimtex.sty`, unless the one on the disk was made from the same text.
    fn stale_package(&self) -> Option<Vec<u8>> {
        let text = package::text();
        let fingerprint = Fingerprint::default().add(&text).hex();
        store::stamp_at(&self.store.package())
            .is_none_or(|stamp| stamp.inputs != fingerprint)
            .then(|| stamp::stamped(&fingerprint, &text))
    }

    fn check(&mut self) {
        let stale = |path: PathBuf| {
            Diagnostic::error(format!("{} is stale or missing", path.display()))
                .hint("run dimtex without `--check`")
        };
        let figures = self.figures.values().filter(|figure| figure.text.is_none());
        let mut errors: Vec<_> = figures
            .map(|figure| stale(self.store.figure(&figure.job.name)).at(&figure.job.head))
            .collect();
        if errors.is_empty() && self.outcome.errors() == 0 {
            errors.extend(
                self.stale_indexes(Index::is_served_by).into_iter().map(|(path, _)| stale(path)),
            );
            errors.extend((!self.store.package().is_file()).then(|| stale(self.store.package())));
        }
        self.outcome.diagnostics.extend(errors);
    }

    fn update(&mut self, progress: &Progress) -> Result<()> {
        let drawn = self.draw(progress);
        if let Some(package) = self.stale_package() {
            self.store.replace(&self.store.package(), &package, &mut self.outcome.diagnostics)?;
        }
        for name in drawn {
            let (bytes, path) = (self.figures[&name].bytes(), self.store.figure(&name));
            self.store.replace(&path, &bytes, &mut self.outcome.diagnostics)?;
            self.outcome.drawn.push(name);
        }
        self.stale_indexes(Index::is)
            .iter()
            .try_for_each(|(path, text)| store::write(path, text))?;
        self.outcome.stored = self.generated().chain([self.store.catalogue()]).collect();
        if self.outcome.errors() == 0 && !self.document.is_incomplete {
            // On some systems a figure whose name changed only in case is still the same file.
            let is_used = |name: &String| {
                self.figures.contains_key(name)
                    || self.figures.keys().any(|used| used.eq_ignore_ascii_case(name))
            };
            for name in self.store.figure_names().iter().filter(|name| !is_used(name)) {
                if self.outcome.inputs.protect(&self.store.figure(name)).is_ok() {
                    self.outcome.removed +=
                        usize::from(self.store.remove(name, &mut self.outcome.diagnostics)?);
                }
            }
        }
        Ok(())
    }

    fn copy(&mut self, path: Option<&Path>, progress: &Progress) -> Result<()> {
        if let Some(path) = path {
            self.outcome.inputs.protect(path)?;
        }
        self.outcome.drawn = self.draw(progress);
        if self.outcome.errors() > 0 {
            return Ok(());
        }
        let (figures, mut warnings) = (self.by_block(), Vec::new());
        let figures: Vec<&StoredFigure> = figures.into_iter().flatten().collect();
        let copy = standalone::Standalone {
            document: &self.document,
            figures: &figures,
            counts: &self.counts,
            warnings: &mut warnings,
        }
        .write();
        self.outcome.diagnostics.extend(warnings);
        match path {
            Some(path) => store::write(path, &copy)?,
            None => self.outcome.copy = Some(copy),
        }
        Ok(())
    }

    fn generated(&self) -> impl Iterator<Item = PathBuf> {
        let drawn = self.figures.iter().filter(|(_, figure)| figure.text.is_some());
        drawn
            .map(|(name, _)| self.store.figure(name))
            .chain([self.store.index(), self.store.package()])
    }

    /// Writes the make rules. The depfile is its own target and is written by every good run, so
    /// make can use it as the time of that run; figures cannot serve, since unchanged ones are left
    /// alone.
    fn write_depfile(&self) -> Result<()> {
        let Some(path) = self.build.depfile.as_deref().filter(|_| self.outcome.errors() == 0)
        else {
            return Ok(());
        };
        self.outcome.inputs.protect(path)?;
        let (product, generated) = match &self.build.goal {
            Goal::Copy(copy) => (copy.clone(), Vec::new()),
            _ => (
                Some(self.document.parts[0].path.with_extension("pdf")),
                self.generated().collect(),
            ),
        };
        let targets: Vec<&Path> = product.as_deref().into_iter().chain([path]).collect();
        store::write(path, depfile::rules(&targets, &self.outcome.inputs, &generated).as_bytes())
    }
}

/// Warnings on what would keep TeX from printing the figures.
fn advice(document: &Document) -> impl Iterator<Item = Diagnostic> {
    let angled = document.blocks.iter().filter(|block| block.is_angled).map(|block| {
        Diagnostic::warning("TeX itself cannot parse `\\begin<context>`")
            .at(&block.head)
            .hint("write `\\begin{context}` and `\\end{context}`, or compile a copy made with `-o`")
    });
    let first = document.blocks.first().filter(|_| !document.loads_package);
    angled.chain(first.map(|block| {
        Diagnostic::warning("the document does not load the package that prints the figures")
            .at(document.class.as_ref().unwrap_or(&block.head))
            .hint("add `\\usepackage{dimtex}` to the preamble")
    }))
}
