//! The search among drawings in which each node keeps the height of its rank.
//!
//! It first looks for the best shapes, with even steps and no regard to names. A few of those are
//! then given room for the names in several ways, and annealed further on the page.

use super::anneal::Scored;
use super::cells::{Cell, point_of};
use super::cost::Cost;
use super::evenness::Evenness;
use super::moves::{self, Moves};
use super::paper::{Paper, Setup};
use super::pool::{Candidate, Contest, keep_best};
use super::schedule::Stage;
use super::seeds::Family;
use super::sideways::Sideways;
use crate::geometry::{Point, mm, point};
use crate::lattice::Order;
use crate::layout::brief::Brief;
use crate::layout::levels::ranks::{LEVEL, Lines, Ranks};
use crate::layout::levels::room::{self, Manner, Spaced, Spacer};
use crate::layout::levels::starts::{self, STEP, Starts};
use crate::layout::levels::symmetry::Symmetry;
use crate::layout::levels::tidy;
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;
use crate::layout::sides::Sides;
use crate::layout::{DENSE_FROM, Settings, guidance};
use crate::page::Sheet;
use crate::progress::Task;
use crate::random::Random;

/// What a mirror or a half turn is worth: less than a first crossing, and about a tenth of many.
const SYMMETRY: f32 = 2.0;
/// What it is worth that every parallelogram is kept.
const ADDITIVITY: f32 = 0.8;
/// What it is worth that each node of a tree stands in the middle of its children.
const TIDINESS: f32 = 4.0;
/// What staggered lines cost. It is more than the smallest type does.
const STAGGERING: f32 = 14.0;
/// For left and right that have nothing to do with the order of the names, and with a model.
const DISORDER: [f32; 2] = [0.3, 6.0];
/// For the squared coefficient of variation of the edges' rises, and for the squared number of lines
/// between two levels.
const UNEVEN_RISES: f32 = 8.0;
const HALF_LEVEL: f32 = 0.12;
/// How many shapes are tried on the page beside the best of each ranking.
const FINALISTS: usize = 3;
/// A search on the page is not begun with more faults than the first number, since it could not
/// mend them. Its result is not taken with more than the second.
const MOST_MENDED: usize = 40;
const MOST_LEFT: usize = 8;
/// With more nodes than this, the additive drawings take too long to set up.
pub const MOST_ADDITIVE: usize = 130;

/// The search for a connected order with at least one edge.
pub struct Leveller<'a> {
    order: &'a Order,
    settings: &'a Settings,
    brief: &'a Brief,
    task: &'a Task<'a>,
    cost: Cost,
    /// Unless the order is too large, or every drawing of it is additive.
    space: Option<AdditiveSpace<'a>>,
}

/// A finished drawing.
pub struct Levelled {
    pub points: Vec<Point>,
    /// The index of its ranking.
    pub ranking: usize,
    /// About the size at which its cells are printed.
    pub cell: mm::Point,
}

/// A drawing with even steps.
struct Sketch {
    ranking: usize,
    xs: Vec<i32>,
    symmetry: Option<Symmetry>,
    /// Whether it is additive, and in a mesh not at the price of uneven lines.
    is_additive: bool,
    /// What its ranking and its sides cost.
    penalty: f32,
    /// Its nodes on edges, and its whole cost.
    score: (i64, f32),
}

/// A sketch with room for the names.
struct Way {
    family: Family,
    spaced: Spaced,
    ranking: usize,
}

impl<'a> Leveller<'a> {
    pub fn new(order: &'a Order, settings: &'a Settings, brief: &'a Brief, task: &'a Task) -> Self {
        let space = (order.len() <= MOST_ADDITIVE && order.edges.len() >= order.len())
            .then(|| AdditiveSpace::new(order, settings.additive))
            .filter(|space| !(0..order.len()).all(|node| space.is_free(node)));
        let cost = Cost::new(order, false, None, guidance::headings(order, brief));
        Self { order, settings, brief, task, cost, space }
    }

    /// The best drawing with one of these `rankings`. No node of it lies on an edge.
    pub fn best(&self, rankings: &[Ranks]) -> Levelled {
        let all: Vec<Lines> = rankings.iter().map(|ranks| Lines::of(ranks)).collect();
        let guide = self.guide(&all[0]);
        let sides =
            Sides::of_points(self.order, &Vec::from_iter(guide.iter().map(|&x| point(x, 0.0))));
        let of_ranking = |ranking: usize| self.sketches(&all, ranking, &guide, &sides);
        let mut sketches: Vec<Sketch> = (0..all.len()).flat_map(of_ranking).collect();
        sketches.sort_by(|a, b| a.score.0.cmp(&b.score.0).then(a.score.1.total_cmp(&b.score.1)));
        sketches.dedup_by(|a, b| (a.score.1 - b.score.1).abs() < 1e-4);
        let (mut is_shown, mut count) = (vec![false; all.len()], 0);
        sketches.retain(|own| {
            count += 1;
            !std::mem::replace(&mut is_shown[own.ranking], true) || count <= FINALISTS
        });
        let best = self.on_page(&all, &sketches);
        Levelled { points: sides.facing(self.cleared(best.points)), ..best }
    }

