//! Goes through a source file from command to command, and reads arguments with their places.

use super::cursor::{Cursor, is_word};
use super::lexer::{Category, Syntax};
use crate::diagnostic::Span;

/// A token at which a [`Scanner`] stops.
pub enum Landmark<'a> {
    /// The name of a command without its backslash, and the offset of the backslash in the file.
    Command(&'a str, usize),
    Open,
    Close,
}

/// A cursor whose findings are spans of the file that it reads.
#[derive(Clone)]
pub struct Scanner<'a> {
    file: &'a Span,
    pub cursor: Cursor<'a>,
    /// Whether `@` is part of the names of commands, as it is in a package and after `\makeatletter`.
    pub at_is_letter: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a Span) -> Self {
        Self::with_cursor(file, Cursor::of_file(file.text()))
    }

    /// The cursor must end where `file` does.
    pub(super) fn with_cursor(file: &'a Span, cursor: Cursor<'a>) -> Self {
        Self { file, cursor, at_is_letter: false }
    }

    pub fn rest(&self) -> &'a str {
        self.cursor.rest()
    }

    /// The offset of the cursor in the file.
    pub fn at(&self) -> usize {
        self.file.range.len() - self.rest().len()
    }

    pub fn go_to(&mut self, offset: usize) {
        self.cursor = self.cursor.within(&self.file.text()[offset..]);
    }

    /// The text from the offset `start` to the cursor.
    pub fn since(&self, start: usize) -> Span {
        self.span(start, self.at())
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        self.file.slice(start..end)
    }

    /// The next brace or command of letters, outside comments.
    pub fn landmark(&mut self) -> Option<Landmark<'a>> {
        loop {
            let (category, start) = (self.cursor.category()?, self.at());
            let text = match category {
                Category::Command if self.at_is_letter => self.cursor.internal_token()?,
                _ => self.cursor.piece()?.1,
            };
            match category {
                Category::Open => return Some(Landmark::Open),
                Category::Close => return Some(Landmark::Close),
                Category::Command if is_word(text) => {
                    return Some(Landmark::Command(&text[1..], start));
                }
                _ => {}
            }
        }
    }

    /// Takes a star if one follows in this line, and says whether it did.
    pub fn star(&mut self) -> bool {
        !self.cursor.pass_matching(Syntax::star).is_empty()
    }

    pub fn group(&mut self) -> Option<Span> {
        self.cursor.group().map(|text| self.file.locate(text))
    }

    pub fn optional(&mut self) -> Option<Span> {
        self.cursor.optional().map(|text| self.file.locate(text))
    }

    /// What an argument in `<…>` holds, if one comes next.
    pub fn angled(&mut self) -> Option<Span> {
        self.cursor.between("<", ">").map(|text| self.file.locate(text))
    }

    /// The name of a file after `\input`, up to the next space.
    pub fn file_name(&mut self) -> Option<Span> {
        let name = self.cursor.pass_matching(Syntax::file_name).trim_ascii_start();
        (!name.is_empty()).then(|| self.file.locate(name))
    }

    /// A command that is defined or set, with or without braces around it. An `@` can only be part
    /// of its name, whatever it is elsewhere.
    pub fn command(&mut self) -> Option<Span> {
        let name = self.cursor.attempt(|cursor| {
            cursor.skip_token("=");
            let is_braced = cursor.skip_token("{");
            let name = cursor.internal_token()?;
            let is_command = is_word(name) || name.starts_with("\\@");
            (is_command && (!is_braced || cursor.skip_token("}"))).then_some(name)
        });
        name.map(|name| self.file.locate(name))
    }

    /// The name of the environment after `\begin` or `\end`, and whether it stands in `<…>`.
    pub fn environment(&mut self) -> Option<(Span, bool)> {
        let braced = self.group().map(|name| (name, false));
        braced.or_else(|| {
            self.angled().filter(|name| name.text() == "context").map(|name| (name, true))
        })
    }

    /// Skips what a definition names, and its parameters, up to its body.
    pub fn skip_defined_name(&mut self) {
        self.star();
        if self.group().is_none() {
            self.skip_operand();
        }
        for _ in 0..2 {
            self.optional();
        }
        self.cursor.pass_matching(Syntax::parameters);
    }

    /// Skips one token that TeX does not run. A brace is left, so that groups are still counted.
    fn skip_operand(&mut self) {
        self.cursor
            .attempt(|cursor| cursor.internal_token().filter(|&own| !matches!(own, "{" | "}")));
    }

    /// Skips the arguments of this command if TeX does not run them. Says whether it did.
    pub fn skip_literal(&mut self, command: &str) -> bool {
        match command {
            "verb" | "Verb" => {
                self.star();
                if command == "Verb" {
                    self.optional();
                }
                self.cursor.pass_matching(Syntax::verb_argument);
            }
            "lstinline" | "mintinline" | "mint" => {
                self.optional();
                if command != "lstinline" {
                    self.group();
                }
                self.cursor.pass_matching(Syntax::inline_argument);
            }
            "url" | "nolinkurl" => _ = self.cursor.pass_matching(Syntax::inline_argument),
            "href" | "path" if self.rest().starts_with('{') => {
                self.cursor.pass_matching(Syntax::inline_argument);
            }
            "let" => {
                self.skip_operand();
                self.cursor.skip_token("=");
                self.skip_operand();
            }
            "newif" | "string" | "noexpand" | "meaning" => _ = self.command(),
            _ => return false,
        }
        true
    }

    /// Skips to after `end`, as a verbatim environment does.
    pub fn skip_past(&mut self, end: &str) {
        self.cursor.pass(self.rest().find(end).map_or(self.rest().len(), |at| at + end.len()));
    }

    /// Skips the branch of a conditional that is not taken. Says whether an `\else` ended it.
    pub fn skip_branch(&mut self) -> bool {
        let mut depth = 0;
        while let Some(landmark) = self.landmark() {
            match landmark {
                Landmark::Command("fi", _) if depth == 0 => break,
                Landmark::Command("else", _) if depth == 0 => return true,
                Landmark::Command("fi", _) => depth -= 1,
                Landmark::Command(name, _) if self.is_conditional(name) => depth += 1,
                _ => {}
            }
        }
        false
    }

    /// Whether the command just read needs a `\fi`. The tests of packages, such as `\ifthenelse`,
    /// take their branches in braces instead.
    pub fn is_conditional(&self, name: &str) -> bool {
        const MACROS: [&str; 6] = ["ifthenelse", "ifdef", "ifundef", "ifcs", "ifstr", "ifblank"];
        let takes_arguments = || {
            self.rest().trim_start().starts_with('{')
                || MACROS.iter().any(|prefix| name.starts_with(prefix))
        };
        matches!(name, "if" | "ifx" | "ifdefined" | "ifcsname" | "iftrue" | "iffalse")
            || name.starts_with("if") && name != "iff" && !takes_arguments()
    }
}
