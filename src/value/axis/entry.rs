//! What an axis is read from, and what can be wrong with that.

use crate::value::amount::Amount;
use crate::value::date::{Date, DateOrder};
use crate::value::number::{Decimal, Number, Unit};
use crate::value::time::{HOUR, MINUTE, Time};

/// The hint for a bound that is not written like the entries of its column.
pub const AS_CELLS: &str = "write it as the cells are written";

/// What kind of thing a number is that a sheet stores for a cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    Number,
    Percentage,
    Date,
    /// A time of day or a duration.
    Time,
}

/// One of the different values of a column, as an axis reads it.
#[derive(Debug, Clone, Copy)]
pub struct AxisEntry<'a> {
    pub text: &'a str,
    /// The value that a sheet stores for the cell, if it is more than text. Dates and times are in
    /// seconds, and 80% is 0.8.
    pub stored: Option<(Quantity, f64)>,
}

/// How the author says that the dates or times of a column are written, as in `d/m/y` or `m:s`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pattern {
    Date(DateOrder),
    /// The unit of the `3` in `3:10`: `HOUR` or `MINUTE`.
    Time(i128),
}

impl Pattern {
    pub fn read(text: &str) -> Option<Self> {
        let mut letters = text.to_ascii_lowercase().replace(['.', '-'], "/").into_bytes();
        letters.dedup();
        Some(match &letters[..] {
            b"d/m/y" => Self::Date(DateOrder::Day),
            b"m/d/y" => Self::Date(DateOrder::Month),
            b"y/m/d" => Self::Date(DateOrder::Year),
            b"h:m" => Self::Time(HOUR),
            b"m:s" => Self::Time(MINUTE),
            _ => return None,
        })
    }
}

/// What is wrong or doubtful about an entry, or about a bound.
#[derive(Debug, Clone)]
pub struct Fault {
    /// The index of the entry. It is 0 for a bound.
    pub entry: usize,
    /// The rest of a sentence whose subject is the entry.
    pub what: String,
    /// `None` if the entry is not a number, a date or a time like the others. The caller then
    /// chooses a hint.
    pub hint: Option<&'static str>,
}

impl Fault {
    pub(super) fn new(entry: usize, what: impl Into<String>, hint: &'static str) -> Self {
        Self { entry, what: what.into(), hint: Some(hint) }
    }

    /// The fault of a bound that is not a number, a date or a time, whichever `noun` says.
    pub(super) fn unlike(noun: &str, hint: &'static str) -> Self {
        Self::new(0, format!("is not a {noun} like those of the column"), hint)
    }
}

impl<'a> AxisEntry<'a> {
    /// The entry as a number. A value that the sheet stores wins over the text, which then only
    /// gives the unit.
    pub(super) fn number(&self) -> Option<Number<'a>> {
        let shown = Number::read(self.text).filter(|number| !number.unit.is_operator());
        let (amount, usual) = match self.stored {
            None => return shown,
            Some((Quantity::Number, stored)) => (Amount::of_float(stored), ""),
            Some((Quantity::Percentage, stored)) => (Amount::of_float(stored).shifted(2), "%"),
            Some(_) => return None,
        };
        // If the text shows another size or sign than is stored, as `(5)` and `5k` do, then what
        // surrounds its digits is no unit.
        let is_shown = |shown: &Number| {
            [Decimal::Point, Decimal::Comma].iter().any(|&sign| shown.amount(sign).is_near(&amount))
        };
        let unit = shown.filter(is_shown).map_or(Unit { before: "", after: usual }, |own| own.unit);
        let mut number = Number::exactly(amount);
        number.unit = unit;
        Some(number)
    }

    pub(super) fn is_number(&self) -> bool {
        self.number().is_some()
    }

    pub(super) fn is_date(&self) -> bool {
        self.stored
            .map_or_else(|| Date::read(self.text).is_some(), |stored| stored.0 == Quantity::Date)
    }

    pub(super) fn is_time(&self) -> bool {
        self.stored
            .map_or_else(|| Time::read(self.text).is_some(), |stored| stored.0 == Quantity::Time)
    }
}
