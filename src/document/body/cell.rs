//! A cell as a name: without what only a table takes, such as spans, turns and cell colours.
//!
//! Fonts and boxes stay, for they are the author's and print anywhere. They are taken off only where
//! they stand around a command that must go.

use super::undress::{self, DECLARATIONS};
use crate::document::macros::{LONGEST_EXPANDED, Meaning, Scope};
use crate::tex::Cursor;

/// How many wrappers are taken off a cell, and how many macros are replaced in a name. Macros can call
/// each other for ever.
const MOST_STEPS: usize = 24;

/// The name in a cell, and what the wrappers that were taken off it said.
#[derive(Debug, Clone, Default)]
pub struct CellName {
    pub text: String,
    /// How many columns it spans.
    pub width: usize,
    pub is_turned: bool,
    /// Whether it stood in a box, where TeX is in text mode whatever the table is.
    is_boxed: bool,
    /// Whether it has a column specification of its own.
    has_own_column: bool,
    /// What the name holds, if all of it is one `\text{…}` or the like.
    in_text_box: Option<String>,
}

impl CellName {
    pub fn of(cell: &str, scope: Scope) -> Self {
        let mut name = Self { text: without_table_commands(cell), width: 1, ..Self::default() };
        let mut steps = MOST_STEPS;
        while let Some(inner) = name.peeled(&name.text, scope, &mut steps) {
            name = Self { text: without_table_commands(&inner.text), ..inner };
        }
        Self { in_text_box: in_text_box(&name.text).map(String::from), ..name }
    }

    /// The name as it must be written outside the table: between `$`, if the table or its column set it as
    /// maths. A column that is switched has the other mode than its table.
    pub fn outside(&self, is_array: bool, is_column_switched: bool) -> String {
        let is_maths = !self.is_boxed && is_array != (is_column_switched && !self.has_own_column);
        match &self.in_text_box {
            _ if !is_maths || self.text.is_empty() => self.text.clone(),
            // As text it can be broken into lines.
            Some(inner) => inner.clone(),
            None => format!("${}$", self.text),
        }
    }

    /// What is inside the wrapper that is all of `text`, if that is one that only a table takes.
    fn peeled(&self, text: &str, scope: Scope, steps: &mut usize) -> Option<Self> {
        *steps = steps.checked_sub(1)?;
        let mut cursor = Cursor::new(text);
        let mut name = Self { text: String::new(), ..self.clone() };
        if let Some(inner) = cursor.group() {
            return is_space(cursor).then(|| self.peeled(inner, scope, steps))?;
        }
        let token = scope.token(&mut cursor)?;
        match token.strip_prefix('\\')? {
            "multicolumn" => {
                name.width = cursor.argument()?.trim().parse().ok()?;
                let column = cursor.argument()?;
                name.has_own_column = !column.contains('$');
            }
            "multirow" => {
                cursor.skip_arguments(2);
                name.is_boxed = true;
            }
            "multirowcell" | "Block" => cursor.skip_arguments(1),
            "uncover" | "visible" | "only" | "onslide" => cursor.skip_options(),
            command @ ("rotatebox" | "turnbox" | "rot" | "rothead" | "rotcell" | "adjustbox") => {
                let is_turn = command != "adjustbox"
                    || cursor.clone().argument()?.contains("angle")
                    || cursor.rest().contains("rotate=");
                cursor.skip_arguments(usize::from(command.ends_with("box")));
                (name.is_turned, name.is_boxed) = (is_turn.then_some(true)?, true);
            }
            "begin" => return self.environment(cursor),
            command if DECLARATIONS.contains(&command) => {
                return self.peeled(cursor.rest(), scope, steps);
            }
            "color" | "hspace" => {
                cursor.skip_arguments(1);
                return self.peeled(cursor.rest(), scope, steps);
            }
            command => {
                let Some(count) = undress::styling(command) else {
                    let definition = scope.get(token).filter(|_| text.len() <= LONGEST_EXPANDED)?;
                    let expansion = definition.expand(&mut cursor);
                    return self.peeled(&(expansion + cursor.rest()), scope, steps);
                };
                cursor.skip_arguments(count);
                let inner = cursor.group().filter(|_| is_space(cursor.clone()))?;
                return self.peeled(inner, scope, steps);
            }
        }
        name.text = trimmed(cursor.group()?).into();
        is_space(cursor).then_some(name)
    }

