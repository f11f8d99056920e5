//! The labels of a scene in their places, with their cost kept up to date as changes are tried.
//!
//! A change unsettles the labels near it. Each of those is priced again and may take a better
//! place, which in turn unsettles its neighbours. A change that costs too much is taken back.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};

use super::places::{Anchor, Fan};
use super::price::{APART, INFLUENCE, LINE_GAP, PASSING, Prices, Spot, Surroundings};
use super::ranking::sorted;
use super::rects::{self, Bounds, NOWHERE, Rects};
use super::scene::Scene;
use super::{Sheet, WEIGHTS, size};
use crate::geometry::mm::Point;
use crate::geometry::point;
use crate::lanes::{self, LANES, Lanes, load};
use crate::random::Random;

/// Which place a label takes, and in which shape.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Choice {
    fan: u8,
    lane: u8,
    shape: u8,
}

/// How far a label looks for a better place.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// Not at all.
    Stay,
    /// Everywhere, but only if it is at fault where it stands.
    IfAtFault,
    /// In its own fan and a few others, and with exact sizes for as long as it is at fault.
    Near,
    Everywhere,
}

/// A label as it is printed.
#[derive(Debug, Clone, Copy)]
pub struct Placed {
    pub shape: usize,
    pub anchor: Anchor,
    /// From the centre of its site to the anchor.
    pub offset: Point,
    pub has_leader: bool,
    pub collides: bool,
    pub is_astray: bool,
}

#[derive(Clone)]
pub struct Placement<'a> {
    sheet: &'a Sheet,
    scene: Scene<'a>,
    font: usize,
    choices: Vec<Choice>,
    spots: Vec<Spot>,
    spot_bounds: Rects,
    /// For each line, the thousandths of it that labels hide.
    hidden: Vec<u16>,
    /// Around the nodes and boxes.
    outline: Bounds,
    cost: f32,
    /// The labels that have yet to be priced, and for each label whether it is among them.
    unsettled: Vec<(usize, Reach)>,
    is_unsettled: Vec<bool>,
    /// How the labels stood before the change that is being tried.
    history: Vec<(usize, Choice, Spot)>,
    sites_before: Vec<[f32; 2]>,
    prices: Prices,
    near: Vec<usize>,
}

impl<'a> Placement<'a> {
    /// Each label stands at its entry in `sites`. Without `choices`, each takes the best free place.
    pub fn new(
        sheet: &'a Sheet,
        scene: Scene<'a>,
        font: usize,
        sites: &[usize],
        choices: &[Choice],
    ) -> Self {
        let count = sheet.texts.len();
        let mut own = Self {
            choices: (0..count).map(|at| choices.get(at).copied().unwrap_or_default()).collect(),
            spots: sites.iter().map(|&site| Spot { site, ..Spot::default() }).collect(),
            spot_bounds: Rects::new(count),
            hidden: vec![0; scene.lines.len()],
            outline: NOWHERE,
            cost: 0.0,
            unsettled: Vec::new(),
            is_unsettled: vec![false; count],
            history: Vec::new(),
            sites_before: Vec::new(),
            prices: Prices::default(),
            near: Vec::new(),
            sheet,
            scene,
            font,
        };
        own.measure_outline();
        // In a very large figure, no label could try every place.
        let is_large = count * (count + own.scene.lines.len()) > 200_000;
        let first = if is_large { Reach::Near } else { Reach::Everywhere };
        own.revisit(|_| if choices.is_empty() { first } else { Reach::Stay });
        own
    }

    /// What the labels, the type and the size of the whole cost.
    pub fn cost(&self) -> f32 {
        self.cost
    }

    /// What it may come to cost once its faults, which a leader or two can often mend, are gone.
    pub fn promise(&self) -> f32 {
        let (most, [_, bottom, _, top]) = (WEIGHTS.rough_fault, self.outline);
        // No leader mends a name that is its node.
        let mended = |spot: &Spot| spot.cost.min(if spot.is_node { WEIGHTS.astray } else { most });
        size::type_cost(&self.sheet.fonts, self.font)
            + self.spots.iter().map(mended).sum::<f32>()
            + size::height_cost(top - bottom)
            + WEIGHTS.overflow[0] * self.overflow(self.extent())
    }

