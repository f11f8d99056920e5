//! A table written as the rows of a `tabular` or an `array`, as a grid of cells.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::cell::CellName;
use super::columns;
use super::content::Content;
use super::rows::{self, RowReader};
use super::undress::{self, DECLARATIONS, Undressed};
use super::wrapping::Tabular;
use crate::context::typed::Typed;
use crate::context::{Cells, Notation, Selection};
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Block;
use crate::document::macros::{LONGEST_EXPANDED, Macros, Scope};
use crate::table::{self, GridBuilder, Mark};
use crate::tex::Balanced;
use crate::tex::Cursor;

/// How many different marks are remembered, so that a mark is read only once however often it stands.
const MOST_REMEMBERED: usize = 1000;
/// The most columns that one `\multicolumn` is taken to span.
const MOST_SPANNED: usize = 1000;

/// Reads the cells into a grid, and hands that to the same survey as the cells of a data file.
pub fn parse(
    table: &Tabular,
    block: &Block,
    macros: &Macros,
    selection: Selection,
    content: &mut Content,
) -> Result<()> {
    let Selection { cross, cells, .. } = selection;
    let mut rows = RowReader::default();
    rows.read(&table.rows, content)?;
    let rows = rows.rows;
    let scope = Scope { document: macros, before: block.macros, own: &content.macros };
    let specification = table.specification.as_ref().map(Balanced::on_one_line);
    let switched =
        specification.and_then(|text| columns::read(&text, Some(scope))).unwrap_or_default();
    let is_array =
        table.is_array.unwrap_or_else(|| block.is_in_display && is_written_as_maths(table, &rows));
    let crosses: Vec<Undressed> = cross.iter().map(|cell| Undressed::of(cell, scope)).collect();

    let mut grid = GridBuilder::new(Notation::Tex, cross);
    let (mut known, mut turned) = (HashMap::new(), HashSet::new());
    // For each row with a span, the column that each of its cells begins in.
    let mut starts: Vec<Vec<usize>> = Vec::new();
    for (place, row) in rows.iter().enumerate() {
        let (mut column, mut columns) = (0, Vec::new());
        for written in rows::cells(row) {
            let read = || read_cell(&row.part(written).on_one_line(), scope, &crosses);
            let (name, mark) = known.get(written).cloned().unwrap_or_else(read);
            if column == 0 && is_emphasised(&name.text) {
                grid.emphasise();
            }
            let text = name.outside(is_array, switched.get(column) == Some(&true));
            if !text.is_empty() || mark.is_some_and(|mark| mark.sign != table::Sign::Blank) {
                let text = if text.is_empty() && column > 0 { written.trim() } else { &text };
                grid.cell(column, name.width.min(MOST_SPANNED), text, mark);
            }
            turned.extend(name.is_turned.then_some((place, column)));
            columns.push(column);
            column += name.width.clamp(1, MOST_SPANNED);
            if known.len() < MOST_REMEMBERED && mark.is_some() {
                known.insert(written, (name, mark));
            }
        }
        starts.push(if column > columns.len() { columns } else { Vec::new() });
        grid.end_row(place, column);
    }
    let grid = grid.finish(move |diagnostic: Diagnostic, place, column| {
        let row = &rows[place];
        let index = if starts[place].is_empty() {
            column
        } else {
            starts[place].partition_point(|&start| start < column)
        };
        diagnostic
            .at(row.part(rows::cells(row).nth(index).unwrap_or(row.span().text())).trimmed().span())
    });
    let scaled: Vec<Typed> = content.scales.iter().map(|rule| rule.column.clone()).collect();
    let cells = if scaled.is_empty() { cells } else { Cells::Values(&scaled) };
    let found =
        table::read(&Arc::new(grid), Selection { cells, ..selection }, &mut content.warnings)?;
    content.style.rotated =
        found.heads.iter().map(|head| head.is_some_and(|head| turned.contains(&head))).collect();
    (content.context, content.values) = (Some(found.context), found.values);
    Ok(())
}

fn read_cell(cell: &str, scope: Scope, crosses: &[Undressed]) -> (CellName, Option<Mark>) {
    let undressed = (cell.len() <= LONGEST_EXPANDED).then(|| Undressed::of(cell, scope));
    let mark = undressed.and_then(|shown| Mark::or_chosen(shown.mark(), crosses.contains(&shown)));
    (CellName::of(cell, scope), mark)
}

/// Whether a name begins with a change of font, as the heading of a group of rows often does.
fn is_emphasised(name: &str) -> bool {
    const STRESSES: [&str; 10] = [
        "\\textbf",
        "\\textit",
        "\\textsc",
        "\\emph",
        "\\underline",
        "\\bfseries",
        "\\itshape",
        "\\bf",
        "\\it",
        "\\em",
    ];
    Cursor::new(name.trim_start_matches('{')).token().is_some_and(|first| STRESSES.contains(&first))
}

/// Whether rows in a display were an `array`, and not a `tabular`: they have no `$`, and either a
/// column specification or something that only maths takes.
fn is_written_as_maths(table: &Tabular, rows: &[Balanced]) -> bool {
    let mut has_maths = table.specification.is_some();
    for row in rows {
        let text = row.on_one_line();
        let mut cursor = Cursor::new(&text);
        while let Some(token) = cursor.token() {
            match token.strip_prefix('\\').unwrap_or(token) {
                "$" | "(" if matches!(token, "$" | "\\(") => return false,
                "text" | "mbox" | "textrm" | "textbf" | "textit" => _ = cursor.group(),
                "rotatebox" => cursor.skip_arguments(2),
                "_" | "^" => has_maths |= token.len() == 1,
                "checkmark" | "ding" | "multicolumn" | "cellcolor" => {}
                name if token.len() > 2 && token.starts_with('\\') => {
                    let is_text = name.starts_with("text")
                        || DECLARATIONS.contains(&name)
                        || undress::styling(name).is_some();
                    has_maths |= name.starts_with("math") || !is_text;
                }
                _ => {}
            }
        }
    }
    has_maths
}
