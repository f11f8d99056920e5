//! What makes a drawing on the grid good, as one number.
//!
//! The main terms do not depend on the scale, and are logarithms: halving the slopes is worth the
//! same in any lattice. So drawings from different starts and grids can be compared. The weights
//! balance the measures in docs/measurements.md; only their ratios matter.

use libm::logf;

use super::conflicts::Tally;
use super::evenness::{self, Evenness};
use super::stats::DrawingStats;
use crate::geometry::mm;
use crate::lattice::{Edge, Node, Order, decomposition};
use crate::layout::DENSE_FROM;
use crate::layout::constraints::EdgeDirection;
use crate::layout::grid_point::GridPoint;

/// Weight of ln(1 / clearance), where the clearance is a soft minimum over all nodes and edges.
const CLEARANCE: f32 = 3.8;
/// The crowding of one node at a third of a mean edge length from an edge. Well below this, more
/// room is no gain.
const ROOMY: f32 = 900.0;
/// Weight of ln(crossings + `FEW_CROSSINGS`), up to 50 edges. It then grows until 120 edges, where
/// crossings and not the shape of the whole decide whether an edge can be followed.
const CROSSINGS: f32 = 5.5;
/// Added to the number of crossings under the logarithm. It sets what the first crossing costs.
const FEW_CROSSINGS: f32 = 2.0;
/// The factors on `CLEARANCE` and `CROSSINGS` in a drawing on levels. Crossings count for more
/// there, because avoiding one breaks no parallelogram.
const ON_LEVELS: [f32; 2] = [0.8, 2.0];
/// Weight of the square root of the number of nodes on edges. It is finite so that a search can
/// pass through such drawings.
const COLLISIONS: f32 = 4.5;
/// Weight of the logarithm of the number of slopes, where the vertical and the diagonals always
/// count as present.
const SLOPES: f32 = 0.9;
/// Weight of the share of edges that are neither vertical nor at 45°.
const OBLIQUE: f32 = 0.7;
/// How much of an oblique edge a vertical one counts as, so that diagonals are preferred.
const VERTICAL_AS_OBLIQUE: f32 = 0.17;
/// Weight of the edges' mean flatness, which is 0 up to 45° from the vertical and 8 at the
/// horizontal.
const FLATNESS: f32 = 2.0;
/// Weight of the square of the amount by which the edges' run over their rise falls short of
/// `CUBE_RUN`.
const STEEPNESS: f32 = 4.0;
/// The total run over the total rise of the edges in the usual drawing of a cube.
const CUBE_RUN: f32 = 2.0 / 3.0;
/// Weight of the squared coefficient of variation of the edges' lengths.
const UNEVEN_LENGTHS: f32 = 0.9;
/// Weight of the squared coefficient of variation of the edges' rises.
const UNEVEN_RISES: f32 = 1.15;
/// Weight of the logarithm of the number of different edge vectors. Parts that are alike should
/// look alike.
const KINDS: f32 = 0.35;
/// Weight of the logarithm of the number of different heights. Nodes that are nearly level look
/// like a mistake.
const LEVELS: f32 = 0.3;
/// Cost of a top that is not straight above the bottom.
const TILTED: f32 = 0.5;
/// Weight of the drawing's tilt: the run over the rise of the line from the bottom to the top, or
/// without a bottom of the line that fits the nodes best.
const TILT: f32 = 0.8;
/// Replaces `TILTED` where leaning is natural: in a product of unequal chains, and in a small
/// drawing of only verticals and diagonals.
const NATURAL_TILTED: f32 = 0.02;
/// Replaces `TILT` where leaning is natural, and in an order without a bottom.
const NATURAL_TILT: f32 = 0.12;
/// The most edges with which a drawing of only verticals and diagonals may lean naturally.
const FEW_EDGES: f32 = 24.0;
/// Weight of the square of the amount by which the nodes' spread sideways over their spread upwards
/// exceeds `WIDEST`.
const WIDTH: f32 = 0.22;
/// The nodes may spread this many times as far sideways as upwards at no cost.
const WIDEST: f32 = 1.2;
/// Replaces `WIDTH` in a dense drawing, which has to have about the proportions of its room.
const DENSE_WIDTH: f32 = 5.0;
/// A dense drawing may be this many times as wide as the proportions of its room at no cost.
const OVER_ROOM: f32 = 1.15;
/// Cost of each edge that leans although every maximal chain runs through it.
const LEANING_BRIDGE: f32 = 1.0;
/// Weight of the share of edges that lean although they are the only way up and the only way down.
const LEANING_CHAINS: f32 = 1.4;
/// Weight of the sideways distance, in mean edge lengths, from the highest node that branches to
/// the middle of its lower covers.
const LOPSIDED_HEAD: f32 = 0.2;
/// Weight of the sideways distance, in mean edge lengths, from the lowest node that branches to the
/// middle of its upper covers.
const LOPSIDED_FOOT: f32 = 0.08;
/// Weight of the sideways distance, in mean edge lengths, between the upper and the lower ends of a
/// part of a horizontal sum.
const LEANING_SUMMAND: f32 = 0.6;
/// Cost of each bend in an outer chain of a small planar lattice, beyond the one that it needs.
const OUTER_BEND: f32 = 0.3;
/// Weight of the mean of 1 - cos, over the angles between edges and the directions that pins or a
/// model ask of them.
const OFF_DIRECTION: f32 = 8.0;
/// Weight of the squared share by which the mean rise misses the one that the author asked for.
const OFF_SCALE: f32 = 20.0;
/// Weight of ln(mean rise in cells / `COARSE`). On a fine grid, edges that should be equal become
/// only nearly so, to gain a little room. Dense drawings are exempt, because they need all the room
/// that a fine grid gives.
const FINE_GRID: f32 = 0.35;
/// A mean edge may rise this many cells before the grid counts as fine.
const COARSE: f32 = 3.0;
/// What is taken off the cost of a drawing with exact mirror symmetry.
pub const SYMMETRY: f32 = 0.75;
/// What is taken off the cost if an order that is no lattice has its nodes at their ranks.
pub const LEVEL: f32 = 1.5;
/// Replaces `LEVEL` if that order is graded or dense.
pub const GRADED: f32 = 8.0;
/// In an order that is no lattice, weight of the mean sideways distance from a node to the middle
/// of its covers, in mean edge lengths.
const OFF_CENTRE: f32 = 1.5;
/// What is taken off the cost of a drawing that keeps all the vectors of its model.
pub const LIKENESS: f32 = 3.0;
/// A familiar drawing is considered if it costs at most this much more than the best one found by
/// search.
pub const FAMILIAR_WITHIN: f32 = 3.5;
/// The margin by which such a familiar drawing then leads. Labels that have no room in it can
/// outweigh that.
pub const FAMILIAR: f32 = 1.75;

