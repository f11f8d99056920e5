//! `\scale[order]{column}{scale}` in a block.

use crate::context::typed::Typed;
use crate::diagnostic::{Diagnostic, Result, Source, quoted};
use crate::table::scale::{Rule, Scale};
use crate::tex::{Balanced, Item, Items};
use crate::value::{Number, Pattern};

const USAGE: &str = "\\scale{COLUMN}{nominal}";

/// Reads the arguments of `command` if it is a `\scale`. A document may have one of its own, which
/// takes one argument, or a factor and then a text.
pub fn read(command: Item, items: &mut Items) -> Result<Option<Rule>> {
    if command.text != "\\scale" {
        return Ok(None);
    }
    let mut after = items.clone();
    let order = after.delimited("[", "]")?;
    let (Some(column), Some(scale)) = (after.group(), after.group()) else { return Ok(None) };
    let (column, scale) = (Typed::of(column.span()), Scale::parse(scale.span()));
    if scale.is_err()
        && Number::read(&column.text).is_some_and(|number| number.unit.before.is_empty())
    {
        return Ok(None);
    }
    *items = after;
    let mut order = order.map_or(Vec::new(), |order| Typed::list(order.span()));
    let pattern = if let [only] = &order[..] { Pattern::read(&only.text) } else { None };
    order.retain(|_| pattern.is_none());
    let mut seen = std::collections::HashSet::new();
    if let Some(twice) = order.iter().find(|value| !seen.insert(&value.text)) {
        let error =
            Diagnostic::error(format!("{} stands twice in this order", quoted(&twice.text)));
        return Err(error.at(&twice.span).hint("list each value once, from the least"));
    }
    Ok(Some(Rule { column, order, pattern, scale: scale? }))
}

/// Reads a text that holds nothing but `\scale` commands.
pub fn parse(text: &str) -> Result<Vec<Rule>> {
    let (lines, mut rules) = (Balanced::check(Source::new("scales", text).whole())?, Vec::new());
    let mut items = lines.items();
    while let Some(item) = items.solid() {
        rules.push(read(item, &mut items)?.ok_or_else(|| {
            Diagnostic::error(format!("unexpected {}", quoted(item.text)))
                .at(&items.locate(item.text))
                .hint(format!("write `{USAGE}`"))
        })?);
    }
    Ok(rules)
}