    fn environment(&self, mut cursor: Cursor) -> Option<Self> {
        let environment = cursor.group()?;
        let is_turn = ["sideways", "turn", "rotate"].contains(&environment);
        match environment {
            "sideways" => {}
            // A table of one column is how people break a head into lines.
            "turn" | "rotate" | "tabular" => {
                cursor.skip_options();
                cursor.argument()?;
            }
            _ => return None,
        }
        let (inside, after) = cursor.rest().rsplit_once(&format!("\\end{{{environment}}}"))?;
        let text = trimmed(trimmed(inside).trim_end_matches("\\\\")).into();
        let is_turned = self.is_turned || is_turn;
        (is_space(Cursor::new(after)) && (is_turn || !inside.replace("\\&", "").contains('&')))
            .then(|| Self { text, is_turned, is_boxed: true, ..self.clone() })
    }
}

fn in_text_box(name: &str) -> Option<&str> {
    let mut cursor = Cursor::new(name);
    cursor
        .token()
        .filter(|first| ["\\text", "\\mbox", "\\textrm", "\\textnormal"].contains(first))?;
    cursor.group().filter(|_| cursor.is_done()).map(trimmed)
}

/// A name with the document's macros replaced by what they stand for, as far as a few steps go.
pub fn expanded(name: &str, scope: Scope) -> String {
    const LONGEST: usize = 2000;
    let (mut text, mut from) = (name.to_string(), 0);
    for _ in 0..MOST_STEPS {
        let mut cursor = Cursor::new(&text[from..]);
        let found = std::iter::from_fn(|| scope.token(&mut cursor))
            .find_map(|token| Some((token, scope.get(token).filter(|_| token.starts_with('\\'))?)));
        let Some((token, definition)) = found.filter(|_| text.len() < LONGEST) else { break };
        let rest = cursor.rest();
        let mut expansion = definition.expand(&mut cursor);
        if definition.meaning == Meaning::Operator {
            expansion = format!("\\operatorname{{{expansion}}}");
        }
        // TeX drops the spaces after a command, unless `\xspace` puts one back.
        let mut after = cursor.rest();
        if let Some(bare) = expansion.strip_suffix("\\xspace") {
            expansion = bare.into();
        } else if after.len() == rest.len() {
            after = after.trim_start();
        }
        from = text.len() - rest.len() - token.len();
        text = joined(&joined(&text[..from], &expansion), after);
    }
    text
}

/// Joins two pieces of TeX, such that a command at the end of the first does not run into the second.
fn joined(first: &str, second: &str) -> String {
    let stem = first.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let gap = match second.chars().next() {
        _ if stem.len() == first.len() || !stem.ends_with('\\') => "",
        Some(' ') => "{}",
        Some(c) if c.is_ascii_alphabetic() => " ",
        _ => "",
    };
    format!("{first}{gap}{second}")
}

/// Whether the rest prints nothing but space.
fn is_space(mut cursor: Cursor) -> bool {
    while let Some(token) = cursor.token() {
        match token {
            "~" | "\\ " | "\\," | "\\;" | "\\quad" | "\\hfill" | "\\strut" => {}
            "\\hspace" => cursor.skip_arguments(1),
            _ => return false,
        }
    }
    true
}

/// The cell without the commands that may stand anywhere in it, and nowhere outside a table or a slide.
fn without_table_commands(cell: &str) -> String {
    let (mut kept, mut cursor) = (String::new(), Cursor::new(cell));
    while let Some(token) = cursor.next() {
        let mut after = cursor.clone();
        let is_dropped = match token {
            "\\cellcolor" | "\\rowcolor" | "\\SetCell" => {
                after.skip_options();
                after.group().is_some()
            }
            // With a group after it, it is a wrapper and not a switch.
            "\\onslide" => {
                after.between("<", ">");
                !after.clone().skip_token("{")
            }
            _ => ["\\pause", "\\arraybackslash"].contains(&token),
        };
        if is_dropped { cursor = after } else { kept += token }
    }
    trimmed(&kept).into()
}

/// The text without the spaces at both ends, except the space of a final `\ `.
fn trimmed(text: &str) -> &str {
    let text = text.trim_ascii_start();
    let end = text.trim_ascii_end();
    let is_escaped = (end.len() - end.trim_end_matches('\\').len()) % 2 == 1;
    if is_escaped { text.get(..=end.len()).unwrap_or(end) } else { end }
}
