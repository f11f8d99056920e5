//! The choices that shape a layout, and the search budgets that follow from them.

use crate::lattice::Order;

/// From this many nodes on, a drawing is *dense*: it needs all the room of its page.
pub const DENSE_FROM: usize = 41;
/// From this many nodes on, the page is too small for any drawing, and has no say in the layout.
pub const MOST_ON_PAGE: usize = 150;

/// The value of the option `layout`.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Method {
    #[default]
    DimFlux,
    DimDraw,
    Fdp,
    Levels,
}

/// Whose vectors place the nodes.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Additive {
    #[default]
    Both,
    Attributes,
    Objects,
}

/// The value of the option `grid`.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum GridSetting {
    #[default]
    Auto,
    Off,
    /// How many cells a mean edge rises.
    Rise(f64),
}

/// The value of the option `effort`, which scales the budgets of all searches.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Effort {
    Quick,
    #[default]
    Normal,
    Thorough,
}

/// The options of a figure that decide where its nodes stand.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct LayoutSettings {
    pub method: Method,
    pub additive: Additive,
    pub grid: GridSetting,
    pub effort: Effort,
    pub exact: bool,
    pub seed: u64,
    pub mirror: bool,
}

impl LayoutSettings {
    /// How many starts are carried through the forces. The grid search profits from more of them.
    pub fn starts(&self, order: &Order) -> usize {
        let usual = match (order.len(), self.grid) {
            (101.., _) => 2,
            (_, GridSetting::Off) | (..=10, _) => 4,
            (..=16 | 41.., _) => 8,
            _ => 14,
        };
        self.effort.scaled([2, usual, 3 * usual])
    }
}

impl Effort {
    /// The one of three amounts that belongs to this effort.
    pub fn scaled(self, [quick, normal, thorough]: [usize; 3]) -> usize {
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

    /// The conflicts that a SAT solver may meet in a small problem.
    pub fn proof_steps(self) -> usize {
        self.scaled([50_000, 400_000, 4_000_000])
    }
}
