//! What the survey of a table has found so far.

use super::head::Head;
use super::names::NamedColumn;
use crate::context::{Selection, check_size};
use crate::diagnostic::{Diagnostic, Result};
use crate::table::aside::Aside;
use crate::table::grid::{Grid, GridCell, Row};

/// The parts of a grid, as far as they have been found.
pub struct Survey<'a> {
    pub grid: &'a Grid,
    pub selection: Selection<'a>,
    /// Whether the table is many-valued.
    pub has_values: bool,
    pub head: Head<'a>,
    /// The rows that are still taken for objects. After the last rule, there is one for each
    /// object.
    pub rows: Vec<Row<'a>>,
    /// The objects' names, which the last rule fills in.
    pub objects: Vec<String>,
    /// The column of the objects' names, or `None` if they are numbered.
    pub stub: Option<usize>,
    /// The columns left of this one hold neither marks nor values.
    pub first_column: usize,
    /// The attributes of a cross table, or the columns of values.
    pub columns: Vec<NamedColumn>,
    /// The columns of a many-valued table that hold names, an index or remarks.
    pub extras: Vec<NamedColumn>,
    pub(super) aside: Aside<'a>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Survey<'a> {
    /// Finds the head of the table, and takes every row below it for an object.
    pub(super) fn begin(grid: &'a Grid, selection: Selection<'a>) -> Result<Self> {
        let head = Head::find(grid, selection)?;
        let rows: Vec<Row> = grid.rows().skip(head.body).collect();
        check_size(rows.len(), head.header.map_or(0, |header| header.from(1).count()))?;
        Ok(Self {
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
        })
    }

    /// One warning for each kind of thing that the rules have set aside.
    pub fn asides(self) -> impl Iterator<Item = Diagnostic> {
        self.aside.warnings()
    }

    /// The cells of a row that stand where marks or values do.
    pub fn entries(&self, row: Row<'a>) -> impl Iterator<Item = GridCell<'a>> + Clone + use<'a> {
        let stub = self.stub;
        row.from(self.first_column).filter(move |cell| Some(cell.column) != stub)
    }

    /// Whether the author has given a `\scale` to a row or column of this name.
    pub(super) fn is_scaled(&self, name: &str) -> bool {
        self.selection.scaled_among(&[name.into()], self.grid.notation) > 0
    }
}
