//! The choices that shape a layout, and the search budgets that follow from them.

use crate::lattice::Order;

/// From so many nodes on, a drawing needs all the room of its page.
pub const DENSE_FROM: usize = 41;

// Budgets of the grid search, in vector steps of a few nanoseconds.
/// For each cube of the edges of a sparse drawing, and its bounds.
const SPARSE_STEPS: usize = 130;
const LEAST_SPARSE_STEPS: usize = 200_000;
const MOST_SPARSE_STEPS: usize = 8_000_000;
/// For each edge of a dense drawing, and of one that is too large for a page.
const DENSE_STEPS: usize = 130_000;
const LARGE_STEPS: usize = 108_000;
/// For each edge of a dense drawing on its page. Labels take some of that page, so it needs more.
const ROOM_STEPS: usize = 850_000;
const LABELLED_ROOM_STEPS: usize = 2_000_000;
/// For each pair of an edge and a label, and their bound.
const LABEL_STEPS: usize = 60_000;
const MOST_LABEL_STEPS: usize = 45_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Method {
    #[default]
    DimFlux,
    DimDraw,
    Fdp,
}

/// Whose vectors place the nodes.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Additive {
    #[default]
    Both,
    Attributes,
    Objects,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Grid {
    #[default]
    Auto,
    Off,
    /// How many cells a mean edge rises.
    Rise(f64),
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Effort {
    Quick,
    #[default]
    Normal,
    Thorough,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Settings {
    pub method: Method,
    pub additive: Additive,
    pub grid: Grid,
    pub effort: Effort,
    pub exact: bool,
    pub seed: u64,
    pub mirror: bool,
}

impl Settings {
    /// How many starts are carried through the forces. The grid search profits from more of them.
    pub fn starts(&self, order: &Order) -> usize {
        let usual = match (order.len(), self.grid) {
            (101.., _) => 2,
            (_, Grid::Off) | (..=10, _) => 4,
            (..=16 | 41.., _) => 8,
            _ => 14,
        };
        self.effort.scaled([2, usual, 3 * usual])
    }
}

/// Budgets count steps, never seconds, so that a slow or busy machine draws the same figure.
impl Effort {
    fn scaled(self, [quick, normal, thorough]: [usize; 3]) -> usize {
        match self {
            Self::Quick => quick,
            Self::Normal => normal,
            Self::Thorough => thorough,
        }
    }

    /// How often one annealing run of the extension moves each node. A sweep is quadratic.
    pub fn sweeps(self, order: &Order) -> usize {
        let affordable = 100_000_000 / order.len().pow(2);
        self.scaled([10, 30, 60]).min(affordable.max(2))
    }

    /// How often the forces are evaluated for one start.
    pub fn evaluations(self, order: &Order) -> usize {
        let affordable = 1_000_000_000 / (order.len() * order.edges.len()).max(1);
        self.scaled([50, 100, 400]).min(self.scaled([1, 1, 4]) * affordable.max(8))
    }

    fn steps(self, normal: usize) -> usize {
        (normal / 5).saturating_mul(self.scaled([1, 5, 40]))
    }

    /// The work of the search for a good shape on the grid.
    pub fn grid_steps(self, order: &Order) -> usize {
        let edges = order.edges.len();
        self.steps(match order.len() {
            ..DENSE_FROM => {
                (SPARSE_STEPS * edges.min(100).pow(3)).clamp(LEAST_SPARSE_STEPS, MOST_SPARSE_STEPS)
            }
            DENSE_FROM..=100 => DENSE_STEPS * edges.min(250),
            _ => LARGE_STEPS * edges.min(2000),
        })
    }

    /// The further work of making a dense drawing clear at the size of its page.
    pub fn room_steps(self, order: &Order, labels: usize) -> usize {
        let each = if labels > 0 { LABELLED_ROOM_STEPS } else { ROOM_STEPS };
        self.steps(if order.len() < DENSE_FROM { 0 } else { each * order.edges.len().min(250) })
    }

    /// The further work of making room for so many labels.
    pub fn label_steps(self, order: &Order, labels: usize) -> usize {
        self.steps(LABEL_STEPS.saturating_mul(order.edges.len() * labels).min(MOST_LABEL_STEPS))
    }

    /// The conflicts that a SAT solver may meet in a small problem.
    pub fn proof_steps(self) -> usize {
        self.scaled([50_000, 400_000, 4_000_000])
    }
}
