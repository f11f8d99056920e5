//! The search on the page for a drawing whose nodes are fixed.

use rayon::prelude::*;

use super::fit::{Fit, Setup, Subject};
use super::placement::{Choice, Reach};
use super::ranking::sorted;
use super::{Sheet, WEIGHTS};
use crate::random::Random;

/// How many fits go into each round, and the temperature that it starts at.
const ROUNDS: [(usize, f32); 3] = [(12, 0.2), (4, 0.2), (2, 0.1)];
/// The factors on its size with which a figure gets further rounds, while it has a fault.
const RESCUES: [f32; 7] = [0.97, 0.9, 0.8, 0.95, 0.7, 0.85, 0.6];
/// The work for each pair of labels, in vector steps, and the most for any figure.
const STEPS_PER_PAIR: usize = 34_000;
const MOST_STEPS: usize = 30_000_000;

/// Names that are nodes cannot step aside. With more faults than this after a round, no size mends them.
const LOST_FROM: usize = 20;

/// A drawing gets the usual work of a search if it has the trouble of so many leaders.
const FULL_TROUBLE: f32 = 8.0;

/// A drawing whose nodes no longer move.
pub trait Fixed<'a>: Subject<'a> + Sync {
    /// This size times a `factor`, or the nearest one at which the drawing fits its room.
    fn scaled(&self, size: Self::Size, factor: f32) -> Self::Size;
}

/// The best size, type and places that are found. If the drawing and its sheet are given as they
/// were `before` an author's touch-ups, the result stays as near to theirs as it can.
pub fn run<'a, S: Fixed<'a>>(
    subject: &S,
    sheet: &'a Sheet,
    before: Option<(&S, &'a Sheet)>,
) -> Fit<'a, S::Size> {
    let Some((before, untouched)) = before.map(|(subject, sheet)| (best(subject, sheet), sheet))
    else {
        return best(subject, sheet);
    };
    let (setup, faults) = (before.setup(), before.placement.faults());
    // Where a move takes the figure out of its room, it shrinks a little before labels give way.
    let mut shrunk = [1.0, 0.98, 0.96, 0.93, 0.9, 0.86]
        .into_iter()
        .map(|factor| Setup { size: subject.scaled(setup.size, factor), ..setup.clone() });
    let fits = |own: &Setup<S::Size>| {
        !Fit::new(subject, untouched, &sites(sheet), own).placement.overflows()
    };
    let setup = shrunk.find(fits).unwrap_or_else(|| setup.clone());
    let scaled = |factor: f32| {
        touched_up(
            subject,
            sheet,
            &Setup { size: subject.scaled(setup.size, factor), ..setup.clone() },
        )
    };
    let same = scaled(1.0);
    if same.placement.faults() <= faults {
        return same;
    }
    let factors = [0.97, 0.94, 1.04, 0.9, 1.08, 0.85, 1.15];
    factors.into_iter().map(scaled).find(|fit| fit.placement.faults() <= faults).unwrap_or_else(
        || {
            let afresh = best(subject, sheet);
            if afresh.placement.faults() < same.placement.faults() { afresh } else { same }
        },
    )
}

