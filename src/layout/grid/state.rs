//! A drawing on the grid whose cost is kept up to date as moves are tried.

use super::cells::Cell;
use super::conflicts::{Conflicts, Tally};
use super::cost::Cost;
use super::memo::{self, Key, Memo};
use super::moves::{Move, Moves, Share};
use super::paper::{Drawn, Paper, Printed, Setup};
use super::shape::{EdgeShape, Shape};
use crate::lattice::Edge;
use crate::lattice::automorphism::mix;
use crate::random::Random;

/// Beyond this many mean edge lengths, an edge does not crowd a node.
pub const REACH: f32 = 0.8;
/// The parts of the cost are worked out from the cheapest on, and most moves spoil an early one by
/// more than the later ones make up for. Conflicts are counted only if they would have to gain less
/// than this, in a lattice of 16 edges, or than `FAULTY_HOPE`.
const USUAL_HOPE: f32 = 0.2;
const FAULTY_HOPE: f32 = 0.5;
/// What a move is expected to gain at most: in crossings, and on the page without labels and with them.
const CROSSINGS_HOPE: usize = 2;
const ROOM_HOPE: f32 = 0.1;
const LABELS_HOPE: f32 = 0.4;
/// On levels, a move that spoils the shape may undo a crossing, or free a name from an edge.
const LEVELS_HOPE: f32 = 3.0;

/// A move, and the step by which it is taken.
pub type Step<'a> = (&'a Move, Cell);

#[derive(Clone, Copy, Default)]
struct Parts {
    shape: f32,
    conflicts: f32,
    page: f32,
}

pub struct State<'a> {
    pub cells: Vec<Cell>,
    pub edge_shapes: Vec<EdgeShape>,
    pub tally: Tally,
    pub page: Option<Printed<'a>>,
    /// The work so far without that on the page, in units of about one vector step.
    steps: usize,
    edges: &'a [Edge],
    moves: &'a Moves,
    cost: &'a Cost,
    parts: Parts,
    shape: Shape,
    conflicts: Conflicts,
    /// The conflicts as they are with the move that is being tried.
    trial: Conflicts,
    key: Key,
    memo: Memo,
    /// The greatest pinch since it was last summed afresh, which bounds its rounding error.
    peak_pinch: f64,
    old_cells: Vec<(usize, Cell)>,
    old_edges: Vec<(usize, EdgeShape)>,
    moved: Marked,
    touched: Marked,
    hope: f32,
}

impl<'a> State<'a> {
    pub fn new(cells: Vec<Cell>, edges: &'a [Edge], moves: &'a Moves, cost: &'a Cost) -> Self {
        let edge_shapes: Vec<_> =
            edges.iter().map(|&edge| EdgeShape::between(&cells, edge)).collect();
        let shape = Shape::new(&cells, &edge_shapes);
        let reach = REACH * shape.sums.length as f32 / edges.len() as f32;
        let conflicts = Conflicts::new(&cells, edges, reach.max(0.5));
        let tally = conflicts.all();
        Self {
            parts: Parts {
                shape: cost.of_shape(&shape, &cells),
                conflicts: cost.of_conflicts(&tally, &shape),
                page: 0.0,
            },
            page: None,
            peak_pinch: tally.pinch,
            steps: 0,
            old_cells: Vec::new(),
            old_edges: Vec::new(),
            moved: Marked::new(cells.len()),
            touched: Marked::new(edges.len()),
            hope: USUAL_HOPE * libm::powf(edges.len() as f32 / 16.0, -0.3),
            trial: conflicts.clone(),
            key: 0,
            memo: Memo::new(),
            cells,
            edge_shapes,
            tally,
            edges,
            moves,
            cost,
            shape,
            conflicts,
        }
    }

    /// From now on the page counts too. Without a `setup`, a first one is looked for.
    pub fn put_on(&mut self, paper: Paper<'a>, setup: Option<Setup>) {
        let drawn = drawn(&self.cells, &self.shape, self.edges, &self.tally);
        self.parts.page = self.page.insert(Printed::new(paper, drawn, setup)).cost();
    }

