//! A grid of two columns, in which each row is one cross: an object and its attribute.

use super::aside::{Aside, AsideKind};
use super::grid::{Grid, GridCell, Row, is_distinct};
use super::survey::title_rows;
use super::words;
use crate::context::{Cells, Context, Header, Listing, Notation, ObjectColumn, Selection};
use crate::diagnostic::{Diagnostic, Result, quoted};

/// The hint for a file that could be a table with one attribute as well as a list of pairs.
const WHICH: &str =
    "for a table set `cross` or empty the first cell; for pairs add the header `object,attribute`";

/// Reads the rows as pairs, or returns `None` if the grid is no list of pairs. Where values are
/// allowed, it counts as one only under a header such as `object,attribute`.
pub fn read(
    grid: &Grid,
    selection: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<Context>> {
    let titles = title_rows(grid);
    let Some(first) = grid.row(titles).filter(|_| grid.notation == Notation::Text) else {
        return Ok(None);
    };
    let has_objects_first = selection.object_column.is_none_or(|column| match column {
        ObjectColumn::None => false,
        ObjectColumn::First => true,
        ObjectColumn::Named(name) => ["1", first.text(0)].contains(&&*name.text),
    });
    let is_possible =
        has_objects_first && (matches!(selection.cells, Cells::Marks) || is_header(first));
    if !(is_possible && recognises(grid, titles, warnings)?) {
        return Ok(None);
    }
    if super::order::headed_columns(first).is_some() && selection.header.is_none() {
        let warning = Diagnostic::warning("the pairs are read as objects and their attributes")
            .hint("if they are those of an order, set `order`; if not, `header=true`");
        warnings.push(first.locate(0, warning));
        return listed(grid, titles, Some(false), warnings).map(Some);
    }
    let has_header = selection.header.map(|header| *header == Header::Present);
    listed(grid, titles, has_header.or(is_header(first).then_some(true)), warnings).map(Some)
}

/// Whether the grid is a list of pairs, and not a cross table with one attribute, which has two
/// columns as well. `titles` is the number of rows above the table.
fn recognises(grid: &Grid, titles: usize, warnings: &mut Vec<Diagnostic>) -> Result<bool> {
    let Some(first) = grid.row(titles).filter(|row| row.filled() <= 2 && row.cell(0).is_some())
    else {
        return Ok(false);
    };
    if is_header(first) {
        return Ok(true);
    }
    let rest = || grid.rows().skip(titles + 1);
    if grid.is_frame {
        // Numbers beside names that never repeat are values, which need a scale.
        let repeats = !is_distinct(rest(), 0);
        let is_name = |cell: &GridCell| cell.mark.is_none() && (repeats || cell.stored.is_none());
        let names = rest().filter_map(|row| row.cell(1)).filter(is_name).count();
        return Ok(first.len() == 2 && grid.cross.is_empty() && 2 * names > rest().len());
    }
    let is_wider = 2 * rest().filter(|row| row.filled() > 2).count() > rest().len()
        || rest().any(|row| row.from(2).any(GridCell::is_sure_mark))
            && rest().all(|row| row.cell(1).is_none_or(|c| c.mark.is_some()));
    if is_wider || !grid.cross.is_empty() {
        return Ok(false);
    }
    let is_mark = |row: Row| row.cell(1).is_none_or(GridCell::is_sure_mark);
    let marks = rest().filter(|&row| is_mark(row)).count();
    if 2 * marks <= rest().len() {
        return Ok(!has_letters_for_marks(first, rest()));
    }
    let ambiguous = |verdict: &str| {
        let message =
            format!("{verdict}: it could be a table with one attribute, or a list of pairs");
        first.locate(1, Diagnostic::error(message).hint(WHICH))
    };
    let could_be_pairs = !is_distinct(rest(), 0) || is_mark(first);
    // If the second column has only numbers, even in its first row, they could be numbered
    // attributes. That is likely if all are 1, since a table would hardly have a cross in every
    // row.
    let is_numbered = !words::is_name(first.text(0))
        && [first].into_iter().chain(rest()).all(|row| words::number(row.text(1)).is_some());
    let is_full = rest().len() > 1 && rest().all(|row| row.text(1) == "1");
    match (marks == rest().len(), could_be_pairs || is_numbered && is_full) {
        (true, true) => return Err(ambiguous("the file is ambiguous")),
        (false, true) => return Ok(true),
        (_, false) if is_numbered => warnings
            .push(Diagnostic { is_error: false, ..ambiguous("the file is read as a table") }),
        _ => {}
    }
    Ok(false)
}

/// Whether the second column has marks such as `Y` and `N` under a word, and each object occurs
/// once.
fn has_letters_for_marks<'a>(first: Row, rest: impl Iterator<Item = Row<'a>> + Clone) -> bool {
    let mut cells = rest.clone().filter_map(|row| row.cell(1));
    first.cell(1).is_some_and(|head| head.mark.is_none() && head.text.chars().count() > 1)
        && rest.clone().all(|row| row.text(0) != first.text(0))
        && cells.clone().next().is_some()
        && cells.all(|cell| cell.mark.is_some())
        && is_distinct(rest, 0)
}

