//! Excel's `.xlsx`, which is read cell by cell.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::guard::guarded;
use super::sheet::{self, Sheet};
use super::{Workbook, damaged, worksheets};
use crate::diagnostic::{Diagnostic, Result, quoted};

pub struct Document<'a> {
    cells: Xlsx<Cursor<&'a [u8]>>,
    has_merged_cells: bool,
}

pub fn open(bytes: &[u8], has_merged_cells: bool) -> Result<Document<'_>> {
    Ok(Document {
        cells: guarded(|| Xlsx::new(Cursor::new(bytes)))?.map_err(damaged)?,
        has_merged_cells,
    })
}

impl Workbook for Document<'_> {
    fn sheets(&self) -> Vec<(String, bool)> {
        worksheets(self.cells.sheets_metadata())
    }

    fn is_empty(&mut self, name: &str) -> Result<bool> {
        let mut cells = self.cells.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) =
            guarded(|| cells.next_cell_with_formula_metadata())?.map_err(damaged)?
        {
            if cell.formula.is_some() || !sheet::text(&cell.value.into()).trim().is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<()> {
        if self.has_merged_cells {
            sheet.merge(guarded(|| self.cells.merge_cells_by_sheet_name(name))?.map_err(damaged)?);
        }
        let mut cells = self.cells.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) =
            guarded(|| cells.next_cell_with_formula_metadata())?.map_err(damaged)?
        {
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => {
                    return Err(Diagnostic::error(format!(
                        "the formula in cell {} of the sheet {} has no stored value",
                        sheet::address(cell.pos),
                        quoted(name)
                    ))
                    .hint(
                        "open the file in a spreadsheet program and save it, which computes them",
                    ));
                }
                DataRef::SharedString(text) => sheet.cell(cell.pos, text)?,
                value => sheet.cell(cell.pos, &sheet::text(&value.into()))?,
            }
        }
        Ok(())
    }
}