    /// For each node, where it would stand if only the model counted, or else the order of the names.
    fn guide(&self, lines: &Lines) -> Vec<f64> {
        if let Some(model) = &self.brief.model {
            return model.points.iter().map(|p| p.x).collect();
        }
        let column = |node: usize| self.brief.columns.get(node).copied().flatten();
        if (0..self.order.len()).any(|node| column(node).is_none()) {
            return Sides::weights_of_table(self.order, &self.brief.columns);
        }
        let mut guide = vec![0.0; self.order.len()];
        for mut row in lines.rows.iter().cloned() {
            row.sort_by_key(|&node| column(node));
            let middle = (row.len() - 1) as f64 / 2.0;
            row.iter().enumerate().for_each(|(index, &node)| guide[node] = index as f64 - middle);
        }
        guide
    }

    /// The best shapes with one ranking: of all starts, and of those that are kept additive.
    fn sketches(&self, all: &[Lines], ranking: usize, guide: &[f64], sides: &Sides) -> Vec<Sketch> {
        let (order, lines) = (self.order, &all[ranking]);
        let mut kinds = starts::all(order, (lines, all.len()), guide, self.settings, self.task);
        if let Some(model) = &self.brief.model {
            let scale = f64::from(STEP)
                / Drawing { points: &model.points, edges: &order.edges }.mean_rise();
            kinds[0].drawings.push(guide.iter().map(|x| (x * scale).round() as i32).collect());
        }
        // Wide lines make flat edges, which a page gives more height.
        let rise = STEP / LEVEL * (lines.widest() as i32 / 5).clamp(1, 8);
        let cells =
            |xs: &[i32]| xs.iter().zip(&lines.ranks).map(|(&x, rank)| [x, rank * rise]).collect();
        let evenness = Evenness::new(order, lines, vec![STEP as f32 / 2.0; order.len()])
            .within(room::most_steps(lines, self.brief.sheet.as_ref()));
        let is_tree = tidy::suits(order, lines);
        let family = |own: &Starts| {
            let merit = if own.symmetry.is_some() { SYMMETRY } else { 0.0 };
            self.family(lines, evenness.clone(), (!is_tree).then_some(own.symmetry.as_ref()), merit)
        };
        let families: Vec<Family> = kinds.iter().map(family).collect();
        let starts = kinds
            .iter()
            .zip(&families)
            .flat_map(|(kind, family)| kind.drawings.iter().map(move |xs| (family, cells(xs))));
        let mut found = self.shapes(starts.collect(), all.len());

        let heights: Vec<Point> = lines.ranks.iter().map(|&rank| point(0.0, rank.into())).collect();
        let space = self.space.as_ref().filter(|space| space.holds(&heights));
        if let Some(space) = space {
            let mut family = self.family(lines, evenness.leaning(self.is_mesh()), None, 0.0);
            family.moves = Moves::plain(order, &moves::shifts(space, &[])).level(order);
            let projected = |own: &Scored| (&family, cells(&additive(space, &own.cells)));
            let upright = self.shapes(found.iter().map(projected).collect(), 3 * all.len());
            // A shear keeps a drawing additive, but is too far for the annealing to go.
            let sheared = |shear: i32| {
                let cell = |(&[x, y], rank): (&Cell, &i32)| [x + shear * rank / LEVEL, y];
                (&family, upright[0].cells.iter().zip(&lines.ranks).map(cell).collect())
            };
            found.extend(self.shapes([-2, -1, 1, 2].map(sheared).into(), 12 * all.len()));
            found.extend(upright);
        }

        let keeps_ranks = |image: &&Vec<usize>| {
            image.iter().zip(&lines.ranks).all(|(&other, &rank)| lines.ranks[other] == rank)
        };
        let sides = sides.exchanging(sides.exchanges.iter().filter(keeps_ranks).cloned().collect());
        let of_ranking = ranking_cost(order, lines);
        let has_model = self.brief.model.is_some();
        let sketch = |own: Scored| {
            let points: Vec<Point> = own.cells.iter().copied().map(point_of).collect();
            let points = self.cleared(sides.placed(&points));
            let xs: Vec<i32> = points.iter().map(|p| p.x as i32).collect();
            let disorder = 1.0 - sides.agreement(|node| points[node].x).abs() as f32;
            let penalty = of_ranking + DISORDER[usize::from(has_model)] * disorder;
            let symmetry = Symmetry::shown(&order.edges, lines, &xs);
            let is_additive = space.is_some_and(|space| space.holds(&points))
                && (!self.is_mesh() || has_even_lines(lines, &xs));
            let merit = merit(symmetry.is_some(), is_additive, false);
            let score = (own.faults.0, own.cost + penalty - merit);
            Sketch { ranking, xs, symmetry, is_additive, penalty, score }
        };
        self.task.map(0, found, sketch)
    }

