//! Whether a block stands in display maths.

use crate::context::typed::next_token;

const DISPLAYS: [&str; 8] =
    ["equation", "displaymath", "align", "alignat", "flalign", "gather", "multline", "eqnarray"];

/// Follows one file from block to block.
#[derive(Default)]
pub struct Display {
    read: usize,
    is_open: bool,
}

impl Display {
    /// Whether a display is open at `block`, a part of `text` that lies after those asked about before.
    pub fn is_around(&mut self, text: &str, block: std::ops::Range<usize>) -> bool {
        let between = text.get(self.read..block.start).unwrap_or_default();
        self.read = block.end;
        // No display has a paragraph in it, which spares reading most of the text.
        let lines = || between.split_inclusive('\n');
        let is_blank = |line: &&str| line.ends_with('\n') && line.trim().is_empty();
        let length: usize = lines().rev().take_while(|line| !is_blank(line)).map(str::len).sum();
        let first = lines().next().map_or(0, str::len);
        self.is_open &= between.len() - length <= first;
        for mut line in between[between.len() - length..].lines() {
            while let Some((token, rest)) = next_token(line).filter(|(token, _)| *token != "%") {
                let name = || rest.trim_start().strip_prefix('{')?.split(['}', '*']).next();
                line = rest;
                match token {
                    "\\[" | "\\]" => self.is_open = token == "\\[",
                    "$" if rest.starts_with('$') => {
                        (self.is_open, line) = (!self.is_open, &rest[1..])
                    }
                    "\\begin" | "\\end"
                        if name()
                            .is_some_and(|name| DISPLAYS.contains(&name) || name == "document") =>
                    {
                        self.is_open = token == "\\begin" && name() != Some("document");
                    }
                    _ => {}
                }
            }
        }
        self.is_open
    }
}
