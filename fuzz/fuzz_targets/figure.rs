//! Documents again, with their tables drawn and their diagrams tidied.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dimtex::internals::read_document(bytes, true);
});
