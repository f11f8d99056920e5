//! Whether a text that has been split into cells is a table at all. Almost any file has commas.

use std::collections::HashSet;

use super::ParsedTable;
use super::grid::{Grid, GridCell, Row};
use crate::diagnostic::Result;

/// The most rows above the header that are still taken for titles. More suggest that the file is
/// prose.
const MOST_TITLES: usize = 12;
/// How many rows are looked at to tell marks from prose, so that a long file takes no longer.
const SAMPLE: usize = 1000;

/// How evenly a delimiter splits the rows of a text.
pub struct TableShape<'a> {
    grid: &'a Grid,
    /// The number of rows above the header. The other counts leave these out.
    titles: usize,
    rows: usize,
    /// How many rows have more than one cell.
    split: usize,
    /// The median number of cells in a row.
    usual: usize,
    /// How many rows have the `usual` number of cells, if that is more than one.
    regular: usize,
}

/// Whether a sheet holds a table, and not just a few lines of text as a cover sheet does. The rows
/// of a sheet are all equally long, so [`TableShape`] cannot tell.
pub fn holds_table(grid: &Grid, outcome: &Result<ParsedTable>) -> bool {
    let wide = grid.rows().filter(|row| row.cells().count() > 1).count();
    let has_marks = grid.rows().any(|row| row.from(1).any(|cell| cell.mark.is_some()));
    let has_attributes = outcome.as_ref().is_ok_and(|parsed| parsed.context.attributes.len() > 1);
    has_marks || 2 * wide > grid.rows().len() || has_attributes
}

impl<'a> TableShape<'a> {
    /// Measures the rows below the `titles`. Returns `None` if none of them has two cells.
    pub fn of(grid: &'a Grid, titles: usize) -> Option<Self> {
        let mut lengths: Vec<u32> = grid.rows().skip(titles).map(|row| row.len() as u32).collect();
        let (rows, split) = (lengths.len(), lengths.iter().filter(|&&length| length > 1).count());
        let usual = (split > 0).then(|| *lengths.select_nth_unstable(rows / 2).1)?;
        let regular = lengths.iter().filter(|&&length| length == usual && length > 1).count();
        Some(Self { grid, titles, rows, split, usual: usual as usize, regular })
    }

    /// The percentage of rows that the delimiter splits, and the number of cells in a usual row.
    pub fn fit(&self) -> (usize, usize) {
        (100 * self.split / self.rows, self.usual)
    }

    /// How many rows have the usual number of cells, titles included.
    pub fn regular_rows(&self) -> usize {
        self.grid.rows().filter(|row| row.len() == self.usual).count()
    }

    /// Whether the text is a table, so that the `outcome` of reading it, a context or an error, is
    /// worth reporting. `is_declared` says that the file's name or an option calls it a table, so
    /// that less evidence is needed.
    pub fn is_table(&self, outcome: &Result<ParsedTable>, is_declared: bool) -> bool {
        let has_marks = self.body().any(|row| row.from(1).any(|cell| cell.mark.is_some()));
        let has_corner =
            self.titles <= 2 && self.grid.row(self.titles).is_some_and(|row| row.cell(0).is_none());
        let is_mostly_split =
            2 * self.split >= self.rows && (is_declared || self.titles <= MOST_TITLES);
        let is_regular =
            self.rows > 1 && 5 * self.regular >= 4 * (self.rows + self.titles.saturating_sub(1));
        match outcome.as_ref().map(|parsed| &parsed.context) {
            Err(_) => {
                is_declared
                    || is_regular && !self.is_prose()
                    || is_mostly_split && self.is_mostly_marks()
            }
            Ok(context) if context.objects.is_empty() && self.titles > 0 => is_declared,
            Ok(_) if has_marks && self.is_mostly_marks() => {
                is_mostly_split || has_corner || is_declared
            }
            Ok(_) if has_corner => has_marks || is_mostly_split || is_declared,
            Ok(_) if is_declared => is_mostly_split && !self.is_prose(),
            Ok(context) => {
                let is_one_pair = self.grid.rows().len() == 1 && !context.objects.is_empty();
                (is_regular || is_one_pair || has_marks && is_mostly_split && self.titles <= 2)
                    && !self.is_prose()
            }
        }
    }

    fn body(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.grid.rows().skip(self.titles + usize::from(self.rows > 1)).take(SAMPLE)
    }

    fn is_mostly_marks(&self) -> bool {
        let cells = || self.body().flat_map(|row| row.from(1));
        2 * cells().filter(|cell| cell.mark.is_some()).count() > cells().count()
    }

    /// Whether the rows are lines of prose or of a program: at least half read as such, and no text
    /// recurs in either of the first two columns, as names do in a list of pairs.
    fn is_prose(&self) -> bool {
        let is_sentence = |row: &Row| {
            let count = |cell: GridCell| cell.text.split_whitespace().count();
            let (words, cells) = (row.cells().map(count).sum::<usize>(), row.cells().count());
            let last = row.cells().next_back().map_or("", |cell| cell.text);
            let is_open = |cell: GridCell| {
                cell.text.matches(['(', '[', '{']).count()
                    != cell.text.matches([')', ']', '}']).count()
            };
            words > 4 * cells
                || words > 3 && last.ends_with(['.', '!', '?', ':'])
                || last.ends_with(';')
                || row.cells().any(is_open)
        };
        let recurs = |column: usize| {
            let mut seen = HashSet::new();
            let mut pairs =
                self.grid.rows().filter(|row| row.filled() > 1 && row.cell(column).is_some());
            pairs.any(|row| !seen.insert(row.text(column)))
        };
        let rows = self.grid.rows().skip(self.titles).take(SAMPLE);
        2 * rows.filter(is_sentence).count() >= self.rows.min(SAMPLE) && !recurs(0) && !recurs(1)
    }
}
