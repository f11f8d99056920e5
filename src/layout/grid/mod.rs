//! Snapping the element vectors to a grid, as a search.
//!
//! Rounding alone puts nodes on edges. So each relaxed drawing is rounded at several scales and
//! annealed; the best get longer runs. Where the lattice has a reflection, further searches stay
//! among the drawings that it mirrors, so that symmetry is there by construction.

mod anneal;
mod conflicts;
mod cost;
mod moves;
pub mod nearest;
mod rounding;
mod seeds;
mod shape;
mod state;

use super::Settings;
use super::projection::AdditiveSpace;
use crate::geometry::{Point, point};
use crate::lattice::Edge;
use crate::progress::Task;
use crate::random::Random;
use anneal::{Annealer, Scored};
use cost::Cost;
use seeds::{Family, Scale, Seeds};

/// The first runs stay cool, to keep the structure of their starts.
const FIRST_HEAT: f32 = 0.05;
/// How many drawings go on to each further round, and the temperature that it starts at.
const ROUNDS: [(usize, f32); 2] = [(6, 0.16), (2, 0.06)];
/// How often the grid is made twice as fine while every drawing has a node on an edge.
const MOST_REFINEMENTS: usize = 10;

/// A point of the grid, or a vector between two.
type Cell = [i32; 2];

struct Candidate<'a> {
    family: &'a Family,
    drawing: Scored,
    random: Random,
}

impl Candidate<'_> {
    fn cost(&self) -> f32 {
        self.drawing.cost - if self.family.partners.is_some() { cost::SYMMETRY } else { 0.0 }
    }
}

pub struct Snapper<'a> {
    pub space: &'a AdditiveSpace<'a>,
    pub settings: &'a Settings,
    /// How many cells a mean edge is to rise, if the author chose.
    pub rise: Option<f64>,
    pub is_planar: bool,
}

impl Snapper<'_> {
    /// The best drawing found from these element vectors, or `None` if all have a node on an edge.
    pub fn snap(&self, starts: &[Vec<Point>], task: &Task) -> Option<Vec<Point>> {
        let (seeds, mut scales) = (Seeds::new(self.space, starts), self.scales());
        let mut best: Option<Scored> = None;
        let mut valid_rounds = 0;
        for _ in 0..MOST_REFINEMENTS {
            let found = self.search(&seeds, &scales, task)?;
            valid_rounds += usize::from(found.faults.0 == 0);
            best = best.into_iter().chain([found]).min_by_key(|drawing| drawing.faults);
            // A planar lattice gets a few finer grids to lose its crossings on.
            if valid_rounds > 5 || best.as_ref()?.faults == (0, 0) {
                break;
            }
            scales = vec![Scale { rise: 2.0 * scales[scales.len() - 1].rise, is_layered: false }];
        }
        let cells = best.filter(|best| best.faults.0 == 0)?.cells;
        Some(
            self.on_usual_grid(cells).into_iter().map(|[x, y]| point(x.into(), y.into())).collect(),
        )
    }

    fn scales(&self) -> Vec<Scale> {
        let order = self.space.order;
        let levels = order.levels();
        // The more nodes share a level, the finer the grid that keeps them off the edges.
        let usual = (0.7 * libm::pow(order.len() as f64 / levels as f64, 0.9)).max(1.0);
        let scales: &[(f64, bool)] = match self.rise {
            Some(rise) => &[(rise, true), (rise, false)],
            None if order.len() > 100 => &[(1.5 * usual, false)],
            None => &[(0.5 * usual, true), (1.2 * usual, true), (2.3 * usual, false)],
        };
        scales.iter().map(|&(rise, is_layered)| Scale { rise, is_layered }).collect()
    }

    /// Successive halving: short runs from every seed at every scale, longer ones for the best.
    fn search(&self, seeds: &Seeds, scales: &[Scale], task: &Task) -> Option<Scored> {
        let order = self.space.order;
        let cost = &Cost::new(order, self.is_planar, self.rise.map(|_| scales[0].rise));
        let steps_a_round = self.settings.effort.grid_steps(order) / (1 + ROUNDS.len());
        let runs = seeds.len() * scales.len();
        let mut candidates = task.map(25, (0..runs).collect(), |run| {
            let (family, cells) = seeds.rounded(run / scales.len(), scales[run % scales.len()]);
            let mut random = Random::new(self.settings.seed, 1000 + run);
            let annealer = Annealer { order, moves: &family.moves, cost };
            Candidate {
                family,
                drawing: annealer.run(cells, steps_a_round / runs, FIRST_HEAT, &mut random),
                random,
            }
        });
        for (round, (survivors, heat)) in (1..).zip(ROUNDS) {
            keep_best(&mut candidates, survivors);
            let steps = steps_a_round / candidates.len();
            candidates = task.map(25, candidates, |Candidate { family, drawing, mut random }| {
                let cells = if round == ROUNDS.len() {
                    self.on_usual_grid(drawing.cells)
                } else {
                    drawing.cells
                };
                let drawing = Annealer { order, moves: &family.moves, cost }.run(
                    cells,
                    steps,
                    heat,
                    &mut random,
                );
                Candidate { family, drawing, random }
            });
        }
        keep_best(&mut candidates, 1);
        candidates.pop().map(|best| best.drawing)
    }

    /// The coarsest grid that holds a drawing and on which a mean edge rises about two cells or
    /// more, which leaves room for half steps. A grid that the author chose stays.
    fn on_usual_grid(&self, cells: Vec<Cell>) -> Vec<Cell> {
        if self.rise.is_some() {
            return cells;
        }
        let (edges, [top_x, top_y]) = (&self.space.order.edges, cells[0]);
        let relative = cells.iter().map(|&[x, y]| [x - top_x, y - top_y]);
        let divisor = relative.clone().flatten().fold(0, greatest_common_divisor).max(1);
        let rise =
            |&(lower, upper): &Edge| ((cells[upper][1] - cells[lower][1]) / divisor) as usize;
        let factor =
            if 2 * edges.iter().map(rise).sum::<usize>() < 3 * edges.len() { 2 } else { 1 };
        relative.map(|cell| cell.map(|value| value / divisor * factor)).collect()
    }
}

/// Keeps the best `count`, passing over those that are the same drawing, as equal costs show.
fn keep_best(candidates: &mut Vec<Candidate>, count: usize) {
    candidates.sort_by(|a, b| {
        a.drawing.faults.cmp(&b.drawing.faults).then(a.cost().total_cmp(&b.cost()))
    });
    let mut spare = candidates.len().saturating_sub(count);
    candidates.dedup_by(|next, kept| {
        let is_dropped = spare > 0 && (next.cost() - kept.cost()).abs() < 1e-5;
        spare -= usize::from(is_dropped);
        is_dropped
    });
    candidates.truncate(count);
}

fn greatest_common_divisor(a: i32, b: i32) -> i32 {
    if b == 0 { a.abs() } else { greatest_common_divisor(b, a % b) }
}

fn cell_of(p: Point) -> Cell {
    [p.x as i32, p.y as i32]
}

#[cfg(test)]
mod tests;
