//! What the layout is told of the page and the names: sizes, in steps so coarse that correcting a
//! word seldom changes one.

use super::Request;
use super::labels::{self, Caption, Kind};
use super::sizes::{scale_for, usual_edge};
use super::text::wrap::{Paragraph, paragraphs};
use super::text::{Font, LINE_HEIGHT};
use crate::geometry::point;
use crate::lattice::Order;
use crate::layout::DENSE_FROM;
use crate::layout::brief::{Sheet, Tag};

/// From one width of text to the next, and the one in ems that is a step itself.
const TEXT_STEP: f64 = 1.7;
const TEXT_ORIGIN: f64 = 1.0;
/// The same for the room, in millimetres. It is rounded down.
const ROOM_STEP: f64 = 1.09;
const ROOM_ORIGIN: f64 = 118.0;
/// With more nodes or labels than this, a search could not try enough places to help them.
const MOST_NODES: usize = 100;
const MOST_TAGS: usize = 120;

/// `None` where the page would not change the layout, or no layout could make the names fit.
pub fn of(request: Request, order: &Order, captions: &[Caption]) -> Option<Sheet> {
    if order.len() > MOST_NODES || captions.is_empty() && order.len() < DENSE_FROM {
        return None;
    }
    let (fonts, room) = (request.fonts(), request.room_and_legend().0);
    if labels::are_hopeless(captions, fonts[fonts.len() - 1], room) {
        return None;
    }
    // Labels may be set a size smaller where that makes them fit.
    let (scale, size) = (scale_for(fonts[0]), *fonts.get(1).unwrap_or(&fonts[0]));
    let tag = |caption: &Caption| {
        let font = Font::new(size, caption.kind == Kind::Attributes);
        let shapes = paragraphs(&caption.names, request.gauge(font));
        let coarse = |shape: &Paragraph| {
            let width = stepped(shape.size.x / font.em(), TEXT_ORIGIN, TEXT_STEP, f64::round);
            point(width, LINE_HEIGHT * shape.lines.len() as f64 - 0.3) * (font.em() / scale)
        };
        let narrowest =
            shapes.iter().map(coarse).min_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        Some(Tag {
            node: caption.node,
            is_above: caption.is_above,
            sizes: [coarse(shapes.first()?), narrowest?],
        })
    };
    let [width, height] =
        [room.x, room.y].map(|side| stepped(side / scale, ROOM_ORIGIN, ROOM_STEP, f64::floor));
    Some(Sheet {
        room: point(width, height),
        usual_edge: usual_edge(fonts[0] / scale),
        tags: captions.iter().filter(|_| captions.len() <= MOST_TAGS).filter_map(tag).collect(),
    })
}

/// `origin` times a whole power of `step`.
fn stepped(length: f64, origin: f64, step: f64, whole: fn(f64) -> f64) -> f64 {
    origin * libm::pow(step, whole(libm::log(length.max(0.1) / origin) / libm::log(step)))
}
