mod familiar;
mod guidance;
mod methods;
mod stages;

use super::*;
use crate::context::Context;
use crate::testing::*;

fn laid_out(order: &Order, settings: &str) -> Layout {
    lay_out(
        order,
        &options(settings).layout,
        &Constraints::default(),
        &Progress::default(),
        &mut Vec::new(),
    )
    .unwrap()
}

fn distance_to_additive(order: &Order, additive: Additive, points: &[Point]) -> f64 {
    let projected = AdditiveSpace::new(order, additive).basis.project(points);
    points.iter().zip(projected).map(|(&p, near)| (p - near).length()).fold(0.0, f64::max)
}

/// Additive, on the grid unless that is off, every edge rising, and no node on another edge.
fn assert_sound(context: &Context, settings: &str) -> Vec<Point> {
    let (order, layout) = (order(context), options(settings).layout);
    let points = laid_out(&order, settings).points;
    let (drawing, edges) = (Drawing { points: &points, edges: &order.edges }, &order.edges);
    assert!(distance_to_additive(&order, layout.additive, &points) < 1e-8, "{settings}: {edges:?}");
    assert!(
        layout.grid == GridSetting::Off || points.iter().all(|p| *p == p.rounded()),
        "{settings}: {edges:?}"
    );
    assert!(edges.iter().all(|&(a, b)| points[a].y < points[b].y), "{settings}: {edges:?}");
    assert!(drawing.clearance() > 1e-6, "{settings}: {edges:?}");
    points
}