/// Two groups of nodes whose middles belong on one vertical line.
#[derive(Clone)]
struct VerticalAlignment {
    ends: [Vec<Node>; 2],
    weight: f32,
}

/// The cost function for the drawings of one order, with all that it needs to know of the order.
#[derive(Clone)]
pub struct Cost {
    /// The factor on the terms for directions, uprightness, levels and the fineness of the grid.
    pub regularity: f32,
    edges: f32,
    bottom: Option<Node>,
    /// The edges through which every maximal chain runs.
    bridges: Vec<Edge>,
    /// The other edges that are the only way up from their lower end and the only way down from
    /// their upper end.
    chain_edges: Vec<Edge>,
    alignments: Vec<VerticalAlignment>,
    /// The lower covers of each node, for counting the bends of the outer chains. The list is empty
    /// unless the lattice is planar, has 10 to 24 nodes and has no `chain_edges`.
    covers: Vec<Vec<Node>>,
    edge_directions: Vec<EdgeDirection>,
    /// Whether the order has no bottom, or is a product of unequal chains.
    leans_by_nature: bool,
    /// The factor on `STEEPNESS`. It falls from 1 to 0 as chains, which should be steep, come to
    /// make up a quarter of the edges.
    branching: f32,
    /// Falls from 1 to 0 as the edges grow to 16. A simple lattice has no parts or levels that
    /// could repeat, so `KINDS` and `LEVELS` count less in it.
    simplicity: f32,
    /// `WIDEST`, or what the order's levels or its room make of it.
    widest: f32,
    /// `WIDTH` or `DENSE_WIDTH`.
    width: f32,
    is_dense: bool,
    is_planar: bool,
    /// The mean rise that the author asked for.
    rise: Option<f32>,
    /// On levels, this takes the place of the terms for directions, uprightness and spacing.
    pub evenness: Option<Evenness>,
}

