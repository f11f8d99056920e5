//! A line diagram: arranged, touched up, labelled and sized.

use std::collections::BTreeMap;

use super::concept_name::Resolver;
use super::labels::{Kind, LabelText, Role};
use super::legend::Legend;
use super::nested::Coordinates;
use super::node_layout::NodeLayout;
use super::options::Nodes;
use super::printed::PrintedDiagram;
use super::styler::Styler;
use super::styles::{self, TikzStyles};
use super::{Request, legibility};
use crate::diagnostic::Diagnostic;
use crate::geometry::Point;
use crate::geometry::mm::{Rect, Segment};
use crate::lattice::{Edge, Lattice, Node};
use crate::page::size::scale_for;

/// A finished line diagram, with all that any format needs to write it.
#[derive(Debug, Clone)]
pub struct Diagram {
    pub lattice: Lattice,
    pub node_layout: NodeLayout,
    /// The TikZ options of the concepts, and of the edges that are drawn.
    pub styles: TikzStyles,
    pub printed: PrintedDiagram,
    pub legend: Option<Legend>,
    /// Why it is hard to read, if it is.
    pub fault: Option<legibility::Illegibility>,
}

impl Diagram {
    /// Styles, labels and sizes a lattice whose nodes stand. `None` if a touch-up has an error,
    /// which is among the `diagnostics`.
    pub(super) fn of(
        request: Request,
        lattice: Lattice,
        node_layout: NodeLayout,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let (context, before) = (request.context, diagnostics.len());
        if node_layout.nesting().is_some() && request.nodes() != Nodes::Dots {
            let error = Diagnostic::error("the nodes of a nested diagram can only be dots");
            diagnostics.push(error.hint("leave out `nodes` or `nested`"));
            return None;
        }
        let label_texts = node_layout.label_texts(context, &lattice, request.options);
        let (nesting, fonts) = (node_layout.nesting(), &request.fonts());
        let edges = nesting.map_or(&lattice.order.edges, |nesting| &nesting.edges);
        let mut styler = Styler {
            resolver: Resolver { context, lattice: &lattice },
            nesting,
            nodes: request.nodes(),
            label_texts,
            edge_labels: BTreeMap::new(),
            styles: TikzStyles::plain(lattice.order.len(), edges.len(), scale_for(fonts[0])),
        };
        if request.options.shade {
            styler.styles.shade(styles::shades(request, &lattice));
        }
        diagnostics.extend(styler.apply_all(request.touch_ups));
        if diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error) {
            return None;
        }
        let Styler { mut label_texts, edge_labels, styles, .. } = styler;
        if let Some(nesting) = nesting {
            label_texts
                .iter_mut()
                .for_each(|label_text| label_text.node = nesting.site(label_text));
        }
        let mut label_texts = request.as_printed(&label_texts);
        let of_edge = |(edge, text): (usize, _)| {
            LabelText::new(
                lattice.order.edges[edge].0,
                Kind::Objects,
                Role::Edge(edge),
                true,
                vec![text],
            )
        };
        label_texts.extend(edge_labels.into_iter().map(of_edge));
        let mut printed = PrintedDiagram::of(request, &lattice, &node_layout, &label_texts);
        let legend = request.room_and_legend().1;
        let legend = legend.map(|legend| legend.next_to(printed.bounds));
        if let Some(legend) = &legend {
            printed.bounds = printed.bounds.union(legend.bounds);
            printed.is_cramped = printed.is_cramped.map(|axis| axis || !legend.fits);
        }
        let fault = legibility::fault(&printed, legend.as_ref(), &label_texts);
        Some(Self { lattice, node_layout, styles, printed, legend, fault })
    }

    /// The diagram with its nodes where they are, sized and labelled for another request.
    pub fn relabelled(&self, request: Request) -> Option<Self> {
        request.check_names(&self.lattice, &mut Vec::new()).ok()?;
        Self::of(request, self.lattice.clone(), self.node_layout.clone(), &mut Vec::new())
    }

    /// Where everything stands on paper.
    pub fn coordinates(&self) -> Coordinates {
        self.node_layout.coordinates(self.printed.cell, self.printed.box_grid)
    }

    /// The nodes in cells: the concepts, and then those pairs of a nested diagram that are none.
    pub fn points(&self) -> Vec<Point> {
        let cell = self.printed.cell;
        match &self.node_layout {
            NodeLayout::Plain(arrangement) => arrangement.points.clone(),
            NodeLayout::Nested(own) => self.coordinates().sites[..own.pairs.len()]
                .iter()
                .map(|p| p.in_cells(cell))
                .collect(),
        }
    }

    /// For each of the [`Self::points`], the box of the name that stands in its place, if one does.
    pub fn outlines(&self) -> Vec<Option<Rect>> {
        let mut outlines = vec![None; self.node_layout.site_count()];
        for label in self.printed.labels.iter().filter(|label| label.outline.is_some()) {
            outlines[label.node] = label.outline;
        }
        outlines
    }

    /// What shows of each of the [`Self::edges`]: it stops at a name, and runs on under a dot.
    pub fn lines(&self) -> Vec<Segment> {
        let (sites, outlines) = (self.coordinates().sites, self.outlines());
        let end = |own: Node, other: Node| {
            outlines[own].map_or(sites[own], |outline| outline.exit(sites[other]))
        };
        let line =
            |&(lower, upper): &Edge| Segment { from: end(lower, upper), to: end(upper, lower) };
        self.edges().iter().map(line).collect()
    }

    /// The edges that are drawn, as pairs of indices into the [`Self::points`].
    pub fn edges(&self) -> &[Edge] {
        self.node_layout.edges(&self.lattice)
    }
}
