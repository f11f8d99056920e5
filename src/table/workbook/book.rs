//! What the readers of the three workbook formats have in common.

use super::sheet::SheetBuilder;
use crate::diagnostic::Result;

/// A sheet in the list of a workbook's sheets.
pub struct ListedSheet {
    pub name: String,
    pub is_shown: bool,
}

/// An opened workbook, whose sheets are known but have yet to be read.
pub trait Workbook {
    fn sheets(&self) -> &[ListedSheet];

    /// Whether a sheet has no filled cell. A sheet that cannot be read does not count as empty, so
    /// that its error is reported if it is chosen.
    fn is_empty(&mut self, index: usize) -> bool;

    /// Feeds the cells and merged areas of one sheet to the builder.
    fn read(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<()>;
}
