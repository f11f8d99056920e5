//! Errors and warnings as data: a message, a place in a source, and a hint on what to do.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use codespan_reporting::diagnostic::{self as report, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, Config, termcolor::Ansi};

pub type Result<T> = std::result::Result<T, Diagnostic>;

/// A named text that diagnostics can point into.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), line_starts: OnceLock::new() })
    }

    pub fn span(self: &Arc<Self>, range: Range<usize>) -> Span {
        Span { source: Arc::clone(self), range }
    }

    pub fn whole(self: &Arc<Self>) -> Span {
        self.span(0..self.text.len())
    }

    /// The number, from 1, and the start of the line that holds `offset`.
    fn line_at(&self, offset: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1])
    }
}

/// A stretch of a source.
#[derive(Debug, Clone)]
pub struct Span {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Span {
    pub fn text(&self) -> &str {
        &self.source.text[self.range.clone()]
    }

    pub fn line(&self) -> usize {
        self.source.line_at(self.range.start).0
    }

    /// `file:line`, for naming a second place in a hint.
    pub fn place(&self) -> String {
        format!("{}:{}", self.source.name, self.line())
    }

    /// The part of this span at `range`, counted from its start.
    pub fn slice(&self, range: Range<usize>) -> Span {
        self.source.span(self.range.start + range.start..self.range.start + range.end)
    }

    /// The span of `part`, which must be a slice of `self.text()`.
    pub fn locate(&self, part: &str) -> Span {
        let start = part.as_ptr() as usize - self.text().as_ptr() as usize;
        self.slice(start..start + part.len())
    }

    /// Whether the `other` span begins inside this one.
    pub fn holds(&self, other: &Span) -> bool {
        Arc::ptr_eq(&self.source, &other.source) && self.range.contains(&other.range.start)
    }

    pub fn trimmed(&self) -> Span {
        self.locate(self.text().trim_ascii())
    }
}

/// An error or a warning, with its place in a source and a hint where those are known.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub is_error: bool,
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
    /// Lines that stand below the source, for the author to copy.
    pub note: Option<Box<str>>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_error: true, message: message.into(), span: None, hint: None, note: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(message) }
    }

    /// Gives the diagnostic a place, unless it has one already.
    pub fn at(mut self, span: &Span) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    pub fn note(self, note: String) -> Self {
        Self { note: Some(note.into()), ..self }
    }

    pub fn render(&self, colour: bool) -> String {
        let report =
            if self.is_error { report::Diagnostic::error() } else { report::Diagnostic::warning() };
        let mut report = report.with_message(printable(&self.message));
        let hint = self.hint.as_deref().map(printable);
        let excerpt = self.span.as_ref().map(Excerpt::of).unwrap_or_default();
        if self.span.is_some() {
            let label = Label::primary((), excerpt.marked.clone());
            report.labels.push(label.with_message(hint.unwrap_or_default()));
        } else {
            report.notes.extend(hint);
        }
        let lines = |note: &str| note.lines().map(printable).collect::<Vec<_>>().join("\n");
        report.notes.extend(self.note.as_deref().map(lines));
        let (config, mut bytes) = (Config::default(), Vec::new());
        let written = if colour {
            term::emit_to_write_style(&mut Ansi::new(&mut bytes), &config, &excerpt, &report)
        } else {
            term::emit_to_io_write(&mut bytes, &config, &excerpt, &report)
        };
        written.map_or_else(|_| self.message.clone(), |()| String::from_utf8_lossy(&bytes).into())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}

/// Keeps control characters in quoted input from reaching the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}")
}

/// `text` in backticks, shortened so that it fits into a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The first few of `items`, joined by commas.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 20;
    let mut items = items.into_iter();
    let shown = items.by_ref().take(SHOWN).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// "1 figure", "2 figures".
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        _ => format!("{count} {noun}s"),
    }
}

/// The choice that is spelled most like `word`.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(100).collect();
    choices.into_iter().min_by_key(|choice| strsim::osa_distance(&word, choice))
}

/// The one source line that a diagnostic shows, clipped because a line can be megabytes long.
#[derive(Default)]
pub struct Excerpt {
    pub name: String,
    pub text: String,
    pub marked: Range<usize>,
    pub line: usize,
    column: usize,
}

impl Excerpt {
    const MARGIN: usize = 100;

    pub fn of(span: &Span) -> Self {
        let (text, Range { start, end }) = (&span.source.text, span.range.clone());
        let (line, line_start) = span.source.line_at(start);
        let from = text.floor_char_boundary(line_start.max(start.saturating_sub(Self::MARGIN)));
        let rest = &text[start..text.floor_char_boundary(start + 2 * Self::MARGIN)];
        let to = start + rest.find(['\r', '\n']).unwrap_or(rest.len());
        let before = printable(&text[from..start]);
        let marked = before.len()..before.len() + printable(&text[start..end.min(to)]).len();
        Self {
            name: span.source.name.clone(),
            text: before + &printable(&text[start..to]),
            marked,
            line,
            column: text[line_start..start].chars().count() + 1,
        }
    }
}

type Lookup<T> = std::result::Result<T, files::Error>;

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Lookup<&'a str> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Lookup<&'a str> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _: usize) -> Lookup<usize> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _: usize) -> Lookup<usize> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Lookup<usize> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), _: usize) -> Lookup<Range<usize>> {
        Ok(0..self.text.len())
    }
}
