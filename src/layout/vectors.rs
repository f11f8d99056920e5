//! The element vectors of a finished drawing.
//!
//! The columns of the matrix are dependent, so many sets of vectors give one drawing. This finds a
//! set that keeps the given ones, is whole where the drawing is, and otherwise has short vectors
//! that point up. Whole vectors come from Gaussian elimination with Euclid's algorithm.

use super::constraints::ElementVector;
use super::projection::AdditiveSpace;
use crate::geometry::{Point, point};
use crate::lattice::Node;

/// The budget of the elimination, in multiplications. A larger problem gets vectors with fractions.
const MOST_STEPS: usize = 2_000_000_000;
/// Cost of each cell by which a vector points down, in squared cells of distance from the wanted
/// vector.
const DOWNWARDS: f64 = 1000.0;
/// Cost of a horizontal vector, in squared cells of distance from the wanted vector.
const FLAT: f64 = 3.0;
/// The factor on the squared distance from the wanted vector, if that was given and should be kept.
const NOT_KEPT: f64 = 100_000.0;
/// The greatest factor by which a drawing is enlarged to make its vectors whole.
const MOST_FACTOR: u8 = 4;

/// Element vectors that give these `points`. Of the `given` vectors, a later one is kept before an
/// earlier one.
pub fn of(space: &AdditiveSpace, points: &[Point], given: &[ElementVector]) -> Vec<ElementVector> {
    let (held, shortest) = (space.by_element(given), space.vectors(points));
    let rank = |at: usize| {
        given.iter().rposition(|found| space.index(found.is_object, found.node) == Some(at))
    };
    let mut sequence: Vec<usize> = (0..shortest.len()).collect();
    sequence.sort_by_cached_key(|&at| rank(at));
    let is_whole = points.iter().all(|p| *p == p.rounded());
    let whole = is_whole.then(|| whole(space, points, &shortest, &held, &sequence)).flatten();
    let vectors = whole.unwrap_or_else(|| fractional(space, points, shortest, &held));
    let named = space.elements.iter().zip(vectors);
    named
        .map(|(element, vector)| ElementVector {
            is_object: element.is_object,
            node: element.node,
            vector,
        })
        .collect()
}

/// The least factor that makes a drawing in whole cells one of whole vectors, if it is small.
pub fn whole_factor(space: &AdditiveSpace, points: &[Point]) -> Option<f64> {
    let sequence: Vec<usize> = (0..space.elements.len()).collect();
    let is_enough = |&factor: &f64| {
        let enlarged: Vec<Point> = points.iter().map(|&p| p * factor).collect();
        let guess = space.vectors(&enlarged);
        Solutions::of(space, &enlarged, &guess, &sequence).is_some()
    };
    (1..=MOST_FACTOR).map(f64::from).find(is_enough)
}

/// The held vectors, and the least change of the others that makes up for them, if there is one.
fn fractional(
    space: &AdditiveSpace,
    points: &[Point],
    shortest: Vec<Point>,
    held: &[Option<Point>],
) -> Vec<Point> {
    if held.iter().all(Option::is_none) {
        return shortest;
    }
    let mut vectors: Vec<Point> =
        shortest.iter().zip(held).map(|(&own, held)| held.unwrap_or(own)).collect();
    let missing = |vectors: &[Point]| -> Vec<Point> {
        points.iter().zip(space.positions(vectors)).map(|(&p, at)| p - points[0] - at).collect()
    };
    let changes = space.loose_vectors(held, &missing(&vectors));
    let loose = vectors.iter_mut().zip(held).filter(|(_, held)| held.is_none());
    loose.zip(changes).for_each(|((vector, _), change)| *vector += change);
    if missing(&vectors).iter().all(|rest| rest.length() < 1e-6) { vectors } else { shortest }
}

/// A whole combination of columns: what it does to the nodes, followed by its coefficients.
type Combination = Vec<i64>;

/// Whole vectors that give a drawing, by axis, and the changes of them that move no node.
struct Solutions {
    axes: [Vec<i64>; 2],
    kernel: Vec<Combination>,
}

impl Solutions {
    /// The whole solutions near the `wanted` vectors, if there are any. Vectors early in the
    /// `sequence` are changed before later ones.
    fn of(
        space: &AdditiveSpace,
        points: &[Point],
        wanted: &[Point],
        sequence: &[usize],
    ) -> Option<Self> {
        let (nodes, elements) = (points.len(), wanted.len());
        if elements.saturating_mul(elements).saturating_mul(nodes + elements) > MOST_STEPS {
            return None;
        }
        let guess: Vec<Point> = wanted.iter().map(|vector| vector.rounded()).collect();
        let reached = space.positions(&guess);
        let mut rests = [|p: Point| p.x, |p: Point| p.y].map(|axis| -> Combination {
            let missing =
                (0..nodes).map(|node| -axis(points[node] - points[0] - reached[node]) as i64);
            missing.chain(guess.iter().map(|&vector| axis(vector) as i64)).collect()
        });
        let (mut echelon, mut kernel) = (vec![None::<Combination>; nodes], Vec::new());
        for &element in sequence {
            let column = &space.elements[element].column;
            // The first node stays at the origin.
            let effect = Node::all(nodes)
                .map(|node| i64::from(column[node]) - i64::from(column[Node::FIRST]));
            let combination =
                effect.chain((0..elements).map(|at| i64::from(at == element))).collect();
            kernel
                .extend(inserted(&mut echelon, combination)?.map(|still| still[nodes..].to_vec()));
            rests.iter_mut().try_for_each(|rest| reduce(&echelon, rest))?;
        }
        if rests.iter().any(|rest| rest[..nodes].iter().any(|&left| left != 0)) {
            return None;
        }
        Some(Self { axes: rests.map(|rest| rest[nodes..].to_vec()), kernel })
    }
}

