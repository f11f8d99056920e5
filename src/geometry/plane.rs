//! Points, segments and boxes in the plane, with y pointing up.

use std::ops::{Add, AddAssign, Div, Index, Mul, Neg, Sub};

use super::length::Mm;

/// What a point is measured in: a bare `f64` for cells, or [`Mm`] on paper.
pub trait Coordinate:
    Copy
    + Default
    + PartialOrd
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + Div<Output = f64>
{
    fn new(number: f64) -> Self;

    fn min(self, other: Self) -> Self {
        Self::new(f64::min(self.into(), other.into()))
    }

    fn max(self, other: Self) -> Self {
        Self::new(f64::max(self.into(), other.into()))
    }

    fn abs(self) -> Self {
        Self::new(f64::abs(self.into()))
    }

    /// The product of two lengths, in square units.
    fn area(self, other: Self) -> f64 {
        (self * other.into()).into()
    }
}

impl Coordinate for f64 {
    fn new(number: f64) -> Self {
        number
    }
}

impl Coordinate for Mm {
    fn new(number: f64) -> Self {
        Self(number)
    }
}

/// A point, or a vector between two.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Point<U = f64> {
    pub x: U,
    pub y: U,
}

pub const fn point<U>(x: U, y: U) -> Point<U> {
    Point { x, y }
}

impl<U: Coordinate> Point<U> {
    pub fn dot(self, other: Point<U>) -> f64 {
        self.x.area(other.x) + self.y.area(other.y)
    }

    pub fn cross(self, other: Point<U>) -> f64 {
        self.x.area(other.y) - self.y.area(other.x)
    }

    pub fn length(self) -> U {
        U::new(self.dot(self).sqrt())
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
}

impl Point<Mm> {
    /// The area of a box of this size, in square millimetres.
    pub fn area(self) -> f64 {
        self.x.area(self.y)
    }

    /// The two coordinates, as the vector kernels of the page take them.
    pub fn to_f32(self) -> [f32; 2] {
        [self.x.to_f32(), self.y.to_f32()]
    }
}

impl Point {
    pub fn rounded(self) -> Point {
        point(self.x.round(), self.y.round())
    }

    /// The unit vector at `angle`, counted anticlockwise from the right.
    pub fn at_angle(angle: f64) -> Point {
        point(libm::cos(angle), libm::sin(angle))
    }

    /// Converts a point in cells to millimetres. `cell` is the printed width and height of one.
    pub fn on_paper(self, cell: Point<Mm>) -> Point<Mm> {
        point(self.x * cell.x, self.y * cell.y)
    }
}

impl<U: Coordinate> Add for Point<U> {
    type Output = Point<U>;
    fn add(self, other: Point<U>) -> Point<U> {
        point(self.x + other.x, self.y + other.y)
    }
}

impl<U: Coordinate> AddAssign for Point<U> {
    fn add_assign(&mut self, other: Point<U>) {
        *self = *self + other;
    }
}

impl<U: Coordinate> Sub for Point<U> {
    type Output = Point<U>;
    fn sub(self, other: Point<U>) -> Point<U> {
        point(self.x - other.x, self.y - other.y)
    }
}

impl<U: Coordinate> Mul<f64> for Point<U> {
    type Output = Point<U>;
    fn mul(self, factor: f64) -> Point<U> {
        point(self.x * factor, self.y * factor)
    }
}

impl<U: Coordinate> std::iter::Sum for Point<U> {
    fn sum<I: Iterator<Item = Point<U>>>(points: I) -> Point<U> {
        points.fold(Point::default(), Add::add)
    }
}

/// The straight line between two points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment<U = f64> {
    pub from: Point<U>,
    pub to: Point<U>,
}

impl<U: Coordinate> Segment<U> {
    pub fn between<I>(points: &[Point<U>], (from, to): (I, I)) -> Self
    where
        [Point<U>]: Index<I, Output = Point<U>>,
    {
        Self { from: points[from], to: points[to] }
    }

    pub fn vector(self) -> Point<U> {
        self.to - self.from
    }

    pub fn distance(self, p: Point<U>) -> U {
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
pub struct Rect<U = f64> {
    pub min: Point<U>,
    pub max: Point<U>,
}

impl<U: Coordinate> Rect<U> {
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

    pub fn padded(self, x: U, y: U) -> Rect<U> {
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

    pub fn distance(self, p: Point<U>) -> U {
        let outside = |low: U, high: U, at: U| (low - at).max(at - high).max(U::default());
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
        let reach = along.x.abs().area(half.y) + along.y.abs().area(half.x);
        self.overlaps(segment.bounds()) && along.cross(self.centre() - segment.from).abs() < reach
    }
}
