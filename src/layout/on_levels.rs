//! A whole order on levels: each component is searched by itself, and all share their lines.

use super::components::{self, in_rows};
use super::constraints::Constraints;
use super::grid::level_search::{LevelDrawing, LevelSearch};
use super::grid_point::common_divisor;
use super::levels::ranks::{self, LEVEL, LevelLines, Ranks};
use super::levels::room::{self, BETWEEN, HalfSizes};
use super::levels::starts::STEP;
use super::quality::Drawing;
use super::{GridSetting, LayoutSettings};
use crate::geometry::{Mm, Point, Rect, point};
use crate::lattice::{Node, Order, automorphism};
use crate::progress::Progress;

/// Components stay in one row while type of this share of the usual size would make it fit.
const SMALLEST_TYPE: f64 = 0.89;

/// Whole places at which every edge rises, and no node lies on another edge.
pub fn points(
    order: &Order,
    settings: &LayoutSettings,
    constraints: &Constraints,
    progress: &Progress,
) -> Vec<Point> {
    let (rankings, components) =
        (ranks::choices(order, &constraints.lines), components::of(order, constraints));
    let points =
        as_modelled(order, constraints, &rankings).unwrap_or_else(|| match components.len() {
            1 => connected(order, &rankings, settings, constraints, progress).points,
            _ => side_by_side(order, &components, &rankings, settings, constraints, progress),
        });
    let GridSetting::Rise(wanted) = settings.grid else { return points };
    let relative = || points.iter().map(|&p| p - points[0]);
    let divisor = relative().flat_map(|p| [p.x as i32, p.y as i32]).fold(0, common_divisor).max(1);
    let rise = Drawing { points: &points, edges: &order.edges }.mean_rise() / f64::from(divisor);
    let factor = (wanted / rise).round().max(1.0);
    relative().map(|p| (p * (factor / f64::from(divisor))).rounded()).collect()
}

/// The model itself, if it is a drawing of the same order on the same lines.
fn as_modelled(order: &Order, constraints: &Constraints, rankings: &[Ranks]) -> Option<Vec<Point>> {
    let points = &constraints.model.as_ref().filter(|model| model.is_whole)?.points;
    let is_level = |ranks: &Ranks| {
        let rows = LevelLines::of(ranks).rows;
        rows.iter().all(|row| row.iter().all(|&node| points[node].y == points[row[0]].y))
            && rows.is_sorted_by(|a, b| points[a[0]].y < points[b[0]].y)
    };
    let is_sound = points.iter().all(|p| *p == p.rounded())
        && (0..points.len()).all(|node| !points[..node].contains(&points[node]))
        && Drawing { points, edges: &order.edges }.is_valid();
    (is_sound && rankings.iter().any(is_level)).then(|| points.clone())
}

fn connected(
    order: &Order,
    rankings: &[Ranks],
    settings: &LayoutSettings,
    constraints: &Constraints,
    progress: &Progress,
) -> LevelDrawing {
    if order.edges.is_empty() {
        let side = room::usual_step(constraints.page_spec.as_ref()) / f64::from(STEP);
        return LevelDrawing {
            points: vec![Point::default()],
            ranking: 0,
            cell: point(side, side),
        };
    }
    // A canonical copy gives components of one shape the same drawing.
    let number = automorphism::canonical_numbers(order);
    let nodes = crate::lattice::inverse(&number);
    let rankings: Vec<Ranks> = rankings.iter().map(|ranks| part(ranks, &nodes)).collect();
    let (order, constraints) = (&order.renumbered(&number), &constraints.renumbered(&number));
    let found =
        LevelSearch::new(order, settings, constraints, &progress.task(order.len())).best(&rankings);
    LevelDrawing { points: part(&found.points, &number), ..found }
}

fn part<T: Copy>(values: &[T], nodes: &[Node]) -> Vec<T> {
    nodes.iter().map(|&node| values[node]).collect()
}

