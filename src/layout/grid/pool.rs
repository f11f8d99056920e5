//! The drawings that are still in the running, and what they are judged by.

use super::anneal::{Annealer, Scored};
use super::cost::Cost;
use super::page_fit::PageCriteria;
use super::schedule::{Regrid, Round};
use super::seeds::SearchFamily;
use crate::lattice::Order;
use crate::page::search;
use crate::progress::Task;
use crate::random::Random;

/// A drawing in the search, with its family and its own stream of random numbers.
#[derive(Clone)]
pub struct Candidate<'a> {
    pub family: &'a SearchFamily,
    pub drawing: Scored,
    random: Random,
    /// The merit of its family, in the scale of the cost that it was last judged by.
    merit: f32,
}

impl<'a> Candidate<'a> {
    pub fn new(family: &'a SearchFamily, drawing: Scored, random: Random) -> Self {
        Self { family, drawing, random, merit: family.merit }
    }

    pub fn cost(&self) -> f32 {
        self.drawing.cost - self.merit
    }
}

/// What the drawings of one stage are judged by.
#[derive(Clone, Copy)]
pub struct Criteria<'a> {
    pub order: &'a Order,
    pub cost: &'a Cost,
    pub page: Option<PageCriteria<'a>>,
}

impl Criteria<'_> {
    /// Successive halving: the fewer drawings go into a round, the longer is the run of each. `regrid`
    /// is asked to change a drawing's grid where a round calls for it. Returns those that dropped out.
    pub fn run<'s>(
        self,
        rounds: Vec<(Round, usize)>,
        pool: &mut Vec<Candidate<'s>>,
        task: &Task,
        regrid: impl Fn(Regrid, &mut Scored),
    ) -> Vec<Candidate<'s>> {
        let mut others = Vec::new();
        for (number, (round, steps)) in rounds.into_iter().enumerate() {
            if round.regrid == Regrid::Coarsest {
                pool.iter_mut().for_each(|found| regrid(round.regrid, &mut found.drawing));
            }
            others.extend(keep_best(pool, round.survivors));
            if number == 0 && self.page.is_some() {
                *pool = task.map(0, std::mem::take(pool), |own| self.annealed(own, 0, 0.0));
                keep_best(pool, usize::MAX);
            }
            let best = pool.first().and_then(|best| best.drawing.page_result.as_ref());
            let steps = best
                .map_or(steps, |page_result| search::warranted(steps, page_result.mendable_cost));
            if round.regrid == Regrid::Finer && best.is_some_and(|page_result| page_result.is_tight)
            {
                pool.iter_mut().for_each(|found| regrid(round.regrid, &mut found.drawing));
            }
            let steps = steps / pool.len().max(1);
            *pool = task.map(10, std::mem::take(pool), |own| self.annealed(own, steps, round.heat));
        }
        others
    }

    /// The candidate after one run of annealing. With no `steps`, it is only judged anew.
    pub fn annealed<'s>(self, start: Candidate<'s>, steps: usize, heat: f32) -> Candidate<'s> {
        let (Self { order, cost, page }, Candidate { family, drawing, mut random, .. }) =
            (self, start);
        let (cost, sideways) = (family.cost.as_ref().unwrap_or(cost), family.sideways.as_ref());
        let annealer = Annealer { order, moves: &family.moves, sideways, cost, page };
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
