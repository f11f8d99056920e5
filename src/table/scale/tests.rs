use std::collections::BTreeSet;
use std::path::Path;

use crate::build::table::Table;
use crate::diagnostic::Result;
use crate::document::body::scales;
use crate::random::Random;
use crate::testing::{content, options};

fn scaled(file: &str, rules: &str, settings: &str) -> Result<Table> {
    let (options, rules) = (&options(settings), scales::parse(rules)?);
    Table::of_file(Path::new("d.csv"), file.as_bytes(), options, &rules, &mut Vec::new())?
        .derived(options, &rules)
}

/// A file with the one column `v`, whose cells stand between bars here.
fn column(cells: &str) -> String {
    let row = |(g, cell): (usize, &str)| format!("g{g},\"{cell}\"\n");
    "name,v\n".to_string() + &cells.split('|').enumerate().map(row).collect::<String>()
}

/// Each attribute with its column of marks, and then each message.
fn outcome(cells: &str, scale: &str, settings: &str) -> String {
    let rule =
        if scale.starts_with('\\') { scale.into() } else { format!("\\scale{{v}}{{{scale}}}") };
    let table = match scaled(&column(cells), &rule, settings) {
        Ok(table) => table,
        Err(error) => return format!("error: {}", error.message),
    };
    let turned = table.context.transposed();
    let columns = turned.objects.iter().enumerate();
    let columns = columns.map(|(m, name)| format!("{name}: {}", turned.marks(m)));
    let warnings = table.warnings.iter().map(|warning| format!("warning: {}", warning.message));
    columns.chain(warnings).collect::<Vec<_>>().join("; ")
}

#[test]
fn every_scale_agrees_with_its_definition_in_both_ways_to_write_numbers() {
    type Test = fn(i32, i32) -> bool;
    let (is, at_most, at_least): (Test, Test, Test) = (|a, b| a == b, |a, b| a <= b, |a, b| a >= b);
    for seed in 0..150 {
        let mut random = Random::new(seed, 0);
        // In halves.
        let mut value = |g| (g == 0 || random.below(6) > 0).then(|| random.below(30) as i32 - 8);
        let values: Vec<Option<i32>> = (0..3 + seed % 8).map(&mut value).collect();
        let sign = [".", ","][seed as usize % 2];
        let written = |value: i32| (f64::from(value) / 2.0).to_string().replace('.', sign);
        let missing = ["", "NA"][seed as usize / 2 % 2];
        let cells: Vec<String> = values.iter().map(|v| v.map_or(missing.into(), written)).collect();
        let attribute = |name: String, holds: &dyn Fn(i32) -> bool| {
            let marks = values.iter().map(|v| if v.is_some_and(holds) { 'x' } else { '.' });
            format!("{name}: {}", marks.collect::<String>())
        };
        let against = |word: &str, test: Test, bound: i32| {
            attribute(format!("v {word} {}", written(bound)), &|value| test(value, bound))
        };
        let each = |word: &str, test: Test| {
            let steps = BTreeSet::from_iter(values.iter().flatten());
            steps.iter().map(|&&step| against(word, test, step)).collect::<Vec<_>>().join("; ")
        };
        let (low, high) = (seed as i32 % 7 - 3, seed as i32 % 11 + 3);
        let (a, b) = (written(low), written(high));
        let conditions = [
            against("<", |a, b| a < b, low),
            against(">", |a, b| a > b, high),
            against("is", is, high),
            attribute("some".into(), &|value| value >= low),
            attribute(format!("{a} ≤ v ≤ {b}"), &|value| (low..=high).contains(&value)),
        ];
        for (scale, expected) in [
            ("nominal", each("is", is)),
            ("ordinal", each("≤", at_most)),
            ("<=", each("≤", at_most)),
            (">=", each("≥", at_least)),
            ("interordinal", each("≤", at_most) + "; " + &each("≥", at_least)),
            (&format!("<{a}, >{b}, ={b}, some: >={a}, {a}..{b}"), conditions.join("; ")),
        ] {
            assert_eq!(outcome(&cells.join("|"), scale, ""), expected, "{scale} on {cells:?}");
        }
    }
}

#[test]
fn words_are_told_apart_as_they_come_and_ordered_by_a_list() {
    assert_eq!(outcome("red|blue|red", "nominal", ""), "v is red: x.x; v is blue: .x.");
    assert_eq!(outcome("red|blue|red", "warm: =red", ""), "warm: x.x");
    assert_eq!(
        outcome("L|S|L", r"\scale[S, M, L]{v}{ordinal}", ""),
        "v ≤ S: .x.; v ≤ M: .x.; v ≤ L: xxx"
    );
    assert_eq!(outcome("L|S|M", r"\scale[S, M, L]{v}{>S}", ""), "v > S: x.x");
    assert_eq!(outcome("yes|no|NA", "binary", ""), "v: x..");
}

#[test]
fn units_groups_of_digits_and_dates_are_compared_as_numbers() {
    assert_eq!(outcome("9 kg|10 kg|100kg", "<=10", ""), "v ≤ 10 kg: xx.");
    assert_eq!(outcome("$1,200.50|$999|-$5", ">1000", ""), "v > $1000: x..");
    assert_eq!(outcome("12 000|900|1'000'000", ">=12000", ""), "v ≥ 12000: x.x");
    assert_eq!(
        outcome("2024-03-01|2023-12-31|2024-01-01", "<2024-01-01", ""),
        "v < 2024-01-01: .x."
    );
    assert_eq!(outcome("4|4.0|5", "nominal", ""), "v is 4: xx.; v is 5: ..x");
}

