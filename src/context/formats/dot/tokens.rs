//! The tokens of the DOT language.

/// An ID of the language, a keyword or a sign.
#[derive(Clone, Copy)]
pub struct DotToken<'a> {
    /// The token as it is written, which is empty at the end of the file.
    pub text: &'a str,
    pub is_id: bool,
}

/// The text that has not been read yet. A copy of it serves to look ahead.
#[derive(Clone, Copy)]
pub struct DotTokens<'a>(pub &'a str);

const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];

impl<'a> DotTokens<'a> {
    /// The next token. For a string or a comment that is never closed, that is its first character.
    pub fn peek(self) -> DotToken<'a> {
        let rest = self.without_comments();
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_' || !c.is_ascii();
        let span = |from: usize, is_part: &dyn Fn(char) -> bool| {
            rest[from..].find(|c| !is_part(c)).map_or(rest.len(), |at| from + at)
        };
        let id = match rest.chars().next() {
            Some('"') => closing_quote(rest),
            Some('<') => closing_bracket(rest),
            Some(first) if is_letter(first) => {
                Some(span(0, &|c| is_letter(c) || c.is_ascii_digit()))
            }
            Some(first @ ('-' | '.' | '0'..='9')) => {
                let end = span(usize::from(first == '-'), &|c| c.is_ascii_digit() || c == '.');
                rest[..end].contains(|c: char| c.is_ascii_digit()).then_some(end)
            }
            _ => None,
        };
        let sign =
            if rest.starts_with("->") || rest.starts_with("--") { 2 } else { rest.len().min(1) };
        let text = &rest[..id.unwrap_or(sign)];
        let is_keyword = KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(text));
        DotToken { text, is_id: id.is_some() && !is_keyword }
    }

    pub fn take(&mut self) -> DotToken<'a> {
        let token = self.peek();
        self.0 = &self.without_comments()[token.text.len()..];
        token
    }

    /// Takes the next token if it is this sign or keyword.
    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_next = self.peek().text.eq_ignore_ascii_case(wanted);
        if is_next {
            self.take();
        }
        is_next
    }

    fn without_comments(self) -> &'a str {
        let mut rest = self.0.trim_start();
        loop {
            let after = if rest.starts_with("//") || rest.starts_with('#') {
                Some(&rest[rest.find('\n').unwrap_or(rest.len())..])
            } else {
                rest.strip_prefix("/*").and_then(|inner| Some(inner.split_once("*/")?.1))
            };
            let Some(after) = after else { return rest };
            rest = after.trim_start();
        }
    }
}

/// The length in bytes of the quoted string that begins the text.
fn closing_quote(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |c: char| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == '"' && !was_escaped
    };
    text[1..].find(closes).map(|at| at + 2)
}

/// The length in bytes of the HTML string `<…>` that begins the text.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    };
    text.find(closes).map(|at| at + 1)
}

impl DotToken<'_> {
    /// The string that an ID stands for. An HTML string stands for the text between its tags.
    pub fn value(self) -> String {
        let inner = || &self.text[1..self.text.len() - 1];
        if self.text.starts_with('"') {
            return inner().replace("\\\n", "").replace("\\\"", "\"");
        } else if !self.text.starts_with('<') {
            return self.text.into();
        }
        let mut parts = inner().split('<');
        let first = parts.next().unwrap_or_default().to_string();
        let text =
            parts.filter_map(|part| part.split_once('>')).fold(first, |text, (tag, rest)| {
                let is_break = ["br", "td"].iter().any(|name| tag.to_lowercase().starts_with(name));
                text + if is_break { " " } else { "" } + rest
            });
        quick_xml::escape::unescape(&text).map_or(text.clone(), String::from)
    }
}
