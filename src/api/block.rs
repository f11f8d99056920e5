//! A table with all that a block of a document can say about it.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Error, Figure, Frame};
use crate::build::inputs::Inputs;
use crate::build::job::Job;
use crate::build::single;
use crate::build::table::Table;
use crate::context::typed::Typed;
use crate::data::InMemory;
use crate::diagnostic::{self, Diagnostic, Source};
use crate::document::body::scales;
use crate::figure::options::{Options, Setting};
use crate::progress::Progress;
use crate::table::scale::{Rule, Scale};

/// The options that tie a block to its document.
const OF_DOCUMENTS: [&str; 4] = ["name", "file", "from", "like"];

/// Where the table of a [`Block`] comes from.
#[derive(Debug, Clone)]
enum TableSource {
    File(PathBuf),
    Memory(InMemory),
}

/// A table, its scales and its options, which is drawn as `dimtex draw` would draw it.
///
/// Unlike a [`Context`](crate::Context), the table is read only when it is drawn, so the options
/// can say how: `header`, `object-column`, `missing`, `scale` and their like.
///
/// ```
/// use dimtex::{Block, Cell, Frame};
///
/// let mut cars = Frame::new(2, 1)?;
/// cars.index("car", ["Ant", "Bee"].map(|name| Cell::Text(name.into())).into())?;
/// cars.column("price", ["900", "2500"].map(|n| Cell::Number(n.into())).into(), Vec::new())?;
///
/// let figure = Block::of_frame(cars).scale("price", "cheap: <1000")?.set("width", "6cm")?.draw()?;
///
/// assert_eq!(figure.attributes(), ["cheap"]);
/// assert_eq!(figure.concepts()?, [(vec![0, 1], vec![]), (vec![0], vec![0])]);
/// # Ok::<(), dimtex::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Block {
    origin: TableSource,
    options: Options,
    rules: Vec<Rule>,
}

impl Block {
    fn of(origin: TableSource) -> Self {
        Self { origin, options: Options::default(), rules: Vec::new() }
    }

    /// For a data file in any format that the command reads.
    pub fn of_file(path: impl Into<PathBuf>) -> Self {
        Self::of(TableSource::File(path.into()))
    }

    /// For a table of typed cells.
    pub fn of_frame(Frame(frame): Frame) -> Self {
        Self::of(TableSource::Memory(InMemory::Frame(frame)))
    }

    /// For objects that each list their attributes. Those are numbered as they are first named.
    pub fn of_lists(objects: Vec<(String, Vec<String>)>) -> Self {
        Self::of(TableSource::Memory(InMemory::Lists(objects)))
    }

    /// For the order that these pairs of a lower and an upper element generate. A pair of an
    /// element and itself only names the element.
    pub fn of_order(pairs: Vec<(String, String)>) -> Self {
        Self::of(TableSource::Memory(InMemory::Order(pairs)))
    }

    /// Sets one option, as `--set key=value` does.
    ///
    /// # Errors
    /// If the key or the value is unknown, or the key is `name`, `file`, `from` or `like`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self, Error> {
        let setting = Setting::of("option", &format!("{key}={value}"));
        if OF_DOCUMENTS.contains(&setting.key.text()) {
            let message = format!("`{key}` is an option of blocks in a document");
            return Err(Error(Diagnostic::error(message)));
        }
        self.options.set(&setting).map_err(Error)?;
        Ok(self)
    }

    /// Scales one column, as `\scale{column}{scale}` does. The column's name is plain text. So
    /// are the names and values in a scale that has neither a `\` nor a `$`; any other is TeX.
    ///
    /// # Errors
    /// If the scale is malformed.
    pub fn scale(&mut self, column: &str, scale: &str) -> Result<&mut Self, Error> {
        let whole = |text: &str| Source::new("scales", text).whole();
        let is_text = !scale.contains(['\\', '$']);
        let escape = |tex: String, sign: &&str| tex.replace(sign, &format!("\\{sign}"));
        let signs: &[&str] = if is_text { &["_", "&", "#", "%"] } else { &[] };
        let tex = signs.iter().fold(scale.into(), escape);
        let scale = Scale { is_text, ..Scale::parse(&whole(&tex)).map_err(Error)? };
        let column = Typed { text: column.into(), span: whole(column) };
        self.rules.push(Rule { column, order: Vec::new(), pattern: None, scale });
        Ok(self)
    }

    /// Adds `\scale` lines as a document has them.
    ///
    /// # Errors
    /// If the text is malformed, or has anything else.
    pub fn scale_lines(&mut self, lines: &str) -> Result<&mut Self, Error> {
        self.rules.extend(scales::parse(lines).map_err(Error)?);
        Ok(self)
    }

    /// Reads the table, scales it and draws it.
    ///
    /// # Errors
    /// Wherever the command would fail.
    pub fn draw(&self) -> Result<Figure, Error> {
        self.draw_until(Arc::default())
    }

    /// As [`Self::draw`], but gives up at the next step of the layout once another thread has set
    /// `stop`. It does so by unwinding, so a program that aborts on a panic must not set it.
    ///
    /// # Errors
    /// Also if it was stopped.
    pub fn draw_until(&self, stop: Arc<AtomicBool>) -> Result<Figure, Error> {
        let (mut inputs, mut warnings) = (Inputs::default(), Vec::new());
        let job = self.job(&mut inputs, &mut warnings);
        let job = job.map_err(|error| Error(explained(error, &warnings)))?;
        Progress::until(stop, |progress| Figure::of(job, inputs, progress))
            .unwrap_or_else(|| Err(Error(Diagnostic::error("the drawing was stopped"))))
    }

    fn job(&self, inputs: &mut Inputs, warnings: &mut Vec<Diagnostic>) -> diagnostic::Result<Job> {
        let Self { options, rules, .. } = self;
        match &self.origin {
            TableSource::File(path) => single::data_job(path, options, rules, inputs, warnings),
            TableSource::Memory(data) => {
                let table =
                    Table::read(options, rules, warnings, |how, found| data.read(how, found))?;
                single::table_job("table", table, options, rules, inputs)
            }
        }
    }
}

/// The error with the warnings that came before it, which often name its cause.
fn explained(error: Diagnostic, warnings: &[Diagnostic]) -> Diagnostic {
    let before = warnings.iter().map(|warning| format!("warning: {}", warning.message));
    let lines: Vec<String> =
        error.note.as_deref().map(String::from).into_iter().chain(before).collect();
    if lines.is_empty() { error } else { error.note(lines.join("\n")) }
}
