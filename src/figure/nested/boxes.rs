//! The boxes of a nested diagram and the lines between them.

use super::{INNER, Nesting, OUTER};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::{Mm, point};
use crate::lattice::Node;
use crate::layout::quality::Drawing;

/// The radius of a box's corners, unless the box is very small.
const CORNER: Mm = Mm(2.0);
/// The factor by which boxes move apart while a line meets one.
const WIDENING: f64 = 1.07;
/// How often the boxes may move apart along each axis.
const MOST_WIDENINGS: i32 = 45;

/// The size and the spacing of the boxes of a nested diagram.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct BoxGrid {
    /// The width and height of each box.
    pub size: Point,
    /// The width and height of a cell of the outer factor's grid.
    pub step: Point,
}

impl BoxGrid {
    pub fn scaled(self, factor: f64) -> Self {
        Self { size: self.size * factor, step: self.step * factor }
    }

    pub fn corner(self) -> Mm {
        CORNER.min(self.size.x.min(self.size.y) / 4.0)
    }

    /// The width and height that all boxes take together.
    pub fn total(self, outer: Drawing) -> Point {
        outer.bounds().size().on_paper(self.step) + self.size
    }

    fn boxes(self, outer: Drawing) -> Vec<Rect> {
        let half = self.size * 0.5;
        outer
            .points
            .iter()
            .map(|p| Rect::at(p.on_paper(self.step)).padded(half.x, half.y))
            .collect()
    }

    /// The line from the top of one box to the bottom of another, as near to the line between their
    /// centres as it can be.
    fn link(self, lower: Rect, upper: Rect) -> Segment {
        let (along, half) = (upper.centre() - lower.centre(), self.size * 0.5);
        let most = half.x - 1.5 * self.corner();
        let port = point((along.x * half.y.0 / along.y.0).clamp(-most, most), half.y);
        Segment { from: lower.centre() + port, to: upper.centre() - port }
    }

    /// Whether each line keeps this far from the boxes that it does not join.
    fn is_clear(self, outer: Drawing, margin: Mm) -> bool {
        let boxes = self.boxes(outer);
        outer.edges.iter().all(|&(lower, upper)| {
            let link = self.link(boxes[lower], boxes[upper]);
            let mut others = Node::all(boxes.len()).filter(|&at| at != lower && at != upper);
            !others.any(|at| boxes[at].padded(margin, margin).is_hit_by(link))
        })
    }
}

/// The spacing that suits the `room` best among those in which boxes of this `size` keep this
/// `gap`, and no line runs through a box.
pub fn spaced(outer: Drawing, size: Point, gap: Point, room: Point) -> BoxGrid {
    let pitch = size + gap;
    let least_rise = outer.segments().map(|edge| edge.vector().y).fold(f64::INFINITY, f64::min);
    let excess = |box_grid: BoxGrid| {
        let total = box_grid.total(outer);
        (total.x / room.x).max(total.y / room.y)
    };
    let mut box_grid = BoxGrid { size, step: point(Mm::ZERO, pitch.y / least_rise.max(1e-3)) };
    let mut best: Option<BoxGrid> = None;
    for _ in 0..MOST_WIDENINGS {
        let to_beat = best.map_or(f64::INFINITY, excess);
        if box_grid.total(outer).y / room.y >= to_beat {
            break;
        }
        let pairs = outer
            .points
            .iter()
            .enumerate()
            .flat_map(|(at, &p)| outer.points[..at].iter().map(move |&q| p - q));
        // Boxes that are not side by side need no room for a line between them.
        let level =
            pairs.filter(|apart| apart.y.abs() * box_grid.step.y < size.y + gap.x.min(gap.y / 2.0));
        let nearest = level.map(|apart| apart.x.abs()).fold(f64::INFINITY, f64::min);
        // With none side by side, a slanted line still has to look so.
        let width = outer.bounds().size().x.max(1.0);
        let least = (pitch.x / nearest.max(1e-3)).max(pitch.x / (2.0 * width));
        let widened = |count: i32| BoxGrid {
            step: point(least * libm::pow(WIDENING, count.into()), box_grid.step.y),
            ..box_grid
        };
        let mut tried = (0..MOST_WIDENINGS).map(widened).take_while(|&own| excess(own) < to_beat);
        best = tried.find(|own| own.is_clear(outer, (gap.y / 6.0).min(Mm(1.5)))).or(best);
        box_grid.step.y *= WIDENING;
    }
    // Only an outer drawing with a node on an edge has no clear spacing.
    best.unwrap_or(BoxGrid { size, step: pitch * (1.0 / least_rise.max(1e-3)) })
}

/// Where the sites, the boxes and the lines between boxes stand on paper. A plain diagram has only
/// sites.
#[derive(Debug, Clone)]
pub struct Coordinates {
    pub sites: Vec<Point>,
    pub boxes: Vec<Rect>,
    /// The line for each edge of the outer factor.
    pub links: Vec<Segment>,
}

impl Nesting {
    /// Where everything stands if the inner factor has cells of this size.
    pub fn coordinates(&self, cell: Point, box_grid: BoxGrid) -> Coordinates {
        let [outer, inner] = self.factors.each_ref().map(|factor| factor.drawing());
        let (boxes, middle) = (box_grid.boxes(outer), inner.bounds().centre());
        let node = |pair: &[Node; 2]| {
            boxes[pair[OUTER]].centre() + (inner.points[pair[INNER]] - middle).on_paper(cell)
        };
        Coordinates {
            sites: self
                .pairs
                .iter()
                .map(node)
                .chain(boxes.iter().map(|own| own.centre()))
                .collect(),
            links: outer.edges.iter().map(|&(a, b)| box_grid.link(boxes[a], boxes[b])).collect(),
            boxes,
        }
    }
}
