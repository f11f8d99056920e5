//! Where the sheets of an `.ods` file begin and end. The format calls a sheet a table.

use crate::diagnostic::Result;
use crate::table::workbook::xml::{Xml, XmlTag};

/// The tag that begins a sheet.
pub struct SheetTag {
    pub name: String,
    pub style: Vec<u8>,
    /// Whether content follows the tag. Otherwise the element is empty.
    pub is_open: bool,
}

impl SheetTag {
    pub fn of(tag: XmlTag) -> Result<Option<Self>> {
        if tag.name != b"table:table" || !tag.opens {
            return Ok(None);
        }
        let style = tag.get("style-name").into();
        Ok(Some(Self { name: tag.text("name")?, style, is_open: !tag.closes }))
    }
}

pub fn next_sheet(xml: &mut Xml) -> Result<Option<SheetTag>> {
    while let Some(tag) = xml.tag()? {
        if let Some(tag) = SheetTag::of(tag)? {
            return Ok(Some(tag));
        }
        // A link to another program keeps its data in a table that is no sheet.
        if tag.name == b"table:dde-links" && !tag.closes {
            xml.skip_element()?;
        }
    }
    Ok(None)
}

pub fn skip_sheet(xml: &mut Xml) -> Result<()> {
    xml.skip_to(b"</table:table>", &mut |_| Ok(()))
}
