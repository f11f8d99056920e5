//! The frame of a many-valued table: its head, its names, and the rows that are no objects.
//!
//! In a cross table the marks show where the body is. Here every cell is a word, so the evidence is
//! which cells are filled, and the names of the columns that the author scales.

use std::collections::HashSet;
use std::sync::Arc;

use super::aside::{Aside, Kind};
use super::grid::{Cell, Grid, Row};
use super::head::MOST_HEAD_ROWS;
use super::values::{Lines, Values};
use super::{columns, rows, words};
use crate::context::typed::{Finder, Typed};
use crate::context::{Notation, check_size, numbered};
use crate::diagnostic::{Diagnostic, Result, quoted};

/// So many rows show which columns a table has.
const SAMPLE: usize = 200;
/// The objects' names stand in one of the first so many columns.
const FIRST_COLUMNS: usize = 4;

pub fn read<'a>(
    grid: &'a Arc<Grid>,
    scaled: &[Typed],
    aside: &mut Aside<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Values> {
    let head = Head::find(grid, scaled).ok_or_else(|| {
        Diagnostic::error("there is no table to scale")
            .hint("give it a header and a row for each object")
    })?;
    head.set_aside(aside);
    let mut body: Vec<Row> = grid.rows().skip(head.header.index + 1).collect();
    check_size(body.len(), head.names.len())?;
    keep_objects(&mut body, &head, scaled, aside);
    let finder = Finder::new(&head.names, grid.notation);
    let scaled: HashSet<usize> =
        scaled.iter().flat_map(|name| finder.find(&name.text)).copied().collect();
    check_widths(&body, &head, aside)?;
    let stub = stub(&head, &body, &scaled);
    if let Some(first) = body.first().filter(|_| stub.is_none() && !scaled.contains(&0)) {
        let warning =
            Diagnostic::warning("the first column holds values, so the objects are numbered")
                .hint("if these are the objects' names, head them `name`");
        warnings.push(first.locate(0, warning));
    }
    let name = |row: &Row, stub: usize| match row.text(stub) {
        "" => {
            let error = Diagnostic::error("this row has no object name");
            Err(row.locate(stub, error.hint("give it one, or remove the row")))
        }
        name => Ok(name.to_string()),
    };
    let objects = match stub {
        Some(stub) => body.iter().map(|row| name(row, stub)).collect::<Result<_>>()?,
        None => numbered(body.len()),
    };
    let (mut columns, mut extras) = (Lines::default(), Lines::default());
    for (place, name) in head.names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        let is_extra = Some(place) == stub
            || words::is_remark(name)
            || (Some(place) < stub || words::is_index(name)) && is_numbering(&body, place);
        let lines = if is_extra && !scaled.contains(&place) { &mut extras } else { &mut columns };
        lines.names.push(name.clone());
        lines.places.push(place);
    }
    Ok(Values {
        grid: grid.clone(),
        notation: grid.notation,
        title: head.title().into(),
        corner: stub.map_or(String::new(), |stub| head.names[stub].clone()),
        objects: Lines { names: objects, places: body.iter().map(|row| row.index).collect() },
        columns,
        extras,
        stub,
        missing: Vec::new(),
        is_transposed: false,
    })
}

struct Head<'a> {
    /// The lowest of its rows.
    header: Row<'a>,
    /// For each column of the body, the lowest text above it.
    names: Vec<String>,
    /// The rows and columns of those texts.
    used: HashSet<(usize, usize)>,
}

