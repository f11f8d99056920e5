//! The ways to give a drawing on levels the room that its names need.
//!
//! These are only starts. Whether a name touches anything is for the model of the page to say.
//! Lengths are in millimetres unless they are called cells.

use super::layers::Layers;
use super::lineup::{Gaps, Lineup, Pass};
use super::ranks::{LEVEL, Lines};
use super::starts::STEP;
use super::symmetry::Symmetry;
use super::tidy;
use crate::geometry::mm::Point;
use crate::geometry::point;
use crate::lattice::Order;
use crate::page::size::{WANTED_GAP, usual_edge};
use crate::page::{Points, Rule, Sheet};

/// The usual step along a line, and from one level to the next, as a share of the usual edge.
const USUAL_STEP: f64 = 0.85;
/// Between two names on a line: for comfort, and at the least.
pub const BETWEEN: [f64; 2] = [3.5, 0.9];
/// With less than this between its names, slanted edges hardly get past them, and a line may be staggered.
const CRAMPED: f64 = 1.75;
/// Between a name and an edge that passes it.
const PASSING: f64 = 1.3;
/// So much of an upright edge should show between two names.
const SHOWN: f64 = 7.0;
/// The side of a cell where the names decide each gap.
const FINE_CELL: f64 = 0.5;
/// A level rises by at least these shares of how far the edges run sideways: on the whole, and at most.
const STEEPNESS: [f64; 2] = [0.7, 0.3];
/// Smaller type and gaps of their own let lines fit that are so many times too wide for comfort.
const SQUEEZING: f64 = 1.35;
/// The height of a level beside a staggered line, as a share of the width of the room.
const STAGGERED_RISE: f64 = 0.6;
/// The slanted edges should run at least this share of the usual step sideways.
const OPEN_RUN: f64 = 0.72;
/// The share of a label's width that a dot would like to either side.
const LABEL_SHARE: f64 = 0.6;

/// A drawing on the grid, in the proportions that it should be printed in.
#[derive(Clone)]
pub struct Spaced {
    pub cells: Vec<[i32; 2]>,
    /// For each node, the cells along its line that it needs to either side.
    pub reaches: Vec<f32>,
    pub manner: Manner,
    /// The side of a cell and the font that it was planned for.
    pub side: f64,
    pub font: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Manner {
    /// The drawing as it was, only wider or higher.
    Scaled,
    /// A tree whose subtrees are packed by their names.
    Tidy,
    /// Each line has the gaps that its own names need.
    Fitted,
    /// The names of a line that is too wide stand higher and lower in turn.
    Staggered,
}

/// For each node, half of each size that it can have in one font, the best first.
pub struct Halves(Vec<Vec<Point>>);

impl Halves {
    pub fn of(nodes: usize, sheet: Option<&Sheet>, font: usize) -> Self {
        let dot = f64::from(WANTED_GAP) / 2.0;
        let mut halves = vec![vec![point(dot, dot)]; nodes];
        let texts = sheet.into_iter().flat_map(|sheet| &sheet.texts);
        for text in texts.filter(|text| text.stance.rule == Rule::Node) {
            halves[text.site] = text.shapes[font].iter().map(|shape| shape.size * 0.5).collect();
        }
        Self(halves)
    }

    /// These half sizes, widened so that each dot takes the room of its labels too.
    pub fn with_labels(mut self, sheet: Option<&Sheet>) -> Self {
        for text in sheet.iter().flat_map(|sheet| &sheet.texts).filter(|_| !has_names(sheet)) {
            if let Some([own, ..]) = self.0.get_mut(text.site).map(Vec::as_mut_slice) {
                own.x = own.x.max(LABEL_SHARE * text.shapes[0][0].size.x - BETWEEN[0] / 2.0);
            }
        }
        self
    }

    pub fn best(&self, node: usize) -> Point {
        self.0[node][0]
    }

