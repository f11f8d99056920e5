//! Which marks are crosses. That depends on the other marks of the table: `×` is a cross by itself,
//! but beside `✓` it means no.

use super::grid::GridCell;
use super::marks::Sign;

/// The set of the signs that a table uses, which together say what each means.
#[derive(Clone, Copy, Default)]
pub struct Signs([bool; Sign::COUNT]);

impl Signs {
    pub fn of<'a>(cells: impl Iterator<Item = GridCell<'a>>) -> Self {
        let mut signs = Self::default();
        cells.filter_map(|cell| cell.mark).for_each(|mark| signs.0[mark.sign as usize] = true);
        signs
    }

    pub fn has_any(self, signs: &[Sign]) -> bool {
        signs.iter().any(|&sign| self.0[sign as usize])
    }

    pub fn is_cross(self, cell: GridCell) -> bool {
        cell.mark.is_some_and(|mark| self.means_yes(mark.sign))
    }

    /// Whether this sign is a cross in a table that uses these signs.
    pub fn means_yes(self, sign: Sign) -> bool {
        match sign {
            _ if self.has_any(&[Sign::Chosen]) => sign == Sign::Chosen,
            Sign::Chosen | Sign::Tick | Sign::Yes | Sign::Dot => true,
            Sign::Times => !self.has_any(&[Sign::Tick]),
            Sign::Ballot | Sign::Ring => !self.has_any(&[Sign::Tick, Sign::Yes, Sign::Dot]),
            Sign::Shade | Sign::No | Sign::Blank => false,
        }
    }
}
