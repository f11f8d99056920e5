//! The ways in which an additive drawing can change and stay additive and on the grid.
//!
//! Changing one element vector shifts a whole filter or ideal. Subtracting such shifts from each
//! other, as long as that stretches fewer edges, finds shifts of one node or of a few.

use std::collections::BTreeSet;

use super::memo::{self, Key};
use crate::geometry::Point;
use crate::lattice::{Node, Order, WithNodes};
use crate::layout::projection::AdditiveSpace;

/// The budget of the search for short shifts, in multiplications.
const REDUCTION_STEPS: usize = 400_000_000;

/// An integer combination of the matrix's columns: for each node, how many steps it goes.
pub type Shift = Vec<i16>;

/// A node or an edge, and the multiples of a step's x and y by which a move changes it.
#[derive(Debug, Clone, Copy)]
pub struct Share {
    pub index: u32,
    pub x: i16,
    pub y: i16,
}

impl Share {
    /// The node of one of the shares in [`Move::nodes`].
    pub fn node(self) -> Node {
        Node::new(self.index as usize)
    }
}

/// A change of a drawing that can be taken by any whole step.
#[derive(Debug, Clone)]
pub struct Move {
    pub nodes: Vec<Share>,
    /// The edges whose vector changes.
    pub stretched: Vec<Share>,
    /// What a step of one along each axis adds to the key of a drawing.
    pub strides: [Key; 2],
}

/// All moves of one search, the ones that stretch the fewest edges first.
pub struct Moves {
    pub list: Vec<Move>,
    /// For each edge, a few of the moves that stretch it, smallest first, with its share in them.
    pub by_edge: Vec<Vec<Share>>,
    /// For each node, its edges.
    pub edges_at: Vec<Vec<usize>>,
}

impl Moves {
    pub fn plain(order: &Order, shifts: &[Shift]) -> Self {
        Self::new(order, shifts.iter().map(|shift| (shift.clone(), shift.clone())))
    }

    /// Moves that keep a drawing symmetric: what a node does, its partner does in the mirror.
    pub fn mirrored(order: &Order, shifts: &[Shift], partners: &[Node]) -> Self {
        let both_sides = |shift: &Shift| {
            let image: Shift = partners.iter().map(|&partner| shift[partner]).collect();
            let combined = |sign: i16| normalised(combine(shift, &image, sign));
            let (x, y) = (combined(-1), combined(1));
            let is_still = |shift: &Shift| shift.iter().all(|&steps| steps == 0);
            match (is_still(&x), is_still(&y)) {
                (true, _) => (x, shift.clone()),
                (_, true) => (shift.clone(), y),
                _ => (x, y),
            }
        };
        Self::new(order, shifts.iter().map(both_sides).collect::<BTreeSet<_>>())
    }

    /// These moves without their vertical parts.
    pub fn level(&self, order: &Order) -> Self {
        let sideways = |found: &Move| {
            let mut x = vec![0; order.len()];
            found.nodes.iter().for_each(|share| x[share.node()] = share.x);
            (x, vec![0; order.len()])
        };
        Self::new(order, self.list.iter().map(sideways).collect::<BTreeSet<_>>())
    }

    /// A move for each pair of shifts, of which the first is along x and the second along y.
    pub fn new(order: &Order, shifts: impl IntoIterator<Item = (Shift, Shift)>) -> Self {
        let shares = |x: &[i16], y: &[i16]| -> Vec<Share> {
            let all = (0..).zip(x.iter().zip(y)).map(|(index, (&x, &y))| Share { index, x, y });
            all.filter(|share| (share.x, share.y) != (0, 0)).collect()
        };
        let strides = |shift: &[i16], axis: usize| {
            let moved = shift.iter().with_nodes().filter(|(_, steps)| **steps != 0);
            moved.fold(0, |key, (node, &steps)| {
                memo::stepped(key, [memo::strides(node)[axis], 0], [steps.into(), 0])
            })
        };
        let mut list: Vec<Move> = shifts
            .into_iter()
            .map(|(x, y)| Move {
                strides: [strides(&x, 0), strides(&y, 1)],
                nodes: shares(&x, &y),
                stretched: shares(&stretches(order, &x), &stretches(order, &y)),
            })
            .filter(|found| !found.stretched.is_empty())
            .collect();
        list.sort_by_key(|found| found.stretched.len());
        let mut by_edge = vec![Vec::new(); order.edges.len()];
        for (index, found) in (0..).zip(&list) {
            for share in &found.stretched {
                let moves = &mut by_edge[share.index as usize];
                moves.extend((moves.len() < 4).then_some(Share { index, ..*share }));
            }
        }
        let mut edges_at = vec![Vec::new(); order.len()];
        for (edge, &(lower, upper)) in order.edges.iter().enumerate() {
            edges_at[lower].push(edge);
            edges_at[upper].push(edge);
        }
        Self { list, by_edge, edges_at }
    }
}