    /// For each node, its best shape among those with which its row has comfortable gaps in this
    /// `width`. The widest names are wrapped first.
    fn wrapped(&self, rows: &[Vec<usize>], width: f64) -> Vec<Point> {
        let mut chosen: Vec<Point> = self.0.iter().map(|own| own[0]).collect();
        for row in rows {
            while row.iter().map(|&v| 2.0 * chosen[v].x + BETWEEN[0]).sum::<f64>() - BETWEEN[0]
                > width
            {
                let narrower = |&node: &usize| {
                    Some((node, *self.0[node].iter().find(|own| own.x < chosen[node].x)?))
                };
                let others = row.iter().filter_map(narrower);
                let Some((node, half)) =
                    others.max_by(|a, b| chosen[a.0].x.total_cmp(&chosen[b.0].x))
                else {
                    break;
                };
                chosen[node] = half;
            }
        }
        chosen
    }
}

/// Whether the node at this index of a staggered line stands on the higher tier.
fn is_raised(index: usize) -> bool {
    index.is_multiple_of(2)
}

fn has_names(sheet: Option<&Sheet>) -> bool {
    sheet.is_some_and(Sheet::has_names)
}

pub fn usual_step(sheet: Option<&Sheet>) -> f64 {
    USUAL_STEP * sheet.map_or(usual_edge(Points(9.0)), |sheet| sheet.usual_edge)
}

/// How many steps wide a drawing can be before its names are too close, or its longest line is.
pub fn most_steps(lines: &Lines, sheet: Option<&Sheet>) -> f64 {
    let nodes = lines.ranks.len();
    let halves = Halves::of(nodes, sheet, 0).with_labels(sheet);
    let mean = (0..nodes).map(|node| 2.0 * halves.best(node).x).sum::<f64>() / nodes as f64;
    let steps = sheet.map_or(f64::INFINITY, |sheet| SQUEEZING * sheet.room.x / (mean + BETWEEN[0]));
    steps.max(lines.widest() as f64)
}

/// One drawing, and the page that it is to be put on.
pub struct Spacer<'a> {
    order: &'a Order,
    lines: &'a Lines,
    sheet: Option<&'a Sheet>,
    symmetry: Option<&'a Symmetry>,
    /// In steps, with the middle at 0.
    xs: Vec<f64>,
    lineup: Lineup,
    room: Point,
    usual: f64,
}

impl<'a> Spacer<'a> {
    /// The nodes stand at `xs`, in cells.
    pub fn new(
        order: &'a Order,
        lines: &'a Lines,
        xs: &[i32],
        symmetry: Option<&'a Symmetry>,
        sheet: Option<&'a Sheet>,
    ) -> Self {
        let ends = xs.iter().min().into_iter().chain(xs.iter().max());
        let middle = f64::from(ends.sum::<i32>()) / 2.0;
        let xs: Vec<f64> = xs.iter().map(|&x| (f64::from(x) - middle) / f64::from(STEP)).collect();
        let lineup = Lineup::of_drawing(&Layers::of(lines, &order.edges), &xs);
        let room = sheet.map_or(point(f64::INFINITY, f64::INFINITY), |sheet| sheet.room);
        Self { order, lines, sheet, symmetry, xs, lineup, room, usual: usual_step(sheet) }
    }

    /// The drawing as it is comes first. Others follow only as far as it is short of room.
    pub fn ways(&self) -> Vec<Spaced> {
        let halves = |font: usize| Halves::of(self.order.len(), self.sheet, font);
        let best = |halves: Halves| halves.wrapped(&[], 0.0);
        let (own, labelled) = (best(halves(0)), best(halves(0).with_labels(self.sheet)));
        let step = self.step_for(&labelled, BETWEEN[0]).max(self.open_step());
        let fitting = self.widest_step(&own);
        let mut ways = vec![self.scaled(step.min(fitting), &own)];
        let is_comfortable = self.step_for(&own, BETWEEN[0]) <= fitting;
        if is_comfortable && step <= (1.3 * self.usual).max(self.open_step()) {
            return ways;
        }
        if tidy::suits(self.order, self.lines) {
            ways.push(self.tidy(&labelled, BETWEEN[0], self.usual));
            if !is_comfortable && has_names(self.sheet) {
                let wrapped = halves(0).wrapped(&self.lineup.rows, self.room.x);
                ways.push(self.tidy(&wrapped, 2.0 * BETWEEN[1], 0.0));
            }
        }
        let fonts = self.sheet.filter(|own| own.has_names()).map_or(0, |own| own.fonts.len());
        for font in 0..fonts {
            let wrapped = halves(font).wrapped(&self.lineup.rows, self.room.x);
            let fits =
                |gap: f64| self.lineup.rows.iter().all(|row| self.spare(row, &wrapped) >= gap);
            if fits(BETWEEN[1]) || font + 1 == fonts {
                ways.push(Spaced { font, ..self.fitted(&wrapped, false) });
            }
            if !fits(CRAMPED) && font + 1 == fonts {
                ways.push(Spaced { font, ..self.fitted(&wrapped, true) });
            }
            if fits(BETWEEN[0]) {
                break;
            }
        }
        ways
    }

