//! Which row of a table is its header, the row that names the columns.

use std::collections::HashSet;

use crate::context::{Notation, Selection};
use crate::table::grid::{Grid, GridCell, Row, is_distinct};
use crate::table::marks::Sign;
use crate::table::words;

/// The most rows that are searched for the header. No head is taller, so rows of words further down
/// are values.
pub const MOST_HEAD_ROWS: usize = 12;
/// How many rows are looked at to tell what the columns hold, so that a long table takes no longer.
pub const SAMPLE: usize = 200;

/// How many rows are plainly above the table: those with one cell, or narrower than a header below.
pub fn title_rows(grid: &Grid) -> usize {
    if grid.is_frame || grid.rows().all(|row| row.cells().all(|cell| cell.mark.is_some())) {
        return 0;
    }
    let is_header = |row: Row| {
        row.filled() > 2 && !row.from(1).any(GridCell::is_sure_mark) && row.from(1).any(is_word)
    };
    let is_title = |&(row, next): &(Row, Row)| {
        // In a block, `&` shows that a row is meant to have more cells than its first.
        let is_alone = row.filled() <= 1 && (grid.notation == Notation::Text || is_one_cell(row));
        is_alone || row.is_in_margin() || row.filled() < next.filled() && is_header(next)
    };
    let titles = grid.rows().zip(grid.rows().skip(1)).take_while(is_title).count();
    // Several rows such as `Date, 2 May` may stand between the titles and a wider header.
    let wordy = grid
        .rows()
        .skip(titles)
        .take(MOST_HEAD_ROWS)
        .take_while(|row| !row.from(1).any(GridCell::is_sure_mark));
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

/// Whether the cell is anything but a mark. A number counts as a word here.
fn is_word(cell: GridCell) -> bool {
    cell.mark.is_none()
}

/// Whether the header has no cell above the objects' names, as when R writes a table. Most rows
/// below it then have one cell more, and a few may have more still.
pub fn lacks_corner(header: Row, has_values: bool) -> bool {
    let rows = || header.grid.rows().skip(header.index + 1).filter(|row| row.len() > 1);
    header.grid.notation == Notation::Text
        && header.cell(0).is_some()
        && !(has_values && words::is_name(header.text(0)))
        && rows().all(|row| row.len() > header.len())
        && 2 * rows().filter(|row| row.len() == header.len() + 1).count() > rows().count()
        && rows().any(|row| row.filled() == header.len() + 1 && row.filled() == row.len())
}

/// The header of a many-valued table: the first row by which every column of the body has got a
/// name. A lower row wins if it has the names of the columns that have a `\scale`.
pub fn above_values<'a>(grid: &'a Grid, selection: Selection) -> Option<Row<'a>> {
    let sample: Vec<Row> = grid.rows().filter(|row| row.filled() > 1).take(SAMPLE).collect();
    let mut counts = vec![0; sample.iter().map(|row| row.filled()).max()?];
    sample.iter().flat_map(|row| row.from(1)).for_each(|cell| counts[cell.column] += 1);
    let mut unnamed: HashSet<usize> =
        (0..counts.len()).filter(|&at| 2 * counts[at] > sample.len()).collect();
    let wanted = unnamed.len();
    let is_last = |&(&row, &next): &(&Row, &Row)| {
        row.from(1)
            .filter(|cell| cell.width == 1)
            .for_each(|cell| _ = unnamed.remove(&cell.column));
        let continues = next.cell(0).is_none() || next.text(0) == row.text(0);
        let is_remark = 2 * unnamed.len() >= wanted || row.cells().any(|cell| cell.width > 1);
        let has_words = next.from(1).all(|cell| words::number(cell.text).is_none());
        let is_incomplete = !unnamed.is_empty() && (continues || is_remark);
        lacks_corner(row, true) || !(has_words && (is_incomplete || heads_groups(row, next)))
    };
    let pairs = sample.iter().zip(&sample[1..]);
    let by_shape = pairs.take(MOST_HEAD_ROWS).find(is_last).map_or(sample[0], |(&row, _)| row);
    // A header must have two of the scaled names, because in a transposed table each row has one.
    let has_names = |row: &Row| selection.scaled_among(&texts(*row), grid.notation) > 1;
    let named = || grid.rows().take(MOST_HEAD_ROWS + 1).filter(has_names);
    let is_lower = named().all(|row| row.index > by_shape.index);
    Some(named().next_back().filter(|_| is_lower).unwrap_or(by_shape))
}

