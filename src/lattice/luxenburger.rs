//! The Luxenburger basis of a context's association rules: one rule for each edge of the lattice,
//! from the upper intent to what the lower one adds.

use super::Edge;
use super::background::Background;
use super::concepts::{Lattice, check_support};
use super::implications::{self, Implication};
use crate::context::Context;
use crate::diagnostic::Result;

/// The rules with at least this support and confidence: the most confident first, and among them
/// the best supported.
pub fn basis(
    context: &Context,
    background: &Background,
    min_support: usize,
    min_confidence: f64,
) -> Result<Vec<Implication>> {
    check_support(context, min_support)?;
    let Lattice { concepts, order, .. } = Lattice::of(context, min_support, usize::MAX)
        .map_err(|error| implications::refusal(&error.message))?;
    let sizes: Vec<usize> = concepts.iter().map(|concept| concept.extent.count_ones(..)).collect();
    // The quotient and the threshold are each rounded once, so they are equal if their exact values
    // are. A product such as 0.07 · 100 would be rounded twice.
    let is_confident =
        |&(lower, upper): &Edge| sizes[lower] as f64 / sizes[upper] as f64 >= min_confidence;
    let rule = |(lower, upper): Edge| {
        let (premise, whole) = (&concepts[upper].intent, &concepts[lower].intent);
        let rule = Implication {
            premise: premise.ones().collect(),
            conclusion: whole.difference(premise).collect(),
            support: sizes[lower],
            premise_support: sizes[upper],
        };
        rule.tightened(background)
    };
    let mut rules: Vec<_> = order.edges.into_iter().filter(is_confident).map(rule).collect();
    rules.sort_by(|a, b| b.confidence().total_cmp(&a.confidence()).then(a.rank().cmp(&b.rank())));
    Ok(rules)
}
