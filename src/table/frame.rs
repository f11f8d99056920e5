//! A data frame: a table whose header, rows and types a program already knows.
//!
//! A frame becomes a [`Grid`] and is then read like every other table, except that the survey looks
//! for no titles, notes or totals, and that no text stands for a missing value by default.

use std::collections::HashSet;
use std::sync::Arc;

use super::grid::{Grid, GridBuilder, MOST_CELLS, MOST_TEXT, StoredValue, on_one_line};
use super::marks::{Mark, Sign};
use super::{ParsedTable, words};
use crate::context::{Cells, Header, ObjectColumn, Selection};
use crate::diagnostic::{Diagnostic, Result, counted, quoted};

/// How many decimal digits an `f64` always keeps. A longer number is compared by its text instead,
/// unless it is the shortest spelling of a float.
const FLOAT_DIGITS: usize = 15;

/// One value of a [`Frame`](crate::Frame).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cell {
    /// No value.
    Missing,
    /// A cross, or none.
    Truth(bool),
    /// A number as it is to be printed, in a spelling that [`f64`] parses, such as `2.50` or `1e-9`.
    Number(String),
    /// Text, which is never taken for a missing value. An ordered scale reads it as it reads the
    /// cells of a file, so dates and times go here in their ISO form.
    Text(String),
}

impl Cell {
    fn text(&self) -> &str {
        match self {
            Self::Missing => "",
            Self::Truth(true) => "True",
            Self::Truth(false) => "False",
            Self::Number(text) | Self::Text(text) => text,
        }
    }

    fn is_mark(&self) -> bool {
        Mark::of(self.text()).is_some()
    }
}

/// One column of a frame, or its index.
#[derive(Debug, Clone)]
pub struct Column {
    pub name: String,
    pub cells: Vec<Cell>,
    /// All values that the column can hold, from the least, if its type orders them. Otherwise the
    /// list is empty.
    pub order: Vec<String>,
}

/// The columns of a data frame, each with a cell for every row.
#[derive(Debug, Clone, Default)]
pub struct DataFrame {
    rows: usize,
    /// The labels of the rows, as pandas keeps them beside the columns.
    pub index: Option<Column>,
    pub columns: Vec<Column>,
    /// The number of cells and the bytes of text that [`Self::admit`] has counted.
    size: (usize, usize),
}

impl DataFrame {
    pub fn new(rows: usize, columns: usize) -> Result<Self> {
        check_size(rows.saturating_mul(columns.max(1)), 0)?;
        Ok(Self { rows, ..Self::default() })
    }

    /// Checks that a column fits the frame, and counts it towards the limits. The caller then adds
    /// the column or makes it the index.
    pub fn admit(&mut self, column: Column) -> Result<Column> {
        let Column { name, cells, .. } = &column;
        if cells.len() != self.rows {
            let (cells, rows) = (counted(cells.len(), "cell"), counted(self.rows, "row"));
            let message =
                format!("the column {} has {cells}, but the frame has {rows}", quoted(name));
            return Err(Diagnostic::error(message).hint("give one cell for each row"));
        }
        let is_odd = |cell: &&Cell| match cell {
            Cell::Number(text) => text.parse().ok().is_none_or(f64::is_nan),
            _ => false,
        };
        if let Some(odd) = cells.iter().find(is_odd) {
            let message = format!("{} under {} is not a number", quoted(odd.text()), quoted(name));
            return Err(Diagnostic::error(message).hint("give it as text, or as a missing value"));
        }
        let bytes = name.len() + cells.iter().map(|cell| cell.text().len()).sum::<usize>();
        let size = (self.size.0 + cells.len(), self.size.1 + bytes);
        // One column is left out of the count, because `new` allowed for the columns without the
        // index.
        check_size(size.0 - self.rows, size.1)?;
        self.size = size;
        Ok(column)
    }

