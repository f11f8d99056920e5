//! Excel's binary `.xls`: BIFF8 since Excel 97 ([MS-XLS]), and BIFF5 before.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, WINDOWS_1252};

use super::book::{ListedSheet, Workbook};
use super::format::NumberFormats;
use super::limits::damaged;
use super::sheet::{Position, SharedTexts, SheetBuilder};
use crate::diagnostic::{Diagnostic, Result};
use crate::encodings;
use crate::table::StoredValue;

// The kinds of record.
const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const DATE_1904: u16 = 0x0022;
const PASSWORD: u16 = 0x002f;
const CONTINUE: u16 = 0x003c;
const CODE_PAGE: u16 = 0x0042;
const SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00bd;
const RICH_TEXT: u16 = 0x00d6;
const STYLE: u16 = 0x00e0;
const MERGED: u16 = 0x00e5;
const SHARED_TEXTS: u16 = 0x00fc;
const SHARED_TEXT: u16 = 0x00fd;
const NUMBER: u16 = 0x0203;
const TEXT: u16 = 0x0204;
const TRUTH_OR_ERROR: u16 = 0x0205;
const FORMULA_TEXT: u16 = 0x0207;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BEGIN: u16 = 0x0809;

/// An `.xls` file: its stream of records, and what the records before the first sheet say.
#[derive(Default)]
struct XlsWorkbook {
    stream: Vec<u8>,
    sheets: Vec<ListedSheet>,
    /// Where in the stream each sheet begins.
    offsets: Vec<usize>,
    texts: SharedTexts,
    formats: NumberFormats,
    /// The encoding of BIFF5. BIFF8 has Unicode.
    encoding: Option<&'static Encoding>,
}

/// Opens a compound file as a workbook. Returns `None` if it is another program's, such as Word's.
pub fn open(bytes: &[u8]) -> Result<Option<Box<dyn Workbook + '_>>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(damaged("it has a password"));
    }
    let Ok(part) = file.open_stream("Workbook").or_else(|_| file.open_stream("Book")) else {
        return Ok(None);
    };
    let (mut stream, mut workbook) = (Vec::new(), XlsWorkbook::default());
    part.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    workbook.read_globals(Records { data: &[], rest: &stream })?;
    Ok(Some(Box::new(XlsWorkbook { stream, ..workbook })))
}

/// What the record of a cell stores.
enum XlsContent {
    Number(f64),
    /// The index of one of the workbook's shared texts.
    Shared(u32),
    Text(Box<str>),
    Truth(bool),
    Error(u8),
}

impl XlsWorkbook {
    fn read_globals(&mut self, mut records: Records) -> Result<()> {
        loop {
            match records.next()? {
                END => return Ok(()),
                PASSWORD => return Err(damaged("it has a password")),
                BEGIN => {
                    self.encoding = (1..0x0600).contains(&records.u16()?).then_some(WINDOWS_1252)
                }
                CODE_PAGE if self.encoding.is_some() => {
                    self.encoding = Some(encoding(records.u16()?))
                }
                DATE_1904 => self.formats.is_from_1904 = records.u16()? == 1,
                FORMAT => {
                    let id = records.u16()?;
                    let length = match self.encoding {
                        Some(_) => records.u8()?.into(),
                        None => records.u16()?,
                    };
                    self.formats.define(id.into(), &records.text(length, self.encoding)?);
                }
                STYLE => self.formats.add_style(records.u32()? >> 16),
                SHEET => {
                    let (offset, [state, kind, length]) = (records.u32()?, records.bytes()?);
                    let name = records.text(length.into(), self.encoding)?;
                    if kind == 0 {
                        self.sheets.push(ListedSheet { name, is_shown: state & 3 == 0 });
                        self.offsets.push(offset as usize);
                    }
                }
                SHARED_TEXTS => {
                    records.bytes::<8>()?;
                    while records.has_more() {
                        let length = records.u16()?;
                        self.texts.push(&records.text(length, None)?)?;
                    }
                }
                _ => {}
            }
        }
    }

