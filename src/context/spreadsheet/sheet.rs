//! Delimited text split into cells, without the empty rows and columns around them.

use std::ops::Range;

use crate::diagnostic::Span;

/// All cells in one buffer: a 64 MB file can have tens of millions of them.
pub struct Sheet {
    file: Span,
    delimiter: u8,
    text: String,
    cell_ends: Vec<u32>,
    rows: Vec<RowIndex>,
    /// How many columns on the left are empty in every row.
    indent: usize,
}

struct RowIndex {
    offset: u32,
    cells: Range<u32>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    sheet: &'a Sheet,
    index: &'a RowIndex,
}

impl Sheet {
    pub fn split(file: &Span, delimiter: u8) -> Self {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(file.text().as_bytes());
        let (mut text, mut cell_ends, mut rows) = (String::new(), vec![0], Vec::new());
        let (mut record, mut indent) = (csv::StringRecord::new(), usize::MAX);
        // Reading valid UTF-8 from memory, with any row length allowed, cannot fail.
        while let Ok(true) = reader.read_record(&mut record) {
            let Some(first) = record.iter().position(|cell| !cell.trim().is_empty()) else {
                continue;
            };
            indent = indent.min(first);
            let start = cell_ends.len() as u32;
            for cell in &record {
                text += unquoted(cell);
                cell_ends.push(text.len() as u32);
            }
            let offset = record.position().map_or(0, |position| position.byte() as u32);
            rows.push(RowIndex { offset, cells: start..cell_ends.len() as u32 });
        }
        // In a header alone, an empty first cell is the corner.
        let indent = if rows.len() > 1 { indent } else { 0 };
        Self { file: file.clone(), delimiter, text, cell_ends, rows, indent }
    }

    pub fn rows(&self) -> Vec<Row<'_>> {
        self.rows.iter().map(|index| Row { sheet: self, index }).collect()
    }
}

/// Trims a cell. CSV takes quotes that follow a space for text, but people mean them as quotes.
fn unquoted(cell: &str) -> &str {
    let trimmed = cell.trim();
    let inner = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).map_or(trimmed, str::trim)
}

impl<'a> Row<'a> {
    /// The number of cells as written, empty ones included.
    pub fn len(self) -> usize {
        self.index.cells.len() - self.sheet.indent
    }

    /// The number of cells up to the last that is not empty.
    pub fn filled(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.len() {
            return "";
        }
        let at = self.index.cells.start as usize + self.sheet.indent + column;
        let ends = &self.sheet.cell_ends;
        &self.sheet.text[ends[at - 1] as usize..ends[at] as usize]
    }

    pub fn cells_from(self, column: usize) -> impl Iterator<Item = &'a str> {
        (column..self.len()).map(move |column| self.cell(column))
    }

    /// Where a cell stands in the file.
    pub fn span(self, column: usize) -> Span {
        let file = &self.sheet.file;
        let row = file.text()[self.index.offset as usize..].trim_start_matches('\n');
        let mut in_quotes = false;
        let mut cells = row.split(|c: char| {
            in_quotes ^= c == '"';
            !in_quotes && (c == char::from(self.sheet.delimiter) || c == '\n')
        });
        file.locate(cells.nth(self.sheet.indent + column).unwrap_or(row))
    }
}
