//! Dates and times: the Gregorian calendar, and their spelling in ISO 8601.

use std::fmt::Write;

use crate::table::StoredValue;

/// The length of a day in seconds.
pub const DAY: f64 = 86_400.0;

/// The days from 1 March of the year 0 to the start of 1970. Years are counted from March here, so
/// that the leap day comes last.
const DAYS_TO_1970: i64 = 719_468;

/// The days from 1 March of the year 0 to 1 March of this year.
fn days_to_march(year: i64) -> i64 {
    365 * year + year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400)
}

/// The days from the start of 1970 to this date.
fn days(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    days_to_march(year) + (153 * month + 2) / 5 + day - 1 - DAYS_TO_1970
}

/// The year, month and day, so many days after the start of 1970.
pub fn date(days: i64) -> (i64, i64, i64) {
    let days = days + DAYS_TO_1970;
    let guess = (400 * days).div_euclid(146_097) + 1;
    let year = guess - i64::from(days_to_march(guess) > days);
    let day = days - days_to_march(year);
    let month = (5 * day + 2) / 153;
    (year + month / 10, (month + 2) % 12 + 1, day - (153 * month + 2) / 5 + 1)
}

/// The value of a cell that shows these seconds in a format for times. Less than a day is a time of
/// day. More than a year is a date, of which only the time of day counts. Anything else is a
/// duration.
pub fn clock(seconds: f64) -> StoredValue {
    if (0.0..DAY).contains(&seconds) || seconds > 366.0 * DAY {
        StoredValue::Time(seconds % DAY)
    } else {
        StoredValue::Duration(seconds)
    }
}

/// Reads `2024-03-01`, `2024-03-01T09:30:00`, `09:30:00` or `PT9H30M`. A time zone is passed over.
pub fn read(text: &str) -> Option<StoredValue> {
    if let Some(mut rest) = text.trim_start_matches('-').strip_prefix('P') {
        let mut seconds = 0.0;
        for (unit, length) in [('D', DAY), ('T', 0.0), ('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
            if let Some((count, after)) = rest.split_once(unit) {
                seconds += if unit == 'T' { 0.0 } else { length * count.parse::<f64>().ok()? };
                rest = after;
            }
        }
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        return (rest.is_empty() && seconds.abs() < 1e12)
            .then_some(StoredValue::Duration(sign * seconds));
    }
    let time = |text: &str| {
        let parts = text.split(['Z', '+', '-']).next()?.split(':').zip([3600.0, 60.0, 1.0]);
        let seconds = parts.map(|(count, length)| Some(length * count.parse::<f64>().ok()?));
        seconds.sum::<Option<f64>>().filter(|seconds| (0.0..=DAY).contains(seconds))
    };
    if text.get(2..3) == Some(":") {
        return time(text).map(StoredValue::Time);
    }
    let (date, seconds) = match text.split_once(['T', ' ']) {
        Some((date, rest)) => (date, time(rest)?),
        None => (text, 0.0),
    };
    let mut parts = date.split(['-', '+', 'Z']).map(|part| part.parse::<u16>().ok());
    let mut part = || parts.next()?.map(i64::from);
    Some(StoredValue::Date(days(part()?, part()?, part()?) as f64 * DAY + seconds))
}

/// Spells seconds since the start of 1970 as in `2024-03-01 09:30`, without a time at midnight.
pub fn push_date(seconds: f64, text: &mut String) {
    let milliseconds = (seconds * 1e3).round() as i64;
    let (year, month, day) = date(milliseconds.div_euclid(86_400_000));
    _ = write!(text, "{year:04}-{month:02}-{day:02}");
    if let time @ 1.. = milliseconds.rem_euclid(86_400_000) {
        text.push(' ');
        push_time(time as f64 / 1e3, text);
    }
}

/// Spells seconds as in `09:30`, with seconds and milliseconds where there are any.
pub fn push_time(seconds: f64, text: &mut String) {
    let (sign, all) = (if seconds < 0.0 { "-" } else { "" }, (seconds.abs() * 1e3).round() as u64);
    _ = write!(text, "{sign}{:02}:{:02}", all / 3_600_000, all / 60_000 % 60);
    if all % 60_000 > 0 {
        _ = write!(text, ":{:02}", all / 1000 % 60);
    }
    if all % 1000 > 0 {
        _ = write!(text, ".{:03}", all % 1000);
    }
}
