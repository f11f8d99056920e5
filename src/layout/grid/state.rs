//! A drawing on the grid whose cost is kept up to date as moves are tried.

use super::conflicts::{Conflicts, Tally};
use super::cost::Cost;
use super::memo::{self, Key, Memo};
use super::moves::{Move, Moves, Share};
use super::page_fit::{GridDrawing, PageCriteria, PageFit, PageResult};
use super::stats::{DrawingStats, EdgeStats};
use crate::lattice::automorphism::mix;
use crate::lattice::{Edge, Node};
use crate::layout::grid_point::GridPoint;
use crate::random::Random;

/// Beyond this many mean edge lengths, an edge does not crowd a node.
pub const REACH: f32 = 0.8;
/// The most by which a move is expected to lower the cost of conflicts, in a lattice of 16 edges.
/// The parts of the cost are worked out from the quickest on, and a move is turned down as soon as
/// the later parts would have to gain more than is expected of them.
const USUAL_GAIN: f32 = 0.2;
/// Replaces `USUAL_GAIN` while the drawing has a node on an edge or a needless crossing.
const FAULTY_GAIN: f32 = 0.5;
/// The most crossings that a move is expected to remove, besides a 32nd of them all.
const CROSSINGS_GAIN: usize = 2;
/// The most by which a move is expected to lower the cost of a page without labels.
const ROOM_GAIN: f32 = 0.1;
/// The most by which a move is expected to lower the cost of a page with labels.
const LABELS_GAIN: f32 = 0.4;
/// Replaces `USUAL_GAIN` on levels, where a move that spoils the shape may undo a crossing or free
/// a name from an edge.
const LEVELS_GAIN: f32 = 3.0;

/// A move, and the step by which it is taken.
pub type ScaledMove<'a> = (&'a Move, GridPoint);

/// The three parts of the cost, in the order in which they are worked out.
#[derive(Clone, Copy, Default)]
struct Parts {
    shape: f32,
    conflicts: f32,
    page: f32,
}

/// The drawing of one run of annealing, with all that is needed to price a move and to undo it.
pub struct SearchState<'a> {
    pub positions: Vec<GridPoint>,
    pub edge_stats: Vec<EdgeStats>,
    pub tally: Tally,
    pub page: Option<PageFit<'a>>,
    /// The work so far without that on the page, in units of about one vector step.
    steps: usize,
    edges: &'a [Edge],
    moves: &'a Moves,
    cost: &'a Cost,
    parts: Parts,
    stats: DrawingStats,
    conflicts: Conflicts,
    /// The conflicts as they are with the move that is being tried.
    trial: Conflicts,
    key: Key,
    memo: Memo,
    /// The greatest squared crowding since that was last summed afresh, which bounds its rounding
    /// error.
    peak_squared_crowding: f64,
    old_positions: Vec<(Node, GridPoint)>,
    old_edges: Vec<(usize, EdgeStats)>,
    moved: Marked<Node>,
    touched: Marked<usize>,
    expected_gain: f32,
}

impl<'a> SearchState<'a> {
    pub fn new(
        positions: Vec<GridPoint>,
        edges: &'a [Edge],
        moves: &'a Moves,
        cost: &'a Cost,
    ) -> Self {
        let edge_stats: Vec<_> =
            edges.iter().map(|&edge| EdgeStats::between(&positions, edge)).collect();
        let stats = DrawingStats::new(&positions, &edge_stats);
        let reach = REACH * stats.sums.length as f32 / edges.len() as f32;
        let conflicts = Conflicts::new(&positions, edges, reach.max(0.5));
        let tally = conflicts.all();
        Self {
            parts: Parts {
                shape: cost.of_shape(&stats, &positions),
                conflicts: cost.of_conflicts(&tally, &stats),
                page: 0.0,
            },
            page: None,
            peak_squared_crowding: tally.squared_crowding,
            steps: 0,
            old_positions: Vec::new(),
            old_edges: Vec::new(),
            moved: Marked::new(positions.len()),
            touched: Marked::new(edges.len()),
            expected_gain: USUAL_GAIN * libm::powf(edges.len() as f32 / 16.0, -0.3),
            trial: conflicts.clone(),
            key: 0,
            memo: Memo::new(),
            positions,
            edge_stats,
            tally,
            edges,
            moves,
            cost,
            stats,
            conflicts,
        }
    }

