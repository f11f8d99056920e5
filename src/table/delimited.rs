//! CSV and TSV files, and those with spaces between their cells, as R writes them.
//!
//! Nothing in such a file names its delimiter, so each one that occurs is tried. A file that
//! makes sense with two of them is refused.

use std::sync::Arc;

use super::grid::{Grid, GridBuilder};
use super::shape::TableShape;
use super::survey::title_rows;
use super::{Mark, ParsedTable, words};
use crate::context::{Cells, Notation, Selection};
use crate::diagnostic::{Diagnostic, Result, Span};

/// The outcome of reading a file with one delimiter.
struct Attempt {
    parsed: Result<ParsedTable>,
    warnings: Vec<Diagnostic>,
    /// The percentage of rows that the delimiter splits, and the number of cells in a usual row.
    fit: (usize, usize),
    /// How many rows have the usual number of cells. This tells a semicolon from a decimal comma,
    /// which splits the rows of values just as well, but not the header.
    regular_rows: usize,
    /// Whether the file has the shape of a table, so that a fault in it is worth reporting.
    is_table: bool,
}

/// Reads the file with the delimiter that fits best. Returns `None` if the text is no table.
/// `is_declared` says that the file's name or an option calls it a table, so that less evidence is
/// needed.
pub fn read(
    file: &Span,
    selection: Selection,
    is_declared: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<ParsedTable>> {
    let (file, delimiters) = match declared_delimiter(file) {
        Some((rest, delimiter)) => (rest, vec![delimiter]),
        None if is_spaced(file.text(), selection) => (file.clone(), vec![b' ']),
        None => (file.clone(), b",;\t".to_vec()),
    };
    let mut attempts: Vec<Attempt> = likely(&file, delimiters)
        .into_iter()
        .filter_map(|delimiter| interpret(&file, delimiter, selection, is_declared))
        .collect();
    let has_values = !matches!(selection.cells, Cells::Marks);
    let rank = |attempt: &Attempt| {
        let regular_rows =
            if has_values || attempt.parsed.is_err() { attempt.regular_rows } else { usize::MAX };
        (attempt.fit.0 > 50, attempt.fit.1, regular_rows, attempt.parsed.is_ok())
    };
    attempts.sort_by_key(rank);
    let best = attempts.pop().filter(|best| best.is_table)?;
    if attempts.last().is_some_and(|other| {
        other.fit == best.fit && rank(other) == rank(&best) && other.parsed.is_ok()
    }) {
        return Some(Err(Diagnostic::error(
            "the delimiter is ambiguous: two of `,`, `;` and tab fit",
        )
        .hint("name it in a first line such as `sep=;`")));
    }
    warnings.extend(best.warnings);
    Some(best.parsed)
}

/// The delimiters that are worth an attempt: those that occur, and in a long file only those that
/// fit its start best.
fn likely(file: &Span, mut delimiters: Vec<u8>) -> Vec<u8> {
    /// How many bytes of a long file the delimiters are tried on, so that not each has to split all
    /// of it.
    const SAMPLE_BYTES: usize = 200_000;
    let bytes = file.text().as_bytes();
    delimiters.retain(|delimiter| bytes.contains(delimiter));
    let end = bytes.iter().skip(SAMPLE_BYTES).position(|&byte| byte == b'\n');
    if let Some(end) = end.filter(|_| delimiters.len() > 1) {
        let fit = |&delimiter: &u8| {
            let grid = split(&file.slice(0..SAMPLE_BYTES + end), delimiter, &[]).0;
            TableShape::of(&grid, title_rows(&grid))
                .map(|shape| (shape.fit().0 > 50, shape.fit().1))
        };
        let best = delimiters.iter().map(fit).max().flatten();
        delimiters.retain(|delimiter| fit(delimiter) == best);
    }
    delimiters
}

/// If the file begins with Excel's line `sep=;`, returns the rest of the file and that delimiter.
fn declared_delimiter(file: &Span) -> Option<(Span, u8)> {
    let (first, rest) = file.text().trim_start().split_once('\n')?;
    match first.trim_start_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter, ..] if delimiter.is_ascii() => {
            Some((file.locate(rest), *delimiter))
        }
        _ => None,
    }
}

