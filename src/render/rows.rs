//! A table or a list as rows of plain text: CSV and Markdown. A name stays text in both.

use super::Preamble;
use super::readable;
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::Request;
use crate::figure::list::{List, ListCell};
use crate::figure::options::Show;

/// A cross table of more cells makes a file that no spreadsheet opens.
const MOST_CELLS: usize = 20_000_000;

/// A table or a list as plain text. The first row is the head.
pub struct TextRows {
    rows: Vec<Vec<String>>,
    is_right_aligned: Vec<bool>,
}

/// Whether the rows are to look as they do in print, or to be read by a program.
#[derive(Clone, Copy, PartialEq)]
pub enum RowStyle {
    AsPrinted,
    AsData,
}

/// Turns names into plain text, and remembers the commands that it could not follow.
pub struct PlainSpeller<'a> {
    preamble: &'a dyn Preamble,
    unknown: readable::Unknown,
}

impl<'a> PlainSpeller<'a> {
    pub fn new(preamble: &'a dyn Preamble) -> Self {
        Self { preamble, unknown: readable::Unknown::default() }
    }

    fn text(&mut self, name: &str, notation: Notation) -> String {
        let name = if notation == Notation::Tex { &self.preamble.expanded(name) } else { name };
        readable::plain(name, notation, &mut self.unknown)
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.unknown.warning()
    }
}

impl TextRows {
    pub fn of_table(request: Request, speller: &mut PlainSpeller) -> Result<Self> {
        let context = request.context;
        let width = context.attributes.len() + 1;
        if (context.objects.len() + 1) * width > MOST_CELLS {
            return Err(Diagnostic::error(format!(
                "a table of over {MOST_CELLS} cells is too large to write"
            ))
            .hint("write a part of it with `objects` or `attributes`, or all of it as .cxt"));
        }
        let arrows = request.options.arrows.then(|| context.marks_with_arrows()).transpose()?;
        let marks = arrows.as_ref().unwrap_or(&request.table.marks);
        let sign = |mark: char| match mark {
            'x' | 'X' => "x",
            'u' => "↗",
            'd' => "↙",
            'b' => "⤢",
            _ => "",
        };
        let mut text = |name: &String| speller.text(name, context.notation);
        let head = [&context.title].into_iter().chain(&context.attributes);
        let mut rows = vec![head.map(&mut text).collect()];
        for (object, name) in context.objects.iter().enumerate() {
            let marks = marks.get(object).cloned().unwrap_or_else(|| context.marks(object));
            let signs = marks.chars().map(|mark| sign(mark).into());
            rows.push([text(name)].into_iter().chain(signs).collect());
        }
        Ok(Self { rows, is_right_aligned: vec![false; width] })
    }

    /// The rows of a list. As data, sets have no braces, and implications have no numbers and
    /// arrows.
    pub fn of_list(
        list: &List,
        show: Show,
        row_style: RowStyle,
        speller: &mut PlainSpeller,
    ) -> Self {
        let is_dressing = |at: &usize| {
            (show, row_style) == (Show::Implications, RowStyle::AsData)
                && matches!(&list.columns[*at].head, ListCell::Tex(head) if head.is_empty())
        };
        let kept: Vec<usize> = (0..list.columns.len()).filter(|at| !is_dressing(at)).collect();
        let mut text = |cell: &ListCell| match cell {
            ListCell::Tex(tex) => speller.text(tex, Notation::Tex),
            ListCell::Name(name) => speller.text(name, list.notation),
            ListCell::Set(names) => {
                let names: Vec<String> =
                    names.iter().map(|name| speller.text(name, list.notation)).collect();
                let has_comma = names.iter().any(|name| name.contains(','));
                match (row_style, names.join(if has_comma { "; " } else { ", " })) {
                    (RowStyle::AsData, joined) => joined,
                    (RowStyle::AsPrinted, _) if names.is_empty() => "∅".into(),
                    (RowStyle::AsPrinted, joined) => format!("{{{joined}}}"),
                }
            }
        };
        let mut rows = vec![kept.iter().map(|&at| text(&list.columns[at].head)).collect()];
        rows.extend(list.rows.iter().map(|row| kept.iter().map(|&at| text(&row[at])).collect()));
        let is_right_aligned = kept.iter().map(|&at| list.columns[at].is_right_aligned).collect();
        Self { rows, is_right_aligned }
    }

    pub fn csv(&self) -> Result<Vec<u8>> {
        let failed = |fault: &dyn std::fmt::Display| {
            Diagnostic::error(format!("cannot write the table: {fault}"))
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in &self.rows {
            let cells = row.iter().map(|cell| without_formula(cell));
            writer.write_record(cells).map_err(|fault| failed(&fault))?;
        }
        writer.into_inner().map_err(|fault| failed(&fault))
    }

    pub fn markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
        let mut lines =
            self.rows.iter().map(|row| line(row.iter().map(|cell| without_markup(cell)).collect()));
        let rule = |is_right: &bool| if *is_right { "--:" } else { "---" }.to_string();
        let rule = line(self.is_right_aligned.iter().map(rule).collect());
        lines.next().into_iter().chain([rule]).chain(lines).collect()
    }
}

/// Puts an apostrophe before a cell that begins like a formula, so that no spreadsheet evaluates
/// it. A number with a sign is no formula.
fn without_formula(cell: &str) -> String {
    let is_number = cell.strip_prefix(['-', '+']).is_some_and(|digits| {
        digits.trim_end_matches('%').chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | ','))
    });
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula && !is_number { format!("'{cell}") } else { cell.into() }
}

/// Escapes what CommonMark, GitHub or a notebook would take for emphasis, a link, a tag or maths.
fn without_markup(cell: &str) -> String {
    let mut text = String::new();
    for (at, c) in cell.char_indices() {
        let starts_link =
            c == ':' && cell[at..].starts_with("://") || c == '.' && cell[..at].ends_with("www");
        match c {
            // Older dialects of Markdown take no backslash before these.
            '<' => text += "&lt;",
            '>' => text += "&gt;",
            '&' => text += "&amp;",
            _ if starts_link || "\\`*_[]|~$^@".contains(c) => text.extend(['\\', c]),
            _ => text.push(c),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_cell_that_a_spreadsheet_would_evaluate_gets_an_apostrophe() {
        for cell in ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =A1", "＝A1", "-x"] {
            assert_eq!(without_formula(cell), format!("'{cell}"));
        }
        for cell in ["-5", "+3.5", "-12%", "-", "a=b", ""] {
            assert_eq!(without_formula(cell), cell);
        }
    }

    #[test]
    fn markup_in_a_name_is_escaped() {
        assert_eq!(without_markup(r"*a*|[b](c) \ $x$"), r"\*a\*\|\[b\](c) \\ \$x\$");
        assert_eq!(without_markup("<b>&amp;"), "&lt;b&gt;&amp;amp;");
        assert_eq!(without_markup("https://a.org www.a.org"), r"https\://a.org www\.a.org");
    }
}
