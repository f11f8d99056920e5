//! Snapping the element vectors to a grid, as a search.
//!
//! Rounding alone puts nodes on edges. So [`GridSearch::snap`] rounds each relaxed drawing at
//! several scales (`seeds`) and anneals it (`anneal`) with `moves` that keep it additive, under a
//! `cost`. In each round of the `schedule`, the best of the `pool` get longer runs, and in the last
//! rounds the printed page counts too (`page_fit`). Where the lattice has a reflection, further
//! searches stay among the drawings that it mirrors, so that symmetry is there by construction.
//!
//! `level_search` runs the same annealing among drawings on levels, which need not be additive.

mod anneal;

mod conflicts;
mod cost;
mod evenness;
pub mod level_search;
mod memo;
mod moves;
pub mod nearest;
mod page_fit;
mod pool;
mod rounding;
mod schedule;
mod seeds;
mod sideways;
mod state;
mod stats;

use super::constraints::Constraints;
use super::familiar::Familiar;
use super::grid_point::{GridPoint, common_divisor, grid_point_of, point_of};
use super::projection::AdditiveSpace;
use super::quality::Drawing;
use super::settings::{DENSE_FROM, LayoutSettings};
use super::sides::Sides;
use super::{guidance, vectors};
use crate::geometry::Point;
use crate::lattice::Edge;
use crate::page::PageSpec;
use crate::progress::Task;
use crate::random::Random;
use anneal::Scored;
use cost::{Cost, FAMILIAR, FAMILIAR_WITHIN};
use page_fit::PageCriteria;
use pool::{Candidate, Criteria, keep_best};
use schedule::{Regrid, Stage};
use seeds::{GridScale, SearchFamily, Seeds};

/// How many drawings are kept after the search for a shape, to be tried on the page.
const POOL: usize = 30;
/// How many proportions of a familiar drawing are tried on the page.
const FAMILIAR_VARIANTS: usize = 4;
/// On how many grids, each twice as fine as the last, a search is tried while every drawing has a
/// fault.
const MOST_REFINEMENTS: usize = 10;
/// On how many grids a search with pins is tried. Pins keep their cells, so a finer grid soon stops
/// helping.
const MOST_PINNED_REFINEMENTS: usize = 2;
/// With more elements than this, a drawing is not checked for whole vectors, which takes cubic
/// time.
const MOST_CHECKED_ELEMENTS: usize = 200;

/// The search for an additive drawing of one order on the grid.
pub struct GridSearch<'a> {
    pub space: &'a AdditiveSpace<'a>,
    pub settings: &'a LayoutSettings,
    pub constraints: &'a Constraints,
    pub sides: &'a Sides,
    /// How many cells a mean edge is to rise, if the author chose.
    pub rise: Option<f64>,
    pub is_planar: bool,
}

