//! Places for a tree: each node in the middle of its children, and subtrees as close together as
//! their contours allow, as Reingold and Tilford have it.

use super::ranks::{self, LevelLines};
use super::row_order::RowOrder;
use crate::lattice::{Node, Order};

/// Children stand at even steps if that takes at most so many times their least width.
const EVEN_WITHIN: f64 = 1.3;

/// For each level of a subtree, how far it reaches to the left and to the right of its root.
type Contour = Vec<[f64; 2]>;

/// Whether the order is a tree with its root at the top or at the bottom, and no long edge.
pub fn suits(order: &Order, lines: &LevelLines) -> bool {
    order.is_rooted_tree() && ranks::is_graded(&lines.ranks, &order.edges)
}

/// Whole x coordinates, with the children of each node in the sequence of the `row_order`. Each
/// node takes its entry in `reaches` to either side.
pub fn places(order: &Order, row_order: &RowOrder, reaches: &[f64]) -> Vec<f64> {
    let hangs = order.top().is_some();
    let mut from_root: Vec<&Vec<Node>> = row_order.rows.iter().collect();
    if hangs {
        from_root.reverse();
    }
    let from_root: Vec<Node> = from_root.into_iter().flatten().copied().collect();
    let (parents, mut children) =
        (if hangs { &order.upper_covers } else { &order.lower_covers }, vec![vec![]; order.len()]);
    from_root[1..].iter().for_each(|&node| children[parents[node][0]].push(node));

    let (mut xs, mut contours) = (vec![0.0; order.len()], vec![Contour::new(); order.len()]);
    for &node in from_root.iter().rev() {
        let own: Vec<Contour> =
            children[node].iter().map(|&child| std::mem::take(&mut contours[child])).collect();
        let mut contour = Contour::new();
        for ((&child, own), offset) in children[node].iter().zip(&own).zip(offsets(&own)) {
            xs[child] = offset;
            add(&mut contour, own, offset);
        }
        contour.insert(0, [-reaches[node], reaches[node]]);
        contours[node] = contour;
    }
    from_root[1..].iter().for_each(|&node| xs[node] += xs[parents[node][0]]);
    xs
}

/// Where these subtrees stand about their parent. The mean of a packing from the left and one from
/// the right keeps a small subtree in the middle between two large ones.
fn offsets(contours: &[Contour]) -> Vec<f64> {
    let mirror = |own: &Contour| own.iter().map(|&[left, right]| [-right, -left]).collect();
    let mirrored: Vec<Contour> = contours.iter().rev().map(mirror).collect();
    let (forwards, backwards) = (packed(contours), packed(&mirrored));
    let mean = forwards.iter().zip(backwards.iter().rev()).map(|(own, other)| (own - other) / 2.0);
    let mut places: Vec<f64> = mean.collect();
    let Some(width) = forwards.last() else { return places };
    let step = even(places.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max));
    let even_width = step * (places.len() - 1) as f64;
    if even_width <= EVEN_WITHIN * width {
        places = (0..places.len()).map(|index| step * index as f64 - even_width / 2.0).collect();
    }
    places
}

/// Even places from 0, at which the contours do not meet.
fn packed(contours: &[Contour]) -> Vec<f64> {
    let mut all = Contour::new();
    let place = |contour: &Contour| {
        let needs = all.iter().zip(contour).map(|(left, right)| left[1] - right[0]);
        let place = even(needs.fold(0.0, f64::max));
        add(&mut all, contour, place);
        place
    };
    contours.iter().map(place).collect()
}

/// Rounded up to an even number, so that the middle between two such places is whole.
fn even(length: f64) -> f64 {
    2.0 * (length / 2.0 - 1e-6).ceil()
}

fn add(all: &mut Contour, contour: &Contour, place: f64) {
    all.resize(all.len().max(contour.len()), [f64::INFINITY, f64::NEG_INFINITY]);
    for (level, [left, right]) in all.iter_mut().zip(contour) {
        *level = [level[0].min(left + place), level[1].max(right + place)];
    }
}
