//! What the text of a cell means: a number, a date, a time, a list, no value, or an error.
//!
//! TeX first becomes the text that it prints ([`Printed`]). `number`, `date` and `time` each parse
//! one text. A text alone is often ambiguous, as `1,000` and `3/4/2019` are, so the texts of a
//! column are read together, as an [`Axis`] on which each has an exact [`Amount`].

mod absent;
mod amount;
mod axis;
mod date;
mod digits;
mod list;
mod number;
mod tex;
mod time;

pub use absent::{is_dash, is_error, is_missing};
pub use amount::Amount;
pub use axis::{Axis, AxisEntry, Fault, Pattern, Quantity};
pub use date::{ends_with_day, is_date_or_time};
pub use list::{Separator, find_list};
pub use number::{Decimal, Number, Unit};
pub use tex::Printed;

#[cfg(test)]
mod tests;
