//! The concept lattice of a context: concepts, covers and the reduced labelling.
//!
//! The extents are the intersections of columns. Taking one column at a time and intersecting
//! it with every extent so far finds them all, and the count only grows, so the limit is checked
//! on the way. An extent under the minimum support has only smaller ones below it and is dropped.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::{Node, NodeSet, Order};
use crate::context::operations::set;
use crate::context::{Context, Kind, Member};
use crate::diagnostic::{Diagnostic, Result};

/// The most concepts, whatever `max-concepts` says. The memory of an order and the time of a layout
/// grow with the square of their number.
const CEILING: usize = 20_000;
/// The bits that all extents together may take: 500 MB.
const MOST_EXTENT_BITS: usize = 4_000_000_000;
/// The operations on words of bits that looking for the frequent object concepts may take.
const MOST_AOC_STEPS: usize = 2_000_000_000;

/// A formal concept. Its objects and attributes are given by their numbers in the context.
#[derive(Debug, Clone, PartialEq)]
pub struct Concept {
    pub extent: FixedBitSet,
    pub intent: FixedBitSet,
}

/// The concepts that a figure shows, and their order. Node `i` of the order is concept `i`.
#[derive(Debug, Clone)]
pub struct Lattice {
    /// The concepts in lectic order of their intents, so the top is first.
    pub concepts: Vec<Concept>,
    pub order: Order,
    /// Whether this is the AOC-poset, which need not be a lattice or have a top.
    pub is_aoc: bool,
}

impl Lattice {
    /// The concepts with at least `min_support` objects, unless there are over `max_concepts`.
    pub fn of(context: &Context, min_support: usize, max_concepts: usize) -> Result<Self> {
        Ok(Self::with_extents(context, extents(context, min_support, max_concepts)?, false))
    }

    /// The AOC-poset: the object and attribute concepts with at least `min_support` objects, unless
    /// there are over `max_concepts`. For the context of an order, this is that order.
    pub fn aoc(context: &Context, min_support: usize, max_concepts: usize) -> Result<Self> {
        check_support(context, min_support)?;
        let (limit, mut found) = (limit(context, max_concepts), HashSet::new());
        let rows = distinct_rows(context);
        let words = rows.iter().map(|(row, _)| row.count_ones(..)).sum::<usize>()
            * (context.objects.len() / 64 + 1);
        if rows.len() > limit && (min_support == 0 || words > MOST_AOC_STEPS) {
            return Err(too_many_concepts(limit, max_concepts));
        }
        let all = set(context.objects.len(), |_| true);
        let extent = |(row, _): (FixedBitSet, usize)| {
            let mut extent = all.clone();
            row.ones().for_each(|m| extent.intersect_with(&context.columns[m]));
            extent
        };
        for extent in context.columns.iter().cloned().chain(rows.into_iter().map(extent)) {
            found.extend((extent.count_ones(..) >= min_support).then_some(extent));
            if found.len() > limit {
                return Err(too_many_concepts(limit, max_concepts));
            }
        }
        if found.is_empty() {
            return Err(Diagnostic::error("there is no object or attribute concept to draw")
                .hint("the table is empty, or `min-support` is too high"));
        }
        Ok(Self::with_extents(context, found.into_iter().collect(), true))
    }

    fn with_extents(context: &Context, extents: Vec<FixedBitSet>, is_aoc: bool) -> Self {
        let concept = |extent: FixedBitSet| {
            let intent = set(context.columns.len(), |m| extent.is_subset(&context.columns[m]));
            Concept { extent, intent }
        };
        let mut concepts: Vec<Concept> = extents.into_iter().map(concept).collect();
        concepts.sort_unstable_by(|a, b| match a.intent.symmetric_difference(&b.intent).min() {
            Some(first) => a.intent[first].cmp(&b.intent[first]),
            None => std::cmp::Ordering::Equal,
        });
        let order = Order::from_ideals(ideals(&concepts, context.attributes.len()));
        Self { concepts, order, is_aoc }
    }

