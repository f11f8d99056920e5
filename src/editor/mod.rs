//! The editor's questions and answers, without I/O. It is not part of the public interface.
//!
//! The page keeps the state: the touch-up lines of a figure. An edit turns lines into other lines,
//! and what the page shows is always drawn from those, by the path that a build takes. So a figure
//! that is saved prints as it was seen.

pub(crate) mod document;
mod drag;
mod edits;
mod naming;
mod order_options;
mod preview;
pub(crate) mod protocol;
mod scene;
mod source;
mod standalone;
mod touch_up_line;

use crate::build::export::Export;
use crate::diagnostic::{Diagnostic, Result};
use crate::progress::Progress;
use crate::render::{Dpi, Format};
use document::EditedDocument;
use preview::{DiagramCache, Editable, Previewer};
use protocol::answer::{self, Answer, DragStep, PictureFile, Problem, ShownFigure};
use protocol::question::{Edit, Question};
use touch_up_line::TouchUpLine;

/// Answers the page. Between questions it keeps only a cache of the latest diagrams.
#[derive(Default)]
pub struct Editor {
    cache: DiagramCache,
}

impl Editor {
    /// Answers a question that needs no document. Question and answer are JSON.
    /// During a layout, `listener` is called with the steps that are done and the total of steps.
    pub fn answer_json(&self, question: &[u8], listener: fn(u64, u64)) -> String {
        let progress = &Progress::with_listener(listener);
        answer::to_json(Question::parse(question).and_then(|own| self.answer(own, None, progress)))
    }

    /// Answers any question but `Save`, which writes a file and so is left to the server.
    pub(crate) fn answer(
        &self,
        question: Question,
        document: Option<&mut EditedDocument>,
        progress: &Progress,
    ) -> Result<Answer> {
        Ok(match (question, document) {
            (Question::Step { drawing, target, by }, _) => {
                let cached = self.cache.get(&drawing).ok_or_else(forgotten)?;
                Answer::Step(DragStep { shifts: drag::shifts(&cached.diagram, target, by) })
            }
            (Question::Read { name, bytes, scale }, _) => {
                Answer::Read(standalone::read(&name, bytes, scale))
            }
            (Question::Draw { mut table, lines, edit }, _) => {
                Answer::Draw(self.show(&mut table, Some(lines), edit, progress)?)
            }
            (Question::Show { figure, lines, edit }, Some(document)) => {
                Answer::Show(self.show(&mut document.block(&figure)?, lines, edit, progress)?)
            }
            (Question::Picture { table: Some(mut table), lines, format, .. }, _) => {
                Answer::Picture(self.picture(&mut table, &lines, &format, progress)?)
            }
            (Question::Picture { figure: Some(figure), lines, format, .. }, Some(document)) => {
                let block = &mut document.block(&figure)?;
                Answer::Picture(self.picture(block, &lines, &format, progress)?)
            }
            (Question::List, Some(document)) => Answer::List(document.figures()),
            _ => return Err(Diagnostic::error("there is no document to ask this of")),
        })
    }

    /// Renders the diagram that the page shows as a file in this `format`.
    fn picture(
        &self,
        figure: &mut dyn Editable,
        lines: &[String],
        format: &str,
        progress: &Progress,
    ) -> Result<PictureFile> {
        let mut previewer = Previewer { figure, cache: &self.cache, progress };
        let preview = previewer.preview(Some(&TouchUpLine::parse_all(lines)?))?;
        let format = Format::named(format)?;
        let ((job, diagram), definitions) = (preview.drawn()?, &preview.version.definitions);
        let export = Export { job, definitions, diagram: None, format, dpi: Dpi::default() };
        let mut warnings = Vec::new();
        let bytes = export.picture(diagram, &mut warnings)?;
        Ok(PictureFile { bytes, problems: Problem::list(&warnings) })
    }

    /// Draws the figure with these lines after the edit, or before it if the edit is refused.
    fn show(
        &self,
        figure: &mut dyn Editable,
        lines: Option<Vec<String>>,
        edit: Option<Edit>,
        progress: &Progress,
    ) -> Result<ShownFigure> {
        let mut previewer = Previewer { figure, cache: &self.cache, progress };
        let lines = lines.as_deref().map(TouchUpLine::parse_all).transpose()?;
        let before = previewer.preview(lines.as_deref())?;
        match edit.map(|edit| edits::apply(&mut previewer, &before, edit)) {
            Some(Ok(edited)) => scene::shown(&edited, None),
            Some(Err(refusal)) => scene::shown(&before, Some(Problem::of(&refusal))),
            None => scene::shown(&before, None),
        }
    }
}

fn forgotten() -> Diagnostic {
    Diagnostic::error("this drawing is no longer at hand").hint("drag again")
}

#[cfg(test)]
mod tests;
