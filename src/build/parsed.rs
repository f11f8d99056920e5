//! A block whose own text has been read, before the blocks that it names are looked up.

use std::sync::Arc;

use super::dependency::Dependency;
use super::table::Table;
use crate::diagnostic::{Diagnostic, Span, nearest, quoted};
use crate::document::Block;
use crate::document::body::Content;
use crate::figure::options::Options;

/// A chain of `from` or `like` through more blocks than this is taken for a circle.
pub const LONGEST_CHAIN: usize = 64;

/// A block whose own text has been read.
pub struct Parsed<'a> {
    pub block: &'a Block,
    pub options: Options,
    pub body: Content,
    /// Whether `transpose` is written on the block itself. A default has turned its source already.
    pub turns_source: bool,
    /// Whether an option for the layout is written on the block itself.
    pub sets_layout: bool,
    /// Whether `scale` is written on the block itself.
    pub sets_scale: bool,
    /// Its table as it was read, unless that comes from another block.
    pub table: Option<Derived>,
    /// Whether the block and the defaults before it have no error.
    pub is_sound: bool,
}

impl Parsed<'_> {
    pub fn as_dependency(&self) -> Option<Dependency> {
        Dependency::block(self.options.name.as_ref().map_or("", Span::text), self.block)
    }
}

/// A block's table after some of the steps that its options ask for.
#[derive(Clone)]
pub struct Derived {
    pub table: Arc<Table>,
    /// The other blocks and the data files that it is made from.
    pub dependencies: Vec<Dependency>,
    /// The table before `transpose` on a block with `from` turned it. Turning it again gives this
    /// one back, with its turned heads and its rules.
    pub unturned: Option<Arc<Table>>,
}

impl Derived {
    pub fn new(table: Table, dependencies: Vec<Dependency>) -> Self {
        Self { table: Arc::new(table), dependencies, unturned: None }
    }

    /// Adds the dependencies that are new, so each is listed once however often blocks are joined.
    pub fn add_dependencies(&mut self, others: Vec<Dependency>) {
        let new: Vec<_> =
            others.into_iter().filter(|other| !self.dependencies.contains(other)).collect();
        self.dependencies.extend(new);
    }
}

pub fn unknown_block(parsed: &[Parsed], name: &Span) -> Diagnostic {
    let names = parsed.iter().filter_map(|other| other.options.name.as_ref()).map(Span::text);
    let guess = nearest(name.text(), names.take(1000));
    Diagnostic::error(format!("no block is named {}", quoted(name.text()))).at(name).hint(
        guess.map_or("give that block a `name`".into(), |guess| format!("did you mean `{guess}`?")),
    )
}
