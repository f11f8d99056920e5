//! Where a table's head ends: titles, headings over groups of columns, and the row of names.

use std::collections::HashSet;

use super::stub::is_distinct;
use super::{Survey, scaled, scaled_among};
use crate::context::{Cells, Header, Notation, Selection};
use crate::diagnostic::{Diagnostic, Result, counted, quoted};
use crate::table::grid::{Cell, Grid, Row};
use crate::table::marks::Sign;
use crate::table::words;
use crate::tex::as_text;

/// A head is never this tall, so rows of words further down are values.
const MOST_HEAD_ROWS: usize = 12;
/// So many rows show which columns a table has.
const SAMPLE: usize = 200;

pub struct Head<'a> {
    /// All rows above the header.
    pub above: Vec<Row<'a>>,
    /// The row of the attributes' names, unless the table has none.
    pub header: Option<Row<'a>>,
    /// The names of the columns of a table without a header, if it has any.
    pub given: Vec<String>,
    pub has_values: bool,
    /// 1 if the header leaves out its corner, as R does, so that each name is a column too far left.
    pub shift: usize,
    /// The index of the first row below it.
    pub body: usize,
}

/// How many rows are plainly above the table: those with one cell, or narrower than a header below.
pub fn title_rows(grid: &Grid) -> usize {
    if grid.is_frame || grid.rows().all(|row| row.cells().all(|cell| cell.mark.is_some())) {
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
    pub fn find(grid: &'a Grid, selection: Selection) -> Result<Self> {
        let has_values = matches!(selection.cells, Cells::Values(_));
        let (header, end) = match selection.header {
            _ if grid.is_frame => (grid.row(0), 0),
            Some(Header::Absent(_)) => {
                let is_title = |row: &Row| row.len() == 1 && row.index + 1 < grid.rows().len();
                (None, grid.rows().take_while(is_title).count())
            }
            _ if has_values => {
                let header = above_values(grid, selection).ok_or_else(|| {
                    Diagnostic::error("there is no table to scale")
                        .hint("give it a header and a row for each object")
                })?;
                (Some(header), header.index)
            }
            said => {
                let titles = title_rows(grid);
                let is_header =
                    |&row: &Row| said.is_some() || row.index > titles || !holds_marks(row);
                let header = grid.row(titles).map(lowest_header).filter(is_header);
                (header, header.map_or(titles, |header| header.index))
            }
        };
        let mut head = Self {
            above: grid.rows().take(end).collect(),
            header,
            given: Vec::new(),
            has_values,
            shift: usize::from(header.is_some_and(|header| lacks_corner(header, has_values))),
            body: end + usize::from(header.is_some()),
        };
        if let Some(Header::Absent(names)) = selection.header {
            head.given = given_names(grid, end, names, has_values)?;
        }
        Ok(head)
    }

    /// The header's text over a column of the body.
    pub fn name(&self, column: usize) -> &str {
        let Some(at) = column.checked_sub(self.shift) else { return "" };
        let upper = self.upper_rows().filter(|_| self.has_values);
        let texts = self.header.into_iter().chain(upper).map(|row| row.text(at));
        let mut texts = texts.chain(self.given.get(at).map(String::as_str));
        texts.find(|text| !text.is_empty()).unwrap_or_default()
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
            // The corner of a many-valued table heads its names.
            _ if self.has_values => {
                self.above.first().filter(|row| row.filled() == 1).map_or("", |row| row.corner())
            }
            Some(header) if header.grid.notation == Notation::Tex => {
                let corners = [header].into_iter().chain(self.upper_rows()).map(Row::corner);
                corners.into_iter().find(|corner| !corner.is_empty()).unwrap_or_default()
            }
            _ => self.above.first().map_or("", |row| row.corner()),
        }
    }
}

/// The names that the option `header` lists, which may leave out the first column. Columns of
/// values that it does not name are known by their numbers.
fn given_names(
    grid: &Grid,
    body: usize,
    names: &[String],
    has_values: bool,
) -> Result<Vec<String>> {
    let Some(first) = grid.row(body) else { return Ok(Vec::new()) };
    let filled = grid.rows().skip(body).take(SAMPLE).map(Row::filled).max().unwrap_or(0);
    let width = filled.min(first.len());
    if names.is_empty() {
        return Ok((1..=width).filter(|_| has_values).map(|number| number.to_string()).collect());
    }
    if !(width.saturating_sub(1)..=first.len()).contains(&names.len()) {
        let (listed, found) = (counted(names.len(), "name"), counted(width, "column"));
        let error =
            Diagnostic::error(format!("`header` lists {listed}, but the table has {found}"));
        return Err(first.locate(0, error.hint("list one name for each column")));
    }
    let is_text = grid.notation == Notation::Text;
    let spelled = |name: &String| as_text(name).filter(|_| is_text).unwrap_or(name.clone());
    let corner = (names.len() < width).then(String::new);
    Ok(corner.into_iter().chain(names.iter().map(spelled)).collect())
}

/// Whether the rows below have one cell more, as R writes a table. A few may have more still.
fn lacks_corner(header: Row, has_values: bool) -> bool {
    let rows = || header.grid.rows().skip(header.index + 1).filter(|row| row.len() > 1);
    header.grid.notation == Notation::Text
        && header.cell(0).is_some()
        && !(has_values && words::is_name(header.text(0)))
        && rows().all(|row| row.len() > header.len())
        && 2 * rows().filter(|row| row.len() == header.len() + 1).count() > rows().count()
        && rows().any(|row| row.filled() == header.len() + 1 && row.filled() == row.len())
}

