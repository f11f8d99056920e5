//! Gives the WebAssembly the two fonts that it has room for. Their crate can only embed all twenty.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?);
    for name in ["KaTeX_Main-Regular.ttf", "KaTeX_Main-Italic.ttf"] {
        let bytes = ratex_katex_fonts::ttf_bytes(name).ok_or(io::ErrorKind::NotFound)?;
        fs::write(folder.join(name), bytes)?;
    }
    Ok(())
}
