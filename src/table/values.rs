//! A many-valued table. Its cells stay in their grid, which is compact and knows their places.

use std::fmt;
use std::sync::Arc;

use super::grid::{Grid, GridBuilder, GridCell, Row};
use super::missing::Missing;
use super::survey::{NamedColumn, Survey};
use crate::context::{Context, Notation};
use crate::diagnostic::Diagnostic;

/// The objects or the columns of a many-valued table.
#[derive(Debug, Clone, Default)]
pub struct NamedPlaces {
    pub names: Vec<String>,
    /// For each name, the index of its row or column in the grid.
    pub places: Vec<usize>,
}

impl NamedPlaces {
    fn of(columns: &[NamedColumn]) -> Self {
        let (names, places) = columns.iter().map(|c| (c.name.clone(), c.index)).unzip();
        Self { names, places }
    }

    fn part(&self, kept: &[usize]) -> Self {
        Self {
            names: kept.iter().map(|&at| self.names[at].clone()).collect(),
            places: kept.iter().map(|&at| self.places[at]).collect(),
        }
    }
}

/// A many-valued context: objects, named columns, and a cell for each object in each column.
#[derive(Clone)]
pub struct Values {
    pub grid: Arc<Grid>,
    pub notation: Notation,
    pub title: String,
    /// The header's text above the objects' names.
    pub corner: String,
    pub objects: NamedPlaces,
    pub columns: NamedPlaces,
    /// The columns of names, of an index or of remarks. They give attributes only if the author
    /// writes a `\scale` for them.
    pub extras: NamedPlaces,
    /// The grid's column that has the objects' names, unless they are numbered.
    pub stub: Option<usize>,
    pub missing: Missing,
    /// Whether the objects are the columns of the grid, and the `columns` its rows.
    pub is_transposed: bool,
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("columns", &self.columns.names).finish_non_exhaustive()
    }
}

impl Values {
    /// The table that a survey has found. It takes the objects' names out of the survey.
    pub fn of_survey(grid: &Arc<Grid>, survey: &mut Survey) -> Self {
        let places = survey.rows.iter().map(|row| row.index).collect();
        Self {
            grid: grid.clone(),
            notation: grid.notation,
            title: survey.head.title().into(),
            corner: survey.stub.map_or("", |stub| survey.head.name(stub)).into(),
            objects: NamedPlaces { names: std::mem::take(&mut survey.objects), places },
            columns: NamedPlaces::of(&survey.columns),
            extras: NamedPlaces::of(&survey.extras),
            stub: survey.stub,
            missing: Missing::of(survey.selection.missing),
            is_transposed: false,
        }
    }

    /// A formal context as a many-valued table whose columns hold marks, so that it can be scaled
    /// too.
    pub fn of_context(context: &Context) -> Self {
        let mut grid = GridBuilder::new(Notation::Tex, &[]);
        for (object, row) in context.rows().iter().enumerate() {
            grid.cell(0, 1, "-", None);
            row.ones().for_each(|attribute| grid.text(attribute + 1, 1, "×"));
            grid.end_row(object, context.attributes.len() + 1);
        }
        let in_sequence = |names: &[String], first: usize| NamedPlaces {
            names: names.into(),
            places: (first..first + names.len()).collect(),
        };
        Self {
            grid: Arc::new(grid.finish(|diagnostic, _, _| diagnostic)),
            notation: context.notation,
            title: context.title.clone(),
            corner: String::new(),
            objects: in_sequence(&context.objects, 0),
            columns: in_sequence(&context.attributes, 1),
            extras: NamedPlaces::default(),
            stub: None,
            missing: Missing::default(),
            is_transposed: false,
        }
    }

    pub fn transposed(&self) -> Self {
        Self {
            objects: self.columns.clone(),
            columns: self.objects.clone(),
            extras: NamedPlaces::default(),
            stub: None,
            is_transposed: !self.is_transposed,
            ..self.clone()
        }
    }

    pub fn with_objects(&self, kept: &[usize]) -> Self {
        Self { objects: self.objects.part(kept), ..self.clone() }
    }

    pub fn with_columns(&self, kept: &[usize]) -> Self {
        Self { columns: self.columns.part(kept), extras: NamedPlaces::default(), ..self.clone() }
    }

    /// The grid's row and column for an object, and for the column at `place`.
    fn position(&self, object: usize, place: usize) -> Option<(Row<'_>, usize)> {
        let own = self.objects.places[object];
        let (row, column) = if self.is_transposed { (place, own) } else { (own, place) };
        Some((self.grid.row(row)?, column))
    }

    /// An object's cell in the column at `place`, or `None` if that is empty. A merged cell counts
    /// in each of its columns.
    pub fn cell(&self, object: usize, place: usize) -> Option<GridCell<'_>> {
        let (row, column) = self.position(object, place)?;
        row.last_up_to(column).filter(|cell| cell.columns().contains(&column))
    }

    /// Gives a message the place of one cell.
    pub fn locate(&self, object: usize, place: usize, diagnostic: Diagnostic) -> Diagnostic {
        match self.position(object, place) {
            Some((row, column)) => row.locate(column, diagnostic),
            None => diagnostic,
        }
    }
}
