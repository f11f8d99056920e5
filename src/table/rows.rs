//! Which rows below the header are objects, and which are headings and notes.
//!
//! A row with a name and no marks is most often an object without attributes. It is taken for
//! something else only if its looks, its place or its words say so.

use super::aside::{Aside, Kind};
use super::grid::Row;
use super::head::Head;
use super::marks::{Mark, Sign};
use super::{Frame, words};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, quoted};

/// A text with so many more words than any name reads as a sentence.
const SENTENCE_LEAD: usize = 3;

/// What the rows that are surely objects have in common.
struct Objects {
    first_column: usize,
    /// The index in the grid of the last of them.
    last: usize,
    most_words: usize,
    has_colon: bool,
    is_stressed: bool,
    /// How many of all rows, objects or not, begin in bold or italics.
    stressed_rows: usize,
    has_gaps: bool,
    /// Whether each is written with all its cells, even empty ones at its end.
    has_whole_rows: bool,
    /// Whether each has a mark in every column, so that an object without attributes would too.
    is_spelled_out: bool,
}

impl Objects {
    fn of(frame: &Frame) -> Self {
        let first_column = frame.first_column();
        let is_object = |row: &Row| {
            let marks = row.from(first_column).filter(|cell| cell.mark.is_some()).count();
            let is_legend = row.cell(0).is_some_and(|cell| words::opens_note(cell.text))
                && marks < row.from(first_column).count();
            marks > 0 && !is_legend
        };
        let rows: Vec<Row> = frame.rows.iter().copied().filter(is_object).collect();
        let names = || rows.iter().map(|row| frame.stub.map_or("", |stub| row.text(stub)));
        let mut counts = rows.iter().map(|row| row.from(first_column).count());
        let usual = counts.next();
        let says_no =
            |row: &Row| row.from(first_column).any(|c| c.is(Sign::No) || c.is(Sign::Ballot));
        Self {
            first_column,
            last: rows.last().map_or(0, |row| row.index),
            most_words: names().map(|name| name.split_whitespace().count()).max().unwrap_or(0),
            has_colon: names().any(|name| name.contains([':', '='])),
            is_stressed: rows.iter().any(|row| row.is_stressed()),
            stressed_rows: frame.rows.iter().filter(|row| row.is_stressed()).count(),
            has_whole_rows: rows.len() > 1
                && rows.iter().all(|row| row.len() == rows[0].len())
                && rows[0].grid.notation == Notation::Text,
            has_gaps: rows.iter().skip(1).any(|row| row.follows_gap()),
            is_spelled_out: rows.len() > 1
                && counts.all(|count| Some(count) == usual)
                && rows.iter().any(says_no),
        }
    }

    fn is_bare(&self, row: Row) -> bool {
        row.filled() <= self.first_column.max(1)
            && row.cells().all(|cell| self.first_column > 0 || cell.mark.is_none())
    }

    /// Whether a bare row has its text outside the column of names.
    fn is_out_of_place(&self, row: Row) -> bool {
        row.is_in_margin()
            || row.cells().any(|cell| cell.columns().end > self.first_column.max(1))
            || self.first_column > 1 && row.cell(self.first_column - 1).is_none()
    }

    /// Bold or italics alone may just as well point out the one object without attributes.
    fn stands_out(&self, row: Row) -> bool {
        row.is_stressed() && !self.is_stressed
    }

    /// Whether a bare row is set as no object is.
    fn looks_like_heading(&self, row: Row) -> bool {
        self.is_out_of_place(row)
            || self.stands_out(row)
                && (row.len() == 1
                    || self.is_spelled_out
                    || self.stressed_rows > 1
                    || row.text(0).split_whitespace().count() > self.most_words)
            || words::opens_note(row.text(0))
            || row.text(0).ends_with(':') && !self.has_colon
    }

