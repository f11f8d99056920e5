//! The styles of an `.ods` file, as far as they hide a sheet or format a value.

use std::collections::{BTreeMap, BTreeSet};

use super::sheet_tag::SheetTag;
use crate::diagnostic::Result;
use crate::table::workbook::xml::{Xml, whole};

/// What a data style, the number format of OpenDocument, does to a value.
#[derive(Clone, Copy, Default)]
pub struct DataStyle {
    /// Whether the style asks for more than the general spelling of a number or a date.
    pub is_formatted: bool,
    /// Whether the order of day and month follows the language of the spreadsheet program.
    pub is_local: bool,
    /// Whether hours go on past 24.
    pub is_duration: bool,
}

/// The styles of a workbook, by their names.
#[derive(Default)]
pub struct OdsStyles {
    data: BTreeMap<Vec<u8>, DataStyle>,
    /// For each style of cells, the names of its data style and of its parent.
    cells: BTreeMap<Vec<u8>, [Vec<u8>; 2]>,
    /// The styles of hidden sheets.
    pub hidden: BTreeSet<Vec<u8>>,
}

impl OdsStyles {
    /// Reads the styles that stand before the first sheet, and returns that sheet.
    pub fn read(&mut self, xml: &mut Xml) -> Result<Option<SheetTag>> {
        let (mut name, mut is_local) = (Vec::new(), false);
        while let Some(tag) = xml.tag()? {
            let is_formatting = match tag.name {
                _ if !tag.opens => false,
                b"table:table" => return SheetTag::of(tag),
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
                        DataStyle { is_formatted: false, is_local, is_duration },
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
            if let Some(style) = self.data.get_mut(&name).filter(|_| is_formatting) {
                style.is_formatted = true;
            }
        }
        Ok(None)
    }

    /// The data style of a style of cells, or of its nearest ancestor that has one.
    pub fn data_style(&self, name: &[u8]) -> DataStyle {
        /// The most styles that are followed from child to parent, because parents may form a
        /// cycle.
        const MOST_ANCESTORS: usize = 16;
        let line =
            std::iter::successors(self.cells.get(name), |[_, parent]| self.cells.get(parent));
        let found = line.take(MOST_ANCESTORS).find_map(|[data, _]| self.data.get(data));
        found.copied().unwrap_or_default()
    }
}
