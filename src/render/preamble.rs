//! What the formats that LaTeX does not set need to know of the document.

use super::colour::Palette;

/// What a document has defined, for the formats that LaTeX does not set.
pub trait Preamble {
    /// The TeX with the document's macros replaced by what they stand for.
    fn expanded(&self, tex: &str) -> String;

    fn palette(&self) -> Palette;
}
