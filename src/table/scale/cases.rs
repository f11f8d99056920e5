//! The cases of a column: the values that occur in it, and further ones that it could hold.
//!
//! The cases are the objects of the column's scale. Without the further ones, the scale would have
//! implications that only happen to hold for the values that occur.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::column::ValueColumn;
use super::syntax::Relation;
use crate::context::operations::set;
use crate::value::Amount;

/// A position among the numbers, dates or times of a column: an amount itself (0), or what lies
/// just below it (-1) or just above it (1). With these, an open end of an interval can be treated
/// as a closed one.
pub type AxisPoint = (Amount, i8);

/// The points between two ends, both included. An end that is `None` is unbounded.
#[derive(Clone, PartialEq, Default)]
pub struct Interval {
    pub least: Option<AxisPoint>,
    pub most: Option<AxisPoint>,
}

impl Interval {
    /// The points that stand in this relation to a bound, which is one amount or a half-open
    /// period. `IsNot` gives the same interval as `Is`, and the caller negates it.
    pub fn of(relation: Relation, Range { start, end }: Range<Amount>) -> Self {
        let side = -i8::from(start < end);
        let (least, most) = match relation {
            Relation::Less => (None, Some((start, -1))),
            Relation::AtMost => (None, Some((end, side))),
            Relation::Is | Relation::IsNot => (Some((start, 0)), Some((end, side))),
            Relation::AtLeast => (Some((start, 0)), None),
            Relation::More => (Some((end, side + 1)), None),
        };
        Self { least, most }
    }

    pub fn contains(&self, point: &AxisPoint) -> bool {
        self.least.as_ref().is_none_or(|least| least <= point)
            && self.most.as_ref().is_none_or(|most| point <= most)
    }
}

/// What a case must be to have an attribute.
pub enum CaseTest {
    /// The case is one of these, or is a value that shows the same text as one.
    Among(FixedBitSet),
    /// The case is not absent, and not `Among` these.
    Outside(FixedBitSet),
    /// The case has a point, which lies in the interval.
    Within(Interval),
    /// The case has a point, which lies outside the interval.
    Beyond(Interval),
}

/// All cases of one column. The column's values come first, with the indices that they have there.
pub struct Cases<'a> {
    column: &'a ValueColumn<'a>,
    /// For each case, where it lies among the numbers, dates or times of the column.
    pub points: Vec<Option<AxisPoint>>,
    /// The cases that a scale names and no cell has, by their text.
    named: HashMap<String, usize>,
    /// Whether a list or a block says what all the possible values are.
    pub is_closed: bool,
}

impl<'a> Cases<'a> {
    pub fn of(column: &'a ValueColumn<'a>) -> Self {
        let points = vec![None; column.values.len()];
        Self { column, points, named: HashMap::new(), is_closed: false }
    }

    /// The index of the case for a value that a scale names and no cell has. It is added if it is
    /// new.
    pub fn named(&mut self, text: &str, point: Option<AxisPoint>) -> usize {
        *self.named.entry(text.into()).or_insert_with(|| {
            self.points.push(point);
            self.points.len() - 1
        })
    }

    /// Adds cases for values that the column could hold: one on either side of each end of the
    /// tests' intervals, or a single unnamed value if there are no intervals. It adds none if the
    /// possible values are all listed, or if there are no tests.
    pub fn surround<'t>(&mut self, tests: impl Iterator<Item = &'t CaseTest>) {
        let (mut wanted, mut is_open) = (Vec::new(), false);
        for test in tests {
            is_open = true;
            let (CaseTest::Within(interval) | CaseTest::Beyond(interval)) = test else { continue };
            for (end, step) in [(&interval.least, -1), (&interval.most, 1)] {
                let Some((amount, side)) = end else { continue };
                wanted.extend([*side, side + step].map(|side| (amount.clone(), side)));
            }
        }
        if self.is_closed || !is_open {
            return;
        }
        wanted.sort();
        wanted.dedup();
        let known = self.points.iter().flatten();
        let known: HashSet<usize> =
            known.filter_map(|own| wanted.binary_search(own).ok()).collect();
        self.points.extend(wanted.is_empty().then_some(None));
        let new = wanted.into_iter().enumerate().filter(|(at, _)| !known.contains(at));
        self.points.extend(new.map(|(_, point)| Some(point)));
    }

    /// The cases that pass any of the tests.
    pub fn extent(&self, tests: &[CaseTest]) -> FixedBitSet {
        set(self.points.len(), |case| {
            let (value, point) = (self.column.values.get(case), self.points[case].as_ref());
            let first_with_text = || value.map_or(case, |value| value.first_with_text);
            tests.iter().any(|test| match test {
                CaseTest::Among(cases) => cases.contains(first_with_text()),
                CaseTest::Outside(cases) => {
                    value.is_none_or(|value| value.absence.is_none())
                        && !cases.contains(first_with_text())
                }
                CaseTest::Within(interval) => point.is_some_and(|point| interval.contains(point)),
                CaseTest::Beyond(interval) => point.is_some_and(|point| !interval.contains(point)),
            })
        })
    }

    /// Clarifies the objects of the scale: returns the `extents` restricted to one case from each
    /// class of cases that have the same attributes.
    pub fn clarified(&self, extents: &[&FixedBitSet]) -> Arc<[FixedBitSet]> {
        let (mut kinds, mut firsts) = (vec![0; self.points.len()], vec![0]);
        for extent in extents {
            let mut parts = vec![[None; 2]; firsts.len()];
            firsts.clear();
            for (case, kind) in kinds.iter_mut().enumerate() {
                *kind = *parts[*kind][usize::from(extent[case])].get_or_insert_with(|| {
                    firsts.push(case);
                    firsts.len() - 1
                });
            }
        }
        extents.iter().map(|extent| set(firsts.len(), |kind| extent[firsts[kind]])).collect()
    }
}

/// The test for `=` or `!=` with these cases.
pub fn equality(relation: Relation, cases: FixedBitSet) -> CaseTest {
    if relation == Relation::IsNot { CaseTest::Outside(cases) } else { CaseTest::Among(cases) }
}
