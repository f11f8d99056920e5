//! An estimate of the size of TeX code: text, accents, font changes, maths and unknown macros.

use super::{Extent, Font};
use crate::geometry::Em;
use crate::tex::Cursor;

#[rustfmt::skip]
const RELATIONS: &[&str] = &[
    "in", "notin", "ni", "le", "leq", "ge", "geq", "ne", "neq", "sim", "simeq", "approx", "equiv",
    "cong", "subset", "supset", "subseteq", "supseteq", "sqsubseteq", "prec", "succ", "preceq",
    "succeq", "parallel", "perp", "mid", "vdash", "models",
];
#[rustfmt::skip]
const ARROWS: &[&str] = &[
    "to", "gets", "mapsto", "rightarrow", "leftarrow", "leftrightarrow", "Rightarrow", "Leftarrow",
    "Leftrightarrow", "nearrow", "swarrow", "ldots", "cdots", "dots", "qquad",
];
#[rustfmt::skip]
const OPERATIONS: &[&str] = &[
    "times", "cup", "cap", "vee", "wedge", "land", "lor", "pm", "mp", "oplus", "otimes", "setminus",
    "cdot", "circ", "ast", "div", "sum", "prod", "bigcup", "bigcap", "bigvee", "bigwedge", "infty",
    "quad",
];
#[rustfmt::skip]
const FUNCTIONS: &[&str] = &["log", "ln", "exp", "sin", "cos", "tan", "min", "max", "sup", "inf", "lim", "dim", "det", "deg", "gcd", "ker"];
/// Brackets that are as narrow as a parenthesis.
#[rustfmt::skip]
const BRACKETS: &[&str] = &[
    "langle", "rangle", "lceil", "rceil", "lfloor", "rfloor", "lvert", "rvert", "vert",
];
const WIDE_FONTS: &[&str] = &[
    "textbf",
    "bfseries",
    "bf",
    "mathbf",
    "boldsymbol",
    "bm",
    "textsc",
    "scshape",
    "sc",
    "texttt",
    "ttfamily",
    "tt",
    "mathtt",
    "mathcal",
    "mathbb",
    "mathfrak",
];
#[rustfmt::skip]
const INVISIBLE: &[&str] = &[
    "it", "itshape", "em", "rm", "rmfamily", "sf", "sffamily", "upshape", "slshape", "normalfont",
    "tiny", "scriptsize", "footnotesize", "small", "normalsize", "relax", "protect", "xspace",
    "left", "right", "not", "displaystyle",
];
#[rustfmt::skip]
const LETTERS: &[&str] = &[
    "ss", "o", "O", "l", "L", "i", "j", "aa", "AA", "ae", "AE", "oe", "OE", "S", "P",
];

/// What decides the size of the characters at one place of a name.
#[derive(Clone, Copy)]
struct Typeface {
    is_maths: bool,
    is_script: bool,
    /// The factor by which a change of font widens the characters.
    stretch: f64,
}

