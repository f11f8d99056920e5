//! The order as a graph in which every edge joins two neighbouring lines, so that its crossings
//! depend only on the sequence within each line.
//!
//! A long edge gets a bend on each line that it passes. Nodes and bends are the graph's items,
//! which are bare indices. A node's item has the node's own number.

use super::ranks::LevelLines;
use super::symmetry::Symmetry;
use crate::lattice::Edge;

/// With more bends than this, sorting them would take seconds, and long edges are left out.
const MOST_BENDS: usize = 50_000;

/// The items of a drawing on levels, and their neighbours.
pub struct Layers<'a> {
    pub lines: &'a LevelLines,
    pub edges: &'a [Edge],
    /// For each item, its line. The nodes come first.
    pub line: Vec<usize>,
    /// For each item, its neighbours on the line below and on the line above.
    pub neighbours: Vec<[Vec<usize>; 2]>,
    /// For each edge, the item of its lowest bend, which its other bends follow. The list is empty
    /// if the bends were left out.
    first_bends: Vec<usize>,
}

impl<'a> Layers<'a> {
    pub fn of(lines: &'a LevelLines, edges: &'a [Edge]) -> Self {
        let has_bends =
            edges.iter().map(|&edge| lines.passed(edge).len()).sum::<usize>() <= MOST_BENDS;
        let (mut line, mut first_bends) = (lines.of_nodes.clone(), Vec::new());
        let mut neighbours = vec![[Vec::new(), Vec::new()]; line.len()];
        for &edge in edges.iter().filter(|&&edge| has_bends || lines.passed(edge).is_empty()) {
            let first = line.len();
            first_bends.extend(has_bends.then_some(first));
            line.extend(lines.passed(edge));
            neighbours.resize(line.len(), Default::default());
            let mut lower = edge.0.index();
            for upper in (first..line.len()).chain([edge.1.index()]) {
                neighbours[lower][1].push(upper);
                neighbours[upper][0].push(lower);
                lower = upper;
            }
        }
        Self { lines, edges, line, neighbours, first_bends }
    }

    pub fn len(&self) -> usize {
        self.line.len()
    }

    /// The bend of the edge with this index on a line that it passes.
    pub fn bend(&self, edge: usize, line: usize) -> Option<usize> {
        Some(self.first_bends.get(edge)? + line - self.lines.passed(self.edges[edge]).start)
    }

    /// A value for each item, given those of the nodes. A bend's lies between those of its edge's ends.
    pub fn interpolated(&self, of_nodes: &[f64]) -> Vec<f64> {
        let mut values = of_nodes.to_vec();
        for &edge in &self.edges[..self.first_bends.len()] {
            let (low, high, passed) = (of_nodes[edge.0], of_nodes[edge.1], self.lines.passed(edge));
            let steps = passed.len() + 1;
            values.extend((1..steps).map(|step| low + (high - low) * step as f64 / steps as f64));
        }
        values
    }

    /// The partner of each item under a `symmetry`. `None` if a line has two items that would both
    /// stand on the axis.
    pub fn partners(&self, symmetry: &Symmetry) -> Option<Vec<usize>> {
        let (mut partners, last) = (
            Vec::from_iter(symmetry.partners.iter().map(|node| node.index())),
            self.lines.rows.len() - 1,
        );
        for &edge in &self.edges[..self.first_bends.len()] {
            let image = self.edges.binary_search(&symmetry.image(edge)).ok()?;
            for line in self.lines.passed(edge) {
                partners.push(self.bend(image, if symmetry.is_turn { last - line } else { line })?);
            }
        }
        let mut is_taken = vec![false; last + 1];
        let mut fixed = (0..partners.len()).filter(|&item| partners[item] == item);
        fixed
            .all(|item| !std::mem::replace(&mut is_taken[self.line[item]], true))
            .then_some(partners)
    }

    /// For each item, when a walk along the edges meets it. The walk goes deep first, from an item
    /// that is far from `start`, and takes neighbours in the order of their `keys`. Sorted by this, a
    /// tree or a fence has no crossing.
    pub fn walk(&self, start: usize, keys: &[f64]) -> Vec<f64> {
        let from = |start: usize| {
            let (mut times, mut open) = (vec![0.0; self.len()], vec![(start, 0)]);
            let (mut time, mut farthest) = (0.0, (0, start));
            while let Some((item, depth)) = open.pop() {
                if times[item] == 0.0 {
                    time += 1.0;
                    (times[item], farthest) = (time, farthest.max((depth, item)));
                    let before = open.len();
                    open.extend(self.neighbours[item].iter().flatten().map(|&v| (v, depth + 1)));
                    open[before..].sort_by(|a, b| keys[b.0].total_cmp(&keys[a.0]));
                }
            }
            (times, farthest.1)
        };
        from(from(start).1).0
    }
}
