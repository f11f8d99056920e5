//! The readers of data files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dimtex::internals::read_data(bytes);
    dimtex::internals::read_data_every_way(bytes);
});
