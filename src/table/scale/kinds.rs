//! The attributes that each kind of scale makes of one column.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::cases::{CaseTest, Interval, equality};
use super::column::{Absence, printed};
use super::name::{AttributeName, NamePart};
use super::scaler::{DraftAttribute, MOST_ATTRIBUTES, Scaler, attribute};
use super::syntax::{Relation, ScaleKind};
use super::value_list::{ValueList, place, test};
use crate::context::operations::set;
use crate::context::typed::Typed;
use crate::context::{AttributeId, Context, Notation, ObjectId};
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::value::{Axis, Separator};

impl Scaler<'_> {
    /// The scale of a column that has no rule, given the `kind` of the default. Marks stay as they
    /// are unless that is `dichotomic`, and numbers such as `2,5` are not split as lists.
    pub fn by_default<'k>(&mut self, kind: &'k ScaleKind) -> &'k ScaleKind {
        match kind {
            ScaleKind::Dichotomic => kind,
            _ if self.column.is_binary() => &ScaleKind::Binary,
            ScaleKind::List if self.axis().is_ok() => &ScaleKind::EachValue(&[Relation::Is]),
            _ => kind,
        }
    }

    /// The attributes that one scale makes. `order` has the values that the scale lists in
    /// brackets, and `find_block` finds the context for `from=NAME`.
    pub fn attributes<'c>(
        &mut self,
        kind: &ScaleKind,
        order: &[Typed],
        find_block: &dyn Fn(&Span) -> Option<&'c Context>,
    ) -> Result<Vec<DraftAttribute>> {
        let column = self.column;
        if let Some(error) =
            column.values.iter().position(|value| value.absence == Some(Absence::Error))
        {
            let what = "is the error of a formula";
            return Err(column.fault(error, what, column.missing_hint(error)));
        }
        let order: Vec<String> = order.iter().map(|value| value.text.clone()).collect();
        let list = |own: &mut Self| {
            let list = (!order.is_empty())
                .then(|| own.value_list(&order, Notation::Tex, "the given order"));
            list.transpose()
        };
        match kind {
            ScaleKind::EachValue(relations) => {
                let list = list(self)?;
                self.each_value(relations, &order, list.as_ref())
            }
            ScaleKind::Conditions(conditions) => {
                let list = list(self)?;
                self.conditions(conditions, list.as_ref())
            }
            ScaleKind::Binary => {
                Ok(vec![attribute(AttributeName::of(column), CaseTest::Among(column.crosses()?))])
            }
            ScaleKind::Dichotomic => self.dichotomic(),
            ScaleKind::List => self.items(&order),
            ScaleKind::Block(name) => {
                let scale = find_block(name).ok_or_else(|| {
                    Diagnostic::error("only a block of a document can take its scale from another")
                        .hint("write a scale such as `nominal`")
                })?;
                self.block(scale, name.text())
            }
        }
    }

    /// One attribute for each relation and each value, as in nominal, ordinal and interordinal
    /// scales.
    fn each_value(
        &mut self,
        relations: &[Relation],
        order: &[String],
        list: Option<&ValueList>,
    ) -> Result<Vec<DraftAttribute>> {
        let column = self.column;
        let is_ordered = relations.iter().any(|relation| relation.is_ordered());
        let steps: Vec<(NamePart, usize)> = match list {
            Some(list) => {
                let mut names: Vec<NamePart> =
                    order.iter().map(|name| NamePart::typed(name)).collect();
                for &(case, place) in
                    list.places.iter().rev().filter(|own| own.0 < column.values.len())
                {
                    names[place] = NamePart::value(column, case);
                }
                names.into_iter().zip(0..).collect()
            }
            None if is_ordered => self.ordered_steps(relations.len())?,
            None => self.nominal_steps()?,
        };
        self.check_count(relations.len() * steps.len())?;
        let pairs = relations.iter().flat_map(|&own| steps.iter().map(move |step| (own, step)));
        let attributes = pairs.map(|(relation, (name, at))| {
            let test = match (list, self.cases.points.get(*at)) {
                (Some(list), _) => test(relation, Interval::of(relation, place(*at)), Some(list)),
                (None, Some(Some((amount, _)))) if is_ordered => {
                    CaseTest::Within(Interval::of(relation, amount.clone()..amount.clone()))
                }
                _ => equality(relation, FixedBitSet::from_iter([*at])),
            };
            attribute(AttributeName::compared(column, vec![(relation, name.clone())]), test)
        });
        Ok(attributes.collect())
    }

    /// The name and the index of one value for each different amount, from the least.
    fn ordered_steps(&mut self, relations: usize) -> Result<Vec<(NamePart, usize)>> {
        let (column, axis) = (self.column, self.axis());
        let axis = self.checked(&axis)?;
        let mut steps = self.ascending();
        steps.dedup_by(|a, b| self.cases.points[*a] == self.cases.points[*b]);
        self.check_count(relations * steps.len())?;
        let texts: HashSet<usize> =
            steps.iter().map(|&at| column.values[at].first_with_text).collect();
        let name = |at: usize| match axis.unrounded(&column.values[at].entry()) {
            Some(text) if texts.len() < steps.len() => NamePart::Words(text, Notation::Text),
            _ => NamePart::value(column, at),
        };
        Ok(steps.iter().map(|&at| (name(at), at)).collect())
    }

    /// The name and the index of one value for each different text. Plain numbers and ISO dates
    /// come from the least, and other texts in the order of the table.
    fn nominal_steps(&mut self) -> Result<Vec<(NamePart, usize)>> {
        let (column, axis) = (self.column, self.axis());
        let is_plain = |axis: &Axis, text: &str| match axis.unit() {
            Some(unit) => text.matches('/').count() == unit.after.matches('/').count(),
            None => text.len() == 10 && text.as_bytes()[4] == b'-',
        };
        let is_sorted = axis.as_ref().as_ref().is_ok_and(|axis| {
            axis.doubt.is_none() && column.written().iter().all(|text| is_plain(axis, text))
        });
        let mut steps = if is_sorted { self.ascending() } else { column.present.clone() };
        let mut seen = HashSet::new();
        steps.retain(|&at| seen.insert(column.values[at].first_with_text));
        self.check_count(steps.len())?;
        self.check_texts(&[]);
        let points = &self.cases.points;
        if let Some(twins) =
            steps.windows(2).find(|two| is_sorted && points[two[0]] == points[two[1]])
        {
            self.warn_of_twins(twins[1], twins[0]);
        }
        Ok(steps
            .into_iter()
            .map(|at| (NamePart::value(column, at), column.values[at].first_with_text))
            .collect())
    }

    /// The attribute of a column of marks, and its negation. Empty cells and dashes mean no, unless
    /// the column has a word or a sign for that.
    fn dichotomic(&mut self) -> Result<Vec<DraftAttribute>> {
        let column = self.column;
        let mut yes = column.crosses()?;
        let mut no: FixedBitSet =
            column.present.iter().copied().filter(|&at| !yes.contains(at)).collect();
        if no.is_clear() {
            no = set(column.values.len(), |at| column.values[at].absence == Some(Absence::Blank));
        }
        for (cases, text) in [(&mut yes, "yes"), (&mut no, "no")] {
            cases.extend(cases.is_clear().then(|| self.cases.named(text, None)));
        }
        let names = [AttributeName::of(column), AttributeName::negated(column)];
        Ok(names
            .into_iter()
            .zip([yes, no])
            .map(|(name, cases)| attribute(name, CaseTest::Among(cases)))
            .collect())
    }

    /// One attribute for each item that the cells list: first those of the `order`, and then the
    /// others in the order of the table.
    fn items(&mut self, order: &[String]) -> Result<Vec<DraftAttribute>> {
        let (column, texts) = (self.column, self.column.written());
        let (notation, separator) = (column.table.notation, Separator::of(&texts));
        let mut items: Vec<(NamePart, FixedBitSet)> =
            order.iter().map(|item| (NamePart::typed(item), FixedBitSet::new())).collect();
        let given: HashMap<_, usize> =
            order.iter().map(|item| printed(item, Notation::Tex)).zip(0..).collect();
        let mut known = given.clone();
        for (&value, text) in column.present.iter().zip(texts) {
            for item in separator.items(text, &|item| given.contains_key(&printed(item, notation)))
            {
                let count = known.len();
                let at = *known.entry(printed(item, notation)).or_insert(count);
                if at == items.len() && at < MOST_ATTRIBUTES {
                    items.push((NamePart::written(item, notation), FixedBitSet::new()));
                }
                items.get_mut(at).into_iter().for_each(|(_, cases)| cases.grow_and_insert(value));
            }
        }
        self.check_count(known.len())?;
        let mut names = Vec::from_iter(known.into_iter().map(|(name, at)| (at, name.into_owned())));
        names.sort();
        self.warn_of_look_alikes(&Vec::from_iter(names.into_iter().map(|(_, name)| name)));
        Ok(items
            .into_iter()
            .map(|(item, cases)| {
                attribute(AttributeName::item(column, item), CaseTest::Among(cases))
            })
            .collect())
    }

    /// The attributes of a `scale` that is the context of another block, whose objects are the
    /// column's values.
    fn block(&mut self, scale: &Context, name: &str) -> Result<Vec<DraftAttribute>> {
        self.check_count(scale.attributes.len())?;
        let rows = self.value_list(
            &scale.objects,
            scale.notation,
            &format!("the scale {}", quoted(name)),
        )?;
        let attributes = scale.attributes.iter().enumerate().map(|(m, own)| {
            let name =
                AttributeName::of_block(self.column, NamePart::Words(own.clone(), scale.notation));
            attribute(name, rows.test(|row| scale.has(ObjectId(row), AttributeId(m))))
        });
        Ok(attributes.collect())
    }
}
