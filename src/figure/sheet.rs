//! What the model of the page is told of the room and the names: their sizes.

use rayon::prelude::*;

use super::Request;
use super::labels::{self, Caption, Kind, Role};
use super::measures::Gauge;
use super::options::{Nodes, Options};
use super::text::wrap::{self, Paragraph};
use super::text::{Font, LINE_HEIGHT};
use crate::geometry::mm::Point;
use crate::geometry::point;
use crate::lattice::Order;
use crate::layout::{DENSE_FROM, MOST_ON_PAGE, Method};
use crate::page::size::{scale_for, usual_edge};
use crate::page::{Points, Shape, Sheet, Text};

/// From one rough width of text to the next, in ems.
const TEXT_STEP: f64 = 1.7;
/// A name that is its node cannot step aside, so its rough width has finer steps.
const NAME_STEP: f64 = 1.2;
/// On levels, a line of names may have to fill the room, so both are known in steps as fine as this.
const LEVEL_STEP: f64 = 1.02;
/// Each such name is planned so many millimetres larger, so that it fits at more than one exact size.
const LEVEL_SLACK: Point = point(0.4, 0.2);
/// From one rough length of the room to the next, and the one in millimetres that is a step itself.
const ROOM_STEP: f64 = 1.09;
const ROOM_ORIGIN: f64 = 118.0;
/// With more labels than this, a search could not try enough places to help them.
const MOST_LABELS: usize = 120;
/// Lower than this many millimetres, a lattice of a few levels looks lost among its labels.
const LEAST_HEIGHT: f64 = 32.0;
/// A mean edge between names is this much longer than one between dots, since they hide its ends.
const NAMED_EDGE: f64 = 1.12;
/// A name that is its node is broken this much less readily than a label is.
const NAME_BREAKS: f64 = 3.0;

/// One way to set a caption.
#[derive(Clone)]
pub struct Setting {
    pub text: Paragraph,
    /// How many of its first lines list attributes.
    pub attribute_lines: usize,
}

/// The names of a figure, broken into lines in each of its fonts.
///
/// All lengths of a sheet suit paper. A poster's figure is planned in those, and then enlarged.
pub struct Lettering<'a> {
    captions: &'a [Caption],
    pub fonts: Vec<Points>,
    /// For each caption and font, the best shape first.
    pub settings: Vec<Vec<Vec<Setting>>>,
    /// Around a name that is its node, on paper.
    pub margin: f64,
    /// How much larger than on paper the figure is.
    pub scale: f64,
    room: Point,
    options: &'a Options,
}

impl<'a> Lettering<'a> {
    pub fn of(request: Request<'a>, captions: &'a [Caption]) -> Self {
        let (mut fonts, room) = (request.fonts(), request.room_and_legend().0);
        let (scale, smallest) = (scale_for(fonts[0]), fonts[fonts.len() - 1]);
        let are_hopeless = labels::are_hopeless(captions, smallest, room);
        if are_hopeless {
            fonts = vec![smallest];
        }
        let in_fonts = |caption: &Caption| {
            fonts.iter().map(|&size| settings(request, caption, size, are_hopeless)).collect()
        };
        let settings = captions.par_iter().map(in_fonts).collect();
        let margin = if request.nodes() == Nodes::Boxes { 1.0 } else { 0.75 };
        Self { captions, fonts, settings, margin, scale, room, options: request.options }
    }

    /// The sizes as they are, for the diagram of this `order`.
    pub fn sheet(&self, order: &Order) -> Sheet {
        let shape = |Setting { text, .. }: &Setting| Shape {
            size: text.size * (1.0 / self.scale),
            badness: text.cost,
        };
        self.with_shapes(order, |_, shapes, _| shapes.iter().map(shape).collect())
    }

    fn with_shapes(
        &self,
        order: &Order,
        shapes: impl Fn(&Caption, &[Setting], Points) -> Vec<Shape>,
    ) -> Sheet {
        let shapes = |caption: &Caption, settings: &[Setting], size: Points| {
            let mut shapes = shapes(caption, settings, size);
            for shape in shapes.iter_mut().filter(|_| caption.is_node) {
                shape.size += point(2.0 * self.margin, 2.0 * self.margin);
                shape.badness *= NAME_BREAKS;
            }
            shapes
        };
        let text = |(caption, in_fonts): (&Caption, &Vec<Vec<Setting>>)| Text {
            site: caption.node + if caption.role == Role::Edge { order.len() } else { 0 },
            stance: caption.stance(),
            shapes: in_fonts
                .iter()
                .zip(&self.fonts)
                .map(|(own, &size)| shapes(caption, own, size))
                .collect(),
        };
        let texts: Vec<Text> = self.captions.iter().zip(&self.settings).map(text).collect();
        let fonts: Vec<Points> = self.fonts.iter().map(|&size| size / self.scale).collect();

        // A lattice is lost in its text unless each node has a few times its share of that area.
        let area: f64 =
            texts.iter().map(|text| text.shapes[0][0].size).map(|own| own.x * own.y).sum();
        let (usual, among_text) = (usual_edge(fonts[0]), (3.0 * area / order.len() as f64).sqrt());
        let rises = order.levels() - 1;
        let least = match self.captions.first() {
            Some(first) if first.is_node => NAMED_EDGE * usual,
            _ if order.len() > 4 && rises > 1 => 1.4 * LEAST_HEIGHT / rises as f64,
            _ => 0.0,
        };
        Sheet {
            room: self.room * (1.0 / self.scale),
            usual_edge: among_text.clamp(usual, 1.6 * usual).max(least),
            may_mask: self.options.may_mask(),
            effort: self.options.layout.effort.scaled([1, 5, 20]),
            is_rough: false,
            fonts,
            texts,
        }
    }
}