    /// The usual step, or a longer one where the slanted edges would else be steep, as in a mesh.
    fn open_step(&self) -> f64 {
        let runs = self.order.edges.iter().map(|&(a, b)| (self.xs[b] - self.xs[a]).abs());
        let (sum, count) =
            runs.filter(|&run| run > 0.0).fold((0.0, 0.0), |all, run| (all.0 + run, all.1 + 1.0));
        let is_tree = self.order.edges.len() < self.order.len();
        self.usual * if is_tree { 1.0 } else { (OPEN_RUN * count / sum).clamp(1.0, 2.0 * OPEN_RUN) }
    }

    /// The gap that each two names of a row have if they fill the room.
    fn spare(&self, row: &[usize], halves: &[Point]) -> f64 {
        let names: f64 = row.iter().map(|&node| 2.0 * halves[node].x).sum();
        (self.room.x - names) / (row.len() - 1).max(1) as f64
    }

    /// The least length of a step with which all names are so far apart, and clear of long edges.
    fn step_for(&self, halves: &[Point], gap: f64) -> f64 {
        let xs = &self.xs;
        let pairs =
            self.lineup.pairs().map(|(a, b)| (halves[a].x + halves[b].x + gap, xs[b] - xs[a]));
        let passes =
            self.lineup.passes.iter().map(|own| (halves[own.node].x + PASSING, own.gap(xs)));
        pairs.chain(passes).map(|(needed, steps)| needed / steps.max(0.25)).fold(0.0, f64::max)
    }

    /// The greatest length of a step with which the names stay in the room.
    fn widest_step(&self, halves: &[Point]) -> f64 {
        let ends = |end: fn(&[usize]) -> Option<&usize>| {
            self.lineup.rows.iter().filter_map(move |row| end(row).copied())
        };
        let across = |left: usize| {
            let pairs = ends(<[_]>::last).filter(move |&right| self.xs[right] > self.xs[left]);
            pairs.map(move |right| {
                (self.room.x - halves[left].x - halves[right].x) / (self.xs[right] - self.xs[left])
            })
        };
        ends(<[_]>::first).flat_map(across).fold(f64::INFINITY, f64::min).max(0.1)
    }

    fn scaled(&self, step: f64, halves: &[Point]) -> Spaced {
        let cells = f64::from(STEP) * (step / self.usual).round().max(1.0);
        let xs = self.xs.iter().map(|x| (x - self.xs[0]) * cells).collect();
        let reaches = vec![cells / 2.0; self.xs.len()];
        self.on_grid(xs, reaches, step / cells, halves, Manner::Scaled)
    }

    fn tidy(&self, halves: &[Point], gap: f64, least_step: f64) -> Spaced {
        // Dots keep the usual cell, in which an author's moves are counted.
        let side = if has_names(self.sheet) { FINE_CELL } else { self.usual / f64::from(STEP) };
        let reach = |node: usize| {
            let half = halves[node].x.max(halves[self.partner(node)].x);
            (half + gap / 2.0).max(least_step / 2.0) / side
        };
        let reaches: Vec<f64> = (0..halves.len()).map(reach).collect();
        let xs = tidy::places(self.order, &self.lineup, &reaches);
        self.on_grid(xs, reaches, side, halves, Manner::Tidy)
    }

    fn partner(&self, node: usize) -> usize {
        self.symmetry.map_or(node, |own| own.partners[node])
    }

    /// The distances between the nodes of a row: even if those fit, and else with even gaps between the names.
    fn gaps(&self, row: &[usize], halves: &[Point]) -> Vec<f64> {
        let names =
            Vec::from_iter(row.windows(2).map(|pair| halves[pair[0]].x + halves[pair[1]].x));
        let (widest, filling) =
            (names.iter().copied().fold(0.0, f64::max), self.filling(row, halves));
        if widest + 2.0 * BETWEEN[1] <= filling {
            let step = (widest + BETWEEN[0]).max(self.usual).min(filling);
            return vec![(step / (2.0 * FINE_CELL)).floor() * 2.0 * FINE_CELL; names.len()];
        }
        let spare = self.spare(row, halves).min(BETWEEN[0]);
        names.into_iter().map(|own| (own + spare).max(2.0 * FINE_CELL)).collect()
    }

