//! A column of numbers: the unit and the decimal sign that its entries have in common.

use std::collections::HashMap;

use super::entry::{AS_CELLS, AxisEntry, Fault};
use crate::value::amount::Amount;
use crate::value::number::{Decimal, Number, Unit};

pub const DECIMAL_HINT: &str =
    "say which sign begins the fraction: `decimal=point` or `decimal=comma`";

/// How the numbers of one column are written.
pub struct NumberSpelling<'a> {
    pub unit: Unit<'a>,
    /// The decimal sign that the option `decimal` states.
    stated: Option<Decimal>,
    /// The decimal sign by which ambiguous numbers are read.
    decimal: Decimal,
}

impl<'a> NumberSpelling<'a> {
    /// Returns the spelling, the amount of each entry, and a doubt to warn of, if there is one.
    pub fn read(
        entries: &[AxisEntry<'a>],
        stated: Option<Decimal>,
    ) -> Result<(Self, Vec<Amount>, Option<Fault>), Fault> {
        let read = |(entry, own): (usize, &AxisEntry<'a>)| {
            own.number().ok_or(Fault { entry, what: String::new(), hint: None })
        };
        let numbers: Vec<Number> =
            entries.iter().enumerate().map(read).collect::<Result<_, _>>()?;
        let unit = common_unit(entries, &numbers)?;
        let (decimal, doubt) = match stated {
            Some(decimal) => (decimal, None),
            None => shown_decimal(&numbers)?,
        };
        let amounts = numbers.iter().map(|number| number.amount(decimal)).collect();
        Ok((Self { unit, stated, decimal }, amounts, doubt))
    }

    /// The number that the text of a bound names, in a column that has these `amounts`.
    pub fn bound(&self, text: &str, amounts: &[Amount]) -> Result<Amount, Fault> {
        let &Self { unit, stated, decimal } = self;
        let fits = |number: &Number| {
            number.unit == Unit::default() || number.unit.key() == unit.key() || amounts.is_empty()
        };
        let number = Number::read(text).filter(fits).ok_or(Fault::unlike("number", AS_CELLS))?;
        let is_usual = (number.decimal_sign, decimal) == (Some(Decimal::Point), Decimal::Point);
        let amount = number.amount(decimal);
        if number.is_ambiguous && !(stated.is_some() || is_usual || amounts.contains(&amount)) {
            return Err(Fault::new(0, "is ambiguous", DECIMAL_HINT));
        }
        Ok(amount)
    }
}

/// The unit that all numbers must share. A sheet's number that lacks the format of the others
/// counts as having their unit, unless that is percent.
fn common_unit<'a>(entries: &[AxisEntry], numbers: &[Number<'a>]) -> Result<Unit<'a>, Fault> {
    let has_percent = numbers.iter().any(|number| number.unit.after.contains('%'));
    let units = || {
        let units = numbers.iter().map(|number| number.unit).enumerate();
        units.filter(|&(at, unit)| {
            has_percent || entries[at].stored.is_none() || unit != Unit::default()
        })
    };
    let first = units().next().unwrap_or_default().1;
    if units().all(|(_, unit)| unit == first || unit.key() == first.key()) {
        return Ok(first);
    }
    let mut counts: HashMap<Unit, usize> = HashMap::new();
    units().for_each(|(_, unit)| *counts.entry(unit.key()).or_default() += 1);
    let usual = units().rev().map(|(_, unit)| unit.key()).max_by_key(|key| counts[key]);
    let odd = units().find(|(_, unit)| Some(unit.key()) != usual).unwrap_or_default().0;
    let hint = "give all the same unit, or none; a cell without a value belongs in `missing={…}`";
    Err(Fault::new(odd, "is not written like the other numbers", hint))
}

/// The decimal sign that the unambiguous numbers show, and a doubt about the first ambiguous one,
/// such as `1,000`. There is no doubt about `1.000` if other numbers show a point. An ambiguous
/// comma is an error if the other numbers do not settle the sign.
fn shown_decimal(numbers: &[Number]) -> Result<(Decimal, Option<Fault>), Fault> {
    let first = |decimal_sign: Decimal, is_ambiguous: bool| {
        numbers.iter().position(|own| {
            (own.decimal_sign, own.is_ambiguous) == (Some(decimal_sign), is_ambiguous)
        })
    };
    let shown = match (first(Decimal::Point, false), first(Decimal::Comma, false)) {
        (Some(_), None) => Some(Decimal::Point),
        (None, Some(_)) => Some(Decimal::Comma),
        _ => None,
    };
    let (comma, point) = (first(Decimal::Comma, true), first(Decimal::Point, true));
    let decimal = shown.unwrap_or(Decimal::Point);
    let Some(entry) = comma.or(point.filter(|_| shown != Some(Decimal::Point))) else {
        return Ok((decimal, None));
    };
    let read = |decimal: Decimal| numbers[entry].amount(decimal);
    if shown.is_none() && comma.is_some() {
        let (a, b) = (read(Decimal::Point), read(Decimal::Comma));
        return Err(Fault::new(
            entry,
            format!("is ambiguous: it could be {a} or {b}"),
            DECIMAL_HINT,
        ));
    }
    let what = format!("is ambiguous, and is read as {}", read(decimal));
    Ok((decimal, Some(Fault::new(entry, what, DECIMAL_HINT))))
}
