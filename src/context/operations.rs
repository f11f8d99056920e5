//! Contexts made of others: parts, the apposition and the subposition, and the reduced context.

use std::collections::{HashMap, HashSet, VecDeque};

use fixedbitset::FixedBitSet;

use super::typed::{Escape, Speller, members};
use super::{AttributeId, Context, Kind, ObjectId, check_size};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};

/// The most operations on words of a bit set that finding the arrows of one direction may take. The
/// work grows with |G|·|M|², so a large table would seem to hang.
const MOST_ARROW_STEPS: usize = 2_000_000_000;

impl Context {
    /// The subcontext with these objects and attributes, in this order.
    pub fn part(&self, objects: &[usize], attributes: &[usize]) -> Self {
        let names =
            |all: &[String], kept: &[usize]| kept.iter().map(|&at| all[at].clone()).collect();
        let column =
            |&m: &usize| set(objects.len(), |at| self.has(ObjectId(objects[at]), AttributeId(m)));
        Self {
            title: self.title.clone(),
            objects: names(&self.objects, objects),
            attributes: names(&self.attributes, attributes),
            columns: attributes.iter().map(column).collect(),
            origins: attributes.iter().filter_map(|&m| self.origins.get(m).cloned()).collect(),
            scales: attributes.iter().filter_map(|&m| self.scales.get(m).cloned()).collect(),
            notation: self.notation,
            is_order: self.is_order && objects == attributes,
            has_numbered_objects: self.has_numbered_objects,
        }
    }

    /// The indices of the objects or attributes that an option's list names, in the list's order.
    /// The name of a scaled column stands for all its attributes.
    pub fn named(&self, kind: Kind, list: &Span) -> Result<Vec<usize>> {
        let origins = if kind == Kind::Attributes { &self.origins[..] } else { &[] };
        members(list, self.names(kind), self.notation, origins, kind.noun())
    }

    /// The intent of each object: the set of the attributes that it has.
    pub fn rows(&self) -> Vec<FixedBitSet> {
        let mut rows = vec![FixedBitSet::with_capacity(self.attributes.len()); self.objects.len()];
        for (attribute, column) in self.columns.iter().enumerate() {
            column.ones().for_each(|object| rows[object].insert(attribute));
        }
        rows
    }

    /// The apposition of two contexts if they have the same objects, in any order, or else their
    /// subposition if they have the same attributes.
    pub fn joined(&self, other: &Self, escape: Escape) -> Result<Self> {
        let names = [self, other].into_iter().flat_map(|context| {
            let all = context.objects.iter().chain(&context.attributes).chain([&context.title]);
            all.map(|name| (name.as_str(), context.notation))
        });
        let (own, other) = if self.notation == other.notation {
            (self.clone(), other.clone())
        } else {
            let mut speller = Speller::for_names(names, escape);
            (self.respelled(&mut speller), other.respelled(&mut speller))
        };
        if let Some(places) = places_in(&other.objects, &own.objects) {
            return own.beside(&other, &places);
        }
        if let Some(places) = places_in(&other.attributes, &own.attributes) {
            let joined = own.transposed().beside(&other.transposed(), &places)?;
            let scales = match own.scales.is_empty() {
                true => other.part(&[], &places).scales,
                false => own.scales,
            };
            let has_numbered_objects = own.has_numbered_objects && other.has_numbered_objects;
            return Ok(Self {
                origins: own.origins,
                scales,
                has_numbered_objects,
                ..joined.transposed()
            });
        }
        Err(own.mismatch(&other))
    }

    /// The context with all names in the speller's notation.
    fn respelled(&self, speller: &mut Speller) -> Self {
        let mut spelled = Self { notation: speller.notation, ..self.clone() };
        let Self { title, objects, attributes, .. } = &mut spelled;
        for name in objects.iter_mut().chain(attributes).chain([title]) {
            *name = speller.spell(name, self.notation);
        }
        spelled
    }

    /// The apposition with `other`. `places` has, for each object of `self`, its index in `other`.
    fn beside(mut self, other: &Self, places: &[usize]) -> Result<Self> {
        check_size(self.objects.len(), self.attributes.len() + other.attributes.len())?;
        let added = other.part(places, &Vec::from_iter(0..other.attributes.len()));
        let lengths = [self.attributes.len(), added.attributes.len()];
        append_padded(&mut self.origins, added.origins, lengths);
        append_padded(&mut self.scales, added.scales, lengths);
        self.attributes.extend(added.attributes);
        self.columns.extend(added.columns);
        let title = if self.title == other.title { self.title } else { String::new() };
        Ok(Self { title, is_order: false, ..self })
    }

