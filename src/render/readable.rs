//! What a name in TeX says: runs of Unicode text, each in one style.
//!
//! One reader serves three ends, which differ only in what becomes of maths. A screen gets it as
//! runs, a plain file on one line, and a picture as the formula itself.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::alphabets::{Alphabet, BLACKBOARD, FRAKTUR, LOWERED, RAISED, SCRIPT};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, listed, quoted};
use crate::figure::text::characters::of_command;
use crate::tex::Cursor;

/// Signs that maths sets with space around them.
const SPACED: &str = "=<>+≤≥≠≈≡≅∼≃⊂⊃⊆⊇⊊⊑∈∉∋≺≻⪯⪰∣→←↔⇒⇐⇔↦∪∩∧∨×⋊⋉⊕⊗∖";
const THIN_SPACE: char = '\u{2009}';
/// How deep the groups in a name may nest. Text inside more is left out, so that the stack is bounded.
const MOST_DEPTH: usize = 40;
/// Commands of maths that print their own name.
const FUNCTIONS: &str =
    "arg cos deg det dim exp gcd hom inf ker lg lim ln log max min mod sin sup tan";

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Family {
    #[default]
    Roman,
    Sans,
    Typewriter,
}

/// How a run of text is set.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Style {
    pub italic: bool,
    pub bold: bool,
    /// 1 in a superscript and -1 in a subscript.
    pub rise: i8,
    pub family: Family,
    pub small_caps: bool,
    pub underlined: bool,
    /// The size in points that a command such as `\tiny` has chosen.
    pub size: Option<f64>,
    /// A colour as xcolor writes it.
    pub colour: Option<String>,
    /// Whether the text is the TeX of a formula.
    pub is_formula: bool,
}

/// A stretch of a name that has one style.
#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    pub text: String,
    pub style: Style,
}

/// The commands in names that dimtex cannot set without LaTeX.
#[derive(Debug, Default)]
pub struct Unknown(BTreeSet<String>);

impl Unknown {
    pub fn add(&mut self, name: &str) {
        self.0.insert(name.into());
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        let commands = listed(self.0.iter().map(|command| quoted(command)));
        (!commands.is_empty()).then(|| {
            Diagnostic::warning(format!("only LaTeX can set {commands}"))
                .hint("dimtex follows `\\newcommand` in the document, but knows few packages")
        })
    }
}

/// All that holds at one place of a name, and ends with the group around it.
#[derive(Clone, Default)]
struct Mode {
    style: Style,
    is_maths: bool,
    /// Whether a font command has said what the letters of maths look like.
    has_font: bool,
    alphabet: Option<Alphabet>,
    depth: usize,
}

/// What becomes of maths.
#[derive(Clone, Copy, PartialEq)]
enum MathsAs {
    Runs,
    OneLine,
    Formula,
}

/// The name for a screen, where scripts are raised or lowered runs.
pub fn runs(name: &str, notation: Notation, italic: bool) -> Vec<Run> {
    read(name, notation, italic, MathsAs::Runs, &mut Unknown::default())
}

/// The name without any style, such as `𝔽_(2ⁿ)`.
pub fn plain(name: &str, notation: Notation, unknown: &mut Unknown) -> String {
    let runs = read(name, notation, false, MathsAs::OneLine, unknown);
    let text: String = runs.into_iter().map(|run| run.text).collect();
    match notation {
        Notation::Text => text,
        Notation::Tex => text.split_whitespace().collect::<Vec<_>>().join(" "),
    }
}

/// The name for a picture, where each formula is one run that holds its TeX.
pub fn with_formulas(
    name: &str,
    notation: Notation,
    italic: bool,
    unknown: &mut Unknown,
) -> Vec<Run> {
    read(name, notation, italic, MathsAs::Formula, unknown)
}