    pub fn read(
        &self,
        selection: Selection,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ParsedTable> {
        if selection.sheet.is_some() || matches!(selection.header, Some(Header::Absent(_))) {
            let key = if selection.sheet.is_some() { "sheet" } else { "header" };
            return Err(Diagnostic::error(format!(
                "`{key}` is an option for files, not for a frame"
            ))
            .hint("a frame is one table, and has the names of its columns"));
        }
        let index = self.index.as_ref().filter(|index| self.names_objects(index, selection));
        let columns: Vec<&Column> = index.into_iter().chain(&self.columns).collect();
        if columns.is_empty() {
            return Err(Diagnostic::error("the frame has no columns")
                .hint("give it one for each attribute"));
        }
        let own = match index {
            Some(_) => Some(ObjectColumn::First),
            None => self.begins_with_crosses().then_some(ObjectColumn::None),
        };
        let object_column = selection.object_column.or(own.as_ref());
        let selection = Selection { header: Some(&Header::Present), object_column, ..selection };
        let grid = Arc::new(grid(&columns, self.rows, selection.cross));
        let mut parsed = super::read(&grid, selection, warnings)?;
        if object_column.is_none() && parsed.values.as_ref().is_some_and(|own| own.stub == Some(0))
        {
            warnings.extend(doubt_numbers_as_names(columns[0]));
        }
        parsed.context.has_numbered_objects |= index.is_some_and(is_count) && !selection.is_order;
        Ok(parsed)
    }

    /// Whether the index is to name the objects. An index of 0, 1, 2, … does not. Other whole
    /// numbers, as a filter or a sort leaves them, do unless the first column has names, so that
    /// each object can be looked up in the frame.
    fn names_objects(&self, index: &Column, selection: Selection) -> bool {
        if let Some(chosen) = selection.object_column {
            return matches!(chosen, ObjectColumn::Named(name) if name.text == index.name);
        } else if !is_count(index) {
            return true;
        } else if selection.is_order {
            let names: HashSet<&str> = self.columns.iter().map(|own| &*own.name).collect();
            return self.rows != 2 && names == index.cells.iter().map(Cell::text).collect();
        }
        let holds_names = |first: &Column| {
            let mut seen = HashSet::new();
            let is_name = |cell: &Cell| matches!(cell, Cell::Text(_)) && !cell.is_mark();
            // Without scales, words in the first column can only be names, even if they repeat.
            let may_repeat = matches!(selection.cells, Cells::Marks);
            !selection.scaled().iter().any(|name| name.text.eq_ignore_ascii_case(&first.name))
                && first.cells.iter().any(is_name)
                && (may_repeat || first.cells.iter().all(|cell| seen.insert(cell)))
        };
        let is_plain = index.cells.iter().zip(0..).all(|(cell, at)| cell.text().parse() == Ok(at));
        !is_plain && !self.columns.first().is_some_and(holds_names)
    }

    /// Whether the types say that the first column is an attribute, and no other one has the names.
    fn begins_with_crosses(&self) -> bool {
        let is_cross = |cell: &Cell| match cell {
            Cell::Text(_) => false,
            cell => *cell == Cell::Missing || cell.is_mark(),
        };
        let is_stub =
            |column: &Column| words::is_name(&column.name) && !column.cells.iter().all(is_cross);
        // In a frame of two rows, a column of 0 and 1 could be an index as well as marks.
        let may_count = |first: &Column| {
            let is_number = |cell: &Cell| matches!(cell, Cell::Number(_));
            is_headed_as_index(first) && self.rows <= 2 && first.cells.iter().any(is_number)
        };
        let first = self.columns.first();
        first.is_some_and(|first| first.cells.iter().all(is_cross) && !may_count(first))
            && !self.columns.iter().any(is_stub)
    }
}

fn is_headed_as_index(Column { name, .. }: &Column) -> bool {
    name.is_empty() || words::is_name(name) || name.split([' ', '_']).any(words::is_index)
}

/// A warning if numbers in the first column name the objects. In a frame they are as likely to be
/// values, unless they count the rows or are headed like an index.
fn doubt_numbers_as_names(first: &Column) -> Option<Diagnostic> {
    let number = |cell: &Cell| match cell {
        Cell::Number(text) => text.parse::<f64>().ok(),
        _ => None,
    };
    let numbers: Vec<f64> = first.cells.iter().map(number).collect::<Option<_>>()?;
    let is_counting = numbers.windows(2).all(|two| two[1] == two[0] + 1.0);
    (!is_counting && !is_headed_as_index(first)).then(|| {
        Diagnostic::warning(format!("the numbers under {} name the objects", quoted(&first.name)))
            .hint("if they are names, set `object-column=1`; if not, `object-column=none`")
    })
}

/// Whether an index is nothing but whole numbers without a name.
fn is_count(index: &Column) -> bool {
    let is_whole = |cell: &Cell| matches!(cell, Cell::Number(text) if text.parse::<u64>().is_ok());
    index.name.is_empty() && index.cells.iter().all(is_whole)
}

fn check_size(cells: usize, bytes: usize) -> Result<()> {
    if cells as u64 <= MOST_CELLS && bytes as u64 <= MOST_TEXT {
        return Ok(());
    }
    let (millions, megabytes) = (MOST_CELLS / 1_000_000, MOST_TEXT >> 20);
    Err(Diagnostic::error(format!(
        "the frame is larger than the limit of {millions} million cells and {megabytes} MB of text"
    ))
    .hint("select the rows and columns that the figure needs"))
}

fn grid(columns: &[&Column], rows: usize, cross: &[String]) -> Grid {
    let order = |column: &&Column| column.order.iter().map(|own| on_one_line(own).into()).collect();
    let mut grid = GridBuilder::of_frame(cross, columns.iter().map(order).collect());
    let names: Vec<Cell> = columns.iter().map(|column| Cell::Text(column.name.clone())).collect();
    add_row(&mut grid, 0, names.iter());
    for row in 0..rows {
        add_row(&mut grid, row + 1, columns.iter().map(|column| &column.cells[row]));
    }
    grid.finish(move |diagnostic, row, column| {
        let row = if row > 0 { format!(", row {row}") } else { String::new() };
        let column = match names.get(column).map_or("", Cell::text) {
            "" if column == 0 => String::new(),
            "" => ", a column without a name".into(),
            name => format!(", column {}", quoted(name)),
        };
        let message = format!("the frame{row}{column}: {}", diagnostic.message);
        Diagnostic { message, ..diagnostic }
    })
}

fn add_row<'a>(
    grid: &mut GridBuilder,
    place: usize,
    cells: impl ExactSizeIterator<Item = &'a Cell>,
) {
    let width = cells.len();
    for (column, cell) in cells.enumerate() {
        let text = on_one_line(cell.text());
        match stored(cell) {
            // A grid leaves out a row without cells, but each row of a frame is an object.
            _ if text.is_empty() => {
                grid.cell(column, 1, "", (column == 0).then_some(Mark::sure(Sign::Blank)))
            }
            Some(stored) => grid.stored(column, 1, &text, stored),
            None => grid.text(column, 1, &text),
        }
    }
    grid.end_row(place, width);
}

/// The typed value of a cell. It is `None` for text, and for a number that an `f64` would round.
fn stored(cell: &Cell) -> Option<StoredValue> {
    match cell {
        Cell::Truth(truth) => Some(StoredValue::Truth(*truth)),
        Cell::Number(text) => {
            let number: f64 = text.parse().ok()?;
            let is_short = text.bytes().filter(u8::is_ascii_digit).count() <= FLOAT_DIGITS;
            let is_float = || text.contains('.') && number.to_string() == *text;
            (is_short || is_float()).then_some(StoredValue::Number(number))
        }
        _ => None,
    }
}
