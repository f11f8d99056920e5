//! Conceptual scaling: from the columns of a many-valued table to attributes.

pub mod advice;
mod column;
mod numbers;
mod syntax;

use fixedbitset::FixedBitSet;

use super::values::Values;
use crate::context::typed::{Escape, Finder, Speller, Typed, undressed};
use crate::context::{AttributeId, Context, Notation, ObjectId, check_size, look_alikes};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};
use column::{Column, Ranks};
pub use numbers::{Decimal, Number};
use syntax::{Condition, Relation};
pub use syntax::{Kind, Rule, Scale};

/// No lattice or table with more attributes than this can be read.
const MOST_ATTRIBUTES: usize = 1000;

/// How a table is to be scaled.
pub struct Scaling<'a> {
    pub rules: &'a [Rule],
    /// For the columns that have no rule and are not binary. Without it they are all left out.
    pub default: Option<&'a Scale>,
    pub decimal: Option<Decimal>,
    /// Whether an attribute is called by its value alone, wherever that stays unique.
    pub has_short_names: bool,
    /// The context of the block that a scale names.
    pub block: &'a dyn Fn(&Span) -> Option<&'a Context>,
}

/// A name is put together from parts of a file and of a block.
enum Part {
    Words(String, Notation),
    Sign(Relation),
}

type Attribute = (Vec<Part>, FixedBitSet);

impl Scaling<'_> {
    pub fn apply(
        &self,
        table: &Values,
        escape: Escape,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Context> {
        let (mut attributes, mut origins) = (Vec::new(), Vec::new());
        for (name, place, rule) in self.columns(table, warnings)? {
            let order = rule.map_or(&[][..], |rule| &rule.order);
            let column = &Column::of(table, name, place, order);
            let Some(scale) = rule.map(|rule| &rule.scale).or(self.default) else { continue };
            let kind =
                if rule.is_none() && column.is_binary() { &Kind::Binary } else { &scale.kind };
            let room = MOST_ATTRIBUTES.saturating_sub(attributes.len());
            let scaler = Scaler { column, order, decimal: self.decimal, room, warnings };
            attributes
                .extend(self.attributes(scaler, kind).map_err(|error| error.at(&scale.span))?);
            origins.resize(attributes.len(), name.to_string());
            check_size(table.objects.names.len(), attributes.len())?;
        }
        Ok(Context { origins, ..context(table, attributes, escape) })
    }

    /// Those with a rule, in the order of the rules, and then the others if there is a default.
    fn columns<'t>(
        &'t self,
        table: &'t Values,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<(&'t str, usize, Option<&'t Rule>)>> {
        let Values { columns, extras, .. } = table;
        let all = || {
            columns.names.iter().zip(&columns.places).chain(extras.names.iter().zip(&extras.places))
        };
        let names: Vec<String> = all().map(|(name, _)| name.clone()).collect();
        let (finder, mut chosen) = (Finder::new(&names, table.notation), Vec::new());
        for rule in self.rules {
            let Typed { text, span } = &rule.column;
            let found = match finder.find_column(text)[..] {
                [] => Err(finder.unknown("column", text)),
                [only] => Ok(only),
                _ => Err(Diagnostic::error(format!("several columns are called {}", quoted(text)))
                    .hint("rename one of them")),
            };
            let found = all().nth(found.map_err(|error| error.at(span))?);
            chosen.extend(found.map(|(name, &place)| (name.as_str(), place, Some(rule))));
        }
        if self.default.is_some() {
            let is_left =
                |&(_, place): &(&String, &usize)| !chosen.iter().any(|own| own.1 == *place);
            let passed = extras.names.iter().zip(&extras.places).filter(is_left);
            let passed = listed(
                passed
                    .filter(|(_, place)| Some(**place) != table.stub)
                    .map(|(name, _)| quoted(name)),
            );
            warnings.extend((!passed.is_empty()).then(|| {
                Diagnostic::warning(format!("set aside as an index or as remarks: {passed}"))
                    .hint("to make attributes of such a column, give it a `\\scale`")
            }));
            let others = columns.names.iter().zip(&columns.places).filter(is_left);
            chosen.extend(
                others.map(|(name, &place)| (name.as_str(), place, None)).collect::<Vec<_>>(),
            );
        }
        Ok(chosen)
    }

    fn attributes(&self, mut scaler: Scaler, kind: &Kind) -> Result<Vec<Attribute>> {
        let column = scaler.column;
        match kind {
            Kind::EachValue(relations) => scaler.each_value(relations),
            Kind::Conditions(conditions) => scaler.conditions(conditions),
            Kind::Binary => {
                let crosses = column.crosses()?;
                Ok(vec![(vec![scaler.name()], column.objects(|value| crosses[value]))])
            }
            Kind::Block(name) => {
                let scale = (self.block)(name).ok_or_else(|| {
                    Diagnostic::error("only a block of a document can take its scale from another")
                        .hint("write a scale such as `nominal`")
                })?;
                scaler.check_room(scale.attributes.len())?;
                let what = format!("the scale {}", quoted(name.text()));
                let rows = column.places_in(&scale.objects, scale.notation, &what)?;
                let attribute = |(m, own): (usize, &String)| {
                    let head = Part::Words(format!("{}:", column.name), column.table.notation);
                    let objects =
                        column.objects(|value| scale.has(ObjectId(rows[value]), AttributeId(m)));
                    (vec![head, Part::Words(own.clone(), scale.notation)], objects)
                };
                Ok(scale.attributes.iter().enumerate().map(attribute).collect())
            }
        }
    }
}

