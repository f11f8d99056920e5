//! A drawn figure, and writing it in a format.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::context::{Context, Options};
use super::error::Error;
use crate::build::definitions::Definitions;
use crate::build::export::Export;
use crate::build::inputs::Inputs;
use crate::build::job::Job;
use crate::build::store;
use crate::diagnostic::Diagnostic;
use crate::figure::Diagram;
use crate::figure::options::Show;
use crate::progress::Progress;
use crate::render::{Dpi, Format, Template};

/// A figure in one format.
#[derive(Debug, Clone)]
pub struct Output {
    bytes: Vec<u8>,
    warnings: Vec<Diagnostic>,
}

impl Output {
    /// The file. It is UTF-8 if the format [is text](Format::is_text).
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What writing had to say beyond [`Figure::warnings`], such as that no font has a character.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(ToString::to_string)
    }
}

/// A labelled line diagram of a concept lattice, or what else the option `show` asks for.
#[derive(Debug, Clone)]
pub struct Figure {
    pub(super) job: Job,
    /// The diagram, unless only a table or a list is shown.
    pub(super) diagram: Option<Diagram>,
    warnings: Vec<Diagnostic>,
    /// The files that it was made from, which it must not be saved over.
    inputs: Arc<Inputs>,
}

/// The result of a step that reports its error among its diagnostics.
fn checked<T>(
    warnings: &mut Vec<Diagnostic>,
    step: impl FnOnce(&mut Vec<Diagnostic>) -> Option<T>,
) -> Result<T, Error> {
    let result = step(warnings);
    result.ok_or_else(|| {
        Error(warnings.pop().unwrap_or_else(|| Diagnostic::error("the figure was not drawn")))
    })
}

impl Figure {
    /// Lays out and labels the lattice of `context`, sized for the `article` class unless `width`
    /// and `height` are set. The same input always gives the same figure.
    ///
    /// # Errors
    /// If the lattice has more concepts than `max-concepts` allows, a list is too long, or
    /// `objects` or `attributes` has an unknown name.
    pub fn draw(Context(table): &Context, Options(options): &Options) -> Result<Self, Error> {
        let mut table = table.clone();
        if table.values.is_none() {
            table.context.notation = options.names;
        }
        let job = Job::alone(
            "context",
            table.derived(options, &[]).map_err(Error)?,
            options,
            Template::fca(),
        );
        Self::of(job, Inputs::default(), &Progress::default())
    }

    pub(super) fn of(job: Job, inputs: Inputs, progress: &Progress) -> Result<Self, Error> {
        // The program may change its folder before it saves the figure.
        let absolute =
            |(path, found): (PathBuf, _)| (std::path::absolute(&path).unwrap_or(path), found);
        let inputs = Arc::new(Inputs { found: inputs.found.into_iter().map(absolute).collect() });
        let mut warnings = job.table.warnings.clone();
        let diagram = checked(&mut warnings, |found| match job.options.show.has_diagram() {
            true => job.diagram(progress, found).map(Some),
            false => job.tex(progress, found).map(|_| None),
        })?;
        Ok(Self { job, diagram, warnings, inputs })
    }

    /// The figure as text. SVG and JSON always have the diagram.
    ///
    /// # Errors
    /// If the format is not text, or as for [`Figure::export`].
    pub fn render(&self, format: Format) -> Result<String, Error> {
        if !format.is_text() {
            let message = format!("the format `{}` is not text", format.name());
            return Err(Error(Diagnostic::error(message).hint("use `export` or `save`")));
        }
        let mut job = self.job.clone();
        if format == Format::Svg {
            job.options.show = Show::Diagram;
        }
        let output = self.written(job, format, Dpi::default())?;
        Ok(String::from_utf8_lossy(&output.bytes).into())
    }

    /// The figure in any format, as `dimtex draw` writes it. A PNG has `dpi` pixels per inch, or 300.
    ///
    /// ```
    /// use dimtex::{Context, Figure, Options};
    ///
    /// let context = Context::new(["ash", "elm"], ["tall"], |object, _| object == 0)?;
    /// let mut options = Options::default();
    /// options.set("show", "table")?;
    /// let output = Figure::draw(&context, &options)?.export("csv".parse()?, None)?;
    ///
    /// assert_eq!(output.bytes(), b",tall\nash,x\nelm,\n");
    /// # Ok::<(), dimtex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the format cannot hold what `show` asks for, `dpi` is not from 30 to 2400, or the result
    /// would be too large.
    pub fn export(&self, format: Format, dpi: Option<u32>) -> Result<Output, Error> {
        let dpi = dpi.map(|dpi| Dpi::parse(&dpi.to_string())).transpose().map_err(Error)?;
        self.written(self.job.clone(), format, dpi.unwrap_or_default())
    }

    /// Writes the figure in the format that [the ending](Format::of_path) of `path` names. The file
    /// is replaced in one step, so an old one stays whole if anything fails.
    ///
    /// # Errors
    /// If the file cannot be written or is one that the figure was read from, or as for
    /// [`Format::of_path`] and [`Figure::export`].
    pub fn save(&self, path: impl AsRef<Path>, dpi: Option<u32>) -> Result<Output, Error> {
        let (path, options) = (path.as_ref(), &self.job.options);
        self.inputs.protect(path).map_err(Error)?;
        let promised = Format::promised_by(path, options.has_own_template()).map_err(Error)?;
        let format = promised.filter(|format| !format.is_left_to_template(options));
        let output = self.export(format.unwrap_or(Format::Fca), dpi)?;
        store::write(path, &output.bytes).map_err(Error)?;
        Ok(output)
    }

    fn written(&self, mut job: Job, format: Format, dpi: Dpi) -> Result<Output, Error> {
        if format == Format::Tikz {
            job.template = Template::tikz();
        }
        let (definitions, diagram) = (&Definitions::default(), self.diagram.as_ref());
        let (export, mut warnings) =
            (Export { job: &job, definitions, diagram, format, dpi }, Vec::new());
        let bytes = checked(&mut warnings, |found| export.bytes(&Progress::default(), found))?;
        warnings.retain(|new| self.warnings.iter().all(|old| old.message != new.message));
        Ok(Output { bytes, warnings })
    }

    /// What reading and drawing had to say, such as that the names do not fit.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(ToString::to_string)
    }
}
