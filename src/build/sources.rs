//! Each block's table, from its own text and from the blocks that it names.
//!
//! The steps are always the same: read or join, `transpose`, scale, `objects` and `attributes`,
//! `reduce`. A block with `from` begins with the result of all of its sources' steps.

use std::collections::HashMap;
use std::sync::Arc;

use super::parsed::{Derived, LONGEST_CHAIN, Parsed, unknown_block};
use super::table::Table;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::figure::options::Origin;
use crate::table::scale::{ScaleKind, Scaling};

/// How far the table of a block has been derived.
#[derive(Clone, Default)]
enum Resolution {
    #[default]
    Waiting,
    /// The table is being derived, so a block that names it now is in a circle.
    Open,
    /// The table, or `None` if the block or a source has an error, which is reported there.
    Done(Option<Derived>),
}

struct Sources<'a> {
    parsed: &'a [Parsed<'a>],
    by_name: &'a HashMap<String, usize>,
    is_ascii_only: bool,
    states: Vec<Resolution>,
    depth: usize,
    errors: Vec<Diagnostic>,
}

/// For each block its table, unless there is an error on the way to that.
pub fn tables(
    parsed: &[Parsed],
    by_name: &HashMap<String, usize>,
    is_ascii_only: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Option<Derived>> {
    let states = vec![Resolution::Waiting; parsed.len()];
    let mut sources =
        Sources { parsed, by_name, is_ascii_only, states, depth: 0, errors: Vec::new() };
    let tables = (0..parsed.len()).map(|index| sources.of(index)).collect();
    diagnostics.extend(sources.errors);
    tables
}

impl Sources<'_> {
    fn of(&mut self, index: usize) -> Option<Derived> {
        if let Resolution::Done(known) = &self.states[index] {
            return known.clone();
        }
        (self.states[index], self.depth) = (Resolution::Open, self.depth + 1);
        let derived = self.derive(index).unwrap_or_else(|error| {
            self.errors.push(error.at(&self.parsed[index].block.head));
            None
        });
        (self.states[index], self.depth) = (Resolution::Done(derived.clone()), self.depth - 1);
        derived
    }

    /// The table of the block with this name, with that block first among its dependencies.
    fn named(&mut self, name: &Span) -> Result<Option<Derived>> {
        let index = *self
            .by_name
            .get(&name.text().to_lowercase())
            .ok_or_else(|| unknown_block(self.parsed, name))?;
        if matches!(self.states[index], Resolution::Open) || self.depth >= LONGEST_CHAIN {
            return Err(Diagnostic::error("`from` leads in a circle and never reaches a table")
                .hint("name a block that has a table or a `file`"));
        }
        let mut found = self.of(index);
        found.iter_mut().for_each(|found| {
            _ = found.dependencies.splice(..0, self.parsed[index].as_dependency())
        });
        Ok(found)
    }

    fn derive(&mut self, index: usize) -> Result<Option<Derived>> {
        let parsed @ Parsed { options, body, .. } = &self.parsed[index];
        let first = match &options.origin {
            Some(Origin::Blocks(names)) => self.joined(names)?,
            _ => parsed.table.clone().filter(|_| parsed.is_sound),
        };
        let Some(mut derived) = first else { return Ok(None) };
        if parsed.turns_source {
            let turned =
                derived.unturned.take().unwrap_or_else(|| Arc::new(derived.table.transposed()));
            derived.unturned = Some(std::mem::replace(&mut derived.table, turned));
        }
        let has_values =
            derived.table.is_raw || parsed.sets_scale && derived.table.values.is_some();
        if !body.scales.is_empty() || options.scale.is_some() && has_values {
            let Some(scaled) = self.scaled(derived, parsed)? else { return Ok(None) };
            derived = scaled;
        }
        if options.objects.is_some() || options.attributes.is_some() || options.reduce {
            derived = Derived::new(
                Arc::unwrap_or_clone(derived.table).narrowed(options)?,
                derived.dependencies,
            );
        }
        Ok(Some(derived))
    }

    fn joined(&mut self, names: &[Span]) -> Result<Option<Derived>> {
        let mut all: Option<Derived> = None;
        for name in names {
            let Some(next) = self.named(name)? else { return Ok(None) };
            all = Some(match all {
                None => next,
                Some(mut first) => {
                    first.add_dependencies(next.dependencies);
                    let table =
                        Arc::unwrap_or_clone(first.table).joined(&next.table, self.is_ascii_only);
                    Derived::new(table.map_err(|error| error.at(name))?, first.dependencies)
                }
            });
        }
        Ok(all)
    }

    fn scaled(
        &mut self,
        mut source: Derived,
        Parsed { options, body, .. }: &Parsed,
    ) -> Result<Option<Derived>> {
        let (mut table, mut scales) = (Table::clone(&source.table), HashMap::new());
        for scale in body.scales.iter().map(|rule| &rule.scale).chain(&options.scale) {
            let ScaleKind::Block(name) = &scale.kind else { continue };
            let Some(found) = self.named(name)? else { return Ok(None) };
            found.table.check_scaled().map_err(|error| error.at(name))?;
            table.style.add_definitions(&found.table.style.definitions);
            source.add_dependencies(found.dependencies);
            scales.insert(name.text(), found.table);
        }
        let block = &|name: &Span| scales.get(name.text()).map(|table| &table.context);
        let scaling = Scaling {
            rules: &body.scales,
            default: options.scale.as_ref(),
            decimal: options.decimal,
            has_short_names: options.short_names,
            block,
        };
        Ok(Some(Derived::new(
            table.scaled(&scaling, options, self.is_ascii_only)?,
            source.dependencies,
        )))
    }
}
