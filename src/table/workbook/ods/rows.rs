//! The rows and cells of one sheet of an `.ods` file.

use std::ops::Range;

use super::styles::{DataStyle, OdsStyles};
use crate::diagnostic::Result;
use crate::table::StoredValue;
use crate::table::workbook::calendar::{self, DAY};
use crate::table::workbook::format::push_plain;
use crate::table::workbook::limits::{check_cells, check_text};
use crate::table::workbook::sheet::SheetBuilder;
use crate::table::workbook::xml::{MOST_PIECE_BYTES, Xml, XmlTag, push_unescaped, too_long, whole};

/// A cell of the open row, which the file may repeat over several columns.
struct RepeatedCell {
    columns: Range<u32>,
    /// How many rows and columns the first of the repeated cells spans.
    span: (u32, u32),
    /// The byte range of the cell's text, among the joined texts of the row.
    text: Range<usize>,
    content: OdsContent,
}

/// What a filled cell has besides its text.
#[derive(Clone, Copy)]
enum OdsContent {
    /// The text is what the cell shows, and this is its stored value, if it has one.
    Shown(Option<StoredValue>),
    Truth(bool),
    /// The cell is a formula whose value the file does not store.
    Uncomputed,
}

/// Reads an XML attribute that counts repeats or spanned cells, which is 1 by default.
fn count(value: &[u8]) -> u32 {
    whole(value).unwrap_or(1).max(1)
}

/// Reads the rows of a sheet whose opening tag has just been read.
pub fn read_rows(xml: &mut Xml, styles: &OdsStyles, sheet: &mut SheetBuilder) -> Result<()> {
    // The default styles of the columns, each with the column before which it ends.
    let mut defaults: Vec<(u32, DataStyle)> = Vec::new();
    let (mut rows, mut column, mut row_style) = (0..0u32, 0u32, None);
    let (mut cells, mut texts, mut text) = (Vec::new(), String::new(), String::new());
    // The cells of a column mostly share their style, so the last one of each is kept.
    let mut last_styles = vec![(Vec::new(), DataStyle::default()); 256];
    loop {
        let tag = xml.inner(None)?;
        match tag.name {
            b"table:table-cell" | b"table:covered-table-cell" if tag.opens => {
                let cell = CellTag::of(tag);
                let columns = column..column.saturating_add(cell.repeats);
                column = columns.end;
                let last_style = &mut last_styles[columns.start as usize % 256];
                if !cell.style.is_empty() && cell.style != last_style.0 {
                    *last_style = (cell.style.into(), styles.data_style(cell.style));
                }
                let style = (!cell.style.is_empty()).then_some(last_style.1).or(row_style);
                let style = style.unwrap_or_else(|| {
                    let at = defaults.partition_point(|&(end, _)| end <= columns.start);
                    defaults.get(at).map(|default| default.1).unwrap_or_default()
                });
                let span = cell.span;
                text.clear();
                push_unescaped(&mut text, cell.string)?;
                let (stored, may_lack_value) = (cell.stored(style), cell.may_lack_value());
                if !tag.closes && text.is_empty() {
                    read_paragraphs(xml, &mut text)?;
                } else if !tag.closes {
                    xml.skip_element()?;
                }
                let content = match stored {
                    None if may_lack_value && text.is_empty() => OdsContent::Uncomputed,
                    None if text.trim().is_empty() => continue,
                    Some(StoredValue::Truth(truth)) => OdsContent::Truth(truth),
                    // LibreOffice saves the truth values of Excel as numbers.
                    Some(StoredValue::Number(1.0)) if text.trim() == "TRUE" => {
                        OdsContent::Truth(true)
                    }
                    Some(StoredValue::Number(0.0)) if text.trim() == "FALSE" => {
                        OdsContent::Truth(false)
                    }
                    _ => {
                        OdsContent::Shown(stored.inspect(|&stored| spell(stored, style, &mut text)))
                    }
                };
                let start = texts.len();
                texts += &text;
                if texts.len() > MOST_PIECE_BYTES {
                    return Err(too_long());
                }
                cells.push(RepeatedCell { columns, span, text: start..texts.len(), content });
            }
            b"table:table-row" => {
                if tag.opens {
                    let repeats = count(tag.get("number-rows-repeated"));
                    (rows, column) = (rows.end..rows.end.saturating_add(repeats), 0);
                    let name = Some(tag.get("default-cell-style-name"));
                    row_style = name.filter(|name| !name.is_empty()).map(|n| styles.data_style(n));
                }
                if tag.closes && !cells.is_empty() {
                    add_rows(rows.clone(), &cells, &texts, sheet)?;
                    cells.clear();
                    texts.clear();
                }
            }
            b"table:table-column" if tag.opens => {
                let start = defaults.last().map_or(0, |last| last.0);
                let end = start.saturating_add(count(tag.get("number-columns-repeated")));
                defaults.push((end, styles.data_style(tag.get("default-cell-style-name"))));
            }
            b"table:shapes" if !tag.closes => xml.skip_element()?,
            b"table:table" if tag.closes => return Ok(()),
            _ => {}
        }
    }
}

