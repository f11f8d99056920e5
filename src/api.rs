//! The public interface: a thin layer that keeps the stages free to change.

use std::fmt;

use crate::context::{self, Selection};
use crate::data;
use crate::diagnostic::Diagnostic;
use crate::figure::options::{self, Setting};
use crate::figure::page::Page;
use crate::figure::table::TableStyle;
use crate::figure::{Diagram, Request};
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
pub struct Context {
    table: context::Context,
    warnings: Vec<Diagnostic>,
}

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
        Ok(Self { table, warnings: Vec::new() })
    }

    /// Reads the bytes of a data file in any format that the command reads, such as CSV, Excel or
    /// Burmeister's. Messages call the file `name`.
    ///
    /// # Errors
    /// If the file is malformed, ambiguous or not a binary table.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let mut warnings = Vec::new();
        let table =
            data::read(name, bytes, Selection::default(), &mut warnings).map_err(Error)?.context;
        Ok(Self { table, warnings })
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
    /// `file`, `from`, `like`, `cross`, `sheet`, `show` and `template`.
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

/// A labelled line diagram of a concept lattice.
#[derive(Debug, Clone)]
pub struct Figure {
    table: context::Context,
    options: options::Options,
    diagram: Diagram,
    warnings: Vec<Diagnostic>,
}

fn with_request<T>(
    context: &context::Context,
    options: &options::Options,
    work: impl FnOnce(Request) -> T,
) -> T {
    work(Request {
        context,
        table: &TableStyle::default(),
        options,
        touch_ups: &[],
        page: &Page::default(),
        measures: None,
        precedent: None,
    })
}

impl Figure {
    /// Lays out and labels the lattice of `context`, sized for the `article` class unless `width`
    /// and `height` are set. The same input always gives the same figure.
    ///
    /// # Errors
    /// If the lattice has more concepts than `max-concepts` allows.
    pub fn draw(context: &Context, options: &Options) -> Result<Self, Error> {
        let (mut warnings, options) = (context.warnings.clone(), options.0.clone());
        let table =
            if options.transpose { context.table.transposed() } else { context.table.clone() };
        let table = context::Context { notation: options.names, ..table };
        match with_request(&table, &options, |request| {
            request.draw(&Progress::default(), &mut warnings)
        }) {
            Some(diagram) => Ok(Self { table, options, diagram, warnings }),
            None => Err(Error(
                warnings.pop().unwrap_or_else(|| Diagnostic::error("the figure was not drawn")),
            )),
        }
    }

    /// The figure as text.
    ///
    /// # Errors
    /// If the text would be over 64 MB.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let text = with_request(&self.table, &self.options, |request| {
            let tex = |template| {
                render::tex(request, Some(&self.diagram), &template, false, &mut Vec::new())
            };
            match format {
                Format::Fca => tex(Template::fca()),
                Format::Tikz => tex(Template::tikz()),
                Format::Svg => render::svg(request, &self.diagram),
                Format::Json => Ok(render::json(request, &self.diagram)),
            }
        });
        text.map_err(Error)
    }

    /// What reading and drawing had to say, such as that the names do not fit.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(ToString::to_string)
    }
}
