//! The printed size: cell width, cell height and font, chosen together with the labels.
//!
//! Each size has a cost of its own. Sizes are tried from the cheapest, and the labels add what they
//! cost at that size.

use rayon::prelude::*;

use super::labels::{self, Caption, Kind, Label, Placement};
use super::measures::{Gauge, Measures};
use super::nested::{Frame, NestedSizes, Nesting};
use super::page::Points;
use super::sizes::{Size, Sizes, Sizing, scale_for};
use super::text::Font;
use super::text::wrap::{self, Paragraph, paragraphs};
use crate::context::Notation;
use crate::geometry::mm::{Point, Rect};

use crate::layout::quality::Drawing;

/// A picture that takes more than this share of its room is bounded by it.
const FULL: f64 = 0.8;
/// How many sizes get a full placement.
const FINALISTS: usize = 10;
/// How many of them go into each round of improvement, and its forced moves for each label.
const ROUNDS: [(usize, usize); 2] = [(FINALISTS, 1), (4, 4)];
/// The forced moves for each label in a last placement that still has a fault.
const LAST_TRIES: usize = 24;
/// The factors by which the best size so far is varied, one after the other.
const REFINEMENTS: [f64; 2] = [1.09, 1.04];
/// The same in the smallest font while a label is at fault, up to this work for one placement.
const RESCUES: [f64; 4] = [1.2, 1.08, 1.45, 1.14];
const RESCUE_WORK: usize = 6000;
/// The work that all rough placements may take, and the forced moves of one full placement.
const ESTIMATE_WORK: usize = 600_000;
const IMPROVEMENT_WORK: usize = 500_000;
/// A nested diagram has margins and gaps to choose as well.
const NESTED_ESTIMATE_WORK: usize = 2_000_000;

/// For each caption, the ways to set it in one font.
type Shapes = Vec<Vec<Paragraph>>;

/// A figure at its printed size, in millimetres.
#[derive(Debug, Clone)]
pub struct Picture {
    pub cell: Point,
    pub radius: f64,
    pub font_size: Points,
    pub labels: Vec<Label>,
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

pub struct Fit<'a> {
    /// Of a nested diagram, the inner factor's.
    pub drawing: Drawing<'a>,
    pub nesting: Option<&'a Nesting>,
    pub captions: &'a [Caption],
    pub notation: Notation,
    pub measures: Option<&'a Measures>,
    pub room: Point,
    /// The font sizes to choose from, the preferred one first.
    pub fonts: &'a [Points],
}

