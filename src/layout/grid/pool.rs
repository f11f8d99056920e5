//! The drawings that are still in the running, and what they are judged by.

use super::anneal::{Annealer, Scored};
use super::cost::Cost;
use super::paper::Paper;
use super::seeds::Family;
use crate::lattice::Order;
use crate::random::Random;

#[derive(Clone)]
pub struct Candidate<'a> {
    pub family: &'a Family,
    pub drawing: Scored,
    random: Random,
    /// That of its family, in the scale of the cost that it was last judged by.
    merit: f32,
}

impl<'a> Candidate<'a> {
    pub fn new(family: &'a Family, drawing: Scored, random: Random) -> Self {
        Self { family, drawing, random, merit: family.merit }
    }

    pub fn cost(&self) -> f32 {
        self.drawing.cost - self.merit
    }
}

/// What drawings are judged by.
#[derive(Clone, Copy)]
pub struct Contest<'a> {
    pub order: &'a Order,
    pub cost: &'a Cost,
    pub page: Option<Paper<'a>>,
}

impl Contest<'_> {
    pub fn annealed<'s>(self, start: Candidate<'s>, steps: usize, heat: f32) -> Candidate<'s> {
        let (Self { order, cost, page }, Candidate { family, drawing, mut random, .. }) =
            (self, start);
        let annealer = Annealer { order, moves: &family.moves, cost, page };
        let drawing = annealer.run(drawing, steps, heat, &mut random);
        Candidate { family, drawing, random, merit: family.merit * cost.regularity }
    }
}

/// Keeps the best `count`, passing over those that are the same drawing, as equal costs show.
/// Returns the other drawings.
pub fn keep_best<'a>(candidates: &mut Vec<Candidate<'a>>, count: usize) -> Vec<Candidate<'a>> {
    candidates.sort_by(|a, b| {
        a.drawing.faults.cmp(&b.drawing.faults).then(a.cost().total_cmp(&b.cost()))
    });
    let mut spare = candidates.len().saturating_sub(count);
    candidates.dedup_by(|next, kept| {
        let is_dropped = spare > 0 && (next.cost() - kept.cost()).abs() < 1e-5;
        spare -= usize::from(is_dropped);
        is_dropped
    });
    candidates.split_off(count.min(candidates.len()))
}
