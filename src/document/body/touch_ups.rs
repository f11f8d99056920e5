//! The touch-ups in a block: `\pin`, `\move`, `\level`, `\highlight`, `\place`, `\name` and `\edge`.

use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::figure::concept_name::ConceptName;
use crate::figure::labels::Kind;
use crate::figure::touch_up::{self, Action, Highlight, TouchUp};
use crate::geometry::point;
use crate::tex::split;
use crate::tex::{Balanced, Item, Items};

const COMMANDS: [&str; 5] = ["\\pin", "\\move", "\\level", "\\highlight", "\\place"];
/// Beamer's commands that show their argument on some slides.
pub const OVERLAYS: [&str; 4] = ["\\only", "\\uncover", "\\visible", "\\onslide"];

/// Reads the arguments of `command` if it is a touch-up, or an overlay around some.
pub fn read(command: Item, items: &mut Items) -> Result<Vec<TouchUp>> {
    if command.text == "\\level" && is_level(items.clone()) {
        return level(command, items);
    }
    let mut after = items.clone();
    let is_overlay = OVERLAYS.contains(&command.text) && after.overlay().is_some();
    let has_touch_up = |group: &Balanced| {
        group.items().solid().is_some_and(|first| COMMANDS.contains(&first.text))
    };
    let Some(group) = is_overlay.then(|| after.group()).flatten().filter(has_touch_up) else {
        return Ok(read_one(command, items)?.into_iter().collect());
    };
    let overlay = slides(items)?;
    *items = after;
    let (mut inner, mut found) = (group.items(), Vec::new());
    while let Some(item) = inner.solid() {
        match read_one(item, &mut inner)? {
            Some(TouchUp {
                concept,
                action: Action::Highlight(own @ Highlight { overlay: None, .. }),
                ..
            }) => {
                let action = Action::Highlight(Highlight { overlay: overlay.clone(), ..own });
                found.push(TouchUp { concept, action, span: items.since(command).span().clone() });
            }
            _ => {
                return Err(Diagnostic::error(
                    "only a plain `\\highlight` can stand in an overlay",
                )
                .at(&inner.locate(item.text))
                .hint("nodes and labels stay in place from slide to slide"));
            }
        }
    }
    Ok(found)
}

/// Reads a text that is one touch-up and nothing else.
pub fn parse(text: &Balanced) -> Result<Option<TouchUp>> {
    let mut items = text.items();
    let found = items.solid().map(|command| read_one(command, &mut items)).transpose()?;
    Ok(found.flatten().filter(|_| items.solid().is_none()))
}

/// The slides of an overlay such as `<2->`, if one follows.
fn slides(items: &mut Items) -> Result<Option<String>> {
    let Some(slides) = items.overlay() else { return Ok(None) };
    if slides.is_empty()
        || !slides.chars().all(|c| c.is_ascii_alphanumeric() || "+-.,()|: *@".contains(c))
    {
        return Err(Diagnostic::error(format!("{} is not a list of slides", quoted(slides)))
            .at(&items.locate(slides))
            .hint("write an overlay such as `<2->`"));
    }
    Ok(Some(slides.into()))
}

fn read_one(command: Item, items: &mut Items) -> Result<Option<TouchUp>> {
    let (concept, action) = match command.text {
        "\\move" => {
            let mut next = || items.required(command, "\\move{att=NAME}{1}{0}");
            (next()?, Action::Move(point(cells(&next()?)?, cells(&next()?)?)))
        }
        "\\pin" if is_pin(items.clone()) => {
            let mut next = || items.required(command, "\\pin{att=NAME}{-2}{2}");
            (next()?, Action::Pin(point(cells(&next()?)?, cells(&next()?)?)))
        }
        "\\highlight" => {
            let before = slides(items)?;
            let style = items.delimited("[", "]")?.map(|style| highlight(&style));
            let highlight =
                Highlight { overlay: before.or(slides(items)?), ..style.unwrap_or_default() };
            (
                items.required(command, "\\highlight[fill=red]{obj=NAME}")?,
                Action::Highlight(highlight),
            )
        }
        "\\place" => {
            let mut next = || items.required(command, "\\place{obj=NAME}{left}");
            (next()?, Action::Place(touch_up::side(next()?.trimmed().span())?))
        }
        "\\name" if is_name(items.clone()) => {
            let mut next = || items.required(command, "\\name{att=NAME}{$c_1$}");
            (next()?, Action::Name { text: next()?.on_one_line(), is_inherited: false })
        }
        "\\edge" if is_edge(items.clone()) => return edge(command, items).map(Some),
        _ => return Ok(None),
    };
    let span = items.since(command).span().clone();
    Ok(Some(TouchUp { concept: concept_name(&concept)?, action, span }))
}

/// Reads an `\edge`. Without a style, its label must be there, if only empty.
fn edge(command: Item, items: &mut Items) -> Result<TouchUp> {
    const USAGE: &str = "\\edge[dashed]{LOWER}{UPPER}{LABEL}";
    let style = items.delimited("[", "]")?;
    let mut end = || bare_name(&items.required(command, USAGE)?);
    let (concept, other) = (end()?, end()?);
    let has_label = style.is_none() || items.clone().group().is_some();
    let label = has_label.then(|| items.required(command, USAGE)).transpose()?;
    let action = Action::Edge {
        other,
        style: style.as_ref().map(tikz_options).unwrap_or_default(),
        label: label.map(|label| label.on_one_line()).unwrap_or_default(),
    };
    Ok(TouchUp { concept, action, span: items.since(command).span().clone() })
}

