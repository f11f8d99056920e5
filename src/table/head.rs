//! Where a table's head ends: titles, headings over groups of columns, and the row of names.

use std::collections::HashSet;

use super::grid::{Cell, Grid, Row};
use super::marks::Sign;
use super::words;
use crate::context::Notation;

/// A head is never this tall, so rows of words further down are values.
pub const MOST_HEAD_ROWS: usize = 12;

pub struct Head<'a> {
    /// All rows above the header.
    pub above: Vec<Row<'a>>,
    /// The row of the attributes' names, unless the table has none.
    pub header: Option<Row<'a>>,
    /// 1 if the header leaves out its corner, as R does, so that each name is a column too far left.
    pub shift: usize,
    /// The index of the first row below it.
    pub body: usize,
}

/// How many rows are plainly above the table: those with one cell, or narrower than a header below.
pub fn title_rows(grid: &Grid) -> usize {
    if grid.rows().all(|row| row.cells().all(|cell| cell.mark.is_some())) {
        return 0;
    }
    let is_header = |row: Row| {
        row.filled() > 2 && !row.from(1).any(Cell::is_sure_mark) && row.from(1).any(is_word)
    };
    let is_title = |&(row, next): &(Row, Row)| {
        // In a block, `&` shows that a row is meant to have more cells than its first.
        let is_alone = row.filled() <= 1 && (grid.notation == Notation::Text || is_one_cell(row));
        is_alone || row.is_in_margin() || row.filled() < next.filled() && is_header(next)
    };
    let titles = grid.rows().zip(grid.rows().skip(1)).take_while(is_title).count();
    // Several rows such as `Date, 2 May` may stand between those and a wider header.
    let wordy = grid
        .rows()
        .skip(titles)
        .take(MOST_HEAD_ROWS)
        .take_while(|row| !row.from(1).any(Cell::is_sure_mark));
    let is_above_marks = |row: &Row| {
        grid.row(row.index + 1).is_some_and(|next| next.from(1).any(|cell| cell.mark.is_some()))
    };
    let is_widest =
        |header: &Row| grid.rows().take(header.index).all(|row| row.filled() < header.filled());
    let header = wordy.filter(|&row| is_header(row)).find(is_above_marks).filter(is_widest);
    header.map_or(titles, |header| header.index)
}

fn is_one_cell(row: Row) -> bool {
    row.len() == 1 || row.cell(0).is_some_and(|cell| cell.width > 1)
}

fn is_word(cell: Cell) -> bool {
    cell.mark.is_none()
}

impl<'a> Head<'a> {
    pub fn find(grid: &'a Grid, titles: usize) -> Self {
        let candidates = || grid.rows().skip(titles);
        let header = candidates().next().map(|first| lowest_header(first));
        let header = header.filter(|&row| row.index > titles || !holds_marks(row));
        let end = header.map_or(titles, |header| header.index);
        let body = end + usize::from(header.is_some());
        let lacks_corner = |header: &Row| {
            let rows = || grid.rows().skip(body).filter(|row| row.len() > 1);
            grid.notation == Notation::Text
                && header.cell(0).is_some()
                && rows().all(|row| row.len() == header.len() + 1)
                && rows().any(|row| row.filled() == row.len())
        };
        let shift = usize::from(header.as_ref().is_some_and(lacks_corner));
        Self { above: grid.rows().take(end).collect(), header, shift, body }
    }

    /// The header's text over a column of the body.
    pub fn name(&self, column: usize) -> &'a str {
        self.header.zip(column.checked_sub(self.shift)).map_or("", |(row, at)| row.text(at))
    }

    /// The rows that head columns together with the header, from the lowest up.
    pub fn upper_rows(&self) -> impl Iterator<Item = Row<'a>> {
        let below = self.header.into_iter().chain(self.above.iter().rev().copied());
        let is_attached = |(row, below): &(Row, Row)| {
            !below.follows_gap() && !row.is_in_margin() && row.from(1).next().is_some()
        };
        let rows = self.above.iter().rev().copied().zip(below);
        rows.take(MOST_HEAD_ROWS).take_while(is_attached).map(|(row, _)| row)
    }

    /// What the printed table has in its corner: a file's first line, or a block's own corner.
    pub fn title(&self) -> &'a str {
        match self.header {
            Some(header) if header.grid.notation == Notation::Tex => {
                let corners = [header].into_iter().chain(self.upper_rows()).map(Row::corner);
                corners.into_iter().find(|corner| !corner.is_empty()).unwrap_or_default()
            }
            _ => self.above.first().map_or("", |row| row.corner()),
        }
    }
}