    /// The distances between the nodes of a row whose names stand higher and lower in turn, so that
    /// each only has to keep clear of its neighbours' edges. The row fills the room.
    fn staggered_gaps(&self, row: &[usize], halves: &[Point]) -> Vec<f64> {
        let (step, rise) = (self.widest_step(halves), self.staggered_rise(halves));
        // How far the edges from the node at one index come towards that at another, as they pass its name.
        let approach = |from: usize, to: usize| {
            let (node, other) = (row[from], row[to]);
            let covers =
                if is_raised(from) { &self.order.lower_covers } else { &self.order.upper_covers };
            let run = |&cover: &usize| {
                let levels = (self.lines.ranks[cover] - self.lines.ranks[node]).abs() / LEVEL;
                (self.xs[cover] - self.xs[node]) * (to as f64 - from as f64) / f64::from(levels)
            };
            let slope = covers[node].iter().map(run).reduce(f64::max).map(|run| run * step / rise);
            // Without such an edge, the name only has to keep clear of the next on its own tier.
            slope.map_or(halves[other].x / 2.0 + halves[node].x / 2.0, |slope| {
                halves[other].x + slope.max(-0.1) * 3.0 * halves[other].y
            })
        };
        let needs =
            Vec::from_iter((1..row.len()).map(|at| approach(at, at - 1).max(approach(at - 1, at))));
        let spare = self.filling(row, halves) - needs.iter().sum::<f64>() / needs.len() as f64;
        needs.into_iter().map(|own| (own + spare).max(2.0 * FINE_CELL)).collect()
    }

    /// Only steep edges get between staggered names.
    fn staggered_rise(&self, halves: &[Point]) -> f64 {
        self.highest_rise(halves).min(STAGGERED_RISE * self.room.x).max(1.0)
    }

    /// The even step with which a row fills the room.
    fn filling(&self, row: &[usize], halves: &[Point]) -> f64 {
        let ends = halves[row[0]].x + halves[row[row.len() - 1]].x;
        (self.room.x - ends) / (row.len() - 1).max(1) as f64
    }

    fn fitted(&self, own: &[Point], may_stagger: bool) -> Spaced {
        let wider = |node: usize| point(own[node].x.max(own[self.partner(node)].x), own[node].y);
        let symmetric: Vec<Point> = (0..own.len()).map(wider).collect();
        let fits = |row: &Vec<usize>| self.spare(row, &symmetric) >= BETWEEN[1];
        let symmetry = self.symmetry.filter(|_| self.lineup.rows.iter().all(fits));
        let halves = if symmetry.is_some() { &symmetric } else { own };
        let (mut reaches, mut tiers) = (vec![0.0; halves.len()], vec![0.0; halves.len()]);
        let mut gaps = vec![0.0; halves.len()];
        for row in &self.lineup.rows {
            let is_staggered = may_stagger && self.spare(row, halves) < CRAMPED;
            let own = if is_staggered {
                self.staggered_gaps(row, halves)
            } else {
                self.gaps(row, halves)
            };
            let height =
                row.iter().map(|&node| halves[node].y).fold(0.0, f64::max) + BETWEEN[1] / 2.0;
            for (index, &node) in row.iter().enumerate() {
                let beside = &own[index.saturating_sub(1)..own.len().min(index + 1)];
                reaches[node] = beside.iter().copied().reduce(f64::min).unwrap_or(self.usual) / 2.0;
                gaps[node] = own.get(index).copied().unwrap_or(0.0);
                tiers[node] = if is_staggered {
                    [-height, height][usize::from(is_raised(index))]
                } else {
                    0.0
                };
            }
        }
        let step = self.usual.min(self.widest_step(halves));
        let mut xs: Vec<f64> = self.xs.iter().map(|x| x * step).collect();
        let needs = Needs { gaps: &gaps, halves, width: self.room.x };
        self.lineup.spread(&mut xs, &needs, symmetry);
        let in_cells = |lengths: &[f64]| lengths.iter().map(|own| own / FINE_CELL).collect();
        let manner = if may_stagger { Manner::Staggered } else { Manner::Fitted };
        let mut spaced = self.on_grid(in_cells(&xs), in_cells(&reaches), FINE_CELL, halves, manner);
        // No tier may come near the next line, however little height there is.
        let rises = self.order.edges.iter().map(|&(a, b)| spaced.cells[b][1] - spaced.cells[a][1]);
        let most = rises.min().unwrap_or(0) / 3;
        for (cell, tier) in spaced.cells.iter_mut().zip(tiers) {
            cell[1] += ((tier / FINE_CELL).round() as i32).clamp(-most, most);
        }
        spaced
    }