    /// The cells of a sheet with their styles, in the order of the file.
    fn cells(
        &self,
        index: usize,
        sheet: &mut SheetBuilder,
    ) -> Result<Vec<(Position, u16, XlsContent)>> {
        let rest = self.stream.get(self.offsets[index]..).ok_or_else(too_short)?;
        let (mut records, mut cells) = (Records { data: &[], rest }, Vec::new());
        // A chart within the sheet has its own beginning, end and cells.
        let mut depth = 0;
        loop {
            match records.next()? {
                BEGIN => depth += 1,
                END if depth <= 1 => return Ok(cells),
                END => depth -= 1,
                _ if depth > 1 => {}
                MERGED => {
                    for _ in 0..records.u16()? {
                        let (rows, columns) = (records.pair()?, records.pair()?);
                        sheet.merge((rows.0, columns.0), (rows.1, columns.1))?;
                    }
                }
                SHORT_NUMBERS => {
                    let (row, first) = records.pair()?;
                    for column in first..first + records.data.len() as u32 / 6 {
                        cells.push(((row, column), records.u16()?, short_number(records.u32()?)));
                    }
                }
                FORMULA_TEXT => {
                    let length = records.u16()?;
                    if let Some((_, _, XlsContent::Text(text))) = cells.last_mut() {
                        *text = records.text(length, self.encoding)?.into();
                    }
                }
                kind @ (NUMBER | SHORT_NUMBER | SHARED_TEXT | TEXT | RICH_TEXT | TRUTH_OR_ERROR
                | FORMULA) => {
                    cells.push((records.pair()?, records.u16()?, self.content(kind, &mut records)?))
                }
                _ => {}
            }
        }
    }

    fn content(&self, kind: u16, records: &mut Records) -> Result<XlsContent> {
        Ok(match kind {
            SHORT_NUMBER => short_number(records.u32()?),
            SHARED_TEXT => XlsContent::Shared(records.u32()?),
            TEXT | RICH_TEXT => {
                let length = records.u16()?;
                XlsContent::Text(records.text(length, self.encoding)?.into())
            }
            TRUTH_OR_ERROR => match records.bytes()? {
                [truth, 0] => XlsContent::Truth(truth != 0),
                [code, _] => XlsContent::Error(code),
            },
            // A formula stores a result that is no number in the bits of a NaN. If the result is
            // text, that follows in a record of its own.
            _ => match records.bytes()? {
                [1, _, truth, _, _, _, 0xff, 0xff] => XlsContent::Truth(truth != 0),
                [2, _, code, _, _, _, 0xff, 0xff] => XlsContent::Error(code),
                [.., 0xff, 0xff] => XlsContent::Text("".into()),
                bytes => XlsContent::Number(f64::from_le_bytes(bytes)),
            },
        })
    }
}

impl Workbook for XlsWorkbook {
    fn sheets(&self) -> &[ListedSheet] {
        &self.sheets
    }

    fn is_empty(&mut self, index: usize) -> bool {
        self.read(index, &mut SheetBuilder::probe()).is_ok()
    }

    fn read(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<()> {
        let (mut cells, mut shown) = (self.cells(index, sheet)?, String::new());
        // Of two records for one cell, the later holds.
        cells.reverse();
        cells.sort_by_key(|cell| cell.0);
        cells.dedup_by_key(|cell| cell.0);
        cells.into_iter().try_for_each(|(at, style, content)| match content {
            XlsContent::Number(number) if number.is_finite() => {
                let stored = self.formats.show(style.into(), number, &mut shown);
                sheet.cell(at, &shown, Some(stored))
            }
            XlsContent::Number(_) => sheet.cell(at, "#NUM!", Some(StoredValue::Error)),
            XlsContent::Shared(index) => {
                let text = self.texts.get(index as usize);
                sheet.cell(at, text.ok_or_else(|| damaged("the text of a cell is missing"))?, None)
            }
            XlsContent::Text(text) => sheet.cell(at, &text, None),
            XlsContent::Truth(truth) => sheet.truth(at, truth),
            XlsContent::Error(code) => sheet.cell(at, error_name(code), Some(StoredValue::Error)),
        })
    }
}

/// Decodes an RK number. Thirty bits hold an integer or the high bits of a double. One more bit
/// says which, and the last says whether the value is in hundredths.
fn short_number(bits: u32) -> XlsContent {
    let number = match bits & 2 {
        0 => f64::from_bits(u64::from(bits & !3) << 32),
        _ => f64::from(bits as i32 >> 2),
    };
    XlsContent::Number(if bits & 1 == 0 { number } else { number / 100.0 })
}

fn error_name(code: u8) -> &'static str {
    match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0f => "#VALUE!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        _ => "#N/A",
    }
}

