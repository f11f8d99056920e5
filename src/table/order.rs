//! A grid of two columns as an order: in each row a lower and an upper element.

use super::aside::{Aside, AsideKind};
use super::grid::{Grid, Row};
use super::survey::title_rows;
use super::words;
use crate::context::order::Pairs;
use crate::context::{Context, Header, Selection};
use crate::diagnostic::{Diagnostic, Result, quoted};

/// The words that head a column of lower elements.
const LOWER: [&str; 10] =
    ["from", "source", "lower", "below", "smaller", "less", "child", "sub", "tail", "subgroup"];
/// The words that head a column of upper elements.
const UPPER: [&str; 11] = [
    "to", "target", "upper", "above", "larger", "greater", "parent", "super", "head", "group",
    "cover",
];

/// The columns of the lower and of the upper elements, if the row is a header that names them.
pub fn headed_columns(row: Row) -> Option<[usize; 2]> {
    let find = |words: &[&str]| {
        let is_head =
            |&at: &usize| words.iter().any(|word| word.eq_ignore_ascii_case(row.text(at)));
        (0..3).find(is_head)
    };
    Some([find(&LOWER)?, find(&UPPER)?])
}

/// Reads the rows as the pairs of an order. Returns `None` if no header names the two columns, and
/// the grid is wider than two columns or has the empty corner of a square table.
pub fn read(
    grid: &Grid,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<Context>> {
    // A row with one cell is an element by itself, unless a header follows it.
    let titles = title_rows(grid);
    let header = match selection.header {
        Some(Header::Absent(_)) => None,
        said => grid.row(titles).filter(|&row| said.is_some() || headed_columns(row).is_some()),
    };
    let columns = header.and_then(headed_columns);
    let is_wide = 2 * grid.rows().filter(|row| row.filled() > 2).count() > grid.rows().len();
    let has_corner = grid.row(titles).is_none_or(|row| row.cell(0).is_none());
    if columns.is_none() && (is_wide || has_corner) {
        return Ok(None);
    }
    let ([lower, upper], body) = (columns.unwrap_or([0, 1]), header.map_or(0, |row| row.index + 1));
    let (mut pairs, mut aside) = (Pairs::default(), Aside::default());
    grid.rows().take(body.saturating_sub(1)).for_each(|row| aside.row(AsideKind::AboveHeader, row));
    if let Some(header) = header {
        let others = header.cells().filter(|cell| ![lower, upper].contains(&cell.column));
        others.for_each(|cell| aside.cell(AsideKind::Unused, header, cell.column));
    }
    for row in grid.rows().skip(body) {
        if row.filled() == 1 && words::opens_note(row.text(0)) {
            aside.row(AsideKind::Note, row);
            continue;
        } else if row.filled() > header.map_or(0, Row::filled).max(2) {
            let error = Diagnostic::error("this row is not a pair of a lower and an upper element")
                .hint("give two cells, with quotes around a name that holds the delimiter");
            return Err(row.locate(row.filled() - 1, error));
        }
        let mut element = |column: usize| {
            let number = row.cell(column).map(|cell| pairs.element(cell.text, grid.notation));
            number.transpose().map_err(|error| row.locate(column, error))
        };
        if let (Some(lower), Some(upper)) = (element(lower)?, element(upper)?) {
            pairs.relate(lower, upper, row).map_err(|error| row.locate(0, error))?;
        }
    }
    let is_apart = |first: &Row| {
        let others = || grid.rows().skip(first.index + 1).flat_map(Row::cells);
        let is_own = |at: usize| others().all(|cell| cell.text != first.text(at));
        others().count() > 3 && first.filled() == 2 && is_own(0) && is_own(1)
    };
    let first = grid.row(titles).filter(|_| header.is_none() && selection.header.is_none());
    warnings.extend(first.filter(is_apart).map(|first| {
        let (lower, upper) = (quoted(first.text(0)), quoted(first.text(1)));
        let warning = Diagnostic::warning(format!("the first row is read as {lower} < {upper}"));
        first
            .locate(0, warning.hint("if it is a header, set `header=true`; if not, `header=false`"))
    }));
    warnings.extend(aside.warnings());
    pairs.context(grid.notation, |row, error| row.locate(0, error)).map(Some)
}
