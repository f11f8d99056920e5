//! A drawing at one size with its labels placed, and the changes to size, type and places that
//! every search on the page tries.

use super::placement::{PlaceChoice, Placement, SearchRange};
use super::ranking::sorted;
use super::{PageSpec, Scene, size};
use crate::random::Random;

/// A drawing that can be printed at many sizes.
pub trait Printable<'a> {
    type Size: Copy + PartialEq + Send + Sync;

    /// A wide range of sizes and proportions for a search to start from.
    fn start_sizes(&self) -> Vec<Self::Size>;
    /// A size that differs a little from this one.
    fn varied(&self, size: Self::Size, random: &mut Random) -> Self::Size;
    /// What a size costs before any label is placed.
    fn cost(&self, size: Self::Size) -> f32;
    /// The nodes and edges at this size.
    fn scene(&self, size: Self::Size) -> Scene<'a>;
}

/// All that has been chosen about the way a drawing is printed. A [`Fit`] can be rebuilt from it.
#[derive(Debug, Clone)]
pub struct PrintSetup<Size> {
    pub size: Size,
    /// An index into the fonts of the [`PageSpec`].
    pub font: usize,
    /// The place of each label. The list is empty if the labels have yet to be placed.
    pub choices: Vec<PlaceChoice>,
}

/// A drawing at one size with its labels placed.
#[derive(Clone)]
pub struct Fit<'a, Size> {
    pub size: Size,
    pub size_cost: f32,
    pub placement: Placement<'a>,
    page_spec: &'a PageSpec,
    /// How many labels have more than one place or shape.
    movable: usize,
}

impl<'a, Size: Copy + PartialEq> Fit<'a, Size> {
    /// Each label stands at its entry in `sites`.
    pub fn new(
        drawing: &impl Printable<'a, Size = Size>,
        page_spec: &'a PageSpec,
        sites: &[usize],
        setup: &PrintSetup<Size>,
    ) -> Self {
        let PrintSetup { size, font, ref choices } = *setup;
        let placement = Placement::new(page_spec, drawing.scene(size), font, sites, choices);
        Self {
            size,
            size_cost: drawing.cost(size),
            placement,
            page_spec,
            movable: page_spec.movable(),
        }
    }

    /// The best `count` fits among the drawing's start sizes in each font, with the labels placed
    /// one after the other. Sizes are tried from the cheapest, until they cannot win or the `steps`
    /// are used up.
    pub fn first(
        drawing: &impl Printable<'a, Size = Size>,
        page_spec: &'a PageSpec,
        sites: &[usize],
        count: usize,
        steps: usize,
    ) -> Vec<Self> {
        let mut setups = Vec::new();
        for size in drawing.start_sizes() {
            let fonts = if page_spec.labels.is_empty() { 1 } else { page_spec.fonts.len() };
            let cost = drawing.cost(size);
            setups.extend(
                (0..fonts).map(|font| (cost + size::type_cost(&page_spec.fonts, font), size, font)),
            );
        }
        let mut setups = sorted(setups, |own| own.0);
        setups.dedup();
        let (mut best, mut spent, mut next): (Vec<Self>, _, _) = (Vec::new(), 0, 0);
        while let Some(&(least, size, font)) = setups.get(next) {
            if best.first().is_some_and(|best| least >= best.optimistic_cost()) {
                break;
            }
            let fit = Self::new(
                drawing,
                page_spec,
                sites,
                &PrintSetup { size, font, choices: Vec::new() },
            );
            let each = fit.placement.steps() + 1;
            spent += each;
            // Where not all can be afforded, those that are tried are spread evenly.
            next += (setups.len() - next).div_ceil((steps.saturating_sub(spent) / each).max(1));
            best.insert(
                best.partition_point(|own| own.optimistic_cost() <= fit.optimistic_cost()),
                fit,
            );
            best.truncate(count);
        }
        best
    }

    pub fn cost(&self) -> f32 {
        self.size_cost + self.placement.cost()
    }

    /// What the fit may come to cost once a search has mended the faults of its labels.
    pub fn optimistic_cost(&self) -> f32 {
        self.size_cost + self.placement.optimistic_cost()
    }

    pub fn setup(&self) -> PrintSetup<Size> {
        PrintSetup {
            size: self.size,
            font: self.placement.font(),
            choices: self.placement.choices().to_vec(),
        }
    }

    /// Tries another place for a label, or now and then another size or type. The change is taken
    /// if the cost grows by less than `allowance`.
    pub fn try_any(
        &mut self,
        drawing: &impl Printable<'a, Size = Size>,
        random: &mut Random,
        allowance: f32,
    ) -> bool {
        let (labels, limit) = (self.movable, self.cost() + allowance);
        // Another size has all labels priced again, so these odds spend about as much work on sizes
        // as on labels.
        if random.below(labels + 2) >= 2 {
            let label = self.placement.any_label(random);
            return self.placement.try_push(
                label,
                SearchRange::Near,
                random,
                limit - self.size_cost,
            );
        }
        let (size, mut font) = (drawing.varied(self.size, random), self.placement.font());
        if random.below(5) == 0 {
            font =
                (font + 2 * random.below(2)).saturating_sub(1).min(self.page_spec.fonts.len() - 1);
        }
        let size_cost = drawing.cost(size);
        let is_taken = size_cost + size::type_cost(&self.page_spec.fonts, font) < limit
            && self.placement.try_scene(drawing.scene(size), font, &[], limit - size_cost);
        if is_taken {
            (self.size, self.size_cost) = (size, size_cost);
        }
        is_taken
    }
}