    /// What the labels and the type cost. It is about 0 where every name has clear paper at its node.
    pub fn trouble(&self) -> f32 {
        size::type_cost(&self.sheet.fonts, self.font)
            + self.spots.iter().map(|spot| spot.cost).sum::<f32>()
    }

    /// The work so far, in vector steps.
    pub fn steps(&self) -> usize {
        self.prices.steps
    }

    pub fn font(&self) -> usize {
        self.font
    }

    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The sites of the labels that cost as much as a mask does, or more.
    pub fn crowded_sites(&self) -> impl Iterator<Item = usize> {
        self.spots.iter().filter(|spot| spot.cost > WEIGHTS.mask).map(|spot| spot.site)
    }

    pub fn overflows(&self) -> bool {
        self.overflow(self.extent()) > 0.01
    }

    /// How many labels collide or are astray, and one more if the figure leaves its room.
    pub fn faults(&self) -> usize {
        let labels = self.spots.iter().filter(|spot| spot.cost >= WEIGHTS.astray);
        labels.count() + usize::from(self.overflows())
    }

    pub fn placed(&self, label: usize) -> Placed {
        let (Choice { fan, lane, shape }, spot) = (self.choices[label], &self.spots[label]);
        let [x, y] = self.fan(label, fan).anchor.map(|lanes| lanes[usize::from(lane)] as i8);
        Placed {
            shape: shape.into(),
            anchor: Anchor { x, y },
            offset: point(spot.offset[0].into(), spot.offset[1].into()),
            has_leader: spot.has_leader,
            collides: spot.cost >= WEIGHTS.collision,
            is_astray: spot.cost % WEIGHTS.collision >= WEIGHTS.astray,
        }
    }

    /// Lets each label look for a better place, as far as it is told to.
    pub fn revisit(&mut self, reach: impl Fn(usize) -> Reach) {
        self.history.clear();
        (0..self.spots.len()).for_each(|label| self.unsettle(label, reach(label)));
        // Large labels have few places, and choose first.
        let size = |label: usize| self.sheet.texts[label].shapes[self.font][0].size;
        let unsettled = std::mem::take(&mut self.unsettled);
        self.unsettled = sorted(unsettled, |&(label, _)| -(size(label).x * size(label).y) as f32);
        self.settle(Reach::Stay, f32::INFINITY, 1.0);
    }

    /// Takes these nodes and their `touched` edges to new places if the cost stays below `limit`.
    pub fn try_nodes(
        &mut self,
        moved: &[usize],
        touched: &[usize],
        at: impl Fn(usize) -> [f32; 2],
        limit: f32,
    ) -> bool {
        self.history.clear();
        self.prices.steps += 10 + 4 * (moved.len() + touched.len());
        dispatch!(lanes::level(), simd => self.unsettle_around(simd, moved, touched));
        self.sites_before.clone_from(&self.scene.sites);
        self.scene.follow(moved, touched, at);
        self.follow_sites();
        dispatch!(lanes::level(), simd => self.unsettle_around(simd, moved, touched));
        // A move that spoils one label is seldom redeemed by the others.
        let is_taken = self.settle(Reach::Near, limit, 0.1);
        if !is_taken {
            self.scene.follow(moved, touched, |node| self.sites_before[node]);
            self.take_back();
        }
        is_taken
    }

    /// Takes another scene and font, and other `sites` if any are given, if the cost stays below `limit`.
    pub fn try_scene(
        &mut self,
        scene: Scene<'a>,
        font: usize,
        sites: &[usize],
        limit: f32,
    ) -> bool {
        self.history.clear();
        self.prices.steps += 60 + 3 * (scene.lines.len() + scene.sites.len());
        let before = (std::mem::replace(&mut self.scene, scene), self.font);
        self.font = font;
        for label in 0..self.spots.len() {
            let (choice, spot) = (self.choices[label], self.spots[label]);
            self.history.push((label, choice, spot));
            self.spots[label].site = sites.get(label).copied().unwrap_or(spot.site);
            self.unsettle(label, Reach::Near);
        }
        self.follow_sites();
        let is_taken = self.settle(Reach::Near, limit, 1.0);
        if !is_taken {
            (self.scene, self.font) = before;
            self.take_back();
        }
        is_taken
    }

    /// One of two labels, the worse off.
    pub fn any_label(&self, random: &mut Random) -> usize {
        let [a, b] = [(); 2].map(|()| random.below(self.spots.len()));
        if self.spots[a].cost >= self.spots[b].cost { a } else { b }
    }