/// Whether the row says "object" and "attribute", in English, German or French.
fn is_header(row: Row) -> bool {
    let starts = |column: usize, words: &[&str]| {
        let cell = row.text(column).to_lowercase();
        let stem = cell.trim_end_matches("name").trim_end_matches([' ', '_', 's', 'e']);
        words.contains(&stem)
    };
    starts(0, &["object", "objekt", "objet", "gegenstand", "gegenständ", ""])
        && starts(1, &["attribut", "merkmal", "featur", "property", "properti"])
}

/// Makes the context of a list of pairs. `has_header` is `None` if nothing says whether the first
/// row is a header. It is then read as a pair, with a warning if it looks like a header.
fn listed(
    grid: &Grid,
    titles: usize,
    has_header: Option<bool>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Context> {
    let (is_known, has_header) = (has_header.is_some(), has_header == Some(true));
    let mut aside = Aside::default();
    let rows = grid.rows().skip(titles + usize::from(has_header));
    let last_pair = rows.clone().rfind(|row| row.filled() > 1).map_or(0, |row| row.index);
    let (mut listing, mut is_in_notes) = (Listing::default(), false);
    for row in rows.clone() {
        is_in_notes |= row.index > last_pair && words::opens_note(row.text(0));
        if is_in_notes
            || has_header
                && is_header(row)
                && row.text(0) == grid.row(titles).map_or("", |header| header.text(0))
        {
            aside.row(if is_in_notes { AsideKind::Note } else { AsideKind::RepeatedHeader }, row);
            continue;
        }
        if row.filled() > 2 || row.cell(0).is_none() {
            let error = Diagnostic::error("this row is not a pair of an object and an attribute")
                .hint("give two cells, with quotes around a name that holds the delimiter");
            return Err(row.locate(if row.filled() > 2 { 2 } else { 0 }, error));
        }
        let object = listing.object(row.text(0))?;
        if let Some(attribute) = row.cell(1) {
            listing.cross(object, attribute.text)?;
        }
    }
    for (index, row) in grid.rows().take(titles).enumerate() {
        if index > 0 || row.filled() > 1 {
            aside.row(AsideKind::AboveHeader, row);
        } else if !has_header {
            let warning =
                Diagnostic::warning(format!("{} is read as a title", quoted(row.text(0))))
                    .hint("if it is an object without attributes, move it below the first pair");
            warnings.push(row.locate(0, warning));
        }
    }
    let is_unique = |first: &Row| {
        let others = || rows.clone().skip(1).filter(|row| row.filled() == 2);
        others().count() > 1
            && others().all(|row| row.text(0) != first.text(0) && row.text(1) != first.text(1))
    };
    if let Some(first) = rows.clone().next().filter(|first| !is_known && is_unique(first)) {
        let warning =
            Diagnostic::warning("the first row looks like a header, but is read as a pair")
                .hint("if it is a header, set `header=true`; if not, `header=false`");
        warnings.push(first.locate(0, warning));
    }
    let title = grid.rows().take(titles).next().map_or("", Row::corner);
    let context = Context { title: title.into(), ..listing.finish(warnings)? };
    warnings.extend(aside.warnings());
    Ok(context)
}
