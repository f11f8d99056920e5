//! Which columns are attributes or hold values, and what they are called.

use super::names::{HeaderNames, NamedColumn};
use super::{Survey, stub};
use crate::context::typed::{Finder, Typed};
use crate::context::{Cells, Notation, ObjectColumn, check_size};
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::aside::AsideKind;
use crate::table::grid::Row;
use crate::table::marks::Sign;
use crate::table::words;

/// What the body has in one column.
#[derive(Clone, Copy, Default)]
struct ColumnContent {
    /// The index among the objects' rows of the first that has something here.
    first: Option<u32>,
    has_marks: bool,
    has_words: bool,
}

fn contents(survey: &Survey, width: usize) -> Vec<ColumnContent> {
    let mut contents = vec![ColumnContent::default(); width];
    for (index, row) in survey.rows.iter().enumerate() {
        for cell in row.from(survey.first_column).filter(|cell| !cell.is(Sign::Shade)) {
            let content = &mut contents[cell.column];
            content.first.get_or_insert(index as u32);
            *(if cell.mark.is_some() { &mut content.has_marks } else { &mut content.has_words }) =
                true;
        }
    }
    contents
}

/// Gives each column its name from the head or from the option `header`, or else its number, and
/// sorts it into the survey's columns, its extras, or what is set aside.
pub fn name(survey: &mut Survey) -> Result<()> {
    let (head, first_column) = (&survey.head, survey.first_column);
    let end = |row: Row| row.cells().next_back().map_or(0, |cell| cell.columns().end);
    let width = survey.rows.iter().copied().chain(head.header).map(end).max().unwrap_or(0);
    let width =
        head.upper_rows().map(end).fold(width + head.shift, usize::max).max(head.given.len());
    check_size(if head.header.is_some() { 0 } else { survey.rows.len() }, width)?;
    let contents = contents(survey, width);
    let indices = (first_column..width).filter(|&at| survey.has_values || Some(at) != survey.stub);
    let column = |index: usize, name: String| NamedColumn { index, name, head: None };
    let named: Vec<NamedColumn> = if let Some(header) = head.header {
        let mut names = HeaderNames::of(head, header, first_column);
        let mut named: Vec<NamedColumn> = indices
            .filter_map(|index| names.column(index, contents[index].first.is_some()))
            .collect();
        names.tell_apart(&mut named);
        names.set_aside(&mut survey.aside, &mut survey.warnings);
        named
    } else {
        head.above.iter().for_each(|&row| survey.aside.row(AsideKind::AboveHeader, row));
        if head.given.is_empty() {
            survey.warnings.extend(numbering_warning(survey));
            indices.zip(1usize..).map(|(index, number)| column(index, number.to_string())).collect()
        } else {
            let named = indices.map(|index| column(index, head.name(index).into()));
            named.filter(|column| !column.name.is_empty()).collect()
        }
    };
    let has_marks = contents.iter().any(|content| content.has_marks);
    let (mut named, mut last_named) = (named.into_iter().peekable(), survey.stub);
    for (index, content) in contents.iter().enumerate().skip(first_column) {
        if let Some(column) = named.next_if(|column| column.index == index) {
            last_named = Some(index);
            sort_named(survey, column, has_marks && content.has_words);
        } else if Some(index) == survey.stub {
            last_named = Some(index);
        } else if let Some(first) = content.first {
            let is_apart = last_named.is_none_or(|last| last + 1 != index);
            sort_unnamed(survey, index, survey.rows[first as usize], is_apart, content.has_marks)?;
        }
    }
    check_tex_rows(survey)
}

fn numbering_warning(survey: &Survey) -> Option<Diagnostic> {
    let has_names = survey.stub.is_some() || survey.selection.object_column.is_some();
    let what = if has_names { "attributes" } else { "objects and attributes" };
    let warning =
        Diagnostic::warning(format!("the first row holds marks, so the {what} are numbered"))
            .hint("if these are names, set `header=true`; if not, `header=false` or `header={…}`");
    let first = survey.rows.first().filter(|_| survey.selection.header.is_none());
    first.map(|row| row.locate(survey.first_column, warning))
}

