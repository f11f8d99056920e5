//! `dimtex-bindgen MODULE FOLDER` does what `wasm-bindgen --target web` does for the editor.
//!
//! The generator must have exactly the version of the `wasm-bindgen` crate in the module. As a member
//! of the workspace it gets that from `Cargo.lock`, and it builds without the test runner and the
//! HTTP client that come with the official command.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(env::args_os())[..] else {
        return Err("usage: dimtex-bindgen MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name("dimtex")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(())
}
