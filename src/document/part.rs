//! One source file of a document, and what its first lines say about it.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;

use super::encoding::Encoding;
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::tex::{Landmark, Scanner};

/// A source file at one place of the document. A file that is included twice is there twice.
#[derive(Debug, Clone)]
pub struct Part {
    pub path: PathBuf,
    pub text: Span,
    pub encoding: Encoding,
    /// The bytes of the text that TeX reads: not a subfile's preamble, nor what follows `\endinput`.
    pub read: std::ops::Range<usize>,
    /// Whether relative paths in it start at an imported folder.
    pub is_imported: bool,
    /// The stretches that a self-contained copy may have to replace, in order.
    pub replaceables: Vec<(Span, Replaceable)>,
    /// Whether it is a document of its own, of which only the text is included.
    pub is_document: bool,
}

impl Part {
    pub fn new(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
            return Err(Diagnostic::error(format!(
                "{} is UTF-16, which TeX cannot read",
                path.display()
            ))
            .hint("save it as UTF-8"));
        }
        let (text, encoding) = Encoding::decode(bytes);
        let read = if text.starts_with('\u{feff}') { 3 } else { 0 }..text.len();
        Ok(Self {
            path: path.into(),
            text: Source::new(path.display().to_string(), text).whole(),
            encoding,
            read,
            is_imported: false,
            replaceables: Vec::new(),
            is_document: false,
        })
    }

    /// The file that a `% !TEX root = …` line near the top names.
    pub fn declared_root(&self) -> Option<Span> {
        static PATTERN: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?i)^%+\s*!\s*tex\s+root\s*=\s*(.*\S)").expect("a valid pattern")
        });
        let lines = self.text.text()[self.read.start..].lines().take(20).map(str::trim_start);
        let found = lines
            .filter(|line| line.starts_with('%') && line.contains('!'))
            .find_map(|line| PATTERN.captures(line)?.get(1));
        found.map(|name| self.text.locate(name.as_str().trim_matches('"')))
    }

    /// The file that `\documentclass[…]{subfiles}` names.
    pub fn main_file(&self) -> Option<Span> {
        // Most files are spared being split into tokens for this question.
        let text = Some(&self.text).filter(|text| text.text().contains("subfiles"))?;
        let mut scanner = after_class_command(text)?;
        let (main, class) = (scanner.optional()?, scanner.group()?);
        (class.text().trim() == "subfiles").then(|| main.trimmed())
    }
}

/// What a stretch of a source file is, which a self-contained copy of the document may have to replace.
#[derive(Debug, Clone)]
pub enum Replaceable {
    /// A block, by its index among the document's.
    Block(usize),
    /// A `\dimtexset`.
    Defaults,
    /// A `\dimtexvalue`, by its index among the document's.
    Citation(usize),
    /// `\usepackage{dimtex}`, with the other packages of the same line.
    Package {
        others: Vec<String>,
    },
    BeginDocument,
    /// A command that includes a file, with the index of that, or `None` if it was not found.
    Include {
        part: Option<usize>,
        how: Inclusion,
    },
    /// A command that reads a file by a relative path, such as `\includegraphics`.
    RelativePath,
}

/// The kind of command by which one file includes another.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Inclusion {
    Input,
    /// The file stands on pages of its own, and is subject to `\includeonly`.
    Include,
    /// The file stands in a box that its options may scale.
    Standalone,
    Subfile,
    SubfileInclude,
}

impl Inclusion {
    pub fn is_subfile(self) -> bool {
        matches!(self, Self::Subfile | Self::SubfileInclude)
    }

    pub fn clears_page(self) -> bool {
        matches!(self, Self::Include | Self::SubfileInclude)
    }
}

/// The place after the `\documentclass` with which a file opens, unless that stands in a conditional.
pub fn after_class_command(text: &Span) -> Option<Scanner<'_>> {
    const MOST_LANDMARKS_BEFORE: usize = 100;
    let mut scanner = text.text().contains("\\documentclass").then(|| Scanner::new(text))?;
    for _ in 0..MOST_LANDMARKS_BEFORE {
        match scanner.landmark()? {
            Landmark::Command("documentclass", _) => return Some(scanner),
            Landmark::Command(name, _)
                if name.starts_with("if") || ["begin", "verb"].contains(&name) =>
            {
                return None;
            }
            _ => {}
        }
    }
    None
}

/// Where the text of an included document begins.
pub fn after_preamble(text: &Span) -> Option<usize> {
    let mut scanner = Scanner::new(text);
    loop {
        if matches!(scanner.landmark()?, Landmark::Command("begin", _))
            && scanner.group().is_some_and(|name| name.text() == "document")
        {
            return Some(scanner.at());
        }
    }
}
