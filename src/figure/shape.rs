//! Where the nodes of a diagram stand on the grid, whether it is plain or nested.

use super::arrangement::Arrangement;
use super::labels::{self, Caption};
use super::nested::{Frame, Nesting, Plan};
use super::options::Options;
use super::pins::{self, NamedVector};
use crate::context::Context;
use crate::geometry::mm::Point;
use crate::lattice::{Edge, Lattice};

#[derive(Debug, Clone)]
pub enum Shape {
    Plain(Arrangement),
    Nested(Box<Nesting>),
}

impl Shape {
    /// What the labels say, each under the concept that it means.
    pub fn captions(
        &self,
        context: &Context,
        lattice: &Lattice,
        options: &Options,
    ) -> Vec<Caption> {
        match self {
            Self::Plain(_) => labels::captions(context, lattice, options),
            Self::Nested(nesting) => nesting.captions(context, lattice, options),
        }
    }

    /// The vectors that a pin can name. Those of a nested diagram factor by factor, the outer first.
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

    /// The shape before any `\move`, if there is one.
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

    /// Where everything stands in cells of this size, in millimetres.
    pub fn plan(&self, cell: Point, frame: Option<Frame>) -> Plan {
        match self {
            Self::Nested(nesting) => nesting.plan(cell, frame.unwrap_or_default()),
            Self::Plain(Arrangement { points, .. }) => Plan {
                sites: points.iter().map(|p| p.on_paper(cell)).collect(),
                boxes: Vec::new(),
                links: Vec::new(),
            },
        }
    }

    /// The lines between nodes.
    pub fn edges<'a>(&'a self, lattice: &'a Lattice) -> &'a [Edge] {
        self.nesting().map_or(&lattice.order.edges, Nesting::inner_edges)
    }
}
