//! From the values and merged areas of one sheet to a grid of text.

use std::borrow::Cow;
use std::collections::BTreeMap;

use calamine::{Data, Dimensions, ExcelDateTime, Range};
use unicode_normalization::UnicodeNormalization;

use super::{MOST_BYTES, damaged, too_large};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::grid::{Grid, GridBuilder};

/// A sheet has no rows that are too short.
const ROW_LENGTH: usize = 1 << 20;

/// What a cell counts towards the size besides its text. One that is written out takes more.
const CELL_BYTES: usize = 12;

/// A merged area that has begun, by what it repeats in each row.
struct Merged {
    last_row: u32,
    width: usize,
    text: String,
}

/// Takes cells row by row, from the left.
pub struct Sheet {
    grid: GridBuilder,
    /// By their first row and column.
    areas: BTreeMap<(u32, u32), Dimensions>,
    /// By their first column.
    merged: BTreeMap<u32, Merged>,
    row: Option<u32>,
    /// The first column of the open row that is still free.
    column: u32,
    bytes: u64,
}

impl Sheet {
    pub fn new(cross: &[String]) -> Self {
        let grid = GridBuilder::new(Notation::Text, cross);
        Self {
            grid,
            areas: BTreeMap::new(),
            merged: BTreeMap::new(),
            row: None,
            column: 0,
            bytes: 0,
        }
    }

    /// To be called before the first cell.
    pub fn merge(&mut self, areas: impl IntoIterator<Item = Dimensions>) {
        self.areas.extend(areas.into_iter().map(|area| (area.start, area)));
    }

    pub fn range(&mut self, range: &Range<Data>) -> Result<()> {
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| {
            self.cell((top + row as u32, left + column as u32), &text(value))
        })
    }

    pub fn cell(&mut self, (row, column): (u32, u32), text: &str) -> Result<()> {
        if text.trim().is_empty() {
            return Ok(());
        }
        if self.row.is_some_and(|open| row < open) {
            return Err(damaged("its rows are out of order"));
        }
        // Rows between are empty but for merged areas, and need not be there.
        if self.row != Some(row) {
            self.end_row()?;
            let is_bridged = self.merged.values().any(|merged| merged.last_row >= row - 1);
            if self.row.is_some_and(|open| row > open + 1) && !is_bridged {
                self.grid.gap();
            }
            self.merged.retain(|_, merged| merged.last_row >= row);
            (self.row, self.column) = (Some(row), 0);
        }
        self.repeat_up_to(column)?;
        // What a merged area hides is not part of the table.
        if column < self.column {
            return Ok(());
        }
        let (text, area) = (on_one_line(text), self.areas.get(&(row, column)).copied());
        let width = area.map_or(1, |area| area.end.1.saturating_sub(column) as usize + 1);
        self.push(column, width, &text)?;
        if let Some(area) = area.filter(|area| area.end.0 > row) {
            self.merged.insert(column, Merged { last_row: area.end.0, width, text: text.into() });
        }
        Ok(())
    }

    fn push(&mut self, column: u32, width: usize, text: &str) -> Result<()> {
        self.bytes += (CELL_BYTES + text.len() + width) as u64;
        if self.bytes > MOST_BYTES {
            return Err(too_large());
        }
        self.grid.text(column as usize, width, text);
        self.column = column.saturating_add(width as u32);
        Ok(())
    }

    /// Fills in the areas that reach down into the open row, as far as this column.
    fn repeat_up_to(&mut self, column: u32) -> Result<()> {
        while self.column <= column {
            let Some((&at, merged)) = self.merged.range(self.column..=column).next() else { break };
            let (width, text) = (merged.width, merged.text.clone());
            self.push(at, width, &text)?;
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let Some(row) = self.row else { return Ok(()) };
        self.repeat_up_to(u32::MAX - 1)?;
        self.grid.end_row(row as usize, ROW_LENGTH);
        Ok(())
    }

    pub fn finish(mut self, file: &str, name: &str) -> Result<Grid> {
        self.end_row()?;
        if self.row.is_none() {
            return Err(Diagnostic::error(format!("the sheet {} is empty", quoted(name)))
                .hint("name another with `sheet=`"));
        }
        let place = format!("{file}, sheet {}", quoted(name));
        let mut grid = self.grid.finish(move |diagnostic, row, column| {
            let cell = address((row as u32, column as u32));
            Diagnostic {
                message: format!("{place}, cell {cell}: {}", diagnostic.message),
                ..diagnostic
            }
        });
        grid.is_sheet = true;
        Ok(grid)
    }
}

/// Such as `C4`.
pub fn address((row, column): (u32, u32)) -> String {
    let digits = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}

/// People break a long head by hand to keep its column narrow.
fn on_one_line(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_control()) {
        return text.trim().into();
    }
    let lines: Vec<&str> =
        text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect();
    lines.join(" ").nfc().collect::<String>().into()
}

/// A value as a spreadsheet shows it by default.
pub fn text(value: &Data) -> Cow<'_, str> {
    match value {
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.into(),
        Data::Bool(true) => "TRUE".into(),
        Data::Bool(false) => "FALSE".into(),
        Data::Float(0.0) => "0".into(),
        Data::Float(1.0) => "1".into(),
        // A sum such as 0.1 + 0.2 is stored with an error in its seventeenth digit.
        Data::Float(number) if number.fract() != 0.0 => {
            format!("{number:.14e}").parse().unwrap_or(*number).to_string().into()
        }
        Data::DateTime(time) if time.is_datetime() => date(time).into(),
        other => other.to_string().into(),
    }
}

fn date(time: &ExcelDateTime) -> String {
    match time.to_ymd_hms_milli() {
        (_, _, _, hour, minute, ..) if time.as_f64() < 1.0 => format!("{hour:02}:{minute:02}"),
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}
