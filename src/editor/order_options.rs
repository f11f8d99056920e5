//! The options that keep the look of an order while the editor changes it.
//!
//! By default an order is drawn on levels with names as nodes, but only if its block has no
//! `\move`, `\pin` or `\place`. So a block that gets its first such line needs those defaults as options.

use super::touch_up_line::TouchUpLine;
use crate::figure::Request;
use crate::figure::options::{Nodes, Options};
use crate::figure::touch_up::{Action, TouchUp};
use crate::layout::{LayoutSettings, Method};

/// The options, each as `key=value`, that a block needs to look the same once it has these `lines`.
/// `before` is the request of the block as it stands.
pub fn to_add(before: Request, lines: &[TouchUpLine]) -> Vec<&'static str> {
    let others = before.touch_ups.iter().filter(|own| TouchUpLine::of(own).is_none());
    let touch_ups: &Vec<TouchUp> =
        &others.chain(lines.iter().map(|line| &line.touch_up)).cloned().collect();
    let after = Request { touch_ups, ..before };
    // Pins set the vectors of an additive drawing, so a block with pins cannot stay on levels.
    let has_pins = touch_ups.iter().any(|own| matches!(own.action, Action::Pin(_)));
    let method = before.layout().method;
    let loses_levels = method == Method::Levels && after.layout().method != method && !has_pins;
    let layout = LayoutSettings { method, ..before.options.layout };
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
