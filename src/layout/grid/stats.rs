//! Sums and counts over a drawing's edges and levels, which are kept up to date as nodes move.

use crate::lattice::Edge;
use crate::layout::grid_point::GridPoint;

/// Directions are told apart by `dx / (|dx| + dy)` in this many steps to each side: about 0.5°.
const STEPS: usize = 200;
const VERTICAL: usize = STEPS;
/// Heights are counted modulo this, which only a huge drawing exceeds.
const LEVELS: usize = 512;
/// Edge vectors are counted by a hash below this, which tells all short ones apart.
const KINDS: usize = 1024;

/// What one edge adds to the sums.
#[derive(Debug, Clone, Copy)]
pub struct EdgeStats {
    pub vector: GridPoint,
    slope: u16,
    /// A hash of the vector.
    kind: u16,
    length: f32,
    flatness: f32,
}

impl EdgeStats {
    pub fn between(positions: &[GridPoint], (lower, upper): Edge) -> Self {
        Self::of([
            positions[upper][0] - positions[lower][0],
            positions[upper][1] - positions[lower][1],
        ])
    }

    /// The vector must rise.
    #[inline]
    pub fn of(vector: GridPoint) -> Self {
        let [dx, dy] = vector.map(|value| value as f32);
        let lean = dx.abs() / (dx.abs() + dy);
        let steps = (lean * STEPS as f32 + 0.5) as u8 as usize;
        let slope = if dx < 0.0 { VERTICAL - steps } else { VERTICAL + steps };
        let beyond_diagonal = (4.0 * lean - 2.0).max(0.0);
        let flatness = beyond_diagonal * beyond_diagonal * beyond_diagonal;
        let kind = (vector[0].wrapping_mul(37).wrapping_add(vector[1]) as usize % KINDS) as u16;
        Self { vector, slope: slope as u16, kind, length: (dx * dx + dy * dy).sqrt(), flatness }
    }
}

/// The totals over all edges and nodes of a drawing. Lengths are in cells.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sums {
    pub length: f64,
    pub squared_length: i64,
    /// Σ |dx|.
    pub run: i64,
    pub rise: i64,
    pub squared_rise: i64,
    pub flatness: f64,
    /// The number of different slopes.
    pub slopes: i32,
    /// The number of different edge vectors.
    pub kinds: i32,
    /// The number of different heights.
    pub levels: i32,
    /// Σ x, Σ y, Σ x², Σ y² and Σ x·y over the nodes.
    pub moments: [i64; 5],
}

/// The sums of a drawing, with how often each slope, edge vector and height occurs in it.
#[derive(Clone)]
pub struct DrawingStats {
    pub sums: Sums,
    by_slope: [u32; 2 * STEPS + 1],
    by_kind: [u32; KINDS],
    by_level: [u32; LEVELS],
}

impl DrawingStats {
    pub fn new(positions: &[GridPoint], edges: &[EdgeStats]) -> Self {
        let mut stats = Self {
            sums: Sums::default(),
            by_slope: [0; 2 * STEPS + 1],
            by_kind: [0; KINDS],
            by_level: [0; LEVELS],
        };
        positions.iter().for_each(|&position| stats.count_node::<1>(position));
        edges.iter().for_each(|edge| stats.count_edge::<1>(edge));
        stats
    }

    /// Adds an edge if `SIGN` is 1, and removes it if it is -1.
    #[inline]
    pub fn count_edge<const SIGN: i32>(&mut self, edge: &EdgeStats) {
        let (sums, [dx, dy]) = (&mut self.sums, edge.vector.map(i64::from));
        sums.length += f64::from(SIGN as f32 * edge.length);
        sums.flatness += f64::from(SIGN as f32 * edge.flatness);
        sums.squared_length += i64::from(SIGN) * (dx * dx + dy * dy);
        sums.run += i64::from(SIGN) * dx.abs();
        sums.rise += i64::from(SIGN) * dy;
        sums.squared_rise += i64::from(SIGN) * dy * dy;
        sums.kinds +=
            SIGN * i32::from(step::<SIGN>(&mut self.by_kind[usize::from(edge.kind)]) == 0);
        sums.slopes +=
            SIGN * i32::from(step::<SIGN>(&mut self.by_slope[usize::from(edge.slope)]) == 0);
    }

    /// Adds a node if `SIGN` is 1, and removes it if it is -1.
    #[inline]
    pub fn count_node<const SIGN: i32>(&mut self, position: GridPoint) {
        let others = step::<SIGN>(&mut self.by_level[position[1] as usize % LEVELS]);
        self.sums.levels += SIGN * i32::from(others == 0);
        let [x, y] = position.map(i64::from);
        for (sum, term) in self.sums.moments.iter_mut().zip([x, y, x * x, y * y, x * y]) {
            *sum += i64::from(SIGN) * term;
        }
    }

    /// Takes back the counts of a replaced edge. The caller restores the sums in one piece.
    #[inline]
    pub fn restore_edge(&mut self, now: &EdgeStats, before: &EdgeStats) {
        self.by_slope[usize::from(now.slope)] -= 1;
        self.by_slope[usize::from(before.slope)] += 1;
        self.by_kind[usize::from(now.kind)] -= 1;
        self.by_kind[usize::from(before.kind)] += 1;
    }

    /// Takes back the counts of a moved node. The caller restores the sums in one piece.
    #[inline]
    pub fn restore_node(&mut self, now: GridPoint, before: GridPoint) {
        self.by_level[now[1] as usize % LEVELS] -= 1;
        self.by_level[before[1] as usize % LEVELS] += 1;
    }

    /// The number of slopes that are neither vertical nor at 45°.
    pub fn oblique_slopes(&self) -> i32 {
        let usual = [VERTICAL - STEPS / 2, VERTICAL, VERTICAL + STEPS / 2];
        self.sums.slopes - usual.iter().filter(|&&slope| self.by_slope[slope] > 0).count() as i32
    }

    /// The numbers of vertical edges and of edges at 45°.
    pub fn upright_and_diagonal(&self) -> (u32, u32) {
        let diagonal = self.by_slope[VERTICAL - STEPS / 2] + self.by_slope[VERTICAL + STEPS / 2];
        (self.by_slope[VERTICAL], diagonal)
    }
}

/// Counts one in or out, and returns how many others there are.
fn step<const SIGN: i32>(count: &mut u32) -> u32 {
    let before = *count;
    *count = before.wrapping_add_signed(SIGN);
    before.min(*count)
}
