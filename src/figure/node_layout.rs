//! Where the nodes of a diagram stand on the grid, whether it is plain or nested.

use super::arrangement::Arrangement;
use super::labels::{self, LabelText};
use super::nested::{BoxGrid, Coordinates, Nesting, OUTER};
use super::options::Options;
use super::pins::{self, NamedVector};
use crate::context::Context;
use crate::geometry::mm::Point;
use crate::lattice::{Edge, Lattice};

/// The arrangement of a plain diagram, or those of the two factors of a nested one.
#[derive(Debug, Clone)]
pub enum NodeLayout {
    Plain(Arrangement),
    Nested(Box<Nesting>),
}

impl NodeLayout {
    /// What the labels say, each under the concept that it means.
    pub fn label_texts(
        &self,
        context: &Context,
        lattice: &Lattice,
        options: &Options,
    ) -> Vec<LabelText> {
        match self {
            Self::Plain(_) => labels::label_texts(context, lattice, options),
            Self::Nested(nesting) => nesting.label_texts(context, lattice, options),
        }
    }

    /// The vectors that a pin can name. A nested diagram lists them factor by factor, the outer
    /// first.
    pub fn vectors(&self, lattice: &Lattice) -> Vec<NamedVector> {
        let factors = match self {
            Self::Plain(arrangement) => return pins::named(lattice, arrangement.vectors(lattice)),
            Self::Nested(nesting) => nesting.factors.iter().enumerate(),
        };
        let mut all = Vec::new();
        for (at, factor) in factors {
            for own in
                pins::named(factor.lattice(), factor.arranged.arrangement.vectors(factor.lattice()))
            {
                all.push(NamedVector {
                    member: factor.in_whole(own.member),
                    factor: Some(at),
                    ..own
                });
            }
        }
        all
    }

    pub fn nesting(&self) -> Option<&Nesting> {
        match self {
            Self::Plain(_) => None,
            Self::Nested(nesting) => Some(nesting),
        }
    }

    /// The layout before any `\move`, or `None` if no node has moved.
    pub fn unmoved(&self) -> Option<Self> {
        let mut own = self.clone();
        let has_moved = match &mut own {
            Self::Plain(arrangement) => arrangement.undo_moves(),
            Self::Nested(nesting) => {
                nesting.factors.each_mut().map(|own| own.arranged.arrangement.undo_moves())
                    != [false; 2]
            }
        };
        has_moved.then_some(own)
    }

    /// Where everything stands in cells of this size.
    pub fn coordinates(&self, cell: Point, box_grid: Option<BoxGrid>) -> Coordinates {
        match self {
            Self::Nested(nesting) => nesting.coordinates(cell, box_grid.unwrap_or_default()),
            Self::Plain(Arrangement { points, .. }) => Coordinates {
                sites: points.iter().map(|p| p.on_paper(cell)).collect(),
                boxes: Vec::new(),
                links: Vec::new(),
            },
        }
    }

    /// How many nodes and boxes there are.
    pub fn site_count(&self) -> usize {
        match self {
            Self::Plain(arrangement) => arrangement.points.len(),
            Self::Nested(own) => own.pairs.len() + own.factors[OUTER].lattice().order.len(),
        }
    }

    /// The lines between nodes.
    pub fn edges<'a>(&'a self, lattice: &'a Lattice) -> &'a [Edge] {
        self.nesting().map_or(&lattice.order.edges, Nesting::inner_edges)
    }
}
