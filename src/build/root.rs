//! From the file that the command line names to the root file of its document.

use std::path::{Path, PathBuf};

use super::inputs::Inputs;
use super::store::Store;
use crate::diagnostic::Result;
use crate::document::{Document, Files, Part};

/// How many times a root file may name another root in turn.
const LONGEST_CHAIN: usize = 8;

/// Reads the root file of the document that the file at `path` belongs to.
pub fn find(path: &Path, inputs: &mut Inputs) -> Result<Part> {
    let path = spelled_out(path);
    let mut part = Part::new(&path, inputs.required(&path)?)?;
    for _ in 0..LONGEST_CHAIN {
        part = match part.declared_root() {
            Some(name) => {
                let root = part.path.with_file_name("").join(name.text());
                if inputs.identity(&root) == inputs.identity(&part.path) {
                    break;
                }
                Part::new(&root, inputs.required(&root).map_err(|error| error.at(&name))?)?
            }
            None => match main_of_subfile(&part, inputs) {
                Some(main) => main,
                None => break,
            },
        };
    }
    Ok(part)
}

/// The path with `.tex` added if only that file exists, since TeX lets the ending be left off.
fn spelled_out(path: &Path) -> PathBuf {
    let mut with_extension = path.as_os_str().to_owned();
    with_extension.push(".tex");
    let with_extension = PathBuf::from(with_extension);
    if !path.is_file() && with_extension.is_file() { with_extension } else { path.into() }
}

/// The document that a subfile's class option names, if that includes the subfile.
fn main_of_subfile(subfile: &Part, inputs: &mut Inputs) -> Option<Part> {
    let path = spelled_out(&beside(&subfile.path, subfile.main_file()?.text()));
    // With an index of its own beside the package, the subfile's job finds only those figures.
    let (own, main) = (Store::of(&subfile.path), Store::of(&path));
    if own.index().is_file() && inputs.identity(&own.package()) == inputs.identity(&main.package())
    {
        return None;
    }
    let main = Part::new(&path, inputs.read(&path).ok()??).ok()?;
    let parts = Document::read(main.clone(), inputs, &mut Vec::new()).parts;
    let identity = inputs.identity(&subfile.path);
    parts.iter().skip(1).any(|part| inputs.identity(&part.path) == identity).then_some(main)
}

/// A path relative to a file's folder, without `parts/..` where that changes nothing.
fn beside(file: &Path, relative: &str) -> PathBuf {
    let (mut folder, mut rest) = (file.with_file_name(""), relative);
    let is_plain =
        |folder: &Path| folder.file_name().is_some() && !folder.components().as_path().is_symlink();
    while let Some(above) = rest.strip_prefix("../").filter(|_| is_plain(&folder)) {
        folder.pop();
        rest = above;
    }
    folder.join(rest)
}