    /// The error for contexts that cannot be joined. It lists the objects or the attributes that
    /// only one of them has, choosing the side on which they have more in common.
    fn mismatch(&self, other: &Self) -> Diagnostic {
        let compared = |kind: Kind| {
            let [own, theirs] = [self, other].map(|context| context.names(kind));
            let [own_set, their_set] = [own, theirs].map(HashSet::<&String>::from_iter);
            let is_lone = |name: &&String| own_set.contains(name) != their_set.contains(name);
            let lone: Vec<&String> = own.iter().chain(theirs).filter(is_lone).collect();
            (lone.len() as f64 / (own.len() + theirs.len()).max(1) as f64, kind, lone)
        };
        let (objects, attributes) = (compared(Kind::Objects), compared(Kind::Attributes));
        let (_, kind, lone) = if objects.0 <= attributes.0 { objects } else { attributes };
        let (noun, names) = (kind.noun(), listed(lone.into_iter().map(|name| quoted(name))));
        Diagnostic::error("these tables have neither the same objects nor the same attributes")
            .hint(if names.is_empty() {
                format!("one of them has an {noun} more often than the other")
            } else {
                format!("only one of them has the {noun}s {names}")
            })
    }

    /// For each attribute m, the objects g with g ↗ m: those that lack m, and have every attribute
    /// with a larger extent.
    pub fn up_arrows(&self) -> Result<Vec<FixedBitSet>> {
        let (rows, attributes) = (self.rows(), self.attributes.len());
        if rows.len().saturating_mul(attributes).saturating_mul(attributes / 32 + 1)
            > MOST_ARROW_STEPS
        {
            return Err(Diagnostic::error(
                "the table is too large to find its arrows or to reduce it",
            )
            .hint("take a part of it with `objects` or `attributes`"));
        }
        let sizes: Vec<usize> = self.columns.iter().map(|column| column.count_ones(..)).collect();
        let mut by_size: HashMap<usize, FixedBitSet> = HashMap::new();
        let arrows = |(column, size): (&FixedBitSet, &usize)| {
            let mut larger = by_size
                .entry(*size)
                .or_insert_with(|| set(attributes, |n| sizes[n] > *size))
                .clone();
            column.ones().for_each(|object| larger.intersect_with(&rows[object]));
            set(rows.len(), |object| !column[object] && larger.is_subset(&rows[object]))
        };
        Ok(self.columns.iter().zip(&sizes).map(arrows).collect())
    }

    /// Each object's row as fca.sty has it: `x`, `.`, `u` for ↗, `d` for ↙ and `b` for both.
    pub fn marks_with_arrows(&self) -> Result<Vec<String>> {
        let (up, down) = (self.up_arrows()?, self.transposed().up_arrows()?);
        let mark = |g: usize, m: usize| match (
            self.has(ObjectId(g), AttributeId(m)),
            up[m][g],
            down[g][m],
        ) {
            (true, ..) => 'x',
            (_, true, true) => 'b',
            (_, true, _) => 'u',
            (_, _, true) => 'd',
            _ => '.',
        };
        let row = |g: usize| (0..self.attributes.len()).map(|m| mark(g, m)).collect();
        Ok((0..self.objects.len()).map(row).collect())
    }

    /// The indices of the objects and of the attributes that the clarified and reduced context
    /// keeps. Clarifying keeps the first of equal rows or columns, and reducing keeps those that
    /// have an arrow.
    pub fn irreducibles(&self) -> Result<[Vec<usize>; 2]> {
        let firsts = |sets: &[FixedBitSet]| -> Vec<usize> {
            let mut seen = HashSet::new();
            (0..sets.len()).filter(|&at| seen.insert(&sets[at])).collect()
        };
        let (objects, attributes) = (firsts(&self.rows()), firsts(&self.columns));
        let clarified = self.part(&objects, &attributes);
        let kept = |all: Vec<usize>, arrows: Vec<FixedBitSet>| {
            all.into_iter()
                .zip(arrows)
                .filter(|(_, own)| !own.is_clear())
                .map(|(at, _)| at)
                .collect()
        };
        Ok([
            kept(objects, clarified.transposed().up_arrows()?),
            kept(attributes, clarified.up_arrows()?),
        ])
    }
}

/// The set of the indices below `len` for which `holds` is true.
pub fn set(len: usize, holds: impl Fn(usize) -> bool) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(len);
    set.extend((0..len).filter(|&at| holds(at)));
    set
}

/// Appends one list with an entry for each attribute to another. Either may be empty instead, and
/// is then padded with defaults to `first` or `second` entries. Two empty lists stay empty.
fn append_padded<T: Default + Clone>(own: &mut Vec<T>, added: Vec<T>, [first, second]: [usize; 2]) {
    if !own.is_empty() || !added.is_empty() {
        own.resize(first, T::default());
        own.extend(added);
        own.resize(first + second, T::default());
    }
}

/// For each of the `wanted` names, its index in `names`. Returns `None` unless the two lists have
/// the same names, each equally often.
fn places_in(names: &[String], wanted: &[String]) -> Option<Vec<usize>> {
    let mut places: HashMap<&String, VecDeque<usize>> = HashMap::new();
    names.iter().enumerate().for_each(|(at, name)| places.entry(name).or_default().push_back(at));
    let found = wanted.iter().map(|name| places.get_mut(name)?.pop_front());
    found.collect::<Option<_>>().filter(|_| names.len() == wanted.len())
}