    /// The few best drawings that come of these starts, with a `share` of the usual work.
    fn shapes(&self, starts: Vec<(&Family, Vec<Cell>)>, share: usize) -> Vec<Scored> {
        let mut pool = self.pool(starts);
        let mut rounds = Stage::Levels.rounds(self.settings.effort, self.order, 0);
        rounds.iter_mut().for_each(|(_, steps)| *steps /= share);
        let contest = Contest { order: self.order, cost: &self.cost, page: None };
        let others = contest.run(rounds, &mut pool, self.task, |_, _| {});
        pool.extend(others);
        keep_best(&mut pool, FINALISTS + 1);
        pool.into_iter().map(|own| own.drawing).collect()
    }

    /// The best of the ways to give these sketches room.
    fn on_page(&self, all: &[Lines], sketches: &[Sketch]) -> Levelled {
        let (order, sheet) = (self.order, self.brief.sheet.as_ref());
        let ways = |sketch: &Sketch| {
            let (lines, ranking) = (&all[sketch.ranking], sketch.ranking);
            let spacer = Spacer::new(order, lines, &sketch.xs, sketch.symmetry.as_ref(), sheet);
            let mut ways = Vec::new();
            for spaced in spacer.ways() {
                // An additive drawing stays as it is, so a copy is free to make room for a name.
                let is_additive = sketch.is_additive && spaced.manner == Manner::Scaled;
                for is_additive in [true, false].into_iter().skip(usize::from(!is_additive)) {
                    let family = self.family_on_page(lines, sketch.penalty, &spaced, is_additive);
                    ways.push(Way { family, spaced: spaced.clone(), ranking });
                }
            }
            ways
        };
        let ways = self.task.map(0, sketches.iter().collect(), ways);
        let ways: Vec<Way> = ways.into_iter().flatten().collect();
        let mut pool =
            self.pool(ways.iter().map(|own| (&own.family, own.spaced.cells.clone())).collect());
        if let Some(sheet) = sheet {
            for (candidate, Way { spaced, .. }) in
                pool.iter_mut().zip(&ways).filter(|_| sheet.has_names())
            {
                candidate.drawing.setup =
                    Some(Setup::planned(spaced.side, spaced.font, order.len()));
            }
            pool = vec![self.fitted(pool, sheet)];
        }
        let Candidate { family, drawing, .. } = pool.swap_remove(0);
        let way = ways.iter().find(|own| std::ptr::eq(&own.family, family)).unwrap_or(&ways[0]);
        let planned = point(way.spaced.side, way.spaced.side);
        Levelled {
            points: drawing.cells.into_iter().map(point_of).collect(),
            ranking: way.ranking,
            cell: drawing.setup.map_or(planned, |setup| setup.page.size.sides()),
        }
    }

