//! The exact test for order dimension 2.
//!
//! An order has a realizer of two linear extensions exactly if its incomparable pairs can be
//! oriented transitively (Dushnik and Miller). Golumbic's algorithm orients one pair, follows all
//! that this forces, removes those pairs and goes on; it fails if a pair is forced both ways.

use super::Extension;
use crate::lattice::{Node, NodeSet, Order};

/// Two linear extensions whose intersection is the order, if its dimension is at most 2.
pub fn realizer(order: &Order) -> Option<Extension> {
    let len = order.len();
    let mut open: Vec<NodeSet> = order
        .nodes()
        .map(|node| (&order.filters[node] | &order.ideals[node]).complement())
        .collect();
    let below = |node: Node| order.ideals[node].count_ones(..) - 1;
    let mut ranks = [(); 2].map(|()| order.nodes().map(below).collect::<Vec<_>>());
    let mut class = ImplicationClass::new(len);
    for node in order.nodes() {
        while let Some(other) = open[node].first() {
            for (left, right) in class.forced_by(node, other, &open)? {
                open[left].remove(right);
                open[right].remove(left);
                ranks[0][right] += 1;
                ranks[1][left] += 1;
            }
        }
    }
    Some(Extension { ranks, added: 0 })
}

/// The pairs of one implication class, by their first and by their second node.
struct ImplicationClass {
    from: Vec<NodeSet>,
    into: Vec<NodeSet>,
    pairs: Vec<(Node, Node)>,
}

impl ImplicationClass {
    fn new(len: usize) -> Self {
        let none = vec![NodeSet::empty(len); len];
        Self { from: none.clone(), into: none, pairs: Vec::new() }
    }

    /// All pairs that orienting `(a, b)` forces, or `None` if one is forced both ways. Earlier
    /// classes stay recorded in the sets, which is harmless: their pairs are not open.
    fn forced_by(&mut self, a: Node, b: Node, open: &[NodeSet]) -> Option<Vec<(Node, Node)>> {
        let mut fresh = NodeSet::default();
        self.add(a, b)?;
        let mut next = 0;
        while let Some(&(a, b)) = self.pairs.get(next) {
            next += 1;
            fresh.clone_from(&open[a]);
            fresh.difference_with(&open[b]);
            fresh.difference_with(&self.from[a]);
            fresh.nodes().try_for_each(|c| self.add(a, c))?;
            fresh.clone_from(&open[b]);
            fresh.difference_with(&open[a]);
            fresh.difference_with(&self.into[b]);
            fresh.nodes().try_for_each(|c| self.add(c, b))?;
        }
        Some(std::mem::take(&mut self.pairs))
    }

    fn add(&mut self, a: Node, b: Node) -> Option<()> {
        self.from[a].insert(b);
        self.into[b].insert(a);
        self.pairs.push((a, b));
        (!self.from[b].contains(a)).then_some(())
    }
}
