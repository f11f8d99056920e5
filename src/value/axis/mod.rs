//! The texts of one column, read together as numbers, dates or times.
//!
//! [`Axis::read`] decides which of the three the column holds. `numbers`, `dates` or `times` then
//! finds the one spelling that fits all its entries, and reads the bounds of conditions by it too.

mod dates;
mod entry;
mod numbers;
mod times;

use std::ops::Range;

use super::amount::Amount;
use super::date::{self, Date};
use super::digits::is_digits;
use super::number::{Decimal, Number, Unit};
use super::time;
use dates::DateSpelling;
pub use entry::{AxisEntry, Fault, Pattern, Quantity};
use numbers::{DECIMAL_HINT, NumberSpelling};
use times::TimeSpelling;

/// A column of numbers, dates or times, in which every entry has an amount to be ordered by.
pub struct Axis<'a> {
    /// The amount of each entry, in the order of the entries.
    pub amounts: Vec<Amount>,
    /// An ambiguity that was settled by a guess, of which an ordered scale must warn.
    pub doubt: Option<Fault>,
    spelling: Spelling<'a>,
}

/// How the entries are written. The bound of a condition is read in the same way.
enum Spelling<'a> {
    Numbers(NumberSpelling<'a>),
    Dates(DateSpelling),
    Times(TimeSpelling),
}

impl<'a> Axis<'a> {
    /// Reads the entries of a column. `decimal` and `pattern` are what the author has said about
    /// their spelling.
    pub fn read(
        entries: &[AxisEntry<'a>],
        decimal: Option<Decimal>,
        pattern: Option<Pattern>,
    ) -> Result<Self, Fault> {
        if !entries.is_empty() && entries.iter().all(AxisEntry::is_date) {
            if !entries.iter().all(AxisEntry::is_number) {
                return Self::dates(entries, pattern);
            }
            return Self::months_or_numbers(entries, decimal, pattern);
        }
        let numbers = Self::numbers(entries, decimal);
        let is_ambiguous = |fault: &Fault| fault.hint == Some(DECIMAL_HINT);
        if numbers.as_ref().is_err_and(|fault| !is_ambiguous(fault))
            && entries.iter().all(AxisEntry::is_time)
        {
            let (spelling, amounts, doubt) = TimeSpelling::read(entries, pattern);
            return Ok(Self { amounts, doubt, spelling: Spelling::Times(spelling) });
        }
        numbers.map_err(|fault| if fault.hint.is_some() { fault } else { misfit(entries) })
    }

    /// Whether no entry is a number, a date or a time.
    pub fn has_only_words(entries: &[AxisEntry]) -> bool {
        !entries.iter().any(|entry| entry.is_number() || entry.is_date() || entry.is_time())
    }

    /// Reads a column in which every entry could be a month as well as a number, as `11.2023`
    /// could.
    fn months_or_numbers(
        entries: &[AxisEntry<'a>],
        decimal: Option<Decimal>,
        pattern: Option<Pattern>,
    ) -> Result<Self, Fault> {
        // `Oct-07` and `Oct-30` sort alike whether the digits are days or years, so they may as
        // well be numbers with the unit `Oct-`.
        let may_be_day =
            |entry: &AxisEntry| Date::read(entry.text).is_some_and(|d| d.may_lack_year());
        if pattern.is_none()
            && entries.iter().all(may_be_day)
            && let Ok(axis) = Self::numbers(entries, decimal)
        {
            return Ok(axis);
        }
        let has_points = entries.iter().all(|entry| entry.text.split('.').all(is_digits));
        if !has_points || pattern.is_some() || decimal == Some(Decimal::Comma) {
            return Self::dates(entries, pattern);
        }
        let (axis, what) = match entries.iter().all(|entry| entry.text.len() == 7) {
            true if decimal.is_none() => (Self::dates(entries, pattern)?, "a month"),
            _ => (Self::numbers(entries, decimal)?, "a decimal number"),
        };
        let hint = "set `decimal=point` for numbers, or write `\\scale[d/m/y]{…}{…}` for months";
        let doubt = Fault::new(0, format!("is ambiguous, and is read as {what}"), hint);
        Ok(Self { doubt: decimal.is_none().then_some(doubt), ..axis })
    }

    fn numbers(entries: &[AxisEntry<'a>], decimal: Option<Decimal>) -> Result<Self, Fault> {
        let (spelling, amounts, doubt) = NumberSpelling::read(entries, decimal)?;
        Ok(Self { amounts, doubt, spelling: Spelling::Numbers(spelling) })
    }

    fn dates(entries: &[AxisEntry], pattern: Option<Pattern>) -> Result<Self, Fault> {
        let (spelling, amounts, doubt) = DateSpelling::read(entries, pattern)?;
        Ok(Self { amounts, doubt, spelling: Spelling::Dates(spelling) })
    }

    /// Reads the bound of a condition, such as the `10` of `<10`. A year, a month or a day gives a
    /// half-open range. Any other bound gives an empty range that starts at its amount.
    pub fn bound(&self, text: &str) -> Result<Range<Amount>, Fault> {
        let amount = match &self.spelling {
            Spelling::Numbers(spelling) => spelling.bound(text, &self.amounts)?,
            Spelling::Dates(spelling) => return spelling.bound(text),
            Spelling::Times(spelling) => spelling.bound(text, &self.amounts)?,
        };
        Ok(amount.clone()..amount)
    }

    /// The unit of the entries, if they are numbers.
    pub fn unit(&self) -> Option<Unit<'a>> {
        if let Spelling::Numbers(spelling) = &self.spelling { Some(spelling.unit) } else { None }
    }

    /// The full spelling of the value that a sheet stores for an entry, if the entry's text shows
    /// it only rounded.
    pub fn unrounded(&self, entry: &AxisEntry) -> Option<String> {
        let (quantity, stored) = entry.stored?;
        let (amount, written) = match (quantity, self.unit()) {
            (_, Some(Unit { before, after })) => {
                let amount = entry.number()?.amount(Decimal::Point);
                let written = format!("{before}{amount}{after}");
                (amount, written)
            }
            (Quantity::Date, _) => (
                Amount::of_integer(time::of_seconds(stored)),
                date::written(time::of_seconds(stored)),
            ),
            _ => (
                Amount::of_integer(time::of_seconds(stored)),
                time::written(time::of_seconds(stored)),
            ),
        };
        let shown = match self.unit() {
            Some(_) => Number::read(entry.text).map(|number| number.amount(Decimal::Point)),
            None => self.bound(entry.text).ok().map(|shown| shown.start),
        };
        (shown != Some(amount)).then_some(written)
    }
}

/// The fault of the first entry that is not what most are: a time, a date or a number.
fn misfit<'a>(entries: &[AxisEntry<'a>]) -> Fault {
    let nouns = ["time", "date", "number"];
    let tests = [AxisEntry::is_time, AxisEntry::is_date, AxisEntry::is_number];
    let count = |&kind: &usize| entries.iter().filter(|entry| tests[kind](entry)).count();
    let kind = (0..tests.len()).max_by_key(count).unwrap_or(0);
    let entry = entries.iter().position(|entry| !tests[kind](entry)).unwrap_or(0);
    Fault { entry, what: format!("is not a {}", nouns[kind]), hint: None }
}
