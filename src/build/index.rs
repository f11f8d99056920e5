//! The files through which `dimtex.sty` finds a block's figure: see docs/formats.md.

use std::collections::BTreeSet;

use crate::document::items::Balanced;
use crate::document::{Document, Encoding};
use crate::figure::options::Origin;

use super::Figure;

const HEADER: &str = "% Written by dimtex, index format 1\n";

/// The part of the package that a self-contained copy needs as well.
pub const FIGURE_SUPPORT: &str = include_str!("../../templates/figure-support.tex");

pub fn package() -> Vec<u8> {
    super::stamp::without_returns(
        [include_str!("../../templates/dimtex.sty"), FIGURE_SUPPORT].concat().as_bytes(),
    )
}

pub fn catalogue(documents: &BTreeSet<String>) -> Vec<u8> {
    let lines = documents.iter().map(|name| format!("\\DimtexDocument{{{name}}}%\n"));
    lines.fold(HEADER.to_string(), |text, line| text + &line).into()
}

/// Each `\dimtexset` and each block that has a figure, as written and in order.
pub fn of(document: &Document, figures: &[Option<&Figure>]) -> Vec<u8> {
    let mut index = Vec::from(HEADER);
    let mut push = |encoding: Encoding, line: String| {
        index.extend(encoding.encode(&(line.replace("\r\n", "\n") + "%\n")))
    };
    let written = |text: &Balanced| text.span().text().to_string();
    if let Some(class) =
        document.class.as_ref().filter(|class| !class.text().contains(['#', '%', '\\']))
    {
        push(Encoding::Utf8, format!("\\DimtexClass{{{}}}", class.text()));
    }
    let mut defaults = document.defaults.iter().enumerate().peekable();
    for (block, figure) in document.blocks.iter().zip(figures) {
        while let Some((_, set)) = defaults.next_if(|(index, _)| *index < block.defaults) {
            let certainty = if set.is_optional { "optional" } else { "sure" };
            push(
                set.encoding,
                format!("\\DimtexDefaults{{{certainty}}}{{{}}}", written(&set.settings)),
            );
        }
        let Some(Figure { job, fingerprint, .. }) = figure else { continue };
        let from = match &job.options.origin {
            Some(Origin::Block(name)) => name.text(),
            _ => "",
        };
        let (name, folder) = (&job.name, block.folders.import_path());
        let (options, body) =
            (block.options.as_ref().map(written).unwrap_or_default(), written(&block.body));
        push(
            block.encoding,
            format!(
                "\\DimtexBlock{{{name}}}{{{fingerprint}}}{{{from}}}{{{folder}}}{{{options}}}{{{body}}}"
            ),
        );
    }
    index
}
