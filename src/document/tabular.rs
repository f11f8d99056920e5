//! A table written as the rows of a `tabular`.

use super::body::{Body, MOST_ERRORS};
use super::items::{Balanced, Item, Items, Rule};
use crate::context::{self, Context, Notation};
use crate::diagnostic::{Diagnostic, Result, quoted};

pub fn parse(text: &Balanced, body: &mut Body, diagnostics: &mut Vec<Diagnostic>) -> Result<()> {
    let mut rows = Vec::new();
    for (index, row) in text.split(|item| item.kind == Rule::row_end).enumerate() {
        let row = without_rules(&row, index > 0, body)?;
        rows.extend(Some(row).filter(|row| !row.span().range.is_empty()));
    }
    let is_separator = |item: Item| item.text == "&";
    let Some((header, rows)) = rows.split_first() else { return Ok(()) };
    let mut header = header.split(is_separator).map(|cell| unwrapped(&cell));
    body.title = header.next().map(|(corner, _)| corner.on_one_line());
    let attributes: Vec<String>;
    (attributes, body.style.rotated) =
        header.map(|(name, is_rotated)| (name.on_one_line(), is_rotated)).unzip();
    let objects = rows.iter().filter_map(|row| row.split(is_separator).next());
    let objects = objects.map(|cell| unwrapped(&cell).0.on_one_line()).collect();
    let mut context = Context { notation: Notation::Tex, ..Context::blank(objects, attributes)? };

    let read = |(object, row): (usize, &Balanced)| {
        let (mut entries, wanted) = (0, context.attributes.len());
        for cell in row.split(is_separator).skip(1) {
            if is_cross(&cell)? && entries < wanted {
                context.cross(object, entries);
            }
            entries += 1;
        }
        if entries == wanted {
            return Ok(());
        }
        // LaTeX too takes missing cells at the end of a row for empty ones.
        let fault = context::wrong_row_length(entries, wanted).at(row.span());
        Err(Diagnostic { is_error: entries > wanted, ..fault }
            .hint("give one `&` for each attribute"))
    };
    let (errors, warnings): (Vec<_>, Vec<_>) =
        rows.iter().enumerate().map(read).filter_map(Result::err).partition(|fault| fault.is_error);
    diagnostics.extend(errors.into_iter().chain(warnings).take(MOST_ERRORS));
    body.context = Some(context);
    Ok(())
}

/// The cells of a row, without the rules and touch-ups before and after them.
fn without_rules(row: &Balanced, follows_row: bool, body: &mut Body) -> Result<Balanced> {
    let mut items = row.items();
    if follows_row && items.rest.trim_start_matches(' ').starts_with('[') {
        items.delimited("[", "]")?;
    }
    let (mut cells, mut has_ended) = (None, false);
    while let Some(item) = items.solid() {
        let ends_table = item.text == "\\end" && items.rest.starts_with("{tabular}");
        let is_rule = (cells.is_none() || ends_table) && skip_rule(item, &mut items)?;
        if is_rule || body.take_touch_up(item, &mut items)? {
            has_ended = cells.is_some();
        } else if has_ended {
            return Err(Diagnostic::error("a row goes on after a touch-up")
                .at(&items.locate(item.text))
                .hint("end the row before it with `\\\\`"));
        } else {
            let first = cells.map_or(item, |(first, _)| first);
            cells = Some((first, items.since(first)));
        }
    }
    Ok(cells.map_or_else(|| row.part(items.rest), |(_, cells)| cells))
}

/// Skips the arguments of `command` if it stands between rows, and says whether it does. It must
/// take no more than those, because an object's name may begin with a bracket or a brace.
fn skip_rule(command: Item, items: &mut Items) -> Result<bool> {
    let groups = match command.text.strip_prefix('\\').unwrap_or_default() {
        "hline" | "centering" | "small" | "footnotesize" => return Ok(true),
        "toprule" | "midrule" | "bottomrule" | "addlinespace" => 0,
        "cline" | "cmidrule" | "hhline" | "noalign" | "rowcolor" | "end" => 1,
        "begin" | "renewcommand" | "setlength" => 2,
        "specialrule" => 3,
        _ => return Ok(false),
    };
    if groups == 0 && items.rest.starts_with('[') {
        items.delimited("[", "]")?;
    }
    for _ in 0..groups {
        items.delimited("[", "]")?;
        items.delimited("(", ")")?;
        items.solid_if(|item| matches!(item.kind, Rule::group | Rule::command));
    }
    Ok(true)
}

/// A cell without `\multicolumn` and `\rotatebox` around it, and whether it was turned.
fn unwrapped(cell: &Balanced) -> (Balanced, bool) {
    let (mut cell, mut is_rotated) = (cell.trimmed(), false);
    loop {
        let mut items = cell.items();
        let Some(command) = items.solid() else { break };
        let skipped = match command.text {
            "\\multicolumn" => 2,
            "\\rotatebox" => 1,
            "\\rot" => 0,
            _ => break,
        };
        let has_options = items.delimited("[", "]").is_ok();
        let inner = (0..=skipped).map(|_| items.group()).last().flatten();
        let Some(inner) = inner.filter(|_| has_options && items.solid().is_none()) else { break };
        is_rotated |= skipped < 2;
        cell = inner.trimmed();
    }
    (cell, is_rotated)
}

fn is_cross(cell: &Balanced) -> Result<bool> {
    let written = unwrapped(cell).0;
    let mut mark = written.on_one_line();
    for dressing in ["\\ensuremath", "\\(", "\\)", "$", "{", "}", " ", "~"] {
        mark = mark.replace(dressing, "");
    }
    match mark.as_str() {
        "x" | "X" | "1" | "×" | "✓" | "\\times" | "\\texttimes" | "\\checkmark" | "\\bullet" => {
            Ok(true)
        }
        "" | "." | "0" | "-" | "--" | "\\cdot" | "\\nearrow" | "\\swarrow" => Ok(false),
        _ if mark.starts_with("\\phantom") => Ok(false),
        _ => Err(Diagnostic::error(format!("unknown mark {}", quoted(written.span().text())))
            .at(written.span())
            .hint("write `$\\times$` or `x` for a cross, and leave the other cells empty")),
    }
}
