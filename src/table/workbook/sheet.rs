//! From the cells and merged areas of one sheet to a grid.

use std::collections::BTreeMap;

use super::limits::{check_cells, check_text, damaged};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::grid::{Grid, GridBuilder, StoredValue, on_one_line};

/// A row and a column, from 0.
pub type Position = (u32, u32);

/// The text of a formula whose value the file does not store.
pub const UNCOMPUTED: &str = "#UNCOMPUTED!";

const RECOMPUTE: &str = "open the file in a spreadsheet program, have it recalculate, and save it";

/// The number of cells that each row is said to have. It exceeds any column, so that no row of a
/// sheet counts as too short.
const ROW_LENGTH: usize = 1 << 20;

/// A row and a column that no program's sheets reach. A cell there or beyond shows that the file is
/// damaged.
const BEYOND: Position = (1 << 30, 1 << 16);

/// The texts that a workbook stores once for all its cells.
#[derive(Default)]
pub struct SharedTexts {
    all: String,
    ends: Vec<u32>,
}

impl SharedTexts {
    pub fn push(&mut self, text: &str) -> Result<()> {
        self.all += text;
        self.ends.push(self.all.len() as u32);
        check_text((self.all.len() + size_of_val(&self.ends[..])) as u64)
    }

    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)? as usize;
        Some(&self.all[index.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..end])
    }
}

/// A merged area that reaches down into later rows, with the cell that it repeats in each of them.
#[derive(Clone)]
struct Merged {
    last_row: u32,
    width: usize,
    text: String,
    stored: Option<StoredValue>,
}

/// Makes a grid of a sheet's cells, which must come row by row, and from the left.
pub struct SheetBuilder {
    grid: GridBuilder,
    /// The last cell of each merged area, by its first.
    areas: BTreeMap<Position, Position>,
    /// The merged areas that may reach into the open row, by their first column.
    merged: BTreeMap<u32, Merged>,
    /// The latest cell that was not empty.
    last: Option<Position>,
    /// The first column of the open row that is still free.
    column: u32,
    /// The cells so far, which count towards the limit.
    cells: u64,
    /// The bytes of text so far, which count towards the limit.
    bytes: u64,
    is_probe: bool,
    /// The formulas without a stored value, in order.
    uncomputed: Vec<Position>,
    /// The first formula whose stored 0 may be a placeholder for a value that was never computed.
    doubted: Option<Position>,
}

impl SheetBuilder {
    pub fn new(cross: &[String]) -> Self {
        Self {
            grid: GridBuilder::new(Notation::Text, cross),
            areas: BTreeMap::new(),
            merged: BTreeMap::new(),
            last: None,
            column: 0,
            cells: 0,
            bytes: 0,
            is_probe: false,
            uncomputed: Vec::new(),
            doubted: None,
        }
    }

    /// A builder that refuses its first cell, so that reading a sheet into it succeeds only if the
    /// sheet is empty.
    pub fn probe() -> Self {
        Self { is_probe: true, ..Self::new(&[]) }
    }

    pub fn is_empty(&self) -> bool {
        self.last.is_none()
    }

    /// Notes a merged area by its corners. It must be called before the area's first cell is added.
    pub fn merge(&mut self, first: Position, last: Position) -> Result<()> {
        self.areas.insert(first, last);
        check_cells(self.areas.len() as u64)
    }

    pub fn truth(&mut self, at: Position, truth: bool) -> Result<()> {
        self.cell(at, if truth { "TRUE" } else { "FALSE" }, Some(StoredValue::Truth(truth)))
    }

    /// Adds a formula whose value the file does not store.
    pub fn uncomputed(&mut self, at: Position) -> Result<()> {
        self.uncomputed.push(at);
        self.cell(at, UNCOMPUTED, Some(StoredValue::Error))
    }

    /// Notes a formula for which the writer of the file may have stored 0 without computing it.
    pub fn doubt(&mut self, at: Position) {
        self.doubted.get_or_insert(at);
    }

