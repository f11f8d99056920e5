//! A part of a lattice that is drawn by itself, to be put together with others.

use crate::geometry::{Point, point};
use crate::lattice::{Node, Order};
use crate::layout::grid_point::common_divisor;
use crate::layout::quality::Drawing;

/// Draws a smaller lattice on the grid.
pub type DrawPiece<'a> = &'a dyn Fn(&Order) -> Option<Vec<Point>>;

/// A drawing in several proportions, all in whole cells.
pub type Variants = Vec<Vec<Point>>;

/// Some nodes, drawn as a lattice of their own.
#[derive(Clone)]
pub struct Piece {
    pub nodes: Vec<Node>,
    /// The nodes on the coarsest grid that holds them, with the lowest at the origin.
    pub points: Vec<Point>,
    /// How many cells a mean edge rises.
    pub rise: f64,
}

impl Piece {
    pub fn of(order: &Order, nodes: Vec<Node>, draw: DrawPiece) -> Option<Self> {
        let own = order.restricted(&nodes);
        let points = if order.is_chain(&nodes) {
            (0..nodes.len()).rev().map(|rank| point(0.0, rank as f64)).collect()
        } else {
            draw(&own)?
        };
        let origin = *points.last()?;
        let steps = points.iter().flat_map(|&p| [p.x - origin.x, p.y - origin.y]);
        let divisor = steps.map(|steps| steps as i32).fold(0, common_divisor).max(1);
        let points: Vec<Point> =
            points.iter().map(|&p| ((p - origin) * (1.0 / f64::from(divisor))).rounded()).collect();
        let rise = Drawing { points: &points, edges: &own.edges }.mean_rise();
        Some(Self { nodes, points, rise })
    }

    /// The piece enlarged by a whole factor, so that a mean edge rises about so many cells.
    pub fn with_rise(self, rise: f64) -> Self {
        let factor = (rise / self.rise).round().max(1.0);
        let points = self.points.iter().map(|&p| p * factor).collect();
        Self { points, rise: self.rise * factor, ..self }
    }
}

/// Pieces on one grid, on which their edges are about equally long.
pub fn on_one_grid(pieces: Vec<Piece>) -> (Vec<Piece>, f64) {
    let rise = pieces.iter().map(|piece| piece.rise).fold(1.0, f64::max);
    // Whole factors cannot make rises of 1 and 1.5 agree, but those of 2 and 3.
    let rise = if rise < 2.0 { 2.0 * rise } else { rise };
    (pieces.into_iter().map(|piece| piece.with_rise(rise)).collect(), rise.round())
}
