//! Whether a finished figure is hard to read, and what would help.

use super::Request;
use super::fit::Picture;
use super::labels::Caption;
use super::legend::Legend;
use super::options::Labelling;
use super::sizes::SMALL_RADIUS;
use crate::diagnostic::{Diagnostic, counted};
use crate::lattice::Lattice;

/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// So many leaders, if they are this share of the labels, make a tangle.
const MANY_LEADERS: (usize, f64) = (6, 0.5);
/// A node this much smaller than a small one is a speck.
const SPECK: f64 = 0.8;

pub fn warning(
    request: Request,
    lattice: &Lattice,
    picture: &Picture,
    legend: Option<&Legend>,
    captions: &[Caption],
) -> Option<Diagnostic> {
    let part = parts(request, lattice);
    let names: usize = captions.iter().map(|caption| caption.names.len()).sum();
    let labels = counted(captions.len(), "label");
    let leaders = picture.labels.iter().filter(|label| label.has_leader).count();
    let is_tangled =
        leaders >= MANY_LEADERS.0 && leaders as f64 >= MANY_LEADERS.1 * captions.len() as f64;
    let message = if legend.is_some_and(|legend| !legend.fits) {
        "the legend does not fit beside or below the lattice".into()
    } else if picture.collisions > 0 {
        format!(
            "the names do not fit: {} of {labels} overlap something or the margin",
            picture.collisions
        )
    } else if names > MANY_NAMES && picture.font_size <= super::SMALLEST_FONT {
        format!("the {names} names barely fit, and crowd the lattice")
    } else if picture.astray > 0 {
        format!(
            "the figure is hard to read: {} of {labels} could be taken for another node's",
            picture.astray
        )
    } else if is_tangled {
        format!("the figure is hard to read: {leaders} of {labels} have no room at their nodes")
    } else if picture.radius < SPECK * SMALL_RADIUS * picture.scale {
        let warning = Diagnostic::warning(
            "the figure is hard to read: its nodes and edges lie too close together",
        );
        return Some(warning.hint(format!(
            "try a larger `width` or `height`, `effort=thorough`, or {part} for a part of it"
        )));
    } else {
        return None;
    };
    let first = match request.options.labels {
        Labelling::Counts | Labelling::None => "`labels=none`",
        Labelling::Keys => "`labels=counts`",
        Labelling::Full | Labelling::Intents => "`labels=reduced` or `labels=counts`",
        Labelling::Reduced if names > 3 * MANY_NAMES => "`labels=counts`, `max-names`",
        Labelling::Reduced => "`labels=keys`, `labels=counts`, `max-names`",
    };
    let others =
        format!("a larger `width` or `height`, a smaller `font`, {part}, or shorter names");
    let all = if request.context.is_order { others } else { format!("{first}, {others}") };
    Some(Diagnostic::warning(message).hint(format!("try {all}")))
}

/// The options that would leave out many nodes.
fn parts(request: Request, lattice: &Lattice) -> &'static str {
    let is_labelled =
        |&v: &usize| !lattice.own_objects(v).is_clear() || !lattice.own_attributes(v).is_clear();
    match (0..lattice.order.len()).filter(is_labelled).count() {
        _ if request.context.is_order => "`objects`",
        labelled if 3 * labelled <= 2 * lattice.order.len() => "`concepts=aoc`, `min-support`",
        _ => "`min-support`",
    }
}
