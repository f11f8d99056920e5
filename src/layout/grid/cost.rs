//! What makes a drawing on the grid good, as one number.
//!
//! The main terms do not depend on the scale, and are logarithms: halving the slopes is worth the
//! same in any lattice. So drawings from different starts and grids can be compared. The weights
//! balance the measures in docs/measurements.md; only their ratios matter.

use libm::logf;

use super::cells::Cell;
use super::conflicts::Tally;
use super::evenness::{self, Evenness};
use super::shape::Shape;
use crate::geometry::mm;
use crate::lattice::{Edge, Order, decomposition};
use crate::layout::DENSE_FROM;
use crate::layout::brief::Heading;

/// For ln(1 / clearance), as a soft minimum over all nodes and edges.
const CLEARANCE: f32 = 3.8;
/// The crowding of one node at a third of a mean edge length; well below it, more room is no gain.
const ROOMY: f32 = 900.0;
/// For ln(crossings + FEW_CROSSINGS), up to 50 edges. It grows until 120, where crossings and not
/// the shape of the whole decide whether an edge can be followed.
const CROSSINGS: f32 = 5.5;
const FEW_CROSSINGS: f32 = 2.0;
/// On levels, the factors on those two weights. Fewer crossings cost no parallelogram there, so they
/// count for more.
const ON_LEVELS: [f32; 2] = [0.8, 2.0];
/// For the root of the number of nodes on edges. It is finite so that a search can pass through.
const COLLISIONS: f32 = 4.5;
/// For ln(slopes), where the vertical and the diagonals always count as present.
const SLOPES: f32 = 0.9;
/// For the share of edges that are neither vertical nor at 45°; a vertical counts a little, too.
const OBLIQUE: f32 = 0.7;
const VERTICAL_AS_OBLIQUE: f32 = 0.17;
const FLATNESS: f32 = 2.0;
/// For edges that on the whole run less far sideways than a cube's do.
const STEEPNESS: f32 = 4.0;
const CUBE_RUN: f32 = 2.0 / 3.0;
/// For the squared coefficients of variation of the edges' lengths and rises.
const UNEVEN_LENGTHS: f32 = 0.9;
const UNEVEN_RISES: f32 = 1.15;
/// For ln(different edge vectors): parts that are alike should look alike.
const KINDS: f32 = 0.35;
/// For ln(different heights): nodes that are nearly level look like a slip.
const LEVELS: f32 = 0.3;
/// For a top that is not above the bottom, and for the slant of the line between them.
const TILTED: f32 = 0.5;
const TILT: f32 = 0.8;
/// The weight of leaning where that is natural: in a product of unequal chains, and in
/// a piece of the grid of verticals and diagonals with up to `FEW_EDGES`.
const NATURAL_TILTED: f32 = 0.02;
const NATURAL_TILT: f32 = 0.12;
const FEW_EDGES: f32 = 24.0;
/// For a drawing whose nodes spread more than `WIDEST` times as far sideways as upwards.
const WIDTH: f32 = 0.22;
const WIDEST: f32 = 1.2;
/// The weight of width in a dense drawing that is over `OVER_ROOM` times as wide as its room would have it.
const DENSE_WIDTH: f32 = 5.0;
const OVER_ROOM: f32 = 1.15;
/// For each edge that leans although every maximal chain runs through it.
const LEANING_BRIDGE: f32 = 1.0;
/// For the share of edges that lean although they are the only way up and the only way down.
const LEANING_LINKS: f32 = 1.4;
/// For coatoms that hang to one side of the top, and atoms to one side of the bottom.
const LOPSIDED_HEAD: f32 = 0.2;
const LOPSIDED_FOOT: f32 = 0.08;
/// For a part of a horizontal sum whose upper ends are not above its lower ends.
const LEANING_STRAND: f32 = 0.6;
/// For each bend in an outer chain of a small planar lattice, beyond the one that it needs.
const OUTER_BEND: f32 = 0.3;
/// For the mean of 1 - cos, over the angles between edges and the directions asked of them.
const OFF_COURSE: f32 = 8.0;
/// For missing the mean rise that the author asked for.
const OFF_SCALE: f32 = 20.0;
/// For ln(the cells that a mean edge rises / `COARSE`). On a fine grid, edges that should be equal
/// become nearly so for a trifle of room. A dense drawing needs every such trifle.
const FINE_GRID: f32 = 0.35;
const COARSE: f32 = 3.0;
/// What exact mirror symmetry is worth.
pub const SYMMETRY: f32 = 0.75;
/// What it is worth that an order which is no lattice has its nodes at their ranks, and a graded or dense one.
pub const LEVEL: f32 = 1.5;
pub const GRADED: f32 = 8.0;
/// In such an order, for all nodes that do not stand over the middle of their covers.
const OFF_CENTRE: f32 = 1.5;
/// What it is worth to keep all the vectors of a model.
pub const LIKENESS: f32 = 3.0;
/// A familiar drawing that costs at most `FAMILIAR_WITHIN` more than the best found by search wins
/// by `FAMILIAR`, which labels that have no room in it can outweigh.
pub const FAMILIAR_WITHIN: f32 = 3.5;
pub const FAMILIAR: f32 = 1.75;

