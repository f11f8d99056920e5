//! How numbers are rounded for output. All formats round alike, so that a picture and the LaTeX
//! figure have the same coordinates.

use serde_json::{Value, json};

use crate::geometry::Mm;
use crate::geometry::mm::Rect;

/// The nearest multiple of `1 / scale`.
fn nearest(value: f64, scale: f64) -> f64 {
    (value * scale).round() / scale
}

/// The millimetres of a length, to two decimals.
pub fn hundredths(length: Mm) -> f64 {
    nearest(length.0, 100.0)
}

/// The millimetres of a length, to three decimals.
pub fn thousandths(length: Mm) -> f64 {
    nearest(length.0, 1e3)
}

/// A number that prints without `.0` if it is whole.
pub fn exact(value: f64) -> Value {
    if value == value.round() { json!(value as i64) } else { json!(value) }
}

/// The nearest multiple of `1 / scale`, without `.0` if it is whole.
pub fn rounded(value: impl Into<f64>, scale: f64) -> Value {
    exact(nearest(value.into(), scale))
}

/// A length in millimetres, to two decimals.
pub fn millimetres(length: Mm) -> Value {
    exact(hundredths(length))
}

/// Left, bottom, right and top in millimetres, to two decimals.
pub fn corners(Rect { min, max }: Rect) -> [f64; 4] {
    [min.x, min.y, max.x, max.y].map(hundredths)
}
