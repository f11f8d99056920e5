//! Tables as cells of text, from any source, and the one path from those to a context.
//!
//! A sheet, a delimited file and the rows of a `tabular` all become a [`Grid`]. People put more
//! into a table than names and marks, so the next steps find its frame: the head, the column of
//! names, and the rows and columns that only comment on the rest. Each step sets something aside
//! only on evidence, and says so. What remains must be marks, or values for [`scale`].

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
pub mod scale;
mod shape;
mod survey;
mod totals;
pub mod values;
mod words;
pub mod workbook;

use std::sync::Arc;

use crate::context::{Cells, Context, Notation, Selection, check_size};
use crate::diagnostic::{Diagnostic, Result};
use aside::Aside;
use grid::Row;
pub use grid::{Grid, GridBuilder, Held};
use head::Head;
pub use marks::{Mark, Sign};
use names::Column;
use values::Values;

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

#[derive(Default)]
pub struct Found {
    /// Of a many-valued table, only the objects.
    pub context: Context,
    /// For each attribute the place of its name: the source's row, and the column.
    pub heads: Vec<Option<(usize, usize)>>,
    pub values: Option<Values>,
}

impl From<Context> for Found {
    fn from(context: Context) -> Self {
        Self { context, ..Self::default() }
    }
}

pub fn read(
    grid: &Arc<Grid>,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Found> {
    match selection.cells {
        Cells::Marks => marks(grid, true, warnings).map_err(|error| {
            let values = survey::read(grid, &[], &mut Aside::default(), &mut Vec::new());
            let advice = values.ok().and_then(|values| scale::advice::lines(&values));
            advice.into_iter().fold(error, Diagnostic::note)
        }),
        Cells::Either => {
            let mut found = Vec::new();
            let crosses = marks(grid, false, &mut found).inspect(|_| warnings.append(&mut found));
            crosses.or_else(|_| {
                read(grid, Selection { cells: Cells::Values(&[]), ..selection }, warnings)
            })
        }
        Cells::Values(scaled) => {
            let mut aside = Aside::default();
            let values = survey::read(grid, scaled, &mut aside, warnings)?;
            let values = Values { missing: selection.missing.into(), ..values };
            warnings.extend(aside.warnings());
            let context = Context::blank(values.objects.names.clone(), Vec::new())?;
            let context =
                Context { notation: grid.notation, title: values.title.clone(), ..context };
            Ok(Found { context, heads: Vec::new(), values: Some(values) })
        }
    }
}

/// Two columns are a list of pairs if their header says so, or if dimtex `may_guess`.
fn marks(grid: &Grid, may_guess: bool, warnings: &mut Vec<Diagnostic>) -> Result<Found> {
    let mut aside = Aside::default();
    let titles = head::title_rows(grid);
    let may_be_pairs = may_guess || grid.row(titles).is_some_and(pairs::is_header);
    let found = if grid.notation == Notation::Text
        && may_be_pairs
        && pairs::recognises(grid, titles, warnings)?
    {
        pairs::read(grid, titles, &mut aside, warnings)?.into()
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
    Ok(Found {
        context,
        heads: frame.columns.iter().map(|column| column.head).collect(),
        values: None,
    })
}
