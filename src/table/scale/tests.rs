use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use crate::build::table::Table;
use crate::context::{Context, Notation};
use crate::diagnostic::Result;
use crate::document::body::scales;
use crate::random::Random;
use crate::table::values::Values;
use crate::table::{GridBuilder, StoredValue};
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

fn rule(scale: &str) -> String {
    if scale.starts_with('\\') { scale.into() } else { format!("\\scale{{v}}{{{scale}}}") }
}

fn outcome(cells: &str, scale: &str, settings: &str) -> String {
    told(scaled(&column(cells), &rule(scale), settings))
}

fn hint(cells: &str, scale: &str) -> String {
    scaled(&column(cells), &rule(scale), "").unwrap_err().hint.unwrap()
}

/// The outcome for a sheet whose column `v` shows these texts and holds these things.
fn of_sheet(cells: &[(&str, Option<StoredValue>)], scale: &str) -> String {
    let mut grid = GridBuilder::new(Notation::Text, &[]);
    for (row, &(text, stored)) in cells.iter().enumerate() {
        grid.text(0, 1, "g");
        match stored {
            Some(stored) => grid.stored(1, 1, text, stored),
            None => grid.text(1, 1, text),
        }
        grid.end_row(row, 2);
    }
    let objects = (0..cells.len()).map(|g| format!("g{g}")).collect();
    let context = Context::blank(objects, vec!["v".into()]).unwrap();
    let grid = Arc::new(grid.finish(|diagnostic, _, _| diagnostic));
    let values = Some(Values { grid, ..Values::of_context(&context) });
    let table = Table { values, is_raw: true, ..Table::default() };
    told(table.derived(&options(""), &scales::parse(&rule(scale)).unwrap()))
}

