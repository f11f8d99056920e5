//! Tables with bars between their cells: those of Markdown, Org, the Python package `concepts`, and
//! the `.rcft` of Relational Concept Analysis. A file may hold several, with other text between.

use std::sync::Arc;

use super::grid::{Grid, GridBuilder};
use super::{Mark, ParsedTable};
use crate::context::{Notation, Selection};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};

/// The words that begin a table in an `.rcft` file.
const CONTEXT_KEYWORDS: [&str; 2] = ["FormalContext", "RelationalContext"];
/// The words that begin a line of settings in an `.rcft` file.
const PARAMETERS: [&str; 5] = ["algo", "description", "source", "target", "scaling"];

/// The lines of one table, and its name from the heading or keyword above it.
struct BarTable<'a> {
    name: &'a str,
    lines: Vec<&'a str>,
}

/// A file's lines, sorted into tables with bars and other text.
pub struct BarFile<'a> {
    file: &'a Span,
    tables: Vec<BarTable<'a>>,
    /// The lines that are neither part of a table nor a heading or a comment.
    prose: Vec<&'a str>,
    /// Whether the file has the keywords of `.rcft`.
    has_keywords: bool,
}

impl<'a> BarFile<'a> {
    /// Finds the tables of a file. Returns `None` if there is none with at least two lines.
    pub fn find(file: &'a Span) -> Option<Self> {
        if !file.text().contains('|') {
            return None;
        }
        let mut found = Self { file, tables: Vec::new(), prose: Vec::new(), has_keywords: false };
        let (mut name, mut is_open, mut follows_gap) = ("", false, false);
        let mut lines = file.text().lines().map(str::trim).peekable();
        while let Some(line) = lines.next() {
            let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
            let is_comment = line.starts_with('#')
                && (!line.contains('|')
                    || rest
                        .split('|')
                        .next()
                        .is_some_and(|cell| first == "#" && !cell.trim().is_empty()));
            if line.contains('|') && !is_comment {
                let is_header = follows_gap && lines.peek().is_some_and(|next| is_rule(next));
                if !is_open || is_header {
                    found
                        .tables
                        .push(BarTable { name: std::mem::take(&mut name), lines: Vec::new() });
                }
                found.tables.last_mut()?.lines.push(line);
                is_open = true;
            } else if is_comment {
                name = line.trim_start_matches('#').trim();
            } else if CONTEXT_KEYWORDS.contains(&first) {
                (name, is_open, found.has_keywords) = (rest.trim(), false, true);
            } else if !(line.is_empty()
                || is_rule(line)
                || found.has_keywords && PARAMETERS.contains(&first))
            {
                found.prose.push(line);
                is_open = false;
            }
            follows_gap = line.is_empty() || is_comment;
        }
        // A single line with a bar is taken for prose, which may mention `|G|`.
        let (tables, stray): (Vec<_>, Vec<_>) =
            found.tables.into_iter().partition(|s| s.lines.len() > 1);
        found.prose.extend(stray.iter().flat_map(|table| &table.lines));
        (!tables.is_empty()).then_some(Self { tables, ..found })
    }

    /// Whether keywords, a rule or bars on both sides show a table, so that the bars cannot just be
    /// part of the names in a CSV file.
    pub fn is_certain(&self) -> bool {
        let is_framed = |table: &BarTable| {
            table.lines.iter().any(|line| is_rule(line))
                || table.lines.iter().all(|line| line.ends_with('|'))
                    && table.lines[0].starts_with('|')
        };
        self.has_keywords || self.tables.iter().any(is_framed)
    }

    /// Whether some cell is a mark, which shows a table even without rules and outer bars.
    pub fn has_marks(&self) -> bool {
        let mut lines = self.tables.iter().flat_map(|table| &table.lines);
        lines.any(|line| cells(line).skip(1).any(|cell| Mark::of(cell.trim()).is_some()))
    }

    pub fn has_prose(&self) -> bool {
        !self.prose.is_empty()
    }

    pub fn read(
        &self,
        selection: Selection,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<ParsedTable> {
        let names: Vec<&str> = self.tables.iter().map(|table| table.name).collect();
        let table = &self.tables[selection.choose("table", &names, warnings)?];
        let mut parsed =
            super::read(&Arc::new(self.grid(table, selection.cross)), selection, warnings)?;
        if let Some(first) = self.prose.first() {
            let lines = listed(self.prose.iter().map(|line| quoted(line)));
            let warning =
                Diagnostic::warning(format!("set aside as text outside the table: {lines}"));
            warnings
                .push(warning.at(&self.file.locate(first)).hint("only lines with bars are read"));
        }
        if self.has_keywords {
            parsed.context.title = table.name.into();
        }
        Ok(parsed)
    }

    fn grid(&self, table: &BarTable, cross: &[String]) -> Grid {
        let rows = || table.lines.iter().filter(|line| !is_rule(line));
        // In Markdown, each row may or may not begin with a bar. In other tables, a bar that begins
        // only some rows follows an empty first cell.
        let has_rule =
            table.lines.get(1).is_some_and(|line| is_rule(line) && line.starts_with('|'));
        let has_frame = has_rule || rows().all(|line| line.starts_with('|'));
        let skipped = move |line: &str| usize::from(has_frame && line.starts_with('|'));
        let mut grid = GridBuilder::new(Notation::Text, cross);
        let is_closed = table.lines[0].ends_with('|');
        for line in rows() {
            let mut cells: Vec<&str> = cells(line).skip(skipped(line)).map(str::trim).collect();
            cells.pop_if(|last| is_closed && (last.is_empty() || last.starts_with('#')));
            for (column, cell) in cells.iter().enumerate() {
                let plain = if has_rule { without_markup(cell) } else { cell };
                if column == 0 && plain.len() < cell.len() {
                    grid.emphasise();
                }
                grid.text(column, 1, &plain.replace("\\|", "|"));
            }
            grid.end_row(self.file.locate(line).range.start, cells.len());
        }
        let source = self.file.source.whole();
        grid.finish(move |diagnostic, offset, column| {
            let line = source.text()[offset..].lines().next().unwrap_or_default();
            diagnostic.at(&source.locate(cells(line).nth(column + skipped(line)).unwrap_or(line)))
        })
    }
}

/// The parts of a line between bars that have no backslash before them.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let mut previous = ' ';
    line.split(move |c: char| (std::mem::replace(&mut previous, c) != '\\') && c == '|')
}

/// Whether the line is one such as `|---|:-:|` or `+----+`. Dashes between spaces could be marks.
fn is_rule(line: &str) -> bool {
    let is_drawn =
        |cell: &str| cell.contains(['-', '=']) && cell.trim().chars().all(|c| "-=:+".contains(c));
    let inner = line.strip_prefix('|').unwrap_or(line);
    let inner = inner.strip_suffix('|').unwrap_or(inner);
    line.len() > 2 && inner.split('|').all(is_drawn)
}

/// A cell of Markdown without the emphasis around all of it.
fn without_markup(cell: &str) -> &str {
    let within = |sign: &&str| {
        let inner = cell.strip_prefix(*sign)?.strip_suffix(*sign)?;
        (!inner.is_empty() && !inner.contains(*sign)).then(|| inner.trim())
    };
    ["***", "**", "__", "*", "_", "`"].iter().find_map(within).unwrap_or(cell)
}
