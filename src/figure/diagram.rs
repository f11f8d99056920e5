//! A line diagram: arranged, touched up, labelled and sized.

use std::collections::BTreeMap;

use super::concept_name::Resolver;
use super::labels::{Caption, Kind, Role};
use super::legend::Legend;
use super::nested::Plan;
use super::options::Nodes;
use super::picture::Picture;
use super::shape::Shape;
use super::styles::{self, Draft, Styles};
use super::{Request, legibility};
use crate::diagnostic::Diagnostic;
use crate::geometry::Point;
use crate::geometry::mm::{Rect, Segment};
use crate::lattice::{Edge, Lattice};
use crate::page::size::scale_for;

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

impl Diagram {
    /// `None` if a touch-up has an error, which is among the `diagnostics`.
    pub(super) fn of(
        request: Request,
        lattice: Lattice,
        shape: Shape,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (context, before) = (request.context, diagnostics.len());
        if shape.nesting().is_some() && request.nodes() != Nodes::Dots {
            let error = Diagnostic::error("the nodes of a nested diagram can only be dots");
            diagnostics.push(error.hint("leave out `nodes` or `nested`"));
            return None;
        }
        let captions = shape.captions(context, &lattice, request.options);
        let (nesting, fonts) = (shape.nesting(), &request.fonts());
        let edges = nesting.map_or(&lattice.order.edges, |nesting| &nesting.edges);
        let mut draft = Draft {
            resolver: Resolver { context, lattice: &lattice },
            nesting,
            nodes: request.nodes(),
            captions,
            edge_labels: BTreeMap::new(),
            styles: Styles::plain(lattice.order.len(), edges.len(), scale_for(fonts[0])),
        };
        if request.options.shade {
            draft.styles.shade(styles::shades(request, &lattice));
        }
        diagnostics.extend(draft.apply_all(request.touch_ups));
        if diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error) {
            return None;
        }
        let Draft { mut captions, edge_labels, styles, .. } = draft;
        if let Some(nesting) = nesting {
            captions.iter_mut().for_each(|caption| caption.node = nesting.site(caption));
        }
        let mut captions = request.as_printed(&captions);
        let of_edge =
            |(edge, text)| Caption::new(edge, Kind::Objects, Role::Edge, true, vec![text]);
        captions.extend(edge_labels.into_iter().map(of_edge));
        let mut picture = Picture::of(request, &lattice, &shape, &captions);
        let legend = request.room_and_legend().1;
        let legend = legend.map(|legend| legend.next_to(picture.bounds));
        if let Some(legend) = &legend {
            picture.bounds = picture.bounds.union(legend.bounds);
            picture.is_cramped = picture.is_cramped.map(|axis| axis || !legend.fits);
        }
        let fault = legibility::fault(&picture, legend.as_ref(), &captions);
        Some(Self { lattice, shape, styles, picture, legend, fault })
    }

    /// The diagram with its nodes where they are, sized and labelled for another request.
    pub fn relabelled(&self, request: Request) -> Option<Self> {
        request.check_names(&self.lattice, &mut Vec::new()).ok()?;
        Self::of(request, self.lattice.clone(), self.shape.clone(), &mut Vec::new())
    }

    /// Where everything stands, in millimetres.
    pub fn plan(&self) -> Plan {
        self.shape.plan(self.picture.cell, self.picture.frame)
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

    /// For each of the [`Self::points`], the box of the name that stands in its place, if one does.
    pub fn outlines(&self) -> Vec<Option<Rect>> {
        let mut outlines = vec![None; self.plan().sites.len()];
        for label in self.picture.labels.iter().filter(|label| label.outline.is_some()) {
            outlines[label.node] = label.outline;
        }
        outlines
    }

    /// What shows of each of the [`Self::edges`]: it stops at a name, and runs on under a dot.
    pub fn lines(&self) -> Vec<Segment> {
        let (sites, outlines) = (self.plan().sites, self.outlines());
        let end = |own: usize, other: usize| {
            outlines[own].map_or(sites[own], |outline| outline.exit(sites[other]))
        };
        let line =
            |&(lower, upper): &Edge| Segment { from: end(lower, upper), to: end(upper, lower) };
        self.edges().iter().map(line).collect()
    }

    /// The edges that are drawn, as pairs of indices into the [`Self::points`].
    pub fn edges(&self) -> &[Edge] {
        self.shape.edges(&self.lattice)
    }
}
