//! One job outside a build: for a data file, or for one block of a document.

use std::path::Path;

use super::inputs::Inputs;
use super::job::Job;
use super::plan::{Planner, template};
use super::root;
use super::table::Table;
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::document::{Block, Document, Folders};
use crate::figure::options::Options;

/// The job for a data file that stands alone, outside any document.
pub fn data_job(
    path: &Path,
    options: &Options,
    inputs: &mut Inputs,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Job> {
    let table = Table::of_file(path, &inputs.required(path)?, options, &[], diagnostics)?
        .derived(options, &[])?;
    let template = template(options, &Folders::default(), inputs)?.0;
    Ok(Job::alone(&path.display().to_string(), table, options, template))
}

/// The job of the block that has this name. Faults in other blocks are told only if there is none.
pub fn block_job(
    path: &Path,
    name: &str,
    options: &Options,
    inputs: &mut Inputs,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Job> {
    let mut found = Vec::new();
    let document = Document::read(root::find(path, inputs)?, inputs, &mut found);
    let blocks: Vec<&Block> = document.blocks.iter().collect();
    let jobs =
        Planner { inputs, diagnostics: &mut found, document: &document }.jobs(&blocks, options);
    let (mut wanted, others): (Vec<_>, Vec<_>) =
        jobs.into_iter().flatten().partition(|job| job.name.eq_ignore_ascii_case(name));
    if let Some(job) = wanted.pop() {
        return Ok(job);
    }
    let has_errors = found.iter().any(|diagnostic| diagnostic.is_error);
    diagnostics.extend(found);
    let names =
        listed(others.iter().filter_map(|job| Some(quoted(job.options.name.as_ref()?.text()))));
    let without = if has_errors { " without errors" } else { "" };
    let hint = if names.is_empty() {
        "give the block a `name`".into()
    } else {
        format!("the named blocks{without} are {names}")
    };
    Err(Diagnostic::error(format!("no block{without} is named {}", quoted(name))).hint(hint))
}
