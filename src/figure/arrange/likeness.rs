//! What a figure with `like` takes over from its model: the vectors and places of what they share.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::figure::arrangement::Arranged;
use crate::figure::concept_name::Resolver;
use crate::figure::pins::own_names;
use crate::lattice::Node;
use crate::layout::constraints::{ElementVector, Model};
use crate::layout::{LayoutSettings, Method, projection};

/// The figure `drawn`, with its table, as a model for another figure. The two are matched by the
/// names of objects and attributes.
pub fn model(
    drawn: Option<(&Context, &Arranged)>,
    Resolver { context, lattice }: Resolver,
    settings: &LayoutSettings,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Model> {
    let mut without_effect = |why: &str, hint: &str| {
        warnings.push(Diagnostic::warning(format!("`like` has no effect: {why}")).hint(hint));
        None
    };
    if settings.method == Method::DimDraw {
        return without_effect("`layout=dimdraw` has no vectors", "use the default layout");
    }
    let Some((table, drawn)) = drawn else {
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
    let counterpart = |node: Node| {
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
        let (matching, names) =
            (if is_object { &objects } else { &attributes }, own_names(lattice, is_object, node));
        let vector = matching.across(&names).find_map(|name| known.get(&(is_object, name)))?;
        Some(ElementVector { is_object, node, vector: *vector })
    };
    Some(Model {
        vectors: projection::elements(&lattice.order, settings.additive)
            .into_iter()
            .filter_map(shared)
            .collect(),
        points: lattice.order.nodes().map(|v| drawn.arrangement.points[counterpart(v)]).collect(),
        is_whole: theirs.order.len() == lattice.order.len(),
    })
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