/// Keeps a named column, unless it is an index or holds remarks. In a many-valued table, such a
/// column becomes one of the extras, for which the author can still write a `\scale`.
fn sort_named(survey: &mut Survey, column: NamedColumn, holds_words: bool) {
    let (index, name) = (column.index, &column.name);
    if survey.has_values {
        let may_count = Some(index) < survey.stub || words::is_index(name);
        // A form tool puts the time of each answer first.
        let is_stamp = index == 0
            && matches!(
                survey.selection.object_column,
                Some(ObjectColumn::First | ObjectColumn::Named(_))
            );
        let is_extra = Some(index) == survey.stub
            || words::is_remark(name)
            || is_stamp && stub::holds_times(survey, index)
            || may_count && stub::is_numbering(survey, index);
        let is_extra = is_extra && !survey.is_scaled(name);
        return (if is_extra { &mut survey.extras } else { &mut survey.columns }).push(column);
    }
    match survey.head.header.filter(|_| holds_words && survey.head.shift == 0) {
        Some(header) if words::is_index(name) => survey.aside.cell(AsideKind::Index, header, index),
        Some(header) if words::is_remark(name) => {
            survey.aside.cell(AsideKind::NoteColumn, header, index)
        }
        _ => survey.columns.push(column),
    }
}

/// Deals with a column that has cells but no name. They are notes if the column stands apart from
/// the named ones. Right beside a named column they are an error, because they most often come from
/// a delimiter in a name or a number, which shifts all cells after it.
fn sort_unnamed<'a>(
    survey: &mut Survey<'a>,
    index: usize,
    first: Row<'a>,
    is_apart: bool,
    has_marks: bool,
) -> Result<()> {
    let head = &survey.head;
    let written = head.header.map_or(head.given.len(), |header| header.len() + head.shift);
    let rows = || survey.rows.iter().copied().filter(move |row| row.cell(index).is_some());
    let is_count = || {
        let values = || survey.rows.iter().map(|row| words::number(row.text(index)));
        values().filter(Option::is_none).count() <= 1 && values().flatten().any(|value| value > 1.0)
    };
    let unnamed = |head| NamedColumn { index, name: String::new(), head };
    if survey.has_values {
        if let Some(long) = rows().find(|row| !is_apart && row.len() > written) {
            return Err(under_no_attribute(long, index));
        } else if index == 0 && stub::is_numbering(survey, 0) {
            return Ok(());
        }
    } else if survey.grid.notation == Notation::Tex {
        // The rows of a block that are too long are reported with its marks.
        survey.columns.extend((index < written).then(|| unnamed(None)));
        return Ok(());
    } else if has_marks || !is_apart {
        if !is_count() {
            return Err(under_no_attribute(first, index));
        }
        // The column may hold totals, which the next rule checks.
        survey.columns.push(unnamed(Some((first.place(), index))));
        return Ok(());
    }
    rows().take(100).for_each(|row| survey.aside.cell(AsideKind::NoteColumn, row, index));
    Ok(())
}

/// The error for a cell in a column that has no name.
pub fn under_no_attribute(row: Row, column: usize) -> Diagnostic {
    let error = Diagnostic::error(format!("{} is under no attribute", quoted(row.text(column))))
        .hint(
            "name this column in the header, or put quotes around a cell that holds the delimiter",
        );
    row.locate(column, error)
}

/// Refuses a short row of values in TeX, where a forgotten `&` would put all cells after it into
/// the wrong columns.
fn check_tex_rows(survey: &Survey) -> Result<()> {
    let is_tex = survey.has_values && survey.grid.notation == Notation::Tex;
    let wanted = survey.columns.iter().chain(&survey.extras).map(|column| column.index + 1).max();
    let wanted = wanted.filter(|_| is_tex).unwrap_or(0);
    let Some(row) = survey.rows.iter().find(|row| row.len() < wanted && row.filled() > 1) else {
        return Ok(());
    };
    let (name, len) = (quoted(row.text(0)), row.len());
    let message = format!("the row of {name} has only {len} of the table's {wanted} cells");
    Err(row.locate(0, Diagnostic::error(message).hint("give one `&` for each column")))
}

/// If an option picks the attributes of a cross table, drops the other columns that hold words, so
/// that they cause no error. With the option `cross`, words cause none, and all columns stay.
pub fn drop_unused(survey: &mut Survey) -> Result<()> {
    let (Cells::Marks, Some(list)) = (survey.selection.cells, survey.selection.used) else {
        return Ok(());
    };
    let names: Vec<String> = survey.columns.iter().map(|column| column.name.clone()).collect();
    let (finder, mut is_used) =
        (Finder::new(&names, survey.grid.notation), vec![false; names.len()]);
    for name in Typed::list(list).into_iter().chain([Typed::of(list)]) {
        finder.find_column(&name.text).into_iter().for_each(|at| is_used[at] = true);
    }
    let contents = contents(survey, survey.rows.iter().map(|row| row.filled()).max().unwrap_or(0));
    let has_words = |column: &NamedColumn| contents.get(column.index).is_some_and(|c| c.has_words);
    let (mut is_used, is_listed) = (is_used.into_iter(), !survey.grid.cross.is_empty());
    survey.columns.retain(|column| {
        is_used.next() == Some(true) || is_listed || column.name.is_empty() || !has_words(column)
    });
    Ok(())
}
