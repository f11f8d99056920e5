//! Dates and timestamps, in digits or with the name of a month.

use std::ops::Range;

use super::digits::{is_digits, is_year, take_digits};
use super::time::{self, DAY, HOUR, MINUTE, Time};

/// The names of the months in English, German, French and Spanish. A prefix of three or more
/// letters names a month too, if it fits only one.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
];
/// The words that may stand in a date and add nothing to it.
const FILLERS: &str = "st nd rd th of de at um t 年 月 日 mon tue wed thu fri sat sun \
    monday tuesday wednesday thursday friday saturday sunday";
/// The abbreviations of time zones, with their hours east of Greenwich.
const ZONES: [(&str, i128); 10] = [
    ("Z UTC GMT", 0),
    ("CET MEZ BST", 1),
    ("CEST MESZ EET", 2),
    ("EEST", 3),
    ("JST", 9),
    ("EDT", -4),
    ("EST CDT", -5),
    ("CST MDT", -6),
    ("MST PDT", -7),
    ("PST", -8),
];
/// A year of two digits is after 2000 if it is below this, and otherwise before, as in
/// spreadsheets.
const CENTURY_PIVOT: i32 = 30;
/// A text of more bytes than this is not tried as a date, which spares the work on long cells.
const MOST_BYTES: usize = 80;

/// Which of the three numbers of a date comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DateOrder {
    Day,
    Month,
    Year,
}

/// A date as it is written, before it is known which number is the day.
#[derive(Debug, Clone, Copy, Default)]
pub struct Date<'a> {
    /// The runs of digits outside the time of day, in their order. Unused ones are empty.
    numbers: [&'a str; 3],
    /// The month from 1, if it is written as a word.
    month: Option<i32>,
    pub has_dots: bool,
    /// Whether the date is written like `Oct-20`, which is how spreadsheets show a month of a year.
    is_short_month: bool,
    /// The time of day, in nanoseconds.
    time: Option<i128>,
    /// The offset of the time zone from Greenwich in nanoseconds, if the text names one.
    pub zone: Option<i128>,
}

impl<'a> Date<'a> {
    /// Parses a date. Returns `None` unless some order of its numbers makes it a day or a month of
    /// the calendar.
    pub fn read(text: &'a str) -> Option<Self> {
        let is_short_month = text.split_once('-').is_some_and(|(name, year)| {
            year.len() == 2 && is_digits(year) && month(name).is_some()
        });
        let mut date = Self { is_short_month, ..Self::default() };
        let mut rest = Some(text).filter(|text| text.len() <= MOST_BYTES)?;
        if let Some(colon) = text.find(':') {
            rest = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
            let (time, after) = Time::take(&text[rest.len()..])?;
            date.time = Some(time.length(HOUR)).filter(|&time| time <= DAY);
            date.zone = if after.is_empty() { None } else { Some(zone(after.trim())?) };
            date.time?;
        }
        let (mut count, mut signs) = (0, 0);
        while let Some(first) = rest.chars().next() {
            let letters = rest.len() - rest.trim_start_matches(char::is_alphabetic).len();
            let (word, digits) = (&rest[..letters], take_digits(rest).0);
            if !digits.is_empty() {
                *date.numbers.get_mut(count).filter(|_| digits.len() <= 4)? = digits;
                count += 1;
            } else if word.is_empty() {
                " \u{a0}./-,".contains(first).then_some(())?;
                (count > 0 || date.month.is_some() || ", ".contains(first)).then_some(())?;
                signs += usize::from("./-".contains(first));
                date.has_dots |= first == '.';
            } else if FILLERS.split(' ').any(|filler| filler.eq_ignore_ascii_case(word)) {
                signs += usize::from(!word.is_ascii());
            } else if date.month.replace(month(word)?).is_some() {
                return None;
            }
            rest = &rest[letters.max(digits.len()).max(first.len_utf8())..];
        }
        let is_joined = date.month.is_some() || signs + 1 >= count;
        let fits = |order| date.period(order).is_some();
        (is_joined && [DateOrder::Day, DateOrder::Month, DateOrder::Year].into_iter().any(fits))
            .then_some(date)
    }

    /// The year as it is written, the month, and the day if there is one.
    fn parts(&self, order: DateOrder) -> Option<(&'a str, i32, Option<&'a str>)> {
        let number = |digits: &str| digits.parse().ok().filter(|_| digits.len() <= 2);
        Some(match (self.month, self.numbers, order) {
            (Some(month), [year, "", ""], _) if year.len() == 4 || self.is_short_month => {
                (year, month, None)
            }
            (Some(month), [year, day, ""], _) if year.len() == 4 => (year, month, Some(day)),
            (Some(month), [year, day, ""], DateOrder::Year)
                if year.len() == 2 && day.len() == 2 =>
            {
                (year, month, Some(day))
            }
            (Some(month), [day, year, ""], _) => (year, month, Some(day)),
            (Some(_), ..) => return None,
            (_, [month, year, ""], _) if is_year(year) => (year, number(month)?, None),
            (_, [year, month, ""], _) if year.len() == 4 && month.len() == 2 && !self.has_dots => {
                (year, number(month)?, None)
            }
            (_, [year, month, day], _) if year.len() == 4 => (year, number(month)?, Some(day)),
            // `3.1.10` is a version.
            (_, [a, b, c], _) if self.has_dots && c.len() < 4 && a.len() + b.len() < 4 => {
                return None;
            }
            (_, [year, month, day], DateOrder::Year)
            | (_, [day, month, year], DateOrder::Day)
            | (_, [month, day, year], DateOrder::Month) => (year, number(month)?, Some(day)),
        })
    }

