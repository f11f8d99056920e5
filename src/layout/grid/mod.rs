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
mod shape;
mod state;

use super::projection::AdditiveSpace;
use super::quality::Drawing;
use super::{Settings, tune};
use crate::geometry::{Point, Rect, point};
use crate::lattice::automorphism;
use crate::progress::Task;
use crate::random::Random;
use anneal::{Annealer, Scored};
use cost::Cost;
use moves::Moves;

/// A point of the grid, or a vector between two.
type Cell = [i32; 2];

/// One line of search: among all additive drawings, or among those that one reflection mirrors.
struct Family {
    moves: Moves,
    partners: Option<Vec<usize>>,
}

struct Candidate<'a> {
    family: &'a Family,
    drawing: Scored,
    random: Random,
}

impl Candidate<'_> {
    fn rank(&self) -> ((i64, i64), f32) {
        let reward = if self.family.partners.is_some() { tune(14, 0.3) } else { 0.0 };
        (self.drawing.faults, self.drawing.cost - reward)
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
        let (order, shifts) = (self.space.order, moves::shifts(self.space));
        let mut families = vec![Family { moves: Moves::plain(order, &shifts), partners: None }];
        let mut seeds: Vec<(usize, Vec<Point>)> = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            seeds.push((0, start.clone()));
            if let Some(partners) = self.reflection_near(start, index) {
                let vectors = self.symmetrised(start, &partners);
                let known = families.iter().position(|f| f.partners.as_ref() == Some(&partners));
                seeds.push((known.unwrap_or(families.len()), vectors));
                if known.is_none() {
                    let moves = Moves::mirrored(order, &shifts, &partners);
                    families.push(Family { moves, partners: Some(partners) });
                }
            }
        }
        let seeds: Vec<_> =
            seeds.iter().map(|(family, start)| (&families[*family], start)).collect();

        let mut scales = self.rise.map_or_else(|| self.usual_scales(), |rise| vec![rise]);
        // A grid can be too coarse for any valid drawing; then ever finer ones are tried.
        const MOST_REFINEMENTS: usize = 12;
        let mut fallback = None;
        for _ in 0..MOST_REFINEMENTS {
            let best = self.search(&seeds, &scales, task)?;
            match best.faults {
                (0, 0) => return Some(self.finished(&best.cells)),
                (0, _) if fallback.is_some() => break,
                (0, _) => fallback = Some(self.finished(&best.cells)),
                _ => {}
            }
            scales = vec![2.0 * scales[scales.len() - 1]];
        }
        fallback
    }

    /// A lattice with many nodes on a level needs a finer grid to keep them off the edges.
    fn usual_scales(&self) -> Vec<f64> {
        let order = self.space.order;
        let levels = order.depths().into_iter().max().unwrap_or(0) + 1;
        let base = (tune(24, 1.0) as f64
            * libm::pow(order.len() as f64 / levels as f64, tune(25, 0.5) as f64))
        .max(1.0);
        if order.len() > 100 {
            vec![3.0 * base]
        } else {
            vec![
                tune(26, 0.8) as f64 * base,
                tune(27, 1.4) as f64 * base,
                tune(28, 2.0) as f64 * base,
            ]
        }
    }

    /// Successive halving: short runs from every seed at every scale, longer ones for the best.
    fn search(
        &self,
        seeds: &[(&Family, &Vec<Point>)],
        scales: &[f64],
        task: &Task,
    ) -> Option<Scored> {
        let order = self.space.order;
        let cost = Cost::new(order, self.is_planar, self.rise.map(|_| scales[0]));
        let budget = self.settings.effort.grid_steps(order);
        let jobs: Vec<_> =
            seeds.iter().flat_map(|seed| scales.iter().map(move |scale| (seed, scale))).collect();
        let steps = budget / 3 / jobs.len();
        let mut candidates = task.map(
            25,
            jobs.into_iter().enumerate().collect(),
            |(index, (&(family, start), &scale))| {
                let mut random = Random::new(self.settings.seed, 1000 + index);
                let annealer = Annealer {
                    order,
                    moves: &family.moves,
                    cost: &cost,
                    p: [tune(47, 50.0), tune(48, 15.0), tune(49, 45.0), tune(50, 25.0)]
                        .map(|x| x as usize),
                };
                let drawing = annealer.run(
                    self.rounded(family, start, scale),
                    steps,
                    tune(29, 0.08),
                    &mut random,
                );
                Candidate { family, drawing, random }
            },
        );
        for (survivors, heat) in [(tune(32, 6.0) as usize, tune(30, 0.08)), (2, tune(31, 0.04))] {
            keep_best(&mut candidates, survivors);
            let steps = budget / 3 / candidates.len();
            candidates = task.map(25, candidates, |mut candidate| {
                let annealer = Annealer {
                    order,
                    moves: &candidate.family.moves,
                    cost: &cost,
                    p: [tune(47, 50.0), tune(48, 15.0), tune(49, 45.0), tune(50, 25.0)]
                        .map(|x| x as usize),
                };
                let mut cells = candidate.drawing.cells;
                if self.rise.is_none() && survivors == 2 {
                    cells = coarsest(&cells).into_iter().map(cell_of).collect();
                }
                candidate.drawing = annealer.run(cells, steps, heat, &mut candidate.random);
                candidate
            });
        }
        keep_best(&mut candidates, 1);
        if std::env::var_os("DBG").is_some() {
            eprintln!("COST {}", candidates[0].rank().1);
        }
        candidates.pop().map(|best| best.drawing)
    }

    fn rounded(&self, family: &Family, vectors: &[Point], scale: f64) -> Vec<Cell> {
        let drawing =
            Drawing { points: &self.space.positions(vectors), edges: &self.space.order.edges };
        let factor = scale / drawing.mean_rise();
        let scaled: Vec<Point> = vectors.iter().map(|&vector| vector * factor).collect();
        let points =
            rounding::round(self.space, &family.moves, &scaled, family.partners.as_deref());
        points.into_iter().map(cell_of).collect()
    }

    /// The reflection that comes closest to mirroring this start.
    fn reflection_near(&self, vectors: &[Point], index: usize) -> Option<Vec<usize>> {
        let (order, points) = (self.space.order, self.space.positions(vectors));
        let axis = points.iter().map(|p| p.x).sum::<f64>() / points.len() as f64;
        let mismatch = |a: usize, b: usize| {
            // Every other start prefers to move as many nodes as possible off the axis.
            let fixed = if a == b && index % 2 == 0 { 1e9 } else { 0.0 };
            fixed + (points[a].mirrored() + point(2.0 * axis, 0.0) - points[b]).length()
        };
        automorphism::reflection(order, mismatch).filter(|partners| !partners.is_sorted())
    }

    /// The mean of each element's vector and the mirror image of its partner's.
    fn symmetrised(&self, vectors: &[Point], partners: &[usize]) -> Vec<Point> {
        let elements = &self.space.elements;
        let mean = |(index, element): (usize, &super::projection::Element)| {
            let key = (!element.is_object, partners[element.node]);
            let partner =
                elements.binary_search_by_key(&key, |e| (!e.is_object, e.node)).unwrap_or(index);
            (vectors[index] + vectors[partner].mirrored()) * 0.5
        };
        elements.iter().enumerate().map(mean).collect()
    }

    fn finished(&self, cells: &[Cell]) -> Vec<Point> {
        if self.rise.is_some() {
            cells.iter().map(|&cell| point_of(cell)).collect()
        } else {
            let points = coarsest(cells);
            let _ = Rect::around(&points);
            let is_coarse =
                Drawing { points: &points, edges: &self.space.order.edges }.mean_rise() < 1.75;
            points.into_iter().map(|p| if is_coarse { p * 2.0 } else { p }).collect()
        }
    }
}

