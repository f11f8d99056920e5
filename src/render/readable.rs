//! What a name in TeX looks like, for a screen: runs of Unicode text, each in one style.

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::context::Notation;
use crate::context::typed::next_token;
use crate::figure::text::characters::of_command;

/// Signs that maths sets with space around them.
const SPACED: &str = "=<>+≤≥≠≈≡≅∼≃⊂⊃⊆⊇⊊⊑∈∉∋≺≻⪯⪰∣→←↔⇒⇐⇔↦∪∩∧∨×⋊⋉⊕⊗∖";
const THIN_SPACE: char = '\u{2009}';
/// What is inside more groups than these is left out.
const MOST_DEPTH: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize)]
pub struct Style {
    pub italic: bool,
    pub bold: bool,
    /// 1 in a superscript and -1 in a subscript.
    pub rise: i8,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Run {
    pub text: String,
    #[serde(flatten)]
    pub style: Style,
}

/// Letters that Unicode has apart: where the capitals begin, and those that stand elsewhere.
#[derive(Clone, Copy)]
struct Alphabet(u32, &'static [(char, char)]);

const BLACKBOARD: Alphabet = Alphabet(
    0x1d538,
    &[('C', 'ℂ'), ('H', 'ℍ'), ('N', 'ℕ'), ('P', 'ℙ'), ('Q', 'ℚ'), ('R', 'ℝ'), ('Z', 'ℤ')],
);
const SCRIPT: Alphabet = Alphabet(
    0x1d49c,
    &[
        ('B', 'ℬ'),
        ('E', 'ℰ'),
        ('F', 'ℱ'),
        ('H', 'ℋ'),
        ('I', 'ℐ'),
        ('L', 'ℒ'),
        ('M', 'ℳ'),
        ('R', 'ℛ'),
    ],
);
const FRAKTUR: Alphabet =
    Alphabet(0x1d504, &[('C', 'ℭ'), ('H', 'ℌ'), ('I', 'ℑ'), ('R', 'ℜ'), ('Z', 'ℨ')]);

impl Alphabet {
    fn letter(self, c: char) -> Option<char> {
        let apart = self.1.iter().find(|(plain, _)| *plain == c).map(|&(_, own)| own);
        let place = c.is_ascii_uppercase().then(|| u32::from(c) - u32::from('A'));
        apart.or_else(|| char::from_u32(self.0 + place?))
    }
}

#[derive(Clone, Copy, Default)]
struct Mode {
    style: Style,
    is_maths: bool,
    /// Whether a font command has said what the letters of maths look like.
    has_font: bool,
    alphabet: Option<Alphabet>,
    depth: usize,
}

pub fn runs(name: &str, notation: Notation, italic: bool) -> Vec<Run> {
    let style = Style { italic, ..Style::default() };
    if notation == Notation::Text {
        return vec![Run { text: name.replace(char::is_control, " "), style }];
    }
    let mut reader = Reader { rest: name, runs: Vec::new() };
    while !reader.rest.is_empty() {
        reader.group(Mode { style, ..Mode::default() });
    }
    let finished = |run: Run| Run {
        text: run
            .text
            .replace("---", "—")
            .replace("--", "–")
            .replace("``", "“")
            .replace("''", "”")
            .nfc()
            .collect(),
        ..run
    };
    reader.runs.into_iter().map(finished).collect()
}

struct Reader<'a> {
    rest: &'a str,
    runs: Vec<Run>,
}

impl<'a> Reader<'a> {
    fn token(&mut self) -> Option<&'a str> {
        let (token, rest) = next_token(self.rest)?;
        let is_word = token.len() > 1 && token.ends_with(|c: char| c.is_ascii_alphabetic());
        self.rest = if is_word { rest.trim_start() } else { rest };
        Some(token)
    }

    /// Up to the brace that closes it.
    fn group(&mut self, mut mode: Mode) {
        while let Some(token) = self.token().filter(|&token| token != "}") {
            self.item(token, &mut mode);
        }
    }