/// The estimated size of one line of TeX.
pub fn measure(font: Font, text: &str) -> Extent {
    let mut total = Extent::default();
    let mut style = Typeface { is_maths: false, is_script: false, stretch: 1.0 };
    // The style of the next argument, and those of the groups that are open.
    let (mut next, mut outer) = (None, Vec::new());
    let mut cursor = Cursor::new(text);
    while let Some(token) = cursor.printed_token() {
        let word = token.strip_prefix('\\').filter(|name| name.starts_with(char::is_alphabetic));
        let (own, takes_group) = (next.take().unwrap_or(style), cursor.rest().starts_with('{'));
        let mut extent = Extent::default();
        match (token, word) {
            ("{", _) => outer.push(std::mem::replace(&mut style, own)),
            ("}", _) => style = outer.pop().unwrap_or(style),
            ("$" | "\\(" | "\\)", _) => style.is_maths = !style.is_maths,
            ("^" | "_", _) | (_, Some("frac" | "tfrac" | "textsuperscript" | "textsubscript")) => {
                next = Some(Typeface { is_script: true, ..own });
                extent = Extent::new(
                    0.06,
                    if token == "_" { 0.0 } else { 0.9 },
                    if token == "^" { 0.0 } else { 0.3 },
                );
            }
            (_, Some("ensuremath")) => next = Some(Typeface { is_maths: true, ..own }),
            (_, Some("text" | "mbox" | "textrm")) => {
                next = Some(Typeface { is_maths: false, ..own })
            }
            (_, Some("textcolor" | "color" | "label" | "index")) => {
                cursor.optional();
                cursor.argument();
            }
            (_, Some(name)) if WIDE_FONTS.contains(&name) && takes_group => {
                next = Some(Typeface { stretch: 1.18, ..own });
            }
            (_, Some(name)) if WIDE_FONTS.contains(&name) => style.stretch = 1.18,
            (_, Some("large" | "Large" | "LARGE")) => style.stretch = 1.45,
            (_, Some(name)) if INVISIBLE.contains(&name) => {}
            (_, Some(name)) => extent = command(font, name, own.is_maths, takes_group),
            _ => extent = symbol(font, token, own.is_maths),
        }
        extent.width *= own.stretch * if own.is_script { 0.8 } else { 1.0 };
        extent.height *= own.stretch.max(1.18) / 1.18;
        total = total.then(extent);
    }
    total
}

fn command(font: Font, name: &str, is_maths: bool, takes_group: bool) -> Extent {
    let maths = |width: f64| Extent::new(width * font.character('0').width.0 / 0.5, 0.75, 0.25);
    match name {
        _ if RELATIONS.contains(&name) => maths(1.33),
        _ if ARROWS.contains(&name) => maths(1.55),
        _ if OPERATIONS.contains(&name) => maths(1.2),
        _ if BRACKETS.contains(&name) => maths(0.42),
        _ if LETTERS.contains(&name) => Extent { height: Em(0.7), ..font.character('ß') }
            .then(Extent::new(if name.len() > 1 && name != "ss" { 0.4 } else { 0.1 }, 0.0, 0.0)),
        // The name of a function is set upright, with a thin space on either side.
        _ if is_maths && FUNCTIONS.contains(&name) => {
            Font::new(font.points, false).plain(name).then(Extent::new(0.35, 0.0, 0.0))
        }
        "sqrt" => Extent::new(0.85, 0.95, 0.25),
        "hat" | "bar" | "tilde" | "vec" | "overline" | "v" | "u" | "H" | "r" => {
            Extent::new(0.0, 0.95, 0.0)
        }
        // An unknown command with an argument most likely only styles that argument.
        _ if takes_group => Extent::new(0.0, 0.7, 0.2),
        _ if is_maths || name.starts_with("text") => maths(0.75),
        // A macro of the author's own is taken to be as long as its name.
        _ => font.plain(name).then(maths(0.5)),
    }
}

fn symbol(font: Font, token: &str, is_maths: bool) -> Extent {
    let (c, is_escaped) = (token.chars().next_back().unwrap_or(' '), token.starts_with('\\'));
    let padded = |base: Extent, space: f64| Extent { width: base.width + Em(space), ..base };
    let upright = || Font::new(font.points, false).character(c);
    match c {
        '\'' | '"' | '`' | '^' | '~' | '=' | '.' if is_escaped => Extent::new(0.0, 0.92, 0.0),
        '-' | '/' | '!' | '@' if is_escaped => Extent::default(),
        '~' => font.character(' '),
        _ if !is_maths || is_escaped => font.character(c),
        ' ' => Extent::default(),
        '=' | '<' | '>' | ':' => padded(upright(), 0.6),
        '+' | '-' | '*' => padded(Font::new(font.points, false).character('+'), 0.47),
        ',' | ';' => padded(upright(), 0.18),
        'a'..='z' | 'A'..='Z' => padded(Font::new(font.points, true).character(c), 0.07),
        _ => upright(),
    }
}
