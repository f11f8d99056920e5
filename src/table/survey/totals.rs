//! Rows and columns of totals, which are recognised by a name such as "Total" over numbers, or by
//! being the sums of the crosses.

use super::Survey;
use crate::diagnostic::Result;
use crate::table::aside::AsideKind;
use crate::table::grid::{GridCell, Row};
use crate::table::signs::Signs;
use crate::table::words;

/// How many of the last rows and columns are tried as totals. Each try is a pass over the table.
const MOST_AT_AN_END: usize = 3;

/// The cell that would say "Total": the row's name, or a heading left of its place.
fn label<'a>(survey: &Survey, row: Row<'a>) -> Option<GridCell<'a>> {
    let stub = survey.stub.or(survey.has_values.then_some(0))?;
    row.cell(stub).or_else(|| row.cells().next().filter(|cell| cell.column < stub))
}

/// Sets aside the rows of numbers with a name such as "Total". In a many-valued table, a name such
/// as "Mean" counts only near the end.
pub fn drop_named_rows(survey: &mut Survey) -> Result<()> {
    let near_end = survey.rows.iter().rev().take(MOST_AT_AN_END).map(|row| row.index).min();
    for row in std::mem::take(&mut survey.rows) {
        let is_total = |name: &GridCell| {
            let cells = survey.entries(row).filter(|cell| cell.column != name.column);
            if !survey.has_values {
                return words::is_total(name.text) && exceed_marks(cells);
            }
            let is_named = if Some(row.index) < near_end { words::is_sum } else { words::is_total };
            is_named(name.text) && are_numbers(cells) && !survey.is_scaled(name.text)
        };
        match label(survey, row).filter(is_total) {
            Some(name) => survey.aside.cell(AsideKind::Totals, row, name.column),
            None => survey.rows.push(row),
        }
    }
    Ok(())
}

/// Sets aside the rows and columns at the ends of a cross table that count its crosses, and the
/// columns of numbers there that are named like totals.
pub fn drop_sums_of_crosses(survey: &mut Survey) -> Result<()> {
    if survey.has_values {
        return Ok(());
    }
    for at in ends(survey.columns.len()) {
        if is_total_column(survey, at) {
            let column = survey.columns.remove(at);
            let named = column.head.filter(|_| !column.name.is_empty());
            let header =
                survey.grid.rows().find(|row| named.is_some_and(|(place, _)| place == row.place()));
            match header.zip(named) {
                Some((header, (_, index))) => survey.aside.cell(AsideKind::Totals, header, index),
                None => survey
                    .rows
                    .iter()
                    .for_each(|&row| survey.aside.cell(AsideKind::Totals, row, column.index)),
            }
        }
    }
    for at in ends(survey.rows.len()) {
        let row = survey.rows[at];
        let name = label(survey, row);
        // Ones and zeros could be marks, so they are totals only in the last row, and under a word
        // for a sum.
        let is_sum =
            name.is_some_and(|name| words::is_sum(name.text)) && at + 1 == survey.rows.len();
        let may_be_total = exceed_marks(survey.entries(row))
            || is_sum && survey.columns.len() > 1 && are_numbers(survey.entries(row));
        if may_be_total && sums_columns(survey, at) {
            survey.rows.remove(at);
            match name {
                Some(name) => survey.aside.cell(AsideKind::Totals, row, name.column),
                None => survey.aside.row(AsideKind::Totals, row),
            }
        }
    }
    Ok(())
}

/// The last few indices and the first, from the right, so that removing one leaves the rest valid.
fn ends(len: usize) -> impl Iterator<Item = usize> {
    (len.saturating_sub(MOST_AT_AN_END).max(1)..len).rev().chain((len > 1).then_some(0))
}

fn are_numbers<'a>(mut cells: impl Iterator<Item = GridCell<'a>> + Clone) -> bool {
    cells.clone().next().is_some() && cells.all(|cell| words::number(cell.text).is_some())
}

/// Whether the cells are numbers, and not just ones and zeros.
fn exceed_marks<'a>(cells: impl Iterator<Item = GridCell<'a>> + Clone) -> bool {
    let is_binary = |cell: GridCell| {
        matches!(cell.text, "0" | "1")
            || words::number(cell.text).is_some_and(|n| n == 0.0 || n == 1.0)
                && !cell.text.contains('%')
    };
    !cells.clone().all(is_binary) && are_numbers(cells)
}

/// Whether the survey's column `at` holds totals, by its name or because it counts the crosses of
/// each row.
fn is_total_column<'a>(survey: &Survey<'a>, at: usize) -> bool {
    let column = &survey.columns[at];
    let cells = survey.rows.iter().filter_map(|row| row.cell(column.index));
    let is_named = words::is_total(&column.name);
    if survey.columns.len() < 2 {
        return false;
    }
    let exceeds = exceed_marks(cells.clone());
    if exceeds && is_named {
        return true;
    }
    if !(exceeds
        || words::is_sum(&column.name)
            && at + 1 == survey.columns.len()
            && survey.rows.len() > 2
            && are_numbers(cells))
    {
        return false;
    }
    // The last row may be one of totals too.
    let rows = &survey.rows[..survey.rows.len() - usize::from(survey.rows.len() > 2)];
    let others = |row: Row<'a>| survey.entries(row).filter(|cell| cell.column != column.index);
    let signs = Signs::of(rows.iter().flat_map(|&row| others(row)));
    let adds_up = |&row: &Row<'a>| {
        let crosses = others(row).filter(|&cell| signs.is_cross(cell)).count();
        words::number(row.text(column.index)).unwrap_or(0.0) == crosses as f64
    };
    // If there are only two columns, one that counts the other is just an equal attribute.
    survey.columns.len() > 2 && rows.iter().all(adds_up)
}

/// Whether the survey's row `at` has the number of crosses of each column.
fn sums_columns(survey: &Survey, at: usize) -> bool {
    let total = survey.rows[at];
    let cells = || {
        survey
            .rows
            .iter()
            .filter(|row| row.index != total.index)
            .flat_map(|&row| survey.entries(row))
    };
    let signs = Signs::of(cells());
    let mut sums = vec![0.0; survey.columns.last().map_or(0, |column| column.index + 1)];
    for cell in cells().filter(|&cell| signs.is_cross(cell)) {
        sums.get_mut(cell.column).into_iter().for_each(|sum| *sum += 1.0);
    }
    let adds_up = |index: usize| words::number(total.text(index)).unwrap_or(0.0) == sums[index];
    survey.rows.len() > 2 && survey.columns.iter().all(|column| adds_up(column.index))
}