/// Two groups of nodes whose middles belong on one vertical line.
#[derive(Clone)]
struct Plumb {
    ends: [Vec<usize>; 2],
    weight: f32,
}

#[derive(Clone)]
pub struct Cost {
    /// The factor on the terms for directions, posture and levels.
    pub regularity: f32,
    edges: f32,
    bottom: Option<usize>,
    bridges: Vec<Edge>,
    links: Vec<Edge>,
    plumbs: Vec<Plumb>,
    /// The lower covers of each node, if the lattice is small and planar and has no `links`, which
    /// stand upright. One that is smaller still has a usual drawing of its own.
    covers: Vec<Vec<usize>>,
    headings: Vec<Heading>,
    /// Whether it has no bottom, or is a product of unequal chains.
    leans_by_nature: bool,
    /// From 1 down to 0 as chains, which should be steep, make up a quarter of the edges.
    branching: f32,
    /// From 1 down to 0 at 16 edges. A simple lattice has no parts or levels that could repeat,
    /// and is judged more by its outline.
    simplicity: f32,
    /// `WIDEST` and `WIDTH`, or what a page makes of them.
    widest: f32,
    width: f32,
    is_dense: bool,
    is_planar: bool,
    /// The mean rise that the author asked for.
    rise: Option<f32>,
    /// On levels, this takes the place of the terms for directions, posture and spacing.
    pub evenness: Option<Evenness>,
}

