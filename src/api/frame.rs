//! A program's own table, column by column.

use super::Error;
use crate::table::frame::{self, Cell, Column};

/// A table with typed cells, such as a data frame of pandas or polars. Every row is an object.
///
/// [`Block`](crate::Block) has an example.
#[derive(Debug, Clone)]
pub struct Frame(pub(super) frame::DataFrame);

impl Frame {
    /// A frame that is to get so many columns of so many rows.
    ///
    /// # Errors
    /// If those are more than 10 million cells.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        frame::DataFrame::new(rows, columns).map(Self).map_err(Error)
    }

    /// Adds a column. If its type orders its values, `order` lists them from the least, as they
    /// are printed. It serves each scale that has no order of its own.
    ///
    /// # Errors
    /// If there is not one cell for each row, a number is malformed, or the frame grows too large.
    pub fn column(
        &mut self,
        name: &str,
        cells: Vec<Cell>,
        order: Vec<String>,
    ) -> Result<&mut Self, Error> {
        let column = self.0.admit(Column { name: name.into(), cells, order }).map_err(Error)?;
        self.0.columns.push(column);
        Ok(self)
    }

    /// Names the objects. Without an index, or with one that has no name and only counts, the
    /// column of names is found as in a file.
    ///
    /// # Errors
    /// As for [`Self::column`].
    pub fn index(&mut self, name: &str, cells: Vec<Cell>) -> Result<&mut Self, Error> {
        let index = Column { name: name.into(), cells, order: Vec::new() };
        self.0.index = Some(self.0.admit(index).map_err(Error)?);
        Ok(self)
    }
}
