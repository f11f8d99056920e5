//! Which attributes are the outer ones: those that the author names, or those that read best.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use super::factors;
use crate::context::operations::set;
use crate::context::{Context, Kind};
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::options::{Nested, Options};
use crate::figure::{Diagram, NodeLayout, Request};
use crate::lattice::Lattice;
use crate::lattice::split::{self, MOST_BOXES, MOST_PAIRS, Split};
use crate::layout::extension::orientation;
use crate::layout::{DENSE_FROM, LayoutSettings};
use crate::progress::Progress;

/// How many of the best splits are drawn on trial.
const TRIALS: usize = 4;
/// A split is only tried if it costs at most this many times the best.
const TRIED_WITHIN: f64 = 2.5;
/// A split with more pairs than this is too slow to draw on trial.
const MOST_TRIED_PAIRS: usize = 200;
/// No split is drawn on trial if more objects than this are printed.
const MOST_TRIED_OBJECTS: usize = 100;
/// Weight of the logarithm of a split's own cost, in the units of the page's cost.
const SPLIT: f64 = 3.0;
/// Cost of each crossing in a factor, in the units of the page's cost.
const CROSSING: f64 = 0.9;

/// The splits that make the lattice easier to read, the most promising first.
pub fn splits(context: &Context, lattice: &Lattice) -> Vec<Split> {
    /// A lattice with more concepts is not tested for dimension 2. The test is cubic, and such a
    /// lattice is not easy to read even if it is planar.
    const MOST_PLANAR: usize = 100;
    let order = &lattice.order;
    if lattice.is_aoc || order.len() > MOST_PAIRS {
        return Vec::new();
    }
    let is_planar = order.len() <= MOST_PLANAR && orientation::realizer(order).is_some();
    split::candidates(lattice, &context.origins, is_planar)
}

/// The outer attributes of the split that reads best. The best few are drawn on trial, because the
/// sizes of the factors cannot tell how the boxes and the names will fit the page.
fn best(request: Request, lattice: &Lattice, progress: &Progress) -> Option<FixedBitSet> {
    let mut splits = splits(request.context, lattice);
    let is_quick = |split: &Split| {
        split.pairs() <= MOST_TRIED_PAIRS
            && split.sizes[1] < DENSE_FROM
            && (request.context.objects.len() <= MOST_TRIED_OBJECTS || !request.prints_objects())
    };
    let first = splits.first()?.clone();
    splits.retain(|split| is_quick(split) && split.cost() <= TRIED_WITHIN * first.cost());
    if !is_quick(&first) || splits.len() == 1 {
        return Some(first.outer);
    }
    // Neither a touch-up nor another seed is to change the split.
    let trial = |split: Split| {
        let options = &Options { layout: LayoutSettings::default(), ..request.options.clone() };
        let request = Request { options, touch_ups: &[], base: None, ..request };
        let nesting = factors::arranged(
            request,
            lattice,
            &split.outer,
            &|_, _, _| None,
            progress,
            &mut Vec::new(),
        );
        let node_layout = NodeLayout::Nested(nesting.ok()?.into());
        let diagram = Diagram::of(request, lattice.clone(), node_layout, &mut Vec::new())?;
        let factors = diagram.node_layout.nesting()?.factors.iter();
        let crossings: f64 = factors.map(|own| CROSSING * own.drawing().crossings() as f64).sum();
        let cost = diagram.printed.cost + crossings + SPLIT * libm::log(split.cost());
        Some((diagram.fault.is_some(), cost, split.outer))
    };
    let tried = splits.into_iter().take(TRIALS).filter_map(trial);
    let best = tried.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    Some(best.map_or(first.outer, |(.., outer)| outer))
}

/// The outer attributes that the option `nested` asks for, or `None` for a plain diagram.
pub fn attributes(
    request: Request,
    lattice: &Lattice,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Option<FixedBitSet>> {
    let mut plain = |why: &str, hint: &str| {
        warnings.push(Diagnostic::warning(format!("the diagram is not nested: {why}")).hint(hint));
        None
    };
    Ok(match &request.options.nested {
        None => None,
        Some(_) if lattice.is_aoc => {
            plain("only a concept lattice can be", "set `concepts=all`, or `nested=false`")
        }
        Some(Nested::Auto) => best(request, lattice, progress).or_else(|| {
            plain(
                "no split of the attributes makes it easier to read",
                "remove `nested`, or name the outer attributes, as in `nested={A, B}`",
            )
        }),
        Some(Nested::Chosen(outer)) => Some(outer.clone()),
        Some(Nested::Outer(list)) => {
            let mut outer = FixedBitSet::with_capacity(request.context.attributes.len());
            outer.extend(request.context.named(Kind::Attributes, list)?);
            check(lattice, &outer).map_err(|error| error.at(list))?;
            Some(outer)
        }
    })
}

/// Refuses a split with a factor that is empty or too large.
fn check(lattice: &Lattice, outer: &FixedBitSet) -> Result<()> {
    let [boxes, inner] = [outer.clone(), set(outer.len(), |m| !outer[m])].map(|own| {
        let intents = lattice.concepts.iter().map(|concept| &concept.intent & &own);
        intents.collect::<HashSet<_>>().len()
    });
    let (message, hint) = match (boxes, inner) {
        (1, _) => (
            "the outer factor is empty: it would be a single box".into(),
            "name an attribute that some objects lack, or write `nested` alone",
        ),
        (_, 1) => (
            "the inner factor is empty: each box would hold a single node".into(),
            "leave some attributes out of `nested`",
        ),
        _ if boxes > MOST_BOXES || boxes * inner > MOST_PAIRS => (
            format!(
                "there would be {boxes} boxes of {inner} nodes each; the limits are {MOST_BOXES} boxes and {MOST_PAIRS} pairs"
            ),
            "name other attributes, write `nested` alone, or take a part with `attributes` or `min-support`",
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(message).hint(hint))
}
