//! Sizing a drawing on levels as a whole: one length for its steps, and one height for its levels.

use super::needs::{BETWEEN, PASSING, has_names, usual_step};
use crate::geometry::mm::Point;
use crate::geometry::{Mm, point};
use crate::lattice::{Node, Order};
use crate::layout::grid_point::GridPoint;
use crate::layout::levels::layers::Layers;
use crate::layout::levels::ranks::{LEVEL, LevelLines};
use crate::layout::levels::row_order::RowOrder;
use crate::layout::levels::starts::STEP;
use crate::layout::levels::symmetry::Symmetry;
use crate::layout::levels::tidy;
use crate::page::PageSpec;

/// How much of an upright edge should show between two names.
const SHOWN: Mm = Mm(7.0);
/// A level rises by at least these shares of how far an edge runs sideways in one level: of the
/// root mean square, and of the longest run.
const STEEPNESS: [f64; 2] = [0.7, 0.3];
/// The height of a level beside a staggered line, as a share of the width of the room.
const STAGGERED_RISE: f64 = 0.6;
/// The slanted edges should run at least this share of the usual step sideways.
const OPEN_RUN: f64 = 0.72;

/// The side of a cell where the names decide each gap.
pub(super) const FINE_CELL: Mm = Mm(0.5);

/// A drawing on the grid, in the proportions that it should be printed in.
#[derive(Clone)]
pub struct Spaced {
    pub positions: Vec<GridPoint>,
    /// For each node, the cells along its line that it needs to either side.
    pub reaches: Vec<f32>,
    pub spacing: Spacing,
    /// The side of a cell that the drawing was planned for.
    pub side: Mm,
    /// The index of the font that it was planned for.
    pub font: usize,
}

/// How a drawing was given room for its names.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    /// The drawing as it was, only wider or higher.
    Scaled,
    /// A tree whose subtrees are packed by their names.
    Tidy,
    /// Each line has the gaps that its own names need.
    Fitted,
    /// The names of a line that is too wide stand higher and lower in turn.
    Staggered,
}

/// One drawing on levels, and the page that it is to be put on.
pub struct Spacer<'a> {
    pub(super) order: &'a Order,
    pub(super) lines: &'a LevelLines,
    pub(super) page_spec: Option<&'a PageSpec>,
    pub(super) symmetry: Option<&'a Symmetry>,
    /// The x of each node in steps, with the middle of the drawing at 0.
    pub(super) xs: Vec<f64>,
    pub(super) row_order: RowOrder,
    pub(super) room: Point,
    /// The usual step.
    pub(super) usual: Mm,
}

impl<'a> Spacer<'a> {
    /// For the drawing whose nodes stand at `xs`, in cells.
    pub fn new(
        order: &'a Order,
        lines: &'a LevelLines,
        xs: &[i32],
        symmetry: Option<&'a Symmetry>,
        page_spec: Option<&'a PageSpec>,
    ) -> Self {
        let ends = xs.iter().min().into_iter().chain(xs.iter().max());
        let middle = f64::from(ends.sum::<i32>()) / 2.0;
        let xs: Vec<f64> = xs.iter().map(|&x| (f64::from(x) - middle) / f64::from(STEP)).collect();
        let row_order = RowOrder::of_drawing(&Layers::of(lines, &order.edges), &xs);
        let room = page_spec.map_or(point(Mm::INFINITY, Mm::INFINITY), |page_spec| page_spec.room);
        Self {
            order,
            lines,
            page_spec,
            symmetry,
            xs,
            row_order,
            room,
            usual: usual_step(page_spec),
        }
    }

    /// The usual step, or a longer one where the slanted edges would else be steep, as in a mesh.
    pub(super) fn open_step(&self) -> Mm {
        let runs = self.order.edges.iter().map(|&(a, b)| (self.xs[b] - self.xs[a]).abs());
        let (sum, count) =
            runs.filter(|&run| run > 0.0).fold((0.0, 0.0), |all, run| (all.0 + run, all.1 + 1.0));
        let is_tree = self.order.edges.len() < self.order.len();
        self.usual * if is_tree { 1.0 } else { (OPEN_RUN * count / sum).clamp(1.0, 2.0 * OPEN_RUN) }
    }

    /// The gap that each two names of a row have if they fill the room.
    pub(super) fn spare(&self, row: &[Node], half_sizes: &[Point]) -> Mm {
        let names: Mm = row.iter().map(|&node| 2.0 * half_sizes[node].x).sum();
        (self.room.x - names) / (row.len() - 1).max(1) as f64
    }

    /// The least length of a step with which all names are so far apart, and clear of long edges.
    pub(super) fn step_for(&self, half_sizes: &[Point], gap: Mm) -> Mm {
        let xs = &self.xs;
        let pairs = self
            .row_order
            .pairs()
            .map(|(a, b)| (half_sizes[a].x + half_sizes[b].x + gap, xs[b] - xs[a]));
        let passes =
            self.row_order.passes.iter().map(|own| (half_sizes[own.node].x + PASSING, own.gap(xs)));
        pairs.chain(passes).map(|(needed, steps)| needed / steps.max(0.25)).fold(Mm::ZERO, Mm::max)
    }

