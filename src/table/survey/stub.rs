//! The stub of a table: the column that names the objects.

use std::collections::HashSet;

use super::Survey;
use crate::context::typed::{Finder, Typed, spelled};
use crate::context::{Cells, Header, Notation, ObjectColumn};
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::aside::AsideKind;
use crate::table::grid::{GridCell, Row, is_distinct};
use crate::table::marks::Sign;
use crate::table::words;

/// The most columns of numbers and group headings that may stand left of the names. The stub is not
/// looked for further right.
const MOST_INDEX_COLUMNS: usize = 3;

/// Finds the stub. It is the column that `object-column` names, or a column of names after an
/// index, or else the first column, unless that holds marks or values like the others.
pub fn find(survey: &mut Survey) -> Result<()> {
    let stub = match survey.selection.object_column {
        Some(ObjectColumn::None) => None,
        Some(ObjectColumn::First) => Some(0),
        Some(ObjectColumn::Named(name)) => Some(named(survey, name)?),
        None if survey.has_values => guess_among_values(survey),
        None => guess_among_marks(survey),
    };
    survey.stub = stub;
    if !survey.has_values {
        set_aside_left_columns(survey);
    }
    Ok(())
}

/// The column that `object-column` gives by its name, or else by its number from 1.
fn named(survey: &Survey, Typed { text, span }: &Typed) -> Result<usize> {
    let names: Vec<String> = (0..width(survey)).map(|at| survey.head.name(at).into()).collect();
    let finder = Finder::new(&names, survey.grid.notation);
    let by_number = text.parse::<usize>().ok().filter(|number| (1..=names.len()).contains(number));
    let fault = |message: String| {
        let hint = format!("give a number from 1 to {}, or `none`", names.len());
        Diagnostic::error(message).hint(hint).at(span)
    };
    match (&finder.find_column(text)[..], by_number) {
        (&[only], _) => Ok(only),
        (_, Some(number)) => Ok(number - 1),
        ([], _) if text.parse::<usize>().is_err() && names.iter().any(|name| !name.is_empty()) => {
            Err(finder.unknown("column", text).at(span))
        }
        ([], _) => Err(fault(format!("there is no column {}", quoted(text)))),
        _ => Err(fault(format!("several columns are called {}", quoted(text)))),
    }
}

fn width(survey: &Survey) -> usize {
    let head = survey.head.header.map_or(0, |header| header.filled() + survey.head.shift);
    survey.rows.iter().map(|row| row.filled()).fold(head, usize::max)
}

/// The rows that are surely objects if this column names them.
fn sure_rows<'a>(survey: &Survey<'a>, column: usize) -> Vec<Row<'a>> {
    let is_remark = |row: &Row, lone: GridCell| {
        let is_sentence = lone.text.ends_with(':') || lone.text.split_whitespace().count() > 3;
        is_sentence || lone.width > 1 || row.follows_gap()
    };
    let is_sure = |row: &&Row| {
        let is_filled = match (row.cells().next(), row.cells().nth(1)) {
            _ if !survey.has_values => row.from(column + 1).any(|cell| cell.mark.is_some()),
            (Some(lone), None) if is_remark(row, lone) => false,
            _ => !words::opens_note(row.text(0)),
        };
        is_filled && !words::is_total(row.text(0))
    };
    survey.rows.iter().filter(is_sure).copied().collect()
}

/// Whether the column counts the rows. Among values, each must have a whole number of its own.
pub fn is_numbering(survey: &Survey, column: usize) -> bool {
    let rows = sure_rows(survey, column + 1);
    let is_count = |row: &Row| {
        let number = words::number(row.text(column).trim_matches(['(', ')']));
        number.is_some_and(|number| !survey.has_values || number.fract() == 0.0)
    };
    rows.iter().all(is_count) && (!survey.has_values || is_distinct(rows, column))
}

/// Whether each row has a date or a time in the column.
pub fn holds_times(survey: &Survey, column: usize) -> bool {
    let mut cells = survey.rows.iter().filter(|row| row.filled() > 1).map(|row| row.text(column));
    cells.all(words::is_time)
}