    /// Whether a row below the last object begins the notes.
    fn opens_notes(&self, row: Row) -> bool {
        let text = row.cells().next().map_or("", |cell| cell.text);
        let is_apart = row.follows_gap() && !self.has_gaps;
        if !self.is_bare(row) {
            // Totals have a step of their own.
            let is_count =
                row.from(self.first_column).all(|cell| words::number(cell.text).is_some());
            let spans = row.cells().all(|cell| cell.width > 1);
            return !is_count
                && (is_apart
                    || spans
                    || words::opens_note(text)
                    || words::is_remark(text)
                        && row.from(self.first_column).all(|cell| cell.mark.is_none()));
        }
        let count = text.split_whitespace().count();
        let explains = text.contains([':', '=']) && !self.has_colon && count > 2;
        let is_sentence = count >= self.most_words + SENTENCE_LEAD;
        let is_long = count > self.most_words.max(2);
        self.is_out_of_place(row)
            || row.is_stressed() && row.len() == 1
            || words::opens_note(text)
            || row.len() == 1 && self.has_whole_rows && (self.is_spelled_out || is_long)
            || is_apart && (explains || is_long || self.is_spelled_out)
            || explains && (is_sentence || self.is_spelled_out || is_legend(text))
            || is_sentence && (text.ends_with('.') || self.is_spelled_out)
    }

    /// Whether a bare row that is kept could well be no object.
    fn is_doubtful(&self, row: Row) -> bool {
        let (count, has_digits) = (
            row.text(0).split_whitespace().count(),
            row.text(0).contains(|c: char| c.is_ascii_digit()),
        );
        let is_sentence = count >= self.most_words + SENTENCE_LEAD
            || count > self.most_words.max(2) && has_digits && !row.text(0).contains('=');
        self.is_spelled_out
            || is_sentence
            || self.stands_out(row)
            || row.follows_gap() && !self.has_gaps
    }
}

pub fn keep_objects<'a>(
    frame: &mut Frame<'a>,
    head: &Head<'a>,
    aside: &mut Aside<'a>,
    warnings: &mut Vec<Diagnostic>,
) {
    frame.rows.retain(|&row| {
        let is_repeated = head.header.is_some_and(|header| repeats(header, row));
        if is_repeated {
            aside.row(Kind::RepeatedHeader, row);
        }
        !is_repeated && row.filled() > 0
    });
    let objects = Objects::of(frame);
    if objects.last == 0 && head.header.is_some() {
        return;
    }
    let is_below = |row: &Row| row.index > objects.last;
    if let Some(notes) =
        frame.rows.iter().position(|row| is_below(row) && objects.opens_notes(*row))
    {
        frame.rows.drain(notes..).for_each(|row| aside.row(Kind::Note, row));
    }
    let has_sections = has_sections(frame, &objects);
    let mut doubtful = None;
    frame.rows.retain(|&row| {
        // Below a head of two rows, pandas names its index in a row of its own.
        let names_index =
            row.index == head.body && head.upper_rows().next().is_some() && objects.is_spelled_out;
        let spans = row.cells().all(|cell| cell.width > 1 && cell.mark.is_none());
        let is_heading = spans
            || objects.is_bare(row)
                && !is_below(&row)
                && (objects.looks_like_heading(row) || has_sections || names_index);
        if is_heading {
            aside.row(Kind::RowGroup, row);
        } else if objects.is_bare(row) && objects.is_doubtful(row) {
            doubtful.get_or_insert(row);
        }
        !is_heading
    });
    warnings.extend(doubtful.map(|row| {
        let stub = frame.stub.unwrap_or(0);
        let message = format!("{} has no marks, and is read as an object", quoted(row.text(stub)));
        let hint = "if it is a heading or a note, remove it; if not, write `0` in its cells";
        row.locate(stub, Diagnostic::warning(message).hint(hint))
    }));
}

/// Whether the text says what a mark means, as `x = present` does and the equation `x = 2` does not.
fn is_legend(text: &str) -> bool {
    text.split_once(['=', ':']).is_some_and(|(mark, meaning)| {
        Mark::of(mark.trim()).is_some() && meaning.chars().filter(|c| c.is_alphabetic()).count() > 2
    })
}

pub fn repeats(header: Row, row: Row) -> bool {
    let texts = |row| Row::cells(row).map(|cell| (cell.column, cell.text));
    texts(header).eq(texts(row)) && header.from(1).any(|cell| cell.mark.is_none())
}

/// Whether bare rows divide the whole table into sections: one comes first, each has objects below
/// it, and either space or the lack of marks sets them off.
fn has_sections(frame: &Frame, objects: &Objects) -> bool {
    let bare: Vec<Row> = frame
        .rows
        .iter()
        .copied()
        .filter(|&row| objects.is_bare(row) && row.index < objects.last)
        .collect();
    bare.len() > 1
        && bare[0].index == frame.rows[0].index
        && bare.windows(2).all(|pair| pair[1].index > pair[0].index + 1)
        && (objects.is_spelled_out
            || !objects.has_gaps && bare[1..].iter().all(|row| row.follows_gap()))
}