fn context(table: &Values, attributes: Vec<Attribute>, escape: Escape) -> Context {
    let parts = attributes.iter().flat_map(|(parts, _)| parts).filter_map(|part| match part {
        Part::Words(text, notation) => Some((text.as_str(), *notation)),
        Part::Sign(_) => None,
    });
    let names = table
        .objects
        .names
        .iter()
        .chain([&table.title])
        .map(|name| (name.as_str(), table.notation));
    let mut speller = Speller::for_names(names.chain(parts), escape);
    let notation = speller.notation;
    let mut spell = |part: &Part| match part {
        Part::Words(text, notation) => speller.spell(text, *notation),
        Part::Sign(relation) => relation.signs()[usize::from(notation == Notation::Tex)].into(),
    };
    let name = |(parts, _): &Attribute| parts.iter().map(&mut spell).collect::<Vec<_>>().join(" ");
    Context {
        attributes: attributes.iter().map(name).collect(),
        objects: table
            .objects
            .names
            .iter()
            .map(|name| speller.spell(name, table.notation))
            .collect(),
        title: speller.spell(&table.title, table.notation),
        columns: attributes.into_iter().map(|(_, objects)| objects).collect(),
        notation,
        ..Context::default()
    }
}

/// Scales one column.
struct Scaler<'a> {
    column: &'a Column<'a>,
    order: &'a [Typed],
    decimal: Option<Decimal>,
    /// How many attributes it may make.
    room: usize,
    warnings: &'a mut Vec<Diagnostic>,
}

impl<'a> Scaler<'a> {
    fn name(&self) -> Part {
        Part::Words(self.column.name.into(), self.column.table.notation)
    }

    fn value(&self, index: usize) -> Part {
        Part::Words(self.column.values[index].cell.text.into(), self.column.table.notation)
    }

    fn check_room(&self, attributes: usize) -> Result<()> {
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

    fn listed(&self) -> Vec<String> {
        self.order.iter().map(|value| value.text.clone()).collect()
    }

    /// By the list if there is one, and else as numbers.
    fn ranks(&mut self) -> Result<Ranks<'a>> {
        if self.order.is_empty() {
            return self.column.numbers(self.decimal, self.warnings);
        }
        let places = self.column.places_in(&self.listed(), Notation::Tex, "the given order")?;
        Ok(Ranks::of_places(places))
    }

