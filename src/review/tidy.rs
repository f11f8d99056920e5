//! Moving the nodes of a hand-written diagram to the nearest additive place on a grid.

use super::hand_drawn::{HandDrawn, is_additive};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::document::diagram::WrittenDiagram;
use crate::geometry::Point;
use crate::layout::grid::nearest;
use crate::layout::projection::AdditiveSpace;
use crate::layout::quality::Drawing;
use crate::layout::{self, GridSetting, LayoutSettings};

/// Unless the author says otherwise, a mean edge rises at least this many cells.
const USUAL_RISE: f64 = 4.0;

/// The coordinates to be replaced, each with its new text.
pub fn edits(body: &Span, settings: &LayoutSettings) -> Result<Vec<(Span, String)>> {
    let written = WrittenDiagram::parse(body)?;
    let drawn = HandDrawn::of(&written)?;
    let order = drawn.lattice.as_ref().ok_or_else(|| {
        Diagnostic::error("this is not the line diagram of a lattice")
            .hint("any two nodes need a join and a meet, and edges may only join neighbours")
    })?;
    let points = tidied(&layout::additive_space(order, settings.additive)?, &drawn, settings.grid)
        .ok_or_else(|| {
            Diagnostic::error("no additive diagram near this one keeps its nodes off the edges")
                .hint("move its nodes further apart")
        })?;
    let mut edits = Vec::new();
    for (&node, p) in drawn.sequence.iter().zip(points) {
        let old = &written.nodes[node];
        for (span, (new, old)) in
            old.coordinates.iter().zip([(p.x, old.position.x), (p.y, old.position.y)])
        {
            // Adding zero turns -0 into 0.
            edits.extend(
                ((new - old).abs() > 1e-7)
                    .then(|| (span.clone(), ((new * 1e6).round() / 1e6 + 0.0).to_string())),
            );
        }
    }
    Ok(edits)
}

fn tidied(space: &AdditiveSpace, drawn: &HandDrawn, grid: GridSetting) -> Option<Vec<Point>> {
    let is_sound = drawn.drawing().is_valid() && is_additive(space, &drawn.points, 1e-5);
    let mut target = space.basis.project(&drawn.points);
    if (Drawing { points: &target, edges: &drawn.edges }).edges_not_rising().next().is_some() {
        let rising = space.positions(&space.rising_vectors(&drawn.points));
        let drift = nearest::mean_offset(&rising, &target);
        target = rising.into_iter().map(|p| p + drift).collect();
    }
    let rise = Drawing { points: &target, edges: &drawn.edges }.mean_rise();
    let wanted = match grid {
        GridSetting::Off if is_sound => return Some(drawn.points.clone()),
        // The four decimals that are written are a grid too, and keep the result exactly additive.
        GridSetting::Off => 1e-4,
        GridSetting::Auto => rise / USUAL_RISE,
        GridSetting::Rise(cells) => rise / cells,
    };
    let is_on = |cell: f64| {
        drawn.points.iter().all(|&p| (p - (p * (1.0 / cell)).rounded() * cell).length() < 1e-7)
    };
    if is_sound && round_numbers(wanted * 2.0).take_while(|&cell| cell > wanted / 8.0).any(is_on) {
        return Some(drawn.points.clone());
    }
    round_numbers(wanted).take(4).find_map(|cell| {
        let in_cells: Vec<Point> = target.iter().map(|&p| p * (1.0 / cell)).collect();
        Some(nearest::snapped(space, &in_cells)?.into_iter().map(|p| p * cell).collect())
    })
}

/// …, 1, 0.5, 0.25, 0.2, 0.1, …, from `most` down to a millionth.
fn round_numbers(most: f64) -> impl Iterator<Item = f64> {
    let decade =
        |exponent: i32| [10.0, 5.0, 2.5, 2.0].map(|digits| digits * libm::exp10(exponent.into()));
    (-5..10).rev().flat_map(decade).filter(move |&number| number <= most * 1.001)
}
