//! The canonical (Duquenne–Guigues) basis of a context's implications.
//!
//! Its premises are the pseudo-intents: sets that are not closed, but respect every implication with
//! a smaller premise. Close-by-One walks through all sets that respect the implications found so
//! far, subsets first, so each that is not an intent is the next premise. As in LinClosure, each
//! implication counts what its premise still lacks, and the walk takes its counts back as it returns.
//!
//! With background implications, the walk meets only sets that respect those too. It then finds the
//! base relative to them (Stumme, *Attribute exploration with background implications and
//! exceptions*, 1996).

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::background::{Background, ColumnScale};
use super::concepts::{check_support, distinct_rows};
use crate::context::Context;
use crate::context::operations::set;
use crate::diagnostic::{Diagnostic, Result};

/// The budget of the search for a basis, in operations on words of bits and on counters.
const MOST_STEPS: usize = 400_000_000;
/// The steps that are charged for each set that the walk enters, besides its operations.
const STEPS_A_SET: usize = 30;
/// A basis with more implications than this is refused.
const MOST_IMPLICATIONS: usize = 50_000;
/// A context with more attributes is refused, since the walk recurses up to twice as deep as there
/// are attributes.
const MOST_ATTRIBUTES: usize = 1000;

/// An implication, or an association rule: one that fails for some objects.
#[derive(Debug, Clone, PartialEq)]
pub struct Implication {
    pub premise: Vec<usize>,
    /// The attributes that follow, without those of the premise.
    pub conclusion: Vec<usize>,
    /// How many objects have the premise and the conclusion.
    pub support: usize,
    /// How many objects have the premise.
    pub premise_support: usize,
}

impl Implication {
    pub fn is_exact(&self) -> bool {
        self.support == self.premise_support
    }

    pub fn confidence(&self) -> f64 {
        if self.is_exact() { 1.0 } else { self.support as f64 / self.premise_support as f64 }
    }

    /// The rule with only the tightest attributes of each column on either side.
    pub(super) fn tightened(self, background: &Background) -> Self {
        let conclusion = background.tightest(&self.conclusion, &self.premise);
        Self { premise: background.tightest(&self.premise, &[]), conclusion, ..self }
    }

    /// A key that sorts the best supported rules first, and among them the shortest.
    pub(super) fn rank(&self) -> impl Ord {
        (Reverse(self.support), self.premise.len(), &self.premise)
    }
}

/// The basis relative to the `background`, as far as at least `min_support` objects support it.
pub fn basis(
    context: &Context,
    background: &Background,
    min_support: usize,
) -> Result<Vec<Implication>> {
    check_support(context, min_support)?;
    let attributes = context.attributes.len();
    if attributes > MOST_ATTRIBUTES {
        return Err(refusal(&format!("the table has more than {MOST_ATTRIBUTES} attributes")));
    }
    let (rows, weights): (Vec<FixedBitSet>, Vec<usize>) =
        distinct_rows(context).into_iter().unzip();
    let mut scales = vec![None; attributes];
    for scale in &background.scales {
        scale.attributes().for_each(|m| scales[m] = Some(scale));
    }
    let mut walk = BasisWalk {
        scales,
        columns: (0..attributes).map(|m| set(rows.len(), |g| rows[g][m])).collect(),
        extents: vec![set(rows.len(), |_| true)],
        weights,
        min_support,
        found: Vec::new(),
        conclusions: Vec::new(),
        lacking: Vec::new(),
        by_attribute: vec![Vec::new(); attributes],
        set: FixedBitSet::with_capacity(attributes),
        trail: Vec::new(),
        steps: 0,
    };
    let always: Option<Vec<_>> =
        background.scales.iter().map(|scale| scale.implied(&walk.set)).collect();
    if let Some(always) = always {
        walk.enter(&always.concat(), 0, 0)?;
    }
    let mut found: Vec<_> = walk.found.into_iter().map(|own| own.tightened(background)).collect();
    found.sort_by(|a, b| a.rank().cmp(&b.rank()));
    Ok(found)
}

pub(super) fn refusal(why: &str) -> Diagnostic {
    Diagnostic::error(format!("the implications are out of reach: {why}")).hint(
        "ask only for the frequent ones, as with `min-support=0.1`, or for fewer `attributes`",
    )
}

/// The state of the walk through the sets of attributes.
struct BasisWalk<'a> {
    /// For each attribute, the scale that ties it to others.
    scales: Vec<Option<&'a ColumnScale>>,
    /// For each attribute, the distinct rows that have it.
    columns: Vec<FixedBitSet>,
    /// For each distinct row, the number of its objects.
    weights: Vec<usize>,
    min_support: usize,
    found: Vec<Implication>,
    conclusions: Vec<FixedBitSet>,
    /// For each implication, how many attributes of its premise are not yet counted.
    lacking: Vec<u32>,
    /// For each attribute, the implications with it in their premise.
    by_attribute: Vec<Vec<u32>>,
    /// The set of attributes at which the walk stands.
    set: FixedBitSet,
    /// The members of `set`, in the order in which they came.
    trail: Vec<usize>,
    /// For each depth, the rows that have the set.
    extents: Vec<FixedBitSet>,
    steps: usize,
}