    /// To tell values apart takes no order. Only `4` and `4.0` need to be read as numbers for it.
    fn ranks_or_places(&mut self) -> Result<Ranks<'a>> {
        if !self.order.is_empty() {
            return self.ranks();
        }
        let texts = Vec::from_iter(self.column.values.iter().map(|value| value.text.clone()));
        self.warnings.extend(look_alikes("value", &texts).map(|warning| Diagnostic {
            message: format!("under {}, {}", quoted(self.column.name), warning.message),
            ..warning
        }));
        let mut doubts = Vec::new();
        let numbers =
            self.column.numbers(self.decimal, &mut doubts).ok().filter(|_| doubts.is_empty());
        Ok(numbers.unwrap_or_else(|| Ranks::of_places(0..self.column.values.len())))
    }

    fn each_value(&mut self, relations: &[Relation]) -> Result<Vec<Attribute>> {
        let ranks =
            if relations == [Relation::Is] { self.ranks_or_places()? } else { self.ranks()? }
                .of_values;
        // Each value with the first cell that has it, and those that only the list has.
        let listed = (0..self.order.len()).map(|place| (place as f64, None));
        let mut steps: Vec<(f64, Option<usize>)> =
            ranks.iter().copied().zip((0..).map(Some)).chain(listed).collect();
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        steps.dedup_by_key(|step| step.0);
        self.check_room(relations.len() * steps.len())?;
        let attribute = |relation: Relation, (bound, value): (f64, Option<usize>)| {
            let listed = || Part::Words(self.order[bound as usize].text.clone(), Notation::Tex);
            let value = value.map_or_else(listed, |value| self.value(value));
            let objects = self.column.objects(|value| relation.holds(ranks[value], bound));
            (vec![self.name(), Part::Sign(relation), value], objects)
        };
        let pairs =
            relations.iter().flat_map(|&relation| steps.iter().map(move |&step| (relation, step)));
        Ok(pairs.map(|(relation, step)| attribute(relation, step)).collect())
    }

    fn conditions(&mut self, conditions: &[Condition]) -> Result<Vec<Attribute>> {
        self.check_room(conditions.len())?;
        let mut tests = conditions.iter().flat_map(|condition| &condition.tests);
        let is_ordered = tests.any(|(relation, _)| *relation != Relation::Is);
        let ranks = if is_ordered { self.ranks()? } else { self.ranks_or_places()? };
        conditions.iter().map(|condition| self.condition(condition, &ranks)).collect()
    }

    fn condition(
        &mut self,
        Condition { name, tests }: &Condition,
        ranks: &Ranks,
    ) -> Result<Attribute> {
        let (mut bounds, mut parts) = (Vec::new(), vec![self.name()]);
        for (relation, bound) in tests {
            let (rank, written) = self.bound(bound, ranks)?;
            bounds.push((*relation, rank));
            if tests.len() > 1 && *relation == Relation::AtLeast {
                parts.splice(..0, [written, Part::Sign(Relation::AtMost)]);
            } else {
                parts.extend([Part::Sign(*relation), written]);
            }
        }
        if matches!(bounds[..], [(_, least), (_, most)] if least > most) {
            let error = Diagnostic::error("this range is empty: it ends before it begins");
            return Err(error.at(&tests[0].1.span).hint("write the lesser end first"));
        }
        let holds = |value: usize| {
            bounds.iter().all(|(relation, bound)| relation.holds(ranks.of_values[value], *bound))
        };
        let named = name.as_ref().map(|name| vec![Part::Words(name.clone(), Notation::Tex)]);
        Ok((named.unwrap_or(parts), self.column.objects(holds)))
    }

    /// Its rank, and how it stands in a name.
    fn bound(&mut self, bound: &Typed, ranks: &Ranks) -> Result<(f64, Part)> {
        let typed = Part::Words(bound.text.clone(), Notation::Tex);
        if let Some(unit) = ranks.unit {
            let (rank, has_unit) = ranks.bound(bound, self.decimal)?;
            // A unit that is a command cannot be written as text.
            let dressed = [unit.before, &undressed(&bound.text), unit.after].concat();
            return Ok((
                rank,
                if has_unit || dressed.contains('\\') {
                    typed
                } else {
                    Part::Words(dressed, Notation::Text)
                },
            ));
        }
        if !self.order.is_empty() {
            let listed = self.listed();
            let finder = Finder::new(&listed, Notation::Tex);
            let place = finder.find(&bound.text).first().map(|&place| (place as f64, typed));
            return place.ok_or_else(|| finder.unknown("value", &bound.text).at(&bound.span));
        }
        let texts: Vec<String> =
            self.column.values.iter().map(|value| value.text.clone()).collect();
        let finder = Finder::new(&texts, Notation::Text);
        Ok(match finder.find(&bound.text).first() {
            Some(&value) => (value as f64, self.value(value)),
            None => {
                let message = format!(
                    "no cell under {} holds {}",
                    quoted(self.column.name),
                    quoted(&bound.text)
                );
                let hint =
                    format!("the cells hold {}", listed(texts.iter().map(|text| quoted(text))));
                self.warnings.push(Diagnostic::warning(message).at(&bound.span).hint(hint));
                (f64::NAN, typed)
            }
        })
    }
}

#[cfg(test)]
mod tests;
