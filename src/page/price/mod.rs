//! What a label costs at each place of a fan, given the drawing and the other labels.
//!
//! The places lie in the lanes of a vector (`candidates`), and whatever is near the fan is tested
//! against all of them at once. [`Prices::compute`] calls `beside` for the label of a dot or a box,
//! `centred` for a name that is its node or the label of an edge, and `obstacles` for every label.
//! This is the only code that judges where a label stands.

mod beside;
mod candidates;
mod centred;
mod obstacles;
mod surroundings;

use fearless_simd::prelude::*;

use crate::lanes::{LANES, Lanes, load};
use crate::page::gaps::{APART, BOX_GAP, EDGE_GAP, INFLUENCE, LINE_GAP, NODE_GAP, PASSING};
use crate::page::places::{Attachment, Fan};
use crate::page::rects;
use crate::page::scene::SceneLine;
use crate::page::{LabelShape, LabelSpec, PT, WEIGHTS};
use candidates::{Candidates, Floats, half_of};
pub use surroundings::{LabelBox, Surroundings};
use surroundings::{MOST_HIDDEN, MOST_MASKED};

/// The result of pricing a fan, and the memory for doing so.
#[derive(Clone, Default)]
pub struct Prices {
    pub cost: Lanes,
    pub centre: [Lanes; 2],
    offset: [Lanes; 2],
    half: [f32; 2],
    is_node: bool,
    /// Each line that any of the places masks, with the shares that they hide.
    masked: Vec<(usize, Lanes)>,
    near: Vec<usize>,
    /// The work so far, in vector steps.
    pub steps: usize,
}

