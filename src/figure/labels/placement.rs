//! Placing all labels together.
//!
//! Each label in turn takes its cheapest spot, given the others, until none wants to move. Then a
//! label that had to settle for a poor spot is given a better one by force, those in its way move,
//! and the result is kept if the sum is lower.

use super::spots::{ASTRAY, COLLISION, LINE_GAP, Scene, Spot};
use super::{Caption, Label, Role};
use crate::figure::text::wrap::Paragraph;
use crate::geometry::mm::Rect;

use crate::random::Random;

/// Comparisons that placing every label once may take. A crowded figure gets fewer spots to try.
const STEPS: usize = 150_000_000;
/// Labels of two nodes read as one if they are nearer than this, in millimetres.
const MERGING: f64 = 1.05;

/// An estimate tries one in so many spots on a leader.
const ROUGH_STRIDE: usize = 11;
const HOPELESS_STRIDE: usize = 37;

pub struct Placement<'a> {
    pub scene: Scene,
    captions: &'a [Caption],
    shapes: &'a [Vec<Paragraph>],
    /// For each label, what its first spots cost without other labels. Most never need the far ones.
    own_costs: Vec<Vec<f32>>,
    /// Only every so-manyth spot is tried.
    stride: usize,
    /// Each label's spot and its own cost there.
    chosen: Vec<Option<(Spot, f64)>>,
}

impl<'a> Placement<'a> {
    /// About what the labels cost in this scene, unless that is over `limit`.
    pub fn estimate(
        scene: Scene,
        captions: &'a [Caption],
        shapes: &'a [Vec<Paragraph>],
        limit: f64,
    ) -> Option<f64> {
        let mut placement = Self::empty(scene, captions, shapes, ROUGH_STRIDE);
        let mut least = 0.0;
        for label in 0..captions.len() {
            least += placement.settle(label);
            // The labels still to come will cost something too: at least half as much each, say.
            let to_come = (captions.len() - 1 - label) as f64 / (label + 5) as f64;
            if least * (1.0 + 0.5 * to_come) > limit {
                return None;
            }
        }
        // A closer search mends most of what collides only for want of a free spot.
        Some(
            least
                + (placement.cost() - least).min(
                    15.0 * (1 + placement.collisions()) as f64 + 0.02 * (placement.cost() - least),
                ),
        )
    }

    pub fn new(scene: Scene, captions: &'a [Caption], shapes: &'a [Vec<Paragraph>]) -> Self {
        let mut placement = Self::empty(scene, captions, shapes, 1);
        placement.sweep();
        placement.sweep();
        placement
    }

    /// For labels that cannot fit however they are placed.
    pub fn rough(scene: Scene, captions: &'a [Caption], shapes: &'a [Vec<Paragraph>]) -> Self {
        let mut placement = Self::empty(scene, captions, shapes, HOPELESS_STRIDE);
        placement.sweep();
        placement
    }

    fn empty(
        scene: Scene,
        captions: &'a [Caption],
        shapes: &'a [Vec<Paragraph>],
        stride: usize,
    ) -> Self {
        let steps = 2
            * scene.places(Role::Members).len()
            * captions.len()
            * (scene.size() + captions.len());
        // An odd stride meets every shape.
        let (stride, own_costs) =
            ((steps / STEPS).max(stride) | 1, vec![Vec::new(); captions.len()]);
        Self { scene, captions, shapes, own_costs, stride, chosen: vec![None; captions.len()] }
    }

    fn sweep(&mut self) {
        (0..self.captions.len()).for_each(|label| _ = self.settle(label));
    }

    /// Tries so many forced moves.
    pub fn improve(&mut self, tries: usize) {
        let mut random = Random::new(0, 0);
        let mut total = self.cost();
        for _ in 0..tries {
            let before = self.chosen.clone();
            self.force_one(&mut random);
            match self.cost() {
                cost if cost < total => total = cost,
                _ => self.chosen = before,
            }
        }
        let before = self.chosen.clone();
        self.sweep();
        if self.cost() > total {
            self.chosen = before;
        }
    }