    /// Puts a label at a good place whatever other labels are there, and lets those give way as far
    /// as `others` says. That stands if the cost stays below `limit`.
    pub fn try_push(
        &mut self,
        label: usize,
        others: Reach,
        random: &mut Random,
        limit: f32,
    ) -> bool {
        self.history.clear();
        let (before, spot) = (self.choices[label], self.spots[label]);
        let text = &self.sheet.texts[label];
        let most = spot.cost + (limit - self.cost) + WEIGHTS.mask;
        let fans = text.stance.fans().iter().take_while(|fan| fan.cost[0] < most).count().max(1);
        let mut early = |count: usize| random.below(count).min(random.below(count)) as u8;
        let mut choice =
            Choice { fan: early(fans), shape: early(text.shapes[self.font].len()), lane: 0 };

        let overflowed = self.overflows();
        // It may take all the room on its side, even if the other side then has to give way.
        let walls =
            self.walls_around(if random.below(2) == 0 { self.outline } else { self.extent() });
        self.lift(label);
        let labels = std::mem::take(&mut self.spot_bounds);
        let mut costs = dispatch!(lanes::level(), simd => self.price(simd, label, choice, walls));
        self.spot_bounds = labels;
        if (choice.fan, choice.shape) == (before.fan, before.shape) {
            costs[usize::from(before.lane)] = f32::MAX;
        }
        choice.lane = cheapest(&costs.map(|cost| cost - WEIGHTS.mask * random.exponential()));
        let is_promising = costs[usize::from(choice.lane)] < most || overflowed;
        self.history.push((label, before, spot));
        self.put(
            label,
            choice,
            self.prices.spot(spot.site, self.fan(label, choice.fan), choice.lane.into()),
        );
        let is_taken = is_promising && {
            self.is_unsettled[label] = true;
            dispatch!(lanes::level(), simd => self.unsettle_neighbours(simd, label, &spot, others));
            self.unsettled.push((label, Reach::Stay));
            self.settle(others, limit, 1.0)
        };
        if !is_taken {
            self.take_back();
        }
        is_taken
    }

