//! The text that a piece of TeX prints. What is not understood stays as it is written.

use std::ops::Range;

use super::is_digits;
use super::number::FRACTION_SLASH;
use crate::context::typed::next_token;

/// Groups below this depth, and cells of more bytes than this, are kept as they are written.
const DEEPEST: usize = 32;
const LONGEST: usize = 2000;

/// Commands that print their argument and do not change what it means.
const EMPHASES: &str = "text textbf textit textsf texttt textrm textsc textsl textup textmd \
    textnormal emph underline uline hl alert mathrm mathit mathnormal ensuremath mbox hbox fbox \
    boxed makebox makecell smash num numprint np tablenum si unit";
/// These are emphasis too, except that they make another symbol of a single letter.
const ALPHABETS: &str = "mathbf mathsf mathtt boldsymbol bm pmb";
/// Commands that print nothing.
const SWITCHES: &str = "( ) ! / - bf it em rm sf tt sc bfseries itshape sffamily ttfamily scshape \
    normalfont boldmath tiny scriptsize footnotesize small normalsize large Large displaystyle \
    textstyle centering raggedleft raggedright hfill strut relax protect xspace";
/// Commands that print nothing of their argument.
const SPACES: &str = "phantom hphantom vphantom hspace vspace cellcolor label";
/// Each character with the commands that print it.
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

pub struct Printed<'a> {
    /// Without emphasis, maths shifts and note marks. Two cells with one text are one value.
    pub text: String,
    source: &'a str,
    /// Where the note marks stand in the source.
    notes: Vec<Range<usize>>,
}

impl<'a> Printed<'a> {
    pub fn of(source: &'a str) -> Self {
        let mut printed = Self { text: String::new(), source, notes: Vec::new() };
        printed.add(source, 0);
        let words = printed.text.split(' ').filter(|word| !word.is_empty());
        Self { text: words.collect::<Vec<_>>().join(" "), ..printed }
    }

    /// The TeX without its note marks, which would point nowhere in a name.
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
    fn add(&mut self, mut rest: &'a str, depth: usize) {
        if depth > DEEPEST || rest.len() > LONGEST {
            return self.text += rest;
        }
        // Whether a superscript here has no base in its own formula, as in `5$^1$`.
        let mut is_detached = true;
        while let Some((token, after)) = next_token(rest) {
            let start = rest;
            let command = token.strip_prefix('\\').unwrap_or_default();
            let is_word = command.starts_with(|c: char| c.is_ascii_alphabetic());
            rest = if is_word { after.trim_start() } else { after };
            let is_among = |names: &str| is_named(command, names);
            match (token, command) {
                ("$", _) => {}
                ("~", _) | (_, " ") => self.text.push(' '),
                ("{", _) => {
                    rest = start;
                    self.add(argument(&mut rest), depth + 1);
                }
                ("^", _) | (_, "textsuperscript") => {
                    let raised = self.apart(argument(&mut rest), depth);
                    if self.is_note(&raised, is_detached || is_word) {
                        self.note(start, rest);
                    } else {
                        self.raise(&raised, is_detached || is_word);
                    }
                }
                ("_", _) | (_, "textsubscript") => {
                    let lowered = self.apart(argument(&mut rest), depth);
                    self.text += &format!("_{}", grouped(&lowered));
                }
                (_, "") => self.text += token,
                (_, "footnotemark" | "footnote" | "tablefootnote" | "tnote" | "cite" | "citep") => {
                    skip_options(&mut rest);
                    if command != "footnotemark" {
                        argument(&mut rest);
                    }
                    // A citation that stands alone is the value.
                    match self.text.is_empty() && command.starts_with("cite") {
                        true => self.text += &start[..start.len() - rest.len()],
                        false => self.note(start, rest),
                    }
                }
                (_, "frac" | "tfrac" | "dfrac" | "nicefrac" | "sfrac") => {
                    let [above, below] = [(); 2].map(|()| self.apart(argument(&mut rest), depth));
                    let is_mixed = self.text.ends_with(|c: char| c.is_ascii_digit());
                    let is_signed = self.text.is_empty() && above.starts_with('-');
                    self.text += &match is_digits(&above[is_signed.into()..]) && is_digits(&below) {
                        true if is_mixed => format!(" {above}{FRACTION_SLASH}{below}"),
                        true => format!("{above}{FRACTION_SLASH}{below}"),
                        false => format!("\\frac{{{above}}}{{{below}}}"),
                    };
                }
                (_, "SI" | "qty") => {
                    skip_options(&mut rest);
                    self.add(argument(&mut rest), depth + 1);
                    self.text.push(' ');
                    self.add(argument(&mut rest), depth + 1);
                }
                (_, "color" | "textcolor" | "mathcolor" | "colorbox") => {
                    skip_options(&mut rest);
                    let colour = argument(&mut rest);
                    let inner = match command {
                        "color" => std::mem::take(&mut rest),
                        _ => argument(&mut rest),
                    };
                    let from = self.text.len();
                    self.add(inner, depth + 1);
                    // Symbols that differ only in colour are different values, as traffic lights are.
                    let is_letter = |token: &str| token.starts_with(char::is_alphanumeric);
                    let shown = self.text[from..].trim();
                    if next_token(shown).is_some_and(|(only, rest)| {
                        rest.is_empty() && !is_letter(only) && !super::is_dash(only) && from == 0
                    }) {
                        self.text += &format!("\\color{{{colour}}}");
                    }
                }
                _ if is_among(SWITCHES) => {}
                _ if is_among(SPACES) => {
                    rest = rest.trim_start_matches('*');
                    skip_options(&mut rest);
                    argument(&mut rest);
                }
                _ if is_among(EMPHASES)
                    || is_among(ALPHABETS) && !is_letter(argument(&mut { rest })) =>
                {
                    skip_options(&mut rest);
                    self.add(argument(&mut rest), depth + 1);
                }
                _ => match SYMBOLS.iter().find(|(_, names)| is_among(names)) {
                    Some((symbol, _)) => self.text += symbol,
                    None => self.keep(token, &mut rest, depth),
                },
            }
            is_detached = matches!(token, "$" | "\\(") || start.starts_with("{}");
        }
    }