/// Whether the text is ones and zeros with spaces between them, as many in each line.
pub fn is_matrix(text: &str) -> bool {
    let mut lengths = text.lines().map(|line| line.split_whitespace().count()).filter(|&n| n > 0);
    text.bytes().all(|byte| b"01 \n".contains(&byte))
        && text.split_whitespace().all(|cell| cell.len() == 1)
        && lengths.next().is_some_and(|first| first > 1 && lengths.all(|length| length == first))
}

/// Whether spaces separate the cells. In R's files, the quotes of the first line show that. Without
/// them, all rows must be equally long, and hold mostly marks or numbers unless values or an order
/// are expected.
fn is_spaced(text: &str, selection: Selection) -> bool {
    let lines = || text.lines().map(str::trim_end).filter(|line| !line.is_empty());
    let cells = |line| written_cells(line, b' ');
    let Some(first) = lines().next() else { return false };
    let is_quoted =
        |cell: &str| cell.starts_with('"') && closing_quote(cell, b' ') == Some(cell.len());
    let is_parted = |line| cells(line).all(|c| is_quoted(c) || !c.contains([',', ';', '\t', '|']));
    if first.starts_with('"') && cells(first).all(is_quoted) {
        return cells(first).count() > 1
            || lines().nth(1).is_some_and(|row| {
                is_parted(row) && cells(row).count() == 2 && row.starts_with('"')
            });
    }
    let (width, rows) = (lines().nth(1).map_or(0, |row| cells(row).count()), || lines().skip(1));
    let entries = || rows().flat_map(|row| cells(row).skip(1));
    let is_entry = |cell: &&str| Mark::of(cell).is_some() || words::number(cell).is_some();
    is_matrix(text)
        || width > 1
            && (width - 1..=width).contains(&cells(first).count())
            && lines().all(is_parted)
            && rows().count() > 1
            && rows().all(|row| cells(row).count() == width)
            && (!matches!(selection.cells, Cells::Marks)
                || selection.is_order
                || 2 * entries().filter(is_entry).count() > entries().count())
}

/// Reads the file with one delimiter. Returns `None` if that splits no row and leaves no quote
/// open.
fn interpret(
    file: &Span,
    delimiter: u8,
    selection: Selection,
    is_declared: bool,
) -> Option<Attempt> {
    let (grid, open_quote) = split(file, delimiter, selection.cross);
    let grid = Arc::new(grid);
    let titles = title_rows(&grid);
    let mut warnings = Vec::new();
    let Some(shape) = TableShape::of(&grid, titles) else {
        return Some(Attempt {
            parsed: Err(open_quote?),
            warnings,
            fit: (0, 0),
            regular_rows: 0,
            is_table: is_declared,
        });
    };
    let is_header_alone = open_quote.is_some() && grid.rows().len() == 1;
    let parsed = match open_quote {
        Some(error) => Err(error),
        None => super::read(&grid, selection, &mut warnings),
    };
    let is_table = is_header_alone || shape.is_table(&parsed, is_declared);
    Some(Attempt {
        parsed,
        warnings,
        fit: shape.fit(),
        regular_rows: shape.regular_rows(),
        is_table,
    })
}

