//! The head of a table: the header, which names the columns, and the titles and headings above it.

use super::header::{
    MOST_HEAD_ROWS, SAMPLE, above_values, holds_marks, lacks_corner, lowest_header, title_rows,
};
use crate::context::{Cells, Header, Notation, Selection};
use crate::diagnostic::{Diagnostic, Result, counted};
use crate::table::grid::{Grid, Row};
use crate::tex::as_text;

/// The rows of a table above its first object.
pub struct Head<'a> {
    /// All rows above the header.
    pub above: Vec<Row<'a>>,
    /// The row of the attributes' names, unless the table has none.
    pub header: Option<Row<'a>>,
    /// For a table without a header, the names that the option `header` gives its columns.
    pub given: Vec<String>,
    /// Whether the table is many-valued.
    pub has_values: bool,
    /// How many columns the header's names stand too far left. It is 1 if the header leaves out its
    /// corner, as R does, and otherwise 0.
    pub shift: usize,
    /// The index of the first row below the head.
    pub body: usize,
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
