//! Points, segments and boxes in the plane, with y pointing up. Each knows its unit: cells, unless it says otherwise.

use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Index, Mul, Sub};

/// Marks the unit of a point, so that cells and millimetres cannot be mixed up.
pub trait LengthUnit: Copy + Default + PartialEq {}

/// The unit of a layout: one cell of its grid, which has no printed size yet.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct CellUnit;

/// The unit of lengths on paper.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Millimetre;

impl LengthUnit for CellUnit {}
impl LengthUnit for Millimetre {}

/// Points, segments and boxes on paper, in millimetres.
pub mod mm {
    use crate::geometry::{self, Millimetre};

    pub type Point = geometry::Point<Millimetre>;
    pub type Segment = geometry::Segment<Millimetre>;
    pub type Rect = geometry::Rect<Millimetre>;
}

/// A point, or a vector between two.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Point<U = CellUnit> {
    pub x: f64,
    pub y: f64,
    unit: PhantomData<U>,
}

pub const fn point<U>(x: f64, y: f64) -> Point<U> {
    Point { x, y, unit: PhantomData }
}

impl<U: LengthUnit> Point<U> {
    pub fn dot(self, other: Point<U>) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Point<U>) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Multiplies each coordinate by its own factor.
    pub fn times(self, (x, y): (f64, f64)) -> Point<U> {
        point(self.x * x, self.y * y)
    }

    /// Converts a point on paper to cells. `cell` is the printed width and height of one.
    pub fn in_cells(self, cell: Self) -> Point {
        point(self.x / cell.x, self.y / cell.y)
    }

    pub fn mirrored(self) -> Point<U> {
        point(-self.x, self.y)
    }

    pub fn rounded(self) -> Point<U> {
        point(self.x.round(), self.y.round())
    }

    /// The unit vector at `angle`, counted anticlockwise from the right.
    pub fn at_angle(angle: f64) -> Point<U> {
        point(libm::cos(angle), libm::sin(angle))
    }
}

impl Point {
    /// Converts a point in cells to millimetres. `cell` is the printed width and height of one.
    pub fn on_paper(self, cell: mm::Point) -> mm::Point {
        point(self.x * cell.x, self.y * cell.y)
    }
}

impl<U: LengthUnit> Add for Point<U> {
    type Output = Point<U>;
    fn add(self, other: Point<U>) -> Point<U> {
        point(self.x + other.x, self.y + other.y)
    }
}

impl<U: LengthUnit> AddAssign for Point<U> {
    fn add_assign(&mut self, other: Point<U>) {
        *self = *self + other;
    }
}

impl<U: LengthUnit> Sub for Point<U> {
    type Output = Point<U>;
    fn sub(self, other: Point<U>) -> Point<U> {
        point(self.x - other.x, self.y - other.y)
    }
}

impl<U: LengthUnit> Mul<f64> for Point<U> {
    type Output = Point<U>;
    fn mul(self, factor: f64) -> Point<U> {
        point(self.x * factor, self.y * factor)
    }
}

impl<U: LengthUnit> std::iter::Sum for Point<U> {
    fn sum<I: Iterator<Item = Point<U>>>(points: I) -> Point<U> {
        points.fold(Point::default(), Add::add)
    }
}

/// The straight line between two points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment<U = CellUnit> {
    pub from: Point<U>,
    pub to: Point<U>,
}

impl<U: LengthUnit> Segment<U> {
    pub fn between<I>(points: &[Point<U>], (from, to): (I, I)) -> Self
    where
        [Point<U>]: Index<I, Output = Point<U>>,
    {
        Self { from: points[from], to: points[to] }
    }

    pub fn vector(self) -> Point<U> {
        self.to - self.from
    }

    pub fn distance(self, p: Point<U>) -> f64 {
        let (along, offset) = (self.vector(), p - self.from);
        let foot = (offset.dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (offset - along * foot).length()
    }

    /// Whether the two segments pass through each other. Touching does not count.
    pub fn crosses(self, other: Segment<U>) -> bool {
        let separates = |line: Segment<U>, ends: Segment<U>| {
            let side = |p: Point<U>| line.vector().cross(p - line.from);
            side(ends.from) * side(ends.to) < 0.0
        };
        separates(self, other) && separates(other, self)
    }

    pub fn bounds(self) -> Rect<U> {
        Rect::at(self.from).union(Rect::at(self.to))
    }
}

/// An upright box, by its lower left and upper right corners.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Rect<U = CellUnit> {
    pub min: Point<U>,
    pub max: Point<U>,
}

impl<U: LengthUnit> Rect<U> {
    pub fn at(p: Point<U>) -> Self {
        Self { min: p, max: p }
    }

    pub fn around(points: &[Point<U>]) -> Self {
        points.iter().map(|&p| Self::at(p)).reduce(Self::union).unwrap_or_default()
    }

    pub fn size(self) -> Point<U> {
        self.max - self.min
    }

    pub fn centre(self) -> Point<U> {
        (self.min + self.max) * 0.5
    }

    pub fn union(self, other: Rect<U>) -> Rect<U> {
        Rect {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn padded(self, x: f64, y: f64) -> Rect<U> {
        Rect { min: self.min - point(x, y), max: self.max + point(x, y) }
    }

    pub fn overlaps(self, other: Rect<U>) -> bool {
        (self.min.x < other.max.x)
            & (other.min.x < self.max.x)
            & (self.min.y < other.max.y)
            & (other.min.y < self.max.y)
    }

    pub fn sides(self) -> [Segment<U>; 4] {
        let corners =
            [self.min, point(self.max.x, self.min.y), self.max, point(self.min.x, self.max.y)];
        [0, 1, 2, 3].map(|at| Segment::between(&corners, (at, (at + 1) % 4)))
    }

    pub fn distance(self, p: Point<U>) -> f64 {
        let outside = |low: f64, high: f64, at: f64| (low - at).max(at - high).max(0.0);
        point::<U>(outside(self.min.x, self.max.x, p.x), outside(self.min.y, self.max.y, p.y))
            .length()
    }

    /// Where the segment from the centre to `towards` leaves the box, or `towards` if that is
    /// inside.
    pub fn exit(self, towards: Point<U>) -> Point<U> {
        let (way, half) = (towards - self.centre(), self.size() * 0.5);
        self.centre() + way * (half.x / way.x.abs()).min(half.y / way.y.abs()).min(1.0)
    }

    pub fn is_hit_by(self, segment: Segment<U>) -> bool {
        let (along, half) = (segment.vector(), self.size() * 0.5);
        let reach = along.x.abs() * half.y + along.y.abs() * half.x;
        self.overlaps(segment.bounds()) && along.cross(self.centre() - segment.from).abs() < reach
    }
}
