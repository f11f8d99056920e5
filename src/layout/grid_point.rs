//! Whole coordinates on the grid.

use crate::geometry::{Point, point};

/// A point of the grid, or a vector between two.
pub type GridPoint = [i32; 2];

pub fn common_divisor(a: i32, b: i32) -> i32 {
    if b == 0 { a.abs() } else { common_divisor(b, a % b) }
}

pub fn point_of([x, y]: GridPoint) -> Point {
    point(x.into(), y.into())
}

pub fn grid_point_of(p: Point) -> GridPoint {
    [p.x as i32, p.y as i32]
}
