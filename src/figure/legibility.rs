//! Whether a finished figure is hard to read.

use super::labels::{Caption, Label};
use super::legend::Legend;
use super::picture::Picture;
use super::request::SMALLEST_FONT;
use crate::diagnostic::counted;
use crate::page::size::SMALL_RADIUS;

/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// So many leaders, if they are this share of the labels, make a tangle.
const MANY_LEADERS: (usize, f64) = (6, 0.33);
/// With more masked edges than this for each label, the eye loses the lines.
const MANY_MASKS: f64 = 1.8;
/// The inner diagram of a nested one is small, and a leader of so many millimetres only leads out of it.
const WAY_OUT: f64 = 7.0;
/// A node this much smaller than a small one is a speck.
const SPECK: f64 = 0.8;

#[derive(Debug, Clone)]
pub struct Fault {
    pub message: String,
    /// Whether the labels are the trouble, and not the lattice.
    pub is_of_labels: bool,
}

pub fn fault(picture: &Picture, legend: Option<&Legend>, captions: &[Caption]) -> Option<Fault> {
    let names: usize = captions.iter().map(|caption| caption.names.len()).sum();
    let labels = counted(captions.len(), "label");
    let short = if picture.frame.is_some() { WAY_OUT * picture.scale } else { 0.0 };
    let is_remote = |label: &&Label| label.has_leader && label.offset.length() > short;
    let leaders = picture.labels.iter().filter(is_remote).count();
    let masked: usize = picture.labels.iter().map(|label| label.masked).sum();
    let is_tangled =
        leaders >= MANY_LEADERS.0 && leaders as f64 >= MANY_LEADERS.1 * captions.len() as f64;
    let message = if legend.is_some_and(|legend| !legend.fits) {
        "the legend does not fit beside or below the lattice".into()
    } else if picture.collisions > 0 {
        format!(
            "the names do not fit: {} of {labels} overlap something or the margin",
            picture.collisions
        )
    } else if names > MANY_NAMES && picture.font_size <= SMALLEST_FONT {
        format!("the {names} names barely fit, and crowd the lattice")
    } else if picture.astray > 0 {
        format!(
            "the figure is hard to read: {} of {labels} could be taken for another node's",
            picture.astray
        )
    } else if is_tangled {
        format!("the figure is hard to read: {leaders} of {labels} have no room at their nodes")
    } else if masked >= 4 * MANY_LEADERS.0 && masked as f64 > MANY_MASKS * captions.len() as f64 {
        format!("the figure is hard to read: its {labels} break its edges in {masked} places")
    } else if picture.radius < SPECK * SMALL_RADIUS * picture.scale {
        let message = "the figure is hard to read: its nodes and edges lie too close together";
        return Some(Fault { message: message.into(), is_of_labels: false });
    } else {
        return None;
    };
    Some(Fault { message, is_of_labels: true })
}
