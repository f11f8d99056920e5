//! Where each label stands, what that costs, and the history by which a change is undone.

use fearless_simd::dispatch;

use crate::geometry::mm::Point;
use crate::geometry::{Mm, point};
use crate::lanes::{self, Bounds};
use crate::page::places::{Anchor, Fan};
use crate::page::price::{LabelBox, Prices};
use crate::page::rects::{self, NOWHERE, Rects};
use crate::page::scene::Scene;
use crate::page::{PageSpec, WEIGHTS, size};
use crate::random::Random;

/// Which place a label takes, as a fan and a lane in it, and which of its shapes it has.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PlaceChoice {
    pub(super) fan: u8,
    pub(super) lane: u8,
    pub(super) shape: u8,
}

/// How far a label looks for a better place.
#[derive(Clone, Copy, PartialEq)]
pub enum SearchRange {
    /// The label is only priced again where it stands.
    Stay,
    /// All places, but only if the label collides or is ambiguous where it stands.
    IfAtFault,
    /// The label's own fan and a few others. With exact sizes, it goes on for as long as it is at
    /// fault.
    Near,
    Everywhere,
}

/// Where the search has put a label.
#[derive(Debug, Clone, Copy)]
pub struct LabelPosition {
    /// An index into the label's shapes in the chosen font.
    pub shape: usize,
    pub anchor: Anchor,
    /// The vector from the centre of the label's site to its anchor.
    pub offset: Point,
    pub has_leader: bool,
    pub collides: bool,
    /// Whether a reader could take it for the label of another node.
    pub is_ambiguous: bool,
}

/// All labels of one scene, each in its place.
#[derive(Clone)]
pub struct Placement<'a> {
    pub(super) page_spec: &'a PageSpec,
    pub(super) scene: Scene<'a>,
    pub(super) font: usize,
    pub(super) choices: Vec<PlaceChoice>,
    pub(super) label_boxes: Vec<LabelBox>,
    /// For each label, the rectangle around its text and the centre of its site.
    pub(super) label_bounds: Rects,
    /// For each line, the thousandths of it that labels hide.
    pub(super) hidden: Vec<u16>,
    /// The rectangle around all nodes and boxes, without the labels.
    pub(super) outline: Bounds,
    pub(super) cost: f32,
    /// The labels that have yet to be priced again.
    pub(super) unsettled: Vec<(usize, SearchRange)>,
    /// For each label, whether it is among the `unsettled`.
    pub(super) is_unsettled: Vec<bool>,
    /// How the labels stood before the change that is being tried.
    pub(super) history: Vec<(usize, PlaceChoice, LabelBox)>,
    /// Where the sites stood before the move of nodes that is being tried.
    pub(super) sites_before: Vec<[f32; 2]>,
    pub(super) prices: Prices,
    /// A buffer for the labels that a lookup finds.
    pub(super) near: Vec<usize>,
}