    /// Draws a label by its cost, gives it a spot that would be better if it were free, and moves
    /// those in its way.
    fn force_one(&mut self, random: &mut Random) -> Option<()> {
        let costs: Vec<f64> = (0..self.captions.len()).map(|label| self.cost_of(label)).collect();
        let mut drawn = random.unit() * costs.iter().map(|cost| cost.min(30.0)).sum::<f64>();
        let label = costs.iter().position(|cost| {
            drawn -= cost.min(30.0);
            drawn < 0.0
        })?;
        let known = &self.own_costs[label];
        let better: Vec<usize> = (0..known.len())
            .filter(|&at| f64::from(known[at]) < costs[label].min(COLLISION) - 0.2)
            .collect();
        let at = *better.get(random.below(better.len()).min(random.below(better.len())))?;
        let spot = self.spot(label, at)?;
        self.chosen[label] = Some((spot, known[at].into()));
        let is_in_the_way = |theirs: &Spot| {
            clash(&spot, theirs) > 0.0 || self.overflow(&theirs.rect, spot.rect) > 0.0
        };
        let others = (0..self.captions.len()).filter(|&other| other != label);
        let displaced: Vec<usize> = others
            .filter(|&other| self.chosen[other].is_some_and(|(theirs, _)| is_in_the_way(&theirs)))
            .collect();
        displaced.iter().for_each(|&other| self.chosen[other] = None);
        displaced.iter().chain([&label]).for_each(|&other| _ = self.settle(other));
        Some(())
    }

    /// A label's spots are numbered by place, then by shape.
    fn spot(&self, label: usize, at: usize) -> Option<Spot> {
        let shapes = &self.shapes[label];
        let (place, shape) =
            (&self.scene.places(self.captions[label].role)[at / shapes.len()], at % shapes.len());
        self.scene.spot(&self.captions[label], place, shape, shapes[shape].size)
    }

    /// Moves a label to its cheapest spot. Returns the least that it would cost alone.
    fn settle(&mut self, label: usize) -> f64 {
        self.chosen[label] = None;
        let (taken, caption, shapes) = (self.bounds(), &self.captions[label], &self.shapes[label]);
        let places = self.scene.places(caption.role);
        let (mut best, mut alone, mut found) = (f64::INFINITY, f64::INFINITY, None);
        for at in 0..places.len() * shapes.len() {
            let preference = places[at / shapes.len()].cost;
            if preference >= best {
                break;
            }
            if at == self.own_costs[label].len() {
                // A label with a fixed side has few spots, and cannot spare any.
                let is_tried = at % self.stride == 0
                    || caption.side.is_some()
                    || caption.role == Role::Outer
                    || !places[at / shapes.len()].has_leader && self.stride <= ROUGH_STRIDE;
                let spot = self.spot(label, at).filter(|_| is_tried);
                let cost = spot.map(|spot| {
                    preference
                        + shapes[spot.shape].cost
                        + self.scene.obstruction(caption.role, &spot, self.stride == ROUGH_STRIDE)
                });
                self.own_costs[label].push(cost.map_or(f32::INFINITY, |cost| cost as f32));
            }
            let own = f64::from(self.own_costs[label][at]);
            alone = alone.min(own);
            let Some(spot) = (own < best).then(|| self.spot(label, at)).flatten() else { continue };
            let mut cost = own + self.overflow(&spot.rect, taken);
            for (other, _) in self.chosen.iter().flatten() {
                if cost >= best {
                    break;
                }
                cost += clash(&spot, other);
            }
            if cost < best {
                (best, found) = (cost, Some((spot, own)));
            }
        }
        self.chosen[label] = found;
        alone
    }

    fn clashes(&self, spot: &Spot, label: usize) -> f64 {
        let others = self.chosen.iter().enumerate().filter(|&(other, _)| other != label);
        others.filter_map(|(_, other)| other.as_ref()).map(|(other, _)| clash(spot, other)).sum()
    }

