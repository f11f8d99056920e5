//! A direct product: a copy of its largest factor, as that is drawn alone, at each node of the rest.

use super::piece::{DrawPiece, Piece, Variants};
use crate::geometry::{Point, Rect, point};
use crate::lattice::{Node, Order};

/// How many sizes of each stretch and shear are tried for the arrangement of the copies.
const STEPS: usize = 6;

pub fn copies(order: &Order, factors: &[Vec<Node>], draw: DrawPiece) -> Option<Variants> {
    let largest = factors.iter().filter(|nodes| !order.is_chain(nodes)).max_by_key(|f| f.len())?;
    let others = factors.iter().filter(|nodes| *nodes != largest).map(|nodes| nodes[0]);
    let rest = order.ideals[others.reduce(|a, b| order.join(a, b).unwrap_or(Node::FIRST))?]
        .nodes()
        .collect();
    let (factor, rest) = (Piece::of(order, largest.clone(), draw)?, Piece::of(order, rest, draw)?);
    let factor = factor.with_rise(2.0);
    let share = |piece: &Piece| -> Option<Vec<Point>> {
        let below = |node| piece.nodes.binary_search(&order.meet(node, piece.nodes[0])?).ok();
        order.nodes().map(|node| Some(piece.points[below(node)?])).collect()
    };
    let (within, between) = (share(&factor)?, share(&rest)?);

    let size = Rect::around(&factor.points).size();
    let steps = |length: f64| {
        let step = (length / rest.rise / (STEPS - 2) as f64).round().max(1.0);
        (1..=STEPS).map(move |count| step * count as f64)
    };
    let is_chain = order.is_chain(&rest.nodes);
    // Copies straight above each other, or nearly so, are not seen as copies.
    let shears: Vec<f64> = if is_chain {
        steps(size.x).filter(|&x| 2.0 * x >= size.x).collect()
    } else {
        vec![0.0, 1.0]
    };
    let widths: Vec<f64> = steps(size.x).take(if is_chain { 1 } else { STEPS }).collect();
    let mut variants = Vec::new();
    for (&shear, height) in shears.iter().flat_map(|shear| steps(size.y).map(move |y| (shear, y))) {
        for (width, side) in widths.iter().flat_map(|&width| [(width, 1.0), (width, -1.0)]) {
            let shift = |p: &Point| point(side * (width * p.x + shear * p.y), height * p.y);
            variants.push(within.iter().zip(&between).map(|(&p, q)| p + shift(q)).collect());
        }
    }
    Some(variants)
}
