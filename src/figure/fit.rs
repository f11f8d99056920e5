//! The printed size: cell width, cell height and font, chosen together with the labels.
//!
//! Each size has a cost of its own, least for a modest lattice with square cells and the usual
//! font. Sizes are tried from the cheapest, and the labels add what they cost at that size.

use rayon::prelude::*;

use super::labels::{Caption, Kind, Label, Placement, Scene};
use super::measures::{Gauge, Measures};
use super::text::Font;
use super::text::wrap::{Paragraph, paragraphs};
use crate::context::Notation;
use crate::geometry::{Point, Rect, point};
use crate::layout::quality::Drawing;

/// A mean edge of this many millimetres suits 9 pt labels.
const USUAL_EDGE: f64 = 12.5;
/// Lower than this, a lattice of a few levels looks lost among its labels.
const LEAST_HEIGHT: f64 = 32.0;
/// A lattice that covers less than this many times the area of its text is lost in it.
const AREA_OVER_TEXT: f64 = 1.7;
/// Past this height a figure takes most of a page, which labels should not lightly ask for.
const TALL: f64 = 105.0;
const USUAL_RADIUS: f64 = 1.05;
const LEAST_RADIUS: f64 = 0.25;
/// The distance from a node's centre to another edge that is worth growing the figure for.
const WANTED_CLEARANCE: f64 = 2.2;
/// The same where no labels will make it grow.
const UNLABELLED_CLEARANCE: f64 = 3.0;
/// Half the width of a node's outline.
const OUTLINE: f64 = 0.11;

/// Labels of more points than this belong to a poster.
pub const LARGEST_ON_PAPER: f64 = 12.5;
/// A picture that takes more than this share of its room is bounded by it.
const FULL: f64 = 0.8;
/// Cells below this share of the wanted size are visibly small.
const SQUEEZED: f64 = 0.95;

const FINALISTS: usize = 4;

/// For each caption, the ways to set it in one font.
type Shapes = Vec<Vec<Paragraph>>;

/// A figure at its printed size, in millimetres.
#[derive(Debug, Clone)]
pub struct Picture {
    pub cell: Point,
    pub radius: f64,
    /// In points.
    pub font_size: f64,
    pub labels: Vec<Label>,
    pub bounds: Rect,
    /// How many labels touch something or leave the room.
    pub collisions: usize,
    /// How much larger than on paper nodes and lines are, as on a poster.
    pub scale: f64,
    /// Whether more width, and more height, would give a better picture.
    pub is_cramped: [bool; 2],
}

pub struct Fit<'a> {
    pub drawing: Drawing<'a>,
    pub captions: &'a [Caption],
    pub notation: Notation,
    pub measures: Option<&'a Measures>,
    pub room: Point,
    /// The font sizes to choose from, the preferred one first.
    pub fonts: &'a [f64],
}

#[derive(Clone, Copy)]
struct Size {
    cell: Point,
    radius: f64,
    font: usize,
    cost: f64,
    /// Whether the lattice would be larger if there were room.
    is_squeezed: bool,
}

/// How much larger than on paper a figure with labels of this size is.
pub fn scale_for(font_size: f64) -> f64 {
    if font_size > LARGEST_ON_PAPER { font_size / 10.0 } else { 1.0 }
}