    /// Makes the page count from now on. Without an earlier `page_result`, a first size is looked
    /// for.
    pub fn put_on(&mut self, criteria: PageCriteria<'a>, page_result: Option<PageResult>) {
        let drawn = drawn(&self.positions, &self.stats, self.edges, &self.tally);
        self.parts.page = self.page.insert(PageFit::new(criteria, drawn, page_result)).cost();
    }

    pub fn page_result(&self) -> Option<PageResult> {
        Some(self.page.as_ref()?.page_result(drawn(
            &self.positions,
            &self.stats,
            self.edges,
            &self.tally,
        )))
    }

    pub fn cost(&self) -> f32 {
        self.parts.shape + self.parts.conflicts + self.parts.page
    }

    pub fn steps(&self) -> usize {
        self.steps + self.page.as_ref().map_or(0, |page| page.fit.placement.steps())
    }

    /// Counts work that was done for this drawing elsewhere.
    pub fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    /// The nodes that lie on edges, the few that are closest to one, and those short of room for labels.
    pub fn crowded_nodes(&mut self) -> Vec<Node> {
        self.steps += self.conflicts.steps_for_all() + 10 * self.positions.len();
        let tallies = self.conflicts.by_node();
        let collides = |node: Node| tallies[node].contacts > self.moves.edges_at[node].len() as i64;
        let mut nodes: Vec<Node> = Node::all(tallies.len()).collect();
        nodes.sort_by(|&a, &b| {
            collides(b).cmp(&collides(a)).then(tallies[b].crowding.total_cmp(&tallies[a].crowding))
        });
        nodes.truncate(nodes.partition_point(|&node| collides(node)).max(4));
        nodes.extend(
            self.page.iter().flat_map(|page| page.fit.placement.crowded_sites().map(Node::new)),
        );
        nodes
    }

    /// Takes the steps if every edge still rises and the cost grows by less than `allowance`.
    pub fn attempt(&mut self, steps: &[ScaledMove], allowance: f32) -> bool {
        let limit = self.cost() + allowance;
        let key = steps
            .iter()
            .fold(self.key, |key, &(found, step)| memo::stepped(key, found.strides, step));
        self.steps += 10;
        if self.memo.least_cost(key) >= limit {
            return false;
        }
        let sums = self.stats.sums;
        self.old_positions.clear();
        self.old_edges.clear();
        self.moved.clear();
        self.touched.clear();
        let rises = steps.iter().all(|&step| self.reshape(step));
        let outcome = if rises { self.price(limit) } else { Err(f32::INFINITY) };
        match outcome {
            Ok((tally, parts)) => {
                (self.tally, self.parts, self.key) = (tally, parts, key);
                follow(
                    &mut self.conflicts,
                    &self.positions,
                    self.edges,
                    &self.moved,
                    &self.touched,
                );
                self.peak_squared_crowding = self.peak_squared_crowding.max(tally.squared_crowding);
                self.shed_rounding_error();
            }
            Err(least_cost) => {
                self.memo.note(key, least_cost);
                self.take_back();
                self.stats.sums = sums;
                follow(&mut self.trial, &self.positions, self.edges, &self.moved, &self.touched);
            }
        }
        outcome.is_ok()
    }

