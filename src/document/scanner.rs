//! A cursor over TeX source that yields commands and braces, and reads arguments on request.

use pest::Parser;

use crate::diagnostic::Span;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/scan.pest"]
struct Grammar;

pub enum Token<'a> {
    /// Its name without the backslash, and where it starts.
    Command(&'a str, usize),
    Open,
    Close,
}

#[derive(Clone)]
pub struct Scanner<'a> {
    file: &'a Span,
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a Span) -> Self {
        Self { file, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.file.text()[self.at..]
    }

    /// From `start` to the cursor.
    pub fn since(&self, start: usize) -> Span {
        self.file.slice(start..self.at)
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        self.file.slice(start..end)
    }

    /// Advances over one rule, and returns its last part.
    fn take(&mut self, rule: Rule) -> Option<(Rule, &'a str)> {
        let pair = Grammar::parse(rule, self.rest()).ok()?.next()?;
        self.at += pair.as_str().len();
        pair.into_inner().next_back().map(|part| (part.as_rule(), part.as_str()))
    }

    fn argument(&mut self, rule: Rule) -> Option<Span> {
        self.take(rule).map(|(_, text)| self.file.locate(text))
    }

    /// The next command or brace outside comments.
    pub fn token(&mut self) -> Option<Token<'a>> {
        match self.take(Rule::token)? {
            (Rule::command, text) => Some(Token::Command(&text[1..], self.at - text.len())),
            (Rule::open, _) => Some(Token::Open),
            (Rule::close, _) => Some(Token::Close),
            _ => None,
        }
    }

    pub fn star(&mut self) -> bool {
        self.take(Rule::star_argument).is_some()
    }

    pub fn group(&mut self) -> Option<Span> {
        self.argument(Rule::group_argument)
    }

    pub fn optional(&mut self) -> Option<Span> {
        self.argument(Rule::optional_argument)
    }

    pub fn angled(&mut self) -> Option<Span> {
        self.argument(Rule::angle_argument)
    }

    /// A file name after `\input`, up to the next space.
    pub fn bare(&mut self) -> Option<Span> {
        self.argument(Rule::bare_argument)
    }

    /// A command, with or without braces around it.
    pub fn command(&mut self) -> Option<Span> {
        self.argument(Rule::command_argument)
    }

    /// The name of the environment after `\begin` or `\end`, and whether it stands in `<…>`.
    pub fn environment(&mut self) -> Option<(Span, bool)> {
        let braced = self.group().map(|name| (name, false));
        braced.or_else(|| {
            self.angled().filter(|name| name.text() == "context").map(|name| (name, true))
        })
    }

    pub fn skip_defined_name(&mut self) {
        self.take(Rule::defined_name);
    }

    /// Skips the arguments of this command if TeX does not run them. Says whether it did.
    pub fn skip_literal(&mut self, command: &str) -> bool {
        match command {
            "verb" | "Verb" => {
                self.star();
                if command == "Verb" {
                    self.optional();
                }
                self.take(Rule::verb_argument)
            }
            "lstinline" | "mintinline" | "mint" => {
                self.optional();
                if command != "lstinline" {
                    self.group();
                }
                self.take(Rule::inline_argument)
            }
            "url" | "nolinkurl" => self.take(Rule::inline_argument),
            "href" | "path" if self.rest().starts_with('{') => self.take(Rule::inline_argument),
            "let" => self.take(Rule::let_operands),
            "newif" | "string" | "noexpand" | "meaning" => self.take(Rule::command_argument),
            _ => return false,
        };
        true
    }

    /// Skips to after `end`, as a verbatim environment does.
    pub fn skip_past(&mut self, end: &str) {
        self.at += self.rest().find(end).map_or(self.rest().len(), |at| at + end.len());
    }

    /// Skips the branch of a conditional that is not taken. Says whether an `\else` ended it.
    pub fn skip_branch(&mut self) -> bool {
        let mut depth = 0;
        while let Some(token) = self.token() {
            match token {
                Token::Command("fi", _) if depth == 0 => break,
                Token::Command("else", _) if depth == 0 => return true,
                Token::Command("fi", _) => depth -= 1,
                Token::Command(name, _) if self.is_conditional(name) => depth += 1,
                _ => {}
            }
        }
        false
    }

    /// Whether the command just read needs a `\fi`. Those of packages take braces instead.
    pub fn is_conditional(&self, name: &str) -> bool {
        const MACROS: [&str; 6] = ["ifthenelse", "ifdef", "ifundef", "ifcs", "ifstr", "ifblank"];
        let takes_arguments = self.rest().trim_start().starts_with('{')
            || MACROS.iter().any(|prefix| name.starts_with(prefix));
        matches!(name, "if" | "ifx" | "ifdefined" | "ifcsname" | "iftrue" | "iffalse")
            || name.starts_with("if") && name != "iff" && !takes_arguments
    }
}
