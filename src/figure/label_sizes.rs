//! What the model of the page is told of the room and the labels: their sizes, exact or rough.

use rayon::prelude::*;

use super::Request;
use super::labels::{self, Kind, LabelText};
use super::options::{Nodes, Options};
use super::text::measures::TextMetrics;
use super::text::wrap::{self, Paragraph};
use super::text::{Font, LINE_HEIGHT};
use crate::geometry::mm::Point;
use crate::geometry::{Mm, mm, point};
use crate::lattice::Order;
use crate::layout::{DENSE_FROM, MOST_ON_PAGE, Method};
use crate::page::size::{scale_for, usual_edge};
use crate::page::{LabelShape, LabelSpec, PageSpec, Points};

/// The factor from one rough width of a label to the next.
const TEXT_STEP: f64 = 1.7;
/// The factor from one rough width of a name that is its node to the next. It is finer, because
/// such a name cannot step aside.
const NAME_STEP: f64 = 1.2;
/// On levels, the factor between rough widths of names and between rough lengths of the room. It is
/// this fine because a line of names may have to fill the room.
const LEVEL_STEP: f64 = 1.02;
/// On levels, each name is planned this much larger, so that it fits at more than one
/// exact size.
const LEVEL_SLACK: Point = mm::point(0.4, 0.2);
/// The factor from one rough length of the room to the next.
const ROOM_STEP: f64 = 1.09;
/// The length from which the rough lengths of the room are counted.
const ROOM_ORIGIN: Mm = Mm(118.0);
/// With more labels than this, the layout ignores them, since it could not try enough places to
/// help them.
const MOST_LABELS: usize = 120;
/// Lower than this, a lattice of a few levels looks lost among its labels.
const LEAST_HEIGHT: Mm = Mm(32.0);
/// The factor on the mean edge length between names, which hide the ends of their edges.
const NAMED_EDGE: f64 = 1.12;
/// The factor on the badness of line breaks in a name that is its node.
const NAME_BREAKS: f64 = 3.0;

/// One way to break a label into lines.
#[derive(Clone)]
pub struct Wrapping {
    pub text: Paragraph,
    /// How many of its first lines list attributes.
    pub attribute_lines: usize,
}

/// The labels of a figure, broken into lines in each of its fonts.
///
/// All lengths of a [`PageSpec`] suit paper. A poster's figure is planned in those, and then
/// enlarged.
pub struct WrappedLabels<'a> {
    label_texts: &'a [LabelText],
    pub fonts: Vec<Points>,
    /// For each label and font, the ways to break it, the best first.
    pub wrappings: Vec<Vec<Vec<Wrapping>>>,
    /// The margin around a name that is its node, on paper.
    pub margin: Mm,
    /// How much larger than on paper the figure is.
    pub scale: f64,
    room: Point,
    options: &'a Options,
}

impl<'a> WrappedLabels<'a> {
    pub fn of(request: Request<'a>, label_texts: &'a [LabelText]) -> Self {
        let (mut fonts, room) = (request.fonts(), request.room_and_legend().0);
        let (scale, smallest) = (scale_for(fonts[0]), fonts[fonts.len() - 1]);
        let are_hopeless = labels::are_hopeless(label_texts, smallest, room);
        if are_hopeless {
            fonts = vec![smallest];
        }
        let in_fonts = |label_text: &LabelText| {
            fonts.iter().map(|&size| wrappings(request, label_text, size, are_hopeless)).collect()
        };
        let wrappings = label_texts.par_iter().map(in_fonts).collect();
        let margin = if request.nodes() == Nodes::Boxes { Mm(1.0) } else { Mm(0.75) };
        Self { label_texts, fonts, wrappings, margin, scale, room, options: request.options }
    }

    /// The room and the exact sizes of the labels, for the diagram of this `order`.
    pub fn page_spec(&self, order: &Order) -> PageSpec {
        let shape = |Wrapping { text, .. }: &Wrapping| LabelShape {
            size: text.size * (1.0 / self.scale),
            badness: text.cost,
        };
        self.with_shapes(order, |_, shapes, _| shapes.iter().map(shape).collect())
    }

    fn with_shapes(
        &self,
        order: &Order,
        shapes: impl Fn(&LabelText, &[Wrapping], Points) -> Vec<LabelShape>,
    ) -> PageSpec {
        let shapes = |label_text: &LabelText, wrappings: &[Wrapping], size: Points| {
            let mut shapes = shapes(label_text, wrappings, size);
            for shape in shapes.iter_mut().filter(|_| label_text.is_node) {
                shape.size += point(2.0 * self.margin, 2.0 * self.margin);
                shape.badness *= NAME_BREAKS;
            }
            shapes
        };
        let text = |(label_text, in_fonts): (&LabelText, &Vec<Vec<Wrapping>>)| LabelSpec {
            site: label_text.role.edge().map_or(label_text.node.index(), |edge| order.len() + edge),
            allowed: label_text.allowed(),
            shapes: in_fonts
                .iter()
                .zip(&self.fonts)
                .map(|(own, &size)| shapes(label_text, own, size))
                .collect(),
        };
        let labels: Vec<LabelSpec> =
            self.label_texts.iter().zip(&self.wrappings).map(text).collect();
        let fonts: Vec<Points> = self.fonts.iter().map(|&size| size / self.scale).collect();

        // A lattice is lost in its text unless each node has a few times its share of that area.
        let area: f64 = labels.iter().map(|text| text.shapes[0][0].size.area()).sum();
        let (usual, among_text) =
            (usual_edge(fonts[0]), Mm((3.0 * area / order.len() as f64).sqrt()));
        let rises = order.levels() - 1;
        let least = match self.label_texts.first() {
            Some(first) if first.is_node => NAMED_EDGE * usual,
            _ if order.len() > 4 && rises > 1 => 1.4 * LEAST_HEIGHT / rises as f64,
            _ => Mm::ZERO,
        };
        PageSpec {
            room: self.room * (1.0 / self.scale),
            usual_edge: among_text.clamp(usual, 1.6 * usual).max(least),
            may_mask: self.options.may_mask(),
            effort: self.options.layout.effort.scaled([1, 5, 20]),
            is_rough: false,
            fonts,
            labels,
        }
    }
}

