//! A place in a text of TeX, from which tokens and arguments are taken.

use super::lexer::{self, Category, Starts, Syntax};

/// Braces that nest deeper are not followed. The search for the end of a group gives up there too,
/// so a text that is full of unclosed groups is not read to its end for each of them.
pub const MOST_NESTING: usize = 256;

/// As an iterator, it yields the tokens of TeX: commands and single characters, without comments.
#[derive(Clone)]
pub struct Cursor<'a> {
    rest: &'a str,
    starts: Starts,
    /// The index in `starts` at which `rest` ends.
    end: usize,
}

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            match self.category()? {
                Category::Comment => _ = self.piece(),
                Category::Command | Category::RowEnd => return Some(self.piece()?.1),
                _ => return self.character(),
            }
        }
    }
}

impl<'a> Cursor<'a> {
    /// At the start of a name or a value. A `%` in its last line is a percent sign, since a comment
    /// there would have hidden the brace after it, and a command line has no comments.
    pub fn new(text: &'a str) -> Self {
        let last_line = text.rfind(['\n', '\r']).unwrap_or(0);
        Self::over(text, lexer::starts(Syntax::running_text, text, last_line), text.len())
    }

    /// At the start of the text of a file, where every `%` begins a comment.
    pub fn of_file(text: &'a str) -> Self {
        Self::over(text, lexer::starts(Syntax::running_text, text, text.len()), text.len())
    }

    /// At the start of a text that has been split already, and ends at the index `end` of `starts`.
    pub(super) fn over(text: &'a str, starts: Starts, end: usize) -> Self {
        Self { rest: text, starts, end }
    }

    /// At the start of `part`, which must be a slice of the text that this cursor was made for.
    pub fn within(&self, part: &'a str) -> Self {
        let end_of = |text: &str| text.as_ptr() as usize + text.len();
        let end = self.end + end_of(part) - end_of(self.rest);
        Self::over(part, self.starts.clone(), end)
    }

    /// The text that is still to be read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// What has been read since the rest was `earlier`.
    pub fn since(&self, earlier: &'a str) -> &'a str {
        &earlier[..earlier.len() - self.rest.len()]
    }

    fn starts(&self) -> &[Option<Category>] {
        &self.starts[self.end - self.rest.len()..self.end]
    }

    /// Takes so many bytes, whatever they are.
    pub fn pass(&mut self, bytes: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(bytes);
        passed
    }

    /// Takes one character, even from the name of a command.
    pub fn character(&mut self) -> Option<&'a str> {
        Some(self.pass(self.rest.chars().next()?.len_utf8()))
    }

