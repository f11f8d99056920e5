//! A figure that another follows: by `from`, in its whole arrangement, or by `like`, in what they share.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

use super::Request;
use super::arrangement::Arranged;
use super::concept_name::Resolver;
use super::nested::Nesting;
use super::options::Options;
use super::page::Page;
use super::table::TableStyle;
use super::touch_up::TouchUp;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::lattice::Lattice;
use crate::layout::brief::{ElementVector, Model};
use crate::layout::{Method, Settings, projection};
use crate::progress::Progress;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Bond {
    /// The two have the same lattice, and are to have the same points.
    Same,
    Like,
}

/// All that the arrangement of the figure that is followed depends on.
#[derive(Debug)]
pub struct Precedent {
    pub context: Context,
    pub table: TableStyle,
    pub options: Options,
    pub touch_ups: Vec<TouchUp>,
    pub page: Page,
    pub precedent: Option<(Bond, Arc<Precedent>)>,
    pub arranged: OnceLock<Option<Arc<Arranged>>>,
    pub nesting: OnceLock<Option<Arc<Nesting>>>,
}

impl Precedent {
    pub fn request(&self) -> Request<'_> {
        let Self { context, table, options, touch_ups, page, .. } = self;
        let precedent = self.precedent.as_ref().map(|(bond, precedent)| (*bond, &**precedent));
        Request { context, table, options, touch_ups, page, measures: None, precedent }
    }

    /// `None` if it has an error, which is told where its own figure is made.
    pub fn arranged(&self, progress: &Progress) -> Option<Arc<Arranged>> {
        once(&self.arranged, || self.request().arrange(progress, &mut Vec::new()))
    }

    /// The same for a nested diagram, and `None` for a plain one.
    pub fn nesting(&self, progress: &Progress) -> Option<Arc<Nesting>> {
        once(&self.nesting, || {
            let request = Some(self.request()).filter(|request| request.may_be_nested())?;
            Nesting::of(request, &request.lattice().ok()?, progress, &mut Vec::new()).ok()?
        })
    }

    /// This figure as a model for another, matched by the names of objects and attributes. If both
    /// are nested, each `factor` follows its like.
    pub fn for_lattice(
        &self,
        Resolver { context, lattice }: Resolver,
        factor: Option<usize>,
        settings: &Settings,
        progress: &Progress,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<Model> {
        let mut without_effect = |why: &str, hint: &str| {
            warnings.push(Diagnostic::warning(format!("`like` has no effect: {why}")).hint(hint));
            None
        };
        if settings.method == Method::DimDraw {
            return without_effect("`layout=dimdraw` has no vectors", "use the default layout");
        }
        let nested = factor.and_then(|at| Some((self.nesting(progress)?, at)));
        let whole = nested.is_none().then(|| self.arranged(progress)).flatten();
        let factor = nested.as_ref().map(|(nesting, at)| &nesting.factors[*at]);
        let table = factor.map_or(&self.context, |factor| &factor.context);
        let Some(drawn) = factor.map(|factor| &factor.arranged).or(whole.as_deref()) else {
            return without_effect("that block has no diagram", "give it one that can be drawn");
        };
        let objects = Matching::of(&context.objects, &table.objects);
        let attributes = Matching::of(&context.attributes, &table.attributes);
        if objects.is_empty() && attributes.is_empty() {
            return without_effect(
                "the two tables share no name",
                "objects and attributes are matched by their names",
            );
        }
        let theirs = &drawn.lattice;
        let counterpart = |node: usize| {
            let (own, concepts) = (&lattice.concepts[node], &theirs.concepts);
            let found = if attributes.is_empty() {
                let extent: Vec<usize> = objects.across(&own.extent).collect();
                concepts.iter().rposition(|other| extent.iter().all(|&g| other.extent[g]))
            } else {
                let intent: Vec<usize> = attributes.across(&own.intent).collect();
                concepts.iter().position(|other| intent.iter().all(|&m| other.intent[m]))
            };
            found.unwrap_or(concepts.len() - 1)
        };
        let mut known = HashMap::new();
        for found in drawn.arrangement.vectors(theirs) {
            let names = own_names(theirs, found.is_object, found.node);
            known.extend(names.ones().map(|name| ((found.is_object, name), found.vector)));
        }
        let shared = |projection::Element { is_object, node, .. }| {
            let (matching, names) = (
                if is_object { &objects } else { &attributes },
                own_names(lattice, is_object, node),
            );
            let vector = matching.across(&names).find_map(|name| known.get(&(is_object, name)))?;
            Some(ElementVector { is_object, node, vector: *vector })
        };
        Some(Model {
            vectors: projection::elements(&lattice.order, settings.additive)
                .into_iter()
                .filter_map(shared)
                .collect(),
            points: (0..lattice.order.len())
                .map(|v| drawn.arrangement.points[counterpart(v)])
                .collect(),
            is_whole: theirs.order.len() == lattice.order.len(),
        })
    }
}

/// A thread that waited here for another could be holding up that one's work, so each does its own.
fn once<T>(cell: &OnceLock<Option<Arc<T>>>, make: impl FnOnce() -> Option<T>) -> Option<Arc<T>> {
    if cell.get().is_none() {
        _ = cell.set(make().map(Arc::new));
    }
    cell.get()?.clone()
}

pub fn own_names(lattice: &Lattice, is_object: bool, node: usize) -> FixedBitSet {
    if is_object { lattice.own_objects(node) } else { lattice.own_attributes(node) }
}

/// For each name of one list, its index in another.
struct Matching(Vec<Option<usize>>);

impl Matching {
    fn of(own: &[String], theirs: &[String]) -> Self {
        let indices: HashMap<&String, usize> =
            theirs.iter().enumerate().rev().map(|(at, name)| (name, at)).collect();
        let index = |(at, name): (usize, &String)| {
            // A name that stands twice is matched by its place, where that agrees.
            if theirs.get(at) == Some(name) { Some(at) } else { indices.get(name).copied() }
        };
        Self(own.iter().enumerate().map(index).collect())
    }

    fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    fn across(&self, own: &FixedBitSet) -> impl Iterator<Item = usize> {
        own.ones().filter_map(|index| self.0[index])
    }
}
