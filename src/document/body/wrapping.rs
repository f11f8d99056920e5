//! Finding the table in a block: inside its environment, and inside whatever sizes or centres it.

use super::columns;
use super::content::Content;
use super::undress::DECLARATIONS;
use crate::diagnostic::{Diagnostic, Result};
use crate::page::Length;
use crate::tex::Cursor;
use crate::tex::{Balanced, Category, Item, Items};

/// Commands that place or size a table and print nothing.
const LAYOUT: [&str; 26] = [
    "begin",
    "end",
    "[",
    "]",
    "(",
    ")",
    "\\",
    "par",
    "setlength",
    "addtolength",
    "vspace",
    "hspace",
    "medskip",
    "smallskip",
    "bigskip",
    "rowcolors",
    "arrayrulecolor",
    "color",
    "fontsize",
    "selectfont",
    "begingroup",
    "endgroup",
    "tabcolsep",
    "arraycolsep",
    "extrarowheight",
    "pause",
];

/// How many groups may stand around a table. The text of each is read again for what it holds.
const MOST_WRAPPERS: usize = 12;

/// The text of a block without what wraps its table.
pub enum Unwrapped {
    /// Text in the notation of `cxt`, or without any table.
    Cxt(Balanced),
    Rows(Tabular),
}

/// A table of rows and cells, whichever environment it stood in.
pub struct Tabular {
    pub rows: Balanced,
    pub specification: Option<Balanced>,
    /// Whether its environment sets cells as maths. `None` if it has none.
    pub is_array: Option<bool>,
}

pub fn is_layout(command: Item) -> bool {
    command
        .text
        .strip_prefix('\\')
        .is_some_and(|name| LAYOUT.contains(&name) || DECLARATIONS.contains(&name))
}

/// Whether an environment has rows and cells, and if so whether they are maths.
pub fn table_kind(environment: &str) -> Option<bool> {
    let name = environment.to_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let is_array = has(&["array", "matrix", "cases"]) && name != "eqnarray";
    (is_array || has(&["tabu", "longtable", "tblr"])).then_some(is_array)
}

/// The next item, where the whole environment of a table counts as one word.
pub fn next_outside_tables<'a>(items: &mut Items<'a>) -> Option<Item<'a>> {
    let start = items.rest();
    let item = items.next()?;
    if item.text == "\\begin" && names_table(items) {
        let mut depth = 1;
        while let Some(inner) = items.next() {
            depth += match inner.text {
                "\\begin" if names_table(items) => 1,
                "\\end" if names_table(items) => -1,
                _ => 0,
            };
            if depth == 0 {
                items.group();
                break;
            }
        }
        return Some(Item {
            category: Category::Text,
            text: &start[..start.len() - items.rest().len()],
        });
    }
    Some(item)
}

fn names_table(after: &Items) -> bool {
    after.clone().group().is_some_and(|name| table_kind(name.span().text()).is_some())
}

fn belongs_to_table(token: &str) -> bool {
    matches!(token, "&" | "\\obj" | "\\att" | "\\atr" | "\\cxtinput")
}

/// Whether there is a table anywhere among these tokens.
pub fn holds_table(mut tokens: Cursor) -> bool {
    tokens.any(belongs_to_table)
}

/// Finds the table in the body of a block. Touch-ups and text around it go into `content`.
pub fn unwrap(text: &Balanced, content: &mut Content) -> Result<Unwrapped> {
    within(text, content, 0)
}

fn within(text: &Balanced, content: &mut Content, depth: usize) -> Result<Unwrapped> {
    if depth > MOST_WRAPPERS {
        let error =
            Diagnostic::error(format!("the table is inside more than {MOST_WRAPPERS} groups"));
        return Err(error.at(text.span()).hint("remove some of them"));
    }
    let mut items = text.items();
    match std::iter::from_fn(|| next_outside_tables(&mut items))
        .find(|item| belongs_to_table(item.text))
    {
        Some(item) if item.text == "&" => return Ok(Unwrapped::Rows(renamed(text))),
        Some(_) => return Ok(Unwrapped::Cxt(text.clone())),
        None => {}
    }
    // Without a table inside, the body is read again as a whole.
    if surrounded(text, &mut Content::default())?.is_none() {
        return Ok(Unwrapped::Cxt(text.clone()));
    }
    match surrounded(text, content)? {
        Some(item) => match item.inside() {
            Some(inside) => within(&text.part(inside), content, depth + 1),
            None => environment(&text.part(item.text)).map(Unwrapped::Rows),
        },
        None => Ok(Unwrapped::Cxt(text.clone())),
    }
}

