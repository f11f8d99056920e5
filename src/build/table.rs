//! A block's table: typed or read from a file, and turned if the options say so.

use std::path::Path;

use super::ingredient::Ingredient;
use crate::context::{Context, Selection};
use crate::data;
use crate::diagnostic::{Diagnostic, Result};
use crate::document::Encoding;
use crate::figure::options::Options;
use crate::figure::table::TableStyle;

/// A context as it was read, which several blocks can share.
#[derive(Debug, Default)]
pub struct Table {
    pub context: Context,
    pub style: TableStyle,
    /// The encoding of the source that its names were typed in.
    pub encoding: Encoding,
    /// What there is to say about it when it is drawn.
    pub warnings: Vec<Diagnostic>,
    /// The data file, if it is from one that a document names.
    pub file: Option<Ingredient>,
}

impl Table {
    /// Warnings stay with the table. If there is none, they go to the `diagnostics` and may explain why.
    pub fn of_file(
        path: &Path,
        bytes: &[u8],
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let (selection, mut warnings) =
            (Selection { sheet: options.sheet.as_ref(), cross: &options.cross }, Vec::new());
        let data = data::read(&path.display().to_string(), bytes, selection, &mut warnings);
        let data = data.inspect_err(|_| diagnostics.append(&mut warnings))?;
        Ok(Self {
            context: Context { notation: options.names, ..data.context },
            style: TableStyle { marks: data.marks, ..TableStyle::default() },
            warnings,
            ..Self::default()
        })
    }

    pub fn transposed(&self) -> Self {
        let (context, style) = (self.context.transposed(), self.style.transposed());
        Self {
            context,
            style,
            encoding: self.encoding,
            warnings: self.warnings.clone(),
            file: self.file.clone(),
        }
    }

    pub fn transposed_if(self, is_wanted: bool) -> Self {
        if is_wanted { self.transposed() } else { self }
    }
}
