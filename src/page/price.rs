//! What a label costs at each place of a fan, given the drawing and the other labels.
//!
//! The places lie in the lanes of a vector, and whatever is near the fan is held against all of
//! them at once. This is the only code that judges where a label stands.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use super::places::{Fan, Rule};
use super::rects::{self, Bounds, Rects};
use super::scene::{Line, Scene};
use super::{PT, Shape, Sheet, Text, WEIGHTS};
use crate::lanes::{LANES, Lanes, load};

/// Between text and a line. The ground of a label that masks reaches nearly as far.
pub const LINE_GAP: f64 = 0.4;
/// The share of an edge that labels may hide, all together.
pub const MOST_HIDDEN: f32 = 1.0 / 3.0;
/// How many edges one label may mask.
pub const MOST_MASKED: usize = 6;
/// So much of a masked edge shows beyond the rim of either node: at the least, and for comfort.
const STUBS: [f32; 2] = [0.7, 3.0];
/// Between text and the rim of its node, and between text and its box.
const NODE_GAP: f32 = 0.6;
const BOX_GAP: f32 = 0.9;
/// Another node or box that is this much farther from a label than its own leaves no doubt.
const CLEARLY_FARTHER: f32 = 2.5;
/// A label whose leader is this long is given to any other node that is this near.
const FAR_AND_NEAR: [f32; 2] = [13.0, 4.2];
/// Labels of different nodes read as one within the first distance, and as two beyond the second.
pub const APART: [f32; 2] = [1.05, 2.2];
/// No node that is farther than this from a label has a say in its cost.
pub const INFLUENCE: f32 = 6.5;
/// Between the boxes of two names that are nodes, which have margins of their own.
const BETWEEN_NAMES: f32 = 0.6;
/// So much of an edge shows between two such names: at the least, and for comfort.
const SHOWN: [f32; 2] = [1.5, 8.0];
/// An edge that passes this far from such a name, or from the label of another edge, leaves no doubt.
pub const PASSING: f32 = 1.8;
/// Between an edge and its label.
const EDGE_GAP: f32 = 0.55;

/// A label in its place.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spot {
    pub site: usize,
    /// From the centre of its site to the centre of its text, and to its anchor.
    pub centre: [f32; 2],
    pub offset: [f32; 2],
    pub half: [f32; 2],
    pub has_leader: bool,
    /// Whether it stands in the place of its node.
    pub is_node: bool,
    pub cost: f32,
    /// The lines that it masks, each with the hidden share in thousandths. Spare entries hide 0.
    pub masked: [(u32, u16); MOST_MASKED],
}

impl Spot {
    /// Around its text and the centre of its site.
    #[inline]
    pub fn bounds(&self, [x, y]: [f32; 2]) -> Bounds {
        let ([dx, dy], [wide, high]) = (self.centre, self.half);
        let text = [x + dx - wide, y + dy - high, x + dx + wide, y + dy + high];
        rects::union(text, [x, y, x, y])
    }
}

/// All that a label has to get along with.
pub struct Surroundings<'a> {
    pub scene: &'a Scene<'a>,
    pub spots: &'a [Spot],
    /// Where those labels are that count.
    pub spot_bounds: &'a Rects,
    /// For each line, the thousandths that they hide.
    pub hidden: &'a [u16],
    pub sheet: &'a Sheet,
}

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

type Values<S> = f32x16<S>;

/// The boxes of text at the places of one fan, measured from the centre of their site.
struct Candidates<S: Simd> {
    simd: S,
    site: usize,
    origin: [f32; 2],
    centre: [Values<S>; 2],
    half: [f32; 2],
    /// The ends of their leaders.
    leaders: Option<[Values<S>; 2]>,
    /// Around them all and their site, on the page.
    bounds: Bounds,
    collisions: Values<S>,
    is_astray: mask32x16<S>,
    cost: Values<S>,
}

