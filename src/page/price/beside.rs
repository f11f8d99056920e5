//! What the edges and the nearest other node cost a label that stands beside its node or its box.

use fearless_simd::prelude::*;

use super::candidates::{Candidates, Floats, squared_length};
use super::surroundings::{MOST_HIDDEN, MOST_MASKED, Surroundings};
use crate::lanes::Lanes;
use crate::page::WEIGHTS;
use crate::page::gaps::{CLEARLY_FARTHER, INFLUENCE, NODE_GAP, STUBS};
use crate::page::scene::Scene;

/// A label whose leader is longer than the first number of millimetres reads as that of any other
/// node within the second.
const FAR_AND_NEAR: [f32; 2] = [13.0, 4.2];

impl<S: Simd> Candidates<S> {
    /// Adds the cost of the `near` lines that the texts would mask or the leaders would cross, and
    /// lists the `masked` ones.
    #[inline(always)]
    pub(super) fn meet_lines(
        &mut self,
        around: &Surroundings,
        near: &[usize],
        masked: &mut Vec<(usize, Lanes)>,
    ) {
        let (scene, mut count) = (around.scene, self.all(0.0));
        // Short names mask well, and blocks of names do not.
        let bulk = (self.half[1] / 1.7).max(1.0);
        let (each, per_length) = (WEIGHTS.mask * bulk, WEIGHTS.mask_length * bulk);
        for &index in near {
            let line = &scene.lines[index];
            let (enters, leaves) = self.passage(line);
            let is_hit = leaves.simd_gt(enters);
            if is_hit.any_true() {
                let share = (leaves - enters).max(0.0);
                let left = MOST_HIDDEN - f32::from(around.hidden[index]) / 1000.0;
                let end = enters.min(-leaves + 1.0) * line.length - scene.radius;
                let is_lost = share.simd_gt(if around.page_spec.may_mask { left } else { 0.0 })
                    | end.simd_lt(STUBS[0]);
                self.collisions += self.where_true(is_hit & is_lost, 1.0);
                let shortness = (end * (-1.0 / STUBS[1]) + 1.0).max(0.0) * WEIGHTS.short_end;
                self.cost += is_hit.select(shortness + each, self.all(0.0))
                    + share * (per_length * line.length);
                count += self.where_true(is_hit, 1.0);
                masked.push((index, share.into()));
            }
            let Some(ends @ [x, y]) = self.leaders else { continue };
            self.cost += match scene.edges.get(index) {
                Some(&(lower, upper)) if self.is_at(lower) || self.is_at(upper) => {
                    // Within about 13° a leader is lost in an edge that leaves its node.
                    let sign = if self.is_at(lower) { 1.0 } else { -1.0 };
                    let ahead = (x * line.along[0] + y * line.along[1]) * (0.23 * sign);
                    let aside = (x * line.along[1] - y * line.along[0]).abs();
                    self.where_true(aside.simd_lt(ahead), WEIGHTS.graze)
                }
                _ => self.where_true(self.crosses(ends, line), WEIGHTS.cut),
            };
        }
        self.collisions += (count - MOST_MASKED as f32).max(0.0);
    }

    /// Adds the cost of doubt about the label's node. A reader gives a label to the nearest node,
    /// so the `rival`, the distance of the nearest other one, must be clearly greater than that of
    /// its own.
    #[inline(always)]
    pub(super) fn weigh_rival(&mut self, scene: &Scene, rival: Floats<S>, is_at_name: bool) {
        let own = squared_length(self.gaps([0.0; 2], [0.0; 2])).sqrt();
        let own = match self.leaders {
            Some(_) => (own.simd_gt(FAR_AND_NEAR[0]))
                .select(self.all(FAR_AND_NEAR[1]), self.all(scene.radius + NODE_GAP)),
            None if is_at_name => self.all(scene.radius + NODE_GAP),
            None => own,
        };
        let lead = rival.min(INFLUENCE) - own;
        self.is_ambiguous |= lead.simd_lt(0.15);
        let doubt = (-lead * (1.0 / CLEARLY_FARTHER) + 1.0).max(0.0);
        self.cost += doubt * doubt * (2.0 * WEIGHTS.doubt);
    }
}
