//! What the editor answers.

use serde::Serialize;

use super::question::StandaloneTable;
use super::scene::EditorScene;
use crate::diagnostic::{Diagnostic, Excerpt, Result};

/// The page lists at most this many problems, because more would only bury the first.
const MOST_PROBLEMS: usize = 50;

/// For each kind of question, its answer. Only the `answer` is sent, as the page knows what it asked.
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "ask", content = "answer", rename_all = "lowercase"))]
pub enum Answer {
    List(FigureList),
    Show(ShownFigure),
    Save(SavedFile),
    Draw(ShownFigure),
    Picture(PictureFile),
    Read(ImportedTable),
    Step(DragStep),
}

/// Is sent in place of the answer to a question that has none.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FailedAnswer {
    failure: Problem,
}

/// The text that is sent to the page.
pub fn to_json(answer: Result<Answer>) -> String {
    let json = match answer {
        Ok(Answer::List(list)) => serde_json::to_string(&list),
        Ok(Answer::Show(shown) | Answer::Draw(shown)) => serde_json::to_string(&shown),
        Ok(Answer::Save(saved)) => serde_json::to_string(&saved),
        Ok(Answer::Picture(picture)) => serde_json::to_string(&picture),
        Ok(Answer::Read(imported)) => serde_json::to_string(&imported),
        Ok(Answer::Step(step)) => serde_json::to_string(&step),
        Err(error) => serde_json::to_string(&FailedAnswer { failure: Problem::of(&error) }),
    };
    // Only a map whose keys are not strings cannot be written as JSON, and no answer has one.
    json.unwrap_or_default()
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FigureList {
    /// The path of the document's root file.
    pub file: String,
    pub figures: Vec<ListedFigure>,
    /// The problems that lie outside all blocks.
    pub problems: Vec<Problem>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListedFigure {
    /// Identifies the block for as long as its text stays the same.
    pub key: String,
    /// The value of the block's option `name`.
    pub name: Option<String>,
    pub file: String,
    pub line: usize,
    /// A hash that changes whenever the figure does. A block with an error has none.
    pub inputs: Option<String>,
    /// The key of the figure whose arrangement this one takes.
    pub follows: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ShownFigure {
    /// The figure's touch-up lines after the edit.
    pub lines: Vec<String>,
    /// Whether the lines differ from those on the disk.
    pub changed: bool,
    /// Missing if the block has an error, or prints a table or a list and no diagram.
    pub drawing: Option<Box<ShownDrawing>>,
    pub problems: Vec<Problem>,
    /// Why the edit was not made, if it was refused.
    pub refusal: Option<Problem>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ShownDrawing {
    /// Names this drawing in the questions `step` and `save`.
    pub id: String,
    pub scene: EditorScene,
    /// The diagram as a `tikzpicture`, to be copied.
    pub tikz: String,
    /// The `context` environment with the touch-up lines, to be copied.
    pub block: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SavedFile {
    /// The path of the source that was written.
    pub file: String,
    /// The key of each block, before and after the save.
    pub keys: Vec<(String, String)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PictureFile {
    pub bytes: Vec<u8>,
    /// The warnings from rendering, such as for a letter that no font has.
    pub problems: Vec<Problem>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ImportedTable {
    /// Missing if the file could not be read.
    #[serde(rename = "sheet")]
    pub table: Option<StandaloneTable>,
    /// The touch-up lines that came with the table, if it could be read.
    pub lines: Option<Vec<String>>,
    /// Whether a file that could not be read has values, and can be read with a scale.
    pub scalable: bool,
    pub problems: Vec<Problem>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DragStep {
    /// Missing if the step would flatten an edge, or put a node on one.
    pub shifts: Option<Shifts>,
}

/// How far each node and each box moves, in millimetres to the right and down.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Shifts {
    pub nodes: Vec<[f64; 2]>,
    /// Empty unless a box is dragged.
    pub boxes: Vec<[f64; 2]>,
}

/// An error or a warning.
#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Problem {
    error: bool,
    message: String,
    hint: Option<String>,
    /// Further text, which is shown with its line breaks.
    note: Option<String>,
    place: Option<ProblemPlace>,
}

#[derive(PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ProblemPlace {
    file: String,
    line: usize,
    /// The text of the line: before the fault, the fault itself, and after it.
    parts: [String; 3],
}

impl Problem {
    pub fn of(diagnostic: &Diagnostic) -> Self {
        let Diagnostic { is_error, message, span, hint, note } = diagnostic.clone();
        let place = span.as_ref().map(Excerpt::of).filter(|excerpt| !excerpt.name.is_empty());
        let place = place.map(|Excerpt { name, text, marked, line, .. }| {
            let parts = [&text[..marked.start], &text[marked.clone()], &text[marked.end..]];
            ProblemPlace { file: name, line, parts: parts.map(String::from) }
        });
        Self { error: is_error, message, hint, note: note.map(String::from), place }
    }

    /// The first few of the diagnostics, with errors before warnings.
    pub fn list<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Self> {
        let mut all = Vec::from_iter(diagnostics);
        all.sort_by_key(|diagnostic| !diagnostic.is_error);
        let mut shown: Vec<Self> = all.into_iter().take(MOST_PROBLEMS).map(Self::of).collect();
        shown.dedup();
        shown
    }
}