fn encoding(code_page: u16) -> &'static Encoding {
    let label = match code_page {
        866 => "ibm866",
        932 => "shift_jis",
        936 => "gbk",
        949 => "euc-kr",
        950 => "big5",
        10_000 | 32_768 => "macintosh",
        65_001 => "utf-8",
        _ => &format!("windows-{code_page}"),
    };
    Encoding::for_label(label.as_bytes()).unwrap_or(WINDOWS_1252)
}

/// A place in the stream. The data of a record may run on through records of the kind `CONTINUE`.
struct Records<'a> {
    /// What is left of the open record.
    data: &'a [u8],
    rest: &'a [u8],
}

impl Records<'_> {
    /// Opens the next record, and returns its kind.
    fn next(&mut self) -> Result<u16> {
        let (&[k0, k1, l0, l1], rest) = self.rest.split_first_chunk().ok_or_else(too_short)?;
        let length = u16::from_le_bytes([l0, l1]).into();
        (self.data, self.rest) = rest.split_at_checked(length).ok_or_else(too_short)?;
        Ok(u16::from_le_bytes([k0, k1]))
    }

    /// Whether the open record has more data. It moves on to a continuation if it must.
    fn has_more(&mut self) -> bool {
        while self.data.is_empty() && self.rest.starts_with(&CONTINUE.to_le_bytes()) {
            if self.next().is_err() {
                return false;
            }
        }
        !self.data.is_empty()
    }

    fn u8(&mut self) -> Result<u8> {
        self.has_more();
        self.data.split_off_first().copied().ok_or_else(too_short)
    }

    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.u8()?;
        }
        Ok(bytes)
    }

    fn u16(&mut self) -> Result<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    fn u32(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn pair(&mut self) -> Result<(u32, u32)> {
        Ok((self.u16()?.into(), self.u16()?.into()))
    }

    /// Reads a text of `length` bytes in an `encoding`, or without one, of `length` units of
    /// UTF-16.
    fn text(&mut self, length: u16, encoding: Option<&'static Encoding>) -> Result<String> {
        const WIDE: u8 = 1;
        const PHONETIC: u8 = 4;
        const RICH: u8 = 8;
        if let Some(encoding) = encoding {
            let bytes: Vec<u8> = (0..length).map(|_| self.u8()).collect::<Result<_>>()?;
            return Ok(encodings::decode(encoding, &bytes)?.0.into());
        }
        let mut flags = if length > 0 || self.has_more() { self.u8()? } else { 0 };
        let runs = if flags & RICH == 0 { 0 } else { self.u16()? };
        let extra = if flags & PHONETIC == 0 { 0 } else { self.u32()? };
        let mut units = Vec::with_capacity(length.into());
        for _ in 0..length {
            // Where a text runs on, the next record says anew how wide its characters are.
            if self.data.is_empty() {
                flags = self.u8()?;
            }
            units.push(if flags & WIDE == 0 { self.u8()?.into() } else { self.u16()? });
        }
        (0..4 * u64::from(runs) + u64::from(extra)).try_for_each(|_| self.u8().map(drop))?;
        Ok(String::from_utf16_lossy(&units))
    }
}

fn too_short() -> Diagnostic {
    damaged("a record is too short")
}
