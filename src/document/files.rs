//! Where the files that a document names are looked for, and who hands them over.

use std::path::{Path, PathBuf};

use crate::diagnostic::Result;

/// Hands over the bytes of files, so that this folder need not touch the disk.
pub trait Files {
    /// The bytes of the file, or `None` if there is no such file.
    fn read(&mut self, path: &Path) -> Result<Option<Vec<u8>>>;

    /// A path that is the same for all names of one file.
    fn identity(&self, path: &Path) -> PathBuf;
}

/// A disk without files, for reading one file without what it includes.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&mut self, _: &Path) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }
}

/// Where relative paths lead: the root file's folder, and those of the open imports.
#[derive(Debug, Clone, Default)]
pub struct Folders {
    root: PathBuf,
    /// The imported folders, outermost first, as the import package spells them: relative to the root,
    /// and ending in `/`.
    imports: Vec<String>,
}

impl Folders {
    pub fn of_root(file: &Path) -> Self {
        Self { root: file.parent().unwrap_or(file).into(), imports: Vec::new() }
    }

    /// What `\import@path` holds here.
    pub fn import_path(&self) -> &str {
        self.imports.last().map_or("", String::as_str)
    }

    /// The folders inside an import of `folder`, which may be relative to the innermost import.
    pub(super) fn entering(&self, folder: &str, is_relative: bool) -> Self {
        let mut path = format!("{}{folder}", if is_relative { self.import_path() } else { "" });
        if !path.is_empty() && !path.ends_with('/') {
            path.push('/');
        }
        Self {
            root: self.root.clone(),
            imports: self.imports.iter().cloned().chain([path]).collect(),
        }
    }

    /// The first of these names that is a file: in the imported folders from the inside out, and
    /// then beside the root.
    pub fn find(
        &self,
        names: &[String],
        files: &mut dyn Files,
    ) -> Result<Option<(PathBuf, Vec<u8>)>> {
        for name in names {
            for folder in self.imports.iter().rev().map(String::as_str).chain([""]) {
                let path = self.root.join(folder).join(name);
                if let Some(bytes) = files.read(&path)? {
                    return Ok(Some((path, bytes)));
                }
            }
        }
        Ok(None)
    }
}
