//! From the sequences within the lines to places along them.

use super::layers::Layers;
use super::symmetry::Symmetry;
use crate::lattice::{Edge, Node, Order};
use crate::layout::planar::increasing;

/// How many sweeps over all lines move each node to the middle of its neighbours.
const BALANCINGS: usize = 24;
/// The most rounds in which nodes and long edges are pushed apart.
const SPREADINGS: usize = 40;
/// The share of a step that a long edge takes on a line that it passes.
const BEND_STEP: f64 = 0.4;

/// A long edge that passes a line next to a node.
pub struct Pass {
    pub node: Node,
    pub edge: Edge,
    /// The share of the edge that is below the node's line.
    share: f64,
    /// 1 if the node is to the right of the edge, and -1 if it is to the left.
    side: f64,
}

impl Pass {
    /// How far the node is from the edge along its line. It is negative on the wrong side.
    pub fn gap(&self, xs: &[f64]) -> f64 {
        let (low, high) = (xs[self.edge.0], xs[self.edge.1]);
        self.side * (xs[self.node] - low - self.share * (high - low))
    }
}

/// The nodes of each line from left to right, and on which side of its nodes each long edge passes.
pub struct RowOrder {
    pub rows: Vec<Vec<Node>>,
    pub passes: Vec<Pass>,
}

/// The least distances along a line.
pub trait Gaps {
    fn between(&self, left: Node, right: Node) -> f64;
    fn to_edge(&self, pass: &Pass) -> f64;
    /// How far a node may be from x = 0.
    fn limit(&self, node: Node) -> f64;
}

/// The gaps without regard to names: one step between two nodes, and half a step between a node and
/// an edge.
struct UnitGaps {
    limit: f64,
}

const UNIT_GAPS: UnitGaps = UnitGaps { limit: f64::INFINITY };

impl Gaps for UnitGaps {
    fn between(&self, _: Node, _: Node) -> f64 {
        1.0
    }

    fn to_edge(&self, _: &Pass) -> f64 {
        0.5
    }

    fn limit(&self, _: Node) -> f64 {
        self.limit
    }
}

impl RowOrder {
    /// The order in which the items of the `layers` stand, given a place for each.
    pub fn of(layers: &Layers, places: &[f64]) -> Self {
        let (lines, mut passes) = (layers.lines, Vec::new());
        let mut rows = lines.rows.clone();
        rows.iter_mut().for_each(|row| row.sort_by(|&a, &b| places[a].total_cmp(&places[b])));
        for (index, &edge) in layers.edges.iter().enumerate() {
            for line in lines.passed(edge) {
                let Some(bend) = layers.bend(index, line) else { break };
                let (row, share) = (&rows[line], lines.share(edge, line));
                let (left, right) =
                    row.split_at(row.partition_point(|&v| places[v] < places[bend]));
                let beside = [(left.last(), -1.0), (right.first(), 1.0)].into_iter();
                passes.extend(
                    beside
                        .filter_map(|(node, side)| Some(Pass { node: *node?, edge, share, side })),
                );
            }
        }
        Self { rows, passes }
    }

    /// The order of a drawing whose nodes stand at `xs`, with straight edges.
    pub fn of_drawing(layers: &Layers, xs: &[f64]) -> Self {
        let mut places = xs.to_vec();
        places.resize(layers.len(), 0.0);
        for (index, &edge) in layers.edges.iter().enumerate() {
            for line in layers.lines.passed(edge) {
                let Some(bend) = layers.bend(index, line) else { break };
                let share = layers.lines.share(edge, line);
                places[bend] = xs[edge.0] + share * (xs[edge.1] - xs[edge.0]);
            }
        }
        Self::of(layers, &places)
    }

    /// Each two nodes that are next to each other, the left one first.
    pub fn pairs(&self) -> impl Iterator<Item = (Node, Node)> {
        self.rows.iter().flat_map(|row| row.windows(2)).map(|pair| (pair[0], pair[1]))
    }

    /// Each line with even steps about the same middle, as far as the long edges allow.
    pub fn centred(&self, symmetry: Option<&Symmetry>) -> Vec<f64> {
        let mut xs = vec![0.0; self.rows.iter().map(Vec::len).sum()];
        self.spread(&mut xs, &UNIT_GAPS, symmetry);
        xs
    }

