//! What a number means and shows under one of Excel's number formats.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::calendar::{self, DAY};
use super::code::{self, FormatSection, FormatToken};
use crate::table::StoredValue;

/// The number formats of a workbook.
#[derive(Default)]
pub struct NumberFormats {
    /// Whether day 0 is the first of 1904, as on early Macs.
    pub is_from_1904: bool,
    by_id: BTreeMap<u32, Vec<FormatSection>>,
    /// The id of each style's format.
    styles: Vec<u32>,
}

impl NumberFormats {
    pub fn define(&mut self, id: u32, code: &str) {
        /// A format code of more bytes than this is ignored. Excel allows 255 characters.
        const MOST_CODE_BYTES: usize = 1024;
        self.by_id.insert(id, code::sections(if code.len() > MOST_CODE_BYTES { "" } else { code }));
    }

    pub fn add_style(&mut self, id: u32) {
        self.by_id.entry(id).or_insert_with(|| code::sections(code::built_in(id)));
        self.styles.push(id);
    }

    /// The days from day 0 to the start of 1970. Excel counts a 29 February 1900, which never was.
    fn epoch(&self, serial: f64) -> f64 {
        match serial {
            _ if self.is_from_1904 => 24_107.0,
            1.0..60.0 => 25_568.0,
            _ => 25_569.0,
        }
    }

    /// The number by which a sheet counts a date or a time.
    pub fn serial(&self, stored: StoredValue) -> f64 {
        match stored {
            StoredValue::Date(seconds) => seconds / DAY + self.epoch(seconds / DAY + 25_568.0),
            StoredValue::Time(seconds) | StoredValue::Duration(seconds) => seconds / DAY,
            _ => 0.0,
        }
    }

    /// Sets `text` to what a cell of this style shows for `number`, and returns what the number
    /// means. If the format shows nothing or is not understood, the value is spelled in full.
    pub fn show(&self, style: usize, number: f64, text: &mut String) -> StoredValue {
        text.clear();
        let sections = self.styles.get(style).and_then(|id| self.by_id.get(id));
        let Some((section, is_signed)) = sections.and_then(|all| choose(all, number)) else {
            push_general(number, text);
            return StoredValue::Number(number);
        };
        // A section of mere text, such as a dash for zero, does not say what the value is.
        let is_text = !section.has(|token| !matches!(token, FormatToken::Literal(_)));
        let stored =
            self.stored(sections.filter(|_| is_text).map_or(section, |all| &all[0]), number);
        let is_shown = match stored {
            _ if section.is_obscure => None,
            StoredValue::Date(seconds)
            | StoredValue::Time(seconds)
            | StoredValue::Duration(seconds) => {
                let is_date = matches!(stored, StoredValue::Date(_));
                if !is_date && seconds < 0.0 && is_signed {
                    text.push('-');
                }
                push_moment(section, if is_date { seconds } else { seconds.abs() }, text)
            }
            _ => push_number(section, number.abs(), text).map(|()| {
                if number < 0.0 && is_signed && text.contains(|c| matches!(c, '1'..='9')) {
                    text.insert(0, '-');
                }
            }),
        };
        if is_shown.is_none() || matches!(text.trim(), "" | ".") {
            text.clear();
            push_plain(stored, text);
        }
        stored
    }

    /// Whether a section makes the number a date, a time, a duration or a percentage, and which.
    fn stored(&self, section: &FormatSection, number: f64) -> StoredValue {
        // A sheet counts time in days, as floats that are exact only to about a millisecond.
        let seconds = || (number * DAY * 1e3).round() / 1e3;
        let mut stored = StoredValue::Number(number);
        for token in &section.tokens {
            match token {
                // Dates end with the year 9999.
                FormatToken::Unit(..) | FormatToken::Elapsed(..)
                    if !(-693_593.0..3e6).contains(&number) =>
                {
                    break;
                }
                FormatToken::Elapsed(..) => return StoredValue::Duration(seconds()),
                FormatToken::Unit('y' | 'm' | 'd', _) => {
                    return StoredValue::Date(seconds() - self.epoch(number) * DAY);
                }
                FormatToken::Unit(..) => stored = calendar::clock(seconds()),
                FormatToken::Literal('%') if section.is_percentage => {
                    return StoredValue::Percentage(number);
                }
                FormatToken::Literal('%') => return StoredValue::Percentage(number / 100.0),
                _ => {}
            }
        }
        stored
    }
}

