//! What the page may ask. `web/page/protocol.d.ts` has the same from its side, and the answers.

use serde::Deserialize;
use serde_json::{Value, json};

use super::sheet::Sheet;
use crate::diagnostic::{Diagnostic, Excerpt, Result};

/// More than these only bury the first.
const MOST_PROBLEMS: usize = 50;

#[derive(Debug, Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
pub enum Question {
    /// The document's figures and faults.
    List,
    /// One of them, with these lines in place of its own, after an edit.
    Show { figure: String, lines: Option<Vec<String>>, edit: Option<Edit> },
    /// Writes the lines, if they still give the `drawing` that was seen.
    Save { figure: String, lines: Vec<String>, drawing: String },
    /// Like `Show`, for a table that is in no document.
    Draw { sheet: Sheet, lines: Vec<String>, edit: Option<Edit> },
    /// A figure of the document or a table, with these lines, as a file in this `format`.
    Picture { figure: Option<String>, sheet: Option<Sheet>, lines: Vec<String>, format: String },
    /// A table from a file, or from what was pasted.
    Read { name: String, bytes: Vec<u8>, scale: Option<String> },
    /// How far everything would move, during a drag.
    Step { drawing: String, grip: Grip, by: [f64; 2] },
}

/// What is dragged: a concept, or a box of a nested diagram.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Grip {
    Node(usize),
    Box(usize),
}

#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
pub enum Edit {
    /// By so many cells to the right and up.
    Move {
        grip: Grip,
        by: [f64; 2],
    },
    /// Without a side, the label is free again.
    Place {
        label: usize,
        side: Option<[i8; 2]>,
    },
    /// Highlights a node, or takes the highlight away if the node has just this one already.
    Highlight {
        node: usize,
        colour: String,
        reach: Reach,
    },
    Mirror,
    /// Each `turn` looks in other places.
    Another {
        turn: u32,
    },
    Reset,
    /// Drops the lines that no longer suit the table.
    Prune,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach {
    Node,
    Up,
    Down,
}

pub fn parse(question: &[u8]) -> Result<Question> {
    serde_json::from_slice(question)
        .map_err(|fault| Diagnostic::error(format!("the question is malformed: {fault}")))
}

pub fn reply(answer: Result<Value>) -> String {
    answer.unwrap_or_else(|error| json!({"failure": problem(&error)})).to_string()
}

pub fn problem(diagnostic: &Diagnostic) -> Value {
    let Diagnostic { is_error, message, span, hint, note } = diagnostic;
    let place = span.as_ref().map(Excerpt::of).filter(|excerpt| !excerpt.name.is_empty());
    let place = place.map(|Excerpt { name, text, marked, line, .. }| {
        let parts = [&text[..marked.start], &text[marked.clone()], &text[marked.end..]];
        json!({"file": name, "line": line, "parts": parts})
    });
    json!({"error": is_error, "message": message, "hint": hint, "note": note, "place": place})
}

/// Errors first.
pub fn problems<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Value> {
    let mut all = Vec::from_iter(diagnostics);
    all.sort_by_key(|diagnostic| !diagnostic.is_error);
    let mut shown: Vec<Value> = all.into_iter().take(MOST_PROBLEMS).map(problem).collect();
    shown.dedup();
    shown
}
