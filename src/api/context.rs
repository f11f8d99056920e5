//! A formal context, and the options with which it is drawn.

use std::path::Path;

use crate::build::table::Table;
use crate::context;
use crate::diagnostic::Diagnostic;
use crate::document::body::scales;
use crate::figure::options::{self, Setting};

use super::error::Error;

/// A formal context: objects, attributes, and which object has which attribute.
#[derive(Debug, Clone)]
pub struct Context(pub(super) Table);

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
pub struct Options(pub(super) options::Options);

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