/// Each attribute with its column of marks, and then each message.
fn told(table: Result<Table>) -> String {
    let table = match table {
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
        let (low, high) = (seed as i32 % 7 - 3, seed as i32 % 11 + 4);
        let (a, b) = (written(low), written(high));
        let conditions = [
            against("<", |a, b| a < b, low),
            against(">", |a, b| a > b, high),
            against("is", is, high),
            attribute("some".into(), &|value| value >= low),
            attribute(format!("{a} ≤ v ≤ {b}"), &|value| (low..=high).contains(&value)),
            against("is not", |a, b| a != b, low),
            attribute(format!("{a} < v ≤ {b}"), &|value| low < value && value <= high),
            attribute("far".into(), &|value| value < low || value > high),
        ];
        let bins = [
            against("<", |a, b| a < b, low),
            attribute(format!("{a} ≤ v < {b}"), &|value| (low..high).contains(&value)),
            against("≥", at_least, high),
        ];
        for (scale, expected) in [
            ("nominal", each("is", is)),
            ("ordinal", each("≤", at_most)),
            ("<=", each("≤", at_most)),
            (">=", each("≥", at_least)),
            ("interordinal", each("≤", at_most) + "; " + &each("≥", at_least)),
            (
                &format!(
                    "<{a}, >{b}, ={b}, some: >={a}, {a}..{b}, !={a}, {a}<..{b}, far: <{a}, far: >{b}"
                ),
                conditions.join("; "),
            ),
            (&format!("cuts={{{{{a}}}, {{{b}}}}}"), bins.join("; ")),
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
        found.contains("v is Red: ..x.") && found.ends_with("stop: `red` and `Red`"),
        "{found}"
    );
}

#[test]
fn nominal_compares_texts_and_ordered_scales_compare_numbers() {
    let twin = "warning: `3.10`, the cell of `g1` under `v`, is the number `3.1`, but another text";
    let cells = "3.1|3.10|2";
    assert_eq!(
        outcome(cells, "nominal", ""),
        format!("v is 2: ..x; v is 3.1: x..; v is 3.10: .x.; {twin}")
    );
    assert_eq!(outcome(cells, "=3.1", ""), format!("v is 3.1: x..; {twin}"));
    assert_eq!(outcome(cells, "<3.1, =3.1", ""), "v < 3.1: ..x; v is 3.1: xx.");
    assert_eq!(outcome(cells, r"\scale[2, 3.1, 3.10]{v}{>3.1}", ""), "v > 3.1: .x.");
    assert_eq!(outcome("4|4.0|5", "=4", ""), "v is 4: xx.");
    assert_eq!(outcome("4.50|5", "=4.5", ""), "v is 4.5: x.");
    assert!(outcome("007|7", "=7", "").starts_with("v is 7: .x; warning"));
    let ids = "12345678901234567890|12345678901234567891";
    assert_eq!(outcome(ids, "big: >12345678901234567890", ""), "big: .x");
}

#[test]
fn tex_in_cells_and_bounds_is_understood() {
    let tex = |cells, scale| outcome(cells, scale, "names=tex");
    assert_eq!(tex(r"$\frac13$|0.33|$\frac{2}{6}$", r">=\frac13"), r"v $\geq$ $\frac13$: x.x");
    assert_eq!(tex(r"5\textsuperscript{1}|30|7", "<="), "v ≤ 5: x..; v ≤ 7: x.x; v ≤ 30: xxx");
    assert_eq!(tex(r"\textbf{red}|red|$4$|4", "a: =red, b: =4"), "a: xx..; b: ..xx");
    let fields = r"$\mathbb{C}$|$\mathcal{C}$|$C$";
    assert_eq!(tex(fields, r"a: =\mathbb C, b: =C"), "a: x..; b: ..x");
    assert_eq!(tex(fields, "nominal").matches("v is").count(), 3);
    assert!(tex(r"1|$2^3$", "<5").ends_with("is not a number"));
}

#[test]
fn a_sheet_is_ordered_by_what_it_holds_and_named_by_what_it_shows() {
    let shares =
        [("7%", 0.07), ("80%", 0.8)].map(|(text, own)| (text, Some(StoredValue::Percentage(own))));
    assert_eq!(of_sheet(&shares, r"<=7\%, <10"), outcome("7%|80%", r"<=7\%, <10", ""));
    assert_eq!(of_sheet(&shares, "<=7"), "v ≤ 7%: x.");
    let number = |text, stored| (text, Some(StoredValue::Number(stored)));
    let rounded = [number("1.2", 1.24), number("1.2", 1.21), number("(3.0)", -3.0)];
    assert_eq!(of_sheet(&rounded, "<="), "v ≤ -3: ..x; v ≤ 1.21: .xx; v ≤ 1.24: xxx");
    assert_eq!(of_sheet(&rounded, "nominal"), "v is (3.0): ..x; v is 1.2: xx.");
    assert_eq!(of_sheet(&[number("1.234", 1.234), number("950", 950.0)], "<5"), "v < 5: x.");
    assert_eq!(
        of_sheet(&[("1.234", None), number("950", 950.0)], "<5"),
        outcome("1.234|950", "<5", "")
    );
    let laps = [("3:10", 190.0), ("3:45", 225.0)]
        .map(|(text, own)| (text, Some(StoredValue::Duration(own))));
    assert_eq!(of_sheet(&laps, "<3:30, <0:03:30"), "v < 3:30: x.; v < 0:03:30: x.");
    let days = [("1/2/70", 86_400.0), ("2/1/70", 31.0 * 86_400.0)];
    let days = days.map(|(text, own)| (text, Some(StoredValue::Date(own))));
    assert_eq!(of_sheet(&days, "<1/3/70"), "v < 1/3/70: x.");
}

#[test]
fn a_bound_is_written_as_the_cells_are_or_in_iso_and_a_day_is_whole() {
    let stamps =
        "2024/03/01 0:15:02 AM GMT+1|2024/03/31 11:30:00 PM GMT+2|2024/04/01 0:10:00 AM GMT+2";
    assert_eq!(
        outcome(stamps, "a: <=2024/03/31, b: =2024-03, c: >2023", ""),
        "a: xx.; b: xx.; c: xxx"
    );
    let days = "March 4, 2019|March 9, 2019|May 1, 2019";
    assert_eq!(
        outcome(days, "a: March 5, 2019..April 1, 2019, b: <2019-03-05", ""),
        "a: .x.; b: x.."
    );
    assert_eq!(
        outcome("8:00|9:30|13:00", "9:00..12:00, late: >12:00", ""),
        "9:00 ≤ v ≤ 12:00: .x.; late: ..x"
    );
    assert!(hint("3/4/2019|4/3/2019", "ordinal").contains(r"`\scale[d/m/y]"));
    assert_eq!(
        outcome("3/4/2019|4/3/2019", r"\scale[d/m/y]{v}{<1/4/2019}", ""),
        "v < 1/4/2019: .x"
    );
}

#[test]
fn a_gap_gets_no_cross_unless_the_scale_names_it() {
    assert_eq!(
        outcome("43|?|NaN|-99|–|67", "<50, !=43", "missing=-99"),
        "v < 50: x.....; v is not 43: .....x"
    );
    assert_eq!(outcome("y|?|n", r"\scale[n, ?, y]{v}{>n}", ""), "v > n: xx.");
    assert_eq!(outcome("1|?|3", "<2, =?", ""), "v < 2: x..; v is ?: .x.");
    assert!(hint("1|n.a.|3", "<2").contains("`missing={n.a.}`"));
}

#[test]
fn the_error_of_a_formula_is_no_value_and_matters_only_in_a_column_that_is_used() {
    for cell in ["#DIV/0!", "#N/A", "#NAME?", "#WERT!", "Err:502"] {
        let error =
            format!("error: `{cell}`, the cell of `g1` under `v`, is the error of a formula");
        assert_eq!(outcome(&format!("a|{cell}"), "nominal", ""), error);
        assert_eq!(
            outcome(&format!("a|{cell}"), "nominal", &format!("missing={cell}")),
            "v is a: x."
        );
    }
    let file = "name,V,w\na,1,#REF!\nb,2,3\n";
    assert_eq!(told(scaled(file, r"\scale{v}{<2}", "")), "V < 2: x.");
}

#[test]
fn a_value_on_the_end_of_two_closed_ranges_earns_a_warning() {
    let found = outcome("4|10|17", "0..10, 10..20", "");
    assert!(found.ends_with(
        "`10`, the cell of `g1` under `v`, lies in two ranges, on the end that they share"
    ));
    assert_eq!(outcome("4|10|17", "a: 0..<10, b: 10..20", ""), "a: x..; b: .xx");
    assert_eq!(outcome("4|11|17", "a: 0..10, b: 10..20", ""), "a: x..; b: .xx");
    assert_eq!(outcome("S|M|L", r"\scale[S, M, L]{v}{cuts={M}}", ""), "v < M: x..; v ≥ M: .xx");
}

#[test]
fn an_empty_cell_is_a_no_only_where_nothing_else_is() {
    assert_eq!(outcome("x||-|?", "dichotomic", ""), "v: x...; not v: .xx.");
    assert!(outcome("x|", "!=x", "").ends_with("warning: `!=` does not hold for empty cells"));
    assert_eq!(outcome("yes|no||?", "dichotomic", ""), "v: x...; not v: .x..");
}

#[test]
fn a_list_has_an_attribute_for_each_item_and_other_scales_warn() {
    let cells = "Slack, Zoom|Slack|Zoom, Git";
    assert_eq!(outcome(cells, "list", ""), "v has Slack: xx.; v has Zoom: x.x; v has Git: ..x");
    for scale in ["=Slack", "nominal"] {
        assert!(
            outcome(cells, scale, "").ends_with("is a list, but this scale matches whole cells")
        );
    }
    let found = outcome("No, never, Git|Git", r"\scale[Git, {No, never}]{v}{list}", "short-names");
    assert_eq!(found, "Git: xx; No, never: x.");
    let file = "name,v,w\na,\"p, q\",\"1,5\"\nb,q,2\n";
    assert_eq!(
        told(scaled(file, "", "scale=list")),
        "v has p: x.; v has q: xx; w is 1,5: x.; w is 2: .x"
    );
}

#[test]
fn a_short_name_is_taken_only_where_it_stays_unique() {
    let file = "name,hair,eyes,tall\na,red,brown,x\nb,brown,tall,\n";
    let table = scaled(file, "", "scale=nominal short-names").unwrap();
    assert_eq!(
        table.context.attributes,
        ["red", "hair is brown", "eyes is brown", "eyes is tall", "tall"]
    );
}

#[test]
fn a_hint_leads_to_the_cause() {
    for (scale, range) in [
        ("(10,20]", "10<..20"),
        ("<5, a: [10, 20)", "10..<20"),
        ("10-20", "10..20"),
        ("1 < x <= 2", "1<..2"),
    ] {
        assert_eq!(hint("1|2", scale), format!("did you mean `{range}`?"));
    }
    assert!(
        hint("good|bad|fair", ">=").ends_with("GREATEST]{v}{…}` with all of `bad`, `fair`, `good`")
    );
}

#[test]
fn a_scale_has_the_cases_that_its_column_could_hold() {
    let cases = |cells: &str, scale: &str| {
        let context = scaled(&column(cells), &rule(scale), "").unwrap().context;
        let scales = Vec::from_iter(context.scales.iter().flatten());
        assert!(scales.iter().all(|own| Arc::ptr_eq(&own.extents, &scales[0].extents)));
        let mark = |case: usize| {
            String::from_iter(
                scales.iter().map(|own| if own.extents[own.index][case] { 'x' } else { '.' }),
            )
        };
        let mut rows =
            Vec::from_iter((0..scales.first().map_or(0, |own| own.extents[0].len())).map(mark));
        rows.sort();
        rows.join(" ")
    };
    assert_eq!(cases("1|2|3", "<10, <=10, >20"), "... ..x .x. xx.");
    assert_eq!(cases("1|2|3", r"\scale{v}{<10}\scale{v}{>=10}"), ".x x.");
    assert_eq!(cases("1|?|3", "cuts={10}"), ".. .x x.");
    assert_eq!(cases("1|2|1", "ordinal"), ".x xx");
    assert_eq!(cases("a|b", "nominal"), ".x x.");
    assert_eq!(cases("a|b", "=a, =b"), ".. .x x.");
    assert_eq!(cases("a|a", r"\scale[a, b]{v}{=a, =b}"), ".x x.");
    assert_eq!(cases("x|x", "dichotomic"), ".x x.");
    assert_eq!([cases("x|", "binary"), cases("a, b|b", "list")], ["", ""]);
}

#[test]
fn a_month_as_spreadsheets_abbreviate_it_is_ordered_by_its_year_first() {
    let ordered = "v ≤ Dec-19: .x.; v ≤ Jan-20: .xx; v ≤ Oct-20: xxx";
    let doubt =
        "`Oct-20`, the cell of `g0` under `v`, is ambiguous, and is read as a month of a year";
    let cells = "Oct-20|Dec-19|Jan-20";
    assert_eq!(outcome(cells, "ordinal", ""), format!("{ordered}; warning: {doubt}"));
    assert_eq!(outcome(cells, r"\scale[d/m/y]{v}{ordinal}", ""), ordered);
    assert_eq!(outcome("Oct-98|Dec-97", "<1998", ""), "v < 1998: .x");
    assert_eq!(outcome("Oct-30|Oct-07", "ordinal", ""), "v ≤ Oct-07: .x; v ≤ Oct-30: xx");
}

#[test]
fn values_that_differ_only_in_width_or_a_last_full_stop_earn_a_warning() {
    for other in ["steel.", "ｓｔｅｅｌ"] {
        let told = outcome(&format!("steel|{other}|tin"), "=steel", "");
        assert!(told.starts_with("v is steel: x..; warning: "), "{told}");
        assert!(told.ends_with(&format!("`steel` and `{other}`")), "{told}");
    }
}
