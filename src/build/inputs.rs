//! Reading files, with a record of all that was read or looked for.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_128;

use crate::diagnostic::{Diagnostic, Result};
use crate::document::Files;

/// The size of the largest file that is read.
const MOST_BYTES: u64 = 64 << 20;

/// What a path held when it was looked at.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FileState {
    Nothing,
    Unreadable,
    /// A file, by the hash of its bytes.
    File(u128),
}

impl FileState {
    pub fn at(path: &Path) -> Self {
        Self::of(&read(path))
    }

    fn of(outcome: &Result<Option<Vec<u8>>>) -> Self {
        match outcome {
            Ok(Some(bytes)) => Self::File(xxh3_128(bytes)),
            Ok(None) => Self::Nothing,
            Err(_) => Self::Unreadable,
        }
    }
}

/// Every path that a run read or looked for, for `--watch` and `--depfile`.
#[derive(Debug, Default)]
pub struct Inputs {
    pub found: BTreeMap<PathBuf, FileState>,
}

impl Inputs {
    /// The bytes of a file that the command line names, which is an error if it is missing.
    pub fn required(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.read(path)?.ok_or_else(|| {
            let hint = if path.is_dir() {
                "this is a folder; name a file in it"
            } else {
                "check the name and the folder"
            };
            Diagnostic::error(format!("cannot find {}", path.display())).hint(hint)
        })
    }

    pub fn have_changed(&self) -> bool {
        self.found.iter().any(|(path, found)| FileState::at(path) != *found)
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.found
            .iter()
            .filter(|(_, found)| **found != FileState::Nothing)
            .map(|(path, _)| path.as_path())
    }

    /// Refuses an output that would replace something that was read.
    pub fn protect(&self, output: &Path) -> Result<()> {
        let identity = self.identity(output);
        if self.files().any(|input| self.identity(input) == identity) {
            return Err(Diagnostic::error(format!(
                "refusing to overwrite {}, which is a source",
                output.display()
            ))
            .hint("choose another name for the output"));
        }
        Ok(())
    }
}

impl Files for Inputs {
    fn read(&mut self, path: &Path) -> Result<Option<Vec<u8>>> {
        let outcome = read(path);
        // If a file changes between two readings, the first is the one that shows it.
        self.found.entry(path.into()).or_insert_with(|| FileState::of(&outcome));
        outcome
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.into())
    }
}

/// The bytes of a regular file, or `None` if there is none. Devices and pipes could block for ever.
pub fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    let cannot = |why: &dyn std::fmt::Display| {
        Diagnostic::error(format!("cannot read {}: {why}", path.display()))
    };
    let size = match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => metadata.len(),
        Ok(metadata) if !metadata.is_dir() => {
            return Err(cannot(&"it is not a regular file").hint("save the data in one"));
        }
        Err(fault) if fault.kind() == ErrorKind::PermissionDenied => {
            return Err(cannot(&fault).hint("check its permissions"));
        }
        _ => return Ok(None),
    };
    if size > MOST_BYTES {
        return Err(cannot(&format_args!(
            "it is larger than the limit of {} MB",
            MOST_BYTES >> 20
        ))
        .hint("split it, or leave out what the figure does not need"));
    }
    // Stopping at the size keeps out files that a system makes up, such as its environment.
    let bytes = || -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(size as usize);
        File::open(path)?.take(size).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    match bytes() {
        Ok(bytes) => Ok(Some(bytes)),
        Err(fault) if fault.kind() == ErrorKind::NotFound => Ok(None),
        Err(fault) => Err(cannot(&fault).hint("check its permissions")),
    }
}
