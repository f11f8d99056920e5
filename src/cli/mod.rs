//! The `dimtex` command: arguments, reporting and the watch loop.

mod arguments;
mod draw;
mod report;
mod watch;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::CommandFactory;
use clap::error::ErrorKind;

use crate::build::{Build, Goal, Outcome};
use crate::diagnostic::{Diagnostic, Result};
use crate::review::{self, Inspection};
use arguments::{Arguments, BuildFlags, Command};

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = Arguments::of_process();
    let mut diagnostics = Vec::new();
    let result = match arguments.command {
        None => build(
            arguments.file.unwrap_or_default(),
            &arguments.build,
            arguments.check,
            arguments.watch,
        ),
        Some(Command::Watch { file, build: flags }) => build(file, &flags, false, true),
        Some(command) => tool(command, &mut diagnostics).map(|()| true),
    };
    let is_good = result.unwrap_or_else(|error| {
        diagnostics.push(error);
        false
    });
    report::show(&diagnostics);
    ExitCode::from(u8::from(!is_good || diagnostics.iter().any(|diagnostic| diagnostic.is_error)))
}

/// Builds a document, and says whether that went without errors.
fn build(file: PathBuf, flags: &BuildFlags, check: bool, watch: bool) -> Result<bool> {
    if !watch && (flags.exec.is_some() || flags.poll) {
        Arguments::command()
            .error(ErrorKind::MissingRequiredArgument, "`--exec` and `--poll` need `--watch`")
            .exit();
    }
    if let Some(path) = &flags.output {
        draw::check_ending(
            path,
            false,
            "`-o` writes a copy of the document; name a .tex file, and run LaTeX on it",
        )?;
    }
    let goal = match &flags.output {
        Some(path) => Goal::Copy(file_or_stdout(path).map(PathBuf::from)),
        None if check => Goal::Check,
        None => Goal::Update,
    };
    let build = Build {
        file,
        goal,
        force: flags.force,
        depfile: flags.depfile.clone(),
        aux_dir: flags.aux_dir.clone(),
        options: flags.settings.options(),
    };
    if watch {
        return watch::watch(build, flags.exec.as_deref(), flags.poll).map(|()| true);
    }
    Ok(build_once(&build, |summary| summary).errors() == 0)
}

/// One build with all its messages.
fn build_once(build: &Build, status: impl FnOnce(String) -> String) -> Outcome {
    let mut outcome = report::with_progress(|progress| build.run(progress));
    let printed = outcome.copy.take().map(|copy| report::print(&copy));
    outcome.diagnostics.extend(printed.and_then(Result::err));
    report::show(&outcome.diagnostics);
    report::say(&status(report::summary(build, &outcome)));
    outcome
}

fn file_or_stdout(path: &Path) -> Option<&Path> {
    (path != Path::new("-")).then_some(path)
}

/// The commands that print one result.
fn tool(command: Command, diagnostics: &mut Vec<Diagnostic>) -> Result<()> {
    let mut output = Vec::new();
    match command {
        Command::Draw(arguments) => return draw::run(&arguments, diagnostics),
        Command::Inspect { file, json, realizer, settings } => {
            let options = &settings.options();
            let reports = report::with_progress(|progress| {
                Inspection { options, with_realizer: realizer, progress }.run(&file, diagnostics)
            })?;
            output = match (json, reports.is_empty()) {
                (true, _) => serde_json::to_string_pretty(&reports).unwrap_or_default() + "\n",
                (false, true) => format!("{}: no contexts or diagrams\n", file.display()),
                (false, false) => {
                    reports.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
                }
            }
            .into();
        }
        Command::Tidy { file, settings } => {
            output = review::tidy(&file, &settings.options(), diagnostics)?
        }
        Command::Completions { shell } => {
            clap_complete::generate(shell, &mut Arguments::command(), "dimtex", &mut output)
        }
        // Writing to memory cannot fail.
        Command::Man => _ = clap_mangen::Man::new(Arguments::command()).render(&mut output),
        Command::Watch { .. } => {}
    }
    report::print(&output)
}