    /// Adds a cell that shows `text`, unless that is empty.
    pub fn cell(
        &mut self,
        (row, column): Position,
        text: &str,
        stored: Option<StoredValue>,
    ) -> Result<()> {
        let text = on_one_line(text);
        if text.is_empty() {
            return Ok(());
        }
        if self.is_probe || self.last >= Some((row, column)) {
            return Err(damaged("its cells are out of order"));
        }
        if row >= BEYOND.0 || column >= BEYOND.1 {
            return Err(damaged("a cell lies outside the sheet"));
        }
        // The rows that are skipped here have nothing but merged areas, and are left out of the
        // grid.
        let open = self.last.map(|last| last.0);
        if open != Some(row) {
            self.end_row()?;
            let is_bridged = self.merged.values().any(|merged| merged.last_row >= row - 1);
            if open.is_some_and(|open| row > open + 1) && !is_bridged {
                self.grid.gap();
            }
            self.merged.retain(|_, merged| merged.last_row >= row);
            self.column = 0;
        }
        self.last = Some((row, column));
        self.repeat_up_to(column)?;
        // What a merged area hides is not part of the table.
        if column < self.column {
            return check_cells(self.count(1));
        }
        let (last_row, last_column) = *self.areas.get(&(row, column)).unwrap_or(&(row, column));
        let width = last_column.min(BEYOND.1).saturating_sub(column) as usize + 1;
        self.push(column, width, &text, stored)?;
        if last_row > row {
            self.merged.insert(column, Merged { last_row, width, text: text.into(), stored });
        }
        Ok(())
    }

    fn count(&mut self, cells: usize) -> u64 {
        self.cells += cells as u64;
        self.cells
    }

    fn push(
        &mut self,
        column: u32,
        width: usize,
        text: &str,
        stored: Option<StoredValue>,
    ) -> Result<()> {
        self.bytes += text.len() as u64;
        check_cells(self.count(width))?;
        check_text(self.bytes)?;
        match stored {
            Some(stored) => self.grid.stored(column as usize, width, text, stored),
            None => self.grid.text(column as usize, width, text),
        }
        self.column = column + width as u32;
        Ok(())
    }

    /// Fills in the areas that reach down into the open row, as far as this column.
    fn repeat_up_to(&mut self, column: u32) -> Result<()> {
        while self.column <= column && !self.merged.is_empty() {
            let Some((&at, merged)) = self.merged.range(self.column..=column).next() else { break };
            let Merged { width, text, stored, .. } = merged.clone();
            self.push(at, width, &text, stored)?;
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let Some((row, _)) = self.last else { return Ok(()) };
        self.repeat_up_to(BEYOND.1)?;
        self.grid.end_row(row as usize, ROW_LENGTH);
        Ok(())
    }

    /// Returns the grid, and the error for its first formula without a stored value.
    pub fn finish(
        mut self,
        file: &str,
        name: &str,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Grid, Option<Diagnostic>)> {
        self.end_row()?;
        if self.is_empty() {
            return Err(Diagnostic::error(format!("the sheet {} is empty", quoted(name)))
                .hint("name another with `sheet=`"));
        }
        let (place, uncomputed) = (format!("{file}, sheet {}", quoted(name)), self.uncomputed);
        let first = uncomputed.first().copied();
        let locate = move |mut diagnostic: Diagnostic, at: Position| {
            if diagnostic.is_error && uncomputed.binary_search(&at).is_ok() {
                diagnostic = Diagnostic::error("the formula has no stored value").hint(RECOMPUTE);
            }
            let message = format!("{place}, cell {}: {}", address(at), diagnostic.message);
            Diagnostic { message, ..diagnostic }
        };
        let doubt = "the formula is stored as 0, and the file says that it has yet to be computed";
        warnings
            .extend(self.doubted.map(|at| locate(Diagnostic::warning(doubt).hint(RECOMPUTE), at)));
        let error = first.map(|at| locate(Diagnostic::error(""), at));
        let grid = self
            .grid
            .finish(move |diagnostic, row, column| locate(diagnostic, (row as u32, column as u32)));

        Ok((grid, error))
    }
}

/// A position as spreadsheets write it, such as `C4`.
pub fn address((row, column): Position) -> String {
    let digits = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}
