//! Cells of text in rows and columns, without the empty ones.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::marks::{Mark, Sign};
use crate::context::Notation;
use crate::diagnostic::Diagnostic;

/// The most cells that a sheet or a frame may have, which bounds the memory of its grid. The empty
/// cells of a sheet do not count. Those of a frame take memory too, so they do.
pub const MOST_CELLS: u64 = 10_000_000;
/// The most bytes of text in all cells of a sheet or a frame. A workbook stores a repeated text
/// only once, so the size of its file does not bound this.
pub const MOST_TEXT: u64 = 256 << 20;

/// Adds the place of a cell to a message. Its numbers are the `place` that the source gave to
/// [`GridBuilder::end_row`], and the cell's column.
type Locator = Box<dyn Fn(Diagnostic, usize, usize) -> Diagnostic + Send + Sync>;

/// The cells of a table from any source, without the empty cells and rows. All texts share one
/// buffer, because a file can have tens of millions of cells.
pub struct Grid {
    pub notation: Notation,
    /// The texts that the option `cross` lists.
    pub cross: Vec<String>,
    /// Whether the grid is a program's data frame: one row of names, and then one row for each
    /// object.
    pub is_frame: bool,
    /// For each column of a frame, its values from the least, if their type orders them.
    pub orders: Vec<Vec<String>>,
    text: String,
    cells: Vec<PackedCell>,
    /// The stored value of each entry of `cells`. The list ends with the last cell that has one.
    stored: Vec<Option<StoredValue>>,
    rows: Vec<PackedRow>,
    /// How many columns of the source stand left of the table. Columns are counted from there, and
    /// cells further left appear in column 0.
    indent: usize,
    locator: Locator,
}

/// The typed value that a sheet or a frame stores for a cell, as opposed to the text that the cell
/// shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StoredValue {
    Number(f64),
    /// The share, which is 0.8 for a cell that shows 80%.
    Percentage(f64),
    /// A day, perhaps with a time of day, in seconds since the start of 1970.
    Date(f64),
    /// A time of day, in seconds since midnight.
    Time(f64),
    /// A length of time, in seconds.
    Duration(f64),
    Truth(bool),
    /// The outcome of a formula that failed, such as `#DIV/0!`.
    Error,
}

/// A [`GridCell`] as the grid keeps it. Its text begins in the buffer where that of the cell before
/// it ends.
struct PackedCell {
    column: u32,
    text_end: u32,
    width: u16,
    mark: Option<Mark>,
}

/// A [`Row`] as the grid keeps it. Its cells run up to the first cell of the next row.
#[derive(Clone, Copy, Default)]
struct PackedRow {
    place: u32,
    first_cell: u32,
    len: u32,
    follows_gap: bool,
    is_emphasised: bool,
}

/// Fills a grid row by row, and each row from the left.
pub struct GridBuilder {
    grid: Grid,
    row: PackedRow,
}

impl GridBuilder {
    pub fn new(notation: Notation, cross: &[String]) -> Self {
        let grid = Grid {
            notation,
            cross: cross.into(),
            is_frame: false,
            orders: Vec::new(),
            text: String::new(),
            cells: Vec::new(),
            stored: Vec::new(),
            rows: Vec::new(),
            indent: 0,
            locator: Box::new(|diagnostic, _, _| diagnostic),
        };
        Self { grid, row: PackedRow::default() }
    }

    pub fn of_frame(cross: &[String], orders: Vec<Vec<String>>) -> Self {
        let Self { grid, row } = Self::new(Notation::Text, cross);
        Self { grid: Grid { is_frame: true, orders, ..grid }, row }
    }

    /// Adds a cell of plain text to the open row, right of the cells that it has. `width` is the
    /// number of columns that the cell spans.
    pub fn text(&mut self, column: usize, width: usize, text: &str) {
        let is_listed = self.grid.cross.iter().any(|cross| cross == text);
        self.cell(column, width, text, Mark::or_chosen(Mark::of(text), is_listed));
    }

    /// Adds a cell that shows `text` and has a stored value. A stored one or zero is a mark however
    /// it is shown, and the option `cross` may list the text or the number.
    pub fn stored(&mut self, column: usize, width: usize, text: &str, stored: StoredValue) {
        let number = match stored {
            StoredValue::Number(number) | StoredValue::Percentage(number) => Some(number),
            _ => None,
        };
        let usual = match number {
            Some(1.0) => Some(Mark::sure(Sign::Yes)),
            Some(0.0) => Some(Mark::sure(Sign::No)),
            // No mark begins with a digit above 1, so the search among the words for marks can be
            // skipped.
            _ if text.starts_with(|first| matches!(first, '2'..='9')) => None,
            _ => Mark::of(text),
        };
        let is_listed =
            |cross: &String| cross == text || number.is_some_and(|own| cross.parse() == Ok(own));
        let mark = Mark::or_chosen(usual, self.grid.cross.iter().any(is_listed));
        let before = self.grid.cells.len();
        self.cell(column, width, text, mark);
        if self.grid.cells.len() > before {
            self.grid.stored.resize(before, None);
            self.grid.stored.push(Some(stored));
        }
    }