/// Splits the file into a grid. If a quote is never closed, the grid ends before its row, and the
/// error is returned too.
fn split(file: &Span, delimiter: u8, cross: &[String]) -> (Grid, Option<Diagnostic>) {
    // R writes a quote inside a cell as `\"`, which is as long as the `""` of CSV.
    let requoted = (delimiter == b' ').then(|| file.text().replace("\\\"", "\"\""));
    let text = requoted.as_deref().unwrap_or(file.text());
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut grid, mut record) =
        (GridBuilder::new(Notation::Text, cross), csv::StringRecord::new());
    let mut fault = None;
    // Reading valid UTF-8 from memory, with any row length allowed, cannot fail.
    while let Ok(true) = reader.read_record(&mut record) {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let written = file.text().get(start..reader.position().byte() as usize).unwrap_or_default();
        let row = written.trim_start_matches('\n');
        if let Some(quote) = row.contains('"').then(|| open_quote(row, delimiter)).flatten() {
            let error = Diagnostic::error("this quote is never closed").at(&file.locate(quote));
            fault = Some(
                error.hint("close it at the end of the cell, and write `\"\"` for a quote inside"),
            );
            break;
        }
        if row.len() < written.len() {
            grid.gap();
        }
        let mut len = 0;
        // Several spaces are one delimiter, but `""` between them is a cell.
        let mut parts = parts(row, delimiter);
        let is_cell = |_: &&str| delimiter != b' ' || parts.next().is_some_and(|p| !p.is_empty());
        for cell in record.iter().filter(is_cell) {
            grid.text(len, 1, unquoted(cell));
            len += 1;
        }
        grid.end_row(start + written.len() - row.len(), len);
    }
    let file = file.clone();
    let locate = move |diagnostic: Diagnostic, offset: usize, column: usize| {
        let row = &file.text()[offset..];
        diagnostic.at(&file.locate(written_cells(row, delimiter).nth(column).unwrap_or(&row[..0])))
    };
    (grid.finish(locate), fault)
}

/// The cells of the row that begins the text, as they are written.
fn written_cells(row: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    parts(row, delimiter).filter(move |part| delimiter != b' ' || !part.is_empty())
}

/// What stands between the delimiters of the row that begins the text.
fn parts(mut row: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let mut has_ended = false;
    std::iter::from_fn(move || {
        let closing = || closing_quote(row, delimiter).unwrap_or(row.len());
        let after_quotes = if row.starts_with('"') { closing() } else { 0 };
        let end = row[after_quotes..]
            .find([char::from(delimiter), '\n'])
            .map_or(row.len(), |at| after_quotes + at);
        let cell = (!has_ended).then_some(&row[..end])?;
        has_ended = !row[end..].starts_with(char::from(delimiter));
        row = row.get(end + 1..).unwrap_or_default();
        Some(cell)
    })
}

/// The length in bytes of the quoted part that begins the cell, if it is closed.
fn closing_quote(cell: &str, delimiter: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        at += cell[at..].find('"')? + 1;
        if delimiter == b' ' && cell[..at].ends_with("\\\"") {
            continue;
        } else if !cell[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}

/// The first quote in the row that is not closed: it runs to the end of the file, or over line ends
/// to the quote of some other cell.
fn open_quote(row: &str, delimiter: u8) -> Option<&str> {
    let is_open = |cell: &&str| {
        let Some(end) = closing_quote(cell, delimiter) else { return true };
        let Some((line, _)) = cell[..end].split_once('\n') else { return false };
        let mut swallowed = line.split(char::from(delimiter)).skip(1).map(str::trim);
        let has_marks =
            swallowed.clone().any(|cell| Mark::of(cell).is_some()) || swallowed.clone().count() > 1;
        !cell[end..].trim().is_empty()
            || has_marks && swallowed.all(|cell| cell.is_empty() || Mark::of(cell).is_some())
    };
    written_cells(row, delimiter)
        .filter(|cell| cell.starts_with('"'))
        .find(is_open)
        .map(|cell| &cell[..1])
}

/// Trims a cell. CSV takes quotes that follow a space for text, but people mean them as quotes.
fn unquoted(cell: &str) -> &str {
    let trimmed = cell.trim();
    let inner = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).map_or(trimmed, str::trim)
}
