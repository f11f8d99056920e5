//! The text that a piece of TeX prints. What is not understood stays as it is written.

use std::ops::Range;

use super::absent::is_dash;
use super::digits::is_digits;
use super::number::FRACTION_SLASH;
use crate::tex::{self, Cursor};

/// Groups that are nested more deeply than this are kept as they are written, which protects the
/// stack.
const MOST_NESTING: usize = 32;
/// A cell of more bytes than this is kept as it is written, which bounds the time for each cell.
const MOST_BYTES: usize = 2000;

/// Commands that print their argument and do not change what it means.
const EMPHASES: &str = "text textbf textit textsf texttt textrm textsc textsl textup textmd \
    textnormal emph underline uline hl alert mathrm mathit mathnormal ensuremath mbox hbox fbox \
    boxed makebox makecell smash num numprint np tablenum si unit";
/// Commands that are emphasis too, except that they make another symbol of a single letter.
const ALPHABETS: &str = "mathbf mathsf mathtt boldsymbol bm pmb";
/// Commands that print nothing.
const SWITCHES: &str = "( ) ! / - bf it em rm sf tt sc bfseries itshape sffamily ttfamily scshape \
    normalfont boldmath tiny scriptsize footnotesize small normalsize large Large displaystyle \
    textstyle centering raggedleft raggedright hfill strut relax protect xspace";
/// Commands that print nothing of their argument.
const SPACES: &str = "phantom hphantom vphantom hspace vspace cellcolor label";
/// The characters that commands print, each with the names of its commands.
const SYMBOLS: [(&str, &str); 27] = [
    (" ", ", ; : quad thinspace enspace"),
    ("-", "textminus"),
    ("–", "textendash"),
    ("—", "textemdash"),
    ("×", "times texttimes"),
    ("·", "cdot"),
    ("≤", "le leq leqslant"),
    ("≥", "ge geq geqslant"),
    ("<", "textless"),
    (">", "textgreater"),
    ("≈", "approx"),
    ("∼", "sim"),
    ("∞", "infty"),
    ("%", "% percent"),
    ("&", "&"),
    ("#", "#"),
    ("_", "_"),
    ("$", "$ textdollar"),
    ("€", "euro texteuro EUR"),
    ("£", "pounds textsterling"),
    ("¥", "yen textyen"),
    ("°", "textdegree degree"),
    ("½", "textonehalf"),
    ("¼", "textonequarter"),
    ("¾", "textthreequarters"),
    ("†", "dag dagger textdagger"),
    ("‡", "ddag ddagger textdaggerdbl"),
];

/// The text that a cell of TeX prints, by which cells are compared and read as numbers.
pub struct Printed<'a> {
    /// The text without emphasis, maths shifts and footnote marks. Cells with the same text have
    /// the same value.
    pub text: String,
    source: &'a str,
    /// The byte ranges of the footnote marks in the source.
    notes: Vec<Range<usize>>,
}

impl<'a> Printed<'a> {
    pub fn of(source: &'a str) -> Self {
        let mut printed = Self { text: String::new(), source, notes: Vec::new() };
        printed.add(Cursor::new(source), 0);
        let words = printed.text.split(' ').filter(|word| !word.is_empty());
        Self { text: words.collect::<Vec<_>>().join(" "), ..printed }
    }

    /// The source without its footnote marks, which would point nowhere in the name of an
    /// attribute.
    pub fn unmarked(&self) -> String {
        let mut tex = self.source.to_string();
        for note in self.notes.iter().rev() {
            let (Some(before), Some(after)) = (tex.get(..note.start), tex.get(note.end..)) else {
                continue;
            };
            let opened = before.trim_end_matches("{}").strip_suffix('$');
            tex = match (opened, after.strip_prefix('$')) {
                (Some(before), Some(after)) => [before, after].concat(),
                _ => [before, after].concat(),
            };
        }
        tex.trim_end().into()
    }

