//! OpenDocument's `.ods` (ODF 1.3, part 3). All sheets are in one part of the archive. The pass that
//! lists them also reads the one that is likely to be chosen.
//!
//! A cell stores the text that it shows beside its value. That text counts only where a data style
//! has shaped it: otherwise it is in the writer's language, or whatever a library made of the value.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::archive::Archive;
use super::calendar::{self, DAY};
use super::format::push_plain;
use super::sheet::Sheet;
use super::xml::{LONGEST, Tag, Xml, push_unescaped, too_long, whole};
use super::{Listed, Workbook, check_cells, check_text};
use crate::context::Selection;
use crate::diagnostic::{Result, Span};
use crate::table::Held;

const CONTENT: &str = "content.xml";

pub struct Document<'a> {
    archive: Archive<'a>,
    sheets: Vec<Listed>,
    are_empty: Vec<bool>,
    styles: Styles,
    /// The index of the sheet that has been read already, and the outcome.
    likely: Option<(usize, Result<Sheet>)>,
}

pub fn open<'a>(mut archive: Archive<'a>, selection: Selection) -> Result<Document<'a>> {
    let mut styles = Styles::default();
    if archive.has("styles.xml") {
        styles.read(&mut archive.xml("styles.xml")?)?;
    }
    let (mut sheets, mut are_empty) = (Vec::new(), Vec::new());
    let mut xml = archive.xml(CONTENT)?;
    let mut next = styles.read(&mut xml)?;
    let mut likely = None;
    while let Some(Table { name, style, is_open }) = next {
        let (index, is_shown) = (sheets.len(), !styles.hidden.contains(&style));
        let is_wanted =
            |wanted: &Span| wanted.text() == name || wanted.text().parse() == Ok(index + 1);
        let is_likely = likely.is_none() && selection.sheet.map_or(is_shown, is_wanted);
        let mut sheet = if is_likely { Sheet::new(selection.cross) } else { Sheet::probe() };
        let outcome = if is_open { read_rows(&mut xml, &styles, &mut sheet) } else { Ok(()) };
        if outcome.is_err() {
            skip_table(&mut xml)?;
        }
        sheets.push(Listed { name, is_shown });
        are_empty.push(outcome.is_ok() && sheet.is_empty());
        if is_likely && !are_empty[index] {
            likely = Some((index, outcome.map(|()| sheet)));
        }
        next = next_table(&mut xml)?;
    }
    drop(xml);
    Ok(Document { archive, sheets, are_empty, styles, likely })
}

impl Workbook for Document<'_> {
    fn sheets(&self) -> &[Listed] {
        &self.sheets
    }

    fn is_empty(&mut self, index: usize) -> bool {
        self.are_empty[index]
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()> {
        if let Some((_, read)) = self.likely.take().filter(|likely| likely.0 == index) {
            return read.map(|read| *sheet = read);
        }
        let mut xml = self.archive.xml(CONTENT)?;
        for _ in 0..index {
            if next_table(&mut xml)?.is_some_and(|table| table.is_open) {
                skip_table(&mut xml)?;
            }
        }
        match next_table(&mut xml)? {
            Some(table) if table.is_open => read_rows(&mut xml, &self.styles, sheet),
            _ => Ok(()),
        }
    }
}

/// The tag that begins a sheet.
struct Table {
    name: String,
    style: Vec<u8>,
    is_open: bool,
}

impl Table {
    fn of(tag: Tag) -> Result<Option<Self>> {
        if tag.name != b"table:table" || !tag.opens {
            return Ok(None);
        }
        let style = tag.get("style-name").into();
        Ok(Some(Self { name: tag.text("name")?, style, is_open: !tag.closes }))
    }
}

fn next_table(xml: &mut Xml) -> Result<Option<Table>> {
    while let Some(tag) = xml.tag()? {
        if let Some(table) = Table::of(tag)? {
            return Ok(Some(table));
        }
        // A link to another program keeps its data in a table that is no sheet.
        if tag.name == b"table:dde-links" && !tag.closes {
            xml.skip_element()?;
        }
    }
    Ok(None)
}

fn skip_table(xml: &mut Xml) -> Result<()> {
    xml.skip_to(b"</table:table>", &mut |_| Ok(()))
}