impl Prices {
    /// Prices one label in one `shape` at all places of a `fan`.
    #[inline(always)]
    pub fn compute<S: Simd>(
        &mut self,
        simd: S,
        around: &Surroundings,
        (site, label_spec): (usize, &LabelSpec),
        fan: &Fan,
        shape: LabelShape,
    ) {
        let (scene, attachment) = (around.scene, label_spec.allowed.attachment);
        let name = (attachment == Attachment::Free && around.page_spec.has_names())
            .then(|| {
                around
                    .label_boxes
                    .iter()
                    .find(|label_box| label_box.is_node && label_box.site == site)
            })
            .flatten();
        let reach = match (
            scene.box_of_sites.get(site).filter(|_| attachment == Attachment::Boxed),
            name,
        ) {
            (Some(&own), _) => half_of(scene.boxes[own]).map(|half| half + BOX_GAP),
            (_, Some(name)) => name.half.map(|half| half + NODE_GAP),
            _ => [scene.radius + NODE_GAP; 2],
        };
        self.half = [shape.size.x.to_f32() / 2.0, shape.size.y.to_f32() / 2.0];
        self.is_node = attachment == Attachment::Node;
        let gap = if fan.has_leaders { PT.to_f32() } else { 0.0 };
        let scaled = [load(simd, &fan.scaled[0]), load(simd, &fan.scaled[1])];
        let offset = if attachment == Attachment::Edge {
            let SceneLine { along: [dx, dy], length, .. } = scene.lines[site - scene.full];
            let [right, up] = [dy / length, -dx / length];
            let clear = right.abs() * self.half[0] + up.abs() * self.half[1] + EDGE_GAP;
            [
                scaled[0] * dx + scaled[1] * (right * clear),
                scaled[0] * dy + scaled[1] * (up * clear),
            ]
        } else {
            [
                scaled[0] * reach[0] + load(simd, &fan.shift[0]),
                scaled[1] * reach[1] + load(simd, &fan.shift[1]),
            ]
        };
        let [x, y] = [
            offset[0] - load(simd, &fan.anchor[0]) * (self.half[0] + gap),
            offset[1] - load(simd, &fan.anchor[1]) * (self.half[1] + gap),
        ];
        let (origin, [wide, high]) = (scene.sites[site], self.half);
        let is_bound = attachment == Attachment::Sided && label_spec.allowed.side.is_none();
        let outwards = if label_spec.allowed.is_above { y } else { -y };
        let mut own = Candidates {
            simd,
            site,
            origin,
            centre: [x, y],
            half: self.half,
            leaders: fan.has_leaders.then_some(offset),
            bounds: [
                origin[0] + (x.reduce_min() - wide).min(0.0),
                origin[1] + (y.reduce_min() - high).min(0.0),
                origin[0] + (x.reduce_max() + wide).max(0.0),
                origin[1] + (y.reduce_max() + high).max(0.0),
            ],
            collisions: Floats::splat(simd, 0.0),
            is_ambiguous: (outwards + high).simd_lt(if is_bound { 0.1 } else { f32::MIN }),
            cost: load(simd, &fan.cost) + WEIGHTS.line_breaks * shape.badness as f32,
        };

        let is_centred = matches!(attachment, Attachment::Node | Attachment::Edge);
        let passing = if is_centred { PASSING + EDGE_GAP } else { LINE_GAP.to_f32() };
        scene.line_bounds.meeting(simd, rects::padded(own.bounds, passing), &mut self.near);
        self.masked.clear();
        match attachment {
            Attachment::Node => own.meet_lines_as_node(scene, &self.near),
            Attachment::Edge => own.meet_lines_at_edge(around, &self.near, scaled[1].simd_eq(0.0)),
            _ => own.meet_lines(around, &self.near, &mut self.masked),
        }
        let mut met = self.near.len();
        if is_centred {
            let touching = rects::padded(own.bounds, scene.radius + NODE_GAP);
            scene.node_bounds.meeting(simd, touching, &mut self.near);
            own.meet_nodes(scene, &self.near, 0);
        } else if attachment != Attachment::Boxed {
            scene.node_bounds.meeting(simd, rects::padded(own.bounds, INFLUENCE), &mut self.near);
            // Objects cannot belong to a faint node.
            let rivals = if label_spec.allowed.is_above { usize::MAX } else { scene.full };
            let rival = own.meet_nodes(scene, &self.near, rivals);
            own.weigh_rival(scene, rival, name.is_some());
            met += self.near.len() / 2;
        }
        around.label_bounds.meeting(simd, rects::padded(own.bounds, APART[1]), &mut self.near);
        own.meet_labels(around, &self.near, self.is_node);
        own.meet_boxes(scene, attachment);
        met += 2 * self.near.len() + scene.boxes.len();
        self.steps += 30 + scene.line_bounds.steps() + met * if fan.has_leaders { 6 } else { 3 };

        // Lesser faults never add up to a grave one, so the cost says which grave ones there are.
        let ambiguous = own.where_true(own.is_ambiguous, WEIGHTS.ambiguous);
        let lesser = own.cost.min(WEIGHTS.ambiguous - 1.0);
        let (each, most) = match (around.page_spec.is_rough, self.is_node) {
            (true, true) => (WEIGHTS.rough_fault, f32::MAX),
            (true, false) => (WEIGHTS.collision, WEIGHTS.rough_fault),
            (false, _) => (WEIGHTS.collision, f32::MAX),
        };
        self.cost = (lesser + (ambiguous + own.collisions * each).min(most)).into();
        (self.centre, self.offset) = ([x.into(), y.into()], [offset[0].into(), offset[1].into()]);
    }

    /// The label at one place of the `fan` that was priced last.
    #[inline(always)]
    pub fn label_box(&self, site: usize, fan: &Fan, lane: usize) -> LabelBox {
        let (lane, mut masked) = (lane % LANES, [(0, 0); MOST_MASKED]);
        let hidden = self.masked.iter().filter(|(_, shares)| shares[lane] > 0.0);
        for (entry, (line, shares)) in masked.iter_mut().zip(hidden) {
            *entry = (*line as u32, 1 + (1000.0 * shares[lane].min(MOST_HIDDEN)) as u16);
        }
        LabelBox {
            site,
            centre: [self.centre[0][lane], self.centre[1][lane]],
            offset: [self.offset[0][lane], self.offset[1][lane]],
            half: self.half,
            has_leader: fan.has_leaders,
            is_node: self.is_node,
            cost: self.cost[lane],
            masked,
        }
    }
}
