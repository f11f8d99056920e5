//! Weka's ARFF: a declaration for each column, and then rows of values, written out or sparse.

use std::collections::HashSet;
use std::sync::Arc;

use super::{GridBuilder, ParsedTable};
use crate::context::typed::Typed;
use crate::context::{Header, Notation, ObjectColumn, Selection};
use crate::diagnostic::{Diagnostic, Result, Span, counted, listed, quoted};

/// The most cells (rows times attributes) of a file. A sparse row of a few bytes fills a cell in
/// every column, so the size of the file does not bound the memory.
const MOST_ARFF_CELLS: usize = 20_000_000;

/// A column, as a line `@attribute` declares it.
struct ArffAttribute {
    name: String,
    /// The values of a nominal attribute. Other types have none.
    values: Vec<String>,
    is_string: bool,
}

pub fn recognises(text: &str) -> bool {
    lines(text).next().is_some_and(|first| after_keyword(first, "@relation").is_some())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'))
}

fn after_keyword<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (first, rest) = line.split_at_checked(keyword.len())?;
    (first.eq_ignore_ascii_case(keyword) && !rest.starts_with(char::is_alphanumeric))
        .then_some(rest)
}

/// The braces, words and quoted strings of a line, as they are written. Commas and spaces both
/// separate them.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    let is_space = |c: char| c == ',' || c <= ' ';
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        let mut is_escaped = false;
        let end = match rest.chars().next().filter(|&first| first != '%')? {
            '{' | '}' => Some(1),
            quote @ ('"' | '\'') => {
                let closes = |c: char| {
                    let was_escaped = is_escaped;
                    is_escaped = c == '\\' && !was_escaped;
                    c == quote && !was_escaped
                };
                rest[1..].find(closes).map(|at| at + 2)
            }
            _ => rest.find(|c| is_space(c) || "{}%".contains(c)),
        };
        let word;
        (word, rest) = rest.split_at(end.unwrap_or(rest.len()));
        Some(word)
    })
}

fn unquoted(word: &str) -> String {
    let inner = ['"', '\''].iter().find_map(|&quote| word.strip_prefix(quote)?.strip_suffix(quote));
    let Some(mut characters) = inner.map(str::chars) else { return word.into() };
    let next = || match characters.next()? {
        '\\' => characters.next().map(|c| if "nrt".contains(c) { ' ' } else { c }),
        character => Some(character),
    };
    std::iter::from_fn(next).collect::<String>().trim().into()
}

fn attribute(declaration: &str) -> Option<ArffAttribute> {
    let mut words = words(declaration);
    let (name, kind) = (unquoted(words.next()?), words.next()?.to_lowercase());
    let values = words.take_while(|word| kind == "{" && *word != "}").map(unquoted).collect();
    let is_known = ["{", "numeric", "real", "integer", "string", "date"].contains(&kind.as_str());
    is_known.then_some(ArffAttribute { name, values, is_string: kind == "string" })
}

/// Splits a row into a word for each column, and the words after those, which give the row a
/// weight. A column that a sparse row leaves out has `None`.
fn cells(line: &str, width: usize) -> (Vec<Option<&str>>, Vec<&str>) {
    let mut words = words(line).peekable();
    if words.next_if_eq(&"{").is_none() {
        let cells = std::iter::from_fn(|| words.next_if(|word| *word != "{")).map(Some).collect();
        return (cells, words.collect());
    }
    let mut cells = vec![None; width];
    while let Some(index) =
        words.peek().and_then(|word| word.parse::<usize>().ok()).filter(|&at| at < width)
    {
        cells[index] = words.nth(1);
    }
    let is_closed = words.next_if_eq(&"}").is_some();
    (if is_closed { cells } else { Vec::new() }, words.collect())
}

pub fn read(
    file: &Span,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ParsedTable> {
    let fault = |at: &str, message: String, hint: &str| {
        Diagnostic::error(message).at(&file.locate(at)).hint(hint)
    };
    let (mut lines, mut attributes, mut heads) =
        (lines(file.text()).skip(1), Vec::new(), Vec::new());
    let mut grid = GridBuilder::new(Notation::Text, selection.cross);
    for line in lines.by_ref().take_while(|line| after_keyword(line, "@data").is_none()) {
        let attribute = after_keyword(line, "@attribute").and_then(attribute).ok_or_else(|| {
            let hint =
                "dimtex reads `@attribute` with the types numeric, string, date and `{a, b}`";
            fault(line, "this line declares no column that dimtex can read".into(), hint)
        })?;
        grid.text(attributes.len(), 1, &attribute.name);
        attributes.push(attribute);
        heads.push(file.locate(line));
    }
    let (rows, width): (Vec<&str>, usize) = (lines.collect(), attributes.len());
    if rows.len().saturating_mul(width) > MOST_ARFF_CELLS {
        let message = format!("the table has more than {MOST_ARFF_CELLS} cells");
        return Err(fault(rows[0], message, "keep only the attributes that the figure needs"));
    }
    grid.end_row(0, width);
    let declared: Vec<HashSet<&String>> =
        attributes.iter().map(|attribute| attribute.values.iter().collect()).collect();
    for &row in &rows {
        let (cells, rest) = cells(row, width);
        if cells.len() != width {
            let message =
                format!("this row does not fit the {}", counted(width, "declared attribute"));
            return Err(fault(
                row,
                message,
                "give one value for each, and `?` where there is none",
            ));
        } else if let Some(weight) = rest.get(1).filter(|weight| weight.parse() != Ok(1.0)) {
            return Err(fault(weight, "this row has a weight".into(), "each row is one object"));
        }
        for (column, (word, ArffAttribute { name, values, .. })) in
            cells.iter().zip(&attributes).enumerate()
        {
            let text =
                word.map_or_else(|| values.first().map_or("0", |first| first).into(), unquoted);
            if !values.is_empty() && text != "?" && !declared[column].contains(&text) {
                let message = format!("{} is no declared value of {}", quoted(&text), quoted(name));
                let hint =
                    format!("those are {}", listed(values.iter().map(|value| quoted(value))));
                return Err(fault(word.unwrap_or(row), message, &hint));
            }
            grid.text(column, 1, &text);
        }
        grid.end_row(file.locate(row).range.start, width);
    }
    let source = file.source.whole();
    let grid = grid.finish(move |diagnostic, offset, column| {
        if let Some(declaration) = heads.get(column).filter(|_| offset == 0) {
            return diagnostic.at(declaration);
        }
        let line = source.text()[offset..].lines().next().unwrap_or_default();
        let cell = cells(line, width).0.get(column).copied().flatten();
        diagnostic.at(&source.locate(cell.unwrap_or(line)))
    });
    // The objects' names are in the first attribute if that declares a value for nearly every row,
    // or else in the first attribute of the type string.
    let lists_names = |first: &ArffAttribute| first.values.len() > (9 * rows.len() / 10).max(4);
    let names = attributes.iter().position(|attribute| attribute.is_string);
    let names = attributes.first().filter(|first| lists_names(first)).map(|_| 0).or(names);
    let names = names.map_or(ObjectColumn::None, |at| {
        ObjectColumn::Named(Typed { text: attributes[at].name.clone(), span: file.slice(0..0) })
    });
    let object_column = selection.object_column.or(Some(&names));
    let selection = Selection { header: Some(&Header::Present), object_column, ..selection };
    super::read(&Arc::new(grid), selection, warnings)
}