/// What a data style does to a value.
#[derive(Clone, Copy, Default)]
struct DataStyle {
    /// Whether it asks for more than the general spelling of a number or a date.
    is_shaped: bool,
    /// Whether the order of its day and month follows the reader's language.
    is_local: bool,
    /// Whether its hours go on past 24.
    is_duration: bool,
}

#[derive(Default)]
struct Styles {
    data: BTreeMap<Vec<u8>, DataStyle>,
    /// For each style of cells, the names of its data style and of its parent.
    cells: BTreeMap<Vec<u8>, [Vec<u8>; 2]>,
    /// The styles of hidden sheets.
    hidden: BTreeSet<Vec<u8>>,
}

impl Styles {
    /// Reads the styles that stand before the first sheet, and returns that sheet.
    fn read(&mut self, xml: &mut Xml) -> Result<Option<Table>> {
        let (mut name, mut is_local) = (Vec::new(), false);
        while let Some(tag) = xml.tag()? {
            let is_shaping = match tag.name {
                _ if !tag.opens => false,
                b"table:table" => return Table::of(tag),
                b"style:style" => {
                    name = tag.get("name").into();
                    if tag.get("family") == b"table-cell" {
                        let links = ["data-style-name", "parent-style-name"];
                        self.cells.insert(name.clone(), links.map(|link| tag.get(link).into()));
                    }
                    false
                }
                b"style:table-properties" if tag.get("display") == b"false" => {
                    self.hidden.insert(name.clone());
                    false
                }
                other if other.starts_with(b"number:") && other.ends_with(b"-style") => {
                    (name, is_local) = (tag.get("name").into(), tag.is_set("automatic-order"));
                    let is_duration = tag.get("truncate-on-overflow") == b"false";
                    self.data.insert(
                        name.clone(),
                        DataStyle { is_shaped: false, is_local, is_duration },
                    );
                    false
                }
                b"number:number" => {
                    !tag.get("decimal-places").is_empty()
                        || tag.is_set("grouping")
                        || whole(tag.get("min-integer-digits")) > Some(1)
                }
                b"number:text-content" => false,
                b"number:day-of-week" | b"number:hours" | b"style:map" => true,
                other => other.starts_with(b"number:") && (!is_local || tag.is_set("textual")),
            };
            if let Some(style) = self.data.get_mut(&name).filter(|_| is_shaping) {
                style.is_shaped = true;
            }
        }
        Ok(None)
    }

    /// The data style of a style of cells, or of its nearest ancestor that has one.
    fn data_style(&self, name: &[u8]) -> DataStyle {
        /// Parents may form a circle.
        const MOST_ANCESTORS: usize = 16;
        let line =
            std::iter::successors(self.cells.get(name), |[_, parent]| self.cells.get(parent));
        let found = line.take(MOST_ANCESTORS).find_map(|[data, _]| self.data.get(data));
        found.copied().unwrap_or_default()
    }
}

/// Equal cells side by side, in the open row.
struct Run {
    columns: Range<u32>,
    /// The rows and columns that the first of them spans.
    span: (u32, u32),
    /// Its place in the row's text.
    text: Range<usize>,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Shown(Option<Held>),
    Truth(bool),
    Uncomputed,
}

fn count(value: &[u8]) -> u32 {
    whole(value).unwrap_or(1).max(1)
}

