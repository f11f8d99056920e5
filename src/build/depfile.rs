//! Make rules that name every file a run read.

use std::path::{Path, PathBuf};

use super::inputs::{Found, Inputs};

/// `targets` depend on the inputs and on what was `generated`. Each of those has an empty rule, so
/// that make goes on when one is deleted; a file that was missed counts from when it appears.
pub fn rules(targets: &[&Path], inputs: &Inputs, generated: &[PathBuf]) -> String {
    let targets = targets.iter().map(|path| escaped(path)).collect::<Vec<_>>().join(" ");
    let files: Vec<String> =
        inputs.files().chain(generated.iter().map(PathBuf::as_path)).map(escaped).collect();
    let mut rules = format!(
        "{targets}:{}\n",
        files.iter().map(|file| format!(" \\\n  {file}")).collect::<String>()
    );
    let missed =
        inputs.found.iter().filter(|(path, found)| **found == Found::Nothing && !path.is_dir());
    for name in
        missed.map(|(path, _)| escaped(path)).filter(|name| !name.contains(['(', ')', '\\']))
    {
        rules += &format!("{targets}: $(wildcard {name})\n");
    }
    files.iter().fold(rules + "\n", |rules, file| rules + file + ":\n")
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
    // To make, `data (1)` is a member of an archive, which is never up to date.
    let (name, last) = name.strip_suffix(')').map_or((&*name, ""), |rest| (rest, "?"));
    name.chars().map(escape).collect::<String>() + last
}
