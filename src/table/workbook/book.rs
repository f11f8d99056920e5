//! What the readers of the three workbook formats have in common.

use super::sheet::SheetBuilder;
use crate::diagnostic::Result;

/// A sheet of cells, as its workbook lists it.
pub struct ListedSheet {
    pub name: String,
    pub is_shown: bool,
}

pub trait Workbook {
    fn sheets(&self) -> &[ListedSheet];

    /// A sheet that cannot be read is not empty. Its fault matters only if it is chosen.
    fn is_empty(&mut self, index: usize) -> bool;

    fn read(&mut self, index: usize, sheet: &mut SheetBuilder) -> Result<()>;
}
