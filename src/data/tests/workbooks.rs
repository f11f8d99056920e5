//! Workbooks of all three kinds.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use proptest::{collection::vec, option};
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::*;
use crate::build::table::Table;
use crate::internals::workbooks::{self, compound_file, ods, packed, xls, xls_number, xls_text};
use crate::testing::options;

fn xlsx(fill: impl FnOnce(&mut Workbook)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    fill(&mut workbook);
    workbook.save_to_buffer().unwrap()
}

/// The birds with their corner in C4, and their marks as values of every type.
fn birds(sheet: &mut Worksheet) {
    sheet.write_row(3, 2, ["bird", "flies", "swims", " sings\n"]).unwrap();
    sheet.write_column(4, 2, ["duck", "lark", "penguin", "kiwi"]).unwrap();
    sheet.write(4, 3, true).unwrap().write(4, 4, 1).unwrap().write(4, 5, false).unwrap();
    sheet.write(5, 3, "x").unwrap().write(5, 5, Formula::new("=2-1").set_result("1")).unwrap();
    sheet.write(6, 4, Formula::new("=1>0").set_result("TRUE")).unwrap().write(6, 5, 0.0).unwrap();
}

#[test]
fn a_table_is_found_anywhere_on_the_first_sheet_that_has_one() {
    let file = xlsx(|workbook| {
        workbook.add_worksheet().write_blank(5, 5, &Format::new().set_bold()).unwrap();
        workbook.add_worksheet().set_hidden(true).write(0, 0, "lists").unwrap();
        let sheet = workbook.add_worksheet();
        birds(sheet);
        sheet.write(0, 0, "Birds").unwrap().write(1_000_000, 0, "May").unwrap();
    });
    assert_read(
        "t.xlsx",
        &file,
        BIRDS,
        &["t.xlsx, sheet `Sheet3`, cell A1000001: set aside as notes: `May`"],
    );
    assert_eq!(read(&file).unwrap().title, "Birds");
}

#[test]
fn a_sheet_is_chosen_by_name_or_number() {
    let file = xlsx(|workbook| {
        workbook.add_worksheet().write_row_matrix(0, 0, [["", "a"], ["g", "x"]]).unwrap();
        birds(workbook.add_worksheet().set_name("Birds & co").unwrap());
        workbook.add_worksheet();
    });
    assert_read("t", &file, "a | g:x", &["`Sheet1` is read, and not `Birds & co`"]);
    for name in ["t#Birds & co", "t#birds \\& co", "t#2"] {
        assert_read(name, &file, BIRDS, &[]);
    }
    let covered = xlsx(|workbook| {
        workbook.add_worksheet().write_column(0, 0, ["Read me", "The birds follow."]).unwrap();
        birds(workbook.add_worksheet());
    });
    assert_refused("t", covered, &["`Sheet1` holds no table", "sheet="]);
    assert_refused("t#Bird", &file, &["no sheet `Bird`", "`Sheet1`, `Birds & co`"]);
    assert_refused("t#3", &file, &["`Sheet3` is empty"]);
}

#[test]
fn merged_cells_hold_for_all_that_they_cover() {
    let wanted = "flies,swims,sings | duck:xx. lark:x.x penguin:.x.";
    let words = ["`moves`", "`common`, `Others`"];
    let file = xlsx(|workbook| {
        let sheet = workbook.add_worksheet();
        for (top, left, bottom, right, text) in [
            (0, 0, 1, 1, "bird"),
            (0, 2, 0, 3, "moves"),
            (0, 4, 1, 4, "sings"),
            (2, 0, 3, 0, "common"),
            (2, 2, 2, 3, "x"),
            (4, 0, 4, 3, "Others"),
        ] {
            sheet.merge_range(top, left, bottom, right, text, &Format::new()).unwrap();
        }
        sheet.write_row(1, 2, ["flies", "swims"]).unwrap().write(2, 1, "duck").unwrap();
        sheet.write_row(3, 1, ["lark", "x", "", "x"]).unwrap();
        sheet.write_row(5, 1, ["penguin", "", "x"]).unwrap();
    });
    let (found, warnings) = outcome("t", &file);
    assert_eq!((found.as_str(), warnings.len()), (wanted, 2), "{warnings:?}");
    assert!(
        warnings.iter().zip(words).all(|(warning, words)| warning.contains(words)),
        "{warnings:?}"
    );
}

