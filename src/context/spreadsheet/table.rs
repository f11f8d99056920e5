//! A sheet with attributes across the top and objects down the left.

use std::collections::HashSet;

use super::sheet::Row;
use super::{is_mark_or_empty, mark};
use crate::context::{Context, check_size};
use crate::diagnostic::{Diagnostic, Result, quoted};

pub fn read(rows: &[Row]) -> Result<Context> {
    let (header, rows) = (rows[0], &rows[1..]);
    check_size(rows.len(), header.filled().saturating_sub(1))?;
    check_names_are_not_marks(header, rows)?;
    // R and others leave out the corner, so that the header is one cell short.
    let no_corner = !header.cell(0).is_empty()
        && rows.iter().all(|row| row.len() == header.len() + 1)
        && rows.iter().any(|row| row.filled() == row.len());
    let names = header.cells_from(usize::from(!no_corner));

    let mut attributes = Vec::new();
    let attribute_in: Vec<Option<usize>> = names
        .map(|name| {
            (!name.is_empty()).then(|| {
                attributes.push(name.to_string());
                attributes.len() - 1
            })
        })
        .collect();
    let objects = rows.iter().map(|row| row.cell(0).to_string()).collect();
    let mut context = Context::blank(objects, attributes)?;

    let mut spells_out_blanks = false;
    for (object, &row) in rows.iter().enumerate() {
        if row.cell(0).is_empty() {
            return Err(Diagnostic::error("this row has no object name")
                .at(&row.span(0))
                .hint("the first cell of each row names its object"));
        }
        for (at, cell) in row.cells_from(1).enumerate().filter(|(_, cell)| !cell.is_empty()) {
            let Some(&Some(attribute)) = attribute_in.get(at) else {
                return Err(Diagnostic::error(format!("{} is under no attribute", quoted(cell)))
                    .at(&row.span(at + 1))
                    .hint("name this column in the header, or put quotes around a name that holds the delimiter"));
            };
            match mark(cell) {
                Some(true) => context.cross(object, attribute),
                Some(false) => spells_out_blanks = true,
                None => {
                    let name = &context.attributes[attribute];
                    return Err(not_binary(row, at + 1, name));
                }
            }
        }
    }
    // Where blanks are empty cells, people leave off the last ones; elsewhere a cell is missing.
    let wanted = attribute_in.iter().rposition(Option::is_some).map_or(0, |last| last + 2);
    match rows.iter().find(|row| spells_out_blanks && row.len() < wanted) {
        Some(row) => Err(Diagnostic::error(format!(
            "this row has only {} of the table's {wanted} cells",
            row.len()
        ))
        .at(&row.span(0))
        .hint("give one cell for each attribute")),
        None => Ok(context),
    }
}

fn not_binary(row: Row, column: usize, attribute: &str) -> Diagnostic {
    Diagnostic::error(format!(
        "the table is not binary: the cell of {} under {} holds {}",
        quoted(row.cell(0)),
        quoted(attribute),
        quoted(row.cell(column))
    ))
    .at(&row.span(column))
    .hint("write x, 1, yes or true for a cross, and nothing, 0, no or false for none")
}

/// A bare matrix would silently lose its first row and column as names.
fn check_names_are_not_marks(header: Row, rows: &[Row]) -> Result<()> {
    if header.cell(0).is_empty() {
        return Ok(());
    }
    if header.cells_from(1).all(is_mark_or_empty) {
        return Err(Diagnostic::error("the first row holds marks, not attribute names")
            .at(&header.span(1))
            .hint("add a header row; if these are the names, leave its first cell empty"));
    }
    let firsts = || rows.iter().map(|row| row.cell(0));
    if firsts().all(is_mark_or_empty) && firsts().collect::<HashSet<_>>().len() < rows.len() {
        return Err(Diagnostic::error("the first column holds marks, not object names")
            .at(&rows[0].span(0))
            .hint("add a column of names on the left"));
    }
    Ok(())
}
