//! The syntax of Excel's number formats, such as `#,##0.00;(#,##0.00)` (ECMA-376, part 1, 18.8.31).

use std::cmp::Ordering;

/// One element of a number format.
#[derive(Clone, Copy, PartialEq)]
pub enum FormatToken {
    Literal(char),
    /// `0`, `#` or `?`, which show a missing digit as a zero, as nothing, or as a space.
    Digit(char),
    Point,
    /// `E+` or `E-`: the letter as it is written, and whether a positive exponent shows its plus.
    Exponent(char, bool),
    /// `General` or `@`, which show the number in full.
    General,
    /// A letter of `ymdhs`, or `n` for minutes, and how often it is repeated.
    Unit(char, usize),
    /// Hours, minutes or seconds in brackets, which do not start again from 0.
    Elapsed(char, usize),
    /// `AM/PM` or `A/P`: the texts for the morning and for the afternoon.
    Meridiem(&'static str, &'static str),
}

/// The part of a format between semicolons.
#[derive(Default)]
pub struct FormatSection {
    pub tokens: Vec<FormatToken>,
    /// A condition such as `[>=100]`: the section applies to numbers that compare with the bound in
    /// one of these ways.
    pub condition: Option<(&'static [Ordering], f64)>,
    /// The power of ten by which `%` and commas after the digits scale a number.
    pub shift: i32,
    pub is_percentage: bool,
    /// Whether commas separate thousands.
    pub is_grouped: bool,
    /// Whether the section has something that dimtex does not understand, or that depends on the
    /// language of the spreadsheet program.
    pub is_obscure: bool,
    /// Whether the section names a language other than English.
    is_foreign: bool,
    is_for_text: bool,
}

/// Parses a number format into its sections for numbers.
pub fn sections(code: &str) -> Vec<FormatSection> {
    let (mut sections, mut section, mut rest) = (Vec::new(), FormatSection::default(), code);
    while let Some(next) = rest.chars().next() {
        if next == ';' {
            sections.push(std::mem::take(&mut section).finish());
            rest = &rest[1..];
        } else {
            rest = section.read(next, rest);
        }
    }
    // A last section with `@` is for text.
    if sections.is_empty() || !section.is_for_text {
        sections.push(section.finish());
    }
    sections
}

impl FormatSection {
    pub fn has(&self, is_wanted: impl Fn(FormatToken) -> bool) -> bool {
        self.tokens.iter().copied().any(is_wanted)
    }

