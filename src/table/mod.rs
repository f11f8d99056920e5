//! Tables as cells of text, from any source, and the one path from those to a context.
//!
//! A sheet, a delimited file and the rows of a `tabular` all become a [`Grid`]. People put more
//! into a table than names and marks, so a [`survey`] finds its head, its column of names, and the
//! rows and columns that only comment on the rest. What remains must be marks, or values for
//! [`scale`].

pub mod arff;
mod aside;
pub mod bars;
mod crosses;
pub mod delimited;
pub mod frame;
mod grid;
mod marks;
mod order;
mod pairs;
pub mod scale;
mod shape;
mod survey;
pub mod values;
mod words;
pub mod workbook;

use std::sync::Arc;

use crate::context::{Cells, Context, Selection};
use crate::diagnostic::{Diagnostic, Result};
pub use grid::{Grid, GridBuilder, Held};
pub use marks::{Mark, Sign};
use survey::Survey;
use values::Values;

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
    if let Cells::Values(_) = selection.cells {
        return many_valued(grid, selection, warnings);
    }
    let (mut of_marks, mut of_values) = (Vec::new(), Vec::new());
    let error = match binary(grid, selection, &mut of_marks) {
        Ok(found) => {
            warnings.append(&mut of_marks);
            return Ok(found);
        }
        Err(error) => error,
    };
    let as_values = Selection { cells: Cells::Values(&[]), ..selection };
    if let Cells::Either = selection.cells {
        return many_valued(grid, as_values, warnings);
    }
    let values = many_valued(grid, as_values, &mut of_values).ok().and_then(|found| found.values);
    let advice = values.and_then(|values| scale::advice::lines(&values));
    warnings.append(if advice.is_some() { &mut of_values } else { &mut of_marks });
    Err(advice.into_iter().fold(error, Diagnostic::note))
}

fn binary(grid: &Grid, selection: Selection, warnings: &mut Vec<Diagnostic>) -> Result<Found> {
    if selection.is_order {
        if let Some(context) = order::read(grid, selection, warnings)? {
            return Ok(context.into());
        }
    } else if let Some(context) = pairs::read(grid, selection, warnings)? {
        return Ok(context.into());
    }
    let mut survey = Survey::of(grid, selection, warnings)?;
    let context = crosses::read(&mut survey, warnings)?;
    let heads = survey.columns.iter().map(|column| column.head).collect();
    Ok(found(survey, Found { context, heads, values: None }, warnings))
}

fn many_valued(
    grid: &Arc<Grid>,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Found> {
    let mut survey = Survey::of(grid, selection, warnings)?;
    let values = Values::of_survey(grid, &mut survey);
    let context = Context::blank(values.objects.names.clone(), Vec::new())?;
    Ok(found(survey, Found { context, heads: Vec::new(), values: Some(values) }, warnings))
}

/// Completes what was read with what the survey knows of the table.
fn found(survey: Survey, mut found: Found, warnings: &mut Vec<Diagnostic>) -> Found {
    found.context.title = survey.head.title().into();
    found.context.notation = survey.grid.notation;
    found.context.has_numbered_objects = survey.stub.is_none();
    warnings.extend(survey.asides());
    found
}
