//! The `dimtex` command.
//!
//! [`main`] reads the `arguments`, and `run` hands them on: to one `build`, to the `watch` loop
//! with or without the server of `edit`, to `draw`, or to `review`. All that the user sees goes
//! through `report`.

mod arguments;
mod build;
mod draw;
mod edit;
mod report;
mod stack;
mod watch;

use std::ffi::OsString;
use std::panic::resume_unwind;
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;
use clap::error::ErrorKind;

use crate::diagnostic::{Diagnostic, Result};
use crate::figure::options::Options;
use crate::review::{self, Inspection};
use arguments::{Arguments, Command};
use stack::STACK;

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    main_with(&Vec::from_iter(std::env::args_os())).into()
}

/// Runs the command line `words`, whose first is the program's name, and returns the exit status.
/// Wrong usage, `--help` and Ctrl-C in watch mode end the process instead.
pub fn main_with(words: &[OsString]) -> u8 {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || command(words)) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => command(words),
        }
    })
}

fn command(words: &[OsString]) -> u8 {
    let arguments = Arguments::of(words);
    let mut diagnostics = Vec::new();
    let result = run(arguments, &mut diagnostics);
    let is_good = result.unwrap_or_else(|error| {
        diagnostics.push(error);
        false
    });
    report::show(&diagnostics);
    u8::from(!is_good || diagnostics.iter().any(|diagnostic| diagnostic.is_error))
}

/// Carries out a command line, and says whether it went without errors.
fn run(arguments: Arguments, diagnostics: &mut Vec<Diagnostic>) -> Result<bool> {
    let Arguments { command, file, watch, check, build: flags } = arguments;
    let mut output = Vec::new();
    match command {
        None if watch => {
            watch::watch(build::of_flags(file.unwrap_or_default(), &flags, false)?, &flags, || {})?
        }
        None if flags.exec.is_some() || flags.poll => Arguments::command()
            .error(ErrorKind::MissingRequiredArgument, "`--exec` and `--poll` need `--watch`")
            .exit(),
        None => {
            let build = build::of_flags(file.unwrap_or_default(), &flags, check)?;
            return Ok(build::once(&build, |summary| summary).errors() == 0);
        }
        Some(Command::Watch { file, build: flags }) => {
            watch::watch(build::of_flags(file, &flags, false)?, &flags, || {})?
        }
        Some(Command::Edit { file, serving, build: flags }) => {
            let build = build::of_flags(file, &flags, false)?;
            let server = edit::Server::start(&build, serving)?;
            watch::watch(build, &flags, || server.let_page_go_first())?
        }
        Some(Command::Draw(arguments)) => draw::run(&arguments, diagnostics)?,
        Some(Command::Inspect { file, json, realizer, settings }) => {
            output = inspect(&file, json, realizer, &settings.options(), diagnostics)?.into()
        }
        Some(Command::Tidy { file, settings }) => {
            output = review::tidy(&file, &settings.options(), diagnostics)?
        }
        Some(Command::Completions { shell }) => {
            clap_complete::generate(shell, &mut Arguments::command(), "dimtex", &mut output)
        }
        // Writing to memory cannot fail.
        Some(Command::Man) => _ = clap_mangen::Man::new(Arguments::command()).render(&mut output),
    }
    report::print(&output).map(|()| true)
}

fn inspect(
    file: &Path,
    as_json: bool,
    with_realizer: bool,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<String> {
    let reports = report::with_progress(|progress| {
        Inspection { options, with_realizer, progress }.run(file, diagnostics)
    })?;
    Ok(match (as_json, reports.is_empty()) {
        (true, _) => serde_json::to_string_pretty(&reports).unwrap_or_default() + "\n",
        (false, true) => format!("{}: no contexts or diagrams\n", file.display()),
        (false, false) => reports.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"),
    })
}
