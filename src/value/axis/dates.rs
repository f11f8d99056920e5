//! A column of dates: the order of day and month that fits all its entries, and their time zones.

use std::ops::Range;

use super::entry::{AxisEntry, Fault, Pattern};
use crate::value::amount::Amount;
use crate::value::date::{self, Date, DateOrder};
use crate::value::time::{self, HOUR};

const DATE_HINT: &str = "say what comes first: `\\scale[d/m/y]{…}{…}` or `\\scale[m/d/y]{…}{…}`";

/// How the dates of one column are written.
pub struct DateSpelling {
    /// The orders of day, month and year that fit all the dates. The first of them is used.
    orders: Vec<DateOrder>,
    /// For each timestamp that names a time zone, its local time and the zone's offset from
    /// Greenwich, both in nanoseconds.
    zones: Vec<(i128, i128)>,
}

impl DateSpelling {
    /// Returns the spelling, the amount of each entry, and a doubt to warn of, if there is one.
    pub fn read(
        entries: &[AxisEntry],
        pattern: Option<Pattern>,
    ) -> Result<(Self, Vec<Amount>, Option<Fault>), Fault> {
        let dates: Vec<Option<Date>> = entries.iter().map(|entry| Date::read(entry.text)).collect();
        let instant = |at: usize, order: DateOrder| match entries[at].stored {
            Some((_, seconds)) => Some(time::of_seconds(seconds)),
            None => Some(dates[at]?.period(order)?.start),
        };
        let all = || 0..entries.len();
        let mut orders = match pattern {
            Some(Pattern::Date(order)) => vec![order],
            _ => vec![DateOrder::Day, DateOrder::Month],
        };
        let misfit = |&order: &DateOrder| all().find(|&at| instant(at, order).is_none());
        if let Some(odd) = orders.iter().map(misfit).collect::<Option<Vec<_>>>() {
            let odd = odd.into_iter().max().unwrap_or(0);
            let hint = "write day and month in one order, which `\\scale[y/m/d]{…}{…}` can state";
            return Err(Fault::new(odd, "is not written like the other dates", hint));
        }
        orders.retain(|order| misfit(order).is_none());
        // Where a sheet stores the date behind a text, the two together show the order. Dates with
        // dots need no such evidence, because they begin with the day.
        let agrees = |&order: &DateOrder| {
            all().all(|at| match (dates[at], entries[at].stored, instant(at, order)) {
                (Some(date), Some(_), Some(stored)) => date
                    .period(order)
                    .is_some_and(|shown| (shown.start - HOUR..shown.end + HOUR).contains(&stored)),
                _ => true,
            })
        };
        if orders.iter().any(agrees) {
            orders.retain(agrees);
        }
        let differs =
            |&at: &usize| orders.iter().any(|&f| instant(at, f) != instant(at, orders[0]));
        if let Some(at) = all().filter(differs).find(|&at| dates[at].is_some_and(|d| !d.has_dots)) {
            let [a, b] = [0, 1].map(|n| date::written(instant(at, orders[n]).unwrap_or(0)));
            return Err(Fault::new(at, format!("is ambiguous: it could be {a} or {b}"), DATE_HINT));
        }
        let order = orders[0];
        let written = |at: usize| dates[at].filter(|_| entries[at].stored.is_none());
        let zones: Vec<(i128, i128)> =
            all().filter_map(|at| Some((instant(at, order)?, written(at)?.zone?))).collect();
        let amount = |at: usize| {
            let zone = written(at).and_then(|date| date.zone).or(zones.first().map(|zone| zone.1));
            Amount::of_integer(instant(at, order).unwrap_or(0) - zone.unwrap_or(0))
        };
        let in_century = |is_last: bool| {
            all().find(|&at| written(at).and_then(|d| d.is_last_century(order)) == Some(is_last))
        };
        let doubt = in_century(false).and(in_century(true)).map(|at| {
            let day = date::written(instant(at, order).unwrap_or(0));
            let hint = "the years 30 to 99 are taken to be before 2000; four digits leave no doubt";
            Fault::new(at, format!("is read as {day}"), hint)
        });
        let may_be_days = all().all(|at| written(at).is_some_and(|date| date.may_lack_year()));
        let doubt = doubt.or((may_be_days && pattern.is_none()).then(|| {
            let hint = "if it is one, write `\\scale[d/m/y]{…}{…}`; a day needs its year";
            Fault::new(0, "is ambiguous, and is read as a month of a year", hint)
        }));
        let amounts = all().map(amount).collect();
        Ok((Self { orders, zones }, amounts, doubt))
    }

    /// The period that the text of a bound names: a year, a month, a day or an instant.
    pub fn bound(&self, text: &str) -> Result<Range<Amount>, Fault> {
        let Self { orders, zones } = self;
        let date = Date::read(text);
        let mut periods = orders.iter().filter_map(|&order| date?.period(order));
        let year = text.parse().ok().filter(|_| text.len() == 4);
        let year = year.map(|year| date::start(year, 1)..date::start(year, 13));
        let period = periods.next().or(year);
        let period = period.ok_or(Fault::unlike("date", "write it as `2024-03-01`"))?;
        if periods.any(|other| other != period) && date.is_some_and(|date| !date.has_dots) {
            return Err(Fault::new(0, "is ambiguous", "write it as `2024-03-01`"));
        }
        // A bound without a time zone takes that of the nearest timestamp.
        let [start, end] = [period.start, period.end].map(|time| {
            let nearest = zones.iter().min_by_key(|(own, _)| (own - time).abs());
            let zone = nearest.map(|near| date.and_then(|date| date.zone).unwrap_or(near.1));
            Amount::of_integer(time - zone.unwrap_or(0))
        });
        Ok(start..end)
    }
}