fn whole(
    space: &AdditiveSpace,
    points: &[Point],
    shortest: &[Point],
    held: &[Option<Point>],
    sequence: &[usize],
) -> Option<Vec<Point>> {
    let wanted: Vec<Point> =
        shortest.iter().zip(held).map(|(&own, held)| held.unwrap_or(own)).collect();
    let Solutions { axes: [mut x, mut y], mut kernel } =
        Solutions::of(space, points, &wanted, sequence)?;
    shorten(&mut kernel)?;
    let weight = |at: usize| if held[at].is_some() { NOT_KEPT } else { 1.0 };
    let off = |at: usize, value: i64, wanted: f64| {
        weight(at) * (value as f64 - wanted) * (value as f64 - wanted)
    };
    descend(&mut x, &kernel, |at, value| off(at, value, wanted[at].x));
    descend(&mut y, &kernel, |at, value| {
        off(at, value, wanted[at].y)
            + if value == 0 { FLAT } else { DOWNWARDS * (-value).max(0) as f64 }
    });
    Some(x.into_iter().zip(y).map(|(x, y)| point(x as f64, y as f64)).collect())
}

/// Adds a combination to those that each begin at another node. Returns what is left of it if that
/// moves no node, and `None` on overflow.
fn inserted(
    echelon: &mut [Option<Combination>],
    mut new: Combination,
) -> Option<Option<Combination>> {
    for (node, pivot) in echelon.iter_mut().enumerate() {
        while new[node] != 0 {
            let Some(pivot) = pivot else {
                *pivot = Some(new);
                return Some(None);
            };
            let times = new[node] / pivot[node];
            subtract(&mut new, pivot, times)?;
            if new[node] != 0 {
                std::mem::swap(pivot, &mut new);
            }
        }
    }
    Some(Some(new))
}

/// Cancels as much of what `rest` does to the nodes as the echelon can, from the first node on.
fn reduce(echelon: &[Option<Combination>], rest: &mut Combination) -> Option<()> {
    for (node, pivot) in echelon.iter().enumerate() {
        match pivot {
            _ if rest[node] == 0 => {}
            Some(pivot) if rest[node] % pivot[node] == 0 => {
                let times = rest[node] / pivot[node];
                subtract(rest, pivot, times)?;
            }
            _ => break,
        }
    }
    Some(())
}

fn subtract(from: &mut [i64], other: &[i64], times: i64) -> Option<()> {
    /// An entry of this size ends the elimination, long before a product could overflow.
    const LARGEST: i64 = 1 << 24;
    from.iter_mut().zip(other).for_each(|(own, other)| *own -= times * other);
    from.iter().all(|value| value.abs() < LARGEST).then_some(())
}

/// Subtracts the combinations from each other while that shortens them.
fn shorten(kernel: &mut [Combination]) -> Option<()> {
    /// How often each combination is reduced by all the others.
    const PASSES: usize = 4;
    let dot = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<i64>() as f64;
    for _ in 0..PASSES {
        for b in 0..kernel.len() {
            let (other, norm) = (kernel[b].clone(), dot(&kernel[b], &kernel[b]));
            for (_, own) in kernel.iter_mut().enumerate().filter(|&(a, _)| a != b) {
                let times = (dot(own, &other) / (norm + 1e-6)).round() as i64;
                subtract(own, &other, times)?;
            }
        }
    }
    Some(())
}

/// Adds one combination, or two, for as long as that lowers the sum of `cost` over the elements.
fn descend(values: &mut [i64], kernel: &[Combination], cost: impl Fn(usize, i64) -> f64) {
    /// Sums of two combinations are tried only if the kernel has at most this many.
    const PAIRED_UP_TO: usize = 60;
    let signed =
        kernel.iter().flat_map(|own| [own.clone(), own.iter().map(|value| -value).collect()]);
    let mut steps: Vec<Combination> = signed.collect();
    for a in 0..2 * kernel.len() * usize::from(kernel.len() <= PAIRED_UP_TO) {
        for b in 0..a - a % 2 {
            steps.push(steps[a].iter().zip(&steps[b]).map(|(a, b)| a + b).collect());
        }
    }
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        for step in &steps {
            let changed = || step.iter().enumerate().filter(|(_, by)| **by != 0);
            while changed()
                .map(|(at, by)| cost(at, values[at] + by) - cost(at, values[at]))
                .sum::<f64>()
                < -1e-3
            {
                changed().for_each(|(at, by)| values[at] += by);
                has_moved = true;
            }
        }
    }
}
