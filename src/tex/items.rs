//! The inside of a block as a stream of items: commands, whole groups, words and punctuation.

use std::ops::Range;

use super::cursor::{Cursor, MOST_NESTING};
use super::lexer::{self, Category, Starts, Syntax};
use super::scanner::Scanner;
use crate::diagnostic::{Diagnostic, Result, Span, quoted};

/// A stretch of a source whose braces are known to match and not to nest too deeply.
#[derive(Debug, Clone)]
pub struct Balanced {
    span: Span,
    /// The pieces of the whole text that was checked, which all of its parts share.
    starts: Starts,
    /// The offset of that text in the source.
    offset: usize,
}

impl Balanced {
    pub fn check(span: Span) -> Result<Self> {
        let starts = lexer::starts(Syntax::block, span.text(), span.range.len());
        let whole = Self { offset: span.range.start, span, starts };
        let fault = |brace: &str, message: &str, hint: &str| {
            Err(Diagnostic::error(message).at(&whole.span.locate(brace)).hint(hint))
        };
        let (mut cursor, mut open) = (whole.cursor(), Vec::new());
        while let Some((category, brace)) = cursor.piece() {
            match category {
                Category::Open if open.len() == MOST_NESTING => {
                    let message = format!("braces are nested more than {MOST_NESTING} deep");
                    return fault(brace, &message, "remove some of them");
                }
                Category::Open => open.push(brace),
                Category::Close if open.pop().is_none() => {
                    return fault(brace, "this `}` closes nothing", "remove it, or write `\\}`");
                }
                _ => {}
            }
        }
        match open.last() {
            Some(brace) => fault(brace, "this `{` is never closed", "add the `}`, or write `\\{`"),
            None => Ok(whole),
        }
    }

    pub fn span(&self) -> &Span {
        &self.span
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor::over(self.span.text(), self.starts.clone(), self.span.range.end - self.offset)
    }

    pub fn items(&self) -> Items<'_> {
        Items { whole: self, cursor: self.cursor() }
    }

    /// The part that `text` is, which must begin and end between two items.
    pub fn part(&self, text: &str) -> Self {
        self.at(self.span.locate(text).range)
    }

    /// The part at this range of the source.
    fn at(&self, range: Range<usize>) -> Self {
        Self { span: self.span.source.span(range), starts: self.starts.clone(), ..*self }
    }

    /// The part from the start of one item to the end of another.
    pub fn stretch(&self, first: Item, last: Item) -> Self {
        self.at(self.span.locate(first.text).range.start..self.span.locate(last.text).range.end)
    }

    /// The text without the blanks and comments at both ends.
    pub fn trimmed(&self) -> Self {
        let mut solid = self.items().filter(|item| !item.is_filler());
        let Some(first) = solid.next() else { return self.part(&self.span.text()[..0]) };
        self.stretch(first, solid.last().unwrap_or(first))
    }

    /// The trimmed text, without one pair of braces around all of it.
    pub fn unbraced(&self) -> Self {
        let trimmed = self.trimmed();
        let first =
            trimmed.items().next().filter(|item| item.text.len() == trimmed.span.range.len());
        first
            .and_then(Item::inside)
            .map_or_else(|| trimmed.clone(), |inside| trimmed.part(inside).trimmed())
    }

    /// The parts between the items that are `separator`.
    pub fn split(&self, separator: &str) -> impl Iterator<Item = Self> {
        let mut items = Some(self.items());
        std::iter::from_fn(move || {
            let start = items.as_ref()?.rest();
            let has_more = items.as_mut()?.any(|item| item.text == separator);
            let read = items.as_ref()?.cursor.since(start);
            items.take_if(|_| !has_more);
            Some(self.part(if has_more { read.strip_suffix(separator)? } else { read }))
        })
    }

    /// The trimmed text on one line, as TeX reads it: without comments, and with single spaces.
    pub fn on_one_line(&self) -> String {
        self.trimmed().cursor().on_one_line()
    }
}

/// One piece of a block. A group is one item, of the category `Open`.
#[derive(Debug, Clone, Copy)]
pub struct Item<'a> {
    pub category: Category,
    pub text: &'a str,
}

impl<'a> Item<'a> {
    /// Whether it is a blank or a comment. All other items are called solid.
    pub fn is_filler(self) -> bool {
        matches!(self.category, Category::Blank | Category::Comment)
    }

