//! The two-dimensional extension (DimDraw): two linear extensions that agree on as few
//! incomparable pairs as possible.
//!
//! Dimension 2 is decided exactly. Otherwise the pair is annealed: a node leaves one extension and
//! is put back between its covers, at a place drawn by how many agreements it would have there.

pub mod exact;
pub mod orientation;
mod pair;

use super::LayoutSettings;
use crate::diagnostic::Diagnostic;
use crate::lattice::{Node, Order, places};
use crate::progress::Task;
use crate::random::Random;
pub use pair::{AddedPairs, Extension};

/// Several good extensions, the best first: those of equal cost can draw very differently.
pub fn search(
    order: &Order,
    settings: &LayoutSettings,
    task: &Task,
    warnings: &mut Vec<Diagnostic>,
) -> (Vec<Extension>, AddedPairs) {
    let (starts, sweeps) = (settings.starts(order), settings.effort.sweeps(order));
    let mut found: Vec<Extension> = orientation::realizer(order).into_iter().collect();
    found.extend(task.map(10, (found.len()..starts).collect(), |index| {
        anneal(order, sweeps, &mut Random::new(settings.seed, index))
    }));
    found.sort_by_key(|extension| extension.added);
    // Dimension 2 is decided exactly, so one added pair needs no further proof.
    let mut is_proved_minimal = found[0].added <= 1;
    if settings.exact && !is_proved_minimal {
        is_proved_minimal =
            exact::minimise(order, &mut found[0], settings.effort.proof_steps()).is_ok();
        if !is_proved_minimal {
            warnings.push(
                Diagnostic::warning(format!(
                    "`exact` ran out of steps: the extension by {} pairs is not proved minimal",
                    found[0].added
                ))
                .hint("try `effort=thorough`; the proof is out of reach for most lattices of over 30 concepts"),
            );
        }
    }
    let count = found[0].added;
    if settings.exact {
        found.retain(|extension| extension.added == count);
    }
    (found, AddedPairs { count, is_proved_minimal })
}

/// One annealing run of so many sweeps over all nodes.
pub fn anneal(order: &Order, sweeps: usize, random: &mut Random) -> Extension {
    let first = depth_first(order, &random.permutation(order.len()));
    let second = depth_first(order, &places(&first));
    let mut sequences = [first, second];
    let mut ranks = [places(&sequences[0]), places(&sequences[1])];
    let (hottest, mut scratch) = (0.5 + 0.02 * order.len() as f64, Vec::new());
    for sweep in 1..=sweeps {
        let left = (1.0 - sweep as f64 / (0.85 * sweeps as f64)).max(0.0);
        let odds = boltzmann_odds(0.08 + hottest * left * left);
        for node in random.permutation(order.len()).into_iter().map(Node::new) {
            for sequence in &mut sequences {
                let [own, other] = &mut ranks;
                let mut line = LinearExtension { sequence, own, other };
                let place = line.draw_place(order, node, &odds, &mut scratch, random);
                line.shift(node, place);
                ranks.swap(0, 1);
            }
        }
    }
    Extension::new(order, ranks)
}

/// The odds, out of 4096, of a place that costs 0, 1, 2… more than the best, for as long as they
/// are not 0.
fn boltzmann_odds(temperature: f64) -> Vec<usize> {
    let odds = |excess: u32| (4096.0 * libm::exp(-f64::from(excess) / temperature)) as usize;
    (0..).map(odds).take_while(|&odds| odds > 0).collect()
}

/// The linear extension that climbs as long as it can, to the cover of highest priority.
fn depth_first(order: &Order, priority: &[usize]) -> Vec<Node> {
    let mut waiting: Vec<usize> = order.lower_covers.iter().map(Vec::len).collect();
    let mut stack: Vec<Node> = order.nodes().filter(|&node| waiting[node] == 0).collect();
    stack.sort_by_key(|&node| priority[node]);
    let mut sequence = Vec::new();
    while let Some(node) = stack.pop() {
        sequence.push(node);
        let fresh = stack.len();
        for &upper in &order.upper_covers[node] {
            waiting[upper] -= 1;
            stack.extend((waiting[upper] == 0).then_some(upper));
        }
        stack[fresh..].sort_by_key(|&node| priority[node]);
    }
    sequence
}

/// One of the two linear extensions, with each node's rank in it (`own`) and in the `other`.
struct LinearExtension<'a> {
    sequence: &'a mut [Node],
    own: &'a mut [usize],
    other: &'a [usize],
}

impl LinearExtension<'_> {
    /// A random place for `node` between its covers, drawn by the `odds` of its cost.
    fn draw_place(
        &self,
        order: &Order,
        node: Node,
        odds: &[usize],
        costs: &mut Vec<isize>,
        random: &mut Random,
    ) -> usize {
        let from = order.lower_covers[node].iter().map(|&v| self.own[v] + 1).max().unwrap_or(0);
        let to = order.upper_covers[node].iter().map(|&v| self.own[v]).min().unwrap_or(order.len());
        // All nodes in between are incomparable to it: passing one makes or ends an agreement.
        let (mut cost, mut least) = (0, 0);
        costs.clear();
        costs.push(0);
        for &passed in self.sequence[from..to].iter().filter(|&&v| v != node) {
            cost += if self.other[passed] < self.other[node] { 1 } else { -1 };
            least = least.min(cost);
            costs.push(cost);
        }
        let odds_of = |cost: &isize| odds.get((cost - least) as usize).copied().unwrap_or(0);
        let mut drawn = random.below(costs.iter().map(odds_of).sum());
        let passed_over = costs
            .iter()
            .map(odds_of)
            .take_while(|&odds| drawn.checked_sub(odds).map(|rest| drawn = rest).is_some());
        from + passed_over.count()
    }

    fn shift(&mut self, node: Node, place: usize) {
        let old = self.own[node];
        if old < place {
            self.sequence[old..=place].rotate_left(1);
        } else {
            self.sequence[place..=old].rotate_right(1);
        }
        (old.min(place)..=old.max(place)).for_each(|at| self.own[self.sequence[at]] = at);
    }
}
