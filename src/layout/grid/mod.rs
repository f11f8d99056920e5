//! Snapping the element vectors to a grid, as a search.
//!
//! Rounding alone puts nodes on edges. So each relaxed drawing is rounded at several scales and
//! annealed; the best get longer runs. Where the lattice has a reflection, further searches stay
//! among the drawings that it mirrors, so that symmetry is there by construction. `levelled`
//! runs the same search among drawings on levels, which need not be additive.

mod anneal;
pub mod cells;
mod conflicts;
mod cost;
mod evenness;
pub mod levelled;
mod memo;
mod moves;
pub mod nearest;
mod paper;
mod pool;
mod rounding;
mod schedule;
mod seeds;
mod shape;
mod sideways;
mod state;

use super::brief::Brief;
use super::familiar::Familiar;
use super::projection::AdditiveSpace;
use super::quality::Drawing;
use super::settings::{DENSE_FROM, Settings};
use super::sides::Sides;
use super::{guidance, vectors};
use crate::geometry::Point;
use crate::lattice::Edge;
use crate::page::Sheet;
use crate::progress::Task;
use crate::random::Random;
use anneal::Scored;
use cells::{Cell, cell_of, common_divisor, point_of};
use cost::{Cost, FAMILIAR, FAMILIAR_WITHIN};
use paper::Paper;
use pool::{Candidate, Contest, keep_best};
use schedule::{Regrid, Stage};
use seeds::{Family, Scale, Seeds};

/// How many drawings a search returns.
const POOL: usize = 30;
/// How many proportions of a familiar drawing are tried on the page.
const FAMILIAR_VARIANTS: usize = 4;
/// How often the grid is made twice as fine while every drawing has a node on an edge.
const MOST_REFINEMENTS: usize = 10;
/// Pins keep their grid, so a finer one soon stops helping.
const MOST_PINNED_REFINEMENTS: usize = 2;
/// Finding whole vectors is cubic in their number.
const MOST_CHECKED_ELEMENTS: usize = 200;

pub struct Snapper<'a> {
    pub space: &'a AdditiveSpace<'a>,
    pub settings: &'a Settings,
    pub brief: &'a Brief,
    pub sides: &'a Sides,
    /// How many cells a mean edge is to rise, if the author chose.
    pub rise: Option<f64>,
    pub is_planar: bool,
}

