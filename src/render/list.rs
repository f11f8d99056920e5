//! A list as TeX. The package measures its columns, so only their longest words are picked here.

use serde_json::{Value, json};

use super::escape::TexEscaper;
use super::figure::with_definitions;
use super::table::check_table_font;
use super::template::Template;
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::Request;
use crate::figure::list::{List, ListCell};
use crate::figure::options::{FontSize, Show};
use crate::figure::text::measures::TextMetrics;
use crate::figure::text::{Font, wrap};
use crate::geometry::Em;
use crate::page::FONT_NAMES;

/// A page cannot break inside a row, so a cell with more characters goes on in the next.
const LONGEST_CELL: usize = 240;
/// How many of a column's longest words TeX measures, since the estimate may take the wrong one for
/// the longest.
const WORDS_TO_MEASURE: usize = 3;
/// The gap between two columns where room is short.
const LEAST_GAP: Em = Em(0.6);
/// A list that would have to shrink below this share of its width is refused, since its width is
/// beyond TeX's numbers.
const LEAST_SCALE: f64 = 0.1;

pub fn tex(
    request: Request,
    list: &List,
    template: &Template,
    is_ascii_only: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let size = request.fonts()[0];
    let font = Font::new(size, false);
    let mut writer = Writer {
        escaper: TexEscaper::new(list.notation, is_ascii_only),
        notation: list.notation,
        font,
    };
    let bodies: Vec<Vec<MeasuredWord>> = (0..list.columns.len())
        .map(|at| writer.longest_words(list.rows.iter().map(|row| &row[at])))
        .collect();
    let heads: Vec<Vec<MeasuredWord>> =
        list.columns.iter().map(|column| writer.longest_words([&column.head])).collect();
    let widest = |words: &[MeasuredWord]| words.first().map_or(Em::ZERO, |word| word.0);
    let width = |is_turned: bool| {
        let column = |(body, head): (&Vec<MeasuredWord>, &Vec<MeasuredWord>)| {
            widest(body).max(if is_turned { Em(1.0) } else { widest(head) })
        };
        bodies.iter().zip(&heads).map(|pair| column(pair) + LEAST_GAP).sum::<Em>() * font.em()
    };
    // Heads are turned if that spares the list much of its shrinking.
    let room = request.bounds().x;
    let is_turned = request.options.show == Show::Values
        && list.columns.len() > 5
        && width(false) > 1.15 * room.max(width(true));
    let scale = room / width(is_turned);
    if scale < LEAST_SCALE {
        return Err(Diagnostic::error("the list is too wide to print")
            .hint("print a part of it with `attributes`"));
    }
    warnings.extend(check_table_font(scale, size * scale));

    let mut columns = Vec::new();
    for (at, (column, (body, head))) in
        list.columns.iter().zip(bodies.iter().zip(&heads)).enumerate()
    {
        let is_turned = is_turned && at > 0;
        let words = body.iter().chain(head.iter().filter(|_| !is_turned));
        columns.push(json!({
            "head": writer.parts(&column.head).join(" "),
            "rotated": is_turned,
            "align": if column.is_right_aligned { "r" } else { "l" },
            "words": words.map(|word| &word.1).collect::<Vec<_>>(),
        }));
    }
    let variables = json!({
        "kind": request.options.given.get("show"),
        "width": request.options.width.as_ref().map_or("\\linewidth".into(), ToString::to_string),
        "font": request.options.font.map_or(String::new(), |font| match font {
            FontSize::Named(index) => format!("\\{}", FONT_NAMES[index]),
            FontSize::Points(size) => format!("\\fontsize{{{size}}}{{{:.1}}}\\selectfont", size * 1.2),
        }),
        "columns": columns,
        "rows": list.rows.iter().map(|row| writer.row(row)).collect::<Vec<_>>(),
    });
    warnings.extend(writer.escaper.warning());
    Ok(with_definitions(request, template.render(&variables)?))
}

/// A word's estimated width, and its TeX.
type MeasuredWord = (Em, String);

struct Writer {
    escaper: TexEscaper,
    notation: Notation,
    font: Font,
}

