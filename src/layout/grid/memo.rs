//! The costs of drawings that a search has turned down, since it proposes most of them again.

use crate::lattice::Node;
use crate::lattice::automorphism::mix;
use crate::layout::grid_point::GridPoint;

/// A hash of a drawing that is linear in its coordinates, so that a move changes it by a product.
pub type Key = u64;

/// What one step of `node` along each axis adds to a key.
pub fn strides(node: Node) -> [Key; 2] {
    [0, 1].map(|axis| mix(2 * node.index() as u64 + axis))
}

pub fn stepped(key: Key, strides: [Key; 2], [dx, dy]: GridPoint) -> Key {
    key.wrapping_add(strides[0].wrapping_mul(dx as Key))
        .wrapping_add(strides[1].wrapping_mul(dy as Key))
}

/// A hash table from a drawing's key to a lower bound on its cost. A later entry replaces an
/// earlier one in its slot.
pub struct Memo(Vec<(u32, f32)>);

impl Memo {
    /// The table has 2 to the power of this many slots.
    const BITS: u32 = 11;

    pub fn new() -> Self {
        Self(vec![(0, f32::MIN); 1 << Self::BITS])
    }

    /// A lower bound on the cost of the drawing with this key, which is `f32::MIN` if none is
    /// known.
    pub fn least_cost(&self, key: Key) -> f32 {
        let (check, cost) = self.0[(key >> (Key::BITS - Self::BITS)) as usize];
        if check == key as u32 { cost } else { f32::MIN }
    }

    pub fn note(&mut self, key: Key, least_cost: f32) {
        self.0[(key >> (Key::BITS - Self::BITS)) as usize] = (key as u32, least_cost);
    }
}
