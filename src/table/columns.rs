//! Which column names the objects, and what the others are called.

use std::collections::HashSet;

use super::aside::{Aside, Kind};
use super::grid::{Cell, Row};
use super::head::{self, Head};
use super::marks::Sign;
use super::names::{Column, Names};
use super::{Frame, words};
use crate::context::{Notation, check_size};
use crate::diagnostic::{Diagnostic, Result, quoted};

/// So many columns of numbers and group headings may stand left of the names.
const MOST_INDEX_COLUMNS: usize = 3;

/// The column of the objects' names. `None` if the first column holds marks like the others.
pub fn stub<'a>(head: &Head<'a>, body: &[Row<'a>], aside: &mut Aside<'a>) -> Option<usize> {
    let firsts = || body.iter().filter(|row| row.filled() > 1).filter_map(|row| row.cell(0));
    if firsts().all(|cell| cell.mark.is_some())
        && (head.header.is_none() || firsts().next().is_some())
    {
        let has_corner = !head.name(0).is_empty();
        let is_named = head::has_distinct_names(body.iter().copied());
        let is_bare = head.header.is_none() && (!is_named || firsts().all(Cell::is_sure_mark));
        if is_bare || has_corner && !is_named && !words::is_name(head.name(0)) {
            return None;
        }
    }
    let stub =
        (1..=MOST_INDEX_COLUMNS).find(|&column| holds_names(head, body, column)).unwrap_or(0);
    for column in 0..stub {
        let rows =
            || body.iter().filter(|row| row.cell(column).is_some() && row.cell(stub).is_some());
        if !is_numbering(body, column) && !words::is_index(head.name(column)) {
            rows().for_each(|&row| aside.cell(Kind::RowGroup, row, column));
        } else if let Some(header) =
            head.header.filter(|_| head.shift == 0 && !head.name(column).is_empty())
        {
            aside.cell(Kind::Index, header, column);
        } else {
            rows().for_each(|&row| aside.cell(Kind::Index, row, column));
        }
    }
    Some(stub)
}

/// The rows that are surely objects if this column names them.
fn marked<'a>(body: &[Row<'a>], column: usize) -> impl Iterator<Item = Row<'a>> + Clone {
    body.iter().copied().filter(move |row| {
        row.from(column + 1).any(|cell| cell.mark.is_some()) && !words::is_total(row.text(0))
    })
}

fn is_numbering(body: &[Row], column: usize) -> bool {
    let is_count = |text: &str| words::number(text.trim_matches(['(', ')'])).is_some();
    marked(body, column + 1).all(|row| is_count(row.text(column)))
}

/// Whether this column has the names, and those left of it only count or group the rows. A column
/// of words right of real names is a many-valued attribute instead, which is an error later.
fn holds_names<'a>(head: &Head, body: &[Row<'a>], column: usize) -> bool {
    let (rows, name) = (marked(body, column), head.name(column));
    let is_announced = name.is_empty() && head.header.is_some() || words::is_name(name);
    let is_name =
        |cell: &Cell| cell.mark.is_none() && (is_announced || words::number(cell.text).is_none());
    let (mut count, mut names) = (0, 0);
    for row in rows.clone() {
        let Some(cell) = row.cell(column).filter(|cell| !cell.is(Sign::Chosen)) else {
            return false;
        };
        (count, names) = (count + 1, names + usize::from(is_name(&cell)));
    }
    let is_distinct = |at: usize| {
        let mut seen = HashSet::new();
        let is_unique = |row: &Row<'a>| row.cell(at).is_some_and(|cell| seen.insert(cell.text));
        body.iter().filter(|row| row.cell(column).is_some()).all(is_unique)
    };
    let is_index = |left: usize| {
        words::is_name(name)
            || words::is_index(head.name(left))
            || is_numbering(body, left)
            || !is_distinct(left)
    };
    count > 1
        && (2 * names > count || names > 0 && words::is_name(name) && is_distinct(column))
        && (is_announced || is_distinct(column))
        && (0..column).all(is_index)
}

/// What the body has in one column.
#[derive(Clone, Copy, Default)]
struct Content {
    /// The index among the frame's rows of the first that has something here.
    first: Option<u32>,
    has_marks: bool,
    has_words: bool,
}

