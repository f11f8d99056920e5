//! A drawing at one size with its labels placed, and the changes to size, type and places that
//! every search on the page tries.

use super::placement::{Choice, Placement, Reach};
use super::ranking::sorted;
use super::{Scene, Sheet, size};
use crate::random::Random;

/// A drawing that can be printed at many sizes.
pub trait Subject<'a> {
    type Size: Copy + PartialEq + Send + Sync;

    /// Sizes of all kinds, for a search to start from.
    fn ladder(&self) -> Vec<Self::Size>;
    /// A size that differs a little from this one.
    fn varied(&self, size: Self::Size, random: &mut Random) -> Self::Size;
    /// What a size costs before any label is placed.
    fn cost(&self, size: Self::Size) -> f32;
    fn scene(&self, size: Self::Size) -> Scene<'a>;
}

/// All that has been chosen about the way a drawing is printed.
#[derive(Debug, Clone)]
pub struct Setup<Size> {
    pub size: Size,
    pub font: usize,
    /// For each label, or empty if they have yet to be placed.
    pub choices: Vec<Choice>,
}

#[derive(Clone)]
pub struct Fit<'a, Size> {
    pub size: Size,
    pub size_cost: f32,
    pub placement: Placement<'a>,
    sheet: &'a Sheet,
    /// How many labels have a choice.
    movable: usize,
}

impl<'a, Size: Copy + PartialEq> Fit<'a, Size> {
    /// Each label stands at its entry in `sites`.
    pub fn new(
        subject: &impl Subject<'a, Size = Size>,
        sheet: &'a Sheet,
        sites: &[usize],
        setup: &Setup<Size>,
    ) -> Self {
        let Setup { size, font, ref choices } = *setup;
        let placement = Placement::new(sheet, subject.scene(size), font, sites, choices);
        Self { size, size_cost: subject.cost(size), placement, sheet, movable: sheet.movable() }
    }

    /// The best `count` of the subject's ladder in each font, with the labels placed one after the
    /// other. Sizes are tried from the cheapest, until they cannot win or the `steps` are used up.
    pub fn first(
        subject: &impl Subject<'a, Size = Size>,
        sheet: &'a Sheet,
        sites: &[usize],
        count: usize,
        steps: usize,
    ) -> Vec<Self> {
        let mut setups = Vec::new();
        for size in subject.ladder() {
            let fonts = if sheet.texts.is_empty() { 1 } else { sheet.fonts.len() };
            let cost = subject.cost(size);
            setups.extend(
                (0..fonts).map(|font| (cost + size::type_cost(&sheet.fonts, font), size, font)),
            );
        }
        let mut setups = sorted(setups, |own| own.0);
        setups.dedup();
        let (mut best, mut spent, mut next): (Vec<Self>, _, _) = (Vec::new(), 0, 0);
        while let Some(&(least, size, font)) = setups.get(next) {
            if best.first().is_some_and(|best| least >= best.promise()) {
                break;
            }
            let fit = Self::new(subject, sheet, sites, &Setup { size, font, choices: Vec::new() });
            let each = fit.placement.steps() + 1;
            spent += each;
            // Where not all can be afforded, those that are tried are spread evenly.
            next += (setups.len() - next).div_ceil((steps.saturating_sub(spent) / each).max(1));
            best.insert(best.partition_point(|own| own.promise() <= fit.promise()), fit);
            best.truncate(count);
        }
        best
    }

    pub fn cost(&self) -> f32 {
        self.size_cost + self.placement.cost()
    }

    /// What it may come to cost once its faults are mended.
    pub fn promise(&self) -> f32 {
        self.size_cost + self.placement.promise()
    }

    pub fn setup(&self) -> Setup<Size> {
        Setup {
            size: self.size,
            font: self.placement.font(),
            choices: self.placement.choices().to_vec(),
        }
    }

    /// Tries another place for a label, or now and then another size or type. The change is taken
    /// if the cost grows by less than `allowance`.
    pub fn try_any(
        &mut self,
        subject: &impl Subject<'a, Size = Size>,
        random: &mut Random,
        allowance: f32,
    ) -> bool {
        let (labels, limit) = (self.movable, self.cost() + allowance);
        // Another size unsettles all labels, so this spends about as much on either kind.
        if random.below(labels + 2) >= 2 {
            let label = self.placement.any_label(random);
            return self.placement.try_push(label, Reach::Near, random, limit - self.size_cost);
        }
        let (size, mut font) = (subject.varied(self.size, random), self.placement.font());
        if random.below(5) == 0 {
            font = (font + 2 * random.below(2)).saturating_sub(1).min(self.sheet.fonts.len() - 1);
        }
        let size_cost = subject.cost(size);
        let is_taken = size_cost + size::type_cost(&self.sheet.fonts, font) < limit
            && self.placement.try_scene(subject.scene(size), font, &[], limit - size_cost);
        if is_taken {
            (self.size, self.size_cost) = (size, size_cost);
        }
        is_taken
    }
}
