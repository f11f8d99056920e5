//! From source text to blocks.
//!
//! [`Document::read`] walks through a root file and all that it includes, in the order in which TeX
//! would, and notes the blocks, defaults and macros that it meets, and the size of the page. Nothing
//! is drawn or even parsed yet: [`body::parse`] reads the table of one block when that is needed.

pub mod body;
mod classes;
mod contents;
pub mod diagram;
mod encoding;
mod environment;
mod files;
mod include;
pub mod macros;
mod maths;
mod part;
mod settings;
mod text_block;
mod walk;

pub use contents::{Block, Citation, Document, Exhibit};
pub use encoding::Encoding;
pub use files::{Files, Folders, NoFiles};
pub use part::{Inclusion, Part, Replaceable};

#[cfg(test)]
mod tests;
