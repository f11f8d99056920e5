use std::collections::BTreeSet;

use super::automorphism::{canonical_numbers, reflection};
use super::*;
use super::{Node, WithNodes};
use crate::context::Context;
use crate::context::{AttributeId, ObjectId};
use crate::random::Random;
use crate::testing::*;

type Set = BTreeSet<usize>;

/// Every intent with its extent, by closing every set of attributes.
fn brute_force(context: &Context) -> BTreeSet<(Set, Set)> {
    let (objects, attributes) = (0..context.objects.len(), 0..context.attributes.len());
    let close = |set: usize| {
        let extent: Set = objects
            .clone()
            .filter(|&g| {
                attributes
                    .clone()
                    .all(|m| set >> m & 1 == 0 || context.has(ObjectId(g), AttributeId(m)))
            })
            .collect();
        let intent = attributes
            .clone()
            .filter(|&m| extent.iter().all(|&g| context.has(ObjectId(g), AttributeId(m))))
            .collect();
        (extent, intent)
    };
    (0..1 << attributes.len()).map(close).collect()
}

fn sets(lattice: &Lattice) -> Vec<(Set, Set)> {
    lattice
        .concepts
        .iter()
        .map(|c| (c.extent.ones().collect(), c.intent.ones().collect()))
        .collect()
}

#[test]
fn the_dwarf_planets_have_eleven_concepts_and_seventeen_edges() {
    let order = order(&dwarf_planets());
    assert_eq!((order.len(), order.edges.len()), (11, 17));
}

#[test]
fn concepts_and_covers_agree_with_brute_force_with_and_without_a_minimum_support() {
    for seed in 0..300 {
        let context = random_context(seed, seed as usize % 9, seed as usize / 9 % 8);
        let support = (seed as usize % 4).min(context.objects.len());
        let lattice = Lattice::of(&context, support, 1000).unwrap();
        let found = sets(&lattice);
        let expected =
            brute_force(&context).into_iter().filter(|(extent, _)| extent.len() >= support);
        assert_eq!(
            found.iter().cloned().collect::<BTreeSet<_>>(),
            expected.collect(),
            "seed {seed}"
        );

        let below = |a: Node, b: Node| a != b && found[a].0.is_subset(&found[b].0);
        let nodes = lattice.order.nodes();
        let pairs = nodes.clone().flat_map(|a| nodes.clone().map(move |b| (a, b)));
        let covers = pairs
            .filter(|&(a, b)| below(a, b) && !nodes.clone().any(|c| below(a, c) && below(c, b)));
        assert_eq!(lattice.order.edges, covers.collect::<Vec<_>>(), "seed {seed}");
    }
}

#[test]
fn concepts_are_in_lectic_order_with_the_first_attribute_most_significant() {
    let value = |(_, intent): &(Set, Set)| intent.iter().map(|m| 1 << (6 - m)).sum::<usize>();
    assert!(sets(&lattice(&random_context(3, 9, 7))).iter().map(value).is_sorted());
}

#[test]
fn the_reduced_labelling_gives_back_every_extent_and_intent() {
    for support in [0, 3] {
        let lattice = Lattice::of(&random_context(5, 12, 6), support, 1000).unwrap();
        for (node, (extent, intent)) in sets(&lattice).into_iter().with_nodes() {
            let below =
                lattice.order.ideals[node].nodes().flat_map(|v| lattice.own_objects(v).into_ones());
            let above = lattice.order.filters[node]
                .nodes()
                .flat_map(|v| lattice.own_attributes(v).into_ones());
            assert_eq!((below.collect::<Set>(), above.collect::<Set>()), (extent, intent));
        }
    }
}

