//! The order dimension, and whether a realizer of that size is additive.
//!
//! Linear extensions form a realizer exactly if each critical pair is reversed in one of them. A
//! realizer is additive if each extension's vector of ranks lies in the additive space; those
//! extensions are listed one by one, and then searched for enough that reverse every pair.

use fixedbitset::FixedBitSet;
use nalgebra::DVector;

use super::extension::orientation;
use super::projection::AdditiveSpace;
use super::sat::{LinearExtensions, OutOfSteps};
use crate::geometry::point;
use crate::lattice::{Node, Order};

/// A linear extension, as the rank of each node in it.
type ExtensionRanks = Vec<usize>;

/// The most concepts for which additive extensions are listed. That keeps a copy of the open nodes'
/// equations for each rank, which takes cubic memory.
const MOST_CONCEPTS: usize = 200;

/// A realizer with the fewest linear extensions.
pub fn smallest(order: &Order, steps: usize) -> Result<Vec<ExtensionRanks>, OutOfSteps> {
    if let Some(found) = orientation::realizer(order) {
        let mut ranks = found.ranks.to_vec();
        ranks.dedup();
        return Ok(ranks);
    }
    let pairs = critical_pairs(order);
    // No extension reverses two of the `clashing` pairs, so each can be given its own extension in
    // advance.
    let mut clashing: Vec<(Node, Node)> = Vec::new();
    for &first in pairs.iter().take(500) {
        let mut clique = vec![first];
        for &(a, b) in &pairs {
            if clique.iter().all(|&(c, d)| order.le(a, d) && order.le(c, b)) {
                clique.push((a, b));
            }
        }
        clashing = std::cmp::max_by_key(clique, clashing, Vec::len);
    }
    let mut size = clashing.len().max(3);
    loop {
        let mut problem = LinearExtensions::new(order, size, steps)?;
        for &(a, b) in &pairs {
            problem.require(&(0..size).map(|i| problem.below(i, b, a)).collect::<Vec<_>>());
        }
        for (i, &(a, b)) in clashing.iter().enumerate() {
            problem.require(&[problem.below(i, b, a)]);
        }
        if let Some(realizer) = problem.solve()? {
            return Ok(realizer);
        }
        size += 1;
    }
}

/// The incomparable `(a, b)` for which `a < b` could be added with no other pair following.
fn critical_pairs(order: &Order) -> Vec<(Node, Node)> {
    let pairs =
        order.join_irreducibles().flat_map(|a| order.meet_irreducibles().map(move |b| (a, b)));
    let is_critical = |&(a, b): &(Node, Node)| {
        !order.comparable(a, b)
            && order.lower_covers[a].iter().all(|&v| order.le(v, b))
            && order.upper_covers[b].iter().all(|&v| order.le(a, v))
    };
    pairs.filter(is_critical).collect()
}

/// Whether some realizer with as many extensions as `known` is additive.
pub fn has_additive(
    space: &AdditiveSpace,
    known: &[ExtensionRanks],
    steps: usize,
) -> Result<bool, OutOfSteps> {
    let is_additive = |ranks: &ExtensionRanks| {
        let points: Vec<_> = ranks.iter().map(|&rank| point(rank as f64, 0.0)).collect();
        space.basis.project(&points).iter().zip(&points).all(|(a, b)| (a.x - b.x).abs() < 1e-6)
    };
    if known.iter().all(is_additive) {
        return Ok(true);
    }
    let pairs = critical_pairs(space.order);
    let mut reversals = std::collections::BTreeSet::new();
    let listed = additive_extensions(space, steps, &mut |ranks| {
        let mut reversed = FixedBitSet::with_capacity(pairs.len());
        reversed.extend((0..pairs.len()).filter(|&i| ranks[pairs[i].1] < ranks[pairs[i].0]));
        reversals.insert(reversed);
    });
    let reversals: Vec<FixedBitSet> = reversals.into_iter().collect();
    let none = FixedBitSet::with_capacity(pairs.len());
    // A list that is not complete can still prove that there is one.
    if covers(&reversals, &none, known.len(), &mut (100 * steps))? {
        Ok(true)
    } else {
        listed.map(|()| false)
    }
}

