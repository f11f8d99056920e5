//! The splits of the attributes that give a good nested line diagram.
//!
//! A factor has as many concepts as the whole lattice has intents that differ on its attributes, so
//! no factor is built here. The outer one is small, and has few generators. A beam search adds one
//! at a time. An attribute whose extent the outer factor has already goes there too, since that
//! can only make the inner one smaller.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::Lattice;
use crate::context::operations::set;
use crate::random::Random;

/// More boxes or pairs than these are beyond any page.
pub const MOST_BOXES: usize = 40;
pub const MOST_PAIRS: usize = 2000;
/// Fewer concepts than these are taken in at a glance.
const FEWEST_CONCEPTS: f64 = 8.0;
/// The search tries no more boxes than these.
const MANY_BOXES: usize = 20;
/// In words of intents and attributes of concepts that are looked at.
const MOST_STEPS: usize = 120_000_000;
/// How many splits get a further generator, and how many generators the steps must last for.
const BEAM: usize = 100;
const USUAL_DEPTH: usize = 5;
/// A factor with more than this share of the concepts is hardly simpler than the whole.
const LARGEST_SHARE: f64 = 0.75;
/// The pairs for each concept: so many that few are full, and so few that any lattice gains.
const SPARSE: f64 = 4.5;
const NEARLY_FULL: f64 = 1.7;
/// A box is as much to take in as this many nodes, and so few large boxes beat many small ones.
const BOX: f64 = 2.0;
/// What remains of the cost of a split that tears no scaled column apart.
const WHOLE_COLUMNS: f64 = 0.3;

#[derive(Debug, Clone)]
pub struct Split {
    /// The outer attributes.
    pub outer: FixedBitSet,
    /// The concepts of the outer factor and of the inner.
    pub sizes: [usize; 2],
    /// Whether it tears no scaled column apart.
    keeps_columns: bool,
}

impl Split {
    pub fn pairs(&self) -> usize {
        self.sizes[0] * self.sizes[1]
    }

    /// A reader must take in each factor once, which counts far more than the room for all pairs.
    pub fn cost(&self) -> f64 {
        let nodes = BOX * self.sizes[0] as f64 + self.sizes[1] as f64;
        self.pairs() as f64
            * nodes
            * nodes
            * nodes
            * if self.keeps_columns { WHOLE_COLUMNS } else { 1.0 }
    }
}

/// For each number of boxes the best split that makes the lattice easier to read, the best first.
/// `origins` has each attribute's column, if any.
/// A lattice that `is_planar` is easy to read as it is, unless it is nearly a product.
pub fn candidates(lattice: &Lattice, origins: &[String], is_planar: bool) -> Vec<Split> {
    let (concepts, attributes) = (lattice.concepts.len() as f64, lattice.concepts[0].intent.len());
    let helps = |split: &Split| {
        let most = concepts * if is_planar { NEARLY_FULL } else { SPARSE };
        split.sizes.iter().all(|&size| size > 1 && size as f64 <= LARGEST_SHARE * concepts)
            && concepts >= FEWEST_CONCEPTS
            && split.pairs() <= MOST_PAIRS.min(most as usize)
    };
    let search = Search::new(lattice);
    let holders = |m: usize| set(lattice.concepts.len(), |at| lattice.concepts[at].intent[m]);
    let singles = search.splits(&groups(attributes, holders), true);
    let column = |m: usize| origins.get(m).filter(|name| !name.is_empty()).ok_or(m);
    let columns = (!origins.is_empty()).then(|| search.splits(&groups(attributes, column), false));
    let mut all: Vec<Split> = columns.into_iter().flatten().chain(singles).filter(helps).collect();
    all.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    let mut seen = HashSet::new();
    all.retain(|split| seen.insert(split.sizes[0]));
    all
}

/// The attributes with equal keys, in the order of the table.
fn groups<K: Eq + std::hash::Hash>(attributes: usize, key: impl Fn(usize) -> K) -> Vec<Vec<usize>> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for m in 0..attributes {
        let place = *places.entry(key(m)).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(m);
    }
    groups
}

struct Search<'a> {
    lattice: &'a Lattice,
    /// A random number for each attribute. Their sum tells sets apart, and a slip only costs a worse split.
    keys: Vec<u64>,
    /// That sum for each intent.
    sums: Vec<u64>,
}

impl<'a> Search<'a> {
    fn new(lattice: &'a Lattice) -> Self {
        let mut random = Random::new(0, 0);
        let key = |_| (random.unit() * (1u64 << 53) as f64) as u64 ^ (random.below(1 << 30) as u64);
        let keys: Vec<u64> = (0..lattice.concepts[0].intent.len()).map(key).collect();
        let sums = lattice.concepts.iter().map(|own| sum(&keys, own.intent.ones())).collect();
        Self { lattice, keys, sums }
    }

    /// All that are met. If a split `attracts`, it takes each attribute that adds no box.
    fn splits(&self, groups: &[Vec<usize>], attracts: bool) -> Vec<Split> {
        let each = self.sums.len() * (30 + self.keys.len() / 4);
        let mut affordable = (MOST_STEPS / each).max(1);
        let width = (affordable / (USUAL_DEPTH * groups.len()).max(1)).clamp(1, BEAM);
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut beam = vec![FixedBitSet::with_capacity(self.keys.len())];
        while !beam.is_empty() {
            let mut next = Vec::new();
            let steps =
                beam.iter().flat_map(|outer| groups.iter().map(move |group| (outer, group)));
            for (outer, group) in steps.filter(|(outer, group)| !outer[group[0]]).take(affordable) {
                affordable -= 1;
                let outer = outer.ones().chain(group.iter().copied());
                let mut grown = FixedBitSet::with_capacity(self.keys.len());
                grown.extend(outer);
                next.extend(
                    self.split(grown, attracts).filter(|own| seen.insert(own.outer.clone())),
                );
            }
            next.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
            beam = next.iter().take(width).map(|split| split.outer.clone()).collect();
            found.extend(next);
        }
        found
    }

    /// `None` if it has too many boxes.
    fn split(&self, mut outer: FixedBitSet, attracts: bool) -> Option<Split> {
        let intents = || self.lattice.concepts.iter().map(|concept| &concept.intent);
        // For each box its key, its first intent, and in all the attributes that differ within one.
        let mut boxes: Vec<(u64, &FixedBitSet)> = Vec::new();
        let mut varying = FixedBitSet::with_capacity(outer.len());
        for intent in intents() {
            let key = sum(&self.keys, intent.intersection(&outer));
            match boxes.iter().find(|(own, _)| *own == key) {
                Some((_, first)) => varying.extend(intent.symmetric_difference(first)),
                None if boxes.len() == MANY_BOXES => return None,
                None => boxes.push((key, intent)),
            }
        }
        if attracts {
            outer = set(outer.len(), |m| !varying[m]);
        }
        let inner = |(intent, all): (&FixedBitSet, &u64)| {
            all ^ sum(&self.keys, intent.intersection(&outer))
        };
        let mut inner: Vec<u64> = intents().zip(&self.sums).map(inner).collect();
        inner.sort_unstable();
        inner.dedup();
        Some(Split { outer, sizes: [boxes.len(), inner.len()], keeps_columns: !attracts })
    }
}

fn sum(keys: &[u64], members: impl Iterator<Item = usize>) -> u64 {
    members.fold(0, |sum, m| sum ^ keys[m])
}
