//! What a cell of TeX shows, without its fonts, colours, boxes and overlays.

use crate::document::macros::{LONGEST_EXPANDED, Scope};
use crate::table::{Mark, Sign};
use crate::tex::Cursor;

/// The most macros that are followed in one cell, since they may call each other for ever.
const MOST_EXPANSIONS: usize = 32;

/// Commands that print a mark, as the character that a data file would have.
const SYMBOLS: [(char, &[&str]); 10] = [
    ('×', &["times", "texttimes"]),
    (
        '✓',
        &[
            "checkmark",
            "Checkmark",
            "CheckmarkBold",
            "CheckedBox",
            "surd",
            "faCheck",
            "faCheckCircle",
            "faCheckSquare",
            "textsurd",
        ],
    ),
    (
        '✗',
        &[
            "XSolid",
            "XSolidBold",
            "XSolidBrush",
            "XBox",
            "boxtimes",
            "faTimes",
            "faXmark",
            "faClose",
        ],
    ),
    (
        '●',
        &[
            "bullet",
            "textbullet",
            "CIRCLE",
            "blacksquare",
            "ast",
            "star",
            "bigstar",
            "faCircle",
            "newmoon",
        ],
    ),
    ('○', &["circ", "Circle", "bigcirc", "textopenbullet", "fullmoon"]),
    ('·', &["cdot", "cdotp", "textperiodcentered", "textendash", "textemdash", "textminus"]),
    ('☐', &["square", "Box", "Square"]),
    ('↗', &["nearrow"]),
    ('↙', &["swarrow"]),
    ('⤢', &["neswarrow", "updownarrow", "DDPfeil", "NDDPfeil", "DDArrow", "NDDArrow"]),
];

/// Commands that change only how what follows looks.
pub const DECLARATIONS: [&str; 41] = [
    "tiny",
    "scriptsize",
    "footnotesize",
    "small",
    "normalsize",
    "large",
    "Large",
    "LARGE",
    "huge",
    "Huge",
    "bfseries",
    "itshape",
    "sffamily",
    "ttfamily",
    "rmfamily",
    "scshape",
    "slshape",
    "upshape",
    "normalfont",
    "bf",
    "it",
    "sf",
    "tt",
    "rm",
    "sc",
    "em",
    "boldmath",
    "centering",
    "raggedright",
    "raggedleft",
    "arraybackslash",
    "displaystyle",
    "scriptstyle",
    "strut",
    "hfil",
    "hfill",
    "quad",
    "relax",
    "xspace",
    "protect",
    "noindent",
];

/// Commands that print their last argument in some style, and how many come before that.
pub fn styling(command: &str) -> Option<usize> {
    match command {
        "ensuremath" | "text" | "textbf" | "textit" | "textsf" | "texttt" | "textrm" | "textsc"
        | "textsl" | "textup" | "textnormal" | "emph" | "underline" | "mathbf" | "mathsf"
        | "mathrm" | "mathit" | "mathtt" | "mathnormal" | "mathord" | "mathbin" | "mathrel"
        | "boldsymbol" | "bm" | "pmb" | "mbox" | "hbox" | "fbox" | "boxed" | "framebox"
        | "makebox" | "smash" | "rlap" | "llap" | "clap" | "mathrlap" | "mathllap" | "mathclap"
        | "makecell" | "thead" | "shortstack" | "centerline" | "hl" | "alert" | "structure" => {
            Some(0)
        }
        "textcolor" | "mathcolor" | "colorbox" | "scalebox" | "raisebox" | "parbox" => Some(1),
        "resizebox" | "fcolorbox" => Some(2),
        _ => None,
    }
}

/// Commands that print nothing in the cell itself, and how many arguments they take.
fn silent(command: &str) -> Option<usize> {
    match command {
        "pause" | "footnotemark" | "only" | "uncover" | "visible" | "invisible" | "onslide"
        | "selectfont" => Some(0),
        "color" | "phantom" | "hphantom" | "vphantom" | "hspace" | "vspace" | "label"
        | "footnote" | "tnote" | "rotatebox" | "rowcolor" | "adjustbox" => Some(1),
        "multicolumn" | "multirow" | "fontsize" => Some(2),
        _ => DECLARATIONS.contains(&command).then_some(0),
    }
}

