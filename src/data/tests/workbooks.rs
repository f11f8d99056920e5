//! Workbooks of all three kinds.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::*;
use crate::internals::workbooks::{self, ods, packed, xls, xls_number, xls_text};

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
    let padded = packed(&[("xl/workbook.xml", &vec![b' '; (64 << 20) + 1])]);
    assert_refused("t", &padded, &["limit of 64 MB"]);
    let stated = ((64u32 << 20) + 1).to_le_bytes();
    let mut understated = padded.clone();
    for at in (0..padded.len() - 4).filter(|&at| padded[at..at + 4] == stated) {
        understated[at + 3] = 0;
    }
    assert_refused("t", understated, &["t: the workbook"]);

    let repeated = |rows: u32, columns: u32, text: &str| {
        let cell = cell(&format!(r#"table:number-columns-repeated="{columns}""#), text);
        ods(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>"#
        ))
    };
    assert_refused("t", repeated(1_000_000, 16_000, "x"), &["2000000 cells"]);
    assert_refused("t", repeated(1000, 100, &"x".repeat(1000)), &["limit of 64 MB"]);

    let long = "x".repeat(4000);
    let shared: Vec<u8> = (0..20_000).flat_map(|row| xls_text(row, 0, 0)).collect();
    assert_refused("t", xls(&[&long], &shared), &["limit of 64 MB"]);
    assert_refused(
        "t",
        xls(&["x"], &[xls_text(0, 0, 0), xls_text(65_000, 255, 0)].concat()),
        &["2000000 cells"],
    );
    let shared =
        xlsx(|workbook| _ = workbook.add_worksheet().write_column(0, 0, vec![&long; 20_000]));
    assert_refused("t", shared, &["limit of 64 MB"]);
}

#[test]
fn other_archives_and_broken_workbooks_are_refused() {
    assert_refused("t", packed(&[("word/document.xml", b"<a/>")]), &["format that dimtex knows"]);
    let whole = xlsx(|workbook| birds(workbook.add_worksheet()));
    assert_refused("t", &whole[..whole.len() / 2], &["cannot be read"]);
    let empty_record_of_merged_cells = [0xe5, 0, 0, 0];
    assert_refused("t", xls(&[], &empty_record_of_merged_cells), &["cannot be read"]);
    let mut locked = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    locked.create_stream("EncryptedPackage").unwrap().write_all(b"?").unwrap();
    assert_refused("t", locked.into_inner().into_inner(), &["has a password"]);
}
