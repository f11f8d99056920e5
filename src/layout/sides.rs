//! Which nodes belong on the left and which on the right, by the order of the table's columns.
//!
//! Early columns belong on the left. On its own that rule is a close call for most tables, and one
//! cross overturns it. So attributes that occur together pool their columns' numbers first: what is
//! left says which of the lattice's main halves is the early one, and that seldom changes.

use crate::geometry::Point;
use crate::lattice::{Node, Order, WithNodes, automorphism};

/// How often the attributes pool their numbers.
const POOLINGS: usize = 2;
/// Weight of the plain column order beside the pooled one. It decides among attributes that pooling
/// made equal.
const PLAIN: f64 = 0.1;

/// How far to the left or right each node belongs.
pub struct Sides {
    /// For each node, how far to the right it belongs. The mean is 0 and the length 1.
    weights: Vec<f64>,
    /// The symmetries of the order, which let nodes change places without changing the drawing.
    pub exchanges: Vec<Vec<Node>>,
}

impl Sides {
    /// `columns` has, for each node, the first column whose attribute concept it is.
    pub fn of_table(order: &Order, columns: &[Option<usize>]) -> Self {
        let weights = Self::weights_of_table(order, columns);
        Self { weights, exchanges: automorphism::generators(order) }
    }

    /// For each node, how far to the right the `columns` of its attributes pull it.
    pub fn weights_of_table(order: &Order, columns: &[Option<usize>]) -> Vec<f64> {
        let numbered = |node: Node| Some((node, (*node.entry(columns)?)? as f64));
        let (attributes, numbers): (Vec<Node>, Vec<f64>) =
            order.meet_irreducibles().filter_map(numbered).unzip();
        let spread = |numbers: Vec<f64>| {
            let mut weights = vec![0.0; order.len()];
            for (&attribute, number) in attributes.iter().zip(standardised(numbers)) {
                order.ideals[attribute].nodes().for_each(|node| weights[node] += number);
            }
            standardised(weights)
        };
        let plain = spread(numbers);
        let mut pooled = plain.clone();
        for _ in 0..POOLINGS {
            let gathered =
                |&attribute: &Node| order.ideals[attribute].nodes().map(|v| pooled[v]).sum();
            pooled = spread(attributes.iter().map(gathered).collect());
        }
        let weights = pooled.iter().zip(plain).map(|(pooled, plain)| pooled + PLAIN * plain);
        standardised(weights.collect())
    }

    /// These sides, where only these symmetries may be used.
    pub fn exchanging(&self, exchanges: Vec<Vec<Node>>) -> Self {
        Self { weights: self.weights.clone(), exchanges }
    }

    /// The sides that the nodes have among these points.
    pub fn of_points(order: &Order, points: &[Point]) -> Self {
        let weights = standardised(points.iter().map(|p| p.x).collect());
        Self { weights, exchanges: automorphism::generators(order) }
    }

    /// The correlation of the nodes' x with their sides, from -1 to 1.
    pub fn agreement(&self, x: impl Fn(Node) -> f64) -> f64 {
        let [mut product, mut sum, mut squares] = [0.0; 3];
        for (node, weight) in self.weights.iter().with_nodes() {
            let x = x(node);
            (product, sum, squares) = (product + weight * x, sum + x, squares + x * x);
        }
        product / (squares - sum * sum / self.weights.len() as f64).max(1e-9).sqrt()
    }

    /// For each node, the place among `points` at which it agrees best, in the mirror or not.
    pub fn best_places(&self, points: &[Point]) -> Vec<Node> {
        let climb = |sign: f64| {
            let mut places: Vec<Node> = Node::all(points.len()).collect();
            let mut best = sign * self.agreement(|node| points[node].x);
            loop {
                let before = best;
                for exchange in &self.exchanges {
                    let tried = sign * self.agreement(|node| points[places[exchange[node]]].x);
                    if tried > best + 1e-9 {
                        (best, places) = (tried, exchange.iter().map(|&v| places[v]).collect());
                    }
                }
                if best == before {
                    return (best, places);
                }
            }
        };
        let (plain, mirrored) = (climb(1.0), climb(-1.0));
        if mirrored.0 > plain.0 + 1e-9 { mirrored.1 } else { plain.1 }
    }

    /// The drawing at these `points`, with each node at its best place.
    pub fn placed(&self, points: &[Point]) -> Vec<Point> {
        self.best_places(points).into_iter().map(|place| points[place]).collect()
    }

    /// The drawing or its mirror image, whichever agrees better with the sides.
    pub fn facing(&self, points: Vec<Point>) -> Vec<Point> {
        let is_backwards = self.agreement(|node| points[node].x) < -1e-9;
        points.into_iter().map(|p| if is_backwards { p.mirrored() } else { p }).collect()
    }
}

/// Shifts and scales the values to a mean of 0 and, unless all are equal, a length of 1.
fn standardised(mut values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let length = values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>().sqrt();
    let factor = if length > 1e-9 { 1.0 / length } else { 0.0 };
    values.iter_mut().for_each(|value| *value = (*value - mean) * factor);
    values
}
