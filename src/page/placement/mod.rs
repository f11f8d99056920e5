//! The labels of a scene in their places, with their cost kept up to date as changes are tried.
//!
//! A change *unsettles* the labels near it (`unsettle`). Each of those is priced again and may take
//! a better place (`choose`), which in turn unsettles its neighbours. A change that costs too much
//! is taken back (`state`).

mod choose;
mod state;
mod unsettle;

use fearless_simd::dispatch;

use crate::lanes;
use crate::lattice::Node;
use crate::page::price::{LabelBox, Prices};
use crate::page::ranking::sorted;
use crate::page::rects::{NOWHERE, Rects};
use crate::page::scene::Scene;
use crate::page::{PageSpec, WEIGHTS, size};
use crate::random::Random;
use choose::cheapest;
pub use state::{LabelPosition, PlaceChoice, Placement, SearchRange};

impl<'a> Placement<'a> {
    /// Places each label at its entry in `sites`. Without `choices`, each takes the best free
    /// place.
    pub fn new(
        page_spec: &'a PageSpec,
        scene: Scene<'a>,
        font: usize,
        sites: &[usize],
        choices: &[PlaceChoice],
    ) -> Self {
        let count = page_spec.labels.len();
        let mut own = Self {
            choices: (0..count).map(|at| choices.get(at).copied().unwrap_or_default()).collect(),
            label_boxes: sites
                .iter()
                .map(|&site| LabelBox { site, ..LabelBox::default() })
                .collect(),
            label_bounds: Rects::new(count),
            hidden: vec![0; scene.lines.len()],
            outline: NOWHERE,
            cost: 0.0,
            unsettled: Vec::new(),
            is_unsettled: vec![false; count],
            history: Vec::new(),
            sites_before: Vec::new(),
            prices: Prices::default(),
            near: Vec::new(),
            page_spec,
            scene,
            font,
        };
        own.measure_outline();
        // In a very large figure, no label could try every place.
        let is_large = count * (count + own.scene.lines.len()) > 200_000;
        let first = if is_large { SearchRange::Near } else { SearchRange::Everywhere };
        own.revisit(|_| if choices.is_empty() { first } else { SearchRange::Stay });
        own
    }

    /// Lets each label look for a better place, within the `range` that is given for it.
    pub fn revisit(&mut self, range: impl Fn(usize) -> SearchRange) {
        self.history.clear();
        (0..self.label_boxes.len()).for_each(|label| self.unsettle(label, range(label)));
        // Large labels have few places, and choose first.
        let size = |label: usize| self.page_spec.labels[label].shapes[self.font][0].size;
        let unsettled = std::mem::take(&mut self.unsettled);
        self.unsettled = sorted(unsettled, |&(label, _)| -size(label).area() as f32);
        self.settle(SearchRange::Stay, f32::INFINITY, 1.0);
    }

    /// Takes these nodes and their `touched` edges to new places if the cost stays below `limit`.
    pub fn try_nodes(
        &mut self,
        moved: &[Node],
        touched: &[usize],
        at: impl Fn(Node) -> [f32; 2],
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
        let is_taken = self.settle(SearchRange::Near, limit, 0.1);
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
        for label in 0..self.label_boxes.len() {
            let (choice, label_box) = (self.choices[label], self.label_boxes[label]);
            self.history.push((label, choice, label_box));
            self.label_boxes[label].site = sites.get(label).copied().unwrap_or(label_box.site);
            self.unsettle(label, SearchRange::Near);
        }
        self.follow_sites();
        let is_taken = self.settle(SearchRange::Near, limit, 1.0);
        if !is_taken {
            (self.scene, self.font) = before;
            self.take_back();
        }
        is_taken
    }