    #[inline(always)]
    fn fan(&self, label: usize, fan: u8) -> &'static Fan {
        let fans = self.sheet.texts[label].stance.fans();
        &fans[usize::from(fan).min(fans.len() - 1)]
    }

    fn extent(&self) -> Bounds {
        rects::union(self.outline, dispatch!(lanes::level(), simd => self.spot_bounds.union(simd)))
    }

    fn overflow(&self, [left, bottom, right, top]: Bounds) -> f32 {
        let room = self.sheet.room;
        (right - left - room.x as f32).max(0.0) + (top - bottom - room.y as f32).max(0.0)
    }

    /// What leaving the room costs at once, and for each millimetre.
    fn overflow_costs(&self) -> (f32, f32) {
        let [rough, exact] = WEIGHTS.overflow;
        if self.sheet.is_rough { (0.0, rough) } else { (WEIGHTS.collision, exact) }
    }

    fn measure_outline(&mut self) {
        let nodes = dispatch!(lanes::level(), simd => self.scene.node_bounds.union(simd));
        let boxes = self.scene.boxes.iter().map(|&own| rects::padded(own, size::OUTLINE as f32));
        self.outline = boxes.fold(rects::padded(nodes, self.scene.radius), rects::union);
    }

    /// How far one more label may reach before it makes a figure with these bounds overflow.
    #[inline(always)]
    fn walls_around(&self, bounds @ [left, bottom, right, top]: Bounds) -> Bounds {
        let (width, height) = (self.sheet.room.x as f32, self.sheet.room.y as f32);
        rects::union(bounds, [right - width, top - height, left + width, bottom + height])
    }

    /// Takes each label along with its site.
    fn follow_sites(&mut self) {
        for (label, spot) in self.spots.iter().enumerate() {
            self.spot_bounds.set(label, spot.bounds(self.scene.sites[spot.site]));
        }
        self.measure_outline();
    }

    #[inline(always)]
    fn unsettle(&mut self, label: usize, reach: Reach) {
        if !std::mem::replace(&mut self.is_unsettled[label], true) {
            self.unsettled.push((label, reach));
        }
    }

    #[inline(always)]
    fn unsettle_within<S: Simd>(&mut self, simd: S, bounds: Bounds, reach: Reach) {
        self.spot_bounds.meeting(simd, bounds, &mut self.near);
        for at in 0..self.near.len() {
            self.unsettle(self.near[at], reach);
        }
    }

    #[inline(always)]
    fn unsettle_around<S: Simd>(&mut self, simd: S, moved: &[usize], touched: &[usize]) {
        for &node in moved {
            let bounds = self.scene.node_bounds.get(node);
            self.unsettle_within(simd, rects::padded(bounds, INFLUENCE), Reach::Near);
        }
        for label in 0..self.spots.len() {
            if moved.contains(&self.spots[label].site) {
                let bounds = self.spot_bounds.get(label);
                self.unsettle_within(simd, rects::padded(bounds, APART[1]), Reach::Near);
            }
        }
        let reach = if self.sheet.has_names() { PASSING } else { LINE_GAP as f32 };
        for &edge in touched {
            if self.unsettled.len() < self.spots.len() {
                let bounds = self.scene.line_bounds.get(edge);
                self.unsettle_within(simd, rects::padded(bounds, reach), Reach::Near);
            }
        }
    }

    /// Unsettles the labels near where this one stands and where it stood `before`.
    #[inline(always)]
    fn unsettle_neighbours<S: Simd>(&mut self, simd: S, label: usize, before: &Spot, reach: Reach) {
        let was_unsettled = std::mem::replace(&mut self.is_unsettled[label], true);
        for bounds in [self.spot_bounds.get(label), before.bounds(self.scene.sites[before.site])] {
            self.unsettle_within(simd, rects::padded(bounds, APART[1]), reach);
        }
        self.is_unsettled[label] = was_unsettled;
    }

    /// Prices the unsettled labels, and says whether the cost has stayed below `limit`. It gives up
    /// as soon as those that are left would have to gain more than the share `hope` of their cost.
    /// The first neighbours that are unsettled in turn have the reach `others`, and later ones stay.
    fn settle(&mut self, others: Reach, limit: f32, hope: f32) -> bool {
        let first = self.unsettled.len();
        let mut left: f32 = self.unsettled.iter().map(|&(label, _)| self.spots[label].cost).sum();
        let fixed = size::type_cost(&self.sheet.fonts, self.font);
        let mut labels: f32 = self.spots.iter().map(|spot| spot.cost).sum();
        let [_, bottom, _, top] = self.outline;
        let least = fixed + size::height_cost(top - bottom);
        let mut next = 0;
        while next < self.unsettled.len() && least + labels - hope * left < limit {
            let ((label, reach), waiting) = (self.unsettled[next], self.unsettled.len());
            let before = self.spots[label].cost;
            let others = if next < first { others } else { Reach::Stay };
            dispatch!(lanes::level(), simd => self.place(simd, label, reach, others));
            left +=
                self.unsettled[waiting..].iter().map(|&(own, _)| self.spots[own].cost).sum::<f32>();
            (left, labels) = (left - before, labels + self.spots[label].cost - before);
            next += 1;
        }
        let is_settled = next == self.unsettled.len();
        self.unsettled.drain(..).for_each(|(label, _)| self.is_unsettled[label] = false);
        let extent @ [_, bottom, _, top] = self.extent();
        let (overflow, (at_once, each)) = (self.overflow(extent), self.overflow_costs());
        let cost = fixed
            + self.spots.iter().map(|spot| spot.cost).sum::<f32>()
            + size::height_cost(top - bottom)
            + if overflow > 0.01 { at_once + each * overflow } else { 0.0 };
        let is_taken = is_settled && cost < limit;
        self.cost = if is_taken { cost } else { self.cost };
        is_taken
    }

    /// Gives one label the best place within its `reach`.
    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S, label: usize, reach: Reach, others: Reach) {
        let (text, before) = (&self.sheet.texts[label], self.spots[label]);
        let (fans, shapes) = (text.stance.fans(), &text.shapes[self.font]);
        let mut first = self.choices[label];
        self.history.push((label, first, before));
        first.shape = first.shape.min(shapes.len() as u8 - 1);
        self.is_unsettled[label] = false;
        self.lift(label);
        let walls = self.walls_around(rects::union(self.outline, self.spot_bounds.union(simd)));

        let (mut best, mut least, mut tries) = ((first, before), f32::INFINITY, 1);
        let all = (0..fans.len() as u8).flat_map(|fan| {
            (0..shapes.len() as u8).map(move |shape| Choice { fan, shape, lane: 0 })
        });
        let others_first = all.filter(|own| (own.fan, own.shape) != (first.fan, first.shape));
        for (number, mut choice) in [first].into_iter().chain(others_first).enumerate() {
            let fan = self.fan(label, choice.fan);
            let badness = WEIGHTS.line_breaks * shapes[usize::from(choice.shape)].badness as f32;
            let worthwhile = if reach == Reach::Near { WEIGHTS.mask / 2.0 } else { 0.0 };
            if tries == 0 || fan.cost[0] + worthwhile >= least {
                break;
            } else if fan.cost[0] + badness + worthwhile >= least {
                continue;
            }
            let costs = self.price(simd, label, choice, walls);
            let is_sound = costs[usize::from(choice.lane)] < WEIGHTS.astray;
            let stays =
                number == 0 && (reach == Reach::Stay || reach == Reach::IfAtFault && is_sound);
            choice.lane = if stays { choice.lane } else { cheapest(&costs) };
            if costs[usize::from(choice.lane)] < least {
                least = costs[usize::from(choice.lane)];
                best = (choice, self.prices.spot(before.site, fan, choice.lane.into()));
            }
            tries = match reach {
                _ if stays => 0,
                _ if number > 0 && least >= WEIGHTS.astray && !self.sheet.is_rough => tries,
                _ if number > 0 => tries - 1,
                Reach::Near if least > before.cost + WEIGHTS.mask => 2,
                Reach::Near => 1,
                _ => usize::MAX,
            };
        }
        let (choice, spot) = best;
        self.put(label, choice, spot);
        let shift = |axis: usize| {
            (spot.centre[axis] - before.centre[axis]).abs()
                + (spot.half[axis] - before.half[axis]).abs()
        };
        if shift(0) + shift(1) > 0.02 {
            self.unsettle_neighbours(simd, label, &before, others);
        }
    }

    /// Prices the fan of a `choice`. The result adds what each place would do to the size of the whole.
    #[inline(always)]
    fn price<S: Simd>(&mut self, simd: S, label: usize, choice: Choice, walls: Bounds) -> Lanes {
        let (text, site) = (&self.sheet.texts[label], self.spots[label].site);
        let (fan, shape) =
            (self.fan(label, choice.fan), text.shapes[self.font][usize::from(choice.shape)]);
        let around = Surroundings {
            scene: &self.scene,
            spots: &self.spots,
            spot_bounds: &self.spot_bounds,
            hidden: &self.hidden,
            sheet: self.sheet,
        };
        self.prices.compute(simd, &around, (site, text), fan, shape);

        let ([left, bottom, right, top], [x, y]) = (self.outline, self.scene.sites[site]);
        let (across, up) = (load(simd, &self.prices.centre[0]), load(simd, &self.prices.centre[1]));
        let (wide, high) = (shape.size.x as f32, shape.size.y as f32);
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

    /// Takes a label off the page.
    #[inline(always)]
    fn lift(&mut self, label: usize) {
        for &(line, share) in self.spots[label].masked.iter().take_while(|own| own.1 > 0) {
            self.hidden[line as usize] = self.hidden[line as usize].wrapping_sub(share);
        }
        self.spot_bounds.set(label, NOWHERE);
    }

    #[inline(always)]
    fn put(&mut self, label: usize, choice: Choice, spot: Spot) {
        for &(line, share) in spot.masked.iter().take_while(|own| own.1 > 0) {
            self.hidden[line as usize] = self.hidden[line as usize].wrapping_add(share);
        }
        self.spot_bounds.set(label, spot.bounds(self.scene.sites[spot.site]));
        (self.choices[label], self.spots[label]) = (choice, spot);
    }

    fn take_back(&mut self) {
        while let Some((label, choice, spot)) = self.history.pop() {
            self.lift(label);
            self.put(label, choice, spot);
        }
        self.follow_sites();
    }
}

#[inline(always)]
fn cheapest(costs: &Lanes) -> u8 {
    (1..LANES).fold(0, |best, lane| if costs[lane] < costs[best] { lane } else { best }) as u8
}
