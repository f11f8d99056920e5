//! What the labels would cost in a drawing: a sketch of their placement, fast enough for a search.
//!
//! A label has sixteen slots at its node, one in each vector lane, and takes the one into which
//! edges, nodes and earlier labels reach least. The depth of that reach, rather than a yes or no,
//! shows the search the way to more room. A label without a free slot looks along sixteen rays for
//! the cheapest way out of the lattice.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

use crate::geometry::mm;
use crate::lattice::Edge;
use crate::layout::brief::{Sheet, Tag};
use crate::layout::lanes::{self, LANES, Lanes};

// Costs, in the units of `cost.rs`.
const LEADER: f32 = 0.5;
/// For each millimetre of a leader, and each edge that it crosses.
const LEADER_LENGTH: f32 = 0.06;
const LEADER_CUT: f32 = 0.12;
/// The share of a leader's cost that is due as soon as anything touches the slot.
const TOUCHED: f32 = 0.35;

// Lengths in millimetres.
/// Sizes are coarse, so a slot that is entered less deeply than this may well turn out free.
const BLOCKED_FROM: f32 = 3.5;
/// From a node's centre to its label, and to a label of another node.
const OWN_GAP: f32 = 1.75;
const OTHER_GAP: f32 = 2.4;
const LINE_GAP: f32 = 0.4;
const LABEL_GAP: f32 = 1.1;
const NODE_RADIUS: f32 = 1.2;
/// From the last edge that a leader crosses to its text.
const LEADER_END: f32 = 3.0;

/// For an attribute: where its box is held, in `OWN_GAP`s, by which point of the box, and how much
/// worse that is, as a depth. A narrow shape has all but the last two.
const SLOTS: [([f32; 2], [f32; 2], f32); 9] = [
    ([0.0, 1.0], [0.0, 1.0], 0.0),
    ([0.7, 0.7], [1.0, 1.0], 0.0),
    ([-0.7, 0.7], [-1.0, 1.0], 0.0),
    ([1.3, 0.0], [1.0, 0.0], 0.03),
    ([-1.3, 0.0], [-1.0, 0.0], 0.03),
    ([1.3, 0.0], [1.0, 1.0], 0.02),
    ([-1.3, 0.0], [-1.0, 1.0], 0.02),
    ([0.25, 1.1], [1.0, 1.0], 0.01),
    ([-0.25, 1.1], [-1.0, 1.0], 0.01),
];

/// The centres and half sizes of sixteen boxes.
#[derive(Clone, Copy)]
struct Boxes {
    x: Lanes,
    y: Lanes,
    half_width: Lanes,
    half_height: Lanes,
}

/// A centre and half a size.
type Area = [f32; 4];

impl Boxes {
    fn of(areas: impl Fn(usize) -> Area) -> Self {
        let [x, y, half_width, half_height] =
            [0, 1, 2, 3].map(|part| std::array::from_fn(|lane| areas(lane)[part]));
        Self { x, y, half_width, half_height }
    }

    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, [x, y]: [f32; 2]) -> [f32x16<S>; 4] {
        [
            lanes::load(simd, &self.x) + x,
            lanes::load(simd, &self.y) + y,
            lanes::load(simd, &self.half_width),
            lanes::load(simd, &self.half_height),
        ]
    }
}

/// One label's boxes, from its node.
struct Slots {
    node: usize,
    near: Boxes,
    handicaps: Lanes,
    /// Around the near boxes and their gaps.
    around: Area,
    rays: [Lanes; 2],
    /// At the end of a leader along each ray, were it of no length.
    far: Boxes,
}

