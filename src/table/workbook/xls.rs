//! Excel's binary `.xls`, which calamine reads as a whole.

use std::io::{Cursor, Read};

use calamine::{Reader, Xls, XlsError, XlsOptions};

use super::guard::guarded;
use super::sheet::Sheet;
use super::{
    MOST_BYTES, MOST_DENSE_CELLS, Workbook, damaged, too_large, too_many_cells, worksheets,
};
use crate::diagnostic::Result;

const SHARED_STRINGS: u16 = 0x00fc;
const CONTINUE: u16 = 0x003c;
const SHARED_STRING_CELL: u16 = 0x00fd;

/// `None` for another program's compound file.
pub fn open(bytes: &[u8]) -> Result<Option<Box<dyn Workbook + '_>>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(damaged("it has a password"));
    }
    let Ok(stream) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")) else {
        return Ok(None);
    };
    let mut records = Vec::new();
    stream.take(MOST_BYTES + 1).read_to_end(&mut records).map_err(damaged)?;
    if records.len() as u64 > MOST_BYTES || unpacked_text(&records) > MOST_BYTES {
        return Err(too_large());
    }
    drop(records);
    let mut options = XlsOptions::default();
    options.max_cells = MOST_DENSE_CELLS;
    match guarded(|| Xls::new_with_options(Cursor::new(bytes), options))? {
        Ok(workbook) => Ok(Some(Box::new(workbook))),
        Err(XlsError::CellLimitExceeded { .. }) => Err(too_many_cells()),
        Err(fault) => Err(damaged(fault)),
    }
}

impl Workbook for Xls<Cursor<&[u8]>> {
    fn sheets(&self) -> Vec<(String, bool)> {
        worksheets(self.sheets_metadata())
    }

    fn is_empty(&mut self, name: &str) -> Result<bool> {
        Ok(self.worksheet_range(name).map_err(damaged)?.is_empty())
    }

    fn read(&mut self, name: &str, sheet: &mut Sheet) -> Result<()> {
        sheet.merge(self.merge_cells_by_sheet_name(name).map_err(damaged)?);
        sheet.range(&self.worksheet_range(name).map_err(damaged)?)
    }
}

/// The kind and the data of each record.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (&[k0, k1, l0, l1], rest) = stream.split_first_chunk()?;
        let data;
        (data, stream) = rest.split_at_checked(u16::from_le_bytes([l0, l1]).into())?;
        Some((u16::from_le_bytes([k0, k1]), data))
    })
}

/// The characters in all cells. The file holds each text once, and calamine copies it to each.
fn unpacked_text(stream: &[u8]) -> u64 {
    let mut table = records(stream).skip_while(|(kind, _)| *kind != SHARED_STRINGS);
    let first = table.next().and_then(|(_, data)| data.get(8..)).unwrap_or_default();
    let more = table.take_while(|(kind, _)| *kind == CONTINUE).map(|(_, data)| data);
    let mut strings = Strings { data: first, more };
    let lengths: Vec<u16> = std::iter::from_fn(|| strings.skip_one()).collect();
    let length = |data: &[u8]| {
        let index = u32::from_le_bytes(data.get(6..10)?.try_into().ok()?);
        lengths.get(index as usize).copied().map(u64::from)
    };
    let cells = records(stream).filter(|(kind, _)| *kind == SHARED_STRING_CELL);
    cells.filter_map(|(_, data)| length(data)).sum()
}

/// The table of shared strings, which runs on through several records.
struct Strings<'a, More> {
    data: &'a [u8],
    more: More,
}

impl<'a, More: Iterator<Item = &'a [u8]>> Strings<'a, More> {
    fn byte(&mut self) -> Option<u8> {
        while self.data.is_empty() {
            self.data = self.more.next()?;
        }
        self.data.split_off_first().copied()
    }

    fn number(&mut self, bytes: u32) -> Option<usize> {
        (0..bytes).map(|at| self.byte().map(|byte| usize::from(byte) << (8 * at))).sum()
    }

    /// Passes one string, and returns its length.
    fn skip_one(&mut self) -> Option<u16> {
        const WIDE: u8 = 1;
        const PHONETIC: u8 = 4;
        const RICH: u8 = 8;
        let (length, mut flags) = (self.number(2)?, self.byte()?);
        let runs = if flags & RICH == 0 { 0 } else { self.number(2)? };
        let extra = if flags & PHONETIC == 0 { 0 } else { self.number(4)? };
        for _ in 0..length {
            // Where a string runs on, the next record says anew how wide its characters are.
            if self.data.is_empty() {
                flags = self.byte()?;
            }
            self.number(1 + u32::from(flags & WIDE))?;
        }
        (0..4 * runs + extra).try_for_each(|_| self.byte().map(drop))?;
        Some(length as u16)
    }
}
