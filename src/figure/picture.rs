//! A diagram at its printed size, with its labels in their places.

use super::Request;
use super::labels::{Caption, Label, Role};
use super::nested::{self, Frame, INNER, Nested};
use super::options::Nodes;
use super::plain::{Outline, Plain};
use super::shape::Shape;
use super::sheet::{self, Lettering, Setting};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::point;
use crate::lattice::Lattice;
use crate::layout::quality::Drawing;
use crate::page::size::{self, Cell};
use crate::page::{LINE_GAP, PT, Placed, Placement, Points, Sheet, search};

/// A picture that takes more than this share of its room is bounded by it.
const FULL: f64 = 0.8;

/// Lengths are in millimetres.
#[derive(Debug, Clone)]
pub struct Picture {
    pub cell: Point,
    pub radius: f64,
    pub font_size: Points,
    pub labels: Vec<Label>,
    /// The labels of edges, and the size of their type.
    pub edge_labels: Vec<Label>,
    pub edge_font_size: Points,
    /// Whether the names that stand in the place of their nodes are framed.
    pub has_frames: bool,
    pub bounds: Rect,
    /// How many labels touch something or leave the room.
    pub collisions: usize,
    /// How many could be taken for another node's.
    pub astray: usize,
    /// How much larger than on paper nodes and lines are, as on a poster.
    pub scale: f64,
    /// Whether more width, and more height, would give a better picture.
    pub is_cramped: [bool; 2],
    /// The boxes of a nested diagram, whose inner factor has the `cell`.
    pub frame: Option<Frame>,
    /// Of its size and its labels.
    pub cost: f64,
}

/// What the search on the page has found, in the lengths of paper.
struct Found<'a> {
    cell: Cell,
    radius: f64,
    frame: Option<Frame>,
    cost: f32,
    placement: &'a Placement<'a>,
}

impl Picture {
    /// The figure is first fitted without its `\move` and `\place`, so that they change only what they must.
    pub fn of(request: Request, lattice: &Lattice, shape: &Shape, captions: &[Caption]) -> Self {
        let (lettering, unmoved) = (Lettering::of(request, captions), shape.unmoved());
        let mut sheet = lettering.sheet(&lattice.order);
        if shape.nesting().is_some() {
            sheet.usual_edge = nested::INNER_EDGE;
        }
        let (sheet, untouched) = (&sheet, &sheet.without_sides());
        let is_touched = unmoved.is_some() || captions.iter().any(|own| own.side.is_some());
        let before = unmoved.as_ref().unwrap_or(shape);
        let finish =
            |found: Found| found.picture(request, &lettering, sheet, shape, lattice, captions);
        match (shape, before) {
            (Shape::Nested(nesting), Shape::Nested(before)) => {
                let (subject, before) = (Nested::of(nesting, sheet), Nested::of(before, untouched));
                let fit = search::run(&subject, sheet, is_touched.then_some((&before, untouched)));
                let (cell, radius, frame) =
                    (fit.size.cell, subject.radius(fit.size), Some(fit.size.frame));
                finish(Found { cell, radius, frame, cost: fit.cost(), placement: &fit.placement })
            }
            _ => {
                let plain =
                    |shape, sheet| Plain { outline: Outline::of(drawing(shape, lattice)), sheet };
                let (subject, before) =
                    (plain(shape, sheet), is_touched.then(|| plain(before, untouched)));
                let fit = search::run(&subject, sheet, before.as_ref().map(|own| (own, untouched)));
                let (cell, radius) = (fit.size, subject.radius(fit.size));
                finish(Found {
                    cell,
                    radius,
                    frame: None,
                    cost: fit.cost(),
                    placement: &fit.placement,
                })
            }
        }
    }
}

/// Of a nested diagram, the inner factor's.
fn drawing<'a>(shape: &'a Shape, lattice: &'a Lattice) -> Drawing<'a> {
    match shape {
        Shape::Plain(own) => Drawing { points: &own.points, edges: &lattice.order.edges },
        Shape::Nested(nesting) => nesting.factors[INNER].drawing(),
    }
}