impl Slots {
    fn of(tag: &Tag) -> Self {
        let up = if tag.is_above { 1.0 } else { -1.0 };
        let [best, narrow] = tag.sizes.map(|size| [size.x as f32 / 2.0, size.y as f32 / 2.0]);
        let held = |[x, y]: [f32; 2], [right, above]: [f32; 2], [width, height]: [f32; 2]| {
            [x + right * width, up * (y + above * height), width, height]
        };
        let near = Boxes::of(|lane| {
            let (at, side, _) = SLOTS[lane % SLOTS.len()];
            held(
                at.map(|gaps| gaps * OWN_GAP),
                side,
                if lane < SLOTS.len() { best } else { narrow },
            )
        });
        let ray = |lane: usize| {
            let ray = mm::Point::at_angle(
                (lane as f64 + 0.2) / (LANES as f64 - 0.6) * std::f64::consts::PI,
            );
            [ray.x as f32, ray.y as f32]
        };
        let height = best[1].max(narrow[1]);
        Self {
            node: tag.node,
            near,
            handicaps: std::array::from_fn(|lane| {
                SLOTS[lane % SLOTS.len()].2 + 0.04 * (lane / SLOTS.len()) as f32
            }),
            around: [0.0, up * height / 2.0, 2.0 * best[0] + 5.0, 1.5 * height + 4.5],
            rays: [
                std::array::from_fn(|lane| ray(lane)[0]),
                std::array::from_fn(|lane| up * ray(lane)[1]),
            ],
            far: Boxes::of(|lane| {
                let side = ray(lane).map(|along| (2.0 * along).clamp(-1.0, 1.0));
                held([0.0; 2], side, if lane % 2 == 0 { best } else { narrow })
            }),
        }
    }
}

pub struct Tags {
    slots: Vec<Slots>,
    room: [f32; 2],
}

/// An edge by its middle, half of its vector, and its unit normal.
#[derive(Clone, Copy)]
struct Line {
    middle: [f32; 2],
    half: [f32; 2],
    normal: [f32; 2],
}

/// A drawing in millimetres, and the labels placed in it so far.
#[derive(Default)]
pub struct Sketch {
    pub nodes: Vec<[f32; 2]>,
    /// The places of the nodes whose labels found no free slot, and how sure that is.
    pub blocked: Vec<(usize, usize, f32)>,
    /// The work so far, in vector steps.
    pub steps: usize,
    lines: Vec<Line>,
    placed: Vec<Area>,
    /// Left, bottom, right and top.
    taken: [f32; 4],
    near: Vec<usize>,
}

impl Tags {
    pub fn of(sheet: &Sheet) -> Self {
        let mut tags = sheet.tags.clone();
        // Large labels have the fewest slots to choose from, so they choose first.
        let area = |tag: &Tag| tag.sizes[0].x * tag.sizes[0].y;
        tags.sort_by(|a, b| {
            area(b).total_cmp(&area(a)).then((a.node, a.is_above).cmp(&(b.node, b.is_above)))
        });
        Self {
            slots: tags.iter().map(Slots::of).collect(),
            room: [sheet.room.x as f32, sheet.room.y as f32],
        }
    }

    /// By how many millimetres the nodes alone exceed the room.
    pub fn overflow(&self, sketch: &mut Sketch) -> f32 {
        sketch.taken = [f32::MAX, f32::MAX, f32::MIN, f32::MIN];
        for index in 0..sketch.nodes.len() {
            let [x, y] = sketch.nodes[index];
            sketch.take([x, y, NODE_RADIUS, NODE_RADIUS]);
        }
        let [left, bottom, right, top] = sketch.taken;
        (right - left - self.room[0]).max(0.0) + (top - bottom - self.room[1]).max(0.0)
    }

    /// The cost with each node at `places[node]`, or any amount over `limit`. Follows `overflow`.
    pub fn cost(&self, sketch: &mut Sketch, edges: &[Edge], places: &[usize], limit: f32) -> f32 {
        sketch.blocked.clear();
        sketch.draw(edges);
        dispatch!(lanes::level(), simd => self.cost_kernel(simd, sketch, places, limit))
    }