#[test]
fn the_limit_stops_the_enumeration_and_an_iceberg_avoids_it() {
    let huge = context(60, 60, |g, m| g != m);
    let error = Lattice::of(&huge, 0, 1000).unwrap_err();
    assert!(error.hint.unwrap().contains("min-support"));
    let iceberg = Lattice::of(&huge, 59, 1000).unwrap();
    assert_eq!((iceberg.order.len(), iceberg.order.bottom()), (61, None));
    assert!(Lattice::of(&chains(&[2, 2, 2]), 0, 8).is_ok());
    assert!(Lattice::of(&chains(&[2, 2, 2]), 0, 7).is_err());
}

#[test]
fn the_test_lattices_have_their_known_sizes() {
    assert_eq!(four_meet_irreducibles().len(), 126);
    assert_eq!(order(&free_modular()).len(), 28);
    assert_eq!(order(&partitions()).len(), 15);
}

#[test]
fn the_canonical_numbering_ignores_the_order_of_rows_and_columns() {
    let canonical = |context: &Context| {
        let order = order(context);
        order.renumbered(&canonical_numbers(&order)).edges
    };
    let known = [free_modular(), partitions(), chains(&[2; 5]), chains(&[3, 3, 3]), diamond(6)];
    for (seed, original) in (0..).zip(known.into_iter().chain(four_meet_irreducibles())) {
        let mut random = Random::new(seed, 0);
        let (rows, columns) = (
            random.permutation(original.objects.len()),
            random.permutation(original.attributes.len()),
        );
        let shuffled = context(rows.len(), columns.len(), |g, m| {
            original.has(ObjectId(rows[g]), AttributeId(columns[m]))
        });
        assert_eq!(canonical(&original), canonical(&shuffled), "lattice {seed}");
    }
}

#[test]
fn a_reflection_leaves_room_on_its_axis() {
    let fixed = |context: &Context| {
        let partners = reflection(&order(context), |a, b| a.index().abs_diff(b.index()) as f64)?;
        Some(partners.iter().with_nodes().filter(|(node, partner)| node == *partner).count())
    };
    assert_eq!(fixed(&diamond(4)), Some(2));
    assert_eq!(fixed(&diamond(5)), Some(3));
    assert_eq!(fixed(&chains(&[2, 3])), None);
}

#[test]
fn an_order_without_all_joins_is_no_lattice() {
    let crown = [(1, 0), (2, 0), (3, 1), (3, 2), (4, 1), (4, 2), (5, 3), (5, 4)];
    assert!(!Order::from_edges(6, edges(crown)).is_lattice());
    assert!(!Order::from_edges(3, edges([(2, 0), (2, 1)])).is_lattice());
    assert!(order(&free_modular()).is_lattice());
}

#[test]
fn the_aoc_poset_has_the_concepts_that_carry_a_label_in_their_order() {
    for seed in 0..200 {
        let context = random_context(seed, 1 + seed as usize % 9, seed as usize / 9 % 8);
        let (whole, aoc) = (lattice(&context), Lattice::aoc(&context, 0, 1000).unwrap());
        let is_labelled =
            |&v: &Node| !whole.own_objects(v).is_clear() || !whole.own_attributes(v).is_clear();
        let nodes: Vec<Node> = whole.order.nodes().filter(is_labelled).collect();
        assert!(aoc.concepts.iter().eq(nodes.iter().map(|&v| &whole.concepts[v])), "seed {seed}");
        for (a, &v) in nodes.iter().with_nodes() {
            let below = aoc.order.nodes().filter(|&b| whole.order.ideals[v][nodes[b]]);
            assert!(aoc.order.ideals[a].nodes().eq(below), "seed {seed}");
            assert_eq!(aoc.own_objects(a), whole.own_objects(v));
            assert_eq!(aoc.own_attributes(a), whole.own_attributes(v));
        }
    }
}

#[test]
fn the_aoc_poset_of_a_lattice_that_could_never_be_listed_is_found() {
    let order = Lattice::aoc(&context(60, 60, |g, m| g != m), 0, 1000).unwrap().order;
    assert_eq!((order.len(), order.edges.len()), (120, 60 * 59));
}
