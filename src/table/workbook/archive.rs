//! The zip archive around an `.xlsx` or `.ods` workbook.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::{MOST_BYTES, Workbook, damaged, ods, too_large, xlsx};
use crate::diagnostic::Result;

/// `None` for an archive of something else.
pub fn open(bytes: &[u8]) -> Result<Option<Box<dyn Workbook + '_>>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let has_merged_cells = survey(&mut archive)?;
    let mut kind = Vec::new();
    if let Ok(entry) = archive.by_name("mimetype") {
        entry.take(100).read_to_end(&mut kind).map_err(damaged)?;
    }
    if kind.starts_with(b"application/vnd.oasis.opendocument.spreadsheet") {
        let content = archive.by_name("content.xml").map_err(damaged)?;
        return Ok(Some(Box::new(ods::open(bytes, io::BufReader::new(content))?)));
    }
    let is_workbook = |index: usize| {
        let name = archive.name_for_index(index).and_then(|name| name.ok());
        name.is_some_and(|name| name.to_lowercase().ends_with("workbook.xml"))
    };
    if !(0..archive.len()).any(is_workbook) {
        return Ok(None);
    }
    Ok(Some(Box::new(xlsx::open(bytes, has_merged_cells)?)))
}

/// Checks the size, and says whether Excel's element for merged cells occurs: looking for those takes
/// calamine as long as reading the sheet. The sizes that an archive states can be false, so what
/// passes by them is unpacked and counted.
fn survey(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<bool> {
    const ELEMENT: &[u8] = b"mergeCell";
    const PIECE: u64 = 1 << 16;
    if archive.decompressed_size().is_some_and(|size| size > MOST_BYTES.into()) {
        return Err(too_large());
    }
    let (mut left, mut occurs, mut piece) = (MOST_BYTES, false, Vec::new());
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?;
        while let size @ 1.. =
            entry.by_ref().take(PIECE).read_to_end(&mut piece).map_err(damaged)?
        {
            left = left.checked_sub(size as u64).ok_or_else(too_large)?;
            occurs = occurs || memchr::memmem::find(&piece, ELEMENT).is_some();
            piece.drain(..piece.len().saturating_sub(ELEMENT.len()));
        }
    }
    Ok(occurs)
}
