//! Which rows below the header are objects, and which are headings and notes.
//!
//! A row with nothing but a name, which is called bare here, is most often an object without
//! attributes. It is taken for something else only if its looks, its place or its words say so.

use super::Survey;
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::aside::AsideKind;
use crate::table::grid::Row;
use crate::table::marks::{Mark, Sign};
use crate::table::words;

/// A text reads as a sentence if it has at least this many words more than the longest name of an
/// object.
const SENTENCE_LEAD: usize = 3;

/// What the rows that are surely objects have in common.
struct ObjectRows<'a, 's> {
    survey: &'s Survey<'a>,
    /// The index in the grid of the last such row.
    last: usize,
    /// The number of words in the longest name.
    most_words: usize,
    /// Whether some name has a `:` or a `=`.
    has_colon: bool,
    /// Whether some object's row begins in bold or italics.
    is_emphasised: bool,
    /// How many of all rows, objects or not, begin in bold or italics.
    emphasised_rows: usize,
    /// Whether empty rows stand between the objects.
    has_gaps: bool,
    /// Whether the rows come from a file and are all written with the same number of cells, even if
    /// the last are empty.
    has_whole_rows: bool,
    /// Whether the table spells out every cell, even a no, so that an object without attributes
    /// would have marks too.
    is_spelled_out: bool,
}

