//! The option `missing`, which lists the codes that a table uses for "no value".

use super::grid::{GridCell, StoredValue};
use crate::tex::undressed;

/// The texts that the option `missing` lists, each with its number if it is one, so that `-99` also
/// matches `-99.0`.
#[derive(Clone, Default)]
pub struct Missing(Vec<(String, Option<f64>)>);

impl Missing {
    pub fn of(list: &[String]) -> Self {
        Self(list.iter().map(|cell| Self::plain(cell)).collect())
    }

    pub fn add(&mut self, list: &[String]) {
        self.0.extend(Self::of(list).0);
    }

    /// The text without TeX's markup, and the number that it spells.
    fn plain(cell: &str) -> (String, Option<f64>) {
        let text = undressed(cell).replace('−', "-");
        let number = text.replace(',', ".").parse().ok();
        (text, number)
    }

    /// Whether the option lists this cell, by its text or by its number.
    pub fn lists(&self, cell: GridCell) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let (text, number) = Self::plain(cell.text);
        let number =
            if let Some(StoredValue::Number(stored)) = cell.stored { Some(stored) } else { number };
        self.0.iter().any(|listed| listed.0 == text || number.is_some() && listed.1 == number)
    }
}