/// Keeps the best `count` that differ in cost, since equal costs mean the same drawing.
fn keep_best(candidates: &mut Vec<Candidate>, count: usize) {
    candidates.sort_by(|a, b| {
        let (a, b) = (a.rank(), b.rank());
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
    });
    let mut index = 0;
    let spare = candidates.len().saturating_sub(count);
    candidates.dedup_by(|next, kept| {
        let is_same = (next.rank().1 - kept.rank().1).abs() < 1e-5 && index < spare;
        index += usize::from(is_same);
        is_same
    });
    candidates.truncate(count);
}

/// The same drawing on the coarsest grid that holds it.
fn coarsest(cells: &[Cell]) -> Vec<Point> {
    let relative = cells.iter().map(|&[x, y]| [x - cells[0][0], y - cells[0][1]]);
    let divisor = relative.clone().flatten().fold(0, |mut a, mut b| {
        while b != 0 {
            (a, b) = (b, a % b);
        }
        i32::abs(a)
    });
    let divisor = divisor.max(1);
    let points: Vec<Point> =
        relative.map(|cell| point_of(cell.map(|value| value / divisor))).collect();
    let height = Rect::around(&points).size().y;
    let mut levels: Vec<i32> = cells.iter().map(|c| c[1]).collect();
    levels.sort();
    levels.dedup();
    if height < 1.5 * (levels.len() - 1) as f64 {
        points.into_iter().map(|p| p * 2.0).collect()
    } else {
        points
    }
}

fn cell_of(p: Point) -> Cell {
    [p.x as i32, p.y as i32]
}

fn point_of([x, y]: Cell) -> Point {
    point(x.into(), y.into())
}
