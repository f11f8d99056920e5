//! One job outside a build: for a data file, or for one block of a document.

use std::path::Path;

use super::definitions::Definitions;
use super::inputs::Inputs;
use super::job::Job;
use super::measured::Stored;
use super::plan::{Planner, template};
use super::store::Store;
use super::table::Table;
use super::{counts, root};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};
use crate::document::{Block, Document, Folders};
use crate::figure::options::Options;
use crate::table::scale::Rule;

/// The job for a data file that stands alone, outside any document.
pub fn data_job(
    path: &Path,
    options: &Options,
    rules: &[Rule],
    inputs: &mut Inputs,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Job> {
    let table = Table::of_file(path, &inputs.required(path)?, options, rules, diagnostics)?;
    table_job(&path.display().to_string(), table, options, rules, inputs)
}

/// The job for a table that has just been read. Messages call it `name`.
pub fn table_job(
    name: &str,
    table: Table,
    options: &Options,
    rules: &[Rule],
    inputs: &mut Inputs,
) -> Result<Job> {
    let table = table.derived(options, rules)?;
    Ok(Job::alone(name, table, options, template(options, &Folders::default(), inputs)?.0))
}

/// The job of the block that has this name, and the macros that hold there.
///
/// Faults in other blocks are told only if there is none.
pub fn block_job(
    path: &Path,
    name: &str,
    options: &Options,
    inputs: &mut Inputs,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(Job, Definitions)> {
    let mut found = Vec::new();
    let document = Document::read(root::find(path, inputs)?, inputs, &mut found);
    let blocks: Vec<&Block> = document.blocks.iter().collect();
    let mut jobs =
        Planner { inputs, diagnostics: &mut found, document: &document }.jobs(&blocks, options);
    let is_wanted = |own: &str| own.eq_ignore_ascii_case(name);
    let wanted =
        jobs.iter_mut().zip(&blocks).rev().find_map(|(job, block)| {
            Some((job.take_if(|job| is_wanted(&job.name))?, block.macros))
        });
    if let Some((job, before)) = wanted {
        return Ok((job, Definitions { document: document.macros.into(), before }));
    }
    let names: Vec<Span> =
        blocks.iter().zip(&jobs).filter_map(|(block, job)| counts::name(block, job)).collect();
    let last_error = found.iter().rposition(|diagnostic| diagnostic.is_error);
    let error = match last_error {
        Some(at) if names.iter().any(|own| is_wanted(own.text())) => found.remove(at),
        _ => {
            let hint = match listed(names.iter().map(|own| quoted(own.text()))) {
                names if !names.is_empty() => format!("the named blocks are {names}"),
                _ if last_error.is_some() => "another error may hide it".into(),
                _ => "give the block a `name`".into(),
            };
            Diagnostic::error(format!("no block is named {}", quoted(name))).hint(hint)
        }
    };
    diagnostics.extend(found);
    Err(error)
}

/// Gives the job of a block what LaTeX has measured for it, so that it is drawn as it is printed.
pub fn lend_measures(path: &Path, job: &mut Job, inputs: &mut Inputs) -> Result<()> {
    let store = Store::of(&root::find(path, inputs)?.path);
    Stored::read(&store, inputs).lend(job);
    Ok(())
}
