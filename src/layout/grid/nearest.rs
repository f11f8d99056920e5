//! Drawings on the grid that stay as near as they can to what an author asked for.

use super::moves::{self, Moves};
use super::rounding;
use crate::geometry::{Point, point};
use crate::lattice::Node;
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;

/// The budget for repairing one rounded drawing, in comparisons of a node with an edge.
const REPAIR_STEPS: usize = 300_000_000;

/// The steps to the eight neighbouring points of the grid.
const AROUND: [(f64, f64); 8] =
    [(1., 0.), (-1., 0.), (0., 1.), (0., -1.), (1., 1.), (-1., 1.), (1., -1.), (-1., -1.)];

/// The additive line diagram on the grid near `target`, which counts cells; `None` if this grid is
/// too coarse to have one close by.
pub fn snapped(space: &AdditiveSpace, target: &[Point]) -> Option<Vec<Point>> {
    let moves = Moves::plain(space.order, &moves::shifts(space, &[]));
    let edges = &space.order.edges;
    let faults = |points: &[Point]| {
        let drawing = Drawing { points, edges };
        drawing.edges_not_rising().count() + drawing.nodes_on_edges().count()
    };
    let distance = |points: &[Point]| {
        let drift = mean_offset(points, target);
        points.iter().zip(target).map(|(&p, &t)| p + drift - t).map(|d| d.dot(d)).sum::<f64>()
    };
    let mut points = rounding::round(space, &moves, &space.vectors(target), None);
    let steps_a_round = AROUND.len() * moves.list.len() * edges.len() * target.len();
    let mut rounds = REPAIR_STEPS / steps_a_round.max(1);
    let mut left = faults(&points);
    while left > 0 {
        rounds = rounds.checked_sub(1)?;
        let tries = moves.list.iter().flat_map(|found| AROUND.map(|step| (found, step)));
        let tries = tries.map(|(found, (dx, dy))| {
            let mut tried = points.clone();
            for share in &found.nodes {
                tried[share.node()] += point(dx * f64::from(share.x), dy * f64::from(share.y));
            }
            (faults(&tried), distance(&tried), tried)
        });
        let better = tries.filter(|tried| tried.0 < left);
        (left, _, points) = better.min_by(|a, b| a.1.total_cmp(&b.1))?;
    }
    let drift = mean_offset(&points, target).rounded();
    Some(points.into_iter().map(|p| p + drift).collect())
}

/// The shift that takes `points` closest to `target`.
pub fn mean_offset(points: &[Point], target: &[Point]) -> Point {
    target.iter().zip(points).map(|(&t, &p)| t - p).sum::<Point>() * (1.0 / points.len() as f64)
}

/// Additive changes on the grid that take `node` by `step`, those that move the others least first.
pub fn drags(space: &AdditiveSpace, node: Node, step: Point) -> Vec<Vec<Point>> {
    let shifts = moves::shifts(space, &[]);
    let [along_x, along_y] =
        [step.x, step.y].map(|steps| drags_on_axis(space, &shifts, node, steps));
    let pairs = along_x.iter().flat_map(|x| along_y.iter().map(move |y| (x, y)));
    let mut drags: Vec<Vec<Point>> =
        pairs.map(|(x, y)| x.iter().zip(y).map(|(&x, &y)| point(x, y)).collect()).collect();
    let size = |drag: &Vec<Point>| drag.iter().map(|d| d.dot(*d)).sum::<f64>();
    drags.sort_by(|a, b| size(a).total_cmp(&size(b)));
    drags
}

/// The shortest few integer changes of one coordinate in which `node` goes `steps`.
fn drags_on_axis(
    space: &AdditiveSpace,
    shifts: &[moves::Shift],
    node: Node,
    steps: f64,
) -> Vec<Vec<f64>> {
    /// The width of the beam search.
    const KEPT: usize = 8;
    let len = space.order.len();
    // Shifts in which the node stands still, with the rest of the drawing moving around it.
    let pinned = |shift: &moves::Shift| shift.iter().map(|&s| f64::from(s - shift[node])).collect();
    let pinned: Vec<Vec<f64>> = shifts.iter().map(pinned).collect();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let plus = |a: &[f64], b: &[f64], times: f64| -> Vec<f64> {
        a.iter().zip(b).map(|(a, b)| a + times * b).collect()
    };
    let mut best = vec![vec![steps; len]];
    if steps == 0.0 {
        return best;
    }
    // A beam search from moving everything: one shift at a time, by about its best multiple.
    loop {
        let mut next = best.clone();
        for (drag, shift) in
            best.iter().flat_map(|drag| pinned.iter().map(move |shift| (drag, shift)))
        {
            let times = (-dot(drag, shift) / dot(shift, shift)).round();
            next.extend([times - 1.0, times, times + 1.0].map(|times| plus(drag, shift, times)));
            next.sort_by_cached_key(|drag| {
                (dot(drag, drag) as u64, drag.iter().map(|&s| s as i64).collect::<Vec<_>>())
            });
            next.dedup();
            next.truncate(KEPT);
        }
        if next == best {
            // Far longer ones would be another drawing, not this one dragged.
            let least = dot(&best[0], &best[0]);
            best.retain(|drag| dot(drag, drag) <= least);
            return best;
        }
        best = next;
    }
}