    /// The cost of `rect` reaching farther from the opposite side of `taken` than there is room.
    fn overflow(&self, rect: &Rect, taken: Rect) -> f64 {
        let (right, left) = (rect.max - taken.min, taken.max - rect.min);
        let excess = (right.x.max(left.x) - self.scene.room.x).max(0.0)
            + (right.y.max(left.y) - self.scene.room.y).max(0.0);
        if excess > 0.0 { COLLISION * (1.0 + excess / 2.0) } else { 0.0 }
    }

    fn cost_of(&self, label: usize) -> f64 {
        self.chosen[label].map_or(0.0, |(spot, own)| {
            own + self.clashes(&spot, label) + self.overflow(&spot.rect, self.bounds())
        })
    }

    pub fn cost(&self) -> f64 {
        let bounds = self.bounds();
        let placed = self
            .chosen
            .iter()
            .enumerate()
            .filter_map(|(label, chosen)| Some((label, chosen.as_ref()?)));
        placed
            .map(|(label, (spot, own))| {
                own + self.clashes(spot, label) / 2.0 + self.overflow(&spot.rect, bounds)
            })
            .sum()
    }

    /// The labels that touch something or leave the room.
    pub fn collisions(&self) -> usize {
        (0..self.captions.len()).filter(|&label| self.cost_of(label) >= COLLISION).count()
    }

    /// The labels that could be taken for another node's.
    pub fn astray(&self) -> usize {
        self.chosen.iter().flatten().filter(|(_, own)| *own >= ASTRAY).count()
    }

    /// Whether a label collides, is astray, or reads as one with another.
    pub fn is_faulty(&self) -> bool {
        (0..self.captions.len()).any(|label| self.cost_of(label) >= ASTRAY)
    }

    /// The box of the lattice and the labels placed so far.
    pub fn bounds(&self) -> Rect {
        self.chosen.iter().flatten().fold(self.scene.bounds, |all, (spot, _)| all.union(spot.rect))
    }

    pub fn labels(&self) -> Vec<Label> {
        let label = |index: usize| {
            let (Spot { node, kind, shape, anchor, offset, rect, leader, .. }, _) =
                self.chosen[index]?;
            let text = self.shapes[index][shape].clone();
            let role = self.captions[index].role;
            Some(Label {
                node,
                kind,
                role,
                text,
                anchor,
                offset,
                has_leader: leader.is_some(),
                rect,
            })
        };
        (0..self.captions.len()).filter_map(label).collect()
    }
}

/// What two labels cost each other.
#[inline]
fn clash(a: &Spot, b: &Spot) -> f64 {
    if !a.bounds.padded(3.0, 1.7).overlaps(b.bounds) {
        return 0.0;
    }
    let mut cost = 0.0;
    // Text that close reads as one label, most of all if it is in the same font.
    if a.rect.padded(3.0, 1.7).overlaps(b.rect) {
        cost += match (
            a.rect.padded(1.2, 0.5).overlaps(b.rect),
            a.rect.padded(1.5, 1.3).overlaps(b.rect),
        ) {
            (true, _) => 3.0 * COLLISION,
            _ if a.node != b.node && a.rect.padded(MERGING, MERGING).overlaps(b.rect) => ASTRAY,
            (_, true) if a.kind == b.kind => 14.0,
            _ if a.node == b.node => 0.0,
            _ => 3.5,
        };
    }
    for (leader, text) in [(a.leader, b.rect), (b.leader, a.rect)] {
        if let Some(leader) = leader.filter(|&leader| text.padded(1.2, 1.2).is_hit_by(leader)) {
            cost += if text.padded(LINE_GAP, LINE_GAP).is_hit_by(leader) { COLLISION } else { 2.0 };
        }
    }
    cost + if a.leader.zip(b.leader).is_some_and(|(a, b)| a.crosses(b)) { 4.0 } else { 0.0 }
}
