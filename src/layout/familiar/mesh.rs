//! A *mesh*: a lattice that is a piece of a square grid, such as the triangle of an interordinal
//! scale.
//!
//! Each edge goes up to the left or up to the right. Two that leave a node on the same side go
//! different ways, and opposite sides of a square go the same way. A top or a bottom with more than
//! two edges is *loose*: it is no part of the grid, and its covers must all be on one level.

use super::piece::Variants;
use crate::geometry::{Point, Rect, point};
use crate::lattice::{Edge, Node, Order};

/// The places of a lattice's nodes on a square grid.
pub struct Mesh {
    /// For each node its place in cells, or `None` for a loose top or bottom.
    points: Vec<Option<Point>>,
}

impl Mesh {
    pub fn of(order: &Order) -> Option<Self> {
        let is_wide =
            |node: Node| order.lower_covers[node].len().max(order.upper_covers[node].len()) > 2;
        let is_loose =
            |node: Node| is_wide(node) && (node == Node::FIRST || Some(node) == order.bottom());
        let edges: Vec<Edge> =
            order.edges.iter().copied().filter(|&(a, b)| !is_loose(a) && !is_loose(b)).collect();
        let leans = leans(&edges, order)?;
        let mut points = vec![None; order.len()];
        points[edges[0].1] = Some(Point::default());
        for _ in 0..edges.len() {
            for (&(lower, upper), &lean) in edges.iter().zip(&leans) {
                let step = point(2.0 * lean, 2.0);
                match (points[lower], points[upper]) {
                    (Some(from), Some(to)) if from + step != to => return None,
                    (Some(from), None) => points[upper] = Some(from + step),
                    (None, Some(to)) => points[lower] = Some(to - step),
                    _ => {}
                }
            }
        }
        let gathers_a_level = |node: Node| {
            let ends = order.lower_covers[node].iter().chain(&order.upper_covers[node]);
            let heights: Vec<_> = ends.map(|&end| points[end].map(|p| p.y)).collect();
            heights.iter().all(|height| *height == heights[0])
        };
        let is_placed =
            |v: Node| if is_loose(v) { gathers_a_level(v) } else { points[v].is_some() };
        order.nodes().all(is_placed).then_some(Self { points })
    }

    /// Drawings of the mesh, with a loose top and bottom at several distances from it.
    pub fn drawings(&self, order: &Order) -> Variants {
        let grid: Vec<Point> = self.points.iter().flatten().copied().collect();
        let bounds = Rect::around(&grid);
        let drawing = |distance: f64, is_upright: bool| {
            let loose = |node: Node| {
                let (covers, y, opposite) = match node {
                    Node::FIRST => {
                        (&order.lower_covers[node], bounds.max.y + distance, order.last())
                    }
                    _ => (&order.upper_covers[node], bounds.min.y - distance, Node::FIRST),
                };
                let ends: Vec<Point> = covers.iter().filter_map(|&v| self.points[v]).collect();
                let opposite = self.points[opposite].unwrap_or(bounds.centre());
                point(if is_upright { opposite.x } else { Rect::around(&ends).centre().x }, y)
            };
            order.nodes().map(|v| self.points[v].unwrap_or_else(|| loose(v).rounded())).collect()
        };
        let distances = (2..=2 + bounds.size().x as usize / 2).map(|cells| cells as f64);
        let mut variants: Variants =
            distances.flat_map(|distance| [true, false].map(|up| drawing(distance, up))).collect();
        variants.dedup();
        variants
    }
}

/// For each edge, whether it leans to the left (-1) or to the right (1). `None` unless the rules
/// decide them all and there is a square.
fn leans(edges: &[Edge], order: &Order) -> Option<Vec<f64>> {
    let is_edge = |edge: Edge| edges.binary_search(&edge).is_ok();
    let (mut leans, mut pending, mut has_square) = (vec![0.0; edges.len()], vec![0], false);
    *leans.first_mut()? = 1.0;
    while let Some(index) = pending.pop() {
        let (lower, upper) = edges[index];
        for (other, &(a, b)) in edges.iter().enumerate().filter(|&(other, _)| other != index) {
            let is_opposite =
                !order.comparable(upper, a) && is_edge((lower, a)) && is_edge((upper, b))
                    || !order.comparable(lower, b) && is_edge((a, lower)) && is_edge((b, upper));
            if is_opposite || a == lower || b == upper {
                let lean = if is_opposite { leans[index] } else { -leans[index] };
                match std::mem::replace(&mut leans[other], lean) {
                    0.0 => pending.push(other),
                    known if known != lean => return None,
                    _ => has_square |= is_opposite,
                }
            }
        }
    }
    (has_square && !leans.contains(&0.0)).then_some(leans)
}
