//! The one place where dimtex changes a source.

use std::fs::{self, File};

use crate::build::{inputs, store};
use crate::diagnostic::{Diagnostic, Result};
use crate::editor::document::Patch;

/// Replaces a source atomically, unless it has changed since it was read. A symbolic link is followed,
/// and the file keeps its permissions.
pub fn write(Patch { path, old, new, .. }: &Patch) -> Result<()> {
    if old == new {
        return Ok(());
    }
    let refused = |why: &str, hint: &str| {
        Diagnostic::error(format!("{} {why}", path.display()))
            .hint(format!("nothing was written; {hint}"))
    };
    let changed = || refused("has changed on disk meanwhile", "save again");
    let target = fs::canonicalize(path).map_err(|_| changed())?;
    let metadata = fs::metadata(&target).map_err(|_| changed())?;
    // A rename needs only the folder's permission, and so would replace a read-only file.
    if metadata.permissions().readonly() || File::options().append(true).open(&target).is_err() {
        return Err(refused("is read-only", "make it writable, or copy the block"));
    }
    let cannot = |fault| store::cannot_write(path, &fault);
    let file =
        store::temporary(&target.with_file_name(""), new, Some(&metadata)).map_err(cannot)?;
    if inputs::read(&target)?.as_ref() != Some(old) {
        return Err(changed());
    }
    store::put_in_place(file, &target).map_err(cannot)
}