    /// The greatest length of a step with which the names stay in the room.
    pub(super) fn widest_step(&self, half_sizes: &[Point]) -> Mm {
        let ends = |end: fn(&[Node]) -> Option<&Node>| {
            self.row_order.rows.iter().filter_map(move |row| end(row).copied())
        };
        let across = |left: Node| {
            let pairs = ends(<[_]>::last).filter(move |&right| self.xs[right] > self.xs[left]);
            pairs.map(move |right| {
                (self.room.x - half_sizes[left].x - half_sizes[right].x)
                    / (self.xs[right] - self.xs[left])
            })
        };
        ends(<[_]>::first).flat_map(across).fold(Mm::INFINITY, Mm::min).max(Mm(0.1))
    }

    pub(super) fn scaled(&self, step: Mm, half_sizes: &[Point]) -> Spaced {
        let cells = f64::from(STEP) * (step / self.usual).round().max(1.0);
        let xs = self.xs.iter().map(|x| (x - self.xs[0]) * cells).collect();
        let reaches = vec![cells / 2.0; self.xs.len()];
        self.on_grid(xs, reaches, step / cells, half_sizes, Spacing::Scaled)
    }

    pub(super) fn tidy(&self, half_sizes: &[Point], gap: Mm, least_step: Mm) -> Spaced {
        // Dots keep the usual cell, in which an author's moves are counted.
        let side = if has_names(self.page_spec) { FINE_CELL } else { self.usual / f64::from(STEP) };
        let reach = |node: Node| {
            let half = half_sizes[node].x.max(half_sizes[self.partner(node)].x);
            (half + gap / 2.0).max(least_step / 2.0) / side
        };
        let reaches: Vec<f64> = self.order.nodes().map(reach).collect();
        let xs = tidy::places(self.order, &self.row_order, &reaches);
        self.on_grid(xs, reaches, side, half_sizes, Spacing::Tidy)
    }

    pub(super) fn partner(&self, node: Node) -> Node {
        self.symmetry.map_or(node, |own| own.partners[node])
    }

    /// Adds the heights to `xs` and `reaches`, which are in cells of this `side`.
    pub(super) fn on_grid(
        &self,
        xs: Vec<f64>,
        reaches: Vec<f64>,
        side: Mm,
        half_sizes: &[Point],
        spacing: Spacing,
    ) -> Spaced {
        let on_paper: Vec<Mm> = xs.iter().map(|&x| x * side).collect();
        let is_whole = self.lines.heights.iter().all(|height| height % LEVEL == 0);
        let ranks = if is_whole { LEVEL } else { 1 };
        let rise = match spacing {
            Spacing::Staggered => self.staggered_rise(half_sizes),
            _ => self.rise(&on_paper, half_sizes),
        };
        let rise = rise * f64::from(ranks) / f64::from(LEVEL);
        let rise = (rise / side).round().clamp(1.0, 1000.0) as i32;
        let cell = |(x, rank): (&f64, &i32)| [x.round() as i32, rank / ranks * rise];
        Spaced {
            positions: xs.iter().zip(&self.lines.ranks).map(cell).collect(),
            reaches: reaches.into_iter().map(|reach| reach as f32).collect(),
            spacing,
            side,
            font: 0,
        }
    }

    /// The height of a level at which the edges are steep enough to pass the names beside their ends.
    pub(super) fn rise(&self, xs: &[Mm], half_sizes: &[Point]) -> Mm {
        let mut beside = vec![[None; 2]; xs.len()];
        for (left, right) in self.row_order.pairs() {
            (beside[left][1], beside[right][0]) = (Some(right), Some(left));
        }
        let (mut rise, mut squares, ranks) = (self.usual, 0.0, &self.lines.ranks);
        for &(lower, upper) in &self.order.edges {
            let levels = f64::from(ranks[upper] - ranks[lower]) / f64::from(LEVEL);
            let run = (xs[upper] - xs[lower]) / levels;
            squares += run.0 * run.0;
            rise = rise.max(STEEPNESS[1] * run.abs());
            rise = rise.max((half_sizes[lower].y + half_sizes[upper].y + SHOWN) / levels);
            for (end, is_right) in [(lower, run > Mm::ZERO), (upper, run < Mm::ZERO)] {
                let Some(other) = beside[end][usize::from(is_right)] else { continue };
                let way = ((xs[other] - xs[end]).abs() - half_sizes[other].x).max(Mm(1.0));
                rise = rise.max(Mm(run.abs().0 * (half_sizes[other].y + PASSING / 2.0).0 / way.0));
            }
        }
        let usual = STEEPNESS[0] * Mm((squares / self.order.edges.len() as f64).sqrt());
        rise.max(usual).min(self.highest_rise(half_sizes))
    }

    /// The height of a level in a drawing with a staggered line. Only steep edges get between its
    /// names.
    pub(super) fn staggered_rise(&self, half_sizes: &[Point]) -> Mm {
        self.highest_rise(half_sizes).min(STAGGERED_RISE * self.room.x).max(Mm(1.0))
    }

    /// The height of a level with which the drawing fills its room, less a name and a tier at each end.
    pub(super) fn highest_rise(&self, half_sizes: &[Point]) -> Mm {
        let tallest = half_sizes.iter().map(|half| 2.0 * half.y).fold(Mm::ZERO, Mm::max);
        (self.room.y - 2.0 * tallest - BETWEEN[0]) / self.lines.span()
    }
}