    fn argument(&mut self, mut mode: Mode) {
        self.rest = self.rest.trim_start();
        mode.depth += 1;
        if let Some(token) = self.token() {
            self.item(token, &mut mode);
        }
    }

    fn skip_argument(&mut self, mode: Mode) {
        if let Some((_, rest)) = self.rest.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            self.rest = rest;
        }
        let shown = std::mem::take(&mut self.runs);
        self.argument(mode);
        self.runs = shown;
    }

    fn item(&mut self, token: &str, mode: &mut Mode) {
        let own = *mode;
        let styled = |style| Mode { style, has_font: own.is_maths, ..own };
        let (italic, bold) =
            (|italic| Style { italic, ..own.style }, Style { bold: true, ..own.style });
        let raised = |rise| Mode { style: Style { rise, ..own.style }, ..own };
        let as_text = |mode: Mode| Mode { is_maths: false, has_font: false, ..mode };
        match token {
            _ if own.depth > MOST_DEPTH => {}
            "{" => self.group(Mode { depth: own.depth + 1, ..own }),
            "$" | "\\(" | "\\)" => mode.is_maths = !own.is_maths,
            "^" if own.is_maths => self.argument(raised(1)),
            "_" if own.is_maths => self.argument(raised(-1)),
            "\\textsuperscript" => self.argument(raised(1)),
            "\\textsubscript" => self.argument(raised(-1)),
            "\\ensuremath" => self.argument(Mode { is_maths: true, ..own }),
            "\\text" | "\\mbox" | "\\textrm" | "\\textsf" | "\\texttt" => {
                self.argument(as_text(own))
            }
            "\\textbf" => self.argument(as_text(styled(bold))),
            "\\textit" | "\\textsl" => self.argument(as_text(styled(italic(true)))),
            "\\emph" => self.argument(as_text(styled(italic(!own.style.italic)))),
            "\\textup" | "\\textnormal" => self.argument(as_text(styled(italic(false)))),
            "\\mathrm" | "\\mathsf" | "\\mathtt" | "\\operatorname" => {
                self.argument(styled(italic(false)))
            }
            "\\mathbf" => self.argument(styled(Style { italic: false, ..bold })),
            "\\boldsymbol" | "\\bm" => self.argument(Mode { style: bold, ..own }),
            "\\mathbb" | "\\mathds" => self.argument(Mode { alphabet: Some(BLACKBOARD), ..own }),
            "\\mathcal" | "\\mathscr" => self.argument(Mode { alphabet: Some(SCRIPT), ..own }),
            "\\mathfrak" => self.argument(Mode { alphabet: Some(FRAKTUR), ..own }),
            "\\bf" | "\\bfseries" => *mode = styled(bold),
            "\\it" | "\\itshape" | "\\em" => *mode = styled(italic(true)),
            "\\rm" | "\\upshape" | "\\normalfont" => *mode = styled(italic(false)),
            "\\frac" | "\\tfrac" | "\\dfrac" | "\\nicefrac" => {
                self.argument(raised(1));
                self.push('⁄', own);
                self.argument(raised(-1));
            }
            "\\color" | "\\textcolor" | "\\label" | "\\index" | "\\footnote" | "\\hspace"
            | "\\phantom" | "\\rotatebox" | "\\href" => self.skip_argument(own),
            "\\not" => self.accented('\u{338}', own),
            "~" | "\\ " | "\\\\" | "\\;" | "\\:" | "\\quad" | "\\qquad" => self.push('\u{a0}', own),
            "\\left" | "\\right" | "\\big" | "\\Big" | "\\bigl" | "\\bigr" | "\\!" | "\\-"
            | "\\/" | "\\tiny" | "\\scriptsize" | "\\footnotesize" | "\\small" | "\\normalsize"
            | "\\large" | "\\relax" | "\\protect" | "\\xspace" | "\\displaystyle"
            | "\\sffamily" | "\\ttfamily" | "\\scshape" => {}
            " " if own.is_maths => {}
            "-" if own.is_maths => self.push('−', own),
            "'" if own.is_maths => self.push('′', own),
            _ => self.sign(token, own),
        }
    }

    fn sign(&mut self, token: &str, mode: Mode) {
        let command = token.strip_prefix('\\');
        match command.and_then(|_| of_command(token)) {
            Some(mark) if is_combining_mark(mark) => self.accented(mark, mode),
            Some(c) => self.push(c, mode),
            // With an argument it most likely only dresses that. Else its name says most, as for `\log`.
            None if command.is_some()
                && self.rest.starts_with('{')
                && !self.rest.starts_with("{}") => {}
            None => {
                let mode = Mode { is_maths: mode.is_maths && command.is_none(), ..mode };
                command.unwrap_or(token).chars().for_each(|c| self.push(c, mode));
            }
        }
    }

    fn accented(&mut self, mark: char, mode: Mode) {
        self.argument(mode);
        if let Some(Run { text, .. }) = self.runs.last_mut() {
            text.insert(text.trim_end().len(), mark);
            *text = text.replace(&format!("ı{mark}"), &format!("i{mark}"));
        }
    }

    fn push(&mut self, c: char, mode: Mode) {
        let c = mode.alphabet.and_then(|alphabet| alphabet.letter(c)).unwrap_or(c);
        let is_variable = c.is_ascii_alphabetic() || ('α'..='ω').contains(&c);
        let italic = if mode.is_maths && !mode.has_font { is_variable } else { mode.style.italic };
        let (style, is_wide) =
            (Style { italic, ..mode.style }, mode.is_maths && mode.style.rise == 0);
        let is_spaced = is_wide && SPACED.contains(c);
        let before = (is_spaced && !self.runs.is_empty()).then_some(THIN_SPACE);
        let after = (is_spaced || is_wide && c == ',').then_some(THIN_SPACE);
        if self.runs.last().is_none_or(|last| last.style != style) {
            self.runs.push(Run { text: String::new(), style });
        }
        let last = self.runs.len() - 1;
        self.runs[last].text.extend([before, Some(c), after].into_iter().flatten());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Italics in slashes, bold in stars, and scripts as in TeX.
    fn shown(tex: &str) -> String {
        let marked = |Run { text, style }: Run| {
            let (slash, star) = ("/".repeat(style.italic.into()), "*".repeat(style.bold.into()));
            let script = ["_", "", "^"][(style.rise + 1) as usize];
            format!("{script}{star}{slash}{}{slash}{star}", text.replace(THIN_SPACE, " "))
        };
        runs(tex, Notation::Tex, false).into_iter().map(marked).collect()
    }

    #[test]
    fn maths_fonts_and_accents_become_unicode() {
        for (tex, expected) in [
            (r"$x_1^{n} \leq \alpha$", "/x/_1^/n/ ≤ /α/"),
            (r"$\{a,b\}\not\subseteq\mathbb{Z}$", "{/a/, /b/} ⊈ ℤ"),
            (r#"Gr\"o\ss{}e \textbf{na\"\i ve} -- 50\%"#, "Größe *naïve* – 50%"),
            (r"\textcolor{red}{R\&D} $\mathrm{GL}_2$ \dress{it} \own", "R&D GL_2 it own"),
            (r"$\frac12$ $\mathcal{P}$", "^1⁄_2 𝒫"),
        ] {
            assert_eq!(shown(tex), expected);
        }
    }

    #[test]
    fn broken_and_deep_tex_keeps_what_can_be_read() {
        assert_eq!(shown(r"a}b{c$\hat"), "abĉ");
        assert_eq!(shown(&format!("a{}", r"{\textbf".repeat(100_000))), "a");
    }
}