impl Writer {
    fn longest_words<'a>(
        &mut self,
        cells: impl IntoIterator<Item = &'a ListCell>,
    ) -> Vec<MeasuredWord> {
        let mut words = std::collections::BTreeSet::new();
        for cell in cells {
            let (names, is_tex) = match cell {
                ListCell::Tex(text) => (std::slice::from_ref(text), true),
                ListCell::Name(name) => {
                    (std::slice::from_ref(name), self.notation == Notation::Tex)
                }
                ListCell::Set(names) => (&names[..], self.notation == Notation::Tex),
            };
            words.extend(names.iter().map(|name| (name, is_tex, matches!(cell, ListCell::Set(_)))));
        }
        let mut measured = Vec::new();
        for (name, is_tex, is_member) in words {
            let notation = if is_tex { Notation::Tex } else { Notation::Text };
            let metrics = TextMetrics { font: self.font, notation, measures: None };
            for word in wrap::words(name, notation) {
                let width = metrics.word(&word).width + Em(u8::from(is_member).into());
                let code = if is_tex { word } else { self.escaper.escape(&word) };
                measured.push((width, if is_member { format!("\\{{{code}\\}}") } else { code }));
            }
        }
        measured.sort_by(|a, b| b.0.total_cmp(&a.0));
        measured.dedup();
        measured.truncate(WORDS_TO_MEASURE);
        measured
    }

    /// A cell in parts of which each fits a row.
    fn parts(&mut self, cell: &ListCell) -> Vec<String> {
        let (pieces, joint): (Vec<String>, _) = match cell {
            ListCell::Tex(tex) => return vec![tex.clone()],
            ListCell::Set(names) if names.is_empty() => return vec!["$\\emptyset$".into()],
            ListCell::Name(name)
                if name.len() <= LONGEST_CELL || self.notation == Notation::Tex =>
            {
                return vec![self.name(name)];
            }
            ListCell::Name(name) => (name.split(' ').map(|word| self.name(word)).collect(), " "),
            ListCell::Set(names) => {
                let separator = if names.iter().any(|name| name.contains(',')) { ";" } else { "," };
                let piece = |(at, name): (usize, &String)| {
                    let (open, close) = (
                        if at == 0 { "\\{" } else { "" },
                        if at + 1 == names.len() { "\\}" } else { separator },
                    );
                    format!("{open}{}{close}", self.name(name))
                };
                (names.iter().enumerate().map(piece).collect(), "\\DimtexGap ")
            }
        };
        let (mut parts, mut length): (Vec<Vec<String>>, _) = (Vec::new(), 0);
        for piece in pieces {
            // Commands print much less than their length.
            let own = piece
                .split('\\')
                .map(|part| part.trim_start_matches(char::is_alphabetic).len() + 1)
                .sum::<usize>()
                + piece.find('\\').unwrap_or(piece.len());
            length += own;
            match parts.last_mut().filter(|_| length <= LONGEST_CELL) {
                Some(part) => part.push(piece),
                None => (length, ()) = (own, parts.push(vec![piece])),
            }
        }
        parts.iter().map(|part| part.join(joint)).collect()
    }

    /// A name as TeX for a list, where an author's own line break is a space and a change of font
    /// ends with the name.
    fn name(&mut self, name: &str) -> String {
        let mut tex = self.escaper.escape(name);
        for sign in wrap::SIGNS.iter().filter(|sign| name.contains(&format!(" {sign} "))) {
            let sign = self.escaper.escape(sign);
            tex = tex.replace(&format!(" {sign} "), &format!(" {sign}\\penalty5000\\ "));
        }
        if self.notation == Notation::Text || !tex.contains('\\') {
            return tex;
        }
        format!(
            "{{{}}}",
            if tex.contains("\\begin") || tex.contains("stack") {
                tex
            } else {
                tex.replace("\\\\", " ")
            }
        )
    }

    fn row(&mut self, row: &[ListCell]) -> Value {
        let cells: Vec<Vec<String>> = row.iter().map(|cell| self.parts(cell)).collect();
        let line = |at: usize| -> Vec<&str> {
            cells.iter().map(|parts| parts.get(at).map_or("", String::as_str)).collect()
        };
        json!({
            "cells": cells.iter().map(|parts| parts.join(" ")).collect::<Vec<_>>(),
            "parts": (0..cells.iter().map(Vec::len).max().unwrap_or(0)).map(line).collect::<Vec<_>>(),
        })
    }
}
