//! Lattices with a plain build come out as books have them.

use std::collections::BTreeSet;

use super::*;
use crate::lattice::{Node, decomposition};

fn edge_vectors(order: &Order, points: &[Point], among: impl Fn(Node) -> bool) -> Vec<[i64; 2]> {
    let edges = order.edges.iter().filter(|&&(lower, upper)| among(lower) && among(upper));
    let mut vectors: Vec<_> =
        edges.map(|&(a, b)| points[b] - points[a]).map(|v| [v.x as i64, v.y as i64]).collect();
    vectors.sort_unstable();
    vectors
}

fn is_upright(points: &[Point]) -> bool {
    points[0].x == points[points.len() - 1].x
}

#[test]
fn an_interordinal_scale_is_a_triangle() {
    for values in 3..=9 {
        let context = interordinal(values);
        let (order, points) = (order(&context), assert_sound(&context, ""));
        let kinds = BTreeSet::from_iter(edge_vectors(&order, &points, |v| v != order.last()));
        let [[left, rise], [right, same_rise]] = Vec::from_iter(kinds)[..] else {
            panic!("{values}")
        };
        assert_eq!((left, rise, is_upright(&points)), (-right, same_rise, true), "{values}");
    }
}

#[test]
fn a_piece_of_a_grid_stays_a_grid() {
    let cells = (0..25).map(|at| (at / 5, at % 5));
    let cells: Vec<(i32, i32)> = cells.filter(|(a, b)| (-1..=2).contains(&(a - b))).collect();
    let context = context(cells.len(), cells.len(), |g, m| {
        cells[g].0 <= cells[m].0 && cells[g].1 <= cells[m].1
    });
    let vectors = edge_vectors(&order(&context), &assert_sound(&context, ""), |_| true);
    assert_eq!(BTreeSet::from_iter(vectors).len(), 2);
}

#[test]
fn the_parts_of_a_horizontal_sum_stand_side_by_side_upright_and_alike() {
    for part in [chains(&[2, 2, 2]), chains(&[3, 3]), interordinal(4)] {
        let context = horizontal_sum(&part, &part);
        let (order, points) = (order(&context), assert_sound(&context, ""));
        let horizontal_summands =
            decomposition::horizontal_summands(&order, &Vec::from_iter(order.nodes()));
        let [one, other] = [0, 1].map(|at| {
            let bounds =
                Rect::around(&Vec::from_iter(horizontal_summands[at].iter().map(|&v| points[v])));
            let vectors = edge_vectors(&order, &points, |v| horizontal_summands[at].contains(&v));
            assert_eq!(vectors.iter().map(|[x, _]| x).sum::<i64>(), 0, "{vectors:?}");
            (bounds, vectors)
        });
        assert!(one.0.max.x < other.0.min.x || other.0.max.x < one.0.min.x);
        assert_eq!((one.1, is_upright(&points)), (other.1, true));
    }
}

#[test]
fn a_product_with_a_fan_shows_two_even_copies_of_it() {
    for atoms in 3..=5 {
        let context = context(atoms + 1, atoms + 1, |g, m| (g == m) != (g == atoms || m == atoms));
        let (order, points) = (order(&context), assert_sound(&context, ""));
        let factors = decomposition::factors(&order);
        let fan = factors.iter().find(|nodes| nodes.len() == atoms + 2).unwrap();
        let lower = edge_vectors(&order, &points, |v| fan.contains(&v));
        assert_eq!(lower, edge_vectors(&order, &points, |v| !fan.contains(&v)));
        assert!(
            lower.iter().all(|&[x, y]| y == lower[0][1] && lower.contains(&[-x, y])),
            "{lower:?}"
        );
    }
}

#[test]
fn the_top_is_above_the_bottom_unless_the_lattice_leans_by_nature() {
    for context in [free_modular(), partitions(), table(&["xx.", ".x.", "..x"])] {
        assert!(is_upright(&assert_sound(&context, "")), "{}", content(&context));
    }
    assert!(!is_upright(&assert_sound(&chains(&[2, 4]), "")));
}
