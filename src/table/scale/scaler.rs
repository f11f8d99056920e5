//! The state that the scales of one column share, and the checks that several kinds of scale make.

use std::rc::Rc;

use super::advice;
use super::cases::{CaseTest, Cases};
use super::column::ValueColumn;
use super::name::AttributeName;
use crate::context::look_alikes;
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::value::{self, Axis, Decimal, Fault, Pattern};

/// The most attributes that scaling may make of one table. Nobody could read a lattice or a table
/// with more.
pub const MOST_ATTRIBUTES: usize = 1000;

/// An attribute that a scale has made, before its extent is computed.
pub struct DraftAttribute {
    pub name: AttributeName,
    /// A case has the attribute if it passes any of these tests.
    pub tests: Vec<CaseTest>,
}

/// The column as numbers, dates or times, or the reason why it cannot be read so.
type AxisResult<'a> = std::result::Result<Axis<'a>, Fault>;

/// Makes the attributes of one column, for each of its scales in turn.
pub struct Scaler<'a> {
    pub column: &'a ValueColumn<'a>,
    pub cases: Cases<'a>,
    pub warnings: Vec<Diagnostic>,
    /// How many attributes the next scale may make.
    pub attributes_left: usize,
    decimal: Option<Decimal>,
    pattern: Option<Pattern>,
    axis: Option<Rc<AxisResult<'a>>>,
}

impl<'a> Scaler<'a> {
    pub fn new(
        column: &'a ValueColumn<'a>,
        decimal: Option<Decimal>,
        pattern: Option<Pattern>,
    ) -> Self {
        let (cases, warnings) = (Cases::of(column), Vec::new());
        Self { column, cases, warnings, attributes_left: 0, decimal, pattern, axis: None }
    }

    /// The column as numbers, dates or times. The first call reads it, and gives the cases of its
    /// values their points.
    pub fn axis(&mut self) -> Rc<AxisResult<'a>> {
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

    /// Unwraps the axis for a scale that needs one. A fault becomes an error at its cell, and a
    /// doubt becomes a warning, but only once.
    pub fn checked<'x>(&mut self, axis: &'x AxisResult<'a>) -> Result<&'x Axis<'a>> {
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

    /// The indices of the values that are present, from the least. [`Self::axis`] must have been
    /// called.
    pub fn ascending(&self) -> Vec<usize> {
        let mut values = self.column.present.clone();
        values.sort_by_key(|&at| &self.cases.points[at]);
        values
    }

    /// Refuses a scale that would make more attributes than are left.
    pub fn check_count(&self, attributes: usize) -> Result<()> {
        if attributes <= self.attributes_left {
            return Ok(());
        }
        let before = if self.attributes_left < MOST_ATTRIBUTES { " more" } else { "" };
        Err(Diagnostic::error(format!(
            "the column {} would make {attributes}{before} attributes; the limit is {MOST_ATTRIBUTES}",
            quoted(self.column.name)
        ))
        .hint("group its values by conditions, or leave it out by scaling only the others")
        .note(advice::grouped(self.column, self.decimal)))
    }

    /// Warns of what a scale that compares whole texts would miss: cells that are lists, and values
    /// that look alike. `named` has the values that the scale's conditions name.
    pub fn check_texts(&mut self, named: &[String]) {
        let column = self.column;
        if let Some(list) = value::find_list(&column.written(), named) {
            let hint = "the scale `list` makes an attribute of each item";
            let what = "is a list, but this scale matches whole cells";
            self.warnings.push(warning(column.fault(column.present[list], what, hint)));
        }
        let firsts = column.present.iter().filter(|&&at| column.values[at].first_with_text == at);
        self.warn_of_look_alikes(&Vec::from_iter(
            firsts.map(|&at| column.values[at].text.to_string()),
        ));
    }

    pub fn warn_of_look_alikes(&mut self, texts: &[String]) {
        self.warnings.extend(look_alikes("value", texts).map(|warning| Diagnostic {
            message: format!("under {}, {}", quoted(self.column.name), warning.message),
            ..warning
        }));
    }

    /// Warns that two values are the same number in different spellings, and stay apart.
    pub fn warn_of_twins(&mut self, value: usize, other: usize) {
        let both = quoted(&format!("{0}..{0}", self.column.values[other].written()));
        let hint = format!("they stay two values; the condition {both} takes both");
        let other = quoted(self.column.values[other].written());
        let what = format!("is the number {other}, but another text");
        self.warnings.push(warning(self.column.fault(value, &what, hint)));
    }
}

pub fn attribute(name: AttributeName, test: CaseTest) -> DraftAttribute {
    DraftAttribute { name, tests: vec![test] }
}

pub fn warning(diagnostic: Diagnostic) -> Diagnostic {
    Diagnostic { is_error: false, ..diagnostic }
}
