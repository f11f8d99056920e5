//! Numbers that are compared exactly, however many digits they have.

use std::cmp::Ordering;
use std::fmt;

/// How many decimal digits always fit into a `u64`.
const HEAD_DIGITS: usize = 19;
/// The most digits that a number may be written with. A fraction is expanded to twice as many
/// decimals, so that it differs from each such number that it does not equal.
pub const MOST_DIGITS: usize = 100;

/// An exact decimal number: `sign` × 0.`head` `tail` × 10^`exponent`, whose first digit is not
/// zero. Dates and times are amounts of nanoseconds.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct Amount {
    sign: i8,
    exponent: i32,
    /// The first [`HEAD_DIGITS`] digits, padded with zeros on the right.
    head: u64,
    /// Any further digits in ASCII, without zeros at the end.
    tail: Box<[u8]>,
}

impl Amount {
    /// The number with these ASCII digits, of which `whole` stand before the point.
    pub fn of_digits(digits: impl Iterator<Item = u8>, whole: usize) -> Self {
        let (mut exponent, mut head, mut count, mut tail) = (whole as i32, 0, 0, Vec::new());
        for digit in digits {
            match (count, digit) {
                (0, b'0') => exponent -= 1,
                (..HEAD_DIGITS, _) => {
                    (head, count) = (10 * head + u64::from(digit - b'0'), count + 1)
                }
                _ => tail.push(digit),
            }
        }
        while tail.pop_if(|digit| *digit == b'0').is_some() {}
        match head * 10u64.pow((HEAD_DIGITS - count) as u32) {
            0 => Self::default(),
            head => Self { sign: 1, exponent, head, tail: tail.into() },
        }
    }

    pub fn of_integer(integer: i128) -> Self {
        let digits = integer.unsigned_abs().to_string();
        Self::of_digits(digits.bytes(), digits.len()).negated_if(integer < 0)
    }

    /// The denominator must not be zero.
    pub fn of_fraction(numerator: u128, denominator: u64) -> Self {
        let denominator = u128::from(denominator);
        let (whole, mut rest) = ((numerator / denominator).to_string(), numerator % denominator);
        let decimals = std::iter::repeat_with(|| {
            let digit = 10 * rest / denominator;
            rest = 10 * rest % denominator;
            b'0' + digit as u8
        });
        Self::of_digits(whole.bytes().chain(decimals.take(2 * MOST_DIGITS)), whole.len())
    }

    /// A float rounded to the 15 digits that a spreadsheet works with. Further digits are only the
    /// rounding error of binary fractions.
    pub fn of_float(float: f64) -> Self {
        let written = format!("{:.14e}", float.abs());
        let size = match written.split_once('e') {
            Some((digits, exponent)) => {
                Self::of_digits(digits.bytes().filter(u8::is_ascii_digit), 1)
                    .shifted(exponent.parse().unwrap_or(0))
            }
            None => Self::infinite(),
        };
        size.negated_if(float < 0.0)
    }

    /// A number larger than any that can be written.
    pub fn infinite() -> Self {
        Self::of_integer(1).shifted(i32::MAX / 2)
    }

    pub fn negated_if(self, is_negative: bool) -> Self {
        Self { sign: if is_negative { -self.sign } else { self.sign }, ..self }
    }

    /// The number times 10^`places`.
    pub fn shifted(self, places: i32) -> Self {
        Self { exponent: if self.sign == 0 { 0 } else { self.exponent + places }, ..self }
    }

    pub fn is_whole(&self) -> bool {
        self.digits().len() as i32 <= self.exponent
    }

    /// Whether this number could be `other` after rounding: it is zero, or it has the same sign and
    /// an exponent that differs by one at most.
    pub fn is_near(&self, other: &Self) -> bool {
        self.sign == 0 || self.sign == other.sign && self.exponent.abs_diff(other.exponent) < 2
    }

    fn digits(&self) -> String {
        format!("{}{}", self.head, String::from_utf8_lossy(&self.tail)).trim_end_matches('0').into()
    }
}

impl Ord for Amount {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b) = if self.sign < 0 { (other, self) } else { (self, other) };
        (self.sign, a.exponent, a.head, &a.tail).cmp(&(other.sign, b.exponent, b.head, &b.tail))
    }
}

impl PartialOrd for Amount {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (digits, places) = (self.digits(), self.exponent.unsigned_abs() as usize);
        f.write_str(if self.sign < 0 { "-" } else { "" })?;
        match self.exponent {
            _ if self.sign == 0 => f.write_str("0"),
            ..-20 | 21.. => write!(f, "0.{digits}e{}", self.exponent),
            ..=0 => write!(f, "0.{}{digits}", "0".repeat(places)),
            _ if self.is_whole() => write!(f, "{digits:0<places$}"),
            _ => write!(f, "{}.{}", &digits[..places], &digits[places..]),
        }
    }
}