/// The shifts that keep a drawing additive: the columns of the matrix, the nodes that can move
/// alone, and short combinations of these. The elements that are `held` keep their vectors.
pub fn shifts(space: &AdditiveSpace, held: &[Option<Point>]) -> Vec<Shift> {
    let order = space.order;
    let indicator = |holds: &dyn Fn(Node) -> bool| {
        normalised(order.nodes().map(|node| i16::from(holds(node))).collect())
    };
    let is_all_loose = held.iter().all(Option::is_none);
    let free = order.nodes().filter(|&node| is_all_loose && space.is_free(node));
    let mut all: BTreeSet<Shift> = free.map(|free| indicator(&|node| node == free)).collect();
    all.extend(space.loose(held).map(|element| indicator(&|node| element.column[node])));
    all.extend(reduced(order, all.iter().cloned().collect()));
    all.into_iter().filter(|shift| shift.iter().any(|&steps| steps != 0)).collect()
}

/// Adds shifts to each other, or subtracts them, for as long as that stretches the edges less.
fn reduced(order: &Order, mut shifts: Vec<Shift>) -> Vec<Shift> {
    let dot = |a: &[i16], b: &[i16]| -> i32 {
        a.iter().zip(b).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum()
    };
    let steps_a_pass = shifts.len().pow(2).saturating_mul(order.edges.len()).max(1);
    let passes = (REDUCTION_STEPS / steps_a_pass).min(8);
    let mut edges: Vec<Vec<i16>> =
        shifts.iter().filter(|_| passes > 0).map(|shift| stretches(order, shift)).collect();
    let mut norms: Vec<i32> = edges.iter().map(|stretch| dot(stretch, stretch)).collect();
    for _ in 0..passes {
        let before = norms.clone();
        for a in 0..shifts.len() {
            for b in (0..shifts.len()).filter(|&b| b != a) {
                let overlap = dot(&edges[a], &edges[b]);
                if 2 * overlap.abs() > norms[b] {
                    let sign = -overlap.signum() as i16;
                    shifts[a] = combine(&shifts[a], &shifts[b], sign);
                    edges[a] = combine(&edges[a], &edges[b], sign);
                    norms[a] += norms[b] - 2 * overlap.abs();
                }
            }
        }
        if norms == before {
            break;
        }
    }
    shifts.into_iter().map(normalised).collect()
}

fn combine(a: &[i16], b: &[i16], sign: i16) -> Vec<i16> {
    a.iter().zip(b).map(|(a, b)| a + sign * b).collect()
}

fn stretches(order: &Order, shift: &[i16]) -> Vec<i16> {
    order.edges.iter().map(|&(lower, upper)| shift[upper] - shift[lower]).collect()
}

/// The `shift` in its usual form: most nodes stand still, and the first that moves goes forward.
fn normalised(mut shift: Shift) -> Shift {
    let mut sorted = shift.clone();
    sorted.sort_unstable();
    let usual = sorted.chunk_by(PartialEq::eq).max_by_key(|run| run.len()).map_or(0, |run| run[0]);
    let sign =
        shift.iter().find(|&&steps| steps != usual).map_or(1, |steps| (steps - usual).signum());
    shift.iter_mut().for_each(|steps| *steps = (*steps - usual) * sign);
    shift
}
