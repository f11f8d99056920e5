use super::crossings;
use super::layers::Layers;
use super::ranks::{self, LEVEL, LevelLines};
use super::symmetry::Symmetry;
use crate::geometry::{Point, point};
use crate::lattice::{Order, automorphism};
use crate::layout::constraints::Constraints;
use crate::layout::quality::Drawing;
use crate::layout::{Additive, additive_space, lay_out};
use crate::progress::Progress;
use crate::random::Random;
use crate::testing::*;

/// Each pair is related with a chance of one in `odds`, before the order is closed.
fn random_order(seed: u64, len: usize, odds: usize) -> Order {
    let mut random = Random::new(seed, 0);
    let pairs = (0..len).flat_map(|lower| (0..lower).map(move |upper| (lower, upper)));
    Order::from_edges(len, edges(pairs.filter(|_| random.below(odds) == 0)))
}

/// Rows of this `width`, in which each node is below one or two of the row before.
fn random_graded(seed: u64, width: usize, rows: usize) -> Order {
    let mut random = Random::new(seed, 0);
    let lowers = (width..width * rows).flat_map(|lower| [lower; 2]);
    let edge = |lower: usize| (lower, (lower / width - 1) * width + random.below(width));
    Order::from_edges(width * rows, edges(lowers.map(edge)))
}

fn drawn(order: &Order, settings: &str, lines: &[Option<usize>]) -> Vec<Point> {
    let settings = &options(&format!("layout=levels {settings}")).layout;
    let constraints = &Constraints { lines: lines.into(), ..Constraints::default() };
    let points = lay_out(order, settings, constraints, &Progress::default(), &mut Vec::new())
        .unwrap()
        .points;
    assert!(Drawing { points: &points, edges: &order.edges }.is_valid(), "{:?}", order.edges);
    assert!(points.iter().all(|p| *p == p.rounded()), "{:?}", order.edges);
    assert!((0..points.len()).all(|v| !points[..v].contains(&points[v])), "{:?}", order.edges);
    points
}

fn crossings(order: &Order, points: &[Point]) -> usize {
    Drawing { points, edges: &order.edges }.crossings()
}

fn symmetry(order: &Order, points: &[Point]) -> Option<Symmetry> {
    let [xs, ys] = [|p: &Point| p.x as i32, |p: &Point| p.y as i32]
        .map(|axis| Vec::from_iter(points.iter().map(axis)));
    Symmetry::shown(&order.edges, &LevelLines::of(&ys), &xs)
}

#[test]
fn any_order_gets_a_line_diagram_on_the_grid() {
    for seed in 0..40 {
        drawn(
            &random_order(seed, 1 + seed as usize / 2, 2 + seed as usize % 7),
            "effort=quick",
            &[],
        );
    }
}

#[test]
fn every_edge_of_a_graded_order_rises_as_far_as_any_other() {
    for order in (0..8).map(|seed| random_graded(seed, 2 + seed as usize / 2, 4)) {
        let points = drawn(&order, "effort=quick", &[]);
        let rises = order.edges.iter().map(|&(lower, upper)| points[upper].y - points[lower].y);
        assert!(Vec::from_iter(rises).windows(2).all(|pair| pair[0] == pair[1]));
    }
}

#[test]
fn nodes_that_an_automorphism_exchanges_have_one_rank() {
    let sum = order(&horizontal_sum(&chains(&[4, 3]), &diamond(3)));
    let mut exchanged = 0;
    for order in (0..60).map(|seed| random_order(seed, 9, 4)).chain([sum]) {
        for ranks in ranks::choices(&order, &[]) {
            assert!(order.edges.iter().all(|&(lower, upper)| ranks[upper] - ranks[lower] >= LEVEL));
            for image in automorphism::generators(&order) {
                assert!(order.nodes().all(|v| ranks[v] == ranks[image[v]]), "{:?}", order.edges);
                exchanged += 1;
            }
        }
    }
    assert!(exchanged > 20);
}

