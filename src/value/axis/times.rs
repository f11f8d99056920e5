//! A column of times or durations: whether `3:10` has hours and minutes, or minutes and seconds.

use super::entry::{AS_CELLS, AxisEntry, Fault, Pattern};
use crate::value::amount::Amount;
use crate::value::time::{self, HOUR, MINUTE, SECOND, Time};

const TIME_HINT: &str = "say what the two parts are: `\\scale[h:m]{…}{…}` or `\\scale[m:s]{…}{…}`";

/// How the times of one column are written.
pub struct TimeSpelling {
    /// The unit of the `3` in a time such as `3:10`: `HOUR` or `MINUTE`. It is `None` if nothing
    /// says which and all times have this form, because their order is then the same either way.
    pair_unit: Option<i128>,
    /// Whether neither the author nor a cell has said what that unit is.
    is_guess: bool,
}

impl TimeSpelling {
    /// Returns the spelling, the amount of each entry, and a doubt to warn of, if there is one.
    pub fn read(
        entries: &[AxisEntry],
        pattern: Option<Pattern>,
    ) -> (Self, Vec<Amount>, Option<Fault>) {
        let times: Vec<Option<Time>> = entries.iter().map(|own| Time::read(own.text)).collect();
        let stored = |at: usize| entries[at].stored.map(|(_, seconds)| time::of_seconds(seconds));
        let shows = |at: usize| match (times[at]?, stored(at)) {
            (Time::Pair(0), _) | (Time::Unambiguous(_), _) => None,
            (Time::Pair(shown), Some(stored)) if (shown - stored).abs() <= SECOND => Some(MINUTE),
            (Time::Pair(shown), Some(stored)) => {
                ((60 * shown - stored).abs() <= MINUTE).then_some(HOUR)
            }
            (Time::Pair(_), None) => None,
            (Time::Minutes(_), _) => Some(MINUTE),
            (Time::OfDay(_), _) => Some(HOUR),
        };
        let all = || 0..entries.len();
        let is_pair =
            |&at: &usize| stored(at).is_none() && matches!(times[at], Some(Time::Pair(_)));
        let length = |at: usize, pair_unit: i128| {
            stored(at).or(times[at].map(|time| time.length(pair_unit)))
        };
        let mut pair_unit = match pattern {
            Some(Pattern::Time(unit)) => Some(unit),
            _ => all().find_map(shows),
        };
        let (mut doubt, is_guess) = (None, pair_unit.is_none());
        let least = all().filter(|at| !is_pair(at)).filter_map(|at| length(at, HOUR)).min();
        if let (None, Some(least)) = (pair_unit, least) {
            // Times with two parts stand among others. A stopwatch leaves out the hours until there
            // is one, so they are minutes and seconds if the shortest of the others is one to three
            // hours. Otherwise they come from a clock, which leaves out the seconds.
            let first = all().find(is_pair);
            let is_stopwatch = first.is_some() && (HOUR..3 * HOUR).contains(&least);
            let is_sure =
                is_stopwatch && all().filter(is_pair).any(|at| length(at, HOUR) > Some(time::DAY));
            let parts = if is_stopwatch { "minutes and seconds" } else { "hours and minutes" };
            let what = format!("is ambiguous, and is read as {parts}");
            doubt = first.filter(|_| !is_sure).map(|at| Fault::new(at, what, TIME_HINT));
            pair_unit = Some(if is_stopwatch { MINUTE } else { HOUR });
        }
        let amount = |at| Amount::of_integer(length(at, pair_unit.unwrap_or(HOUR)).unwrap_or(0));
        (Self { pair_unit, is_guess }, all().map(amount).collect(), doubt)
    }

    /// The time that the text of a bound names, in a column that has these `amounts`.
    pub fn bound(&self, text: &str, amounts: &[Amount]) -> Result<Amount, Fault> {
        let &Self { pair_unit, is_guess } = self;
        let is_amid = |length: i128| {
            let bound = Amount::of_integer(length);
            amounts.iter().any(|own| *own <= bound) && amounts.iter().any(|own| *own >= bound)
        };
        let time = Time::read(text).ok_or(Fault::unlike("time", AS_CELLS))?;
        Ok(Amount::of_integer(match (time, pair_unit) {
            (Time::Unambiguous(_), None) => {
                let what = "cannot be compared with times of two parts";
                return Err(Fault::new(0, what, TIME_HINT));
            }
            (Time::Pair(length), Some(HOUR))
                if is_guess && is_amid(length) && !is_amid(60 * length) =>
            {
                return Err(Fault::new(0, "is ambiguous", TIME_HINT));
            }
            (Time::Minutes(length), None) => 60 * length,
            _ => time.length(pair_unit.unwrap_or(HOUR)),
        }))
    }
}
