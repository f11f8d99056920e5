//! The files through which `dimtex.sty` finds a block's figure: see docs/formats.md.

use std::collections::BTreeSet;

use crate::document::{Document, Encoding};
use crate::figure::options::Origin;
use crate::tex::Balanced;

use super::counts::Counts;
use super::dependency::Dependency;
use super::figure::StoredFigure;
use super::stamp::{FORMAT, without_returns};

/// The command that marks a figure which was edited by hand.
const HELD: &str = "\\DimtexHeld";

fn header(format: u32) -> String {
    format!("% Written by dimtex, index format {format}\n")
}

/// The file that lists all documents with figures in one folder.
pub fn catalogue(documents: &BTreeSet<String>) -> Vec<u8> {
    let lines = documents.iter().map(|name| format!("\\DimtexDocument{{{name}}}%\n"));
    lines.fold(header(1), |text, line| text + &line).into()
}

/// What a line of the index is needed for.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    /// To find a block's figure or count. An index of format 1 has only these lines.
    Finding,
    /// To tell that a figure is stale.
    Checking,
    /// To keep TeX from asking for a redrawing that dimtex will refuse.
    Silencing,
}

/// Each `\dimtexset` and each block, as written and in order, and what each figure is made from.
pub struct Index(Vec<(Need, Vec<u8>)>);

impl Index {
    /// The index of a document. `figures` has one for each block without an error.
    pub fn of(document: &Document, figures: &[Option<&StoredFigure>], counts: &Counts) -> Self {
        let mut lines = Vec::new();
        let mut push = |need: Need, encoding: Encoding, line: String| {
            lines.push((need, encoding.encode(&(line.replace("\r\n", "\n") + "%\n"))))
        };
        let written = |text: &Balanced| text.span().text().to_string();
        if let Some(class) =
            document.class.as_ref().filter(|class| !class.text().contains(['#', '%', '\\']))
        {
            push(Need::Finding, Encoding::Utf8, format!("\\DimtexClass{{{}}}", class.text()));
        }
        let home = document.parts[0].path.with_file_name("");
        let mut defaults = document.defaults.iter().enumerate().peekable();
        for (block, figure) in document.blocks.iter().zip(figures) {
            while let Some((_, set)) = defaults.next_if(|(index, _)| *index < block.defaults) {
                let certainty = if set.is_optional { "optional" } else { "sure" };
                push(
                    Need::Finding,
                    set.encoding,
                    format!("\\DimtexDefaults{{{certainty}}}{{{}}}", written(&set.settings)),
                );
            }
            let (name, fingerprint) =
                figure.map_or(("", "error"), |figure| (&figure.job.name, &figure.fingerprint));
            let from = match figure.and_then(|figure| figure.job.options.origin.as_ref()) {
                Some(Origin::Blocks(names)) => names[0].text(),
                _ => "",
            };
            let (options, body) =
                (block.options.as_ref().map(written).unwrap_or_default(), written(&block.body));
            let folder = block.folders.import_path();
            let line = format!(
                "\\DimtexBlock{{{name}}}{{{fingerprint}}}{{{from}}}{{{folder}}}{{{options}}}{{{body}}}"
            );
            push(Need::Finding, block.encoding, line);
            let Some(StoredFigure { job, is_held, .. }) = figure else { continue };
            for line in
                job.dependencies.iter().filter_map(|dependency| dependency.command(name, &home))
            {
                push(Need::Checking, Encoding::Utf8, line);
            }
            for ((_, kind), count) in counts.iter().filter(|((block, _), _)| block == name) {
                let path = Dependency::block(name, block)
                    .and_then(|own| own.path_for_tex(&home))
                    .unwrap_or_default();
                let line = format!(
                    "\\DimtexCount{{{name}}}{{{fingerprint}}}{{{path}}}{{{kind}}}{{{count}}}"
                );
                push(Need::Finding, Encoding::Utf8, line);
            }
            if *is_held {
                push(Need::Silencing, Encoding::Utf8, format!("{HELD}{{{name}}}"));
            }
        }
        Self(lines)
    }

    fn text(&self, format: u32, needs: &[Need]) -> Vec<u8> {
        let lines = self.0.iter().filter(|(need, _)| needs.contains(need));
        header(format)
            .into_bytes()
            .into_iter()
            .chain(lines.flat_map(|(_, line)| line).copied())
            .collect()
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.text(FORMAT, &[Need::Finding, Need::Checking, Need::Silencing])
    }

    pub fn is(&self, stored: &[u8]) -> bool {
        without_returns(stored) == without_returns(&self.bytes())
    }

    /// Whether the stored index makes LaTeX print the same, as one of format 1 or from before a hand edit does.
    pub fn is_served_by(&self, stored: &[u8]) -> bool {
        let lines = stored.split_inclusive(|&byte| byte == b'\n');
        let stored: Vec<&[u8]> = lines.filter(|line| !line.starts_with(HELD.as_bytes())).collect();
        let texts =
            [self.text(FORMAT, &[Need::Finding, Need::Checking]), self.text(1, &[Need::Finding])];
        texts.map(|text| without_returns(&text)).contains(&without_returns(&stored.concat()))
    }
}
