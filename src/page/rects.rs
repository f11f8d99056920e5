//! Rectangles packed for vector instructions, to find quickly what lies near a label.

use fearless_simd::prelude::*;

use crate::lanes::{Bounds, LANES, Lanes, load};

/// Bounds that meet nothing, and leave a union as it is.
pub const NOWHERE: Bounds = [1e9, 1e9, -1e9, -1e9];

#[inline(always)]
pub fn between([x, y]: [f32; 2], [to_x, to_y]: [f32; 2]) -> Bounds {
    [x.min(to_x), y.min(to_y), x.max(to_x), y.max(to_y)]
}

#[inline(always)]
pub fn padded([left, bottom, right, top]: Bounds, by: f32) -> Bounds {
    [left - by, bottom - by, right + by, top + by]
}

#[inline(always)]
pub fn union(a: Bounds, b: Bounds) -> Bounds {
    [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
}

/// The four sides of [`LANES`] rectangles.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct RectLanes([Lanes; 4]);

/// A list of rectangles that can be searched for those near a place.
#[derive(Clone, Default)]
pub struct Rects(Vec<RectLanes>);

impl Rects {
    /// A list of `count` rectangles that are all [`NOWHERE`].
    pub fn new(count: usize) -> Self {
        Self(vec![RectLanes(NOWHERE.map(|side| [side; LANES])); count.div_ceil(LANES)])
    }

    #[inline]
    pub fn get(&self, index: usize) -> Bounds {
        let (RectLanes(sides), lane) = (&self.0[index / LANES], index % LANES);
        [sides[0][lane], sides[1][lane], sides[2][lane], sides[3][lane]]
    }

    #[inline]
    pub fn set(&mut self, index: usize, bounds: Bounds) {
        let RectLanes(sides) = &mut self.0[index / LANES];
        sides.iter_mut().zip(bounds).for_each(|(side, value)| side[index % LANES] = value);
    }

    /// The work of one call of [`Self::meeting`], in vector steps.
    pub fn steps(&self) -> usize {
        self.0.len()
    }

    /// Fills `found` with the indices of the rectangles that meet the `bounds`.
    #[inline(always)]
    pub fn meeting<S: Simd>(&self, simd: S, bounds: Bounds, found: &mut Vec<usize>) {
        found.clear();
        for (number, RectLanes([left, bottom, right, top])) in self.0.iter().enumerate() {
            let across = load(simd, left).simd_le(bounds[2]) & load(simd, right).simd_ge(bounds[0]);
            let up = load(simd, bottom).simd_le(bounds[3]) & load(simd, top).simd_ge(bounds[1]);
            let mut lanes = (across & up).to_bitmask();
            while lanes != 0 {
                found.push(number * LANES + lanes.trailing_zeros() as usize);
                lanes &= lanes - 1;
            }
        }
    }

    /// The bounds of all the rectangles.
    #[inline(always)]
    pub fn union<S: Simd>(&self, simd: S) -> Bounds {
        let (far, near) = (load(simd, &[NOWHERE[0]; LANES]), load(simd, &[NOWHERE[2]; LANES]));
        let mut all = [far, far, near, near];
        for RectLanes([left, bottom, right, top]) in &self.0 {
            all = [
                all[0].min(load(simd, left)),
                all[1].min(load(simd, bottom)),
                all[2].max(load(simd, right)),
                all[3].max(load(simd, top)),
            ];
        }
        [all[0].reduce_min(), all[1].reduce_min(), all[2].reduce_max(), all[3].reduce_max()]
    }
}
