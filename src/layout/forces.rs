//! The force-directed refinement of element vectors.
//!
//! Nodes repel the edges that are not their own, edges pull their ends together, and gravity keeps
//! element vectors from lying flat. The first two are differentiated by node position, and the
//! transpose of the set representation matrix takes that gradient to the element vectors.

use std::f64::consts::PI;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x16};
use serde::Serialize;

use super::minimise::minimise;
use super::projection::AdditiveSpace;
use crate::geometry::{Point, Segment, point};
use crate::lanes::{self, EdgeLanes, LANES, Lanes};
use crate::lattice::Edge;
use crate::random::Random;

/// Weight of Σ 1/d(node, edge). The paper gives no weights; all three are those of its authors'
/// programs.
const REPULSION: f64 = 50.0;
/// Weight of Σ |edge|².
const ATTRACTION: f64 = 1.0;
/// Weight of the energy that keeps element vectors from lying flat.
const GRAVITY: f64 = 30.0;

/// Added to each squared distance, so that the energy of a node on an edge stays finite.
const LEAST_SQUARED_DISTANCE: f32 = 1e-12;

/// The three energies, without their weights.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Energies {
    pub repulsive: f64,
    pub attractive: f64,
    pub gravitational: f64,
}

/// Relaxes vectors that all point up, with at most so many evaluations of the energy.
pub fn relax(
    space: &AdditiveSpace,
    mut vectors: Vec<Point>,
    evaluations: usize,
    random: &mut Random,
) -> Vec<Point> {
    // A node exactly on an edge is pushed to neither side; a nudge breaks that tie.
    vectors.iter_mut().for_each(|v| v.x += 0.02 * v.length() * random.signed());
    let forces = Forces::new(space);
    // Under scaling the energy is a/s + b·s², whose minimum is known.
    let start = energies(space, &space.positions(&vectors), &vectors);
    let balance = REPULSION * start.repulsive / (2.0 * ATTRACTION * start.attractive);
    if balance > 0.0 {
        vectors.iter_mut().for_each(|v| *v = *v * libm::cbrt(balance));
    }
    minimise(vectors, evaluations, |vectors| {
        if vectors.iter().all(|v| v.y > 0.0) {
            forces.total(vectors)
        } else {
            (f64::INFINITY, Vec::new())
        }
    })
}

/// Relaxes the vectors that are not `held`. The held vectors and the result are `factor` times as
/// long as the `relaxed` ones.
pub fn relax_the_rest(
    space: &AdditiveSpace,
    relaxed: &[Point],
    held: &[Option<Point>],
    factor: f64,
    evaluations: usize,
) -> Vec<Point> {
    let forces = Forces::new(space);
    let start =
        relaxed.iter().zip(held).map(|(&own, held)| held.map_or(own, |v| v * (1.0 / factor)));
    let found = minimise(start.collect(), evaluations, |vectors| {
        if vectors.iter().zip(held).any(|(v, held)| held.is_none() && v.y <= 0.0) {
            return (f64::INFINITY, Vec::new());
        }
        let (energy, gradient) = forces.total(vectors);
        let loose =
            |(slope, held): (Point, &Option<Point>)| held.map_or(slope, |_| Point::default());
        (energy, gradient.into_iter().zip(held).map(loose).collect())
    });
    found.into_iter().zip(held).map(|(own, held)| held.unwrap_or(own * factor)).collect()
}

pub fn energies(space: &AdditiveSpace, points: &[Point], vectors: &[Point]) -> Energies {
    let (edges, mut gradient) = (&space.order.edges, vec![Point::default(); points.len()]);
    let safe_zones = Forces::new(space).safe_zones;
    Energies {
        repulsive: repulsion(points, edges, &mut gradient),
        attractive: attraction(points, edges, &mut gradient),
        gravitational: vectors.iter().zip(safe_zones).map(|(&v, zone)| zone.gravity(v).0).sum(),
    }
}

/// The energy of the additive drawings of one order.
pub struct Forces<'a> {
    space: &'a AdditiveSpace<'a>,
    safe_zones: Vec<SafeZone>,
}

impl<'a> Forces<'a> {
    pub fn new(space: &'a AdditiveSpace) -> Self {
        let objects = space.elements.iter().filter(|element| element.is_object).count();
        let zones = [space.elements.len() - objects, objects].map(SafeZone::among);
        let safe_zones = space.elements.iter().map(|e| zones[usize::from(e.is_object)]).collect();
        Self { space, safe_zones }
    }

    /// The weighted energy, and its gradient by element vector.
    pub fn total(&self, vectors: &[Point]) -> (f64, Vec<Point>) {
        let (points, edges) = (self.space.positions(vectors), &self.space.order.edges);
        let mut by_node = vec![Point::default(); points.len()];
        let mut energy = REPULSION * repulsion(&points, edges, &mut by_node)
            + ATTRACTION * attraction(&points, edges, &mut by_node);
        let mut gradient = self.space.pull_back(by_node);
        for ((&vector, zone), slope) in vectors.iter().zip(&self.safe_zones).zip(&mut gradient) {
            let (gravity, pull) = zone.gravity(vector);
            energy += GRAVITY * gravity;
            *slope += pull * GRAVITY;
        }
        (energy, gradient)
    }
}

