//! Formal contexts, and the data files that hold them.

mod burmeister;
mod conexp;
mod decode;
mod spreadsheet;

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use crate::diagnostic::{Diagnostic, Result, Source, counted, listed, quoted};

/// Sparse formats can describe a table far larger than the file. This many cells take 125 MB.
const MOST_CELLS: usize = 1_000_000_000;
/// Each row and column costs about a hundred bytes, however few cells it has.
const MOST_NAMES: usize = 5_000_000;

/// How the names of a context are to be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Notation {
    /// Every character stands for itself.
    #[default]
    Text,
    Tex,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Context {
    pub title: String,
    pub objects: Vec<String>,
    pub attributes: Vec<String>,
    /// For each attribute, the objects that have it.
    pub columns: Vec<FixedBitSet>,
    pub notation: Notation,
}

impl Context {
    /// A context without crosses.
    pub fn blank(objects: Vec<String>, attributes: Vec<String>) -> Result<Self> {
        check_size(objects.len(), attributes.len())?;
        let columns = vec![FixedBitSet::with_capacity(objects.len()); attributes.len()];
        Ok(Self { objects, attributes, columns, ..Self::default() })
    }

    /// Reads a data file of any supported format, which is recognised by its content.
    pub fn read(name: &str, bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let file = Source::new(name, decode::text(name, bytes, warnings)?).whole();
        let context = if file.text().trim().is_empty() {
            Err(Diagnostic::error(format!("{name} is empty"))
                .hint("a data file is a Burmeister, ConExp, CSV or TSV table"))
        } else if burmeister::recognises(file.text()) {
            burmeister::read(&file)
        } else if conexp::recognises(file.text()) {
            conexp::read(&file, warnings)
        } else {
            spreadsheet::read(&file, warnings)
        };
        let start = file.slice(0..0);
        let context = context.map_err(|error| error.at(&start))?;
        warnings.extend(context.repeated_names().map(|warning| warning.at(&start)));
        Ok(context)
    }

    pub fn cross(&mut self, object: usize, attribute: usize) {
        self.columns[attribute].insert(object);
    }

    pub fn has(&self, object: usize, attribute: usize) -> bool {
        self.columns[attribute].contains(object)
    }

    /// An object's row as `x` and `.`.
    pub fn marks(&self, object: usize) -> String {
        (0..self.attributes.len()).map(|m| if self.has(object, m) { 'x' } else { '.' }).collect()
    }

    /// A warning for the objects, and one for the attributes, if any of them share a name.
    pub fn repeated_names(&self) -> impl Iterator<Item = Diagnostic> {
        let sides = [("object", "rows", &self.objects), ("attribute", "columns", &self.attributes)];
        sides.into_iter().filter_map(|(kind, lines, names)| {
            let (mut seen, mut told) = (HashSet::new(), HashSet::new());
            let repeated = names.iter().filter(|name| !name.is_empty() && !seen.insert(*name));
            let list = listed(repeated.filter(|name| told.insert(*name)).map(|name| quoted(name)));
            (!list.is_empty()).then(|| {
                Diagnostic::warning(format!("repeated {kind} name: {list}"))
                    .hint(format!("they stay separate {lines}; rename one to tell them apart"))
            })
        })
    }
}

pub fn wrong_row_length(entries: usize, attributes: usize) -> Diagnostic {
    let verb = if attributes == 1 { "is" } else { "are" };
    let hint = if entries < attributes {
        "add an `x` or a `.` for each attribute"
    } else {
        "keep one `x` or `.` for each attribute"
    };
    let (entries, attributes) = (counted(entries, "entry"), counted(attributes, "attribute"));
    Diagnostic::error(format!("row has {entries}, but there {verb} {attributes}")).hint(hint)
}

fn check_size(objects: usize, attributes: usize) -> Result<()> {
    if objects.saturating_mul(attributes) > MOST_CELLS
        || objects.saturating_add(attributes) > MOST_NAMES
    {
        return Err(Diagnostic::error(format!(
            "the table is too large, with at least {} and {}",
            counted(objects, "object"),
            counted(attributes, "attribute")
        ))
        .hint(format!("the limits are {MOST_CELLS} cells and {MOST_NAMES} names")));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
