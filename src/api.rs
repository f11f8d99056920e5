//! The public interface: a thin layer that keeps the stages free to change.

use std::fmt;
use std::path::Path;

use crate::build::job::Job;
use crate::build::table::Table;
use crate::context;
use crate::diagnostic::Diagnostic;
use crate::document::body::scales;
use crate::figure::Diagram;
use crate::figure::options::{self, Setting};
use crate::progress::Progress;
use crate::render::{self, Template};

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

/// The notations that a figure can be written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A `diagram` environment of fca.sty 3.0 inside a `tikzpicture`.
    Fca,
    /// A `tikzpicture` that needs no other package.
    Tikz,
    /// An SVG image.
    Svg,
    /// Concepts, covers and coordinates as JSON.
    Json,
}

/// A labelled line diagram of a concept lattice, or what else the option `show` asks for.
#[derive(Debug, Clone)]
pub struct Figure {
    job: Job,
    /// Unless only a table or a list is shown.
    diagram: Option<Diagram>,
    warnings: Vec<Diagnostic>,
}

/// The result of a step that reports its error among its diagnostics.
fn checked<T>(
    warnings: &mut Vec<Diagnostic>,
    step: impl FnOnce(&Progress, &mut Vec<Diagnostic>) -> Option<T>,
) -> Result<T, Error> {
    let result = step(&Progress::default(), warnings);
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
        let mut warnings = job.table.warnings.clone();
        let diagram = checked(&mut warnings, |progress, found| match options.show.has_diagram() {
            true => job.diagram(progress, found).map(Some),
            false => job.tex(progress, found).map(|_| None),
        })?;
        Ok(Self { job, diagram, warnings })
    }

    /// The figure as text. SVG and JSON always have the diagram.
    ///
    /// # Errors
    /// If the text would be over 64 MB, or a diagram that is not shown cannot be drawn for it.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let (job, request, unsaid) = (&self.job, self.job.request(), &mut Vec::new());
        let Some(diagram) = &self.diagram else {
            return match format {
                Format::Fca | Format::Tikz => {
                    checked(unsaid, |progress, found| job.self_contained(progress, found))
                }
                Format::Json => checked(unsaid, |progress, found| job.json(progress, found)),
                Format::Svg => {
                    let diagram = checked(unsaid, |progress, found| job.diagram(progress, found))?;
                    render::svg(request, &diagram).map_err(Error)
                }
            };
        };
        let text = match format {
            Format::Fca => render::tex(request, Some(diagram), &Template::fca(), false, unsaid),
            Format::Tikz => render::tex(request, Some(diagram), &Template::tikz(), false, unsaid),
            Format::Svg => render::svg(request, diagram),
            Format::Json => render::json(request, Some(diagram)),
        };
        text.map_err(Error)
    }

    /// What reading and drawing had to say, such as that the names do not fit.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(ToString::to_string)
    }
}