    /// The objects that no concept below has. In an iceberg several nodes can own one object.
    pub fn own_objects(&self, node: Node) -> FixedBitSet {
        let mut own = self.concepts[node].extent.clone();
        self.order.lower_covers[node]
            .iter()
            .for_each(|&v| own.difference_with(&self.concepts[v].extent));
        own
    }

    pub fn own_members(&self, kind: Kind, node: Node) -> impl Iterator<Item = Member> + use<> {
        let own =
            if kind == Kind::Objects { self.own_objects(node) } else { self.own_attributes(node) };
        own.into_ones().map(move |index| kind.member(index))
    }

    pub fn owns(&self, node: Node, member: Member) -> bool {
        self.own_members(member.kind, node).any(|own| own == member)
    }

    /// The attributes that no concept above has.
    pub fn own_attributes(&self, node: Node) -> FixedBitSet {
        let mut own = self.concepts[node].intent.clone();
        self.order.upper_covers[node]
            .iter()
            .for_each(|&v| own.difference_with(&self.concepts[v].intent));
        own
    }
}

pub(super) fn check_support(context: &Context, min_support: usize) -> Result<()> {
    let objects = context.objects.len();
    if min_support > objects {
        return Err(Diagnostic::error(format!(
            "`min-support` asks for {min_support} objects, but the context has {objects}"
        ))
        .hint("lower it, or give a share such as `min-support=0.2`"));
    }
    Ok(())
}

/// The most concepts that may be found: what the author allows, and what fits into memory.
fn limit(context: &Context, max_concepts: usize) -> usize {
    max_concepts.min(CEILING).min(MOST_EXTENT_BITS / context.objects.len().max(1))
}

fn extents(context: &Context, min_support: usize, max_concepts: usize) -> Result<Vec<FixedBitSet>> {
    check_support(context, min_support)?;
    let limit = limit(context, max_concepts);
    let mut all = FixedBitSet::with_capacity(context.objects.len());
    all.insert_range(..);
    let mut meet = all.clone();
    let mut found = HashSet::from([all]);
    for column in &context.columns {
        if found.contains(column) || column.count_ones(..) < min_support {
            continue;
        }
        let mut fresh = HashSet::new();
        for extent in &found {
            meet.clone_from(extent);
            meet.intersect_with(column);
            if meet.count_ones(..) >= min_support && !found.contains(&meet) {
                fresh.insert(meet.clone());
            }
            if found.len() + fresh.len() > limit {
                return Err(too_many_concepts(limit, max_concepts));
            }
        }
        found.extend(fresh);
    }
    Ok(found.into_iter().collect())
}

fn too_many_concepts(limit: usize, max_concepts: usize) -> Diagnostic {
    let error = Diagnostic::error(format!("the lattice has more than {limit} concepts"));
    let iceberg = "draw only a part of it, as with `min-support=0.3` or `concepts=aoc`";
    if limit == max_concepts {
        error.hint(format!("{iceberg}, or raise `max-concepts`"))
    } else {
        error.hint(format!("{iceberg}; `max-concepts` can go no higher"))
    }
}

/// For each concept, the concepts below it, which are those that have all of its attributes.
fn ideals(concepts: &[Concept], attributes: usize) -> Vec<NodeSet> {
    let mut ideals = vec![NodeSet::empty(concepts.len()).complement(); concepts.len()];
    let mut seen = HashSet::new();
    for attribute in 0..attributes {
        let greatest = concepts.iter().position(|concept| concept.intent[attribute]);
        if greatest.is_some() && seen.insert(greatest) {
            let holders = NodeSet::of(concepts.len(), |c| concepts[c].intent[attribute]);
            holders.nodes().for_each(|c| ideals[c].intersect_with(&holders));
        }
    }
    ideals
}

/// Each different row of the context with the number of objects that have it, in the order of the
/// table.
pub(super) fn distinct_rows(context: &Context) -> Vec<(FixedBitSet, usize)> {
    let (mut rows, mut places) = (Vec::new(), HashMap::new());
    for row in context.rows() {
        let place = *places.entry(row).or_insert_with_key(|row: &FixedBitSet| {
            rows.push((row.clone(), 0));
            rows.len() - 1
        });
        rows[place].1 += 1;
    }
    rows
}