impl Fit<'_> {
    /// All the lengths here suit paper. A poster's figure is planned in those, and then enlarged.
    pub fn best(&self) -> Picture {
        let scale = scale_for(self.fonts[0]);
        if self.fonts.len() > 1 && scale == 1.0 && self.are_hopeless() {
            return Fit { fonts: &self.fonts[self.fonts.len() - 1..], ..*self }.best();
        }
        let shapes: Vec<Shapes> = self.fonts.iter().map(|&size| self.shapes(size, scale)).collect();
        let fonts: Vec<Points> = self.fonts.iter().map(|&size| size / scale).collect();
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
        let frame = picture.frame.map(|frame| frame.scaled(scale));
        Picture { cell, radius, bounds, scale, frame, font_size: self.fonts[font], ..picture }
    }

    /// The picture, and the index of its font.
    fn on_paper(&self, shapes: &[Shapes]) -> (Picture, usize) {
        let text_area = shapes[0].iter().map(|shapes| shapes[0].size.x * shapes[0].size.y).sum();
        let sizes: &dyn Sizing = match self.nesting {
            Some(nesting) => &NestedSizes::new(nesting, self.room),
            None => &Sizes::new(self.drawing, self.fonts[0], self.room, text_area),
        };
        let mut best = self.best_of(self.promising_sizes(sizes, shapes), sizes, shapes);
        // A rough placement cannot tell where the last fault goes away.
        let can_afford = !self.are_hopeless() && self.work() <= RESCUE_WORK;
        for factor in RESCUES.into_iter().filter(|_| can_afford) {
            if best.1.is_faulty() {
                let smallest = best.0.in_font(self.fonts.len() - 1, self.fonts);
                let other = self.best_of(
                    [vec![smallest], self.around(sizes, smallest, factor)].concat(),
                    sizes,
                    shapes,
                );
                best = if cost(&other) < cost(&best) { other } else { best };
            }
        }
        if best.1.is_faulty() && !self.are_hopeless() {
            best.1.improve(self.tries(LAST_TRIES));
        }
        let (size, placement) = &best;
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
            cost: cost(&best),
            frame: size.frame.map(|(frame, _)| frame),
            cell: size.cell,
            radius: size.radius,
            font_size: self.fonts[size.font],
            labels,
            bounds,
            collisions,
            astray: placement.astray(),
        };
        (picture, size.font)
    }

    /// The best full placement at any of these sizes.
    fn best_of<'s>(
        &'s self,
        some: Vec<Size>,
        sizes: &dyn Sizing,
        shapes: &'s [Shapes],
    ) -> (Size, Placement<'s>) {
        let is_hopeless = self.are_hopeless();
        let place = |size: Size| {
            let place = if is_hopeless { Placement::rough } else { Placement::new };
            (size, place(sizes.scene(size), self.captions, &shapes[size.font]))
        };
        let mut tried: Vec<(Size, Placement)> = some.into_par_iter().map(place).collect();
        for (survivors, tries) in ROUNDS.into_iter().filter(|_| !is_hopeless) {
            tried.truncate(survivors);
            let tries = self.tries(tries);
            tried.par_iter_mut().for_each(|(_, placement)| placement.improve(tries));
            tried.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        }
        tried.swap_remove(0)
    }

    /// So many forced moves for each label, as far as they can be afforded.
    fn tries(&self, each: usize) -> usize {
        (each * self.captions.len()).min(IMPROVEMENT_WORK / self.work())
    }

    /// The work of one placement grows with the labels times all that they can hit.
    fn work(&self) -> usize {
        let labels = self.captions.len();
        (labels * (labels + self.drawing.points.len() + self.drawing.edges.len())).max(1)
    }

    /// The few sizes at which a rough placement does best.
    fn promising_sizes(&self, sizes: &dyn Sizing, shapes: &[Shapes]) -> Vec<Size> {
        let mut range = sizes.range();
        if self.captions.is_empty() {
            range.truncate(1);
            return range;
        }
        let work = if self.nesting.is_some() { NESTED_ESTIMATE_WORK } else { ESTIMATE_WORK };
        // A crowded figure needs the smaller fonts, and sizes of all kinds.
        let affordable = if self.are_hopeless() { 1 } else { (work / self.work()).max(2) };
        let is_thorough = range.len() <= affordable;
        let first_font = self.fonts.len().saturating_sub((affordable / range.len()).max(1));
        let in_fonts = |&size: &Size| (first_font..self.fonts.len()).map(move |font| (size, font));
        let range: Vec<Size> = range
            .iter()
            .step_by(range.len().div_ceil(affordable))
            .flat_map(in_fonts)
            .map(|(size, font)| size.in_font(font, self.fonts))
            .collect();
        if range.len() == 1 {
            return range;
        }
        let mut best = Vec::new();
        self.estimate(range, sizes, shapes, &mut best);
        for factor in REFINEMENTS.into_iter().filter(|_| is_thorough) {
            self.estimate(self.around(sizes, best[0].1, factor), sizes, shapes, &mut best);
        }
        best.into_iter().take(FINALISTS).map(|(_, size)| size).collect()
    }

    /// Adds to `best` those sizes that come near it or beat it, and sorts it.
    fn estimate(
        &self,
        mut some: Vec<Size>,
        sizes: &dyn Sizing,
        shapes: &[Shapes],
        best: &mut Vec<(f64, Size)>,
    ) {
        some.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        // Batches of a fixed length keep the result independent of the number of threads.
        for batch in some.chunks(8) {
            let to_beat = best.first().map_or(f64::INFINITY, |(cost, _)| *cost);
            let estimate = |&size: &Size| {
                let limit = Some(to_beat - size.cost).filter(|&limit| limit > 0.0)?;
                let labels = Placement::estimate(
                    sizes.scene(size),
                    self.captions,
                    &shapes[size.font],
                    limit,
                )?;
                Some((size.cost + labels, size))
            };
            best.par_extend(batch.par_iter().filter_map(estimate));
            best.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
    }

    fn are_hopeless(&self) -> bool {
        labels::are_hopeless(self.captions, self.fonts[self.fonts.len() - 1], self.room)
    }

    fn shapes(&self, size: Points, scale: f64) -> Shapes {
        let shrunk = |shape: Paragraph| Paragraph {
            size: shape.size * (1.0 / scale),
            ascent: shape.ascent / scale,
            ..shape
        };
        let is_hopeless = self.are_hopeless();
        let shapes = |caption: &Caption| {
            let font = Font::new(size, caption.kind == Kind::Attributes);
            let gauge = Gauge {
                font,
                notation: caption.role.notation(self.notation),
                measures: self.measures,
            };
            let shapes = if is_hopeless {
                vec![wrap::block(&caption.names, gauge)]
            } else {
                paragraphs(&caption.names, gauge)
            };
            shapes.into_iter().map(shrunk).collect()
        };
        self.captions.par_iter().map(shapes).collect()
    }

    fn around(&self, sizes: &dyn Sizing, size: Size, factor: f64) -> Vec<Size> {
        let others = sizes.around(size, factor).into_iter();
        others.map(|other| other.in_font(size.font, self.fonts)).collect()
    }
}

fn cost((size, placement): &(Size, Placement)) -> f64 {
    size.cost + placement.cost()
}
