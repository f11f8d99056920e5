//! The files that dimtex keeps for a document, and the rules that lose none of an author's work.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

use super::inputs;
use super::stamp::{Fingerprint, Stamp, without_returns};
use crate::diagnostic::{Diagnostic, Result};

const FOLDER: &str = "dimtex-figures";
const INDEX_SUFFIX: &str = ".index.tex";
const TEMPORARY_PREFIX: &str = ".dimtex-tmp";

/// The paths of one document's stored files, and the ways to replace and remove them.
pub struct Store {
    /// The root file's folder.
    home: PathBuf,
    /// The root file's name without its extension, in characters that TeX takes in a path.
    pub document: String,
}

impl Store {
    pub fn of(root: &Path) -> Self {
        let stem = root.file_stem().unwrap_or_default().to_string_lossy();
        let is_safe = |c: char| !c.is_control() && !"%#{}\\\"$^~&\u{fffd}".contains(c);
        let is_plain = stem.chars().all(is_safe)
            && !stem.contains("  ")
            && !stem.starts_with(['.', ' '])
            && !stem.ends_with([' ', '.']);
        let document = if is_plain && !stem.ends_with(".tex") {
            stem.into()
        } else {
            let hash = Fingerprint::default().add(&*stem).hex();
            format!("{}-{}", stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_"), &hash[..6])
        };
        Self { home: root.with_file_name(""), document }
    }

    pub fn package(&self) -> PathBuf {
        self.home.join("dimtex.sty")
    }

    pub fn figures(&self) -> PathBuf {
        self.home.join(FOLDER).join(&self.document)
    }

    pub fn figure(&self, name: &str) -> PathBuf {
        self.figures().join(format!("{name}.tex"))
    }

    pub fn index(&self) -> PathBuf {
        self.home.join(FOLDER).join(format!("{}{INDEX_SUFFIX}", self.document))
    }

    /// The list of all documents that keep figures in this folder.
    pub fn catalogue(&self) -> PathBuf {
        self.home.join(FOLDER).join("index.tex")
    }

    pub fn documents(&self) -> BTreeSet<String> {
        let indexed = names_in(&self.home.join(FOLDER))
            .filter_map(|name| Some(name.strip_suffix(INDEX_SUFFIX)?.into()));
        indexed.chain([self.document.clone()]).collect()
    }

    /// The names of the stored figures. What was moved aside has a dot in its name, and is not one.
    pub fn figure_names(&self) -> BTreeSet<String> {
        let stems = names_in(&self.figures())
            .filter_map(|name| Some(name.strip_suffix(".tex")?.to_string()));
        stems.filter(|stem| !stem.contains('.')).collect()
    }

    /// Waits for other runs in this folder, and holds them off until the result is dropped. Where
    /// that cannot be done, as in a read-only folder, writes are still atomic or fail by themselves.
    pub fn lock(&self) -> Option<File> {
        let folder = self.home.join(FOLDER);
        fs::create_dir_all(&folder).ok()?;
        // Windows locks no file that is open for appending alone.
        let lock =
            File::options().read(true).append(true).create(true).open(folder.join(".lock")).ok()?;
        lock.lock().ok()?;
        // With the lock held, temporary files can only be those of a run that was killed.
        for folder in [self.figures(), folder] {
            let leftovers = names_in(&folder).filter(|name| name.starts_with(TEMPORARY_PREFIX));
            leftovers.for_each(|name| _ = fs::remove_file(folder.join(name)));
        }
        Some(lock)
    }

    /// Writes a stamped file. What stands there and is not dimtex's own text is moved aside first.
    pub fn replace(&self, path: &Path, bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let folder = if path == self.package() { self.home.join(FOLDER) } else { self.figures() };
        fs::create_dir_all(&folder).map_err(|fault| cannot_write(path, &fault))?;
        if let Some(old) =
            inputs::read(path)?.filter(|old| Stamp::of(old).is_none_or(|stamp| stamp.is_edited))
        {
            warnings.push(set_aside(path, &old, &folder)?);
        }
        write_through(&folder, path, bytes)
    }

    /// Removes a figure that no block uses, if dimtex wrote it. Says whether it did.
    pub fn remove(&self, name: &str, warnings: &mut Vec<Diagnostic>) -> Result<bool> {
        let path = self.figure(name);
        let Some(bytes) = inputs::read(&path).ok().flatten() else { return Ok(false) };
        let Some(stamp) = Stamp::of(&bytes) else { return Ok(false) };
        if stamp.is_edited {
            warnings.push(set_aside(&path, &bytes, &self.figures())?);
        }
        fs::remove_file(&path).map_err(|fault| cannot_write(&path, &fault))?;
        Ok(true)
    }
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok())
}