#[test]
fn a_bad_cell_is_named_by_its_address() {
    let with = |change: fn(&mut Worksheet)| {
        xlsx(|workbook| {
            let sheet = workbook.add_worksheet();
            birds(sheet);
            change(sheet);
        })
    };
    assert_refused(
        "t",
        with(|sheet| _ = sheet.write(7, 4, 2.5)),
        &["cell E8", "`swims` holds `2.5`"],
    );
    let failed = with(|sheet| _ = sheet.write(7, 3, Formula::new("=NA()").set_result("#N/A")));
    assert_refused("t", failed, &["cell D8", "#N/A"]);
    let never_computed = r#"<sheetData><row><c r="AB8"><f>1</f><v></v></c></row></sheetData>"#;
    assert_refused("t", workbooks::xlsx(never_computed), &["cell AB8", "no stored value"]);
}

fn cell(attributes: &str, text: &str) -> String {
    format!(
        r#"<table:table-cell office:value-type="string" {attributes}><text:p>{text}</text:p></table:table-cell>"#
    )
}

#[test]
fn an_open_document_sheet_repeats_and_merges_cells() {
    let (empty, covered) = ("<table:table-cell/>", "<table:covered-table-cell/>");
    let truth = r#"<table:table-cell table:formula="of:=1&gt;0" office:value-type="boolean" office:boolean-value="true"/>"#;
    let one = r#"<table:table-cell office:value-type="float" office:value="1"/>"#;
    let rows = [
        [empty, &cell("", "flies"), &cell("", "swims"), &cell("", "sings")].concat(),
        cell("", "duck") + &cell(r#"table:number-columns-repeated="2""#, "x"),
        [&cell("", "lark"), truth, empty, one].concat(),
        [&cell(r#"table:number-columns-spanned="2""#, "Others"), covered].concat(),
        [&cell("", "penguin"), empty, one].concat(),
        cell("", "kiwi") + r#"<table:table-cell table:number-columns-repeated="16000"/>"#,
    ];
    let rows = rows.map(|row| format!("<table:table-row>{empty}{row}</table:table-row>")).concat();
    let padding =
        format!(r#"<table:table-row table:number-rows-repeated="9">{empty}</table:table-row>"#);
    let file = ods(&format!("{padding}{rows}{}", padding.replace('9', "1000000")));
    assert_read("t", file, BIRDS, &["cell B13: set aside as headings of rows: `Others`"]);
}

#[test]
fn a_binary_workbook_is_read() {
    let mut cells =
        [xls_text(1, 2, 0), xls_text(1, 3, 1), xls_text(2, 1, 2), xls_text(3, 1, 3)].concat();
    cells.extend([xls_number(2, 2, 1.0), xls_number(2, 3, 0.0), xls_number(3, 3, 1.0)].concat());
    assert_read("t", xls(&["süß", "b", "g", "h"], &cells), "süß,b | g:x. h:.x", &[]);
}

#[test]
fn a_workbook_that_unpacks_past_the_limits_is_refused() {
    const SIZE: u32 = 123_456;
    let honest =
        packed(&[("xl/workbook.xml", b""), ("xl/_rels/workbook.xml.rels", &[b' '; SIZE as usize])]);
    let stating = |size: u32| {
        let mut file = honest.clone();
        for at in (0..file.len() - 4).filter(|&at| honest[at..at + 4] == SIZE.to_le_bytes()) {
            file[at..at + 4].copy_from_slice(&size.to_le_bytes());
        }
        file
    };
    assert_refused("t", stating(2 << 30), &["limit of 1024 MB"]);
    assert_refused("t", stating(100), &["cannot be read"]);

    let repeated = |rows: u32, columns: u32, text: &str| {
        let cell = cell(&format!(r#"table:number-columns-repeated="{columns}""#), text);
        ods(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>"#
        ))
    };
    assert_refused("t", repeated(1_000_000, 16_000, "x"), &["10 million cells"]);
    assert_refused("t", repeated(u32::MAX, u32::MAX, "x"), &["10 million cells"]);
    assert_refused("t", repeated(1000, 1000, &"x".repeat(1000)), &["256 MB of text"]);
}

#[test]
fn a_sheet_past_the_limits_does_not_keep_another_from_being_read() {
    let huge = cell(r#"table:number-columns-repeated="16000""#, "x");
    let file = ods(&format!(
        r#"<table:table-row table:number-rows-repeated="99999">{huge}</table:table-row></table:table>
        <table:table table:name="none"/><table:table table:name="small">
        <table:table-row><table:table-cell/>{}</table:table-row><table:table-row>{}{}</table:table-row>"#,
        cell("", "a"),
        cell("", "g"),
        cell("", "x")
    ));
    assert_refused("t", &file, &["10 million cells"]);
    assert_read("t#small", &file, "a | g:x", &[]);
}

#[test]
fn other_archives_and_broken_workbooks_are_refused() {
    assert_refused("t", packed(&[("word/document.xml", b"<a/>")]), &["format that dimtex knows"]);
    let whole = xlsx(|workbook| birds(workbook.add_worksheet()));
    assert_refused("t", &whole[..whole.len() / 2], &["cannot be read"]);
    let empty_record_of_merged_cells = [0xe5, 0, 0, 0];
    assert_refused("t", xls(&[], &empty_record_of_merged_cells), &["cannot be read"]);
    assert_refused("t", compound_file("EncryptedPackage", b"?"), &["has a password"]);
    assert_refused("t", compound_file("Workbook", &[0x2f, 0, 0, 0]), &["has a password"]);
    for (sheet, cause) in [
        (r#"<c r="B1"><v>1</v></c><c r="A1"><v>1</v></c>"#, "out of order"),
        (r#"<c r="ZZZZ1"><v>1</v></c>"#, "outside the sheet"),
        (r#"<c r="B2" t="s"><v>7</v></c>"#, "cell B2 holds `7`"),
        ("<c><v>1</v><!--", "ends too early"),
    ] {
        assert_refused("t", workbooks::xlsx(sheet), &[cause]);
    }
}

#[test]
fn a_cross_table_keeps_its_marks_in_every_format() {
    for code in ["0%", "0.00", ";;;", "$0.00", r#""✓";;"""#, "0.00E+00", "#", r#"0" points""#] {
        let format = Format::new().set_num_format(code);
        let marked = |yes: f64| {
            xlsx(|workbook| {
                let sheet = workbook.add_worksheet();
                sheet.write_row(0, 1, ["a", "b"]).unwrap().write_column(1, 0, ["g", "h"]).unwrap();
                sheet.write_row_with_format(1, 1, [yes, 0.0], &format).unwrap();
                sheet.write_row_with_format(2, 1, [yes, yes], &format).unwrap();
            })
        };
        assert_read(code, marked(1.0), "a,b | g:x. h:xx", &[]);
        assert_read("t?2", marked(2.0), "a,b | g:x. h:xx", &[]);
    }
}

#[test]
fn a_formula_that_was_never_computed_is_no_empty_cell() {
    let with = |formula: &str| {
        let rows = [
            ["<table:table-cell/>", &cell("", "a"), &cell("", "b")].concat(),
            [&cell("", "g"), &cell("", "x"), formula].concat(),
        ];
        ods(&rows.map(|row| format!("<table:table-row>{row}</table:table-row>")).concat())
    };
    let bare = with(r#"<table:table-cell table:formula="of:=1>0"/>"#);
    assert_refused("t", bare, &["cell C2", "no stored value", "save it"]);
    let empty = with(r#"<table:table-cell table:formula="of:=T(1)"><text:p/></table:table-cell>"#);
    assert_read("t", empty, "a,b | g:x.", &[]);

    let stand_in = xlsx(|workbook| {
        let sheet = workbook.add_worksheet();
        birds(sheet);
        sheet.write(7, 3, Formula::new("=1-1")).unwrap();
    });
    assert_read("t", stand_in, BIRDS, &["cell D8: the formula is stored as 0"]);
}

/// The context of a file under one scale for all columns, or the error.
fn scaled(name: &str, bytes: &[u8], scale: &str) -> String {
    let options = options(&format!("scale={scale}"));
    Table::of_file(Path::new(name), bytes, &options, &[], &mut Vec::new())
        .and_then(|table| table.derived(&options, &[]))
        .map_or_else(|error| error.to_string(), |table| content(&table.context))
}

#[test]
fn a_formula_that_was_never_computed_matters_only_where_it_is_used() {
    let text = |text: &str| format!(r#"<c t="str"><v>{text}</v></c>"#);
    let with = |name: &str| {
        let head = ["name", "size", "twice"].map(text).concat();
        let (g, formula) = (text("g"), "<c><f>2*B2</f><v/></c>");
        workbooks::xlsx(&format!(
            "<row>{head}</row><row>{g}<c><v>2</v></c>{formula}</row><row>{name}<c><v>7</v></c>{formula}</row>"
        ))
    };
    let selection = Selection { cells: Cells::Values(&[]), ..Selection::default() };
    let read = |file: &[u8]| crate::data::read("t", file, selection, &mut Vec::new());
    let file = with(&text("h"));
    assert_eq!(read(&file).unwrap().context.objects, ["g", "h"]);
    let nameless = read(&with("<c><f>1</f></c>")).unwrap_err();
    for error in [scaled("t", &file, ">5"), scaled("t", &file, "nominal"), nameless.to_string()] {
        assert!(error.contains("cell C2: the formula has no stored value"), "{error}");
    }
}

/// A number format, and how a whole number makes a value of it and the text that this shows.
type Column = (&'static str, fn(u32) -> (f64, String));

const COLUMNS: [Column; 10] = [
    ("General", |n| (f64::from(n) - 500.0, (i64::from(n) - 500).to_string())),
    ("0.00", |n| (f64::from(n) / 100.0, format!("{}.{:02}", n / 100, n % 100))),
    ("0%", |n| (f64::from(n) / 100.0, format!("{n}%"))),
    ("0.0%", |n| (f64::from(n) / 1000.0, format!("{}.{}%", n / 10, n % 10))),
    ("#,##0.0", |n| (f64::from(n + 1) * 1000.0 + 2.5, format!("{},002.5", n + 1))),
    ("$0.00", |n| (f64::from(n) / 10.0, format!("${}.{}0", n / 10, n % 10))),
    // Days of March 2023 and of March 2024.
    ("yyyy-mm-dd", |n| {
        let (year, day) = (n % 2, n / 2 % 31);
        (f64::from(44_986 + 366 * year + day), format!("{}-03-{:02}", 2023 + year, day + 1))
    }),
    ("m/d/yyyy", |n| {
        let (year, day) = (n % 2, n / 2 % 19 + 12);
        (f64::from(44_986 + 366 * year + day), format!("3/{}/{}", day + 1, 2023 + year))
    }),
    ("h:mm", |n| (f64::from(n) / 1440.0, format!("{}:{:02}", n / 60, n % 60))),
    ("[h]:mm:ss", |n| (f64::from(n) / 288.0, format!("{}:{:02}:00", n / 12, n % 12 * 5))),
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, max_shrink_iters: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_workbook_and_its_csv_give_the_same_context(
        kinds in vec(0..COLUMNS.len(), 2..5),
        rows in vec(vec(option::weighted(0.9, prop_oneof![0..12u32, 0..999u32]), 4), 4..12),
    ) {
        let mut csv = String::from("name");
        let file = xlsx(|workbook| {
            let sheet = workbook.add_worksheet().write(0, 0, "name").unwrap();
            for (column, head) in (1..).zip(["a", "b", "c", "d"]).take(kinds.len()) {
                sheet.write(0, column, head).unwrap();
                csv += &format!(",{head}");
            }
            for (row, numbers) in (1..).zip(&rows) {
                sheet.write(row, 0, format!("g{row}")).unwrap();
                csv += &format!("\ng{row}");
                for ((column, &kind), number) in (1..).zip(&kinds).zip(numbers) {
                    let (code, make) = COLUMNS[kind];
                    // Only every other row has gaps, so that no column is empty.
let (value, text) = number.or((row % 2 == 1).then_some(row)).map(make).unzip();
                    let format = Format::new().set_num_format(code);
                    sheet.write_with_format(row, column, value, &format).unwrap();
                    csv += &format!(",\"{}\"", text.unwrap_or_default());
                }
            }
        });
        for scale in ["nominal", "ordinal"] {
            let from_sheet = scaled("t.xlsx", &file, scale);
            prop_assert!(!from_sheet.starts_with("error"), "{}\n{}", from_sheet, csv);
            prop_assert_eq!(from_sheet, scaled("t.csv", csv.as_bytes(), scale), "{}", csv);
        }
    }
}
