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

/// Budgets count steps, never seconds, so that a slow or busy machine draws the same figure.
impl Effort {
    fn scaled(self, [quick, normal, thorough]: [usize; 3]) -> usize {
        match self {
            Self::Quick => quick,
            Self::Normal => normal,
            Self::Thorough => thorough,
        }
    }

    /// How many starts are carried through the forces.
    pub fn starts(self, order: &Order) -> usize {
        let usual = if order.len() <= 100 { super::tune(33, 6.0) as usize } else { 2 };
        self.scaled([2, usual, 3 * usual])
    }

    /// How often one annealing run of the extension moves each node. A sweep is quadratic.
    pub fn sweeps(self, order: &Order) -> usize {
        let affordable = 100_000_000 / order.len().pow(2);
        (self.scaled([10, super::tune(34, 20.0) as usize, 60])).min(affordable.max(2))
    }

    /// How often the forces are evaluated for one start.
    pub fn evaluations(self, order: &Order) -> usize {
        let affordable = 1_000_000_000 / (order.len() * order.edges.len()).max(1);
        self.scaled([50, super::tune(35, 100.0) as usize, 400])
            .min(self.scaled([1, 1, 4]) * affordable.max(8))
    }

    /// The work of the whole grid search, in vector steps of a few nanoseconds.
    pub fn grid_steps(self, order: &Order) -> usize {
        let edges = order.edges.len();
        let normal = (super::tune(36, 2400.0) as usize * edges * edges)
            .min(super::tune(37, 130_000.0) as usize * edges.min(2000));
        (normal / 5).saturating_mul(self.scaled([1, 5, 40]))
    }

    /// The conflicts that a SAT solver may meet in a small problem.
    pub fn proof_steps(self) -> usize {
        self.scaled([50_000, 400_000, 4_000_000])
    }
}
