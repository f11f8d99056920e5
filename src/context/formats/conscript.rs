//! The formal contexts of a ConScript file, `.csc`, as Anaconda and Toscana write them.

use super::{RowMarks, filled_lines};
use crate::context::{Context, Selection};
use crate::diagnostic::{Diagnostic, Result, Span, counted};

const KEYWORD: &str = "FORMAL_CONTEXT";
const MARKS: RowMarks = RowMarks { crosses: &['*', 'X', 'x'], blanks: Some(&['.']) };

pub fn recognises(text: &str) -> bool {
    text.contains(KEYWORD) && filled_lines(text).any(|line| first_word(line) == KEYWORD)
}

fn first_word(line: &str) -> &str {
    line.split_whitespace().next().unwrap_or_default()
}

/// The part of a context's definition that a line belongs to.
#[derive(Clone, Copy, PartialEq, Default)]
enum CscSection {
    #[default]
    Preamble,
    Objects,
    Attributes,
    Relation,
}

/// The definition of one context in the file, with its lines sorted by section.
#[derive(Default)]
struct CscContext<'a> {
    name: &'a str,
    title: String,
    section: CscSection,
    objects: Vec<&'a str>,
    attributes: Vec<&'a str>,
    /// The line with the two counts, and then the rows.
    relation: Vec<&'a str>,
}

pub fn read(file: &Span, selection: Selection, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let definitions = definitions(file)?;
    let names: Vec<&str> = definitions.iter().map(|definition| definition.name).collect();
    let CscContext { name, title, objects, attributes, relation, .. } =
        &definitions[selection.choose("context", &names, warnings)?];
    let names =
        |lines: &[&str]| lines.iter().map(|line| described(line, file)).collect::<Result<_>>();
    let mut context = Context::blank(names(objects)?, names(attributes)?)?;
    context.title = title.clone();
    let (counts, rows) = relation.split_first().unwrap_or((name, &[]));
    let announced: Vec<_> = counts.split(',').map(|count| count.trim().parse().ok()).collect();
    let has_rows = rows.len() == if attributes.is_empty() { 0 } else { objects.len() };
    if announced != [Some(objects.len()), Some(attributes.len())] || !has_rows {
        return Err(Diagnostic::error(format!(
            "the relation does not fit the {} and {} that are listed",
            counted(objects.len(), "object"),
            counted(attributes.len(), "attribute")
        ))
        .at(&file.locate(counts))
        .hint("`RELATION` is followed by both counts, and one row for each object"));
    }
    for (object, row) in rows.iter().enumerate() {
        context.read_row(object, row, file, MARKS)?;
    }
    Ok(context)
}

/// Finds all contexts of the file. `FORMAL_CONTEXT` opens a list of definitions, which lasts until
/// another kind of structure begins.
fn definitions(file: &Span) -> Result<Vec<CscContext<'_>>> {
    let (mut complete, mut open, mut is_in_list) = (Vec::new(), None, false);
    for line in filled_lines(file.text()) {
        let Some(definition) = &mut open else {
            is_in_list |= first_word(line) == KEYWORD;
            let line = line.strip_prefix(KEYWORD).unwrap_or(line);
            match line.split_once('=').filter(|(name, _)| name.split_whitespace().count() == 1) {
                Some((name, rest)) if is_in_list => {
                    let mut definition = CscContext { name: name.trim(), ..CscContext::default() };
                    definition.take(rest.trim());
                    open = Some(definition);
                }
                _ => is_in_list &= line.is_empty(),
            }
            continue;
        };
        let last = line.strip_suffix(';').filter(|_| definition.section == CscSection::Relation);
        definition.take(last.map_or(line, str::trim_end));
        complete.extend(open.take_if(|_| last.is_some()));
    }
    if open.is_some() || complete.is_empty() {
        let error = Diagnostic::error("the context is not complete")
            .hint("it has a name and `=`, `OBJECTS`, `ATTRIBUTES` and `RELATION`, and ends in `;`");
        return Err(error.at(&open.map_or(file.slice(0..0), |open| file.locate(open.name))));
    }
    Ok(complete)
}

impl<'a> CscContext<'a> {
    /// Adds a line to the open section, or opens the section whose keyword begins the line.
    fn take(&mut self, line: &'a str) {
        let rest = || line[first_word(line).len()..].trim_start();
        let line = match first_word(line) {
            "TITLE" => return self.title = string(rest()).unwrap_or_default(),
            keyword @ ("OBJECTS" | "ATTRIBUTES" | "RELATION") => {
                self.section = match keyword {
                    "OBJECTS" => CscSection::Objects,
                    "ATTRIBUTES" => CscSection::Attributes,
                    _ => CscSection::Relation,
                };
                rest()
            }
            _ => line,
        };
        match self.section {
            _ if line.is_empty() => {}
            CscSection::Preamble => {}
            CscSection::Objects => self.objects.push(line),
            CscSection::Attributes => self.attributes.push(line),
            CscSection::Relation => self.relation.push(line),
        }
    }
}

/// The name in a line such as `0 G0 "ash"`: the description, or else the identifier.
fn described(line: &str, file: &Span) -> Result<String> {
    let (before, description) = line.split_at(line.find('"').unwrap_or(line.len()));
    let description =
        if description.is_empty() { Some(String::new()) } else { string(description) };
    match (&before.split_whitespace().collect::<Vec<_>>()[..], description) {
        (&[number, identifier], Some(description)) if number.parse::<usize>().is_ok() => {
            Ok(if description.is_empty() { identifier.into() } else { description })
        }
        _ => Err(Diagnostic::error("this line cannot be read")
            .at(&file.locate(line))
            .hint("write a number, an identifier and a name in quotes: `0 G0 \"ash\"`")),
    }
}

/// The content of the quoted string that begins the text. A backslash keeps a quote from ending it.
fn string(text: &str) -> Option<String> {
    let (mut string, mut characters) = (String::new(), text.strip_prefix('"')?.chars().peekable());
    loop {
        match characters.next()? {
            '"' => return Some(string.trim().into()),
            '\\' => string.push(characters.next_if_eq(&'"').unwrap_or('\\')),
            other => string.push(other),
        }
    }
}
