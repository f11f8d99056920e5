//! Numbers as people write them: with a decimal comma or point, groups of digits, a power of ten,
//! as a fraction, and with a unit.

use super::amount::{Amount, MOST_DIGITS};
use super::digits::{MINUS, is_digits, is_year, take_digits};

/// The slash U+2044, which always makes a fraction, whereas `/` may belong to a date.
pub const FRACTION_SLASH: char = '⁄';
/// The fractions that are one character, and the numerator and denominator of each.
const VULGAR: &str = "¼14 ½12 ¾34 ⅐17 ⅑19 ⅒110 ⅓13 ⅔23 ⅕15 ⅖25 ⅗35 ⅘45 ⅙16 ⅚56 ⅛18 ⅜38 ⅝58 ⅞78";
/// The spaces and apostrophes that may separate groups of three digits.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// The sign between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

/// What stands before and after the digits, such as `€` or ` kg`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Unit<'a> {
    pub before: &'a str,
    pub after: &'a str,
}

impl Unit<'_> {
    /// The form in which units are compared, so that `1 year`, `2years` and `3 years*` have the
    /// same.
    pub fn key(self) -> Self {
        let after = self.after.trim_start_matches('}').trim_end_matches(['*', '†', '‡']).trim();
        let singular = after.strip_suffix('s').filter(|stem| stem.len() > 2);
        Self { before: self.before.trim_end_matches('{').trim(), after: singular.unwrap_or(after) }
    }

    /// Whether the text before the digits may be a function of them, such as a root, and so no
    /// unit. A symbol with an index, as in `C_2`, is not taken for one.
    pub fn is_operator(self) -> bool {
        let before = self.key().before;
        before == "e^" || before.contains(['\\', '√', '∛']) && !before.ends_with(['_', '^'])
    }
}

/// A number as it is written, before the column has settled whether `1,000` is one or a thousand.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Number<'a> {
    /// The value. An ambiguous number is taken to have a fraction here.
    amount: Amount,
    /// The decimal sign that the spelling implies. For an ambiguous number, it is the sign that is
    /// written.
    pub decimal_sign: Option<Decimal>,
    /// Whether a single point or comma stands before three digits, as in `1,000`, and so could also
    /// separate thousands.
    pub is_ambiguous: bool,
    pub unit: Unit<'a>,
}

impl<'a> Number<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        if matches!(text.trim_start_matches(MINUS), "∞" | "+∞" | "inf" | "Inf") {
            return Some(Self::exactly(Amount::infinite().negated_if(text.starts_with(MINUS))));
        }
        let first = text.find(|c: char| c.is_ascii_digit() || is_vulgar(c))?;
        let is_bare_fraction = text[..first]
            .strip_suffix('.')
            .is_some_and(|rest| !rest.ends_with(char::is_alphabetic));
        let (before, rest) = text.split_at(first - usize::from(is_bare_fraction));
        let (number, after) = match fraction(rest) {
            Some((amount, after)) => (Self::exactly(amount), after),
            None => Self::scientific(rest)?,
        };
        // Digits after the number can only be the exponent of a unit, and `4.3.` is a date.
        let head = after.split('^').next().unwrap_or_default();
        if after.starts_with(|c: char| "^_!".contains(c) || c.is_numeric() || c == '⁻')
            || head.contains(|c: char| c.is_ascii_digit() || is_vulgar(c))
            || head.len() < after.len() && head.trim().is_empty()
            || after == "." && number.decimal_sign == Some(Decimal::Point)
        {
            return None;
        }
        // A minus may stand on either side of a currency sign. After letters it is a hyphen.
        let trailing =
            before.strip_suffix(MINUS).filter(|rest| !rest.ends_with(char::is_alphabetic));
        let unsigned = before.strip_prefix(MINUS).or(trailing);
        Some(Self {
            amount: number.amount.negated_if(unsigned.is_some()),
            unit: Unit { before: unsigned.unwrap_or(before).trim_start_matches('+'), after },
            ..number
        })
    }

    /// The value in a column with this `decimal` sign. In an ambiguous number, any other sign
    /// separates thousands.
    pub fn amount(&self, decimal: Decimal) -> Amount {
        let is_grouped = self.is_ambiguous && self.decimal_sign != Some(decimal);
        self.amount.clone().shifted(if is_grouped { 3 } else { 0 })
    }

    pub fn exactly(amount: Amount) -> Self {
        Self { amount, ..Self::default() }
    }

    /// Reads the digits that begin the text, with their power of ten if they have one. Returns the
    /// number and the rest of the text.
    fn scientific(text: &'a str) -> Option<(Self, &'a str)> {
        let mut rest = take_digits(text).1;
        while let Some(more) = rest.strip_prefix(|c| c == '.' || c == ',' || GROUPERS.contains(&c))
            && more.starts_with(|c: char| c.is_ascii_digit())
        {
            rest = take_digits(more).1;
        }
        let digits = &text[..text.len() - rest.len()];
        let number = Self::positional(digits)?;
        let times = || rest.trim_start().strip_prefix(['×', 'x', '·', '⋅', '*']);
        let power = (rest.strip_prefix(['e', 'E']).and_then(integer))
            .or_else(|| exponent(times()?.trim_start().strip_prefix("10")?))
            .or_else(|| exponent(rest).filter(|_| digits == "10").map(|(n, rest)| (n - 1, rest)));
        Some(match power {
            Some((places, rest)) => {
                let amount = number.amount.shifted(places);
                (Self { amount, is_ambiguous: false, ..number }, rest)
            }
            None => (number, rest),
        })
    }

    /// Reads digits that may have a decimal sign, and separators between groups of three.
    fn positional(text: &str) -> Option<Self> {
        let (whole, decimal_sign, decimals) = match text.rfind(['.', ',']) {
            None => (text, None, ""),
            Some(last) => {
                let own = char::from(text.as_bytes()[last]);
                match (own == '.', text[..last].contains(own)) {
                    (true, false) => (&text[..last], Some(Decimal::Point), &text[last + 1..]),
                    (false, false) => (&text[..last], Some(Decimal::Comma), &text[last + 1..]),
                    (_, true) if text.contains('.') && text.contains(',') => return None,
                    (true, true) => (text, Some(Decimal::Comma), ""),
                    (false, true) => (text, Some(Decimal::Point), ""),
                }
            }
        };
        let is_grouped = || {
            let mut groups = whole.split(|c: char| !c.is_ascii_digit());
            groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && first >= "1")
                && groups.all(|group| group.len() == 3)
        };
        let is_plain = whole.is_empty() || is_digits(whole);
        let is_month = whole.len() == 2 && whole.starts_with('0') && is_year(decimals);
        let count = whole.bytes().filter(u8::is_ascii_digit).count();
        let is_sound = (is_plain || is_grouped())
            && decimals.rsplit(GROUPERS).skip(1).all(|group| group.len() == 3)
            && count + decimals.len() <= MOST_DIGITS;
        let digits = whole.bytes().chain(decimals.bytes()).filter(u8::is_ascii_digit);
        (is_sound && !is_month).then(|| Self {
            amount: Amount::of_digits(digits, count),
            decimal_sign,
            is_ambiguous: is_plain && decimals.len() == 3 && is_grouped(),
            unit: Unit::default(),
        })
    }
}

