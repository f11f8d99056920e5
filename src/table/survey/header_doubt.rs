//! The check whether the header of a many-valued table is really its first row of data.

use super::Survey;
use super::header::{SAMPLE, texts};
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::grid::GridCell;
use crate::table::words;

/// Warns if the header looks like data, or fails if a `\scale` then finds no column. A header looks
/// like data if numbers head all columns of numbers and are no series such as years, or, without
/// such columns, if one of its cells recurs in its column.
pub fn check(survey: &mut Survey) -> Result<()> {
    let Survey { head, rows, selection, grid, .. } = &*survey;
    let is_open = survey.has_values && selection.header.is_none() && head.shift == 0;
    let Some(header) = head.header.filter(|_| is_open && !words::is_name(head.name(0))) else {
        return Ok(());
    };
    let sample = &rows[..rows.len().min(SAMPLE)];
    let below = |head: GridCell| sample.iter().filter_map(move |row| row.cell(head.column));
    let recurs = |&head: &GridCell| {
        below(head).any(|cell| cell.text == head.text) && below(head).any(|c| c.text != head.text)
    };
    let is_numeric = |cell: GridCell| {
        cell.text.trim_start_matches(['-', '.', '$']).starts_with(|c: char| c.is_ascii_digit())
    };
    let is_of_numbers =
        |&head: &GridCell| 2 * below(head).filter(|&c| is_numeric(c)).count() > sample.len();
    let over_numbers: Vec<GridCell> = header.cells().filter(is_of_numbers).collect();
    let is_series = over_numbers.len() > 1
        && over_numbers.iter().all(|cell| cell.text.parse::<u32>().is_ok())
        && over_numbers.is_sorted_by_key(|cell| cell.text.parse::<u32>().ok());
    let are_numbers = !is_series && over_numbers.iter().all(|&cell| is_numeric(cell));
    let like_data = match over_numbers.first() {
        Some(&first) => are_numbers.then_some(first),
        None => header.cells().find(recurs),
    };
    let names: Vec<String> =
        texts(header).into_iter().chain(sample.iter().map(|row| row.text(0).into())).collect();
    let is_confirmed =
        header.cell(0).is_none() || selection.scaled_among(&names, grid.notation) > 0;
    let Some(cell) = like_data.filter(|_| !is_confirmed) else { return Ok(()) };
    let hint = "name the columns in `header={…}`, or number them with `header=false`";
    if let Some(name) = selection.scaled().first() {
        let message = format!("no column is called {}: the first row is data", quoted(&name.text));
        return Err(header.locate(cell.column, Diagnostic::error(message).hint(hint)));
    }
    let message =
        format!("the first row is read as the header, but {} looks like data", quoted(cell.text));
    let warning = Diagnostic::warning(message).hint(format!("{hint}; `header=true` keeps it"));
    survey.warnings.push(header.locate(cell.column, warning));
    Ok(())
}
