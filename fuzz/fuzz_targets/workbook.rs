//! The readers of workbooks, on sheets that are packed intact.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dimtex::internals::read_workbook(bytes);
});
