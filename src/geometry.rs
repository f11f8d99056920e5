//! Points, segments and boxes in the plane, with y pointing up.

use std::ops::{Add, AddAssign, Mul, Sub};

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Each coordinate by its own factor.
    pub fn times(self, factors: Point) -> Point {
        point(self.x * factors.x, self.y * factors.y)
    }

    pub fn mirrored(self) -> Point {
        point(-self.x, self.y)
    }

    pub fn rounded(self) -> Point {
        point(self.x.round(), self.y.round())
    }

    /// The unit vector at `angle`, counted anticlockwise from the right.
    pub fn at_angle(angle: f64) -> Point {
        point(libm::cos(angle), libm::sin(angle))
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Point) {
        *self = *self + other;
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

impl std::iter::Sum for Point {
    fn sum<I: Iterator<Item = Point>>(points: I) -> Point {
        points.fold(Point::default(), Add::add)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    pub fn between(points: &[Point], (from, to): (usize, usize)) -> Self {
        Self { from: points[from], to: points[to] }
    }

    pub fn vector(self) -> Point {
        self.to - self.from
    }

    pub fn distance(self, p: Point) -> f64 {
        let (along, offset) = (self.vector(), p - self.from);
        let foot = (offset.dot(along) / along.dot(along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (offset - along * foot).length()
    }

    /// Whether the two pass through each other. Touching does not count.
    pub fn crosses(self, other: Segment) -> bool {
        let separates = |line: Segment, ends: Segment| {
            let side = |p: Point| line.vector().cross(p - line.from);
            side(ends.from) * side(ends.to) < 0.0
        };
        separates(self, other) && separates(other, self)
    }

    pub fn bounds(self) -> Rect {
        Rect::at(self.from).union(Rect::at(self.to))
    }
}

/// An upright box, by its lower left and upper right corners.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn at(p: Point) -> Self {
        Self { min: p, max: p }
    }

    pub fn around(points: &[Point]) -> Self {
        points.iter().map(|&p| Self::at(p)).reduce(Self::union).unwrap_or_default()
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        (self.min + self.max) * 0.5
    }

    pub fn union(self, other: Rect) -> Rect {
        Rect {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn padded(self, x: f64, y: f64) -> Rect {
        Rect { min: self.min - point(x, y), max: self.max + point(x, y) }
    }

    pub fn overlaps(self, other: Rect) -> bool {
        (self.min.x < other.max.x)
            & (other.min.x < self.max.x)
            & (self.min.y < other.max.y)
            & (other.min.y < self.max.y)
    }

    pub fn contains(self, other: Rect) -> bool {
        self.union(other) == self
    }

    pub fn sides(self) -> [Segment; 4] {
        let corners =
            [self.min, point(self.max.x, self.min.y), self.max, point(self.min.x, self.max.y)];
        [0, 1, 2, 3].map(|at| Segment::between(&corners, (at, (at + 1) % 4)))
    }

    pub fn distance(self, p: Point) -> f64 {
        let outside = |low: f64, high: f64, at: f64| (low - at).max(at - high).max(0.0);
        point(outside(self.min.x, self.max.x, p.x), outside(self.min.y, self.max.y, p.y)).length()
    }

    pub fn is_hit_by(self, segment: Segment) -> bool {
        let (along, half) = (segment.vector(), self.size() * 0.5);
        let reach = along.x.abs() * half.y + along.y.abs() * half.x;
        self.overlaps(segment.bounds()) && along.cross(self.centre() - segment.from).abs() < reach
    }
}
