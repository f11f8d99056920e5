//! What reading a data file gives.

use crate::context::Context;
use crate::table::ParsedTable;
use crate::table::values::Values;

#[derive(Debug, Default)]
pub struct Data {
    pub context: Context,
    /// Each object's marks for a printed table, if the file has more to show than crosses.
    pub marks: Vec<String>,
    /// The cells of a many-valued table. Its context has no attributes yet.
    pub values: Option<Values>,
}

impl From<ParsedTable> for Data {
    fn from(ParsedTable { context, values, .. }: ParsedTable) -> Self {
        Self { context, marks: Vec::new(), values }
    }
}
