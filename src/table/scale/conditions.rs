//! The attributes of a scale that is a list of conditions, such as `<10, 10..<20, =red`.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::cases::{CaseTest, Interval, equality};
use super::column::{ValueColumn, printed};
use super::name::{AttributeName, NamePart};
use super::scaler::{DraftAttribute, Scaler, attribute, warning};
use super::syntax::{Condition, Relation};
use super::value_list::{ValueList, place, test};
use crate::context::Notation;
use crate::context::typed::{Finder, Typed};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::value::{Amount, Fault};

/// A condition on the order of the values.
struct Comparison {
    interval: Interval,
    /// The amount or period that each of the condition's bounds names.
    ends: Vec<Range<Amount>>,
    name: AttributeName,
}

impl Scaler<'_> {
    /// One attribute for each condition. With a `list`, values are compared by their places in it.
    pub fn conditions(
        &mut self,
        conditions: &[Condition],
        list: Option<&ValueList>,
    ) -> Result<Vec<DraftAttribute>> {
        self.check_count(conditions.len())?;
        let column = self.column;
        let tests = || conditions.iter().flat_map(|condition| &condition.tests);
        let is_ordered = tests().any(|(relation, _)| relation.is_ordered());
        if !is_ordered && list.is_none() {
            self.check_texts(&Vec::from_iter(tests().map(|(_, bound)| bound.text.clone())));
        }
        let is_sought = list.is_none() && tests().any(|(relation, _)| !relation.is_ordered());
        let texts = if is_sought { column.texts() } else { Vec::new() };
        let finder = Finder::new(&texts, Notation::Text);
        let order = list.map(|list| Finder::new(&list.texts, Notation::Text));
        let (mut attributes, mut closed) = (Vec::new(), Vec::new());
        for condition in conditions {
            let &(relation, ref bound) = &condition.tests[0];
            let found = column.find(&finder, &bound.text, Notation::Tex).first().copied();
            let is_absent = found.is_some_and(|at| column.values[at].absence.is_some());
            let (name, test) = if is_sought && !relation.is_ordered() && (!is_ordered || is_absent)
            {
                let (cases, written) = self.equals(bound, found)?;
                if relation == Relation::IsNot && found.is_some() {
                    self.check_negation(bound);
                }
                (
                    AttributeName::compared(column, vec![(relation, written)]),
                    equality(relation, cases),
                )
            } else {
                let Comparison { interval, ends, name } =
                    self.compare(condition, order.as_ref())?;
                if matches!(condition.tests[..], [(Relation::AtLeast, _), (Relation::AtMost, _)])
                    && ends[0] != ends[1]
                {
                    closed.push((condition, ends));
                }
                (name, test(relation, interval, list))
            };
            attributes.push(attribute(
                condition.name.as_deref().map_or(name, AttributeName::given),
                test,
            ));
        }
        self.check_ends(&closed, list);
        Ok(attributes)
    }

    /// Reads the bounds of a condition on the column's axis, or in the `order` that the author
    /// lists.
    fn compare(&mut self, condition: &Condition, order: Option<&Finder>) -> Result<Comparison> {
        let (mut interval, mut bounds, mut ends) = (Interval::default(), Vec::new(), Vec::new());
        for (relation, bound) in &condition.tests {
            let (amounts, written) = self.bound(bound, order)?;
            let Interval { least, most } = Interval::of(*relation, amounts.clone());
            interval = Interval { least: least.or(interval.least), most: most.or(interval.most) };
            bounds.push((*relation, written));
            ends.push(amounts);
        }
        if interval.most.is_some() && interval.least > interval.most {
            let error = Diagnostic::error("this range is empty: it ends before it begins");
            return Err(error.at(&condition.tests[0].1.span).hint("write the lesser end first"));
        }
        Ok(Comparison { interval, ends, name: AttributeName::compared(self.column, bounds) })
    }

    /// Warns of `!=x` on a column of crosses and empty cells, where it holds for nothing.
    fn check_negation(&mut self, bound: &Typed) {
        let ValueColumn { values, present, .. } = self.column;
        if present.len() == 1 && values.len() > 1 && self.column.is_binary() {
            let warning = Diagnostic::warning("`!=` does not hold for empty cells").at(&bound.span);
            self.warnings.push(warning.hint("`dichotomic` negates a column of marks"));
        }
    }

    /// Warns of a value on which one of these closed ranges ends and another begins.
    fn check_ends(
        &mut self,
        ranges: &[(&Condition, Vec<Range<Amount>>)],
        list: Option<&ValueList>,
    ) {
        let shared = ranges.iter().find_map(|(lower, ends)| {
            let mut others =
                ranges.iter().filter(|(own, _)| own.name.is_none() || own.name != lower.name);
            others.find(|(_, own)| own[0] == ends[1])?;
            let on_end = test(Relation::Is, Interval::of(Relation::Is, ends[1].clone()), list);
            let value = self.cases.extent(&[on_end]).minimum();
            let value = value.filter(|&at| at < self.column.values.len())?;
            let open = quoted(&format!("{}..<{}", lower.tests[0].1.text, lower.tests[1].1.text));
            let hint = format!(
                "a range includes both ends; write {open}, or make disjoint bins with `cuts={{…}}`"
            );
            Some(self.column.fault(value, "lies in two ranges, on the end that they share", hint))
        });
        self.warnings.extend(shared.map(warning));
    }

    /// The amount or period that a bound names, on the column's axis or in the listed `order`, and
    /// the bound as a part of the attribute's name.
    fn bound(
        &mut self,
        bound: &Typed,
        order: Option<&Finder>,
    ) -> Result<(Range<Amount>, NamePart)> {
        let text = printed(&bound.text, Notation::Tex);
        if let Some(order) = order {
            let at = order
                .find(&text)
                .first()
                .ok_or_else(|| order.unknown("value", &text).at(&bound.span))?;
            return Ok((place(*at), NamePart::typed(&bound.text)));
        }
        let axis = self.axis();
        let axis = self.checked(&axis)?;
        let amounts = axis.bound(&text).map_err(|Fault { what, hint, .. }| {
            let error = Diagnostic::error(format!("{} {what}", quoted(&bound.text)));
            error.at(&bound.span).hint(hint.unwrap_or_default())
        })?;
        Ok((amounts, NamePart::bound(self.column, &bound.text, axis.unit())))
    }

    /// The cases that `=bound` matches, and the bound as a part of the attribute's name. It matches
    /// the value that was `found` by its text, and all values with the same amount. But `3.1` does
    /// not match `3.10` where both occur, nor does `7` match `007`, since these may be versions or
    /// codes.
    fn equals(&mut self, bound: &Typed, found: Option<usize>) -> Result<(FixedBitSet, NamePart)> {
        let (column, axis) = (self.column, self.axis());
        let text = printed(&bound.text, Notation::Tex);
        let axis = axis
            .as_ref()
            .as_ref()
            .ok()
            .filter(|axis| axis.doubt.is_none() && !axis.amounts.is_empty());
        let is_number = axis.is_some_and(|axis| axis.unit().is_some());
        let is_sure = is_number && found.is_none();
        if !is_sure && axis.is_none_or(|axis| axis.bound(&text).is_err()) {
            if let Some(value) = found {
                return Ok((FixedBitSet::from_iter([value]), NamePart::value(column, value)));
            }
            let message =
                format!("no cell under {} holds {}", quoted(column.name), quoted(&bound.text));
            let hint = match column.is_binary() {
                true => {
                    "a column of marks takes `binary`, or `dichotomic` for its negation too".into()
                }
                false => {
                    format!("the cells hold {}", listed(column.written().into_iter().map(quoted)))
                }
            };
            self.warnings.push(Diagnostic::warning(message).at(&bound.span).hint(hint));
            return Ok((
                FixedBitSet::from_iter([self.cases.named(&text, None)]),
                NamePart::typed(&bound.text),
            ));
        }
        let (amounts, written) = self.bound(bound, None)?;
        let on_bound =
            self.cases.extent(&[CaseTest::Within(Interval::of(Relation::Is, amounts.clone()))]);
        let mut cases: FixedBitSet = on_bound
            .ones()
            .map(|at| column.values.get(at).map_or(at, |own| own.first_with_text))
            .chain(found)
            .collect();
        let is_padded = |at: usize| {
            column.values.get(at).is_some_and(|own| {
                own.text.starts_with('0') && own.text[1..].starts_with(|c: char| c.is_ascii_digit())
            })
        };
        let twin = cases.ones().find(|&at| Some(at) != found && at < column.values.len());
        if let (Some(value), Some(twin)) = (found, twin)
            && is_number
            && (!amounts.start.is_whole() || cases.ones().any(is_padded))
        {
            self.warn_of_twins(twin, value);
            cases = FixedBitSet::from_iter([value]);
        }
        if cases.is_clear() {
            cases.extend([self.cases.named(&text, Some((amounts.start, 0)))]);
        }
        Ok((cases, written))
    }
}