/// Whether `more` of the sets fill what `done` lacks.
fn covers(
    sets: &[FixedBitSet],
    done: &FixedBitSet,
    more: usize,
    steps: &mut usize,
) -> Result<bool, OutOfSteps> {
    let Some(missing) = done.zeroes().next() else { return Ok(true) };
    if more == 0 {
        return Ok(false);
    }
    *steps = steps.checked_sub(sets.len()).ok_or(OutOfSteps)?;
    for set in sets.iter().filter(|set| set[missing]) {
        if covers(sets, &(done | set), more - 1, steps)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Calls `found` with each linear extension whose ranks are an additive coordinate.
pub fn additive_extensions(
    space: &AdditiveSpace,
    steps: usize,
    found: &mut dyn FnMut(&ExtensionRanks),
) -> Result<(), OutOfSteps> {
    let order = space.order;
    if order.len() > MOST_CONCEPTS {
        return Err(OutOfSteps);
    }
    let open = order.nodes().map(|node| Open { node, known: 0.0, free: space.basis.row(node) });
    let (ranks, steps) = (vec![usize::MAX; order.len()], 30 * steps);
    ExtensionLister { order, ranks, steps, found }.place_next(&open.collect::<Vec<_>>())
}

/// A node without a rank yet. Its rank is `known` plus a part that the choices so far leave free.
struct Open {
    node: Node,
    known: f64,
    free: DVector<f64>,
}

impl Open {
    fn forced_rank(&self) -> Option<f64> {
        (self.free.norm_squared() < 1e-12).then_some(self.known)
    }
}

struct ExtensionLister<'a> {
    order: &'a Order,
    ranks: ExtensionRanks,
    steps: usize,
    found: &'a mut dyn FnMut(&ExtensionRanks),
}

impl ExtensionLister<'_> {
    fn place_next(&mut self, open: &[Open]) -> Result<(), OutOfSteps> {
        if open.is_empty() {
            (self.found)(&self.ranks);
        }
        let rank = self.order.len() - open.len();
        let mut taken = vec![None; open.len()];
        for (node, forced) in open.iter().filter_map(|o| Some((o.node, o.forced_rank()?))) {
            let ahead = forced.round() - rank as f64;
            let is_whole = (forced - forced.round()).abs() < 1e-6 && ahead >= 0.0;
            match taken.get_mut(ahead as usize) {
                Some(slot @ None) if is_whole => *slot = Some(node),
                _ => return Ok(()),
            }
        }
        for next in open {
            let is_due = taken[0].map_or_else(|| next.forced_rank().is_none(), |v| v == next.node);
            if is_due && self.order.lower_covers[next.node].iter().all(|&v| self.ranks[v] < rank) {
                self.steps = self.steps.checked_sub(open.len()).ok_or(OutOfSteps)?;
                self.ranks[next.node] = rank;
                self.place_next(&after_placing(next, rank, open))?;
                self.ranks[next.node] = usize::MAX;
            }
        }
        Ok(())
    }
}

/// One step of elimination: what the rank of `placed` tells about the other nodes.
fn after_placing(placed: &Open, rank: usize, open: &[Open]) -> Vec<Open> {
    let weight =
        if placed.forced_rank().is_some() { 0.0 } else { 1.0 / placed.free.norm_squared() };
    let update = |other: &Open| {
        let share = weight * other.free.dot(&placed.free);
        let known = other.known + share * (rank as f64 - placed.known);
        Open { node: other.node, known, free: &other.free - &placed.free * share }
    };
    open.iter().filter(|other| other.node != placed.node).map(update).collect()
}
