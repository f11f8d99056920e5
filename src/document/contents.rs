//! What the walk through a document finds in it.

use super::encoding::Encoding;
use super::files::Folders;
use super::macros::Macros;
use super::part::Part;
use crate::diagnostic::Span;
use crate::page::Page;
use crate::tex::Balanced;

/// A `context` environment.
#[derive(Debug, Clone)]
pub struct Block {
    /// The `\begin{context}`, at which messages about the whole block point.
    pub head: Span,
    pub options: Option<Balanced>,
    pub body: Balanced,
    pub encoding: Encoding,
    /// How many of the document's `\dimtexset` come before it.
    pub defaults: usize,
    /// How many of the document's macros are defined before it.
    pub macros: usize,
    /// Whether it stands in display maths.
    pub is_in_display: bool,
    /// The page at the place of the block, as estimated from the source.
    pub page: Page,
    pub folders: Folders,
    /// Whether it is spelled `\begin<context>`.
    pub is_angled: bool,
}

/// A `\dimtexset`, which gives options to all blocks after it.
#[derive(Debug, Clone)]
pub struct Defaults {
    pub settings: Balanced,
    pub encoding: Encoding,
    /// Whether TeX may pass it by: in an `\include`, a conditional or an argument.
    pub is_optional: bool,
}

/// A `\dimtexvalue`, which prints a count of a block in the text. An argument is `None` if it comes from a macro.
#[derive(Debug, Clone)]
pub struct Citation {
    pub block: Option<Span>,
    pub kind: Option<Span>,
}

/// An environment that `dimtex inspect` reports on.
#[derive(Debug, Clone)]
pub enum Exhibit {
    /// A block, by its index among the document's.
    Block(usize),
    /// A `cxt` environment, read like a block.
    Table(Box<Block>),
    /// A `diagram` environment that was written by hand.
    Diagram { head: Span, body: Span },
}

/// A document with all the files that it includes. Its lists are in the order in which TeX reads.
#[derive(Debug, Default)]
pub struct Document {
    /// The source files, the root file first.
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
    /// The argument of `\includeonly`.
    pub include_only: Option<Span>,
    /// Whether a file of the text is missing, so that the document may have more blocks than these.
    pub is_incomplete: bool,
}
