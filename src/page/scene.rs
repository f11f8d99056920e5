//! A drawing at its printed size, without its labels.

use super::rects::{self, Rects};
use super::size::OUTLINE;
use crate::geometry::Mm;
use crate::geometry::mm::{Rect, Segment};
use crate::lanes::Bounds;
use crate::lattice::{Edge, Node};

/// What a nested diagram has beside its nodes and edges.
#[derive(Debug, Clone, Default)]
pub struct Boxes {
    pub rects: Vec<Rect>,
    /// The lines between the boxes.
    pub links: Vec<Segment>,
    /// For each site, the box that it is or stands in.
    pub of_sites: Vec<usize>,
    /// How many sites are concepts. The other nodes are drawn faint.
    pub full: usize,
}

/// An edge, or a line between two boxes.
#[derive(Debug, Clone, Copy)]
pub(super) struct SceneLine {
    pub from: [f32; 2],
    pub along: [f32; 2],
    /// One over each part of `along`.
    pub inverse: [f32; 2],
    pub length: f32,
}

impl SceneLine {
    #[inline(always)]
    pub fn new(from: [f32; 2], to: [f32; 2]) -> Self {
        let along = [to[0] - from[0], to[1] - from[1]];
        let inverse = along.map(|part| 1.0 / if part == 0.0 { 1e-6 } else { part });
        Self { from, along, inverse, length: (along[0] * along[0] + along[1] * along[1]).sqrt() }
    }
}

/// The nodes, edges and boxes of a drawing at its printed size. Whatever a label can belong to is a
/// *site*.
#[derive(Clone)]
pub struct Scene<'a> {
    /// The nodes, and then the centres of the boxes or the middles of the edges.
    pub(super) sites: Vec<[f32; 2]>,
    pub(super) edges: &'a [Edge],
    /// The edges, and then the lines between boxes.
    pub(super) lines: Vec<SceneLine>,
    pub(super) node_bounds: Rects,
    pub(super) line_bounds: Rects,
    /// The radius of a node, including its outline.
    pub(super) radius: f32,
    pub(super) boxes: Vec<Bounds>,
    pub(super) box_of_sites: Vec<usize>,
    /// How many nodes are concepts. Any later node is a faint pair of a nested diagram.
    pub(super) full: usize,
}

impl<'a> Scene<'a> {
    pub fn plain(nodes: Vec<[f32; 2]>, edges: &'a [Edge], radius: Mm) -> Self {
        let full = nodes.len();
        Self::new(nodes, edges, radius, Boxes { full, ..Boxes::default() })
    }

    pub fn new(sites: Vec<[f32; 2]>, edges: &'a [Edge], radius: Mm, boxes: Boxes) -> Self {
        let links = boxes.links.iter().map(|link| (link.from.to_f32(), link.to.to_f32()));
        let ends = edges.iter().map(|&(lower, upper)| (sites[lower], sites[upper])).chain(links);
        let nodes = &sites[..sites.len() - boxes.rects.len()];
        let (mut node_bounds, mut line_bounds) =
            (Rects::new(nodes.len()), Rects::new(edges.len() + boxes.links.len()));
        for (node, &at) in nodes.iter().enumerate() {
            node_bounds.set(node, rects::between(at, at));
        }
        let line = |(index, (from, to))| {
            line_bounds.set(index, rects::between(from, to));
            SceneLine::new(from, to)
        };
        let corners = |rect: &Rect| rects::between(rect.min.to_f32(), rect.max.to_f32());
        Self {
            lines: ends.enumerate().map(line).collect(),
            radius: (radius + OUTLINE).to_f32(),
            boxes: boxes.rects.iter().map(corners).collect(),
            box_of_sites: boxes.of_sites,
            full: boxes.full,
            sites,
            edges,
            node_bounds,
            line_bounds,
        }
    }

    /// Adds the middle of each edge as a site for its label. The nodes must not move afterwards.
    pub fn with_middles(mut self) -> Self {
        let middle = |line: &SceneLine| [0, 1].map(|axis| line.from[axis] + line.along[axis] / 2.0);
        self.sites.extend(self.lines.iter().map(middle));
        self
    }

    /// Takes these nodes to new places, and the `touched` edges along.
    pub(super) fn follow(
        &mut self,
        moved: &[Node],
        touched: &[usize],
        at: impl Fn(Node) -> [f32; 2],
    ) {
        for &node in moved {
            self.sites[node] = at(node);
            self.node_bounds.set(node.index(), rects::between(self.sites[node], self.sites[node]));
        }
        for &edge in touched {
            let (from, to) = (self.sites[self.edges[edge].0], self.sites[self.edges[edge].1]);
            self.lines[edge] = SceneLine::new(from, to);
            self.line_bounds.set(edge, rects::between(from, to));
        }
    }
}
