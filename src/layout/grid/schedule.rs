//! The rounds of the search on the grid, and how much work each may take.
//!
//! Work is counted in *vector steps*, each about one operation on all lanes and a few nanoseconds.
//! It is never counted in seconds, so that a slow or busy machine draws the same figure.

use crate::lattice::Order;
use crate::layout::settings::{DENSE_FROM, Effort, MOST_ON_PAGE};

/// What drawings are judged by. An additive drawing goes through the first three stages, of which
/// each adds to the one before. A drawing on levels goes through `Levels` and then `Gaps` or
/// `Names`.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// The drawing alone.
    Shape,
    /// The printed size. A dense drawing makes room between its nodes and edges without the
    /// labels first, which would slow that down.
    Room,
    /// The printed size and the labels.
    Labels,
    /// The drawing on levels alone.
    Levels,
    /// The printed size of a dense drawing of dots on levels, without its labels.
    Gaps,
    /// The printed size and the labels of any other drawing on levels.
    Names,
}

/// One run of annealing for each drawing that is still in the pool.
#[derive(Clone, Copy)]
pub struct Round {
    pub stage: Stage,
    /// How many of the best drawings go into the round.
    pub survivors: usize,
    /// The temperature that it starts at.
    pub heat: f32,
    /// How the grid changes before the round.
    pub regrid: Regrid,
}

/// A change of a drawing's grid.
#[derive(Clone, Copy, PartialEq)]
pub enum Regrid {
    No,
    /// As coarse as the drawing allows.
    Coarsest,
    /// Twice as fine, if the drawing is dense and short of room.
    Finer,
}

const fn round(stage: Stage, survivors: usize, heat: f32, regrid: Regrid) -> Round {
    Round { stage, survivors, heat, regrid }
}

/// All rounds in order. The first round of a search takes all starts, and stays cool to keep their
/// structure. Making room takes long, hot runs.
const SCHEDULE: [Round; 17] = [
    round(Stage::Shape, usize::MAX, 0.05, Regrid::No),
    round(Stage::Shape, 6, 0.16, Regrid::No),
    round(Stage::Shape, 2, 0.06, Regrid::Coarsest),
    round(Stage::Room, 2, 1.5, Regrid::Finer),
    round(Stage::Room, 2, 1.3, Regrid::Finer),
    round(Stage::Room, 2, 0.7, Regrid::Finer),
    round(Stage::Labels, 12, 0.8, Regrid::No),
    round(Stage::Labels, 4, 1.3, Regrid::No),
    round(Stage::Labels, 2, 0.44, Regrid::No),
    round(Stage::Levels, usize::MAX, 0.15, Regrid::No),
    round(Stage::Levels, 6, 0.4, Regrid::No),
    round(Stage::Levels, 2, 0.15, Regrid::No),
    round(Stage::Gaps, 4, 0.5, Regrid::No),
    round(Stage::Gaps, 2, 0.8, Regrid::No),
    round(Stage::Names, usize::MAX, 0.05, Regrid::No),
    round(Stage::Names, 4, 0.3, Regrid::No),
    round(Stage::Names, 2, 0.15, Regrid::No),
];

impl Stage {
    /// The stage's rounds, each with its budget in vector steps; none if a drawing of this size
    /// skips the stage.
    pub fn rounds(self, effort: Effort, order: &Order, labels: usize) -> Vec<(Round, usize)> {
        let own = || SCHEDULE.into_iter().filter(|round| round.stage == self);
        let steps = (self.steps(order, labels) / 5).saturating_mul(effort.scaled([1, 5, 40]));
        own().filter(|_| steps > 0).map(|round| (round, steps / own().count())).collect()
    }

    /// The stage's budget in vector steps, which changes with the size of the drawing without a
    /// jump. Room matters more as a drawing becomes dense, and nothing on the page helps one that
    /// has far too many nodes for it.
    fn steps(self, order: &Order, labels: usize) -> usize {
        let (nodes, edges) = (order.len(), order.edges.len().min(2000));
        let while_it_helps = |steps: usize| steps / 60 * MOST_ON_PAGE.saturating_sub(nodes).min(60);
        match self {
            Self::Shape => {
                (130 * edges.min(300).pow(3)).clamp(200_000, 8_000_000.max(100_000 * edges))
            }
            Self::Room => {
                let each = if labels > 0 { 2_100_000 } else { 1_400_000 };
                while_it_helps(each * (nodes + 10).saturating_sub(DENSE_FROM).min(30))
            }
            Self::Labels => while_it_helps(1100 * (edges * labels * labels).min(33_000)),
            Self::Levels => (1000 * edges.min(160).pow(2)).max(40_000),
            Self::Gaps => 200_000 * edges.min(200),
            Self::Names => 100_000 * edges.min(150),
        }
    }
}
