//! Lengths, and the points, segments and boxes of the plane. Each knows its unit: a point is in
//! cells of a layout's grid, which have no printed size yet, unless it is one of [`mm`].

mod length;
mod plane;

pub use length::{Em, Mm};
pub use plane::{Point, Rect, Segment, point};

/// Points, segments and boxes on paper.
pub mod mm {
    use crate::geometry::{Mm, plane};

    pub type Point = plane::Point<Mm>;
    pub type Segment = plane::Segment<Mm>;
    pub type Rect = plane::Rect<Mm>;

    /// The point that is so many millimetres to the right and up.
    pub const fn point(x: f64, y: f64) -> Point {
        Point { x: Mm(x), y: Mm(y) }
    }
}
