//! CSV and TSV files, as a cross table or as a list of object, attribute pairs.
//!
//! Nothing in such a file names its delimiter, so each one that occurs is tried. A file that
//! makes sense with two of them is refused.

mod pairs;
mod sheet;
mod table;

use super::Context;
use crate::diagnostic::{Diagnostic, Result, Span};
use sheet::{Row, Sheet};

/// What one delimiter makes of a file.
struct Reading {
    context: Result<Context>,
    warnings: Vec<Diagnostic>,
    /// The share of rows that the delimiter splits, in percent, then the cells in a usual row.
    fit: (usize, usize),
}

pub fn read(file: &Span, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let (file, delimiters) = match declared_delimiter(file) {
        Some((rest, delimiter)) => (rest, vec![delimiter]),
        None => (file.clone(), b",;\t".to_vec()),
    };
    let mut readings: Vec<Reading> = delimiters
        .into_iter()
        .filter(|delimiter| file.text().as_bytes().contains(delimiter))
        .filter_map(|delimiter| interpret(&Sheet::split(&file, delimiter)))
        .collect();
    readings.sort_by_key(|reading| (reading.fit.0 > 50, reading.fit.1, reading.context.is_ok()));
    let best = readings.pop().ok_or_else(|| {
        Diagnostic::error("this is not a table: no comma, semicolon or tab separates its cells")
            .hint("a data file is a Burmeister, ConExp, CSV or TSV table")
    })?;
    if readings.last().is_some_and(|other| other.fit == best.fit && other.context.is_ok()) {
        return Err(Diagnostic::error("the delimiter is ambiguous: two of `,`, `;` and tab fit")
            .hint("name it in a first line such as `sep=;`"));
    }
    warnings.extend(best.warnings);
    best.context
}

/// Excel's first line `sep=;`, and the file after it.
fn declared_delimiter(file: &Span) -> Option<(Span, u8)> {
    let (first, rest) = file.text().trim_start().split_once('\n')?;
    match first.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() => {
            Some((file.locate(rest), *delimiter))
        }
        _ => None,
    }
}

fn interpret(sheet: &Sheet) -> Option<Reading> {
    let all = sheet.rows();
    let (titles, rows) = all.split_at(title_rows(&all));
    let mut lengths: Vec<usize> = rows.iter().map(|row| row.len()).collect();
    lengths.sort_unstable();
    let split = lengths.iter().filter(|&&length| length > 1).count();
    if split == 0 {
        return None;
    }
    let mut warnings = Vec::new();
    let context = match pairs::recognises(rows) {
        Ok(true) => pairs::read(titles, rows, &mut warnings),
        Ok(false) => table::read(rows),
        Err(ambiguous) => Err(ambiguous),
    };
    let title = titles.first().map_or("", |row| row.cell(0));
    Some(Reading {
        context: context.map(|context| Context { title: title.into(), ..context }),
        warnings,
        fit: (100 * split / rows.len(), lengths[lengths.len() / 2]),
    })
}

/// How many rows stand above the table: those with one cell, or narrower than a header below.
fn title_rows(rows: &[Row]) -> usize {
    let is_header = |row: Row| row.filled() > 2 && row.cells_from(1).all(|c| mark(c).is_none());
    let is_title = |pair: &[Row]| {
        pair[0].filled() == 1 || pair[0].filled() < pair[1].filled() && is_header(pair[1])
    };
    rows.windows(2).take_while(|pair| is_title(pair)).count()
}

/// Whether a cell is a cross, if it is a mark at all. An empty cell is not.
fn mark(cell: &str) -> Option<bool> {
    match cell {
        "x" | "X" | "1" | "×" | "✓" | "✔" | "✔\u{fe0f}" | "☑" | "✅" | "✕" | "⨯" => {
            return Some(true);
        }
        "0" | "." | "-" | "–" | "—" | "☐" => return Some(false),
        _ => {}
    }
    let among = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(cell));
    // A spreadsheet may have formatted its ones and zeros, as in `1,00`.
    let is_formatted = cell.starts_with(['0', '1']) && cell[1..].starts_with(['.', ',', 'E']);
    let number = is_formatted.then(|| cell.replace(',', ".").parse::<f64>().ok()).flatten();
    if number == Some(1.0) || among("yes true ja wahr oui vrai") {
        Some(true)
    } else {
        (number == Some(0.0) || among("no false nein falsch non faux")).then_some(false)
    }
}

fn is_mark_or_empty(cell: &str) -> bool {
    cell.is_empty() || mark(cell).is_some()
}
