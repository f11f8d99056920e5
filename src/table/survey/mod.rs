//! The survey of a table finds where its header is, which column names the objects, and which rows
//! and columns only comment on the rest.
//!
//! [`run`] finds the [`head`], and then applies the [`RULES`] in turn. Cross tables and many-valued
//! tables go through the same rules. They differ in what shows that a row is an object: a mark in a
//! cross table, and any cell beside the name in a many-valued one. An option overrides every guess,
//! and whatever a rule sets aside is named in a warning.

mod columns;
mod findings;
mod head;
mod header;
mod header_doubt;
mod names;
mod rows;
mod stub;
mod totals;

use super::grid::Grid;
use crate::context::Selection;
use crate::diagnostic::{Diagnostic, Result};
pub use columns::under_no_attribute;
pub use findings::Survey;
pub use header::title_rows;
pub use names::NamedColumn;

/// The rules that are applied once the head is known. Each works on the rows and columns that the
/// earlier ones have left.
const RULES: [fn(&mut Survey) -> Result<()>; 10] = [
    rows::drop_repeated_headers,
    header_doubt::check,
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

/// Surveys a grid. The warnings of the rules are kept even if a later rule fails.
pub fn run<'a>(
    grid: &'a Grid,
    selection: Selection<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Survey<'a>> {
    let mut survey = Survey::begin(grid, selection)?;
    let rules: &[_] = if grid.is_frame { &FRAME_RULES } else { &RULES };
    let outcome = rules.iter().try_for_each(|rule| rule(&mut survey));
    warnings.append(&mut survey.warnings);
    outcome.map(|()| survey)
}