/// Whether the upper row only has headings over groups of the names in the lower row. The upper row
/// must repeat a heading, or have empty cells while the lower has words above numbers. No name of
/// the lower row may recur in its column.
fn heads_groups(upper: Row, lower: Row) -> bool {
    let rows = lower.grid.rows().skip(lower.index + 1).take(SAMPLE);
    let rows: Vec<Row> =
        rows.filter(|row| !row.cells().map(|c| c.text).eq(lower.cells().map(|c| c.text))).collect();
    let below = |head: GridCell| rows.iter().filter_map(move |row| row.cell(head.column));
    let is_over_numbers = |head: GridCell| {
        let is_entry = |cell: GridCell| cell.is_sure_mark() || words::number(cell.text).is_some();
        is_word(head) && below(head).next().is_some() && below(head).all(is_entry)
    };
    let fills_gap =
        lower.from(1).any(|c| upper.cell(c.column).is_none() && below(c).next().is_some());
    (repeats(upper) || fills_gap && lower.from(1).any(is_over_numbers))
        && upper.from(1).all(|cell| lower.cell(cell.column).is_some())
        && !lower.from(1).any(GridCell::is_sure_mark)
        && lower.from(1).all(|head| below(head).all(|cell| cell.text != head.text))
}

pub fn texts(row: Row) -> Vec<String> {
    row.cells().map(|cell| cell.text.into()).collect()
}

/// The header of a cross table. The search goes down from `first` for as long as the next row makes
/// the better header. It keeps `first` if no row of marks follows, because the rows of words are
/// then values.
pub fn lowest_header(first: Row) -> Row {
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

/// Whether the lower row names the attributes, and the upper one only groups them.
fn is_better_header(upper: Row, lower: Row) -> bool {
    let has_no_object = lower.cell(0).is_none() || lower.text(0) == upper.text(0);
    let spans = upper.from(1).any(|cell| cell.width > 1);
    let (words, marks) = (
        lower.from(1).filter(|&c| is_word(c)).count(),
        lower.from(1).filter(|c| c.is_sure_mark()).count(),
    );
    // Under "moon", the attributes may well be "yes" and "no".
    let is_spelled = |cell: GridCell| {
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

/// Whether two neighbouring cells have the same text, as where a heading is written over each of
/// its columns.
pub fn repeats(row: Row) -> bool {
    row.from(1).zip(row.from(1).skip(1)).any(|(left, right)| left.text == right.text)
}

/// Whether the first row holds an object's marks, so that the table has no header. Attributes can
/// be called `0` or `x`, but then no two are alike.
pub fn holds_marks(first: Row) -> bool {
    if first.from(1).any(is_word) {
        return false;
    }
    let rows = || first.grid.rows().skip(first.index + 1);
    let names: HashSet<&str> = first.from(1).map(|cell| cell.text).collect();
    let width = rows().map(Row::filled).max().unwrap_or(0).max(first.filled());
    let is_complete = names.len() + 1 == width;
    if first.cell(0).is_none() {
        return !(is_complete && is_distinct(rows(), 0))
            && rows().all(|row| !row.cell(0).is_some_and(is_word))
            && width > 2;
    }
    let cells = || rows().flat_map(|row| row.from(1));
    let is_letter = |cell: GridCell| cell.mark.is_some_and(|mark| mark.could_be_name);
    let has_own_spelling = first.from(1).any(is_letter) && !cells().any(is_letter)
        || cells().next().is_some() && !cells().any(|cell| names.contains(cell.text));
    let is_tex = first.grid.notation == Notation::Tex;
    let has_corner = first.cell(0).is_some_and(|corner| !corner.is_sure_mark());
    let has_names = is_complete && (is_tex || has_own_spelling || words::is_name(first.text(0)));
    // The names may repeat if one of them is a letter such as `y`, and the body has no such letters
    // for marks.
    !(has_corner && has_names
        || first.from(1).any(is_letter) && !cells().any(is_letter) && cells().next().is_some())
}
