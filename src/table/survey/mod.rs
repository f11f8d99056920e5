//! The survey of a table: where its head is, which column names the objects, and which rows and
//! columns only comment on the rest.
//!
//! Cross tables and many-valued tables go through the same [`RULES`]. They differ in what shows
//! that a row is an object: a mark in the one, and any cell beside the name in the other. An option
//! comes before all evidence, and whatever a rule sets aside is named in a warning.

mod columns;
pub mod head;
mod names;
mod rows;
mod stub;
mod totals;

use super::aside::Aside;
use super::grid::{Cell, Grid, Row};
use crate::context::typed::{Finder, Typed};
use crate::context::{Cells, Selection, check_size};
use crate::diagnostic::{Diagnostic, Result};
pub use columns::under_no_attribute;
use head::Head;
pub use names::Column;
pub use stub::is_distinct;

/// The rules that follow the finding of the head. Each works on what those before it have left.
const RULES: [fn(&mut Survey) -> Result<()>; 10] = [
    rows::drop_repeated_headers,
    head::doubt_header_like_data,
    rows::drop_units,
    stub::find,
    rows::drop_notes_and_headings,
    totals::drop_named_rows,
    columns::name,
    totals::drop_sums_of_crosses,
    columns::drop_unused,
    stub::name_objects,
];

/// The rules that a data frame needs, in which every row is an object.
const FRAME_RULES: [fn(&mut Survey) -> Result<()>; 4] =
    [stub::find, columns::name, columns::drop_unused, stub::name_objects];

/// The parts of a grid, as far as they have been found.
pub struct Survey<'a> {
    pub grid: &'a Grid,
    pub selection: Selection<'a>,
    /// Whether the table is many-valued.
    pub has_values: bool,
    pub head: Head<'a>,
    /// One for each object.
    pub rows: Vec<Row<'a>>,
    pub objects: Vec<String>,
    /// The column of the objects' names, unless they are numbered.
    pub stub: Option<usize>,
    /// The columns left of this one hold neither marks nor values.
    pub first_column: usize,
    /// The attributes of a cross table, or the columns of values.
    pub columns: Vec<Column>,
    /// The columns of a many-valued table that hold names, an index or remarks.
    pub extras: Vec<Column>,
    aside: Aside<'a>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Survey<'a> {
    pub fn of(
        grid: &'a Grid,
        selection: Selection<'a>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let head = Head::find(grid, selection)?;
        let rows: Vec<Row> = grid.rows().skip(head.body).collect();
        check_size(rows.len(), head.header.map_or(0, |header| header.from(1).count()))?;
        let mut survey = Self {
            grid,
            selection,
            has_values: head.has_values,
            head,
            rows,
            objects: Vec::new(),
            stub: None,
            first_column: 0,
            columns: Vec::new(),
            extras: Vec::new(),
            aside: Aside::default(),
            warnings: Vec::new(),
        };
        let rules: &[_] = if grid.is_frame { &FRAME_RULES } else { &RULES };
        let outcome = rules.iter().try_for_each(|rule| rule(&mut survey));
        warnings.append(&mut survey.warnings);
        outcome.map(|()| survey)
    }

    /// One warning for each kind of thing that the rules have set aside.
    pub fn asides(self) -> impl Iterator<Item = Diagnostic> {
        self.aside.warnings()
    }

    /// The cells of a row that stand where marks or values do.
    pub fn entries(&self, row: Row<'a>) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a> {
        let stub = self.stub;
        row.from(self.first_column).filter(move |cell| Some(cell.column) != stub)
    }

    /// Whether the author has given a `\scale` to a row or column of this name.
    fn is_scaled(&self, name: &str) -> bool {
        scaled_among(self.selection, &[name.into()], self.grid) > 0
    }
}

/// The columns that have a `\scale`.
fn scaled<'a>(selection: Selection<'a>) -> &'a [Typed] {
    if let Cells::Values(scaled) = selection.cells { scaled } else { &[] }
}

/// How many of the columns that have a `\scale` are among these names.
fn scaled_among(selection: Selection, names: &[String], grid: &Grid) -> usize {
    let finder = Finder::new(names, grid.notation);
    scaled(selection).iter().filter(|name| !finder.find_column(&name.text).is_empty()).count()
}
