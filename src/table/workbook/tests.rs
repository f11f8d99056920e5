//! What single cells show and hold. Whole tables are tested in `data::tests`.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::calendar::DAY;
use super::format::NumberFormats;
use super::*;
use crate::internals::workbooks::{self, compound_file, ods_with, record};
use crate::table::StoredValue::{self, Date, Duration, Number, Percentage, Time, Truth};

/// 1 March 2024 as a sheet counts it, and in seconds since 1970.
const MARCH: f64 = 45_352.0;
const MARCH_SECONDS: f64 = 1_709_251_200.0;

fn show(code: &str, number: f64) -> (String, StoredValue) {
    let (mut formats, mut text) = (NumberFormats::default(), String::new());
    formats.define(200, code);
    formats.add_style(200);
    let stored = formats.show(0, number, &mut text);
    (text.trim().into(), stored)
}

#[track_caller]
fn assert_shown(cases: &[(&str, f64, &str)]) {
    for &(code, number, wanted) in cases {
        assert_eq!(show(code, number).0, wanted, "{number} as {code}");
    }
}

#[test]
fn numbers_are_shown_by_their_format() {
    assert_shown(&[
        ("General", 0.1 + 0.2, "0.3"),
        ("General", -1.0 / 3.0, "-0.333333333333333"),
        ("@", 1e12, "1000000000000"),
        (r#""No. "General"#, 7.0, "No. 7"),
        ("0.00", 1.005, "1.01"),
        ("0.00", -0.004, "0.00"),
        ("0.000000000000", 1.0 / 3.0, "0.333333333333"),
        ("0", 1.5e20, "150000000000000000000"),
        ("0.0#", 3.1, "3.1"),
        (".00", 12.05, "12.05"),
        ("00000", 501.0, "00501"),
        ("#,##0", -1_234_567.5, "-1,234,568"),
        (r#"0.0,,"M""#, 2_460_000.0, "2.5M"),
        (r"000\-00", 12_345.0, "123-45"),
        ("0.0%", 0.0625, "6.3%"),
        ("0.00E+00", 9996.0, "1.00E+04"),
        ("##0.0E+0", 0.012, "12.0E-3"),
        ("# ?/?", 1.34, "1 1/3"),
        ("?/8", 0.5, "4/8"),
        (r"#,##0.00\ [$€-407]", 1234.5, "1,234.50 €"),
        (r#"_("$"* #,##0_);_("$"* \(#,##0\);_("$"* "-"_);_(@_)"#, -12.0, "$(12)"),
        ("0;[Red]-0", -2.0, "-2"),
        ("0;@", -2.0, "-2"),
        (r#"[<0]"low";[>9]"high";0.0"#, 4.0, "4.0"),
        (r#"[>=1000]0,"k";0"#, -5.0, "-5"),
    ]);
}

#[test]
fn dates_and_times_are_shown_by_their_format() {
    assert_shown(&[
        ("dd.mm.yy", MARCH, "01.03.24"),
        (r"[$-409]dddd\,\ mmm\ d", MARCH - 1.0, "Thursday, Feb 29"),
        ("m/d/yyyy h:mm AM/PM", MARCH + 0.5, "3/1/2024 12:00 PM"),
        ("YYYY-MM-DD HH:MM:SS", MARCH - 1e-7, "2024-03-01 00:00:00"),
        ("yyyy-mm-dd", 1.0, "1900-01-01"),
        ("mm:ss.0", 190.25 / DAY, "03:10.3"),
        ("[h]:mm", 1.5, "36:00"),
        ("[mm]:ss", -0.5, "-720:00"),
    ]);
}

#[test]
fn a_value_that_its_format_hides_or_that_is_not_understood_is_spelled_in_full() {
    assert_shown(&[
        (";;;", 2.5, "2.5"),
        ("#.##", 0.004, "0.004"),
        ("0%;;", -0.125, "-12.5%"),
        ("[DBNum1]0", 2.5, "2.5"),
        ("Standard", 1e7, "10000000"),
        ("[$-407]d. mmmm", MARCH, "2024-03-01"),
        ("[$-F400]h:mm AM/PM", 3661.0 / DAY, "01:01:01"),
        ("[$-411]ggge.m.d", MARCH + 0.25, "2024-03-01 06:00"),
        ("yyyy", 1e9, "1000000000"),
    ]);
}

#[test]
fn the_format_says_what_a_number_is() {
    for (code, number, stored) in [
        ("0.0", 0.26, Number(0.26)),
        ("0%", 0.8, Percentage(0.8)),
        (r#"0"%""#, 80.0, Percentage(0.8)),
        ("0%;-0%;-", 0.0, Percentage(0.0)),
        (r#"0 "days""#, 3.0, Number(3.0)),
        ("mmm", MARCH, Date(MARCH_SECONDS)),
        ("h:mm", 0.131_944_444_444_444, Time(11_400.0)),
        ("h:mm", MARCH + 0.5, Time(DAY / 2.0)),
        ("[h]:mm", 0.5, Duration(DAY / 2.0)),
    ] {
        assert_eq!(show(code, number).1, stored, "{code}");
    }
}

#[test]
fn each_date_is_read_as_it_is_spelled() {
    for days in (-700_000..2_900_000).step_by(367).chain(11_000..11_500) {
        let (seconds, mut text) = (f64::from(days) * DAY + 61.0, String::new());
        calendar::push_date(seconds, &mut text);
        assert_eq!(calendar::read(&text), Some(Date(seconds)), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_code_shows_something_for_every_number(
        code in r#"([0#?.,%/;@ 8é"\\_*ymdhs\[\]]|E\+|\[h\]|\[<1\]|\[\$€-407\]|AM/PM|General){0,12}"#,
        number in prop_oneof![any::<f64>(), -1e6..3.1e6, Just(0.0), Just(f64::MAX)],
    ) {
        prop_assert!(!show(&code, number).0.is_empty());
    }
}

/// The first sheet has just these cells.
#[track_caller]
fn assert_cells(file: &[u8], wanted: &[(&str, Option<StoredValue>)]) {
    let opened = if file.starts_with(ZIP) {
        open_archive(file, Selection::default())
    } else {
        xls::open(file)
    };
    let mut sheet = SheetBuilder::new(&[]);
    opened.unwrap().unwrap().read(0, &mut sheet).unwrap();
    let (grid, _) = sheet.finish("", "", &mut Vec::new()).unwrap();
    let cells = grid.rows().flat_map(|row| row.cells()).map(|cell| (cell.text, cell.stored));
    assert_eq!(cells.collect::<Vec<_>>(), wanted);
}

#[test]
fn each_type_of_cell_in_an_xlsx_sheet_is_read() {
    let sheet = r#"<x:sheetData><x:row note="a>b"><x:c s = '1'><x:v> 1.5 </x:v></x:c><!-- <c> -->
        <c t="str"><f>1&lt;2</f><v>1.234</v></c><c t="str"><f/><v/></c><c t="b"><v>0</v></c>
        <c t="inlineStr"><is><r><t>a &amp;</t></r><r><t><![CDATA[ <b>]]>_x000D_c_x005F_x0041_</t></r><rPh><t>z</t></rPh></is></c>
        <c t="e"><v>#DIV/0!</v></c><c t="d" s="2"><v>2024-03-01T00:00:00Z</v></c><c s="99"><v>2</v></c>
        </x:row></x:sheetData>"#;
    assert_cells(
        &workbooks::xlsx(sheet),
        &[
            ("1.50", Some(Number(1.5))),
            ("1.234", None),
            ("FALSE", Some(Truth(false))),
            ("a & <b> c_x0041_", None),
            ("#DIV/0!", Some(StoredValue::Error)),
            ("2024-03-01", Some(Date(MARCH_SECONDS))),
            ("2", Some(Number(2.0))),
        ],
    );
}

#[test]
fn the_text_of_an_ods_cell_counts_where_a_data_style_has_shaped_it() {
    let styles = r#"
        <number:number-style style:name="N0"><number:number number:min-integer-digits="1"/></number:number-style>
        <number:number-style style:name="N1"><number:number number:decimal-places="2"/></number:number-style>
        <number:date-style style:name="N2" number:automatic-order="true"><number:day/><number:text>.</number:text></number:date-style>
        <number:time-style style:name="N3" number:truncate-on-overflow="false"><number:hours/></number:time-style>
        <style:style style:name="general" style:family="table-cell" style:data-style-name="N0"/>
        <style:style style:name="cents" style:family="table-cell" style:data-style-name="N1"/>
        <style:style style:name="heir" style:family="table-cell" style:parent-style-name="cents"/>
        <style:style style:name="local" style:family="table-cell" style:data-style-name="N2"/>
        <style:style style:name="span" style:family="table-cell" style:data-style-name="N3"/>"#;
    let cell = |style: &str, kind: &str, value: &str, text: &str| {
        format!(
            r#"<table:table-cell table:style-name="{style}" office:value-type="{kind}" {value}><text:p>{text}</text:p>
            <office:annotation><text:p>a comment</text:p></office:annotation></table:table-cell>"#
        )
    };
    let cells = [
        cell("", "float", r#"office:value="1.5""#, "1,50"),
        cell("general", "float", r#"office:value="1.5""#, "1,5"),
        cell("cents", "float", r#"office:value="3""#, ""),
        cell("", "percentage", r#"office:value="0.07""#, "0.07"),
        cell("", "date", r#"office:date-value="2024-03-01T00:00:00""#, "Fri Mar 1 00:00:00 2024"),
        cell("local", "date", r#"office:date-value="2024-03-01""#, "01.03.24"),
        cell("", "time", r#"office:time-value="PT00H03M10S""#, ""),
        cell("span", "time", r#"office:time-value="PT02H""#, "2"),
        cell("", "boolean", r#"office:boolean-value="true""#, "WAHR"),
        cell("", "string", r#"calcext:value-type="error""#, "#NV"),
        cell(
            "cents",
            "string",
            "",
            r#"a<text:s text:c="2"/><text:span>b</text:span></text:p><text:p>c"#,
        ),
    ];
    let column = r#"<table:table-column table:default-cell-style-name="heir"/>"#;
    let rows = format!("{column}<table:table-row>{}</table:table-row>", cells.concat());
    assert_cells(
        &ods_with(styles, &rows),
        &[
            ("1,50", Some(Number(1.5))),
            ("1.5", Some(Number(1.5))),
            ("3", Some(Number(3.0))),
            ("7%", Some(Percentage(0.07))),
            ("2024-03-01", Some(Date(MARCH_SECONDS))),
            ("2024-03-01", Some(Date(MARCH_SECONDS))),
            ("00:03:10", Some(Time(190.0))),
            ("2", Some(Duration(7200.0))),
            ("TRUE", Some(Truth(true))),
            ("#NV", Some(StoredValue::Error)),
            ("a  b c", None),
        ],
    );
}

/// An `.xls` file of this version of BIFF, with these records before its sheet and in it.
fn biff(version: u8, globals: &[Vec<u8>], cells: &[Vec<u8>]) -> Vec<u8> {
    let (begin, end) = (record(0x0809, &[&[0, version]]), record(0x000a, &[]));
    let start = [begin.clone(), globals.concat()].concat();
    let sheet = record(0x0085, &[&(start.len() as u32 + 16).to_le_bytes(), &[0; 4]]);
    compound_file("Book", &[start, sheet, end.clone(), begin, cells.concat(), end].concat())
}

#[test]
fn each_type_of_cell_in_an_xls_sheet_is_read() {
    let style = |format: u8| record(0x00e0, &[&[0, 0, format, 0]]);
    let cell =
        |kind, column, style, data: &[u8]| record(kind, &[&[0, 0, column, 0, style, 0], data]);
    let globals = [
        record(0x0022, &[&[1, 0]]),
        record(0x041e, &[&[200, 0, 4, 0, 0], b"0.0%"]),
        style(200),
        style(14),
        // A shared text of three characters, of which the last is wide and in the next record.
        record(0x00fc, &[&[0; 8], &[3, 0, 0], b"a\xfc"]),
        record(0x003c, &[&[1, 0xb1, 0x03]]),
    ];
    let cells = [
        cell(0x0203, 6, 1, &(MARCH - 1462.0).to_le_bytes()),
        cell(0x00bd, 0, 0, &[25 << 2 | 3, 0, 0, 0, 0, 0, 0, 0, 0xf0, 0x3f, 1, 0]),
        cell(0x00fd, 2, 0, &[0; 4]),
        cell(0x0006, 3, 0, &[0, 0, 0, 0, 0, 0, 0xff, 0xff]),
        record(0x0207, &[&[1, 0, 0], b"x"]),
        cell(0x0006, 4, 0, &[1, 0, 1, 0, 0, 0, 0xff, 0xff]),
        cell(0x0205, 5, 0, &[7, 1]),
    ];
    assert_cells(
        &biff(6, &globals, &cells),
        &[
            ("25.0%", Some(Percentage(0.25))),
            ("100.0%", Some(Percentage(1.0))),
            ("aüα", None),
            ("x", None),
            ("TRUE", Some(Truth(true))),
            ("#DIV/0!", Some(StoredValue::Error)),
            ("2024-03-01", Some(Date(MARCH_SECONDS))),
        ],
    );
    let cyrillic = [record(0x0042, &[&1251u16.to_le_bytes()])];
    assert_cells(&biff(5, &cyrillic, &[cell(0x0204, 0, 0, b"\x02\0\xe4\xe0")]), &[("да", None)]);
}
