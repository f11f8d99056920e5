//! What makes a drawing on the grid good, as one number.
//!
//! The main terms do not depend on the scale, and are logarithms: halving the slopes is worth the
//! same in any lattice. So drawings from different starts and grids can be compared. The weights
//! balance the measures in docs/measurements.md; only their ratios matter.

use libm::logf;

use super::Cell;
use super::conflicts::Tally;
use super::shape::Shape;
use crate::lattice::{Edge, Order};

/// For ln(1 / clearance), as a soft minimum over all nodes and edges.
const CLEARANCE: f32 = 3.8;
/// The crowding of one node at a third of a mean edge length; well below it, more room is no gain.
const ROOMY: f32 = 900.0;
/// For ln(crossings + FEW_CROSSINGS).
const CROSSINGS: f32 = 3.8;
const FEW_CROSSINGS: f32 = 2.0;
/// For the root of the number of nodes on edges. It is finite so that a search can pass through.
const COLLISIONS: f32 = 4.5;
/// For ln(slopes), where the vertical and the diagonals always count as present.
const SLOPES: f32 = 0.6;
const SCATTER: f32 = 0.31;
/// For the share of slopes that have no mirror image.
const LONE_SLOPES: f32 = 0.15;
/// For the share of edges that are neither vertical nor at 45°; a vertical counts a little, too.
const OBLIQUE: f32 = 0.7;
const VERTICAL_AS_OBLIQUE: f32 = 0.17;
const FLATNESS: f32 = 2.0;
/// For edges that on the whole run less far sideways than a cube's do.
const STEEPNESS: f32 = 4.0;
const CUBE_RUN: f32 = 2.0 / 3.0;
/// For the squared coefficients of variation of the edges' lengths and rises.
const UNEVEN_LENGTHS: f32 = 0.9;
const UNEVEN_RISES: f32 = 1.0;
/// For ln(different edge vectors): parts that are alike should look alike.
const KINDS: f32 = 0.35;
const LEVELS: f32 = 0.25;
/// For the slant of the line from the bottom to the top.
const TILT: f32 = 0.1;
const SIMPLE_TILT: f32 = 0.15;
/// For a drawing whose nodes spread more than `WIDEST` times as far sideways as upwards.
const WIDTH: f32 = 0.22;
const WIDEST: f32 = 1.2;
/// For each edge that leans although every maximal chain runs through it.
const LEANING_BRIDGE: f32 = 1.0;
/// For the share of edges that lean although they are the only way up and the only way down.
const LEANING_LINKS: f32 = 1.4;
/// For coatoms that hang to one side of the top, and atoms to one side of the bottom.
const LOPSIDED_HEAD: f32 = 0.2;
const LOPSIDED_FOOT: f32 = 0.08;
/// For missing the mean rise that the author asked for.
const OFF_SCALE: f32 = 20.0;
/// For each cell over four that a mean edge rises, lest a simple lattice drift to ever finer grids.
const FINE_GRID: f32 = 0.03;
/// What exact mirror symmetry is worth.
pub const SYMMETRY: f32 = 0.75;

/// A node and its covers on one side.
type Fan = (usize, Vec<usize>);

pub struct Cost {
    edges: f32,
    /// The nodes in a longest chain.
    fewest_levels: f32,
    bottom: Option<usize>,
    bridges: Vec<Edge>,
    links: Vec<Edge>,
    /// The first nodes from the top and from the bottom at which the lattice branches.
    head: Option<Fan>,
    foot: Option<Fan>,
    /// From 1 down to 0 as chains, which should be steep, make up a quarter of the edges.
    branching: f32,
    /// From 1 down to 0 at 16 edges. A simple lattice has no parts or levels that could repeat,
    /// and is judged more by its outline.
    simplicity: f32,
    is_planar: bool,
    /// The mean rise that the author asked for.
    rise: Option<f32>,
}

impl Cost {
    pub fn new(order: &Order, is_planar: bool, rise: Option<f64>) -> Self {
        let is_link = |&(lower, upper): &Edge| {
            order.upper_covers[lower].len() == 1 && order.lower_covers[upper].len() == 1
        };
        let is_cut = |node: usize| {
            order.filters[node].count_ones(..) + order.ideals[node].count_ones(..) > order.len()
        };
        let (bridges, links): (Vec<_>, Vec<_>) =
            order.edges.iter().copied().filter(is_link).partition(|&(lower, _)| is_cut(lower));
        let branches = |(_, covers): &Fan| covers.len() > 1;
        Self {
            edges: order.edges.len() as f32,
            fewest_levels: order.levels() as f32,
            bottom: order.bottom(),
            branching: (1.0
                - 4.0 * (bridges.len() + links.len()) as f32 / order.edges.len() as f32)
                .max(0.0),
            simplicity: 1.0 - (order.edges.len().min(16).pow(2) as f32 / 256.0),
            bridges,
            links,
            head: order.lower_covers.iter().cloned().enumerate().find(branches),
            foot: order
                .bottom()
                .and_then(|_| order.upper_covers.iter().cloned().enumerate().rfind(branches)),
            is_planar,
            rise: rise.map(|rise| rise as f32),
        }
    }

