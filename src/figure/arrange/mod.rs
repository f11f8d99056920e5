//! Finds where the nodes of a figure stand, plain or nested.
//!
//! A figure with `from` may take its base's arrangement as it is, and one with `like` gets its base
//! as a model (`likeness`). A nested figure first chooses its `outer` attributes, and then lays out
//! its two `factors`. The author's moves come last.
//!
//! An arrangement is made for estimated sizes in coarse steps, never for what TeX has measured. So
//! it is the same in every run, and a block can work out the arrangement of another.

mod factors;
mod likeness;
pub mod outer;

use std::sync::{Arc, OnceLock};

use super::arrangement::{Arranged, Arrangement};
use super::concept_name::Resolver;
use super::diagram::Diagram;
use super::nested::Nesting;
use super::node_layout::NodeLayout;
use super::options::Options;
use super::request::{BaseFigure, Request};
use super::{label_sizes, labels, levels};
use crate::diagnostic::{Diagnostic, Result};
use crate::lattice::Lattice;
use crate::layout::Effort;
use crate::layout::constraints::{Constraints, Model};
use crate::progress::Progress;

/// The diagram, without the warning that it is hard to read. `None` if a touch-up has an error,
/// which is among the `diagnostics`.
pub fn diagram(
    request: Request,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Diagram>> {
    let (lattice, before) = (request.lattice()?, diagnostics.len());
    request.check_names(&lattice, diagnostics)?;
    let node_layout = request.node_layout(&lattice, progress, diagnostics)?;
    let is_sound = !diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error);
    Ok(Diagram::of(request, lattice, node_layout, diagnostics).filter(|_| is_sound))
}

impl Request<'_> {
    /// Where the nodes stand. A touch-up with an error is left out, and the error goes to the
    /// `diagnostics`.
    pub fn node_layout(
        self,
        lattice: &Lattice,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<NodeLayout> {
        Ok(match nesting(self, lattice, progress, diagnostics)? {
            Some(nesting) => NodeLayout::Nested(nesting.into()),
            None => NodeLayout::Plain(plain(self, lattice, progress, diagnostics)?),
        })
    }

    /// The lattice and the places of its nodes alone, in a plain diagram. `None` with an error
    /// among the `diagnostics`.
    pub fn arrange(
        self,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Arranged> {
        let before = diagnostics.len();
        let arranged = self.lattice().and_then(|lattice| {
            Ok(Arranged { arrangement: plain(self, &lattice, progress, diagnostics)?, lattice })
        });
        let arranged = arranged.map_err(|error| diagnostics.push(error)).ok();
        arranged.filter(|_| !diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error))
    }
}

