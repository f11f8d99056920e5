//! The limits on the size of a workbook, and the errors for one that is too large or damaged.

use std::fmt::Display;

use crate::diagnostic::{Diagnostic, Result};
use crate::table::grid::{MOST_CELLS, MOST_TEXT};

/// The most bytes that one part of an archive may unpack to, which bounds the time to read it.
/// LibreOffice writes about 150 bytes for a cell.
pub const MOST_UNPACKED: u64 = 1 << 30;

pub fn damaged(fault: impl Display) -> Diagnostic {
    Diagnostic::error(format!("the workbook cannot be read: {fault}"))
        .hint("save it again as .xlsx or CSV, without a password")
}

pub fn too_large(limit: impl Display) -> Diagnostic {
    Diagnostic::error(format!("the workbook is larger than the limit of {limit}"))
        .hint("save the rows and columns that you need in a file of their own")
}

pub fn check_cells(cells: u64) -> Result<()> {
    if cells > MOST_CELLS {
        return Err(too_large(format_args!("{} million cells in a sheet", MOST_CELLS / 1_000_000)));
    }
    Ok(())
}

pub fn check_text(bytes: u64) -> Result<()> {
    if bytes > MOST_TEXT {
        return Err(too_large(format_args!("{} MB of text", MOST_TEXT >> 20)));
    }
    Ok(())
}
