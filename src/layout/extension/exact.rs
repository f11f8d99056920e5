//! A proof that an extension is minimal: a SAT solver is asked for one with fewer added pairs,
//! until there is none.

use batsat::Lit;

use super::Extension;
use crate::lattice::Order;
use crate::layout::sat::{LinearExtensions, OutOfSteps};

/// The proof is given up if the counter of added pairs would take more clauses than about this
/// many.
const MOST_COUNTING_CLAUSES: usize = 2_000_000;

/// Improves `best` until it is proved minimal. If the steps run out, it is the best one found.
pub fn minimise(order: &Order, best: &mut Extension, steps: usize) -> Result<(), OutOfSteps> {
    let pairs = order.nodes().flat_map(|a| a.earlier().map(move |b| (a, b)));
    let incomparable = || pairs.clone().filter(|&(a, b)| !order.comparable(a, b));
    let mut problem = LinearExtensions::new(order, 2, steps)?;
    if incomparable().count() * best.added > MOST_COUNTING_CLAUSES {
        return Err(OutOfSteps);
    }
    let mut agreements = Vec::new();
    for (a, b) in incomparable() {
        let (first, second, alike) =
            (problem.below(0, a, b), problem.below(1, a, b), problem.variable());
        problem.require(&[!first, !second, alike]);
        problem.require(&[first, second, alike]);
        problem.require(&[first, !second, !alike]);
        problem.require(&[!first, second, !alike]);
        if agreements.is_empty() {
            // The two extensions can be exchanged; only one of the two ways need be searched.
            problem.require(&[first, !second]);
        }
        agreements.push(alike);
    }
    let at_least = count(&mut problem, &agreements, best.added);
    while best.added > 0 {
        problem.require(&[!at_least[best.added - 1]]);
        let Some(ranks) = problem.solve()? else { break };
        *best = Extension::new(order, [ranks[0].clone(), ranks[1].clone()]);
    }
    Ok(())
}

/// A totalizer: literal `i` of the result is forced if more than `i` inputs hold, up to `most`.
fn count(problem: &mut LinearExtensions, inputs: &[Lit], most: usize) -> Vec<Lit> {
    if inputs.len() <= 1 {
        return inputs.to_vec();
    }
    let (left, right) = inputs.split_at(inputs.len() / 2);
    let (left, right) = (count(problem, left, most), count(problem, right, most));
    let sums: Vec<Lit> = (0..inputs.len().min(most)).map(|_| problem.variable()).collect();
    for i in 0..=left.len() {
        for j in (0..=right.len()).filter(|j| (1..=sums.len()).contains(&(i + j))) {
            let parts = left[..i].last().into_iter().chain(right[..j].last());
            let clause: Vec<Lit> = parts.map(|&part| !part).chain([sums[i + j - 1]]).collect();
            problem.require(&clause);
        }
    }
    sums
}
