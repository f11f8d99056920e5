//! How much room each node of a drawing on levels needs for its name.

use crate::geometry::mm::Point;
use crate::geometry::{Mm, point};
use crate::lattice::Node;
use crate::layout::levels::ranks::LevelLines;
use crate::page::size::{WANTED_GAP, usual_edge};
use crate::page::{Attachment, PageSpec, Points};

/// The usual step along a line, and from one level to the next, as a share of the usual edge.
const USUAL_STEP: f64 = 0.85;
/// The gap between two names on a line: for comfort, and at the least.
pub const BETWEEN: [Mm; 2] = [Mm(3.5), Mm(0.9)];
/// The gap between a name and an edge that passes it.
pub(super) const PASSING: Mm = Mm(1.3);
/// With smaller type and gaps of its own, a line can fit that is this many times too wide for
/// comfort.
const SQUEEZING: f64 = 1.35;
/// The share of a label's width that its dot should have free to either side.
const LABEL_SHARE: f64 = 0.6;

/// For each node, half the width and height of each shape that it can have in one font, the best
/// first.
pub struct HalfSizes(Vec<Vec<Point>>);

impl HalfSizes {
    pub fn of(nodes: usize, page_spec: Option<&PageSpec>, font: usize) -> Self {
        let dot = Mm::from_f32(WANTED_GAP) / 2.0;
        let mut half_sizes = vec![vec![point(dot, dot)]; nodes];
        let texts = page_spec.into_iter().flat_map(|page_spec| &page_spec.labels);
        for label_spec in
            texts.filter(|label_spec| label_spec.allowed.attachment == Attachment::Node)
        {
            half_sizes[label_spec.site] =
                label_spec.shapes[font].iter().map(|shape| shape.size * 0.5).collect();
        }
        Self(half_sizes)
    }

    /// These half sizes, widened so that each dot takes the room of its labels too.
    pub fn with_labels(mut self, page_spec: Option<&PageSpec>) -> Self {
        for label_spec in page_spec
            .iter()
            .flat_map(|page_spec| &page_spec.labels)
            .filter(|_| !has_names(page_spec))
        {
            if let Some([own, ..]) = self.0.get_mut(label_spec.site).map(Vec::as_mut_slice) {
                own.x = own.x.max(LABEL_SHARE * label_spec.shapes[0][0].size.x - BETWEEN[0] / 2.0);
            }
        }
        self
    }

    pub fn best(&self, node: Node) -> Point {
        self.0[node][0]
    }

    /// For each node, its best shape among those with which its row has comfortable gaps in this
    /// `width`. The widest names are wrapped first.
    pub(super) fn wrapped(&self, rows: &[Vec<Node>], width: Mm) -> Vec<Point> {
        let mut chosen: Vec<Point> = self.0.iter().map(|own| own[0]).collect();
        for row in rows {
            while row.iter().map(|&v| 2.0 * chosen[v].x + BETWEEN[0]).sum::<Mm>() - BETWEEN[0]
                > width
            {
                let narrower = |&node: &Node| {
                    Some((node, *self.0[node].iter().find(|own| own.x < chosen[node].x)?))
                };
                let others = row.iter().filter_map(narrower);
                let Some((node, half)) =
                    others.max_by(|a, b| chosen[a.0].x.total_cmp(&chosen[b.0].x))
                else {
                    break;
                };
                chosen[node] = half;
            }
        }
        chosen
    }
}

pub(super) fn has_names(page_spec: Option<&PageSpec>) -> bool {
    page_spec.is_some_and(PageSpec::has_names)
}

/// The usual distance between two nodes of a line, and between two levels.
pub fn usual_step(page_spec: Option<&PageSpec>) -> Mm {
    USUAL_STEP * page_spec.map_or(usual_edge(Points(9.0)), |page_spec| page_spec.usual_edge)
}

/// How many steps wide a drawing can be before its names are too close. It is never less than its
/// longest line needs.
pub fn most_steps(lines: &LevelLines, page_spec: Option<&PageSpec>) -> f64 {
    let nodes = lines.ranks.len();
    let half_sizes = HalfSizes::of(nodes, page_spec, 0).with_labels(page_spec);
    let mean =
        Node::all(nodes).map(|node| 2.0 * half_sizes.best(node).x).sum::<Mm>() / nodes as f64;
    let steps = page_spec
        .map_or(f64::INFINITY, |page_spec| SQUEEZING * page_spec.room.x / (mean + BETWEEN[0]));
    steps.max(lines.widest() as f64)
}
