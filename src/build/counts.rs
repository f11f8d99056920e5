//! The numbers that `\dimtexvalue` prints.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::job::Job;
use crate::diagnostic::{Diagnostic, Result, Span, nearest, quoted};
use crate::document::{Block, Citation, Document};
use crate::figure::Request;
use crate::figure::options::Options;

const KINDS: [&str; 5] = ["objects", "attributes", "concepts", "edges", "implications"];

/// Each count, by the name of its block and its kind. Only those that the text may ask for are
/// worked out.
pub type Counts = BTreeMap<(String, &'static str), usize>;

/// The counts that the document asks for. `jobs` has a job for each block without an error.
pub fn of(document: &Document, jobs: &[Option<Job>], diagnostics: &mut Vec<Diagnostic>) -> Counts {
    let named = document.blocks.iter().zip(jobs).filter(|_| !document.citations.is_empty());
    let named: Vec<(Span, Option<&Job>)> =
        named.filter_map(|(block, job)| Some((name(block, job)?, job.as_ref()))).collect();
    let names: Vec<&str> = named.iter().map(|(name, _)| name.text()).collect();
    // Each wanted count has the first citation that is sure to ask for it, where an error is
    // reported.
    let mut wanted: BTreeMap<(usize, &'static str), Option<&Span>> = BTreeMap::new();
    for Citation { block, kind } in &document.citations {
        let (blocks, kinds) = match (chosen(block, &names, "block"), chosen(kind, &KINDS, "count"))
        {
            (Ok(blocks), Ok(kinds)) => (blocks, kinds),
            (blocks, kinds) => {
                diagnostics.extend(blocks.err().into_iter().chain(kinds.err()));
                continue;
            }
        };
        let sure = block.as_ref().and(kind.as_ref());
        for pair in
            blocks.iter().flat_map(|&block| kinds.iter().map(move |&kind| (block, KINDS[kind])))
        {
            let first = wanted.entry(pair).or_default();
            *first = first.or(sure);
        }
    }
    let counted = |(&(block, kind), sure): (&(usize, &'static str), &Option<&Span>)| match count(
        named[block].1?,
        kind,
    ) {
        Ok(number) => Some(Ok(((names[block].to_string(), kind), number))),
        Err(error) => sure.map(|span| Err(error.at(span))),
    };
    let results: Vec<Result<_>> = wanted.par_iter().filter_map(counted).collect();
    results
        .into_iter()
        .filter_map(|result| result.map_err(|error| diagnostics.push(error)).ok())
        .collect()
}

/// The name of a block, even of one that has an error and so no job.
pub(super) fn name(block: &Block, job: &Option<Job>) -> Option<Span> {
    let written = || {
        block
            .options
            .as_ref()?
            .settings()
            .into_iter()
            .rfind(|setting| setting.key.text() == "name")?
            .value
    };
    job.as_ref().map_or_else(written, |job| job.options.name.clone())
}

/// The index of the choice that is written, or of all choices if the argument comes from a macro.
fn chosen(written: &Option<Span>, choices: &[&str], noun: &str) -> Result<Vec<usize>> {
    let Some(written) = written else { return Ok((0..choices.len()).collect()) };
    let found = choices.iter().position(|choice| *choice == written.text());
    found.map(|at| vec![at]).ok_or_else(|| {
        let hint = match nearest(written.text(), choices.iter().copied()) {
            Some(guess) if noun == "count" => {
                format!("did you mean `{guess}`? The counts are {}", KINDS.join(", "))
            }
            Some(guess) => format!("did you mean `{guess}`?"),
            None => "give that block a `name`".into(),
        };
        Diagnostic::error(format!("no {noun} is named {}", quoted(written.text())))
            .at(written)
            .hint(hint)
    })
}

fn count(job: &Job, kind: &str) -> Result<usize> {
    // A lattice that is too large to draw can still be counted.
    let options = &Options { max_concepts: usize::MAX, ..job.options.clone() };
    let request = Request { options, ..job.request() };
    if kind != "objects" {
        job.table.check_scaled()?;
    }
    Ok(match kind {
        "objects" => request.context.objects.len(),
        "attributes" => request.context.attributes.len(),
        "concepts" => request.lattice()?.order.len(),
        "edges" => request.lattice()?.order.edges.len(),
        _ => request.implications()?.len(),
    })
}