    #[inline(always)]
    fn cost_kernel<S: Simd>(
        &self,
        simd: S,
        sketch: &mut Sketch,
        places: &[usize],
        limit: f32,
    ) -> f32 {
        let mut cost = 0.0;
        for (index, slots) in self.slots.iter().enumerate() {
            let place = places[slots.node];
            let boxes = slots.near.at(simd, sketch.nodes[place]);
            let depths = sketch.lattice_depths(simd, boxes, place, slots.around)
                + sketch.label_depths(simd, boxes, self.room);
            let (lane, _) = least(depths + lanes::load(simd, &slots.handicaps));
            let depth = depths.to_array()[lane];
            if depth < BLOCKED_FROM {
                sketch.place(boxes, lane);
            }
            if depth > 0.0 {
                let share = TOUCHED + (1.0 - TOUCHED) * (depth / BLOCKED_FROM).min(1.0);
                sketch.blocked.push((index, place, share));
                cost += share * LEADER;
            }
            if cost > limit {
                return cost;
            }
        }
        for at in 0..sketch.blocked.len() {
            let (index, place, share) = sketch.blocked[at];
            cost += share * self.way_out(simd, sketch, &self.slots[index], place, share == 1.0);
            if cost > limit {
                break;
            }
        }
        cost
    }

    /// What the best leader costs beyond the least one.
    #[inline(always)]
    fn way_out<S: Simd>(
        &self,
        simd: S,
        sketch: &mut Sketch,
        slots: &Slots,
        place: usize,
        is_taken: bool,
    ) -> f32 {
        let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
        let (ray_x, ray_y) = (lanes::load(simd, &slots.rays[0]), lanes::load(simd, &slots.rays[1]));
        let ([x, y], up) = (sketch.nodes[place], slots.rays[1][0].signum());
        let (mut length, mut cuts) = (zero, zero);
        for &Line { middle, half, .. } in &sketch.lines {
            let (dx, dy) = (middle[0] - x, middle[1] - y);
            if up * dy + half[1] <= 0.0 {
                continue;
            }
            let turn = ray_x * half[1] - ray_y * half[0];
            let along = f32x16::splat(simd, dx * half[1] - dy * half[0]) / turn;
            let is_met = (ray_y * dx - ray_x * dy).abs().simd_lt(turn.abs()) & along.simd_gt(one);
            length = length.max(is_met.select(along, zero));
            cuts += is_met.select(one, zero);
        }
        sketch.steps += sketch.lines.len();
        let mut boxes = slots.far.at(simd, [x, y]);
        boxes[0] += ray_x * (length + LEADER_END);
        boxes[1] += ray_y * (length + LEADER_END);
        // A place that is taken means a longer way.
        let detour = sketch.label_depths(simd, boxes, self.room) * 2.0;
        let (lane, cost) = least((length + detour) * LEADER_LENGTH + cuts * LEADER_CUT);
        if is_taken {
            sketch.place(boxes, lane);
        }
        cost
    }
}

impl Sketch {
    fn draw(&mut self, edges: &[Edge]) {
        let line = |&(lower, upper): &Edge| {
            let ([x, y], [to_x, to_y]) = (self.nodes[lower], self.nodes[upper]);
            let half = [(to_x - x) / 2.0, (to_y - y) / 2.0];
            let inverse = 1.0 / (half[0] * half[0] + half[1] * half[1]).sqrt();
            Line {
                middle: [x + half[0], y + half[1]],
                half,
                normal: [half[1] * inverse, -half[0] * inverse],
            }
        };
        self.lines.clear();
        self.lines.extend(edges.iter().map(line));
        self.near.resize(edges.len().max(self.nodes.len()) + 1, 0);
        self.placed.clear();
        self.steps += edges.len() + self.nodes.len();
    }

    #[inline(always)]
    fn take(&mut self, [x, y, width, height]: Area) {
        let [left, bottom, right, top] = self.taken;
        self.taken = [
            left.min(x - width),
            bottom.min(y - height),
            right.max(x + width),
            top.max(y + height),
        ];
    }