impl<'a> Head<'a> {
    fn find(grid: &'a Grid, scaled: &[Typed]) -> Option<Self> {
        let candidates = || grid.rows().take(MOST_HEAD_ROWS + 1);
        let known = |row: &Row| {
            let texts: Vec<String> = row.cells().map(|cell| cell.text.into()).collect();
            let finder = Finder::new(&texts, grid.notation);
            scaled.iter().filter(|name| !finder.find(&name.text).is_empty()).count()
        };
        let by_shape = by_shape(grid)?;
        // In a table that lies on its side, the scaled names are spread over the first column.
        let by_names = candidates().skip(by_shape.index + 1).rfind(|row| known(row) > 1);
        let has_none_above = || candidates().take(by_shape.index + 1).all(|row| known(&row) < 2);
        let header = by_names.filter(|_| has_none_above()).unwrap_or(by_shape);

        let shift = usize::from(lacks_corner(header));
        let (mut names, mut used) = (vec![String::new(); shift], HashSet::new());
        let is_attached = |row: &Row| {
            row.index == header.index
                || row.from(1).next().is_some()
                    && grid.row(row.index + 1).is_some_and(|below| !below.follows_gap())
        };
        let rows: Vec<Row> =
            grid.rows().take(header.index + 1).rev().take_while(is_attached).collect();
        for column in 0..rows.iter().map(|row| row.filled()).max()? {
            let is_filled = || {
                grid.rows()
                    .skip(header.index + 1)
                    .take(SAMPLE)
                    .any(|row| row.cell(column).is_some())
            };
            let own = |row: &&Row| {
                row.cell(column)
                    .is_some_and(|cell| row.index == header.index || cell.width == 1 && is_filled())
            };
            let row = rows.iter().find(own);
            names.push(row.map_or("", |row| row.text(column)).into());
            used.extend(row.map(|row| (row.index, column)));
        }
        Some(Self { header, names, used })
    }

    fn title(&self) -> &'a str {
        let first = self.header.grid.row(0).filter(|row| row.index < self.header.index);
        first.filter(|row| row.filled() == 1).map_or("", Row::corner)
    }

    fn set_aside(&self, aside: &mut Aside<'a>) {
        let rows = self.header.grid.rows().take(self.header.index);
        for row in rows.skip(usize::from(!self.title().is_empty())) {
            let is_unused = |cell: &Cell| {
                !self.used.contains(&(row.index, cell.column))
                    && cell.text != self.header.text(cell.column)
            };
            row.cells()
                .filter(is_unused)
                .for_each(|cell| aside.cell(Kind::AboveHeader, row, cell.column));
        }
    }
}

/// The row with which every column of the body has got a name.
fn by_shape(grid: &Grid) -> Option<Row<'_>> {
    let sample: Vec<Row> = grid.rows().filter(|row| row.filled() > 1).take(SAMPLE).collect();
    let mut counts = vec![0; sample.iter().map(|row| row.filled()).max()?];
    sample.iter().flat_map(|row| row.from(1)).for_each(|cell| counts[cell.column] += 1);
    let mut unnamed: HashSet<usize> =
        (0..counts.len()).filter(|&at| 2 * counts[at] > sample.len()).collect();
    let wanted = unnamed.len();
    for (&row, &next) in sample.iter().zip(sample.iter().skip(1)).take(MOST_HEAD_ROWS) {
        row.from(1)
            .filter(|cell| cell.width == 1)
            .for_each(|cell| _ = unnamed.remove(&cell.column));
        let continues = next.cell(0).is_none() || next.text(0) == row.text(0);
        let is_remark = 2 * unnamed.len() >= wanted || row.cells().any(|cell| cell.width > 1);
        let has_words = next.from(1).all(|cell| words::number(cell.text).is_none());
        if unnamed.is_empty() || lacks_corner(row) || !(has_words && (continues || is_remark)) {
            return Some(row);
        }
    }
    sample.first().copied()
}

/// Whether each row below has one cell more, as R writes a table.
fn lacks_corner(header: Row) -> bool {
    let rows = || header.grid.rows().skip(header.index + 1).take(SAMPLE);
    header.grid.notation == Notation::Text
        && header.cell(0).is_some()
        && !words::is_name(header.text(0))
        && rows().all(|row| row.len() == header.len() + 1)
        && rows().any(|row| row.filled() == row.len())
}