fn read(
    name: &str,
    notation: Notation,
    italic: bool,
    maths: MathsAs,
    unknown: &mut Unknown,
) -> Vec<Run> {
    let style = Style { italic, ..Style::default() };
    if notation == Notation::Text {
        return vec![Run { text: name.replace(char::is_control, " "), style }];
    }
    let mut reader = NameReader { cursor: Cursor::new(name), runs: Vec::new(), maths, unknown };
    while !reader.cursor.rest().is_empty() {
        reader.group(Mode { style: style.clone(), ..Mode::default() });
    }
    for Run { text, .. } in reader.runs.iter_mut().filter(|run| !run.style.is_formula) {
        let ligatures = [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘")];
        let joined = ligatures.iter().fold(text.clone(), |text, (from, to)| text.replace(from, to));
        *text = joined.nfc().collect();
    }
    reader.runs
}

/// The style after a command that changes the font, or `None` for any other command.
fn restyled(command: &str, mut style: Style) -> Option<Style> {
    match command.strip_prefix('\\')? {
        "textbf" | "bf" | "bfseries" | "boldsymbol" | "bm" => style.bold = true,
        "textmd" | "mdseries" => style.bold = false,
        "textit" | "textsl" | "it" | "itshape" | "slshape" | "mathit" => style.italic = true,
        "emph" | "em" => style.italic = !style.italic,
        "textup" | "upshape" | "mathrm" | "mathsf" | "mathtt" | "operatorname" => {
            (style.italic, style.small_caps) = (false, false)
        }
        "mathbf" => (style.italic, style.bold) = (false, true),
        "textnormal" | "normalfont" | "rm" => {
            (style.italic, style.bold, style.small_caps) = (false, false, false);
            style.family = Family::Roman;
        }
        "textrm" | "rmfamily" => style.family = Family::Roman,
        "textsf" | "sffamily" | "sf" => style.family = Family::Sans,
        "texttt" | "ttfamily" | "tt" => style.family = Family::Typewriter,
        "textsc" | "scshape" | "sc" => (style.small_caps, style.italic) = (true, false),
        "underline" | "uline" => style.underlined = true,
        "tiny" => style.size = Some(5.0),
        "scriptsize" => style.size = Some(7.0),
        "footnotesize" => style.size = Some(8.0),
        "small" => style.size = Some(9.0),
        "normalsize" => style.size = Some(10.0),
        "large" => style.size = Some(12.0),
        "Large" => style.size = Some(14.4),
        _ => return None,
    }
    Some(style)
}

struct NameReader<'a> {
    cursor: Cursor<'a>,
    runs: Vec<Run>,
    maths: MathsAs,
    unknown: &'a mut Unknown,
}

