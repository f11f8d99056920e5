//! One column of a many-valued table: its different values, and which of them stand for no value.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use fixedbitset::{Block, FixedBitSet};
use foldhash::fast::FixedState;

use super::syntax::{Scale, ScaleKind};
use crate::context::Notation;
use crate::context::typed::{Finder, Typed, spelled};
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::grid::{GridCell, StoredValue};
use crate::table::marks::Sign;
use crate::table::signs::Signs;
use crate::table::values::Values;
use crate::value::{self, AxisEntry, Printed, Quantity};

/// How many cells are fetched before any is looked at. A column's cells lie far apart in memory,
/// and this lets their cache misses overlap.
const BATCH: usize = 64;

/// Why a cell has no value.
#[derive(Clone, Copy, PartialEq)]
pub enum Absence {
    /// The cell is empty or a dash, which among marks means no.
    Blank,
    /// The cell has a code such as `NA`, or one that the option `missing` lists.
    Missing,
    /// The cell has the error of a formula.
    Error,
}

/// One of the different values of a column. It stands for all cells that print the same text and
/// have the same stored value.
pub struct DistinctValue<'a> {
    /// The first of these cells, or `None` if they are empty.
    pub cell: Option<GridCell<'a>>,
    /// The text that the cells print.
    pub text: Cow<'a, str>,
    /// The index of the first value with this text. It differs from the value's own index only
    /// where a sheet rounds different numbers to the same text.
    pub first_with_text: usize,
    /// Why the cells have no value, if they have none.
    pub absence: Option<Absence>,
    /// The first object that has this value, which messages name.
    object: usize,
}

impl<'a> DistinctValue<'a> {
    /// The text as it is written in the first cell.
    pub fn written(&self) -> &'a str {
        self.cell.map_or("", |cell| cell.text)
    }

    pub fn entry(&self) -> AxisEntry<'_> {
        AxisEntry { text: &self.text, stored: self.cell.and_then(stored) }
    }
}

/// A column of a many-valued table, as its different values and the value of each object.
pub struct ValueColumn<'a> {
    pub table: &'a Values,
    pub name: &'a str,
    /// The column's place in the grid.
    place: usize,
    /// The different values, in the order of their first cells.
    pub values: Vec<DistinctValue<'a>>,
    /// The indices of the values that are not absent.
    pub present: Vec<usize>,
    /// For each object, the index of its value.
    indices: Vec<u32>,
}

impl<'a> ValueColumn<'a> {
    pub fn of(table: &'a Values, name: &'a str, place: usize) -> Self {
        let mut values: Vec<DistinctValue> = Vec::new();
        let mut by_text = HashMap::with_hasher(FixedState::default());
        let mut by_stored = HashMap::new();
        let mut index = |(object, cell): (usize, Option<GridCell<'a>>)| {
            let cell = cell.filter(|cell| !cell.is(Sign::Shade));
            let text = printed(cell.map_or("", |cell| cell.text), table.notation);
            let (new, own) = (values.len(), cell.and_then(stored));
            let first_with_text = *by_text.entry(text.clone()).or_insert(new);
            let index = match values.get(first_with_text) {
                Some(first) if first.entry().stored != own => *by_stored
                    .entry((first_with_text, own.map(|own| own.1.to_bits())))
                    .or_insert(new),
                _ => first_with_text,
            };
            if index == new {
                values.push(DistinctValue {
                    cell,
                    absence: absence(table, cell, &text),
                    text,
                    first_with_text,
                    object,
                });
            }
            index as u32
        };
        let (count, mut batch) = (table.objects.names.len(), Vec::new());
        let mut indices = Vec::with_capacity(count);
        for first in (0..count).step_by(BATCH) {
            batch.extend((first..count.min(first + BATCH)).map(|at| (at, table.cell(at, place))));
            indices.extend(batch.drain(..).map(&mut index));
        }
        // In a column that has `+`, a dash is the value minus, and does not mean "empty".
        if by_text.contains_key("+") {
            let filled = values.iter_mut().filter(|value| value.cell.is_some());
            filled
                .for_each(|value| _ = value.absence.take_if(|absence| *absence == Absence::Blank));
        }
        let present = (0..values.len()).filter(|&at| values[at].absence.is_none()).collect();
        Self { table, name, place, values, present, indices }
    }

    /// The set of the objects for whose value's index `holds` is true.
    pub fn objects(&self, holds: impl Fn(usize) -> bool) -> FixedBitSet {
        let bit = |block: Block, &value: &u32| block << 1 | Block::from(holds(value as usize));
        let blocks =
            self.indices.chunks(Block::BITS as usize).map(|chunk| chunk.iter().rfold(0, bit));
        FixedBitSet::with_capacity_and_blocks(self.indices.len(), blocks)
    }

