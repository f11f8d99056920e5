//! The macros and colours that hold in one block, for the formats that LaTeX does not set.

use std::sync::Arc;

use super::job::Job;
use crate::diagnostic::Source;
use crate::document::body;
use crate::document::macros::{Macros, Meaning, Scope};
use crate::render::{Palette, Preamble};

/// What a document has defined when it comes to a block. A data file has nothing.
#[derive(Debug, Clone, Default)]
pub struct Definitions {
    pub document: Arc<Macros>,
    /// How many of the document's definitions come before the block.
    pub before: usize,
}

/// The definitions of a document together with those of one of its blocks.
pub struct InBlock<'a> {
    outer: &'a Definitions,
    own: Macros,
}

impl Definitions {
    pub fn in_block(&self, job: &Job) -> InBlock<'_> {
        let mut own = Macros::default();
        own.add_all(&Source::new("", job.table.style.definitions.concat()).whole());
        InBlock { outer: self, own }
    }
}

impl InBlock<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope { document: &self.outer.document, before: self.outer.before, own: &self.own }
    }
}

impl Preamble for InBlock<'_> {
    fn expanded(&self, tex: &str) -> String {
        body::expanded(tex, self.scope())
    }

    fn palette(&self) -> Palette {
        let mut palette = Palette::default();
        for definition in self.scope().in_order() {
            if let Meaning::Colour { model } = &definition.meaning {
                palette.define(&definition.name, model.as_deref(), definition.body.text());
            }
        }
        palette
    }
}
