//! The boxes that one label would have at the places of a fan, and the geometry of all of them at once.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use crate::lanes::Bounds;
use crate::lattice::Node;
use crate::page::gaps::LINE_GAP;
use crate::page::scene::SceneLine;

/// One number for each place of a fan.
pub(super) type Floats<S> = f32x16<S>;

/// The boxes of text at the places of one fan, measured from the centre of their site.
pub(super) struct Candidates<S: Simd> {
    pub(super) simd: S,
    pub(super) site: usize,
    pub(super) origin: [f32; 2],
    pub(super) centre: [Floats<S>; 2],
    pub(super) half: [f32; 2],
    /// The far ends of the leaders, if the fan has leaders.
    pub(super) leaders: Option<[Floats<S>; 2]>,
    /// The rectangle around all the boxes and their site, in the coordinates of the scene.
    pub(super) bounds: Bounds,
    pub(super) collisions: Floats<S>,
    pub(super) is_ambiguous: mask32x16<S>,
    pub(super) cost: Floats<S>,
}

impl<S: Simd> Candidates<S> {
    /// Whether the label's site is this node.
    #[inline(always)]
    pub(super) fn is_at(&self, node: Node) -> bool {
        node.index() == self.site
    }

    #[inline(always)]
    pub(super) fn all(&self, value: f32) -> Floats<S> {
        Floats::splat(self.simd, value)
    }

    #[inline(always)]
    pub(super) fn where_true(&self, condition: mask32x16<S>, value: f32) -> Floats<S> {
        condition.select(self.all(value), self.all(0.0))
    }

    #[inline(always)]
    pub(super) fn relative(&self, [x, y]: [f32; 2]) -> [f32; 2] {
        [x - self.origin[0], y - self.origin[1]]
    }

    /// How far each text is from a box along each axis; negative where they overlap.
    #[inline(always)]
    pub(super) fn gaps(&self, centre: [f32; 2], half: [f32; 2]) -> [Floats<S>; 2] {
        [
            (self.centre[0] - centre[0]).abs() - (self.half[0] + half[0]),
            (self.centre[1] - centre[1]).abs() - (self.half[1] + half[1]),
        ]
    }

    /// How far each text is from a line, across the line or along an axis; negative where they
    /// meet.
    #[inline(always)]
    pub(super) fn clearance(&self, line: &SceneLine) -> Floats<S> {
        let ([x, y], [dx, dy]) = (self.relative(line.from), line.along);
        let [across, up] =
            self.gaps([x + dx / 2.0, y + dy / 2.0], [dx.abs() / 2.0, dy.abs() / 2.0]);
        let aside = ((self.centre[0] - x) * dy - (self.centre[1] - y) * dx).abs()
            - (self.half[0] * dy.abs() + self.half[1] * dx.abs());
        (aside * (1.0 / line.length.max(1e-3))).max(across).max(up)
    }

    /// The shares of a line's length at which it enters each text's ground and leaves it again.
    #[inline(always)]
    pub(super) fn passage(&self, line: &SceneLine) -> (Floats<S>, Floats<S>) {
        let (from, [per_x, per_y]) = (self.relative(line.from), line.inverse);
        let middle = [(self.centre[0] - from[0]) * per_x, (self.centre[1] - from[1]) * per_y];
        let [wide, high] = self.half.map(|half| half + LINE_GAP.to_f32());
        let half = [wide * per_x.abs(), high * per_y.abs()];
        (
            (middle[0] - half[0]).max(middle[1] - half[1]).max(0.0),
            (middle[0] + half[0]).min(middle[1] + half[1]).min(1.0),
        )
    }

    /// Which leaders cross a line.
    #[inline(always)]
    pub(super) fn crosses(&self, [x, y]: [Floats<S>; 2], line: &SceneLine) -> mask32x16<S> {
        let ([from_x, from_y], [dx, dy]) = (self.relative(line.from), line.along);
        let (turn, start) = (x * dy - y * dx, x * from_y - y * from_x);
        let site = from_x * dy - from_y * dx;
        (start * (start + turn)).simd_lt(0.0) & ((turn - site) * site).simd_gt(0.0)
    }

    /// Which leaders run through a box.
    #[inline(always)]
    pub(super) fn pierces(
        &self,
        [x, y]: [Floats<S>; 2],
        centre: [f32; 2],
        half: [f32; 2],
    ) -> mask32x16<S> {
        let (across, up) = (x * 0.5, y * 0.5);
        let sideways = (x * centre[1] - y * centre[0]).abs();
        ((across - centre[0]).abs() - across.abs()).simd_lt(half[0])
            & ((up - centre[1]).abs() - up.abs()).simd_lt(half[1])
            & sideways.simd_lt(x.abs() * half[1] + y.abs() * half[0])
    }
}

/// The square of the distance that these gaps along the two axes make.
#[inline(always)]
pub(super) fn squared_length<S: Simd>([x, y]: [Floats<S>; 2]) -> Floats<S> {
    let (x, y) = (x.max(0.0), y.max(0.0));
    x * x + y * y
}

#[inline(always)]
pub(super) fn half_of([left, bottom, right, top]: Bounds) -> [f32; 2] {
    [(right - left) / 2.0, (top - bottom) / 2.0]
}
