//! A drawing on the grid whose cost is kept up to date as moves are tried.

use super::Cell;
use super::conflicts::{Conflicts, Tally};
use super::cost::Cost;
use super::moves::{Move, Moves, Share};
use super::shape::{EdgeShape, Shape};
use crate::lattice::Edge;

/// Beyond this many mean edge lengths, an edge does not crowd a node.
pub const REACH: f32 = 0.8;
/// Most moves spoil the shape by more than the conflicts make up for. Those are counted only if
/// they would have to gain less than this, in a lattice of 16 edges, or than `FAULTY_HOPE`.
const USUAL_HOPE: f32 = 0.2;
const FAULTY_HOPE: f32 = 0.5;

/// A move, and the step by which it is taken.
pub type Step<'a> = (&'a Move, Cell);

pub struct State<'a> {
    pub cells: Vec<Cell>,
    pub edge_shapes: Vec<EdgeShape>,
    pub tally: Tally,
    /// The work so far, in units of about one vector step.
    pub steps: usize,
    edges: &'a [Edge],
    moves: &'a Moves,
    cost: &'a Cost,
    shape: Shape,
    conflicts: Conflicts,
    shape_cost: f32,
    conflict_cost: f32,
    /// The greatest crowding since it was last summed afresh, which bounds its rounding error.
    peak_crowding: f64,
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
            shape_cost: cost.of_shape(&shape, &cells),
            conflict_cost: cost.of_conflicts(&tally, &shape),
            peak_crowding: tally.crowding,
            steps: 0,
            old_cells: Vec::new(),
            old_edges: Vec::new(),
            moved: Marked::new(cells.len()),
            touched: Marked::new(edges.len()),
            hope: USUAL_HOPE * libm::powf(edges.len() as f32 / 16.0, -0.3),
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

    pub fn cost(&self) -> f32 {
        self.shape_cost + self.conflict_cost
    }

    /// The nodes that lie on edges, and the few that are closest to one.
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
        nodes
    }

    /// Takes the steps if every edge still rises and the cost grows by less than `allowance`.
    pub fn attempt(&mut self, steps: &[Step], allowance: f32) -> bool {
        let sums = self.shape.sums;
        self.old_cells.clear();
        self.old_edges.clear();
        self.steps += 10;
        if steps.iter().all(|&step| self.reshape(step)) {
            self.steps += 20 + 3 * (self.old_edges.len() + self.old_cells.len());
            let shape_cost = self.cost.of_shape(&self.shape, &self.cells);
            let hope =
                if self.cost.faults(&self.tally) == (0, 0) { self.hope } else { FAULTY_HOPE };
            if shape_cost - self.shape_cost < allowance + hope.min(self.conflict_cost) {
                let tally = self.recount();
                let conflict_cost = self.cost.of_conflicts(&tally, &self.shape);
                if shape_cost + conflict_cost < self.cost() + allowance {
                    (self.tally, self.shape_cost, self.conflict_cost) =
                        (tally, shape_cost, conflict_cost);
                    self.peak_crowding = self.peak_crowding.max(tally.crowding);
                    self.shed_rounding_error();
                    return true;
                }
                self.take_back();
                self.follow();
                self.shape.sums = sums;
                return false;
            }
        }
        self.take_back();
        self.shape.sums = sums;
        false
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

    /// The tally after the move: by its own pairs if that is less work, else afresh.
    fn recount(&mut self) -> Tally {
        self.moved.clear();
        self.touched.clear();
        for &(node, _) in &self.old_cells {
            self.moved.insert(node);
            self.moves.edges_at[node].iter().for_each(|&edge| self.touched.insert(edge));
        }
        let (moved, touched) = (self.moved.list.len(), self.touched.list.len());
        let (partial, full) =
            (40 + 2 * self.conflicts.steps_for(moved, touched), self.conflicts.steps_for_all());
        self.steps += 20 + 3 * touched + partial.min(full);
        if partial >= full {
            self.follow();
            return self.conflicts.all();
        }
        let before = self.conflicts.involving(&self.moved.list, &self.touched.list);
        self.follow();
        self.tally - before + self.conflicts.involving(&self.moved.list, &self.touched.list)
    }

    fn follow(&mut self) {
        let (moved, touched) = (self.moved.list.iter().copied(), self.touched.list.iter().copied());
        self.conflicts.follow(&self.cells, self.edges, moved, touched);
    }

    /// When a close pair parts, what is left of the sum may be mostly its rounding error.
    fn shed_rounding_error(&mut self) {
        if self.tally.crowding < 1e-3 * self.peak_crowding {
            self.tally = self.conflicts.all();
            self.conflict_cost = self.cost.of_conflicts(&self.tally, &self.shape);
            self.peak_crowding = self.tally.crowding;
        }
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