/// The section for a number, and whether a minus must be added. A section that is only for negative
/// numbers spells their sign itself.
fn choose(sections: &[FormatSection], number: f64) -> Option<(&FormatSection, bool)> {
    use std::cmp::Ordering::{Equal, Greater, Less};
    sections.iter().take(3).enumerate().find_map(|(index, section)| {
        let (ways, bound): (&[_], _) = section.condition.unwrap_or(match (index, sections.len()) {
            (0, 2) => (&[Greater, Equal], 0.0),
            (0, 3..) => (&[Greater], 0.0),
            (1, 3..) => (&[Less], 0.0),
            (1, 2) if sections[0].condition.is_none() => (&[Less], 0.0),
            _ => (&[Less, Equal, Greater], 0.0),
        });
        let is_for_negatives = !ways.contains(&Greater) && bound <= 0.0;
        ways.contains(&number.partial_cmp(&bound)?).then_some((section, !is_for_negatives))
    })
}

/// Spells a value in full, in no particular language.
pub fn push_plain(stored: StoredValue, text: &mut String) {
    match stored {
        StoredValue::Number(number) => push_general(number, text),
        StoredValue::Percentage(share) => {
            push_general(100.0 * share, text);
            text.push('%');
        }
        StoredValue::Date(seconds) => calendar::push_date(seconds, text),
        StoredValue::Time(seconds) | StoredValue::Duration(seconds) => {
            calendar::push_time(seconds, text)
        }
        StoredValue::Truth(truth) => *text += if truth { "TRUE" } else { "FALSE" },
        StoredValue::Error => *text += "#N/A",
    }
}

/// Spells a number as the format `General` does, but never with an exponent.
fn push_general(number: f64, text: &mut String) {
    let (start, whole) = (text.len(), number as i32);
    _ = if f64::from(whole) == number { write!(text, "{whole}") } else { write!(text, "{number}") };
    // A sum such as 0.1 + 0.2 is stored with an error in its seventeenth digit.
    if text.len() - start > 16 && number.fract() != 0.0 {
        text.truncate(start);
        _ = write!(text, "{}", format!("{number:.14e}").parse().unwrap_or(number));
    }
}

/// The digits of `number` × 10^`power`, rounded to an integer with at most 15 significant digits.
/// Zero gives an empty string.
fn digits(number: f64, power: i32) -> Option<String> {
    let exact = 10i64.checked_pow(power.unsigned_abs());
    let factor = exact.map_or_else(|| libm::pow(10.0, power.abs().into()), |exact| exact as f64);
    let scaled = if power < 0 { number / factor } else { number * factor };
    if scaled < 1e14 {
        // A half rounds up even if, like 1.005, it is stored a little too low.
        let whole = (scaled * (1.0 + 2.0 * f64::EPSILON) + 0.5) as u64;
        return Some(if whole == 0 { String::new() } else { whole.to_string() });
    }
    let spelled = format!("{scaled:.14e}").replace('.', "");
    let (digits, exponent) = spelled.split_once('e')?;
    Some(format!("{digits:0<0$}", exponent.parse::<usize>().ok()? + 1))
}

/// How many of the tokens are places for digits.
fn places(tokens: &[FormatToken]) -> usize {
    tokens.iter().filter(|token| matches!(token, FormatToken::Digit(_))).count()
}

/// Splits before the first token that is wanted, or at the end.
fn split(
    tokens: &[FormatToken],
    is_wanted: impl Fn(&FormatToken) -> bool,
) -> (&[FormatToken], &[FormatToken]) {
    tokens.split_at(tokens.iter().position(is_wanted).unwrap_or(tokens.len()))
}

