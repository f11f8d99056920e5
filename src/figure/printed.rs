//! A diagram at its printed size, with its labels in their places.

use super::Request;
use super::label_sizes::{self, WrappedLabels, Wrapping};
use super::labels::{LabelText, PlacedLabel, Role};
use super::nested::{self, BoxGrid, INNER, NestedDrawing};
use super::node_layout::NodeLayout;
use super::options::Nodes;
use super::plain::{MeasuredDrawing, PlainDrawing};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::{Mm, point};
use crate::lattice::Lattice;
use crate::layout::quality::Drawing;
use crate::page::size::{self, CellSize};
use crate::page::{LINE_GAP, LabelPosition, PT, PageSpec, Placement, Points, search};

/// A diagram that takes more than this share of its room's width or height counts as limited by it.
const FULL: f64 = 0.8;

/// The printed size of a diagram, and its placed labels.
#[derive(Debug, Clone)]
pub struct PrintedDiagram {
    /// The width and height of a cell of the grid.
    pub cell: Point,
    pub radius: Mm,
    pub font_size: Points,
    pub labels: Vec<PlacedLabel>,
    /// The labels of edges.
    pub edge_labels: Vec<PlacedLabel>,
    pub edge_font_size: Points,
    /// Whether the names that stand in the place of their nodes are framed.
    pub has_frames: bool,
    pub bounds: Rect,
    /// How many labels touch something or leave the room.
    pub collisions: usize,
    /// How many labels could be taken for another node's.
    pub ambiguous: usize,
    /// How much larger than on paper nodes and lines are, as on a poster.
    pub scale: f64,
    /// Whether more width, and whether more height, would give a better diagram.
    pub is_cramped: [bool; 2],
    /// The boxes of a nested diagram, whose inner factor has the `cell`.
    pub box_grid: Option<BoxGrid>,
    /// What the model of the page charges for the size and the labels.
    pub cost: f64,
}

/// What the search on the page has found, before it is enlarged for a poster.
struct SearchResult<'a> {
    cell: CellSize,
    radius: Mm,
    box_grid: Option<BoxGrid>,
    cost: f32,
    placement: &'a Placement<'a>,
}

impl PrintedDiagram {
    /// Chooses the size and places the labels. The figure is first fitted without its `\move` and
    /// `\place`, so that they change only what they must.
    pub fn of(
        request: Request,
        lattice: &Lattice,
        node_layout: &NodeLayout,
        label_texts: &[LabelText],
    ) -> Self {
        let (wrapped, unmoved) = (WrappedLabels::of(request, label_texts), node_layout.unmoved());
        let mut page_spec = wrapped.page_spec(&lattice.order);
        if node_layout.nesting().is_some() {
            page_spec.usual_edge = nested::INNER_EDGE;
        }
        let (page_spec, untouched) = (&page_spec, &page_spec.without_sides());
        let is_touched = unmoved.is_some() || label_texts.iter().any(|own| own.side.is_some());
        let before = unmoved.as_ref().unwrap_or(node_layout);
        let finish = |found: SearchResult| {
            found.printed(request, &wrapped, page_spec, node_layout, lattice, label_texts)
        };
        match (node_layout, before) {
            (NodeLayout::Nested(nesting), NodeLayout::Nested(before)) => {
                let (printable, before) =
                    (NestedDrawing::of(nesting, page_spec), NestedDrawing::of(before, untouched));
                let fit =
                    search::run(&printable, page_spec, is_touched.then_some((&before, untouched)));
                let (cell, radius, box_grid) =
                    (fit.size.cell, printable.radius(fit.size), Some(fit.size.box_grid));
                finish(SearchResult {
                    cell,
                    radius,
                    box_grid,
                    cost: fit.cost(),
                    placement: &fit.placement,
                })
            }
            _ => {
                let plain = |node_layout, page_spec| PlainDrawing {
                    measured: MeasuredDrawing::of(drawing(node_layout, lattice)),
                    page_spec,
                };
                let (printable, before) =
                    (plain(node_layout, page_spec), is_touched.then(|| plain(before, untouched)));
                let fit =
                    search::run(&printable, page_spec, before.as_ref().map(|own| (own, untouched)));
                let (cell, radius) = (fit.size, printable.radius(fit.size));
                finish(SearchResult {
                    cell,
                    radius,
                    box_grid: None,
                    cost: fit.cost(),
                    placement: &fit.placement,
                })
            }
        }
    }
}

/// The drawing whose cell is being sized: the whole of a plain diagram, or the inner factor of a
/// nested one.
fn drawing<'a>(node_layout: &'a NodeLayout, lattice: &'a Lattice) -> Drawing<'a> {
    match node_layout {
        NodeLayout::Plain(own) => Drawing { points: &own.points, edges: &lattice.order.edges },
        NodeLayout::Nested(nesting) => nesting.factors[INNER].drawing(),
    }
}

