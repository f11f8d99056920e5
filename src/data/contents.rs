//! What reading a data file gives.

use crate::context::Context;
use crate::table::ParsedTable;
use crate::table::values::Values;

/// The context or the many-valued table that a data file holds.
#[derive(Debug, Default)]
pub struct Data {
    pub context: Context,
    /// Each object's row for a printed table, if the file has arrows besides its crosses. Otherwise
    /// the list is empty.
    pub marks: Vec<String>,
    /// The cells of a many-valued table. The `context` then has the objects, but no attributes yet.
    pub values: Option<Values>,
}

impl From<ParsedTable> for Data {
    fn from(ParsedTable { context, values, .. }: ParsedTable) -> Self {
        Self { context, marks: Vec::new(), values }
    }
}
