//! From an additive drawing to one on the grid that is close to it.

use super::moves::{Moves, Share};
use crate::geometry::{Point, point};
use crate::lattice::Node;
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;

/// Rounds the element vectors, then takes moves for as long as they bring the nodes nearer to
/// where they were. With `partners`, the vectors must be symmetric, and the result is too.
pub fn round(
    space: &AdditiveSpace,
    moves: &Moves,
    vectors: &[Point],
    partners: Option<&[Node]>,
) -> Vec<Point> {
    let rounded: Vec<Point> = vectors.iter().map(|vector| vector.rounded()).collect();
    let mut points = space.positions(&rounded);
    approach(moves, &mut points, &space.positions(vectors));
    raise_edges(space, &mut points, partners, &[]);
    points
}

/// Rounds the vectors that are not `held`. `None` if those that are keep an edge from rising.
pub fn round_the_rest(
    space: &AdditiveSpace,
    vectors: &[Point],
    held: &[Option<Point>],
) -> Option<Vec<Point>> {
    let rounded: Vec<Point> =
        vectors.iter().zip(held).map(|(&own, held)| held.unwrap_or(own).rounded()).collect();
    let mut points = space.positions(&rounded);
    raise_edges(space, &mut points, None, held);
    Drawing { points: &points, edges: &space.order.edges }.rises().then_some(points)
}

/// Coordinate descent on the sum of squared distances to `target`, whatever its origin.
pub fn approach(moves: &Moves, points: &mut [Point], target: &[Point]) {
    /// The most passes over all moves.
    const MOST_PASSES: usize = 20;
    let len = points.len() as f64;
    let mut drift: Point = target.iter().zip(&*points).map(|(&t, &p)| t - p).sum();
    let factors = |share: &Share| point(share.x.into(), share.y.into());
    let times = |a: Point, b: Point| point(a.x * b.x, a.y * b.y);
    for _ in 0..MOST_PASSES {
        let mut has_moved = false;
        for found in &moves.list {
            let [mut total, mut squares, mut pull] = [Point::default(); 3];
            for share in &found.nodes {
                let (node, factors) = (share.node(), factors(share));
                total += factors;
                squares += times(factors, factors);
                pull += times(factors, target[node] - points[node]);
            }
            let pull = pull - times(total, drift) * (1.0 / len);
            let stiffness = squares - times(total, total) * (1.0 / len);
            // Just under the exact quotient, so that a tie does not go back and forth.
            let steps = |pull: f64, stiffness: f64| (pull / (stiffness + 1e-6)).round();
            let step = point(steps(pull.x, stiffness.x), steps(pull.y, stiffness.y));
            if step != Point::default() {
                for share in &found.nodes {
                    points[share.node()] += times(factors(share), step);
                }
                drift = drift - times(total, step);
                has_moved = true;
            }
        }
        if !has_moved {
            break;
        }
    }
}

/// Lengthens element vectors until every edge rises. That can flatten no other edge.
fn raise_edges(
    space: &AdditiveSpace,
    points: &mut [Point],
    partners: Option<&[Node]>,
    held: &[Option<Point>],
) {
    for &(lower, upper) in &space.order.edges {
        while points[upper].y <= points[lower].y {
            let columns = space.loose(held).map(|element| &element.column);
            let across = columns.filter(|column| column[upper] && !column[lower]);
            let smaller_side = |ones: usize| ones.min(points.len() - ones);
            let Some(column) = across.min_by_key(|c| smaller_side(c.count_ones(..))) else { break };
            let image = partners.filter(|partners| column.nodes().any(|v| !column[partners[v]]));
            for node in column.nodes() {
                points[node].y += 1.0;
                image.inspect(|partners| points[partners[node]].y += 1.0);
            }
        }
    }
}