fn keep_objects<'a>(
    body: &mut Vec<Row<'a>>,
    head: &Head<'a>,
    scaled: &[Typed],
    aside: &mut Aside<'a>,
) {
    const MOST_TOTALS: usize = 3;
    let is_lone = |row: &Row| row.cells().nth(1).is_none();
    let first_text = |row: &Row<'a>| row.cells().next().map_or("", |cell| cell.text);
    let last = body.iter().rposition(|row| !is_lone(row) && !words::opens_note(first_text(row)));
    let count = |row: &Row<'a>| first_text(row).split_whitespace().count();
    let most_words = body.iter().filter(|row| !is_lone(row)).map(count).max().unwrap_or(0);
    let opens_notes = |row: &Row<'a>| {
        row.follows_gap() || words::opens_note(first_text(row)) || count(row) > most_words + 2
    };
    if let Some(notes) =
        (last.map_or(0, |last| last + 1)..body.len()).find(|&at| opens_notes(&body[at]))
    {
        body.drain(notes..).for_each(|row| aside.row(Kind::Note, row));
    }
    let near_end = body.iter().rev().take(MOST_TOTALS).map(|row| row.index).min().unwrap_or(0);
    let has_names = body.iter().skip(1).all(|row| row.cell(0).is_some());
    body.retain(|&row| {
        let (name, numbers) = (row.text(0), || row.from(1).map(|cell| words::number(cell.text)));
        let is_total = row.index >= near_end
            && words::is_total(name)
            && numbers().next().is_some()
            && numbers().all(|number| number.is_some())
            && !scaled.iter().any(|column| column.text == name);
        let is_units = row.index == head.header.index + 1
            && name.is_empty()
            && has_names
            && numbers().all(|number| number.is_none());
        if is_total {
            aside.cell(Kind::Totals, row, 0);
        } else if rows::repeats(head.header, row) {
            aside.row(Kind::RepeatedHeader, row);
        } else if is_units {
            aside.row(Kind::Units, row);
        } else if is_lone(&row) && row.cells().any(|cell| cell.width > 1) {
            aside.row(Kind::RowGroup, row);
        } else {
            return row.filled() > 0;
        }
        false
    });
}

/// A cell too many is most often a comma in a name or a number, which shifts all that follow it.
fn check_widths<'a>(body: &[Row<'a>], head: &Head, aside: &mut Aside<'a>) -> Result<()> {
    let is_named = |column: usize| head.names.get(column).is_some_and(|name| !name.is_empty());
    let first_named = (0..head.names.len()).find(|&column| is_named(column)).unwrap_or(0);
    let unnamed: Vec<usize> = (first_named..head.names.len()).filter(|&at| !is_named(at)).collect();
    for &row in body {
        let within = unnamed.iter().filter_map(|&column| row.cell(column));
        for cell in within.chain(row.from(head.names.len())) {
            if is_named(cell.column - 1) {
                return Err(columns::under_no_attribute(row, cell.column));
            }
            aside.cell(Kind::Note, row, cell.column);
        }
        if row.grid.notation == Notation::Tex && row.len() < head.names.len() && row.filled() > 1 {
            let message = format!(
                "the row of {} has only {} of the table's {} cells",
                quoted(row.text(0)),
                row.len(),
                head.names.len()
            );
            return Err(
                row.locate(0, Diagnostic::error(message).hint("give one `&` for each column"))
            );
        }
    }
    Ok(())
}

/// Whether the column gives each row a whole number of its own.
fn is_numbering(body: &[Row], column: usize) -> bool {
    let mut seen = HashSet::new();
    let number = |row: &Row| words::number(row.text(column)).filter(|number| number.fract() == 0.0);
    body.iter().all(|row| number(row).is_some_and(|number| seen.insert(number as i64)))
}

/// The column of the objects' names, unless all columns hold values.
fn stub(head: &Head, body: &[Row], scaled: &HashSet<usize>) -> Option<usize> {
    let name = |column: usize| head.names.get(column).map_or("", String::as_str);
    let holds_words = |column: usize| {
        let texts: HashSet<&str> = body.iter().map(|row| row.text(column)).collect();
        let words = texts.iter().filter(|text| !text.is_empty() && words::number(text).is_none());
        3 * words.count() >= 2 * body.len()
    };
    let is_index = || name(0).is_empty() || words::is_index(name(0));
    let is_distinct = |column: usize| {
        let mut seen = HashSet::new();
        body.iter().all(|row| row.cell(column).is_some_and(|cell| seen.insert(cell.text)))
    };
    let announced = (0..FIRST_COLUMNS).find(|&column| {
        words::is_name(name(column))
            && (column == 0 || !scaled.contains(&column) && holds_words(column))
    });
    let after_index = || {
        !scaled.contains(&1)
            && is_index()
            && is_numbering(body, 0)
            && holds_words(1)
            && is_distinct(1)
    };
    let first = || is_index() || holds_words(0) || !scaled.contains(&0) && is_numbering(body, 0);
    announced.or_else(|| after_index().then_some(1)).or_else(|| first().then_some(0))
}
