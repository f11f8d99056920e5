//! The sizes at which a drawing could be printed, and what each costs before its labels are placed.
//!
//! The least cost is that of a modest lattice with square cells, clear gaps and the usual font.

use super::labels::Scene;
use super::nested::Frame;
use super::page::Points;
use crate::geometry::mm::Point;
use crate::geometry::{self, point};
use crate::layout::quality::Drawing;

// Lengths in millimetres.
/// A mean edge of this length suits 9 pt labels.
const USUAL_EDGE: f64 = 12.5;
/// Lower than this, a lattice of a few levels looks lost among its labels.
const LEAST_HEIGHT: f64 = 32.0;
/// Past this height a figure takes most of a page, which labels should not lightly ask for.
const TALL: f64 = 120.0;
const USUAL_RADIUS: f64 = 1.05;
/// Nodes keep this radius for as long as they touch no edge, since smaller ones look like specks.
pub const SMALL_RADIUS: f64 = 0.6;
const LEAST_RADIUS: f64 = 0.25;
/// Half the width of a node's outline.
pub const OUTLINE: f64 = 0.11;
/// The distance from a node's centre to another edge that is worth growing the figure for.
const WANTED_GAP: f64 = 2.8;

/// The shares of that gap which a node's radius takes: usually, and at the most.
const RADIUS_SHARES: [f64; 2] = [0.42, 0.6];
/// A lattice that covers less than this many times the area of its text is lost in it.
const AREA_OVER_TEXT: f64 = 1.7;
/// Text alone makes a mean edge at most this many times the usual one.
const MOST_GROWTH_FOR_TEXT: f64 = 1.6;
/// Labels larger than this belong to a poster.
pub const LARGEST_ON_PAPER: Points = Points(12.5);
/// Cells below this share of the wanted size are visibly small.
pub const SQUEEZED: f64 = 0.95;

// Costs, in the labels' units, where a short leader costs about 8.
/// For the logarithm of a cell's side over the modest one, and for its square.
const GROWTH: f64 = 6.0;
const GROWTH_SQUARED: f64 = 22.0;
/// The same for a cell's aspect.
const STRETCH: f64 = 6.0;
const STRETCH_SQUARED: f64 = 22.0;
/// For ln(`WANTED_GAP` / gap), and for its square.
const TIGHT: f64 = 30.0;
const TIGHT_SQUARED: f64 = 40.0;
/// For each millimetre over `TALL`.
const TOO_TALL: f64 = 0.2;
const TOO_LOW: f64 = 100.0;
/// For nodes under `SMALL_RADIUS`.
const SPECKS: f64 = 150.0;
/// For the square of the points by which the font is smaller than the usual one.
const SMALLER_FONT: f64 = 6.0;
/// For going below `LEGIBLE`.
const TINY_FONT: f64 = 130.0;
const LEGIBLE: Points = Points(8.0);

/// A cell's width over its height.
const ASPECTS: [f64; 5] = [1.0, 1.22, 1.48, 0.82, 0.68];
/// Cells stay within this ratio of a square.
const MOST_STRETCH: f64 = 1.49;
/// A cell's height over the modest one.
const ENLARGEMENTS: [f64; 8] = [1.0, 1.17, 1.37, 1.6, 1.9, 2.3, 2.8, 3.5];
/// A cell's height over the largest that fits, which leaves the labels some room at the sides.
const REDUCTIONS: [f64; 6] = [1.0, 0.92, 0.82, 0.7, 0.58, 0.45];

#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    pub cell: Point,
    pub radius: f64,
    /// An index into the fonts.
    pub font: usize,
    pub cost: f64,
    /// Whether the lattice would be larger if there were room.
    pub is_squeezed: bool,
    /// The boxes of a nested diagram, and the gap that was asked of them.
    pub frame: Option<(Frame, Point)>,
}

/// The sizes of one kind of diagram, all in the first font.
pub trait Sizing: Sync {
    /// A coarse range, the cheapest first.
    fn range(&self) -> Vec<Size>;
    /// Those that differ from this one by about that factor.
    fn around(&self, size: Size, factor: f64) -> Vec<Size>;
    fn scene(&self, size: Size) -> Scene;
}

impl Size {
    /// The same in another of the `fonts`.
    pub fn in_font(self, font: usize, fonts: &[Points]) -> Self {
        let cost = |font: usize| {
            let tiny = if font > 0 && fonts[font] < LEGIBLE { TINY_FONT } else { 0.0 };
            SMALLER_FONT * (fonts[0].0 - fonts[font].0).powi(2) + tiny
        };
        Self { font, cost: self.cost - cost(self.font) + cost(font), ..self }
    }
}

/// How much larger than on paper a figure with labels of this size is.
pub fn scale_for(font_size: Points) -> f64 {
    if font_size > LARGEST_ON_PAPER { font_size.0 / 10.0 } else { 1.0 }
}

pub fn usual_edge(font_size: Points) -> f64 {
    USUAL_EDGE * (font_size.0 / 9.0).max(1.0)
}

pub struct Sizes<'a> {
    drawing: Drawing<'a>,
    room: Point,
    /// In cells.
    extent: geometry::Point,
    least_height: f64,
    /// The largest cell that fits.
    most: Point,
    /// The side of a square cell that suits the text, and of one that also makes the gaps clear.
    for_text: f64,
    wanted: f64,
}