/// Goes down from `first` for as long as the next row makes the better header. Rows of words are
/// values unless rows of marks follow them.
fn lowest_header(first: Row) -> Row {
    let below = first.grid.rows().skip(first.index + 1).filter(|row| row.filled() > 1);
    let mut header = first;
    for next in below.take(MOST_HEAD_ROWS) {
        if !is_better_header(header, next) {
            return if next.from(1).all(is_word) && next.grid.cross.is_empty() {
                first
            } else {
                header
            };
        }
        header = next;
    }
    first
}

fn is_better_header(upper: Row, lower: Row) -> bool {
    let has_no_object = lower.cell(0).is_none() || lower.text(0) == upper.text(0);
    let spans = upper.from(1).any(|cell| cell.width > 1);
    let (words, marks) = (
        lower.from(1).filter(|&c| is_word(c)).count(),
        lower.from(1).filter(|c| c.is_sure_mark()).count(),
    );
    // Under "moon", the attributes may well be "yes" and "no".
    let is_spelled = |cell: Cell| {
        is_word(cell)
            || cell.text.chars().filter(|c| c.is_alphabetic()).count() > 1
                && !cell.text.contains('\\')
    };
    let below = lower.grid.row(lower.index + 1);
    let is_unlike_below = below.is_some_and(|row| row.from(1).all(|cell| !is_spelled(cell)));
    let is_named = words > marks
        || lower.from(1).all(is_spelled)
            && (words > 0
                || has_no_object
                || spans
                || is_unlike_below && upper.from(1).count() < marks);
    let fills_gap = lower.from(1).any(|cell| upper.cell(cell.column).is_none());
    let has_cross = lower.from(1).any(|cell| cell.is(Sign::Chosen));
    spans && has_no_object
        || is_named && !has_cross && (has_no_object || fills_gap || spans || repeats(upper))
}

/// Whether neighbours have one text, as where a heading is written over each of its columns.
pub fn repeats(row: Row) -> bool {
    row.from(1).zip(row.from(1).skip(1)).any(|(left, right)| left.text == right.text)
}

/// Whether the first row is already one of the table's body. Attributes can be called `0` or `x`,
/// but then no two are alike.
fn holds_marks(first: Row) -> bool {
    if first.from(1).any(is_word) {
        return false;
    }
    let rows = || first.grid.rows().skip(first.index + 1);
    let names: HashSet<&str> = first.from(1).map(|cell| cell.text).collect();
    let width = rows().map(Row::filled).max().unwrap_or(0).max(first.filled());
    let is_distinct = names.len() + 1 == width;
    if first.cell(0).is_none() {
        return !(is_distinct && has_distinct_names(rows()))
            && rows().all(|row| !row.cell(0).is_some_and(is_word))
            && width > 2;
    }
    let cells = || rows().flat_map(|row| row.from(1));
    let is_letter = |cell: Cell| cell.mark.is_some_and(|mark| mark.could_be_name);
    let has_own_spelling = first.from(1).any(is_letter) && !cells().any(is_letter)
        || cells().next().is_some() && !cells().any(|cell| names.contains(cell.text));
    let is_typed = first.grid.notation == Notation::Tex;
    let has_corner = first.cell(0).is_some_and(|corner| !corner.is_sure_mark());
    let has_names = is_distinct && (is_typed || has_own_spelling || words::is_name(first.text(0)));
    // Repeated names are the author's own business if one of them can only be a name.
    !(has_corner && has_names
        || first.from(1).any(is_letter) && !cells().any(is_letter) && cells().next().is_some())
}

/// Whether each row has a first cell, and no two have the same.
pub fn has_distinct_names<'a>(mut rows: impl Iterator<Item = Row<'a>>) -> bool {
    let mut seen = HashSet::new();
    rows.all(|row| row.cell(0).is_some_and(|cell| seen.insert(cell.text)))
}
