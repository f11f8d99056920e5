//! The `\scale` lines that would suit a table, for an author to paste.

use super::column::Column;
use super::numbers::Decimal;
use crate::context::Notation;
use crate::context::typed::spelled;
use crate::table::values::Values;

/// Numbers with more values than this are grouped.
const FEW_VALUES: usize = 6;
const MOST_LINES: usize = 30;

/// `None` unless a column is mostly words or numbers: a single odd cell is more likely a slip.
pub fn lines(table: &Values) -> Option<String> {
    let all = table.columns.names.iter().zip(&table.columns.places).take(MOST_LINES);
    let columns: Vec<Column> =
        all.map(|(name, &place)| Column::of(table, name, place, &[])).collect();
    let is_many_valued = |column: &Column| {
        let is_word = |value: usize| column.values[value].cell.mark.is_none();
        2 * column.objects(is_word).count_ones(..) > column.objects(|_| true).count_ones(..)
            || (0..column.values.len()).filter(|&value| is_word(value)).count() > 1
    };
    let lines = columns.iter().map(|column| {
        let is_numeric = || column.numbers(Some(Decimal::Point), &mut Vec::new()).is_ok();
        match column.values.len() {
            _ if column.is_binary() => line(column, "binary"),
            _ if !is_numeric() => line(column, "nominal"),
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

/// Conditions at the quartiles of numbers, or for the first few words.
pub(super) fn grouped(column: &Column, decimal: Option<Decimal>) -> String {
    let mut values: Vec<usize> = (0..column.values.len()).collect();
    let written = |value: &usize| match spelled(&column.values[*value].text, Notation::Text) {
        text if text.contains([',', ':']) => format!("{{{text}}}"),
        text => text,
    };
    let conditions: Vec<String> =
        match column.numbers(decimal.or(Some(Decimal::Point)), &mut Vec::new()) {
            Ok(ranks) => {
                values.sort_by(|&a, &b| ranks.of_values[a].total_cmp(&ranks.of_values[b]));
                let quartiles = (1..4).filter_map(|quarter| values.get(quarter * values.len() / 4));
                quartiles.map(|value| format!("<={}", written(value))).collect()
            }
            Err(_) => values.iter().take(3).map(|value| format!("={}", written(value))).collect(),
        };
    line(column, &conditions.join(", "))
}

fn line(column: &Column, scale: &str) -> String {
    format!("\\scale{{{}}}{{{scale}}}", spelled(column.name, column.table.notation))
}