/// Whether the character is a fraction by itself, such as `½`.
fn is_vulgar(c: char) -> bool {
    matches!(c, '¼'..='¾' | '⅐'..='⅞')
}

/// Splits off the fraction that begins the text, as in `3/4`, `1 3/4` and `1¾`.
fn fraction(text: &str) -> Option<(Amount, &str)> {
    let (digits, rest) = take_digits(text);
    let spaced = rest.trim_start();
    let is_mixed = spaced.starts_with(|c: char| c.is_ascii_digit() || is_vulgar(c));
    let (whole, text) = if is_mixed { (digits, spaced) } else { ("", text) };
    let (numerator, denominator, rest) = match text.chars().next().filter(|&c| is_vulgar(c)) {
        Some(vulgar) => {
            let digits = VULGAR.split(' ').find_map(|entry| entry.strip_prefix(vulgar))?;
            let ((numerator, denominator), rest) = (digits.split_at(1), &text[vulgar.len_utf8()..]);
            (numerator.parse::<u64>().ok()?, denominator.parse::<u64>().ok()?, rest)
        }
        None => {
            let (above, rest) = take_digits(text);
            let (below, after) = take_digits(rest.strip_prefix(['/', FRACTION_SLASH])?);
            // `2019/20` is a season, and `03/14` a day.
            let is_padded = below.starts_with('0') || above.len() > 1 && above.starts_with('0');
            if is_padded || rest.starts_with('/') && is_year(above) {
                return None;
            }
            (above.parse().ok()?, below.parse().ok()?, after)
        }
    };
    let whole: u64 = if whole.is_empty() { 0 } else { whole.parse().ok()? };
    let all = u128::from(whole) * u128::from(denominator) + u128::from(numerator);
    (whole == 0 || numerator < denominator).then(|| (Amount::of_fraction(all, denominator), rest))
}

/// Splits off the signed integer that begins the text, if it fits into 16 bits.
fn integer(text: &str) -> Option<(i32, &str)> {
    let (digits, rest) = take_digits(text.strip_prefix(['+', '-', '−']).unwrap_or(text));
    let size = i32::from(digits.parse::<i16>().ok()?);
    Some((if text.starts_with(MINUS) { -size } else { size }, rest))
}

/// Splits off the exponent that begins the text, as in `^3`, `^{-3}` and `⁻³`.
fn exponent(text: &str) -> Option<(i32, &str)> {
    if let Some(group) = text.strip_prefix("^{") {
        return integer(group).and_then(|(size, rest)| Some((size, rest.strip_prefix('}')?)));
    }
    text.strip_prefix('^').and_then(integer).or_else(|| {
        let lowered =
            |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c);
        let digits = String::from_iter(text.chars().map_while(lowered).map(|pair| pair.1));
        Some((integer(&digits)?.0, text.trim_start_matches(|c| lowered(c).is_some())))
    })
}
