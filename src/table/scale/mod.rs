//! Conceptual scaling: from the columns of a many-valued table to the attributes of its derived
//! context.
//!
//! [`syntax`] parses the scales, and [`Scaling::apply`] applies them column by column. A
//! [`ValueColumn`] gathers the different values of a column. A [`Scaler`] turns each scale of the
//! column into attributes, each with a name and with tests; [`kinds`] and [`conditions`] say how.
//! The tests run once for each of the column's [`cases`], which are its values and others that it
//! could hold, and an object has the attributes of its value.

pub mod advice;
mod cases;
mod column;
mod conditions;
mod kinds;
mod name;
mod scaler;
mod syntax;
mod value_list;

use fixedbitset::FixedBitSet;

use super::values::Values;
use crate::context::typed::{Escape, Finder, Speller, Typed};
use crate::context::{Context, Notation, ScaleAttribute, check_size};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};
pub use crate::value::{Decimal, Number};
use column::ValueColumn;
use name::AttributeName;
use scaler::{DraftAttribute, MOST_ATTRIBUTES, Scaler};
pub use syntax::{Rule, Scale, ScaleKind};

/// How a table is to be scaled.
pub struct Scaling<'a> {
    /// The `\scale` commands of the block.
    pub rules: &'a [Rule],
    /// The option `scale`, for the columns that have no rule. Columns of marks stay as they are
    /// under most defaults. Without a default, all columns without a rule are left out.
    pub default: Option<&'a Scale>,
    /// The option `decimal`.
    pub decimal: Option<Decimal>,
    /// Whether an attribute is called by its value alone, wherever that stays unique.
    pub has_short_names: bool,
    /// Finds the context of the block that a scale `from=NAME` names.
    pub block: &'a dyn Fn(&Span) -> Option<&'a Context>,
}

/// A column that is to be scaled: its name, its place in the grid, and its rule, or `None` if it
/// takes the default. A column with several rules is chosen once for each.
type ChosenColumn<'t> = (&'t str, usize, Option<&'t Rule>);

/// An attribute of the derived context, with its extent.
struct DerivedAttribute {
    /// The index of the [`ChosenColumn`] that made it, by which the attributes are sorted.
    choice: usize,
    name: AttributeName,
    objects: FixedBitSet,
    scale: Option<ScaleAttribute>,
}

impl Scaling<'_> {
    /// The derived context of a many-valued table.
    pub fn apply(
        &self,
        table: &Values,
        escape: Escape,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Context> {
        let (choices, mut all) = (self.columns(table, warnings)?, Vec::new());
        for (first, &(name, place, _)) in choices.iter().enumerate() {
            let own = Vec::from_iter((0..choices.len()).filter(|&at| choices[at].1 == place));
            if own[0] == first {
                let rules = Vec::from_iter(own.into_iter().map(|at| (at, choices[at].2)));
                let attributes_left = MOST_ATTRIBUTES.saturating_sub(all.len());
                all.extend(self.scale(
                    &ValueColumn::of(table, name, place),
                    &rules,
                    attributes_left,
                    warnings,
                )?);
                check_size(table.objects.names.len(), all.len())?;
            }
        }
        all.sort_by_key(|scaled| scaled.choice);
        let names: Vec<&AttributeName> = all.iter().map(|scaled| &scaled.name).collect();
        let own = table.objects.names.iter().chain([&table.title]);
        let words = own.map(|name| (name.as_str(), table.notation));
        let words = words.chain(names.iter().flat_map(|name| name.words()));
        let mut speller = Speller::for_names(words, escape);
        let attributes = name::spell(&names, self.has_short_names, &mut speller);
        let mut spell = |name: &String| speller.spell(name, table.notation);
        Ok(Context {
            attributes,
            objects: table.objects.names.iter().map(&mut spell).collect(),
            title: spell(&table.title),
            origins: all.iter().map(|scaled| choices[scaled.choice].0.into()).collect(),
            scales: all.iter().map(|scaled| scaled.scale.clone()).collect(),
            columns: all.into_iter().map(|scaled| scaled.objects).collect(),
            notation: speller.notation,
            ..Context::default()
        })
    }

    /// The columns to scale: those with a rule, in the order of the rules, and then the others if
    /// there is a default.
    fn columns<'t>(
        &'t self,
        table: &'t Values,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<ChosenColumn<'t>>> {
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

    /// The attributes that all rules of one column make. It is an error if they are more than
    /// `attributes_left`.
    fn scale(
        &self,
        column: &ValueColumn,
        rules: &[(usize, Option<&Rule>)],
        attributes_left: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<DerivedAttribute>> {
        let pattern = rules.iter().find_map(|(_, rule)| rule.and_then(|rule| rule.pattern));
        let mut scaler = Scaler::new(column, self.decimal, pattern);
        let mut made: Vec<(usize, &ScaleKind, DraftAttribute)> = Vec::new();
        for &(choice, rule) in rules {
            let Some(scale) = rule.map(|rule| &rule.scale).or(self.default) else { continue };
            let kind = if rule.is_some() { &scale.kind } else { scaler.by_default(&scale.kind) };
            scaler.attributes_left = attributes_left.saturating_sub(made.len());
            let given = rule.map(|rule| rule.order.clone()).filter(|order| !order.is_empty());
            let order = given.unwrap_or_else(|| column.own_order(scale));
            let attributes = scaler.attributes(kind, &order, self.block);
            for mut new in attributes.map_err(|error| error.at(&scale.span))? {
                if scale.is_text && column.table.notation == Notation::Text {
                    new.name.unescape();
                }
                match made.iter_mut().find(|(.., old)| new.name.is_given && old.name == new.name) {
                    Some((.., old)) => old.tests.extend(new.tests),
                    None => made.push((choice, kind, new)),
                }
            }
        }
        warnings.append(&mut scaler.warnings);
        let mut cases = scaler.cases;
        let conditions =
            made.iter().filter(|(_, kind, _)| matches!(kind, ScaleKind::Conditions(_)));
        cases.surround(conditions.flat_map(|(.., attribute)| &attribute.tests));
        let extents = Vec::from_iter(made.iter().map(|(.., own)| cases.extent(&own.tests)));
        let is_tied = |kind: &ScaleKind| !matches!(kind, ScaleKind::Binary | ScaleKind::List);
        let tied = made.iter().zip(&extents).filter(|((_, kind, _), _)| is_tied(kind));
        let shared = cases.clarified(&Vec::from_iter(tied.map(|(_, extent)| extent)));
        let mut scales = (0..).map(|index| ScaleAttribute { extents: shared.clone(), index });
        let scaled =
            made.into_iter().zip(&extents).map(|((choice, kind, own), extent)| DerivedAttribute {
                choice,
                name: own.name,
                objects: column.objects(|value| extent[value]),
                scale: is_tied(kind).then(|| scales.next()).flatten(),
            });
        Ok(scaled.collect())
    }
}

#[cfg(test)]
mod tests;
