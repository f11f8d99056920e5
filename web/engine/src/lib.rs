//! The editor as WebAssembly, for the worker of the static page, `web/page/worker.js`.

use dimtex::editor::Editor;
use wasm_bindgen::prelude::wasm_bindgen;

thread_local! {
    static EDITOR: Editor = Editor::default();
}

#[wasm_bindgen]
extern "C" {
    /// Sends the page the share of a layout that is done, from 0 to 1, while the worker is busy.
    #[wasm_bindgen(js_name = postMessage)]
    fn post_progress(share: f64);
}

/// Answers a question of the page. Question and answer are JSON.
#[wasm_bindgen]
pub fn answer(question: &str) -> String {
    let listener = |done: u64, total: u64| post_progress(done as f64 / total.max(1) as f64);
    EDITOR.with(|editor| editor.answer_json(question.as_bytes(), listener))
}