    /// The values that are present, in the form that an axis reads.
    pub fn entries(&self) -> Vec<AxisEntry<'_>> {
        self.present.iter().map(|&at| self.values[at].entry()).collect()
    }

    /// The values that are present, as they are written.
    pub fn written(&self) -> Vec<&'a str> {
        self.present.iter().map(|&at| self.values[at].written()).collect()
    }

    /// The order that a frame's type gives the values, as the brackets of a `\scale` would list it.
    /// Values that no cell has are listed only for conditions, because other scales would put their
    /// names into attributes as TeX.
    pub fn own_order(&self, Scale { kind, span, .. }: &Scale) -> Vec<Typed> {
        let order = self.table.grid.orders.get(self.place);
        let Some(order) = order.filter(|own| !own.is_empty() && !self.table.is_transposed) else {
            return Vec::new();
        };
        let absent: HashMap<&str, bool> =
            self.values.iter().map(|value| (value.written(), value.absence.is_some())).collect();
        let is_listed = |text: &&String| match (kind, absent.get(text.as_str())) {
            (ScaleKind::EachValue(_) | ScaleKind::Conditions(_), Some(is_absent)) => !is_absent,
            (kind, _) => matches!(kind, ScaleKind::Conditions(_)),
        };
        let typed = |text: &String| Typed { text: as_typed(text), span: span.clone() };
        order.iter().filter(is_listed).map(typed).collect()
    }

    /// What each value prints.
    pub fn texts(&self) -> Vec<String> {
        self.values.iter().map(|value| value.text.to_string()).collect()
    }

    /// The indices of the values that a name stands for. `finder` must search [`Self::texts`].
    pub fn find<'f>(&self, finder: &'f Finder, name: &str, notation: Notation) -> &'f [usize] {
        let as_typed = (self.table.notation == Notation::Text).then(|| finder.find(name));
        as_typed
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| finder.find(&printed(name, notation)))
    }

    /// An error about the first cell with this value. `what` is the rest of a sentence whose
    /// subject is the cell.
    pub fn fault(&self, value: usize, what: &str, hint: impl Into<String>) -> Diagnostic {
        let value = &self.values[value];
        let message = format!(
            "{}, the cell of {} under {}, {what}",
            quoted(value.written()),
            quoted(&self.table.objects.names[value.object]),
            quoted(self.name)
        );
        self.table.locate(value.object, self.place, Diagnostic::error(message).hint(hint))
    }

    /// The advice to declare a value as missing.
    pub fn missing_hint(&self, value: usize) -> String {
        let text = spelled(self.values[value].written(), self.table.notation);
        let text = if text.contains(',') { format!("{{{text}}}") } else { text };
        format!("if it stands for no value, set {}", quoted(&format!("missing={{{text}}}")))
    }

    /// The set of the values that are crosses. It is an error if some value is no mark, unless the
    /// option `cross` picks out others.
    pub fn crosses(&self) -> Result<FixedBitSet> {
        let cells = || self.present.iter().filter_map(|&at| Some((at, self.values[at].cell?)));
        let signs = Signs::of(cells().map(|(_, cell)| cell));
        match cells().find(|(_, cell)| cell.mark.is_none()) {
            Some((word, _)) if !cells().any(|(_, cell)| cell.is(Sign::Chosen)) => {
                let hint = "use another scale, such as `nominal`, list your crosses in \
                            `cross={…}`, or the cells without a value in `missing={…}`";
                Err(self.fault(word, "is no mark", hint))
            }
            _ => Ok(cells().filter(|&(_, cell)| signs.is_cross(cell)).map(|(at, _)| at).collect()),
        }
    }

    /// Whether the column holds marks. Letters such as `x` and `y` are values instead if two of
    /// them would mean the same.
    pub fn is_binary(&self) -> bool {
        let cells = || self.present.iter().filter_map(|&at| self.values[at].cell);
        self.crosses().is_ok_and(|crosses| {
            let meanings: HashSet<bool> =
                self.present.iter().map(|&at| crosses.contains(at)).collect();
            let spellings = self.present.iter().map(|&at| self.values[at].text.to_lowercase());
            cells().any(|cell| cell.is(Sign::Chosen))
                || !cells().any(|cell| cell.mark.is_some_and(|mark| mark.could_be_name))
                || spellings.collect::<HashSet<_>>().len() == meanings.len()
        })
    }
}

/// How an author would type this text so that it is found. A backslash cannot be escaped.
fn as_typed(text: &str) -> String {
    if text.contains('\\') { text.into() } else { spelled(text, Notation::Text) }
}

/// The text by which values are told apart.
pub fn printed(text: &str, notation: Notation) -> Cow<'_, str> {
    let printed = (notation == Notation::Tex).then(|| Printed::of(text).text);
    printed.filter(|printed| !printed.is_empty()).map_or(text.into(), Cow::Owned)
}

/// The cell's stored number, date or time, in the form that an axis reads.
fn stored(cell: GridCell) -> Option<(Quantity, f64)> {
    Some(match cell.stored? {
        StoredValue::Number(number) => (Quantity::Number, number),
        StoredValue::Percentage(share) => (Quantity::Percentage, share),
        StoredValue::Date(seconds) => (Quantity::Date, seconds),
        StoredValue::Time(seconds) | StoredValue::Duration(seconds) => (Quantity::Time, seconds),
        StoredValue::Truth(_) | StoredValue::Error => return None,
    })
}

/// Why a cell has no value, or `None` if it has one. `text` is what the cell prints.
fn absence(table: &Values, cell: Option<GridCell>, text: &str) -> Option<Absence> {
    match cell {
        None => Some(Absence::Blank),
        Some(cell) if table.missing.lists(cell) => Some(Absence::Missing),
        Some(_) if table.grid.is_frame => None,
        Some(cell) if cell.stored == Some(StoredValue::Error) || value::is_error(text) => {
            Some(Absence::Error)
        }
        // A dash with a stored value is not absent: accounting formats show a zero that way.
        Some(cell) if cell.stored.is_some() || cell.is(Sign::Chosen) => None,
        Some(_) if value::is_dash(text) => Some(Absence::Blank),
        Some(_) => value::is_missing(text).then_some(Absence::Missing),
    }
}