impl Snapper<'_> {
    /// The best drawing found from these element vectors, or one of the `familiar` drawings.
    /// It has a node on an edge only if all that were met have.
    pub fn snap(
        &self,
        starts: &[Vec<Point>],
        familiar: &Familiar,
        task: &Task,
    ) -> Option<Vec<Point>> {
        let (space, brief) = (self.space, self.brief);
        let seeds = if brief.is_free() && brief.is_poset {
            Seeds::level(space, starts)
        } else if brief.is_free() {
            Seeds::free(space, starts)
        } else {
            Seeds::guided(space, starts, brief)
        };
        let (mut pool, cost) = self.clean_search(&seeds, self.scales(starts), task);
        let first = pool.first()?;
        let (faults, least) = (first.drawing.faults, first.cost());

        let mut known = self.best_of(&familiar.variants, &cost);
        let most = if familiar.is_certain { f32::INFINITY } else { least + FAMILIAR_WITHIN };
        known.retain(|known| known.faults <= faults && known.cost < most);
        let merit = known.first().map_or(0.0, |best| (best.cost - least).max(0.0) + FAMILIAR);
        let family = &Family::rigid(space.order, merit);
        pool.extend(
            known.into_iter().map(|drawing| Candidate::new(family, drawing, self.random(0))),
        );

        if let Some(sheet) = brief.sheet.as_ref().filter(|_| faults.0 == 0) {
            self.on_page(&mut pool, &cost, sheet, task);
        }
        keep_best(&mut pool, 1);
        let mut best = pool.pop()?.drawing;
        self.regrid(&mut best);
        let points = self.with_whole_vectors(best.cells.into_iter().map(point_of).collect());
        Some(match best.setup {
            Some(setup) => setup.places.iter().map(|&place| points[place]).collect(),
            None if brief.is_free() => self.sides.placed(&points),
            None => points,
        })
    }

    /// The stages in which the printed size and the labels count.
    fn on_page(&self, pool: &mut Vec<Candidate>, cost: &Cost, sheet: &Sheet, task: &Task) {
        let (order, sides) = (self.space.order, self.brief.is_free().then_some(self.sides));
        pool.iter_mut().for_each(|found| self.regrid(&mut found.drawing));
        let bare = &Sheet { texts: Vec::new(), ..sheet.clone() };
        let regular = &cost.beside_labels();
        for (stage, cost, own) in [(Stage::Room, cost, bare), (Stage::Labels, regular, sheet)] {
            let page = Some(Paper { sheet: own, edges: &order.edges, sides });
            self.run(stage, Contest { order, cost, page }, pool, task);
        }
    }

    /// Takes the pool through the rounds of a stage. Returns the drawings that dropped out.
    fn run<'s>(
        &self,
        stage: Stage,
        contest: Contest,
        pool: &mut Vec<Candidate<'s>>,
        task: &Task,
    ) -> Vec<Candidate<'s>> {
        let labels = self.brief.sheet.as_ref().map_or(0, |sheet| sheet.texts.len());
        let may_refine = self.space.order.len() >= DENSE_FROM && self.chooses_grid();
        let rounds = stage.rounds(self.settings.effort, self.space.order, labels);
        contest.run(rounds, pool, task, |regrid, drawing| match regrid {
            Regrid::Coarsest => self.regrid(drawing),
            Regrid::Finer if may_refine => drawing.refine(),
            _ => {}
        })
    }

    fn random(&self, run: usize) -> Random {
        Random::new(self.settings.seed, 1000 + run)
    }

    fn scales(&self, starts: &[Vec<Point>]) -> Vec<Scale> {
        let order = self.space.order;
        let levels = order.levels();
        // The more nodes share a level, the finer the grid that keeps them off the edges.
        let usual = (0.7 * libm::pow(order.len() as f64 / levels as f64, 0.9)).max(1.0);
        let scales: &[(f64, bool)] =
            match (self.rise, guidance::rise(self.space, self.brief, starts)) {
                (Some(rise), _) | (_, Some(rise)) => &[(rise, true), (rise, false)],
                _ if order.len() > 100 => &[(1.5 * usual, false)],
                _ => &[(0.5 * usual, true), (1.2 * usual, true), (2.3 * usual, false)],
            };
        scales.iter().map(|&(rise, is_layered)| Scale { rise, is_layered }).collect()
    }

    /// Searches on ever finer grids until a drawing has no faults. The best drawing is the first.
    fn clean_search<'s>(
        &self,
        seeds: &'s Seeds,
        mut scales: Vec<Scale>,
        task: &Task,
    ) -> (Vec<Candidate<'s>>, Cost) {
        let headings = guidance::headings(self.space.order, self.brief);
        let cost_at = |scale: Scale| {
            Cost::new(
                self.space.order,
                self.is_planar,
                self.rise.map(|_| scale.rise),
                headings.clone(),
            )
            .for_poset(self.brief.is_poset.then_some(self.space.order))
            .in_room(self.brief.sheet.as_ref().map(|sheet| sheet.room))
        };
        let faults =
            |pool: &[Candidate]| pool.first().map_or((i64::MAX, 0), |best| best.drawing.faults);
        let refinements =
            if self.brief.pins.is_empty() { MOST_REFINEMENTS } else { MOST_PINNED_REFINEMENTS };
        let cost = cost_at(scales[0]);
        let mut best = (self.search(seeds, &scales, &cost, task), cost);
        let mut valid_rounds = 0;
        for _ in 1..refinements {
            // A planar lattice gets a few finer grids to lose its crossings on.
            valid_rounds += usize::from(faults(&best.0).0 == 0);
            if valid_rounds > 5 || faults(&best.0) == (0, 0) {
                break;
            }
            scales = vec![Scale { rise: 2.0 * scales[scales.len() - 1].rise, is_layered: false }];
            let cost = cost_at(scales[0]);
            let found = self.search(seeds, &scales, &cost, task);
            if faults(&found) < faults(&best.0) {
                best = (found, cost);
            }
        }
        best
    }

    /// Starts from every seed at every scale. The drawings that drop out follow the best, since one
    /// of them may suit the labels better.
    fn search<'s>(
        &self,
        seeds: &'s Seeds,
        scales: &[Scale],
        cost: &Cost,
        task: &Task,
    ) -> Vec<Candidate<'s>> {
        let starts = task.map(5, (0..seeds.len() * scales.len()).collect(), |run| {
            let (family, cells) = seeds.rounded(run / scales.len(), scales[run % scales.len()])?;
            Some(Candidate::new(family, Scored::start(cells), self.random(run)))
        });
        let mut pool: Vec<Candidate> = starts.into_iter().flatten().collect();
        let others = self.run(
            Stage::Shape,
            Contest { order: self.space.order, cost, page: None },
            &mut pool,
            task,
        );
        pool.extend(others);
        keep_best(&mut pool, POOL);
        pool
    }

    /// The best few of those drawings that are additive and rise.
    fn best_of(&self, drawings: &[Vec<Point>], cost: &Cost) -> Vec<Scored> {
        let (order, family) = (self.space.order, &Family::rigid(self.space.order, 0.0));
        let rises = |points: &[Point]| Drawing { points, edges: &order.edges }.rises();
        let sound = drawings.iter().filter(|points| rises(points) && self.space.holds(points));
        let scored = sound.map(|points| {
            let cells = self.on_own_grid(points.iter().copied().map(cell_of).collect());
            let start = Candidate::new(family, Scored::start(cells), self.random(0));
            Contest { order, cost, page: None }.annealed(start, 0, 0.0)
        });
        let mut pool: Vec<Candidate> = scored.collect();
        keep_best(&mut pool, FAMILIAR_VARIANTS);
        pool.into_iter().map(|found| found.drawing).collect()
    }

    /// A grid that the author chose, by a number, by pins or by a model, stays.
    fn chooses_grid(&self) -> bool {
        self.rise.is_none() && self.brief.is_free()
    }

    fn regrid(&self, drawing: &mut Scored) {
        if self.chooses_grid() {
            drawing.cells = self.on_own_grid(std::mem::take(&mut drawing.cells));
        }
    }

    /// The nodes can be on a grid that is too coarse for the vectors, which pins are to repeat.
    fn with_whole_vectors(&self, points: Vec<Point>) -> Vec<Point> {
        let is_checked = self.chooses_grid() && self.space.elements.len() <= MOST_CHECKED_ELEMENTS;
        let factor = is_checked.then(|| vectors::whole_factor(self.space, &points)).flatten();
        points.into_iter().map(|p| p * factor.unwrap_or(1.0)).collect()
    }

    /// The coarsest grid that holds a drawing and on which a mean edge rises about two cells or
    /// more, which leaves room for half steps; or about as many as the author chose.
    fn on_own_grid(&self, cells: Vec<Cell>) -> Vec<Cell> {
        let (edges, [top_x, top_y]) = (&self.space.order.edges, cells[0]);
        let relative = cells.iter().map(|&[x, y]| [x - top_x, y - top_y]);
        let divisor = relative.clone().flatten().fold(0, common_divisor).max(1);
        let rise =
            |&(lower, upper): &Edge| f64::from((cells[upper][1] - cells[lower][1]) / divisor);
        let mean_rise = edges.iter().map(rise).sum::<f64>() / edges.len() as f64;
        let factor = match self.rise {
            Some(wanted) => (wanted / mean_rise).round().max(1.0) as i32,
            None => 1 + i32::from(mean_rise < 1.5),
        };
        relative.map(|cell| cell.map(|value| value / divisor * factor)).collect()
    }
}

#[cfg(test)]
mod tests;