/// The row with which every column of the body has got a name, unless a lower one has the names
/// of the scaled columns.
fn above_values<'a>(grid: &'a Grid, selection: Selection) -> Option<Row<'a>> {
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
    // In a table that lies on its side, the scaled names are spread over the first column.
    let has_names = |row: &Row| scaled_among(selection, &texts(*row), grid) > 1;
    let named = || grid.rows().take(MOST_HEAD_ROWS + 1).filter(has_names);
    let is_lower = named().all(|row| row.index > by_shape.index);
    Some(named().next_back().filter(|_| is_lower).unwrap_or(by_shape))
}

/// Whether the upper row only groups the names in the lower. It repeats itself, or it has gaps
/// while the lower has words over numbers. No name recurs in its column.
fn heads_groups(upper: Row, lower: Row) -> bool {
    let rows = lower.grid.rows().skip(lower.index + 1).take(SAMPLE);
    let rows: Vec<Row> =
        rows.filter(|row| !row.cells().map(|c| c.text).eq(lower.cells().map(|c| c.text))).collect();
    let below = |head: Cell| rows.iter().filter_map(move |row| row.cell(head.column));
    let is_over_numbers = |head: Cell| {
        let is_entry = |cell: Cell| cell.is_sure_mark() || words::number(cell.text).is_some();
        is_word(head) && below(head).next().is_some() && below(head).all(is_entry)
    };
    let fills_gap =
        lower.from(1).any(|c| upper.cell(c.column).is_none() && below(c).next().is_some());
    (repeats(upper) || fills_gap && lower.from(1).any(is_over_numbers))
        && upper.from(1).all(|cell| lower.cell(cell.column).is_some())
        && !lower.from(1).any(Cell::is_sure_mark)
        && lower.from(1).all(|head| below(head).all(|cell| cell.text != head.text))
}

fn texts(row: Row) -> Vec<String> {
    row.cells().map(|cell| cell.text.into()).collect()
}

/// A header of values is doubted if one of its cells recurs in its column, or if numbers head all
/// columns of numbers and are no series such as years.
pub fn doubt_header_like_data(survey: &mut Survey) -> Result<()> {
    let Survey { head, rows, selection, grid, .. } = &*survey;
    let is_open = survey.has_values && selection.header.is_none() && head.shift == 0;
    let Some(header) = head.header.filter(|_| is_open && !words::is_name(head.name(0))) else {
        return Ok(());
    };
    let sample = &rows[..rows.len().min(SAMPLE)];
    let below = |head: Cell| sample.iter().filter_map(move |row| row.cell(head.column));
    let recurs = |&head: &Cell| {
        below(head).any(|cell| cell.text == head.text) && below(head).any(|c| c.text != head.text)
    };
    let is_numeric = |cell: Cell| {
        cell.text.trim_start_matches(['-', '.', '$']).starts_with(|c: char| c.is_ascii_digit())
    };
    let is_of_numbers =
        |&head: &Cell| 2 * below(head).filter(|&c| is_numeric(c)).count() > sample.len();
    let over_numbers: Vec<Cell> = header.cells().filter(is_of_numbers).collect();
    let is_series = over_numbers.len() > 1
        && over_numbers.iter().all(|cell| cell.text.parse::<u32>().is_ok())
        && over_numbers.is_sorted_by_key(|cell| cell.text.parse::<u32>().ok());
    let are_numbers = !is_series && over_numbers.iter().all(|&cell| is_numeric(cell));
    let like_data = match over_numbers.first() {
        Some(&first) => are_numbers.then_some(first),
        None => header.cells().find(recurs),
    };
    let names: Vec<String> =
        texts(header).into_iter().chain(sample.iter().map(|row| row.text(0).into())).collect();
    let is_confirmed = header.cell(0).is_none() || scaled_among(*selection, &names, grid) > 0;
    let Some(cell) = like_data.filter(|_| !is_confirmed) else { return Ok(()) };
    let hint = "name the columns in `header={…}`, or number them with `header=false`";
    if let Some(name) = scaled(*selection).first() {
        let message = format!("no column is called {}: the first row is data", quoted(&name.text));
        return Err(header.locate(cell.column, Diagnostic::error(message).hint(hint)));
    }
    let message =
        format!("the first row is read as the header, but {} looks like data", quoted(cell.text));
    let warning = Diagnostic::warning(message).hint(format!("{hint}; `header=true` keeps it"));
    survey.warnings.push(header.locate(cell.column, warning));
    Ok(())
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
    let is_complete = names.len() + 1 == width;
    if first.cell(0).is_none() {
        return !(is_complete && is_distinct(rows(), 0))
            && rows().all(|row| !row.cell(0).is_some_and(is_word))
            && width > 2;
    }
    let cells = || rows().flat_map(|row| row.from(1));
    let is_letter = |cell: Cell| cell.mark.is_some_and(|mark| mark.could_be_name);
    let has_own_spelling = first.from(1).any(is_letter) && !cells().any(is_letter)
        || cells().next().is_some() && !cells().any(|cell| names.contains(cell.text));
    let is_typed = first.grid.notation == Notation::Tex;
    let has_corner = first.cell(0).is_some_and(|corner| !corner.is_sure_mark());
    let has_names = is_complete && (is_typed || has_own_spelling || words::is_name(first.text(0)));
    // Repeated names are the author's own business if one of them can only be a name.
    !(has_corner && has_names
        || first.from(1).any(is_letter) && !cells().any(is_letter) && cells().next().is_some())
}
