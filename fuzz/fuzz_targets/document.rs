//! The tokeniser, the walk through a document, the bodies of blocks, and hand-written diagrams.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    dimtex::internals::read_document(bytes, false);
});
