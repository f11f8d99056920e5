//! An additive drawing without crossings, for a lattice of dimension 2.
//!
//! A realizer's embedding has no crossing, and neither has any drawing whose two diagonal
//! coordinates keep the order of its two linear extensions. The projection can spoil that order, so
//! it alternates with restoring it until the projected drawing is planar.

use super::extension::Extension;
use super::projection::AdditiveSpace;
use super::quality::Drawing;
use crate::geometry::{Point, point};
use crate::lattice::{Node, places};

/// How often projecting and restoring alternate before the attempt is given up.
const ROUNDS: usize = 400;
/// The least step from one node of an extension to the next; the embedding has steps of 1.
const GAP: f64 = 0.5;

pub fn additive_drawing(space: &AdditiveSpace, realizer: &Extension) -> Option<Vec<Point>> {
    let sequences = realizer
        .ranks
        .each_ref()
        .map(|ranks| Vec::from_iter(places(ranks).into_iter().map(Node::new)));
    let mut axes = realizer
        .ranks
        .each_ref()
        .map(|ranks| ranks.iter().map(|&rank| rank as f64).collect::<Vec<_>>());
    for _ in 0..ROUNDS {
        let diagonal: Vec<Point> =
            axes[0].iter().zip(&axes[1]).map(|(&p, &q)| point(p, q)).collect();
        let projected = space.basis.project(&diagonal);
        let points: Vec<Point> = projected.iter().map(|p| point(p.x - p.y, p.x + p.y)).collect();
        let drawing = Drawing { points: &points, edges: &space.order.edges };
        if drawing.crossings() == 0
            && drawing.edges_not_rising().next().is_none()
            && drawing.clearance() > 1e-3
        {
            return Some(points);
        }
        axes = projected.iter().map(|p| (p.x, p.y)).unzip::<_, _, Vec<_>, Vec<_>>().into();
        axes.iter_mut()
            .zip(&sequences)
            .for_each(|(values, sequence)| make_increasing(values, sequence));
    }
    None
}

/// Moves the `values` towards increasing along the `sequence`. It overshoots, to converge in fewer
/// rounds.
fn make_increasing(values: &mut [f64], sequence: &[Node]) {
    for (&node, fitted) in
        sequence.iter().zip(increasing(sequence.iter().map(|&node| values[node]), GAP))
    {
        values[node] += 1.8 * (fitted - values[node]);
    }
}

/// The nearest values that each exceed the last by `gap`: isotonic regression, by pooling adjacent violators.
pub fn increasing(values: impl Iterator<Item = f64>, gap: f64) -> Vec<f64> {
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (rank, value) in values.enumerate() {
        let (mut sum, mut len) = (value - gap * rank as f64, 1);
        while let Some(pool) = pools.pop_if(|pool| pool.0 * len as f64 > sum * pool.1 as f64) {
            (sum, len) = (sum + pool.0, len + pool.1);
        }
        pools.push((sum, len));
    }
    let means = pools.into_iter().flat_map(|(sum, len)| std::iter::repeat_n(sum / len as f64, len));
    means.enumerate().map(|(rank, mean)| mean + gap * rank as f64).collect()
}