    pub fn of_shape(&self, shape: &Shape, cells: &[Cell]) -> f32 {
        self.of_directions(shape) + self.of_spacing(shape) + self.of_posture(shape, cells)
    }

    fn of_directions(&self, shape: &Shape) -> f32 {
        let (sums, (upright, diagonal)) = (&shape.sums, shape.upright_and_diagonal());
        let usual = upright as f32 * (1.0 - VERTICAL_AS_OBLIQUE) + diagonal as f32;
        let too_steep = (CUBE_RUN - sums.run as f32 / sums.rise as f32).max(0.0);
        SLOPES * logf(3.0 + shape.oblique_slopes() as f32)
            + SCATTER * logf(sums.scatter as f32)
            + LONE_SLOPES * sums.lone_slopes as f32 / sums.slopes as f32
            + OBLIQUE * (1.0 - usual / self.edges)
            + FLATNESS * sums.flatness as f32 / self.edges
            + STEEPNESS * too_steep * too_steep * self.branching
    }

    fn of_spacing(&self, shape: &Shape) -> f32 {
        let sums = &shape.sums;
        let unevenness = |squares: i64, sum: f32| squares as f32 * self.edges / (sum * sum) - 1.0;
        let mean_rise = sums.rise as f32 / self.edges;
        let scale = match self.rise {
            Some(wanted) => OFF_SCALE * (mean_rise / wanted - 1.0) * (mean_rise / wanted - 1.0),
            None => FINE_GRID * self.simplicity * (mean_rise - 4.0).max(0.0),
        };
        UNEVEN_LENGTHS * unevenness(sums.squared_length, sums.length as f32)
            + UNEVEN_RISES * unevenness(sums.squared_rise, sums.rise as f32)
            + LEVELS * (1.0 - self.simplicity) * logf(sums.levels as f32 / self.fewest_levels)
            + KINDS * (1.0 - self.simplicity) * logf(sums.kinds as f32)
            + scale
    }

    fn of_posture(&self, shape: &Shape, cells: &[Cell]) -> f32 {
        let (count, [x, y, xx, yy, xy]) =
            (cells.len() as f64, shape.sums.moments.map(|sum| sum as f64));
        let height = count * yy - y * y;
        let too_wide = (((count * xx - x * x) / height).sqrt() as f32 - WIDEST).max(0.0);
        let tilt = self.bottom.map_or(((count * xy - x * y) / height) as f32, |bottom| {
            (cells[0][0] - cells[bottom][0]) as f32 / (cells[0][1] - cells[bottom][1]) as f32
        });
        let leaning = |edges: &[Edge]| {
            edges.iter().filter(|&&(a, b)| cells[a][0] != cells[b][0]).count() as f32
        };
        let lopsided = |(node, covers): &Fan| {
            let offset: i32 = covers.iter().map(|&cover| cells[cover][0] - cells[*node][0]).sum();
            offset.abs() as f32 / (covers.len() as f32 * self.mean_length(shape))
        };
        (TILT + SIMPLE_TILT * self.simplicity) * tilt.abs()
            + WIDTH * too_wide * too_wide
            + LEANING_BRIDGE * leaning(&self.bridges)
            + LEANING_LINKS * leaning(&self.links) / self.edges
            + LOPSIDED_HEAD * self.head.as_ref().map_or(0.0, lopsided)
            + LOPSIDED_FOOT * self.foot.as_ref().map_or(0.0, lopsided)
    }

    fn mean_length(&self, shape: &Shape) -> f32 {
        shape.sums.length as f32 / self.edges
    }

    /// What rules a drawing out while any other is to be had: nodes on edges, then crossings in a
    /// lattice that needs none.
    pub fn faults(&self, tally: &Tally) -> (i64, i64) {
        (tally.contacts - 2 * self.edges as i64, if self.is_planar { tally.crossings } else { 0 })
    }

    pub fn of_conflicts(&self, tally: &Tally, shape: &Shape) -> f32 {
        let squared = self.mean_length(shape) * self.mean_length(shape);
        // The sixth root of this is about one over the clearance.
        let crowding = tally.crowding.max(0.0) as f32 * squared * squared * squared;
        CLEARANCE / 6.0 * logf(1.0 + crowding / ROOMY)
            + CROSSINGS * logf(1.0 + tally.crossings as f32 / (2.0 * FEW_CROSSINGS))
            + COLLISIONS * (self.faults(tally).0 as f32).sqrt()
    }
}