/// The directions in which gravity leaves a vector alone: steeper than the paper's φ₀.
#[derive(Clone, Copy)]
struct SafeZone {
    angle: f64,
    border: Point,
}

impl SafeZone {
    fn among(elements: usize) -> Self {
        let angle = PI / (elements + 1) as f64;
        Self { angle, border: Point::at_angle(angle) }
    }

    /// φ + cot φ·sin²φ₀ − φ₀ − sin φ₀·cos φ₀ for an angle φ < φ₀ to the nearer horizontal, and y²
    /// below the horizontal; with the gradient.
    fn gravity(self, v: Point) -> (f64, Point) {
        let Point { x: cos, y: sin } = self.border;
        if v.y <= 0.0 {
            return (v.y * v.y, point(0.0, 2.0 * v.y));
        }
        if v.y * cos >= v.x.abs() * sin {
            return (0.0, Point::default());
        }
        let energy =
            libm::atan2(v.y, v.x.abs()) + v.x.abs() / v.y * sin * sin - self.angle - sin * cos;
        let by_angle = 1.0 / v.dot(v) - sin * sin / (v.y * v.y);
        (energy, point(-v.y * v.x.signum(), v.x.abs()) * by_angle)
    }
}

/// Σ |edge|². Adds the weighted gradient.
fn attraction(points: &[Point], edges: &[Edge], gradient: &mut [Point]) -> f64 {
    let pull = |&(lower, upper): &Edge| {
        let along = points[upper] - points[lower];
        gradient[upper] += along * (2.0 * ATTRACTION);
        gradient[lower] += along * (-2.0 * ATTRACTION);
        along.dot(along)
    };
    edges.iter().map(pull).sum()
}

/// Σ 1/d(node, edge) over all edges that are not the node's own. Adds the weighted gradient.
fn repulsion(points: &[Point], edges: &[Edge], gradient: &mut [Point]) -> f64 {
    dispatch!(lanes::level(), simd => repulsion_kernel(simd, points, edges, gradient))
}

#[inline(always)]
fn repulsion_kernel<S: Simd>(
    simd: S,
    points: &[Point],
    edges: &[Edge],
    gradient: &mut [Point],
) -> f64 {
    let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
    let nodes: Vec<[f32; 3]> =
        points.iter().enumerate().map(|(v, p)| [v as f32, p.x as f32, p.y as f32]).collect();
    let mut pushes = vec![[zero; 2]; points.len()];
    let mut total = 0.0;
    for edges in edges.chunks(LANES) {
        let (block, [lowers, uppers, used]) = pack(points, edges);
        let [x, y, dx, dy] = block.load(simd);
        let (lowers, uppers) = (lanes::load(simd, &lowers), lanes::load(simd, &uppers));
        let used = lanes::load(simd, &used);
        let inverse_length = one / (dx * dx + dy * dy + LEAST_SQUARED_DISTANCE);
        let (mut energy, mut on_edge, mut on_upper) = (zero, [zero; 2], [zero; 2]);
        for (&[node, px, py], push) in nodes.iter().zip(&mut pushes) {
            let (px, py) = (f32x16::splat(simd, px) - x, f32x16::splat(simd, py) - y);
            let foot = ((px * dx + py * dy) * inverse_length).max(zero).min(one);
            let away = [px - foot * dx, py - foot * dy];
            let counted = (lowers.simd_eq(node) | uppers.simd_eq(node)).select(zero, used);
            let squared = away[0] * away[0] + away[1] * away[1] + LEAST_SQUARED_DISTANCE;
            let inverse = counted / squared.sqrt();
            energy += inverse;
            for axis in 0..2 {
                let force = away[axis] * (inverse * inverse * inverse);
                push[axis] += force;
                on_edge[axis] += force;
                on_upper[axis] += force * foot;
            }
        }
        total += f64::from(lanes::sum(energy.to_array()));
        let on_edge = [on_edge[0].to_array(), on_edge[1].to_array()];
        let on_upper = [on_upper[0].to_array(), on_upper[1].to_array()];
        for (lane, &(lower, upper)) in edges.iter().enumerate() {
            let weighted = |[x, y]: &[Lanes; 2]| point(x[lane].into(), y[lane].into()) * REPULSION;
            gradient[upper] += weighted(&on_upper);
            gradient[lower] += weighted(&on_edge) - weighted(&on_upper);
        }
    }
    for (slope, [x, y]) in gradient.iter_mut().zip(pushes) {
        *slope +=
            point(lanes::sum(x.to_array()).into(), lanes::sum(y.to_array()).into()) * -REPULSION;
    }
    total
}

/// A block of edges, with the numbers of their lower and upper nodes and a 1 for each lane in use.
fn pack(points: &[Point], edges: &[Edge]) -> (EdgeLanes, [Lanes; 3]) {
    let (mut block, [mut lowers, mut uppers, mut used]) = (EdgeLanes::EMPTY, [[0.0; LANES]; 3]);
    for (lane, &edge) in edges.iter().enumerate() {
        let segment = Segment::between(points, edge);
        let (from, along) = (segment.from, segment.vector());
        block.set(lane, [from.x, from.y, along.x, along.y].map(|value| value as f32));
        (lowers[lane], uppers[lane], used[lane]) =
            (edge.0.index() as f32, edge.1.index() as f32, 1.0);
    }
    (block, [lowers, uppers, used])
}
