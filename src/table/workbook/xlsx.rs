//! Excel's `.xlsx` (ECMA-376, part 1, section 18), of which one sheet is read as a stream.

use std::collections::BTreeMap;

use super::archive::Archive;
use super::book::{ListedSheet, Workbook};
use super::calendar;
use super::format::NumberFormats;
use super::limits::{check_cells, damaged};
use super::sheet::{Position, SharedTexts, SheetBuilder, address};
use super::xml::{Xml, whole};
use crate::diagnostic::{Result, quoted};
use crate::table::StoredValue;

/// An `.xlsx` file whose list of sheets, shared texts and number formats have been read.
pub struct XlsxWorkbook<'a> {
    archive: Archive<'a>,
    sheets: Vec<ListedSheet>,
    /// The part of the archive that holds each sheet.
    parts: Vec<String>,
    texts: SharedTexts,
    formats: NumberFormats,
    /// Whether the program that wrote the file asks for all formulas to be computed anew.
    is_stale: bool,
}

/// Reads what all sheets share. `book` is the name of the part that lists the sheets.
pub fn open<'a>(mut archive: Archive<'a>, book: &str) -> Result<XlsxWorkbook<'a>> {
    let (folder, file) = book.split_at(book.rfind('/').map_or(0, |slash| slash + 1));
    let mut worksheets = BTreeMap::new();
    let (mut texts, mut styles) =
        (format!("{folder}sharedStrings.xml"), format!("{folder}styles.xml"));
    let mut xml = archive.xml(&format!("{folder}_rels/{file}.rels"))?;
    while let Some(tag) = xml.tag()? {
        let part = resolved(folder, &tag.text("Target")?);
        match tag.get("Type").rsplit(|&byte| byte == b'/').next() {
            Some(b"worksheet") => _ = worksheets.insert(tag.text("Id")?, part),
            Some(b"sharedStrings") => texts = part,
            Some(b"styles") => styles = part,
            _ => {}
        }
    }
    drop(xml);
    let (mut sheets, mut parts, mut is_stale) = (Vec::new(), Vec::new(), false);
    let mut formats = NumberFormats::default();
    let mut xml = archive.xml(book)?;
    while let Some(tag) = xml.tag()? {
        match tag.local_name() {
            b"workbookPr" => formats.is_from_1904 |= tag.is_set("date1904"),
            b"calcPr" => is_stale |= tag.is_set("fullCalcOnLoad"),
            b"sheet" if tag.opens => {
                let Some(part) = worksheets.remove(&tag.text("id")?) else { continue };
                let is_shown = matches!(tag.get("state"), b"" | b"visible");
                sheets.push(ListedSheet { name: tag.text("name")?, is_shown });
                parts.push(part);
            }
            _ => {}
        }
    }
    drop(xml);
    if archive.has(&styles) {
        read_styles(archive.xml(&styles)?, &mut formats)?;
    }
    let texts =
        if archive.has(&texts) { read_texts(archive.xml(&texts)?)? } else { Default::default() };
    Ok(XlsxWorkbook { archive, sheets, parts, texts, formats, is_stale })
}

