//! The sizes at which a nested diagram could be printed: its inner cell, the margin inside each box,
//! and the gaps between the boxes. Lengths are in millimetres, and costs in the labels' units.

use super::factors::INNER_EDGE;
use super::frame::{self, Frame};
use super::{INNER, Nesting, OUTER};
use crate::figure::labels::{Boxes, Scene};
use crate::figure::sizes::{self, OUTLINE, Size, Sizing, shortened};
use crate::geometry::mm::Point;
use crate::geometry::{self, point};

/// Between the outermost nodes' centres and their box, and between two boxes.
const MARGINS: [Point; 5] =
    [point(2.5, 2.5), point(4.5, 4.5), point(8.0, 5.0), point(12.0, 6.0), point(17.0, 8.0)];
const GAPS: [Point; 4] = [point(2.5, 5.5), point(4.0, 8.0), point(5.0, 12.0), point(14.0, 10.0)];
/// What is left of the room for labels outside all boxes.
const RESERVES: [Point; 3] = [point(0.0, 4.5), point(16.0, 8.0), point(36.0, 8.0)];
/// The cell over the one that suits the inner diagram.
const ENLARGEMENTS: [f64; 3] = [1.0, 1.3, 1.7];
/// The distance from a node to another edge that is worth growing for.
const WANTED_GAP: f64 = 2.2;
const LARGEST_RADIUS: f64 = 0.9;
const MOST_STRETCH: f64 = 1.9;
/// A cell shrinks by this factor until the diagram fits, and then margins and gaps do too.
const SHRINKING: f64 = 0.97;
const MOST_SHRINKINGS: usize = 12;

/// For each millimetre of margin, and by which lines between boxes rise less than `STEEP`.
const MARGIN: f64 = 0.9;
const FLAT: f64 = 2.0;
const STEEP: f64 = 9.0;
/// For each millimetre of the whole height.
const HEIGHT: f64 = 0.06;

pub struct NestedSizes<'a> {
    nesting: &'a Nesting,
    room: Point,
    /// Of the inner diagram, in cells.
    extent: geometry::Point,
    /// The side of a square cell that suits it.
    wanted: f64,
}

impl<'a> NestedSizes<'a> {
    pub fn new(nesting: &'a Nesting, room: Point) -> Self {
        let inner = nesting.factors[INNER].drawing();
        let wanted = INNER_EDGE.max(WANTED_GAP / inner.clearance().max(0.01)) / inner.mean_length();
        Self { nesting, room, extent: inner.bounds().size(), wanted }
    }

    /// This cell, or the largest smaller one with which the boxes stay within `room`.
    fn fitting(&self, mut cell: Point, margin: Point, gap: Point, room: Point) -> Size {
        let outer = self.nesting.factors[OUTER].drawing();
        let framed = |cell: Point| {
            frame::spaced(outer, self.extent.on_paper(cell) + margin * 2.0, gap, room)
        };
        let mut frame = framed(cell);
        for _ in 0..MOST_SHRINKINGS {
            let total = frame.total(outer);
            if total.x <= room.x && total.y <= room.y {
                break;
            }
            let factor = |total: f64, room: f64| {
                if total > room { (SHRINKING * room / total).max(0.5) } else { 1.0 }
            };
            cell = cell.times((factor(total.x, room.x), factor(total.y, room.y)));
            cell = point(cell.x.min(MOST_STRETCH * cell.y), cell.y.min(MOST_STRETCH * cell.x));
            frame = framed(cell);
        }
        let total = frame.total(outer);
        let factor = (room.x / total.x).min(room.y / total.y).min(1.0);
        self.size(cell * factor, frame.scaled(factor), gap * factor)
    }