fn side_by_side(
    order: &Order,
    components: &[Vec<Node>],
    rankings: &[Ranks],
    settings: &LayoutSettings,
    constraints: &Constraints,
    progress: &Progress,
) -> Vec<Point> {
    let page_spec = constraints.page_spec.as_ref();
    let half_sizes = HalfSizes::of(order.len(), page_spec, 0).with_labels(page_spec);
    let (usual, width) = (room::usual_step(page_spec), page_spec.map(|page_spec| page_spec.room.x));
    // The author's lines run through all components, which must then agree on a ranking and a row.
    let has_lines = constraints.lines.iter().any(Option::is_some);
    let rankings = if has_lines { &rankings[..1] } else { rankings };
    let need = |nodes: &Vec<Node>| {
        let of_row = |row: &Vec<Node>| -> Mm {
            row.iter().map(|&at| 2.0 * half_sizes.best(nodes[at]).x + BETWEEN[0]).sum()
        };
        LevelLines::of(&part(&rankings[0], nodes)).rows.iter().map(of_row).fold(Mm::ZERO, Mm::max)
    };
    let needs: Vec<Mm> = components.iter().map(need).collect();
    let total: Mm = needs.iter().copied().sum();

    let draw = |(nodes, need): (&Vec<Node>, &Mm)| {
        let mut own = constraints.restricted(nodes);
        for page_spec in
            own.page_spec.iter_mut().filter(|own| has_lines || SMALLEST_TYPE * total <= own.room.x)
        {
            page_spec.room.x = (page_spec.room.x * need.0 / total.0).max(*need) - BETWEEN[1];
        }
        let mut rankings: Vec<Ranks> = rankings.iter().map(|ranks| part(ranks, nodes)).collect();
        rankings.dedup();
        let found = connected(&order.restricted(nodes), &rankings, settings, &own, progress);
        let lines = LevelLines::of(&rankings[found.ranking]);
        (found, lines)
    };
    let drawn: Vec<(LevelDrawing, LevelLines)> = components.iter().zip(&needs).map(draw).collect();

    // Where the room is short, the gaps between the components shrink, and need a finer grid.
    let is_short = width.is_some_and(|width| total + usual * components.len() as f64 / 2.0 > width);
    let finest = drawn.iter().map(|own| own.0.cell.x).fold(usual / f64::from(STEP), Mm::min);
    let cell = if is_short { finest / (finest / Mm(0.7)).ceil() } else { finest };
    let rise_of = |(found, lines): &(LevelDrawing, LevelLines)| {
        Rect::around(&found.points).size().y / lines.span().max(0.5)
    };
    let rise = drawn.iter().map(|own| rise_of(own) * own.0.cell.y).fold(usual, Mm::max);
    let rank_cells = (rise / cell / f64::from(LEVEL)).round().max(1.0);
    let scaled = |(own @ (found, lines), nodes): (&(LevelDrawing, LevelLines), &Vec<Node>)| {
        let across = (found.cell.x / cell).round().max(1.0);
        let (up, low) = (
            f64::from(LEVEL) * rank_cells / rise_of(own).max(1.0),
            Rect::around(&found.points).min.y,
        );
        let base = f64::from(lines.heights[0]) * rank_cells;
        let exact: Vec<Point> =
            found.points.iter().map(|p| point(p.x * across, base + (p.y - low) * up)).collect();
        // Only staggered nodes lose anything by rounding.
        let whole: Vec<Point> = exact.iter().map(|p| p.rounded()).collect();
        let edges = &order.restricted(nodes).edges;
        if (Drawing { points: &whole, edges }).is_valid() { whole } else { exact }
    };
    let drawings: Vec<Vec<Point>> = drawn.iter().zip(components).map(scaled).collect();

    let bounds = |(nodes, points): (&Vec<Node>, &Vec<Point>)| {
        let of_node =
            |(&node, &p): (&Node, &Point)| Rect::at(p).padded(half_sizes.best(node).x / cell, 0.0);
        nodes.iter().zip(points).map(of_node).fold(Rect::at(point(points[0].x, 0.0)), Rect::union)
    };
    let boxes = spaced(
        components.iter().zip(&drawings).map(bounds).collect(),
        usual / cell,
        width.map(|own| own / cell),
        cell,
    );
    let widest = match width {
        _ if has_lines => f64::INFINITY,
        Some(width) => width / (SMALLEST_TYPE * cell),
        None => 12.0 * usual / cell,
    };
    let mut points = vec![Point::default(); order.len()];
    let shifts = in_rows(
        &boxes,
        widest,
        (if order.edges.is_empty() { 1.0 } else { 1.5 } * usual / cell).round(),
    );
    for ((nodes, own), shift) in components.iter().zip(drawings).zip(shifts) {
        nodes.iter().zip(own).for_each(|(&node, p)| points[node] = p + shift);
    }
    points
}

/// The boxes with margins, which are as wide as the `width` allows and at most make a `usual` step.
/// Boxes of about one width get the same width, so that they stand at even steps. All lengths are
/// in cells of this `side`.
fn spaced(mut boxes: Vec<Rect>, usual: f64, width: Option<f64>, side: Mm) -> Vec<Rect> {
    let (count, [comfort, least]) = (boxes.len() as f64, BETWEEN.map(|gap| gap / side));
    let widths = |boxes: &[Rect]| Vec::from_iter(boxes.iter().map(|own| own.size().x));
    let own = widths(&boxes);
    let (narrowest, widest) =
        own.iter().fold((f64::MAX, 0.0), |all, &x| (all.0.min(x), x.max(all.1)));
    if widest - narrowest <= usual / 2.0
        && width
            .is_none_or(|all| count * (widest + comfort) <= all || own.iter().sum::<f64>() > all)
    {
        boxes.iter_mut().for_each(|own| *own = own.padded((widest - own.size().x) / 2.0, 0.0));
    }
    let spare = width.map_or(f64::MAX, |all| (all - widths(&boxes).iter().sum::<f64>()) / count);
    // Boxes that go into several rows in any case need not be tight.
    let gap =
        if spare < 0.0 { comfort } else { spare.clamp(2.0 * least, comfort.max(0.65 * usual)) };
    boxes.into_iter().map(|own| own.padded(gap / 2.0, 0.0)).collect()
}
