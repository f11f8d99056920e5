//! Runs the grammar over a text, and notes where each of its pieces begins.

use std::sync::Arc;

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/tex.pest"]
#[grammar = "../grammar/diagram.pest"]
struct Grammar;

/// A rule of the grammar.
pub type Syntax = Rule;

/// The bytes that the parser is given at a time. It needs up to eighty times as much memory.
pub const WINDOW: usize = 1 << 12;

/// What a piece of TeX is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Category {
    Command,
    Open,
    Close,
    Comment,
    /// Characters without a meaning of their own. In a block, they are one word.
    Text,
    /// In a block: spaces and line ends.
    Blank,
    /// In a block: one of `&,=[]()*`.
    Punctuation,
    /// In a block: `\\` or another command that ends the row of a table.
    RowEnd,
}

/// For each byte of a text, the category of the piece that begins there, if one does.
pub type Starts = Arc<[Option<Category>]>;

/// Splits all of `text` by the rule `running_text` or `block`. A `%` after the first `comments_end`
/// bytes is an ordinary character.
pub fn starts(syntax: Syntax, text: &str, comments_end: usize) -> Starts {
    let mut starts: Starts = std::iter::repeat_n(None, text.len()).collect();
    // Most names are one run of characters, for which starting the parser would be all the work.
    if syntax == Syntax::running_text && !text.bytes().any(|byte| b"\\{}%".contains(&byte)) {
        return starts;
    }
    let unshared = Arc::make_mut(&mut starts);
    let (mut from, mut window) = (0, WINDOW);
    loop {
        let (end, mut last) = (text.floor_char_boundary(from + window), from);
        let pairs = Grammar::parse(syntax, &text[from..end]);
        for event in pairs.into_iter().flat_map(|pairs| pairs.tokens()) {
            let pest::Token::Start { rule, pos } = event else { continue };
            let at = from + pos.pos();
            if at < end {
                (unshared[at], last) = (Some(category(rule, at < comments_end)), at);
            }
        }
        if end == text.len() {
            return starts;
        }
        // The window may have cut its last piece short, so the next window begins with that piece.
        (from, window) = if last > from { (last, WINDOW) } else { (from, 2 * window) };
    }
}

fn category(rule: Rule, has_comments: bool) -> Category {
    match rule {
        Rule::command => Category::Command,
        Rule::open => Category::Open,
        Rule::close => Category::Close,
        Rule::percent if has_comments => Category::Comment,
        Rule::blank => Category::Blank,
        Rule::punctuation => Category::Punctuation,
        Rule::row_end => Category::RowEnd,
        _ => Category::Text,
    }
}

/// How many bytes at the start of `text` the rule matches.
pub fn length(syntax: Syntax, text: &str) -> usize {
    Grammar::parse(syntax, text).map_or(0, |pairs| pairs.as_str().len())
}

/// The named parts of what the rule matches at the start of `text`.
pub fn parts(syntax: Syntax, text: &str) -> impl Iterator<Item = &str> {
    let pairs = Grammar::parse(syntax, text).into_iter().flatten();
    pairs.flat_map(|pair| pair.into_inner()).map(|part| part.as_str())
}