/// A cell without all that only changes its look, so that it can be compared with the known marks.
#[derive(Default, PartialEq)]
pub struct Undressed {
    pub text: String,
    /// The arguments of its `\cellcolor`.
    shade: Option<String>,
}

impl Undressed {
    pub fn of(cell: &str, scope: Scope) -> Self {
        let mut undressed = Self::default();
        undressed.add(cell, scope, &mut { MOST_EXPANSIONS });
        // A cell's colour is a mark only if the cell is empty.
        undressed.shade.take_if(|_| !undressed.text.is_empty());
        undressed
    }

    pub fn mark(&self) -> Option<Mark> {
        match self.text.as_str() {
            "" => Some(Mark::sure(if self.shade.is_some() { Sign::Shade } else { Sign::Blank })),
            // Authors print a double arrow as two arrows, one over the other.
            "↗↙" | "↙↗" | "↗↗" | "↙↙" => Mark::of("⤢"),
            text => Mark::of(text),
        }
    }

    fn add(&mut self, text: &str, scope: Scope, expansions: &mut usize) {
        let mut cursor = Cursor::new(text);
        while let Some(token) = scope.token(&mut cursor) {
            let command = token.strip_prefix('\\').unwrap_or_default();
            // LaTeX's own symbols come first: documents draw `\checkmark` anew with TikZ.
            let symbol = SYMBOLS.iter().find(|(_, commands)| commands.contains(&command));
            let definition =
                || scope.get(token).filter(|_| *expansions > 0 && text.len() <= LONGEST_EXPANDED);
            match (token, command) {
                ("$" | "{" | "}" | "~", _) | (_, "(" | ")" | "," | ";" | ":" | "!" | " " | "/") => {
                }
                (_, "") => self.text += token,
                _ if symbol.is_some() => self.text.extend(symbol.map(|(character, _)| character)),
                (_, "ding") => self.text += dingbat(cursor.argument().unwrap_or_default().trim()),
                (_, "cellcolor") => {
                    cursor.skip_options();
                    self.shade = cursor.argument().map(String::from);
                }
                (_, "alt") => {
                    cursor.skip_options();
                    // Whichever slide shows a mark, the object has the attribute.
                    let mut choices = [(); 2].map(|()| Self::default());
                    choices.iter_mut().for_each(|choice| {
                        choice.add(cursor.argument().unwrap_or_default(), scope, expansions)
                    });
                    self.text += choices
                        .iter()
                        .map(|choice| choice.text.as_str())
                        .find(|text| !text.is_empty())
                        .unwrap_or_default();
                }
                (_, "invisible") if !cursor.rest().starts_with('<') => _ = cursor.argument(),
                (_, "rule") => {
                    cursor.skip_options();
                    let is_zero = |length: &str| {
                        length.trim_start_matches(['0', '.', ' ']).starts_with(char::is_alphabetic)
                    };
                    let lengths = [cursor.argument(), cursor.argument()];
                    self.text +=
                        if lengths.into_iter().flatten().any(is_zero) { "" } else { "■" };
                }
                _ => match (styling(command).or_else(|| silent(command)), definition()) {
                    (Some(count), _) => cursor.skip_arguments(count),
                    (None, Some(definition)) => {
                        *expansions -= 1;
                        self.add(&definition.expand(&mut cursor), scope, expansions);
                    }
                    // So many papers define `\cmark` and `\xmark` that some classes now do it for them.
                    (None, None) if command == "cmark" => self.text += "✓",
                    (None, None) if command == "xmark" => self.text += "✗",
                    (None, None) => self.text += token,
                },
            }
        }
    }
}

/// The mark that pifont's `\ding` prints for this number.
fn dingbat(number: &str) -> &str {
    match number {
        "51" | "52" => "✓",
        "53" | "54" => "×",
        "55" | "56" => "✗",
        "72" | "108" | "110" => "●",
        "109" => "○",
        _ => number,
    }
}
