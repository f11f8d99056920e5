//! Formats with one line for each object, which lists its attributes.
//!
//! Nothing in such a file names its format, so every line has to fit. Where the content fits a
//! table as well, the ending of the file's name decides.

use std::collections::{BTreeMap, HashSet};

use super::filled_lines;
use crate::context::{AttributeId, Context, Listing, ObjectId, check_size};
use crate::diagnostic::{Diagnostic, Result, Span};

/// Colibri's `.con`: `ash: tall wide;`
pub mod colibri {
    use super::*;

    /// The lines of the text, without comments.
    fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
        let lines = filled_lines(text).filter(|line| !line.starts_with(['%', '#']));
        lines.map(|line| match line.split_once(';') {
            Some((entry, rest)) if rest.trim_start().starts_with(['%', '#']) => {
                &line[..=entry.len()]
            }
            _ => line,
        })
    }

    pub fn recognises(text: &str, ending: &str) -> bool {
        let is_entry = |line: &str| {
            let entry = line.strip_suffix(';').filter(|entry| !entry.contains(';'));
            entry.and_then(|entry| entry.rsplit_once(':')).is_some_and(|(name, _)| !name.is_empty())
        };
        match ending {
            "con" | "bri" => lines(text).next().is_some_and(|first| {
                first.split(';').next().is_some_and(|entry| entry.contains(':'))
            }),
            "oal" => false,
            _ => lines(text).next().is_some() && lines(text).all(is_entry),
        }
    }

    /// Reads the entries, each of which may run over several lines.
    pub fn read(file: &Span, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
        let (mut listing, mut open) = (Listing::default(), None);
        let fault = |part: &str, message: &str| {
            Diagnostic::error(message)
                .at(&file.locate(part))
                .hint("write `object: attribute attribute;`")
        };
        for part in lines(file.text()).flat_map(|line| line.split_inclusive(';')) {
            let entry = part.strip_suffix(';').unwrap_or(part);
            let (object, attributes) = match (open, entry.rsplit_once(':')) {
                (Some((object, _)), None) => (object, entry),
                (None, Some((name, attributes))) => (listing.object(name.trim())?, attributes),
                (Some((_, earlier)), Some(_)) => {
                    return Err(fault(earlier, "this entry does not end in `;`"));
                }
                (None, None) => return Err(fault(part, "this entry names no object")),
            };
            attributes.split_whitespace().try_for_each(|name| listing.cross(object, name))?;
            open = (!part.ends_with(';')).then_some((object, part));
        }
        match open {
            Some((_, part)) => Err(fault(part, "this entry does not end in `;`")),
            None => listing.finish(warnings),
        }
    }
}

/// The object-attribute lists of ConExp, `.oal`: `ash:tall;wide`
pub mod oal {
    use super::*;

    /// The lines that are no comments.
    fn lines(text: &str) -> impl Iterator<Item = &str> {
        filled_lines(text).filter(|line| !line.starts_with('%'))
    }

    pub fn recognises(text: &str, ending: &str) -> bool {
        let entries =
            || lines(text).map(|line| line.split_once(':').filter(|(name, _)| !name.contains(';')));
        if ending == "oal" {
            // Objects without attributes may come first, but a table's header has delimiters.
            let first = lines(text).position(|line| line.contains([':', ';', '\t']));
            return match first {
                Some(first) => entries().nth(first).flatten().is_some(),
                None => !lines(text).any(|line| line.contains([',', '|'])),
            };
        }
        // Without the ending, the lines must differ in length and hold no marks, or else the file
        // could be a table.
        let mut seen = HashSet::new();
        let is_plain = |(name, list): (&'_ str, &str)| {
            !name.is_empty()
                && !list.starts_with([' ', '/'])
                && !list.contains([':', ',', '\t'])
                && (list.is_empty()
                    || list.split(';').all(|name| !["", "x", "X", "0", "1"].contains(&name)))
        };
        let lengths: HashSet<usize> =
            entries().map_while(|entry| Some(entry?.1.split(';').count())).collect();
        !["csv", "tsv"].contains(&ending)
            && lengths.len() > 1
            && entries()
                .all(|entry| entry.is_some_and(|entry| is_plain(entry) && seen.insert(entry.0)))
    }

    pub fn read(file: &Span, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
        let mut listing = Listing::default();
        for line in lines(file.text()) {
            // A name alone is an object without attributes, but with a `;` it has lost its colon.
            let bare = (!line.contains(';')).then_some((line, ""));
            let (name, attributes) = line.split_once(':').or(bare).ok_or_else(|| {
                Diagnostic::error("this line names no object")
                    .at(&file.locate(line))
                    .hint("write `object:attribute;attribute`")
            })?;
            let object = listing.object(name.trim())?;
            let mut names = attributes.split(';').map(str::trim).filter(|name| !name.is_empty());
            names.try_for_each(|name| listing.cross(object, name))?;
        }
        listing.finish(warnings)
    }
}

/// The transactions of frequent itemset mining, `.dat`: `0 4 17`
pub mod fimi {
    use super::*;

    /// Whether the ending of the file's name says that it is in this format.
    pub fn is_declared(ending: &str) -> bool {
        ["dat", "fimi"].contains(&ending)
    }

    pub fn recognises(text: &str, ending: &str) -> bool {
        let is_set = |line: &str| {
            let mut items: Vec<&str> = line.split_whitespace().collect();
            items.sort_unstable();
            items.windows(2).all(|pair| pair[0] != pair[1])
                && items.iter().all(|item| item.len() < 19)
        };
        text.bytes().all(|byte| byte.is_ascii_digit() || b" \n".contains(&byte))
            && (is_declared(ending) || filled_lines(text).any(|line| line.contains(' ')))
            && text.lines().all(is_set)
    }

    /// Reads each line as an object. The attributes are the numbers that occur, in ascending order.
    pub fn read(file: &Span, ending: &str, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
        let text = file.text();
        if !is_declared(ending) && filled_lines(text).all(|line| items(line).count() == 2) {
            return Err(Diagnostic::error("the file is ambiguous: each line could be one object's two attributes, or a pair of an object and an attribute")
                .hint("for the first, end the file's name in `.dat`; for pairs, put commas between the numbers"));
        }
        let mut columns: BTreeMap<u64, usize> = BTreeMap::new();
        let objects = text.lines().count();
        for item in items(text) {
            columns.entry(item).or_default();
            check_size(objects, columns.len())?;
        }
        columns.values_mut().zip(0..).for_each(|(column, index)| *column = index);
        let mut context = Context::unnamed(objects, columns.keys().map(u64::to_string).collect())?;
        for (object, line) in text.lines().enumerate() {
            items(line)
                .for_each(|item| context.cross(ObjectId(object), AttributeId(columns[&item])));
        }
        if let Some(blank) = text.lines().find(|line| line.trim().is_empty()) {
            let warning =
                Diagnostic::warning("an empty line is read as an object without attributes");
            warnings.push(warning.at(&file.locate(blank)).hint("remove it if it is none"));
        }
        Ok(context)
    }

    fn items(text: &str) -> impl Iterator<Item = u64> {
        text.split_ascii_whitespace().filter_map(|item| item.parse().ok())
    }
}