/// Spells a number that is not negative by a section. Returns `None` if the section is not
/// understood.
fn push_number(section: &FormatSection, number: f64, text: &mut String) -> Option<()> {
    if section.tokens.contains(&FormatToken::General) {
        return section.tokens.iter().try_for_each(|token| {
            match *token {
                FormatToken::General if section.shift == 0 => push_general(number, text),
                FormatToken::Literal(character) => text.push(character),
                FormatToken::Point => text.push('.'),
                _ => return None,
            }
            Some(())
        });
    }
    let is_bar =
        |pair: &[FormatToken]| matches!(pair, [FormatToken::Digit(_), FormatToken::Literal('/')]);
    if let Some(at) = section.tokens.windows(2).position(is_bar) {
        return push_fraction(&section.tokens[..=at], &section.tokens[at + 2..], number, text);
    }
    let (mantissa, exponent) =
        split(&section.tokens, |token| matches!(token, FormatToken::Exponent(..)));
    let (whole, decimals) = split(mantissa, |token| *token == FormatToken::Point);
    let (count, mut power) = (places(decimals), 0);
    let shifted = |power: i32| digits(number, section.shift + count as i32 - power);
    if !exponent.is_empty() && number > 0.0 {
        // With several places before the point, as in `##0.0E+0`, the exponent is a multiple of them.
        let step = places(whole).max(1) as i32;
        power = (libm::log10(number).floor() as i32 + section.shift).div_euclid(step) * step;
        power += if shifted(power)?.len() > count + step as usize { step } else { 0 };
    }
    let all = shifted(power)?;
    let (before, after) = all.split_at(all.len().saturating_sub(count));
    push_whole(whole, before, section.is_grouped, text)?;
    if places(whole) == 0 && !decimals.is_empty() {
        *text += before;
    }
    let significant = after.trim_end_matches('0');
    let zeros = if significant.is_empty() { 0 } else { count - after.len() };
    let mut after = std::iter::repeat_n('0', zeros).chain(significant.chars());
    for token in decimals {
        match *token {
            FormatToken::Digit(place) => text.extend(after.next().or(padding(place))),
            FormatToken::Literal(character) => text.push(character),
            FormatToken::Point => text.push('.'),
            _ => return None,
        }
    }
    if let [FormatToken::Exponent(letter, has_plus), rest @ ..] = exponent {
        text.push(*letter);
        text.extend(if power < 0 { Some('-') } else { has_plus.then_some('+') });
        push_whole(rest, &power.abs().to_string(), false, text)?;
    }
    Some(())
}

fn padding(place: char) -> Option<char> {
    match place {
        '0' => Some('0'),
        '?' => Some(' '),
        _ => None,
    }
}

/// Spells the digits of an integer by filling the tokens' places from the right. The first place
/// takes all digits that are left over.
fn push_whole(
    tokens: &[FormatToken],
    digits: &str,
    is_grouped: bool,
    text: &mut String,
) -> Option<()> {
    let all = places(tokens);
    let mut left = all;
    for token in tokens {
        match *token {
            FormatToken::Digit(place) => {
                let highest = if left == all { left.max(digits.len()) } else { left };
                left -= 1;
                for power in (left..highest).rev() {
                    let digit = digits.bytes().nth_back(power).map(char::from).or(padding(place));
                    text.extend(digit);
                    if is_grouped && power > 0 && power % 3 == 0 && digit > Some(' ') {
                        text.push(',');
                    }
                }
            }
            FormatToken::Literal(character) => text.push(character),
            _ => return None,
        }
    }
    Some(())
}