impl Fit<'_> {
    /// All the lengths here suit paper. A poster's figure is planned in those, and then enlarged.
    pub fn best(&self) -> Picture {
        let scale = scale_for(self.fonts[0]);
        let shapes: Vec<Shapes> = self.fonts.iter().map(|&size| self.shapes(size, scale)).collect();
        let fonts: Vec<f64> = self.fonts.iter().map(|size| size / scale).collect();
        let (mut picture, font) =
            Fit { room: self.room * (1.0 / scale), fonts: &fonts, ..*self }.on_paper(&shapes);
        let enlarged = |rect: Rect| Rect { min: rect.min * scale, max: rect.max * scale };
        for label in &mut picture.labels {
            (label.offset, label.rect) = (label.offset * scale, enlarged(label.rect));
            (label.text.size, label.text.ascent) =
                (label.text.size * scale, label.text.ascent * scale);
        }
        let (cell, radius, bounds) =
            (picture.cell * scale, picture.radius * scale, enlarged(picture.bounds));
        Picture { cell, radius, bounds, scale, font_size: self.fonts[font], ..picture }
    }

    /// The picture, and the index of its font.
    fn on_paper(&self, shapes: &[Shapes]) -> (Picture, usize) {
        let labels = self.captions.len();
        let place = |size: Size| {
            (size, Placement::new(self.scene(size), self.captions, &shapes[size.font]))
        };
        let mut tried: Vec<(Size, Placement)> =
            self.promising_sizes(shapes).into_par_iter().map(place).collect();
        // Collisions are worth a longer search.
        for tries in [2 * labels, 12 * labels] {
            tried
                .par_iter_mut()
                .for_each(|(_, placement)| placement.improve(tries.min(500_000 / self.work())));
            tried.sort_by(|a, b| (a.0.cost + a.1.cost()).total_cmp(&(b.0.cost + b.1.cost())));
            if tried[0].1.collisions() == 0 {
                break;
            }
        }
        let (size, placement) = &tried[0];
        let (labels, bounds, collisions) =
            (placement.labels(), placement.bounds(), placement.collisions());
        let suffers =
            size.is_squeezed || size.font > 0 || labels.iter().any(|label| label.has_leader);
        let is_cramped = |used: f64, room: f64| collisions > 0 || suffers && used > FULL * room;
        let picture = Picture {
            is_cramped: [
                is_cramped(bounds.size().x, self.room.x),
                is_cramped(bounds.size().y, self.room.y),
            ],
            scale: 1.0,
            cell: size.cell,
            radius: size.radius,
            font_size: self.fonts[size.font],
            labels,
            bounds,
            collisions,
        };
        (picture, size.font)
    }

    /// The work of one placement grows with the labels times all that they can hit.
    fn work(&self) -> usize {
        let labels = self.captions.len();
        (labels * (labels + self.drawing.points.len() + self.drawing.edges.len())).max(1)
    }

    /// The few sizes at which a rough placement does best.
    fn promising_sizes(&self, shapes: &[Shapes]) -> Vec<Size> {
        let text_area = shapes[0].iter().map(|shapes| shapes[0].size.x * shapes[0].size.y).sum();
        let mut sizes = self.sizes(text_area);
        let affordable = (600_000 / self.work()).max(2);
        if sizes.len() > affordable {
            // A figure this crowded needs room more than it needs modesty.
            let crowding =
                |size: &Size| self.fonts[size.font].powi(2) / (size.cell.x * size.cell.y);
            sizes.sort_by(|a, b| crowding(a).total_cmp(&crowding(b)));
            sizes.truncate(affordable);
        }
        sizes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut best: Vec<(f64, Size)> = Vec::new();
        // Batches of a fixed length keep the result independent of the number of threads.
        for batch in sizes.chunks(8) {
            let to_beat = best.first().map_or(f64::INFINITY, |(cost, _)| *cost);
            let estimate = |&size: &Size| {
                let limit = Some(to_beat - size.cost).filter(|&limit| limit > 0.0)?;
                let labels = Placement::estimate(
                    self.scene(size),
                    self.captions,
                    &shapes[size.font],
                    limit,
                )?;
                Some((size.cost + labels, size))
            };
            best.par_extend(batch.par_iter().filter_map(estimate));
            best.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        best.into_iter().take(FINALISTS).map(|(_, size)| size).collect()
    }

    fn shapes(&self, size: f64, scale: f64) -> Shapes {
        let shrunk = |shape: Paragraph| Paragraph {
            size: shape.size * (1.0 / scale),
            ascent: shape.ascent / scale,
            ..shape
        };
        let shapes = |caption: &Caption| {
            let font = Font::new(size, caption.kind == Kind::Attributes);
            let gauge = Gauge { font, notation: self.notation, measures: self.measures };
            paragraphs(&caption.names, gauge).into_iter().map(shrunk).collect()
        };
        self.captions.iter().map(shapes).collect()
    }

    fn scene(&self, size: Size) -> Scene<'_> {
        let nodes = self.drawing.points.iter().map(|p| point(p.x * size.cell.x, p.y * size.cell.y));
        Scene::new(nodes.collect(), self.drawing.edges, size.radius + OUTLINE, self.room)
    }

    fn sizes(&self, text_area: f64) -> Vec<Size> {
        let (extent, mean) = (Rect::around(self.drawing.points).size(), self.drawing.mean_length());
        let clearance = self.drawing.clearance() * mean;
        let inner = self.room - point(1.0, 1.0) * (2.0 * (USUAL_RADIUS + OUTLINE));
        let most = point(inner.x.max(1.0) / extent.x, inner.y.max(1.0) / extent.y);
        let least_height = if self.drawing.points.len() > 4 { LEAST_HEIGHT } else { 0.0 };
        let usual = USUAL_EDGE * (self.fonts[0] / 9.0).max(1.0) / mean;
        let gap = if self.captions.is_empty() { UNLABELLED_CLEARANCE } else { WANTED_CLEARANCE };
        let wanted = usual.max(least_height / extent.y.max(1.0)).max(gap / clearance);
        // The outline of a lattice covers about half of its box.
        let among_text = (2.0 * AREA_OVER_TEXT * text_area
            / (extent.x.max(extent.y) * extent.y).max(1.0))
        .sqrt();
        let wanted = wanted.max(among_text.min(1.6 * usual));
        let modest = wanted.min(most.x).min(most.y);

        let size = |cell: Point, font: usize| {
            let cell = point(shortened(cell.x), shortened(cell.y));
            let radius = (0.42 * clearance * cell.x.min(cell.y)).clamp(LEAST_RADIUS, USUAL_RADIUS);
            let (growth, stretch) =
                (libm::log(cell.x * cell.y / (modest * modest)) / 2.0, libm::log(cell.x / cell.y));
            // In the labels' units, where a short leader costs about 5.
            let cost = (8.0 + 30.0 * growth.abs()) * growth.abs()
                + (6.0 + 22.0 * stretch.abs()) * stretch.abs()
                + 0.3 * (cell.y * extent.y - TALL.max(modest * extent.y)).max(0.0)
                + 4.5 * (self.fonts[0] - self.fonts[font]).powi(2)
                + if cell.y * extent.y < 0.95 * least_height { 100.0 } else { 0.0 };
            Size {
                cell,
                radius: shortened(radius),
                font,
                cost,
                is_squeezed: cell.x.min(cell.y) < SQUEEZED * wanted,
            }
        };
        if self.captions.is_empty() {
            return vec![size(point(modest, modest), 0)];
        }
        let mut sizes = Vec::new();
        for aspect in [1.0, 1.22, 1.48, 0.82, 0.68] {
            let tallest = most.y.min(most.x / aspect);
            // Steps down from the largest that fits leave the labels some room at the sides.
            let mut heights: Vec<f64> =
                [1.0, 1.17, 1.37, 1.6, 1.9, 2.3, 2.8, 3.5].map(|factor| modest * factor).into();
            heights.retain(|&height| height < 0.93 * tallest);
            let crowded = [0.93, 0.82, 0.7, 0.58, 0.45].map(|factor| tallest * factor);
            heights.extend(crowded.into_iter().filter(|&height| {
                height < modest || height == crowded[0] && height < 4.0 * modest
            }));
            for height in heights {
                sizes.extend(
                    (0..self.fonts.len()).map(|font| size(point(height * aspect, height), font)),
                );
            }
        }
        sizes
    }
}

/// Rounded down to three digits, which keeps the figure's text readable.
fn shortened(length: f64) -> f64 {
    let scale =
        [10.0, 100.0, 1e3, 1e4].into_iter().find(|scale| length * scale >= 100.0).unwrap_or(1e4);
    (length * scale + 1e-6).floor().max(1.0) / scale
}
