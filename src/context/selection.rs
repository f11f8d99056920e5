//! What the options say about how to read a file.

use super::Notation;
use super::typed::{Finder, Typed};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};

/// The options that say how a table is to be read. By default, dimtex finds out everything itself.
#[derive(Clone, Copy, Default)]
pub struct Selection<'a> {
    /// The option `sheet`: the name or number of the table to read, in a file that has several.
    pub sheet: Option<&'a Span>,
    /// The option `cross`: the texts that count as crosses. If it is empty, the usual marks do.
    pub cross: &'a [String],
    pub cells: Cells<'a>,
    /// Whether two columns are pairs of a lower and an upper element.
    pub is_order: bool,
    /// The option `header`, or `None` if dimtex is to find the header.
    pub header: Option<&'a Header>,
    /// The option `object-column`, or `None` if dimtex is to find the objects' names.
    pub object_column: Option<&'a ObjectColumn>,
    /// The option `missing`: the texts that stand for no value, besides the usual ones.
    pub missing: &'a [String],
    /// The list of the columns that the figure uses, or `None` if it uses all.
    pub used: Option<&'a Span>,
}

/// What the option `header` says.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Header {
    /// The table has a header, even if its first row looks like data.
    Present,
    /// The table has no header, and its columns have these names. If the list is empty, they are
    /// numbered.
    Absent(Vec<String>),
}

/// What the option `object-column` says.
#[derive(Debug, Clone)]
pub enum ObjectColumn {
    /// The objects are numbered.
    None,
    /// The first column, whatever the names of the others. No option says this, but a frame with an index does.
    First,
    /// The name of a column, or its number from 1.
    Named(Typed),
}

/// What the cells of a table are expected to hold.
#[derive(Clone, Copy, Default)]
pub enum Cells<'a> {
    /// Marks: the table must be a cross table.
    #[default]
    Marks,
    /// Marks if the table can be read as a cross table, and otherwise values.
    Either,
    /// Values. The list has the names of the columns that the author has given a `\scale`.
    Values(&'a [Typed]),
}

impl<'a> Selection<'a> {
    /// The names of the columns that the author has given a `\scale`.
    pub fn scaled(self) -> &'a [Typed] {
        if let Cells::Values(scaled) = self.cells { scaled } else { &[] }
    }

    /// How many of the columns that have a `\scale` are among `names`.
    pub fn scaled_among(self, names: &[String], notation: Notation) -> usize {
        let finder = Finder::new(names, notation);
        self.scaled().iter().filter(|name| !finder.find_column(&name.text).is_empty()).count()
    }

    /// The index of the table that `sheet` asks for, among a file's tables with these `names`.
    /// Without the option it is the first, with a warning if there are more. `names` must not be
    /// empty, but a name may be. `noun` is what messages call a table.
    pub fn choose(
        self,
        noun: &str,
        names: &[&str],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<usize> {
        let called = |(index, name): (usize, &&str)| {
            if name.is_empty() { format!("number {}", index + 1) } else { quoted(name) }
        };
        let Some(sheet) = self.sheet else {
            let mut all = names.iter().enumerate().map(called);
            if let Some(first) = all.next().filter(|_| names.len() > 1) {
                let message = format!(
                    "the file holds several {noun}s; {first} is read, and not {}",
                    listed(all)
                );
                warnings
                    .push(Diagnostic::warning(message).hint("say which you want with `sheet=`"));
            }
            return Ok(0);
        };
        // In a document, the `&` of a name can only be written `\&`.
        let (wanted, unescaped) = (sheet.text(), sheet.text().replace('\\', ""));
        let by_name = names.iter().position(|name| *name == wanted);
        let by_like_name =
            || names.iter().position(|name| name.trim().to_lowercase() == unescaped.to_lowercase());
        let by_number =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
        by_name.or_else(by_like_name).or_else(by_number).ok_or_else(|| {
            Diagnostic::error(format!("there is no {noun} {}", quoted(wanted)))
                .at(sheet)
                .hint(format!("the file has {}", listed(names.iter().enumerate().map(called))))
        })
    }
}
