//! What is set aside: the titles, notes, totals and other cells that are no part of a table's
//! context. Each kind of them is named in one warning.

use std::collections::BTreeMap;

use super::grid::Row;
use crate::diagnostic::{Diagnostic, listed, quoted};

/// Why a cell is set aside. The warnings come in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AsideKind {
    AboveHeader,
    ColumnGroup,
    RowGroup,
    RepeatedHeader,
    Units,
    Index,
    Totals,
    Note,
    NoteColumn,
    Unused,
}

impl AsideKind {
    /// What the warning calls this kind, and the warning's hint.
    fn words(self) -> (&'static str, &'static str) {
        const IF_OBJECT: &str = "if it is an object, write `0` in one of its cells";
        match self {
            Self::AboveHeader => ("text above the header", "the table is read from below it"),
            Self::ColumnGroup => ("headings of columns", "the row below them names the attributes"),
            Self::RowGroup => ("headings of rows", IF_OBJECT),
            Self::RepeatedHeader => ("a repeated header", "the first one names the attributes"),
            Self::Units => ("a row of units", "if it is an object, give it a name"),
            Self::Index => ("an index column", "another column names the objects"),
            Self::Totals => ("totals", "they are neither objects nor attributes"),
            Self::Unused => ("further columns", "two columns give the pairs of an order"),
            Self::Note => ("notes", IF_OBJECT),
            Self::NoteColumn => {
                ("notes", "a column of words gives attributes only with a header and a `\\scale`")
            }
        }
    }
}

/// The cells that have been set aside. For each kind, it keeps the row and column of the first
/// cell, and the texts of all.
#[derive(Default)]
pub struct Aside<'a>(BTreeMap<AsideKind, (Row<'a>, usize, Vec<&'a str>)>);

impl<'a> Aside<'a> {
    fn add(&mut self, kind: AsideKind, row: Row<'a>, column: usize, text: &'a str) {
        let texts = &mut self.0.entry(kind).or_insert((row, column, Vec::new())).2;
        texts.extend((texts.last() != Some(&text)).then_some(text));
    }

    pub fn cell(&mut self, kind: AsideKind, row: Row<'a>, column: usize) {
        self.add(kind, row, column, row.text(column));
    }

    /// Sets aside every cell of the row.
    pub fn row(&mut self, kind: AsideKind, row: Row<'a>) {
        row.cells().for_each(|cell| self.add(kind, row, cell.column, cell.text));
    }

    pub fn warnings(self) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(|(kind, (row, column, texts))| {
            let ((what, hint), texts) = (kind.words(), listed(texts.into_iter().map(quoted)));
            row.locate(
                column,
                Diagnostic::warning(format!("set aside as {what}: {texts}")).hint(hint),
            )
        })
    }
}
