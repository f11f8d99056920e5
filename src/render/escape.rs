//! Names as TeX and as XML, so that they print as they were typed.

use std::collections::BTreeSet;

use crate::context::Notation;
use crate::diagnostic::{Diagnostic, listed};
use crate::figure::labels::PlacedLabel;
use crate::figure::text::characters::{Glyph, glyph, stand_in};

/// Turns the names of one context into TeX, and remembers what pdflatex will not be able to set.
pub struct TexEscaper {
    pub notation: Notation,
    /// Whether the document is not UTF-8, so that only ASCII is safe.
    is_ascii_only: bool,
    missing: BTreeSet<char>,
}

impl TexEscaper {
    pub fn new(notation: Notation, is_ascii_only: bool) -> Self {
        Self { notation, is_ascii_only, missing: BTreeSet::new() }
    }

    pub fn escape(&mut self, name: &str) -> String {
        self.in_notation(self.notation, name)
    }

    /// The lines of a label. Objects under the attributes of one label are set upright again.
    pub fn lines(&mut self, label: &PlacedLabel) -> Vec<String> {
        let notation = label.role.notation(self.notation);
        let line = |(at, text): (usize, &String)| match self.in_notation(notation, text) {
            tex if label.kind_of_line(at) == label.kind => tex,
            tex => format!("{{\\upshape {tex}}}"),
        };
        label.text.lines.iter().enumerate().map(line).collect()
    }

    pub fn in_notation(&mut self, notation: Notation, name: &str) -> String {
        let tex = match notation {
            Notation::Tex => name.into(),
            Notation::Text => self.text(name),
        };
        // After `\\`, a `[` or a `*` would be read as part of that command.
        if tex.starts_with(['[', '*']) { format!("{{}}{tex}") } else { tex }
    }

    fn text(&mut self, name: &str) -> String {
        let (mut tex, mut previous) = (String::new(), ' ');
        for c in name.chars().map(|c| if c.is_control() { ' ' } else { c }) {
            // These pairs are ligatures: dashes and quotation marks.
            if c == previous && "-',".contains(c) {
                tex += "\\kern0pt";
            }
            match glyph(c) {
                Glyph::Itself => tex.push(c),
                Glyph::Code { is_native: true, .. } if !self.is_ascii_only => tex.push(c),
                Glyph::Code { code, .. } => tex += &code,
                Glyph::Missing => {
                    self.missing.insert(c);
                    tex += &self.missing_glyph(c);
                }
            }
            previous = c;
        }
        tex
    }

    /// TeX that prints the character where the engine or the document can set it, and else its code
    /// point.
    fn missing_glyph(&self, c: char) -> String {
        let code = format!("{{{}}}", stand_in(c));
        if self.is_ascii_only {
            return code;
        }
        format!(
            "{{\\ifcsname\\ifdefined\\Umathchar Umathchar\\else u8:\\detokenize{{{c}}}\\fi\\endcsname{{{c}}}\\else{code}\\fi}}"
        )
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        let characters =
            listed(self.missing.iter().map(|&c| format!("`{c}` (U+{:04X})", u32::from(c))));
        (!characters.is_empty()).then(|| {
            Diagnostic::warning(format!(
                "pdflatex cannot set {characters}; it prints the code point instead"
            ))
            .hint("use lualatex or xelatex with a font that has it, or `\\DeclareUnicodeCharacter`")
        })
    }
}

pub fn xml(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_forbidden, " ")).into_owned()
}
