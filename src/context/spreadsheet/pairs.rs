//! A sheet of two columns, in which each row is one cross: an object and its attribute.

use std::collections::{HashMap, HashSet};

use super::is_mark_or_empty;
use super::sheet::Row;
use crate::context::{Context, check_size};
use crate::diagnostic::{Diagnostic, Result, quoted};

/// Tells pairs from a cross table, which has two columns as well if it has one attribute.
pub fn recognises(rows: &[Row]) -> Result<bool> {
    let (first, rest) = (rows[0], &rows[1..]);
    if first.filled() > 2 || first.cell(0).is_empty() {
        return Ok(false);
    }
    let marks = rest.iter().filter(|row| is_mark_or_empty(row.cell(1))).count();
    if is_header(first) || 2 * marks <= rest.len() {
        return Ok(true);
    }
    let objects_repeat =
        rest.iter().map(|row| row.cell(0)).collect::<HashSet<_>>().len() < rest.len();
    match (marks == rest.len(), objects_repeat || is_mark_or_empty(first.cell(1))) {
        (_, false) => Ok(false),
        (false, true) => Ok(true),
        (true, true) => Err(Diagnostic::error(
            "the file is ambiguous: it could be a table with one attribute, or a list of pairs",
        )
        .at(&first.span(0))
        .hint("start a table with an empty cell, or pairs with the row `object,attribute`")),
    }
}

fn is_header(row: Row) -> bool {
    let starts = |column: usize, words: &[&str]| {
        let cell = row.cell(column).to_lowercase();
        let stem = cell.trim_end_matches("name").trim_end_matches([' ', '_', 's', 'e']);
        words.contains(&stem)
    };
    starts(0, &["object", "objekt", "objet", "gegenstand", "gegenständ", ""])
        && starts(1, &["attribut", "merkmal", "featur", "property", "properti"])
}

pub fn read(titles: &[Row], rows: &[Row], warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let has_header = is_header(rows[0]);
    let rows = &rows[usize::from(has_header)..];
    let (mut objects, mut attributes) = (Names::default(), Names::default());
    let mut crosses = Vec::new();
    for &row in rows {
        if row.filled() > 2 || row.cell(0).is_empty() {
            return Err(Diagnostic::error("this row is not a pair of an object and an attribute")
                .at(&row.span(if row.filled() > 2 { 2 } else { 0 }))
                .hint("give two cells, with quotes around a name that holds the delimiter"));
        }
        check_size(objects.list.len(), attributes.list.len())?;
        let object = objects.index(row.cell(0));
        if row.filled() == 2 {
            crosses.push((object, attributes.index(row.cell(1))));
        }
    }
    if !has_header {
        warnings.extend(titles.iter().take(1).map(|&title| {
            Diagnostic::warning(format!("{} is read as a title", quoted(title.cell(0))))
                .at(&title.span(0))
                .hint("if it is an object without attributes, move it below the first pair")
        }));
        if crosses.len() > 2 && crosses[1..].iter().all(|&(g, m)| g != 0 && m != 0) {
            warnings.push(
                Diagnostic::warning("the first row looks like a header, but is read as a pair")
                    .at(&rows[0].span(0))
                    .hint(
                        "a header reads `object,attribute`; add it, or put it in this row's place",
                    ),
            );
        }
    }
    let mut context = Context::blank(objects.list, attributes.list)?;
    for (object, attribute) in crosses {
        context.cross(object, attribute);
    }
    Ok(context)
}

/// Names, numbered in the order of their first use.
#[derive(Default)]
struct Names<'a> {
    list: Vec<String>,
    indices: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn index(&mut self, name: &'a str) -> usize {
        *self.indices.entry(name).or_insert_with(|| {
            self.list.push(name.into());
            self.list.len() - 1
        })
    }
}