    /// The month or day that the date names, in nanoseconds of local time since the start of 1970.
    /// A timestamp gives an empty range at its instant. Returns `None` if there is no such date in
    /// this `order`.
    pub fn period(&self, order: DateOrder) -> Option<Range<i128>> {
        let (year, month, day) = self.parts(order)?;
        let year = match (year.len(), year.parse::<i32>().ok()?) {
            (2, year) => year + if year < CENTURY_PIVOT { 2000 } else { 1900 },
            (4, year) => year,
            _ => return None,
        };
        let whole = Some(month).filter(|month| (1..=12).contains(month));
        let whole = whole.map(|month| start(year, month)..start(year, month + 1))?;
        let Some(day) = day else { return self.time.is_none().then_some(whole) };
        let day = whole.start + (day.parse::<i128>().ok().filter(|_| day.len() <= 2)? - 1) * DAY;
        whole.contains(&day).then(|| match self.time {
            Some(time) => day + time..day + time,
            None => day..day + DAY,
        })
    }

    /// Whether the digits that are taken for the year could also be a day, as in `Oct-20`.
    pub fn may_lack_year(&self) -> bool {
        self.is_short_month && ("01"..="31").contains(&self.numbers[0])
    }

    /// Whether a year of two digits is taken to be before 2000. `None` for a year of four.
    pub fn is_last_century(&self, order: DateOrder) -> Option<bool> {
        let year = Some(self.parts(order)?.0).filter(|year| year.len() == 2)?;
        Some(year.parse::<i32>().ok()? >= CENTURY_PIVOT)
    }
}

/// Whether the text is a date or a time in some spelling.
pub fn is_date_or_time(text: &str) -> bool {
    Date::read(text).is_some() || Time::read(text).is_some()
}

/// Whether the text ends as `March 4` does, so that a comma and a year may follow.
pub fn ends_with_day(text: &str) -> bool {
    let mut words = text.rsplit(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.next().is_some_and(|day| (1..=2).contains(&take_digits(day).0.len()))
        && words.next().and_then(month).is_some()
}

/// The number from 1 of the month that a word names.
fn month(word: &str) -> Option<i32> {
    let word = Some(word).filter(|word| word.len() >= 3)?.to_lowercase();
    let fits = |(_, names): &(i32, &str)| names.split(' ').any(|name| name.starts_with(&word));
    let mut months = (1..).zip(MONTHS).filter(fits);
    months.next().filter(|_| months.next().is_none()).map(|(month, _)| month)
}

/// The offset from Greenwich, in nanoseconds, of `Z`, `CET`, `GMT+1`, `+01:00` or `-0500`.
fn zone(text: &str) -> Option<i128> {
    let offset = text.trim_start_matches(char::is_alphabetic);
    let name = &text[..text.len() - offset.len()];
    let named = ZONES.iter().find(|(names, _)| names.split(' ').any(|own| own == name));
    if offset.is_empty() {
        return named.map(|(_, hours)| hours * HOUR);
    }
    let digits = offset.trim_start().strip_prefix(['+', '-'])?.replace(':', "");
    let number: i128 = digits.parse().ok().filter(|_| is_digits(&digits) && digits.len() <= 4)?;
    let size =
        if digits.len() > 2 { number / 100 * HOUR + number % 100 * MINUTE } else { number * HOUR };
    let is_greenwich = name.is_empty() || named?.1 == 0;
    is_greenwich.then_some(if offset.contains('-') { -size } else { size })
}

/// When a month begins, in nanoseconds since the start of 1970. Month 13 is the next January.
pub fn start(year: i32, month: i32) -> i128 {
    // Years are counted from March here, so that the leap day comes last.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    i128::from(365 * year + leap_days + (153 * month + 2) / 5 - 719_468) * DAY
}

/// Spells nanoseconds since the start of 1970 as in `2024-03-01`, with the time unless it is
/// midnight.
pub fn written(instant: i128) -> String {
    let year = (0..10_000).rfind(|&year| start(year, 1) <= instant).unwrap_or(0);
    let month = (1..=12).rfind(|&month| start(year, month) <= instant).unwrap_or(1);
    let within = instant - start(year, month);
    let day = format!("{year:04}-{month:02}-{:02}", within / DAY + 1);
    if within % DAY == 0 { day } else { format!("{day} {}", time::written(within % DAY)) }
}
