//! The components of an order, each drawn by itself and put on one grid.

use crate::diagnostic::Result;
use crate::geometry::{Mm, Point, Rect, point};
use crate::lattice::{Node, Order, decomposition};
use crate::layout::constraints::Constraints;
use crate::layout::quality::Drawing;
use crate::layout::{AddedPairs, DENSE_FROM, GridSetting, Layout, LayoutSettings};
use crate::page::PageSpec;

/// Components stay in one row for as long as a mean edge keeps this share of its usual length.
const SHORTEST_EDGE: f64 = 0.7;

/// The nodes of each component, in the order in which the components were first named.
pub fn of(order: &Order, constraints: &Constraints) -> Vec<Vec<Node>> {
    let mut components = decomposition::connected(order);
    let first_column = |nodes: &Vec<Node>| {
        nodes.iter().filter_map(|&node| *node.entry(&constraints.columns)?).min()
    };
    components.sort_by_cached_key(|nodes| first_column(nodes).unwrap_or(usize::MAX));
    components
}

/// Additive drawings side by side. `draw` lays out one component.
pub fn side_by_side(
    order: &Order,
    components: Vec<Vec<Node>>,
    settings: &LayoutSettings,
    constraints: &Constraints,
    mut draw: impl FnMut(&Order, &Constraints) -> Result<Layout>,
) -> Result<Layout> {
    let (mut drawings, mut loosened, mut added) = (Vec::new(), Vec::new(), 0);
    for nodes in &components {
        let own = order.restricted(nodes);
        let mut own_constraints =
            Constraints { is_poset: !own.is_lattice(), ..constraints.restricted(nodes) };
        let share = (nodes.len() as f64 / order.len() as f64).sqrt();
        own_constraints.page_spec.iter_mut().for_each(|page_spec| page_spec.room.x *= share);
        let layout = draw(&own, &own_constraints)?;
        let pins: Vec<usize> = (0..constraints.pins.len())
            .filter(|&at| nodes.contains(&constraints.pins[at].node))
            .collect();
        loosened.extend(layout.loosened.iter().map(|&at| pins[at]));
        added += layout.extension.map_or(0, |pairs| pairs.count);
        let rise = Drawing { points: &layout.points, edges: &own.edges }.mean_rise();
        drawings.push((layout.points, rise, own_constraints.is_free()));
    }
    loosened.sort_unstable();

    let rise = common_rise(&drawings);
    // The edges of a dense drawing are about twice the usual length.
    let has_dense = components.iter().any(|nodes| nodes.len() >= DENSE_FROM);
    let gap = if order.edges.is_empty() || has_dense { rise / 2.0 } else { rise }.round();
    let drawings = drawings.into_iter().map(|(points, own, is_free)| {
        let factor = if settings.grid == GridSetting::Off {
            rise / own
        } else {
            (rise / own).round().max(1.0)
        };
        points.into_iter().map(|p| if is_free { p * factor } else { p }).collect()
    });
    let drawings: Vec<Vec<Point>> = drawings.collect();
    let cell =
        constraints.page_spec.as_ref().map_or(Mm(1.0), |page_spec| page_spec.usual_edge / gap);
    let boxes: Vec<Rect> = components
        .iter()
        .zip(&drawings)
        .map(|(nodes, points)| {
            with_labels(nodes, points, constraints.page_spec.as_ref(), cell, gap)
        })
        .collect();
    let widest = constraints
        .page_spec
        .as_ref()
        .map_or(12.0 * gap, |page_spec| page_spec.room.x / (SHORTEST_EDGE * cell));
    // A dense component has no width to spare.
    let dense = boxes.iter().zip(&components).filter(|(_, nodes)| nodes.len() >= DENSE_FROM);
    let widest = dense.map(|(rect, _)| rect.size().x).reduce(f64::max).unwrap_or(widest);
    let mut points = vec![Point::default(); order.len()];
    for ((nodes, own), shift) in
        components.iter().zip(drawings).zip(in_rows(&boxes, widest, 1.5 * gap))
    {
        nodes.iter().zip(own).for_each(|(&node, p)| points[node] = p + shift);
    }
    // Components can share two linear extensions without a further pair.
    let extension = Some(AddedPairs { count: added, is_proved_minimal: added <= 1 });
    Ok(Layout { points, extension, loosened })
}

/// The least rise, in cells, that is nearly a whole multiple of each drawing's mean rise. A drawing
/// is given with that mean rise, and with whether it is free to be scaled.
fn common_rise(drawings: &[(Vec<Point>, f64, bool)]) -> f64 {
    /// The share by which a scaled drawing's mean rise may miss the common one.
    const TOLERANCE: f64 = 0.15;
    let rises = || drawings.iter().filter(|(points, ..)| points.len() > 1).map(|drawing| drawing.1);
    let most = rises().fold(2.0, f64::max);
    let fits =
        |rise: &f64| rises().all(|own| ((rise / own).round() * own / rise - 1.0).abs() < TOLERANCE);
    let is_free = drawings.iter().all(|drawing| drawing.2);
    (1..=4)
        .map(|factor| most * f64::from(factor))
        .find(|rise| !is_free || fits(rise))
        .unwrap_or(most)
}

/// The room of a component, in cells: half a `gap` on each side, or what its labels take.
fn with_labels(
    nodes: &[Node],
    points: &[Point],
    page_spec: Option<&PageSpec>,
    cell: Mm,
    gap: f64,
) -> Rect {
    let own = page_spec.iter().flat_map(|page_spec| &page_spec.labels).filter_map(|label_spec| {
        let (at, width) = (
            points[nodes.binary_search(&Node::new(label_spec.site)).ok()?],
            label_spec.shapes[0][0].size.x / cell,
        );
        // The label of a node between others stands beside it.
        let is_between = points.iter().any(|p| p.y > at.y) && points.iter().any(|p| p.y < at.y);
        Some(Rect::at(at).padded(if is_between { width } else { width / 2.0 } + 0.1 * gap, 0.0))
    });
    own.fold(Rect::around(points).padded(gap / 2.0, 0.0), Rect::union)
}

/// The shift of each box that arranges the boxes in centred rows of about equal length, none much
/// wider than `widest`. The boxes of a row stand on one line.
pub fn in_rows(boxes: &[Rect], widest: f64, row_gap: f64) -> Vec<Point> {
    let width = |rect: &Rect| rect.size().x;
    let total: f64 = boxes.iter().map(width).sum();
    let even = total / (total / widest).ceil().max(1.0);
    let (mut rows, mut used): (Vec<Vec<Rect>>, f64) = (Vec::new(), 0.0);
    for rect in boxes {
        match rows.last_mut().filter(|_| used + width(rect) / 2.0 <= even) {
            Some(row) => row.push(*rect),
            None => (used, ()) = (0.0, rows.push(vec![*rect])),
        }
        used += width(rect);
    }
    let (mut shifts, mut y) = (Vec::new(), 0.0);
    for row in rows {
        y -= row.iter().map(|rect| rect.size().y).fold(0.0, f64::max) + row_gap;
        let mut x = -(row.iter().map(width).sum::<f64>() / 2.0).round();
        let mut right = None;
        for rect in row {
            // Each shift is whole, and equal boxes get equal steps.
            x += right.map_or(-rect.min.x, |right: f64| right - rect.min.x - 0.25).ceil();
            shifts.push(point(x, y.round()));
            right = Some(rect.max.x);
        }
    }
    shifts
}
