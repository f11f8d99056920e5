//! Zschalig's planarity enhancer, the start of `layout=fdp`.
//!
//! Elements whose concepts are far apart in the lattice should be far apart in the drawing. Springs
//! as long as their Sup-Inf distances put the elements in a row; atoms and coatoms get vectors on
//! a parabola in that order, and every other element the mean of those beyond it.

use std::f64::consts::TAU;

use super::minimise::minimise;
use super::projection::{AdditiveSpace, Element};
use crate::geometry::{Point, point};
use crate::lattice::{Node, Order, places};

/// The factor on x² in the paper's parabola y = 0.09·x² + 1.75.
const CURVATURE: f64 = 0.09;
/// The height of the lowest point of the paper's parabola.
const APEX: f64 = 1.75;
/// The distance along x between two neighbours on the parabola.
const SPACING: f64 = 1.8;
/// The paper's "small shift" between elements that would get the same vector.
const SHIFT: f64 = 0.5;

/// Element vectors that all point up. `circle` gives each element its first place on the circle.
pub fn vectors(space: &AdditiveSpace, circle: &[usize]) -> Vec<Point> {
    let place = row(&distances(space), circle);
    let mut vectors = vec![Point::default(); place.len()];
    for is_object in [true, false] {
        let kind = (0..place.len()).filter(|&e| space.elements[e].is_object == is_object);
        let mut kind: Vec<usize> = kind.collect();
        kind.sort_by_key(|&e| place[e]);
        decompose_chains(space, &kind, &mut vectors);
    }
    // The paper's attribute vectors point down, to the coatom; these point up from it.
    let turned = |(v, e): (Point, &Element)| if e.is_object { v } else { v.mirrored() };
    vectors.into_iter().zip(&space.elements).map(turned).collect()
}

/// The Sup-Inf distance of every two elements, measured in the standard context.
pub fn distances(space: &AdditiveSpace) -> Vec<Vec<f64>> {
    let order = space.order;
    let (objects, attributes): (Vec<_>, Vec<_>) =
        (order.join_irreducibles().collect(), order.meet_irreducibles().collect());
    let sizes = |node: Node| {
        let extent = objects.iter().filter(|&&g| order.le(g, node)).count();
        (extent as f64, attributes.iter().filter(|&&m| order.le(node, m)).count() as f64)
    };
    let sizes: Vec<(f64, f64)> = order.nodes().map(sizes).collect();
    let distance = |a: &Element, b: &Element| {
        if order.comparable(a.node, b.node) {
            return 0.0;
        }
        let join = sizes[order.join(a.node, b.node).unwrap_or(Node::FIRST)];
        let meet = order.meet(a.node, b.node).map_or((0.0, attributes.len() as f64), |v| sizes[v]);
        let (extents, intents) = (join.0 - meet.0, meet.1 - join.1);
        match (a.is_object, b.is_object) {
            (true, true) => extents - 1.0,
            (false, false) => intents - 1.0,
            // The difference can be negative, but no spring can. Such a pair belongs together as a
            // comparable one does.
            _ => (intents - extents - 1.0).max(0.0),
        }
    };
    space.elements.iter().map(|a| space.elements.iter().map(|b| distance(a, b)).collect()).collect()
}

/// Each element's place along the axis through the two farthest points of the spring layout.
fn row(distances: &[Vec<f64>], circle: &[usize]) -> Vec<usize> {
    let len = distances.len();
    let pairs = || (0..len).flat_map(|a| (0..a).map(move |b| (a, b)));
    let start = circle.iter().map(|&at| Point::at_angle(TAU * at as f64 / len as f64)).collect();
    let points = minimise(start, 150, |points| {
        let (mut energy, mut gradient) = (0.0, vec![Point::default(); len]);
        for (a, b) in pairs() {
            let apart = points[a] - points[b];
            let stretch = apart.length() - distances[a][b];
            let force = apart * (2.0 * stretch / apart.length().max(1e-9));
            energy += stretch * stretch;
            gradient[a] += force;
            gradient[b] += force * -1.0;
        }
        (energy, gradient)
    });
    let spans = pairs().map(|(a, b)| points[a] - points[b]);
    let axis = spans.max_by(|a, b| a.dot(*a).total_cmp(&b.dot(*b))).unwrap_or_default();
    let mut elements: Vec<usize> = (0..len).collect();
    elements.sort_by(|&a, &b| points[a].dot(axis).total_cmp(&points[b].dot(axis)));
    places(&elements)
}

/// Gives vectors to the objects, or to the attributes, which `row` lists from left to right.
fn decompose_chains(space: &AdditiveSpace, row: &[usize], vectors: &mut [Point]) {
    let beyond = |&e: &usize| -> Vec<usize> {
        let lies_beyond =
            |&other: &usize| is_beyond(space.order, &space.elements[e], &space.elements[other]);
        row.iter().copied().filter(lies_beyond).collect()
    };
    let mut elements: Vec<(Vec<usize>, usize)> = row.iter().map(|e| (beyond(e), *e)).collect();
    elements.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
    for siblings in elements.chunk_by(|a, b| a.0 == b.0) {
        for (index, (beyond, element)) in siblings.iter().enumerate() {
            let offset = index as f64 - (siblings.len() - 1) as f64 / 2.0;
            vectors[*element] = if beyond.is_empty() {
                let x = SPACING * offset;
                point(x, CURVATURE * x * x + APEX)
            } else {
                let sum: Point = beyond.iter().map(|&e| vectors[e]).sum();
                sum * (1.0 / beyond.len() as f64) + point(SHIFT * offset, 0.0)
            };
        }
    }
}

/// Whether `other` is an object below an object, or an attribute above an attribute.
fn is_beyond(order: &Order, element: &Element, other: &Element) -> bool {
    let (a, b) = (element.node, other.node);
    a != b && if element.is_object { order.le(b, a) } else { order.le(a, b) }
}
