//! The first half of the search on levels: the best shapes, with even steps and no regard to names.

use super::shared::{EvenDrawing, FINALISTS, LevelSearch, SYMMETRY, merit};
use crate::geometry::{Point, point};
use crate::lattice::{Node, Order};
use crate::layout::grid::anneal::Scored;
use crate::layout::grid::evenness::Evenness;
use crate::layout::grid::moves::{self, Moves};
use crate::layout::grid::pool::{Criteria, keep_best};
use crate::layout::grid::schedule::Stage;
use crate::layout::grid::seeds::SearchFamily;
use crate::layout::grid_point::{GridPoint, point_of};
use crate::layout::levels::ranks::{LEVEL, LevelLines};
use crate::layout::levels::room;
use crate::layout::levels::starts::{self, STEP, StartGroup};
use crate::layout::levels::symmetry::Symmetry;
use crate::layout::levels::tidy;
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;
use crate::layout::sides::Sides;

/// Cost of a drawing whose left and right have nothing to do with the order of the names. The
/// second holds for disagreeing with a model.
const DISORDER: [f32; 2] = [0.3, 6.0];
/// Weight of the squared coefficient of variation of the edges' rises in a ranking.
const UNEVEN_RISES: f32 = 8.0;
/// Weight of the squared number of lines that lie between two levels.
const HALF_LEVEL: f32 = 0.12;

impl LevelSearch<'_> {
    /// The best shapes with one ranking: those that come of all starts, and those that are kept
    /// additive.
    pub(super) fn even_drawings(
        &self,
        all: &[LevelLines],
        ranking: usize,
        guide: &[f64],
        sides: &Sides,
    ) -> Vec<EvenDrawing> {
        let (order, lines) = (self.order, &all[ranking]);
        let mut kinds = starts::all(order, (lines, all.len()), guide, self.settings, self.task);
        if let Some(model) = &self.constraints.model {
            let scale = f64::from(STEP)
                / Drawing { points: &model.points, edges: &order.edges }.mean_rise();
            kinds[0].drawings.push(guide.iter().map(|x| (x * scale).round() as i32).collect());
        }
        // Wide lines make flat edges, which a page gives more height.
        let rise = STEP / LEVEL * (lines.widest() as i32 / 5).clamp(1, 8);
        let positions =
            |xs: &[i32]| xs.iter().zip(&lines.ranks).map(|(&x, rank)| [x, rank * rise]).collect();
        let evenness = Evenness::new(order, lines, vec![STEP as f32 / 2.0; order.len()])
            .within(room::most_steps(lines, self.constraints.page_spec.as_ref()));
        let is_tree = tidy::suits(order, lines);
        let family = |own: &StartGroup| {
            let merit = if own.symmetry.is_some() { SYMMETRY } else { 0.0 };
            self.family(lines, evenness.clone(), (!is_tree).then_some(own.symmetry.as_ref()), merit)
        };
        let families: Vec<SearchFamily> = kinds.iter().map(family).collect();
        let starts = kinds
            .iter()
            .zip(&families)
            .flat_map(|(kind, family)| kind.drawings.iter().map(move |xs| (family, positions(xs))));
        let mut found = self.shapes(starts.collect(), all.len());

        let heights: Vec<Point> = lines.ranks.iter().map(|&rank| point(0.0, rank.into())).collect();
        let space = self.space.as_ref().filter(|space| space.holds(&heights));
        if let Some(space) = space {
            let mut family = self.family(lines, evenness.leaning(self.is_mesh()), None, 0.0);
            family.moves = Moves::plain(order, &moves::shifts(space, &[])).level(order);
            let projected = |own: &Scored| (&family, positions(&additive(space, &own.positions)));
            let upright = self.shapes(found.iter().map(projected).collect(), 3 * all.len());
            // A shear keeps a drawing additive, but is too far for the annealing to go.
            let sheared = |shear: i32| {
                let position = |(&[x, y], rank): (&GridPoint, &i32)| [x + shear * rank / LEVEL, y];
                (&family, upright[0].positions.iter().zip(&lines.ranks).map(position).collect())
            };
            found.extend(self.shapes([-2, -1, 1, 2].map(sheared).into(), 12 * all.len()));
            found.extend(upright);
        }

        let keeps_ranks = |image: &&Vec<Node>| {
            image.iter().zip(&lines.ranks).all(|(&other, &rank)| lines.ranks[other] == rank)
        };
        let sides = sides.exchanging(sides.exchanges.iter().filter(keeps_ranks).cloned().collect());
        let of_ranking = ranking_cost(order, lines);
        let has_model = self.constraints.model.is_some();
        let even_drawing = |own: Scored| {
            let points: Vec<Point> = own.positions.iter().copied().map(point_of).collect();
            let points = self.cleared(sides.placed(&points));
            let xs: Vec<i32> = points.iter().map(|p| p.x as i32).collect();
            let disorder = 1.0 - sides.agreement(|node| points[node].x).abs() as f32;
            let penalty = of_ranking + DISORDER[usize::from(has_model)] * disorder;
            let symmetry = Symmetry::shown(&order.edges, lines, &xs);
            let is_additive = space.is_some_and(|space| space.holds(&points))
                && (!self.is_mesh() || has_even_lines(lines, &xs));
            let merit = merit(symmetry.is_some(), is_additive, false);
            let score = (own.faults.0, own.cost + penalty - merit);
            EvenDrawing { ranking, xs, symmetry, is_additive, penalty, score }
        };
        self.task.map(0, found, even_drawing)
    }

    /// The few best drawings that come of these starts, with the usual work divided by `share`.
    fn shapes(&self, starts: Vec<(&SearchFamily, Vec<GridPoint>)>, share: usize) -> Vec<Scored> {
        let mut pool = self.pool(starts);
        let mut rounds = Stage::Levels.rounds(self.settings.effort, self.order, 0);
        rounds.iter_mut().for_each(|(_, steps)| *steps /= share);
        let criteria = Criteria { order: self.order, cost: &self.cost, page: None };
        let others = criteria.run(rounds, &mut pool, self.task, |_, _| {});
        pool.extend(others);
        keep_best(&mut pool, FINALISTS + 1);
        pool.into_iter().map(|own| own.drawing).collect()
    }
}

/// Whether each line has one gap between all of its nodes.
fn has_even_lines(lines: &LevelLines, xs: &[i32]) -> bool {
    lines.rows.iter().all(|row| {
        let mut own: Vec<i32> = row.iter().map(|&node| xs[node]).collect();
        own.sort_unstable();
        own.windows(3).all(|three| three[1] - three[0] == three[2] - three[1])
    })
}

fn ranking_cost(order: &Order, lines: &LevelLines) -> f32 {
    let rises = || order.edges.iter().map(|&(a, b)| (lines.ranks[b] - lines.ranks[a]) as f32);
    let (sum, squares): (f32, f32) = (rises().sum(), rises().map(|rise| rise * rise).sum());
    let half_levels = lines.heights.iter().filter(|&height| height % LEVEL != 0).count();
    UNEVEN_RISES * (squares * order.edges.len() as f32 / (sum * sum) - 1.0)
        + HALF_LEVEL * half_levels.pow(2) as f32
}

/// The x coordinates of an additive drawing near this one.
fn additive(space: &AdditiveSpace, positions: &[GridPoint]) -> Vec<i32> {
    let vectors = space.vectors(&positions.iter().copied().map(point_of).collect::<Vec<_>>());
    let whole: Vec<Point> = vectors.into_iter().map(Point::rounded).collect();
    space.positions(&whole).into_iter().map(|p| p.x as i32).collect()
}
