//! The names of scaled attributes, which are put together from parts of a file and of a block.

use std::collections::HashMap;

use super::column::ValueColumn;
use super::syntax::Relation;
use crate::context::Notation;
use crate::context::typed::Speller;
use crate::tex::{top_level, undressed};
use crate::value::{Number, Printed, Unit};

/// A part of an attribute's name. Each part keeps its own notation until all names are spelled.
#[derive(Clone, PartialEq)]
pub enum NamePart {
    Words(String, Notation),
    Relation(Relation),
}

impl NamePart {
    /// The text of a cell, without its footnote marks.
    pub fn written(text: &str, notation: Notation) -> Self {
        let is_tex = notation == Notation::Tex;
        let unmarked = is_tex.then(|| Printed::of(text).unmarked()).filter(|tex| !tex.is_empty());
        Self::Words(unmarked.unwrap_or(text.into()), notation)
    }

    pub fn value(column: &ValueColumn, value: usize) -> Self {
        Self::written(column.values[value].written(), column.table.notation)
    }

    /// A value as it is typed in a `\scale`. A formula such as `\frac{1}{2}` may stand outside
    /// maths there, and is put into maths here.
    pub fn typed(tex: &str) -> Self {
        const MATHS: [&str; 7] =
            ["^", "\\frac", "\\tfrac", "\\dfrac", "\\times", "\\cdot", "\\infty"];
        let is_formula = !tex.contains("\\ensuremath")
            && top_level(tex)
                .any(|(_, token)| MATHS.contains(&token) || token.starts_with("\\math"));
        Self::Words(if is_formula { format!("${tex}$") } else { tex.into() }, Notation::Tex)
    }

    /// The bound of a condition. A bare number gets the unit of its column, unless that unit has a
    /// TeX command.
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

/// The name of a scaled attribute, such as "price ≤ 30".
#[derive(PartialEq, Default)]
pub struct AttributeName {
    parts: Vec<NamePart>,
    /// The name under the option `short-names`. It is empty if the name has no short form.
    short: Vec<NamePart>,
    /// Whether the author gave this name to a condition. Conditions with the same given name make
    /// one attribute.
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

    /// The name "column has item", for the scale `list`.
    pub fn item(column: &ValueColumn, item: NamePart) -> Self {
        Self {
            parts: vec![head(column), NamePart::word("has"), item.clone()],
            short: vec![item],
            is_given: false,
        }
    }

    /// The name "column: attribute", for a scale that is another block.
    pub fn of_block(column: &ValueColumn, own: NamePart) -> Self {
        let head = NamePart::Words(format!("{}:", column.name), column.table.notation);
        Self { parts: vec![head, own.clone()], short: vec![own], is_given: false }
    }

    /// A name such as "price < 10" for one bound, and "5 ≤ price < 10" for two.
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

    /// Turns the parts that are TeX back into text. It serves for a scale that a program gave as
    /// plain text, and that was escaped only to be parsed.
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

/// Spells the names in the speller's notation. If `is_short`, each takes its short form, provided
/// that no other name has the same long or short form.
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