    /// Tries a change on the page alone, and takes it if the cost grows by less than `allowance`.
    pub fn attempt_on_page(&mut self, random: &mut Random, allowance: f32) -> bool {
        let Some(page) = &mut self.page else { return false };
        let drawn = drawn(&self.positions, &self.stats, self.edges, &self.tally);
        self.steps += 40;
        let is_taken = page.try_any(drawn, random, allowance);
        if is_taken && (page.cost() - self.parts.page).abs() > 0.1 {
            // What was turned down before may now be good.
            self.key = mix(self.key);
        }
        self.parts.page = page.cost();
        is_taken
    }

    /// The tally and cost after a move, or the least that it could cost if that reaches `limit`.
    fn price(&mut self, limit: f32) -> Result<(Tally, Parts), f32> {
        let below = |cost: f32| if cost < limit { Ok(()) } else { Err(cost) };
        self.steps += 20 + 3 * (self.old_edges.len() + self.old_positions.len());
        let shape = self.cost.of_shape(&self.stats, &self.positions);
        let expected_gain =
            if self.cost.faults(&self.tally) == (0, 0) { self.expected_gain } else { FAULTY_GAIN };
        let has_labels = self.page.as_ref().is_some_and(|page| !page.is_bare());
        let least_page =
            (self.parts.page - if has_labels { LABELS_GAIN } else { ROOM_GAIN }).max(0.0);
        let (expected_gain, least_page) = match &self.cost.evenness {
            Some(evenness) => {
                self.steps += evenness.steps();
                let mendable_cost =
                    self.page.as_ref().map_or(0.0, |own| own.fit.placement.mendable_cost());
                (LEVELS_GAIN, (least_page - mendable_cost).max(0.0))
            }
            None => (expected_gain, least_page),
        };
        below(shape + (self.parts.conflicts - expected_gain).max(0.0) + least_page)?;

        let is_partial = self.focus();
        let mut tally = if is_partial {
            self.tally - self.conflicts.nearness_in_focus() + self.trial.nearness_in_focus()
        } else {
            Tally { crossings: self.tally.crossings, ..self.trial.all_nearness() }
        };
        let fewest = (tally.crossings - tally.crossings / 32 - 2 * CROSSINGS_GAIN as i64).max(0);
        below(
            shape
                + self.cost.of_conflicts(&Tally { crossings: fewest, ..tally }, &self.stats)
                + least_page,
        )?;

        self.steps += self.counting_steps().0 / 2;
        tally.crossings = if is_partial {
            tally.crossings - self.conflicts.crossings_in_focus() + self.trial.crossings_in_focus()
        } else {
            self.trial.all_crossings()
        };
        let conflicts = self.cost.of_conflicts(&tally, &self.stats);
        below(shape + conflicts + least_page)?;

        let Some(page) = &mut self.page else {
            return Ok((tally, Parts { shape, conflicts, page: 0.0 }));
        };
        let drawn = drawn(&self.positions, &self.stats, self.edges, &tally);
        self.steps += 20 + self.positions.len();
        if !page.try_nodes(drawn, &self.moved.list, &self.touched.list, limit - shape - conflicts) {
            return Err(limit);
        }
        Ok((tally, Parts { shape, conflicts, page: page.cost() }))
    }

    /// Applies a move to the positions and their statistics, unless an edge would stop rising. Says
    /// whether it did.
    fn reshape(&mut self, (found, [dx, dy]): ScaledMove) -> bool {
        let shifted = |[x, y]: GridPoint, share: &Share| {
            [x + dx * i32::from(share.x), y + dy * i32::from(share.y)]
        };
        let mut stretched = found.stretched.iter();
        if dy != 0
            && stretched
                .any(|share| shifted(self.edge_stats[share.index as usize].vector, share)[1] < 1)
        {
            return false;
        }
        for share in &found.stretched {
            let edge = &mut self.edge_stats[share.index as usize];
            self.old_edges.push((share.index as usize, *edge));
            self.stats.count_edge::<-1>(edge);
            *edge = EdgeStats::of(shifted(edge.vector, share));
            self.stats.count_edge::<1>(edge);
        }
        for share in &found.nodes {
            let position = &mut self.positions[share.node()];
            self.old_positions.push((share.node(), *position));
            self.stats.count_node::<-1>(*position);
            *position = shifted(*position, share);
            self.stats.count_node::<1>(*position);
        }
        true
    }