    pub fn is_command(self) -> bool {
        self.category == Category::Command
    }

    pub fn is_group(self) -> bool {
        self.category == Category::Open
    }

    pub fn is_word(self) -> bool {
        self.category == Category::Text
    }

    /// What the item holds, if it is a group.
    pub fn inside(self) -> Option<&'a str> {
        self.is_group().then(|| &self.text[1..self.text.len() - 1])
    }
}

/// A place between two items of a [`Balanced`] text.
#[derive(Clone)]
pub struct Items<'a> {
    whole: &'a Balanced,
    cursor: Cursor<'a>,
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        let start = self.rest();
        let (category, text) = self.cursor.piece()?;
        if category != Category::Open {
            return Some(Item { category, text });
        }
        self.cursor.until(&["}"])?;
        Some(Item { category, text: self.cursor.since(start) })
    }
}

impl<'a> Items<'a> {
    /// The text that is still to be read.
    pub fn rest(&self) -> &'a str {
        self.cursor.rest()
    }

    /// The tokens of an item, also those inside its braces.
    pub fn tokens_of(&self, item: Item<'a>) -> Cursor<'a> {
        self.cursor.within(item.text)
    }

    pub fn locate(&self, text: &str) -> Span {
        self.whole.span.locate(text)
    }

    /// The part from the start of `item` to here.
    pub fn since(&self, item: Item) -> Balanced {
        self.whole.at(self.locate(item.text).range.start..self.locate(self.rest()).range.start)
    }

    /// Lets `read` go on from here with a scanner, and keeps its place if it finds something.
    pub fn scan<T>(&mut self, read: impl FnOnce(&mut Scanner) -> Option<T>) -> Option<T> {
        let mut scanner = Scanner::with_cursor(&self.whole.span, self.cursor.clone());
        let found = read(&mut scanner)?;
        self.cursor = scanner.cursor;
        Some(found)
    }

    /// The next item that is not a blank or a comment.
    pub fn solid(&mut self) -> Option<Item<'a>> {
        self.find(|item| !item.is_filler())
    }

    /// The next solid item, if it is wanted. Otherwise nothing is taken.
    pub fn solid_if(&mut self, is_wanted: impl Fn(Item<'a>) -> bool) -> Option<Item<'a>> {
        let mut ahead = self.clone();
        let item = ahead.solid().filter(|&item| is_wanted(item))?;
        *self = ahead;
        Some(item)
    }

    /// What the next group holds, if a group comes next.
    pub fn group(&mut self) -> Option<Balanced> {
        let inside = self.solid_if(Item::is_group)?.inside()?;
        Some(self.whole.part(inside))
    }

    /// What the next group holds, which `command` cannot do without.
    pub fn required(&mut self, command: Item, usage: &str) -> Result<Balanced> {
        self.group().ok_or_else(|| {
            Diagnostic::error(format!("{} lacks an argument", quoted(command.text)))
                .at(&self.locate(command.text))
                .hint(format!("write `{usage}`"))
        })
    }

    /// What stands between two signs such as `[` and `]`, if the first comes next.
    pub fn delimited(&mut self, open: &str, close: &str) -> Result<Option<Balanced>> {
        let Some(opening) = self.solid_if(|item| item.text == open) else { return Ok(None) };
        match self.cursor.until(&[close]) {
            Some((inside, _)) => Ok(Some(self.whole.part(inside))),
            None => Err(Diagnostic::error(format!("this `{open}` is never closed"))
                .at(&self.locate(opening.text))
                .hint(format!("add the `{close}`"))),
        }
    }

    /// What an overlay such as `<2->` holds, if one follows directly. A cell that begins with the
    /// sign `<` is no overlay.
    pub fn overlay(&mut self) -> Option<&'a str> {
        let is_overlay = |slides: &&str| !slides.contains(['\\', '{', '&', '%', '\n']);
        let read = |cursor: &mut Cursor<'a>| cursor.between("<", ">").filter(is_overlay);
        self.rest().starts_with('<').then(|| self.cursor.attempt(read))?
    }

    /// Skips the star and all arguments that follow a command.
    pub fn skip_arguments(&mut self) -> Result<()> {
        self.solid_if(|item| item.text == "*");
        while self.group().is_some() || self.delimited("[", "]")?.is_some() {}
        Ok(())
    }
}
