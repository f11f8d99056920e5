//! The order that a hand-written diagram shows.

use crate::diagnostic::{Diagnostic, Result};
use crate::document::diagram::WrittenDiagram;
use crate::geometry::{Point, point};
use crate::lattice::{Edge, Node, Order, places};
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;

/// The most nodes of a hand-written diagram. Measuring it is quadratic in its nodes and edges.
const MOST_NODES: usize = 1000;
/// The most edges of a hand-written diagram.
const MOST_EDGES: usize = 20_000;

/// The ends of an edge, as indices among the written nodes.
type WrittenEdge = (usize, usize);

/// A diagram with its nodes numbered from the top, as an [`Order`] has them.
pub struct HandDrawn<'a> {
    pub written: &'a WrittenDiagram,
    /// For each node, its index among the written ones.
    pub sequence: Vec<usize>,
    pub points: Vec<Point>,
    pub edges: Vec<Edge>,
    /// The lattice whose covers the edges are, if there is one.
    pub lattice: Option<Order>,
}

impl<'a> HandDrawn<'a> {
    /// Finds the order that a written diagram shows. Authors write the ends of an edge in either
    /// order, so the heights decide which is the upper. If that gives no lattice, the order as
    /// written may, and then some edge fails to rise.
    pub fn of(written: &'a WrittenDiagram) -> Result<Self> {
        if written.nodes.len() > MOST_NODES || written.edges.len() > MOST_EDGES {
            return Err(Diagnostic::error(format!(
                "this diagram has more than {MOST_NODES} nodes or {MOST_EDGES} edges"
            ))
            .hint("split it"));
        }
        let rise = |&(from, to): &WrittenEdge| {
            written.nodes[to].position.y - written.nodes[from].position.y
        };
        let falling = written.edges.iter().filter(|edge| rise(edge) < 0.0).count();
        let is_upper_first = 2 * falling > written.edges.len();
        let oriented = |is_turned: &dyn Fn(&WrittenEdge) -> bool| {
            let edges = written
                .edges
                .iter()
                .map(|edge| if is_turned(edge) { (edge.1, edge.0) } else { *edge });
            Self::with_edges(written, edges.collect())
        };
        let by_height = oriented(&|edge| rise(edge) < 0.0 || rise(edge) == 0.0 && is_upper_first);
        if by_height.lattice.is_some() {
            return Ok(by_height);
        }
        Ok(Some(oriented(&|_| is_upper_first))
            .filter(|drawn| drawn.lattice.is_some())
            .unwrap_or(by_height))
    }

    fn with_edges(written: &'a WrittenDiagram, edges: Vec<WrittenEdge>) -> Self {
        let len = written.nodes.len();
        let sorted = from_the_top(len, &edges);
        let sequence = sorted.clone().unwrap_or_else(|| (0..len).collect());
        let number = Vec::from_iter(places(&sequence).into_iter().map(Node::new));
        let mut edges: Vec<Edge> =
            edges.into_iter().map(|(lower, upper)| (number[lower], number[upper])).collect();
        edges.sort_unstable();
        edges.dedup();
        let order = sorted.map(|_| Order::from_edges(len, edges.iter().copied()));
        let lattice = order.filter(|order| order.edges == edges && order.is_lattice());
        let points = sequence.iter().map(|&node| written.nodes[node].position).collect();
        Self { written, sequence, points, edges, lattice }
    }

    pub fn drawing(&self) -> Drawing<'_> {
        Drawing { points: &self.points, edges: &self.edges }
    }

    pub fn id(&self, node: Node) -> &str {
        &self.written.nodes[self.sequence[node]].id
    }

    /// How far a coordinate may be from the value that the author meant. Whole numbers are exact,
    /// and past four decimals the digits are a program's noise.
    pub fn precision(&self) -> f64 {
        match self.written.decimals() {
            None => 1e-9,
            // Computed values are as often cut off as rounded.
            Some(decimals @ 3..) => libm::exp10(-(decimals.min(4) as f64)),
            Some(decimals) => 0.5 * libm::exp10(-(decimals as f64)),
        }
    }
}

/// The nodes with each upper end before its lower, unless the edges form a cycle.
fn from_the_top(len: usize, edges: &[WrittenEdge]) -> Option<Vec<usize>> {
    let (mut waiting, mut below) = (vec![0; len], vec![Vec::new(); len]);
    for &(lower, upper) in edges {
        waiting[lower] += 1;
        below[upper].push(lower);
    }
    let mut sequence: Vec<usize> = (0..len).filter(|&node| waiting[node] == 0).collect();
    for next in 0..len {
        for &lower in &below[*sequence.get(next)?] {
            waiting[lower] -= 1;
            sequence.extend((waiting[lower] == 0).then_some(lower));
        }
    }
    Some(sequence)
}

/// Whether errors of up to `precision` in each coordinate can explain the distance to the additive
/// space. What the projection leaves, r, is orthogonal to that space, so such errors e would have
/// r·r = r·e ≤ precision·Σ|r|.
pub fn is_additive(space: &AdditiveSpace, points: &[Point], precision: f64) -> bool {
    let rest: Vec<Point> =
        points.iter().zip(space.basis.project(points)).map(|(&p, near)| p - near).collect();
    let squares: Point = rest.iter().map(|r| point(r.x * r.x, r.y * r.y)).sum();
    let bound =
        rest.iter().map(|r| point(r.x.abs(), r.y.abs())).sum::<Point>() * (precision * 1.001);
    squares.x <= bound.x && squares.y <= bound.y
}
