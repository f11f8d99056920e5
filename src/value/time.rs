//! Times of day and durations: `9:15 PM`, `3:10`, `1:02:03`, `1 h 30 min`, `2 days 04:00:00`.

use super::digits::{MINUS, take_digits};

/// Times are counted in nanoseconds.
pub const SECOND: i128 = 1_000_000_000;
pub const MINUTE: i128 = 60 * SECOND;
pub const HOUR: i128 = 60 * MINUTE;
pub const DAY: i128 = 24 * HOUR;

const UNITS: [(i128, &str); 4] = [
    (DAY, "d day days"),
    (HOUR, "h hr hrs hour hours"),
    (MINUTE, "m min mins minute minutes"),
    (SECOND, "s sec secs second seconds"),
];

/// A time of day or a duration as it is written. Each variant has its length in nanoseconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Time {
    /// A time with three parts or with units, as in `1:02:03` or `20 min`.
    Unambiguous(i128),
    /// Two parts, as in `3:10`, which could be hours and minutes. The length is that of minutes and
    /// seconds.
    Pair(i128),
    /// Two parts that a fraction shows to be minutes and seconds, as in `3:10.5`.
    Minutes(i128),
    /// A time of day with AM or PM.
    OfDay(i128),
}

impl Time {
    pub fn read(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(MINUS);
        let (time, rest) = Self::take(unsigned.unwrap_or(text))?;
        let sign = if unsigned.is_some() { -1 } else { 1 };
        rest.is_empty().then_some(match time {
            Self::Unambiguous(length) => Self::Unambiguous(sign * length),
            Self::Pair(length) => Self::Pair(sign * length),
            Self::Minutes(length) => Self::Minutes(sign * length),
            Self::OfDay(_) => time,
        })
    }

    /// Splits off the time that begins the text.
    pub fn take(text: &str) -> Option<(Self, &str)> {
        let (mut sum, mut rest, mut larger) = (None, text, i128::MAX);
        while let Some((count, after)) = seconds(rest) {
            let after = after.trim_start();
            let word = after.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
            let names = |names: &str| names.split(' ').any(|name| name == word);
            let Some(&(unit, _)) = UNITS.iter().find(|unit| unit.0 < larger && names(unit.1))
            else {
                break;
            };
            sum = Some(sum.unwrap_or(0) + count * (unit / SECOND));
            (rest, larger) = (after[word.len()..].trim_start_matches([',', ' ']), unit);
        }
        match (sum, clock(rest)) {
            (None, clock) => clock,
            (Some(days), Some((Self::Unambiguous(length), rest))) if larger == DAY => {
                Some((Self::Unambiguous(days + length), rest))
            }
            (Some(sum), _) => Some((Self::Unambiguous(sum), rest)),
        }
    }

    /// The length in nanoseconds. `pair_unit` is the unit of the `3` in `3:10`: `HOUR` or `MINUTE`.
    pub fn length(self, pair_unit: i128) -> i128 {
        match self {
            Self::Pair(length) => length * (pair_unit / MINUTE),
            Self::Unambiguous(length) | Self::Minutes(length) | Self::OfDay(length) => length,
        }
    }
}

/// Splits off the time with colons, or the hour with AM or PM, that begins the text.
fn clock(text: &str) -> Option<(Time, &str)> {
    let (first, mut rest) = take_digits(text);
    let (mut length, mut parts) = (i128::from(first.parse::<u32>().ok()?) * SECOND, 1);
    while let Some(next) = rest.strip_prefix(':').filter(|_| parts < 3 && length % SECOND == 0) {
        let (part, after) = seconds(next).filter(|_| take_digits(next).0.len() == 2)?;
        (length, parts) = (60 * length + Some(part).filter(|&part| part < MINUTE)?, parts + 1);
        rest = after;
    }
    let has_fraction = text[..text.len() - rest.len()].contains(['.', ',']);
    let spaced = rest.trim_start();
    let half = ["am", "a.m.", "pm", "p.m."].into_iter().find(|half| {
        spaced.get(..half.len()).is_some_and(|start| start.eq_ignore_ascii_case(half))
    });
    let time = match (half, parts) {
        (Some(half), _) => {
            let length = length * 60i128.pow(3 - parts);
            let noon = if half.starts_with('p') { 12 * HOUR } else { 0 };
            let time = Time::OfDay(length % (12 * HOUR) + noon);
            return (length < 13 * HOUR).then_some((time, &spaced[half.len()..]));
        }
        (None, 1) => return None,
        (None, 2) if has_fraction => Time::Minutes(length),
        (None, 2) => Time::Pair(length),
        (None, _) => Time::Unambiguous(length),
    };
    Some((time, rest))
}

/// Splits off the decimal number that begins the text, and returns as many seconds in nanoseconds.
fn seconds(text: &str) -> Option<(i128, &str)> {
    let (whole, rest) = take_digits(text);
    let whole = i128::from(whole.parse::<u32>().ok()?) * SECOND;
    match rest.strip_prefix(['.', ',']).map(take_digits) {
        Some((decimals, rest)) if (1..=9).contains(&decimals.len()) => {
            let unit = 10i128.pow(9 - decimals.len() as u32);
            Some((whole + decimals.parse::<i128>().ok()? * unit, rest))
        }
        _ => Some((whole, rest)),
    }
}

/// Converts a sheet's seconds to nanoseconds, rounded to the millisecond, which is all that a sheet
/// keeps.
pub fn of_seconds(seconds: f64) -> i128 {
    i128::from((seconds * 1000.0).round() as i64) * (SECOND / 1000)
}

/// Spells nanoseconds as in `1:02:03`, with a fraction of a second if there is one.
pub fn written(length: i128) -> String {
    let (sign, size) = (if length < 0 { "-" } else { "" }, length.abs());
    let (hours, minutes, seconds) = (size / HOUR, size / MINUTE % 60, size / SECOND % 60);
    let fraction = format!(".{:09}", size % SECOND);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{sign}{hours}:{minutes:02}:{seconds:02}{fraction}")
}