fn best<'a, S: Fixed<'a>>(subject: &S, sheet: &'a Sheet) -> Fit<'a, S::Size> {
    let (sites, labels) = (&sites(sheet), sheet.texts.len());
    // Where no label has a choice, the size alone is worth as much work as a few labels are.
    let movable = (sheet.movable() + 4).min(labels);
    let steps = STEPS_PER_PAIR.saturating_mul((labels + 1) * (movable + 1)).min(MOST_STEPS);
    let steps = steps / (5 * ROUNDS.len()) * sheet.effort;
    let mut fits = Fit::first(subject, sheet, sites, ROUNDS[0].0, steps);
    let is_lost = |fit: &Fit<S::Size>| sheet.has_names() && fit.placement.faults() > LOST_FROM;
    if labels > 0 && fits[0].placement.steps() > steps {
        return fits.swap_remove(0);
    }
    let round = |number: usize, fits: Vec<Fit<'a, S::Size>>, (survivors, heat): (usize, f32)| {
        let steps = warranted(steps, fits[0].placement.trouble());
        let steps = steps / fits.len().clamp(survivors / 2, survivors);
        let anneal = |(stream, fit)| {
            let setup =
                annealed(subject, fit, steps, heat, &mut Random::new(number as u64, stream));
            Fit::new(subject, sheet, sites, &setup)
        };
        let fits: Vec<_> = fits.into_par_iter().enumerate().map(anneal).collect();
        // After the short first runs, a fault may still go away.
        let rank = if number == 0 { Fit::promise } else { Fit::cost };
        sorted(fits, rank)
    };
    for (number, own) in ROUNDS.into_iter().enumerate() {
        fits.truncate(own.0);
        fits = round(number, fits, own);
        if fits.iter().all(is_lost) {
            return fits.swap_remove(0);
        }
    }
    // Smaller type and a smaller drawing both leave the labels more room.
    for (number, factor) in (ROUNDS.len()..).zip(RESCUES).take(2 * sheet.effort) {
        if fits[0].placement.faults() == 0 || labels == 0 {
            break;
        }
        let (best, smallest) = (fits[0].setup(), sheet.fonts.len() - 1);
        let other = |(factor, font, choices)| {
            let setup = Setup { size: subject.scaled(best.size, factor), font, choices };
            let mut fit = Fit::new(subject, sheet, sites, &setup);
            fit.placement.revisit(|_| Reach::IfAtFault);
            fit
        };
        let kept = || best.choices.clone();
        let others = [
            (factor, best.font, kept()),
            (factor, smallest, Vec::new()),
            (1.0 / factor, smallest, kept()),
        ];
        fits.truncate(1);
        fits.extend(others.map(other));
        fits = round(number, fits, ROUNDS[1]);
    }
    let mut tidied = fits[0].clone();
    tidied.placement.revisit(|_| Reach::Everywhere);
    tidied.placement.revisit(|_| Reach::Stay);
    if tidied.cost() <= fits[0].cost() { tidied } else { fits.swap_remove(0) }
}

/// The figure as it was set up `before` an author's touch-ups, changed as little as they allow.
/// A label whose side is fixed takes it, and any other moves only if it is at fault where it stands.
fn touched_up<'a, S: Subject<'a>>(
    subject: &S,
    sheet: &'a Sheet,
    before: &Setup<S::Size>,
) -> Fit<'a, S::Size> {
    let is_sided = |label: usize| sheet.texts[label].stance.side.is_some();
    let kept = |(label, &choice): (usize, &Choice)| {
        if is_sided(label) { Choice::default() } else { choice }
    };
    let choices = before.choices.iter().enumerate().map(kept).collect();
    let mut fit = Fit::new(subject, sheet, &sites(sheet), &Setup { choices, ..*before });
    let (placement, random) = (&mut fit.placement, &mut Random::new(0, 0));
    placement.revisit(|label| if is_sided(label) { Reach::Everywhere } else { Reach::Stay });
    placement.revisit(|_| Reach::IfAtFault);
    // A label may have to push another aside to be at its node, or to be anywhere at all.
    for label in (0..sheet.texts.len()).cycle().take((40 * sheet.texts.len()).min(4000)) {
        let own = placement.placed(label);
        if own.collides || own.is_astray || own.has_leader && is_sided(label) {
            let limit = placement.cost() - WEIGHTS.mask;
            placement.try_push(label, Reach::IfAtFault, random, limit);
        }
    }
    placement.revisit(|_| Reach::Stay);
    fit
}

/// The work, in place of the usual `steps`, that a drawing with this much `trouble` is worth. A search
/// that has little left to mend soon stops improving.
pub fn warranted(steps: usize, trouble: f32) -> usize {
    (steps as f32 * (trouble / (FULL_TROUBLE * WEIGHTS.leader)).clamp(0.1, 2.0)) as usize
}

fn sites(sheet: &Sheet) -> Vec<usize> {
    sheet.texts.iter().map(|text| text.site).collect()
}

/// The best setup met in about so many `steps`, cooling from `heat`.
fn annealed<'a, S: Subject<'a>>(
    subject: &S,
    mut fit: Fit<'a, S::Size>,
    steps: usize,
    heat: f32,
    random: &mut Random,
) -> Setup<S::Size> {
    let (mut best, start, mut attempts) = ((fit.cost(), fit.setup()), fit.placement.steps(), 0);
    loop {
        attempts += 1;
        let left = 1.0 - (fit.placement.steps() - start + 100 * attempts) as f32 / steps as f32;
        if left <= 0.0 {
            return best.1;
        }
        let allowance = heat * left * random.exponential();
        if fit.try_any(subject, random, allowance) && fit.cost() < best.0 {
            best = (fit.cost(), fit.setup());
        }
    }
}
