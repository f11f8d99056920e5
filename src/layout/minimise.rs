//! L-BFGS with a backtracking line search, over a list of points.

use std::collections::VecDeque;

use crate::geometry::Point;

/// How many past steps L-BFGS remembers.
const MEMORY: usize = 6;
/// The search ends when three steps in a row each gain less than this share of the energy.
const TOLERANCE: f64 = 2e-5;

fn dot(a: &[Point], b: &[Point]) -> f64 {
    a.iter().zip(b).map(|(a, &b)| a.dot(b)).sum()
}

fn add_scaled(sum: &mut [Point], other: &[Point], factor: f64) {
    sum.iter_mut().zip(other).for_each(|(sum, &other)| *sum += other * factor);
}

/// One step taken, the change of the gradient over it, and the product of the two.
struct Curvature {
    step: Vec<Point>,
    change: Vec<Point>,
    product: f64,
}

/// Descends from `at` with at most `evaluations` calls of `energy`, which also gives the gradient.
/// An infinite energy marks a place that is not allowed.
pub fn minimise(
    mut at: Vec<Point>,
    mut evaluations: usize,
    energy: impl Fn(&[Point]) -> (f64, Vec<Point>),
) -> Vec<Point> {
    let (mut value, mut gradient) = energy(&at);
    let mut history = VecDeque::new();
    let mut stalls = 0;
    while stalls < 3 {
        let direction = descent(&gradient, &history);
        let slope = dot(&direction, &gradient);
        if !(slope.is_finite() && slope < 0.0) {
            break;
        }
        // A step of more than a fifth of the drawing would lose the structure of the start.
        let longest = 0.2 * (dot(&at, &at) / dot(&direction, &direction)).sqrt();
        let mut length = longest.min(1.0);
        let (next, next_value, next_gradient) = loop {
            let Some(left) = evaluations.checked_sub(1) else { return at };
            evaluations = left;
            let mut next = at.clone();
            add_scaled(&mut next, &direction, length);
            let (next_value, next_gradient) = energy(&next);
            if next_value <= value + 1e-4 * length * slope {
                break (next, next_value, next_gradient);
            }
            length *= 0.3;
        };
        let step: Vec<Point> = direction.iter().map(|&d| d * length).collect();
        let mut change = next_gradient.clone();
        add_scaled(&mut change, &gradient, -1.0);
        let product = dot(&step, &change);
        if product > 1e-12 {
            history.truncate(MEMORY - 1);
            history.push_front(Curvature { step, change, product });
        } else {
            history.clear();
        }
        stalls = if value - next_value < TOLERANCE * value { stalls + 1 } else { 0 };
        (at, value, gradient) = (next, next_value, next_gradient);
    }
    at
}

/// The two-loop recursion, with the newest curvature first in `history`.
fn descent(gradient: &[Point], history: &VecDeque<Curvature>) -> Vec<Point> {
    let mut direction: Vec<Point> = gradient.iter().map(|&g| g * -1.0).collect();
    let mut shares = [0.0; MEMORY];
    for (past, share) in history.iter().zip(&mut shares) {
        *share = dot(&past.step, &direction) / past.product;
        add_scaled(&mut direction, &past.change, -*share);
    }
    if let Some(newest) = history.front() {
        let scale = newest.product / dot(&newest.change, &newest.change);
        direction.iter_mut().for_each(|d| *d = *d * scale);
    }
    for (past, share) in history.iter().zip(shares).rev() {
        let back = dot(&past.change, &direction) / past.product;
        add_scaled(&mut direction, &past.step, share - back);
    }
    direction
}
