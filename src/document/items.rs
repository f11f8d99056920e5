//! The inside of a block as a stream of items: commands, groups, words and marks.

use pest::Parser;

use crate::context::typed::next_token;
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::figure::options::Setting;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/block.pest"]
struct Grammar;

const MOST_NESTING: usize = 256;

/// Text whose braces are known to match and not to nest too deeply.
#[derive(Debug, Clone)]
pub struct Balanced(Span);

impl Balanced {
    pub fn check(span: Span) -> Result<Self> {
        let (mut rest, mut open) = (span.text(), Vec::new());
        while let Some(pair) =
            Grammar::parse(Rule::brace, rest).ok().and_then(|mut pairs| pairs.next())
        {
            rest = &rest[pair.as_str().len()..];
            let Some(brace) =
                pair.into_inner().next_back().filter(|part| part.as_rule() != Rule::comment)
            else {
                break;
            };
            let fault = |message: &str, hint: &str| {
                Err(Diagnostic::error(message).at(&span.locate(brace.as_str())).hint(hint))
            };
            match brace.as_rule() {
                Rule::open if open.len() == MOST_NESTING => {
                    return fault(
                        &format!("braces are nested more than {MOST_NESTING} deep"),
                        "remove some of them",
                    );
                }
                Rule::open => open.push(brace.as_str()),
                _ if open.pop().is_none() => {
                    return fault("this `}` closes nothing", "remove it, or write `\\}`");
                }
                _ => {}
            }
        }
        match open.last() {
            Some(brace) => Err(Diagnostic::error("this `{` is never closed")
                .at(&span.locate(brace))
                .hint("add the `}`, or write `\\{`")),
            None => Ok(Self(span)),
        }
    }

    pub fn span(&self) -> &Span {
        &self.0
    }

    pub fn items(&self) -> Items<'_> {
        Items { whole: self, rest: self.0.text() }
    }

    /// The part from one item boundary to another.
    pub fn part(&self, text: &str) -> Self {
        Self(self.0.locate(text))
    }

    /// From the start of one of its items to the end of another.
    pub fn stretch(&self, first: Item, last: Item) -> Self {
        Self(
            self.0
                .source
                .span(self.0.locate(first.text).range.start..self.0.locate(last.text).range.end),
        )
    }

    /// Without the blanks and comments at both ends.
    pub fn trimmed(&self) -> Self {
        let mut solid = self.items().filter(|item| !item.is_filler());
        let Some(first) = solid.next() else { return Self(self.0.slice(0..0)) };
        self.stretch(first, solid.last().unwrap_or(first))
    }

    /// Trimmed, and without one pair of braces around all of it.
    pub fn unbraced(&self) -> Self {
        let trimmed = self.trimmed();
        let first = trimmed.items().next().filter(|item| item.text.len() == trimmed.0.range.len());
        first
            .and_then(Item::inside)
            .map_or_else(|| trimmed.clone(), |inside| trimmed.part(inside).trimmed())
    }

    /// The parts between the items that `separates` picks.
    pub fn split(&self, separates: impl Fn(Item) -> bool) -> impl Iterator<Item = Self> {
        let mut items = Some(self.items());
        std::iter::from_fn(move || {
            let start = items.as_ref()?.rest;
            let separator = items.as_mut()?.find(|&item| separates(item));
            let rest = items.as_ref()?.rest;
            items.take_if(|_| separator.is_none());
            Some(self.part(
                &start[..start.len() - rest.len() - separator.map_or(0, |item| item.text.len())],
            ))
        })
    }

    /// The text on one line, as TeX reads it: no comments, and single spaces.
    pub fn on_one_line(&self) -> String {
        let (mut line, trimmed) = (String::new(), self.trimmed());
        let (mut chars, mut is_in_command) = (trimmed.0.text().chars().peekable(), false);
        while let Some(c) = chars.next() {
            let was_in_command = is_in_command;
            is_in_command = match c {
                '\\' => chars.peek().is_some_and(char::is_ascii_alphabetic),
                _ => is_in_command && c.is_ascii_alphabetic(),
            };
            match c {
                '\\' => line
                    .extend([c].into_iter().chain(
                        chars.next().map(|c| if c.is_ascii_whitespace() { ' ' } else { c }),
                    )),
                '%' => {
                    while chars.next_if(|&c| c != '\n' && c != '\r').is_some() {}
                    while chars.next_if(char::is_ascii_whitespace).is_some() {}
                    // The comment did end a command's name.
                    line.extend(was_in_command.then_some(' '));
                }
                _ if c.is_ascii_whitespace() => line.extend((!line.ends_with(' ')).then_some(' ')),
                _ => line.push(c),
            }
        }
        line
    }

    /// A list of `key` and `key=value`, separated by commas.
    pub fn settings(&self) -> Vec<Setting> {
        let setting = |entry: Balanced| {
            let key = entry.split(|item| item.text == "=").next()?;
            let value = entry
                .0
                .text()
                .get(key.0.range.len() + 1..)
                .map(|value| entry.part(value).unbraced().0);
            let key = key.trimmed().0;
            (!key.range.is_empty() || value.is_some()).then_some(Setting { key, value })
        };
        self.split(|item| item.text == ",").filter_map(setting).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lexeme {
    Blank,
    Comment,
    RowEnd,
    Command,
    Group,
    /// One of `&,=[]()*`.
    Mark,
    Word,
}

/// The kind and the length of the item that begins the text. A table has millions of the small ones,
/// for which starting the parser would cost more than reading them.
fn first_item(text: &str) -> Option<(Lexeme, usize)> {
    let by_grammar = |rule: Rule| Some(Grammar::parse(rule, text).ok()?.as_str().len());
    let is_mark = |byte: &u8| b"&,=[]()*".contains(byte);
    let is_blank = |byte: &u8| b" \t\r\n".contains(byte);
    let run = |is_part: &dyn Fn(&u8) -> bool| {
        text.as_bytes().iter().take_while(|byte| is_part(byte)).count()
    };
    Some(match text.as_bytes().first()? {
        b'}' => return None,
        b'{' => (Lexeme::Group, by_grammar(Rule::group)?),
        b'%' => (Lexeme::Comment, by_grammar(Rule::comment)?),
        b'\\' => match next_token(text)? {
            ("\\\\", rest) => (Lexeme::RowEnd, 2 + usize::from(rest.starts_with('*'))),
            (end @ ("\\tabularnewline" | "\\cr" | "\\crcr"), _) => (Lexeme::RowEnd, end.len()),
            (command, _) => (Lexeme::Command, command.len()),
        },
        first if is_mark(first) => (Lexeme::Mark, 1),
        first if is_blank(first) => (Lexeme::Blank, run(&is_blank)),
        _ => (
            Lexeme::Word,
            run(&|byte| !(is_mark(byte) || is_blank(byte) || b"%\\{}".contains(byte))),
        ),
    })
}

#[derive(Debug, Clone, Copy)]
pub struct Item<'a> {
    pub kind: Lexeme,
    pub text: &'a str,
}

