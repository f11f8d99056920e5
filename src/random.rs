//! Seeded random numbers, the same on every machine.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

/// One stream of random numbers.
#[derive(Debug, Clone)]
pub struct Random(Pcg32);

impl Random {
    /// Each job of a search takes a stream of its own, so that threads cannot change the result.
    pub fn new(seed: u64, stream: usize) -> Self {
        Self(Pcg32::new(seed, stream as u64))
    }

    /// A number in `0..bound`.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.0.next_u32()) * bound as u64) >> 32) as usize
    }

    /// A number in `0..bound` that favours the small ones: the lesser of two draws.
    #[inline]
    pub fn low_below(&mut self, bound: usize) -> usize {
        self.below(bound).min(self.below(bound))
    }

    /// A number strictly between 0 and 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 0.5) / 4_294_967_296.0
    }

    /// About exponentially distributed, with a mean of 1. A float's bits are nearly its logarithm.
    #[inline]
    pub fn exponential(&mut self) -> f32 {
        let bits = ((self.0.next_u32() >> 8) as f32 + 0.5).to_bits();
        (16_777_216f32.to_bits() - bits) as f32 * (std::f32::consts::LN_2 / 8_388_608.0)
    }

    /// A number strictly between -1 and 1.
    pub fn signed(&mut self) -> f64 {
        2.0 * self.unit() - 1.0
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    pub fn permutation(&mut self, len: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..len).collect();
        (1..len).for_each(|i| items.swap(i, self.below(i + 1)));
        items
    }
}
