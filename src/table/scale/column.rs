//! One column of a many-valued table: its different values, and how those are ordered.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::numbers::{Decimal, Digits, Number, Unit};
use crate::context::Notation;
use crate::context::operations::set;
use crate::context::typed::{Finder, Typed, undressed};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::table::crosses::Signs;
use crate::table::grid::Cell;
use crate::table::marks::Sign;
use crate::table::values::Values;

/// How a printed table says that there is no value.
const DASHES: [&str; 5] = ["-", "--", "---", "–", "—"];
const DECIMAL_HINT: &str = "say which sign begins the fraction: `decimal=point` or `decimal=comma`";

pub struct Value<'a> {
    pub cell: Cell<'a>,
    /// Without the dress of TeX.
    pub text: String,
    /// The first object that has it.
    object: usize,
}

pub struct Column<'a> {
    pub table: &'a Values,
    pub name: &'a str,
    place: usize,
    /// In the order of their first cells.
    pub values: Vec<Value<'a>>,
    /// For each object, the index of its value.
    indices: Vec<Option<u32>>,
}

/// The values as numbers: their own, or their places in a list.
pub struct Ranks<'a> {
    pub of_values: Vec<f64>,
    pub decimal: Option<Decimal>,
    /// `None` for places.
    pub unit: Option<Unit<'a>>,
}

impl<'a> Column<'a> {
    /// A dash is a missing value, unless the `order` has it or a plus is its opposite.
    pub fn of(table: &'a Values, name: &'a str, place: usize, order: &[Typed]) -> Self {
        let objects = 0..table.objects.names.len();
        let cells: Vec<Option<Cell>> = objects.map(|object| table.cell(object, place)).collect();
        let has_dash = order.iter().any(|value| DASHES.contains(&value.text.as_str()))
            || cells.iter().flatten().any(|cell| matches!(cell.text, "+" | "$+$"));
        let (mut values, mut known) = (Vec::new(), HashMap::new());
        let index = |(object, cell): (usize, Option<Cell<'a>>)| {
            let cell = cell.filter(|cell| !cell.is(Sign::Shade))?;
            let text = if table.notation == Notation::Tex {
                undressed(cell.text)
            } else {
                cell.text.into()
            };
            let text = if text.is_empty() { cell.text.into() } else { text };
            if text == "NA" || !has_dash && DASHES.contains(&text.as_str()) {
                return None;
            }
            Some(*known.entry(text).or_insert_with_key(|text| {
                values.push(Value { cell, text: text.clone(), object });
                values.len() as u32 - 1
            }))
        };
        let indices = cells.into_iter().enumerate().map(index).collect();
        Self { table, name, place, values, indices }
    }

    /// The objects with a value for whose index `holds`.
    pub fn objects(&self, holds: impl Fn(usize) -> bool) -> FixedBitSet {
        set(self.indices.len(), |object| self.indices[object].is_some_and(|at| holds(at as usize)))
    }

    /// A message about the first cell with this value: `what` follows its description.
    pub fn fault(&self, value: usize, what: &str, hint: impl Into<String>) -> Diagnostic {
        let Value { cell, object, .. } = self.values[value];
        let message = format!(
            "{}, the cell of {} under {}, {what}",
            quoted(cell.text),
            quoted(&self.table.objects.names[object]),
            quoted(self.name)
        );
        self.table.locate(object, self.place, Diagnostic::error(message).hint(hint))
    }

    /// For each value whether it is a cross, if all are marks.
    pub fn crosses(&self) -> Result<Vec<bool>> {
        let signs = Signs::of(self.values.iter().map(|value| value.cell));
        let has_chosen = self.values.iter().any(|value| value.cell.is(Sign::Chosen));
        match self.values.iter().position(|value| value.cell.mark.is_none()) {
            Some(word) if !has_chosen => Err(self.fault(
                word,
                "is no mark",
                "use another scale, such as `nominal`, or list your crosses in `cross={…}`",
            )),
            _ => Ok(self.values.iter().map(|value| signs.is_cross(value.cell)).collect()),
        }
    }

    /// Whether it holds marks. Letters such as `x` and `y` are values if both would mean the same.
    pub fn is_binary(&self) -> bool {
        let is_letter = |value: &Value| value.cell.mark.is_some_and(|mark| mark.could_be_name);
        self.crosses().is_ok_and(|crosses| {
            let spellings = self.values.iter().map(|value| value.text.to_lowercase()).zip(&crosses);
            let meanings: HashSet<&bool> = crosses.iter().collect();
            self.values.iter().any(|value| value.cell.is(Sign::Chosen))
                || !self.values.iter().any(is_letter)
                || spellings.collect::<HashSet<_>>().len() == meanings.len()
        })
    }

    /// For each value, its place among these names, which `what` describes.
    pub fn places_in(
        &self,
        names: &[String],
        notation: Notation,
        what: &str,
    ) -> Result<Vec<usize>> {
        let texts: Vec<String> = self.values.iter().map(|value| value.text.clone()).collect();
        let (finder, mut places) = (Finder::new(&texts, Notation::Text), vec![None; texts.len()]);
        let as_number = |text: &str| {
            Number::read(text).and_then(|number| {
                Some((
                    number.value(None)?.to_bits(),
                    number.unit.key().after.to_string(),
                    number.unit.key().before.to_string(),
                ))
            })
        };
        let mut numbered = HashMap::new();
        for (place, name) in names.iter().enumerate().rev() {
            finder.find(name).iter().for_each(|&value| places[value] = Some(place));
            let text = if notation == Notation::Tex { undressed(name) } else { name.clone() };
            numbered.extend(as_number(&text).map(|number| (number, place)));
        }
        let place = |(value, place): (usize, Option<usize>)| {
            place.or_else(|| numbered.get(&as_number(&texts[value])?).copied()).ok_or_else(|| {
                let all = listed(names.iter().map(|name| quoted(name)));
                self.fault(value, &format!("is not in {what}"), format!("that has {all}"))
            })
        };
        places.into_iter().enumerate().map(place).collect()
    }

