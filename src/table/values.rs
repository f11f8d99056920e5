//! A many-valued table. Its cells stay in their grid, which is compact and knows their places.

use std::fmt;
use std::sync::Arc;

use super::grid::{Cell, Grid, GridBuilder, Held, Row};
use super::survey::{Column, Survey};
use crate::context::{Context, Notation};
use crate::diagnostic::Diagnostic;
use crate::tex::undressed;

/// An object or a column: its name, and its row or column in the grid.
#[derive(Debug, Clone, Default)]
pub struct Lines {
    pub names: Vec<String>,
    pub places: Vec<usize>,
}

/// The cells that the option `missing` lists. A number is found however it is written.
#[derive(Clone, Default)]
pub struct Missing(Vec<(String, Option<f64>)>);

impl Missing {
    pub fn of(list: &[String]) -> Self {
        Self(list.iter().map(|cell| Self::plain(cell)).collect())
    }

    pub fn add(&mut self, list: &[String]) {
        self.0.extend(Self::of(list).0);
    }

    fn plain(cell: &str) -> (String, Option<f64>) {
        let text = undressed(cell).replace('−', "-");
        let number = text.replace(',', ".").parse().ok();
        (text, number)
    }

    pub fn lists(&self, cell: Cell) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let (text, number) = Self::plain(cell.text);
        let number = if let Some(Held::Number(held)) = cell.held { Some(held) } else { number };
        self.0.iter().any(|listed| listed.0 == text || number.is_some() && listed.1 == number)
    }
}

impl Lines {
    fn of(columns: &[Column]) -> Self {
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

#[derive(Clone)]
pub struct Values {
    pub grid: Arc<Grid>,
    pub notation: Notation,
    pub title: String,
    /// The head of the objects' names.
    pub corner: String,
    pub objects: Lines,
    pub columns: Lines,
    /// Columns that only a `\scale` of their own makes attributes: names, an index, remarks.
    pub extras: Lines,
    /// The column of the objects' names.
    pub stub: Option<usize>,
    pub missing: Missing,
    pub is_transposed: bool,
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("columns", &self.columns.names).finish_non_exhaustive()
    }
}

impl Values {
    pub fn of_survey(grid: &Arc<Grid>, survey: &mut Survey) -> Self {
        let places = survey.rows.iter().map(|row| row.index).collect();
        Self {
            grid: grid.clone(),
            notation: grid.notation,
            title: survey.head.title().into(),
            corner: survey.stub.map_or("", |stub| survey.head.name(stub)).into(),
            objects: Lines { names: std::mem::take(&mut survey.objects), places },
            columns: Lines::of(&survey.columns),
            extras: Lines::of(&survey.extras),
            stub: survey.stub,
            missing: Missing::of(survey.selection.missing),
            is_transposed: false,
        }
    }

    /// A cross table as columns of marks.
    pub fn of_context(context: &Context) -> Self {
        let mut grid = GridBuilder::new(Notation::Tex, &[]);
        for (object, row) in context.rows().iter().enumerate() {
            grid.cell(0, 1, "-", None);
            row.ones().for_each(|attribute| grid.text(attribute + 1, 1, "×"));
            grid.end_row(object, context.attributes.len() + 1);
        }
        let lines = |names: &[String], first: usize| Lines {
            names: names.into(),
            places: (first..first + names.len()).collect(),
        };
        Self {
            grid: Arc::new(grid.finish(|diagnostic, _, _| diagnostic)),
            notation: context.notation,
            title: context.title.clone(),
            corner: String::new(),
            objects: lines(&context.objects, 0),
            columns: lines(&context.attributes, 1),
            extras: Lines::default(),
            stub: None,
            missing: Missing::default(),
            is_transposed: false,
        }
    }

    pub fn transposed(&self) -> Self {
        Self {
            objects: self.columns.clone(),
            columns: self.objects.clone(),
            extras: Lines::default(),
            stub: None,
            is_transposed: !self.is_transposed,
            ..self.clone()
        }
    }

    pub fn with_objects(&self, kept: &[usize]) -> Self {
        Self { objects: self.objects.part(kept), ..self.clone() }
    }

    pub fn with_columns(&self, kept: &[usize]) -> Self {
        Self { columns: self.columns.part(kept), extras: Lines::default(), ..self.clone() }
    }

    /// The grid's row and column for an object, and for the column at `place`.
    fn position(&self, object: usize, place: usize) -> Option<(Row<'_>, usize)> {
        let own = self.objects.places[object];
        let (row, column) = if self.is_transposed { (place, own) } else { (own, place) };
        Some((self.grid.row(row)?, column))
    }

    /// `None` if it is empty. A merged cell holds for each of its columns.
    pub fn cell(&self, object: usize, place: usize) -> Option<Cell<'_>> {
        let (row, column) = self.position(object, place)?;
        row.last_up_to(column).filter(|cell| cell.columns().contains(&column))
    }

    /// Whether the option `missing` lists the cell.
    pub fn is_listed_as_missing(&self, cell: Cell) -> bool {
        self.missing.lists(cell)
    }

    /// Gives a message the place of one cell.
    pub fn locate(&self, object: usize, place: usize, diagnostic: Diagnostic) -> Diagnostic {
        match self.position(object, place) {
            Some((row, column)) => row.locate(column, diagnostic),
            None => diagnostic,
        }
    }
}
