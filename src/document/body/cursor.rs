//! Reading one cell or a column specification token by token, as TeX takes arguments.

use crate::context::typed::next_token;
use crate::document::macros::Definition;

const LONGEST_OPTION: usize = 200;

/// A place in a text without comments.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    /// The next command or character that is not a space.
    pub fn token(&mut self) -> Option<&'a str> {
        let token;
        (token, self.0) = next_token(self.0.trim_start())?;
        Some(token)
    }

    pub fn is_done(self) -> bool {
        self.0.trim().is_empty()
    }

    /// Passes this character if it comes next.
    pub fn skip(&mut self, wanted: char) -> bool {
        self.0.trim_start().strip_prefix(wanted).map(|rest| self.0 = rest).is_some()
    }

    /// What stands between `open` and the first `close` outside braces, if `open` comes next.
    pub fn between(&mut self, open: char, close: char) -> Option<&'a str> {
        let inside = self.0.trim_start().strip_prefix(open)?;
        let (mut rest, mut depth) = (inside, 0);
        while let Some((token, after)) = next_token(rest) {
            if depth == 0 && token.starts_with(close) {
                self.0 = after;
                return Some(&inside[..inside.len() - rest.len()]);
            }
            depth += i32::from(token == "{") - i32::from(token == "}");
            rest = after;
            // Braces are known to match, but a bracket may never be closed.
            if open != '{' && inside.len() - rest.len() > LONGEST_OPTION {
                break;
            }
        }
        None
    }

    pub fn group(&mut self) -> Option<&'a str> {
        self.between('{', '}')
    }

    pub fn argument(&mut self) -> Option<&'a str> {
        self.group().or_else(|| self.token())
    }

    /// Passes a star, an overlay and optional arguments.
    pub fn options(&mut self) {
        if self.0.starts_with('*') && self.0[1..].starts_with(['{', '[']) {
            self.skip('*');
        }
        self.brackets();
    }

    fn brackets(&mut self) {
        while self.between('<', '>').or_else(|| self.between('[', ']')).is_some() {}
    }

    /// Passes so many arguments, and the options around them.
    pub fn skip_arguments(&mut self, count: usize) {
        self.options();
        for _ in 0..count {
            self.argument();
            self.brackets();
        }
    }

    /// Takes the arguments of a macro, and returns what it stands for.
    pub fn expand(&mut self, definition: &Definition, body: &str) -> String {
        let first =
            definition.default.as_deref().map(|default| self.between('[', ']').unwrap_or(default));
        let others = std::iter::repeat_with(|| self.argument().unwrap_or_default());
        let arguments: Vec<&str> =
            first.into_iter().chain(others).take(definition.parameters).collect();
        let mut parts = body.split('#');
        let start = parts.next().unwrap_or_default().to_string();
        parts.fold(start, |text, part| {
            let index = part.chars().next().and_then(|digit| digit.to_digit(10)?.checked_sub(1));
            match index.and_then(|index| arguments.get(index as usize)) {
                Some(argument) => text + argument + &part[1..],
                None => text + part,
            }
        })
    }
}
