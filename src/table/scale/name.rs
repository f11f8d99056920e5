//! The names of scaled attributes, which are put together from parts of a file and of a block.

use std::collections::HashMap;

use super::column::ValueColumn;
use super::syntax::Relation;
use crate::context::Notation;
use crate::context::typed::Speller;
use crate::tex::{top_level, undressed};
use crate::value::{Number, Printed, Unit};

#[derive(Clone, PartialEq)]
pub enum NamePart {
    Words(String, Notation),
    Relation(Relation),
}

impl NamePart {
    pub fn written(text: &str, notation: Notation) -> Self {
        let is_tex = notation == Notation::Tex;
        let unmarked = is_tex.then(|| Printed::of(text).unmarked()).filter(|tex| !tex.is_empty());
        Self::Words(unmarked.unwrap_or(text.into()), notation)
    }

    pub fn value(column: &ValueColumn, value: usize) -> Self {
        Self::written(column.values[value].written(), column.table.notation)
    }

    /// A value from a `\scale`, where `\frac{1}{2}` may stand outside maths.
    pub fn typed(tex: &str) -> Self {
        const MATHS: [&str; 7] =
            ["^", "\\frac", "\\tfrac", "\\dfrac", "\\times", "\\cdot", "\\infty"];
        let is_formula = !tex.contains("\\ensuremath")
            && top_level(tex)
                .any(|(_, token)| MATHS.contains(&token) || token.starts_with("\\math"));
        Self::Words(if is_formula { format!("${tex}$") } else { tex.into() }, Notation::Tex)
    }

    /// A bare number gets the unit of its column, unless that is a command.
    pub fn bound(column: &ValueColumn, tex: &str, unit: Option<Unit>) -> Self {
        let (Some(Unit { before, after }), text) = (unit, undressed(tex)) else {
            return Self::typed(tex);
        };
        let first = column.present.first().map_or("", |&at| column.values[at].written());
        let has_command = column.table.notation == Notation::Tex
            && [before, after] != ["", ""]
            && undressed(first).contains('\\');
        match Number::read(&text) {
            Some(number)
                if number.unit == Unit::default() && !has_command && !text.contains('^') =>
            {
                Self::Words([before, &text, after].concat().replace(['{', '}'], ""), Notation::Text)
            }
            _ => Self::typed(tex),
        }
    }

    fn word(word: &str) -> Self {
        Self::Words(word.into(), Notation::Text)
    }
}

#[derive(PartialEq, Default)]
pub struct AttributeName {
    parts: Vec<NamePart>,
    /// What it is under `short-names`. It is empty if the name has no short form.
    short: Vec<NamePart>,
    /// Whether the author gave it to a condition.
    pub is_given: bool,
}

impl AttributeName {
    pub fn of(column: &ValueColumn) -> Self {
        Self { parts: vec![head(column)], ..Self::default() }
    }

    pub fn negated(column: &ValueColumn) -> Self {
        Self { parts: vec![NamePart::word("not"), head(column)], ..Self::default() }
    }

    pub fn given(tex: &str) -> Self {
        Self {
            parts: vec![NamePart::Words(tex.into(), Notation::Tex)],
            short: Vec::new(),
            is_given: true,
        }
    }

    pub fn item(column: &ValueColumn, item: NamePart) -> Self {
        Self {
            parts: vec![head(column), NamePart::word("has"), item.clone()],
            short: vec![item],
            is_given: false,
        }
    }

    pub fn of_block(column: &ValueColumn, own: NamePart) -> Self {
        let head = NamePart::Words(format!("{}:", column.name), column.table.notation);
        Self { parts: vec![head, own.clone()], short: vec![own], is_given: false }
    }

    /// "price < 10" for one bound, and "5 ≤ price < 10" for two.
    pub fn compared(column: &ValueColumn, mut bounds: Vec<(Relation, NamePart)>) -> Self {
        let mut name = Self::of(column);
        let Some((relation, last)) = bounds.pop() else { return name };
        if let Some((relation, least)) = bounds.pop() {
            let sign = if relation == Relation::More { Relation::Less } else { Relation::AtMost };
            name.parts.splice(..0, [least, NamePart::Relation(sign)]);
        }
        name.short.extend((relation == Relation::IsNot).then(|| NamePart::word("not")));
        name.short.extend((!relation.is_ordered()).then(|| last.clone()));
        name.parts.extend([NamePart::Relation(relation), last]);
        name
    }

    /// Turns the words from a scale that was given as plain text back into that.
    pub fn unescape(&mut self) {
        for part in self.parts.iter_mut().chain(&mut self.short) {
            if let NamePart::Words(tex, Notation::Tex) = part {
                *part = NamePart::Words(tex.replace(['\\', '$'], ""), Notation::Text);
            }
        }
    }

    pub fn words(&self) -> impl Iterator<Item = (&str, Notation)> {
        self.parts.iter().filter_map(|part| match part {
            NamePart::Words(text, notation) => Some((text.as_str(), *notation)),
            NamePart::Relation(_) => None,
        })
    }
}

fn head(column: &ValueColumn) -> NamePart {
    NamePart::Words(column.name.into(), column.table.notation)
}

/// A name `is_short` only if no other name could be mistaken for it.
pub fn spell(names: &[&AttributeName], is_short: bool, speller: &mut Speller) -> Vec<String> {
    let is_tex = speller.notation == Notation::Tex;
    let mut join = |parts: &[NamePart]| {
        let spelled = parts.iter().map(|part| match part {
            NamePart::Words(text, notation) => speller.spell(text, *notation),
            NamePart::Relation(relation) => relation.signs()[usize::from(is_tex)].into(),
        });
        spelled.collect::<Vec<_>>().join(" ")
    };
    let forms: Vec<[String; 2]> =
        names.iter().map(|name| [join(&name.parts), join(&name.short)]).collect();
    let mut counts: HashMap<&str, usize> = HashMap::new();
    forms.iter().flatten().for_each(|form| *counts.entry(form).or_default() += 1);
    let fits = |short: &str| is_short && !short.is_empty() && counts[short] == 1;
    forms.iter().map(|[long, short]| if fits(short) { short } else { long }.clone()).collect()
}
