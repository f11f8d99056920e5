//! `dimtex draw`: one data file or one block, in any format.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::arguments::{Draw, file_or_stdout};
use super::report;
use crate::build::definitions::Definitions;
use crate::build::export::Export;
use crate::build::inputs::Inputs;
use crate::build::job::Job;
use crate::build::{single, store};
use crate::data::ending;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::options::Options;
use crate::render::{Format, Template};

pub fn run(arguments: &Draw, diagnostics: &mut Vec<Diagnostic>) -> Result<()> {
    let Draw { file, block, format: asked, output, dpi, settings } = arguments;
    let (output, options) = (output.as_deref().and_then(file_or_stdout), settings.options());
    let mut inputs = Inputs::default();
    let (mut job, definitions) = match block {
        Some(name) => single::block_job(file, name, &options, &mut inputs, diagnostics)?,
        None => (data_job(file, &options, &mut inputs, diagnostics)?, Definitions::default()),
    };
    output.map(|path| inputs.protect(path)).transpose()?;
    let chosen = choose(*asked, output, &options, &job)?;
    match chosen {
        Some(Format::Tikz) => job.template = Template::tikz(),
        Some(Format::Fca) if options.template.is_none() => job.template = Template::fca(),
        _ => {}
    }
    let format = chosen.unwrap_or(Format::Fca);
    if block.is_some() && format.is_picture() {
        single::lend_measures(file, &mut job, &mut inputs)?;
    }
    // A block's own options win over `--set`, but that must not bar it from a format for good.
    if let Some(show) = options.given.get("show")
        && format.check_holds(&job.options).is_err()
    {
        job.options.show = options.show;
        job.options.given.insert("show".into(), show.clone());
    }
    let export = Export {
        job: &job,
        definitions: &definitions,
        diagram: None,
        format,
        dpi: dpi.unwrap_or_default(),
    };
    let mut found = job.table.warnings.clone();
    let bytes = report::with_progress(|progress| export.bytes(progress, &mut found));
    diagnostics.extend(
        found.into_iter().map(|found| if block.is_some() { found.at(&job.head) } else { found }),
    );
    match (bytes, output) {
        (Some(bytes), Some(path)) => store::write(path, &bytes),
        (Some(bytes), None) => report::print(&bytes),
        (None, _) => Ok(()),
    }
}

fn data_job(
    file: &Path,
    options: &Options,
    inputs: &mut Inputs,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Job> {
    single::data_job(file, options, &[], inputs, diagnostics).map_err(|error| {
        match ending(file).as_str() {
            "tex" | "ltx" if file.is_file() => {
                Diagnostic::error(format!("{} is a document, not a data file", file.display()))
                    .hint("name one of its blocks with `--block NAME`")
            }
            _ => error,
        }
    })
}

/// The format that was asked for or that the output's name promises. `None` leaves it to the template.
fn choose(
    asked: Option<Format>,
    output: Option<&Path>,
    options: &Options,
    job: &Job,
) -> Result<Option<Format>> {
    let Some(path) = output else {
        if asked.is_some_and(|format| !format.is_text()) && io::stdout().is_terminal() {
            return Err(Diagnostic::error("a PDF or a PNG cannot be shown in a terminal")
                .hint("name a file with `-o`"));
        }
        return Ok(asked);
    };
    match (asked, Format::promised_by(path, job.options.has_own_template())?) {
        (Some(asked), Some(promised))
            if asked != promised
                && (!asked.is_text() || !promised.is_text() || promised == Format::Csv) =>
        {
            let message =
                format!("cannot write the format `{}` to {}", asked.name(), path.display());
            Err(Diagnostic::error(message).hint("change the ending, or leave `--format` out"))
        }
        (None, Some(promised)) if promised.is_left_to_template(options) => Ok(None),
        (asked, promised) => Ok(asked.or(promised)),
    }
}
