//! Two linear extensions of an order, and how far they are from a realizer.

use crate::geometry::{Point, point};
use crate::lattice::{Node, Order};

/// A two-dimensional extension of an order: the intersection of two linear extensions.
#[derive(Debug, Clone, PartialEq)]
pub struct Extension {
    /// Each node's place in the two linear extensions, counted from the bottom.
    pub ranks: [Vec<usize>; 2],
    /// How many incomparable pairs both linear extensions order alike.
    pub added: usize,
}

impl Extension {
    pub fn new(order: &Order, ranks: [Vec<usize>; 2]) -> Self {
        let [p, q] = &ranks;
        let alike = |a: Node| a.earlier().filter(|&b| (p[a] < p[b]) == (q[a] < q[b])).count();
        let added = order.nodes().map(|a| alike(a) + 1 - order.filters[a].count_ones(..)).sum();
        Self { ranks, added }
    }

    /// The paper's embedding x = √2·(p − q), y = (p + q)/√2, times √2 so that it is on the grid.
    pub fn positions(&self) -> Vec<Point> {
        let ranks = self.ranks[0].iter().zip(&self.ranks[1]);
        ranks.map(|(&p, &q)| point(2.0 * (p as f64 - q as f64), (p + q) as f64)).collect()
    }
}

/// How many pairs the best extension that was found adds to the order.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AddedPairs {
    pub count: usize,
    pub is_proved_minimal: bool,
}
