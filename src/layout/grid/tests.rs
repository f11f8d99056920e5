use super::conflicts::Conflicts;
use super::moves::{Moves, shifts};
use super::state::{REACH, SearchState};
use super::stats::{DrawingStats, EdgeStats};
use super::*;
use crate::layout::quality::Drawing;
use crate::layout::{Additive, extension};
use crate::testing::*;

/// In a small lattice, and in one large enough for the spatial index and for partial recounts.
#[test]
fn the_running_cost_agrees_with_a_count_from_scratch() {
    for context in [random_context(1, 7, 6), random_context(2, 24, 13)] {
        let order = order(&context);
        let (space, edges) = (AdditiveSpace::new(&order, Additive::Both), &order.edges);
        let (moves, cost) = (
            Moves::plain(&order, &shifts(&space, &[])),
            Cost::new(&order, false, None, Vec::new()),
        );
        let mut random = Random::new(0, 0);
        let start = space.rising_vectors(&extension::anneal(&order, 5, &mut random).positions());
        let seeds = Seeds::free(&space, &[start]);
        let mut state = SearchState::new(
            seeds.rounded(0, GridScale { rise: 6.0, is_layered: false }).unwrap().1,
            edges,
            &moves,
            &cost,
        );
        let shape_of = |positions: &[GridPoint]| {
            DrawingStats::new(
                positions,
                &edges.iter().map(|&edge| EdgeStats::between(positions, edge)).collect::<Vec<_>>(),
            )
        };
        let reach = REACH * shape_of(&state.positions).sums.length as f32 / edges.len() as f32;
        let mut taken = 0;
        for _ in 0..1500 {
            let mut step =
                || (random.pick(&moves.list), *random.pick(&[[1, 0], [-1, 0], [0, 1], [0, -1]]));
            taken += usize::from(state.attempt(&[step(), step()], 0.5));
        }
        assert!(taken > 20);
        let points: Vec<Point> = state.positions.iter().copied().map(point_of).collect();
        let drawing = Drawing { points: &points, edges };
        assert_eq!(state.tally.crossings, 2 * drawing.crossings() as i64);
        assert_eq!(cost.faults(&state.tally).0, drawing.nodes_on_edges().count() as i64);
        let (stats, tally) =
            (shape_of(&state.positions), Conflicts::new(&state.positions, edges, reach).all());
        let fresh = cost.of_shape(&stats, &state.positions) + cost.of_conflicts(&tally, &stats);
        assert!((state.cost() - fresh).abs() < 1e-3, "{} {fresh}", state.cost());
    }
}