/// The ways to break a label in a figure with type of this `size`, the best first.
fn wrappings(
    request: Request,
    label_text: &LabelText,
    size: Points,
    is_hopeless: bool,
) -> Vec<Wrapping> {
    let (metrics, em) = (metrics(request, label_text, size), size.millimetres());
    let shapes = |names: &[String], metrics: TextMetrics| {
        if is_hopeless {
            vec![wrap::block(names, metrics)]
        } else {
            wrap::paragraphs(names, metrics)
        }
    };
    let upright = TextMetrics { font: Font::new(size, false), ..metrics };
    let below =
        if label_text.below.is_empty() { Vec::new() } else { shapes(&label_text.below, upright) };
    let mut wrappings = Vec::new();
    for text in shapes(&label_text.names, metrics) {
        let attribute_lines =
            if label_text.kind == Kind::Attributes { text.lines.len() } else { 0 };
        let alone = below.is_empty().then(|| text.clone());
        wrappings.extend(below.iter().map(|own| text.above(own, em)).chain(alone).map(|text| {
            Wrapping {
                text: if label_text.is_node { text.strutted(em) } else { text },
                attribute_lines,
            }
        }));
    }
    wrappings
}

/// A label with a line for each name, and no separators.
pub fn stacked(request: Request, label_text: &LabelText, size: Points) -> Paragraph {
    let (metrics, em) = (metrics(request, label_text, size), size.millimetres());
    let mut text = wrap::stacked(&label_text.names, metrics);
    if !label_text.below.is_empty() {
        let upright = TextMetrics { font: Font::new(size, false), ..metrics };
        text = text.above(&wrap::stacked(&label_text.below, upright), em);
    }
    if label_text.is_node { text.strutted(em) } else { text }
}

fn metrics<'a>(request: Request<'a>, label_text: &LabelText, size: Points) -> TextMetrics<'a> {
    let size = if label_text.role.edge().is_some() { request.edge_font(size) } else { size };
    TextMetrics {
        font: Font::new(size, label_text.kind == Kind::Attributes),
        notation: label_text.role.notation(request.context.notation),
        measures: request.measures,
    }
}

/// The sizes for the layout, in steps so coarse that correcting a word seldom changes one. `None`
/// where the page would not change the layout, or no layout could make the names fit.
pub fn rough(request: Request, order: &Order, label_texts: &[LabelText]) -> Option<PageSpec> {
    let (fonts, room) = (request.fonts(), request.room_and_legend().0);
    let is_fine = request.nodes() != Nodes::Dots && request.layout().method == Method::Levels;
    let [name_step, room_step] = if is_fine { [LEVEL_STEP; 2] } else { [NAME_STEP, ROOM_STEP] };
    if order.len() >= MOST_ON_PAGE && !is_fine
        || label_texts.is_empty() && order.len() < DENSE_FROM
        || labels::are_hopeless(label_texts, fonts[fonts.len() - 1], room)
    {
        return None;
    }
    let label_texts = &request.as_printed(label_texts);
    let mut wrapped = WrappedLabels::of(
        request,
        if label_texts.len() <= MOST_LABELS || is_fine { label_texts } else { &[] },
    );
    // The lines are broken for one font, since the others differ from it only in scale.
    wrapped.wrappings.iter_mut().for_each(|own| *own = vec![own[0].clone(); own.len()]);
    let (em, scale) = (wrapped.fonts[0].millimetres(), wrapped.scale);
    let mut page_spec = wrapped.with_shapes(order, |label_text, shapes, size| {
        let coarse = |Wrapping { text: own, .. }: &Wrapping| {
            let ems = if label_text.is_node {
                point(stepped(own.size.x / em, 1.0, name_step, f64::ceil), own.size.y / em)
            } else {
                let width = stepped(own.size.x / em, 1.0, TEXT_STEP, f64::round);
                point(width, LINE_HEIGHT.0 * own.lines.len() as f64 - 0.3)
            };
            let em = size.millimetres() / scale;
            point(ems.x * em, ems.y * em)
        };
        if is_fine {
            return shapes
                .iter()
                .map(|own| LabelShape { size: coarse(own) + LEVEL_SLACK, badness: own.text.cost })
                .collect();
        }
        let best = coarse(&shapes[0]);
        let narrow = shapes.iter().map(coarse).filter(|own| own.x < best.x);
        let narrow = narrow.min_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let narrow = narrow.map(|size| LabelShape { size, badness: 1.0 });
        [LabelShape { size: best, badness: 0.0 }].into_iter().chain(narrow).collect()
    });
    let [width, height] = [page_spec.room.x, page_spec.room.y]
        .map(|side| Mm(stepped(side.0, ROOM_ORIGIN.0, room_step, f64::floor)));
    (page_spec.room, page_spec.is_rough) = (point(width, height), !is_fine);
    Some(page_spec)
}

/// Rounds a length by `whole` to `origin` times a whole power of `step`.
fn stepped(length: f64, origin: f64, step: f64, whole: fn(f64) -> f64) -> f64 {
    origin * libm::pow(step, whole(libm::log(length.max(0.1) / origin) / libm::log(step)))
}