    /// The best that a search on the page makes of these drawings. Where the names cannot be made
    /// to fit, it is the first as it is: that stays regular, and shows what more room would give.
    fn fitted<'s>(&self, pool: Vec<Candidate<'s>>, sheet: &Sheet) -> Candidate<'s> {
        // No node of a dense drawing can step aside for its label, so there only the size counts.
        let is_bare = !sheet.has_names() && self.order.len() >= DENSE_FROM;
        let sheet = if is_bare { &Sheet { texts: Vec::new(), ..sheet.clone() } } else { sheet };
        let (order, page) = (self.order, Paper { sheet, edges: &self.order.edges, sides: None });
        let contest = Contest { order, cost: &self.cost, page: Some(page) };
        let mut pool = self.task.map(0, pool, |own| contest.annealed(own, 0, 0.0));
        let plain = pool[0].clone();
        let faults = |own: &Candidate| own.drawing.setup.as_ref().map_or(0, |setup| setup.faults);
        if pool.iter().all(|own| faults(own) > MOST_MENDED) {
            return plain;
        }
        let stage = if is_bare { Stage::Gaps } else { Stage::Names };
        let rounds = stage.rounds(self.settings.effort, order, sheet.texts.len());
        contest.run(rounds, &mut pool, self.task, |_, _| {});
        keep_best(&mut pool, 1);
        pool.pop().filter(|best| faults(best) <= MOST_LEFT).unwrap_or(plain)
    }

    /// A drawing that is additive or a tidy tree stays as it is, and one with a symmetry keeps that.
    fn family_on_page(
        &self,
        lines: &Lines,
        penalty: f32,
        spaced: &Spaced,
        is_additive: bool,
    ) -> Family {
        let Spaced { cells, reaches, manner, .. } = spaced;
        let xs: Vec<i32> = cells.iter().map(|cell| cell[0]).collect();
        let symmetry =
            Symmetry::shown(&self.order.edges, lines, &xs).filter(|_| *manner != Manner::Staggered);
        let is_tidy =
            matches!(manner, Manner::Scaled | Manner::Tidy) && tidy::suits(self.order, lines);
        let staggering = if *manner == Manner::Staggered { STAGGERING } else { 0.0 };
        let merit = merit(symmetry.is_some(), is_additive, is_tidy) - penalty - staggering;
        let freedom = (!is_additive && !is_tidy).then_some(symmetry.as_ref());
        let evenness = Evenness::new(self.order, lines, reaches.clone()).settled(&xs);
        self.family(lines, evenness.leaning(is_additive && self.is_mesh()), freedom, merit)
    }

    /// Whether additivity ties most nodes to others, as in a product of chains.
    fn is_mesh(&self) -> bool {
        self.space.as_ref().is_some_and(|space| space.elements.len() <= self.order.len())
    }

    /// Without `freedom` no node moves. With it, nodes move sideways and keep its symmetry.
    fn family(
        &self,
        lines: &Lines,
        evenness: Evenness,
        freedom: Option<Option<&Symmetry>>,
        merit: f32,
    ) -> Family {
        let mut family = Family::rigid(self.order, merit);
        if let Some(symmetry) = freedom {
            let partners = symmetry.map(|own| &own.partners[..]);
            let (sideways, moves) = Sideways::new(self.order, lines, partners, evenness.step);
            (family.sideways, family.moves) = (Some(sideways), moves);
        }
        family.cost = Some(self.cost.on_levels(evenness));
        family
    }

    fn pool<'s>(&self, starts: Vec<(&'s Family, Vec<Cell>)>) -> Vec<Candidate<'s>> {
        let candidate = |((family, cells), run): (_, usize)| {
            Candidate::new(
                family,
                Scored::start(cells),
                Random::new(self.settings.seed, 2000 + run),
            )
        };
        starts.into_iter().zip(0..).map(candidate).collect()
    }

    /// The drawing with each node that lies on an edge a little beside it. Where a whole cell does not
    /// free all of them, the grid becomes twice as fine, on which ever fewer places lie on an edge.
    fn cleared(&self, mut points: Vec<Point>) -> Vec<Point> {
        const MOST_ROUNDS: usize = 48;
        const ROUNDS_A_GRID: usize = 8;
        let random = &mut Random::new(self.settings.seed, 1999);
        for round in 1..=MOST_ROUNDS {
            let drawing = Drawing { points: &points, edges: &self.order.edges };
            let mut nodes: Vec<usize> = drawing.nodes_on_edges().map(|(node, _)| node).collect();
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

fn merit(is_symmetric: bool, is_additive: bool, is_tidy: bool) -> f32 {
    SYMMETRY * f32::from(is_symmetric)
        + ADDITIVITY * f32::from(is_additive)
        + TIDINESS * f32::from(is_tidy)
}

/// Whether each line has one gap between all of its nodes.
fn has_even_lines(lines: &Lines, xs: &[i32]) -> bool {
    lines.rows.iter().all(|row| {
        let mut own: Vec<i32> = row.iter().map(|&node| xs[node]).collect();
        own.sort_unstable();
        own.windows(3).all(|three| three[1] - three[0] == three[2] - three[1])
    })
}

fn ranking_cost(order: &Order, lines: &Lines) -> f32 {
    let rises = || order.edges.iter().map(|&(a, b)| (lines.ranks[b] - lines.ranks[a]) as f32);
    let (sum, squares): (f32, f32) = (rises().sum(), rises().map(|rise| rise * rise).sum());
    let halves = lines.heights.iter().filter(|&height| height % LEVEL != 0).count();
    UNEVEN_RISES * (squares * order.edges.len() as f32 / (sum * sum) - 1.0)
        + HALF_LEVEL * halves.pow(2) as f32
}

/// The x of an additive drawing near this one.
fn additive(space: &AdditiveSpace, cells: &[Cell]) -> Vec<i32> {
    let vectors = space.vectors(&cells.iter().copied().map(point_of).collect::<Vec<_>>());
    let whole: Vec<Point> = vectors.into_iter().map(Point::rounded).collect();
    space.positions(&whole).into_iter().map(|p| p.x as i32).collect()
}