    /// Adds what a part of the source prints.
    fn add(&mut self, mut cursor: Cursor<'a>, depth: usize) {
        if depth > MOST_NESTING || cursor.rest().len() > MOST_BYTES {
            return self.text += cursor.rest();
        }
        // Whether a superscript here has no base in its own formula, as in `5$^1$`.
        let mut is_detached = true;
        loop {
            let before = cursor.clone();
            let (start, Some(token)) = (cursor.rest(), cursor.printed_token()) else { break };
            let command = token.strip_prefix('\\').unwrap_or_default();
            let is_word = tex::is_word(token);
            let is_among = |names: &str| is_named(command, names);
            match (token, command) {
                ("$", _) => {}
                ("~", _) | (_, " ") => self.text.push(' '),
                ("{", _) => {
                    cursor = before;
                    self.add(argument(&mut cursor), depth + 1);
                }
                ("^", _) | (_, "textsuperscript") => {
                    let raised = self.printed_alone(argument(&mut cursor), depth);
                    if self.is_note(&raised, is_detached || is_word) {
                        self.note(cursor.since(start));
                    } else {
                        self.raise(&raised, is_detached || is_word);
                    }
                }
                ("_", _) | (_, "textsubscript") => {
                    let lowered = self.printed_alone(argument(&mut cursor), depth);
                    self.text += &format!("_{}", grouped(&lowered));
                }
                (_, "") => self.text += token,
                (_, "footnotemark" | "footnote" | "tablefootnote" | "tnote" | "cite" | "citep") => {
                    skip_options(&mut cursor);
                    if command != "footnotemark" {
                        argument(&mut cursor);
                    }
                    // A citation that stands alone is the value.
                    match self.text.is_empty() && command.starts_with("cite") {
                        true => self.text += cursor.since(start),
                        false => self.note(cursor.since(start)),
                    }
                }
                (_, "frac" | "tfrac" | "dfrac" | "nicefrac" | "sfrac") => {
                    let [above, below] =
                        [(); 2].map(|()| self.printed_alone(argument(&mut cursor), depth));
                    let is_mixed = self.text.ends_with(|c: char| c.is_ascii_digit());
                    let is_signed = self.text.is_empty() && above.starts_with('-');
                    self.text += &match is_digits(&above[is_signed.into()..]) && is_digits(&below) {
                        true if is_mixed => format!(" {above}{FRACTION_SLASH}{below}"),
                        true => format!("{above}{FRACTION_SLASH}{below}"),
                        false => format!("\\frac{{{above}}}{{{below}}}"),
                    };
                }
                (_, "SI" | "qty") => {
                    skip_options(&mut cursor);
                    self.add(argument(&mut cursor), depth + 1);
                    self.text.push(' ');
                    self.add(argument(&mut cursor), depth + 1);
                }
                (_, "color" | "textcolor" | "mathcolor" | "colorbox") => {
                    skip_options(&mut cursor);
                    let colour = argument(&mut cursor).rest();
                    let inner = match command {
                        "color" => {
                            let rest = cursor.pass_all();
                            cursor.within(rest)
                        }
                        _ => argument(&mut cursor),
                    };
                    let from = self.text.len();
                    self.add(inner, depth + 1);
                    // Symbols that differ only in colour are different values, as traffic lights are.
                    let is_letter = |token: &str| token.starts_with(char::is_alphanumeric);
                    let shown = self.text[from..].trim();
                    let is_symbol = from == 0 && Cursor::new(shown).count() == 1;
                    if is_symbol && !is_letter(shown) && !is_dash(shown) {
                        self.text += &format!("\\color{{{colour}}}");
                    }
                }
                _ if is_among(SWITCHES) => {}
                _ if is_among(SPACES) => {
                    cursor.skip_token("*");
                    skip_options(&mut cursor);
                    argument(&mut cursor);
                }
                _ if is_among(EMPHASES)
                    || is_among(ALPHABETS) && !is_letter(argument(&mut cursor.clone()).rest()) =>
                {
                    skip_options(&mut cursor);
                    self.add(argument(&mut cursor), depth + 1);
                }
                _ => match SYMBOLS.iter().find(|(_, names)| is_among(names)) {
                    Some((symbol, _)) => self.text += symbol,
                    None => self.keep(token, &mut cursor, depth),
                },
            }
            is_detached = matches!(token, "$" | "\\(") || start.starts_with("{}");
        }
    }

