//! Cells that list several items, as form tools write the answers to a multiple choice.

use std::collections::{HashMap, HashSet};

use super::date::is_date_or_time;
use super::number::Number;

/// The most commas within one item, such as a date or an item that the author lists. Each run of up
/// to this many commas is tried as an item, so the limit keeps the work linear.
const MOST_COMMAS: usize = 8;

/// How the cells of one column separate their items.
pub struct Separator<'a> {
    /// Whether some cell has a semicolon. A comma then separates only texts that are `known` items.
    has_semicolons: bool,
    /// Whether some comma has a space after it. A comma between digits then belongs to a number.
    has_spaces: bool,
    /// All texts that stand between semicolons, or alone in a cell, if the column has semicolons.
    known: HashSet<&'a str>,
}

impl<'a> Separator<'a> {
    pub fn of(texts: &[&'a str]) -> Self {
        let mut separator = Self {
            has_semicolons: texts.iter().any(|text| pieces(text, |_, c| c == ';').len() > 1),
            has_spaces: texts.iter().any(|text| text.contains(", ")),
            known: HashSet::new(),
        };
        if separator.has_semicolons {
            separator.known = texts.iter().flat_map(|text| parts(text)).collect();
        }
        separator
    }

    /// Splits a cell into its items. A text for which `is_whole` holds stays one item, although it
    /// has commas.
    pub fn items(&self, text: &'a str, is_whole: &dyn Fn(&str) -> bool) -> Vec<&'a str> {
        let mut items = Vec::new();
        for part in parts(text) {
            let is_digit = |at: usize| part.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
            let is_in_number = |at: usize| at > 0 && is_digit(at - 1) && is_digit(at + 1);
            let found = pieces(part, |at, c| c == ',' && !(self.has_spaces && is_in_number(at)));
            if self.has_semicolons && !found.iter().all(|item| self.known.contains(item.trim())) {
                items.push(part);
                continue;
            }
            let (mut rest, mut start) = (&found[..], 0);
            while !rest.is_empty() {
                let length =
                    |count: usize| rest[..count].iter().map(|own| own.len() + 1).sum::<usize>();
                let run = |count: usize| part[start..start + length(count) - 1].trim();
                let is_one = |&count: &usize| is_whole(run(count)) || is_date_or_time(run(count));
                let count = (2..=rest.len().min(MOST_COMMAS + 1)).rfind(is_one).unwrap_or(1);
                items.push(run(count));
                (start, rest) = (start + length(count), &rest[count..]);
            }
        }
        let unquoted = |item: &'a str| {
            let inner = item.strip_prefix(['"', '“']).and_then(|own| own.strip_suffix(['"', '”']));
            inner.filter(|inner| !inner.contains(['"', '“'])).unwrap_or(item)
        };
        items.into_iter().map(unquoted).filter(|item| !item.is_empty()).collect()
    }
}

/// The index of the first of a column's different texts that is a list of items. A comma alone is
/// no evidence, as `Paris, France` and `Lyon, France` show. One of the items must also be `named`
/// by the author, or stand alone in another text, or have another position there.
pub fn find_list(texts: &[&str], named: &[String]) -> Option<usize> {
    if !texts.iter().any(|text| text.contains([',', ';'])) {
        return None;
    }
    let separator = Separator::of(texts);
    let items = |text| match Number::read(text) {
        Some(number)
            if !number.unit.before.contains([',', ';'])
                && !number.unit.after.contains([',', ';']) =>
        {
            vec![text]
        }
        _ => separator.items(text, &|_| false),
    };
    let lists: Vec<Vec<&str>> = texts.iter().map(|&text| items(text)).collect();
    let place = |list: &[&str], at: usize| (list.len() > 1).then_some(at);
    let mut places: HashMap<&str, Option<usize>> =
        named.iter().map(|name| (name.as_str(), None)).collect();
    for list in &lists {
        for (at, item) in list.iter().enumerate() {
            let own = place(list, at);
            places.entry(item).or_insert(own).take_if(|first| Some(*first) != own);
        }
    }
    lists.iter().position(|list| list.len() > 1 && list.iter().any(|item| places[item].is_none()))
}

/// Splits the text at semicolons and line breaks.
fn parts(text: &str) -> impl Iterator<Item = &str> {
    pieces(text, |_, c| c == ';' || c == '\n').into_iter().map(str::trim)
}

/// Splits the text at the separators that stand outside brackets, quotes and maths. A separator
/// must be one byte long.
fn pieces(text: &str, is_separator: impl Fn(usize, char) -> bool) -> Vec<&str> {
    let count = |signs: &[char]| text.matches(signs).count();
    let has_brackets = count(&['(', '[', '{', '“']) == count(&[')', ']', '}', '”']);
    // A dollar before a digit is money, unless another closes the formula.
    let has_maths = count(&['$']) % 2 == 0
        && text.split('$').skip(1).any(|after| !after.starts_with(|c: char| c.is_ascii_digit()));
    let has_quotes = count(&['"']) % 2 == 0;
    let (mut found, mut start, mut previous) = (Vec::new(), 0, ' ');
    let (mut depth, mut is_quoted, mut is_maths) = (0, false, false);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' | '{' | '“' if has_brackets => depth += 1,
            ')' | ']' | '}' | '”' if has_brackets => depth -= 1,
            _ if previous == '\\' => {}
            '"' if has_quotes => is_quoted = !is_quoted,
            '$' if has_maths => is_maths = !is_maths,
            _ if depth <= 0 && !is_quoted && !is_maths && is_separator(at, c) => {
                found.push(&text[start..at]);
                start = at + 1;
            }
            _ => {}
        }
        previous = c;
    }
    found.push(&text[start..]);
    found
}