/// The stub of a cross table, or `None` if the first column holds marks too.
fn guess_among_marks(survey: &Survey) -> Option<usize> {
    let Survey { head, rows, .. } = survey;
    let firsts = || rows.iter().filter(|row| row.filled() > 1).filter_map(|row| row.cell(0));
    if firsts().all(|cell| cell.mark.is_some())
        && (head.header.is_none() || firsts().next().is_some())
    {
        let has_corner = !head.name(0).is_empty();
        let is_named = is_distinct(rows.iter().copied(), 0);
        let is_bare = head.header.is_none() && (!is_named || firsts().all(GridCell::is_sure_mark));
        if (is_bare || has_corner && !is_named) && !words::is_name(head.name(0)) {
            return None;
        }
    }
    Some((1..=MOST_INDEX_COLUMNS).find(|&column| follows_index(survey, column)).unwrap_or(0))
}

/// Whether this column has the names, and those left of it only count or group the rows. A column
/// of words right of real names is a many-valued attribute instead, which is an error later.
fn follows_index(survey: &Survey, column: usize) -> bool {
    let is_word = |row: &Row| row.cell(column).is_some_and(|cell| cell.mark.is_none());
    if !survey.rows.iter().any(is_word) {
        return false;
    }
    let (head, rows) = (&survey.head, sure_rows(survey, column));
    let name = head.name(column);
    let is_announced = name.is_empty() && head.header.is_some() || words::is_name(name);
    let cells = || rows.iter().filter_map(|row| row.cell(column)).filter(|c| !c.is(Sign::Chosen));
    let is_name = |cell: &GridCell| {
        cell.mark.is_none() && (is_announced || words::number(cell.text).is_none())
    };
    let names = cells().filter(is_name).count();
    let is_distinct = |at: usize| {
        is_distinct(survey.rows.iter().copied().filter(|row| row.cell(column).is_some()), at)
    };
    let is_index = |left: usize| {
        words::is_name(name)
            || words::is_index(head.name(left))
            || is_numbering(survey, left)
            || !is_distinct(left)
    };
    rows.len() > 1
        && cells().count() == rows.len()
        && (2 * names > rows.len() || names > 0 && words::is_name(name) && is_distinct(column))
        && (is_announced || is_distinct(column))
        && (0..column).all(is_index)
}

/// The stub of a many-valued table, or `None` if the objects are to be numbered. Any column could
/// hold values, so a later column is chosen only under a heading such as "name", or after an index.
fn guess_among_values(survey: &mut Survey) -> Option<usize> {
    let (head, rows) = (&survey.head, sure_rows(survey, 0));
    let is_free = |column: usize| !survey.is_scaled(head.name(column));
    let holds_words = |column: usize| {
        let texts: HashSet<&str> = rows.iter().map(|row| row.text(column)).collect();
        let words = texts.iter().filter(|text| !text.is_empty() && words::number(text).is_none());
        3 * words.count() >= 2 * rows.len()
    };
    let holds_names = |column: usize| {
        is_free(column) && is_distinct(rows.iter().copied(), column) && holds_words(column)
    };
    let holds_times = |column: usize| holds_times(survey, column);
    let is_index = head.name(0).is_empty() || words::is_index(head.name(0));
    let is_announced = |&column: &usize| {
        words::is_name(head.name(column)) && (column == 0 || is_free(column) && holds_words(column))
    };
    let stub = (0..=MOST_INDEX_COLUMNS).find(is_announced).or_else(|| {
        if is_index && is_numbering(survey, 0) && holds_names(1) {
            return Some(1);
        }
        (is_index || holds_words(0) || is_free(0) && is_numbering(survey, 0)).then_some(0)
    });
    let Some(first) = rows.first().filter(|_| stub.is_none_or(|stub| stub == 0 && holds_times(0)))
    else {
        return stub;
    };
    let is_short = |column: usize| rows.iter().all(|row| row.text(column).len() < 50);
    let better = (1..width(survey)).find(|&at| is_short(at) && !holds_times(at) && holds_names(at));
    let doubt = match stub {
        None if is_free(0) || better.is_some() => {
            "the first column holds values, so the objects are numbered"
        }
        Some(_) if better.is_some() => "the objects are named by the times in the first column",
        _ => return stub,
    };
    let hint = match better.map(|column| spelled(head.name(column), survey.grid.notation)) {
        Some(name) if name.contains([',', '=', ']']) => format!("`object-column={{{name}}}`"),
        Some(name) => format!("`object-column={name}`"),
        None => "`object-column=1`".into(),
    };
    let hint = format!("name them with {hint}, or number them with `object-column=none`");
    survey.warnings.push(first.locate(0, Diagnostic::warning(doubt).hint(hint)));
    stub
}

