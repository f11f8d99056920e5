//! The size of a printed table, and what it leaves for a diagram.
//!
//! A table that is too large first has its long heads turned, then gets a smaller font, and only then
//! is scaled.

use super::options::Show;
use super::request::Request;
use super::text::{Font, wrap};
use crate::geometry::mm::Point;
use crate::geometry::{Em, Mm, point};
use crate::page::Points;

/// The gap between a table and its diagram.
pub const TABLE_GAP: Mm = Mm(5.0);

/// A head wider than this would widen its column much, and is a reason to turn the heads.
const LONG_HEAD: Em = Em(2.0);
/// The space that a column adds to the width of its text.
const PADDING: Em = Em(0.5);
/// The width of a cross.
const CROSS_WIDTH: Em = Em(0.8);
/// The width of a turned head.
const TURNED_WIDTH: Em = Em(0.9);
/// The height of a row with its rule in the standard classes.
const ROW_HEIGHT: Em = Em(1.26);
/// The factor on the estimated width, for the rules between the columns and for what the estimates
/// miss.
const WIDTH_MARGIN: f64 = 1.03;
/// The share of the width that a table may take beside a diagram.
const BESIDE: f64 = 0.5;
/// The share of the width that a table may take beside a diagram on a slide.
const BESIDE_ON_SLIDE: f64 = 0.6;
/// The share of the height that a table may take above a diagram.
const ABOVE: f64 = 0.6;

/// How a cross table is set so that it fits its room.
#[derive(Debug, Clone)]
pub struct TableFit {
    /// For each attribute, whether its name is turned.
    pub turned: Vec<bool>,
    /// The size of its type, or `None` if it is set like the text around it.
    pub font: Option<Points>,
    /// The factor by which it is scaled, which is at most 1.
    pub scale: f64,
    /// Its width and height after scaling.
    pub size: Point,
    pub is_beside: bool,
    /// Whether it would be set otherwise with more room.
    pub is_cramped: bool,
}

impl Request<'_> {
    /// How the table is set, if one is shown.
    pub fn table_fit(self) -> Option<TableFit> {
        self.options.show.has_table().then(|| TableFit::of(self))
    }
}

impl TableFit {
    pub fn of(request: Request) -> Self {
        let (bounds, is_slide) = (request.bounds(), request.page.is_slide);
        let beside = point(
            if is_slide { BESIDE_ON_SLIDE * bounds.x } else { BESIDE * bounds.x - TABLE_GAP },
            bounds.y,
        );
        let places = match request.options.show {
            Show::Both if is_slide => vec![(true, beside)],
            Show::Both => vec![(true, beside), (false, point(bounds.x, ABOVE * bounds.y))],
            _ => vec![(false, bounds)],
        };
        let metrics = request.metrics(Font::new(Points(10.0), false));
        let long: Vec<bool> = request
            .context
            .attributes
            .iter()
            .map(|name| wrap::width(name, metrics) > LONG_HEAD)
            .collect();
        let given = Some(request.table.rotated.clone()).filter(|given| given.len() == long.len());
        let all = vec![long.contains(&true); long.len()];
        let turnings = [given.unwrap_or_else(|| all.clone()), all];

        let usual = request.options.font.map(|_| request.fonts()[0]);
        let smaller = request.fonts().into_iter().filter(|_| usual.is_none()).map(Some);
        let mut best: Option<Self> = None;
        for (step, font) in [usual].into_iter().chain(smaller).enumerate() {
            for turned in &turnings {
                let size = size(request, turned, font);
                for &(is_beside, room) in &places {
                    let scale = (room.x.max(Mm(1.0)) / size.x).min(room.y / size.y).min(1.0);
                    let is_cramped = step > 0 || *turned != turnings[0] || scale < 1.0;
                    let fit = Self {
                        turned: turned.clone(),
                        font,
                        scale,
                        size: size * scale,
                        is_beside,
                        is_cramped,
                    };
                    if scale == 1.0 {
                        return fit;
                    }
                    let printed = |fit: &Self| fit.printed_font(request);
                    best = best
                        .filter(|best| printed(best) >= printed(&fit) && best.font == font)
                        .or(Some(fit));
                }
            }
        }
        best.expect("there is a font and a place to try")
    }

    /// The size at which its text prints.
    pub fn printed_font(&self, request: Request) -> Points {
        self.font.unwrap_or(request.font_size(4)) * self.scale
    }

    pub fn room_for_diagram(&self, bounds: Point) -> Point {
        bounds
            - if self.is_beside {
                point(self.size.x + TABLE_GAP, Mm::ZERO)
            } else {
                point(Mm::ZERO, self.size.y + TABLE_GAP)
            }
    }
}

fn size(request: Request, turned: &[bool], points: Option<Points>) -> Point {
    let (context, font) =
        (request.context, Font::new(points.unwrap_or(request.font_size(4)), false));
    let width = |name: &String| wrap::width(name, request.metrics(font));
    let stub = context.objects.iter().chain([&context.title]).map(width).fold(Em::ZERO, Em::max);
    let row = request.measures.map_or(ROW_HEIGHT, |measures| measures.row_height.max(ROW_HEIGHT));
    let (mut total, mut head) = (stub + 2.0 * PADDING, row);
    for (name, &is_turned) in context.attributes.iter().zip(turned) {
        total += PADDING + if is_turned { TURNED_WIDTH } else { width(name).max(CROSS_WIDTH) };
        head = if is_turned { head.max(width(name) + row) } else { head };
    }
    // The double rule below the head takes a third of a row.
    let height = head + row * (context.objects.len() as f64 + 1.0 / 3.0);
    point(WIDTH_MARGIN * total * font.em(), height * font.em())
}
