//! The data that a program hands over in place of a file.

use super::Data;
use crate::context::order::Pairs;
use crate::context::{Context, Listing, Notation, Selection};
use crate::diagnostic::{Diagnostic, Result};
use crate::table::frame::DataFrame;
use crate::table::on_one_line;

/// The kinds of data that the Rust API and the Python module can pass.
#[derive(Debug, Clone)]
pub enum InMemory {
    Frame(DataFrame),
    /// Each object with the names of its attributes.
    Lists(Vec<(String, Vec<String>)>),
    /// Pairs of a lower and an upper element.
    Order(Vec<(String, String)>),
}

impl InMemory {
    pub fn read(&self, selection: Selection, warnings: &mut Vec<Diagnostic>) -> Result<Data> {
        let data = match self {
            Self::Frame(frame) => Data::from(frame.read(selection, warnings)?),
            Self::Lists(lists) => without_cells(selection, listed(lists, warnings)?)?,
            Self::Order(pairs) => without_cells(selection, ordered(pairs)?)?,
        };
        warnings.extend(data.context.repeated_names());
        Ok(data)
    }
}

/// Wraps a context that was not read from cells, and refuses the options that say how to read
/// cells.
fn without_cells(selection: Selection, context: Context) -> Result<Data> {
    let options = [
        ("sheet", selection.sheet.is_some()),
        ("header", selection.header.is_some()),
        ("object-column", selection.object_column.is_some()),
        ("cross", !selection.cross.is_empty()),
    ];
    match options.iter().find(|(_, is_set)| *is_set) {
        Some((key, _)) => {
            Err(Diagnostic::error(format!("`{key}` is an option for tables of cells"))
                .hint("lists and pairs are read as they are given"))
        }
        None => Ok(Data { context, ..Data::default() }),
    }
}

/// A name on one line, as the cell of a sheet would give it. It must not be empty.
fn name(text: &str) -> Result<String> {
    let name = on_one_line(text);
    if name.is_empty() {
        return Err(Diagnostic::error("a name is empty").hint("give each one some text"));
    }
    Ok(name.into())
}

fn listed(lists: &[(String, Vec<String>)], warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let mut listing = Listing::default();
    for (object, attributes) in lists {
        let object = listing.object(&name(object)?)?;
        attributes.iter().try_for_each(|attribute| listing.cross(object, &name(attribute)?))?;
    }
    listing.finish(warnings)
}

fn ordered(given: &[(String, String)]) -> Result<Context> {
    if given.is_empty() {
        return Err(Diagnostic::error("the order has no elements")
            .hint("give pairs of a lower and an upper element"));
    }
    let mut pairs = Pairs::default();
    for (lower, upper) in given {
        let lower = pairs.element(&name(lower)?, Notation::Text)?;
        let upper = pairs.element(&name(upper)?, Notation::Text)?;
        pairs.relate(lower, upper, ())?;
    }
    pairs.context(Notation::Text, |(), error| error)
}
