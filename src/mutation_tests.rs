//! Valid documents and data files, damaged at random, must never cause a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::internals::{read_data, read_document, read_scaled, read_workbook};

const DOCUMENTS: [&str; 5] = [
    include_str!("../fuzz/seeds/document/tables.tex"),
    include_str!("../fuzz/seeds/document/blocks.tex"),
    include_str!("../fuzz/seeds/document/skipped.tex"),
    include_str!("../fuzz/seeds/document/diagrams.tex"),
    include_str!("../fuzz/seeds/document/derived.tex"),
];
const DATA: [&str; 15] = [
    include_str!("../fuzz/seeds/data/untidy.csv"),
    include_str!("../fuzz/seeds/data/table.md"),
    include_str!("../fuzz/seeds/data/table.rcft"),
    include_str!("../fuzz/seeds/data/table.slf"),
    include_str!("../fuzz/seeds/data/table.csc"),
    include_str!("../fuzz/seeds/data/table.con"),
    include_str!("../fuzz/seeds/data/table.oal"),
    include_str!("../fuzz/seeds/data/table.dat"),
    include_str!("../fuzz/seeds/data/conexp.json"),
    include_str!("../fuzz/seeds/data/fcapy.json"),
    include_str!("../fuzz/seeds/data/concepts.json"),
    include_str!("../fuzz/seeds/data/table.cxt"),
    include_str!("../fuzz/seeds/data/table.csv"),
    include_str!("../fuzz/seeds/data/pairs.csv"),
    include_str!("../fuzz/seeds/data/table.cex"),
];
const VALUES: [&str; 1] = [include_str!("../fuzz/seeds/data/values.csv")];
const SHEETS: [&str; 2] = [
    include_str!("../fuzz/seeds/workbook/xlsx.xml"),
    include_str!("../fuzz/seeds/workbook/ods.xml"),
];
const SPLINTERS: [&str; 24] = [
    "{",
    "}",
    "\\",
    "%",
    "[",
    "]",
    "&",
    "\\\\",
    "$",
    ",",
    ";",
    "\"",
    "<",
    ">",
    "=",
    "\n",
    "\r",
    " ",
    "ß",
    "∈",
    "\0",
    "-",
    "99999999999",
    "\\end{context}",
];

fn damaged(samples: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let edit = (any::<Index>(), 0..12usize, select(&SPLINTERS[..]), any::<u8>());
    (select(samples), prop::collection::vec(edit, 1..5)).prop_map(|(sample, edits)| {
        let mut bytes = Vec::from(sample);
        for (at, length, splinter, byte) in edits {
            let at = at.index(bytes.len() + 1);
            let end = (at + length).min(bytes.len());
            match byte % 8 {
                0 => bytes.truncate(at),
                1 => bytes.insert(at, byte),
                2 | 3 => _ = bytes.drain(at..end),
                4 => _ = bytes.splice(at..at, bytes[at..end].to_vec()),
                _ => _ = bytes.splice(at..at, splinter.bytes()),
            }
        }
        bytes
    })
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[test]
fn the_samples_are_read_before_they_are_damaged() {
    assert_eq!(DOCUMENTS.map(|text| read_document(text.as_bytes(), true)), [2, 3, 1, 0, 5]);
    assert_eq!(DATA.map(|text| read_data(text.as_bytes())), [2; 15]);
    assert_eq!(SHEETS.map(|text| read_workbook(text.as_bytes())), [2; 2]);
    assert_eq!(read_scaled(VALUES[0].as_bytes(), "interordinal"), 14);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_document_has_no_more_blocks_than_it_begins(bytes in damaged(&DOCUMENTS)) {
        let begun = bytes.windows(6).filter(|window| window == b"\\begin").count();
        prop_assert!(read_document(&bytes, true) <= begun);
    }

    #[test]
    fn a_damaged_data_file_has_no_more_objects_than_bytes(bytes in damaged(&DATA)) {
        prop_assert!(read_data(&bytes) <= bytes.len());
    }

    #[test]
    fn damaged_values_make_no_more_attributes_than_they_have_bytes(
        bytes in damaged(&VALUES),
        scale in select(&["nominal", "ordinal", "<2, 1..5"][..]),
    ) {
        prop_assert!(read_scaled(&bytes, scale) <= bytes.len());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_sheet_has_no_more_objects_than_a_sheet_has_rows(bytes in damaged(&SHEETS)) {
        prop_assert!(read_workbook(&bytes) <= 1 << 20);
    }
}
