//! The readers of Burmeister, ConExp, CSV and TSV files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dimtex::internals::read_data(bytes);
});