/// Spells the nearest fraction for formats such as `# ?/?` and `?/8`, given the sides of the bar.
fn push_fraction(
    above: &[FormatToken],
    below: &[FormatToken],
    number: f64,
    text: &mut String,
) -> Option<()> {
    let spelling = |token: &FormatToken| match *token {
        FormatToken::Digit(character) | FormatToken::Literal(character @ (' ' | '1'..='9')) => {
            Some(character)
        }
        _ => None,
    };
    let [above, below] = [above, below].map(|side| side.iter().map(spelling).collect());
    let (above, below): (String, String) = Option::zip(above, below)?;
    let denominators = match below.trim().parse::<u32>() {
        Ok(fixed @ 1..) => fixed..=fixed,
        _ if matches!(below.trim().len(), 1..=3) => 1..=10u32.pow(below.trim().len() as u32) - 1,
        _ => return None,
    };
    let error = |d: f64| (number.fract() - (number.fract() * d).round() / d).abs();
    let denominator = denominators.map(f64::from).min_by(|a, b| error(*a).total_cmp(&error(*b)))?;
    let numerator = (number * denominator).round();
    let (whole, rest) = ((numerator / denominator).floor(), numerator % denominator);
    _ = match above.trim().contains(' ') {
        _ if numerator > 1e15 => return None,
        true if rest == 0.0 => write!(text, "{whole}"),
        true if whole > 0.0 => write!(text, "{whole} {rest}/{denominator}"),
        _ => write!(text, "{numerator}/{denominator}"),
    };
    Some(())
}

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// The days of the week, beginning with that of 1 January 1970.
const WEEKDAYS: [&str; 7] =
    ["Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday"];

/// Spells a date, a time or a duration. `None` if the section is not understood.
fn push_moment(section: &FormatSection, seconds: f64, text: &mut String) -> Option<()> {
    let decimals = Some(places(&section.tokens) as u32).filter(|&count| count <= 6)?;
    let mut unit = 10i64.pow(decimals);
    let ticks = (seconds * unit as f64).round() as i64;
    let (seconds, fraction) = (ticks.div_euclid(unit), ticks.rem_euclid(unit));
    let (days, time) = (seconds.div_euclid(86_400), seconds.rem_euclid(86_400));
    let (year, month, day) = calendar::date(days);
    let is_twelve = section.has(|token| matches!(token, FormatToken::Meridiem(..)));
    for token in &section.tokens {
        let (number, width) = match *token {
            FormatToken::Unit('y', ..=2) => (year % 100, 2),
            FormatToken::Unit('y', _) => (year, 4),
            FormatToken::Unit('m', width @ ..=2) => (month, width),
            FormatToken::Unit('d', width @ ..=2) => (day, width),
            FormatToken::Unit('h', width) if is_twelve => ((time / 3600 + 11) % 12 + 1, width),
            FormatToken::Unit('h', width) => (time / 3600, width),
            FormatToken::Unit('n', width) => (time / 60 % 60, width),
            FormatToken::Unit('s', width) => (time % 60, width),
            FormatToken::Elapsed('h', width) => (seconds / 3600, width),
            FormatToken::Elapsed('n', width) => (seconds / 60, width),
            FormatToken::Elapsed(_, width) => (seconds, width),
            FormatToken::Digit(_) => {
                unit /= 10;
                (fraction / unit % 10, 1)
            }
            other => {
                let (month, weekday) =
                    (MONTHS[month as usize - 1], WEEKDAYS[days.rem_euclid(7) as usize]);
                match other {
                    FormatToken::Literal(character) => text.push(character),
                    FormatToken::Point => text.push('.'),
                    FormatToken::Unit('m', 3) => *text += &month[..3],
                    FormatToken::Unit('m', 5) => *text += &month[..1],
                    FormatToken::Unit('m', _) => *text += month,
                    FormatToken::Unit(_, 3) => *text += &weekday[..3],
                    FormatToken::Unit(..) => *text += weekday,
                    FormatToken::Meridiem(am, pm) => *text += if time < 43_200 { am } else { pm },
                    _ => return None,
                }
                continue;
            }
        };
        let length = number.checked_ilog10().unwrap_or(0) + 1;
        text.extend(std::iter::repeat_n('0', width.saturating_sub(length as usize)));
        text.extend(
            (0..length).rev().map(|at| char::from(b'0' + (number / 10i64.pow(at) % 10) as u8)),
        );
    }
    Some(())
}
