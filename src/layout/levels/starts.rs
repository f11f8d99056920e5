//! The drawings from which a search on levels starts, made without regard to any name.

use super::crossings::{self, Sequences};
use super::layers::Layers;
use super::ranks::LevelLines;
use super::row_order::RowOrder;
use super::symmetry::Symmetry;
use super::tidy;
use crate::lattice::{Node, Order};
use crate::layout::LayoutSettings;
use crate::progress::Task;
use crate::random::Random;

/// The cells from one node to the next, so that a node can stand halfway and halfway again.
pub const STEP: i32 = 4;
/// The budget for reducing crossings, in steps for each pair of edges.
const STEPS_PER_PAIR: usize = 2200;
/// The least and the greatest such budget for any order, at the usual effort.
const STEP_LIMITS: [usize; 2] = [20_000, 60_000_000];
/// A result is dropped if it has more than this many times the fewest crossings found, plus one.
const HOPELESS: f64 = 1.3;
/// From so many nodes on, fewer starts and symmetries are tried.
const LARGE_FROM: usize = 100;

/// Drawings that all have one symmetry, or none.
pub struct StartGroup {
    pub symmetry: Option<Symmetry>,
    /// For each drawing, the x of each node in cells.
    pub drawings: Vec<Vec<i32>>,
}

/// The starts for each symmetry that is found, after those without one. The `guide` has an x for
/// each node, whose order the first drawing of each kind keeps where it can. The work is shared
/// among so many `rankings`.
pub fn all(
    order: &Order,
    (lines, rankings): (&LevelLines, usize),
    guide: &[f64],
    settings: &LayoutSettings,
    task: &Task,
) -> Vec<StartGroup> {
    let layers = &Layers::of(lines, &order.edges);
    let [least, most] = STEP_LIMITS;
    let steps = STEPS_PER_PAIR.saturating_mul(order.edges.len().pow(2)).clamp(least, most);
    let steps = (steps / (5 * rankings)).saturating_mul(settings.effort.scaled([1, 5, 40]));
    let (is_tree, is_large) = (tidy::suits(order, lines), order.len() >= LARGE_FROM);
    let count = if is_tree {
        0
    } else if is_large {
        1
    } else {
        3
    };
    let random = |stream: usize| Random::new(settings.seed, 300 + stream);

    let free = task.map(10, vec![0, 1], |stream| {
        crossings::search(layers, None, guide, (steps / 2, count), &mut random(stream))
    });
    // Both halves begin with the same try.
    let free: Vec<Sequences> =
        free.into_iter().enumerate().flat_map(|(half, own)| own.into_iter().skip(half)).collect();
    let symmetries = symmetries(order, layers, &free, is_large, &mut random(2));
    let steps = steps / symmetries.len().max(2);
    let symmetric =
        task.map(10, symmetries.into_iter().zip(3..).collect(), |((own, items), stream)| {
            let budget = (steps, count.min(2));
            (Some(own), crossings::search(layers, Some(&items), guide, budget, &mut random(stream)))
        });

    let kinds: Vec<_> = [(None, free)].into_iter().chain(symmetric).collect();
    let fewest = kinds.iter().flat_map(|kind| &kind.1).map(|own| own.crossings).min().unwrap_or(0);
    let placed = |(symmetry, found): (Option<Symmetry>, Vec<Sequences>)| {
        let mut drawings = Vec::new();
        for (index, own) in found.iter().enumerate() {
            let is_guided = index == 0 && symmetry.is_none();
            if is_guided || own.crossings as f64 <= HOPELESS * fewest as f64 + 1.0 {
                drawings.extend(placements(order, layers, &own.places, symmetry.as_ref()));
            }
        }
        drawings.dedup();
        StartGroup { symmetry, drawings }
    };
    task.map(0, kinds, placed).into_iter().filter(|own| !own.drawings.is_empty()).collect()
}

/// A few symmetries of each kind, each with the partners of all items: those that the best
/// sequences nearly have, and others at random.
fn symmetries(
    order: &Order,
    layers: &Layers,
    free: &[Sequences],
    is_large: bool,
    random: &mut Random,
) -> Vec<(Symmetry, Vec<usize>)> {
    let mut near: Vec<&Sequences> = free.iter().collect();
    near.sort_by_key(|own| own.crossings);
    near.truncate(if is_large { 1 } else { 2 });
    let mut found: Vec<(Symmetry, Vec<usize>)> = Vec::new();
    for is_turn in [false, true] {
        for number in 0..2 * near.len() {
            let noise = random.permutation(order.len());
            let mismatch = |a: Node, b: Node| match near.get(number) {
                _ if a == b => f64::MAX,
                Some(own) => (own.places[a] + own.places[b]).abs(),
                None => noise[b] as f64,
            };
            let Some(own) = Symmetry::possible(order, layers.lines, is_turn, mismatch) else {
                break;
            };
            if found.iter().all(|known| known.0 != own) {
                found.extend(layers.partners(&own).map(|items| (own, items)));
            }
        }
    }
    found
}

/// Several drawings, as the x of each node in cells, that keep the order of these `places`.
fn placements(
    order: &Order,
    layers: &Layers,
    places: &[f64],
    symmetry: Option<&Symmetry>,
) -> Vec<Vec<i32>> {
    let row_order = &RowOrder::of(layers, places);
    if tidy::suits(order, layers.lines) {
        let xs = tidy::places(order, row_order, &vec![f64::from(STEP) / 2.0; order.len()]);
        return vec![xs.into_iter().map(|x| x.round() as i32).collect()];
    }
    let in_half_steps = |xs: Vec<f64>| {
        let origin = if symmetry.is_some() { 0.0 } else { xs[0] };
        // The factor just above 1 rounds all nodes of a row alike where they stand at quarter
        // steps.
        xs.iter().map(|x| STEP / 2 * (2.0 * (x - origin) * 1.000_001).round() as i32).collect()
    };
    let mut all = vec![row_order.centred(symmetry), row_order.balanced(order, symmetry)];
    if !row_order.passes.is_empty() {
        all.extend([row_order.among_bends(places, symmetry), row_order.squeezed(places, symmetry)]);
    }
    all.into_iter().map(in_half_steps).collect()
}