    fn size(&self, cell: Point, frame: Frame, gap: Point) -> Size {
        let (outer, inner) =
            (self.nesting.factors[OUTER].drawing(), self.nesting.factors[INNER].drawing());
        let clearance = sizes::clearance(inner, cell.x / cell.y) * cell.y;
        let (side, margin) = ((cell.x * cell.y).sqrt(), self.margin(cell, frame));
        let cost =
            sizes::cost(side / side.min(self.wanted), cell.x / cell.y, WANTED_GAP, clearance)
                + sizes::cost(side.min(self.wanted) / self.wanted, 1.0, 0.0, f64::INFINITY)
                + MARGIN * (margin.x + margin.y)
                + FLAT * (STEEP - gap.y).max(0.0)
                + HEIGHT * frame.total(outer).y;
        Size {
            cell: point(shortened(cell.x), shortened(cell.y)),
            radius: sizes::radius(clearance.min(1.5 * margin.x.min(margin.y))).min(LARGEST_RADIUS),
            font: 0,
            cost,
            is_squeezed: cell.x.min(cell.y) < sizes::SQUEEZED * self.wanted,
            frame: Some((frame, gap)),
        }
    }

    fn margin(&self, cell: Point, frame: Frame) -> Point {
        (frame.size - self.extent.on_paper(cell)) * 0.5
    }

    /// The room for the boxes, of which labels take at most a third.
    fn less(&self, reserve: Point) -> Point {
        point(
            self.room.x - reserve.x.min(self.room.x / 3.0),
            self.room.y - reserve.y.min(self.room.y / 3.0),
        ) - point(2.0, 2.0) * OUTLINE.min(self.room.x.min(self.room.y) / 10.0)
    }
}

impl Sizing for NestedSizes<'_> {
    fn range(&self) -> Vec<Size> {
        let mut sizes = Vec::new();
        for (margin, gap) in MARGINS.into_iter().flat_map(|margin| GAPS.map(|gap| (margin, gap))) {
            for (reserve, factor) in
                RESERVES.into_iter().flat_map(|own| ENLARGEMENTS.map(|factor| (own, factor)))
            {
                let cell = point(1.0, 1.0) * (factor * self.wanted);
                sizes.push(self.fitting(cell, margin, gap, self.less(reserve)));
            }
        }
        sizes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        sizes.dedup_by(|a, b| (a.cost - b.cost).abs() < 0.02);
        sizes
    }

    fn around(&self, size: Size, factor: f64) -> Vec<Size> {
        let (frame, gap) = size.frame.unwrap_or_default();
        let (cell, margin) = (size.cell, self.margin(size.cell, frame));
        let changes = [factor, 1.0 / factor].map(|own| [(own, 1.0), (1.0, own)]);
        let varied = |change @ (x, y): (f64, f64)| {
            let more = (x * x * x, y * y * y);
            [
                (cell.times(change), margin, gap),
                (cell, margin.times(more), gap),
                (cell, margin, gap.times(more)),
            ]
        };
        let is_sound = |(cell, own, apart): &(Point, Point, Point)| {
            (cell.x / cell.y).max(cell.y / cell.x) <= MOST_STRETCH
                && own.x.min(own.y) >= MARGINS[0].x.min(margin.x).min(margin.y)
                && apart.x >= GAPS[0].x.min(gap.x)
                && apart.y >= GAPS[0].y.min(gap.y)
        };
        let all = changes.into_iter().flatten().flat_map(varied).filter(is_sound);
        all.map(|(cell, margin, gap)| self.fitting(cell, margin, gap, self.less(Point::default())))
            .collect()
    }

    fn scene(&self, size: Size) -> Scene {
        let (nesting, (frame, _)) = (self.nesting, size.frame.unwrap_or_default());
        let plan = nesting.plan(size.cell, frame);
        let boxes = Boxes {
            of_sites: (0..plan.sites.len()).map(|site| nesting.outer(site)).collect(),
            rects: plan.boxes,
            links: plan.links,
            full: nesting.full,
        };
        Scene::new(plan.sites, nesting.inner_edges(), size.radius + OUTLINE, self.room)
            .in_boxes(boxes)
    }
}
