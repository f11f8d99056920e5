//! Whether a finished figure is hard to read, and what would help.

use super::fit::Picture;
use super::labels::{Caption, Label};
use super::legend::Legend;
use super::options::{Labelling, Nested, Options};
use super::sizes::SMALL_RADIUS;
use super::{Diagram, Request, nested};
use crate::diagnostic::{Diagnostic, counted};
use crate::lattice::Lattice;
use crate::layout::{Grid, Method};
use crate::progress::Progress;

/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// So many leaders, if they are this share of the labels, make a tangle.
const MANY_LEADERS: (usize, f64) = (6, 0.5);
/// The inner diagram of a nested one is small, and a leader of so many millimetres only leads out of it.
const WAY_OUT: f64 = 7.0;
/// A node this much smaller than a small one is a speck.
const SPECK: f64 = 0.8;
/// A nested diagram with more pairs than this is not worth a trial.
const MANY_PAIRS: usize = 300;

#[derive(Debug, Clone)]
pub struct Fault {
    message: String,
    /// How many names the labels hold, if they are the trouble.
    names: Option<usize>,
}

pub fn fault(picture: &Picture, legend: Option<&Legend>, captions: &[Caption]) -> Option<Fault> {
    let names: usize = captions.iter().map(|caption| caption.names.len()).sum();
    let labels = counted(captions.len(), "label");
    let short = if picture.frame.is_some() { WAY_OUT * picture.scale } else { 0.0 };
    let is_remote = |label: &&Label| label.has_leader && label.offset.length() > short;
    let leaders = picture.labels.iter().filter(is_remote).count();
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
        let message = "the figure is hard to read: its nodes and edges lie too close together";
        return Some(Fault { message: message.into(), names: None });
    } else {
        return None;
    };
    Some(Fault { message, names: Some(names) })
}

pub fn warning(request: Request, diagram: &Diagram, progress: &Progress) -> Option<Diagnostic> {
    let (Fault { message, names }, part) =
        (diagram.fault.as_ref()?, parts(request, &diagram.lattice));
    let nesting = if nesting_helps(request, diagram, progress) { "`nested`, " } else { "" };
    let labels = match request.options.labels {
        _ if request.context.is_order => "",
        Labelling::Counts | Labelling::None => "`labels=none`, ",
        Labelling::Keys => "`labels=counts`, ",
        Labelling::Full | Labelling::Intents => "`labels=reduced` or `labels=counts`, ",
        Labelling::Reduced if *names > Some(3 * MANY_NAMES) => "`labels=counts`, `max-names`, ",
        Labelling::Reduced => "`labels=keys`, `labels=counts`, `max-names`, ",
    };
    let room = "a larger `width` or `height`";
    Some(Diagnostic::warning(message).hint(match names {
        Some(_) => {
            format!("try {nesting}{labels}{room}, a smaller `font`, {part}, or shorter names")
        }
        None => format!("try {nesting}{room}, `effort=thorough`, or {part} for a part of it"),
    }))
}

/// Whether the same figure with its most promising split has no fault. Only drawing it can tell,
/// which would take many times as long as a layout without the search on the grid.
fn nesting_helps(request: Request, diagram: &Diagram, progress: &Progress) -> bool {
    let Options { nested, layout, .. } = request.options;
    let is_nested = diagram.shape.nesting().is_some() || nested.is_some();
    let is_searched = layout.grid != Grid::Off && layout.method != Method::DimDraw;
    if is_nested || !is_searched || diagram.lattice.order.len() > MANY_PAIRS {
        return false;
    }
    let best = nested::splits(request.context, &diagram.lattice).into_iter().next();
    let Some(split) = best.filter(|own| own.pairs() <= MANY_PAIRS) else { return false };
    let options = &Options { nested: Some(Nested::Chosen(split.outer)), ..request.options.clone() };
    let precedent = request.precedent.filter(|_| request.model().is_some());
    let trial =
        Diagram::unjudged(Request { options, precedent, ..request }, progress, &mut Vec::new());
    trial.is_ok_and(|trial| trial.is_some_and(|trial| trial.fault.is_none()))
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
