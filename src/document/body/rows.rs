//! The rows of a `tabular`, without the rules and other commands between them.

use super::content::Content;
use super::touch_ups::OVERLAYS;
use super::undress::DECLARATIONS;
use super::wrapping::{self, next_outside_tables};
use crate::diagnostic::{Diagnostic, Result};
use crate::tex::{Balanced, Category, Item, Items};

/// The commands that end the heads and feet of a `longtable`.
const PART_ENDS: [&str; 4] = ["\\endfirsthead", "\\endhead", "\\endfoot", "\\endlastfoot"];

/// Collects the rows of one table.
#[derive(Default)]
pub struct RowReader {
    pub rows: Vec<Balanced>,
    /// In a `longtable`, how many rows its heads have, once one has ended.
    head: Option<usize>,
}

impl RowReader {
    pub fn read(&mut self, text: &Balanced, content: &mut Content) -> Result<()> {
        let mut items = text.items();
        // The open row's first and last item, and whether a touch-up has followed it.
        let (mut open, mut has_ended): (Option<(Item, Item)>, bool) = (None, false);
        let whole = |(first, last): (Item, Item)| text.stretch(first, last);
        while let Some(item) = next_outside_tables(&mut items) {
            if item.is_filler() {
                continue;
            }
            if item.category == Category::RowEnd {
                self.rows.extend(open.take().map(whole));
                has_ended = false;
                if items.rest().trim_start_matches(' ').starts_with('[') {
                    items.delimited("[", "]")?;
                }
            } else if PART_ENDS.contains(&item.text) {
                self.rows.extend(open.take().map(whole));
                self.end_part(item.text.ends_with("head"));
                has_ended = false;
            } else if open.is_none() && self.between_rows(item, &mut items, content)? {
            } else if content.take_touch_up(item, &mut items)? || ends_wrapper(item, &mut items) {
                has_ended = open.is_some();
            } else if has_ended {
                return Err(Diagnostic::error("a row goes on after a touch-up")
                    .at(&items.locate(item.text))
                    .hint("end the row before it with `\\\\`"));
            } else {
                open = Some((open.map_or(item, |(first, _)| first), item));
            }
        }
        self.rows.extend(open.map(whole));
        Ok(())
    }

    /// A `longtable` has a head for later pages, and feet. Only the first head is part of the table.
    fn end_part(&mut self, is_head: bool) {
        match self.head {
            None if is_head => self.head = Some(self.rows.len()),
            head => self.rows.truncate(head.unwrap_or(0)),
        }
    }

    /// Takes `command` and its arguments if it stands between rows, and says whether it does. It must
    /// take no more than those, because an object's name may begin with a bracket or a brace.
    fn between_rows(
        &mut self,
        command: Item,
        items: &mut Items,
        content: &mut Content,
    ) -> Result<bool> {
        if OVERLAYS.contains(&command.text) {
            let mut after = items.clone();
            after.overlay();
            match after.group() {
                Some(rows) if wrapping::holds_table(rows.cursor()) => self.read(&rows, content)?,
                Some(_) => return Ok(false),
                None => {}
            }
            *items = after;
            return Ok(true);
        }
        if matches!(command.text, "\\caption" | "\\label") {
            items.skip_arguments()?;
            content.set_aside(items.since(command));
            return Ok(true);
        }
        Ok(content.take_definition(command, items)
            || skip_rule(command, items)?
            || skip_layout(command, items)?)
    }
}

/// Takes the arguments of `command` if it draws a rule or styles a row, and says whether it does.
fn skip_rule(command: Item, items: &mut Items) -> Result<bool> {
    let groups = match command.text.strip_prefix('\\').unwrap_or_default() {
        "hline" | "centering" | "small" | "footnotesize" | "firsthline" | "lasthline" | "Hline"
        | "morecmidrules" | "thickhline" | "botrule" | "colrule" | "svhline" | "pause"
        | "showrowcolors" | "hiderowcolors" | "nopagebreak" | "pagebreak" | "newpage" => {
            return Ok(true);
        }
        "toprule" | "midrule" | "bottomrule" | "addlinespace" | "hdashline" => 0,
        "cline" | "cmidrule" | "hhline" | "noalign" | "rowcolor" | "cdashline" | "Xhline"
        | "arrayrulecolor" | "rowfont" | "rowstyle" | "RowStyle" | "SetRow" | "tabucline" => 1,
        "renewcommand" | "setlength" | "Xcline" => 2,
        "specialrule" | "rowcolors" => 3,
        _ => return Ok(false),
    };
    items.overlay();
    if groups == 0 && items.rest().starts_with('[') {
        items.delimited("[", "]")?;
    }
    for _ in 0..groups {
        items.delimited("[", "]")?;
        items.delimited("(", ")")?;
        items.solid_if(|item| item.is_group() || item.is_command());
    }
    Ok(true)
}

/// Skips what only places the table. A change of font before text is part of the cell, though.
fn skip_layout(command: Item, items: &mut Items) -> Result<bool> {
    let is_font =
        |item: Item| item.text.strip_prefix('\\').is_some_and(|name| DECLARATIONS.contains(&name));
    let is_layout = match command.text {
        "\\begin" => !is_turn(items),
        "\\end" | "\\tabcolsep" | "\\arraycolsep" | "\\extrarowheight" | "\\addtolength" => true,
        _ if is_font(command) => {
            const MOST_FONTS: usize = 8;
            let mut after = items.clone();
            let mut next = std::iter::from_fn(|| after.solid()).take(MOST_FONTS);
            match next.find(|&item| !is_font(item)) {
                Some(item) => skip_rule(item, &mut after)?,
                None => false,
            }
        }
        _ => false,
    };
    if is_layout {
        wrapping::skip_layout(command, items)?;
    }
    Ok(is_layout)
}

/// Whether the environment that is named next stands around one cell, and not around the rows.
fn is_turn(items: &Items) -> bool {
    items
        .clone()
        .group()
        .is_some_and(|name| ["sideways", "turn", "rotate"].contains(&name.span().text()))
}

/// Takes the end of an environment around the rows, which a last row without `\\` runs into.
fn ends_wrapper(command: Item, items: &mut Items) -> bool {
    let is_wrapper =
        |item: Item| ["{center}", "{table}", "{small}", "{adjustbox}"].contains(&item.text);
    command.text == "\\end" && items.solid_if(is_wrapper).is_some()
}

/// The cells of a row, as they are written.
pub fn cells(row: &Balanced) -> impl Iterator<Item = &str> {
    let mut items = Some(row.items());
    std::iter::from_fn(move || {
        let rest = items.as_mut()?;
        let start = rest.rest();
        let has_more =
            std::iter::from_fn(|| next_outside_tables(rest)).any(|item| item.text == "&");
        let cell = &start[..start.len() - rest.rest().len() - usize::from(has_more)];
        items.take_if(|_| !has_more);
        Some(cell)
    })
}
