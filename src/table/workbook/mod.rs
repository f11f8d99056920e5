//! Excel and OpenDocument workbooks. Each cell enters the grid with the text that its sheet shows,
//! and with the value that the file stores for it.
//!
//! [`read`] opens the file as [`xlsx`], [`xls`] or [`ods`], chooses a sheet, and has the
//! [`Workbook`] feed that sheet's cells to a [`SheetBuilder`]. Excel stores no text for a number,
//! so [`format`](mod@format) works that out from the cell's number format.
//!
//! A small workbook can unpack to a huge one, so only the sheet that is asked for is kept, and its
//! size is checked against the [`limits`] before and while it is read.

mod archive;
mod book;
mod calendar;
mod code;
mod format;
mod limits;
mod ods;
mod sheet;
mod xls;
mod xlsx;
mod xml;

use std::sync::Arc;

use super::{ParsedTable, shape};
use crate::context::Selection;
use crate::diagnostic::{Diagnostic, Result, quoted};
use archive::Archive;
use book::Workbook;
use sheet::{SheetBuilder, UNCOMPUTED};

/// The first bytes of an `.xlsx` or `.ods` file.
const ZIP: &[u8] = b"PK\x03\x04";
/// The first bytes of an `.xls` file.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// Reads one sheet of a workbook as a table. Returns `None` if the bytes are no workbook. `file` is
/// the name for messages.
pub fn read(
    file: &str,
    bytes: &[u8],
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<ParsedTable>> {
    let opened = if bytes.starts_with(ZIP) {
        open_archive(bytes, selection)
    } else {
        bytes.starts_with(COMPOUND_FILE).then(|| xls::open(bytes))?
    };
    let in_file =
        |error: Diagnostic| Diagnostic { message: format!("{file}: {}", error.message), ..error };
    let sheet = opened.transpose()?.and_then(|mut workbook| {
        let index = choose(&mut *workbook, selection, warnings)?;
        let (name, mut sheet) =
            (workbook.sheets()[index].name.clone(), SheetBuilder::new(selection.cross));
        workbook.read(index, &mut sheet)?;
        Ok((sheet.finish(file, &name, warnings)?, name))
    });
    Some(sheet.map_err(in_file).and_then(|((grid, uncomputed), name)| {
        let (grid, mut table_warnings) = (Arc::new(grid), Vec::new());
        let outcome = super::read(&grid, selection, &mut table_warnings);
        if let Some(error) = uncomputed.filter(|_| !outcome.as_ref().is_ok_and(can_await_scales)) {
            return Err(error);
        }
        if !shape::holds_table(&grid, &outcome) {
            let error = Diagnostic::error(format!("the sheet {} holds no table", quoted(&name)));
            return Err(in_file(error.hint("name another with `sheet=`")));
        }
        warnings.extend(table_warnings);
        outcome
    }))
}

/// Opens a zip archive as an `.ods` or an `.xlsx` workbook. Returns `None` if it is neither.
fn open_archive<'a>(
    bytes: &'a [u8],
    selection: Selection,
) -> Result<Option<Box<dyn Workbook + 'a>>> {
    let mut archive = Archive::open(bytes)?;
    if archive.is_ods()? {
        return Ok(Some(Box::new(ods::open(archive, selection)?)));
    }
    let Some(book) = archive.xlsx_book() else { return Ok(None) };
    Ok(Some(Box::new(xlsx::open(archive, &book)?)))
}

/// Whether the error for formulas without a stored value can wait. It can in a many-valued table
/// whose names have no such formula, because a value matters only once its column is scaled.
fn can_await_scales(parsed: &ParsedTable) -> bool {
    parsed.values.as_ref().is_some_and(|values| {
        let mut names = values.objects.names.iter().chain(&values.columns.names);
        !names.any(|name| name.contains(UNCOMPUTED))
    })
}

/// The index of the sheet that is asked for, or else of the first that is neither hidden nor empty.
fn choose(
    workbook: &mut dyn Workbook,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<usize> {
    /// The most filled sheets that are looked for. Those after the first only serve a warning.
    const MOST_LISTED: usize = 20;
    let mut indices = Vec::new();
    for index in 0..workbook.sheets().len() {
        let is_shown = workbook.sheets()[index].is_shown;
        if selection.sheet.is_some()
            || indices.len() < MOST_LISTED && is_shown && !workbook.is_empty(index)
        {
            indices.push(index);
        }
    }
    if indices.is_empty() {
        return Err(Diagnostic::error("every sheet is empty or hidden")
            .hint("name a hidden one with `sheet=`"));
    }
    let names: Vec<&str> = indices.iter().map(|&index| &*workbook.sheets()[index].name).collect();
    Ok(indices[selection.choose("sheet", &names, warnings)?])
}

#[cfg(test)]
mod tests;
