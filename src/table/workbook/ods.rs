//! OpenDocument's `.ods`, which calamine reads as a whole. One pass before that measures what its
//! repeated rows and cells come to, and finds the merged areas, which calamine does not report.

use std::io::{BufRead, Cursor};

use calamine::{Dimensions, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::guard::guarded;
use super::sheet::Sheet;
use super::{
    MOST_BYTES, MOST_DENSE_CELLS, Workbook, damaged, too_large, too_many_cells, worksheets,
};
use crate::diagnostic::Result;

pub struct Document<'a> {
    cells: Ods<Cursor<&'a [u8]>>,
    /// For each sheet, its merged areas.
    areas: Vec<Vec<Dimensions>>,
}

pub fn open(bytes: &[u8], content: impl BufRead) -> Result<Document<'_>> {
    let areas = Survey::of(content)?.areas;
    Ok(Document { cells: guarded(|| Ods::new(Cursor::new(bytes)))?.map_err(damaged)?, areas })
}

impl Workbook for Document<'_> {
    fn sheets(&self) -> Vec<(String, bool)> {
        worksheets(self.cells.sheets_metadata())
    }

    fn is_empty(&mut self, name: &str) -> Result<bool> {
        Ok(self.cells.worksheet_range(name).map_err(damaged)?.is_empty())
    }

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<()> {
        let index = self.cells.sheets_metadata().iter().position(|other| other.name == name);
        sheet.merge(index.and_then(|index| self.areas.get(index)).into_iter().flatten().copied());
        sheet.range(&self.cells.worksheet_range(name).map_err(damaged)?)
    }
}

#[derive(Default)]
struct Survey {
    areas: Vec<Vec<Dimensions>>,
    /// The first row of the open one and how often it is repeated; the same for the open cell.
    row: (u32, u32),
    column: (u32, u32),
    /// The rows and columns of the open sheet, up to its last value.
    extent: (u32, u32),
    /// The cells of the sheets before it.
    cells: u64,
    bytes: u64,
}

impl Survey {
    fn of(content: impl BufRead) -> Result<Self> {
        let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
        let mut survey = Self::default();
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Eof => return Ok(survey),
                Event::Start(tag) | Event::Empty(tag) => survey.open(&tag)?,
                Event::Text(text) if !text.trim().is_empty() => {
                    survey.add_text(text.len() as u64)?
                }
                Event::CData(text) => survey.add_text(text.len() as u64)?,
                Event::GeneralRef(_) => survey.add_text(1)?,
                _ => {}
            }
        }
    }

    fn open(&mut self, tag: &BytesStart) -> Result<()> {
        match tag.name().as_ref() {
            "table:table" => {
                self.cells += u64::from(self.extent.0) * u64::from(self.extent.1);
                (self.row, self.extent) = Default::default();
                self.areas.push(Vec::new());
            }
            "table:table-row" => {
                let [repeats] = counts(tag, ["table:number-rows-repeated"]);
                self.row = (self.row.0.saturating_add(self.row.1), repeats);
                self.column = (0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => self.open_cell(tag)?,
            "text:s" => self.add_text(counts(tag, ["text:c"])[0].into())?,
            "text:p" | "text:tab" | "text:line-break" => self.add_text(1)?,
            _ => {}
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &BytesStart) -> Result<()> {
        let [repeats, height, width] = counts(
            tag,
            [
                "table:number-columns-repeated",
                "table:number-rows-spanned",
                "table:number-columns-spanned",
            ],
        );
        self.column = (self.column.0.saturating_add(self.column.1), repeats);
        let start = (self.row.0, self.column.0);
        if let Some(areas) = self.areas.last_mut().filter(|_| height > 1 || width > 1) {
            let end = (start.0.saturating_add(height - 1), start.1.saturating_add(width - 1));
            areas.push(Dimensions { start, end });
        }
        let mut attributes = tag.attributes();
        let values = attributes.with_checks(false).flatten().filter(|found| {
            found.key.as_ref().starts_with("office:") || found.key.as_ref() == "table:formula"
        });
        match values.map(|found| found.value.len() as u64 + 1).sum() {
            0 => Ok(()),
            length => self.add_text(length),
        }
    }

    /// Counts text of the open cell, which shows that it is not empty.
    fn add_text(&mut self, length: u64) -> Result<()> {
        let end = |(first, repeats): (u32, u32)| first.saturating_add(repeats);
        self.extent = (end(self.row), self.extent.1.max(end(self.column)));
        let copies = u64::from(self.row.1) * u64::from(self.column.1);
        self.bytes = self.bytes.saturating_add(length.saturating_mul(copies));
        let cells = u64::from(self.extent.0) * u64::from(self.extent.1);
        if cells.saturating_add(self.cells) > MOST_DENSE_CELLS as u64 {
            return Err(too_many_cells());
        }
        if self.bytes > MOST_BYTES { Err(too_large()) } else { Ok(()) }
    }
}

/// The numbers in these attributes, or 1.
fn counts<const N: usize>(tag: &BytesStart, keys: [&str; N]) -> [u32; N] {
    let mut counts = [1; N];
    for found in tag.attributes().with_checks(false).flatten() {
        if let Some(at) = keys.iter().position(|key| *key == found.key.as_ref()) {
            // What is no plain number may still be a large one to calamine.
            counts[at] = found.value.parse().unwrap_or(u32::MAX).max(1);
        }
    }
    counts
}