/// The part that a link from this folder leads to.
fn resolved(folder: &str, target: &str) -> String {
    let mut steps = Vec::new();
    let folder = if target.starts_with('/') { "" } else { folder };
    for step in folder.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

fn read_styles(mut xml: Xml, formats: &mut NumberFormats) -> Result<()> {
    // Conditional formats and named styles have elements of the same names.
    let (mut is_in_formats, mut is_in_styles) = (false, false);
    while let Some(tag) = xml.tag()? {
        let id = || whole(tag.get("numFmtId")).unwrap_or(0);
        match tag.local_name() {
            b"numFmts" => is_in_formats = !tag.closes,
            b"cellXfs" => is_in_styles = !tag.closes,
            b"numFmt" if is_in_formats && tag.opens => {
                formats.define(id(), &tag.text("formatCode")?)
            }
            b"xf" if is_in_styles && tag.opens => formats.add_style(id()),
            _ => {}
        }
    }
    Ok(())
}

fn read_texts(mut xml: Xml) -> Result<SharedTexts> {
    let (mut texts, mut text) = (SharedTexts::default(), String::new());
    while let Some(tag) = xml.tag()? {
        if tag.opens && tag.local_name() == b"si" {
            text.clear();
            if !tag.closes {
                read_runs(&mut xml, &mut text)?;
            }
            texts.push(&text)?;
        }
    }
    Ok(texts)
}

/// Reads the rest of an element that holds text in runs of different fonts.
fn read_runs(xml: &mut Xml, text: &mut String) -> Result<()> {
    loop {
        let tag = xml.inner(None)?;
        match (tag.local_name(), tag.closes) {
            (b"t", false) => _ = xml.inner(Some(text))?,
            // A guide to the pronunciation.
            (b"rPh", false) => xml.skip_element()?,
            (b"si" | b"is", true) => break,
            _ => {}
        }
    }
    restore_characters(text);
    Ok(())
}

/// Decodes escapes such as `_x000D_`, by which the format writes characters that XML does not
/// allow.
fn restore_characters(text: &mut String) {
    if !text.bytes().any(|byte| byte == b'_') {
        return;
    }
    let (written, mut at) = (std::mem::take(text), 0);
    while let Some(next) = written[at..].chars().next() {
        let code = written[at..].strip_prefix("_x").filter(|rest| rest.get(4..5) == Some("_"));
        let code = code.and_then(|rest| char::from_u32(u32::from_str_radix(&rest[..4], 16).ok()?));
        text.push(code.unwrap_or(next));
        at += if code.is_some() { "_x000D_".len() } else { next.len_utf8() };
    }
}

impl Workbook for XlsxWorkbook<'_> {
    fn sheets(&self) -> &[ListedSheet] {
        &self.sheets
    }

    fn is_empty(&mut self, index: usize) -> bool {
        /// The most bytes of XML that are searched for a first cell. A longer sheet does not count
        /// as empty.
        const SEARCHED: u64 = 16 << 20;
        self.read_cells(index, SEARCHED, &mut SheetBuilder::probe()).is_ok()
    }

    fn read(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<()> {
        // Merged areas are listed after the cells, so a first pass skips to them. It counts the
        // cells on its way, to refuse a sheet that is too large early.
        let (mut xml, mut cells) = (self.archive.xml(&self.parts[index])?, 0);
        xml.skip_to(b"mergeCells", &mut |passed| {
            cells += memchr::memmem::find_iter(passed, b"</c>").count() as u64;
            check_cells(cells)
        })?;
        while let Some(tag) = xml.tag()? {
            if tag.local_name() == b"mergeCell" {
                let mut corners = tag.get("ref").split(|&byte| byte == b':').filter_map(position);
                if let Some((first, last)) = corners.next().zip(corners.next()) {
                    sheet.merge(first, last)?;
                }
            }
        }
        drop(xml);
        self.read_cells(index, u64::MAX, sheet)
    }
}

impl XlsxWorkbook<'_> {
    fn read_cells(
        &mut self,
        index: usize,
        most_bytes: u64,
        sheet: &mut SheetBuilder,
    ) -> Result<()> {
        let mut xml = self.archive.xml_up_to(&self.parts[index], most_bytes)?;
        let (mut next, mut text, mut shown): (Position, _, _) =
            ((0, 0), String::new(), String::new());
        loop {
            let tag = xml.inner(None)?;
            match tag.local_name() {
                b"c" if tag.opens => {}
                b"row" => {
                    let stated = whole(tag.get("r")).and_then(|row| row.checked_sub(1));
                    next = (stated.unwrap_or(next.0).saturating_add(tag.closes.into()), 0);
                    continue;
                }
                b"sheetData" | b"worksheet" if tag.closes => return Ok(()),
                _ => continue,
            }
            let (mut at, mut style, mut cell_type) = (next, 0, CellType::Number);
            for (name, value) in tag.attributes() {
                match name {
                    b"r" => at = position(value).ok_or_else(|| damaged("a cell has no address"))?,
                    b"s" => style = whole(value).unwrap_or(0) as usize,
                    b"t" => cell_type = CellType::of(value),
                    _ => {}
                }
            }
            next = (at.0, at.1.saturating_add(1));
            if tag.closes {
                continue;
            }
            let (has_formula, has_value) = read_content(&mut xml, &mut text)?;
            let content = text.trim_ascii();
            let unreadable =
                || damaged(format_args!("cell {} holds {}", address(at), quoted(content)));
            if has_formula && content == "0" && self.is_stale {
                sheet.doubt(at);
            }
            let number = match cell_type {
                CellType::Text if has_value => None,
                _ if content.is_empty() && has_formula => {
                    sheet.uncomputed(at)?;
                    continue;
                }
                _ if content.is_empty() => continue,
                CellType::Number => content.parse().ok().filter(|number: &f64| number.is_finite()),
                CellType::Date => calendar::read(content).map(|stored| self.formats.serial(stored)),
                _ => None,
            };
            match (number, cell_type) {
                (Some(number), _) => {
                    let stored = self.formats.show(style, number, &mut shown);
                    sheet.cell(at, &shown, Some(stored))
                }
                (_, CellType::Shared) => {
                    let shared = content.parse().ok().and_then(|index| self.texts.get(index));
                    sheet.cell(at, shared.ok_or_else(unreadable)?, None)
                }
                (_, CellType::Truth) => sheet.truth(at, !matches!(content, "0" | "false")),
                (_, CellType::Error) => sheet.cell(at, content, Some(StoredValue::Error)),
                _ => sheet.cell(at, content, None),
            }?;
        }
    }
}

