//! How pins and a model steer a search, and which pins give way when they cannot all be kept.

use super::constraints::{Constraints, EdgeDirection, ElementVector};
use super::projection::AdditiveSpace;
use super::quality::Drawing;
use super::sides::Sides;
use super::{GridSetting, LayoutSettings};
use crate::geometry::Point;
use crate::lattice::{Edge, Node, Order};

/// After so many searches with a node on an edge, all pins give way.
const MOST_SEARCHES: usize = 4;

/// The finished drawing, if the pins or the model leave nothing to search for.
pub fn as_given(
    space: &AdditiveSpace,
    settings: &LayoutSettings,
    constraints: &Constraints,
) -> Option<Vec<Point>> {
    let shared = constraints.model.as_ref().map_or(&[][..], |model| &model.vectors);
    let pinned: Option<Vec<Point>> = space.by_element(&constraints.pins).into_iter().collect();
    // A model of the same lattice is taken as it is. Parts of one may well be drawn better.
    let same = constraints.model.as_ref().filter(|model| {
        let is_whole =
            settings.grid == GridSetting::Off || model.points.iter().all(|p| *p == p.rounded());
        constraints.pins.is_empty()
            && shared.len() == space.elements.len()
            && is_whole
            && model.is_whole
            && space.holds(&model.points)
    });
    let points = pinned
        .map(|vectors| space.positions(&vectors).into_iter().map(without_noise).collect())
        .or(same.map(|model| model.points.clone()))?;
    Drawing { points: &points, edges: &space.order.edges }.is_valid().then_some(points)
}

/// Rounds a point that is all but whole. Thirds, written as decimals, add up to a little less than
/// a cell.
fn without_noise(p: Point) -> Point {
    if (p - p.rounded()).length() < 1e-6 { p.rounded() } else { p }
}

/// A valid drawing by `search`, and the indices of the pins that had to be taken out of the
/// `constraints` for it.
pub fn keeping_pins(
    space: &AdditiveSpace,
    constraints: &mut Constraints,
    search: impl Fn(&Constraints) -> Option<Vec<Point>>,
) -> Option<(Vec<Point>, Vec<usize>)> {
    let (all, edges) = (constraints.pins.clone(), &space.order.edges);
    let mut loosened = Vec::new();
    for round in 1.. {
        while let Some(edge) = sunken_edge(space, &constraints.pins) {
            // The pin that points up least is the one to blame.
            let across = between(space, &constraints.pins, edge).rev();
            let culprit = across.min_by(|&a, &b| {
                constraints.pins[a].vector.y.total_cmp(&constraints.pins[b].vector.y)
            });
            loosened.push(constraints.pins.remove(culprit?));
        }
        let points = search(constraints);
        let drawing = points.as_deref().map(|points| Drawing { points, edges });
        if drawing.is_some_and(Drawing::is_valid) {
            return Some((
                points?,
                (0..all.len()).filter(|&at| loosened.contains(&all[at])).collect(),
            ));
        }
        let faults = drawing.into_iter().flat_map(Drawing::nodes_on_edges);
        let pairs = faults.map(|(node, (lower, upper))| [(node, lower), (node, upper)]);
        let mut culprits: Vec<usize> = Vec::new();
        for pairs in pairs {
            let involved: Vec<usize> =
                pairs.iter().flat_map(|&pair| between(space, &constraints.pins, pair)).collect();
            culprits.extend(
                involved.iter().max().filter(|_| !involved.iter().any(|at| culprits.contains(at))),
            );
        }
        if culprits.is_empty() || round == MOST_SEARCHES {
            culprits = (0..constraints.pins.len()).collect();
        }
        if culprits.is_empty() && constraints.model.take().is_none() {
            break;
        }
        culprits.sort_unstable();
        loosened.extend(culprits.into_iter().rev().map(|at| constraints.pins.remove(at)));
    }
    None
}

