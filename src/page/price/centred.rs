//! What the edges cost a label that is held by its centre: a name in the place of its node, or the
//! label of an edge.

use fearless_simd::mask32x16;
use fearless_simd::prelude::*;

use super::candidates::Candidates;
use super::surroundings::Surroundings;
use crate::page::WEIGHTS;
use crate::page::gaps::{EDGE_GAP, LINE_GAP, PASSING};
use crate::page::scene::Scene;

/// How many millimetres of an edge show between two names that are nodes: at the least, and for
/// comfort.
const SHOWN: [f32; 2] = [1.5, 8.0];

impl<S: Simd> Candidates<S> {
    /// Adds the cost of the `near` edges for a name that is its node. It covers up to half of each
    /// of its own edges, and keeps clear of all others. The costs go on growing past the point of
    /// collision, so that a search finds the way out.
    #[inline(always)]
    pub(super) fn meet_lines_as_node(&mut self, scene: &Scene, near: &[usize]) {
        let [wide, high] = self.half;
        for &index in near {
            let (line, (lower, upper)) = (&scene.lines[index], scene.edges[index]);
            if self.is_at(lower) || self.is_at(upper) {
                let [side, top] = [wide * line.inverse[0].abs(), high * line.inverse[1].abs()];
                let shown = line.length * (1.0 - 2.0 * side.min(top));
                let shortness = (1.0 - shown / SHOWN[1]).max(0.0);
                let exit = if side < top && wide > 2.0 * high { WEIGHTS.side_exit } else { 0.0 };
                self.cost += self.all(WEIGHTS.short_edge * shortness * shortness + exit);
                self.collisions += self.all(if shown < SHOWN[0] { 1.0 } else { 0.0 });
            } else {
                let gap = self.clearance(line);
                let nearness = (gap * (-1.0 / PASSING) + 1.0).max(0.0);
                self.cost += nearness * nearness * WEIGHTS.near_miss;
                self.collisions += self.where_true(gap.simd_lt(0.0), 1.0);
            }
        }
    }

    /// Adds the cost of the `near` edges for the label of an edge. A reader gives a label to the
    /// nearest edge, so every other one must be clearly farther. `is_on` marks the places on the
    /// edge itself.
    #[inline(always)]
    pub(super) fn meet_lines_at_edge(
        &mut self,
        around: &Surroundings,
        near: &[usize],
        is_on: mask32x16<S>,
    ) {
        let (scene, mut rival) = (around.scene, self.all(1e9));
        for &index in near.iter().filter(|&&index| index + scene.full != self.site) {
            rival = rival.min(self.clearance(&scene.lines[index]));
        }
        let masks = self.where_true(is_on, if around.page_spec.may_mask { 0.0 } else { 1.0 });
        self.collisions += self.where_true(rival.simd_lt(LINE_GAP.to_f32()), 1.0) + masks;
        let lead = rival - self.where_true(!is_on, EDGE_GAP);
        self.is_ambiguous |= lead.simd_lt(0.3);
        let doubt = (lead * (-1.0 / PASSING) + 1.0).max(0.0);
        self.cost += doubt * doubt * (2.0 * WEIGHTS.doubt);
    }
}
