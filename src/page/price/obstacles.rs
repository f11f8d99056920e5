//! What nodes, other labels and the boxes of a nested diagram cost a label of any kind.

use fearless_simd::prelude::*;

use super::candidates::{Candidates, Floats, half_of, squared_length};
use super::surroundings::Surroundings;
use crate::page::WEIGHTS;
use crate::page::gaps::{APART, BOX_GAP, CLEARLY_FARTHER, LINE_GAP, STUBS};
use crate::page::places::Attachment;
use crate::page::scene::{Scene, SceneLine};

/// The least gap, in millimetres, between two names that are nodes. Their boxes have margins of
/// their own.
const BETWEEN_NAMES: f32 = 0.6;

impl<S: Simd> Candidates<S> {
    /// Adds the cost of the `near` nodes that the texts touch or the leaders graze. Returns the
    /// distance of the nearest other node that is numbered below `rivals`.
    #[inline(always)]
    pub(super) fn meet_nodes(&mut self, scene: &Scene, near: &[usize], rivals: usize) -> Floats<S> {
        let (mut nearest, mut rival) = (self.all(1e9), self.all(1e9));
        let grazing = (scene.radius + STUBS[0]) * (scene.radius + STUBS[0]);
        for &node in near.iter().filter(|&&node| node != self.site) {
            let at = self.relative(scene.sites[node]);
            let squared = squared_length(self.gaps(at, [0.0; 2]));
            nearest = nearest.min(squared);
            rival = if node < rivals { rival.min(squared) } else { rival };
            if let Some([x, y]) = self.leaders {
                let (ahead, aside) = (x * at[0] + y * at[1], x * at[1] - y * at[0]);
                let length = x * x + y * y;
                let is_beside = ahead.simd_gt(0.0) & ahead.simd_lt(length);
                let is_grazed = is_beside & (aside * aside).simd_lt(length * grazing);
                self.cost += self.where_true(is_grazed, WEIGHTS.graze);
            }
        }
        let touching = scene.radius + LINE_GAP.to_f32();
        self.collisions += self.where_true(nearest.simd_lt(touching * touching), 1.0);
        rival.sqrt()
    }

    /// Adds the cost of the `near` labels and their leaders.
    #[inline(always)]
    pub(super) fn meet_labels(&mut self, around: &Surroundings, near: &[usize], is_node: bool) {
        for other in near.iter().map(|&index| &around.label_boxes[index]) {
            let at = around.scene.sites[other.site];
            let centre = self.relative([at[0] + other.centre[0], at[1] + other.centre[1]]);
            let [across, up] = self.gaps(centre, other.half);
            // Words on one line need more of a gap than lines do.
            let mut touches = across.simd_lt(1.5) & up.simd_lt(0.5);
            if is_node || other.is_node {
                let (gap, are_nodes) = (across.max(up), is_node && other.is_node);
                touches = gap.simd_lt(if are_nodes { BETWEEN_NAMES } else { 0.1 });
                if other.site == self.site {
                    self.collisions += self.where_true(touches, 2.0);
                    continue;
                }
                let closeness = WEIGHTS.closeness / if are_nodes { 2.0 } else { 6.0 };
                self.cost += (-gap + APART[1]).max(0.0) * closeness;
            } else if other.site != self.site {
                let distance = squared_length([across, up]).sqrt();
                touches |= distance.simd_lt(APART[0]);
                self.cost += (-distance + APART[1]).max(0.0) * (WEIGHTS.closeness / 2.0);
            }
            if let Some(ends) = self.leaders {
                touches |= self.pierces(ends, centre, other.half.map(|half| half + 0.2));
            }
            if other.has_leader {
                let leader = SceneLine::new(at, [at[0] + other.offset[0], at[1] + other.offset[1]]);
                let (enters, leaves) = self.passage(&leader);
                touches |= leaves.simd_gt(enters);
                if let Some(ends) = self.leaders.filter(|_| other.site != self.site) {
                    self.cost += self.where_true(self.crosses(ends, &leader), WEIGHTS.cut);
                }
            }
            // Text on text is worse than a hidden edge, since neither can be read.
            self.collisions += self.where_true(touches, 2.0);
        }
    }

    /// Adds the cost of the boxes of a nested diagram. Without a leader, a label inside a box reads
    /// as a node's, and one outside reads as the nearest box's.
    #[inline(always)]
    pub(super) fn meet_boxes(&mut self, scene: &Scene, attachment: Attachment) {
        for (index, &bounds) in scene.boxes.iter().enumerate() {
            let half = half_of(bounds);
            let centre = self.relative([bounds[0] + half[0], bounds[1] + half[1]]);
            let [across, up] = self.gaps(centre, half);
            let (gap, clear) = (across.max(up), LINE_GAP.to_f32());
            if index != scene.box_of_sites[self.site] {
                self.collisions += self.where_true(gap.simd_lt(clear), 1.0);
                let doubt = ((-gap + BOX_GAP) * (1.0 / CLEARLY_FARTHER) + 1.0).max(0.0).min(1.0);
                self.cost += doubt * WEIGHTS.doubt;
                if attachment == Attachment::Boxed {
                    self.is_ambiguous |= gap.simd_lt(BOX_GAP + CLEARLY_FARTHER / 2.0);
                }
                if let Some(ends) = self.leaders {
                    self.cost += self.where_true(self.pierces(ends, centre, half), WEIGHTS.graze);
                }
            } else if attachment != Attachment::Boxed {
                let [wide, high] = self.half;
                let sticks_out = (across + 2.0 * wide).max(up + 2.0 * high).simd_gt(-clear);
                self.collisions += self.where_true(sticks_out & gap.simd_lt(clear), 1.0);
                match self.leaders {
                    Some(_) => self.cost += self.where_true(sticks_out, WEIGHTS.cut),
                    None => self.is_ambiguous |= sticks_out,
                }
            }
        }
    }
}
