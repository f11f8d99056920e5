//! The search among drawings in which each node keeps the height of its rank.
//!
//! [`LevelSearch::best`] first looks for the best `shapes`, with even steps and no regard to names.
//! A few of those are then given room for the names in several ways, and annealed further
//! `on_page`.

mod on_page;
mod shapes;
mod shared;

use crate::geometry::point;
use crate::lattice::Node;
use crate::layout::levels::ranks::{LevelLines, Ranks};
use crate::layout::sides::Sides;
use shared::{EvenDrawing, FINALISTS};
pub use shared::{LevelDrawing, LevelSearch, MOST_ADDITIVE};

impl LevelSearch<'_> {
    /// The best drawing with one of these `rankings`. No node of it lies on an edge.
    pub fn best(&self, rankings: &[Ranks]) -> LevelDrawing {
        let all: Vec<LevelLines> = rankings.iter().map(|ranks| LevelLines::of(ranks)).collect();
        let guide = self.guide(&all[0]);
        let sides =
            Sides::of_points(self.order, &Vec::from_iter(guide.iter().map(|&x| point(x, 0.0))));
        let of_ranking = |ranking: usize| self.even_drawings(&all, ranking, &guide, &sides);
        let mut even_drawings: Vec<EvenDrawing> = (0..all.len()).flat_map(of_ranking).collect();
        even_drawings
            .sort_by(|a, b| a.score.0.cmp(&b.score.0).then(a.score.1.total_cmp(&b.score.1)));
        even_drawings.dedup_by(|a, b| (a.score.1 - b.score.1).abs() < 1e-4);
        let (mut is_shown, mut count) = (vec![false; all.len()], 0);
        even_drawings.retain(|own| {
            count += 1;
            !std::mem::replace(&mut is_shown[own.ranking], true) || count <= FINALISTS
        });
        let best = self.on_page(&all, &even_drawings);
        LevelDrawing { points: sides.facing(self.cleared(best.points)), ..best }
    }

    /// For each node, the x that it would have if only the model counted, or without a model only
    /// the order of the names.
    fn guide(&self, lines: &LevelLines) -> Vec<f64> {
        if let Some(model) = &self.constraints.model {
            return model.points.iter().map(|p| p.x).collect();
        }
        let column = |node: Node| node.entry(&self.constraints.columns).copied().flatten();
        if self.order.nodes().any(|node| column(node).is_none()) {
            return Sides::weights_of_table(self.order, &self.constraints.columns);
        }
        let mut guide = vec![0.0; self.order.len()];
        for mut row in lines.rows.iter().cloned() {
            row.sort_by_key(|&node| column(node));
            let middle = (row.len() - 1) as f64 / 2.0;
            row.iter().enumerate().for_each(|(index, &node)| guide[node] = index as f64 - middle);
        }
        guide
    }
}