/// The ways to set a caption in a figure with type of this `size`, the best first.
fn settings(request: Request, caption: &Caption, size: Points, is_hopeless: bool) -> Vec<Setting> {
    let (gauge, em) = (gauge(request, caption, size), size.millimetres());
    let shapes = |names: &[String], gauge: Gauge| {
        if is_hopeless { vec![wrap::block(names, gauge)] } else { wrap::paragraphs(names, gauge) }
    };
    let upright = Gauge { font: Font::new(size, false), ..gauge };
    let below = if caption.below.is_empty() { Vec::new() } else { shapes(&caption.below, upright) };
    let mut settings = Vec::new();
    for text in shapes(&caption.names, gauge) {
        let attribute_lines = if caption.kind == Kind::Attributes { text.lines.len() } else { 0 };
        let alone = below.is_empty().then(|| text.clone());
        settings.extend(below.iter().map(|own| text.above(own, em)).chain(alone).map(|text| {
            Setting {
                text: if caption.is_node { text.strutted(em) } else { text },
                attribute_lines,
            }
        }));
    }
    settings
}

/// A caption with a line for each name, and no separators.
pub fn stacked(request: Request, caption: &Caption, size: Points) -> Paragraph {
    let (gauge, em) = (gauge(request, caption, size), size.millimetres());
    let mut text = wrap::stacked(&caption.names, gauge);
    if !caption.below.is_empty() {
        let upright = Gauge { font: Font::new(size, false), ..gauge };
        text = text.above(&wrap::stacked(&caption.below, upright), em);
    }
    if caption.is_node { text.strutted(em) } else { text }
}

fn gauge<'a>(request: Request<'a>, caption: &Caption, size: Points) -> Gauge<'a> {
    let size = if caption.role == Role::Edge { request.edge_font(size) } else { size };
    Gauge {
        font: Font::new(size, caption.kind == Kind::Attributes),
        notation: caption.role.notation(request.context.notation),
        measures: request.measures,
    }
}

/// The sizes for the layout, in steps so coarse that correcting a word seldom changes one. `None`
/// where the page would not change the layout, or no layout could make the names fit.
pub fn rough(request: Request, order: &Order, captions: &[Caption]) -> Option<Sheet> {
    let (fonts, room) = (request.fonts(), request.room_and_legend().0);
    let is_fine = request.nodes() != Nodes::Dots && request.layout().method == Method::Levels;
    let [name_step, room_step] = if is_fine { [LEVEL_STEP; 2] } else { [NAME_STEP, ROOM_STEP] };
    if order.len() >= MOST_ON_PAGE && !is_fine
        || captions.is_empty() && order.len() < DENSE_FROM
        || labels::are_hopeless(captions, fonts[fonts.len() - 1], room)
    {
        return None;
    }
    let captions = &request.as_printed(captions);
    let mut lettering = Lettering::of(
        request,
        if captions.len() <= MOST_LABELS || is_fine { captions } else { &[] },
    );
    // The lines are broken for one font, since the others differ from it only in scale.
    lettering.settings.iter_mut().for_each(|own| *own = vec![own[0].clone(); own.len()]);
    let (em, scale) = (lettering.fonts[0].millimetres(), lettering.scale);
    let mut sheet = lettering.with_shapes(order, |caption, shapes, size| {
        let coarse = |Setting { text: own, .. }: &Setting| {
            let ems = if caption.is_node {
                point(stepped(own.size.x / em, 1.0, name_step, f64::ceil), own.size.y / em)
            } else {
                let width = stepped(own.size.x / em, 1.0, TEXT_STEP, f64::round);
                point(width, LINE_HEIGHT * own.lines.len() as f64 - 0.3)
            };
            ems * (size.millimetres() / scale)
        };
        if is_fine {
            return shapes
                .iter()
                .map(|own| Shape { size: coarse(own) + LEVEL_SLACK, badness: own.text.cost })
                .collect();
        }
        let best = coarse(&shapes[0]);
        let narrow = shapes.iter().map(coarse).filter(|own| own.x < best.x);
        let narrow = narrow.min_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let narrow = narrow.map(|size| Shape { size, badness: 1.0 });
        [Shape { size: best, badness: 0.0 }].into_iter().chain(narrow).collect()
    });
    let [width, height] =
        [sheet.room.x, sheet.room.y].map(|side| stepped(side, ROOM_ORIGIN, room_step, f64::floor));
    (sheet.room, sheet.is_rough) = (point(width, height), !is_fine);
    Some(sheet)
}

/// `origin` times a whole power of `step`.
fn stepped(length: f64, origin: f64, step: f64, whole: fn(f64) -> f64) -> f64 {
    origin * libm::pow(step, whole(libm::log(length.max(0.1) / origin) / libm::log(step)))
}
