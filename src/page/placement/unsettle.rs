//! Which labels a change affects. They are *unsettled* until they have been priced again.

use fearless_simd::prelude::*;

use super::state::{Placement, SearchRange};
use crate::lanes::Bounds;
use crate::lattice::Node;
use crate::page::gaps::{APART, INFLUENCE, LINE_GAP, PASSING};
use crate::page::price::LabelBox;
use crate::page::rects;

impl Placement<'_> {
    #[inline(always)]
    pub(super) fn unsettle(&mut self, label: usize, range: SearchRange) {
        if !std::mem::replace(&mut self.is_unsettled[label], true) {
            self.unsettled.push((label, range));
        }
    }

    #[inline(always)]
    pub(super) fn unsettle_within<S: Simd>(&mut self, simd: S, bounds: Bounds, range: SearchRange) {
        self.label_bounds.meeting(simd, bounds, &mut self.near);
        for at in 0..self.near.len() {
            self.unsettle(self.near[at], range);
        }
    }

    /// Unsettles the labels near the `moved` nodes, near those nodes' labels, and near the
    /// `touched` edges.
    #[inline(always)]
    pub(super) fn unsettle_around<S: Simd>(&mut self, simd: S, moved: &[Node], touched: &[usize]) {
        for &node in moved {
            let bounds = self.scene.node_bounds.get(node.index());
            self.unsettle_within(simd, rects::padded(bounds, INFLUENCE), SearchRange::Near);
        }
        for label in 0..self.label_boxes.len() {
            if moved.iter().any(|node| node.index() == self.label_boxes[label].site) {
                let bounds = self.label_bounds.get(label);
                self.unsettle_within(simd, rects::padded(bounds, APART[1]), SearchRange::Near);
            }
        }
        let range = if self.page_spec.has_names() { PASSING } else { LINE_GAP.to_f32() };
        for &edge in touched {
            if self.unsettled.len() < self.label_boxes.len() {
                let bounds = self.scene.line_bounds.get(edge);
                self.unsettle_within(simd, rects::padded(bounds, range), SearchRange::Near);
            }
        }
    }

    /// Unsettles the labels near where this one stands and where it stood `before`.
    #[inline(always)]
    pub(super) fn unsettle_neighbours<S: Simd>(
        &mut self,
        simd: S,
        label: usize,
        before: &LabelBox,
        range: SearchRange,
    ) {
        let was_unsettled = std::mem::replace(&mut self.is_unsettled[label], true);
        for bounds in [self.label_bounds.get(label), before.bounds(self.scene.sites[before.site])] {
            self.unsettle_within(simd, rects::padded(bounds, APART[1]), range);
        }
        self.is_unsettled[label] = was_unsettled;
    }
}
