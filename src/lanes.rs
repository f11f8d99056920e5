//! Edges packed for vector instructions.
//!
//! The kernels use only operations that IEEE 754 defines exactly, on a fixed number of lanes, and
//! add the lanes up in a fixed order. Every instruction set therefore gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16};

/// How many numbers a kernel works on at once, whatever the processor's own vectors hold.
pub const LANES: usize = 16;

/// One number for each lane.
pub type Lanes = [f32; LANES];
/// An upright rectangle as the kernels take it: left, bottom, right and top.
pub type Bounds = [f32; 4];

/// The best instruction set of this processor, or the least one if `DIMTEX_SIMD` is `off`.
pub fn level() -> Level {
    static LEVEL: std::sync::OnceLock<Level> = std::sync::OnceLock::new();
    *LEVEL.get_or_init(|| match std::env::var_os("DIMTEX_SIMD") {
        Some(choice) if choice == "off" => Level::baseline(),
        _ => Level::new(),
    })
}

/// Up to [`LANES`] edges, each as its lower end and the vector to its upper end.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct EdgeLanes {
    pub x: Lanes,
    pub y: Lanes,
    pub dx: Lanes,
    pub dy: Lanes,
}

impl EdgeLanes {
    /// Unused lanes hold a short edge too far away to matter.
    pub const EMPTY: Self =
        Self { x: [1e9; LANES], y: [1e9; LANES], dx: [0.0; LANES], dy: [1.0; LANES] };

    #[inline(always)]
    pub fn set(&mut self, lane: usize, [x, y, dx, dy]: [f32; 4]) {
        (self.x[lane], self.y[lane], self.dx[lane], self.dy[lane]) = (x, y, dx, dy);
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> [f32; 4] {
        [self.x[lane], self.y[lane], self.dx[lane], self.dy[lane]]
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> [f32x16<S>; 4] {
        [load(simd, &self.x), load(simd, &self.y), load(simd, &self.dx), load(simd, &self.dy)]
    }
}

#[inline(always)]
pub fn load<S: Simd>(simd: S, lanes: &Lanes) -> f32x16<S> {
    f32x16::load_array_ref(simd, lanes)
}

#[inline(always)]
pub fn sum(lanes: Lanes) -> f32 {
    let eight: [f32; 8] = std::array::from_fn(|i| lanes[i] + lanes[i + 8]);
    let four: [f32; 4] = std::array::from_fn(|i| eight[i] + eight[i + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}