    /// Puts a label at a good place whatever other labels are there, and lets those give way within
    /// the range `others`. The change is kept if the cost stays below `limit`.
    pub fn try_push(
        &mut self,
        label: usize,
        others: SearchRange,
        random: &mut Random,
        limit: f32,
    ) -> bool {
        self.history.clear();
        let (before, label_box) = (self.choices[label], self.label_boxes[label]);
        let label_spec = &self.page_spec.labels[label];
        let most = label_box.cost + (limit - self.cost) + WEIGHTS.mask;
        let fans =
            label_spec.allowed.fans().iter().take_while(|fan| fan.cost[0] < most).count().max(1);

        let mut choice = PlaceChoice {
            fan: random.low_below(fans) as u8,
            shape: random.low_below(label_spec.shapes[self.font].len()) as u8,
            lane: 0,
        };

        let overflowed = self.overflows();
        // Half of the time the label may take all the room on its side, so that labels on the other
        // side have to give way.
        let walls =
            self.walls_around(if random.below(2) == 0 { self.outline } else { self.extent() });
        self.lift(label);
        let labels = std::mem::take(&mut self.label_bounds);
        let mut costs = dispatch!(lanes::level(), simd => self.price(simd, label, choice, walls));
        self.label_bounds = labels;
        if (choice.fan, choice.shape) == (before.fan, before.shape) {
            costs[usize::from(before.lane)] = f32::MAX;
        }
        choice.lane = cheapest(&costs.map(|cost| cost - WEIGHTS.mask * random.exponential()));
        let is_promising = costs[usize::from(choice.lane)] < most || overflowed;
        self.history.push((label, before, label_box));
        self.put(
            label,
            choice,
            self.prices.label_box(label_box.site, self.fan(label, choice.fan), choice.lane.into()),
        );
        let is_taken = is_promising
            && {
                self.is_unsettled[label] = true;
                dispatch!(lanes::level(), simd => self.unsettle_neighbours(simd, label, &label_box, others));
                self.unsettled.push((label, SearchRange::Stay));
                self.settle(others, limit, 1.0)
            };
        if !is_taken {
            self.take_back();
        }
        is_taken
    }

    /// Prices the unsettled labels, and says whether the cost has stayed below `limit`. It gives up
    /// as soon as the labels that are left would have to save more than `gain_share` of their cost.
    /// Neighbours that are unsettled by the first labels search in the range `others`; any later
    /// ones stay.
    fn settle(&mut self, others: SearchRange, limit: f32, gain_share: f32) -> bool {
        let first = self.unsettled.len();
        let mut left: f32 =
            self.unsettled.iter().map(|&(label, _)| self.label_boxes[label].cost).sum();
        let fixed = size::type_cost(&self.page_spec.fonts, self.font);
        let mut labels: f32 = self.label_boxes.iter().map(|label_box| label_box.cost).sum();
        let [_, bottom, _, top] = self.outline;
        let least = fixed + size::height_cost(top - bottom);
        let mut next = 0;
        while next < self.unsettled.len() && least + labels - gain_share * left < limit {
            let ((label, range), waiting) = (self.unsettled[next], self.unsettled.len());
            let before = self.label_boxes[label].cost;
            let others = if next < first { others } else { SearchRange::Stay };
            dispatch!(lanes::level(), simd => self.place(simd, label, range, others));
            left += self.unsettled[waiting..]
                .iter()
                .map(|&(own, _)| self.label_boxes[own].cost)
                .sum::<f32>();
            (left, labels) = (left - before, labels + self.label_boxes[label].cost - before);
            next += 1;
        }
        let is_settled = next == self.unsettled.len();
        self.unsettled.drain(..).for_each(|(label, _)| self.is_unsettled[label] = false);
        let extent @ [_, bottom, _, top] = self.extent();
        let (overflow, (at_once, each)) = (self.overflow(extent), self.overflow_costs());
        let cost = fixed
            + self.label_boxes.iter().map(|label_box| label_box.cost).sum::<f32>()
            + size::height_cost(top - bottom)
            + if overflow > 0.01 { at_once + each * overflow } else { 0.0 };
        let is_taken = is_settled && cost < limit;
        self.cost = if is_taken { cost } else { self.cost };
        is_taken
    }
}