    /// Adds the heights to `xs` and `reaches`, which are in cells of this `side`.
    fn on_grid(
        &self,
        xs: Vec<f64>,
        reaches: Vec<f64>,
        side: f64,
        halves: &[Point],
        manner: Manner,
    ) -> Spaced {
        let on_paper: Vec<f64> = xs.iter().map(|x| x * side).collect();
        let is_whole = self.lines.heights.iter().all(|height| height % LEVEL == 0);
        let ranks = if is_whole { LEVEL } else { 1 };
        let rise = match manner {
            Manner::Staggered => self.staggered_rise(halves),
            _ => self.rise(&on_paper, halves),
        };
        let rise = rise * f64::from(ranks) / f64::from(LEVEL);
        let rise = (rise / side).round().clamp(1.0, 1000.0) as i32;
        let cell = |(x, rank): (&f64, &i32)| [x.round() as i32, rank / ranks * rise];
        Spaced {
            cells: xs.iter().zip(&self.lines.ranks).map(cell).collect(),
            reaches: reaches.into_iter().map(|reach| reach as f32).collect(),
            manner,
            side,
            font: 0,
        }
    }

    /// The height of a level at which the edges are steep enough to pass the names beside their ends.
    fn rise(&self, xs: &[f64], halves: &[Point]) -> f64 {
        let mut beside = vec![[None; 2]; xs.len()];
        for (left, right) in self.lineup.pairs() {
            (beside[left][1], beside[right][0]) = (Some(right), Some(left));
        }
        let (mut rise, mut squares, ranks) = (self.usual, 0.0, &self.lines.ranks);
        for &(lower, upper) in &self.order.edges {
            let levels = f64::from(ranks[upper] - ranks[lower]) / f64::from(LEVEL);
            let run = (xs[upper] - xs[lower]) / levels;
            squares += run * run;
            rise = rise.max(STEEPNESS[1] * run.abs());
            rise = rise.max((halves[lower].y + halves[upper].y + SHOWN) / levels);
            for (end, is_right) in [(lower, run > 0.0), (upper, run < 0.0)] {
                let Some(other) = beside[end][usize::from(is_right)] else { continue };
                let way = ((xs[other] - xs[end]).abs() - halves[other].x).max(1.0);
                rise = rise.max(run.abs() * (halves[other].y + PASSING / 2.0) / way);
            }
        }
        let usual = STEEPNESS[0] * (squares / self.order.edges.len() as f64).sqrt();
        rise.max(usual).min(self.highest_rise(halves))
    }

    /// The height of a level with which the drawing fills its room, less a name and a tier at each end.
    fn highest_rise(&self, halves: &[Point]) -> f64 {
        let tallest = halves.iter().map(|half| 2.0 * half.y).fold(0.0, f64::max);
        (self.room.y - 2.0 * tallest - BETWEEN[0]) / self.lines.span()
    }
}

/// What the nodes need along their lines, in a room of this `width`.
struct Needs<'a> {
    /// For each node, the least distance to the next on its right.
    gaps: &'a [f64],
    halves: &'a [Point],
    width: f64,
}

impl Gaps for Needs<'_> {
    fn between(&self, left: usize, _: usize) -> f64 {
        self.gaps[left]
    }

    fn to_edge(&self, pass: &Pass) -> f64 {
        let half = self.halves[pass.node];
        half.x + half.y / 2.0 + PASSING
    }

    fn limit(&self, node: usize) -> f64 {
        self.width / 2.0 - self.halves[node].x
    }
}
