//! Nodes near edges, nodes on edges and crossings: the part of the cost that is quadratic.
//!
//! Edges are kept in blocks for vector instructions. In a large drawing each block holds edges that
//! lie close together, and its bounding box spares most comparisons: a packed spatial index. A move
//! of a few nodes is priced by the pairs that it takes part in, before and after.

use std::ops::{Add, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

use crate::lanes::{self, Bounds, EdgeLanes, LANES};
use crate::lattice::{Edge, Node, places};
use crate::layout::grid_point::GridPoint;

/// With fewer blocks than this, testing their boxes costs more than it saves.
const INDEXED_FROM: usize = 12;

/// The sums over the conflicts of a drawing, or of a part of it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tally {
    /// Σ (1/d² − 1/reach²)³ over nodes at a distance d within reach of an edge not their own.
    pub crowding: f64,
    /// The sum of the squares of the terms of `crowding`, in which the closest pair stands out
    /// more.
    pub squared_crowding: f64,
    /// How often a node lies on an edge, counting the two ends of each edge.
    pub contacts: i64,
    /// Twice the number of crossings.
    pub crossings: i64,
}

impl Add for Tally {
    type Output = Tally;
    fn add(self, other: Tally) -> Tally {
        Tally {
            crowding: self.crowding + other.crowding,
            squared_crowding: self.squared_crowding + other.squared_crowding,
            contacts: self.contacts + other.contacts,
            crossings: self.crossings + other.crossings,
        }
    }
}

impl Sub for Tally {
    type Output = Tally;
    fn sub(self, other: Tally) -> Tally {
        let Tally { crowding, squared_crowding, contacts, crossings } = other;
        self + Tally {
            crowding: -crowding,
            squared_crowding: -squared_crowding,
            contacts: -contacts,
            crossings: -crossings,
        }
    }
}

/// [`LANES`] edges and their bounding box.
#[derive(Clone, Copy)]
struct EdgeBlock {
    edges: EdgeLanes,
    bounds: Bounds,
}

impl EdgeBlock {
    const EMPTY: Self =
        Self { edges: EdgeLanes::EMPTY, bounds: [f32::MAX, f32::MAX, f32::MIN, f32::MIN] };

    fn set(&mut self, lane: usize, edge: [f32; 4]) {
        self.edges.set(lane, edge);
        let ([left, bottom, right, top], new) = (self.bounds, bounds_of(edge));
        self.bounds = [left.min(new[0]), bottom.min(new[1]), right.max(new[2]), top.max(new[3])];
    }

    #[inline(always)]
    fn meets(&self, [left, bottom, right, top]: Bounds) -> bool {
        let own = &self.bounds;
        (own[0] < right) & (left < own[2]) & (own[1] < top) & (bottom < own[3])
    }
}

#[inline(always)]
fn bounds_of([x, y, dx, dy]: [f32; 4]) -> Bounds {
    [x + dx.min(0.0), y, x + dx.max(0.0), y + dy]
}

fn placed(positions: &[GridPoint], (lower, upper): Edge) -> [f32; 4] {
    let ([x, y], [to_x, to_y]) = (positions[lower], positions[upper]);
    [x, y, to_x - x, to_y - y].map(|value| value as f32)
}

/// The nodes and edges of a drawing in which every edge rises, packed for counting their conflicts.
#[derive(Clone)]
pub struct Conflicts {
    nodes: Vec<[f32; 2]>,
    blocks: Vec<EdgeBlock>,
    /// For each edge, its place in the blocks.
    slots: Vec<usize>,
    /// The distance, in cells, beyond which an edge does not crowd a node.
    reach: f32,
    /// The nodes and edges of a move, packed anew for each.
    moved: Vec<[f32; 2]>,
    touched: Vec<EdgeBlock>,
    touched_edges: usize,
}

impl Conflicts {
    pub fn new(positions: &[GridPoint], edges: &[Edge], reach: f32) -> Self {
        // Sort-tile-recursive packing: bands by height, and each band from left to right.
        let middle = |edge: usize, axis: usize| {
            positions[edges[edge].0][axis] + positions[edges[edge].1][axis]
        };
        let mut sorted: Vec<usize> = (0..edges.len()).collect();
        sorted.sort_by_key(|&edge| middle(edge, 1));
        let blocks = edges.len().div_ceil(LANES);
        for band in sorted.chunks_mut(LANES * blocks.isqrt().max(1)) {
            band.sort_by_key(|&edge| middle(edge, 0));
        }
        let mut conflicts = Self {
            nodes: vec![[0.0; 2]; positions.len()],
            blocks: vec![EdgeBlock::EMPTY; blocks],
            slots: places(&sorted),
            reach,
            moved: Vec::new(),
            touched: Vec::new(),
            touched_edges: 0,
        };
        conflicts.follow(positions, edges, Node::all(positions.len()), 0..edges.len());
        conflicts
    }

