//! The public interface: a thin layer that keeps the stages free to change.

mod block;
mod concepts;
mod frame;

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use crate::build::definitions::Definitions;
use crate::build::export::Export;
use crate::build::inputs::Inputs;
use crate::build::job::Job;
use crate::build::store;
use crate::build::table::Table;
use crate::context;
use crate::diagnostic::Diagnostic;
use crate::document::body::scales;
use crate::figure::Diagram;
use crate::figure::options::{self, Setting, Show};
use crate::progress::Progress;
use crate::render::{Dpi, Format, Template};
pub use block::Block;
pub use frame::Frame;

/// Why a context could not be read or drawn. It displays as the command's messages do.
#[derive(Debug, Clone)]
pub struct Error(Diagnostic);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}

/// A formal context: objects, attributes, and which object has which attribute.
#[derive(Debug, Clone)]
pub struct Context(Table);

impl Context {
    /// A context in which object number `g` has attribute number `m` if `has(g, m)`.
    ///
    /// # Errors
    /// If the table has more than a billion cells.
    pub fn new(
        objects: impl IntoIterator<Item = impl Into<String>>,
        attributes: impl IntoIterator<Item = impl Into<String>>,
        has: impl Fn(usize, usize) -> bool,
    ) -> Result<Self, Error> {
        let (objects, attributes) =
            (objects.into_iter().map(Into::into), attributes.into_iter().map(Into::into));
        let mut table =
            context::Context::blank(objects.collect(), attributes.collect()).map_err(Error)?;
        for (m, column) in table.columns.iter_mut().enumerate() {
            column.extend((0..column.len()).filter(|&g| has(g, m)));
        }
        Ok(Self(Table { context: table, ..Table::default() }))
    }

    /// Reads the bytes of a data file in any format that the command reads, such as CSV, Excel or
    /// Burmeister's. Messages call the file `name`.
    ///
    /// # Errors
    /// If the file is malformed, ambiguous or not a binary table.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Self::parse_scaled(name, bytes, "")
    }

    /// Reads a many-valued table, and scales it by the `\scale` lines that a block would have.
    ///
    /// ```
    /// use dimtex::{Context, Figure, Format, Options};
    ///
    /// let cars = b"name,colour,price\nAnt,red,900\nBee,blue,2500\nCat,red,4000";
    /// let scales = r"\scale{colour}{nominal} \scale{price}{cheap: <1000, <=3000}";
    /// let context = Context::parse_scaled("cars.csv", cars, scales)?;
    ///
    /// let mut options = Options::default();
    /// options.set("show", "implications")?;
    /// let json = Figure::draw(&context, &options)?.render(Format::Json)?;
    ///
    /// assert!(json.contains("price ≤ 3000") && json.contains(r#""implications""#));
    /// # Ok::<(), dimtex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file or the scales are malformed, or a cell does not suit its scale.
    pub fn parse_scaled(name: &str, bytes: &[u8], scales: &str) -> Result<Self, Error> {
        let (options, rules) =
            (&options::Options::default(), scales::parse(scales).map_err(Error)?);
        let table = Table::of_file(Path::new(name), bytes, options, &rules, &mut Vec::new());
        table.and_then(|table| table.derived(options, &rules)).map(Self).map_err(Error)
    }
}

/// The options of a figure, with the keys and values of a block.
#[derive(Debug, Clone, Default)]
pub struct Options(options::Options);

impl Options {
    /// Sets one option, as `--set key=value` does.
    ///
    /// # Errors
    /// If the key or the value is unknown, or the key only has a meaning in a document: `name`,
    /// `file`, `from`, `like`, `cross`, `sheet`, `header`, `object-column`, `missing`, `scale`,
    /// `decimal`, `short-names` and `template`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self, Error> {
        if options::is_for_documents(key.trim()) {
            return Err(Error(Diagnostic::error(format!(
                "`{key}` is an option of blocks in a document"
            ))));
        }
        self.0.set(&Setting::of("option", &format!("{key}={value}"))).map_err(Error)?;
        Ok(self)
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Reads a name that `--format` takes, such as `pdf` or `md`.
    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).map_err(Error)
    }
}

impl Format {
    /// The format that the command writes to a file of this name. `.tex` gets [`Format::Fca`].
    ///
    /// # Errors
    /// If the ending is that of a format which dimtex does not write, such as `.jpg`.
    pub fn of_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::promised_by(path.as_ref(), false).map_err(Error)?.unwrap_or(Self::Fca))
    }
}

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
    job: Job,
    /// Unless only a table or a list is shown.
    diagram: Option<Diagram>,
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

    fn of(job: Job, inputs: Inputs, progress: &Progress) -> Result<Self, Error> {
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
