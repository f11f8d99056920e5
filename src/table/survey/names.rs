//! The attributes' names, from a head of one row or of several.

use std::collections::{HashMap, HashSet};

use super::head::Head;
use super::header::repeats;
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, quoted};
use crate::table::aside::{Aside, AsideKind};
use crate::table::grid::{GridCell, Row};

/// A column of the grid, with the name that the survey has found for it.
pub struct NamedColumn {
    pub index: usize,
    pub name: String,
    /// Where the name is written: the [place](Row::place) of the row, and the column.
    pub head: Option<(usize, usize)>,
}

/// Puts together the names of the columns from the header and the rows of headings above it.
pub struct HeaderNames<'a, 'h> {
    head: &'h Head<'a>,
    header: Row<'a>,
    /// The rows of headings, from the lowest up.
    upper: Vec<Row<'a>>,
    /// Whether each name is simply written on two lines, which are then joined. That is never
    /// assumed of a many-valued table, where a `\scale` names the lower line alone.
    has_two_lines: bool,
    /// The cells above the header that have become part of a name, by row and column.
    used: HashSet<(usize, usize)>,
}

impl<'a, 'h> HeaderNames<'a, 'h> {
    pub fn of(head: &'h Head<'a>, header: Row<'a>, first: usize) -> Self {
        let upper: Vec<Row> = head.upper_rows().filter(|_| head.shift == 0).collect();
        let has_two_lines = upper.first().filter(|_| !head.has_values).is_some_and(|&row| {
            let is_under_own =
                |cell: GridCell| row.cell(cell.column).is_some_and(|own| own.width == 1);
            header.from(first).all(is_under_own) && !repeats(row)
        });
        Self { head, header, upper, has_two_lines, used: HashSet::new() }
    }

    /// The column at `index` with its name, or `None` if it has no name. Where the header's cell is
    /// empty, a text above it is the name, provided that the column `is_filled` or that the text is
    /// otherwise unlikely to be a stray date or remark.
    pub fn column(&mut self, index: usize, is_filled: bool) -> Option<NamedColumn> {
        let at = index.checked_sub(self.head.shift)?;
        let own = self.header.cell(at).or_else(|| {
            covering(self.header, at).filter(|c| c.column > 0 && c.columns().contains(&at))
        });
        let is_tex = self.header.grid.notation == Notation::Tex;
        let above = self.upper.iter().find_map(|&row| Some((row, row.cell(at)?)));
        let above = above.filter(|(_, cell)| match own {
            Some(own) => self.has_two_lines || own.text == cell.text,
            None => is_filled || self.has_two_lines || is_tex && cell.width == 1,
        });
        self.used.extend(above.map(|(row, cell)| (row.index, cell.column)));
        let (row, name) = match (above, own) {
            (Some((_, upper)), Some(own)) if upper.text != own.text => {
                (self.header, format!("{} {}", upper.text, own.text))
            }
            (_, Some(own)) => (self.header, own.text.into()),
            (above, None) => above.map(|(row, cell)| (row, cell.text.into()))?,
        };
        Some(NamedColumn { index, name, head: Some((row.place(), at)) })
    }

    /// Puts the heading before names that would be unclear without it, as in "moon: yes". Those are
    /// the names under a heading that has a repeated name, or a word that is a mark.
    pub fn tell_apart(&mut self, columns: &mut [NamedColumn]) {
        let Some(&upper) = self.upper.first().filter(|_| !self.has_two_lines) else { return };
        let mut counts: HashMap<&str, usize> = HashMap::new();
        self.header.from(1).for_each(|cell| *counts.entry(cell.text).or_default() += 1);
        let heading = |index: usize| covering(upper, index).filter(|cell| cell.column > 0);
        let is_unclear = |cell: &GridCell| {
            counts[cell.text] > 1
                || cell.is_sure_mark()
                    && cell.text.len() > 1
                    && cell.text.chars().all(char::is_alphabetic)
        };
        let unclear = self.header.from(1).filter(is_unclear);
        let needed: HashSet<&str> =
            unclear.filter_map(|cell| Some(heading(cell.column)?.text)).collect();
        for column in columns.iter_mut().filter(|column| self.header.cell(column.index).is_some()) {
            let heading = heading(column.index)
                .filter(|cell| needed.contains(cell.text) && cell.text != column.name);
            if let Some(heading) = heading {
                column.name = format!("{}: {}", heading.text, column.name);
                self.used.insert((upper.index, heading.column));
            }
        }
    }

    /// Sets aside the cells above the header that are neither the title nor part of a name, and
    /// warns if two rows were joined.
    pub fn set_aside(self, aside: &mut Aside<'a>, warnings: &mut Vec<Diagnostic>) {
        let title = self.head.title();
        for &row in &self.head.above {
            let is_heading = self.upper.iter().any(|upper| upper.index == row.index)
                && (row.cell(0).is_none()
                    || self.header.cell(0).is_none()
                    || row.text(0) == self.header.text(0));
            let kind = if is_heading { AsideKind::ColumnGroup } else { AsideKind::AboveHeader };
            let is_title = |cell: &GridCell| {
                cell.column == 0 && cell.text == title && (is_heading || row.filled() == 1)
            };
            if row.is_in_margin() && row.cells().count() > 1 {
                aside.row(kind, row);
                continue;
            }
            let unused = row.cells().filter(|cell| !self.used.contains(&(row.index, cell.column)));
            unused
                .filter(|cell| !is_title(cell))
                .for_each(|cell| aside.cell(kind, row, cell.column));
        }
        let is_joined = |cell: &GridCell| {
            self.upper.first().is_some_and(|row| row.text(cell.column) != cell.text)
        };
        if let Some(cell) = self.header.from(1).find(is_joined).filter(|_| self.has_two_lines) {
            let name = quoted(format!("{} {}", self.upper[0].text(cell.column), cell.text).trim());
            let warning =
                Diagnostic::warning(format!("the two rows of the head are joined, as in {name}"))
                    .hint("if one of them is no part of the names, remove it");
            warnings.push(self.header.locate(cell.column, warning));
        }
    }
}

/// The cell whose heading applies to this column. In TeX it must span the column. A text file
/// cannot merge cells, so there a heading holds until the next.
fn covering(row: Row<'_>, column: usize) -> Option<GridCell<'_>> {
    let has_reach =
        |cell: &GridCell| row.grid.notation == Notation::Text || cell.columns().contains(&column);
    row.last_up_to(column).filter(has_reach)
}