/// The arrangement of a diagram that is not nested, with the author's moves.
fn plain(
    request: Request,
    lattice: &Lattice,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Arrangement> {
    let request = Request { measures: None, ..request };
    let resolver = Resolver { context: request.context, lattice };
    let mut arrangement = match request.same_source().and_then(|own| own.arranged(progress)) {
        Some(source) => source.arrangement.clone(),
        None => {
            let (nodes, edges) = (lattice.order.len(), lattice.order.edges.len());
            diagnostics.extend(check_size(nodes, edges, request.options)?);
            let can_be_set = request.check_names(lattice, &mut Vec::new()).is_ok();
            let label_texts =
                can_be_set.then(|| labels::label_texts(request.context, lattice, request.options));
            let constraints = Constraints {
                page_spec: label_sizes::rough(
                    request,
                    &lattice.order,
                    &label_texts.unwrap_or_default(),
                ),
                model: model(request, resolver, None, progress, diagnostics),
                is_poset: lattice.is_aoc && !lattice.order.is_lattice(),
                ..Constraints::default()
            };
            let settings = &request.layout();
            Arrangement::searched(
                resolver,
                settings,
                request.touch_ups,
                constraints,
                progress,
                diagnostics,
            )?
        }
    };
    if request.moves().next().is_some() {
        arrangement.undo_moves();
    }
    for (touch_up, step) in request.moves() {
        let fault = arrangement.drag(lattice, resolver.node(&touch_up.concept), step);
        diagnostics.extend(fault.map(|found| found.at(&touch_up.span)));
    }
    Ok(arrangement)
}

/// Refuses a diagram that would take minutes, unless its author has asked for large ones or for a
/// long search. In the first case it returns a warning.
pub(super) fn check_size(
    nodes: usize,
    edges: usize,
    options: &Options,
) -> Result<Option<Diagnostic>> {
    /// The most nodes times edges. Each stage of a layout compares every node with every edge,
    /// however small its budget is.
    const MOST_PAIRS: usize = 120_000_000;
    let slow = format!("a diagram of {nodes} nodes and {edges} edges can take minutes to draw");
    if nodes.saturating_mul(edges) <= MOST_PAIRS || options.layout.effort == Effort::Thorough {
        Ok(None)
    } else if options.max_concepts > Options::default().max_concepts {
        Ok(Some(Diagnostic::warning(slow).hint("`min-support` draws a part of it")))
    } else {
        Err(Diagnostic::error(slow)
            .hint("draw a part of it with `min-support`, or raise `max-concepts` to wait for it"))
    }
}

/// The two arranged factors with the author's moves, or `None` if the figure is a plain diagram.
fn nesting(
    request: Request,
    lattice: &Lattice,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Nesting>> {
    let request = Request { measures: None, ..request };
    let models = |factor: usize, resolver: Resolver, warnings: &mut Vec<Diagnostic>| {
        model(request, resolver, Some(factor), progress, warnings)
    };
    let found = match request.same_source() {
        Some(source) => source.nesting(progress).as_deref().cloned(),
        None => outer::attributes(request, lattice, progress, diagnostics)?
            .map(|outer| {
                factors::arranged(request, lattice, &outer, &models, progress, diagnostics)
            })
            .transpose()?,
    };
    diagnostics.extend(found.as_ref().and_then(|_| levels::refused_in_nesting(request.touch_ups)));
    Ok(found.map(|nesting| factors::moved(nesting, request, lattice, diagnostics)))
}

/// What a figure with `like` is to resemble. If both figures are nested, each `factor` follows the
/// same factor of the other.
fn model(
    request: Request,
    resolver: Resolver,
    factor: Option<usize>,
    progress: &Progress,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Model> {
    let model = request.model()?;
    let nested = factor.and_then(|at| Some((model.nesting(progress)?, at)));
    let whole = nested.is_none().then(|| model.arranged(progress)).flatten();
    let factor = nested.as_ref().map(|(nesting, at)| &nesting.factors[*at]);
    let drawn = factor.map(|own| (&own.context, &own.arranged));
    let drawn = drawn.or(whole.as_deref().map(|own| (&model.context, own)));
    likeness::model(drawn, resolver, &request.layout(), warnings)
}

impl BaseFigure {
    /// The base's plain arrangement. `None` if it has an error, which is reported where its own
    /// figure is made.
    fn arranged(&self, progress: &Progress) -> Option<Arc<Arranged>> {
        once(&self.arranged, || self.request().arrange(progress, &mut Vec::new()))
    }

    /// The base's nested arrangement. `None` if it has an error or is a plain diagram.
    fn nesting(&self, progress: &Progress) -> Option<Arc<Nesting>> {
        once(&self.nesting, || {
            let request = Some(self.request()).filter(|request| request.may_be_nested())?;
            nesting(request, &request.lattice().ok()?, progress, &mut Vec::new()).ok()?
        })
    }
}

/// The cached value, which is made if it is missing. A thread that waited here for another could be
/// holding up that one's work, so each makes its own.
fn once<T>(cell: &OnceLock<Option<Arc<T>>>, make: impl FnOnce() -> Option<T>) -> Option<Arc<T>> {
    if cell.get().is_none() {
        _ = cell.set(make().map(Arc::new));
    }
    cell.get()?.clone()
}
