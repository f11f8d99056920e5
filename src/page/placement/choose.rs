//! Choosing the place of one label while all the others stand still.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::state::{PlaceChoice, Placement, SearchRange};
use crate::lanes::{Bounds, LANES, Lanes, load};
use crate::page::WEIGHTS;
use crate::page::price::Surroundings;
use crate::page::rects;

impl Placement<'_> {
    /// Gives one label the best place within its `range`. If it moves, its neighbours are unsettled
    /// with the range `others`.
    #[inline(always)]
    pub(super) fn place<S: Simd>(
        &mut self,
        simd: S,
        label: usize,
        range: SearchRange,
        others: SearchRange,
    ) {
        let (label_spec, before) = (&self.page_spec.labels[label], self.label_boxes[label]);
        let (fans, shapes) = (label_spec.allowed.fans(), &label_spec.shapes[self.font]);
        let mut first = self.choices[label];
        self.history.push((label, first, before));
        first.shape = first.shape.min(shapes.len() as u8 - 1);
        self.is_unsettled[label] = false;
        self.lift(label);
        let walls = self.walls_around(rects::union(self.outline, self.label_bounds.union(simd)));

        let (mut best, mut least, mut tries) = ((first, before), f32::INFINITY, 1);
        let all = (0..fans.len() as u8).flat_map(|fan| {
            (0..shapes.len() as u8).map(move |shape| PlaceChoice { fan, shape, lane: 0 })
        });
        let others_first = all.filter(|own| (own.fan, own.shape) != (first.fan, first.shape));
        for (number, mut choice) in [first].into_iter().chain(others_first).enumerate() {
            let fan = self.fan(label, choice.fan);
            let badness = WEIGHTS.line_breaks * shapes[usize::from(choice.shape)].badness as f32;
            let worthwhile = if range == SearchRange::Near { WEIGHTS.mask / 2.0 } else { 0.0 };
            if tries == 0 || fan.cost[0] + worthwhile >= least {
                break;
            } else if fan.cost[0] + badness + worthwhile >= least {
                continue;
            }
            let costs = self.price(simd, label, choice, walls);
            let is_sound = costs[usize::from(choice.lane)] < WEIGHTS.ambiguous;
            let stays = number == 0
                && (range == SearchRange::Stay || range == SearchRange::IfAtFault && is_sound);
            choice.lane = if stays { choice.lane } else { cheapest(&costs) };
            if costs[usize::from(choice.lane)] < least {
                least = costs[usize::from(choice.lane)];
                best = (choice, self.prices.label_box(before.site, fan, choice.lane.into()));
            }
            tries = match range {
                _ if stays => 0,
                _ if number > 0 && least >= WEIGHTS.ambiguous && !self.page_spec.is_rough => tries,
                _ if number > 0 => tries - 1,
                SearchRange::Near if least > before.cost + WEIGHTS.mask => 2,
                SearchRange::Near => 1,
                _ => usize::MAX,
            };
        }
        let (choice, label_box) = best;
        self.put(label, choice, label_box);
        let shift = |axis: usize| {
            (label_box.centre[axis] - before.centre[axis]).abs()
                + (label_box.half[axis] - before.half[axis]).abs()
        };
        if shift(0) + shift(1) > 0.02 {
            self.unsettle_neighbours(simd, label, &before, others);
        }
    }

    /// The cost of each place in the fan of a `choice`, including what the place would do to the
    /// size of the whole figure. Beyond the `walls`, the figure overflows.
    #[inline(always)]
    pub(super) fn price<S: Simd>(
        &mut self,
        simd: S,
        label: usize,
        choice: PlaceChoice,
        walls: Bounds,
    ) -> Lanes {
        let (label_spec, site) = (&self.page_spec.labels[label], self.label_boxes[label].site);
        let (fan, shape) =
            (self.fan(label, choice.fan), label_spec.shapes[self.font][usize::from(choice.shape)]);
        let around = Surroundings {
            scene: &self.scene,
            label_boxes: &self.label_boxes,
            label_bounds: &self.label_bounds,
            hidden: &self.hidden,
            page_spec: self.page_spec,
        };
        self.prices.compute(simd, &around, (site, label_spec), fan, shape);

        let ([left, bottom, right, top], [x, y]) = (self.outline, self.scene.sites[site]);
        let (across, up) = (load(simd, &self.prices.centre[0]), load(simd, &self.prices.centre[1]));
        let (wide, high) = (shape.size.x.to_f32(), shape.size.y.to_f32());
        let overflow = ((across + (x - (walls[0] + walls[2]) / 2.0)).abs()
            - (walls[2] - walls[0] - wide) / 2.0)
            .max(0.0)
            + ((up + (y - (walls[1] + walls[3]) / 2.0)).abs() - (walls[3] - walls[1] - high) / 2.0)
                .max(0.0);
        let (off_x, off_y) = (x - (left + right) / 2.0, y - (bottom + top) / 2.0);
        let higher = ((up + off_y).abs() - (top - bottom - high) / 2.0).max(0.0);
        let (none, (at_once, each)) = (f32x16::splat(simd, 0.0), self.overflow_costs());
        // Of two equal places, the outer one is better.
        let inward = (across * -off_x.signum()).max(0.0).min(0.1) * WEIGHTS.unusual_place;
        (load(simd, &self.prices.cost)
            + overflow.simd_gt(1e-3).select(overflow * each + at_once, none)
            + higher * WEIGHTS.height
            + inward)
            .into()
    }

    /// How far one more label may reach before it makes a figure with these bounds overflow.
    #[inline(always)]
    pub(super) fn walls_around(&self, bounds @ [left, bottom, right, top]: Bounds) -> Bounds {
        let (width, height) = (self.page_spec.room.x.to_f32(), self.page_spec.room.y.to_f32());
        rects::union(bounds, [right - width, top - height, left + width, bottom + height])
    }
}

#[inline(always)]
pub(super) fn cheapest(costs: &Lanes) -> u8 {
    (1..LANES).fold(0, |best, lane| if costs[lane] < costs[best] { lane } else { best }) as u8
}
