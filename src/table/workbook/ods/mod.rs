//! OpenDocument's `.ods` (ODF 1.3, part 3). All sheets are in one part of the archive. The pass that
//! lists them also reads the one that is likely to be chosen.
//!
//! A cell stores the text that it shows beside its value. That text counts only where a data style
//! has shaped it: otherwise it is in the writer's language, or whatever a library made of the value.

mod rows;
mod sheet_tag;
mod styles;

use super::archive::Archive;
use super::book::{ListedSheet, Workbook};
use super::sheet::SheetBuilder;
use crate::context::Selection;
use crate::diagnostic::{Result, Span};
use rows::read_rows;
use sheet_tag::{SheetTag, next_sheet, skip_sheet};
use styles::OdsStyles;

const CONTENT: &str = "content.xml";

/// An `.ods` file whose sheets have been listed.
pub struct OdsWorkbook<'a> {
    archive: Archive<'a>,
    sheets: Vec<ListedSheet>,
    are_empty: Vec<bool>,
    styles: OdsStyles,
    /// The index of the sheet that was read while the sheets were listed, and the outcome of that.
    likely: Option<(usize, Result<SheetBuilder>)>,
}

pub fn open<'a>(mut archive: Archive<'a>, selection: Selection) -> Result<OdsWorkbook<'a>> {
    let mut styles = OdsStyles::default();
    if archive.has("styles.xml") {
        styles.read(&mut archive.xml("styles.xml")?)?;
    }
    let (mut sheets, mut are_empty) = (Vec::new(), Vec::new());
    let mut xml = archive.xml(CONTENT)?;
    let mut next = styles.read(&mut xml)?;
    let mut likely = None;
    while let Some(SheetTag { name, style, is_open }) = next {
        let (index, is_shown) = (sheets.len(), !styles.hidden.contains(&style));
        let is_wanted =
            |wanted: &Span| wanted.text() == name || wanted.text().parse() == Ok(index + 1);
        let is_likely = likely.is_none() && selection.sheet.map_or(is_shown, is_wanted);
        let mut sheet =
            if is_likely { SheetBuilder::new(selection.cross) } else { SheetBuilder::probe() };
        let outcome = if is_open { read_rows(&mut xml, &styles, &mut sheet) } else { Ok(()) };
        if outcome.is_err() {
            skip_sheet(&mut xml)?;
        }
        sheets.push(ListedSheet { name, is_shown });
        are_empty.push(outcome.is_ok() && sheet.is_empty());
        if is_likely && !are_empty[index] {
            likely = Some((index, outcome.map(|()| sheet)));
        }
        next = next_sheet(&mut xml)?;
    }
    drop(xml);
    Ok(OdsWorkbook { archive, sheets, are_empty, styles, likely })
}

impl Workbook for OdsWorkbook<'_> {
    fn sheets(&self) -> &[ListedSheet] {
        &self.sheets
    }

    fn is_empty(&mut self, index: usize) -> bool {
        self.are_empty[index]
    }

    fn read(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<()> {
        if let Some((_, read)) = self.likely.take().filter(|likely| likely.0 == index) {
            return read.map(|read| *sheet = read);
        }
        let mut xml = self.archive.xml(CONTENT)?;
        for _ in 0..index {
            if next_sheet(&mut xml)?.is_some_and(|tag| tag.is_open) {
                skip_sheet(&mut xml)?;
            }
        }
        match next_sheet(&mut xml)? {
            Some(tag) if tag.is_open => read_rows(&mut xml, &self.styles, sheet),
            _ => Ok(()),
        }
    }
}
