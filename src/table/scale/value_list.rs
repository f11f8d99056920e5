//! Scales that say which values their column can have, and in what order.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::cases::{AxisPoint, CaseTest, Interval};
use super::column::printed;
use super::scaler::Scaler;
use super::syntax::Relation;
use crate::context::Notation;
use crate::context::typed::Finder;
use crate::diagnostic::{Result, listed, quoted};
use crate::value::{Amount, Decimal, Number};

/// The values that a `\scale` lists in brackets, or that a block has as objects.
pub struct ValueList {
    /// The text that each listed value prints.
    pub texts: Vec<String>,
    /// The index of each case that is in the list, with its place there. The column's values come
    /// first.
    pub places: Vec<(usize, usize)>,
}

impl ValueList {
    /// The test for the cases whose place in the list satisfies `holds`.
    pub fn test(&self, holds: impl Fn(usize) -> bool) -> CaseTest {
        let places = self.places.iter().filter(|&&(_, place)| holds(place));
        CaseTest::Among(places.map(|&(case, _)| case).collect())
    }
}

impl Scaler<'_> {
    /// Finds each of the column's values among the `names`, by its text or else as a number, and
    /// fails if one is not there. `what` describes the list for that error. A text such as `NA`
    /// counts as a value if it is listed. Names that no cell has become further cases.
    pub fn value_list(
        &mut self,
        names: &[String],
        notation: Notation,
        what: &str,
    ) -> Result<ValueList> {
        let column = self.column;
        let texts = column.texts();
        let (finder, mut places) = (Finder::new(&texts, Notation::Text), vec![None; texts.len()]);
        let as_number = |text: &str| {
            let number = Number::read(text).filter(|number| !number.is_ambiguous)?;
            let unit = number.unit.key();
            Some((number.amount(Decimal::Point), unit.before.to_string(), unit.after.to_string()))
        };
        let mut numbered = HashMap::new();
        for (place, name) in names.iter().enumerate().rev() {
            let found = column.find(&finder, name, notation);
            found.iter().for_each(|&value| places[value] = Some(place));
            let number = as_number(&printed(name, notation));
            let number = number.filter(|number| found.is_empty() || number.0.is_whole());
            numbered.extend(number.map(|number| (number, place)));
        }
        for &value in &column.present {
            let place = places[value].or_else(|| numbered.get(&as_number(&texts[value])?).copied());
            places[value] = Some(place.ok_or_else(|| {
                let all = listed(names.iter().map(|name| quoted(name)));
                let hint = format!("that has {all}; {}", column.missing_hint(value));
                column.fault(value, &format!("is not in {what}"), hint)
            })?);
        }
        let mut places: Vec<(usize, usize)> =
            places.into_iter().enumerate().filter_map(|(at, place)| Some((at, place?))).collect();
        let used: HashSet<usize> = places.iter().map(|&(_, place)| place).collect();
        let axis = self.axis();
        for (place, name) in names.iter().enumerate().filter(|(place, _)| !used.contains(place)) {
            let text = printed(name, notation);
            let amounts = axis.as_ref().as_ref().ok().and_then(|axis| axis.bound(&text).ok());
            places
                .push((self.cases.named(&text, amounts.map(|amounts| (amounts.start, 0))), place));
        }
        self.cases.is_closed = true;
        let texts = names.iter().map(|name| printed(name, notation).into()).collect();
        Ok(ValueList { texts, places })
    }
}

/// A place in a list as a bound, so that places can be compared like amounts.
pub fn place(place: usize) -> Range<Amount> {
    Amount::of_integer(place as i128)..Amount::of_integer(place as i128)
}

/// The test for a relation and its interval. With a `list`, the interval is one of places in that
/// list.
pub fn test(relation: Relation, interval: Interval, list: Option<&ValueList>) -> CaseTest {
    let is_negated = relation == Relation::IsNot;
    let point = |at: usize| -> AxisPoint { (place(at).start, 0) };
    match list {
        Some(list) => list.test(|at| interval.contains(&point(at)) != is_negated),
        None if is_negated => CaseTest::Beyond(interval),
        None => CaseTest::Within(interval),
    }
}
