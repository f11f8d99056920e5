//! The choices that shape a layout, and the search budgets that follow from them.

use crate::lattice::Order;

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

    /// The work of the whole grid search, in vector steps of a few nanoseconds.
    pub fn grid_steps(self, order: &Order) -> usize {
        let edges = order.edges.len();
        // Most goes to the sizes that are printed, where a longer search still shows.
        let printed = (if edges <= 22 { 130 } else { 400 } * edges.min(100).pow(3)).min(16_000_000);
        let normal = printed.max(2400 * edges.min(45) * edges.min(2000)).max(300_000);
        (normal / 5).saturating_mul(self.scaled([1, 5, 40]))
    }

    /// The conflicts that a SAT solver may meet in a small problem.
    pub fn proof_steps(self) -> usize {
        self.scaled([50_000, 400_000, 4_000_000])
    }
}