impl SearchResult<'_> {
    fn printed(
        self,
        request: Request,
        wrapped: &WrappedLabels,
        page_spec: &PageSpec,
        node_layout: &NodeLayout,
        lattice: &Lattice,
        label_texts: &[LabelText],
    ) -> PrintedDiagram {
        let (placement, scale, font) = (self.placement, wrapped.scale, self.placement.font());
        let (cell, box_grid) =
            (self.cell.sides() * scale, self.box_grid.map(|own| own.scaled(scale)));
        let placed: Vec<LabelPosition> =
            (0..label_texts.len()).map(|label| placement.placed(label)).collect();
        let texts = placed.iter().zip(&wrapped.wrappings).map(|(own, all)| &all[font][own.shape]);
        let wraps = texts.clone().any(|own| own.text.wraps);
        let coordinates = node_layout.coordinates(cell, box_grid);
        let edges = node_layout
            .edges(lattice)
            .iter()
            .map(|&edge| Segment::between(&coordinates.sites, edge));
        let lines: Vec<Segment> = edges.chain(coordinates.links.iter().copied()).collect();

        let label = |((label_text, own), wrapping): ((&LabelText, &LabelPosition), &Wrapping)| {
            let (text, size) = (&wrapping.text, wrapped.fonts[font]);
            // Where no name is wrapped, a line for each name says enough.
            let text =
                if !wraps && text.lines.len() == label_text.names.len() + label_text.below.len() {
                    label_sizes::stacked(request, label_text, size)
                } else {
                    text.clone()
                };
            let (offset, gap) =
                (own.offset * scale, if own.has_leader { PT * scale } else { Mm::ZERO });
            let site = match label_text.role {
                Role::Edge(edge) => (lines[edge].from + lines[edge].to) * 0.5,
                _ => coordinates.sites[label_text.node],
            };
            let margin = wrapped.margin * scale;
            let rect = own.anchor.rect(site + offset, text.size, gap);
            let ground = rect.padded(0.9 * LINE_GAP * scale, 0.9 * LINE_GAP * scale);
            let is_behind = |line: &Segment| {
                !label_text.is_node && line.bounds().overlaps(ground) && ground.is_hit_by(*line)
            };
            PlacedLabel {
                node: label_text.node,
                kind: label_text.kind,
                role: label_text.role,
                anchor: own.anchor,
                has_leader: own.has_leader,
                masked: lines.iter().filter(|line| page_spec.may_mask && is_behind(line)).count(),
                outline: label_text.is_node.then(|| rect.padded(margin, margin)),
                attribute_lines: wrapping.attribute_lines,
                text,
                offset,
                rect,
            }
        };
        let labels: Vec<PlacedLabel> =
            label_texts.iter().zip(&placed).zip(texts).map(label).collect();

        let (rim, outline) = ((self.radius + size::OUTLINE) * scale, size::OUTLINE * scale);
        let boxes = coordinates.boxes.iter().map(|rect| rect.padded(outline, outline));
        let all = boxes.chain(labels.iter().map(|label| label.outline.unwrap_or(label.rect)));
        let bounds = all.fold(Rect::around(&coordinates.sites).padded(rim, rim), Rect::union);
        let collisions = placed.iter().filter(|own| own.collides).count();
        let collisions = collisions.max(usize::from(placement.overflows() && !placed.is_empty()));
        let edge = Mm::from_f32(self.cell.height) * drawing(node_layout, lattice).mean_length();
        let suffers = font > 0
            || edge < 0.9 * page_spec.usual_edge
            || self.radius < size::radius(0.9 * Mm::from_f32(size::WANTED_GAP))
                && box_grid.is_none()
            || labels.iter().any(|label| label.has_leader);
        let used = bounds.size() * (1.0 / scale);
        let used = point(used.x / page_spec.room.x, used.y / page_spec.room.y);
        let (edge_labels, labels) = labels.into_iter().partition(|own| own.role.edge().is_some());
        PrintedDiagram {
            edge_labels,
            has_frames: request.nodes() == Nodes::Boxes,
            edge_font_size: request.edge_font(wrapped.fonts[font]),
            is_cramped: [used.x, used.y].map(|share| collisions > 0 || suffers && share > FULL),
            radius: self.radius * scale,
            font_size: wrapped.fonts[font],
            ambiguous: placed.iter().filter(|own| own.is_ambiguous).count(),
            cost: self.cost.into(),
            cell,
            labels,
            bounds,
            collisions,
            scale,
            box_grid,
        }
    }
}
