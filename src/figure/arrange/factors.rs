//! The layouts of the two factors, and which of them a pin or a move is about.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use crate::context::operations::set;
use crate::context::{Context, Kind, Member};
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::arrangement::{Arranged, Arrangement};
use crate::figure::concept_name::Resolver;
use crate::figure::nested::boxes::{self, BoxGrid};
use crate::figure::nested::{Factor, INNER, INNER_EDGE, Nesting, OUTER};
use crate::figure::touch_up::{Action, TouchUp};
use crate::figure::{Request, label_sizes, labels, pins};
use crate::geometry::mm::Point;
use crate::geometry::{Mm, mm, point};
use crate::lattice::{Lattice, Node};
use crate::layout::constraints::{Constraints, Model};
use crate::layout::quality::Drawing;
use crate::page::PageSpec;
use crate::page::size::scale_for;
use crate::progress::Progress;

/// Gives the drawing that a factor is to resemble, if there is one.
type Models<'a> = &'a dyn Fn(usize, Resolver, &mut Vec<Diagnostic>) -> Option<Model>;

/// Lays out the factor of the `outer` attributes and the factor of the others.
pub fn arranged(
    request: Request,
    whole: &Lattice,
    outer: &FixedBitSet,
    models: Models,
    progress: &Progress,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Nesting> {
    let objects = Vec::from_iter(0..request.context.objects.len());
    let attributes = [Vec::from_iter(outer.ones()), outer.zeroes().collect()];
    let contexts = attributes.each_ref().map(|own| request.context.part(&objects, own));
    let lattice = |context: &Context| Request { context, ..request }.lattice();
    let lattices = [lattice(&contexts[OUTER])?, lattice(&contexts[INNER])?];
    let resolvers =
        [OUTER, INNER].map(|at| Resolver { context: &contexts[at], lattice: &lattices[at] });
    let nodes = [OUTER, INNER].map(|at| projections(whole, &lattices[at], &attributes[at]));
    let pins = shared_pins(request, whole, outer, resolvers[INNER]);
    let lay_out = |at: usize, constraints: Constraints, diagnostics: &mut Vec<Diagnostic>| {
        let settings = &request.layout();
        let constraints =
            Constraints { model: models(at, resolvers[at], diagnostics), ..constraints };
        Arrangement::searched(
            resolvers[at],
            settings,
            &pins[at],
            constraints,
            progress,
            diagnostics,
        )
    };

    // Boxes are large, and on levels they waste least room.
    let room = request.room_and_legend().0 * (1.0 / scale_for(request.fonts()[0]));
    let with_box = |arrangement: Arrangement| {
        let edges = &lattices[OUTER].order.edges;
        (largest_box(Drawing { points: &arrangement.points, edges }, room), arrangement)
    };
    let usual = with_box(lay_out(OUTER, Constraints::default(), diagnostics)?);
    let is_free = pins[OUTER].is_empty() && request.model().is_none();
    let at_ranks = Constraints { is_poset: true, ..Constraints::default() };
    let at_ranks = is_free.then(|| lay_out(OUTER, at_ranks, &mut Vec::new())).transpose()?;
    let is_roomier = |other: &(Point, _)| other.0.area() > 1.1 * usual.0.x.0 * usual.0.y.0;
    let (size, boxes) = at_ranks.map(with_box).filter(is_roomier).unwrap_or(usual);

    let inner = Request { context: &contexts[INNER], ..request };
    let mut label_texts = labels::label_texts(inner.context, &lattices[INNER], inner.options);
    // Objects stand in many boxes. Each inner node is planned for the longest label that it has in
    // any of them.
    label_texts.retain(|label_text| label_text.kind == Kind::Attributes);
    let mut objects = labels::label_texts(request.context, whole, request.options);
    objects.retain(|label_text| label_text.kind == Kind::Objects);
    objects.iter_mut().for_each(|label_text| label_text.node = nodes[INNER][label_text.node]);
    objects.sort_by_key(|own| {
        (own.node, usize::MAX - own.names.iter().map(String::len).sum::<usize>())
    });
    objects.dedup_by_key(|label_text| label_text.node);
    label_texts.extend(objects);
    let page_spec = label_sizes::rough(inner, &lattices[INNER].order, &label_texts)
        .map(|page_spec| PageSpec { room: size, usual_edge: INNER_EDGE, ..page_spec });
    let within = lay_out(INNER, Constraints { page_spec, ..Constraints::default() }, diagnostics)?;

    let numbers: HashMap<&FixedBitSet, Node> =
        whole.concepts.iter().map(|concept| &concept.extent).zip(whole.order.nodes()).collect();
    let factor = |context, attributes, lattice: Lattice, arrangement, nodes| Factor {
        nodes,
        context,
        attributes,
        concepts: lattice.concepts.iter().map(|concept| numbers[&concept.extent]).collect(),
        arranged: Arranged { lattice, arrangement },
    };
    let ([c0, c1], [a0, a1], [l0, l1], [n0, n1]) = (contexts, attributes, lattices, nodes);
    Ok(Nesting::new([factor(c0, a0, l0, boxes, n0), factor(c1, a1, l1, within, n1)]))
}

/// For each concept of the `whole`, the node of a `factor` that has its intent among these `attributes`.
fn projections(whole: &Lattice, factor: &Lattice, attributes: &[usize]) -> Vec<Node> {
    let nodes: HashMap<&FixedBitSet, Node> =
        factor.concepts.iter().map(|own| &own.intent).zip(factor.order.nodes()).collect();
    let part = |intent: &FixedBitSet| nodes[&set(attributes.len(), |at| intent[attributes[at]])];
    whole.concepts.iter().map(|concept| part(&concept.intent)).collect()
}

/// About the size of the boxes if they fill the room.
fn largest_box(outer: Drawing, room: Point) -> Point {
    /// The size of the boxes that are spaced on trial and then scaled to the room.
    const SAMPLE: Point = mm::point(30.0, 30.0);
    /// The gap between the trial boxes.
    const GAP: Point = mm::point(3.0, 8.0);
    let BoxGrid { step, .. } = boxes::spaced(outer, SAMPLE, GAP, room);
    let extent = outer.bounds().size();
    let side = |room: Mm, sample: Mm, span: Mm| Mm((sample.0 * room / (span + sample)).round());
    point(side(room.x, SAMPLE.x, extent.x * step.x), side(room.y, SAMPLE.y, extent.y * step.y))
}

/// Divides the pins between the outer factor and the inner. An attribute has a vector in its own
/// factor. An object can have one in each: a single pin goes to the inner factor, and of two pins
/// the earlier goes to the outer.
fn shared_pins(
    request: Request,
    whole: &Lattice,
    outer: &FixedBitSet,
    inner: Resolver,
) -> [Vec<TouchUp>; 2] {
    let resolver = Resolver { context: request.context, lattice: whole };
    let (mut shared, mut open) =
        ([Vec::new(), Vec::new()], pins::irreducibles(inner.lattice, Kind::Objects));
    for pin in request.touch_ups.iter().rev().filter(|own| matches!(own.action, Action::Pin(_))) {
        let is_outer = match resolver.element(&pin.concept) {
            Some(Member { kind: Kind::Attributes, index }) => outer[index],
            Some(g) => {
                let owns = |&(node, _): &(Node, Member)| inner.lattice.owns(node, g);
                let listed = open.iter().position(|&(_, own)| own == g);
                listed.or_else(|| open.iter().position(owns)).map(|at| open.remove(at)).is_none()
            }
            None => false,
        };
        shared[if is_outer { OUTER } else { INNER }].insert(0, pin.clone());
    }
    shared
}

/// Applies the author's moves. An outer attribute moves its box, and anything else moves its inner
/// node in every box.
pub fn moved(
    mut nesting: Nesting,
    request: Request,
    whole: &Lattice,
    diagnostics: &mut Vec<Diagnostic>,
) -> Nesting {
    let resolver = Resolver { context: request.context, lattice: whole };
    if request.moves().next().is_some() {
        nesting.factors.iter_mut().for_each(|factor| _ = factor.arranged.arrangement.undo_moves());
    }
    for (touch_up, step) in request.moves() {
        let is_outer = resolver.element(&touch_up.concept).is_some_and(|Member { kind, index }| {
            kind == Kind::Attributes && nesting.factors[OUTER].attributes.contains(&index)
        });
        let at = if is_outer { OUTER } else { INNER };
        let node = resolver.node(&touch_up.concept).map(|node| nesting.pairs[node][at]);
        let Arranged { lattice, arrangement } = &mut nesting.factors[at].arranged;
        diagnostics
            .extend(arrangement.drag(lattice, node, step).map(|found| found.at(&touch_up.span)));
    }
    nesting
}