    /// The values as numbers. What the author does not say of the `decimal` sign, other cells may show.
    pub fn numbers(
        &self,
        decimal: Option<Decimal>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Ranks<'_>> {
        let numbers: Vec<Option<Number>> =
            self.values.iter().map(|value| Number::read(&value.text)).collect();
        let mut counts: HashMap<Unit, usize> = HashMap::new();
        let in_cells = self.indices.iter().flatten().filter_map(|&at| numbers[at as usize]);
        in_cells.for_each(|number| *counts.entry(number.unit.key()).or_default() += 1);
        let units = numbers.iter().flatten().map(|number| number.unit);
        let unit = units.rev().max_by_key(|unit| counts[&unit.key()]).unwrap_or_default();
        let is_odd =
            |number: &Option<Number>| number.is_none_or(|own| own.unit.key() != unit.key());
        if let Some(odd) = numbers.iter().position(is_odd) {
            return Err(self.not_a_number(
                odd,
                numbers[odd].is_some(),
                numbers.iter().flatten().count(),
            ));
        }
        let numbers: Vec<Number> = numbers.into_iter().flatten().collect();
        let decimal = match decimal {
            Some(decimal) => Some(decimal),
            None => self.decimal(&numbers, warnings)?,
        };
        let of_values = numbers.iter().filter_map(|number| number.value(decimal)).collect();
        Ok(Ranks { of_values, decimal, unit: Some(unit) })
    }

    fn not_a_number(&self, value: usize, has_digits: bool, numbers: usize) -> Diagnostic {
        if has_digits {
            return self.fault(
                value,
                "is not written like the other numbers",
                "give all the same unit, or none",
            );
        }
        if numbers > 0 {
            return self.fault(
                value,
                "is not a number",
                "where there is no value, leave the cell empty or write `NA`",
            );
        }
        let words = listed(self.values.iter().map(|value| value.text.clone()));
        let hint = format!(
            "words need an order, from the least: `\\scale[{words}]{{{}}}{{…}}`",
            self.name
        );
        self.fault(value, "is not a number", hint)
    }

    /// The sign that the numbers show. An ambiguous one is read by it with a warning, unless it has a
    /// point and other numbers agree.
    fn decimal(
        &self,
        numbers: &[Number],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Decimal>> {
        let shows = |sign: Decimal| {
            let is_shown = |(number, value): (&Number, &Value)| match number.digits {
                Digits::Sure(_, shown) => shown == Some(sign),
                // A sheet's own numbers come with a point, and without a last zero.
                Digits::Ambiguous { sign: own, .. } => {
                    self.table.grid.is_sheet
                        && (own, sign) == (Decimal::Point, own)
                        && !value.text.ends_with('0')
                }
            };
            numbers.iter().zip(&self.values).any(is_shown)
        };
        let shown = match (shows(Decimal::Point), shows(Decimal::Comma)) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            _ => None,
        };
        let doubtful = |wanted: Decimal| {
            numbers.iter().position(
                |number| matches!(number.digits, Digits::Ambiguous { sign, .. } if sign == wanted),
            )
        };
        let (comma, point) = (doubtful(Decimal::Comma), doubtful(Decimal::Point));
        let Some(value) = comma.or(point.filter(|_| shown != Some(Decimal::Point))) else {
            return Ok(shown);
        };
        let read = |decimal: Decimal| numbers[value].value(Some(decimal)).unwrap_or_default();
        let Some(decimal) = shown.or(comma.is_none().then_some(Decimal::Point)) else {
            let what = format!(
                "is ambiguous: it could be {} or {}",
                read(Decimal::Point),
                read(Decimal::Comma)
            );
            return Err(self.fault(value, &what, DECIMAL_HINT));
        };
        let warning = self.fault(
            value,
            &format!("is ambiguous, and is read as {}", read(decimal)),
            DECIMAL_HINT,
        );
        warnings.push(Diagnostic { is_error: false, ..warning });
        Ok(Some(decimal))
    }
}

impl Ranks<'_> {
    pub fn of_places(places: impl IntoIterator<Item = usize>) -> Self {
        Self {
            of_values: places.into_iter().map(|place| place as f64).collect(),
            decimal: None,
            unit: None,
        }
    }

    /// The number that a condition compares with, and whether it has a unit of its own.
    pub fn bound(&self, bound: &Typed, decimal: Option<Decimal>) -> Result<(f64, bool)> {
        let (text, fault) = (undressed(&bound.text), |what: &str, hint: &str| {
            Diagnostic::error(format!("{} {what}", quoted(&bound.text))).at(&bound.span).hint(hint)
        });
        let unit = self.unit.unwrap_or_default();
        let is_bare = |number: &Number| number.unit == Unit::default() && !unit.is_date();
        let number =
            Number::read(&text).filter(|number| is_bare(number) || number.unit.key() == unit.key());
        let number = number.ok_or_else(|| {
            fault("is not a number like those of the column", "write it as the cells are written")
        })?;
        let has_point = matches!(number.digits, Digits::Ambiguous { sign: Decimal::Point, .. });
        let usual = (has_point && self.decimal != Some(Decimal::Comma)).then_some(Decimal::Point);
        let value =
            number.value(decimal.or(usual)).ok_or_else(|| fault("is ambiguous", DECIMAL_HINT))?;
        Ok((value, !is_bare(&number)))
    }
}