    /// Reads the token that begins `code` with the character `first`, and returns the rest.
    fn read<'a>(&mut self, first: char, code: &'a str) -> &'a str {
        for (word, token) in [
            ("General", FormatToken::General),
            ("AM/PM", FormatToken::Meridiem("AM", "PM")),
            (
                "A/P",
                if first == 'a' {
                    FormatToken::Meridiem("a", "p")
                } else {
                    FormatToken::Meridiem("A", "P")
                },
            ),
            ("E+", FormatToken::Exponent(first, true)),
            ("E-", FormatToken::Exponent(first, false)),
        ] {
            if code.get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word)) {
                self.tokens.push(token);
                return &code[word.len()..];
            }
        }
        let mut rest = code[first.len_utf8()..].chars();
        let follows_digit = matches!(self.tokens.last(), Some(FormatToken::Digit(_)));
        match first.to_ascii_lowercase() {
            '"' => self
                .tokens
                .extend(rest.by_ref().take_while(|&c| c != '"').map(FormatToken::Literal)),
            '\\' => self.tokens.extend(rest.next().map(FormatToken::Literal)),
            '_' => self.tokens.extend(rest.next().map(|_| FormatToken::Literal(' '))),
            '*' => _ = rest.next(),
            '[' => self.read_bracket(&rest.by_ref().take_while(|&c| c != ']').collect::<String>()),
            '0' | '#' | '?' => self.tokens.push(FormatToken::Digit(first)),
            '@' => {
                self.is_for_text = true;
                self.tokens.push(FormatToken::General);
            }
            '.' => self.tokens.push(FormatToken::Point),
            ',' if follows_digit && rest.as_str().starts_with(['0', '#', '?']) => {
                self.is_grouped = true
            }
            ',' if follows_digit => self.shift -= 3,
            '%' => {
                (self.shift, self.is_percentage) = (self.shift + 2, true);
                self.tokens.push(FormatToken::Literal('%'));
            }
            unit @ ('y' | 'm' | 'd' | 'h' | 's') => {
                let after = code.trim_start_matches([unit, unit.to_ascii_uppercase()]);
                self.tokens.push(FormatToken::Unit(unit, code.len() - after.len()));
                return after;
            }
            // Other letters stand for eras and calendars, or belong to the codes of other languages.
            'a'..='z' => self.is_obscure = true,
            _ => self.tokens.push(FormatToken::Literal(first)),
        }
        rest.as_str()
    }

    /// Reads what stands in square brackets: a currency and locale, elapsed time, a condition or a
    /// colour.
    fn read_bracket(&mut self, inside: &str) {
        use Ordering::{Equal, Greater, Less};
        const COLOURS: [&str; 9] =
            ["black", "blue", "cyan", "green", "magenta", "red", "white", "yellow", "color"];
        const RELATIONS: [(&str, &[Ordering]); 6] = [
            ("<=", &[Less, Equal]),
            (">=", &[Greater, Equal]),
            ("<>", &[Less, Greater]),
            ("<", &[Less]),
            (">", &[Greater]),
            ("=", &[Equal]),
        ];
        let lower = inside.to_ascii_lowercase();
        let is_run = |unit: &char| !lower.is_empty() && lower.chars().all(|own| own == *unit);
        if let Some(rest) = inside.strip_prefix('$') {
            let (currency, locale) = rest.split_once('-').unwrap_or((rest, "409"));
            self.tokens.extend(currency.chars().map(FormatToken::Literal));
            // The low ten bits are the language. Those past 16 choose other calendars and digits,
            // and F400 and F800 stand for the reader's own time and date.
            let id = u32::from_str_radix(locale, 16).ok();
            self.is_foreign = id.map_or(!locale.starts_with("en"), |id| id & 0x3ff != 9);
            self.is_obscure |= locale.starts_with("x-sys")
                || id.is_some_and(|id| matches!(id, 0xf400 | 0xf800) || id >> 16 & !0x101 != 0);
        } else if let Some(unit) = ['h', 'm', 's'].into_iter().find(is_run) {
            self.tokens
                .push(FormatToken::Elapsed(if unit == 'm' { 'n' } else { unit }, lower.len()));
        } else if let Some((sign, ways)) = RELATIONS.iter().find(|r| inside.starts_with(r.0)) {
            self.condition = inside[sign.len()..].trim().parse().ok().map(|bound| (*ways, bound));
            self.is_obscure |= self.condition.is_none();
        } else {
            self.is_obscure |= !COLOURS.iter().any(|colour| lower.starts_with(colour));
        }
    }

    /// Settles what depends on the whole section. An `m` is the minute after an hour or before a
    /// second, and otherwise the month.
    fn finish(mut self) -> Self {
        let unit = |token: &FormatToken| match *token {
            FormatToken::Unit(unit, _) | FormatToken::Elapsed(unit, _) => Some(unit),
            _ => None,
        };
        for at in 0..self.tokens.len() {
            if let FormatToken::Unit('m', count @ ..=2) = self.tokens[at]
                && (self.tokens[..at].iter().rev().find_map(unit) == Some('h')
                    || self.tokens[at + 1..].iter().find_map(unit) == Some('s'))
            {
                self.tokens[at] = FormatToken::Unit('n', count);
            }
        }
        let has_names = self.has(|token| matches!(token, FormatToken::Unit('m' | 'd', 3..)));
        let has_date = self.has(|token| matches!(token, FormatToken::Unit('y' | 'm' | 'd', _)));
        let has_elapsed = self.has(|token| matches!(token, FormatToken::Elapsed(..)));
        self.is_obscure |= self.is_foreign && has_names || has_date && has_elapsed;
        self
    }
}

/// The code of a format that a file need not define (18.8.30). Dates whose order depends on the
/// reader's language are given in ISO 8601.
pub fn built_in(id: u32) -> &'static str {
    match id {
        1 => "0",
        2 => "0.00",
        3 => "#,##0",
        4 => "#,##0.00",
        5 | 6 => "$#,##0;($#,##0)",
        7 | 8 => "$#,##0.00;($#,##0.00)",
        9 => "0%",
        10 => "0.00%",
        11 => "0.00E+00",
        12 => "# ?/?",
        13 => "# ??/??",
        14 | 27..=31 | 36 | 50..=54 | 57 | 58 | 71..=74 | 81 => "yyyy-mm-dd",
        15 => "d-mmm-yy",
        16 => "d-mmm",
        17 => "mmm-yy",
        18 => "h:mm AM/PM",
        19 => "h:mm:ss AM/PM",
        20 | 32 | 75 => "h:mm",
        21 | 33 | 76 => "h:mm:ss",
        22 | 77 => "yyyy-mm-dd hh:mm",
        // These are dates in some languages of East Asia, and times in others.
        34 | 35 | 55 | 56 => "[$-F800]yyyy",
        37 | 38 => "#,##0;(#,##0)",
        39 | 40 => "#,##0.00;(#,##0.00)",
        41 => "#,##0;(#,##0);-",
        42 => "$#,##0;$(#,##0);$-",
        43 => "#,##0.00;(#,##0.00);-",
        44 => "$#,##0.00;$(#,##0.00);$-",
        45 | 78 => "mm:ss",
        46 | 79 => "[h]:mm:ss",
        47 | 80 => "mm:ss.0",
        48 => "##0.0E+0",
        _ => "General",
    }
}
