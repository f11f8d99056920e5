//! The search on the page for a drawing whose nodes are fixed.

use rayon::prelude::*;

use super::fit::{Fit, PrintSetup, Printable};
use super::placement::{PlaceChoice, SearchRange};
use super::ranking::sorted;
use super::{PageSpec, WEIGHTS};
use crate::random::Random;

/// For each round of annealing, how many fits go into it and the temperature that it starts at.
const ROUNDS: [(usize, f32); 3] = [(12, 0.2), (4, 0.2), (2, 0.1)];
/// While a figure has a fault, it gets a further round for each of these factors on its size.
const RESCUES: [f32; 7] = [0.97, 0.9, 0.8, 0.95, 0.7, 0.85, 0.6];
/// The budget of a search for each pair of labels, in vector steps.
const STEPS_PER_PAIR: usize = 34_000;
/// The budget of a search for any figure at the usual effort, in vector steps.
const MOST_STEPS: usize = 30_000_000;

/// Names that are nodes cannot step aside. If every fit has more faults than this after a round, no
/// size will mend them, and the search ends.
const LOST_FROM: usize = 20;

/// A drawing gets the usual budget if its mendable cost is that of this many leaders.
const USUAL_LEADERS: f32 = 8.0;

/// A drawing whose nodes no longer move.
pub trait FixedDrawing<'a>: Printable<'a> + Sync {
    /// This size times a `factor`, or the nearest one at which the drawing fits its room.
    fn scaled(&self, size: Self::Size, factor: f32) -> Self::Size;
}

/// The best size, type and places that are found. If the drawing and its page are also given as
/// they were `before` an author's touch-ups, the result stays as near to the fit of those as it
/// can.
pub fn run<'a, S: FixedDrawing<'a>>(
    drawing: &S,
    page_spec: &'a PageSpec,
    before: Option<(&S, &'a PageSpec)>,
) -> Fit<'a, S::Size> {
    let Some((before, untouched)) =
        before.map(|(drawing, page_spec)| (best(drawing, page_spec), page_spec))
    else {
        return best(drawing, page_spec);
    };
    let (setup, faults) = (before.setup(), before.placement.faults());
    // Where a move takes the figure out of its room, it shrinks a little before labels give way.
    let mut shrunk = [1.0, 0.98, 0.96, 0.93, 0.9, 0.86]
        .into_iter()
        .map(|factor| PrintSetup { size: drawing.scaled(setup.size, factor), ..setup.clone() });
    let fits = |own: &PrintSetup<S::Size>| {
        !Fit::new(drawing, untouched, &sites(page_spec), own).placement.overflows()
    };
    let setup = shrunk.find(fits).unwrap_or_else(|| setup.clone());
    let scaled = |factor: f32| {
        touched_up(
            drawing,
            page_spec,
            &PrintSetup { size: drawing.scaled(setup.size, factor), ..setup.clone() },
        )
    };
    let same = scaled(1.0);
    if same.placement.faults() <= faults {
        return same;
    }
    let factors = [0.97, 0.94, 1.04, 0.9, 1.08, 0.85, 1.15];
    factors.into_iter().map(scaled).find(|fit| fit.placement.faults() <= faults).unwrap_or_else(
        || {
            let afresh = best(drawing, page_spec);
            if afresh.placement.faults() < same.placement.faults() { afresh } else { same }
        },
    )
}