impl<'a> Sizes<'a> {
    pub fn new(drawing: Drawing<'a>, font: Points, room: Point, text_area: f64) -> Self {
        let (extent, mean) = (drawing.bounds().size(), drawing.mean_length());
        let inner = room - point(1.0, 1.0) * (2.0 * (USUAL_RADIUS + OUTLINE));
        let is_between = |p: &geometry::Point| p.y > 0.0 && p.y < extent.y;
        let has_levels = !drawing.edges.is_empty() && drawing.points.iter().any(is_between);
        let least_height = if drawing.points.len() > 4 && has_levels { LEAST_HEIGHT } else { 0.0 };
        let usual = usual_edge(font) / mean;
        // The outline of a lattice covers about half of its box.
        let among_text = (2.0 * AREA_OVER_TEXT * text_area
            / (extent.x.max(extent.y) * extent.y).max(1.0))
        .sqrt();
        let for_text = usual
            .max(least_height / extent.y.max(1.0))
            .max(among_text.min(MOST_GROWTH_FOR_TEXT * usual));
        let most = point(inner.x.max(1.0) / extent.x, inner.y.max(1.0) / extent.y);
        let wanted = for_text.max(WANTED_GAP / (drawing.clearance() * mean));
        Self { drawing, room, extent, least_height, most, for_text, wanted }
    }

    fn fitting(&self, side: f64) -> f64 {
        side.min(self.most.x).min(self.most.y)
    }

    fn size(&self, cell: Point, gap: f64) -> Size {
        let (side, gap) = ((cell.x * cell.y).sqrt(), gap * cell.y);
        let modest = side.clamp(self.fitting(self.for_text), self.wanted);
        let height = cell.y * self.extent.y;
        let cost = cost(side / modest, cell.x / cell.y, WANTED_GAP, gap)
            + TOO_TALL * (height - TALL.max(self.wanted * self.extent.y)).max(0.0)
            + if height < SQUEEZED * self.least_height { TOO_LOW } else { 0.0 };
        Size {
            cell: point(shortened(cell.x), shortened(cell.y)),
            radius: radius(gap),
            font: 0,
            cost,
            is_squeezed: cell.x.min(cell.y) < SQUEEZED * self.wanted,
            frame: None,
        }
    }
}

impl Sizing for Sizes<'_> {
    fn range(&self) -> Vec<Size> {
        let (modest, mut sizes) = (self.fitting(self.wanted), Vec::new());
        for aspect in ASPECTS {
            let (tallest, gap) =
                (self.most.y.min(self.most.x / aspect), clearance(self.drawing, aspect));
            let grown = ENLARGEMENTS
                .map(|factor| modest * factor)
                .into_iter()
                .filter(|&height| height < REDUCTIONS[1] * tallest);
            let is_new = |&(step, height): &(usize, f64)| {
                height <= modest || step < 2 && height < 4.0 * modest
            };
            let shrunk =
                REDUCTIONS.map(|factor| tallest * factor).into_iter().enumerate().filter(is_new);
            let heights = grown
                .chain(shrunk.map(|(_, height)| height))
                .chain((aspect == 1.0).then_some(modest));
            sizes.extend(heights.map(|height| self.size(point(height * aspect, height), gap)));
        }
        sizes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        sizes.dedup();
        sizes
    }

    fn around(&self, size: Size, factor: f64) -> Vec<Size> {
        let factors = [1.0 / factor, 1.0, factor];
        let cells =
            factors.iter().flat_map(|x| factors.map(|y| point(size.cell.x * x, size.cell.y * y)));
        let fitting = cells.filter(|&cell| {
            cell != size.cell
                && (cell.x / cell.y).max(cell.y / cell.x) <= MOST_STRETCH
                && cell.x <= self.most.x
                && cell.y <= self.most.y
        });
        fitting.map(|cell| self.size(cell, clearance(self.drawing, cell.x / cell.y))).collect()
    }

    fn scene(&self, size: Size) -> Scene {
        let nodes = self.drawing.points.iter().map(|p| p.on_paper(size.cell));
        Scene::new(nodes.collect(), self.drawing.edges, size.radius + OUTLINE, self.room)
    }
}

/// The least distance from a node to another edge, in cell heights.
pub fn clearance(drawing: Drawing, aspect: f64) -> f64 {
    let points: Vec<_> = drawing.points.iter().map(|p| p.times((aspect, 1.0))).collect();
    let stretched = Drawing { points: &points, edges: drawing.edges };
    stretched.clearance() * stretched.mean_length()
}

/// That of a cell by its side over a modest one and its aspect, and of the `gap` from a node to an edge.
pub fn cost(growth: f64, aspect: f64, wanted_gap: f64, gap: f64) -> f64 {
    let [growth, stretch] = [growth, aspect].map(|ratio| libm::log(ratio).abs());
    let tightness = libm::log(wanted_gap / gap.max(0.01)).max(0.0);
    (GROWTH + GROWTH_SQUARED * growth) * growth
        + (STRETCH + STRETCH_SQUARED * stretch) * stretch
        + (TIGHT + TIGHT_SQUARED * tightness) * tightness
        + if RADIUS_SHARES[1] * gap < SMALL_RADIUS { SPECKS } else { 0.0 }
}

/// Of nodes that have this `gap` to other edges.
pub fn radius(gap: f64) -> f64 {
    let [usual, most] = RADIUS_SHARES.map(|share| share * gap);
    shortened(usual.max(most.min(SMALL_RADIUS)).clamp(LEAST_RADIUS, USUAL_RADIUS))
}

/// Rounded down to three digits, which keeps the figure's text readable.
pub fn shortened(length: f64) -> f64 {
    let scale =
        [10.0, 100.0, 1e3, 1e4].into_iter().find(|scale| length * scale >= 100.0).unwrap_or(1e4);
    (length * scale + 1e-6).floor().max(1.0) / scale
}
