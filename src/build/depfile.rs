//! Make rules that name every file a run read.

use std::path::{Path, PathBuf};

use super::inputs::{FileState, Inputs};

/// A file that is never there, so that what depends on it is made again.
const ALWAYS: &str = "dimtex-data-changed";

/// Rules by which the `targets` depend on the inputs and on what was `generated`. The last target
/// is the file of these rules. Each prerequisite has an empty rule, so that make goes on when one
/// is deleted; a file that was missed counts from when it appears.
pub fn rules(targets: &[&Path], inputs: &Inputs, generated: &[PathBuf]) -> String {
    let depfile = targets.last().map(|path| for_shell(path)).unwrap_or_default();
    let targets = targets.iter().map(|path| escaped(path)).collect::<Vec<_>>().join(" ");
    let (unnamable, files): (Vec<&Path>, Vec<&Path>) = inputs
        .files()
        .chain(generated.iter().map(PathBuf::as_path))
        .partition(|path| is_unnamable(path));
    let mut files: Vec<String> = files.into_iter().map(escaped).collect();
    let mut rules = format!(
        "{targets}:{}\n",
        files.iter().map(|file| format!(" \\\n  {file}")).collect::<String>()
    );
    let missed =
        inputs.found.iter().filter(|(path, found)| **found == FileState::Nothing && !path.is_dir());
    for name in
        missed.map(|(path, _)| escaped(path)).filter(|name| !name.contains(['(', ')', '\\']))
    {
        rules += &format!("{targets}: $(wildcard {name})\n");
    }
    for file in unnamable.iter().map(|path| for_shell(path)) {
        rules += &format!(
            "{targets}: $(shell test -e {file} -a ! {file} -nt {depfile} || echo {ALWAYS})\n"
        );
    }
    files.extend(unnamable.first().map(|_| ALWAYS.into()));
    files.iter().fold(rules + "\n", |rules, file| rules + file + ":\n")
}

/// Whether make cannot name this path. To make, `data (1)` is a member of an archive however it is
/// written, and never up to date.
fn is_unnamable(path: &Path) -> bool {
    let name = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    name.ends_with(')') || name.starts_with('~') || name.contains(['\\', '\t'])
}

/// The path for the shell, in digits, so that nothing in it can be run.
fn for_shell(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    format!("\"$$(printf '{}')\"", bytes.map(|byte| format!("\\{byte:03o}")).collect::<String>())
}

fn escaped(path: &Path) -> String {
    let name = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let escape = |c: char| match c {
        ' ' | '#' | ':' | '*' | '?' | '[' => format!("\\{c}"),
        '$' => "$$".into(),
        // These cannot be quoted; a wildcard matches them.
        '\n' | '\r' | ';' | '=' | '%' | '|' => "?".into(),
        _ => c.into(),
    };
    name.chars().map(escape).collect()
}
