//! `\move`: one node goes by a step, and the others follow as far as additivity asks.

use crate::diagnostic::{Diagnostic, Result};
use crate::geometry::{Point, point};
use crate::lattice::{Edge, Node, Order};
use crate::layout::quality::Drawing;
use crate::layout::{self, GridSetting, LayoutSettings};

/// Along each axis, a step that does not fit is tried in up to so many shorter lengths.
const SHORTENINGS: usize = 8;
/// Bounds the number of shorter steps that are tried, times the number of edges.
const MOST_WORK: usize = 8000;
/// The least rise of an edge after a move, in cells. Without a grid, a rounding error must not pass
/// for a rise.
const LEAST_RISE: f64 = 0.005;

/// Moves the node by the step, or by the nearest shorter one that keeps the diagram valid, with a
/// warning. A step that once fitted can stop fitting when an upgrade changes the layout.
pub fn as_far_as_possible(
    order: &Order,
    settings: &LayoutSettings,
    points: &mut Vec<Point>,
    node: Node,
    step: Point,
) -> Result<Option<Diagnostic>> {
    let Some(fault) = attempt(order, settings, points, node, step)? else { return Ok(None) };
    let mut taken = None;
    for shorter in shorter(step, settings).into_iter().take(2 + MOST_WORK / (1 + order.edges.len()))
    {
        if attempt(order, settings, points, node, shorter)?.is_none() {
            taken = Some(shorter);
            break;
        }
    }
    let outcome =
        taken.map_or("is left out".into(), |Point { x, y }| format!("stops at {{{x}}}{{{y}}}"));
    Ok(Some(
        Diagnostic::warning(format!("this move would break the diagram and {outcome}: {fault}"))
            .hint("try another step, or a finer grid such as `grid=6`"),
    ))
}

/// The steps between none and this one, the nearest to it first.
fn shorter(step: Point, settings: &LayoutSettings) -> Vec<Point> {
    let unit = if settings.grid == GridSetting::Off { 100.0 } else { 1.0 };
    let lengths = |whole: f64| {
        // Adding 0 turns a -0 into a 0.
        let part = move |count: usize| {
            (whole * count as f64 / SHORTENINGS as f64 * unit).round() / unit + 0.0
        };
        let mut lengths: Vec<f64> = (0..=SHORTENINGS).map(part).collect();
        lengths.dedup();
        lengths
    };
    let heights = lengths(step.y);
    let mut steps: Vec<Point> = lengths(step.x)
        .into_iter()
        .flat_map(|x| heights.iter().map(move |&y| point(x, y)))
        .collect();
    steps.retain(|&shorter| shorter != step && shorter != Point::default());
    steps.sort_by(|&a, &b| (a - step).length().total_cmp(&(b - step).length()));
    steps
}

/// Takes the step, or says what it would break.
pub fn attempt(
    order: &Order,
    settings: &LayoutSettings,
    points: &mut Vec<Point>,
    node: Node,
    step: Point,
) -> Result<Option<String>> {
    let before = Drawing { points, edges: &order.edges }.nodes_on_edges().count();
    let mut first_fault = None;
    for drag in layout::drags(order, settings, node, step)? {
        let moved: Vec<Point> = points.iter().zip(drag).map(|(&p, change)| p + change).collect();
        let drawing = Drawing { points: &moved, edges: &order.edges };
        let sinks =
            |&&(a, b): &&Edge| moved[b].y - moved[a].y < LEAST_RISE.min(points[b].y - points[a].y);
        let flat = order
            .edges
            .iter()
            .find(sinks)
            .map(|(a, b)| format!("the edge from node {a} to node {b} would not rise"));
        let hit = || {
            let hit = drawing.nodes_on_edges().nth(before);
            hit.map(|(v, (a, b))| {
                format!("node {v} would lie on the edge from node {a} to node {b}")
            })
        };
        let Some(fault) = flat.or_else(hit) else {
            *points = layout::from_origin(moved);
            return Ok(None);
        };
        first_fault.get_or_insert(fault);
    }
    Ok(first_fault)
}
