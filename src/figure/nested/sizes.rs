//! The sizes at which a nested diagram could be printed: its inner cell, the margin inside each box,
//! and the gaps between the boxes.

use super::boxes::{self, BoxGrid};
use super::{INNER, Nesting, OUTER};
use crate::figure::plain::MeasuredDrawing;
use crate::geometry::mm::Point;
use crate::geometry::{Mm, mm, point};
use crate::lattice::Node;
use crate::page::search::FixedDrawing;
use crate::page::size::{self, CellSize, MOST_NESTED_STRETCH, OUTLINE};
use crate::page::{Boxes, PageSpec, Printable, Scene, WEIGHTS};
use crate::random::Random;

/// The mean length of an inner edge that is aimed at.
pub const INNER_EDGE: Mm = Mm(9.0);
/// The distance from a node to another edge that is worth enlarging the inner diagram for.
const WANTED_GAP: Mm = Mm(2.2);
/// The greatest radius of a node in a box.
const LARGEST_RADIUS: Mm = Mm(0.9);
/// The margins to start from, between the outermost nodes' centres and their box. The least comes
/// first.
const MARGINS: [Point; 4] =
    [mm::point(2.0, 2.0), mm::point(4.5, 4.5), mm::point(9.0, 5.0), mm::point(15.0, 7.0)];
/// The gaps to start from between two boxes. The least comes first.
const GAPS: [Point; 3] = [mm::point(2.5, 5.5), mm::point(4.0, 9.0), mm::point(12.0, 11.0)];
/// Lines between boxes that rise by less than this are hard to tell apart.
const STEEP: Mm = Mm(9.0);

/// One size at which a nested diagram can be printed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NestedSize {
    pub cell: CellSize,
    pub box_grid: BoxGrid,
    margin: Point,
    gap: Point,
}

/// A nested diagram with fixed nodes, as the model of the page sees it.
pub struct NestedDrawing<'a> {
    nesting: &'a Nesting,
    inner: MeasuredDrawing<'a>,
    page_spec: &'a PageSpec,
}

impl<'a> NestedDrawing<'a> {
    pub fn of(nesting: &'a Nesting, page_spec: &'a PageSpec) -> Self {
        Self { nesting, inner: MeasuredDrawing::of(nesting.factors[INNER].drawing()), page_spec }
    }

    pub fn radius(&self, size: NestedSize) -> Mm {
        let to_box = 1.5 * size.margin.x.min(size.margin.y);
        size::radius(self.inner.gap(size.cell).min(to_box)).min(LARGEST_RADIUS)
    }

    /// This cell, or the largest smaller one with which the boxes leave a `reserve` of the room.
    /// If that is not enough, margins and gaps shrink too.
    fn fitting(&self, mut cell: CellSize, margin: Point, gap: Point, reserve: Point) -> NestedSize {
        let (outer, whole) = (self.nesting.factors[OUTER].drawing(), self.page_spec.room);
        let left = |room: Mm, reserve: Mm| room - (reserve + 3.0 * OUTLINE).min(room / 3.0);
        let room = point(left(whole.x, reserve.x), left(whole.y, reserve.y));
        let [columns, rows] = self.inner.extent.map(f64::from);
        let framed = |cell: CellSize| {
            boxes::spaced(outer, cell.sides().times((columns, rows)) + margin * 2.0, gap, room)
        };
        let shares = |box_grid: BoxGrid| {
            [room.x / box_grid.total(outer).x, room.y / box_grid.total(outer).y]
        };
        let mut box_grid = framed(cell);
        for _ in 0..12 {
            let [x, y] = shares(box_grid)
                .map(|share| if share < 1.0 { (0.98 * share).max(0.5) } else { 1.0 });
            if x.min(y) == 1.0 {
                break;
            }
            cell = CellSize::inside(cell.sides().times((x, y)), MOST_NESTED_STRETCH);
            box_grid = framed(cell);
        }
        let factor = shares(box_grid).into_iter().fold(1.0, f64::min);
        let (cell, box_grid) = (cell.scaled(factor as f32), box_grid.scaled(factor));
        NestedSize { cell, box_grid, margin: margin * factor, gap: gap * factor }
    }
}

impl<'a> Printable<'a> for NestedDrawing<'a> {
    type Size = NestedSize;

    fn start_sizes(&self) -> Vec<NestedSize> {
        let usual = CellSize { height: INNER_EDGE.to_f32() / self.inner.mean_edge, stretch: 0 };
        let mut sizes = Vec::new();
        for (margin, gap) in MARGINS.into_iter().flat_map(|margin| GAPS.map(|gap| (margin, gap))) {
            for reserve in [mm::point(0.0, 4.5), mm::point(24.0, 8.0)] {
                sizes.extend(
                    [1.0, 1.4, 2.0].map(|by| self.fitting(usual.scaled(by), margin, gap, reserve)),
                );
            }
        }
        sizes
    }

    fn varied(&self, size: NestedSize, random: &mut Random) -> NestedSize {
        let NestedSize { mut cell, mut margin, mut gap, .. } = size;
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

    fn cost(&self, size: NestedSize) -> f32 {
        let gap = (self.inner.gap(size.cell) / WANTED_GAP) as f32;
        size.cell.cost(self.inner.mean_edge, self.page_spec, gap)
            + WEIGHTS.box_margin * (size.margin.x + size.margin.y + size.gap.x / 4.0).to_f32()
            + WEIGHTS.flat_links * (STEEP - size.gap.y).max(Mm::ZERO).to_f32()
    }

    fn scene(&self, size: NestedSize) -> Scene<'a> {
        let (nesting, coordinates) =
            (self.nesting, self.nesting.coordinates(size.cell.sides(), size.box_grid));
        let sites = coordinates.sites.iter().map(|p| p.to_f32()).collect();
        let boxes = Boxes {
            of_sites: Node::all(coordinates.sites.len())
                .map(|site| nesting.outer(site).index())
                .collect(),
            rects: coordinates.boxes,
            links: coordinates.links,
            full: nesting.full,
        };
        Scene::new(sites, nesting.inner_edges(), self.radius(size), boxes)
    }
}

impl<'a> FixedDrawing<'a> for NestedDrawing<'a> {
    fn scaled(&self, size: NestedSize, factor: f32) -> NestedSize {
        self.fitting(size.cell.scaled(factor), size.margin, size.gap, Point::default())
    }
}