    /// Copies the new places of the `moved` nodes and the `touched` edges.
    pub fn follow(
        &mut self,
        positions: &[GridPoint],
        edges: &[Edge],
        moved: impl Iterator<Item = Node>,
        touched: impl Iterator<Item = usize>,
    ) {
        moved.for_each(|node| self.nodes[node] = positions[node].map(|value| value as f32));
        for edge in touched {
            let (slot, placed) = (self.slots[edge], placed(positions, edges[edge]));
            if self.blocks.len() < INDEXED_FROM {
                self.blocks[slot / LANES].edges.set(slot % LANES, placed);
            } else {
                self.blocks[slot / LANES].set(slot % LANES, placed);
            }
        }
    }

    /// About how many vector steps [`Self::all`] takes.
    pub fn steps_for_all(&self) -> usize {
        (self.nodes.len() + self.slots.len() / 2) * self.blocks_visited()
    }

    /// About how many vector steps [`Self::nearness_in_focus`] and [`Self::crossings_in_focus`]
    /// take together.
    pub fn steps_for(&self, moved: usize, touched: usize) -> usize {
        (moved + touched) * self.blocks_visited()
            + (self.nodes.len() + touched) * touched.div_ceil(LANES)
    }

    fn blocks_visited(&self) -> usize {
        self.blocks.len().min(INDEXED_FROM / 2 + self.blocks.len() / 2)
    }

    pub fn all(&self) -> Tally {
        Tally { crossings: self.all_crossings(), ..self.all_nearness() }
    }

    /// The tally without its crossings.
    pub fn all_nearness(&self) -> Tally {
        if self.blocks.len() < INDEXED_FROM {
            dispatch!(lanes::level(), simd => nearness::<_, false>(simd, &self.blocks, &self.nodes, self.reach))
        } else {
            dispatch!(lanes::level(), simd => nearness::<_, true>(simd, &self.blocks, &self.nodes, self.reach))
        }
    }

    pub fn all_crossings(&self) -> i64 {
        if self.blocks.len() < INDEXED_FROM {
            dispatch!(lanes::level(), simd => self.all_crossings_kernel::<_, false>(simd))
        } else {
            dispatch!(lanes::level(), simd => self.all_crossings_kernel::<_, true>(simd))
        }
    }

    #[inline(always)]
    fn all_crossings_kernel<S: Simd, const INDEXED: bool>(&self, simd: S) -> i64 {
        let mut total = 0;
        for (index, block) in self.blocks.iter().enumerate() {
            let (own, later) = self.blocks[index..].split_at(1);
            let lanes = LANES.min(self.slots.len() - index * LANES);
            let (mut within, mut across) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
            for lane in 0..lanes {
                within += crossings::<S, false>(simd, own, block.edges.get(lane));
                across += crossings::<S, INDEXED>(simd, later, block.edges.get(lane));
            }
            total += lanes::sum((within + across + across).to_array()) as i64;
        }
        total
    }

    /// For each node alone, the tally against all edges.
    pub fn by_node(&self) -> Vec<Tally> {
        dispatch!(lanes::level(), simd => self.by_node_kernel(simd))
    }

