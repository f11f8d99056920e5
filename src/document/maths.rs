//! Whether a block stands in display maths.

use crate::tex::Cursor;

const DISPLAYS: [&str; 8] =
    ["equation", "displaymath", "align", "alignat", "flalign", "gather", "multline", "eqnarray"];

/// Whether display maths is open in one file, up to the last block that was asked about.
#[derive(Default)]
pub struct Display {
    /// The offset up to which the file has been followed.
    read: usize,
    is_open: bool,
}

impl Display {
    /// Whether a display is open at `block`, a range of the `text` that `cursor` reads. Blocks must be
    /// asked about in their order.
    pub fn is_around<'a>(
        &mut self,
        cursor: &Cursor<'a>,
        text: &'a str,
        block: std::ops::Range<usize>,
    ) -> bool {
        let between = &text[self.read.min(block.start)..block.start];
        self.read = block.end;
        // No display has a paragraph in it, which spares reading most of the text.
        let lines = || between.split_inclusive('\n');
        let is_blank = |line: &&str| line.ends_with('\n') && line.trim().is_empty();
        let length: usize = lines().rev().take_while(|line| !is_blank(line)).map(str::len).sum();
        let first = lines().next().map_or(0, str::len);
        self.is_open &= between.len() - length <= first;
        let mut cursor = cursor.within(&between[between.len() - length..]);
        while let Some(token) = cursor.next() {
            match token {
                "\\[" | "\\]" => self.is_open = token == "\\[",
                "$" if cursor.rest().starts_with('$') => {
                    cursor.next();
                    self.is_open = !self.is_open;
                }
                "\\begin" | "\\end" => {
                    match cursor.group().unwrap_or_default().trim_end_matches('*') {
                        "document" => self.is_open = false,
                        name if DISPLAYS.contains(&name) => self.is_open = token == "\\begin",
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        self.is_open
    }
}
