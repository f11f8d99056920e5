//! The attributes that each kind of scale makes of one column.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::cases::{Cases, Interval, Point, Test};
use super::column::{Column, Gap, printed};
use super::listed::{Listed, place};
use super::name::{Name, Part};
use super::syntax::{Kind, Relation};
use super::{MOST_ATTRIBUTES, Scaling, advice};
use crate::context::operations::set;
use crate::context::typed::Typed;
use crate::context::{AttributeId, Context, Notation, ObjectId, look_alikes};
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::value::{self, Axis, Decimal, Fault, Pattern, Separator};

pub struct Attribute {
    pub name: Name,
    /// A case has the attribute if it passes any of them.
    pub tests: Vec<Test>,
}

type Reading<'a> = std::result::Result<Axis<'a>, Fault>;

pub struct Scaler<'a> {
    pub column: &'a Column<'a>,
    pub cases: Cases<'a>,
    pub warnings: Vec<Diagnostic>,
    /// How many attributes the next scale may make.
    pub room: usize,
    decimal: Option<Decimal>,
    pattern: Option<Pattern>,
    axis: Option<Rc<Reading<'a>>>,
}

impl<'a> Scaler<'a> {
    pub fn new(column: &'a Column<'a>, decimal: Option<Decimal>, pattern: Option<Pattern>) -> Self {
        let (cases, warnings) = (Cases::of(column), Vec::new());
        Self { column, cases, warnings, room: 0, decimal, pattern, axis: None }
    }

