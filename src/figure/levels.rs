//! `\level`: which elements the author puts on one line, and how those lines follow each other.

use std::collections::BTreeSet;

use super::concept_name::Resolver;
use super::touch_up::{Action, TouchUp};
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::lattice::{Node, Order};
use crate::layout::{LayoutSettings, Method};

/// A node that a `\level` names, with the number of its line and the place of its name.
struct LevelEntry<'a> {
    node: Node,
    number: u64,
    name: &'a Span,
}

/// For each node that a `\level` names, how many of the numbered lines are below its own. A name
/// with an error is left out, so that the result never contradicts the order.
pub fn read(
    resolver: Resolver,
    settings: &LayoutSettings,
    touch_ups: &[TouchUp],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Option<usize>> {
    let (order, mut entries) = (&resolver.lattice.order, Vec::<LevelEntry>::new());
    for TouchUp { concept, action, span } in touch_ups {
        let Action::Level(number) = *action else { continue };
        if settings.method != Method::Levels {
            let error = Diagnostic::error("`\\level` needs `layout=levels`").at(span);
            diagnostics.push(error.hint("remove the other `layout`, or the `\\level` commands"));
            break;
        }
        let entry = resolver.node(concept).and_then(|node| {
            let entry = LevelEntry { node, number, name: concept.span() };
            entries.iter().try_for_each(|earlier| entry.check_against(earlier, order))?;
            Ok(entry)
        });
        match entry {
            Ok(entry) if entries.iter().any(|earlier| earlier.node == entry.node) => {}
            Ok(entry) => entries.push(entry),
            Err(error) => diagnostics.push(error.at(concept.span())),
        }
    }
    let numbers = Vec::from_iter(BTreeSet::from_iter(entries.iter().map(|own| own.number)));
    let mut lines = vec![None; order.len()];
    entries.iter().for_each(|own| lines[own.node] = numbers.binary_search(&own.number).ok());
    lines
}

impl LevelEntry<'_> {
    fn check_against(&self, earlier: &Self, order: &Order) -> Result<()> {
        let [own, other] = [self, earlier].map(|entry| quoted(entry.name.text()));
        let (number, theirs, place) = (self.number, earlier.number, earlier.name.place());
        let side = match (order.le(self.node, earlier.node), order.le(earlier.node, self.node)) {
            (true, true) if number != theirs => {
                return Err(Diagnostic::error(format!(
                    "{own} cannot stand on level {number}: it is on level {theirs} already"
                ))
                .hint(format!("that is at {place}; remove one of the two")));
            }
            (true, false) if number >= theirs => "below",
            (false, true) if number <= theirs => "above",
            _ => return Ok(()),
        };
        Err(Diagnostic::error(format!(
            "{own} cannot stand on level {number}: it is {side} {other}, which is on level {theirs}"
        ))
        .hint(format!("that is at {place}; a greater element needs a greater number")))
    }
}

/// The error on a `\level` in a figure that has no lines for it to choose.
pub fn refused_in_nesting(touch_ups: &[TouchUp]) -> Option<Diagnostic> {
    let first = touch_ups.iter().find(|own| own.action.is_level())?;
    let error = Diagnostic::error("`\\level` cannot place the nodes of a nested diagram");
    Some(error.at(&first.span).hint("`layout=levels` alone puts both of its factors on levels"))
}