impl Cost {
    pub fn new(
        order: &Order,
        is_planar: bool,
        rise: Option<f64>,
        edge_directions: Vec<EdgeDirection>,
    ) -> Self {
        let (bridges, chain_edges): (Vec<_>, Vec<_>) = order
            .edges
            .iter()
            .copied()
            .filter(|&edge| order.is_chain_edge(edge))
            .partition(|&(lower, _)| order.is_cut(lower));
        let factors = decomposition::factors(order);
        Self {
            regularity: 1.0,
            edges: order.edges.len() as f32,
            bottom: order.bottom(),
            branching: (1.0
                - 4.0 * (bridges.len() + chain_edges.len()) as f32 / order.edges.len() as f32)
                .max(0.0),
            simplicity: 1.0 - (order.edges.len().min(16).pow(2) as f32 / 256.0),
            alignments: alignments(order),
            covers: if is_planar && chain_edges.is_empty() && (10..=24).contains(&order.len()) {
                order.lower_covers.clone()
            } else {
                Vec::new()
            },
            bridges,
            chain_edges,
            edge_directions,
            leans_by_nature: order.bottom().is_none()
                || factors.iter().all(|factor| order.is_chain(factor))
                    && factors.iter().any(|factor| factor.len() != factors[0].len()),
            widest: WIDEST,
            width: WIDTH,
            is_dense: order.len() >= DENSE_FROM,
            is_planar,
            rise: rise.map(|rise| rise as f32),
            evenness: None,
        }
    }

    /// The cost for an `order` that is no lattice, if one is given. It has no axis, and may be as
    /// wide as its levels are.
    pub fn for_poset(self, order: Option<&Order>) -> Self {
        let Some(order) = order else { return self };

        let centred = |(node, covers): (Node, &Vec<Node>)| VerticalAlignment {
            ends: [vec![node], covers.clone()],
            weight: OFF_CENTRE / order.len() as f32,
        };
        let branchings = order.branchings().filter(|_| order.len() < DENSE_FROM).map(centred);
        let levels = order.levels() as f32;
        Self {
            bottom: order.top().and(self.bottom),
            alignments: branchings.collect(),
            leans_by_nature: false,
            simplicity: 0.0,
            widest: WIDEST.max(order.len() as f32 / (levels * (levels - 1.0))),
            ..self
        }
    }

    /// The cost in this `room`. A dense drawing needs all of it, and so about the same proportions.
    pub fn in_room(self, room: Option<mm::Point>) -> Self {
        match room.filter(|_| self.is_dense) {
            Some(room) => {
                Self { widest: OVER_ROOM * (room.x / room.y) as f32, width: DENSE_WIDTH, ..self }
            }
            None => self,
        }
    }

    /// The cost for the stage in which labels count. They pull at every vector, so regularity must
    /// count for more to outlast them. A drawing with many edges needs its freedom for room
    /// instead.
    pub fn beside_labels(&self) -> Self {
        let few = (70.0 / self.edges).min(1.0);
        Self { regularity: 1.0 + 1.5 * few * few, ..self.clone() }
    }

    pub fn on_levels(&self, evenness: Evenness) -> Self {
        Self { evenness: Some(evenness), ..self.clone() }
    }

    /// The part of the cost that does not depend on pairs of nodes and edges.
    pub fn of_shape(&self, stats: &DrawingStats, positions: &[GridPoint]) -> f32 {
        if let Some(evenness) = &self.evenness {
            return evenness.cost(stats, positions) + self.of_edge_directions(positions);
        }
        self.regularity * (self.of_directions(stats) + self.of_uprightness(stats, positions))
            + self.of_spacing(stats)
            + self.of_edge_directions(positions)
    }