    /// Takes all that is left.
    pub fn pass_all(&mut self) -> &'a str {
        self.pass(self.rest.len())
    }

    /// Takes what a rule of the grammar matches here.
    pub fn pass_matching(&mut self, syntax: Syntax) -> &'a str {
        self.pass(lexer::length(syntax, self.rest))
    }

    /// The named parts of what a rule of the grammar matches here. Nothing is taken.
    pub fn parts(&self, syntax: Syntax) -> impl Iterator<Item = &'a str> + use<'a> {
        lexer::parts(syntax, self.rest)
    }

    /// Runs `read`, and goes back to where the cursor was if that finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.rest;
        let found = read(self);
        if found.is_none() {
            self.rest = before;
        }
        found
    }

    /// The category of the next piece. The rest of a piece that has been begun is text.
    pub(super) fn category(&self) -> Option<Category> {
        Some(self.starts().first()?.unwrap_or(Category::Text))
    }

    /// The next piece as the grammar has it: a command, a brace, a comment or a run of characters.
    pub(super) fn piece(&mut self) -> Option<(Category, &'a str)> {
        let category = self.category()?;
        if category == Category::Comment {
            return Some((category, self.pass_matching(Syntax::comment)));
        }
        let length = 1 + self.starts()[1..].iter().take_while(|start| start.is_none()).count();
        Some((category, self.pass(length)))
    }

    /// The next token that is not a space, as it is where `@` is a letter.
    pub fn internal_token(&mut self) -> Option<&'a str> {
        self.skip_spaces();
        let (start, token) = (self.rest, self.next()?);
        if token == "\\@" || is_word(token) && self.rest.starts_with('@') {
            self.pass_matching(Syntax::internal_name);
        }
        Some(self.since(start))
    }

    /// Passes spaces, line ends and comments.
    pub fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start();
        while self.category() == Some(Category::Comment) {
            self.piece();
            self.rest = self.rest.trim_start();
        }
    }

    /// The next token that is not a space.
    pub fn token(&mut self) -> Option<&'a str> {
        self.skip_spaces();
        self.next()
    }

    /// The next token, which may be a space. Like TeX, this drops the spaces after a command of letters.
    pub fn printed_token(&mut self) -> Option<&'a str> {
        let token = self.next()?;
        if is_word(token) {
            self.skip_spaces();
        }
        Some(token)
    }

    /// Whether only spaces are left.
    pub fn is_done(&self) -> bool {
        self.clone().token().is_none()
    }

    /// Takes this token if it comes next, after any spaces, and says whether it did.
    pub fn skip_token(&mut self, wanted: &str) -> bool {
        self.attempt(|cursor| cursor.token().filter(|&token| token == wanted)).is_some()
    }

    /// Takes the tokens up to the first of `ends` that stands outside braces. Returns the text before
    /// it, and which it was. Takes nothing if the text or the group around it ends first.
    pub fn until(&mut self, ends: &[&str]) -> Option<(&'a str, &'a str)> {
        let (start, mut depth) = (self.rest, 0_usize);
        self.attempt(|cursor| {
            loop {
                match cursor.next()? {
                    end if depth == 0 && ends.contains(&end) => {
                        return Some((cursor.since(start).strip_suffix(end)?, end));
                    }
                    "{" => depth = Some(depth + 1).filter(|&depth| depth < MOST_NESTING)?,
                    "}" => depth = depth.checked_sub(1)?,
                    _ => {}
                }
            }
        })
    }

    /// What the next group holds, if a group comes next.
    pub fn group(&mut self) -> Option<&'a str> {
        self.attempt(|cursor| Some(cursor.skip_token("{").then(|| cursor.until(&["}"]))??.0))
    }

    /// What stands between two tokens such as `[` and `]`, if the first comes next and only once.
    pub fn between(&mut self, open: &str, close: &str) -> Option<&'a str> {
        self.attempt(|cursor| {
            let (inside, end) = cursor.skip_token(open).then(|| cursor.until(&[close, open]))??;
            (end == close).then_some(inside)
        })
    }

    /// What the optional argument holds, if one comes next.
    pub fn optional(&mut self) -> Option<&'a str> {
        self.between("[", "]")
    }

    /// What the next group holds, or else the next token. An unclosed group holds all that is left.
    pub fn argument(&mut self) -> Option<&'a str> {
        self.group().or_else(|| match self.token()? {
            "{" => Some(self.pass_all()),
            token => Some(token),
        })
    }

    /// Passes a star, an overlay of beamer and optional arguments.
    pub fn skip_options(&mut self) {
        if self.rest.starts_with("*{") || self.rest.starts_with("*[") {
            self.next();
        }
        self.skip_brackets();
    }

    fn skip_brackets(&mut self) {
        while self.between("<", ">").or_else(|| self.optional()).is_some() {}
    }

    /// Passes so many arguments, and the options around them.
    pub fn skip_arguments(&mut self, count: usize) {
        self.skip_options();
        for _ in 0..count {
            self.argument();
            self.skip_brackets();
        }
    }

    /// The comments in the rest, each from its `%` to the end of its line.
    pub fn comments(mut self) -> impl Iterator<Item = &'a str> {
        let pieces = std::iter::from_fn(move || self.piece());
        let comments = pieces.filter(|&(category, _)| category == Category::Comment);
        comments.filter_map(|(_, text)| text.split(['\n', '\r']).next())
    }

    /// The rest on one line, as TeX reads it: without comments, and with single spaces.
    pub fn on_one_line(mut self) -> String {
        let (mut line, mut last) = (String::with_capacity(self.rest.len()), "");
        while let Some((category, text)) = self.piece() {
            if category == Category::Comment {
                self.rest = self.rest.trim_ascii_start();
                // Without the comment, the name of a command would run into the letters after it.
                line.extend(is_word(last).then_some(' '));
            } else {
                for c in text.chars().map(|c| if c.is_ascii_whitespace() { ' ' } else { c }) {
                    line.extend((c != ' ' || !line.ends_with(' ')).then_some(c));
                }
            }
            last = text;
        }
        line
    }
}

/// Whether a token is a command whose name is made of letters, unlike `\%` or `\,`.
pub fn is_word(token: &str) -> bool {
    matches!(token.as_bytes(), [b'\\', first, ..] if first.is_ascii_alphabetic())
}