#[test]
fn a_chain_that_hangs_from_the_top_stays_close_to_it() {
    // Nodes 0 to 5 are a long chain, 6 is a short cut beside it, and 7 and 8 hang from the top.
    let pairs = (1..6).map(|v| (v, v - 1)).chain([(6, 0), (9, 6), (9, 5), (7, 0), (8, 7)]);
    for ranks in ranks::choices(&Order::from_edges(10, edges(pairs)), &[]) {
        assert_eq!([ranks[7], ranks[8]], [ranks[0] - LEVEL, ranks[0] - 2 * LEVEL]);
    }
}

#[test]
fn the_authors_lines_hold_in_any_order() {
    for seed in 0..20 {
        let (order, mut random) = (random_order(seed, 12, 5), Random::new(seed, 1));
        // Nodes of one depth are incomparable, so any of them may share a line.
        let deepest = order.levels() - 1;
        let line = |depth: usize| (random.below(2) == 0).then_some(deepest - depth);
        let lines: Vec<Option<usize>> = order.depths().into_iter().map(line).collect();
        let points = drawn(&order, "effort=quick", &lines);
        let named = || lines.iter().zip(&points).filter_map(|(line, p)| Some(((*line)?, p.y)));
        for (a, b) in named().flat_map(|a| named().map(move |b| (a, b))) {
            assert_eq!(a.0.cmp(&b.0), a.1.total_cmp(&b.1), "{:?} {lines:?}", order.edges);
        }
    }
}

#[test]
fn the_crossings_that_untangling_counts_are_those_of_its_drawing() {
    for order in (0..10).map(|seed| random_graded(seed, 5, 4)) {
        let lines = &LevelLines::of(&ranks::choices(&order, &[])[0]);
        let (layers, guide) = (&Layers::of(lines, &order.edges), &vec![0.0; order.len()]);
        for found in crossings::search(layers, None, guide, (50_000, 3), &mut Random::new(0, 0)) {
            let place = |(&x, &rank): (&f64, &i32)| point(x, rank.into());
            let points: Vec<Point> = found.places.iter().zip(&lines.ranks).map(place).collect();
            assert_eq!(found.crossings, crossings(&order, &points));
        }
    }
}

#[test]
fn a_tree_has_no_crossing_and_each_node_is_over_the_middle_of_its_children() {
    for seed in 0..12 {
        let mut random = Random::new(seed, 0);
        let order = Order::from_edges(25, edges((1..25).map(|node| (node, random.below(node)))));
        let points = drawn(&order, "", &[]);
        assert_eq!(crossings(&order, &points), 0);
        for (node, children) in
            order.lower_covers.iter().enumerate().filter(|own| !own.1.is_empty())
        {
            let xs = || children.iter().map(|&child| points[child].x - points[node].x);
            assert_eq!(xs().fold(f64::MAX, f64::min), -xs().fold(f64::MIN, f64::max));
        }
    }
}

#[test]
fn a_product_of_chains_is_additive_and_a_mesh_has_no_crossing() {
    for (lengths, most) in [(&[4, 3][..], 0), (&[2, 6], 0), (&[2, 2, 2], 2), (&[3, 2, 2], 4)] {
        let order = order(&chains(lengths));
        let points = drawn(&order, "", &[]);
        assert!(additive_space(&order, Additive::Both).unwrap().holds(&points), "{lengths:?}");
        assert_eq!(crossings(&order, &points), most, "{lengths:?}");
    }
}

#[test]
fn an_order_without_a_mirror_on_levels_gets_its_half_turn() {
    let (cube, diamond) = (order(&chains(&[2; 4])), order(&diamond(5)));
    assert!(symmetry(&cube, &drawn(&cube, "", &[])).unwrap().is_turn);
    assert!(!symmetry(&diamond, &drawn(&diamond, "", &[])).unwrap().is_turn);
}

#[test]
fn the_short_side_of_the_pentagon_is_halfway_up_and_opposite_the_long_one() {
    let order = Order::from_edges(5, edges([(1, 0), (2, 1), (4, 2), (3, 0), (4, 3)]));
    let points = drawn(&order, "", &[]);
    assert_eq!((2.0 * points[3].y, points[4].x), (points[0].y, points[0].x));
    assert!(points[1].x == points[2].x && points[1].x * points[3].x < 0.0, "{points:?}");
}
