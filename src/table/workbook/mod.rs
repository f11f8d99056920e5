//! Excel and OpenDocument workbooks, read with calamine.
//!
//! A small workbook can unpack to a huge one, and calamine holds a whole sheet in memory. So each
//! kind is measured before it is read.

mod archive;
mod guard;
mod ods;
mod sheet;
mod xls;
mod xlsx;

use std::sync::Arc;

use calamine::{SheetType, SheetVisible};

use super::{Found, shape};
use crate::context::Selection;
use crate::diagnostic::{Diagnostic, Result, quoted};
use sheet::Sheet;

/// What a workbook may unpack to, which is as much as any other file may hold.
const MOST_BYTES: u64 = 64 << 20;
/// The cells, empty ones included, of a workbook that cannot be read row by row.
const MOST_DENSE_CELLS: usize = 2_000_000;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

trait Workbook {
    /// The name of each sheet of cells, and whether it shows.
    fn sheets(&self) -> Vec<(String, bool)>;

    fn is_empty(&mut self, name: &str) -> Result<bool>;

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<()>;
}

/// `None` if the bytes are no workbook.
pub fn read(
    file: &str,
    bytes: &[u8],
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<Found>> {
    let opened = if bytes.starts_with(ZIP) {
        archive::open(bytes)
    } else {
        bytes.starts_with(COMPOUND_FILE).then(|| xls::open(bytes))?
    };
    let in_file =
        |error: Diagnostic| Diagnostic { message: format!("{file}: {}", error.message), ..error };
    let sheet = opened.transpose()?.and_then(|mut workbook| {
        let name = choose(&mut *workbook, selection, warnings)?;
        let mut sheet = Sheet::new(selection.cross);
        workbook.read(&name, &mut sheet)?;
        Ok((Arc::new(sheet.finish(file, &name)?), name))
    });
    Some(sheet.map_err(in_file).and_then(|(grid, name)| {
        let mut found = Vec::new();
        let outcome = super::read(&grid, selection, &mut found);
        if !shape::holds_table(&grid, &outcome) {
            let error = Diagnostic::error(format!("the sheet {} holds no table", quoted(&name)));
            return Err(in_file(error.hint("name another with `sheet=`")));
        }
        warnings.extend(found);
        outcome
    }))
}

/// The sheet that is asked for, or else the first that shows and is not empty.
fn choose(
    workbook: &mut dyn Workbook,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    /// Looking into each sheet only serves a warning, which lists no more than this.
    const MOST_LISTED: usize = 20;
    let sheets = workbook.sheets();
    let mut names = Vec::new();
    for (name, is_shown) in &sheets {
        if selection.sheet.is_some()
            || names.len() < MOST_LISTED && *is_shown && !workbook.is_empty(name)?
        {
            names.push(name.as_str());
        }
    }
    if names.is_empty() {
        return Err(Diagnostic::error("every sheet is empty or hidden")
            .hint("name a hidden one with `sheet=`"));
    }
    Ok(names[selection.choose("sheet", &names, warnings)?].into())
}

fn worksheets(all: &[calamine::Sheet]) -> Vec<(String, bool)> {
    let sheets = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect()
}

fn damaged(fault: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("the workbook cannot be read: {fault}"))
        .hint("save it again as .xlsx or CSV, without a password")
}

fn too_large() -> Diagnostic {
    Diagnostic::error(format!(
        "the workbook unpacks to more than the limit of {} MB",
        MOST_BYTES >> 20
    ))
    .hint("save the one sheet as CSV")
}

fn too_many_cells() -> Diagnostic {
    Diagnostic::error(format!("the workbook spans more than the limit of {MOST_DENSE_CELLS} cells"))
        .hint("save it as .xlsx, or the one sheet as CSV")
}
