//! What the text of a cell means: a number, a date, a time, a list, no value, or an error.
//!
//! TeX first becomes the text that it prints ([`Printed`]). A text alone is often ambiguous, as
//! `1,000` and `3/4/2019` are, so the texts of a column are read together, as an [`Axis`] on which
//! each has an exact [`Amount`].

mod amount;
mod axis;
mod date;
mod list;
mod number;
mod tex;
mod time;

pub use amount::Amount;
pub use axis::{Axis, Entry, Fault, Pattern, Quantity};
pub use date::ends_with_day;
pub use list::{Separator, find_list};
pub use number::{Decimal, Number, Unit};
pub use tex::Printed;

/// Whether the text is how a printed table leaves a cell empty.
pub fn is_dash(text: &str) -> bool {
    matches!(text, "-" | "--" | "---" | "–" | "—" | "−")
}

/// Whether the text is how a program says that there is no value.
pub fn is_missing(text: &str) -> bool {
    matches!(text, "?" | "NA" | "NaN" | "nan")
}

/// Whether the text is what a spreadsheet shows for a formula that failed, in any language.
pub fn is_error(text: &str) -> bool {
    let is_name =
        |name: &str| name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    match text.strip_prefix('#') {
        Some("N/A" | "NV" | "N/D" | "N/B" | "GETTING_DATA") => true,
        Some(name) => name.ends_with(['!', '?']) && is_name(name),
        None => text.strip_prefix("Err:").is_some_and(is_digits),
    }
}

/// Whether the text is a date or a time in some spelling.
pub fn is_date_or_time(text: &str) -> bool {
    date::Date::read(text).is_some() || time::Time::read(text).is_some()
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits that begin the text, and the rest.
fn take_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

#[cfg(test)]
mod tests;