/// Copies an edited file to a free name in `folder`; the original stays until it is replaced.
fn set_aside(path: &Path, bytes: &[u8], folder: &Path) -> Result<Diagnostic> {
    let (stem, extension) = (
        path.file_stem().unwrap_or_default().display(),
        path.extension().unwrap_or_default().display(),
    );
    let mut copy = folder.join(format!("{stem}.edited.{extension}"));
    let mut number = 1;
    while copy.symlink_metadata().is_ok() && !holds(&copy, bytes) {
        number += 1;
        copy = folder.join(format!("{stem}.edited-{number}.{extension}"));
    }
    write(&copy, bytes)?;
    Ok(Diagnostic::warning(format!(
        "{} was edited by hand, and is moved aside to {}",
        path.display(),
        copy.display()
    ))
    .hint("`\\move`, `\\place` and `\\highlight` in a block last through every redrawing"))
}

/// The header of a stored file, if it is there and dimtex wrote it.
pub fn stamp_at(path: &Path) -> Option<Stamp> {
    Stamp::of(&inputs::read(path).ok()??)
}

/// Whether the file has this text, whatever its line ends.
pub fn holds(path: &Path, bytes: &[u8]) -> bool {
    inputs::read(path)
        .ok()
        .flatten()
        .is_some_and(|old| without_returns(&old) == without_returns(bytes))
}

/// Replaces a file in one step, so that a reader, a kill or a full disk never meets half of it.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    // Renaming over a device such as /dev/stdout would replace it.
    if fs::metadata(path).is_ok_and(|old| !old.is_file() && !old.is_dir()) {
        return fs::write(path, bytes).map_err(|fault| cannot_write(path, &fault));
    }
    write_through(&path.with_file_name("").join("."), path, bytes)
}

fn write_through(folder: &Path, path: &Path, bytes: &[u8]) -> Result<()> {
    temporary(folder, bytes, None)
        .and_then(|file| put_in_place(file, path))
        .map_err(|fault| cannot_write(path, &fault))
}

/// Renames a temporary file to `path`. Windows refuses while another program has the old file open,
/// as TeX or a virus scanner briefly may, so there it is tried again for two seconds.
pub fn put_in_place(mut file: NamedTempFile, path: &Path) -> io::Result<()> {
    const PAUSE: Duration = Duration::from_millis(50);
    let mut tries = if cfg!(windows) { 40 } else { 0 };
    loop {
        match file.persist(path) {
            Err(fault) if tries > 0 && !path.is_dir() => (file, tries) = (fault.file, tries - 1),
            outcome => return outcome.map(drop).map_err(|fault| fault.error),
        }
        std::thread::sleep(PAUSE);
    }
}

/// A file that is safely on the disk, to be renamed. Unlike the usual temporary file it has the
/// permissions of any new file, or those of a `model`.
pub fn temporary(
    folder: &Path,
    bytes: &[u8],
    model: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    let mut file = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(model) = model {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            _ = fchown(&file, Some(model.uid()), Some(model.gid()));
        }
        file.as_file().set_permissions(model.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    Ok(file)
}

pub fn cannot_write(path: &Path, fault: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot write {}: {}", path.display(), fault.kind()))
        .hint("check that the folder exists, can be written to and has room")
}
