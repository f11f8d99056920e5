//! Whether a finished figure is hard to read, and what would help.

use super::Request;
use super::fit::Picture;
use super::labels::Caption;
use super::legend::Legend;
use super::options::Labelling;
use super::sizes::SMALL_RADIUS;
use crate::diagnostic::{Diagnostic, counted};

/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// So many leaders, if they are this share of the labels, make a tangle.
const MANY_LEADERS: (usize, f64) = (6, 0.5);
/// A node this much smaller than a small one is a speck.
const SPECK: f64 = 0.8;

pub fn warning(
    request: Request,
    picture: &Picture,
    legend: Option<&Legend>,
    captions: &[Caption],
) -> Option<Diagnostic> {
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
        return Some(warning.hint("try a larger `width` or `height`, `effort=thorough`, or `min-support` for a part of it"));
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
    let others = "a larger `width` or `height`, a smaller `font`, `min-support`, or shorter names";
    Some(Diagnostic::warning(message).hint(format!("try {first}, {others}")))
}