impl<'a> NameReader<'a> {
    fn token(&mut self) -> Option<&'a str> {
        let token = self.cursor.printed_token()?;
        if token == " " {
            self.cursor.skip_spaces();
        }
        Some(token)
    }

    /// Reads up to the brace that closes the group.
    fn group(&mut self, mut mode: Mode) {
        while let Some(token) = self.token().filter(|&token| token != "}") {
            self.item(token, &mut mode);
        }
    }

    fn argument(&mut self, mut mode: Mode) {
        self.cursor.skip_spaces();
        mode.depth += 1;
        if let Some(token) = self.token() {
            self.item(token, &mut mode);
        }
    }

    /// The TeX of the next argument, after a star and an optional argument.
    fn source_of_argument(&mut self) -> &'a str {
        self.cursor.skip_token("*");
        self.cursor.optional();
        self.cursor.argument().unwrap_or_default()
    }

    fn colour(&mut self) -> String {
        /// The most characters of a colour that are kept, since each token after it copies the style.
        const LONGEST: usize = 100;
        self.source_of_argument().chars().take(LONGEST).collect()
    }

    fn item(&mut self, token: &str, mode: &mut Mode) {
        let own = mode.clone();
        let keeps_formulas = self.maths == MathsAs::Formula;
        match token {
            _ if own.depth > MOST_DEPTH => {}
            "{" => self.group(Mode { depth: own.depth + 1, ..own }),
            "$" | "\\(" if keeps_formulas => {
                let closed = self.cursor.until(&["$", "\\)"]);
                let tex = closed.map_or_else(|| self.cursor.pass_all(), |(tex, _)| tex);
                self.formula(tex, own);
            }
            "\\ensuremath" if keeps_formulas => {
                let tex = self.source_of_argument();
                self.formula(tex, own);
            }
            "$" | "\\(" | "\\)" => mode.is_maths = !own.is_maths,
            "^" if own.is_maths => self.script(1, own),
            "_" if own.is_maths => self.script(-1, own),
            "\\textsuperscript" => self.script(1, own),
            "\\textsubscript" => self.script(-1, own),
            "\\ensuremath" => self.argument(Mode { is_maths: true, ..own }),
            "\\text" | "\\mbox" | "\\hbox" => {
                self.argument(Mode { is_maths: false, has_font: false, ..own })
            }
            "\\mathbb" | "\\mathds" => self.argument(Mode { alphabet: Some(BLACKBOARD), ..own }),
            "\\mathcal" | "\\mathscr" => self.argument(Mode { alphabet: Some(SCRIPT), ..own }),
            "\\mathfrak" => self.argument(Mode { alphabet: Some(FRAKTUR), ..own }),
            "\\frac" | "\\tfrac" | "\\dfrac" | "\\nicefrac" => self.fraction(own),
            "\\sqrt" if self.maths == MathsAs::OneLine && !self.cursor.rest().starts_with('[') => {
                let radicand = self.argument_on_one_line(own.clone());
                self.push_all(&format!("√{}", bracketed(&radicand)), &own);
            }
            "\\enquote" => {
                self.push('“', &own);
                self.argument(own.clone());
                self.push('”', &own);
            }
            "\\color" => mode.style.colour = Some(self.colour()),
            "\\textcolor" => {
                let colour = Some(self.colour());
                self.argument(Mode { style: Style { colour, ..own.style }, ..own });
            }
            "\\label" | "\\index" | "\\href" | "\\vphantom" => _ = self.source_of_argument(),
            "\\footnote" | "\\hspace" | "\\phantom" | "\\rotatebox" => {
                self.source_of_argument();
                self.unknown.add(token);
            }
            "\\not" => self.accented('\u{338}', own),
            "~" | "\\ " | "\\\\" | "\\;" | "\\:" | "\\quad" | "\\qquad" => {
                self.push('\u{a0}', &own)
            }
            "\\left" | "\\right" | "\\big" | "\\Big" | "\\bigl" | "\\bigr" | "\\!" | "\\-"
            | "\\/" | "\\@" | "\\relax" | "\\protect" | "\\xspace" | "\\displaystyle"
            | "\\textstyle" | "\\strut" | "\\boldmath" => {}
            " " if own.is_maths => {}
            "-" if own.is_maths => self.push('−', &own),
            "'" if own.is_maths => self.push('′', &own),
            _ => match restyled(token, own.style.clone()) {
                Some(style) => self.font(token, style, mode),
                None => self.sign(token, own),
            },
        }
    }

    /// Sets the argument of a font command in this style, or after a declaration all that follows.
    fn font(&mut self, command: &str, style: Style, mode: &mut Mode) {
        let is_text = command.starts_with("\\text") || command == "\\emph";
        let is_bold_maths = matches!(command, "\\boldsymbol" | "\\bm");
        let is_maths = mode.is_maths && !is_text;
        let has_font = if is_bold_maths { mode.has_font } else { is_maths };
        let styled = Mode { style, is_maths, has_font, ..mode.clone() };
        let takes_argument = is_text
            || is_bold_maths
            || command.starts_with("\\math")
            || matches!(command, "\\operatorname" | "\\underline" | "\\uline");
        if takes_argument { self.argument(styled) } else { *mode = styled }
    }

    fn formula(&mut self, tex: &str, mode: Mode) {
        self.runs.push(Run { text: tex.into(), style: Style { is_formula: true, ..mode.style } });
    }

    fn argument_on_one_line(&mut self, mode: Mode) -> String {
        let before = std::mem::take(&mut self.runs);
        self.argument(mode);
        std::mem::replace(&mut self.runs, before).into_iter().map(|run| run.text).collect()
    }

    fn script(&mut self, rise: i8, mode: Mode) {
        let inner = Mode { style: Style { rise, ..mode.style.clone() }, ..mode.clone() };
        if self.maths != MathsAs::OneLine {
            return self.argument(inner);
        }
        let script = self.argument_on_one_line(inner);
        let (sign, [plain, small]) = if rise > 0 { ('^', RAISED) } else { ('_', LOWERED) };
        let small = |c: char| small.chars().nth(plain.chars().position(|own| own == c)?);
        let text = script.chars().map(small).collect::<Option<String>>();
        self.push_all(&text.unwrap_or_else(|| format!("{sign}{}", bracketed(&script))), &mode);
    }

    fn fraction(&mut self, mode: Mode) {
        if self.maths == MathsAs::OneLine {
            let [above, below] = [(); 2].map(|()| self.argument_on_one_line(mode.clone()));
            return self.push_all(&format!("{}/{}", bracketed(&above), bracketed(&below)), &mode);
        }
        self.script(1, mode.clone());
        self.push('⁄', &mode);
        self.script(-1, mode);
    }

    fn sign(&mut self, token: &str, mode: Mode) {
        let Some(name) = token.strip_prefix('\\') else {
            return token.chars().for_each(|c| self.push(c, &mode));
        };
        match of_command(token) {
            Some(mark) if is_combining_mark(mark) => self.accented(mark, mode),
            Some(c) => self.push(c, &mode),
            None => {
                let is_function = FUNCTIONS.split(' ').any(|function| function == name);
                if !is_function && !matches!(name, "TeX" | "LaTeX") {
                    self.unknown.add(token);
                }
                // An unknown command with an argument most likely only styles that. Without one, its name is
                // the best guess at what it prints.
                if is_function
                    || !self.cursor.rest().starts_with('{')
                    || self.cursor.rest().starts_with("{}")
                {
                    self.push_all(name, &mode);
                }
                if is_function && self.cursor.rest().starts_with(char::is_alphanumeric) {
                    self.push(THIN_SPACE, &mode);
                }
            }
        }
    }

    fn accented(&mut self, mark: char, mode: Mode) {
        self.argument(mode);
        if let Some(Run { text, .. }) = self.runs.last_mut().filter(|run| !run.style.is_formula) {
            text.insert(text.trim_end().len(), mark);
            *text = text.replace(&format!("ı{mark}"), &format!("i{mark}"));
        }
    }

    /// Adds text as it is, even in maths.
    fn push_all(&mut self, text: &str, mode: &Mode) {
        let mode = Mode { is_maths: false, alphabet: None, ..mode.clone() };
        text.chars().for_each(|c| self.push(c, &mode));
    }

    fn push(&mut self, c: char, mode: &Mode) {
        let c = mode.alphabet.and_then(|alphabet| alphabet.letter(c)).unwrap_or(c);
        let is_variable = c.is_ascii_alphabetic() || ('α'..='ω').contains(&c);
        let italic = if mode.is_maths && !mode.has_font { is_variable } else { mode.style.italic };
        let (style, is_wide) =
            (Style { italic, ..mode.style.clone() }, mode.is_maths && mode.style.rise == 0);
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

/// A part of a formula on one line, in brackets unless it is one sign or one number.
fn bracketed(part: &str) -> String {
    let is_whole = part.chars().count() < 2 || part.chars().all(|c| c.is_ascii_digit());
    if is_whole { part.into() } else { format!("({})", part.trim()) }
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

    #[test]
    fn on_one_line_different_formulas_stay_different() {
        let mut unknown = Unknown::default();
        for (tex, expected) in [
            (r"$F_{2^n}$", "F_(2ⁿ)"),
            (r"$F_2^n$", "F₂ⁿ"),
            (r"$\frac{a+b}{12}$", "(a + b)/12"),
            (r"$\sqrt{x+1}$, $\sqrt2$", "√(x + 1), √2"),
            (r"$\log x$ \own{y}", "log x y"),
        ] {
            assert_eq!(plain(tex, Notation::Tex, &mut unknown), expected);
        }
        assert_eq!(Vec::from_iter(unknown.0), [r"\own"]);
    }

    #[test]
    fn a_formula_ends_at_its_own_dollar() {
        let tex = r"a $x\text{ $y$}\$$ \ensuremath{z}";
        let runs = with_formulas(tex, Notation::Tex, false, &mut Unknown::default());
        let formulas = runs.iter().filter(|run| run.style.is_formula).map(|run| &run.text);
        assert_eq!(Vec::from_iter(formulas), [r"x\text{ $y$}\$", "z"]);
    }
}