    /// Adds a cell whose mark the caller has determined. A cell without text and mark is left out.
    pub fn cell(&mut self, column: usize, width: usize, text: &str, mark: Option<Mark>) {
        if text.is_empty() && mark.is_none() {
            return;
        }
        self.grid.text += text;
        let (text_end, width) = (self.grid.text.len() as u32, width.clamp(1, 16_384) as u16);
        self.grid.cells.push(PackedCell { column: column as u32, text_end, width, mark });
    }

    /// Notes that the open row begins in bold or italics, as a heading would.
    pub fn emphasise(&mut self) {
        self.row.is_emphasised = true;
    }

    /// Notes that an empty row stands before the open one.
    pub fn gap(&mut self) {
        self.row.follows_gap = true;
    }

    /// Ends the open row, which was written with `len` cells, empty ones included. `place` is any
    /// number by which the source can find the row again, such as a byte offset.
    pub fn end_row(&mut self, place: usize, len: usize) {
        let first_cell = self.grid.cells.len() as u32;
        let is_empty = first_cell == self.row.first_cell;
        if !is_empty {
            self.grid.rows.push(PackedRow { place: place as u32, len: len as u32, ..self.row });
        }
        self.row = PackedRow { first_cell, follows_gap: is_empty, ..PackedRow::default() };
    }

    /// Completes the grid. `locator` adds the place of a cell to a message, given the row's `place`
    /// and the column.
    pub fn finish(
        self,
        locator: impl Fn(Diagnostic, usize, usize) -> Diagnostic + Send + Sync + 'static,
    ) -> Grid {
        let mut grid = Grid { locator: Box::new(locator), ..self.grid };
        // Only a text of several rows can have a margin. Elsewhere, an empty first column is the
        // place of the objects' names.
        if grid.notation == Notation::Text && grid.rows.len() > 1 && !grid.is_frame {
            grid.indent = grid.find_indent();
        }
        grid
    }
}

impl Grid {
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.rows.len()).map(|index| Row { grid: self, index })
    }

    pub fn row(&self, index: usize) -> Option<Row<'_>> {
        (index < self.rows.len()).then_some(Row { grid: self, index })
    }

    /// The column of the source in which the table begins. A title or a note may stand further
    /// left.
    fn find_indent(&self) -> usize {
        let start = |row: Row| row.cells().next().map_or(0, |cell| cell.column);
        let margin = self.rows().map(start).min().unwrap_or(0);
        let has_marks = |row: &Row| row.cells().any(GridCell::is_sure_mark);
        let is_named = |row: &Row| row.cells().next().is_some_and(|cell| cell.mark.is_none());
        let Some(first) = self.rows().skip(1).filter(has_marks).find(is_named) else {
            return margin;
        };
        let inset = self.rows().skip(first.index).filter(has_marks).map(start).min().unwrap_or(0);
        let is_remark =
            |row: Row| row.cells().count() == 1 || row.index + 1 < first.index && !has_marks(&row);
        if self.rows().filter(|&row| start(row) < inset).all(is_remark) { inset } else { margin }
    }
}

/// One row of a grid. Its `index` counts only the rows that are not empty.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub grid: &'a Grid,
    pub index: usize,
}

/// A filled cell of a grid.
#[derive(Clone, Copy)]
pub struct GridCell<'a> {
    pub column: usize,
    /// How many columns the cell spans.
    pub width: usize,
    /// The text as the table shows it.
    pub text: &'a str,
    /// The typed value behind the text, or `None` if the cell is only text.
    pub stored: Option<StoredValue>,
    /// The mark that the cell would be in a cross table, or `None` for any other text.
    pub mark: Option<Mark>,
}

impl GridCell<'_> {
    /// Whether the cell is a mark that is unlikely to be a name, unlike `y` or `n`.
    pub fn is_sure_mark(self) -> bool {
        self.mark.is_some_and(|mark| !mark.could_be_name)
    }

    pub fn is(self, sign: Sign) -> bool {
        self.mark.is_some_and(|mark| mark.sign == sign)
    }

    pub fn columns(self) -> Range<usize> {
        self.column..self.column + self.width
    }
}