    /// What an argument prints, which is not added to the text.
    fn apart(&self, tex: &'a str, depth: usize) -> String {
        let mut printed = Self { text: String::new(), source: self.source, notes: Vec::new() };
        printed.add(tex, depth + 1);
        printed.text.trim().into()
    }

    /// Adds an unknown command with the groups that follow it, in one spelling.
    fn keep(&mut self, command: &str, rest: &mut &'a str, depth: usize) {
        self.text += command;
        self.text.push(' ');
        while rest.starts_with('{') {
            let inner = self.apart(argument(rest), depth);
            self.text += &grouped(&inner);
        }
    }

    /// Whether a superscript is the mark of a note on a number. Powers of 2 and 10 are too usual.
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

    fn note(&mut self, from: &str, to: &str) {
        let start = from.as_ptr() as usize - self.source.as_ptr() as usize;
        self.notes.push(start..start + from.len() - to.len());
    }

    fn raise(&mut self, raised: &str, is_detached: bool) {
        self.text += &match raised {
            "\\circ" => "°".into(),
            "st" | "nd" | "rd" | "th" => raised.into(),
            // After a bare 10 it may be a power or a note, and so is no number.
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

/// In braces, unless it is one character or none.
fn grouped(text: &str) -> String {
    if text.chars().count() > 1 { format!("{{{text}}}") } else { text.into() }
}

/// Takes a group without its braces, or else one token.
fn argument<'a>(rest: &mut &'a str) -> &'a str {
    let (text, mut depth) = (rest.trim_start(), 0);
    *rest = text;
    while let Some((token, after)) = next_token(rest) {
        depth += i32::from(token == "{") - i32::from(token == "}");
        *rest = after;
        if depth <= 0 {
            let taken = &text[..text.len() - after.len()];
            return if taken.starts_with('{') { &taken[1..taken.len() - 1] } else { taken };
        }
    }
    text.strip_prefix('{').unwrap_or(text)
}

fn skip_options(rest: &mut &str) {
    while let Some((_, after)) = rest.strip_prefix('[').and_then(|open| open.split_once(']')) {
        *rest = after;
    }
}
