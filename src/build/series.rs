//! Which block each block follows in its arrangement, by `like` or by `from`.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::job::Job;
use crate::diagnostic::{Diagnostic, Span};
use crate::figure::series::{Bond, Precedent};

/// Longer than this, a series is taken for a circle.
pub const LONGEST_CHAIN: usize = 64;

/// A block that is followed, and the name by which it is.
#[derive(Clone)]
pub struct Link {
    pub bond: Bond,
    pub index: usize,
    pub name: Span,
}

/// Gives each job its precedent. One in a circle is an error; one that follows a block with an
/// error is dropped, since it would be drawn otherwise than it will be once that is mended.
pub fn join(jobs: &mut [Option<Job>], links: &[Option<Link>], diagnostics: &mut Vec<Diagnostic>) {
    let depth = |start: usize| {
        let chain = std::iter::successors(Some(start), |&at| Some(links[at].as_ref()?.index));
        chain.take(LONGEST_CHAIN + 1).count()
    };
    let mut sequence: Vec<(usize, usize)> = (0..jobs.len()).map(|at| (depth(at), at)).collect();
    sequence.sort_unstable();
    let mut precedents: HashMap<usize, Arc<Precedent>> = HashMap::new();
    for (depth, at) in sequence {
        let Some(Link { bond, index, name }) = &links[at] else { continue };
        if depth > LONGEST_CHAIN && jobs[at].take().is_some() {
            diagnostics.push(
                Diagnostic::error(format!(
                    "`like` leads in a circle, or through more than {LONGEST_CHAIN} blocks"
                ))
                .at(name)
                .hint("let the first block of a series go without `like`"),
            );
        }
        let Some(source) = jobs[*index].as_ref().filter(|_| jobs[at].is_some()) else {
            jobs[at] = None;
            continue;
        };
        let precedent = precedents.entry(*index).or_insert_with(|| precedent(source)).clone();
        let ingredients = source.ingredients.clone();
        if let Some(job) = &mut jobs[at] {
            job.precedent = Some((*bond, precedent));
            if *bond == Bond::Like {
                job.add_ingredients(ingredients);
            }
        }
    }
}

fn precedent(job: &Job) -> Arc<Precedent> {
    Arc::new(Precedent {
        context: job.table.context.clone(),
        table: job.table.style.clone(),
        options: job.options.clone(),
        touch_ups: job.touch_ups.clone(),
        page: job.page,
        precedent: job.precedent.clone(),
        arranged: OnceLock::new(),
    })
}
