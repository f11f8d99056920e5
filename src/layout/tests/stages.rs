//! Each stage alone, against the paper's values.

use nalgebra::DVector;

use super::super::extension::{exact, orientation};
use super::super::projection::OrthonormalBasis;
use super::*;
use crate::lattice::Node;

fn points(list: [(f64, f64); 11]) -> Vec<Point> {
    list.map(|(x, y)| point(x, y)).into()
}

/// The dwarf planets as Nöhre, Dürrschnabel, Ganter and Stumme's Figure 1 has them.
fn first_figure() -> Vec<Point> {
    points([
        (1.0909, 12.0),
        (1.0909, 7.6364),
        (1.0909, 5.4545),
        (4.3636, 7.6363),
        (3.2727, 5.4545),
        (2.1818, 2.1818),
        (-3.2727, 6.5454),
        (-4.3636, 4.3636),
        (-3.2727, 2.1818),
        (0.0, 2.1818),
        (-1.0909, 0.0),
    ])
}

fn assert_close(found: &[Point], expected: &[Point]) {
    for (&found, &expected) in found.iter().zip(expected) {
        assert!((found - expected).length() < 3e-4, "{found:?} is not {expected:?}");
    }
}

#[test]
fn projecting_the_first_figure_without_a_constant_column_gives_the_third() {
    let elements = projection::elements(&order(&dwarf_planets()), Additive::Both);
    assert_eq!(elements.len(), 9);
    let basis =
        OrthonormalBasis::of(elements.iter().map(|e| {
            DVector::from_fn(11, |node, _| f64::from(u8::from(e.column[Node::new(node)])))
        }));
    assert_eq!(basis.row(Node::FIRST).len(), 6);
    let projected = basis.project(&first_figure());
    let scale = 12.0 / projected[0].y;
    let shifted: Vec<Point> = projected.iter().map(|&p| p * scale + point(-0.1429, 0.0)).collect();
    let third = points([
        (1.2857, 12.0),
        (0.4286, 9.1429),
        (0.2381, 5.3333),
        (4.4286, 8.0),
        (3.5714, 5.1429),
        (2.9048, 2.6667),
        (-3.5714, 6.8571),
        (-4.4286, 4.0),
        (-2.8095, 2.6667),
        (-0.4286, 2.8571),
        (-0.1429, 0.0),
    ]);
    assert_close(&shifted, &third);
}

#[test]
fn with_the_constant_column_the_projection_keeps_the_figure_in_place() {
    let order = order(&dwarf_planets());
    let space = AdditiveSpace::new(&order, Additive::Both);
    let expected = points([
        (1.3636, 11.4545),
        (0.5455, 8.7273),
        (0.8182, 5.1818),
        (4.3636, 7.6363),
        (3.5454, 4.9091),
        (2.4545, 2.4545),
        (-3.2727, 6.5454),
        (-4.0909, 3.8182),
        (-3.0, 2.4545),
        (-0.2727, 2.7272),
        (-1.3636, -0.2727),
    ]);
    assert_close(&space.basis.project(&first_figure()), &expected);
    let from_vectors = space.positions(&space.vectors(&first_figure()));
    assert_close(&from_vectors.iter().map(|&p| p + expected[0]).collect::<Vec<_>>(), &expected);
}

#[test]
fn the_gradient_of_the_forces_agrees_with_finite_differences() {
    let order = order(&dwarf_planets());
    let space = AdditiveSpace::new(&order, Additive::Both);
    let forces = forces::Forces::new(&space);
    let mut checked = 0;
    for seed in 0..200 {
        // Some vectors are flat and some point down, so that all cases of gravity are met.
        let mut random = Random::new(seed, 0);
        let mut vector = |_| {
            point(
                3.0 * random.signed(),
                *random.pick(&[-0.6, 0.7, 1.5, 2.5, 3.5]) + 0.2 * random.signed(),
            )
        };
        let vectors: Vec<Point> = (0..9).map(&mut vector).collect();
        if (Drawing { points: &space.positions(&vectors), edges: &order.edges }).clearance() < 0.06
        {
            continue;
        }
        checked += 1;
        for (element, slope) in forces.total(&vectors).1.into_iter().enumerate() {
            for step in [point(0.004, 0.0), point(0.0, 0.004)] {
                let energy = |sign: f64| {
                    let mut moved = vectors.clone();
                    moved[element] += step * sign;
                    forces.total(&moved).0
                };
                let (measured, claimed) =
                    ((energy(1.0) - energy(-1.0)) / 0.008, slope.dot(step) / 0.004);
                assert!(
                    (measured - claimed).abs() < 0.15 + 0.004 * claimed.abs(),
                    "seed {seed}: {measured} {claimed}"
                );
            }
        }
    }
    assert!(checked > 10, "only {checked} drawings were clear enough");
}