/// The one group or environment that holds the table.
fn surrounded<'a>(text: &'a Balanced, content: &mut Content) -> Result<Option<Item<'a>>> {
    let (mut items, mut found) = (text.items(), None);
    // The first item of a stretch that prints something, and that stretch up to now.
    let mut stray: Option<(Item, Balanced)> = None;
    // After a command that may take the table, the stretch as it was before that command.
    let mut command: Option<Option<(Item, Balanced)>> = None;
    while let Some(item) = next_outside_tables(&mut items) {
        let is_argument = item.is_group() && command.is_some();
        if item.is_filler() {
            continue;
        } else if !item.is_command() && holds_table(items.tokens_of(item)) {
            if found.replace(item).is_some() {
                return Err(Diagnostic::error("this block holds a second table")
                    .at(&items.locate(item.text))
                    .hint("give each table a block of its own"));
            }
            // A command that takes the table as an argument only sizes or places it.
            if let Some(before) = command.take().filter(|_| is_argument) {
                stray = before;
            }
        } else if is_layout(item) {
            skip_layout(item, &mut items)?;
            command = None;
        } else if content.take_touch_up(item, &mut items)?
            || content.take_definition(item, &mut items)
        {
            command = None;
        } else if !matches!(item.text, "$" | "$$" | "." | ",") || stray.is_some() {
            if item.is_command() {
                command = Some(stray.clone());
                items.solid_if(|next| next.text == "*");
                items.overlay();
                // The bracket of `\left[` is no argument.
                if !["\\left", "\\right", "\\big", "\\Big"]
                    .iter()
                    .any(|size| item.text.starts_with(size))
                {
                    items.delimited("[", "]")?;
                }
            }
            let first = stray.take().map_or(item, |(first, _)| first);
            stray = Some((first, items.since(first)));
            continue;
        }
        stray.take().into_iter().for_each(|(_, text)| content.set_aside(text));
    }
    stray.into_iter().for_each(|(_, text)| content.set_aside(text));
    Ok(found)
}

/// Skips the arguments of a command that [`is_layout`], but no table among them.
pub fn skip_layout<'a>(command: Item, items: &mut Items<'a>) -> Result<()> {
    match command.text {
        "\\tabcolsep" | "\\arraycolsep" | "\\extrarowheight" => {
            items.solid_if(|item| item.text == "=");
            items.solid_if(Item::is_word);
        }
        "\\setlength" | "\\addtolength" => {
            (0..2).for_each(|_| _ = items.solid_if(|item| item.is_group() || item.is_command()))
        }
        "\\end" => _ = items.group(),
        "\\begin" | "\\vspace" | "\\hspace" | "\\rowcolors" | "\\arrayrulecolor" | "\\color"
        | "\\fontsize" => {
            items.solid_if(|item| item.text == "*");
            let all = items.clone();
            let is_argument = |item: Item<'a>| item.is_group() && !holds_table(all.tokens_of(item));
            while items.delimited("[", "]")?.is_some() || items.solid_if(is_argument).is_some() {}
        }
        _ => {}
    }
    Ok(())
}

/// The table of a block that the author made by renaming a `tabular` to `context`, and which may so
/// begin with that environment's width and column specification.
fn renamed(text: &Balanced) -> Tabular {
    let mut items = text.items();
    if items.clone().group().is_some_and(|width| Length::parse(width.span().text()).is_some()) {
        items.group();
    }
    let specification =
        items.group().filter(|group| columns::is_specification(&group.on_one_line()));
    let rows = if specification.is_some() { text.part(items.rest()) } else { text.clone() };
    Tabular { rows, specification, is_array: None }
}

/// The table in a whole `tabular` environment, or one of its like.
fn environment(whole: &Balanced) -> Result<Tabular> {
    let mut items = whole.items();
    items.next();
    let name = items.group().map(|name| name.on_one_line()).unwrap_or_default();
    let takes_width =
        ["tabular*", "tabularx", "tabulary", "xltabular", "NiceTabular*", "NiceTabularX"];
    items.delimited("[", "]")?;
    if takes_width.contains(&name.as_str()) {
        items.solid();
        items.delimited("[", "]")?;
    }
    // tabu has its width in words: `to 5cm`.
    while name.ends_with("tabu") && items.solid_if(|item| !item.is_group()).is_some() {}
    let specification = (!name.to_lowercase().contains("matrix")).then(|| items.group()).flatten();
    if name.starts_with("Nice") {
        items.delimited("[", "]")?;
    }
    let end = items.clone().filter(|item| item.text == "\\end").last();
    let length = end.map_or(items.rest().len(), |end| {
        items.locate(end.text).range.start - items.locate(items.rest()).range.start
    });
    Ok(Tabular {
        rows: whole.part(&items.rest()[..length]),
        specification,
        is_array: table_kind(&name),
    })
}