impl BasisWalk<'_> {
    /// Adds attributes and what they imply, and goes on from there. A set that would gain one below
    /// `floor` is met on another path.
    fn enter(&mut self, added: &[usize], floor: usize, depth: usize) -> Result<()> {
        self.steps += STEPS_A_SET;
        if self.steps > MOST_STEPS {
            return Err(refusal("finding them takes too many steps"));
        }
        let start = self.trail.len();
        self.trail.extend(added);
        added.iter().for_each(|&m| self.set.insert(m));
        let (counted, is_new) = self.close(start, floor);
        if is_new && self.narrow(start, depth) {
            self.branch(floor, depth + 1)?;
        }
        for &m in &self.trail[start..counted] {
            self.by_attribute[m].iter().for_each(|&at| self.lacking[at as usize] += 1);
        }
        self.trail.drain(start..).for_each(|m| self.set.remove(m));
        Ok(())
    }

    /// Closes the set under the scales and the implications found so far. Returns how much of the
    /// trail is counted, and whether no attribute below `floor` is implied.
    fn close(&mut self, mut counted: usize, floor: usize) -> (usize, bool) {
        let mut is_new = true;
        // The scale that was asked last, and the length of the trail after it had answered.
        let mut asked = (std::ptr::null(), 0);
        while let Some(&m) = self.trail.get(counted).filter(|_| is_new) {
            if let Some(scale) =
                self.scales[m].filter(|&own| !std::ptr::eq(own, asked.0) || counted >= asked.1)
            {
                is_new = self.respect(scale, floor);
                asked = (scale, self.trail.len());
            }
            counted += 1;
            self.steps += 2 * self.by_attribute[m].len();
            for &at in &self.by_attribute[m] {
                self.lacking[at as usize] -= 1;
                if self.lacking[at as usize] == 0 && is_new {
                    let (conclusion, before) = (&self.conclusions[at as usize], self.trail.len());
                    let mut gained = conclusion.difference(&self.set).peekable();
                    is_new = gained.peek().is_none_or(|&first| first >= floor);
                    self.trail.extend(gained.take_while(|_| is_new));
                    self.trail[before..].iter().for_each(|&m| self.set.insert(m));
                    self.steps += 5 + self.trail.len() - before;
                }
            }
        }
        (counted, is_new)
    }

    /// Adds what a scale implies, unless that lies below `floor`. It also fails for a set that
    /// contradicts the scale: such a set implies all attributes, and those are no premise.
    fn respect(&mut self, scale: &ColumnScale, floor: usize) -> bool {
        self.steps += STEPS_A_SET + scale.steps();
        let gained = scale.implied(&self.set).filter(|all| all.iter().all(|&m| m >= floor));
        let Some(gained) = gained else { return false };
        self.set.extend(gained.iter().copied());
        self.trail.extend(gained);
        true
    }

    /// Works out the next extent, and says whether it is frequent.
    fn narrow(&mut self, start: usize, depth: usize) -> bool {
        if self.extents.len() == depth + 1 {
            self.extents.push(FixedBitSet::new());
        }
        let (before, after) = self.extents.split_at_mut(depth + 1);
        after[0].clone_from(&before[depth]);
        self.trail[start..].iter().for_each(|&m| after[0].intersect_with(&self.columns[m]));
        self.steps += (1 + self.trail.len() - start) * self.words();
        self.min_support == 0 || self.support(depth + 1) >= self.min_support
    }

    fn words(&self) -> usize {
        2 + self.weights.len() / 128
    }

    fn support(&mut self, depth: usize) -> usize {
        let (mut support, mut rows) = (0, 0);
        self.extents[depth]
            .ones()
            .for_each(|row| (support, rows) = (support + self.weights[row], rows + 1));
        self.steps += rows + self.words();
        support
    }

    fn branch(&mut self, floor: usize, depth: usize) -> Result<()> {
        let is_implied = |&m: &usize| self.extents[depth].is_subset(&self.columns[m]);
        let conclusion: Vec<usize> = self.set.zeroes().filter(is_implied).collect();
        self.steps += (self.columns.len() - self.trail.len()) * self.words();
        let Some(&first) = conclusion.first() else {
            for m in (floor..self.columns.len()).rev() {
                if !self.set[m] {
                    self.enter(&[m], m + 1, depth)?;
                }
            }
            return Ok(());
        };
        if self.found.len() == MOST_IMPLICATIONS {
            return Err(refusal(&format!("there are more than {MOST_IMPLICATIONS}")));
        }
        self.trail.iter().for_each(|&m| self.by_attribute[m].push(self.found.len() as u32));
        self.lacking.push(0);
        self.conclusions.push(conclusion.iter().copied().collect());
        let (premise, support) = (self.set.ones().collect(), self.support(depth));
        self.found.push(Implication {
            premise,
            conclusion: conclusion.clone(),
            support,
            premise_support: support,
        });
        if first >= floor { self.enter(&conclusion, floor, depth) } else { Ok(()) }
    }
}