/// Finds the first column of marks in a cross table, and sets aside the columns before it, other
/// than the stub, as an index or as headings of rows.
fn set_aside_left_columns(survey: &mut Survey) {
    let (stub, head) = (survey.stub, &survey.head);
    let end = stub.map_or(MOST_INDEX_COLUMNS + 1, |stub| stub + 1);
    let is_attribute = |&column: &usize| {
        let cells = || survey.rows.iter().filter_map(|row| row.cell(column));
        let is_named = head.header.is_none() || !head.name(column).is_empty();
        let has_marks = 2 * cells().filter(|cell| cell.mark.is_some()).count() >= cells().count();
        // A column of words holds values if the table may be scaled, or if there is no stub and the
        // words repeat.
        let has_values = matches!(survey.selection.cells, Cells::Either)
            || stub.is_none() && !is_distinct(sure_rows(survey, column), column);
        Some(column) != stub
            && is_named
            && !words::is_index(head.name(column))
            && (has_marks || has_values)
    };
    let first = survey.selection.object_column.and_then(|_| (0..end).find(is_attribute));
    survey.first_column = first.unwrap_or(stub.map_or(0, |stub| stub + 1));
    for column in (0..survey.first_column).filter(|&column| Some(column) != stub) {
        let is_index = is_numbering(survey, column) || words::is_index(head.name(column));
        let is_headed = head.shift == 0 && !head.name(column).is_empty();
        if let Some(header) = head.header.filter(|_| is_headed && (is_index || stub.is_none())) {
            survey.aside.cell(AsideKind::Index, header, column);
            continue;
        }
        let has_both = |row: &&Row| row.cell(column).and(row.cell(stub.unwrap_or(0))).is_some();
        for &row in survey.rows.iter().filter(has_both) {
            survey.aside.cell(
                if is_index { AsideKind::Index } else { AsideKind::RowGroup },
                row,
                column,
            );
        }
    }
}

/// Gives each object the name in its row's stub, or else its number.
pub fn name_objects(survey: &mut Survey) -> Result<()> {
    let Survey { rows, selection, has_values, warnings, .. } = survey;
    let is_guessed = selection.object_column.is_none() && !*has_values;
    let is_unsaid =
        survey.head.header.is_some() || matches!(selection.header, Some(Header::Absent(_)));
    if let Some(first) = rows.first().filter(|_| survey.stub.is_none() && is_guessed && is_unsaid) {
        let warning =
            Diagnostic::warning("the first column holds marks, so the objects are numbered")
                .hint("if these are names, set `object-column=1`; if not, `object-column=none`");
        warnings.push(first.locate(0, warning));
    }
    let mut has_warned = false;
    for (row, number) in rows.iter().zip(1usize..) {
        let name = survey.stub.map(|stub| if stub == 0 { row.corner() } else { row.text(stub) });
        let is_lacking = name == Some("") && (*has_values || row.grid.notation == Notation::Text);
        if is_lacking && (!has_warned || row.cell(0).is_none()) {
            let fault = Diagnostic::error("this row has no object name")
                .hint("name another column in `object-column`, or number all rows with `object-column=none`");
            let fault = row.locate(survey.stub.unwrap_or(0), fault);
            // A row without a first cell may hold totals, and is refused. A row of values that has
            // one is an object that lacks only its name.
            if !*has_values || row.cell(0).is_none() {
                return Err(fault);
            }
            let message = format!("{}, so it is called {number}", fault.message);
            warnings.push(Diagnostic { is_error: false, message, ..fault });
            has_warned = true;
        }
        survey
            .objects
            .push(name.filter(|_| !is_lacking).map_or_else(|| number.to_string(), String::from));
    }
    Ok(())
}