    /// The scale of a column that has no rule: marks stay as they are, and `2,5` is no list.
    pub fn by_default<'k>(&mut self, kind: &'k Kind) -> &'k Kind {
        match kind {
            Kind::Dichotomic => kind,
            _ if self.column.is_binary() => &Kind::Binary,
            Kind::List if self.axis().is_ok() => &Kind::EachValue(&[Relation::Is]),
            _ => kind,
        }
    }

    pub fn attributes(
        &mut self,
        kind: &Kind,
        order: &[Typed],
        scaling: &Scaling,
    ) -> Result<Vec<Attribute>> {
        let column = self.column;
        if let Some(error) = column.values.iter().position(|value| value.gap == Some(Gap::Error)) {
            let what = "is the error of a formula";
            return Err(column.fault(error, what, column.missing_hint(error)));
        }
        let order: Vec<String> = order.iter().map(|value| value.text.clone()).collect();
        let list = |own: &mut Self| {
            let list =
                (!order.is_empty()).then(|| own.listed(&order, Notation::Tex, "the given order"));
            list.transpose()
        };
        match kind {
            Kind::EachValue(relations) => {
                let list = list(self)?;
                self.each_value(relations, &order, list.as_ref())
            }
            Kind::Conditions(conditions) => {
                let list = list(self)?;
                self.conditions(conditions, list.as_ref())
            }
            Kind::Binary => Ok(vec![attribute(Name::of(column), Test::Among(column.crosses()?))]),
            Kind::Dichotomic => self.dichotomic(),
            Kind::List => self.items(&order),
            Kind::Block(name) => {
                let scale = (scaling.block)(name).ok_or_else(|| {
                    Diagnostic::error("only a block of a document can take its scale from another")
                        .hint("write a scale such as `nominal`")
                })?;
                self.block(scale, name.text())
            }
        }
    }

    fn each_value(
        &mut self,
        relations: &[Relation],
        order: &[String],
        list: Option<&Listed>,
    ) -> Result<Vec<Attribute>> {
        let column = self.column;
        let is_ordered = relations.iter().any(|relation| relation.is_ordered());
        let steps: Vec<(Part, usize)> = match list {
            Some(list) => {
                let mut names: Vec<Part> = order.iter().map(|name| Part::typed(name)).collect();
                for &(case, place) in
                    list.places.iter().rev().filter(|own| own.0 < column.values.len())
                {
                    names[place] = Part::value(column, case);
                }
                names.into_iter().zip(0..).collect()
            }
            None if is_ordered => self.ordered_steps(relations.len())?,
            None => self.nominal_steps()?,
        };
        self.check_room(relations.len() * steps.len())?;
        let pairs = relations.iter().flat_map(|&own| steps.iter().map(move |step| (own, step)));
        let attributes = pairs.map(|(relation, (name, at))| {
            let test = match (list, self.cases.points.get(*at)) {
                (Some(list), _) => test(relation, Interval::of(relation, place(*at)), Some(list)),
                (None, Some(Some((amount, _)))) if is_ordered => {
                    Test::Within(Interval::of(relation, amount.clone()..amount.clone()))
                }
                _ => equality(relation, FixedBitSet::from_iter([*at])),
            };
            attribute(Name::compared(column, vec![(relation, name.clone())]), test)
        });
        Ok(attributes.collect())
    }

    /// A value for each amount, from the least, with its name.
    fn ordered_steps(&mut self, relations: usize) -> Result<Vec<(Part, usize)>> {
        let (column, axis) = (self.column, self.axis());
        let axis = self.checked(&axis)?;
        let mut steps = self.ascending();
        steps.dedup_by(|a, b| self.cases.points[*a] == self.cases.points[*b]);
        self.check_room(relations * steps.len())?;
        let texts: HashSet<usize> = steps.iter().map(|&at| column.values[at].alike).collect();
        let name = |at: usize| match axis.unrounded(&column.values[at].entry()) {
            Some(text) if texts.len() < steps.len() => Part::Words(text, Notation::Text),
            _ => Part::value(column, at),
        };
        Ok(steps.iter().map(|&at| (name(at), at)).collect())
    }

    /// A value for each text: plain numbers and ISO dates from the least, and others as they come.
    fn nominal_steps(&mut self) -> Result<Vec<(Part, usize)>> {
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
        steps.retain(|&at| seen.insert(column.values[at].alike));
        self.check_room(steps.len())?;
        self.check_texts(&[]);
        let points = &self.cases.points;
        if let Some(twins) =
            steps.windows(2).find(|two| is_sorted && points[two[0]] == points[two[1]])
        {
            self.warn_of_twins(twins[1], twins[0]);
        }
        Ok(steps.into_iter().map(|at| (Part::value(column, at), column.values[at].alike)).collect())
    }

    /// Empty cells and dashes mean no, unless the column has a word or a sign for that.
    fn dichotomic(&mut self) -> Result<Vec<Attribute>> {
        let column = self.column;
        let mut yes = column.crosses()?;
        let mut no: FixedBitSet =
            column.present.iter().copied().filter(|&at| !yes.contains(at)).collect();
        if no.is_clear() {
            no = set(column.values.len(), |at| column.values[at].gap == Some(Gap::Blank));
        }
        for (cases, text) in [(&mut yes, "yes"), (&mut no, "no")] {
            cases.extend(cases.is_clear().then(|| self.cases.named(text, None)));
        }
        let names = [Name::of(column), Name::negated(column)];
        Ok(names
            .into_iter()
            .zip([yes, no])
            .map(|(name, cases)| attribute(name, Test::Among(cases)))
            .collect())
    }

    /// One attribute for each item: those of the `order`, and then the others as they come.
    fn items(&mut self, order: &[String]) -> Result<Vec<Attribute>> {
        let (column, texts) = (self.column, self.column.written());
        let (notation, separator) = (column.table.notation, Separator::of(&texts));
        let mut items: Vec<(Part, FixedBitSet)> =
            order.iter().map(|item| (Part::typed(item), FixedBitSet::new())).collect();
        let given: HashMap<_, usize> =
            order.iter().map(|item| printed(item, Notation::Tex)).zip(0..).collect();
        let mut known = given.clone();
        for (&value, text) in column.present.iter().zip(texts) {
            for item in separator.items(text, &|item| given.contains_key(&printed(item, notation)))
            {
                let count = known.len();
                let at = *known.entry(printed(item, notation)).or_insert(count);
                if at == items.len() && at < MOST_ATTRIBUTES {
                    items.push((Part::written(item, notation), FixedBitSet::new()));
                }
                items.get_mut(at).into_iter().for_each(|(_, cases)| cases.grow_and_insert(value));
            }
        }
        self.check_room(known.len())?;
        let mut names = Vec::from_iter(known.into_iter().map(|(name, at)| (at, name.into_owned())));
        names.sort();
        self.warn_of_look_alikes(&Vec::from_iter(names.into_iter().map(|(_, name)| name)));
        Ok(items
            .into_iter()
            .map(|(item, cases)| attribute(Name::item(column, item), Test::Among(cases)))
            .collect())
    }

    fn block(&mut self, scale: &Context, name: &str) -> Result<Vec<Attribute>> {
        self.check_room(scale.attributes.len())?;
        let rows =
            self.listed(&scale.objects, scale.notation, &format!("the scale {}", quoted(name)))?;
        let attributes = scale.attributes.iter().enumerate().map(|(m, own)| {
            let name = Name::of_block(self.column, Part::Words(own.clone(), scale.notation));
            attribute(name, rows.test(|row| scale.has(ObjectId(row), AttributeId(m))))
        });
        Ok(attributes.collect())
    }

    /// The column as numbers, dates or times. The first call gives the values their points.
    pub fn axis(&mut self) -> Rc<Reading<'a>> {
        let column = self.column;
        Rc::clone(self.axis.get_or_insert_with(|| {
            let axis = Axis::read(&column.entries(), self.decimal, self.pattern);
            for (&value, amount) in
                column.present.iter().zip(axis.iter().flat_map(|axis| &axis.amounts))
            {
                self.cases.points[value] = Some((amount.clone(), 0));
            }
            Rc::new(axis)
        }))
    }

    /// The axis for a scale that needs one, and so must tell of its faults and doubts.
    pub fn checked<'x>(&mut self, axis: &'x Reading<'a>) -> Result<&'x Axis<'a>> {
        let column = self.column;
        let told = |Fault { entry, what, hint }: &Fault| {
            let value = column.present[*entry];
            let hint = match hint {
                Some(hint) => hint.to_string(),
                None => advice::for_misfit(column, value),
            };
            column.fault(value, what, hint)
        };
        let axis = axis.as_ref().map_err(told)?;
        let is_new =
            |doubt: &Diagnostic| self.warnings.iter().all(|own| own.message != doubt.message);
        let doubt = axis.doubt.as_ref().map(told).filter(is_new);
        self.warnings.extend(doubt.map(warning));
        Ok(axis)
    }

    fn ascending(&self) -> Vec<usize> {
        let mut values = self.column.present.clone();
        values.sort_by_key(|&at| &self.cases.points[at]);
        values
    }

    pub fn check_room(&self, attributes: usize) -> Result<()> {
        if attributes <= self.room {
            return Ok(());
        }
        let before = if self.room < MOST_ATTRIBUTES { " more" } else { "" };
        Err(Diagnostic::error(format!(
            "the column {} would make {attributes}{before} attributes; the limit is {MOST_ATTRIBUTES}",
            quoted(self.column.name)
        ))
        .hint("group its values by conditions, or leave it out by scaling only the others")
        .note(advice::grouped(self.column, self.decimal)))
    }

    /// Warns of what a scale that compares whole texts would miss. Its conditions have `named` these.
    pub fn check_texts(&mut self, named: &[String]) {
        let column = self.column;
        if let Some(list) = value::find_list(&column.written(), named) {
            let hint = "the scale `list` makes an attribute of each item";
            let what = "is a list, but this scale matches whole cells";
            self.warnings.push(warning(column.fault(column.present[list], what, hint)));
        }
        let firsts = column.present.iter().filter(|&&at| column.values[at].alike == at);
        self.warn_of_look_alikes(&Vec::from_iter(
            firsts.map(|&at| column.values[at].text.to_string()),
        ));
    }

    fn warn_of_look_alikes(&mut self, texts: &[String]) {
        self.warnings.extend(look_alikes("value", texts).map(|warning| Diagnostic {
            message: format!("under {}, {}", quoted(self.column.name), warning.message),
            ..warning
        }));
    }

    pub fn warn_of_twins(&mut self, value: usize, other: usize) {
        let both = quoted(&format!("{0}..{0}", self.column.values[other].written()));
        let hint = format!("they stay two values; the condition {both} takes both");
        let other = quoted(self.column.values[other].written());
        let what = format!("is the number {other}, but another text");
        self.warnings.push(warning(self.column.fault(value, &what, hint)));
    }
}

pub fn attribute(name: Name, test: Test) -> Attribute {
    Attribute { name, tests: vec![test] }
}

pub fn warning(diagnostic: Diagnostic) -> Diagnostic {
    Diagnostic { is_error: false, ..diagnostic }
}

pub fn equality(relation: Relation, cases: FixedBitSet) -> Test {
    if relation == Relation::IsNot { Test::Outside(cases) } else { Test::Among(cases) }
}

/// With a `list`, the interval is one of places in it.
pub fn test(relation: Relation, interval: Interval, list: Option<&Listed>) -> Test {
    let is_negated = relation == Relation::IsNot;
    let point = |at: usize| -> Point { (place(at).start, 0) };
    match list {
        Some(list) => list.test(|at| interval.contains(&point(at)) != is_negated),
        None if is_negated => Test::Beyond(interval),
        None => Test::Within(interval),
    }
}
