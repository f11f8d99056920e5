//! The components of an order, each drawn by itself and put on one grid.

use crate::diagnostic::Result;
use crate::geometry::{Point, Rect, point};
use crate::lattice::{Order, decomposition};
use crate::layout::brief::Brief;
use crate::layout::quality::Drawing;
use crate::layout::{AddedPairs, DENSE_FROM, Grid, Layout, Settings};
use crate::page::Sheet;

/// The least that a mean edge may shrink to, as a share of the usual one, before a row is broken.
const SHORTEST_EDGE: f64 = 0.7;

/// The nodes of each component, in the order in which the components were first named.
pub fn of(order: &Order, brief: &Brief) -> Vec<Vec<usize>> {
    let mut components = decomposition::connected(order);
    let first_column =
        |nodes: &Vec<usize>| nodes.iter().filter_map(|&node| *brief.columns.get(node)?).min();
    components.sort_by_cached_key(|nodes| first_column(nodes).unwrap_or(usize::MAX));
    components
}

/// Additive drawings side by side. `draw` lays out one component.
pub fn side_by_side(
    order: &Order,
    components: Vec<Vec<usize>>,
    settings: &Settings,
    brief: &Brief,
    mut draw: impl FnMut(&Order, &Brief) -> Result<Layout>,
) -> Result<Layout> {
    let (mut drawings, mut loosened, mut added) = (Vec::new(), Vec::new(), 0);
    for nodes in &components {
        let own = order.restricted(nodes);
        let mut own_brief = Brief { is_poset: !own.is_lattice(), ..brief.restricted(nodes) };
        let share = (nodes.len() as f64 / order.len() as f64).sqrt();
        own_brief.sheet.iter_mut().for_each(|sheet| sheet.room.x *= share);
        let layout = draw(&own, &own_brief)?;
        let pins: Vec<usize> =
            (0..brief.pins.len()).filter(|&at| nodes.contains(&brief.pins[at].node)).collect();
        loosened.extend(layout.loosened.iter().map(|&at| pins[at]));
        added += layout.extension.map_or(0, |pairs| pairs.count);
        let rise = Drawing { points: &layout.points, edges: &own.edges }.mean_rise();
        drawings.push((layout.points, rise, own_brief.is_free()));
    }
    loosened.sort_unstable();

    let rise = common_rise(&drawings);
    // The edges of a dense drawing are about twice the usual length.
    let has_dense = components.iter().any(|nodes| nodes.len() >= DENSE_FROM);
    let gap = if order.edges.is_empty() || has_dense { rise / 2.0 } else { rise }.round();
    let drawings = drawings.into_iter().map(|(points, own, is_free)| {
        let factor =
            if settings.grid == Grid::Off { rise / own } else { (rise / own).round().max(1.0) };
        points.into_iter().map(|p| if is_free { p * factor } else { p }).collect()
    });
    let drawings: Vec<Vec<Point>> = drawings.collect();
    let cell = brief.sheet.as_ref().map_or(1.0, |sheet| sheet.usual_edge / gap);
    let boxes: Vec<Rect> = components
        .iter()
        .zip(&drawings)
        .map(|(nodes, points)| with_labels(nodes, points, brief.sheet.as_ref(), cell, gap))
        .collect();
    let widest =
        brief.sheet.as_ref().map_or(12.0 * gap, |sheet| sheet.room.x / (SHORTEST_EDGE * cell));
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

/// The least rise of which each drawing's is nearly a whole part.
fn common_rise(drawings: &[(Vec<Point>, f64, bool)]) -> f64 {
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
    nodes: &[usize],
    points: &[Point],
    sheet: Option<&Sheet>,
    cell: f64,
    gap: f64,
) -> Rect {
    let own = sheet.iter().flat_map(|sheet| &sheet.texts).filter_map(|text| {
        let (at, width) =
            (points[nodes.binary_search(&text.site).ok()?], text.shapes[0][0].size.x / cell);
        // The label of a node between others stands beside it.
        let is_between = points.iter().any(|p| p.y > at.y) && points.iter().any(|p| p.y < at.y);
        Some(Rect::at(at).padded(if is_between { width } else { width / 2.0 } + 0.1 * gap, 0.0))
    });
    own.fold(Rect::around(points).padded(gap / 2.0, 0.0), Rect::union)
}

/// The shift of each box: rows of about equal length, centred, of boxes that stand on one line.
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
