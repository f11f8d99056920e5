//! Numbers as people write them: with a decimal comma or point, groups of digits, a unit, or as a date.

/// The sign between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    fn of(sign: char) -> Self {
        if sign == '.' { Self::Point } else { Self::Comma }
    }

    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// What stands before and after the digits, such as `€` or ` kg`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Unit<'a> {
    pub before: &'a str,
    pub after: &'a str,
    is_date: bool,
}

impl Unit<'_> {
    pub fn is_date(self) -> bool {
        self.is_date
    }

    /// The same for `1 year` and `2years`.
    pub fn key(self) -> Self {
        let after = self.after.trim();
        let singular = after.strip_suffix('s').filter(|stem| stem.len() > 2);
        Self { before: self.before.trim(), after: singular.unwrap_or(after), ..self }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Digits {
    /// With the decimal sign that it shows, if any.
    Sure(f64, Option<Decimal>),
    /// One `sign` before three digits, as in `1,000`, and the value if that groups them.
    Ambiguous { sign: Decimal, fraction: f64, whole: f64 },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Number<'a> {
    pub digits: Digits,
    pub unit: Unit<'a>,
}

const MINUS: [char; 3] = ['-', '−', '–'];
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

impl<'a> Number<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        if let Some(day) = date(text) {
            let unit = Unit { is_date: true, ..Unit::default() };
            return Some(Self { digits: Digits::Sure(day, None), unit });
        }
        let first = text.find(|c: char| c.is_ascii_digit())?;
        let is_bare_fraction = text[..first]
            .strip_suffix('.')
            .is_some_and(|rest| !rest.ends_with(char::is_alphabetic));
        let (before, rest) = text.split_at(first - usize::from(is_bare_fraction));
        let (digits, after) = rest.split_at(rest.rfind(|c: char| c.is_ascii_digit())? + 1);
        // The sign stands on either side of a currency, and after letters it is a hyphen.
        let trailing =
            before.strip_suffix(MINUS).filter(|rest| !rest.ends_with(char::is_alphabetic));
        let unsigned = before.strip_prefix(MINUS).or(trailing);
        let sign = if unsigned.is_some() { -1.0 } else { 1.0 };
        let unit = Unit {
            before: unsigned.unwrap_or(before).trim_start_matches('+'),
            after,
            is_date: false,
        };
        // Adding 0 turns a -0 into a 0.
        let digits = match read_digits(digits)? {
            Digits::Sure(value, shown) => Digits::Sure(sign * value + 0.0, shown),
            Digits::Ambiguous { sign: written, fraction, whole } => {
                Digits::Ambiguous { sign: written, fraction: sign * fraction, whole: sign * whole }
            }
        };
        Some(Self { digits, unit })
    }

    /// `None` if it is ambiguous and the `decimal` sign is not known.
    pub fn value(self, decimal: Option<Decimal>) -> Option<f64> {
        match self.digits {
            Digits::Sure(value, _) => Some(value),
            Digits::Ambiguous { sign, fraction, whole } => {
                decimal.map(|decimal| if decimal == sign { fraction } else { whole })
            }
        }
    }
}

/// `2024-03-01` as a number that sorts as dates do.
fn date(text: &str) -> Option<f64> {
    let is_date = text.len() == 10
        && text.bytes().enumerate().all(|(at, byte)| {
            if at == 4 || at == 7 { byte == b'-' } else { byte.is_ascii_digit() }
        });
    is_date.then(|| text.replace('-', "").parse().ok())?
}

fn read_digits(text: &str) -> Option<Digits> {
    let parse = |text: &str| text.parse().ok().filter(|value: &f64| value.is_finite());
    let Some(last) = text.rfind(['.', ',']) else {
        return Some(Digits::Sure(
            parse(text).or_else(|| parse(&ungrouped(text, &GROUPERS)?))?,
            None,
        ));
    };
    let (whole, sign, fraction) =
        (&text[..last], char::from(text.as_bytes()[last]), &text[last + 1..]);
    if whole.contains(sign) {
        return Some(Digits::Sure(
            parse(&ungrouped(text, &[sign])?)?,
            Some(Decimal::of(sign).other()),
        ));
    }
    let is_plain = whole.bytes().all(|byte| byte.is_ascii_digit());
    let digits = if is_plain {
        whole.into()
    } else {
        ungrouped(whole, &[&GROUPERS[..], &['.', ',']].concat())?
    };
    let (value, sign) = (parse(&format!("{digits}.{fraction}"))?, Decimal::of(sign));
    Some(match ungrouped(text, &['.', ',']).filter(|_| is_plain) {
        Some(grouped) => Digits::Ambiguous { sign, fraction: value, whole: parse(&grouped)? },
        None => Digits::Sure(value, Some(sign)),
    })
}

/// The digits alone, if they stand in groups of three between these signs.
fn ungrouped(text: &str, signs: &[char]) -> Option<String> {
    let mut groups = text.split(signs);
    let is_grouped = groups
        .next()
        .is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3);
    is_grouped
        .then(|| text.replace(signs, ""))
        .filter(|all| all.bytes().all(|byte| byte.is_ascii_digit()))
}
