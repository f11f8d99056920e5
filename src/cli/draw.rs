//! `dimtex draw`: one data file or one block, in any format.

use std::path::Path;

use super::arguments::{Draw, Format};
use super::{file_or_stdout, report};
use crate::build::inputs::Inputs;
use crate::build::{single, store};
use crate::context::burmeister;
use crate::data::ending;
use crate::diagnostic::{Diagnostic, Result};
use crate::render::{self, Template};

/// Endings of files that are not text.
const BINARY: [&str; 20] = [
    "pdf", "png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp", "dvi", "emf", "wmf", "svgz",
    "xlsx", "xls", "ods", "docx", "odt", "pptx", "zip",
];
/// Endings of text that only an author's own template could write.
const OTHER_TEXT: [&str; 14] = [
    "eps", "ps", "html", "htm", "dot", "gv", "csv", "tsv", "cex", "slf", "con", "oal", "csc",
    "rcft",
];

/// Refuses an output whose name promises what it would not hold.
pub fn check_ending(output: &Path, has_template: bool, hint: &str) -> Result<()> {
    let ending = ending(output);
    if BINARY.contains(&ending.as_str()) || !has_template && OTHER_TEXT.contains(&ending.as_str()) {
        let message =
            format!("cannot write {}: dimtex makes no `.{ending}` files", output.display());
        return Err(Diagnostic::error(message).hint(hint));
    }
    Ok(())
}

pub fn run(arguments: &Draw, diagnostics: &mut Vec<Diagnostic>) -> Result<()> {
    let Draw { file, block, format, output, settings } = arguments;
    let (output, options) = (output.as_deref().and_then(file_or_stdout), settings.options());
    let mut inputs = Inputs::default();
    let mut job = match block {
        Some(name) => single::block_job(file, name, &options, &mut inputs, diagnostics)?,
        None => single::data_job(file, &options, &mut inputs, diagnostics).map_err(|error| {
            match ending(file).as_str() {
                "tex" | "ltx" if file.is_file() => {
                    Diagnostic::error(format!("{} is a document, not a data file", file.display()))
                        .hint("name one of its blocks with `--block NAME`")
                }
                _ => error,
            }
        })?,
    };
    if let Some(path) = output {
        let hint = "it writes .tex, .svg, .json and .cxt; LaTeX or an SVG converter makes the rest";
        inputs.protect(path)?;
        check_ending(path, job.options.has_own_template(), hint)?;
    }
    let by_ending = output.and_then(|path| match ending(path).as_str() {
        "svg" => Some(Format::Svg),
        "json" => Some(Format::Json),
        "cxt" | "ctx" => Some(Format::Cxt),
        _ => None,
    });
    let chosen = format.or(by_ending.filter(|_| options.template.is_none()));
    match chosen {
        Some(Format::Tikz) => job.template = Template::tikz(),
        Some(Format::Fca) if options.template.is_none() => job.template = Template::fca(),
        _ => {}
    }
    let mut found = job.table.warnings.clone();
    let request = job.request();
    let bytes = report::with_progress(|progress| match chosen {
        Some(Format::Cxt) => {
            Some(job.table.check_scaled().map(|()| burmeister::write(request.context).into_bytes()))
        }
        Some(Format::Svg) => job
            .diagram(progress, &mut found)
            .map(|diagram| Ok(render::svg(request, &diagram)?.into())),
        Some(Format::Json) => job.json(progress, &mut found).map(|text| Ok(text.into())),
        _ => job.self_contained(progress, &mut found).map(|text| Ok(job.encoding.encode(&text))),
    });
    diagnostics.extend(
        found.into_iter().map(|found| if block.is_some() { found.at(&job.head) } else { found }),
    );
    match (bytes.transpose()?, output) {
        (Some(bytes), Some(path)) => store::write(path, &bytes),
        (Some(bytes), None) => report::print(&bytes),
        (None, _) => Ok(()),
    }
}