/// Reads the rest of a sheet.
fn read_rows(xml: &mut Xml, styles: &Styles, sheet: &mut Sheet) -> Result<()> {
    // The column that each default style ends before.
    let mut defaults: Vec<(u32, DataStyle)> = Vec::new();
    let (mut rows, mut column, mut row_style) = (0..0u32, 0u32, None);
    let (mut runs, mut texts, mut text) = (Vec::new(), String::new(), String::new());
    // The cells of a column mostly share their style, so the last one of each is kept.
    let mut last_styles = vec![(Vec::new(), DataStyle::default()); 256];
    loop {
        let tag = xml.inner(None)?;
        match tag.name {
            b"table:table-cell" | b"table:covered-table-cell" if tag.opens => {
                let cell = Attributes::of(tag);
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
                let (held, may_lack_value) = (cell.held(style), cell.may_lack_value());
                if !tag.closes && text.is_empty() {
                    read_paragraphs(xml, &mut text)?;
                } else if !tag.closes {
                    xml.skip_element()?;
                }
                let content = match held {
                    None if may_lack_value && text.is_empty() => Content::Uncomputed,
                    None if text.trim().is_empty() => continue,
                    Some(Held::Truth(truth)) => Content::Truth(truth),
                    // LibreOffice saves the truth values of Excel as numbers.
                    Some(Held::Number(1.0)) if text.trim() == "TRUE" => Content::Truth(true),
                    Some(Held::Number(0.0)) if text.trim() == "FALSE" => Content::Truth(false),
                    _ => Content::Shown(held.inspect(|&held| spell(held, style, &mut text))),
                };
                let start = texts.len();
                texts += &text;
                if texts.len() > LONGEST {
                    return Err(too_long());
                }
                runs.push(Run { columns, span, text: start..texts.len(), content });
            }
            b"table:table-row" => {
                if tag.opens {
                    let repeats = count(tag.get("number-rows-repeated"));
                    (rows, column) = (rows.end..rows.end.saturating_add(repeats), 0);
                    let name = Some(tag.get("default-cell-style-name"));
                    row_style = name.filter(|name| !name.is_empty()).map(|n| styles.data_style(n));
                }
                if tag.closes && !runs.is_empty() {
                    add_rows(rows.clone(), &runs, &texts, sheet)?;
                    runs.clear();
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

fn add_rows(rows: Range<u32>, runs: &[Run], texts: &str, sheet: &mut Sheet) -> Result<()> {
    let width: u64 = runs.iter().map(|run| run.columns.len() as u64).sum();
    let bytes: u64 = runs.iter().map(|run| run.columns.len() as u64 * run.text.len() as u64).sum();
    check_cells(width.saturating_mul(rows.len() as u64))?;
    check_text(bytes.saturating_mul(rows.len() as u64))?;
    for run in runs.iter().filter(|run| run.span != (1, 1)) {
        let (top, left) = (rows.start, run.columns.start);
        let last = (top.saturating_add(run.span.0 - 1), left.saturating_add(run.span.1 - 1));
        sheet.merge((top, left), last)?;
    }
    for row in rows {
        for run in runs {
            run.columns.clone().try_for_each(|column| match run.content {
                Content::Shown(held) => sheet.cell((row, column), &texts[run.text.clone()], held),
                Content::Truth(truth) => sheet.truth((row, column), truth),
                Content::Uncomputed => sheet.uncomputed((row, column)),
            })?;
        }
    }
    Ok(())
}

/// What the tag of a cell says.
#[derive(Default)]
struct Attributes<'a> {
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

impl<'a> Attributes<'a> {
    fn of(tag: Tag<'a>) -> Self {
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

    fn held(&self, style: DataStyle) -> Option<Held> {
        let number =
            || str::from_utf8(self.number).ok()?.parse().ok().filter(|n: &f64| n.is_finite());
        match self.kind {
            _ if self.is_error => Some(Held::Error),
            b"string" => None,
            b"percentage" => number().map(Held::Percentage),
            b"date" | b"time" => match calendar::read(str::from_utf8(self.moment).ok()?)? {
                Held::Duration(seconds) if !style.is_duration => Some(calendar::clock(seconds)),
                other => Some(other),
            },
            b"boolean" if !self.truth.is_empty() => {
                Some(Held::Truth(self.truth.eq_ignore_ascii_case(b"true") || self.truth == b"1"))
            }
            _ => number().map(Held::Number),
        }
    }

    /// LibreOffice saves a formula that gives an empty text with no type, but with a paragraph.
    fn may_lack_value(&self) -> bool {
        self.has_formula && self.kind != b"string"
    }
}

/// Replaces the stored text of a value, unless that is what the sheet shows.
fn spell(held: Held, style: DataStyle, text: &mut String) {
    let is_shown = match held {
        Held::Error => true,
        Held::Percentage(_) => text.contains('%'),
        _ => style.is_shaped && !text.starts_with("##"),
    };
    if !is_shown || text.trim().is_empty() {
        text.clear();
        match held {
            Held::Date(seconds) if style.is_local => {
                calendar::push_date((seconds / DAY).floor() * DAY, text)
            }
            _ => push_plain(held, text),
        }
    }
}

/// Reads the rest of a cell. Each paragraph ends with a line break, so that an empty one shows.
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
