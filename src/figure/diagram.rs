//! A line diagram: arranged, touched up, labelled and sized.

use super::arrangement::Arrangement;
use super::concept_name::Resolver;
use super::fit::{Fit, Picture};
use super::labels::{self, Caption};
use super::legend::Legend;
use super::nested::{INNER, Nesting, Plan};
use super::pins::{self, NamedVector};
use super::touch_up::{Draft, Styles};
use super::{Request, legibility, sizes};
use crate::diagnostic::{Diagnostic, Result};
use crate::geometry::Point;
use crate::lattice::{Edge, Lattice};
use crate::layout::quality::Drawing;
use crate::progress::Progress;

#[derive(Debug, Clone)]
pub struct Diagram {
    pub lattice: Lattice,
    pub shape: Shape,
    /// Of the concepts, and of the edges that are drawn.
    pub styles: Styles,
    pub picture: Picture,
    pub legend: Option<Legend>,
    /// Why it is hard to read, if it is.
    pub fault: Option<legibility::Fault>,
}

#[derive(Debug, Clone)]
pub enum Shape {
    Plain(Arrangement),
    Nested(Box<Nesting>),
}

impl Shape {
    /// Where the nodes stand, and what their labels say.
    pub fn of(
        request: Request,
        lattice: &Lattice,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Vec<Caption>)> {
        if let Some(nesting) = Nesting::of(request, lattice, progress, diagnostics)? {
            let captions = nesting.captions(request, lattice);
            return Ok((Self::Nested(nesting.into()), captions));
        }
        let captions = labels::captions(request.context, lattice, request.options);
        let found = Arrangement::of(request, lattice, &captions, progress, diagnostics)?;
        Ok((Self::Plain(found), captions))
    }

    /// The vectors that a pin can name. Those of a nested diagram factor by factor, the outer first.
    pub fn vectors(&self, lattice: &Lattice) -> Vec<NamedVector> {
        let factors = match self {
            Self::Plain(arrangement) => return pins::vectors(lattice, arrangement),
            Self::Nested(nesting) => nesting.factors.iter().enumerate(),
        };
        let mut all = Vec::new();
        for (at, factor) in factors {
            for own in pins::vectors(factor.lattice(), &factor.arranged.arrangement) {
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
}

impl Diagram {
    /// `None` if a touch-up has an error, which is among the `diagnostics`.
    pub(super) fn of(
        request: Request,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>> {
        let diagram = Self::unjudged(request, progress, diagnostics)?;
        diagnostics
            .extend(diagram.as_ref().and_then(|own| legibility::warning(request, own, progress)));
        Ok(diagram)
    }

    /// The same without the warning on a figure that is hard to read.
    pub(super) fn unjudged(
        request: Request,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Self>> {
        let (context, lattice, before) = (request.context, request.lattice()?, diagnostics.len());
        request.check_names(&lattice, diagnostics)?;
        let (shape, captions) = Shape::of(request, &lattice, progress, diagnostics)?;
        let (nesting, fonts) = (shape.nesting(), &request.fonts());
        let edges = nesting.map_or(&lattice.order.edges, |nesting| &nesting.edges);
        let mut draft = Draft {
            resolver: Resolver { context, lattice: &lattice },
            nesting,
            captions,
            styles: Styles::plain(lattice.order.len(), edges.len(), sizes::scale_for(fonts[0])),
        };
        diagnostics.extend(draft.apply_all(request.touch_ups));
        if diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error) {
            return Ok(None);
        }
        let Draft { mut captions, styles, .. } = draft;
        let drawing = match &shape {
            Shape::Plain(arrangement) => Drawing { points: &arrangement.points, edges },
            Shape::Nested(nesting) => {
                captions.iter_mut().for_each(|caption| caption.node = nesting.site(caption));
                nesting.factors[INNER].drawing()
            }
        };
        let (notation, measures, captions) = (context.notation, request.measures, &captions[..]);
        let (room, legend) = request.room_and_legend();
        let mut picture =
            Fit { drawing, nesting, captions, notation, measures, room, fonts }.best();
        let legend = legend.map(|legend| legend.next_to(picture.bounds));
        if let Some(legend) = &legend {
            picture.bounds = picture.bounds.union(legend.bounds);
            picture.is_cramped = picture.is_cramped.map(|axis| axis || !legend.fits);
        }
        let fault = legibility::fault(&picture, legend.as_ref(), captions);
        Ok(Some(Self { lattice, shape, styles, picture, legend, fault }))
    }

    /// Where everything stands, in millimetres.
    pub fn plan(&self) -> Plan {
        let Picture { cell, frame, .. } = self.picture;
        match &self.shape {
            Shape::Nested(nesting) => nesting.plan(cell, frame.unwrap_or_default()),
            Shape::Plain(Arrangement { points, .. }) => Plan {
                sites: points.iter().map(|p| p.on_paper(cell)).collect(),
                boxes: Vec::new(),
                links: Vec::new(),
            },
        }
    }

    /// The nodes in cells: the concepts, and then those pairs of a nested diagram that are none.
    pub fn points(&self) -> Vec<Point> {
        let cell = self.picture.cell;
        match &self.shape {
            Shape::Plain(arrangement) => arrangement.points.clone(),
            Shape::Nested(own) => {
                self.plan().sites[..own.pairs.len()].iter().map(|p| p.in_cells(cell)).collect()
            }
        }
    }

    /// The lines between those nodes.
    pub fn edges(&self) -> &[Edge] {
        self.shape.nesting().map_or(&self.lattice.order.edges, Nesting::inner_edges)
    }
}