    fn take_back(&mut self) {
        for &(edge, before) in self.old_edges.iter().rev() {
            self.stats.restore_edge(&self.edge_stats[edge], &before);
            self.edge_stats[edge] = before;
        }
        for &(node, before) in self.old_positions.iter().rev() {
            self.stats.restore_node(self.positions[node], before);
            self.positions[node] = before;
        }
    }

    /// Applies the move to the `trial` conflicts. Says whether counting only the pairs that it
    /// takes part in is less work than counting all.
    fn focus(&mut self) -> bool {
        for &(node, _) in &self.old_positions {
            self.moved.insert(node);
            self.moves.edges_at[node].iter().for_each(|&edge| self.touched.insert(edge));
        }
        follow(&mut self.trial, &self.positions, self.edges, &self.moved, &self.touched);
        let (steps, is_partial) = self.counting_steps();
        self.steps += 20 + 3 * self.touched.list.len() + steps / 2;
        if is_partial {
            self.conflicts.focus(&self.moved.list, &self.touched.list);
            self.trial.focus(&self.moved.list, &self.touched.list);
        }
        is_partial
    }

    /// The work of counting the conflicts after the move, and whether only its own pairs are
    /// counted.
    fn counting_steps(&self) -> (usize, bool) {
        let own = self.conflicts.steps_for(self.moved.list.len(), self.touched.list.len());
        let (partial, full) = (40 + 2 * own, self.conflicts.steps_for_all());
        (partial.min(full), partial < full)
    }

    /// Sums the conflicts afresh once a close pair has parted, since what is left of the sum may be
    /// mostly rounding error.
    fn shed_rounding_error(&mut self) {
        if self.tally.squared_crowding < 1e-4 * self.peak_squared_crowding {
            self.tally = self.conflicts.all();
            self.parts.conflicts = self.cost.of_conflicts(&self.tally, &self.stats);
            if let Some(page) = &mut self.page {
                let drawn = drawn(&self.positions, &self.stats, self.edges, &self.tally);
                page.try_nodes(drawn, &[], &[], f32::INFINITY);
                self.parts.page = page.cost();
            }
            self.peak_squared_crowding = self.tally.squared_crowding;
        }
    }
}

fn follow(
    conflicts: &mut Conflicts,
    positions: &[GridPoint],
    edges: &[Edge],
    moved: &Marked<Node>,
    touched: &Marked<usize>,
) {
    conflicts.follow(positions, edges, moved.list.iter().copied(), touched.list.iter().copied());
}

fn drawn<'a>(
    positions: &'a [GridPoint],
    stats: &DrawingStats,
    edges: &[Edge],
    tally: &Tally,
) -> GridDrawing<'a> {
    GridDrawing {
        positions,
        mean_length: stats.sums.length as f32 / edges.len() as f32,
        // Rounding can take the sum below what the crowding implies.
        squared_crowding: tally.squared_crowding.max(tally.crowding * tally.crowding / 100.0)
            as f32,
    }
}

/// A set of small numbers that can be listed and cleared in proportion to its size.
struct Marked<T> {
    list: Vec<T>,
    is_listed: Vec<bool>,
}

impl<T: Copy + Into<usize>> Marked<T> {
    fn new(bound: usize) -> Self {
        Self { list: Vec::new(), is_listed: vec![false; bound] }
    }

    fn insert(&mut self, item: T) {
        if !std::mem::replace(&mut self.is_listed[item.into()], true) {
            self.list.push(item);
        }
    }

    fn clear(&mut self) {
        self.list.drain(..).for_each(|item| self.is_listed[item.into()] = false);
    }
}
