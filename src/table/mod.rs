//! Tables as cells of text, from any source, and the one path from those to a context.
//!
//! A sheet, a delimited file and the rows of a `tabular` all become a [`Grid`]. People put more
//! into a table than names and marks, so the next steps find its frame: the head, the column of
//! names, and the rows and columns that only comment on the rest. Each step sets something aside
//! only on evidence, and says so. What remains must be marks.

mod aside;
pub mod bars;
mod columns;
mod crosses;
pub mod delimited;
mod grid;
mod head;
mod marks;
mod names;
mod pairs;
mod rows;
mod shape;
mod totals;
mod words;
pub mod workbook;

use crate::context::{Context, Notation, check_size};
use crate::diagnostic::{Diagnostic, Result};
use aside::Aside;
use grid::Row;
pub use grid::{Grid, GridBuilder};
use head::Head;
pub use marks::{Mark, Sign};
use names::Column;

/// The part of a grid that holds the context.
struct Frame<'a> {
    rows: Vec<Row<'a>>,
    /// The column of the objects' names, unless they have none.
    stub: Option<usize>,
    /// One for each attribute.
    columns: Vec<Column>,
}

impl Frame<'_> {
    fn first_column(&self) -> usize {
        self.stub.map_or(0, |stub| stub + 1)
    }
}

/// A context, and for each attribute the place of its name: the source's row, and the column.
pub struct Found {
    pub context: Context,
    pub heads: Vec<Option<(usize, usize)>>,
}

pub fn read(grid: &Grid, warnings: &mut Vec<Diagnostic>) -> Result<Found> {
    let mut aside = Aside::default();
    let titles = head::title_rows(grid);
    let found = if grid.notation == Notation::Text && pairs::recognises(grid, titles, warnings)? {
        Found { context: pairs::read(grid, titles, &mut aside, warnings)?, heads: Vec::new() }
    } else {
        cross_table(grid, titles, &mut aside, warnings)?
    };
    warnings.extend(aside.warnings());
    Ok(found)
}

fn cross_table<'a>(
    grid: &'a Grid,
    titles: usize,
    aside: &mut Aside<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Found> {
    let head = Head::find(grid, titles);
    let body: Vec<Row> = grid.rows().skip(head.body).collect();
    check_size(body.len(), head.header.map_or(0, |header| header.from(1).count()))?;
    let stub = columns::stub(&head, &body, aside);
    let mut frame = Frame { rows: body, stub, columns: Vec::new() };
    rows::keep_objects(&mut frame, &head, aside, warnings);
    columns::name(&mut frame, &head, aside, warnings)?;
    totals::remove(&mut frame, aside);
    let mut context = crosses::read(&frame, &head, grid, warnings)?;
    context.title = head.title().into();
    Ok(Found { context, heads: frame.columns.iter().map(|column| column.head).collect() })
}
