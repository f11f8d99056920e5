//! Whether a finished figure is hard to read.

use super::labels::{LabelText, PlacedLabel};
use super::legend::Legend;
use super::printed::PrintedDiagram;
use super::request::SMALLEST_FONT;
use crate::diagnostic::counted;
use crate::geometry::Mm;
use crate::page::size::SMALL_RADIUS;

/// More names than this, in the smallest font, are hard to read even where they do not collide.
const MANY_NAMES: usize = 100;
/// A figure is hard to read if it has at least this many leaders, and they are at least this share
/// of its labels.
const MANY_LEADERS: (usize, f64) = (6, 0.33);
/// With more masked edges than this for each label, the eye loses the lines.
const MANY_MASKS: f64 = 1.8;
/// In a nested diagram, a leader of up to this length only leads out of the small inner
/// diagram, and is not counted.
const WAY_OUT: Mm = Mm(7.0);
/// A node whose radius is less than this share of `SMALL_RADIUS` is too small to read.
const SPECK: f64 = 0.8;

/// Why a figure is hard to read.
#[derive(Debug, Clone)]
pub struct Illegibility {
    pub message: String,
    /// Whether the labels are at fault, and not the lattice.
    pub is_of_labels: bool,
}

pub fn fault(
    printed: &PrintedDiagram,
    legend: Option<&Legend>,
    label_texts: &[LabelText],
) -> Option<Illegibility> {
    let names: usize = label_texts.iter().map(|label_text| label_text.names.len()).sum();
    let labels = counted(label_texts.len(), "label");
    let short = if printed.box_grid.is_some() { WAY_OUT * printed.scale } else { Mm::ZERO };
    let is_remote = |label: &&PlacedLabel| label.has_leader && label.offset.length() > short;
    let leaders = printed.labels.iter().filter(is_remote).count();
    let masked: usize = printed.labels.iter().map(|label| label.masked).sum();
    let has_many_leaders =
        leaders >= MANY_LEADERS.0 && leaders as f64 >= MANY_LEADERS.1 * label_texts.len() as f64;
    let message = if legend.is_some_and(|legend| !legend.fits) {
        "the legend does not fit beside or below the lattice".into()
    } else if printed.collisions > 0 {
        format!(
            "the names do not fit: {} of {labels} overlap something or the margin",
            printed.collisions
        )
    } else if names > MANY_NAMES && printed.font_size <= SMALLEST_FONT {
        format!("the {names} names barely fit, and crowd the lattice")
    } else if printed.ambiguous > 0 {
        format!(
            "the figure is hard to read: {} of {labels} could be taken for another node's",
            printed.ambiguous
        )
    } else if has_many_leaders {
        format!("the figure is hard to read: {leaders} of {labels} have no room at their nodes")
    } else if masked >= 4 * MANY_LEADERS.0 && masked as f64 > MANY_MASKS * label_texts.len() as f64
    {
        format!("the figure is hard to read: its {labels} break its edges in {masked} places")
    } else if printed.radius < SPECK * SMALL_RADIUS * printed.scale {
        let message = "the figure is hard to read: its nodes and edges lie too close together";
        return Some(Illegibility { message: message.into(), is_of_labels: false });
    } else {
        return None;
    };
    Some(Illegibility { message, is_of_labels: true })
}