/// An edge that does not rise and is made of pinned vectors alone.
fn sunken_edge(space: &AdditiveSpace, pins: &[ElementVector]) -> Option<Edge> {
    // One loose vector is enough to lift an edge.
    let vectors = space
        .by_element(pins)
        .into_iter()
        .map(|pin| pin.unwrap_or(crate::geometry::point(0.0, 1e9)));
    let points = space.positions(&vectors.collect::<Vec<_>>());
    Drawing { points: &points, edges: &space.order.edges }.edges_not_rising().next()
}

/// The indices of the pins whose vectors are part of the way from one node to the other.
fn between(
    space: &AdditiveSpace,
    pins: &[ElementVector],
    (a, b): (Node, Node),
) -> impl DoubleEndedIterator<Item = usize> {
    (0..pins.len()).filter(move |&at| {
        let column =
            space.index(pins[at].is_object, pins[at].node).map(|e| &space.elements[e].column);
        column.is_some_and(|column| column[a] != column[b])
    })
}

/// The relaxed drawings, each turned to agree with the pins or the model, and the model itself.
pub fn starts(
    space: &AdditiveSpace,
    constraints: &Constraints,
    relaxed: &[Vec<Point>],
) -> Vec<Vec<Point>> {
    if constraints.is_free() {
        return relaxed.into();
    }
    let pinned = space.by_element(&constraints.pins).into_iter().map(Option::unwrap_or_default);
    let guide = match &constraints.model {
        Some(model) if constraints.pins.is_empty() => model.points.clone(),
        _ => space.positions(&pinned.collect::<Vec<_>>()),
    };
    let sides = Sides::of_points(space.order, &guide);
    let turned = |vectors: &Vec<Point>| {
        space.rising_vectors(&sides.facing(sides.placed(&space.positions(vectors))))
    };
    let has_height = |points: &[Point]| points.iter().any(|p| p.y != points[0].y);
    let model = constraints
        .model
        .iter()
        .filter(|model| has_height(&model.points))
        .map(|model| space.rising_vectors(&model.points));
    // The model comes twice, as it is the likeliest start and each run takes its own course.
    model.clone().chain(model).chain(relaxed.iter().map(turned)).collect()
}

/// The cells that a mean edge rises on the grid of the pins or the model.
pub fn rise(
    space: &AdditiveSpace,
    constraints: &Constraints,
    starts: &[Vec<Point>],
) -> Option<f64> {
    let mean_rise = |points: &[Point]| Drawing { points, edges: &space.order.edges }.mean_rise();
    if let Some(model) = &constraints.model {
        return Some(mean_rise(&model.points).max(1.0));
    }
    let start = starts.first().filter(|_| !constraints.pins.is_empty())?;
    let pairs = space.by_element(&constraints.pins).into_iter().zip(start);
    let lengths = pairs.filter_map(|(pin, own)| Some((pin?.length(), own.length())));
    let (pinned, own) = lengths.fold((0.0, 1e-9), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
    let longest = constraints.pins.iter().map(|pin| pin.vector.length()).fold(1.0, f64::max);
    Some((mean_rise(&space.positions(start)) * pinned / own).clamp(2.0, 4.0 * longest))
}

/// The directions that edges should have.
///
/// An edge is the sum of at least one object's and one attribute's vector, so a search could undo a
/// pin with another vector. It is therefore asked to give the element's own edge that direction.
pub fn edge_directions(order: &Order, constraints: &Constraints) -> Vec<EdgeDirection> {
    let own_edge = |pin: &ElementVector| {
        let edge = match pin.is_object {
            true => (*order.lower_covers[pin.node].first()?, pin.node),
            false => (pin.node, *order.upper_covers[pin.node].first()?),
        };
        Some((edge, pin.vector))
    };
    let modelled = constraints.model.iter().flat_map(|model| {
        order
            .edges
            .iter()
            .map(|&(lower, upper)| ((lower, upper), model.points[upper] - model.points[lower]))
    });
    let rising = constraints
        .pins
        .iter()
        .filter_map(own_edge)
        .chain(modelled)
        .filter(|(_, along)| along.y > 0.0);
    rising
        .map(|(edge, along)| (edge, [along.x, along.y].map(|part| (part / along.length()) as f32)))
        .collect()
}