    fn of_directions(&self, stats: &DrawingStats) -> f32 {
        let (sums, (upright, diagonal)) = (&stats.sums, stats.upright_and_diagonal());
        let usual = upright as f32 * (1.0 - VERTICAL_AS_OBLIQUE) + diagonal as f32;
        let too_steep = (CUBE_RUN - sums.run as f32 / sums.rise as f32).max(0.0);
        SLOPES * logf(3.0 + stats.oblique_slopes() as f32)
            + OBLIQUE * (1.0 - usual / self.edges)
            + FLATNESS * sums.flatness as f32 / self.edges
            + STEEPNESS * too_steep * too_steep * self.branching
    }

    fn of_spacing(&self, stats: &DrawingStats) -> f32 {
        let sums = &stats.sums;
        let unevenness = |squares: i64, sum: f32| squares as f32 * self.edges / (sum * sum) - 1.0;
        let mean_rise = sums.rise as f32 / self.edges;
        let scale = match self.rise {
            Some(wanted) => OFF_SCALE * (mean_rise / wanted - 1.0) * (mean_rise / wanted - 1.0),
            None if self.is_dense => 0.0,
            None => FINE_GRID * self.regularity * logf(mean_rise / COARSE).max(0.0),
        };
        UNEVEN_LENGTHS * unevenness(sums.squared_length, sums.length as f32)
            + UNEVEN_RISES * unevenness(sums.squared_rise, sums.rise as f32)
            + (1.0 - self.simplicity)
                * (KINDS * logf(sums.kinds as f32)
                    + self.regularity * LEVELS * logf(sums.levels as f32))
            + scale
    }

    fn of_uprightness(&self, stats: &DrawingStats, positions: &[GridPoint]) -> f32 {
        let (count, [x, y, xx, yy, xy]) =
            (positions.len() as f64, stats.sums.moments.map(|sum| sum as f64));
        let height = count * yy - y * y;
        let too_wide = (((count * xx - x * x) / height).sqrt() as f32 - self.widest).max(0.0);
        let tilt = self.bottom.map_or(((count * xy - x * y) / height) as f32, |bottom| {
            (positions[Node::FIRST][0] - positions[bottom][0]) as f32
                / (positions[Node::FIRST][1] - positions[bottom][1]) as f32
        });
        let leaning = |edges: &[Edge]| {
            edges.iter().filter(|&&(a, b)| positions[a][0] != positions[b][0]).count() as f32
        };
        let misalignment = |VerticalAlignment { ends, weight }: &VerticalAlignment| {
            let [upper, lower] = ends.each_ref().map(|nodes| {
                nodes.iter().map(|&node| positions[node][0]).sum::<i32>() as f32
                    / nodes.len() as f32
            });
            weight * (upper - lower).abs()
        };
        let is_natural =
            self.leans_by_nature || self.edges <= FEW_EDGES && stats.oblique_slopes() == 0;
        let [slant, step] =
            if is_natural { [NATURAL_TILT, NATURAL_TILTED] } else { [TILT, TILTED] };
        slant * tilt.abs()
            + step * f32::from(self.bottom.is_some() && tilt != 0.0)
            + self.width * too_wide * too_wide
            + OUTER_BEND * (self.outer_bends(positions, -1) + self.outer_bends(positions, 1)) as f32
            + LEANING_BRIDGE * leaning(&self.bridges)
            + LEANING_CHAINS * leaning(&self.chain_edges) / self.edges
            + self.alignments.iter().map(misalignment).sum::<f32>() / self.mean_length(stats)
    }

