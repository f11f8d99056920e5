//! The editor as WebAssembly. Question and answer are JSON in one buffer; `web/page/wasm.js` is the other side.

use std::cell::RefCell;

use dimtex::editor::Editor;

thread_local! {
    static EDITOR: Editor = Editor::default();
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
}

#[cfg_attr(target_family = "wasm", link(wasm_import_module = "page"))]
unsafe extern "C" {
    safe fn progress(share: f64);
}

/// Gives the buffer this length, and returns where it is.
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the question in the buffer by its answer, and returns the length of that.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> usize {
    let listener = |done: u64, total: u64| progress(done as f64 / total.max(1) as f64);
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = EDITOR.with(|editor| editor.answer_json(buffer, listener)).into_bytes();
        buffer.len()
    })
}
