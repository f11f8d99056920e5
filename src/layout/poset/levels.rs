//! Drawings in levels, as starts for the search: each node at its rank, and near its neighbours.

use crate::geometry::{Point, point};
use crate::lattice::Order;
use crate::layout::quality::Drawing;
use crate::random::Random;

const SWEEPS: usize = 12;
/// The work of counting the crossings of all tries, in pairs of edges, and the most tries.
const WORK: usize = 4_000_000;
const MOST_TRIES: usize = 24;

/// Heights that keep the edges short: each node goes as far as it can to the side with more edges.
pub fn ranks(order: &Order) -> Vec<i32> {
    let depths = order.depths().into_iter().map(|depth| -(depth as i32)).collect();
    let mut heights = vec![0; order.len()];
    for &(lower, upper) in order.edges.iter().rev() {
        heights[upper] = heights[upper].max(heights[lower] + 1);
    }
    let length = |ranks: &Vec<i32>| {
        order.edges.iter().map(|&(lower, upper)| ranks[upper] - ranks[lower]).sum::<i32>()
    };
    let candidates =
        graded(order).into_iter().chain([heights, depths].map(|ranks| tightened(order, ranks)));
    candidates.min_by_key(length).unwrap_or_default()
}

/// The ranks with which every edge of a connected order rises by one, if there are such.
fn graded(order: &Order) -> Option<Vec<i32>> {
    let (mut ranks, mut open) = (vec![None; order.len()], vec![(0, 0)]);
    while let Some((node, rank)) = open.pop() {
        match ranks[node].replace(rank) {
            Some(known) if known != rank => return None,
            Some(_) => {}
            None => {
                open.extend(order.upper_covers[node].iter().map(|&upper| (upper, rank + 1)));
                open.extend(order.lower_covers[node].iter().map(|&lower| (lower, rank - 1)));
            }
        }
    }
    ranks.into_iter().collect()
}

fn tightened(order: &Order, mut ranks: Vec<i32>) -> Vec<i32> {
    for node in (0..SWEEPS).flat_map(|_| (0..order.len()).chain((0..order.len()).rev())) {
        let (uppers, lowers) = (&order.upper_covers[node], &order.lower_covers[node]);
        let highest = uppers.iter().map(|&upper| ranks[upper] - 1).min();
        let lowest = lowers.iter().map(|&lower| ranks[lower] + 1).max();
        ranks[node] = match uppers.len().cmp(&lowers.len()) {
            std::cmp::Ordering::Greater => highest,
            std::cmp::Ordering::Less => lowest,
            std::cmp::Ordering::Equal => {
                highest.zip(lowest).map(|(high, low)| (high + low).div_euclid(2))
            }
        }
        .unwrap_or(ranks[node]);
    }
    ranks
}

/// The one with the fewest crossings among a few tries. Neighbours in a level are as far apart as the levels.
pub fn drawing(order: &Order, ranks: &[i32], random: &mut Random) -> Vec<Point> {
    let tries = (WORK / order.edges.len().pow(2).max(1)).clamp(1, MOST_TRIES);
    let drawings = (0..tries).map(|_| swept(order, ranks, random));
    drawings
        .min_by_key(|points| Drawing { points, edges: &order.edges }.crossings())
        .unwrap_or_default()
}

/// Begins in the order of a walk along the edges, which keeps a path such as a fence untangled.
/// Then each level is sorted by the mean of its neighbours, again and again.
fn swept(order: &Order, ranks: &[i32], random: &mut Random) -> Vec<Point> {
    let neighbours = |node: usize| order.upper_covers[node].iter().chain(&order.lower_covers[node]);
    let mut nodes = random.permutation(order.len());
    let far_end = walk(order, nodes[0], &nodes).pop().unwrap_or(0);
    nodes = walk(order, far_end, &nodes);
    nodes.sort_by_key(|&node| ranks[node]);
    let mut levels: Vec<Vec<usize>> =
        nodes.chunk_by(|&a, &b| ranks[a] == ranks[b]).map(Vec::from).collect();
    let mut xs = vec![0.0; order.len()];
    levels.iter().for_each(|level| spread(level, &vec![0.0; level.len()], &mut xs));
    for _ in 0..SWEEPS {
        for level in &mut levels {
            let mean = |node: usize| {
                neighbours(node).map(|&other| xs[other]).sum::<f64>()
                    / neighbours(node).count().max(1) as f64
            };
            level.sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
            let wanted: Vec<f64> = level.iter().map(|&node| mean(node)).collect();
            spread(level, &wanted, &mut xs);
        }
        levels.reverse();
    }
    xs.into_iter().zip(ranks).map(|(x, &rank)| point(x, rank.into())).collect()
}

/// Breadth first, with ties broken by the places in `sequence`.
fn walk(order: &Order, start: usize, sequence: &[usize]) -> Vec<usize> {
    let (mut met, mut is_met, mut next) = (vec![start], vec![false; order.len()], 0);
    is_met[start] = true;
    while let Some(&node) = met.get(next) {
        let (before, around) =
            (met.len(), order.upper_covers[node].iter().chain(&order.lower_covers[node]));
        met.extend(around.filter(|&&other| !std::mem::replace(&mut is_met[other], true)));
        met[before..].sort_by_key(|&other| sequence[other]);
        next += 1;
    }
    met
}

/// Puts the nodes of a level as near to the `wanted` places as steps of 1 allow, by pooling those that meet.
fn spread(level: &[usize], wanted: &[f64], xs: &mut [f64]) {
    let places = crate::layout::planar::increasing(wanted.iter().copied(), 1.0);
    level.iter().zip(places).for_each(|(&node, x)| xs[node] = x);
}
