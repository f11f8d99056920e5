//! The costs of drawings that a search has turned down, since it proposes most of them again.

use super::cells::Cell;
use crate::lattice::automorphism::mix;

/// A hash of a drawing that is linear in its coordinates, so that a move changes it by a product.
pub type Key = u64;

/// What one step of `node` along each axis adds to a key.
pub fn strides(node: usize) -> [Key; 2] {
    [0, 1].map(|axis| mix(2 * node as u64 + axis))
}

pub fn stepped(key: Key, strides: [Key; 2], [dx, dy]: Cell) -> Key {
    key.wrapping_add(strides[0].wrapping_mul(dx as Key))
        .wrapping_add(strides[1].wrapping_mul(dy as Key))
}

pub struct Memo(Vec<(u32, f32)>);

impl Memo {
    const BITS: u32 = 11;

    pub fn new() -> Self {
        Self(vec![(0, f32::MIN); 1 << Self::BITS])
    }

    /// What this drawing was found to cost at the least.
    pub fn least_cost(&self, key: Key) -> f32 {
        let (check, cost) = self.0[(key >> (Key::BITS - Self::BITS)) as usize];
        if check == key as u32 { cost } else { f32::MIN }
    }

    pub fn note(&mut self, key: Key, least_cost: f32) {
        self.0[(key >> (Key::BITS - Self::BITS)) as usize] = (key as u32, least_cost);
    }
}
