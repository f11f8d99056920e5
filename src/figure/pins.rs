//! `\pin`: which element a name stands for, and which name stands for an element.
//!
//! Pins are to outlast edits of the table, so one that has lost its element is a warning.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;

use super::concept_name::{ConceptName, Resolver};
use super::labels::Kind;
use super::touch_up::{Action, TouchUp};
use crate::context::Member;
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::geometry::Point;
use crate::lattice::{Lattice, Node};
use crate::layout::constraints::ElementVector;
use crate::layout::{Additive, GridSetting, LayoutSettings, Method, projection};

/// The two kinds, so that `usize::from(is_object)` is an index.
const KINDS: [Kind; 2] = [Kind::Attributes, Kind::Objects];

/// For each irreducible object, or each such attribute: its node, and what stands for it in the table.
/// In an iceberg an object can belong to several nodes, and one that is left without is not listed.
pub fn irreducibles(lattice: &Lattice, kind: Kind) -> Vec<(Node, Member)> {
    let (order, is_object) = (&lattice.order, kind == Kind::Objects);
    let nodes: Vec<Node> = if is_object {
        order.join_irreducibles().collect()
    } else {
        order.meet_irreducibles().collect()
    };
    let mut named: Vec<_> =
        nodes.into_iter().map(|node| (node, own_names(lattice, is_object, node))).collect();
    named.sort_by_cached_key(|(_, names)| names.count_ones(..));
    let mut taken = HashSet::new();
    let choose = |(node, names): (Node, fixedbitset::FixedBitSet)| {
        Some((node, kind.member(names.ones().find(|&index| taken.insert(index))?)))
    };
    named.into_iter().filter_map(choose).collect()
}

/// The vector of an object or an attribute of the table.
#[derive(Debug, Clone, Copy)]
pub struct NamedVector {
    pub member: Member,
    pub vector: Point,
    /// The factor that the vector belongs to, in a nested diagram.
    pub factor: Option<usize>,
}

/// The vectors with the members of the table that they belong to: attributes first, and each kind
/// in the order of the table.
pub fn named(lattice: &Lattice, vectors: Vec<ElementVector>) -> Vec<NamedVector> {
    let members = KINDS.map(|kind| HashMap::<_, _>::from_iter(irreducibles(lattice, kind)));
    let named = |ElementVector { is_object, node, vector }| {
        Some(NamedVector {
            member: *members[usize::from(is_object)].get(&node)?,
            vector,
            factor: None,
        })
    };
    let mut vectors: Vec<_> = vectors.into_iter().filter_map(named).collect();
    vectors.sort_by_key(|own| (own.member.kind == Kind::Objects, own.member.index));
    vectors
}

/// The pins that name an element, each with its command.
pub fn read<'a>(
    resolver: Resolver,
    settings: &LayoutSettings,
    touch_ups: &'a [TouchUp],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(ElementVector, &'a Span)> {
    let mut pins: Vec<(ElementVector, &Span)> = Vec::new();
    let mut elements = None;
    for TouchUp { concept, action, span } in touch_ups {
        let Action::Pin(vector) = *action else { continue };
        let elements =
            elements.get_or_insert_with(|| KINDS.map(|kind| irreducibles(resolver.lattice, kind)));
        let pin = match element(resolver, elements, settings, concept, vector) {
            Ok(pin) => pin,
            Err(fault) => {
                diagnostics.push(fault.at(span));
                continue;
            }
        };
        let is_same = |(other, _): &mut (ElementVector, _)| {
            (other.is_object, other.node) == (pin.is_object, pin.node)
        };
        for (_, earlier) in pins.extract_if(.., is_same).filter(|(other, _)| *other != pin) {
            let warning =
                Diagnostic::warning("this pin gives way to a later one on the same vector");
            diagnostics.push(
                warning
                    .at(earlier)
                    .hint(format!("that is at {}; remove one of the two", span.place())),
            );
        }
        pins.push((pin, span));
    }
    // With all vectors given there is no search, and so no need of a grid.
    let is_complete =
        || pins.len() == projection::elements(&resolver.lattice.order, settings.additive).len();
    if settings.grid != GridSetting::Off && !pins.is_empty() && !is_complete() {
        diagnostics
            .extend(pins.iter_mut().filter_map(|(pin, span)| Some(put_on_grid(pin)?.at(span))));
    }
    pins
}

fn put_on_grid(pin: &mut ElementVector) -> Option<Diagnostic> {
    // Adding 0 turns a -0 into a 0.
    let whole = pin.vector.rounded() + Point::default();
    (std::mem::replace(&mut pin.vector, whole) != whole).then(|| {
        let Point { x, y } = whole;
        Diagnostic::warning(format!(
            "this pin is not on the grid, and is rounded to {{{x}}}{{{y}}}"
        ))
        .hint("write whole cells, or use `grid=off`")
    })
}

pub fn gave_way(span: &Span) -> Diagnostic {
    Diagnostic::warning(
        "this pin gives way: with it, an edge would not rise or would run through a node",
    )
    .at(span)
    .hint("change or remove it; the vectors of objects and of attributes all point up")
}

fn element(
    resolver: Resolver,
    elements: &[Vec<(Node, Member)>; 2],
    settings: &LayoutSettings,
    concept: &ConceptName,
    vector: Point,
) -> Result<ElementVector> {
    if settings.method == Method::Levels {
        return Err(Diagnostic::error("a drawing on levels has no vectors to pin")
            .hint("use `\\move` or `\\level`, or `layout=dimflux` for an additive drawing"));
    }
    let Some((kind, (name, place))) = resolver.single(concept) else {
        return Err(Diagnostic::error("`\\pin` takes one object or one attribute").hint(
            "write `\\pin{att=NAME}{-2}{2}` or `\\pin{obj=NAME}{1}{1}`; `\\move` takes any node",
        ));
    };
    let member = resolver.member(kind, name).map_err(|mut unknown| {
        unknown.is_error = false;
        unknown.message += ", so this pin has no effect";
        unknown.at(place)
    })?;
    let ignored = |why: String, hint: &str| {
        Diagnostic::warning(format!("this pin has no effect: {why}")).hint(hint)
    };
    let is_object = kind == Kind::Objects;
    let (noun, others) =
        if is_object { ("object", Additive::Attributes) } else { ("attribute", Additive::Objects) };
    if settings.method == Method::DimDraw {
        return Err(ignored(
            "`layout=dimdraw` has no vectors".into(),
            "use `\\move`, or the default layout",
        ));
    }
    if settings.additive == others {
        return Err(ignored(
            format!("with this `additive`, an {noun} has no vector"),
            "use `additive=both`",
        ));
    }
    let elements = &elements[usize::from(is_object)];
    let owner = || elements.iter().find(|&&(node, _)| resolver.lattice.owns(node, member));
    let found = elements.iter().find(|&&(_, own)| own == member).or_else(owner);
    found.map(|&(node, _)| ElementVector { is_object, node, vector }).ok_or_else(|| {
        ignored(
            format!("the {noun} {} is reducible in this diagram, and has no vector", quoted(name)),
            &format!("its place follows from other {noun}s; pin those, or use `\\move`"),
        )
    })
}

pub fn own_names(lattice: &Lattice, is_object: bool, node: Node) -> FixedBitSet {
    if is_object { lattice.own_objects(node) } else { lattice.own_attributes(node) }
}