impl Found<'_> {
    fn picture(
        self,
        request: Request,
        lettering: &Lettering,
        sheet: &Sheet,
        shape: &Shape,
        lattice: &Lattice,
        captions: &[Caption],
    ) -> Picture {
        let (placement, scale, font) = (self.placement, lettering.scale, self.placement.font());
        let (cell, frame) = (self.cell.sides() * scale, self.frame.map(|own| own.scaled(scale)));
        let placed: Vec<Placed> =
            (0..captions.len()).map(|label| placement.placed(label)).collect();
        let texts = placed.iter().zip(&lettering.settings).map(|(own, all)| &all[font][own.shape]);
        let wraps = texts.clone().any(|own| own.text.wraps);
        let plan = shape.plan(cell, frame);
        let edges = shape.edges(lattice).iter().map(|&edge| Segment::between(&plan.sites, edge));
        let lines: Vec<Segment> = edges.chain(plan.links.iter().copied()).collect();

        let label = |((caption, own), setting): ((&Caption, &Placed), &Setting)| {
            let (text, size) = (&setting.text, lettering.fonts[font]);
            // Where no name is wrapped, a line for each name says enough.
            let text = if !wraps && text.lines.len() == caption.names.len() + caption.below.len() {
                sheet::stacked(request, caption, size)
            } else {
                text.clone()
            };
            let (offset, gap) = (own.offset * scale, if own.has_leader { PT * scale } else { 0.0 });
            let site = match caption.role {
                Role::Edge => (lines[caption.node].from + lines[caption.node].to) * 0.5,
                _ => plan.sites[caption.node],
            };
            let margin = lettering.margin * scale;
            let rect = own.anchor.rect(site + offset, text.size, gap);
            let ground = rect.padded(0.9 * LINE_GAP * scale, 0.9 * LINE_GAP * scale);
            let is_behind = |line: &Segment| {
                !caption.is_node && line.bounds().overlaps(ground) && ground.is_hit_by(*line)
            };
            Label {
                node: caption.node,
                kind: caption.kind,
                role: caption.role,
                anchor: own.anchor,
                has_leader: own.has_leader,
                masked: lines.iter().filter(|line| sheet.may_mask && is_behind(line)).count(),
                outline: caption.is_node.then(|| rect.padded(margin, margin)),
                attribute_lines: setting.attribute_lines,
                text,
                offset,
                rect,
            }
        };
        let labels: Vec<Label> = captions.iter().zip(&placed).zip(texts).map(label).collect();

        let (rim, outline) = ((self.radius + size::OUTLINE) * scale, size::OUTLINE * scale);
        let boxes = plan.boxes.iter().map(|rect| rect.padded(outline, outline));
        let all = boxes.chain(labels.iter().map(|label| label.outline.unwrap_or(label.rect)));
        let bounds = all.fold(Rect::around(&plan.sites).padded(rim, rim), Rect::union);
        let collisions = placed.iter().filter(|own| own.collides).count();
        let collisions = collisions.max(usize::from(placement.overflows() && !placed.is_empty()));
        let edge = f64::from(self.cell.height) * drawing(shape, lattice).mean_length();
        let suffers = font > 0
            || edge < 0.9 * sheet.usual_edge
            || self.radius < size::radius(0.9 * f64::from(size::WANTED_GAP)) && frame.is_none()
            || labels.iter().any(|label| label.has_leader);
        let used = bounds.size() * (1.0 / scale);
        let used: Point = point(used.x / sheet.room.x, used.y / sheet.room.y);
        let (edge_labels, labels) = labels.into_iter().partition(|own| own.role == Role::Edge);
        Picture {
            edge_labels,
            has_frames: request.nodes() == Nodes::Boxes,
            edge_font_size: request.edge_font(lettering.fonts[font]),
            is_cramped: [used.x, used.y].map(|share| collisions > 0 || suffers && share > FULL),
            radius: self.radius * scale,
            font_size: lettering.fonts[font],
            astray: placed.iter().filter(|own| own.is_astray).count(),
            cost: self.cost.into(),
            cell,
            labels,
            bounds,
            collisions,
            scale,
            frame,
        }
    }
}
