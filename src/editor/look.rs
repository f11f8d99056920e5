//! The options that keep the look of an order while the editor changes it.
//!
//! An order has names on levels by default, but only without `\move`, `\pin` and `\place`. So a
//! block that gets its first such line has to say what it had by default.

use super::line::Line;
use crate::figure::Request;
use crate::figure::options::Nodes;
use crate::figure::touch_up::Action;

/// Each as `key=value`. The `request` is that of the block before it got these `lines`.
pub fn kept(request: Request, lines: &[Line]) -> Vec<&'static str> {
    let has = |is_it: fn(&Action) -> bool| lines.iter().any(|line| is_it(&line.touch_up.action));
    if !request.is_textbook() || !has(Action::presumes_dots) {
        return Vec::new();
    }
    let is_open = |key: &str| request.options.given.get(key).is_none_or(|value| value == "auto");
    // Pins give the vectors of an additive drawing.
    let levels = is_open("layout") && !has(|action| matches!(action, Action::Pin(_)));
    let nodes = match request.nodes() {
        Nodes::Names => Some("nodes=names"),
        Nodes::Boxes => Some("nodes=boxes"),
        Nodes::Dots => None,
    };
    levels
        .then_some("layout=levels")
        .into_iter()
        .chain(nodes.filter(|_| is_open("nodes")))
        .collect()
}
