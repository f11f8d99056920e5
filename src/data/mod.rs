//! Data files: which format one has, and the context that it holds.
//!
//! [`read`] tries the workbooks first, then decodes the bytes as text, and asks each format in turn
//! whether it recognises that. A file is read because it was recognised, never because nothing else
//! matched. The content decides, and the ending of the name counts only where the content fits two
//! formats. A program can hand over [`InMemory`] data in place of a file.

mod contents;
mod decode;
mod program;

use std::path::Path;

use crate::context::formats::{burmeister, conexp, conscript, dot, filled_lines, json, lists, slf};
use crate::context::{Cells, Selection};
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::table::{ParsedTable, arff, bars, delimited, workbook};
pub use contents::Data;
pub use program::InMemory;

/// The list of formats for the hints of errors.
const FORMATS: &str = "CSV and TSV, sheets (.xlsx, .xls, .ods), tables with bars (Markdown, .rcft), \
    R's write.table, ARFF, DOT, Burmeister (.cxt), ConExp (.cex, .oal), the JSON of conexp-clj, FCApy, \
    fcaR and concepts, .slf, .con, .csc and FIMI (.dat)";

/// The endings of data files, which no document has.
const ENDINGS: [&str; 19] = [
    "cxt", "ctx", "cex", "csv", "tsv", "xlsx", "xlsm", "xls", "ods", "json", "slf", "con", "oal",
    "csc", "dat", "rcft", "arff", "dot", "gv",
];

pub fn has_data_ending(path: &Path) -> bool {
    ENDINGS.contains(&ending(path).as_str())
}

/// The extension of a file's name in lower case. It is empty if there is none.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a data file of any known format. Messages call it `name`.
pub fn read(
    name: &str,
    bytes: &[u8],
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Data> {
    let unknown = || {
        Diagnostic::error(format!("{name} is not a table in a format that dimtex knows"))
            .hint(format!("it reads {FORMATS}"))
    };
    if let Some(parsed) = workbook::read(name, bytes, selection, warnings) {
        let data = Data::from(parsed?);
        warnings.extend(data.context.repeated_names());
        return Ok(data);
    }
    let mut own_warnings = Vec::new();
    let file =
        Source::new(name, decode::text(name, bytes, &mut own_warnings)?.ok_or_else(unknown)?)
            .whole();
    if file.text().trim().is_empty() {
        return Err(
            Diagnostic::error(format!("{name} is empty")).hint(format!("dimtex reads {FORMATS}"))
        );
    }
    let (before, start) = (own_warnings.len(), file.slice(0..0));
    let data = read_text(&file, &ending(Path::new(name)), selection, &mut own_warnings)
        .ok_or_else(unknown)?;
    own_warnings.extend(data.iter().flat_map(|data| data.context.repeated_names()));
    let placed = own_warnings.split_off(before).into_iter().map(|warning| warning.at(&start));
    warnings.extend(own_warnings.into_iter().chain(placed));
    data.map_err(|error| error.at(&start))
}

/// Reads a text in the first format that recognises it, or returns `None`. The formats that begin
/// with a keyword of their own are tried before those that must be guessed.
fn read_text(
    file: &Span,
    ending: &str,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<Data>> {
    let text = file.text();
    let context = if burmeister::recognises(text) {
        let outcome = burmeister::read(file, selection.cross, warnings);
        return Some(outcome.map(|(context, marks)| Data { context, marks, values: None }));
    } else if conexp::recognises(text) {
        conexp::read(file, selection, warnings)
    } else if slf::recognises(text) {
        slf::read(file)
    } else if conscript::recognises(text) {
        conscript::read(file, selection, warnings)
    } else if json::recognises(text) {
        json::read(file)?
    } else if dot::recognises(text) {
        dot::read(file, warnings)
    } else if arff::recognises(text) {
        return Some(arff::read(file, selection, warnings).map(Data::from));
    } else if is_foreign(text) {
        return None;
    } else if lists::colibri::recognises(text, ending) {
        lists::colibri::read(file, warnings)
    } else if lists::oal::recognises(text, ending) {
        lists::oal::read(file, warnings)
    } else if lists::fimi::recognises(text, ending)
        && !is_matrix(text, ending)
        && !selection.is_order
    {
        lists::fimi::read(file, ending, warnings)
    } else {
        return Some(read_cells(file, ending, selection, warnings)?.map(Data::from));
    };
    Some(context.map(|context| Data { context, ..Data::default() }))
}

/// Whether the text is a matrix of ones and zeros rather than FIMI, which such lines fit too. A
/// file that is named as FIMI counts as a matrix only if it has `1 0`, since FIMI's items ascend.
fn is_matrix(text: &str, ending: &str) -> bool {
    delimited::is_matrix(text) && (!lists::fimi::is_declared(ending) || text.contains("1 0"))
}

/// Reads a table with bars, or with delimiters as in CSV. A name may contain either, so the bars
/// win only if they clearly form a table. Returns `None` if the text is neither.
fn read_cells(
    file: &Span,
    ending: &str,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Result<ParsedTable>> {
    // An author who sets `header` or `order` has said that the file is a table.
    let is_declared =
        ["csv", "tsv"].contains(&ending) || selection.is_order || selection.header.is_some();
    let bar_file =
        bars::BarFile::find(file).filter(|_| !file.text().trim_start().starts_with("sep="));
    let has_words = !selection.cross.is_empty() || !matches!(selection.cells, Cells::Marks);
    let bar_file =
        bar_file.filter(|bar_file| bar_file.is_certain() || bar_file.has_marks() || has_words);
    let Some(bar_file) = bar_file else {
        return delimited::read(file, selection, is_declared, warnings);
    };
    let mut own_warnings = Vec::new();
    let with_bars = bar_file.read(selection, &mut own_warnings);
    if !bar_file.is_certain() && (with_bars.is_err() || bar_file.has_prose()) {
        let delimited = delimited::read(file, selection, is_declared, warnings);
        if delimited.as_ref().is_some_and(|context| context.is_ok() || is_declared) {
            return delimited;
        }
        let is_blank =
            |parsed: &ParsedTable| parsed.context.columns.iter().all(|column| column.is_clear());
        if with_bars.as_ref().map_or(true, is_blank) && bar_file.has_prose() {
            return None;
        }
    }
    warnings.extend(own_warnings);
    Some(with_bars)
}

/// Whether the text begins as some other kind of file does, whose commas or bars make no table.
fn is_foreign(text: &str) -> bool {
    const OPENINGS: [&str; 13] = [
        "<?",
        "<!",
        "%pdf",
        "%!ps",
        "{\\rtf",
        "{|",
        "#!",
        "---\n",
        "\\documentclass",
        "\\begin{",
        "@prefix",
        "conexp-clj simple",
        "*vertices",
    ];
    let mut lines = filled_lines(text);
    let first_code = lines.find(|line| !line.starts_with("% ") && *line != "%").unwrap_or_default();
    let opens = |text: &str| {
        let is_opening = |opening: &&str| {
            text.get(..opening.len()).is_some_and(|own| own.eq_ignore_ascii_case(opening))
        };
        OPENINGS.iter().any(is_opening)
    };
    let text = text.trim();
    opens(text)
        || opens(first_code)
        || text.starts_with('<') && text.ends_with('>') && text.contains("</")
}

#[cfg(test)]
mod tests;
