//! Giving each line of a drawing on levels the gaps that its own names need, and staggering a line
//! whose names do not fit side by side.

use super::needs::{BETWEEN, PASSING};
use super::spacer::{FINE_CELL, Spaced, Spacer, Spacing};
use crate::geometry::mm::Point;
use crate::geometry::{Mm, point};
use crate::lattice::Node;
use crate::layout::levels::ranks::LEVEL;
use crate::layout::levels::row_order::{Gaps, Pass};

/// With less room than this between the names of a line, slanted edges hardly get past them, and
/// the line may be staggered.
pub(super) const CRAMPED: Mm = Mm(1.75);

impl Spacer<'_> {
    /// The drawing with the gaps that each line needs for nodes of the half sizes `own`.
    pub(super) fn fitted(&self, own: &[Point], may_stagger: bool) -> Spaced {
        let wider = |node: Node| point(own[node].x.max(own[self.partner(node)].x), own[node].y);
        let symmetric: Vec<Point> = self.order.nodes().map(wider).collect();
        let fits = |row: &Vec<Node>| self.spare(row, &symmetric) >= BETWEEN[1];
        let symmetry = self.symmetry.filter(|_| self.row_order.rows.iter().all(fits));
        let half_sizes = if symmetry.is_some() { &symmetric } else { own };
        let (mut reaches, mut tiers) =
            (vec![Mm::ZERO; half_sizes.len()], vec![Mm::ZERO; half_sizes.len()]);
        let mut gaps = vec![Mm::ZERO; half_sizes.len()];
        for row in &self.row_order.rows {
            let is_staggered = may_stagger && self.spare(row, half_sizes) < CRAMPED;
            let own = if is_staggered {
                self.staggered_gaps(row, half_sizes)
            } else {
                self.gaps(row, half_sizes)
            };
            let height = row.iter().map(|&node| half_sizes[node].y).fold(Mm::ZERO, Mm::max)
                + BETWEEN[1] / 2.0;
            for (index, &node) in row.iter().enumerate() {
                let beside = &own[index.saturating_sub(1)..own.len().min(index + 1)];
                reaches[node] = beside.iter().copied().reduce(Mm::min).unwrap_or(self.usual) / 2.0;
                gaps[node] = own.get(index).copied().unwrap_or(Mm::ZERO);
                tiers[node] = if is_staggered {
                    [-height, height][usize::from(is_raised(index))]
                } else {
                    Mm::ZERO
                };
            }
        }
        let step = self.usual.min(self.widest_step(half_sizes));
        // A row order knows no unit, so these are bare millimetres.
        let mut xs: Vec<f64> = self.xs.iter().map(|x| x * step.0).collect();
        let needs = Needs { gaps: &gaps, half_sizes, width: self.room.x };
        self.row_order.spread(&mut xs, &needs, symmetry);
        let xs = xs.into_iter().map(|x| Mm(x) / FINE_CELL).collect();
        let reaches = reaches.into_iter().map(|reach| reach / FINE_CELL).collect();
        let spacing = if may_stagger { Spacing::Staggered } else { Spacing::Fitted };
        let mut spaced = self.on_grid(xs, reaches, FINE_CELL, half_sizes, spacing);
        // No tier may come near the next line, however little height there is.
        let rises =
            self.order.edges.iter().map(|&(a, b)| spaced.positions[b][1] - spaced.positions[a][1]);
        let most = rises.min().unwrap_or(0) / 3;
        for (cell, tier) in spaced.positions.iter_mut().zip(tiers) {
            cell[1] += ((tier / FINE_CELL).round() as i32).clamp(-most, most);
        }
        spaced
    }

    /// The distances between the nodes of a row: even if those fit, and else with even gaps between the names.
    fn gaps(&self, row: &[Node], half_sizes: &[Point]) -> Vec<Mm> {
        let names = Vec::from_iter(
            row.windows(2).map(|pair| half_sizes[pair[0]].x + half_sizes[pair[1]].x),
        );
        let (widest, filling) =
            (names.iter().copied().fold(Mm::ZERO, Mm::max), self.filling(row, half_sizes));
        if widest + 2.0 * BETWEEN[1] <= filling {
            let step = (widest + BETWEEN[0]).max(self.usual).min(filling);
            return vec![(step / (2.0 * FINE_CELL)).floor() * 2.0 * FINE_CELL; names.len()];
        }
        let spare = self.spare(row, half_sizes).min(BETWEEN[0]);
        names.into_iter().map(|own| (own + spare).max(2.0 * FINE_CELL)).collect()
    }

    /// The distances between the nodes of a row whose names stand higher and lower in turn, so that
    /// each only has to keep clear of its neighbours' edges. The row fills the room.
    fn staggered_gaps(&self, row: &[Node], half_sizes: &[Point]) -> Vec<Mm> {
        let (step, rise) = (self.widest_step(half_sizes), self.staggered_rise(half_sizes));
        // How far the edges from the node at one index come towards that at another, as they pass its name.
        let approach = |from: usize, to: usize| {
            let (node, other) = (row[from], row[to]);
            let covers =
                if is_raised(from) { &self.order.lower_covers } else { &self.order.upper_covers };
            let run = |&cover: &Node| {
                let levels = (self.lines.ranks[cover] - self.lines.ranks[node]).abs() / LEVEL;
                (self.xs[cover] - self.xs[node]) * (to as f64 - from as f64) / f64::from(levels)
            };
            let slope = covers[node].iter().map(run).reduce(f64::max).map(|run| run * step / rise);
            // Without such an edge, the name only has to keep clear of the next on its own tier.
            slope.map_or(half_sizes[other].x / 2.0 + half_sizes[node].x / 2.0, |slope| {
                half_sizes[other].x + slope.max(-0.1) * 3.0 * half_sizes[other].y
            })
        };
        let needs =
            Vec::from_iter((1..row.len()).map(|at| approach(at, at - 1).max(approach(at - 1, at))));
        let spare =
            self.filling(row, half_sizes) - needs.iter().copied().sum::<Mm>() / needs.len() as f64;
        needs.into_iter().map(|own| (own + spare).max(2.0 * FINE_CELL)).collect()
    }

    /// The even step with which a row fills the room.
    fn filling(&self, row: &[Node], half_sizes: &[Point]) -> Mm {
        let ends = half_sizes[row[0]].x + half_sizes[row[row.len() - 1]].x;
        (self.room.x - ends) / (row.len() - 1).max(1) as f64
    }
}

/// Whether the node at this index of a staggered line stands on the higher tier.
fn is_raised(index: usize) -> bool {
    index.is_multiple_of(2)
}

/// What the nodes need along their lines, in a room of this `width`.
struct Needs<'a> {
    /// For each node, the least distance to the next on its right.
    gaps: &'a [Mm],
    half_sizes: &'a [Point],
    width: Mm,
}

impl Gaps for Needs<'_> {
    fn between(&self, left: Node, _: Node) -> f64 {
        self.gaps[left].0
    }

    fn to_edge(&self, pass: &Pass) -> f64 {
        let half = self.half_sizes[pass.node];
        (half.x + half.y / 2.0 + PASSING).0
    }

    fn limit(&self, node: Node) -> f64 {
        (self.width / 2.0 - self.half_sizes[node].x).0
    }
}