impl Prices {
    #[inline(always)]
    pub fn compute<S: Simd>(
        &mut self,
        simd: S,
        around: &Surroundings,
        (site, text): (usize, &Text),
        fan: &Fan,
        shape: Shape,
    ) {
        let (scene, rule) = (around.scene, text.stance.rule);
        let name = (rule == Rule::Free && around.sheet.has_names())
            .then(|| around.spots.iter().find(|spot| spot.is_node && spot.site == site))
            .flatten();
        let reach = match (scene.box_of_sites.get(site).filter(|_| rule == Rule::Boxed), name) {
            (Some(&own), _) => half_of(scene.boxes[own]).map(|half| half + BOX_GAP),
            (_, Some(name)) => name.half.map(|half| half + NODE_GAP),
            _ => [scene.radius + NODE_GAP; 2],
        };
        self.half = [shape.size.x as f32 / 2.0, shape.size.y as f32 / 2.0];
        self.is_node = rule == Rule::Node;
        let gap = if fan.has_leaders { PT as f32 } else { 0.0 };
        let scaled = [load(simd, &fan.scaled[0]), load(simd, &fan.scaled[1])];
        let offset = if rule == Rule::Edge {
            let Line { along: [dx, dy], length, .. } = scene.lines[site - scene.full];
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
        let is_bound = rule == Rule::Sided && text.stance.side.is_none();
        let outwards = if text.stance.is_above { y } else { -y };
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
            collisions: Values::splat(simd, 0.0),
            is_astray: (outwards + high).simd_lt(if is_bound { 0.1 } else { f32::MIN }),
            cost: load(simd, &fan.cost) + WEIGHTS.line_breaks * shape.badness as f32,
        };

        let is_centred = matches!(rule, Rule::Node | Rule::Edge);
        let passing = if is_centred { PASSING + EDGE_GAP } else { LINE_GAP as f32 };
        scene.line_bounds.meeting(simd, rects::padded(own.bounds, passing), &mut self.near);
        self.masked.clear();
        match rule {
            Rule::Node => own.meet_lines_as_node(scene, &self.near),
            Rule::Edge => own.meet_lines_at_edge(around, &self.near, scaled[1].simd_eq(0.0)),
            _ => own.meet_lines(around, &self.near, &mut self.masked),
        }
        let mut met = self.near.len();
        if is_centred {
            let touching = rects::padded(own.bounds, scene.radius + NODE_GAP);
            scene.node_bounds.meeting(simd, touching, &mut self.near);
            own.meet_nodes(scene, &self.near, 0);
        } else if rule != Rule::Boxed {
            scene.node_bounds.meeting(simd, rects::padded(own.bounds, INFLUENCE), &mut self.near);
            // Objects cannot belong to a faint node.
            let rivals = if text.stance.is_above { usize::MAX } else { scene.full };
            let rival = own.meet_nodes(scene, &self.near, rivals);
            own.weigh_rival(scene, rival, name.is_some());
            met += self.near.len() / 2;
        }
        around.spot_bounds.meeting(simd, rects::padded(own.bounds, APART[1]), &mut self.near);
        own.meet_labels(around, &self.near, self.is_node);
        own.meet_boxes(scene, rule);
        met += 2 * self.near.len() + scene.boxes.len();
        self.steps += 30 + scene.line_bounds.steps() + met * if fan.has_leaders { 6 } else { 3 };

        // Lesser faults never add up to a grave one, so the cost says which grave ones there are.
        let astray = own.where_true(own.is_astray, WEIGHTS.astray);
        let lesser = own.cost.min(WEIGHTS.astray - 1.0);
        let (each, most) = match (around.sheet.is_rough, self.is_node) {
            (true, true) => (WEIGHTS.rough_fault, f32::MAX),
            (true, false) => (WEIGHTS.collision, WEIGHTS.rough_fault),
            (false, _) => (WEIGHTS.collision, f32::MAX),
        };
        self.cost = (lesser + (astray + own.collisions * each).min(most)).into();
        (self.centre, self.offset) = ([x.into(), y.into()], [offset[0].into(), offset[1].into()]);
    }

