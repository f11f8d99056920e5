//! Points, segments and boxes in the plane, with y pointing up. Each knows its unit: cells, unless it says otherwise.

use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Mul, Sub};

pub trait Unit: Copy + Default + PartialEq {}

/// The grid of a layout, which has no size yet.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Cell;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Millimetre;

impl Unit for Cell {}
impl Unit for Millimetre {}

/// Points, segments and boxes on paper, in millimetres.
pub mod mm {
    pub type Point = super::Point<super::Millimetre>;
    pub type Segment = super::Segment<super::Millimetre>;
    pub type Rect = super::Rect<super::Millimetre>;
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Point<U = Cell> {
    pub x: f64,
    pub y: f64,
    unit: PhantomData<U>,
}

pub const fn point<U>(x: f64, y: f64) -> Point<U> {
    Point { x, y, unit: PhantomData }
}

impl<U: Unit> Point<U> {
    pub fn dot(self, other: Point<U>) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Point<U>) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Each coordinate by its own factor.
    pub fn times(self, (x, y): (f64, f64)) -> Point<U> {
        point(self.x * x, self.y * y)
    }

    /// This place on paper, counted in cells of this size.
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
    /// This place on paper, where a cell has this size.
    pub fn on_paper(self, cell: mm::Point) -> mm::Point {
        point(self.x * cell.x, self.y * cell.y)
    }
}

impl<U: Unit> Add for Point<U> {
    type Output = Point<U>;
    fn add(self, other: Point<U>) -> Point<U> {
        point(self.x + other.x, self.y + other.y)
    }
}

impl<U: Unit> AddAssign for Point<U> {
    fn add_assign(&mut self, other: Point<U>) {
        *self = *self + other;
    }
}

impl<U: Unit> Sub for Point<U> {
    type Output = Point<U>;
    fn sub(self, other: Point<U>) -> Point<U> {
        point(self.x - other.x, self.y - other.y)
    }
}

impl<U: Unit> Mul<f64> for Point<U> {
    type Output = Point<U>;
    fn mul(self, factor: f64) -> Point<U> {
        point(self.x * factor, self.y * factor)
    }
}

impl<U: Unit> std::iter::Sum for Point<U> {
    fn sum<I: Iterator<Item = Point<U>>>(points: I) -> Point<U> {
        points.fold(Point::default(), Add::add)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment<U = Cell> {
    pub from: Point<U>,
    pub to: Point<U>,
}

impl<U: Unit> Segment<U> {
    pub fn between(points: &[Point<U>], (from, to): (usize, usize)) -> Self {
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

    /// Whether the two pass through each other. Touching does not count.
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
pub struct Rect<U = Cell> {
    pub min: Point<U>,
    pub max: Point<U>,
}

impl<U: Unit> Rect<U> {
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

    /// Where the way from its centre to this point leaves it, or the point itself if that is inside.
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
