//! The editor's questions and answers, without I/O. It is not part of the public interface.
//!
//! The page keeps the state: the touch-up lines of a figure. An edit turns lines into other lines,
//! and what the page shows is always drawn from those, by the path that a build takes. So a figure
//! that is saved prints as it was seen.

mod draft;
mod drag;
mod edits;
mod line;
mod look;
mod naming;
pub(crate) mod paper;
pub(crate) mod protocol;
mod scene;
mod sheet;
mod source;

use serde_json::{Value, json};

use crate::build::export::Export;
use crate::diagnostic::{Diagnostic, Result};
use crate::progress::Progress;
use crate::render::{Dpi, Format};
use draft::{Drawings, Studio, Subject};
use line::Line;
use paper::Paper;
use protocol::{Edit, Question};

/// Keeps the latest drawings, and nothing else.
#[derive(Default)]
pub struct Editor {
    drawings: Drawings,
}

impl Editor {
    /// Answers a question that needs no document. `listener` is told the work done, and all work.
    pub fn answer_json(&self, question: &[u8], listener: fn(u64, u64)) -> String {
        let progress = &Progress::with_listener(listener);
        protocol::reply(protocol::parse(question).and_then(|own| self.answer(own, None, progress)))
    }

    pub(crate) fn answer(
        &self,
        question: Question,
        paper: Option<&mut Paper>,
        progress: &Progress,
    ) -> Result<Value> {
        match (question, paper) {
            (Question::Step { drawing, grip, by }, _) => {
                Ok(drag::shifts(&*self.drawings.get(&drawing).ok_or_else(forgotten)?, grip, by))
            }
            (Question::Read { name, bytes, scale }, _) => Ok(sheet::read(&name, bytes, scale)),
            (Question::Draw { mut sheet, lines, edit }, _) => {
                self.show(&mut sheet, Some(lines), edit, progress)
            }
            (Question::Show { figure, lines, edit }, Some(paper)) => {
                self.show(&mut paper.figure(&figure)?, lines, edit, progress)
            }
            (Question::Picture { sheet: Some(mut sheet), lines, format, .. }, _) => {
                self.picture(&mut sheet, &lines, &format, progress)
            }
            (Question::Picture { figure: Some(figure), lines, format, .. }, Some(paper)) => {
                self.picture(&mut paper.figure(&figure)?, &lines, &format, progress)
            }
            (Question::List, Some(paper)) => Ok(paper.listing()),
            _ => Err(Diagnostic::error("there is no document to ask this of")),
        }
    }

    /// The bytes of the diagram that the page shows, and what writing them had to say.
    fn picture(
        &self,
        subject: &mut dyn Subject,
        lines: &[String],
        format: &str,
        progress: &Progress,
    ) -> Result<Value> {
        let mut studio = Studio { subject, drawings: &self.drawings, progress };
        let (draft, format) = (studio.draft(Some(&Line::all(lines)?))?, Format::named(format)?);
        let ((job, diagram), definitions) = (draft.drawn()?, &draft.version.definitions);
        let export = Export { job, definitions, diagram: None, format, dpi: Dpi::default() };
        let mut warnings = Vec::new();
        let bytes = export.picture(diagram, &mut warnings)?;
        Ok(json!({"bytes": bytes, "problems": protocol::problems(&warnings)}))
    }

    fn show(
        &self,
        subject: &mut dyn Subject,
        lines: Option<Vec<String>>,
        edit: Option<Edit>,
        progress: &Progress,
    ) -> Result<Value> {
        let mut studio = Studio { subject, drawings: &self.drawings, progress };
        let lines = lines.as_deref().map(Line::all).transpose()?;
        let draft = studio.draft(lines.as_deref())?;
        let (draft, refusal) = match edit.map(|edit| edits::apply(&mut studio, &draft, edit)) {
            Some(Ok(edited)) => (edited, None),
            Some(Err(refusal)) => (draft, Some(protocol::problem(&refusal))),
            None => (draft, None),
        };
        let mut reply = scene::of(&draft)?;
        reply["refusal"] = json!(refusal);
        Ok(reply)
    }
}

fn forgotten() -> Diagnostic {
    Diagnostic::error("this drawing is no longer at hand").hint("drag again")
}

#[cfg(test)]
mod tests;
