//! The two symmetries that a drawing on levels can have: a mirror and a half turn.
//!
//! Either takes each node to a partner that stands as far to the left as the node does to the right.

use std::collections::HashMap;

use super::ranks::LevelLines;
use crate::lattice::automorphism::{self, Involution};
use crate::lattice::{Edge, Node, Order, WithNodes};

/// A mirror symmetry or a half turn of a drawing on levels.
#[derive(Debug, Clone, PartialEq)]
pub struct Symmetry {
    pub partners: Vec<Node>,
    /// Whether it also exchanges up and down, and so is a half turn.
    pub is_turn: bool,
}

impl Symmetry {
    /// A symmetry that the order could be drawn with. Partners are tried in the order of
    /// `mismatch`.
    pub fn possible(
        order: &Order,
        lines: &LevelLines,
        is_turn: bool,
        mismatch: impl Fn(Node, Node) -> f64,
    ) -> Option<Self> {
        let image = |rank: i32| if is_turn { lines.double_middle() - rank } else { rank };
        let colours = [&|rank| rank, &image as &dyn Fn(i32) -> i32]
            .map(|map| lines.ranks.iter().map(|&rank| map(rank) as u64).collect());
        // A node that is its own partner stands on the axis, where each line has room for one.
        let admits = |partners: &[Option<Node>]| {
            let fixed = |row: &[Node]| row.iter().filter(|&&v| partners[v] == Some(v)).count();
            lines.rows.iter().all(|row| fixed(row) <= 1)
        };
        let wanted = Involution { is_dual: is_turn, colours, mismatch, admits };
        Some(Self { partners: automorphism::involution(order, wanted)?, is_turn })
    }

    /// The symmetry of the drawing whose nodes stand at these whole `xs`, if it has one.
    pub fn shown(edges: &[Edge], lines: &LevelLines, xs: &[i32]) -> Option<Self> {
        let places = || xs.iter().copied().zip(lines.ranks.iter().copied());
        let nodes: HashMap<(i32, i32), Node> = places().zip(Node::all(xs.len())).collect();
        let double_axis = xs.iter().min()? + xs.iter().max()?;
        [false, true].into_iter().find_map(|is_turn| {
            let partner = |(x, rank): (i32, i32)| {
                let rank = if is_turn { lines.double_middle() - rank } else { rank };
                nodes.get(&(double_axis - x, rank)).copied()
            };
            let own = Self { partners: places().map(partner).collect::<Option<_>>()?, is_turn };
            edges.iter().all(|&edge| edges.binary_search(&own.image(edge)).is_ok()).then_some(own)
        })
    }

    pub fn image(&self, (lower, upper): Edge) -> Edge {
        let [lower, upper] = [lower, upper].map(|node| self.partners[node]);
        if self.is_turn { (upper, lower) } else { (lower, upper) }
    }

    /// Moves each node and its partner halfway to where they are symmetric about x = 0.
    pub fn impose(&self, xs: &mut [f64]) {
        for (node, &partner) in self.partners.iter().with_nodes().filter(|&(v, w)| v <= *w) {
            let x = (xs[node] - xs[partner]) / 2.0;
            (xs[partner], xs[node]) = (-x, x);
        }
    }
}
