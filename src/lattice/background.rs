//! What the scales say about their attributes, whatever the objects are: that a price of at most 10
//! is one of at most 20, or that red is not blue.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::context::Context;
use crate::context::operations::set;

/// The background implications of a context. By default there are none.
#[derive(Default)]
pub struct Background {
    pub scales: Vec<ColumnScale>,
}

/// The scale of one column. Its objects are the *cases*: the kinds of cell that the column can hold.
pub struct ColumnScale {
    /// The column's attributes by their numbers in the context, each with the cases that have it.
    /// The attributes with the most cases come first.
    attributes: Vec<(usize, FixedBitSet)>,
    cases: usize,
}

impl Background {
    pub fn of(context: &Context) -> Self {
        let (mut columns, mut places) = (Vec::new(), HashMap::new());
        for (attribute, scaled) in context.scales.iter().enumerate() {
            let Some(scaled) = scaled else { continue };
            let place = *places.entry(Arc::as_ptr(&scaled.extents)).or_insert(columns.len());
            columns.resize_with(places.len(), Vec::new);
            columns[place].push((attribute, &scaled.extents[scaled.index]));
        }
        Self { scales: columns.iter().map(|column| ColumnScale::of(context, column)).collect() }
    }

    /// The `attributes` without those that the scales infer from the others and from the `given` ones.
    pub fn tightest(&self, attributes: &[usize], given: &[usize]) -> Vec<usize> {
        let mut kept: FixedBitSet = attributes.iter().chain(given).copied().collect();
        for scale in &self.scales {
            for (attribute, extent) in &scale.attributes {
                if kept.contains(*attribute) && !given.contains(attribute) {
                    kept.remove(*attribute);
                    // Attributes that contradict each other imply anything, but are not tighter for that.
                    let cases = scale.cases_with(&kept);
                    let is_implied = match cases.is_clear() {
                        true => scale.extents_of(&kept).any(|other| other.is_subset(extent)),
                        false => cases.is_subset(extent),
                    };
                    kept.set(*attribute, !is_implied);
                }
            }
        }
        attributes.iter().copied().filter(|&attribute| kept.contains(attribute)).collect()
    }
}

impl ColumnScale {
    /// The context's own objects count as cases too. So the background holds for each of them,
    /// even if it was joined from a table with other scales.
    fn of(context: &Context, column: &[(usize, &FixedBitSet)]) -> Self {
        let mut cases = BTreeSet::new();
        let in_scale: Vec<_> = column.iter().map(|&(_, extent)| extent).collect();
        let in_context = column.iter().map(|&(m, _)| &context.columns[m]).collect();
        for extents in [in_scale, in_context] {
            let mut rows = vec![FixedBitSet::with_capacity(column.len()); extents[0].len()];
            for (at, extent) in extents.iter().enumerate() {
                extent.ones().for_each(|row| rows[row].insert(at));
            }
            cases.extend(rows);
        }
        let cases = Vec::from_iter(cases);
        let extent = |at: usize| set(cases.len(), |case| cases[case][at]);
        let mut attributes: Vec<_> =
            (0..column.len()).map(|at| (column[at].0, extent(at))).collect();
        // Of two attributes with one extent, the earlier is to count as the tighter.
        attributes.sort_by_cached_key(|(m, extent)| Reverse((extent.count_ones(..), *m)));
        Self { attributes, cases: cases.len() }
    }

    pub fn attributes(&self) -> impl Iterator<Item = usize> {
        self.attributes.iter().map(|&(attribute, _)| attribute)
    }

    /// The attributes that this scale adds to a set, or `None` if no case has all that the set has.
    pub fn implied(&self, set: &FixedBitSet) -> Option<Vec<usize>> {
        let cases = Some(self.cases_with(set)).filter(|cases| !cases.is_clear())?;
        let added = self.attributes.iter().filter(|(m, own)| !set[*m] && cases.is_subset(own));
        Some(added.map(|&(attribute, _)| attribute).collect())
    }

    /// About how many operations on words of bits [`Self::implied`] takes.
    pub fn steps(&self) -> usize {
        self.attributes.len() * (2 + self.cases / 128)
    }

    fn extents_of(&self, set: &FixedBitSet) -> impl Iterator<Item = &FixedBitSet> {
        self.attributes.iter().filter(|(m, _)| set.contains(*m)).map(|(_, extent)| extent)
    }

    fn cases_with(&self, set: &FixedBitSet) -> FixedBitSet {
        let mut cases = FixedBitSet::with_capacity(self.cases);
        cases.insert_range(..);
        self.extents_of(set).for_each(|extent| cases.intersect_with(extent));
        cases
    }
}