impl<'a, 's> ObjectRows<'a, 's> {
    fn of(survey: &'s Survey<'a>) -> Self {
        let is_object = |&row: &Row<'a>| {
            if survey.has_values {
                return row.cells().nth(1).is_some() && !words::opens_note(first_text(row));
            }
            let marks = survey.entries(row).filter(|cell| cell.mark.is_some()).count();
            marks > 0 && !(words::opens_note(row.text(0)) && marks < survey.entries(row).count())
        };
        let rows: Vec<Row> = survey.rows.iter().copied().filter(is_object).collect();
        let name = |&row: &Row<'a>| match survey.stub {
            _ if survey.has_values => first_text(row),
            stub => stub.map_or("", |stub| row.text(stub)),
        };
        let names = || rows.iter().map(name);
        let mut counts = rows.iter().map(|&row| survey.entries(row).count());
        let usual = counts.next();
        let says_no =
            |&row: &Row<'a>| survey.entries(row).any(|c| c.is(Sign::No) || c.is(Sign::Ballot));
        Self {
            survey,
            last: rows.last().map_or(0, |row| row.index),
            most_words: names().map(|name| name.split_whitespace().count()).max().unwrap_or(0),
            has_colon: names().any(|name| name.contains([':', '='])),
            is_emphasised: rows.iter().any(|row| row.is_emphasised()),
            emphasised_rows: survey.rows.iter().filter(|row| row.is_emphasised()).count(),
            has_whole_rows: rows.len() > 1
                && rows.iter().all(|row| row.len() == rows[0].len())
                && rows[0].grid.notation == Notation::Text,
            has_gaps: rows.iter().skip(1).any(|row| row.follows_gap()),
            is_spelled_out: rows.len() > 1
                && counts.all(|count| Some(count) == usual)
                && if survey.has_values { usual > Some(1) } else { rows.iter().any(says_no) },
        }
    }

    /// Whether the row has no more than a name, or a single text in its place.
    fn is_bare(&self, row: Row<'a>) -> bool {
        let is_text = self.survey.has_values || row.cell(0).is_some_and(|cell| cell.mark.is_none());
        self.survey.entries(row).next().is_none() || is_text && row.cells().nth(1).is_none()
    }

    /// Whether the row is bare, and its one text cannot be a value.
    fn is_blank(&self, row: Row<'a>) -> bool {
        self.is_bare(row) && !(self.survey.has_values && self.survey.entries(row).next().is_some())
    }

    /// Whether a bare row has its text outside the column of names. A value may stand anywhere.
    fn is_out_of_place(&self, row: Row) -> bool {
        let stub = self.survey.stub.unwrap_or(0);
        let is_elsewhere =
            row.cell(stub).is_none() || row.cells().any(|c| c.columns().end > stub + 1);
        row.is_in_margin() || is_elsewhere && !self.survey.has_values
    }

    /// Whether the row is in bold or italics, and no object's row is. That alone does not make it a
    /// heading, as it may point out the one object without attributes.
    fn stands_out(&self, row: Row) -> bool {
        row.is_emphasised() && !self.is_emphasised
    }

    /// Whether a bare row differs from the objects' rows in its place, its type or its wording.
    fn looks_like_heading(&self, row: Row) -> bool {
        self.is_out_of_place(row)
            || self.stands_out(row)
                && (row.len() == 1
                    || self.is_spelled_out
                    || self.emphasised_rows > 1
                    || row.text(0).split_whitespace().count() > self.most_words)
            || words::opens_note(row.text(0))
            || row.text(0).ends_with(':') && !self.has_colon
    }

    /// Whether a row below the last object begins the notes.
    fn opens_notes(&self, row: Row<'a>) -> bool {
        let (text, entries) = (first_text(row), || self.survey.entries(row));
        let is_apart = row.follows_gap() && !self.has_gaps;
        if !self.is_bare(row) {
            // Totals have a rule of their own.
            let is_count = entries().all(|cell| words::number(cell.text).is_some());
            let spans = row.cells().all(|cell| cell.width > 1);
            return !is_count
                && (is_apart
                    || spans
                    || words::opens_note(text)
                    || words::is_remark(text) && entries().all(|cell| cell.mark.is_none()));
        }
        let count = text.split_whitespace().count();
        let explains = text.contains([':', '=']) && !self.has_colon && count > 2;
        let is_sentence = count >= self.most_words + SENTENCE_LEAD;
        let is_long = count > self.most_words.max(2);
        self.is_out_of_place(row)
            || self.survey.has_values && (row.follows_gap() || is_sentence)
            || row.is_emphasised() && row.len() == 1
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

fn first_text(row: Row<'_>) -> &str {
    row.cells().next().map_or("", |cell| cell.text)
}

/// Sets aside the rows that equal the header, which a long table repeats on each printed page.
pub fn drop_repeated_headers(survey: &mut Survey) -> Result<()> {
    let header = survey.head.header.filter(|header| header.from(1).any(|c| c.mark.is_none()));
    let texts = |row| Row::cells(row).map(|cell| (cell.column, cell.text));
    survey.rows.retain(|&row| {
        let is_repeated = header.is_some_and(|header| texts(header).eq(texts(row)));
        if is_repeated {
            survey.aside.row(AsideKind::RepeatedHeader, row);
        }
        !is_repeated && row.filled() > 0
    });
    Ok(())
}

/// Sets aside a row of units. It stands right below the header of a many-valued table, has no
/// numbers, and is the only row without a name.
pub fn drop_units(survey: &mut Survey) -> Result<()> {
    let Some((&first, others)) = survey.rows.split_first() else { return Ok(()) };
    if survey.has_values
        && survey.head.header.is_some()
        && first.cells().all(|cell| cell.column > 0 && words::number(cell.text).is_none())
        && others.iter().all(|row| row.cell(0).is_some())
    {
        survey.aside.row(AsideKind::Units, survey.rows.remove(0));
    }
    Ok(())
}

/// Sets aside the notes below the last object and the headings between objects, and warns of a
/// doubtful row that stays an object.
pub fn drop_notes_and_headings(survey: &mut Survey) -> Result<()> {
    let (objects, head) = (ObjectRows::of(survey), &survey.head);
    if objects.last == 0 && head.header.is_some() {
        return Ok(());
    }
    let is_below = |row: Row| row.index > objects.last;
    let notes = survey.rows.iter().position(|&row| is_below(row) && objects.opens_notes(row));
    let (rows, notes) = survey.rows.split_at(notes.unwrap_or(survey.rows.len()));
    let has_sections = has_sections(rows, &objects);
    let (headings, kept): (Vec<Row>, Vec<Row>) = rows.iter().partition(|&&row| {
        // Below a head of two rows, pandas names its index in a row of its own.
        let names_index = row.index == head.body && head.upper_rows().next().is_some();
        let is_regular = has_sections || names_index && objects.is_spelled_out;
        row.cells().all(|cell| cell.width > 1 && cell.mark.is_none())
            || objects.is_bare(row)
                && !is_below(row)
                && (objects.looks_like_heading(row) || is_regular && objects.is_blank(row))
    });
    let doubtful = kept.iter().find(|&&row| objects.is_blank(row) && objects.is_doubtful(row));
    survey.warnings.extend(doubtful.map(|row| {
        let column = survey.stub.unwrap_or(0);
        let (what, filler) = if survey.has_values { ("values", "NA") } else { ("marks", "0") };
        let name = quoted(row.text(column));
        let hint = format!(
            "if it is a heading or a note, remove it; if not, write `{filler}` in its cells"
        );
        let warning =
            Diagnostic::warning(format!("{name} has no {what}, and is read as an object"));
        row.locate(column, warning.hint(hint))
    }));
    notes.iter().for_each(|&row| survey.aside.row(AsideKind::Note, row));
    headings.into_iter().for_each(|row| survey.aside.row(AsideKind::RowGroup, row));
    survey.rows = kept;
    Ok(())
}

/// Whether the text says what a mark means, as `x = present` does and the equation `x = 2` does not.
fn is_legend(text: &str) -> bool {
    text.split_once(['=', ':']).is_some_and(|(mark, meaning)| {
        Mark::of(mark.trim()).is_some() && meaning.chars().filter(|c| c.is_alphabetic()).count() > 2
    })
}

/// Whether bare rows divide the whole table into sections: one comes first, each has objects below
/// it, and they are set off by empty rows or by being the only rows without marks.
fn has_sections<'a>(rows: &[Row<'a>], objects: &ObjectRows<'a, '_>) -> bool {
    let is_bare = |row: &&Row<'a>| objects.is_blank(**row) && row.index < objects.last;
    let bare: Vec<&Row> = rows.iter().filter(is_bare).collect();
    bare.len() > 1
        && bare[0].index == rows[0].index
        && bare.windows(2).all(|pair| pair[1].index > pair[0].index + 1)
        && (objects.is_spelled_out
            || !objects.has_gaps && bare[1..].iter().all(|row| row.follows_gap()))
}
