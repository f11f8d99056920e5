//! A drawing on its page: what its printed size, its labels and its sides add to its cost.

use libm::logf;

use super::Cell;
use super::tags::{Sketch, Tags};
use crate::lattice::Edge;
use crate::layout::brief::Sheet;
use crate::layout::sides::Sides;
use crate::random::Random;

/// For the squared logarithms of a mean edge over the usual one, and of a cell's aspect.
const GROWTH: f32 = 1.5;
const STRETCH: f32 = 3.0;
/// For ln(`WANTED_GAP` / the gap between a node and an edge), where that is short.
const TIGHT: f32 = 10.0;
/// In millimetres, for a soft minimum that is about two thirds of the true one.
const WANTED_GAP: f32 = 2.0;
/// For each millimetre by which the nodes leave the room.
const OVERFLOW: f32 = 0.5;
/// For a drawing whose left and right have nothing to do with the table's.
const DISORDER: f32 = 2.0;
/// With more edges than this, most labels need a leader whatever is done, and count for less.
const FEW_EDGES: f32 = 70.0;
/// How much more directions and posture count beside labels.
const REGULARITY: f32 = 1.0;

/// How a drawing is put on the page.
#[derive(Debug, Clone)]
pub struct Setup {
    /// In millimetres.
    pub cell: [f32; 2],
    /// For each node, the node of the drawing that shows it: an automorphism.
    pub places: Vec<usize>,
}

/// A drawing, with the two of its measures that the page asks for. Lengths are in cells.
#[derive(Clone, Copy)]
pub struct Drawn<'a> {
    pub cells: &'a [Cell],
    pub mean_length: f32,
    /// About one over the sixth power of the least gap between a node and an edge.
    pub crowding: f32,
}

pub struct Page<'a> {
    edges: &'a [Edge],
    tags: Tags,
    /// How much of their cost counts.
    share: f32,
    usual_edge: f32,
    /// Unless pins or a model decide them.
    sides: Option<&'a Sides>,
}

impl<'a> Page<'a> {
    pub fn new(edges: &'a [Edge], sheet: &Sheet, sides: Option<&'a Sides>) -> Self {
        let few = (FEW_EDGES / edges.len() as f32).min(1.0);
        let share = if sheet.tags.is_empty() { 0.0 } else { few * few };
        Self { edges, share, tags: Tags::of(sheet), usual_edge: sheet.usual_edge as f32, sides }
    }

    pub fn is_bare(&self) -> bool {
        self.share == 0.0
    }

    /// Labels pull at every vector, so few and usual slopes must count for more to outlast them.
    pub fn regularity(&self) -> f32 {
        1.0 + REGULARITY * self.share
    }

    /// The cost, or any amount over `limit`.
    pub fn cost(&self, drawn: Drawn, setup: &Setup, sketch: &mut Sketch, limit: f32) -> f32 {
        let [width, height] = setup.cell;
        let side = (width * height).sqrt();
        let (growth, stretch) =
            (logf(side * drawn.mean_length / self.usual_edge), logf(width / height));
        // A stretched cell narrows some gaps by more than its mean side says.
        let tightness =
            logf(WANTED_GAP / side) + logf(drawn.crowding.max(1e-30)) / 6.0 + stretch.abs() / 4.0;
        sketch.nodes.clear();
        sketch
            .nodes
            .extend(drawn.cells.iter().map(|&[x, y]| [x as f32 * width, y as f32 * height]));
        sketch.steps += 20 + drawn.cells.len();
        let disorder = self.sides.map_or(0.0, |sides| {
            1.0 - sides.agreement(|node| drawn.cells[setup.places[node]][0].into()).abs() as f32
        });
        let cost = GROWTH * growth * growth
            + STRETCH * stretch * stretch
            + TIGHT * tightness.max(0.0)
            + OVERFLOW * self.tags.overflow(sketch)
            + DISORDER * disorder;
        if cost > limit || self.is_bare() {
            return cost;
        }
        cost + self.share
            * self.tags.cost(sketch, self.edges, &setup.places, (limit - cost) / self.share)
    }

    /// The best of a range of sizes, with the nodes as the table would have them.
    pub fn first_setup(&self, drawn: Drawn) -> Setup {
        let points: Vec<_> = drawn.cells.iter().copied().map(super::point_of).collect();
        let places =
            self.sides.map_or((0..points.len()).collect(), |sides| sides.best_places(&points));
        let (mut sketch, mut best) = (Sketch::default(), (f32::INFINITY, [1.0; 2]));
        let mut setup = Setup { cell: [1.0; 2], places };
        for growth in [1.0, 1.25, 1.55, 1.9, 2.4, 0.8, 0.64, 0.5, 0.36, 0.25, 0.12] {
            for aspect in [1.0, 0.8, 1.25, 0.64] {
                let height = growth * self.usual_edge / drawn.mean_length;
                setup.cell = [aspect * height, height];
                let cost = self.cost(drawn, &setup, &mut sketch, best.0);
                best = if cost < best.0 { (cost, setup.cell) } else { best };
            }
        }
        Setup { cell: best.1, ..setup }
    }

    /// A slightly different size, or nodes that have changed places.
    pub fn varied(&self, setup: &Setup, random: &mut Random) -> Setup {
        let exchanges = self.sides.map_or(&[][..], |sides| &sides.exchanges);
        if !exchanges.is_empty() && random.below(2) == 0 {
            let places = random.pick(exchanges).iter().map(|&node| setup.places[node]).collect();
            return Setup { cell: setup.cell, places };
        }
        let cell = setup.cell.map(|side| side * random.pick(&[0.9, 0.97, 1.0, 1.0, 1.03, 1.11]));
        Setup { cell, places: setup.places.clone() }
    }
}