impl Placement<'_> {
    /// What the labels, the type and the size of the whole cost.
    pub fn cost(&self) -> f32 {
        self.cost
    }

    /// What the placement may come to cost once its faults are gone, which a leader or two can
    /// often mend.
    pub fn optimistic_cost(&self) -> f32 {
        let (most, [_, bottom, _, top]) = (WEIGHTS.rough_fault, self.outline);
        // No leader mends a name that is its node.
        let mended = |label_box: &LabelBox| {
            label_box.cost.min(if label_box.is_node { WEIGHTS.ambiguous } else { most })
        };
        size::type_cost(&self.page_spec.fonts, self.font)
            + self.label_boxes.iter().map(mended).sum::<f32>()
            + size::height_cost(top - bottom)
            + WEIGHTS.overflow[0] * self.overflow(self.extent())
    }

    /// What the labels and the type cost, which is the part that a search for places can lower. It
    /// is about 0 where every label has clear paper at its node.
    pub fn mendable_cost(&self) -> f32 {
        size::type_cost(&self.page_spec.fonts, self.font)
            + self.label_boxes.iter().map(|label_box| label_box.cost).sum::<f32>()
    }

    /// The work so far, in vector steps.
    pub fn steps(&self) -> usize {
        self.prices.steps
    }

    pub fn font(&self) -> usize {
        self.font
    }

    pub fn choices(&self) -> &[PlaceChoice] {
        &self.choices
    }

    /// The sites of the labels that cost as much as a mask does, or more.
    pub fn crowded_sites(&self) -> impl Iterator<Item = usize> {
        self.label_boxes
            .iter()
            .filter(|label_box| label_box.cost > WEIGHTS.mask)
            .map(|label_box| label_box.site)
    }

    pub fn overflows(&self) -> bool {
        self.overflow(self.extent()) > 0.01
    }

    /// How many labels collide or are ambiguous, and one more if the figure leaves its room.
    pub fn faults(&self) -> usize {
        let labels =
            self.label_boxes.iter().filter(|label_box| label_box.cost >= WEIGHTS.ambiguous);
        labels.count() + usize::from(self.overflows())
    }

    pub fn placed(&self, label: usize) -> LabelPosition {
        let (PlaceChoice { fan, lane, shape }, label_box) =
            (self.choices[label], &self.label_boxes[label]);
        let [x, y] = self.fan(label, fan).anchor.map(|lanes| lanes[usize::from(lane)] as i8);
        LabelPosition {
            shape: shape.into(),
            anchor: Anchor { x, y },
            offset: point(Mm::from_f32(label_box.offset[0]), Mm::from_f32(label_box.offset[1])),
            has_leader: label_box.has_leader,
            collides: label_box.cost >= WEIGHTS.collision,
            is_ambiguous: label_box.cost % WEIGHTS.collision >= WEIGHTS.ambiguous,
        }
    }

    /// A random label: the costlier of two.
    pub fn any_label(&self, random: &mut Random) -> usize {
        let [a, b] = [(); 2].map(|()| random.below(self.label_boxes.len()));
        if self.label_boxes[a].cost >= self.label_boxes[b].cost { a } else { b }
    }

    #[inline(always)]
    pub(super) fn fan(&self, label: usize, fan: u8) -> &'static Fan {
        let fans = self.page_spec.labels[label].allowed.fans();
        &fans[usize::from(fan).min(fans.len() - 1)]
    }

    /// The rectangle around the whole figure, with its labels.
    pub(super) fn extent(&self) -> Bounds {
        rects::union(self.outline, dispatch!(lanes::level(), simd => self.label_bounds.union(simd)))
    }

    /// By how many millimetres a figure with these bounds is too wide, plus how many it is too
    /// high.
    pub(super) fn overflow(&self, [left, bottom, right, top]: Bounds) -> f32 {
        let room = self.page_spec.room;
        (right - left - room.x.to_f32()).max(0.0) + (top - bottom - room.y.to_f32()).max(0.0)
    }

    /// What leaving the room costs at once, and for each millimetre.
    pub(super) fn overflow_costs(&self) -> (f32, f32) {
        let [rough, exact] = WEIGHTS.overflow;
        if self.page_spec.is_rough { (0.0, rough) } else { (WEIGHTS.collision, exact) }
    }

    pub(super) fn measure_outline(&mut self) {
        let nodes = dispatch!(lanes::level(), simd => self.scene.node_bounds.union(simd));
        let boxes = self.scene.boxes.iter().map(|&own| rects::padded(own, size::OUTLINE.to_f32()));
        self.outline = boxes.fold(rects::padded(nodes, self.scene.radius), rects::union);
    }

    /// Takes each label along with its site.
    pub(super) fn follow_sites(&mut self) {
        for (label, label_box) in self.label_boxes.iter().enumerate() {
            self.label_bounds.set(label, label_box.bounds(self.scene.sites[label_box.site]));
        }
        self.measure_outline();
    }

    /// Takes a label off the page.
    #[inline(always)]
    pub(super) fn lift(&mut self, label: usize) {
        for &(line, share) in self.label_boxes[label].masked.iter().take_while(|own| own.1 > 0) {
            self.hidden[line as usize] = self.hidden[line as usize].wrapping_sub(share);
        }
        self.label_bounds.set(label, NOWHERE);
    }

    #[inline(always)]
    pub(super) fn put(&mut self, label: usize, choice: PlaceChoice, label_box: LabelBox) {
        for &(line, share) in label_box.masked.iter().take_while(|own| own.1 > 0) {
            self.hidden[line as usize] = self.hidden[line as usize].wrapping_add(share);
        }
        self.label_bounds.set(label, label_box.bounds(self.scene.sites[label_box.site]));
        (self.choices[label], self.label_boxes[label]) = (choice, label_box);
    }

    pub(super) fn take_back(&mut self) {
        while let Some((label, choice, label_box)) = self.history.pop() {
            self.lift(label);
            self.put(label, choice, label_box);
        }
        self.follow_sites();
    }
}
