//! Advice on scales: the `\scale` lines that would suit a table, and hints at what a column lacks.

use super::column::ValueColumn;
use crate::context::typed::spelled;
use crate::diagnostic::{listed, quoted};
use crate::table::values::Values;
use crate::value::{Axis, Decimal, find_list};

/// The most different values for which an ordinal scale is proposed. With more, the advice groups
/// them by conditions.
const FEW_VALUES: usize = 6;
/// The most columns that the advice covers, one on each line, so that the message stays readable.
const MOST_LINES: usize = 30;

/// A note with a `\scale` line for each column. Returns `None` unless some column has mostly words
/// or numbers, or two different ones, because a single odd cell among marks is more likely a typing
/// error.
pub fn lines(table: &Values) -> Option<String> {
    let all = table.columns.names.iter().zip(&table.columns.places).take(MOST_LINES);
    let columns: Vec<ValueColumn> =
        all.map(|(name, &place)| ValueColumn::of(table, name, place)).collect();
    let is_many_valued = |column: &ValueColumn| {
        let is_present = |at: usize| column.values[at].absence.is_none();
        let is_word = |at: usize| {
            is_present(at) && column.values[at].cell.is_some_and(|cell| cell.mark.is_none())
        };
        2 * column.objects(is_word).count_ones(..) > column.objects(is_present).count_ones(..)
            || column.present.iter().filter(|&&at| is_word(at)).count() > 1
    };
    let lines = columns.iter().map(|column| {
        let is_ordered = || Axis::read(&column.entries(), Some(Decimal::Point), None).is_ok();
        match column.present.len() {
            _ if column.is_binary() => line(column, "binary"),
            _ if find_list(&column.written(), &[]).is_some() => line(column, "list"),
            _ if !is_ordered() => line(column, "nominal"),
            ..=FEW_VALUES => line(column, "ordinal"),
            _ => grouped(column, None),
        }
    });
    let intro = "to scale it, set `scale=nominal`, or put lines such as these into its block:";
    columns
        .iter()
        .any(is_many_valued)
        .then(|| lines.fold(intro.to_string(), |text, line| text + "\n" + &line))
}

/// A `\scale` line with conditions: at the quartiles of a column that has an order, and otherwise
/// for its first three values.
pub(super) fn grouped(column: &ValueColumn, decimal: Option<Decimal>) -> String {
    let texts = column.written();
    let mut values: Vec<usize> = (0..texts.len()).collect();
    let written = |&value: &usize| match spelled(texts[value], column.table.notation) {
        text if text.contains([',', ':']) => format!("{{{text}}}"),
        text => text,
    };
    let conditions: Vec<String> =
        match Axis::read(&column.entries(), decimal.or(Some(Decimal::Point)), None) {
            Ok(axis) => {
                values.sort_by_key(|&value| &axis.amounts[value]);
                let quartiles = (1..4).filter_map(|quarter| values.get(quarter * values.len() / 4));
                quartiles.map(|value| format!("<={}", written(value))).collect()
            }
            Err(_) => values.iter().take(3).map(|value| format!("={}", written(value))).collect(),
        };
    line(column, &conditions.join(", "))
}

/// The hint for a value that an ordered scale cannot place. Only the author knows the order of
/// words, so the hint lists them alphabetically, and offers no finished line to paste.
pub(super) fn for_misfit(column: &ValueColumn, value: usize) -> String {
    let mut words = column.written();
    if find_list(&words, &[]).is_some() {
        return "the cells are lists; the scale `list` makes an attribute of each item".into();
    }
    if !Axis::has_only_words(&column.entries()) {
        return column.missing_hint(value);
    }
    words.sort_unstable();
    let name = spelled(column.name, column.table.notation);
    format!(
        "words need an order: write `\\scale[LEAST, …, GREATEST]{{{name}}}{{…}}` with all of {}",
        listed(words.into_iter().map(quoted))
    )
}

fn line(column: &ValueColumn, scale: &str) -> String {
    format!("\\scale{{{}}}{{{scale}}}", spelled(column.name, column.table.notation))
}
