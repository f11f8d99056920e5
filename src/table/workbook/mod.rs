//! Excel and OpenDocument workbooks. Each cell enters the grid with the text that its sheet shows,
//! and with the value that it holds.
//!
//! A small workbook can unpack to a huge one, so only the sheet that is asked for is kept, and its
//! size is checked before and while it is read.

mod archive;
mod calendar;
mod code;
mod format;
mod ods;
mod sheet;
mod xls;
mod xlsx;
mod xml;

use std::fmt::Display;
use std::sync::Arc;

use super::{Found, shape};
use crate::context::Selection;
use crate::diagnostic::{Diagnostic, Result, quoted};
pub use sheet::on_one_line;
use sheet::{Sheet, UNCOMPUTED};

/// The bytes that one part of an archive may unpack to. LibreOffice spends 150 on a cell.
const MOST_UNPACKED: u64 = 1 << 30;
/// The cells of a sheet that are not empty.
const MOST_CELLS: u64 = 10_000_000;
/// The bytes of text in those cells.
const MOST_TEXT: u64 = 256 << 20;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A sheet of cells, as its workbook lists it.
struct Listed {
    name: String,
    is_shown: bool,
}

trait Workbook {
    fn sheets(&self) -> &[Listed];

    /// A sheet that cannot be read is not empty. Its fault matters only if it is chosen.
    fn is_empty(&mut self, index: usize) -> bool;

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()>;
}

/// `None` if the bytes are no workbook.
pub fn read(
    file: &str,
    bytes: &[u8],
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<Found>> {
    let opened = if bytes.starts_with(ZIP) {
        archive::open(bytes, selection)
    } else {
        bytes.starts_with(COMPOUND_FILE).then(|| xls::open(bytes))?
    };
    let in_file =
        |error: Diagnostic| Diagnostic { message: format!("{file}: {}", error.message), ..error };
    let sheet = opened.transpose()?.and_then(|mut workbook| {
        let index = choose(&mut *workbook, selection, warnings)?;
        let (name, mut sheet) =
            (workbook.sheets()[index].name.clone(), Sheet::new(selection.cross));
        workbook.read(index, &mut sheet)?;
        Ok((sheet.finish(file, &name, warnings)?, name))
    });
    Some(sheet.map_err(in_file).and_then(|((grid, uncomputed), name)| {
        let (grid, mut found) = (Arc::new(grid), Vec::new());
        let outcome = super::read(&grid, selection, &mut found);
        if let Some(error) = uncomputed.filter(|_| !outcome.as_ref().is_ok_and(can_await_scales)) {
            return Err(error);
        }
        if !shape::holds_table(&grid, &outcome) {
            let error = Diagnostic::error(format!("the sheet {} holds no table", quoted(&name)));
            return Err(in_file(error.hint("name another with `sheet=`")));
        }
        warnings.extend(found);
        outcome
    }))
}

/// Whether formulas without a stored value are only among values, which count once they are scaled.
fn can_await_scales(found: &Found) -> bool {
    found.values.as_ref().is_some_and(|values| {
        let mut names = values.objects.names.iter().chain(&values.columns.names);
        !names.any(|name| name.contains(UNCOMPUTED))
    })
}

/// The index of the sheet that is asked for, or else of the first that shows and is not empty.
fn choose(
    workbook: &mut dyn Workbook,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<usize> {
    /// Looking into each sheet only serves a warning, which lists no more than this.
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

fn damaged(fault: impl Display) -> Diagnostic {
    Diagnostic::error(format!("the workbook cannot be read: {fault}"))
        .hint("save it again as .xlsx or CSV, without a password")
}

fn too_large(limit: impl Display) -> Diagnostic {
    Diagnostic::error(format!("the workbook is larger than the limit of {limit}"))
        .hint("save the rows and columns that you need in a file of their own")
}

fn check_cells(cells: u64) -> Result<()> {
    if cells > MOST_CELLS {
        return Err(too_large(format_args!("{} million cells in a sheet", MOST_CELLS / 1_000_000)));
    }
    Ok(())
}

fn check_text(bytes: u64) -> Result<()> {
    if bytes > MOST_TEXT {
        return Err(too_large(format_args!("{} MB of text", MOST_TEXT >> 20)));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