impl<'a> Item<'a> {
    pub fn is_filler(self) -> bool {
        matches!(self.kind, Lexeme::Blank | Lexeme::Comment)
    }

    /// What a group holds.
    pub fn inside(self) -> Option<&'a str> {
        (self.kind == Lexeme::Group).then(|| &self.text[1..self.text.len() - 1])
    }
}

#[derive(Clone)]
pub struct Items<'a> {
    whole: &'a Balanced,
    pub rest: &'a str,
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        let (kind, length) = first_item(self.rest)?;
        let text;
        (text, self.rest) = self.rest.split_at(length);
        Some(Item { kind, text })
    }
}

impl<'a> Items<'a> {
    pub fn locate(&self, text: &str) -> Span {
        self.whole.0.locate(text)
    }

    /// From the start of `item` to here.
    pub fn since(&self, item: Item) -> Balanced {
        let end = self.locate(self.rest).range.start;
        Balanced(self.whole.0.source.span(self.locate(item.text).range.start..end))
    }

    /// The next item that is not a blank or a comment.
    pub fn solid(&mut self) -> Option<Item<'a>> {
        self.find(|item| !item.is_filler())
    }

    /// The next solid item, if it is wanted; otherwise nothing is consumed.
    pub fn solid_if(&mut self, is_wanted: impl Fn(Item) -> bool) -> Option<Item<'a>> {
        let mut ahead = self.clone();
        let item = ahead.solid().filter(|&item| is_wanted(item))?;
        *self = ahead;
        Some(item)
    }

    pub fn group(&mut self) -> Option<Balanced> {
        let inside = self.solid_if(|item| item.kind == Lexeme::Group)?.inside()?;
        Some(self.whole.part(inside))
    }

    /// The next group, which `command` cannot do without.
    pub fn required(&mut self, command: Item, usage: &str) -> Result<Balanced> {
        self.group().ok_or_else(|| {
            Diagnostic::error(format!("{} lacks an argument", quoted(command.text)))
                .at(&self.locate(command.text))
                .hint(format!("write `{usage}`"))
        })
    }

    /// An argument between two marks, such as `[` and `]`, if one follows.
    pub fn delimited(&mut self, open: &str, close: &str) -> Result<Option<Balanced>> {
        let Some(opening) = self.solid_if(|item| item.text == open) else { return Ok(None) };
        let start = self.rest;
        if self.any(|item| item.text == close) {
            return Ok(Some(
                self.whole.part(&start[..start.len() - self.rest.len() - close.len()]),
            ));
        }
        Err(Diagnostic::error(format!("this `{open}` is never closed"))
            .at(&self.locate(opening.text))
            .hint(format!("add the `{close}`")))
    }

    /// What an overlay such as `<2->` holds, if one follows directly.
    pub fn overlay(&mut self) -> Option<&'a str> {
        let inside = self.rest.strip_prefix('<')?;
        let (slides, rest) = inside.split_at(inside.find(['>', '\\', '{', '}', '&', '%', '\n'])?);
        self.rest = rest.strip_prefix('>')?;
        Some(slides)
    }

    /// Skips the star and all arguments that follow a command.
    pub fn skip_arguments(&mut self) -> Result<()> {
        self.solid_if(|item| item.text == "*");
        while self.group().is_some() || self.delimited("[", "]")?.is_some() {}
        Ok(())
    }
}
