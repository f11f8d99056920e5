//! Rows and columns of totals. One is known by its name and its numbers, or by adding up.

use super::aside::{Aside, Kind};
use super::crosses::Signs;
use super::grid::{Cell, Row};
use super::{Frame, words};

/// Only so many rows and columns at each end are added up.
const MOST_AT_AN_END: usize = 3;

pub fn remove<'a>(frame: &mut Frame<'a>, aside: &mut Aside<'a>) {
    let (stub, first) = (frame.stub.unwrap_or(0), frame.first_column());
    let label = |row: Row| row.last_up_to(stub).map_or(first, |cell| cell.column);
    let is_named = |row: Row| first > 0 && words::is_total(row.text(label(row)));
    frame.rows.retain(|&row| {
        let is_total = is_named(row) && exceed_marks(row.from(first));
        if is_total {
            aside.cell(Kind::Totals, row, label(row));
        }
        !is_total
    });
    for at in ends(frame.columns.len()) {
        if is_total_column(frame, at) {
            let column = frame.columns.remove(at);
            let named = column.head.filter(|_| !column.name.is_empty());
            let header = frame.rows[0]
                .grid
                .rows()
                .find(|row| named.is_some_and(|(place, _)| place == row.place()));
            match header.zip(named) {
                Some((header, (_, index))) => aside.cell(Kind::Totals, header, index),
                None => {
                    frame.rows.iter().for_each(|&row| aside.cell(Kind::Totals, row, column.index))
                }
            }
        }
    }
    for at in ends(frame.rows.len()) {
        let row = frame.rows[at];
        // Ones and zeros are totals only under the plainest name, and at the very end.
        let is_sum = first > 0 && words::is_sum(row.text(label(row))) && at + 1 == frame.rows.len();
        let may_be_total = exceed_marks(row.from(first))
            || is_sum && frame.columns.len() > 1 && are_numbers(row.from(first));
        if may_be_total && sums_columns(frame, at) {
            frame.rows.remove(at);
            match row.last_up_to(stub).filter(|_| first > 0) {
                Some(name) => aside.cell(Kind::Totals, row, name.column),
                None => aside.row(Kind::Totals, row),
            }
        }
    }
}

/// The last few indices and the first, from the right, so that removing one leaves the rest valid.
fn ends(len: usize) -> impl Iterator<Item = usize> {
    (len.saturating_sub(MOST_AT_AN_END).max(1)..len).rev().chain((len > 1).then_some(0))
}

fn are_numbers<'a>(mut cells: impl Iterator<Item = Cell<'a>> + Clone) -> bool {
    cells.clone().next().is_some() && cells.all(|cell| words::number(cell.text).is_some())
}

/// Whether the cells are numbers, and not just ones and zeros.
fn exceed_marks<'a>(mut cells: impl Iterator<Item = Cell<'a>> + Clone) -> bool {
    let is_binary = |cell: Cell| {
        words::number(cell.text).is_some_and(|n| n == 0.0 || n == 1.0) && !cell.text.contains('%')
    };
    are_numbers(cells.clone()) && !cells.all(is_binary)
}

fn is_total_column<'a>(frame: &Frame<'a>, at: usize) -> bool {
    let column = &frame.columns[at];
    let cells = frame.rows.iter().filter_map(|row| row.cell(column.index));
    let is_named = words::is_total(&column.name);
    if !are_numbers(cells.clone()) || frame.columns.len() < 2 {
        return false;
    }
    let exceeds = exceed_marks(cells);
    if exceeds && is_named {
        return true;
    }
    if !(exceeds
        || words::is_sum(&column.name) && at + 1 == frame.columns.len() && frame.rows.len() > 2)
    {
        return false;
    }
    // The last row may be one of totals too.
    let rows = &frame.rows[..frame.rows.len() - usize::from(frame.rows.len() > 2)];
    let others =
        |row: Row<'a>| row.from(frame.first_column()).filter(|cell| cell.column != column.index);
    let signs = Signs::of(rows.iter().flat_map(|&row| others(row)));
    let adds_up = |&row: &Row<'a>| {
        let crosses = others(row).filter(|&cell| signs.is_cross(cell)).count();
        words::number(row.text(column.index)).unwrap_or(0.0) == crosses as f64
    };
    // Two columns of which one counts the other are simply equal.
    frame.columns.len() > 2 && rows.iter().all(adds_up)
}

fn sums_columns(frame: &Frame, at: usize) -> bool {
    let (total, first) = (frame.rows[at], frame.first_column());
    let cells =
        || frame.rows.iter().filter(|row| row.index != total.index).flat_map(|row| row.from(first));
    let signs = Signs::of(cells());
    let mut sums = vec![0.0; frame.columns.last().map_or(0, |column| column.index + 1)];
    for cell in cells().filter(|&cell| signs.is_cross(cell)) {
        sums.get_mut(cell.column).into_iter().for_each(|sum| *sum += 1.0);
    }
    let adds_up = |index: usize| words::number(total.text(index)).unwrap_or(0.0) == sums[index];
    frame.rows.len() > 2 && frame.columns.iter().all(|column| adds_up(column.index))
}