    pub fn setup(&self) -> Option<Setup> {
        Some(self.page.as_ref()?.setup(drawn(&self.cells, &self.shape, self.edges, &self.tally)))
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
    pub fn crowded_nodes(&mut self) -> Vec<usize> {
        self.steps += self.conflicts.steps_for_all() + 10 * self.cells.len();
        let tallies = self.conflicts.by_node();
        let collides =
            |node: usize| tallies[node].contacts > self.moves.edges_at[node].len() as i64;
        let mut nodes: Vec<usize> = (0..tallies.len()).collect();
        nodes.sort_by(|&a, &b| {
            collides(b).cmp(&collides(a)).then(tallies[b].crowding.total_cmp(&tallies[a].crowding))
        });
        nodes.truncate(nodes.partition_point(|&node| collides(node)).max(4));
        nodes.extend(self.page.iter().flat_map(|page| page.fit.placement.crowded_sites()));
        nodes
    }

    /// Takes the steps if every edge still rises and the cost grows by less than `allowance`.
    pub fn attempt(&mut self, steps: &[Step], allowance: f32) -> bool {
        let limit = self.cost() + allowance;
        let key = steps
            .iter()
            .fold(self.key, |key, &(found, step)| memo::stepped(key, found.strides, step));
        self.steps += 10;
        if self.memo.least_cost(key) >= limit {
            return false;
        }
        let sums = self.shape.sums;
        self.old_cells.clear();
        self.old_edges.clear();
        self.moved.clear();
        self.touched.clear();
        let rises = steps.iter().all(|&step| self.reshape(step));
        let outcome = if rises { self.price(limit) } else { Err(f32::INFINITY) };
        match outcome {
            Ok((tally, parts)) => {
                (self.tally, self.parts, self.key) = (tally, parts, key);
                follow(&mut self.conflicts, &self.cells, self.edges, &self.moved, &self.touched);
                self.peak_pinch = self.peak_pinch.max(tally.pinch);
                self.shed_rounding_error();
            }
            Err(least_cost) => {
                self.memo.note(key, least_cost);
                self.take_back();
                self.shape.sums = sums;
                follow(&mut self.trial, &self.cells, self.edges, &self.moved, &self.touched);
            }
        }
        outcome.is_ok()
    }

    /// Tries a change on the page alone, and takes it if the cost grows by less than `allowance`.
    pub fn attempt_on_page(&mut self, random: &mut Random, allowance: f32) -> bool {
        let Some(page) = &mut self.page else { return false };
        let drawn = drawn(&self.cells, &self.shape, self.edges, &self.tally);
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
        self.steps += 20 + 3 * (self.old_edges.len() + self.old_cells.len());
        let shape = self.cost.of_shape(&self.shape, &self.cells);
        let hope = if self.cost.faults(&self.tally) == (0, 0) { self.hope } else { FAULTY_HOPE };
        let has_labels = self.page.as_ref().is_some_and(|page| !page.is_bare());
        let least_page =
            (self.parts.page - if has_labels { LABELS_HOPE } else { ROOM_HOPE }).max(0.0);
        let (hope, least_page) = match &self.cost.evenness {
            Some(evenness) => {
                self.steps += evenness.steps();
                let trouble = self.page.as_ref().map_or(0.0, |own| own.fit.placement.trouble());
                (LEVELS_HOPE, (least_page - trouble).max(0.0))
            }
            None => (hope, least_page),
        };
        below(shape + (self.parts.conflicts - hope).max(0.0) + least_page)?;

        let is_partial = self.focus();
        let mut tally = if is_partial {
            self.tally - self.conflicts.nearness_in_focus() + self.trial.nearness_in_focus()
        } else {
            Tally { crossings: self.tally.crossings, ..self.trial.all_nearness() }
        };
        let fewest = (tally.crossings - tally.crossings / 32 - 2 * CROSSINGS_HOPE as i64).max(0);
        below(
            shape
                + self.cost.of_conflicts(&Tally { crossings: fewest, ..tally }, &self.shape)
                + least_page,
        )?;

        self.steps += self.counting_steps().0 / 2;
        tally.crossings = if is_partial {
            tally.crossings - self.conflicts.crossings_in_focus() + self.trial.crossings_in_focus()
        } else {
            self.trial.all_crossings()
        };
        let conflicts = self.cost.of_conflicts(&tally, &self.shape);
        below(shape + conflicts + least_page)?;

        let Some(page) = &mut self.page else {
            return Ok((tally, Parts { shape, conflicts, page: 0.0 }));
        };
        let drawn = drawn(&self.cells, &self.shape, self.edges, &tally);
        self.steps += 20 + self.cells.len();
        if !page.try_nodes(drawn, &self.moved.list, &self.touched.list, limit - shape - conflicts) {
            return Err(limit);
        }
        Ok((tally, Parts { shape, conflicts, page: page.cost() }))
    }

    fn reshape(&mut self, (found, [dx, dy]): Step) -> bool {
        let shifted = |[x, y]: Cell, share: &Share| {
            [x + dx * i32::from(share.x), y + dy * i32::from(share.y)]
        };
        let mut stretched = found.stretched.iter();
        if dy != 0
            && stretched
                .any(|share| shifted(self.edge_shapes[share.index as usize].vector, share)[1] < 1)
        {
            return false;
        }
        for share in &found.stretched {
            let edge = &mut self.edge_shapes[share.index as usize];
            self.old_edges.push((share.index as usize, *edge));
            self.shape.count_edge::<-1>(edge);
            *edge = EdgeShape::of(shifted(edge.vector, share));
            self.shape.count_edge::<1>(edge);
        }
        for share in &found.nodes {
            let cell = &mut self.cells[share.index as usize];
            self.old_cells.push((share.index as usize, *cell));
            self.shape.count_node::<-1>(*cell);
            *cell = shifted(*cell, share);
            self.shape.count_node::<1>(*cell);
        }
        true
    }

    fn take_back(&mut self) {
        for &(edge, before) in self.old_edges.iter().rev() {
            self.shape.restore_edge(&self.edge_shapes[edge], &before);
            self.edge_shapes[edge] = before;
        }
        for &(node, before) in self.old_cells.iter().rev() {
            self.shape.restore_node(self.cells[node], before);
            self.cells[node] = before;
        }
    }

    /// Makes the move in the trial. Says whether to count its own pairs alone, as less work.
    fn focus(&mut self) -> bool {
        for &(node, _) in &self.old_cells {
            self.moved.insert(node);
            self.moves.edges_at[node].iter().for_each(|&edge| self.touched.insert(edge));
        }
        follow(&mut self.trial, &self.cells, self.edges, &self.moved, &self.touched);
        let (steps, is_partial) = self.counting_steps();
        self.steps += 20 + 3 * self.touched.list.len() + steps / 2;
        if is_partial {
            self.conflicts.focus(&self.moved.list, &self.touched.list);
            self.trial.focus(&self.moved.list, &self.touched.list);
        }
        is_partial
    }

    /// The work of counting the conflicts after the move, and whether that is by its own pairs.
    fn counting_steps(&self) -> (usize, bool) {
        let own = self.conflicts.steps_for(self.moved.list.len(), self.touched.list.len());
        let (partial, full) = (40 + 2 * own, self.conflicts.steps_for_all());
        (partial.min(full), partial < full)
    }

    /// When a close pair parts, what is left of the sum may be mostly its rounding error.
    fn shed_rounding_error(&mut self) {
        if self.tally.pinch < 1e-4 * self.peak_pinch {
            self.tally = self.conflicts.all();
            self.parts.conflicts = self.cost.of_conflicts(&self.tally, &self.shape);
            if let Some(page) = &mut self.page {
                let drawn = drawn(&self.cells, &self.shape, self.edges, &self.tally);
                page.try_nodes(drawn, &[], &[], f32::INFINITY);
                self.parts.page = page.cost();
            }
            self.peak_pinch = self.tally.pinch;
        }
    }
}

fn follow(
    conflicts: &mut Conflicts,
    cells: &[Cell],
    edges: &[Edge],
    moved: &Marked,
    touched: &Marked,
) {
    conflicts.follow(cells, edges, moved.list.iter().copied(), touched.list.iter().copied());
}

fn drawn<'a>(cells: &'a [Cell], shape: &Shape, edges: &[Edge], tally: &Tally) -> Drawn<'a> {
    Drawn {
        cells,
        mean_length: shape.sums.length as f32 / edges.len() as f32,
        // Rounding can take the sum below what the crowding implies.
        pinch: tally.pinch.max(tally.crowding * tally.crowding / 100.0) as f32,
    }
}

/// A set of small numbers that can be listed and cleared in proportion to its size.
struct Marked {
    list: Vec<usize>,
    is_listed: Vec<bool>,
}

impl Marked {
    fn new(bound: usize) -> Self {
        Self { list: Vec::new(), is_listed: vec![false; bound] }
    }

    fn insert(&mut self, item: usize) {
        if !std::mem::replace(&mut self.is_listed[item], true) {
            self.list.push(item);
        }
    }

    fn clear(&mut self) {
        self.list.drain(..).for_each(|item| self.is_listed[item] = false);
    }
}
