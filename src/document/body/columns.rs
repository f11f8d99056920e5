//! A column specification such as `l|*{3}{>{$}c<{$}}`.

use crate::document::macros::Scope;
use crate::tex::Cursor;

/// How many bytes of a specification are read in all, however often a `*` repeats them.
const MOST_STEPS: usize = 100_000;
/// How deep `*` and the author's own types of column may nest.
const MOST_NESTING: usize = 8;

/// For each column, whether it switches between text and maths. `None` if the text is no specification.
pub fn read(text: &str, scope: Option<Scope>) -> Option<Vec<bool>> {
    let mut reader =
        SpecificationReader { scope, columns: Vec::new(), is_switched: false, steps: MOST_STEPS };
    reader.read(text, 0)?;
    Some(reader.columns)
}

/// Whether a group at the start of a block is the specification of a `tabular` that was renamed to `context`, and not the text
/// of its corner. Authors name their own types of column with capitals, as they do corners.
pub fn is_specification(text: &str) -> bool {
    let has_known_part =
        text.contains(['l', 'c', 'r', '|', '{']) || text.chars().all(|c| "XLCRS ".contains(c));
    let has_keys = ["colspec", "hlines", "vlines"].iter().any(|key| text.contains(key));
    has_keys || has_known_part && read(text, None).is_some_and(|columns| columns.len() > 1)
}

struct SpecificationReader<'a> {
    scope: Option<Scope<'a>>,
    columns: Vec<bool>,
    /// Whether a `>{$}` has been read for the next column.
    is_switched: bool,
    steps: usize,
}

impl SpecificationReader<'_> {
    fn read(&mut self, text: &str, depth: usize) -> Option<()> {
        let mut cursor = Cursor::new(text);
        self.steps = self.steps.checked_sub(text.len() + 1).filter(|_| depth < MOST_NESTING)?;
        while let Some(token) = cursor.token() {
            match token {
                "|" | ":" | "?" => {}
                "@" | "!" | "<" | ";" => _ = cursor.argument()?,
                ">" => {
                    let code = cursor.argument()?;
                    self.is_switched |= code.contains('$') || code.contains("\\(");
                }
                "*" => {
                    let (count, inner) =
                        (cursor.argument()?.trim().parse().ok()?, cursor.argument()?);
                    (0..count).try_for_each(|_: usize| self.read(inner, depth + 1))?;
                }
                "l" | "c" | "r" => self.column(),
                "p" | "m" | "b" | "w" => {
                    cursor.group()?;
                    cursor.group();
                    self.column();
                }
                _ => match self.scope.and_then(|scope| scope.get(token)) {
                    Some(own) => self.read(&own.expand(&mut cursor), depth + 1)?,
                    None if token.starts_with(|c: char| c.is_ascii_uppercase()) => {
                        cursor.skip_options();
                        while cursor.group().is_some() {}
                        self.column();
                    }
                    None => return None,
                },
            }
        }
        Some(())
    }

    fn column(&mut self) {
        self.columns.push(std::mem::take(&mut self.is_switched));
    }
}