impl GridSearch<'_> {
    /// The best drawing found from these element vectors, or one of the `familiar` drawings. It has
    /// a node on an edge only if every drawing that the search met has one.
    pub fn snap(
        &self,
        starts: &[Vec<Point>],
        familiar: &Familiar,
        task: &Task,
    ) -> Option<Vec<Point>> {
        let (space, constraints) = (self.space, self.constraints);
        let seeds = if constraints.is_free() && constraints.is_poset {
            Seeds::level(space, starts)
        } else if constraints.is_free() {
            Seeds::free(space, starts)
        } else {
            Seeds::guided(space, starts, constraints)
        };
        let (mut pool, cost) = self.clean_search(&seeds, self.scales(starts), task);
        let first = pool.first()?;
        let (faults, least) = (first.drawing.faults, first.cost());

        let mut known = self.best_of(&familiar.variants, &cost);
        let most = if familiar.is_certain { f32::INFINITY } else { least + FAMILIAR_WITHIN };
        known.retain(|known| known.faults <= faults && known.cost < most);
        let merit = known.first().map_or(0.0, |best| (best.cost - least).max(0.0) + FAMILIAR);
        let family = &SearchFamily::rigid(space.order, merit);
        pool.extend(
            known.into_iter().map(|drawing| Candidate::new(family, drawing, self.random(0))),
        );

        if let Some(page_spec) = constraints.page_spec.as_ref().filter(|_| faults.0 == 0) {
            self.on_page(&mut pool, &cost, page_spec, task);
        }
        keep_best(&mut pool, 1);
        let mut best = pool.pop()?.drawing;
        self.regrid(&mut best);
        let points = self.with_whole_vectors(best.positions.into_iter().map(point_of).collect());
        Some(match best.page_result {
            Some(page_result) => page_result.places.iter().map(|&place| points[place]).collect(),
            None if constraints.is_free() => self.sides.placed(&points),
            None => points,
        })
    }

    /// Takes the pool through the stages in which the printed size and the labels count.
    fn on_page(&self, pool: &mut Vec<Candidate>, cost: &Cost, page_spec: &PageSpec, task: &Task) {
        let (order, sides) = (self.space.order, self.constraints.is_free().then_some(self.sides));
        pool.iter_mut().for_each(|found| self.regrid(&mut found.drawing));
        let bare = &PageSpec { labels: Vec::new(), ..page_spec.clone() };
        let regular = &cost.beside_labels();
        for (stage, cost, own) in [(Stage::Room, cost, bare), (Stage::Labels, regular, page_spec)] {
            let page = Some(PageCriteria { page_spec: own, edges: &order.edges, sides });
            self.run(stage, Criteria { order, cost, page }, pool, task);
        }
    }

    /// Takes the pool through the rounds of a stage. Returns the drawings that dropped out.
    fn run<'s>(
        &self,
        stage: Stage,
        criteria: Criteria,
        pool: &mut Vec<Candidate<'s>>,
        task: &Task,
    ) -> Vec<Candidate<'s>> {
        let labels =
            self.constraints.page_spec.as_ref().map_or(0, |page_spec| page_spec.labels.len());
        let may_refine = self.space.order.len() >= DENSE_FROM && self.chooses_grid();
        let rounds = stage.rounds(self.settings.effort, self.space.order, labels);
        criteria.run(rounds, pool, task, |regrid, drawing| match regrid {
            Regrid::Coarsest => self.regrid(drawing),
            Regrid::Finer if may_refine => drawing.refine(),
            _ => {}
        })
    }

    fn random(&self, run: usize) -> Random {
        Random::new(self.settings.seed, 1000 + run)
    }

    /// The grids on which the `starts` are rounded.
    fn scales(&self, starts: &[Vec<Point>]) -> Vec<GridScale> {
        let order = self.space.order;
        let levels = order.levels();
        // The more nodes share a level, the finer the grid that keeps them off the edges.
        let usual = (0.7 * libm::pow(order.len() as f64 / levels as f64, 0.9)).max(1.0);
        let scales: &[(f64, bool)] =
            match (self.rise, guidance::rise(self.space, self.constraints, starts)) {
                (Some(rise), _) | (_, Some(rise)) => &[(rise, true), (rise, false)],
                _ if order.len() > 100 => &[(1.5 * usual, false)],
                _ => &[(0.5 * usual, true), (1.2 * usual, true), (2.3 * usual, false)],
            };
        scales.iter().map(|&(rise, is_layered)| GridScale { rise, is_layered }).collect()
    }

    /// Searches on ever finer grids until a drawing has no faults. The best drawing is the first.
    fn clean_search<'s>(
        &self,
        seeds: &'s Seeds,
        mut scales: Vec<GridScale>,
        task: &Task,
    ) -> (Vec<Candidate<'s>>, Cost) {
        let edge_directions = guidance::edge_directions(self.space.order, self.constraints);
        let cost_at = |scale: GridScale| {
            Cost::new(
                self.space.order,
                self.is_planar,
                self.rise.map(|_| scale.rise),
                edge_directions.clone(),
            )
            .for_poset(self.constraints.is_poset.then_some(self.space.order))
            .in_room(self.constraints.page_spec.as_ref().map(|page_spec| page_spec.room))
        };
        let faults =
            |pool: &[Candidate]| pool.first().map_or((i64::MAX, 0), |best| best.drawing.faults);
        let refinements = if self.constraints.pins.is_empty() {
            MOST_REFINEMENTS
        } else {
            MOST_PINNED_REFINEMENTS
        };
        let cost = cost_at(scales[0]);
        let mut best = (self.search(seeds, &scales, &cost, task), cost);
        let mut valid_rounds = 0;
        for _ in 1..refinements {
            // A planar lattice gets a few finer grids to lose its crossings on.
            valid_rounds += usize::from(faults(&best.0).0 == 0);
            if valid_rounds > 5 || faults(&best.0) == (0, 0) {
                break;
            }
            scales =
                vec![GridScale { rise: 2.0 * scales[scales.len() - 1].rise, is_layered: false }];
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
        scales: &[GridScale],
        cost: &Cost,
        task: &Task,
    ) -> Vec<Candidate<'s>> {
        let starts = task.map(5, (0..seeds.len() * scales.len()).collect(), |run| {
            let (family, positions) =
                seeds.rounded(run / scales.len(), scales[run % scales.len()])?;
            Some(Candidate::new(family, Scored::start(positions), self.random(run)))
        });
        let mut pool: Vec<Candidate> = starts.into_iter().flatten().collect();
        let others = self.run(
            Stage::Shape,
            Criteria { order: self.space.order, cost, page: None },
            &mut pool,
            task,
        );
        pool.extend(others);
        keep_best(&mut pool, POOL);
        pool
    }

    /// The best few of these `drawings`, among those that are additive and whose edges all rise.
    fn best_of(&self, drawings: &[Vec<Point>], cost: &Cost) -> Vec<Scored> {
        let (order, family) = (self.space.order, &SearchFamily::rigid(self.space.order, 0.0));
        let rises = |points: &[Point]| Drawing { points, edges: &order.edges }.rises();
        let sound = drawings.iter().filter(|points| rises(points) && self.space.holds(points));
        let scored = sound.map(|points| {
            let positions = self.on_own_grid(points.iter().copied().map(grid_point_of).collect());
            let start = Candidate::new(family, Scored::start(positions), self.random(0));
            Criteria { order, cost, page: None }.annealed(start, 0, 0.0)
        });
        let mut pool: Vec<Candidate> = scored.collect();
        keep_best(&mut pool, FAMILIAR_VARIANTS);
        pool.into_iter().map(|found| found.drawing).collect()
    }

    /// Whether the search may change the grid. One that the author chose, by a number, by pins or
    /// by a model, stays.
    fn chooses_grid(&self) -> bool {
        self.rise.is_none() && self.constraints.is_free()
    }

    fn regrid(&self, drawing: &mut Scored) {
        if self.chooses_grid() {
            drawing.positions = self.on_own_grid(std::mem::take(&mut drawing.positions));
        }
    }

    /// Enlarges a drawing whose nodes are on the grid but whose element vectors are not, so that
    /// pins can repeat it.
    fn with_whole_vectors(&self, points: Vec<Point>) -> Vec<Point> {
        let is_checked = self.chooses_grid() && self.space.elements.len() <= MOST_CHECKED_ELEMENTS;
        let factor = is_checked.then(|| vectors::whole_factor(self.space, &points)).flatten();
        points.into_iter().map(|p| p * factor.unwrap_or(1.0)).collect()
    }

    /// The coarsest grid that holds a drawing and on which a mean edge rises about two cells or
    /// more, which leaves room for half steps; or about as many as the author chose.
    fn on_own_grid(&self, positions: Vec<GridPoint>) -> Vec<GridPoint> {
        let (edges, [top_x, top_y]) = (&self.space.order.edges, positions[0]);
        let relative = positions.iter().map(|&[x, y]| [x - top_x, y - top_y]);
        let divisor = relative.clone().flatten().fold(0, common_divisor).max(1);
        let rise = |&(lower, upper): &Edge| {
            f64::from((positions[upper][1] - positions[lower][1]) / divisor)
        };
        let mean_rise = edges.iter().map(rise).sum::<f64>() / edges.len() as f64;
        let factor = match self.rise {
            Some(wanted) => (wanted / mean_rise).round().max(1.0) as i32,
            None => 1 + i32::from(mean_rise < 1.5),
        };
        relative.map(|position| position.map(|value| value / divisor * factor)).collect()
    }
}

#[cfg(test)]
mod tests;
