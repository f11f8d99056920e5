//! `dimtex FILE`: one build of a document, from its flags to its messages.

use std::path::{Path, PathBuf};

use super::arguments::{BuildFlags, file_or_stdout};
use super::report;
use crate::build::{Build, Goal, Outcome};
use crate::data::ending;
use crate::diagnostic::{Diagnostic, Result};
use crate::render::Format;

/// The build that the flags ask for.
pub fn of_flags(file: PathBuf, flags: &BuildFlags, check: bool) -> Result<Build> {
    if let Some(path) = &flags.output {
        check_ending_of_copy(path)?;
    }
    let goal = match &flags.output {
        Some(path) => Goal::Copy(file_or_stdout(path).map(PathBuf::from)),
        None if check => Goal::Check,
        None => Goal::Update,
    };
    Ok(Build {
        file,
        goal,
        force: flags.force,
        depfile: flags.depfile.clone(),
        aux_dir: flags.aux_dir.clone(),
        options: flags.settings.options(),
    })
}

/// One build with all its messages.
pub fn once(build: &Build, status: impl FnOnce(String) -> String) -> Outcome {
    let mut outcome = report::with_progress(|progress| build.run(progress));
    let printed = outcome.copy.take().map(|copy| report::print(&copy));
    outcome.diagnostics.extend(printed.and_then(Result::err));
    report::show(&outcome.diagnostics);
    report::say(&status(report::summary(build, &outcome)));
    outcome
}

/// Refuses a name for the copy of a document that promises anything but TeX.
fn check_ending_of_copy(output: &Path) -> Result<()> {
    if let Ok(None) = Format::promised_by(output, false) {
        return Ok(());
    }
    let (path, ending) = (output.display(), ending(output));
    let message = format!("cannot write {path}: dimtex makes no `.{ending}` file of a document");
    Err(Diagnostic::error(message).hint(
        "`-o` writes a copy for LaTeX, so name a .tex file; `dimtex draw --block NAME` writes one figure",
    ))
}
