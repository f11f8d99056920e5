//! How much wider than planned each label may turn out before it touches something.

use super::Diagram;
use super::labels::PlacedLabel;
use super::nested::Coordinates;
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::{Mm, point};
use crate::page::LINE_GAP;

/// The factors on a label's width that are tried. Neighbours are taken to grow alike, as they do in
/// a wider font.
const GROWTH: [f64; 5] = [1.04, 1.1, 1.2, 1.35, 1.6];
/// A label that masks an edge may grow by less than this factor.
const MOST_MASKING: f64 = 1.15;
/// With more labels than this, none is given room to grow, since the test is quadratic.
const MOST_LABELS: usize = 300;

/// For each label, and then each label of an edge, the factor by which its width may grow.
pub fn of(diagram: &Diagram) -> Vec<f64> {
    let (printed, Coordinates { sites: nodes, boxes, links }) =
        (&diagram.printed, diagram.coordinates());
    let sides = boxes.iter().flat_map(|rect| rect.sides());
    let lines: Vec<Segment> = diagram.lines().into_iter().chain(links).chain(sides).collect();
    let dots = nodes.iter().zip(diagram.outlines()).filter(|(_, outline)| outline.is_none());
    let dots: Vec<Point> = dots.map(|(&node, _)| node).collect();
    let labels: Vec<&PlacedLabel> = printed.labels.iter().chain(&printed.edge_labels).collect();
    let is_free = |index: usize, factor: f64| {
        let rect = grown(labels[index], factor);
        let leader = |label: &PlacedLabel| Segment {
            from: nodes[label.node],
            to: nodes[label.node] + label.offset,
        };
        let is_near = |(other, label): (usize, &&PlacedLabel)| {
            other != index
                && (grown(label, factor).overlaps(rect)
                    || label.has_leader && rect.is_hit_by(leader(label)))
        };
        // A label that masks an edge already may hide a little more of it.
        let (own, gap) = (labels[index], LINE_GAP * printed.scale);
        let is_masked = |line| {
            own.masked > 0 && factor < MOST_MASKING && own.rect.padded(gap, gap).is_hit_by(line)
        };
        let is_newly_hit = |&line: &Segment| rect.is_hit_by(line) && !is_masked(line);
        // A frame is drawn as it was planned, so its name cannot outgrow it.
        let is_too_wide = |outline: Rect| rect.size().x + 2.0 * gap > outline.size().x;
        !(printed.has_frames && own.outline.is_some_and(is_too_wide)
            || labels.iter().enumerate().any(is_near)
            || dots.iter().any(|&dot| rect.distance(dot) < printed.radius)
            || lines.iter().any(is_newly_hit))
    };
    let most = |index: usize| {
        let free = GROWTH
            .into_iter()
            .take_while(|&factor| labels.len() <= MOST_LABELS && is_free(index, factor));
        free.last().unwrap_or(1.0)
    };
    (0..labels.len()).map(most).collect()
}

/// The box of a label that is `factor` times as wide. It grows away from its anchor.
fn grown(label: &PlacedLabel, factor: f64) -> Rect {
    let (Rect { min, max }, more) = (label.rect, label.rect.size().x * (factor - 1.0));
    let to_left = more * f64::from(label.anchor.x + 1) / 2.0;
    Rect { min: min - point(to_left, Mm::ZERO), max: max + point(more - to_left, Mm::ZERO) }
}