/// Adds the cells of one row to the sheet, once for each of the `rows` over which the file repeats
/// it.
fn add_rows(
    rows: Range<u32>,
    cells: &[RepeatedCell],
    texts: &str,
    sheet: &mut SheetBuilder,
) -> Result<()> {
    let width: u64 = cells.iter().map(|repeated| repeated.columns.len() as u64).sum();
    let bytes: u64 = cells
        .iter()
        .map(|repeated| repeated.columns.len() as u64 * repeated.text.len() as u64)
        .sum();
    check_cells(width.saturating_mul(rows.len() as u64))?;
    check_text(bytes.saturating_mul(rows.len() as u64))?;
    for repeated in cells.iter().filter(|repeated| repeated.span != (1, 1)) {
        let (top, left) = (rows.start, repeated.columns.start);
        let last =
            (top.saturating_add(repeated.span.0 - 1), left.saturating_add(repeated.span.1 - 1));
        sheet.merge((top, left), last)?;
    }
    for row in rows {
        for repeated in cells {
            repeated.columns.clone().try_for_each(|column| match repeated.content {
                OdsContent::Shown(stored) => {
                    sheet.cell((row, column), &texts[repeated.text.clone()], stored)
                }
                OdsContent::Truth(truth) => sheet.truth((row, column), truth),
                OdsContent::Uncomputed => sheet.uncomputed((row, column)),
            })?;
        }
    }
    Ok(())
}

/// What the tag of a cell says.
#[derive(Default)]
struct CellTag<'a> {
    repeats: u32,
    span: (u32, u32),
    style: &'a [u8],
    kind: &'a [u8],
    number: &'a [u8],
    /// A date or a time.
    moment: &'a [u8],
    truth: &'a [u8],
    string: &'a [u8],
    has_formula: bool,
    is_error: bool,
}

impl<'a> CellTag<'a> {
    fn of(tag: XmlTag<'a>) -> Self {
        let mut cell = Self { repeats: 1, span: (1, 1), ..Self::default() };
        for (name, value) in tag.attributes() {
            match name {
                b"table:number-columns-repeated" => cell.repeats = count(value),
                b"table:number-rows-spanned" => cell.span.0 = count(value),
                b"table:number-columns-spanned" => cell.span.1 = count(value),
                b"table:style-name" => cell.style = value,
                b"table:formula" => cell.has_formula = true,
                b"office:value-type" => cell.kind = value,
                b"office:value" => cell.number = value,
                b"office:date-value" | b"office:time-value" => cell.moment = value,
                b"office:boolean-value" => cell.truth = value,
                b"office:string-value" => cell.string = value,
                b"calcext:value-type" => cell.is_error = value == b"error",
                _ => {}
            }
        }
        cell
    }

    fn stored(&self, style: DataStyle) -> Option<StoredValue> {
        let number =
            || str::from_utf8(self.number).ok()?.parse().ok().filter(|n: &f64| n.is_finite());
        match self.kind {
            _ if self.is_error => Some(StoredValue::Error),
            b"string" => None,
            b"percentage" => number().map(StoredValue::Percentage),
            b"date" | b"time" => match calendar::read(str::from_utf8(self.moment).ok()?)? {
                StoredValue::Duration(seconds) if !style.is_duration => {
                    Some(calendar::clock(seconds))
                }
                other => Some(other),
            },
            b"boolean" if !self.truth.is_empty() => Some(StoredValue::Truth(
                self.truth.eq_ignore_ascii_case(b"true") || self.truth == b"1",
            )),
            _ => number().map(StoredValue::Number),
        }
    }

    /// Whether the cell is a formula that may not have been computed. The caller must also find it
    /// without a paragraph, because LibreOffice saves a formula that gives an empty text with no
    /// type, but with a paragraph.
    fn may_lack_value(&self) -> bool {
        self.has_formula && self.kind != b"string"
    }
}

/// Replaces the file's text for a value by its plain spelling, unless that text is what the sheet
/// shows.
fn spell(stored: StoredValue, style: DataStyle, text: &mut String) {
    let is_shown = match stored {
        StoredValue::Error => true,
        StoredValue::Percentage(_) => text.contains('%'),
        _ => style.is_formatted && !text.starts_with("##"),
    };
    if !is_shown || text.trim().is_empty() {
        text.clear();
        match stored {
            StoredValue::Date(seconds) if style.is_local => {
                calendar::push_date((seconds / DAY).floor() * DAY, text)
            }
            _ => push_plain(stored, text),
        }
    }
}

/// Reads the text of an open cell. Each paragraph ends with a line break, so that an empty
/// paragraph differs from none.
fn read_paragraphs(xml: &mut Xml, text: &mut String) -> Result<()> {
    if xml.read_between(b"<text:p>", b"</text:p></table:table-cell>", text)? {
        text.push('\n');
        return Ok(());
    }
    let mut depth = 0;
    loop {
        let tag = xml.inner((depth > 0).then_some(&mut *text))?;
        match tag.name {
            b"text:p" | b"text:h" if tag.closes => text.push('\n'),
            b"text:s" if tag.opens => {
                text.extend((0..count(tag.get("c")).min(1 << 10)).map(|_| ' '))
            }
            b"text:tab" if tag.opens => text.push('\t'),
            b"text:line-break" if tag.opens => text.push('\n'),
            // A comment or a picture.
            name if !tag.closes && !name.starts_with(b"text:") => {
                xml.skip_element()?;
                continue;
            }
            _ => {}
        }
        depth += i64::from(tag.opens) - i64::from(tag.closes);
        if depth < 0 {
            return Ok(());
        }
    }
}
