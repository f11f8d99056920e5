//! The splits of the attributes that give a good nested line diagram.
//!
//! A factor has as many concepts as the whole lattice has intents that differ on its attributes, so
//! no factor is built here. The outer one is small, and has few generators. A beam search adds one
//! at a time. An attribute whose extent the outer factor has already goes there too, since that
//! can only make the inner one smaller.

use std::collections::{HashMap, HashSet};

use fixedbitset::{Block, FixedBitSet};

use super::Lattice;
use crate::context::operations::set;

/// The most boxes that a nested diagram may have. More fit no page.
pub const MOST_BOXES: usize = 40;
/// The most pairs of an outer and an inner concept that a nested diagram may have.
pub const MOST_PAIRS: usize = 2000;
/// A lattice with fewer concepts than this is easy to read without nesting.
const FEWEST_CONCEPTS: f64 = 8.0;
/// The search tries no split with more boxes than this.
const MANY_BOXES: usize = 20;
/// The budget of the search. A split costs a number of steps for each concept, which grows with the
/// number of attributes.
const MOST_STEPS: usize = 120_000_000;
/// The most splits that get a further generator in one round of the beam search.
const BEAM: usize = 100;
/// The beam is narrowed so that the budget lasts for this many rounds.
const USUAL_DEPTH: usize = 5;
/// A factor with more than this share of the concepts is hardly simpler than the whole.
const LARGEST_SHARE: f64 = 0.75;
/// The most pairs that a split may have for each concept. With more, few pairs are concepts.
const SPARSE: f64 = 4.5;
/// The most pairs for each concept if the lattice is planar, and so reads well without nesting.
const NEARLY_FULL: f64 = 1.7;
/// A box is as much to take in as this many nodes, and so few large boxes beat many small ones.
const BOX: f64 = 2.0;
/// The factor on the cost of a split that keeps the attributes of each scaled column together.
const WHOLE_COLUMNS: f64 = 0.3;

/// A division of the attributes into those of the outer factor and those of the inner.
#[derive(Debug, Clone)]
pub struct Split {
    /// The outer attributes.
    pub outer: FixedBitSet,
    /// The numbers of concepts of the outer factor and of the inner.
    pub sizes: [usize; 2],
    /// Whether the attributes of each scaled column stay together.
    keeps_columns: bool,
}

impl Split {
    pub fn pairs(&self) -> usize {
        self.sizes[0] * self.sizes[1]
    }

    /// How hard the nested diagram is to read. A reader must take in each factor once, so their
    /// sizes count far more than the number of pairs does.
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
    let search = Search { lattice, attributes };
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
    attributes: usize,
}

impl Search<'_> {
    /// All splits that the beam search meets as it adds these `groups` of attributes to the outer
    /// factor. With `attracts`, the outer factor also takes each attribute that adds no box.
    fn splits(&self, groups: &[Vec<usize>], attracts: bool) -> Vec<Split> {
        let each = self.lattice.concepts.len() * (30 + self.attributes / 4);
        let mut affordable = (MOST_STEPS / each).max(1);
        let width = (affordable / (USUAL_DEPTH * groups.len()).max(1)).clamp(1, BEAM);
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut beam = vec![FixedBitSet::with_capacity(self.attributes)];
        while !beam.is_empty() {
            let mut next = Vec::new();
            let steps =
                beam.iter().flat_map(|outer| groups.iter().map(move |group| (outer, group)));
            for (outer, group) in steps.filter(|(outer, group)| !outer[group[0]]).take(affordable) {
                affordable -= 1;
                let outer = outer.ones().chain(group.iter().copied());
                let mut grown = FixedBitSet::with_capacity(self.attributes);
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

    /// The split with these `outer` attributes, or `None` if it has too many boxes.
    fn split(&self, mut outer: FixedBitSet, attracts: bool) -> Option<Split> {
        let intents = || self.lattice.concepts.iter().map(|concept| concept.intent.as_slice());
        // Each box has a key and its first intent. `varying` gathers the attributes that differ
        // within a box.
        let mut boxes: Vec<(u64, &[Block])> = Vec::new();
        let mut varying = FixedBitSet::with_capacity(self.attributes);
        for intent in intents() {
            let key = hash(intent.iter().zip(outer.as_slice()).map(|(own, outer)| own & outer));
            match boxes.iter().find(|(own, _)| *own == key) {
                Some((_, first)) => {
                    let differences = intent.iter().zip(*first).map(|(a, b)| a ^ b);
                    varying
                        .as_mut_slice()
                        .iter_mut()
                        .zip(differences)
                        .for_each(|(all, new)| *all |= new);
                }
                None if boxes.len() == MANY_BOXES => return None,
                None => boxes.push((key, intent)),
            }
        }
        if attracts {
            outer = varying;
            outer.toggle_range(..);
        }
        let inner = |intent: &[Block]| {
            hash(intent.iter().zip(outer.as_slice()).map(|(own, outer)| own & !outer))
        };
        let mut inner: Vec<u64> = intents().map(inner).collect();
        inner.sort_unstable();
        inner.dedup();
        Some(Split { outer, sizes: [boxes.len(), inner.len()], keeps_columns: !attracts })
    }
}

/// A hash of a set's words of bits. A collision only leads to a worse split.
fn hash(words: impl Iterator<Item = Block>) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    words.fold(0, |sum, word| (sum ^ word as u64).wrapping_mul(ODD).rotate_left(29))
}