/// The best fit that a search from scratch finds.
fn best<'a, S: FixedDrawing<'a>>(drawing: &S, page_spec: &'a PageSpec) -> Fit<'a, S::Size> {
    let (sites, labels) = (&sites(page_spec), page_spec.labels.len());
    // Where no label has a choice, the size alone is worth as much work as a few labels are.
    let movable = (page_spec.movable() + 4).min(labels);
    let steps = STEPS_PER_PAIR.saturating_mul((labels + 1) * (movable + 1)).min(MOST_STEPS);
    let steps = steps / (5 * ROUNDS.len()) * page_spec.effort;
    let mut fits = Fit::first(drawing, page_spec, sites, ROUNDS[0].0, steps);
    let is_lost = |fit: &Fit<S::Size>| page_spec.has_names() && fit.placement.faults() > LOST_FROM;
    if labels > 0 && fits[0].placement.steps() > steps {
        return fits.swap_remove(0);
    }
    let round = |number: usize, fits: Vec<Fit<'a, S::Size>>, (survivors, heat): (usize, f32)| {
        let steps = warranted(steps, fits[0].placement.mendable_cost());
        let steps = steps / fits.len().clamp(survivors / 2, survivors);
        let anneal = |(stream, fit)| {
            let setup =
                annealed(drawing, fit, steps, heat, &mut Random::new(number as u64, stream));
            Fit::new(drawing, page_spec, sites, &setup)
        };
        let fits: Vec<_> = fits.into_par_iter().enumerate().map(anneal).collect();
        // After the short first runs, a fault may still go away.
        let rank = if number == 0 { Fit::optimistic_cost } else { Fit::cost };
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
    for (number, factor) in (ROUNDS.len()..).zip(RESCUES).take(2 * page_spec.effort) {
        if fits[0].placement.faults() == 0 || labels == 0 {
            break;
        }
        let (best, smallest) = (fits[0].setup(), page_spec.fonts.len() - 1);
        let other = |(factor, font, choices)| {
            let setup = PrintSetup { size: drawing.scaled(best.size, factor), font, choices };
            let mut fit = Fit::new(drawing, page_spec, sites, &setup);
            fit.placement.revisit(|_| SearchRange::IfAtFault);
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
    tidied.placement.revisit(|_| SearchRange::Everywhere);
    tidied.placement.revisit(|_| SearchRange::Stay);
    if tidied.cost() <= fits[0].cost() { tidied } else { fits.swap_remove(0) }
}

/// The figure as it was set up `before` an author's touch-ups, changed as little as they allow.
/// A label whose side is fixed takes it, and any other moves only if it is at fault where it stands.
fn touched_up<'a, S: Printable<'a>>(
    drawing: &S,
    page_spec: &'a PageSpec,
    before: &PrintSetup<S::Size>,
) -> Fit<'a, S::Size> {
    let is_sided = |label: usize| page_spec.labels[label].allowed.side.is_some();
    let kept = |(label, &choice): (usize, &PlaceChoice)| {
        if is_sided(label) { PlaceChoice::default() } else { choice }
    };
    let choices = before.choices.iter().enumerate().map(kept).collect();
    let mut fit =
        Fit::new(drawing, page_spec, &sites(page_spec), &PrintSetup { choices, ..*before });
    let (placement, random) = (&mut fit.placement, &mut Random::new(0, 0));
    placement
        .revisit(|label| if is_sided(label) { SearchRange::Everywhere } else { SearchRange::Stay });
    placement.revisit(|_| SearchRange::IfAtFault);
    // A label may have to push another aside to be at its node, or to be anywhere at all.
    for label in (0..page_spec.labels.len()).cycle().take((40 * page_spec.labels.len()).min(4000)) {
        let own = placement.placed(label);
        if own.collides || own.is_ambiguous || own.has_leader && is_sided(label) {
            let limit = placement.cost() - WEIGHTS.mask;
            placement.try_push(label, SearchRange::IfAtFault, random, limit);
        }
    }
    placement.revisit(|_| SearchRange::Stay);
    fit
}

/// The budget that a drawing with this `mendable_cost` is worth, in place of the usual `steps`. A
/// search that has little left to mend soon stops improving.
pub fn warranted(steps: usize, mendable_cost: f32) -> usize {
    (steps as f32 * (mendable_cost / (USUAL_LEADERS * WEIGHTS.leader)).clamp(0.1, 2.0)) as usize
}

fn sites(page_spec: &PageSpec) -> Vec<usize> {
    page_spec.labels.iter().map(|label_spec| label_spec.site).collect()
}

/// The best setup met in about so many `steps`, cooling from `heat`.
fn annealed<'a, S: Printable<'a>>(
    drawing: &S,
    mut fit: Fit<'a, S::Size>,
    steps: usize,
    heat: f32,
    random: &mut Random,
) -> PrintSetup<S::Size> {
    let (mut best, start, mut attempts) = ((fit.cost(), fit.setup()), fit.placement.steps(), 0);
    loop {
        attempts += 1;
        let left = 1.0 - (fit.placement.steps() - start + 100 * attempts) as f32 / steps as f32;
        if left <= 0.0 {
            return best.1;
        }
        let allowance = heat * left * random.exponential();
        if fit.try_any(drawing, random, allowance) && fit.cost() < best.0 {
            best = (fit.cost(), fit.setup());
        }
    }
}