    /// Returns what an argument prints, without adding it to the text.
    fn printed_alone(&self, tex: Cursor<'a>, depth: usize) -> String {
        let mut printed = Self { text: String::new(), source: self.source, notes: Vec::new() };
        printed.add(tex, depth + 1);
        printed.text.trim().into()
    }

    /// Adds an unknown command and the groups that follow it, with spaces and braces normalised.
    fn keep(&mut self, command: &str, cursor: &mut Cursor<'a>, depth: usize) {
        self.text += command;
        self.text.push(' ');
        while cursor.rest().starts_with('{') {
            let inner = self.printed_alone(argument(cursor), depth);
            self.text += &grouped(&inner);
        }
    }

    /// Whether a superscript is a footnote mark on a number, and no exponent. After 2 and 10,
    /// digits other than 1 are taken for an exponent, because such powers are common.
    fn is_note(&self, raised: &str, is_detached: bool) -> bool {
        let base = self.text.trim_end();
        let digits = base.rsplit(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or("");
        let is_mark = |mark: &str| match mark.trim().trim_end_matches(')') {
            "" => false,
            "a" | "b" | "c" | "d" | "\\ast" | "\\star" | "\\S" => true,
            mark if is_digits(mark) => {
                let is_power =
                    base.contains(['×', '·']) || mark != "1" && matches!(digits, "2" | "10");
                is_detached && mark.len() <= 2 && !is_power
            }
            mark => mark.chars().all(|c| "*†‡".contains(c)) || is_detached && is_letter(mark),
        };
        let is_number = base.ends_with(|c: char| c.is_ascii_digit() || c == '%')
            && !base.contains(|c: char| c.is_ascii_alphabetic());
        // After a unit, digits are its power.
        let has_unit =
            is_detached && base.starts_with(|c: char| c.is_ascii_digit()) && !is_digits(raised);
        (is_number || has_unit) && raised.split(',').all(is_mark)
    }

    /// Records a footnote mark, which must be a slice of the source.
    fn note(&mut self, mark: &str) {
        let start = mark.as_ptr() as usize - self.source.as_ptr() as usize;
        self.notes.push(start..start + mark.len());
    }

    /// Adds a superscript that is no footnote mark.
    fn raise(&mut self, raised: &str, is_detached: bool) {
        self.text += &match raised {
            "\\circ" => "°".into(),
            "st" | "nd" | "rd" | "th" => raised.into(),
            // `10$^3$` could be a power or have a footnote. The parentheses keep it from being read
            // as a number.
            _ if is_detached && self.text == "10" && is_digits(raised) => format!("^({raised})"),
            _ => format!("^{}", grouped(raised)),
        };
    }
}

fn is_named(command: &str, names: &str) -> bool {
    names.split(' ').any(|name| name == command)
}

fn is_letter(text: &str) -> bool {
    text.len() == 1 && text.starts_with(char::is_alphabetic)
}

/// Puts the text in braces if it has more than one character.
fn grouped(text: &str) -> String {
    if text.chars().count() > 1 { format!("{{{text}}}") } else { text.into() }
}

/// Takes the next argument, and returns a cursor over it.
fn argument<'a>(cursor: &mut Cursor<'a>) -> Cursor<'a> {
    let text = cursor.argument().unwrap_or(cursor.rest());
    cursor.within(text)
}

/// Skips the optional arguments that follow directly. After a space, a bracket is part of the value.
fn skip_options(cursor: &mut Cursor) {
    while cursor.rest().starts_with('[') && cursor.optional().is_some() {}
}
