//! The least that makes a workbook, for tests, benchmarks and fuzzers to fill. Damage to an archive
//! would only ever fail its checksum, so they work on what is inside.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const IN_MEMORY: &str = "writing to memory cannot fail";

/// A zip archive of these files.
pub fn packed(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        let options = SimpleFileOptions::default().compression_level(Some(1));
        archive.start_file(*name, options).expect(IN_MEMORY);
        archive.write_all(bytes).expect(IN_MEMORY);
    }
    archive.finish().expect(IN_MEMORY).into_inner()
}

/// An `.ods` file whose first sheet has these `table:table-row` elements. Its style `cents` shows two
/// decimals.
pub fn ods(rows: &str) -> Vec<u8> {
    ods_with(
        r#"<number:number-style style:name="N"><number:number number:decimal-places="2"/></number:number-style>
        <style:style style:name="cents" style:family="table-cell" style:data-style-name="N"/>"#,
        rows,
    )
}

/// An `.ods` file with these styles, whose first sheet has these rows.
pub fn ods_with(styles: &str, rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content>{styles}<table:table table:name="S">{rows}</table:table></office:document-content>"#
    );
    packed(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ])
}

/// An `.xlsx` file whose one `worksheet` element has this content. Its styles 1 and 2 show two
/// decimals and a date.
pub fn xlsx(sheet: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            r#"<Relationships><Relationship Id="a" Type="{kind}" Target="{target}"/></Relationships>"#
        )
    };
    packed(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", br#"<workbook><sheets><sheet name="S" r:id="a"/></sheets></workbook>"#),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/s.xml").as_bytes()),
        ("xl/sharedStrings.xml", b"<sst><si><t>x</t></si></sst>"),
        ("xl/styles.xml", br#"<cellXfs><xf/><xf numFmtId="2"/><xf numFmtId="14"/></cellXfs>"#),
        ("xl/worksheets/s.xml", format!("<worksheet>{sheet}</worksheet>").as_bytes()),
    ])
}

/// A record of an `.xls` file.
pub fn record(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let data = parts.concat();
    [&kind.to_le_bytes()[..], &(data.len() as u16).to_le_bytes(), &data].concat()
}

/// The record of a cell that holds the shared string with this index.
pub fn xls_text(row: u16, column: u16, string: u32) -> Vec<u8> {
    record(0x00fd, &[&row.to_le_bytes(), &column.to_le_bytes(), &[0; 2], &string.to_le_bytes()])
}

/// The record of a cell that holds a number.
pub fn xls_number(row: u16, column: u16, number: f64) -> Vec<u8> {
    record(0x0203, &[&row.to_le_bytes(), &column.to_le_bytes(), &[0; 2], &number.to_le_bytes()])
}

/// An `.xls` file with these shared strings, whose one sheet has these records.
pub fn xls(strings: &[&str], cells: &[u8]) -> Vec<u8> {
    let begin = |kind: u8| record(0x0809, &[&[0, 6, kind, 0], &[0; 12]]);
    let (end, count) = (record(0x000a, &[]), (strings.len() as u32).to_le_bytes());
    let string = |text: &&str| {
        let units: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        record(0x003c, &[&(units.len() as u16 / 2).to_le_bytes(), &[1], &units])
    };
    let shared: Vec<u8> = record(0x00fc, &[&count, &count])
        .into_iter()
        .chain(strings.iter().flat_map(string))
        .collect();
    let sheet =
        |offset: usize| record(0x0085, &[&(offset as u32).to_le_bytes(), &[0, 0, 1, 0], b"S"]);
    let globals = |offset: usize| [begin(5), sheet(offset), shared.clone(), end.clone()].concat();
    let stream = [&globals(globals(0).len())[..], &begin(0x10), cells, &end].concat();
    compound_file("Workbook", &stream)
}

/// A compound file with this one stream.
pub fn compound_file(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).expect(IN_MEMORY);
    file.create_stream(name).and_then(|mut part| part.write_all(stream)).expect(IN_MEMORY);
    file.into_inner().into_inner()
}
