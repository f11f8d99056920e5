//! The data files of one run. Each is parsed once for each way in which blocks read it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::dependency::Dependency;
use super::table::{Table, scaled_columns, selection};
use crate::context::{Cells, Header, Notation, ObjectColumn, Selection};
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::options::Options;
use crate::table::scale::Rule;

/// All that decides how a data file is read. Blocks that agree in it share the result.
#[derive(PartialEq, Eq, Hash)]
struct ReadingKey {
    path: PathBuf,
    sheet: Option<String>,
    cross: Vec<String>,
    header: Option<Header>,
    /// `Some(None)` if the objects are numbered.
    object_column: Option<Option<String>>,
    missing: Vec<String>,
    used: Option<String>,
    /// The columns that have scales, unless only marks are expected.
    scaled: Option<Vec<String>>,
    is_order: bool,
    is_tex: bool,
}

/// The tables that have been read in this run.
#[derive(Default)]
pub struct DataFiles(HashMap<ReadingKey, (Table, Dependency)>);

impl DataFiles {
    /// The table in a data file. A file with an error is read again for each block, since the
    /// message may point into the block.
    pub fn table(
        &mut self,
        path: &Path,
        bytes: &[u8],
        options: &Options,
        rules: &[Rule],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<(Table, Dependency)> {
        let scaled = scaled_columns(rules);
        let Selection { cells, used, .. } = selection(options, &scaled);
        let has_values = !matches!(cells, Cells::Marks);
        let reading = ReadingKey {
            path: path.into(),
            sheet: options.sheet.as_ref().map(|sheet| sheet.text().into()),
            cross: options.cross.clone(),
            header: options.header.clone(),
            object_column: options.object_column.as_ref().map(|column| match column {
                ObjectColumn::None => None,
                ObjectColumn::First => Some("1".into()),
                ObjectColumn::Named(name) => Some(name.text.clone()),
            }),
            missing: options.missing.clone(),
            used: used.filter(|_| !has_values).map(|list| list.text().into()),
            scaled: has_values.then(|| scaled.into_iter().map(|column| column.text).collect()),
            is_order: options.order,
            is_tex: options.names == Notation::Tex,
        };
        if let Some(known) = self.0.get(&reading) {
            return Ok(known.clone());
        }
        let found = (
            Table::of_file(path, bytes, options, rules, diagnostics)?,
            Dependency::file(path, bytes),
        );
        Ok(self.0.entry(reading).or_insert(found).clone())
    }
}
