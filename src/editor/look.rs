//! The options that keep the look of an order while the editor changes it.
//!
//! An order has names on levels by default, but only without `\move`, `\pin` and `\place`. So a
//! block that gets its first such line has to say what it had by default.

use super::line::Line;
use crate::figure::Request;
use crate::figure::options::{Nodes, Options};
use crate::figure::touch_up::{Action, TouchUp};
use crate::layout::{Method, Settings};

/// Each as `key=value`. The request is that of the block `before` it got these `lines`.
pub fn kept(before: Request, lines: &[Line]) -> Vec<&'static str> {
    let others = before.touch_ups.iter().filter(|own| Line::of(own).is_none());
    let touch_ups: &Vec<TouchUp> =
        &others.chain(lines.iter().map(|line| &line.touch_up)).cloned().collect();
    let after = Request { touch_ups, ..before };
    // Pins give the vectors of an additive drawing.
    let has_pins = touch_ups.iter().any(|own| matches!(own.action, Action::Pin(_)));
    let method = before.layout().method;
    let loses_levels = method == Method::Levels && after.layout().method != method && !has_pins;
    let layout = Settings { method, ..before.options.layout };
    let options = &Options { layout, ..before.options.clone() };
    let after = if loses_levels { Request { options, ..after } } else { after };
    let nodes = match before.nodes() {
        nodes if nodes == after.nodes() => None,
        Nodes::Names => Some("nodes=names"),
        Nodes::Boxes => Some("nodes=boxes"),
        Nodes::Dots => None,
    };
    loses_levels.then_some("layout=levels").into_iter().chain(nodes).collect()
}
