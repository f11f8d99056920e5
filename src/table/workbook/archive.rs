//! The zip archive around an `.xlsx` or `.ods` workbook.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::xml::Xml;
use super::{MOST_UNPACKED, Workbook, damaged, ods, too_large, xlsx};
use crate::context::Selection;
use crate::diagnostic::Result;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The index of each part, by its `key`.
    parts: BTreeMap<String, usize>,
}

/// `None` for an archive of something else.
pub fn open<'a>(bytes: &'a [u8], selection: Selection) -> Result<Option<Box<dyn Workbook + 'a>>> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let part = |index| Some((key(&zip.name_for_index(index)?.ok()?), index));
    let parts: BTreeMap<_, _> = (0..zip.len()).filter_map(part).collect();
    let mut kind = Vec::new();
    if let Some(&index) = parts.get("mimetype") {
        zip.by_index(index).map_err(damaged)?.take(100).read_to_end(&mut kind).map_err(damaged)?;
    }
    let books = parts.keys().filter(|name| name.ends_with("workbook.xml"));
    let book = books.min_by_key(|name| name.len()).cloned();
    let archive = Archive { zip, parts };
    if kind.starts_with(b"application/vnd.oasis.opendocument.spreadsheet") {
        return Ok(Some(Box::new(ods::open(archive, selection)?)));
    }
    let Some(book) = book else { return Ok(None) };
    Ok(Some(Box::new(xlsx::open(archive, &book)?)))
}

/// The names of parts do not depend on case, and some programs write them with backslashes.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

impl Archive<'_> {
    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&key(name))
    }

    pub fn xml(&mut self, name: &str) -> Result<Xml<'_>> {
        self.xml_up_to(name, u64::MAX)
    }

    /// A part whose reading fails after `most` bytes. It is refused by the size that the archive
    /// states, and may not be larger than that.
    pub fn xml_up_to(&mut self, name: &str, most: u64) -> Result<Xml<'_>> {
        let index = self.parts.get(&key(name));
        let index = *index.ok_or_else(|| damaged(format_args!("it lacks the part {name}")))?;
        let part = self.zip.by_index(index).map_err(damaged)?;
        let size = part.size().min(most);
        if size > MOST_UNPACKED {
            return Err(too_large(format_args!("{} MB when unpacked", MOST_UNPACKED >> 20)));
        }
        Ok(Xml::new(part, size))
    }
}
