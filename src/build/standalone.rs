//! The self-contained copy of a document, with each block replaced by its figure.

use super::counts::Counts;
use super::figure::StoredFigure;
use super::package::{FIGURE_SUPPORT, LIST_SUPPORT};
use crate::diagnostic::{Diagnostic, Span, listed, quoted};
use crate::document::{Citation, Document, Inclusion, Part, Replaceable};

/// Writes the self-contained copy of one document.
pub struct Standalone<'a> {
    pub document: &'a Document,
    /// Each block's figure, with its text.
    pub figures: &'a [&'a StoredFigure],
    pub counts: &'a Counts,
    pub warnings: &'a mut Vec<Diagnostic>,
}

/// What writing the copy has met so far.
#[derive(Default)]
struct CopySoFar {
    bytes: Vec<u8>,
    has_support: bool,
    /// The includes that stay as they are.
    kept: Vec<Span>,
}

impl Standalone<'_> {
    pub fn write(mut self) -> Vec<u8> {
        let (root, mut copy) = (&self.document.parts[0], CopySoFar::default());
        copy.has_support = self.document.blocks.is_empty() && !self.document.loads_package;
        if let Some(package) = &self.document.loading_package {
            copy.has_support = true;
            self.warn(
                package,
                "this package uses dimtex, so the copy needs it and dimtex.sty".into(),
                "move `\\usepackage{dimtex}` and `\\dimtexset` into the document",
            );
        }
        self.part(root, 0..root.text.range.end, &mut copy);
        if let Some(first) = copy.kept.first() {
            let commands = listed(copy.kept.iter().map(|span| quoted(span.text())));
            self.warn(
                first,
                format!("the copy still reads {commands}"),
                "files without blocks are not inlined; send them along",
            );
        }
        copy.bytes
    }

    fn warn(&mut self, span: &Span, message: String, hint: &str) {
        self.warnings.push(Diagnostic::warning(message).at(span).hint(hint));
    }

    /// Whether a part has anything that the copy must replace.
    fn is_inlined(&self, part: &Part) -> bool {
        part.replaceables.iter().any(|(_, kind)| match kind {
            Replaceable::Block(_)
            | Replaceable::Defaults
            | Replaceable::Citation(_)
            | Replaceable::Package { .. } => true,
            Replaceable::BeginDocument => !self.document.loads_package,
            Replaceable::Include { part, .. } => {
                part.is_some_and(|part| self.is_inlined(&self.document.parts[part]))
            }
            Replaceable::RelativePath => false,
        })
    }

    fn part(&mut self, part: &Part, range: std::ops::Range<usize>, copy: &mut CopySoFar) {
        let (text, mut at) = (part.text.text(), range.start);
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let ours = |code: &[u8]| -> Vec<u8> {
            let lines: Vec<&[u8]> = code
                .split(|&byte| byte == b'\n')
                .map(|line| line.strip_suffix(b"\r").unwrap_or(line))
                .collect();
            lines.join(line_end.as_bytes())
        };
        for (span, kind) in &part.replaceables {
            copy.bytes.extend(part.encoding.encode(&text[at..span.range.start]));
            at = span.range.end;
            let ends_line = text[at..].trim_start_matches([' ', '\t']).starts_with(['\r', '\n']);
            match kind {
                Replaceable::Block(block) => {
                    let StoredFigure { job, text, .. } = self.figures[*block];
                    let text = text.as_deref().unwrap_or_default();
                    copy.bytes.extend(ours(&match job.options.show.is_list() {
                        true => text.trim_ascii_end().into(),
                        false => {
                            [b"\\begin{dimtexfigure}%\n", text, b"\\end{dimtexfigure}"].concat()
                        }
                    }));
                }
                Replaceable::Citation(at) => {
                    copy.bytes.extend(self.count(&self.document.citations[*at]).bytes())
                }
                // An empty line in its place would end the paragraph.
                Replaceable::Defaults => copy.bytes.extend(ends_line.then_some(b'%')),
                Replaceable::Package { others } => {
                    let others = if others.is_empty() {
                        String::new()
                    } else {
                        format!("\\usepackage{{{}}}", others.join(","))
                    };
                    let support = self.support(copy);
                    copy.bytes.extend(ours((others + &support).as_bytes()));
                }
                Replaceable::BeginDocument => {
                    let support = self.support(copy);
                    copy.bytes.extend(ours(support.as_bytes()));
                }
                Replaceable::Include { part: Some(inner), how }
                    if part.is_imported || self.is_inlined(&self.document.parts[*inner]) =>
                {
                    let (open, close) =
                        match (how.clears_page(), self.document.parts[*inner].is_document) {
                            (true, _) => ("\\clearpage\n", "\\clearpage{}"),
                            (false, true) => ("\\begingroup ", "\\endgroup{}"),
                            (false, false) => ("", ""),
                        };
                    if how.clears_page() && self.document.include_only.is_some() {
                        self.warn(
                            span,
                            "this file is inlined whatever `\\includeonly` says".into(),
                            "remove `\\includeonly` to see what the copy prints",
                        );
                    }
                    if *how == Inclusion::Standalone && span.text().contains('[') {
                        self.warn(
                            span,
                            "this file is inlined without these options".into(),
                            "give its blocks a `width` instead",
                        );
                    }
                    copy.bytes.extend(ours(open.as_bytes()));
                    let inner = &self.document.parts[*inner];
                    self.part(inner, inner.read.clone(), copy);
                    end_inlined(&mut copy.bytes, ends_line && close.is_empty(), line_end);
                    copy.bytes.extend(close.as_bytes());
                }
                Replaceable::Include { .. } | Replaceable::RelativePath => {
                    if part.is_imported {
                        self.warn(span, "this path was relative to an imported folder, which the copy does not know".into(), "add the folder to the path in the copy");
                    } else if matches!(kind, Replaceable::Include { part: Some(_), .. }) {
                        copy.kept.push(span.clone());
                    }
                    at = span.range.start;
                }
            }
        }
        copy.bytes.extend(part.encoding.encode(&text[at..range.end]));
    }

    fn count(&self, Citation { block, kind }: &Citation) -> String {
        let [block, kind] = [block, kind].map(|argument| argument.as_ref().map_or("", Span::text));
        let found = self.counts.iter().find(|(key, _)| (key.0.as_str(), key.1) == (block, kind));
        found.map_or(String::new(), |(_, count)| count.to_string())
    }

    /// The code that figures need, the first time that it is asked for.
    fn support(&self, copy: &mut CopySoFar) -> String {
        if std::mem::replace(&mut copy.has_support, true) {
            return String::new();
        }
        let has_lists = self.figures.iter().any(|figure| figure.job.options.show.is_list());
        let (lists, counts) = (if has_lists { LIST_SUPPORT } else { "" }, self.counts_for_macros());
        let keep_catcode =
            "\\edef\\DimtexRestore{\\catcode64=\\the\\catcode64\\relax}\\makeatletter";
        format!("{keep_catcode}\n{FIGURE_SUPPORT}{lists}{counts}\\DimtexRestore{{}}")
    }

    /// TeX that defines `\dimtexvalue` for the copy. The command stays where its arguments come
    /// from a macro, or in a package.
    fn counts_for_macros(&self) -> String {
        let stays = |Citation { block, kind }: &Citation| {
            block.as_ref().is_none_or(|block| block.source.name.ends_with(".sty")) || kind.is_none()
        };
        if !self.document.citations.iter().any(stays) {
            return String::new();
        }
        // A class may put the arguments into capitals with the rest of a title.
        let lines = self.counts.iter().flat_map(|((block, kind), count)| {
            let key = format!("{block}/{kind}");
            [key.to_uppercase(), key].map(|key| format!("\\@namedef{{dimtex@{key}}}{{{count}}}\n"))
        });
        lines.fold(
            "\\def\\dimtexvalue#1#2{\\@nameuse{dimtex@#1/#2}}\n".into(),
            |text: String, line| text + &line,
        )
    }
}

/// Ends the last line of an inlined file exactly once, whether or not the including line ends after
/// it.
fn end_inlined(bytes: &mut Vec<u8>, line_end_follows: bool, line_end: &str) {
    bytes.pop_if(|byte| *byte == b'\n');
    bytes.pop_if(|byte| *byte == b'\r');
    if !line_end_follows {
        bytes.extend(line_end.as_bytes());
    }
}