    /// The label at one place of the `fan` that was priced last.
    #[inline(always)]
    pub fn spot(&self, site: usize, fan: &Fan, lane: usize) -> Spot {
        let (lane, mut masked) = (lane % LANES, [(0, 0); MOST_MASKED]);
        let hidden = self.masked.iter().filter(|(_, shares)| shares[lane] > 0.0);
        for (entry, (line, shares)) in masked.iter_mut().zip(hidden) {
            *entry = (*line as u32, 1 + (1000.0 * shares[lane].min(MOST_HIDDEN)) as u16);
        }
        Spot {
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

impl<S: Simd> Candidates<S> {
    #[inline(always)]
    fn all(&self, value: f32) -> Values<S> {
        Values::splat(self.simd, value)
    }

    #[inline(always)]
    fn where_true(&self, condition: mask32x16<S>, value: f32) -> Values<S> {
        condition.select(self.all(value), self.all(0.0))
    }

    #[inline(always)]
    fn relative(&self, [x, y]: [f32; 2]) -> [f32; 2] {
        [x - self.origin[0], y - self.origin[1]]
    }

    /// How far each text is from a box along each axis; negative where they overlap.
    #[inline(always)]
    fn gaps(&self, centre: [f32; 2], half: [f32; 2]) -> [Values<S>; 2] {
        [
            (self.centre[0] - centre[0]).abs() - (self.half[0] + half[0]),
            (self.centre[1] - centre[1]).abs() - (self.half[1] + half[1]),
        ]
    }

    /// The shares of a line's length at which it enters each text's ground and leaves it again.
    #[inline(always)]
    fn passage(&self, line: &Line) -> (Values<S>, Values<S>) {
        let (from, [per_x, per_y]) = (self.relative(line.from), line.inverse);
        let middle = [(self.centre[0] - from[0]) * per_x, (self.centre[1] - from[1]) * per_y];
        let [wide, high] = self.half.map(|half| half + LINE_GAP as f32);
        let half = [wide * per_x.abs(), high * per_y.abs()];
        (
            (middle[0] - half[0]).max(middle[1] - half[1]).max(0.0),
            (middle[0] + half[0]).min(middle[1] + half[1]).min(1.0),
        )
    }

    /// Which leaders cross a line.
    #[inline(always)]
    fn crosses(&self, [x, y]: [Values<S>; 2], line: &Line) -> mask32x16<S> {
        let ([from_x, from_y], [dx, dy]) = (self.relative(line.from), line.along);
        let (turn, start) = (x * dy - y * dx, x * from_y - y * from_x);
        let site = from_x * dy - from_y * dx;
        (start * (start + turn)).simd_lt(0.0) & ((turn - site) * site).simd_gt(0.0)
    }

    /// Which leaders run through a box.
    #[inline(always)]
    fn pierces(&self, [x, y]: [Values<S>; 2], centre: [f32; 2], half: [f32; 2]) -> mask32x16<S> {
        let (across, up) = (x * 0.5, y * 0.5);
        let sideways = (x * centre[1] - y * centre[0]).abs();
        ((across - centre[0]).abs() - across.abs()).simd_lt(half[0])
            & ((up - centre[1]).abs() - up.abs()).simd_lt(half[1])
            & sideways.simd_lt(x.abs() * half[1] + y.abs() * half[0])
    }

    #[inline(always)]
    fn meet_lines(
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
                let is_lost = share.simd_gt(if around.sheet.may_mask { left } else { 0.0 })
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
                Some(&(lower, upper)) if lower == self.site || upper == self.site => {
                    // Within about 13° a leader is lost in an edge that leaves its node.
                    let sign = if lower == self.site { 1.0 } else { -1.0 };
                    let ahead = (x * line.along[0] + y * line.along[1]) * (0.23 * sign);
                    let aside = (x * line.along[1] - y * line.along[0]).abs();
                    self.where_true(aside.simd_lt(ahead), WEIGHTS.graze)
                }
                _ => self.where_true(self.crosses(ends, line), WEIGHTS.cut),
            };
        }
        self.collisions += (count - MOST_MASKED as f32).max(0.0);
    }

    /// How far each text is from a line, across that or along an axis; negative where they meet.
    #[inline(always)]
    fn clearance(&self, line: &Line) -> Values<S> {
        let ([x, y], [dx, dy]) = (self.relative(line.from), line.along);
        let [across, up] =
            self.gaps([x + dx / 2.0, y + dy / 2.0], [dx.abs() / 2.0, dy.abs() / 2.0]);
        let aside = ((self.centre[0] - x) * dy - (self.centre[1] - y) * dx).abs()
            - (self.half[0] * dy.abs() + self.half[1] * dx.abs());
        (aside * (1.0 / line.length.max(1e-3))).max(across).max(up)
    }

    /// A name that is its node takes up to half of each of its edges, and keeps clear of all others.
    /// The costs go on growing past the point of collision, so that a search finds the way out.
    #[inline(always)]
    fn meet_lines_as_node(&mut self, scene: &Scene, near: &[usize]) {
        let [wide, high] = self.half;
        for &index in near {
            let (line, (lower, upper)) = (&scene.lines[index], scene.edges[index]);
            if lower == self.site || upper == self.site {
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

    /// A reader gives a label to the nearest edge, so every other one must be clearly farther.
    #[inline(always)]
    fn meet_lines_at_edge(&mut self, around: &Surroundings, near: &[usize], is_on: mask32x16<S>) {
        let (scene, mut rival) = (around.scene, self.all(1e9));
        for &index in near.iter().filter(|&&index| index + scene.full != self.site) {
            rival = rival.min(self.clearance(&scene.lines[index]));
        }
        let masks = self.where_true(is_on, if around.sheet.may_mask { 0.0 } else { 1.0 });
        self.collisions += self.where_true(rival.simd_lt(LINE_GAP as f32), 1.0) + masks;
        let lead = rival - self.where_true(!is_on, EDGE_GAP);
        self.is_astray |= lead.simd_lt(0.3);
        let doubt = (lead * (-1.0 / PASSING) + 1.0).max(0.0);
        self.cost += doubt * doubt * (2.0 * WEIGHTS.doubt);
    }

    /// Returns the distance of the nearest other node that is numbered below `rivals`.
    #[inline(always)]
    fn meet_nodes(&mut self, scene: &Scene, near: &[usize], rivals: usize) -> Values<S> {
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
        let touching = scene.radius + LINE_GAP as f32;
        self.collisions += self.where_true(nearest.simd_lt(touching * touching), 1.0);
        rival.sqrt()
    }

    /// A reader gives a label to the nearest node, so its `rival` must be clearly farther.
    #[inline(always)]
    fn weigh_rival(&mut self, scene: &Scene, rival: Values<S>, is_at_name: bool) {
        let own = squared_length(self.gaps([0.0; 2], [0.0; 2])).sqrt();
        let own = match self.leaders {
            Some(_) => (own.simd_gt(FAR_AND_NEAR[0]))
                .select(self.all(FAR_AND_NEAR[1]), self.all(scene.radius + NODE_GAP)),
            None if is_at_name => self.all(scene.radius + NODE_GAP),
            None => own,
        };
        let lead = rival.min(INFLUENCE) - own;
        self.is_astray |= lead.simd_lt(0.15);
        let doubt = (-lead * (1.0 / CLEARLY_FARTHER) + 1.0).max(0.0);
        self.cost += doubt * doubt * (2.0 * WEIGHTS.doubt);
    }

    #[inline(always)]
    fn meet_labels(&mut self, around: &Surroundings, near: &[usize], is_node: bool) {
        for other in near.iter().map(|&index| &around.spots[index]) {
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
                let leader = Line::new(at, [at[0] + other.offset[0], at[1] + other.offset[1]]);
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

    /// Without a leader, a label in a box is a node's, and one outside is the nearest box's.
    #[inline(always)]
    fn meet_boxes(&mut self, scene: &Scene, rule: Rule) {
        for (index, &bounds) in scene.boxes.iter().enumerate() {
            let half = half_of(bounds);
            let centre = self.relative([bounds[0] + half[0], bounds[1] + half[1]]);
            let [across, up] = self.gaps(centre, half);
            let (gap, clear) = (across.max(up), LINE_GAP as f32);
            if index != scene.box_of_sites[self.site] {
                self.collisions += self.where_true(gap.simd_lt(clear), 1.0);
                let doubt = ((-gap + BOX_GAP) * (1.0 / CLEARLY_FARTHER) + 1.0).max(0.0).min(1.0);
                self.cost += doubt * WEIGHTS.doubt;
                if rule == Rule::Boxed {
                    self.is_astray |= gap.simd_lt(BOX_GAP + CLEARLY_FARTHER / 2.0);
                }
                if let Some(ends) = self.leaders {
                    self.cost += self.where_true(self.pierces(ends, centre, half), WEIGHTS.graze);
                }
            } else if rule != Rule::Boxed {
                let [wide, high] = self.half;
                let sticks_out = (across + 2.0 * wide).max(up + 2.0 * high).simd_gt(-clear);
                self.collisions += self.where_true(sticks_out & gap.simd_lt(clear), 1.0);
                match self.leaders {
                    Some(_) => self.cost += self.where_true(sticks_out, WEIGHTS.cut),
                    None => self.is_astray |= sticks_out,
                }
            }
        }
    }
}

/// The square of the distance that these gaps along the two axes make.
#[inline(always)]
fn squared_length<S: Simd>([x, y]: [Values<S>; 2]) -> Values<S> {
    let (x, y) = (x.max(0.0), y.max(0.0));
    x * x + y * y
}

#[inline(always)]
fn half_of([left, bottom, right, top]: Bounds) -> [f32; 2] {
    [(right - left) / 2.0, (top - bottom) / 2.0]
}
