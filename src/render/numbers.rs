//! How numbers are rounded for output. All formats round alike, so that a picture and the LaTeX
//! figure have the same coordinates.

use serde_json::{Value, json};

use crate::geometry::mm::Rect;

/// The nearest multiple of `1 / scale`.
fn nearest(value: f64, scale: f64) -> f64 {
    (value * scale).round() / scale
}

pub fn hundredths(value: f64) -> f64 {
    nearest(value, 100.0)
}

pub fn thousandths(value: f64) -> f64 {
    nearest(value, 1e3)
}

/// A number that prints without `.0` if it is whole.
pub fn exact(value: f64) -> Value {
    if value == value.round() { json!(value as i64) } else { json!(value) }
}

/// The nearest multiple of `1 / scale`, without `.0` if it is whole.
pub fn rounded(value: f64, scale: f64) -> Value {
    exact(nearest(value, scale))
}

/// A length in millimetres, to two decimals.
pub fn millimetres(value: f64) -> Value {
    exact(hundredths(value))
}

/// Left, bottom, right and top in millimetres, to two decimals.
pub fn corners(Rect { min, max }: Rect) -> [f64; 4] {
    [min.x, min.y, max.x, max.y].map(hundredths)
}
