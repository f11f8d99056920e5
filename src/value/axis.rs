//! The texts of one column, read together as numbers, dates or times.

use std::collections::HashMap;
use std::ops::Range;

use super::amount::Amount;
use super::date::{self, Date, First};
use super::is_digits;
use super::number::{Decimal, Number, Unit};
use super::time::{self, HOUR, MINUTE, SECOND, Time};

const DECIMAL_HINT: &str = "say which sign begins the fraction: `decimal=point` or `decimal=comma`";
const DATE_HINT: &str = "say what comes first: `\\scale[d/m/y]{…}{…}` or `\\scale[m/d/y]{…}{…}`";
const TIME_HINT: &str = "say what the two parts are: `\\scale[h:m]{…}{…}` or `\\scale[m:s]{…}{…}`";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    Number,
    Percentage,
    Date,
    /// A time of day or a duration.
    Time,
}

/// One value of a column.
#[derive(Debug, Clone, Copy)]
pub struct Entry<'a> {
    pub text: &'a str,
    /// What a sheet holds behind the text. Dates and times are in seconds, and 0.8 is 80%.
    pub held: Option<(Quantity, f64)>,
}

/// What an author says of the dates or times of a column, as in `d/m/y` or `m:s`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pattern {
    Date(First),
    /// The unit of the first of two parts.
    Time(i128),
}

impl Pattern {
    pub fn read(text: &str) -> Option<Self> {
        let mut letters = text.to_ascii_lowercase().replace(['.', '-'], "/").into_bytes();
        letters.dedup();
        Some(match &letters[..] {
            b"d/m/y" => Self::Date(First::Day),
            b"m/d/y" => Self::Date(First::Month),
            b"y/m/d" => Self::Date(First::Year),
            b"h:m" => Self::Time(HOUR),
            b"m:s" => Self::Time(MINUTE),
            _ => return None,
        })
    }
}

/// What is wrong or doubtful about an entry, or about a bound.
#[derive(Debug, Clone)]
pub struct Fault {
    pub entry: usize,
    /// The rest of a sentence whose subject is the entry.
    pub what: String,
    /// `None` if the entry is not of the kind of the others.
    pub hint: Option<&'static str>,
}

impl Fault {
    fn new(entry: usize, what: impl Into<String>, hint: &'static str) -> Self {
        Self { entry, what: what.into(), hint: Some(hint) }
    }
}

pub struct Axis<'a> {
    /// One for each entry.
    pub amounts: Vec<Amount>,
    pub doubt: Option<Fault>,
    spelling: Spelling<'a>,
}

/// What the entries have shown of how they are written, by which a bound is read too.
enum Spelling<'a> {
    Numbers {
        unit: Unit<'a>,
        stated: Option<Decimal>,
        decimal: Decimal,
    },
    /// The orders that fit all dates, and for each timestamp with a zone its time and that zone.
    Dates {
        firsts: Vec<First>,
        zones: Vec<(i128, i128)>,
    },
    /// The unit of the first of two parts. `None` if all times have two, so that it is of no account.
    Times {
        pair: Option<i128>,
        /// Whether neither the author nor a cell has said what that unit is.
        is_guess: bool,
    },
}