    /// Each node at its place among the nodes and bends of its line, where a bend takes a part of
    /// a step. That leaves the long edges the room to run as their bends do.
    pub fn among_bends(&self, places: &[f64], symmetry: Option<&Symmetry>) -> Vec<f64> {
        let mut xs = vec![0.0; self.rows.iter().map(Vec::len).sum()];
        for row in &self.rows {
            for (index, &node) in row.iter().enumerate() {
                let among_nodes = index as f64 - (row.len() - 1) as f64 / 2.0;
                xs[node] = among_nodes + BEND_STEP * (places[node] - among_nodes);
            }
        }
        self.spread(&mut xs, &UNIT_GAPS, symmetry);
        xs
    }

    /// The `places` of the nodes among their bends, squeezed into the width of the longest line.
    /// This leaves it to the search to take the nodes off the long edges.
    pub fn squeezed(&self, places: &[f64], symmetry: Option<&Symmetry>) -> Vec<f64> {
        let places = &places[..self.rows.iter().map(Vec::len).sum()];
        let limit = self.rows.iter().map(Vec::len).max().unwrap_or(0) as f64 / 2.0;
        let factor = limit / places.iter().fold(limit, |most, x| x.abs().max(most));
        let mut xs: Vec<f64> = places.iter().map(|x| x * factor).collect();
        self.rows.iter().for_each(|row| keep_apart(row, &mut xs, &UnitGaps { limit }));
        symmetry.inspect(|own| own.impose(&mut xs));
        xs
    }

    /// Each node as near to the middle of its neighbours as the steps between the nodes allow.
    pub fn balanced(&self, order: &Order, symmetry: Option<&Symmetry>) -> Vec<f64> {
        let (mut xs, count) = (self.centred(symmetry), self.rows.len());
        for step in 0..BALANCINGS * count {
            let line = if (step / count).is_multiple_of(2) {
                step % count
            } else {
                count - 1 - step % count
            };
            for &node in &self.rows[line] {
                let others = || order.upper_covers[node].iter().chain(&order.lower_covers[node]);
                xs[node] = others().map(|&v| xs[v]).sum::<f64>() / others().count().max(1) as f64;
            }
            keep_apart(&self.rows[line], &mut xs, &UNIT_GAPS);
            if (step + 1).is_multiple_of(count) {
                self.clear_edges(&mut xs, &UNIT_GAPS);
            }
        }
        self.spread(&mut xs, &UNIT_GAPS, symmetry);
        xs
    }

    /// Moves the nodes as little as it takes to keep the `gaps`. The gaps to edges may stay too
    /// small.
    pub fn spread(&self, xs: &mut [f64], gaps: &impl Gaps, symmetry: Option<&Symmetry>) {
        for round in 1..=SPREADINGS {
            self.rows.iter().for_each(|row| keep_apart(row, xs, gaps));
            symmetry.inspect(|own| own.impose(xs));
            if round == SPREADINGS || !self.clear_edges(xs, gaps) {
                break;
            }
        }
    }

    /// Pushes each node and the ends of an edge that is too near to it apart. Says whether any was.
    fn clear_edges(&self, xs: &mut [f64], gaps: &impl Gaps) -> bool {
        let mut has_moved = false;
        for pass @ &Pass { node, edge: (lower, upper), share, side } in &self.passes {
            let missing = gaps.to_edge(pass) - pass.gap(xs);
            if missing > 1e-3 {
                let push = side * missing / (1.0 + share * share + (1.0 - share) * (1.0 - share));
                xs[node] += push;
                xs[lower] -= push * (1.0 - share);
                xs[upper] -= push * share;
                has_moved = true;
            }
        }
        has_moved
    }
}

/// Moves the nodes of a row to the nearest places at which it has its gaps. A row that is too long
/// for its limits is centred.
fn keep_apart(row: &[Node], xs: &mut [f64], gaps: &impl Gaps) {
    let mut offsets = vec![0.0];
    for pair in row.windows(2) {
        offsets.push(offsets[offsets.len() - 1] + gaps.between(pair[0], pair[1]));
    }
    let (first, last) = (row[0], row[row.len() - 1]);
    let (least, most) = (-gaps.limit(first), gaps.limit(last) - offsets[row.len() - 1]);
    let starts = increasing(row.iter().zip(&offsets).map(|(&node, own)| xs[node] - own), 0.0);
    for ((&node, offset), start) in row.iter().zip(offsets).zip(starts) {
        xs[node] =
            offset + if least <= most { start.clamp(least, most) } else { (least + most) / 2.0 };
    }
}