    /// The needless bends on the way down the left (-1) or right (1) `side`. An edge that every
    /// chain runs through stands upright by right, and does not count.
    fn outer_bends(&self, positions: &[GridPoint], side: i64) -> usize {
        let turn = |a: [i64; 2], b: [i64; 2]| side * (a[0] * b[1] - a[1] * b[0]);
        let (mut node, mut before, mut bends) = (Node::FIRST, None, 0usize);
        while let Some(covers) = node.entry(&self.covers) {
            let down = |lower: Node| {
                [positions[lower][0] - positions[node][0], positions[node][1] - positions[lower][1]]
                    .map(i64::from)
            };
            let Some(&next) = covers.iter().max_by(|&&a, &&b| turn(down(a), down(b)).cmp(&0))
            else {
                break;
            };
            if !self.bridges.contains(&(next, node)) {
                bends += usize::from(
                    before.replace(down(next)).is_some_and(|own| turn(own, down(next)) != 0),
                );
            }
            node = next;
        }
        bends.saturating_sub(1)
    }

    fn of_edge_directions(&self, positions: &[GridPoint]) -> f32 {
        let off_direction = |&((lower, upper), [x, y]): &EdgeDirection| {
            let [dx, dy] =
                [0, 1].map(|axis| (positions[upper][axis] - positions[lower][axis]) as f32);
            1.0 - (dx * x + dy * y) / (dx * dx + dy * dy).sqrt()
        };
        OFF_DIRECTION * self.edge_directions.iter().map(off_direction).sum::<f32>()
            / self.edge_directions.len().max(1) as f32
    }

    fn mean_length(&self, stats: &DrawingStats) -> f32 {
        stats.sums.length as f32 / self.edges
    }

    /// What rules a drawing out while any other is to be had: nodes on edges, then crossings in a
    /// lattice that needs none.
    pub fn faults(&self, tally: &Tally) -> (i64, i64) {
        (tally.contacts - 2 * self.edges as i64, if self.is_planar { tally.crossings } else { 0 })
    }

    /// The part of the cost for clearance, crossings and nodes on edges.
    pub fn of_conflicts(&self, tally: &Tally, stats: &DrawingStats) -> f32 {
        let squared = self.mean_length(stats) * self.mean_length(stats);
        // The sixth root of this is about one over the clearance.
        let crowding = tally.crowding.max(0.0) as f32 * squared * squared * squared;
        let [near, across] = match self.evenness {
            Some(_) => ON_LEVELS.map(|factor| factor * evenness::size_factor(self.edges)),
            None => [1.0, (self.edges / 50.0).clamp(1.0, 2.4)],
        };
        near * CLEARANCE / 6.0 * logf(1.0 + crowding / ROOMY)
            + CROSSINGS * across * logf(1.0 + tally.crossings as f32 / (2.0 * FEW_CROSSINGS))
            + COLLISIONS * (self.faults(tally).0 as f32).sqrt()
    }
}

/// What should stand on one vertical: the highest and the lowest node at which the lattice branches
/// with the middle of their covers, and the two ends of each part of a horizontal sum that is more
/// than a chain.
fn alignments(order: &Order) -> Vec<VerticalAlignment> {
    let centred = |node: Node, covers: &Vec<Node>, weight: f32| {
        (covers.len() > 1).then(|| VerticalAlignment { ends: [vec![node], covers.clone()], weight })
    };
    let head = order.nodes().find_map(|v| centred(v, &order.lower_covers[v], LOPSIDED_HEAD));
    let mut feet = order.nodes().filter(|_| order.bottom().is_some()).rev();
    let foot = feet.find_map(|v| centred(v, &order.upper_covers[v], LOPSIDED_FOOT));
    let mut alignments: Vec<VerticalAlignment> = head.into_iter().chain(foot).collect();
    for summand in decomposition::vertical_summands(order) {
        let parts = decomposition::horizontal_summands(order, &summand);
        let covers =
            [&order.lower_covers[summand[0]], &order.upper_covers[summand[summand.len() - 1]]];
        for part in parts.iter().filter(|nodes| parts.len() > 1 && !order.is_chain(nodes)) {
            let ends =
                covers.map(|covers| covers.iter().copied().filter(|v| part.contains(v)).collect());
            alignments.push(VerticalAlignment { ends, weight: LEANING_SUMMAND });
        }
    }
    alignments
}