impl<'a> Axis<'a> {
    pub fn read(
        entries: &[Entry<'a>],
        decimal: Option<Decimal>,
        pattern: Option<Pattern>,
    ) -> Result<Self, Fault> {
        if !entries.is_empty() && entries.iter().all(Entry::is_date) {
            if !entries.iter().all(Entry::is_number) {
                return Self::dates(entries, pattern);
            }
            return Self::months_or_numbers(entries, decimal, pattern);
        }
        let numbers = Self::numbers(entries, decimal);
        let is_ambiguous = |fault: &Fault| fault.hint == Some(DECIMAL_HINT);
        if numbers.as_ref().is_err_and(|fault| !is_ambiguous(fault))
            && entries.iter().all(Entry::is_time)
        {
            return Self::times(entries, pattern);
        }
        numbers.map_err(|fault| if fault.hint.is_some() { fault } else { misfit(entries) })
    }

    /// Whether no entry is a number, a date or a time.
    pub fn has_only_words(entries: &[Entry]) -> bool {
        !entries.iter().any(|entry| entry.is_number() || entry.is_date() || entry.is_time())
    }

    /// For a column of nothing but texts such as `11.2023`.
    fn months_or_numbers(
        entries: &[Entry<'a>],
        decimal: Option<Decimal>,
        pattern: Option<Pattern>,
    ) -> Result<Self, Fault> {
        // `Oct-07` and `Oct-30` have one order, whether they are days or years.
        let may_be_day = |entry: &Entry| Date::read(entry.text).is_some_and(|d| d.may_lack_year());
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

    fn numbers(entries: &[Entry<'a>], stated: Option<Decimal>) -> Result<Self, Fault> {
        let read = |(entry, own): (usize, &Entry<'a>)| {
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
        Ok(Self { amounts, doubt, spelling: Spelling::Numbers { unit, stated, decimal } })
    }

    fn dates(entries: &[Entry], pattern: Option<Pattern>) -> Result<Self, Fault> {
        let dates: Vec<Option<Date>> = entries.iter().map(|entry| Date::read(entry.text)).collect();
        let instant = |at: usize, first: First| match entries[at].held {
            Some((_, seconds)) => Some(time::of_seconds(seconds)),
            None => Some(dates[at]?.period(first)?.start),
        };
        let all = || 0..entries.len();
        let mut firsts = match pattern {
            Some(Pattern::Date(first)) => vec![first],
            _ => vec![First::Day, First::Month],
        };
        let misfit = |&first: &First| all().find(|&at| instant(at, first).is_none());
        if let Some(odd) = firsts.iter().map(misfit).collect::<Option<Vec<_>>>() {
            let odd = odd.into_iter().max().unwrap_or(0);
            let hint = "write day and month in one order, which `\\scale[y/m/d]{…}{…}` can state";
            return Err(Fault::new(odd, "is not written like the other dates", hint));
        }
        firsts.retain(|first| misfit(first).is_none());
        // A sheet's own dates show the order too, and dots stand after the day.
        let agrees = |&first: &First| {
            all().all(|at| match (dates[at], entries[at].held, instant(at, first)) {
                (Some(date), Some(_), Some(held)) => date
                    .period(first)
                    .is_some_and(|shown| (shown.start - HOUR..shown.end + HOUR).contains(&held)),
                _ => true,
            })
        };
        if firsts.iter().any(agrees) {
            firsts.retain(agrees);
        }
        let differs =
            |&at: &usize| firsts.iter().any(|&f| instant(at, f) != instant(at, firsts[0]));
        if let Some(at) = all().filter(differs).find(|&at| dates[at].is_some_and(|d| !d.has_dots)) {
            let [a, b] = [0, 1].map(|n| date::written(instant(at, firsts[n]).unwrap_or(0)));
            return Err(Fault::new(at, format!("is ambiguous: it could be {a} or {b}"), DATE_HINT));
        }
        let first = firsts[0];
        let written = |at: usize| dates[at].filter(|_| entries[at].held.is_none());
        let zones: Vec<(i128, i128)> =
            all().filter_map(|at| Some((instant(at, first)?, written(at)?.zone?))).collect();
        let amount = |at: usize| {
            let zone = written(at).and_then(|date| date.zone).or(zones.first().map(|zone| zone.1));
            Amount::of_integer(instant(at, first).unwrap_or(0) - zone.unwrap_or(0))
        };
        let in_century = |is_last: bool| {
            all().find(|&at| written(at).and_then(|d| d.is_last_century(first)) == Some(is_last))
        };
        let doubt = in_century(false).and(in_century(true)).map(|at| {
            let day = date::written(instant(at, first).unwrap_or(0));
            let hint = "the years 30 to 99 are taken to be before 2000; four digits leave no doubt";
            Fault::new(at, format!("is read as {day}"), hint)
        });
        let may_be_days = all().all(|at| written(at).is_some_and(|date| date.may_lack_year()));
        let doubt = doubt.or((may_be_days && pattern.is_none()).then(|| {
            let hint = "if it is one, write `\\scale[d/m/y]{…}{…}`; a day needs its year";
            Fault::new(0, "is ambiguous, and is read as a month of a year", hint)
        }));
        let amounts = all().map(amount).collect();
        Ok(Self { amounts, doubt, spelling: Spelling::Dates { firsts, zones } })
    }

    fn times(entries: &[Entry], pattern: Option<Pattern>) -> Result<Self, Fault> {
        let times: Vec<Option<Time>> = entries.iter().map(|own| Time::read(own.text)).collect();
        let held = |at: usize| entries[at].held.map(|(_, seconds)| time::of_seconds(seconds));
        let shows = |at: usize| match (times[at]?, held(at)) {
            (Time::Pair(0), _) | (Time::Sure(_), _) => None,
            (Time::Pair(shown), Some(held)) if (shown - held).abs() <= SECOND => Some(MINUTE),
            (Time::Pair(shown), Some(held)) => {
                ((60 * shown - held).abs() <= MINUTE).then_some(HOUR)
            }
            (Time::Pair(_), None) => None,
            (Time::Minutes(_), _) => Some(MINUTE),
            (Time::OfDay(_), _) => Some(HOUR),
        };
        let all = || 0..entries.len();
        let is_pair = |&at: &usize| held(at).is_none() && matches!(times[at], Some(Time::Pair(_)));
        let length = |at: usize, pair: i128| held(at).or(times[at].map(|time| time.length(pair)));
        let mut pair = match pattern {
            Some(Pattern::Time(unit)) => Some(unit),
            _ => all().find_map(shows),
        };
        let (mut doubt, is_guess) = (None, pair.is_none());
        let least = all().filter(|at| !is_pair(at)).filter_map(|at| length(at, HOUR)).min();
        if let (None, Some(least)) = (pair, least) {
            // A stopwatch leaves out the hours until there is one, and a clock the seconds.
            let first = all().find(is_pair);
            let is_stopwatch = first.is_some() && (HOUR..3 * HOUR).contains(&least);
            let is_sure =
                is_stopwatch && all().filter(is_pair).any(|at| length(at, HOUR) > Some(time::DAY));
            let parts = if is_stopwatch { "minutes and seconds" } else { "hours and minutes" };
            let what = format!("is ambiguous, and is read as {parts}");
            doubt = first.filter(|_| !is_sure).map(|at| Fault::new(at, what, TIME_HINT));
            pair = Some(if is_stopwatch { MINUTE } else { HOUR });
        }
        let amount = |at| Amount::of_integer(length(at, pair.unwrap_or(HOUR)).unwrap_or(0));
        Ok(Self {
            amounts: all().map(amount).collect(),
            doubt,
            spelling: Spelling::Times { pair, is_guess },
        })
    }

    /// What a bound names. A day or a month is a range without its end; that of all else is empty.
    pub fn bound(&self, text: &str) -> Result<Range<Amount>, Fault> {
        let unlike = |noun: &str, hint| {
            Fault::new(0, format!("is not a {noun} like those of the column"), hint)
        };
        const AS_CELLS: &str = "write it as the cells are written";
        let amount = match &self.spelling {
            &Spelling::Numbers { unit, stated, decimal } => {
                let fits = |number: &Number| {
                    number.unit == Unit::default()
                        || number.unit.key() == unit.key()
                        || self.amounts.is_empty()
                };
                let number = Number::read(text).filter(fits).ok_or(unlike("number", AS_CELLS))?;
                let is_usual = (number.sign, decimal) == (Some(Decimal::Point), Decimal::Point);
                let amount = number.amount(decimal);
                if number.is_ambiguous
                    && !(stated.is_some() || is_usual || self.amounts.contains(&amount))
                {
                    return Err(Fault::new(0, "is ambiguous", DECIMAL_HINT));
                }
                amount
            }
            Spelling::Dates { firsts, zones } => {
                let date = Date::read(text);
                let mut periods = firsts.iter().filter_map(|&first| date?.period(first));
                let year = text.parse().ok().filter(|_| text.len() == 4);
                let year = year.map(|year| date::start(year, 1)..date::start(year, 13));
                let period = periods.next().or(year);
                let period = period.ok_or(unlike("date", "write it as `2024-03-01`"))?;
                if periods.any(|other| other != period) && date.is_some_and(|date| !date.has_dots) {
                    return Err(Fault::new(0, "is ambiguous", "write it as `2024-03-01`"));
                }
                // Without a zone, it is on the clock of the timestamps around it.
                let [start, end] = [period.start, period.end].map(|time| {
                    let nearest = zones.iter().min_by_key(|(own, _)| (own - time).abs());
                    let zone =
                        nearest.map(|near| date.and_then(|date| date.zone).unwrap_or(near.1));
                    Amount::of_integer(time - zone.unwrap_or(0))
                });
                return Ok(start..end);
            }
            &Spelling::Times { pair, is_guess } => {
                let is_amid = |length: i128| {
                    let bound = Amount::of_integer(length);
                    self.amounts.iter().any(|own| *own <= bound)
                        && self.amounts.iter().any(|own| *own >= bound)
                };
                let time = Time::read(text).ok_or(unlike("time", AS_CELLS))?;
                Amount::of_integer(match (time, pair) {
                    (Time::Sure(_), None) => {
                        let what = "cannot be compared with times of two parts";
                        return Err(Fault::new(0, what, TIME_HINT));
                    }
                    (Time::Pair(length), Some(HOUR))
                        if is_guess && is_amid(length) && !is_amid(60 * length) =>
                    {
                        return Err(Fault::new(0, "is ambiguous", TIME_HINT));
                    }
                    (Time::Minutes(length), None) => 60 * length,
                    _ => time.length(pair.unwrap_or(HOUR)),
                })
            }
        };
        Ok(amount.clone()..amount)
    }

    /// The unit of the entries, if they are numbers.
    pub fn unit(&self) -> Option<Unit<'a>> {
        if let Spelling::Numbers { unit, .. } = self.spelling { Some(unit) } else { None }
    }

    /// All that a sheet holds of an entry, if its text leaves some of that out.
    pub fn unrounded(&self, entry: &Entry) -> Option<String> {
        let (quantity, held) = entry.held?;
        let (amount, written) = match (quantity, self.unit()) {
            (_, Some(Unit { before, after })) => {
                let amount = entry.number()?.amount(Decimal::Point);
                let written = format!("{before}{amount}{after}");
                (amount, written)
            }
            (Quantity::Date, _) => {
                (Amount::of_integer(time::of_seconds(held)), date::written(time::of_seconds(held)))
            }
            _ => {
                (Amount::of_integer(time::of_seconds(held)), time::written(time::of_seconds(held)))
            }
        };
        let shown = match self.unit() {
            Some(_) => Number::read(entry.text).map(|number| number.amount(Decimal::Point)),
            None => self.bound(entry.text).ok().map(|shown| shown.start),
        };
        (shown != Some(amount)).then_some(written)
    }
}

impl<'a> Entry<'a> {
    fn number(&self) -> Option<Number<'a>> {
        let shown = Number::read(self.text).filter(|number| !number.unit.is_operator());
        let (amount, usual) = match self.held {
            None => return shown,
            Some((Quantity::Number, held)) => (Amount::of_float(held), ""),
            Some((Quantity::Percentage, held)) => (Amount::of_float(held).shifted(2), "%"),
            Some(_) => return None,
        };
        // The brackets of a debt and the `k` of thousands are no unit of the number that is held.
        let is_shown = |shown: &Number| {
            [Decimal::Point, Decimal::Comma].iter().any(|&sign| shown.amount(sign).is_near(&amount))
        };
        let unit = shown.filter(is_shown).map_or(Unit { before: "", after: usual }, |own| own.unit);
        let mut number = Number::exactly(amount);
        number.unit = unit;
        Some(number)
    }

    fn is_number(&self) -> bool {
        self.number().is_some()
    }

    fn is_date(&self) -> bool {
        self.held.map_or_else(|| Date::read(self.text).is_some(), |held| held.0 == Quantity::Date)
    }

    fn is_time(&self) -> bool {
        self.held.map_or_else(|| Time::read(self.text).is_some(), |held| held.0 == Quantity::Time)
    }
}

/// The first entry that is not of the kind that most are.
fn misfit<'a>(entries: &[Entry<'a>]) -> Fault {
    let nouns = ["time", "date", "number"];
    let tests = [Entry::is_time, Entry::is_date, Entry::is_number];
    let count = |&kind: &usize| entries.iter().filter(|entry| tests[kind](entry)).count();
    let kind = (0..tests.len()).max_by_key(count).unwrap_or(0);
    let entry = entries.iter().position(|entry| !tests[kind](entry)).unwrap_or(0);
    Fault { entry, what: format!("is not a {}", nouns[kind]), hint: None }
}

/// A sheet's number that lacks the format of the others has their unit, unless that is percent.
fn common_unit<'a>(entries: &[Entry], numbers: &[Number<'a>]) -> Result<Unit<'a>, Fault> {
    let has_percent = numbers.iter().any(|number| number.unit.after.contains('%'));
    let units = || {
        let units = numbers.iter().map(|number| number.unit).enumerate();
        units.filter(|&(at, unit)| {
            has_percent || entries[at].held.is_none() || unit != Unit::default()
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

/// The sign that the numbers show. An ambiguous one is read by it with a doubt, unless it has a
/// point and other numbers agree.
fn shown_decimal(numbers: &[Number]) -> Result<(Decimal, Option<Fault>), Fault> {
    let first = |sign: Decimal, is_ambiguous: bool| {
        numbers.iter().position(|own| (own.sign, own.is_ambiguous) == (Some(sign), is_ambiguous))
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
