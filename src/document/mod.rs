//! From source text to blocks: a walk through a document and the files that it includes.

pub mod body;
mod classes;
pub mod diagram;
mod environment;
mod include;
pub mod macros;
mod maths;
mod settings;
mod text_block;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use encoding_rs::WINDOWS_1252;
use regex::Regex;

use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::encodings;
use crate::page::Page;
use crate::tex::Balanced;
pub use include::{Folders, Inclusion};
use macros::Macros;

/// Hands over the bytes of files.
pub trait Files {
    /// `None` if there is no such file.
    fn read(&mut self, path: &Path) -> Result<Option<Vec<u8>>>;

    /// A path that is the same for all names of one file.
    fn identity(&self, path: &Path) -> PathBuf;
}

/// For reading one file without what it includes.
pub struct NoFiles;

impl Files for NoFiles {
    fn read(&mut self, _: &Path) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }
}

/// How a source file's bytes became text. Both ways can be undone exactly.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Encoding {
    #[default]
    Utf8,
    /// Each byte is one character, so that this serves for Latin-1 and all its relatives.
    Legacy,
}

impl Encoding {
    pub fn decode(bytes: Vec<u8>) -> (String, Self) {
        match String::from_utf8(bytes) {
            Ok(text) => (text, Self::Utf8),
            Err(fault) => {
                let text = encodings::decode(WINDOWS_1252, fault.as_bytes()).unwrap_or_default().0;
                (text.into(), Self::Legacy)
            }
        }
    }

    pub fn can_write(self, text: &str) -> bool {
        self == Self::Utf8 || !encodings::to_windows_1252(text).1
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Legacy => encodings::to_windows_1252(text).0,
        }
    }
}

/// One reading of one source file.
#[derive(Debug, Clone)]
pub struct Part {
    pub path: PathBuf,
    pub text: Span,
    pub encoding: Encoding,
    /// What TeX reads of it: not a subfile's preamble, nor what follows `\endinput`.
    pub read: std::ops::Range<usize>,
    /// Whether relative paths in it start at an imported folder.
    pub is_imported: bool,
    /// The stretches that a self-contained copy may have to replace, in order.
    pub marks: Vec<(Span, Mark)>,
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
            marks: Vec::new(),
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
        let mut scanner = include::after_class_command(&self.text)?;
        let (main, class) = (scanner.optional()?, scanner.group()?);
        (class.text().trim() == "subfiles").then(|| main.trimmed())
    }
}

#[derive(Debug, Clone)]
pub enum Mark {
    /// An index into the document's blocks.
    Block(usize),
    Defaults,
    /// An index into the document's citations.
    Citation(usize),
    /// `\usepackage{dimtex}`, with the other packages of the same line.
    Package {
        others: Vec<String>,
    },
    BeginDocument,
    /// The part is `None` if the file was not found.
    Include {
        part: Option<usize>,
        how: Inclusion,
    },
    /// A command that reads a file by a relative path, such as `\includegraphics`.
    RelativePath,
}

/// A `context` environment.
#[derive(Debug, Clone)]
pub struct Block {
    /// Its `\begin{context}`.
    pub head: Span,
    pub options: Option<Balanced>,
    pub body: Balanced,
    pub encoding: Encoding,
    /// How many of the document's `\dimtexset` come before it.
    pub defaults: usize,
    /// How many of the document's macros are defined before it.
    pub macros: usize,
    pub is_in_display: bool,
    pub page: Page,
    pub folders: Folders,
    /// Whether it is spelled `\begin<context>`.
    pub is_angled: bool,
}

/// A `\dimtexset`.
#[derive(Debug, Clone)]
pub struct Defaults {
    pub settings: Balanced,
    pub encoding: Encoding,
    /// Whether TeX may pass it by: in an `\include`, a conditional or an argument.
    pub is_optional: bool,
}

/// A `\dimtexvalue`. An argument is `None` if it comes from a macro.
#[derive(Debug, Clone)]
pub struct Citation {
    pub block: Option<Span>,
    pub kind: Option<Span>,
}

/// What `dimtex inspect` reports on.
#[derive(Debug, Clone)]
pub enum Exhibit {
    Block(usize),
    /// A `cxt` environment, read like a block.
    Table(Box<Block>),
    Diagram {
        head: Span,
        body: Span,
    },
}

#[derive(Debug, Default)]
pub struct Document {
    /// The root file first.
    pub parts: Vec<Part>,
    pub blocks: Vec<Block>,
    pub defaults: Vec<Defaults>,
    pub citations: Vec<Citation>,
    pub exhibits: Vec<Exhibit>,
    pub macros: Macros,
    pub class: Option<Span>,
    pub loads_package: bool,
    /// A package of the author's own, if that is what loads dimtex.
    pub loading_package: Option<Span>,
    /// Whether `inputenc` or the bytes of a source say that it is not UTF-8.
    pub is_legacy: bool,
    /// Whether a package lets `_` stand in text.
    pub has_text_underscore: bool,
    pub include_only: Option<Span>,
    /// Whether a file of the text is missing, so that the document may have more blocks than these.
    pub is_incomplete: bool,
}

impl Document {
    pub fn read(root: Part, files: &mut dyn Files, diagnostics: &mut Vec<Diagnostic>) -> Self {
        walk::Walk::run(root, files, diagnostics)
    }
}

#[cfg(test)]
mod tests;