#[test]
fn the_energies_of_a_square_are_those_worked_out_by_hand() {
    let order = order(&diamond(2));
    let space = AdditiveSpace::new(&order, Additive::Both);
    let square = [point(0.0, 2.0), point(-1.0, 1.0), point(1.0, 1.0), point(0.0, 0.0)];
    let found = forces::energies(&space, &square, &space.vectors(&square));
    let (angle, safe) = (std::f64::consts::FRAC_PI_4, std::f64::consts::FRAC_PI_3);
    assert!((found.repulsive - 8.0 / 2f64.sqrt()).abs() < 1e-5);
    assert!((found.attractive - 8.0).abs() < 1e-9);
    assert!(
        (found.gravitational - 4.0 * (angle + 0.75 - safe - 0.75f64.sqrt() / 2.0)).abs() < 1e-9
    );
}

#[test]
fn annealing_finds_the_fewest_added_pairs_of_known_lattices() {
    for (context, pairs) in [
        (chains(&[2, 2, 2]), 1),
        (partitions(), 11),
        (free_modular(), 16),
        (chains(&[3, 3, 3]), 27),
    ] {
        assert_eq!(laid_out(&order(&context), "layout=dimdraw").extension.unwrap().count, pairs);
    }
}

#[test]
fn dimension_two_is_decided_exactly() {
    for seed in 0..60 {
        let order = order(&planar(seed, 4 + seed as usize));
        let found = orientation::realizer(&order).unwrap();
        assert!(
            found.ranks.iter().all(|ranks| order.edges.iter().all(|&(a, b)| ranks[a] < ranks[b]))
        );
        assert_eq!(Extension::new(&order, found.ranks).added, 0);
    }
    assert_eq!(orientation::realizer(&order(&chains(&[2, 2, 2]))), None);
}

#[test]
fn the_solver_improves_a_poor_extension_and_proves_sixteen_for_fm3() {
    let order = order(&free_modular());
    let upwards: Vec<usize> = (0..order.len()).rev().collect();
    let poor = Extension::new(&order, [upwards.clone(), upwards]);
    let mut best = poor.clone();
    assert!(exact::minimise(&order, &mut best, Effort::Normal.proof_steps()).is_ok());
    assert_eq!(best.added, 16);
    assert!(exact::minimise(&order, &mut poor.clone(), 5).is_err());
}

/// Theorem 1 of the paper.
#[test]
fn no_minimal_extension_of_fm3_is_additive() {
    let order = order(&free_modular());
    let mut additive = Vec::new();
    realizer::additive_extensions(
        &AdditiveSpace::new(&order, Additive::Both),
        400_000,
        &mut |ranks| additive.push(ranks.clone()),
    )
    .unwrap();
    let pairs = additive
        .iter()
        .flat_map(|p| additive.iter().map(|q| Extension::new(&order, [p.clone(), q.clone()])));
    assert!(pairs.map(|extension| extension.added).min().is_none_or(|fewest| fewest > 16));
}

/// Theorem 2 of the paper, beside lattices that do have an additive realizer.
#[test]
fn fm3_has_dimension_three_and_no_additive_realizer_of_that_size() {
    let facts = |context: Context| {
        let order = order(&context);
        let smallest = realizer::smallest(&order, 400_000).unwrap();
        let space = AdditiveSpace::new(&order, Additive::Both);
        (smallest.len(), realizer::has_additive(&space, &smallest, 400_000).unwrap())
    };
    assert_eq!(facts(free_modular()), (3, false));
    assert_eq!(facts(chains(&[5])), (1, true));
    assert_eq!(facts(diamond(7)), (2, true));
    assert_eq!(facts(chains(&[2, 2, 3])), (3, true));
    assert_eq!(facts(chains(&[2; 5])), (5, true));
}

#[test]
fn the_additive_extensions_are_those_that_brute_force_finds() {
    fn extend(order: &Order, sequence: &mut Vec<Node>, all: &mut Vec<Vec<usize>>) {
        all.extend((sequence.len() == order.len()).then(|| crate::lattice::places(sequence)));
        for node in order.nodes() {
            if !sequence.contains(&node)
                && order.lower_covers[node].iter().all(|v| sequence.contains(v))
            {
                sequence.push(node);
                extend(order, sequence, all);
                sequence.pop();
            }
        }
    }
    for order in four_meet_irreducibles().iter().map(order).filter(|order| order.len() <= 10) {
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        extend(&order, &mut Vec::new(), &mut expected);
        expected.retain(|ranks| {
            let points: Vec<Point> = ranks.iter().map(|&rank| point(rank as f64, 0.0)).collect();
            distance_to_additive(&order, Additive::Both, &points) < 1e-7
        });
        let space = AdditiveSpace::new(&order, Additive::Both);
        realizer::additive_extensions(&space, 400_000, &mut |ranks| found.push(ranks.clone()))
            .unwrap();
        assert_eq!(found, expected);
    }
}

#[test]
fn sup_inf_distances_count_what_lies_between_meet_and_join() {
    let distances = |context: Context, additive| {
        sup_inf::distances(&AdditiveSpace::new(&order(&context), additive))
    };
    assert_eq!(distances(chains(&[2, 2, 2]), Additive::Attributes)[0], [0.0, 1.0, 1.0]);
    assert_eq!(distances(diamond(4), Additive::Objects)[0], [0.0, 3.0, 3.0, 3.0]);
    assert!(
        distances(dwarf_planets(), Additive::Both).concat().iter().all(|&distance| distance >= 0.0)
    );
}