impl Cost {
    pub fn new(order: &Order, is_planar: bool, rise: Option<f64>, headings: Vec<Heading>) -> Self {
        let is_link = |&(lower, upper): &Edge| {
            order.upper_covers[lower].len() == 1 && order.lower_covers[upper].len() == 1
        };
        let (bridges, links): (Vec<_>, Vec<_>) = order
            .edges
            .iter()
            .copied()
            .filter(is_link)
            .partition(|&(lower, _)| order.is_cut(lower));
        let factors = decomposition::factors(order);
        Self {
            regularity: 1.0,
            edges: order.edges.len() as f32,
            bottom: order.bottom(),
            branching: (1.0
                - 4.0 * (bridges.len() + links.len()) as f32 / order.edges.len() as f32)
                .max(0.0),
            simplicity: 1.0 - (order.edges.len().min(16).pow(2) as f32 / 256.0),
            plumbs: plumbs(order),
            covers: if is_planar && links.is_empty() && (10..=24).contains(&order.len()) {
                order.lower_covers.clone()
            } else {
                Vec::new()
            },
            bridges,
            links,
            headings,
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

    /// An order that is no lattice has no axis, and may be as wide as its levels are.
    pub fn for_poset(self, order: Option<&Order>) -> Self {
        let Some(order) = order else { return self };
        let sides = (0..order.len())
            .flat_map(|v| [(v, &order.lower_covers[v]), (v, &order.upper_covers[v])]);
        let fan = |(node, covers): (usize, &Vec<usize>)| Plumb {
            ends: [vec![node], covers.clone()],
            weight: OFF_CENTRE / order.len() as f32,
        };
        let fans =
            sides.filter(|(_, covers)| covers.len() > 1 && order.len() < DENSE_FROM).map(fan);
        let levels = order.levels() as f32;
        Self {
            bottom: order.top().and(self.bottom),
            plumbs: fans.collect(),
            leans_by_nature: false,
            simplicity: 0.0,
            widest: WIDEST.max(order.len() as f32 / (levels * (levels - 1.0))),
            ..self
        }
    }

    /// A dense drawing needs the whole of its room, and so about the same proportions.
    pub fn in_room(self, room: Option<mm::Point>) -> Self {
        match room.filter(|_| self.is_dense) {
            Some(room) => {
                Self { widest: OVER_ROOM * (room.x / room.y) as f32, width: DENSE_WIDTH, ..self }
            }
            None => self,
        }
    }

    /// Labels pull at every vector, so few and usual slopes must count for more to outlast them.
    /// A drawing with many edges needs its freedom for room instead.
    pub fn beside_labels(&self) -> Self {
        let few = (70.0 / self.edges).min(1.0);
        Self { regularity: 1.0 + 1.5 * few * few, ..self.clone() }
    }

    pub fn on_levels(&self, evenness: Evenness) -> Self {
        Self { evenness: Some(evenness), ..self.clone() }
    }

    pub fn of_shape(&self, shape: &Shape, cells: &[Cell]) -> f32 {
        if let Some(evenness) = &self.evenness {
            return evenness.cost(shape, cells) + self.of_headings(cells);
        }
        self.regularity * (self.of_directions(shape) + self.of_posture(shape, cells))
            + self.of_spacing(shape)
            + self.of_headings(cells)
    }

    fn of_directions(&self, shape: &Shape) -> f32 {
        let (sums, (upright, diagonal)) = (&shape.sums, shape.upright_and_diagonal());
        let usual = upright as f32 * (1.0 - VERTICAL_AS_OBLIQUE) + diagonal as f32;
        let too_steep = (CUBE_RUN - sums.run as f32 / sums.rise as f32).max(0.0);
        SLOPES * logf(3.0 + shape.oblique_slopes() as f32)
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

    fn of_posture(&self, shape: &Shape, cells: &[Cell]) -> f32 {
        let (count, [x, y, xx, yy, xy]) =
            (cells.len() as f64, shape.sums.moments.map(|sum| sum as f64));
        let height = count * yy - y * y;
        let too_wide = (((count * xx - x * x) / height).sqrt() as f32 - self.widest).max(0.0);
        let tilt = self.bottom.map_or(((count * xy - x * y) / height) as f32, |bottom| {
            (cells[0][0] - cells[bottom][0]) as f32 / (cells[0][1] - cells[bottom][1]) as f32
        });
        let leaning = |edges: &[Edge]| {
            edges.iter().filter(|&&(a, b)| cells[a][0] != cells[b][0]).count() as f32
        };
        let off_plumb = |Plumb { ends, weight }: &Plumb| {
            let [upper, lower] = ends.each_ref().map(|nodes| {
                nodes.iter().map(|&node| cells[node][0]).sum::<i32>() as f32 / nodes.len() as f32
            });
            weight * (upper - lower).abs()
        };
        let is_natural =
            self.leans_by_nature || self.edges <= FEW_EDGES && shape.oblique_slopes() == 0;
        let [slant, step] =
            if is_natural { [NATURAL_TILT, NATURAL_TILTED] } else { [TILT, TILTED] };
        slant * tilt.abs()
            + step * f32::from(self.bottom.is_some() && tilt != 0.0)
            + self.width * too_wide * too_wide
            + OUTER_BEND * (self.outer_bends(cells, -1) + self.outer_bends(cells, 1)) as f32
            + LEANING_BRIDGE * leaning(&self.bridges)
            + LEANING_LINKS * leaning(&self.links) / self.edges
            + self.plumbs.iter().map(off_plumb).sum::<f32>() / self.mean_length(shape)
    }

    /// The needless bends on the way down the left (-1) or right (1) `side`. An edge that every
    /// chain runs through stands upright by right, and does not count.
    fn outer_bends(&self, cells: &[Cell], side: i64) -> usize {
        let turn = |a: [i64; 2], b: [i64; 2]| side * (a[0] * b[1] - a[1] * b[0]);
        let (mut node, mut before, mut bends) = (0, None, 0usize);
        while let Some(covers) = self.covers.get(node) {
            let down = |lower: usize| {
                [cells[lower][0] - cells[node][0], cells[node][1] - cells[lower][1]].map(i64::from)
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

    fn of_headings(&self, cells: &[Cell]) -> f32 {
        let off_course = |&((lower, upper), [x, y]): &Heading| {
            let [dx, dy] = [0, 1].map(|axis| (cells[upper][axis] - cells[lower][axis]) as f32);
            1.0 - (dx * x + dy * y) / (dx * dx + dy * dy).sqrt()
        };
        OFF_COURSE * self.headings.iter().map(off_course).sum::<f32>()
            / self.headings.len().max(1) as f32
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
        let [near, across] = match self.evenness {
            Some(_) => ON_LEVELS.map(|factor| factor * evenness::gravity(self.edges)),
            None => [1.0, (self.edges / 50.0).clamp(1.0, 2.4)],
        };
        near * CLEARANCE / 6.0 * logf(1.0 + crowding / ROOMY)
            + CROSSINGS * across * logf(1.0 + tally.crossings as f32 / (2.0 * FEW_CROSSINGS))
            + COLLISIONS * (self.faults(tally).0 as f32).sqrt()
    }
}

/// The first nodes from the top and from the bottom at which the lattice branches, over and under
/// their covers; and each part of a horizontal sum that is more than a chain.
fn plumbs(order: &Order) -> Vec<Plumb> {
    let fan = |node: usize, covers: &Vec<usize>, weight: f32| {
        (covers.len() > 1).then(|| Plumb { ends: [vec![node], covers.clone()], weight })
    };
    let head = (0..order.len()).find_map(|v| fan(v, &order.lower_covers[v], LOPSIDED_HEAD));
    let mut feet = (0..order.bottom().map_or(0, |bottom| bottom + 1)).rev();
    let foot = feet.find_map(|v| fan(v, &order.upper_covers[v], LOPSIDED_FOOT));
    let mut plumbs: Vec<Plumb> = head.into_iter().chain(foot).collect();
    for storey in decomposition::storeys(order) {
        let strands = decomposition::strands(order, &storey);
        let covers =
            [&order.lower_covers[storey[0]], &order.upper_covers[storey[storey.len() - 1]]];
        for strand in strands.iter().filter(|nodes| strands.len() > 1 && !order.is_chain(nodes)) {
            let ends = covers
                .map(|covers| covers.iter().copied().filter(|v| strand.contains(v)).collect());
            plumbs.push(Plumb { ends, weight: LEANING_STRAND });
        }
    }
    plumbs
}