impl<'a> Row<'a> {
    fn packed(self) -> &'a PackedRow {
        &self.grid.rows[self.index]
    }

    /// The indices of the row's cells among those of the grid.
    fn range(self) -> Range<usize> {
        let next = self.grid.rows.get(self.index + 1);
        self.packed().first_cell as usize
            ..next.map_or(self.grid.cells.len(), |next| next.first_cell as usize)
    }

    #[inline]
    fn cell_at(self, index: usize) -> GridCell<'a> {
        let (grid, cell) = (self.grid, &self.grid.cells[index]);
        let start = index.checked_sub(1).map_or(0, |before| grid.cells[before].text_end);
        GridCell {
            column: (cell.column as usize).saturating_sub(grid.indent),
            width: cell.width.into(),
            text: &grid.text[start as usize..cell.text_end as usize],
            stored: grid.stored.get(index).copied().flatten(),
            mark: cell.mark,
        }
    }

    /// The cells that are not empty, from the left.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = GridCell<'a>> + Clone {
        self.from(0)
    }

    /// The filled cells of the row that begin in this column or right of it.
    pub fn from(self, column: usize) -> impl DoubleEndedIterator<Item = GridCell<'a>> + Clone {
        self.cells_in(self.first_from(column)..self.range().end)
    }

    /// The last filled cell that begins in this column or left of it.
    pub fn last_up_to(self, column: usize) -> Option<GridCell<'a>> {
        self.cells_in(self.range().start..self.first_from(column + 1)).next_back()
    }

    /// The index in the grid of the row's first cell in this column or right of it.
    fn first_from(self, column: usize) -> usize {
        let (range, indent) = (self.range(), self.grid.indent);
        let is_left = |cell: &PackedCell| (cell.column as usize).saturating_sub(indent) < column;
        // No more cells than columns can lie to the left.
        let end = range.end.min(range.start + column + indent);
        let cells = &self.grid.cells[range.start..end];
        // In a row without empty cells, all of these lie to the left. Checking the last one spares
        // a binary search and its cache misses.
        if cells.last().is_some_and(is_left) {
            end
        } else {
            range.start + cells.partition_point(is_left)
        }
    }

    fn cells_in(
        self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = GridCell<'a>> + Clone {
        range.map(move |index| self.cell_at(index)).filter(|cell| !cell.is(Sign::Blank))
    }

    pub fn cell(self, column: usize) -> Option<GridCell<'a>> {
        self.from(column).next().filter(|cell| cell.column == column)
    }

    pub fn text(self, column: usize) -> &'a str {
        self.cell(column).map_or("", |cell| cell.text)
    }

    /// The text in the first column as it is written, even if that prints nothing.
    pub fn corner(self) -> &'a str {
        Some(self.cell_at(self.range().start)).filter(|c| c.column == 0).map_or("", |c| c.text)
    }

    /// The number of cells as written, empty ones included.
    pub fn len(self) -> usize {
        (self.packed().len as usize).saturating_sub(self.grid.indent)
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled(self) -> usize {
        self.cells().next_back().map_or(0, |last| last.column + 1)
    }

    /// Whether an empty row stands directly above this one.
    pub fn follows_gap(self) -> bool {
        self.packed().follows_gap
    }

    /// Whether the row begins in bold or italics.
    pub fn is_emphasised(self) -> bool {
        self.packed().is_emphasised
    }

    /// Whether the row begins left of the table, as a title or a note may.
    pub fn is_in_margin(self) -> bool {
        (self.grid.cells[self.range().start].column as usize) < self.grid.indent
    }

    /// The number that the source gave this row, such as its byte offset or its row in a sheet.
    pub fn place(self) -> usize {
        self.packed().place as usize
    }

    /// Gives a message the place of one cell.
    pub fn locate(self, column: usize, diagnostic: Diagnostic) -> Diagnostic {
        let first = self.grid.cells[self.range().start].column as usize;
        let column =
            if column == 0 { first.min(self.grid.indent) } else { column + self.grid.indent };
        (self.grid.locator)(diagnostic, self.place(), column)
    }
}

/// Whether each row has a cell in the column, and no two have the same.
pub fn is_distinct<'a>(rows: impl IntoIterator<Item = Row<'a>>, column: usize) -> bool {
    let mut seen = HashSet::new();
    rows.into_iter().all(|row| row.cell(column).is_some_and(|cell| seen.insert(cell.text)))
}

/// The text of a cell, trimmed, with accents composed and with spaces for line breaks. People break
/// a long name by hand to keep its column narrow.
pub fn on_one_line(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.trim_ascii().into();
    }
    let text = text.trim();
    if !text.contains(['\n', '\r']) && is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return text.into();
    }
    let lines: Vec<&str> =
        text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect();
    lines.join(" ").nfc().collect::<String>().into()
}