/// Whether these are the arguments of the touch-up `\edge`. A paper on graphs
/// may have an `\edge{u}{v}` of its own, in the name of a row.
fn is_edge(mut arguments: Items) -> bool {
    let has_style = matches!(arguments.delimited("[", "]"), Ok(Some(_)));
    let groups: Vec<Balanced> = std::iter::from_fn(|| arguments.group()).take(3).collect();
    groups.len() + usize::from(has_style) >= 3
        || groups.first().is_some_and(|first| is_element(&first.on_one_line()))
}

/// One touch-up for each element of a `\level`.
fn level(command: Item, items: &mut Items) -> Result<Vec<TouchUp>> {
    const USAGE: &str = "\\level{2}{a, b}";
    let (number, list) = (items.required(command, USAGE)?, items.required(command, USAGE)?);
    let span = items.since(command).span().clone();
    let Ok(line) = number.on_one_line().parse() else {
        let message = format!("{} is not the number of a level", quoted(&number.on_one_line()));
        return Err(Diagnostic::error(message)
            .at(number.span())
            .hint("write a whole number from 0; a greater one stands higher"));
    };
    let entries = split(list.span().text(), ",").into_iter().map(|entry| list.part(entry));
    let member = |entry: Balanced| {
        let concept = bare_name(&entry)?;
        Ok(TouchUp { concept, action: Action::Level(line), span: span.clone() })
    };
    let members: Vec<_> = entries
        .filter(|entry| !entry.on_one_line().is_empty())
        .map(member)
        .collect::<Result<_>>()?;
    if members.is_empty() {
        let error = Diagnostic::error("this level has no element").at(&span);
        return Err(error.hint(format!("write `{USAGE}`")));
    }
    Ok(members)
}

/// Whether these are the arguments of the touch-up `\level`.
/// A document may have a `\level` of its own, which is unlikely to take a number and a list.
fn is_level(mut arguments: Items) -> bool {
    let is_number = |first: Balanced| first.on_one_line().parse::<f64>().is_ok();
    arguments.group().is_some_and(is_number) && arguments.group().is_some()
}

/// Whether these are the arguments of the touch-up `\pin`.
/// A document may have a `\pin` of its own, for a name or a mark.
fn is_pin(mut arguments: Items) -> bool {
    let Some(first) = arguments.group().map(|first| first.on_one_line()) else { return false };
    is_element(&first)
        || (0..2).all(|_| arguments.group().is_some_and(|number| cells(&number).is_ok()))
}

/// Whether these are the arguments of the touch-up `\name`. A document may have a `\name` of its own.
fn is_name(mut arguments: Items) -> bool {
    let Some(first) = arguments.group().map(|first| first.on_one_line()) else { return false };
    let is_word = matches!(first.as_str(), "top" | "bottom") || first.parse::<usize>().is_ok();
    is_element(&first) || is_word && arguments.group().is_some()
}

fn is_element(concept: &str) -> bool {
    concept.split_once('=').is_some_and(|(kind, _)| matches!(kind.trim(), "att" | "obj"))
}

fn cells(argument: &Balanced) -> Result<f64> {
    let number = argument.on_one_line();
    number.parse().ok().filter(|cells: &f64| cells.abs() <= 1000.0).ok_or_else(|| {
        Diagnostic::error(format!("{} is not a number of cells", quoted(&number)))
            .at(argument.span())
            .hint("write a number from -1000 to 1000; right and up are positive")
    })
}

fn highlight(style: &Balanced) -> Highlight {
    let (reach, style): (Vec<String>, _) =
        tikz_options(style).into_iter().partition(|option| option == "up" || option == "down");
    let [up, down] = ["up", "down"].map(|word| reach.iter().any(|own| own == word));
    Highlight { style, up, down, overlay: None }
}

/// The options in a list of TikZ, each written as `key` or `key=value`.
fn tikz_options(style: &Balanced) -> Vec<String> {
    let tidied = |option: String| match option.split_once('=') {
        Some((key, value)) => format!("{}={}", key.trim(), value.trim()),
        None => option,
    };
    let options = style.split(",").map(|option| option.on_one_line());
    options.filter(|option| !option.is_empty()).map(tidied).collect()
}

/// A concept as other touch-ups name it, or the name of an element by itself.
fn bare_name(argument: &Balanced) -> Result<ConceptName> {
    let name = argument.clone().unbraced();
    match is_element(&argument.on_one_line()) {
        true => concept_name(argument),
        false => Ok(ConceptName::Bare(name.on_one_line(), name.trimmed().span().clone())),
    }
}

fn concept_name(argument: &Balanced) -> Result<ConceptName> {
    let mut items = argument.items();
    let key = items.solid_if(Item::is_word);
    let Some(key) = key.filter(|_| items.solid_if(|item| item.text == "=").is_some()) else {
        return Ok(ConceptName::Word(argument.trimmed().span().clone()));
    };
    let kind = match key.text {
        "obj" => Kind::Objects,
        "att" => Kind::Attributes,
        unknown => {
            return Err(Diagnostic::error(format!("unknown kind of concept {}", quoted(unknown)))
                .at(&items.locate(unknown))
                .hint("write `obj=NAME` or `att=NAME`"));
        }
    };
    let named = |name: Balanced| (name.on_one_line(), name.span().clone());
    let whole = argument.part(items.rest()).unbraced();
    let parts = whole.split(",").map(|part| named(part.unbraced())).collect();
    Ok(ConceptName::Generated { kind, whole: named(whole.clone()), parts })
}