#[test]
fn an_ambiguous_number_is_never_guessed_in_silence() {
    let cell = "`1,000`, the cell of `g0` under `v`, is ambiguous";
    assert_eq!(outcome("1,000|20|3", ">5", ""), format!("error: {cell}: it could be 1000 or 1"));
    assert_eq!(
        outcome("1,000|20|2,5", ">5", ""),
        format!("v > 5: .x.; warning: {cell}, and is read as 1")
    );
    assert!(outcome("1.000|20|3", ">5", "").contains("warning: `1.000`"));
    assert_eq!(outcome("1,000|20|3", ">5", "decimal=point"), "v > 5: xx.");
    assert_eq!(outcome("1,000|20|3", ">5", "decimal=comma"), "v > 5: .x.");
    assert_eq!(outcome("10|20|3", "<1,000", ""), "error: `1,000` is ambiguous");
}

#[test]
fn a_cell_that_does_not_suit_its_scale_is_named_with_its_line() {
    for (cells, rule, fault) in [
        ("1|2|many", r"\scale{v}{ordinal}", "`many`, the cell of `g2` under `v`, is not a number"),
        ("1 kg|2 kg|3 g", r"\scale{v}{<2}", "`3 g`, the cell of `g2` under `v`, is not written"),
        ("S|M|XL", r"\scale[S,M]{v}{nominal}", "`XL`, the cell of `g2` under `v`, is not in the"),
        ("yes|no|maybe", r"\scale{v}{binary}", "`maybe`, the cell of `g2` under `v`, is no mark"),
    ] {
        let error = scaled(&column(cells), rule, "").unwrap_err();
        assert!(error.message.starts_with(fault), "{}", error.message);
        assert_eq!(error.span.unwrap().line(), 4);
    }
}

#[test]
fn a_faulty_rule_says_what_is_wrong_with_it() {
    for (rule, message) in [
        (r"\scale{w}{nominal}", "unknown column `w`"),
        ("ordnial", "unknown scale `ordnial`"),
        ("5..2", "this range is empty: it ends before it begins"),
        ("<few", "`few` is not a number like those of the column"),
        (r"\scale[1,2,1]{v}{<=}", "`1` stands twice in this order"),
    ] {
        assert_eq!(outcome("1|2|3", rule, ""), format!("error: {message}"));
    }
    assert!(
        outcome("red|blue|red", "=Red", "").ends_with("warning: no cell under `v` holds `Red`")
    );
}

#[test]
fn thousands_of_attributes_are_refused_with_a_line_that_works() {
    let file = column(&(0..4000).map(|value| value.to_string()).collect::<Vec<_>>().join("|"));
    let error = scaled(&file, "", "scale=ordinal").unwrap_err();
    assert!(error.message.contains("would make 4000 attributes"));
    let grouped = scaled(&file, &error.note.unwrap(), "").unwrap();
    assert_eq!(grouped.context.attributes, ["v ≤ 1000", "v ≤ 2000", "v ≤ 3000"]);
}

#[test]
fn the_error_on_a_many_valued_table_has_lines_that_scale_it() {
    let file = "tea,kind,tax %,loose\nSencha,green,7,x\nAssam,black,19,\n";
    let note = scaled(file, "", "").unwrap_err().note.unwrap();
    assert_eq!(
        content(&scaled(file, note.split_once('\n').unwrap().1, "").unwrap().context),
        "kind is green,kind is black,tax % ≤ 7,tax % ≤ 19,loose | Sencha:x.xxx Assam:.x.x."
    );
}

#[test]
fn named_columns_come_first_and_the_option_takes_the_rest() {
    let file = "tea,kind,price,loose\nSencha,green,8,x\nAssam,black,4,\n";
    let read = |settings| content(&scaled(file, r"\scale{price}{<5}", settings).unwrap().context);
    assert_eq!(read(""), "price < 5 | Sencha:. Assam:x");
    assert_eq!(
        read("scale=nominal"),
        "price < 5,kind is green,kind is black,loose | Sencha:.x.x Assam:x.x."
    );
    assert_eq!(
        read("scale=nominal attributes=kind objects=Assam"),
        "kind is green,kind is black | Assam:.x"
    );
}

#[test]
fn a_title_an_index_units_totals_and_notes_are_no_part_of_the_values() {
    let file = "Teas;;\nNo.;name;price\n1;Sencha;8,5\n2;Assam;4\n\nSource: a shop;;\n";
    let table = scaled(file, r"\scale{price}{<5}", "").unwrap();
    assert_eq!(content(&table.context), "price < 5 | Sencha:. Assam:x");
    assert_eq!(table.context.title, "Teas");
    let file = "tea,price\n,EUR\nSencha,8\nAssam,4\nTotal,12\n";
    let table = scaled(file, r"\scale{price}{<5}", "").unwrap();
    assert_eq!(content(&table.context), "price < 5 | Sencha:. Assam:x");
    assert_eq!(table.warnings.len(), 2);
}

#[test]
fn a_table_on_its_side_is_turned_before_it_is_scaled() {
    let file = ",Sencha,Assam\nkind,green,black\nprice,8,4\n";
    let table = scaled(file, r"\scale{price}{<5}\scale{kind}{=green}", "transpose").unwrap();
    assert_eq!(content(&table.context), "price < 5,kind is green | Sencha:.x Assam:x.");
}

#[test]
fn values_that_differ_only_in_case_stay_two_with_a_warning() {
    let found = outcome("red|blue|Red|red", "nominal", "");
    assert!(
        found.contains("v is Red: ..x.") && found.ends_with("spacing: `red` and `Red`"),
        "{found}"
    );
}
