//! The sizes at which a nested diagram could be printed: its inner cell, the margin inside each box,
//! and the gaps between the boxes. Lengths are in millimetres.

use super::frame::{self, Frame};
use super::{INNER, Nesting, OUTER};
use crate::figure::plain::Outline;
use crate::geometry::mm::Point;
use crate::geometry::point;
use crate::page::search::Fixed;
use crate::page::size::{self, Cell, MOST_NESTED_STRETCH, OUTLINE};
use crate::page::{Boxes, Scene, Sheet, Subject, WEIGHTS};
use crate::random::Random;

/// The length of a mean inner edge that is aimed at.
pub const INNER_EDGE: f64 = 9.0;
/// The distance from a node to another edge that is worth growing for, and the largest node.
const WANTED_GAP: f64 = 2.2;
const LARGEST_RADIUS: f64 = 0.9;
/// Between the outermost nodes' centres and their box, and between two boxes; the least come first.
const MARGINS: [Point; 4] = [point(2.0, 2.0), point(4.5, 4.5), point(9.0, 5.0), point(15.0, 7.0)];
const GAPS: [Point; 3] = [point(2.5, 5.5), point(4.0, 9.0), point(12.0, 11.0)];
/// Lines between boxes that rise by less than this are hard to tell apart.
const STEEP: f64 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    pub cell: Cell,
    pub frame: Frame,
    margin: Point,
    gap: Point,
}

pub struct Nested<'a> {
    nesting: &'a Nesting,
    inner: Outline<'a>,
    sheet: &'a Sheet,
}

impl<'a> Nested<'a> {
    pub fn of(nesting: &'a Nesting, sheet: &'a Sheet) -> Self {
        Self { nesting, inner: Outline::of(nesting.factors[INNER].drawing()), sheet }
    }

    pub fn radius(&self, size: Size) -> f64 {
        let to_box = 1.5 * size.margin.x.min(size.margin.y);
        size::radius(self.inner.gap(size.cell).min(to_box)).min(LARGEST_RADIUS)
    }

    /// This cell, or the largest smaller one with which the boxes leave a `reserve` of the room.
    /// If that is not enough, margins and gaps shrink too.
    fn fitting(&self, mut cell: Cell, margin: Point, gap: Point, reserve: Point) -> Size {
        let (outer, whole) = (self.nesting.factors[OUTER].drawing(), self.sheet.room);
        let left = |room: f64, reserve: f64| room - (reserve + 3.0 * OUTLINE).min(room / 3.0);
        let room = point(left(whole.x, reserve.x), left(whole.y, reserve.y));
        let [columns, rows] = self.inner.extent.map(f64::from);
        let framed = |cell: Cell| {
            frame::spaced(outer, cell.sides().times((columns, rows)) + margin * 2.0, gap, room)
        };
        let shares = |frame: Frame| [room.x / frame.total(outer).x, room.y / frame.total(outer).y];
        let mut frame = framed(cell);
        for _ in 0..12 {
            let [x, y] =
                shares(frame).map(|share| if share < 1.0 { (0.98 * share).max(0.5) } else { 1.0 });
            if x.min(y) == 1.0 {
                break;
            }
            cell = Cell::inside(cell.sides().times((x, y)), MOST_NESTED_STRETCH);
            frame = framed(cell);
        }
        let factor = shares(frame).into_iter().fold(1.0, f64::min);
        let (cell, frame) = (cell.scaled(factor as f32), frame.scaled(factor));
        Size { cell, frame, margin: margin * factor, gap: gap * factor }
    }
}

impl<'a> Subject<'a> for Nested<'a> {
    type Size = Size;

    fn ladder(&self) -> Vec<Size> {
        let usual = Cell { height: INNER_EDGE as f32 / self.inner.mean_edge, stretch: 0 };
        let mut sizes = Vec::new();
        for (margin, gap) in MARGINS.into_iter().flat_map(|margin| GAPS.map(|gap| (margin, gap))) {
            for reserve in [point(0.0, 4.5), point(24.0, 8.0)] {
                sizes.extend(
                    [1.0, 1.4, 2.0].map(|by| self.fitting(usual.scaled(by), margin, gap, reserve)),
                );
            }
        }
        sizes
    }

    fn varied(&self, size: Size, random: &mut Random) -> Size {
        let Size { mut cell, mut margin, mut gap, .. } = size;
        let factor = *random.pick(&[0.8, 0.92, 1.09, 1.25]);
        let factors = *random.pick(&[(factor, 1.0), (1.0, factor)]);
        let changed = |own: Point, least: Point| {
            let new = own.times(factors);
            point(new.x.max(least.x.min(own.x)), new.y.max(least.y.min(own.y)))
        };
        match random.below(4) {
            0 => margin = changed(margin, MARGINS[0]),
            1 => gap = changed(gap, GAPS[0]),
            _ => cell = cell.varied(MOST_NESTED_STRETCH, random),
        }
        self.fitting(cell, margin, gap, Point::default())
    }

    fn cost(&self, size: Size) -> f32 {
        let gap = (self.inner.gap(size.cell) / WANTED_GAP) as f32;
        size.cell.cost(self.inner.mean_edge, self.sheet, gap)
            + WEIGHTS.box_margin * (size.margin.x + size.margin.y + size.gap.x / 4.0) as f32
            + WEIGHTS.flat_links * (STEEP - size.gap.y).max(0.0) as f32
    }

    fn scene(&self, size: Size) -> Scene<'a> {
        let (nesting, plan) = (self.nesting, self.nesting.plan(size.cell.sides(), size.frame));
        let sites = plan.sites.iter().map(|p| [p.x as f32, p.y as f32]).collect();
        let boxes = Boxes {
            of_sites: (0..plan.sites.len()).map(|site| nesting.outer(site)).collect(),
            rects: plan.boxes,
            links: plan.links,
            full: nesting.full,
        };
        Scene::new(sites, nesting.inner_edges(), self.radius(size), boxes)
    }
}

impl<'a> Fixed<'a> for Nested<'a> {
    fn scaled(&self, size: Size, factor: f32) -> Size {
        self.fitting(size.cell.scaled(factor), size.margin, size.gap, Point::default())
    }
}