    #[inline(always)]
    fn by_node_kernel<S: Simd>(&self, simd: S) -> Vec<Tally> {
        let mut tallies = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            tallies.push(nearness::<S, false>(simd, &self.blocks, &[node], self.reach));
        }
        tallies
    }

    /// Chooses the nodes of a move and the edges at them for [`Self::nearness_in_focus`] and
    /// [`Self::crossings_in_focus`].
    pub fn focus(&mut self, moved: &[Node], touched: &[usize]) {
        self.moved.clear();
        self.moved.extend(moved.iter().map(|&node| self.nodes[node]));
        self.touched.clear();
        self.touched.resize(touched.len().div_ceil(LANES), EdgeBlock::EMPTY);
        self.touched_edges = touched.len();
        for (index, &edge) in touched.iter().enumerate() {
            let slot = self.slots[edge];
            let (block, edge) = (
                &mut self.touched[index / LANES],
                self.blocks[slot / LANES].edges.get(slot % LANES),
            );
            if self.blocks.len() < INDEXED_FROM {
                block.edges.set(index % LANES, edge);
            } else {
                block.set(index % LANES, edge);
            }
        }
    }

    /// The tally, without crossings, of the pairs with a moved node or a touched edge.
    pub fn nearness_in_focus(&self) -> Tally {
        if self.blocks.len() < INDEXED_FROM {
            dispatch!(lanes::level(), simd => self.nearness_in_focus_kernel::<_, false>(simd))
        } else {
            dispatch!(lanes::level(), simd => self.nearness_in_focus_kernel::<_, true>(simd))
        }
    }

    #[inline(always)]
    fn nearness_in_focus_kernel<S: Simd, const INDEXED: bool>(&self, simd: S) -> Tally {
        // Pairs of a moved node and a touched edge are met twice.
        nearness::<S, INDEXED>(simd, &self.blocks, &self.moved, self.reach)
            + nearness::<S, INDEXED>(simd, &self.touched, &self.nodes, self.reach)
            - nearness::<S, INDEXED>(simd, &self.touched, &self.moved, self.reach)
    }

    pub fn crossings_in_focus(&self) -> i64 {
        if self.blocks.len() < INDEXED_FROM {
            dispatch!(lanes::level(), simd => self.crossings_in_focus_kernel::<_, false>(simd))
        } else {
            dispatch!(lanes::level(), simd => self.crossings_in_focus_kernel::<_, true>(simd))
        }
    }

    #[inline(always)]
    fn crossings_in_focus_kernel<S: Simd, const INDEXED: bool>(&self, simd: S) -> i64 {
        let mut count = f32x16::splat(simd, 0.0);
        for index in 0..self.touched_edges {
            let edge = self.touched[index / LANES].edges.get(index % LANES);
            count += crossings::<S, INDEXED>(simd, &self.blocks, edge) * 2.0;
            // Pairs of two touched edges are met from both.
            count -= crossings::<S, false>(simd, &self.touched, edge);
        }
        lanes::sum(count.to_array()) as i64
    }
}

/// Crowding and contacts between `nodes` and `blocks`. On whole numbers the cross product of a
/// node on an edge is exactly zero, so no contact is missed.
#[inline(always)]
fn nearness<S: Simd, const INDEXED: bool>(
    simd: S,
    blocks: &[EdgeBlock],
    nodes: &[[f32; 2]],
    reach: f32,
) -> Tally {
    let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
    let at_reach = 1.0 / (reach * reach);
    let (mut crowding, mut squared_crowding, mut contacts) = (zero, zero, zero);
    for block in blocks {
        let [x, y, dx, dy] = block.edges.load(simd);
        let squared_length = dx * dx + dy * dy;
        for &[px, py] in nodes {
            if INDEXED && !block.meets([px - reach, py - reach, px + reach, py + reach]) {
                continue;
            }
            let (px, py) = (f32x16::splat(simd, px) - x, f32x16::splat(simd, py) - y);
            let (along, across) = (px * dx + py * dy, px * dy - py * dx);
            let beyond = (along - squared_length).max(-along).max(zero);
            let spread = across * across + beyond * beyond;
            let on_edge = spread.simd_eq(zero);
            let excess = (on_edge.select(zero, squared_length / spread) - at_reach).max(zero);
            let term = excess * excess * excess;
            crowding += term;
            squared_crowding += term * term.min(1e12);
            contacts += on_edge.select(one, zero);
        }
    }
    let total = |lanes: f32x16<S>| lanes::sum(lanes.to_array());
    Tally {
        crowding: total(crowding).into(),
        squared_crowding: total(squared_crowding).into(),
        contacts: total(contacts) as i64,
        crossings: 0,
    }
}

/// For each lane, how many edges in it cross `edge`.
#[inline(always)]
fn crossings<S: Simd, const INDEXED: bool>(
    simd: S,
    blocks: &[EdgeBlock],
    edge: [f32; 4],
) -> f32x16<S> {
    let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
    let ([own_x, own_y, own_dx, own_dy], bounds) = (edge, bounds_of(edge));
    let mut count = zero;
    for block in blocks {
        if INDEXED && !block.meets(bounds) {
            continue;
        }
        let [x, y, dx, dy] = block.edges.load(simd);
        let (x, y) = (x - own_x, y - own_y);
        let turn = dy * own_dx - dx * own_dy;
        let (first, second) = (y * own_dx - x * own_dy, y * dx - x * dy);
        let sides = (first * (first + turn)).max(second * (second + turn));
        count += sides.simd_lt(zero).select(one, zero);
    }
    count
}
