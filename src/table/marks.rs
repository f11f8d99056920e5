//! The marks of cross tables: the signs and words that mean a cross or none, in files and blocks
//! alike.

/// The kinds of mark. Which of them are crosses is decided for a table as a whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Any text that the option `cross` lists.
    Chosen,
    /// A check mark such as `✓`.
    Tick,
    /// A word for yes, or a one.
    Yes,
    /// A bullet, a star or a plus.
    Dot,
    /// The cross of Formal Concept Analysis.
    Times,
    /// The heavy cross of a check list.
    Ballot,
    /// A circle, which means no in Europe, and yes in Japan and Korea.
    Ring,
    /// An empty cell with a colour.
    Shade,
    /// A word for no, a zero, a dash, a full stop or an arrow.
    No,
    /// A cell that counts as empty, such as TeX that prints nothing.
    Blank,
}

impl Sign {
    pub const COUNT: usize = Self::Blank as usize + 1;
}

/// What the text of a cell means if the table is a cross table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    pub sign: Sign,
    /// Whether the text is as likely to be a name, as `y` is. Such a mark says little about where a
    /// table's head ends, or whether the file is a list of pairs.
    pub could_be_name: bool,
}

const YES: [&str; 12] =
    ["yes", "true", "ja", "wahr", "oui", "vrai", "sí", "sì", "verdadero", "vero", "waar", "[x]"];
const NO: [&str; 12] =
    ["no", "false", "nein", "falsch", "non", "faux", "falso", "nee", "onwaar", "[ ]", "--", "---"];

impl Mark {
    /// A mark that is unlikely to be a name.
    pub const fn sure(sign: Sign) -> Self {
        Self { sign, could_be_name: false }
    }

    /// The mark that a text is, or `None` if it is no mark.
    pub fn of(cell: &str) -> Option<Self> {
        // Emoji come with and without a variation selector.
        let cell = cell.trim_end_matches(['\u{fe0e}', '\u{fe0f}']);
        let mut characters = cell.chars();
        match (characters.next()?, characters.next()) {
            (only, None) => Self::of_character(only),
            // R and pandas write these for a cell that is empty.
            _ if matches!(cell, "NA" | "NaN") => Some(Self { sign: Sign::No, could_be_name: true }),
            _ => of_word(cell).map(Self::sure),
        }
    }

    fn of_character(character: char) -> Option<Self> {
        let (sign, could_be_name) = match character {
            'x' | 'X' | '×' | '✕' | '⨯' | '✖' | '╳' | 'ｘ' | 'Ｘ' => {
                (Sign::Times, false)
            }
            '1' | '１' => (Sign::Yes, false),
            '0' | '０' | '.' | '-' | '–' | '—' | '−' | '·' | '⋅' | '☐' | '□' | '⬜' | '➖' => {
                (Sign::No, false)
            }
            '↗' | '↙' | '⤢' | '↕' => (Sign::No, false),
            '✓' | '✔' | '☑' | '✅' | '√' | '🗸' => (Sign::Tick, false),
            '✗' | '✘' | '❌' | '❎' | '☒' => (Sign::Ballot, false),
            '●' | '•' | '∙' | '■' | '▪' | '⬛' | '⚫' | '★' => (Sign::Dot, false),
            '○' | '◦' | '∘' | '◯' | '〇' | '⚪' | '⭕' => (Sign::Ring, false),
            '+' | '*' => (Sign::Dot, true),
            // The Cyrillic letter, which looks the same.
            'х' | 'Х' => (Sign::Times, true),
            'y' | 'Y' | 'j' | 'J' | 't' | 'T' => (Sign::Yes, true),
            'n' | 'N' | 'f' | 'F' | '?' => (Sign::No, true),
            'o' | 'O' => (Sign::Ring, true),
            _ => return None,
        };
        Some(Self { sign, could_be_name })
    }

    /// The mark of a cell: [`Sign::Chosen`] if the option `cross` lists its text, and otherwise the
    /// `usual` one.
    pub fn or_chosen(usual: Option<Self>, is_listed: bool) -> Option<Self> {
        let could_be_name = usual.is_some_and(|mark| mark.could_be_name);
        if is_listed { Some(Self { sign: Sign::Chosen, could_be_name }) } else { usual }
    }
}

fn of_word(cell: &str) -> Option<Sign> {
    // A spreadsheet may have formatted its ones and zeros, as in `1,00`.
    if cell.starts_with(['0', '1']) && cell[1..].starts_with(['.', ',', 'E']) {
        let number: f64 = cell.replace(',', ".").parse().ok()?;
        return (number == 1.0).then_some(Sign::Yes).or((number == 0.0).then_some(Sign::No));
    }
    if cell.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    match cell {
        ":white_check_mark:" | ":heavy_check_mark:" | "&check;" => Some(Sign::Tick),
        ":x:" | "&cross;" => Some(Sign::Ballot),
        "&times;" => Some(Sign::Times),
        _ if is_among(&YES) => Some(Sign::Yes),
        _ => is_among(&NO).then_some(Sign::No),
    }
}