    #[inline(always)]
    fn place<S: Simd>(&mut self, boxes: [f32x16<S>; 4], lane: usize) {
        let area = [boxes[0][lane], boxes[1][lane], boxes[2][lane], boxes[3][lane]];
        self.take(area);
        self.placed.push(area);
    }

    /// How deeply edges and other nodes reach into each box.
    #[inline(always)]
    fn lattice_depths<S: Simd>(
        &mut self,
        simd: S,
        boxes: [f32x16<S>; 4],
        own: usize,
        around: Area,
    ) -> f32x16<S> {
        let (zero, [x, y, width, height]) = (f32x16::splat(simd, 0.0), boxes);
        let centre = [self.nodes[own][0] + around[0], self.nodes[own][1] + around[1]];
        let is_near = |[x, y]: [f32; 2], [width, height]: [f32; 2]| {
            ((x - centre[0]).abs() < around[2] + width.abs())
                & ((y - centre[1]).abs() < around[3] + height)
        };
        // Listing without a branch is faster than skipping, as no pattern tells what is near.
        let mut count = 0;
        for (index, line) in self.lines.iter().enumerate() {
            self.near[count] = index;
            count += usize::from(is_near(line.middle, line.half));
        }
        let mut depths = zero;
        let (padded_width, padded_height) = (width + LINE_GAP, height + LINE_GAP);
        for &index in &self.near[..count] {
            let Line { middle, half, normal } = self.lines[index];
            let (dx, dy) = (x - middle[0], y - middle[1]);
            let across = padded_width * normal[0] + padded_height * normal[1].abs()
                - (dx * normal[0] + dy * normal[1]).abs();
            let along =
                (padded_width + half[0].abs() - dx.abs()).min(padded_height + half[1] - dy.abs());
            depths += across.min(along).max(zero);
        }
        self.steps += 20 + self.lines.len() / 2 + count;
        count = 0;
        for (index, &node) in self.nodes.iter().enumerate() {
            self.near[count] = index;
            count += usize::from(is_near(node, [0.0; 2]) & (index != own));
        }
        for &index in &self.near[..count] {
            let [node_x, node_y] = self.nodes[index];
            depths += overlap(simd, boxes, [node_x, node_y, OTHER_GAP, OTHER_GAP]);
        }
        depths
    }

    /// How deeply placed labels and the margins reach into each box.
    #[inline(always)]
    fn label_depths<S: Simd>(
        &mut self,
        simd: S,
        boxes: [f32x16<S>; 4],
        room: [f32; 2],
    ) -> f32x16<S> {
        let (zero, [x, y, width, height]) = (f32x16::splat(simd, 0.0), boxes);
        let [left, bottom, right, top] = self.taken;
        let mut depths =
            ((x + width).max(right) - (x - width).min(left) - room[0].max(right - left)).max(zero)
                + ((y + height).max(top) - (y - height).min(bottom) - room[1].max(top - bottom))
                    .max(zero);
        for &[x, y, width, height] in &self.placed {
            depths += overlap(simd, boxes, [x, y, width + LABEL_GAP, height + LABEL_GAP]);
        }
        self.steps += self.placed.len() / 2;
        depths
    }
}

#[inline(always)]
fn overlap<S: Simd>(simd: S, [x, y, width, height]: [f32x16<S>; 4], area: Area) -> f32x16<S> {
    let (across, upwards) =
        (width + area[2] - (x - area[0]).abs(), height + area[3] - (y - area[1]).abs());
    across.min(upwards).max(f32x16::splat(simd, 0.0))
}

/// The first lane with the least value, and that value.
#[inline(always)]
fn least<S: Simd>(values: f32x16<S>) -> (usize, f32) {
    let least = values.reduce_min();
    (values.simd_eq(least).to_bitmask().trailing_zeros() as usize % LANES, least)
}