/// What a cell stores, as its XML attribute `t` says.
#[derive(Clone, Copy)]
enum CellType {
    Number,
    Shared,
    Text,
    Truth,
    Error,
    Date,
}

impl CellType {
    fn of(name: &[u8]) -> Self {
        match name {
            b"n" | b"" => Self::Number,
            b"s" => Self::Shared,
            b"b" => Self::Truth,
            b"e" => Self::Error,
            b"d" => Self::Date,
            _ => Self::Text,
        }
    }
}

/// Reads what an open cell stores into `text`. Returns whether the cell has a formula, and whether
/// it has a value.
fn read_content(xml: &mut Xml, text: &mut String) -> Result<(bool, bool)> {
    let (mut has_formula, mut has_value) = (false, false);
    text.clear();
    if xml.read_between(b"<v>", b"</v></c>", text)? {
        restore_characters(text);
        return Ok((false, true));
    }
    loop {
        let tag = xml.inner(None)?;
        match (tag.local_name(), tag.closes) {
            (b"c", true) => return Ok((has_formula, has_value)),
            (b"f", _) => has_formula = true,
            (name @ (b"v" | b"is"), closes) => {
                has_value = true;
                if !closes {
                    text.clear();
                    if name == b"is" {
                        read_runs(xml, text)?;
                    } else {
                        xml.inner(Some(text))?;
                        restore_characters(text);
                    }
                }
            }
            _ => {}
        }
    }
}

/// The row and column of an address such as `C4`.
fn position(address: &[u8]) -> Option<Position> {
    let (mut row, mut column) = (0u32, 0u32);
    for &byte in address {
        match byte.to_ascii_uppercase() {
            letter @ b'A'..=b'Z' if row == 0 => {
                column = column.checked_mul(26)?.checked_add((letter - b'A' + 1).into())?
            }
            b'0'..=b'9' => row = row.checked_mul(10)?.checked_add((byte - b'0').into())?,
            b'$' => {}
            _ => return None,
        }
    }
    row.checked_sub(1).zip(column.checked_sub(1))
}
