//! Nested diagrams against their definition, and their boxes against each other.

use std::collections::BTreeSet;

use super::*;
use crate::context::Context;
use crate::context::{AttributeId, ObjectId};
use crate::figure::Diagram;
use crate::figure::arrange::outer::splits;
use crate::geometry::Mm;
use crate::geometry::mm::Rect;
use crate::lattice::Node;

use crate::random::Random;
use crate::testing::*;

/// Random tables, each with two or three random outer attributes.
fn samples(settings: &'static str) -> impl Iterator<Item = (Context, Diagram)> {
    (0..14).filter_map(move |seed| {
        let (context, mut random) = (random_context(seed, 10, 7), Random::new(seed, 1));
        let outer = &random.permutation(7)[..2 + seed as usize % 2];
        let names: Vec<String> = outer.iter().map(|m| format!("m{m}")).collect();
        let settings = format!("nested={{{}}} effort=quick {settings}", names.join(","));
        let is_frequent = |&m: &usize| context.columns[m].count_ones(..) >= 2;
        outer.iter().all(is_frequent).then(|| (context.clone(), draw(&context, &settings).0))
    })
}

/// The attributes of the whole table that a site has in either factor.
fn intent(nesting: &Nesting, site: Node) -> BTreeSet<usize> {
    let own = |at: usize| {
        let factor = &nesting.factors[at];
        factor.lattice().concepts[nesting.pairs[site][at]]
            .intent
            .ones()
            .map(|m| factor.attributes[m])
    };
    own(OUTER).chain(own(INNER)).collect()
}

#[test]
fn the_full_nodes_are_exactly_the_concepts() {
    let mut faint = 0;
    for (least, settings) in [(0, "labels=none"), (2, "labels=none min-support=2")] {
        for (context, diagram) in samples(settings) {
            let nesting = diagram.node_layout.nesting().unwrap();
            let sizes = nesting.factors.each_ref().map(|factor| factor.lattice().order.len());
            assert_eq!(BTreeSet::from_iter(&nesting.pairs).len(), sizes[0] * sizes[1]);
            assert_eq!(nesting.full, diagram.lattice.concepts.len());
            for site in Node::all(nesting.pairs.len()) {
                let intent = intent(nesting, site);
                let extent: Vec<usize> = (0..10)
                    .filter(|&g| intent.iter().all(|&m| context.has(ObjectId(g), AttributeId(m))))
                    .collect();
                let closure = (0..7)
                    .filter(|&m| extent.iter().all(|&g| context.has(ObjectId(g), AttributeId(m))));
                let is_concept = closure.eq(intent.iter().copied()) && extent.len() >= least;
                assert_eq!(is_concept, site.index() < nesting.full);
                assert!(!is_concept || diagram.lattice.concepts[site].extent.ones().eq(extent));
                faint += usize::from(!is_concept);
            }
        }
    }
    assert!(faint > 100);
}

#[test]
fn a_concept_lies_below_another_exactly_if_it_does_in_both_factors() {
    for (_, diagram) in samples("labels=none") {
        let (nesting, concepts) =
            (diagram.node_layout.nesting().unwrap(), &diagram.lattice.concepts);
        for (a, b) in
            Node::all(nesting.full).flat_map(|a| Node::all(nesting.full).map(move |b| (a, b)))
        {
            let is_below = |at: usize| {
                nesting.factors[at].lattice().order.le(nesting.pairs[a][at], nesting.pairs[b][at])
            };
            let expected = concepts[a].extent.is_subset(&concepts[b].extent);
            assert_eq!(
                (is_below(OUTER) && is_below(INNER), nesting.le(a, b)),
                (expected, expected)
            );
        }
    }
}

#[test]
fn boxes_hold_their_nodes_and_meet_neither_each_other_nor_a_line() {
    for (_, diagram) in samples("width=120mm").chain(samples("labels=none width=40mm")) {
        let (nesting, coordinates) =
            (diagram.node_layout.nesting().unwrap(), diagram.coordinates());
        let radius = diagram.printed.radius;
        for site in Node::all(nesting.pairs.len()) {
            let own = coordinates.boxes[nesting.outer(site)];
            assert_eq!(own.union(Rect::at(coordinates.sites[site]).padded(radius, radius)), own);
        }
        for (at, own) in coordinates.boxes.iter().enumerate() {
            assert!(!coordinates.boxes[..at].iter().any(|&other| own.overlaps(other)));
            assert!(
                !coordinates
                    .links
                    .iter()
                    .any(|&link| own.padded(Mm(-1e-6), Mm(-1e-6)).is_hit_by(link))
            );
        }
        assert!(coordinates.links.iter().all(|link| link.from.y < link.to.y));
    }
}

#[test]
fn a_product_is_split_into_its_factors_and_a_chain_not_at_all() {
    let sizes = |context: &Context| Some(splits(context, &lattice(context)).first()?.sizes);
    assert_eq!(sizes(&chains(&[2, 2, 3, 3])).map(|[outer, inner]| outer * inner), Some(36));
    assert_eq!(sizes(&chains(&[9])), None);
    assert_eq!(sizes(&diamond(7)), None);
}

#[test]
fn the_search_knows_the_sizes_of_the_factors_without_building_them() {
    let mut count = 0;
    for context in (0..12).map(|seed| random_context(seed, 14, 9)) {
        for split in splits(&context, &lattice(&context)) {
            let size = |own: Vec<usize>| order(&context.part(&Vec::from_iter(0..14), &own)).len();
            assert_eq!(
                split.sizes,
                [split.outer.ones().collect(), split.outer.zeroes().collect()].map(size)
            );
            count += 1;
        }
    }
    assert!(count > 20);
}