fn contents(frame: &Frame, width: usize) -> Vec<Content> {
    let mut contents = vec![Content::default(); width];
    for (index, row) in frame.rows.iter().enumerate() {
        for cell in row.from(frame.first_column()).filter(|cell| !cell.is(Sign::Shade)) {
            let content = &mut contents[cell.column];
            content.first.get_or_insert(index as u32);
            *(if cell.mark.is_some() { &mut content.has_marks } else { &mut content.has_words }) =
                true;
        }
    }
    contents
}

/// Gives the frame its attributes.
pub fn name<'a>(
    frame: &mut Frame<'a>,
    head: &Head<'a>,
    aside: &mut Aside<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let end = |row: &Row| row.cells().next_back().map_or(0, |cell| cell.columns().end);
    let rows = || frame.rows.iter().chain(&head.header);
    let width = rows().map(end).max().unwrap_or(0) + head.shift;
    let Some(header) = head.header else {
        head.above.iter().for_each(|&row| aside.row(Kind::AboveHeader, row));
        return number(frame, width, warnings);
    };
    check_size(0, width)?;
    let contents = contents(frame, head.upper_rows().map(|row| end(&row)).fold(width, usize::max));
    let has_marks = contents.iter().any(|content| content.has_marks);
    let mut names = Names::of(head, header, frame.first_column());
    for (index, content) in contents.iter().enumerate().skip(frame.first_column()) {
        let first = content.first.map(|row| frame.rows[row as usize]);
        let column = names.column(index, first.is_some());
        let is_apart =
            contents[index.max(1) - 1].first.is_none() && head.name(index.max(1) - 1).is_empty();
        let is_extra = content.has_words && has_marks && head.shift == 0;
        match (column, first) {
            (Some(column), Some(_)) if is_extra && words::is_index(&column.name) => {
                aside.cell(Kind::Index, header, index)
            }
            (Some(column), Some(_)) if is_extra && words::is_remark(&column.name) => {
                aside.cell(Kind::Note, header, index)
            }
            (Some(column), _) => frame.columns.push(column),
            (None, None) => {}
            (None, Some(_)) if header.grid.notation == Notation::Tex && index < header.len() => {
                frame.columns.push(Column { index, name: String::new(), head: None })
            }
            // `crosses` reports the rows of a block that are too long.
            (None, Some(_)) if header.grid.notation == Notation::Tex => {}
            (None, Some(_)) if is_apart && !content.has_marks => {
                let rows = frame.rows.iter().filter(|row| row.cell(index).is_some());
                rows.take(100).for_each(|&row| aside.cell(Kind::Note, row, index))
            }
            (None, Some(row)) if is_count(frame, index) => frame.columns.push(Column {
                index,
                name: String::new(),
                head: Some((row.place(), index)),
            }),
            (None, Some(row)) => return Err(under_no_attribute(row, index)),
        }
    }
    names.tell_apart(&mut frame.columns);
    names.set_aside(aside, warnings);
    Ok(())
}

/// Whether the column may be one of totals, which `totals` will check.
fn is_count(frame: &Frame, column: usize) -> bool {
    let values = || frame.rows.iter().map(|row| words::number(row.text(column)));
    values().filter(Option::is_none).count() <= 1 && values().flatten().any(|value| value > 1.0)
}

pub fn under_no_attribute(row: Row, column: usize) -> Diagnostic {
    let error = Diagnostic::error(format!("{} is under no attribute", quoted(row.text(column))))
        .hint(
            "name this column in the header, or put quotes around a name that holds the delimiter",
        );
    row.locate(column, error)
}

fn number(frame: &mut Frame, width: usize, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    check_size(frame.rows.len(), width)?;
    let numbered = (frame.first_column()..width).zip(1usize..);
    frame.columns =
        numbered.map(|(index, n)| Column { index, name: n.to_string(), head: None }).collect();
    let what = if frame.stub.is_some() { "attributes" } else { "objects and attributes" };
    let warning =
        Diagnostic::warning(format!("the first row holds marks, so the {what} are numbered"))
            .hint("if these are the attributes' names, leave the row's first cell empty");
    warnings.extend(frame.rows.first().map(|row| row.locate(frame.first_column(), warning)));
    Ok(())
}
