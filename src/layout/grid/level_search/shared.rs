//! The data of a search on levels, and what both of its halves do with it.

use crate::geometry::{Point, mm};
use crate::lattice::{Node, Order};
use crate::layout::constraints::Constraints;
use crate::layout::grid::anneal::Scored;
use crate::layout::grid::cost::Cost;
use crate::layout::grid::evenness::Evenness;
use crate::layout::grid::pool::Candidate;
use crate::layout::grid::seeds::SearchFamily;
use crate::layout::grid::sideways::Sideways;
use crate::layout::grid_point::GridPoint;
use crate::layout::levels::ranks::LevelLines;
use crate::layout::levels::symmetry::Symmetry;
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;
use crate::layout::{LayoutSettings, guidance};
use crate::progress::Task;
use crate::random::Random;

/// What a mirror symmetry or a half turn takes off the cost: less than a first crossing costs, and
/// about as much as a tenth of many crossings.
pub(super) const SYMMETRY: f32 = 2.0;
/// What is taken off the cost of an additive drawing, which keeps every parallelogram.
const ADDITIVITY: f32 = 0.8;
/// What is taken off the cost of a tree in which each node stands in the middle of its children.
const TIDINESS: f32 = 4.0;
/// How many shapes are tried on the page beside the best of each ranking.
pub(super) const FINALISTS: usize = 3;
/// With more nodes than this, the additive drawings take too long to set up.
pub const MOST_ADDITIVE: usize = 130;

/// The search on levels for a connected order with at least one edge.
pub struct LevelSearch<'a> {
    pub(super) order: &'a Order,
    pub(super) settings: &'a LayoutSettings,
    pub(super) constraints: &'a Constraints,
    pub(super) task: &'a Task<'a>,
    pub(super) cost: Cost,
    /// The additive drawings, unless the order is too large or every drawing of it is additive.
    pub(super) space: Option<AdditiveSpace<'a>>,
}

/// A finished drawing on levels.
pub struct LevelDrawing {
    pub points: Vec<Point>,
    /// The index of its ranking.
    pub ranking: usize,
    /// About the size at which its cells are printed.
    pub cell: mm::Point,
}

/// A drawing with even steps along its lines, made without regard to names.
pub(super) struct EvenDrawing {
    pub(super) ranking: usize,
    pub(super) xs: Vec<i32>,
    pub(super) symmetry: Option<Symmetry>,
    /// Whether the drawing is additive. A mesh only counts as such if its lines have even gaps.
    pub(super) is_additive: bool,
    /// What its ranking and its sides cost.
    pub(super) penalty: f32,
    /// The number of nodes on edges, and the whole cost.
    pub(super) score: (i64, f32),
}

impl<'a> LevelSearch<'a> {
    pub fn new(
        order: &'a Order,
        settings: &'a LayoutSettings,
        constraints: &'a Constraints,
        task: &'a Task,
    ) -> Self {
        let space = (order.len() <= MOST_ADDITIVE && order.edges.len() >= order.len())
            .then(|| AdditiveSpace::new(order, settings.additive))
            .filter(|space| !(order.nodes()).all(|node| space.is_free(node)));
        let cost = Cost::new(order, false, None, guidance::edge_directions(order, constraints));
        Self { order, settings, constraints, task, cost, space }
    }

    /// Whether additivity ties most nodes to others, as in a product of chains.
    pub(super) fn is_mesh(&self) -> bool {
        self.space.as_ref().is_some_and(|space| space.elements.len() <= self.order.len())
    }

    /// The family of drawings on these `lines`. Without `freedom` no node moves. With it, nodes
    /// move sideways and keep the symmetry that it holds, if any.
    pub(super) fn family(
        &self,
        lines: &LevelLines,
        evenness: Evenness,
        freedom: Option<Option<&Symmetry>>,
        merit: f32,
    ) -> SearchFamily {
        let mut family = SearchFamily::rigid(self.order, merit);
        if let Some(symmetry) = freedom {
            let partners = symmetry.map(|own| &own.partners[..]);
            let (sideways, moves) = Sideways::new(self.order, lines, partners, evenness.step);
            (family.sideways, family.moves) = (Some(sideways), moves);
        }
        family.cost = Some(self.cost.on_levels(evenness));
        family
    }

    pub(super) fn pool<'s>(
        &self,
        starts: Vec<(&'s SearchFamily, Vec<GridPoint>)>,
    ) -> Vec<Candidate<'s>> {
        let candidate = |((family, positions), run): (_, usize)| {
            Candidate::new(
                family,
                Scored::start(positions),
                Random::new(self.settings.seed, 2000 + run),
            )
        };
        starts.into_iter().zip(0..).map(candidate).collect()
    }

    /// The drawing with each node that lies on an edge a little beside it. Where a whole cell does not
    /// free all of them, the grid becomes twice as fine, on which ever fewer places lie on an edge.
    pub(super) fn cleared(&self, mut points: Vec<Point>) -> Vec<Point> {
        /// After this many rounds of nudging, the drawing is returned as it is.
        const MOST_ROUNDS: usize = 48;
        /// After each so many rounds, the grid becomes twice as fine.
        const ROUNDS_A_GRID: usize = 8;
        let random = &mut Random::new(self.settings.seed, 1999);
        for round in 1..=MOST_ROUNDS {
            let drawing = Drawing { points: &points, edges: &self.order.edges };
            let mut nodes: Vec<Node> = drawing.nodes_on_edges().map(|(node, _)| node).collect();
            if nodes.is_empty() {
                break;
            }
            if round.is_multiple_of(ROUNDS_A_GRID) {
                points.iter_mut().for_each(|p| *p = *p * 2.0);
            }
            nodes.sort_unstable();
            nodes.dedup();
            nodes.into_iter().for_each(|node| points[node].x += random.pick(&[-1.0, 1.0]));
        }
        points
    }
}

/// What a drawing with these properties has taken off its cost.
pub(super) fn merit(is_symmetric: bool, is_additive: bool, is_tidy: bool) -> f32 {
    SYMMETRY * f32::from(is_symmetric)
        + ADDITIVITY * f32::from(is_additive)
        + TIDINESS * f32::from(is_tidy)
}
