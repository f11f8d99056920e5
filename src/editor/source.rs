//! Rewrites the touch-up lines of one block in a source, and leaves every other byte as it was.

use std::ops::Range;

use super::touch_up_line::TouchUpLine;
use crate::diagnostic::Span;
use crate::document::Block;
use crate::tex::Cursor;

const BLANK: [char; 2] = [' ', '\t'];

/// The whole source of a block's `body`, with the `new` lines in place of the `old` ones.
/// A line that stays is not touched, a changed one keeps its place, and added ones end the body.
pub fn rewritten(body: &Span, old: &[TouchUpLine], new: &[TouchUpLine]) -> String {
    let (mut text, mut new) = (body.source.text.clone(), Vec::from_iter(new));
    let line_end = line_end(&text, body.range.start);
    let mut take = |is_it: &dyn Fn(&TouchUpLine) -> bool| {
        new.iter().position(|line| is_it(line)).map(|at| new.remove(at))
    };
    let gone: Vec<&TouchUpLine> =
        old.iter().filter(|own| take(&|line| line.text == own.text).is_none()).collect();
    let changes: Vec<_> =
        gone.iter().map(|own| (own, take(&|line| line.corresponds(own)))).collect();
    append(&mut text, body, &new, line_end);
    for (own, successor) in changes.into_iter().rev() {
        let span = &own.touch_up.span;
        let kept: String = Cursor::of_file(span.text())
            .comments()
            .flat_map(|comment| [comment, line_end])
            .collect();
        match kept + successor.map_or("", |line| &line.text) {
            nothing if nothing.is_empty() => remove(&mut text, span.range.clone()),
            rest if successor.is_none() && is_at_line_end(&text[span.range.end..]) => {
                text.replace_range(span.range.clone(), rest.trim_end())
            }
            rest => text.replace_range(span.range.clone(), &rest),
        }
    }
    text
}

/// Adds `options` after those of the block. Up to the block's body, `text` must equal its source.
pub fn add_options(text: &mut String, block: &Block, options: &[&str]) {
    if options.is_empty() {
        return;
    }
    let options = options.join(", ");
    let Some(own) = &block.options else {
        return text.insert_str(block.head.range.end, &format!("[{options}]"));
    };
    let mut items = own.items();
    let last = std::iter::from_fn(|| items.solid()).last();
    let end = last.map_or(own.span().range.start, |last| own.items().locate(last.text).range.end);
    let comma = if last.is_some_and(|last| last.text != ",") { "," } else { "" };
    text.insert_str(end, &format!("{comma}{}{options}", if last.is_some() { " " } else { "" }));
}

/// The line break that ends the line at `offset`, or the one before if that line is the last.
fn line_end(text: &str, offset: usize) -> &'static str {
    match text[offset..].find('\n').map(|at| offset + at).or_else(|| text.rfind('\n')) {
        Some(at) if text[..at].ends_with('\r') => "\r\n",
        None if text.contains('\r') => "\r",
        _ => "\n",
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
}

fn is_at_line_end(rest: &str) -> bool {
    rest.trim_start_matches(BLANK).starts_with(['\n', '\r'])
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(BLANK).len()]
}

/// Inserts the lines at the end of the body, indented like its other lines.
fn append(text: &mut String, body: &Span, lines: &[&TouchUpLine], line_end: &str) {
    if lines.is_empty() {
        return;
    }
    let (end, last_line) = (body.range.end, line_start(text, body.range.end));
    let outer = indent(&text[line_start(text, body.range.start)..]);
    let filled = body.text().split(['\n', '\r']).skip(1).filter(|line| !line.trim().is_empty());
    let inner =
        filled.map(indent).min_by_key(|own| own.len()).map_or(format!("{outer}  "), String::from);
    let lines: String = lines.iter().flat_map(|line| [&inner, &line.text, line_end]).collect();
    match text[last_line..end].trim_matches(BLANK) {
        "" => text.insert_str(last_line, &lines),
        _ => text.insert_str(end, &format!("{line_end}{lines}{outer}")),
    }
}

/// Removes a range of the text, with its whole line if nothing else is on that line, because an empty
/// line would end a paragraph.
fn remove(text: &mut String, range: Range<usize>) {
    let (start, after) = (line_start(text, range.start), &text[range.end..]);
    let is_letter = |c: char| c.is_ascii_alphabetic();
    if text[start..range.start].trim_matches(BLANK).is_empty() && is_at_line_end(after) {
        let rest = after.trim_start_matches(BLANK);
        let end = text.len() - rest.len() + if rest.starts_with("\r\n") { 2 } else { 1 };
        text.replace_range(start..end, "");
    } else if text[..range.start].ends_with(is_letter) && after.starts_with(is_letter) {
        text.replace_range(range, " ");
    } else {
        text.replace_range(range, "");
    }
}
