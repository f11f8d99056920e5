//! The one path from a grid of cells to a formal context, or to a many-valued table.

use std::sync::Arc;

use super::grid::Grid;
use super::survey::{self, Survey};
use super::values::Values;
use super::{crosses, order, pairs, scale};
use crate::context::{Cells, Context, Selection};
use crate::diagnostic::{Diagnostic, Result};

/// What a grid has been read as: a formal context, or a many-valued table.
#[derive(Default)]
pub struct ParsedTable {
    /// The context. For a many-valued table it has the objects, but no attributes yet.
    pub context: Context,
    /// For each attribute of a cross table, where its name is written: the
    /// [place](super::grid::Row::place) of the row, and the column.
    pub heads: Vec<Option<(usize, usize)>>,
    /// The cells, if the table is many-valued.
    pub values: Option<Values>,
}

impl From<Context> for ParsedTable {
    fn from(context: Context) -> Self {
        Self { context, ..Self::default() }
    }
}

/// Reads a grid as marks or as values, whichever `selection` expects. If it expects marks and finds
/// values, the error proposes scales for them.
pub fn read(
    grid: &Arc<Grid>,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ParsedTable> {
    if let Cells::Values(_) = selection.cells {
        return many_valued(grid, selection, warnings);
    }
    let (mut of_marks, mut of_values) = (Vec::new(), Vec::new());
    let error = match binary(grid, selection, &mut of_marks) {
        Ok(parsed) => {
            warnings.append(&mut of_marks);
            return Ok(parsed);
        }
        Err(error) => error,
    };
    let as_values = Selection { cells: Cells::Values(&[]), ..selection };
    if let Cells::Either = selection.cells {
        return many_valued(grid, as_values, warnings);
    }
    let values = many_valued(grid, as_values, &mut of_values).ok().and_then(|parsed| parsed.values);
    let advice = values.and_then(|values| scale::advice::lines(&values));
    warnings.append(if advice.is_some() { &mut of_values } else { &mut of_marks });
    Err(advice.into_iter().fold(error, Diagnostic::note))
}

/// Reads a grid as an order, a list of pairs or a cross table.
fn binary(
    grid: &Grid,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ParsedTable> {
    if selection.is_order {
        if let Some(context) = order::read(grid, selection, warnings)? {
            return Ok(context.into());
        }
    } else if let Some(context) = pairs::read(grid, selection, warnings)? {
        return Ok(context.into());
    }
    let mut survey = survey::run(grid, selection, warnings)?;
    let context = crosses::read(&mut survey, warnings)?;
    let heads = survey.columns.iter().map(|column| column.head).collect();
    Ok(completed(survey, ParsedTable { context, heads, values: None }, warnings))
}

fn many_valued(
    grid: &Arc<Grid>,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ParsedTable> {
    let mut survey = survey::run(grid, selection, warnings)?;
    let values = Values::of_survey(grid, &mut survey);
    let context = Context::blank(values.objects.names.clone(), Vec::new())?;
    Ok(completed(
        survey,
        ParsedTable { context, heads: Vec::new(), values: Some(values) },
        warnings,
    ))
}

/// Adds what the survey has found besides the cells: the title, and the warnings about what is set
/// aside.
fn completed(
    survey: Survey,
    mut parsed: ParsedTable,
    warnings: &mut Vec<Diagnostic>,
) -> ParsedTable {
    parsed.context.title = survey.head.title().into();
    parsed.context.notation = survey.grid.notation;
    parsed.context.has_numbered_objects = survey.stub.is_none();
    warnings.extend(survey.asides());
    parsed
}
