//! A touch-up that the editor may write and take away.

use crate::diagnostic::{Diagnostic, Result, Source, quoted};
use crate::document::body::touch_ups;
use crate::figure::touch_up::{Action, TouchUp};
use crate::tex::Balanced;

#[derive(Debug, Clone)]
pub struct TouchUpLine {
    /// The source of the touch-up, without comments and line breaks.
    pub text: String,
    pub touch_up: TouchUp,
}

impl TouchUpLine {
    /// `None` for a `\name`, a `\level` and an overlay, which stay as their author wrote them.
    pub fn of(touch_up: &TouchUp) -> Option<Self> {
        match &touch_up.action {
            Action::Name { .. } | Action::Level(_) => return None,
            Action::Highlight(highlight) if highlight.overlay.is_some() => return None,
            _ => {}
        }
        let text = Balanced::check(touch_up.span.clone()).ok()?.on_one_line();
        Some(Self { text, touch_up: touch_up.clone() })
    }

    pub fn parse(text: &str) -> Result<Self> {
        let found = touch_ups::parse(&Balanced::check(Source::new("", text).whole())?)?;
        found.as_ref().and_then(Self::of).ok_or_else(|| {
            Diagnostic::error(format!("{} is not a touch-up that the editor writes", quoted(text)))
        })
    }

    pub fn parse_all(texts: &[String]) -> Result<Vec<Self>> {
        texts.iter().map(|text| Self::parse(text)).collect()
    }

    /// Whether the line says something about the order itself, as `\edge` does. A reset keeps such lines.
    pub fn is_content(&self) -> bool {
        !self.touch_up.action.presumes_dots()
            && !matches!(self.touch_up.action, Action::Highlight(_))
    }

    /// Whether both lines are the same command for the same concept name, whatever their other arguments.
    pub fn corresponds(&self, other: &Self) -> bool {
        let [own, theirs] = [&self.touch_up, &other.touch_up].map(|own| {
            (std::mem::discriminant(&own.action), own.concept.kind(), own.concept.text())
        });
        own == theirs
    }

    /// Whether the error or warning points into this line.
    pub fn is_subject_of(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.span.as_ref().is_some_and(|span| self.touch_up.span.holds(span))
    }
}
