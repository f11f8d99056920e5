//! The zip archive around an `.xlsx` or `.ods` workbook.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::limits::{MOST_UNPACKED, damaged, too_large};
use super::xml::Xml;
use crate::diagnostic::Result;

/// A zip archive, whose files are called parts.
pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The index of each part, by its `key`.
    parts: BTreeMap<String, usize>,
}

/// The form in which the names of parts are compared. Case does not count, and some programs write
/// backslashes.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let part = |index| Some((key(&zip.name_for_index(index)?.ok()?), index));
        let parts = (0..zip.len()).filter_map(part).collect();
        Ok(Self { zip, parts })
    }

    /// Whether the part `mimetype` says that the archive is an OpenDocument spreadsheet.
    pub fn is_ods(&mut self) -> Result<bool> {
        let mut media_type = Vec::new();
        if let Some(&index) = self.parts.get("mimetype") {
            let part = self.zip.by_index(index).map_err(damaged)?;
            part.take(100).read_to_end(&mut media_type).map_err(damaged)?;
        }
        Ok(media_type.starts_with(b"application/vnd.oasis.opendocument.spreadsheet"))
    }

    /// The name of the part in which an `.xlsx` file lists its sheets, if the archive has one.
    pub fn xlsx_book(&self) -> Option<String> {
        let books = self.parts.keys().filter(|name| name.ends_with("workbook.xml"));
        books.min_by_key(|name| name.len()).cloned()
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&key(name))
    }

    pub fn xml(&mut self, name: &str) -> Result<Xml<'_>> {
        self.xml_up_to(name, u64::MAX)
    }

    /// Opens a part as XML. Reading fails after `most` bytes, or after the size that the archive
    /// states for the part. A part that would give more than [`MOST_UNPACKED`] bytes is refused at
    /// once.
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
