//! Placing all labels together.
//!
//! Each label in turn takes its cheapest spot, given the others, until none wants to move. Then a
//! label that had to settle for a poor spot is given a better one by force, those in its way move,
//! and the result is kept if the sum is lower.

use super::spots::{COLLISION, LINE_GAP, Scene, Spot};
use super::{Caption, Label};
use crate::figure::text::wrap::Paragraph;
use crate::geometry::Rect;
use crate::random::Random;

/// Comparisons that placing every label once may take. A crowded figure gets fewer spots to try.
const STEPS: usize = 150_000_000;

/// A caption's spots. What the lattice costs at each is worked out when first needed.
#[derive(Default)]
struct Choices {
    spots: Vec<Spot>,
    costs: Vec<f64>,
    has_far: bool,
}

pub struct Placement<'a> {
    pub scene: Scene<'a>,
    captions: &'a [Caption],
    shapes: &'a [Vec<Paragraph>],
    choices: Vec<Choices>,
    /// Each label's spot and its own cost there.
    chosen: Vec<Option<(Spot, f64)>>,
}

impl<'a> Placement<'a> {
    /// A first placement, unless its cost passes `limit` on the way.
    pub fn start(
        scene: Scene<'a>,
        captions: &'a [Caption],
        shapes: &'a [Vec<Paragraph>],
        limit: f64,
    ) -> Option<Self> {
        let choices = captions.iter().map(|_| Choices::default()).collect();
        let mut placement =
            Self { scene, captions, shapes, choices, chosen: vec![None; captions.len()] };
        let mut own_costs = 0.0;
        for label in 0..captions.len() {
            own_costs += placement.settle(label);
            if own_costs > limit {
                return None;
            }
        }
        placement.sweep();
        Some(placement)
    }

    fn sweep(&mut self) {
        (0..self.captions.len()).for_each(|label| _ = self.settle(label));
    }

    /// Tries so many forced moves.
    pub fn improve(&mut self, tries: usize) {
        let mut random = Random::new(0, 0);
        let mut total = self.cost();
        for _ in 0..tries {
            let costs: Vec<f64> =
                (0..self.captions.len()).map(|label| self.cost_of(label).min(30.0)).collect();
            let mut drawn = random.unit() * costs.iter().sum::<f64>();
            let Some(label) = costs.iter().position(|cost| {
                drawn -= cost;
                drawn < 0.0
            }) else {
                return;
            };
            let (now, Choices { spots, costs, .. }) = (self.cost_of(label), &self.choices[label]);
            let better: Vec<usize> =
                (0..costs.len()).filter(|&at| costs[at] < now.min(COLLISION) - 0.2).collect();
            if better.is_empty() {
                continue;
            }
            let at = better[random.below(better.len()).min(random.below(better.len()))];
            let (before, spot) = (self.chosen.clone(), spots[at]);
            self.chosen[label] = Some((spot, costs[at]));
            let is_in_the_way = |&other: &usize| {
                other != label
                    && self.chosen[other].is_some_and(|(theirs, _)| {
                        clash(&spot, &theirs) > 0.0 || self.overflow(&theirs.rect, spot.rect) > 0.0
                    })
            };
            let displaced: Vec<usize> = (0..self.captions.len()).filter(is_in_the_way).collect();
            displaced.iter().for_each(|&other| self.chosen[other] = None);
            displaced.iter().chain([&label]).for_each(|&other| _ = self.settle(other));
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

    /// Moves a label to its cheapest spot. Returns the least that it would cost alone.
    fn settle(&mut self, label: usize) -> f64 {
        self.chosen[label] = None;
        let (taken, node) = (self.bounds(), self.captions[label].node);
        let mut choices = std::mem::take(&mut self.choices[label]);
        let (mut best, mut alone) = (f64::INFINITY, f64::INFINITY);
        let mut found = None;
        for far in [false, true] {
            // Most labels find room beside their node, and never need the long list.
            if choices.spots.is_empty() || far && !choices.has_far && best > 4.0 {
                choices = self.list(label, far);
            } else if far {
                break;
            }
            for (at, spot) in choices.spots.iter().enumerate() {
                if spot.preference >= best {
                    break;
                }
                if at == choices.costs.len() {
                    choices.costs.push(spot.preference + self.scene.obstruction(node, spot));
                }
                let own = choices.costs[at];
                alone = alone.min(own);
                if own < best {
                    let cost = own + self.overflow(&spot.rect, taken) + self.clashes(spot, label);
                    if cost < best {
                        (best, found) = (cost, Some((*spot, own)));
                    }
                }
            }
        }
        (self.choices[label], self.chosen[label]) = (choices, found);
        alone
    }

    fn list(&self, label: usize, has_far: bool) -> Choices {
        let mut spots = self.scene.spots(&self.captions[label], &self.shapes[label], has_far);
        let affordable =
            (STEPS / (self.captions.len() * (self.scene.size() + self.captions.len()))).max(8);
        if spots.len() > affordable {
            spots = spots.iter().step_by(spots.len() / affordable + 1).copied().collect();
        }
        Choices { spots, costs: Vec::new(), has_far }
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

    /// The box of the lattice and the labels placed so far.
    pub fn bounds(&self) -> Rect {
        self.chosen.iter().flatten().fold(self.scene.bounds, |all, (spot, _)| all.union(spot.rect))
    }

    pub fn labels(&self) -> Vec<Label> {
        let label =
            |((caption, shapes), chosen): ((&Caption, &Vec<Paragraph>), &Option<(Spot, f64)>)| {
                let (Spot { shape, anchor, offset, rect, leader, .. }, _) = (*chosen)?;
                let (node, kind, text) = (caption.node, caption.kind, shapes[shape].clone());
                Some(Label { node, kind, text, anchor, offset, has_leader: leader.is_some(), rect })
            };
        self.captions.iter().zip(self.shapes).zip(&self.chosen).filter_map(label).collect()
    }
}

/// What two labels cost each other.
fn clash(a: &Spot, b: &Spot) -> f64 {
    let mut cost = 0.0;
    // Text that close reads as one label.
    if a.rect.padded(3.0, 1.7).overlaps(b.rect) {
        cost += if a.rect.padded(1.2, 0.5).overlaps(b.rect) { 3.0 * COLLISION } else { 3.5 };
    }
    for (leader, text) in [(a.leader, b.rect), (b.leader, a.rect)] {
        if let Some(leader) = leader.filter(|&leader| text.padded(1.2, 1.2).is_hit_by(leader)) {
            cost += if text.padded(LINE_GAP, LINE_GAP).is_hit_by(leader) { COLLISION } else { 2.0 };
        }
    }
    cost + if a.leader.zip(b.leader).is_some_and(|(a, b)| a.crosses(b)) { 4.0 } else { 0.0 }
}
