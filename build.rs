//! Takes the parts that the WebAssembly has room for out of two crates that offer only all or nothing.

use std::path::PathBuf;
use std::{env, fs, io};

use encoding_rs::Encoding;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    for name in ["KaTeX_Main-Regular.ttf", "KaTeX_Main-Italic.ttf"] {
        let bytes = ratex_katex_fonts::ttf_bytes(name).ok_or(io::ErrorKind::NotFound)?;
        fs::write(folder.join(name), bytes)?;
    }
    fs::write(folder.join("code-pages.txt"), code_pages())
}

/// A line for each encoding of one byte: its name, a space, and the characters from 128 on.
fn code_pages() -> String {
    let windows = (1250..=1258).chain([874]).map(|number| format!("windows-{number}"));
    let iso = (2..=8).chain([10, 13, 14, 15, 16]).map(|number| format!("iso-8859-{number}"));
    let others = ["iso-8859-8-i", "ibm866", "koi8-r", "koi8-u", "macintosh", "x-mac-cyrillic"];
    let upper_half = Vec::from_iter(128..=u8::MAX);
    let line = |label: String| {
        let encoding = Encoding::for_label(label.as_bytes())?;
        let (characters, _) = encoding.decode_without_bom_handling(&upper_half);
        Some(format!("{} {characters}\n", encoding.name()))
    };
    windows.chain(iso).chain(others.map(String::from)).filter_map(line).collect()
}
