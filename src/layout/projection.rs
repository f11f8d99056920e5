//! The space of additive drawings, and the orthogonal projection into it.
//!
//! Each element of the standard context has a vector, and a node sits at the sum of the vectors
//! of its objects and of the attributes that it lacks. All vectors point up. The x and the y
//! coordinates of additive drawings are therefore the column space of a 0/1 matrix, to which a
//! constant column is added so that the origin does not matter.

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::Additive;
use super::constraints::ElementVector;
use crate::geometry::{Point, point};
use crate::lattice::{Node, NodeSet, Order};

/// A column whose remainder after orthogonalising is shorter than this depends on the others.
/// Columns are 0/1 vectors, so a remainder is either noise or far longer.
const RANK_TOLERANCE: f64 = 1e-7;

/// An object or attribute of the standard context.
#[derive(Debug, Clone)]
pub struct Element {
    pub is_object: bool,
    /// Its object or attribute concept.
    pub node: Node,
    /// The nodes whose position includes its vector.
    pub column: NodeSet,
}

/// An orthonormal basis of the span of some columns.
#[derive(Default)]
pub struct OrthonormalBasis(Vec<DVector<f64>>);

impl OrthonormalBasis {
    /// Gram-Schmidt, which reveals the rank by leaving out columns that add nothing.
    pub fn of(columns: impl IntoIterator<Item = DVector<f64>>) -> Self {
        let mut basis = Self::default();
        for column in columns {
            if basis.0.len() == column.len() {
                break;
            }
            let rest = basis.remainder(column);
            if rest.norm() > RANK_TOLERANCE {
                // A second pass removes the rounding error of the first.
                basis.0.push(basis.remainder(rest).normalize());
            }
        }
        basis
    }

    fn remainder(&self, mut vector: DVector<f64>) -> DVector<f64> {
        for unit in &self.0 {
            vector.axpy(-unit.dot(&vector), unit, 1.0);
        }
        vector
    }

    pub fn project(&self, points: &[Point]) -> Vec<Point> {
        let rest = per_axis(points, |axis| self.remainder(axis));
        points.iter().zip(rest).map(|(&p, rest)| p - rest).collect()
    }

    /// The coordinates of one node in the basis.
    pub fn row(&self, node: Node) -> DVector<f64> {
        DVector::from_iterator(self.0.len(), self.0.iter().map(|unit| unit[node.index()]))
    }
}

/// Applies a linear map to the x and to the y coordinates.
fn per_axis(points: &[Point], map: impl Fn(DVector<f64>) -> DVector<f64>) -> Vec<Point> {
    let axis =
        |of: fn(&Point) -> f64| map(DVector::from_iterator(points.len(), points.iter().map(of)));
    axis(|p| p.x).iter().zip(&axis(|p| p.y)).map(|(&x, &y)| point(x, y)).collect()
}

/// The linear space of the additive drawings of one order.
pub struct AdditiveSpace<'a> {
    pub order: &'a Order,
    pub elements: Vec<Element>,
    pub basis: OrthonormalBasis,
    /// For each node but the first: one upper cover, and the elements that count at that cover but
    /// not at the node.
    descents: Vec<(Node, Vec<usize>)>,
    /// A further maximal node descends from the first node, and also has elements that the first
    /// lacks. These are the pairs of such a node and element.
    gains: Vec<(Node, usize)>,
    /// The element columns in the basis, without its constant first vector.
    factor: DMatrix<f64>,
    gram: Cholesky<f64, Dyn>,
}

impl<'a> AdditiveSpace<'a> {
    pub fn new(order: &'a Order, additive: Additive) -> Self {
        Self::spanned_by(order, elements(order, additive))
    }

    fn spanned_by(order: &'a Order, elements: Vec<Element>) -> Self {
        let constant = DVector::from_element(order.len(), 1.0);
        let columns = || elements.iter().map(|element| dense(&element.column));
        let basis = OrthonormalBasis::of(std::iter::once(constant).chain(columns()));
        let mut factor = DMatrix::zeros(basis.0.len() - 1, elements.len());
        for (index, column) in columns().enumerate() {
            for (row, unit) in basis.0[1..].iter().enumerate() {
                factor[(row, index)] = unit.dot(&column);
            }
        }
        let transposed = factor.transpose();
        // The factor has full row rank by construction, so this matrix is positive definite.
        let gram = Cholesky::new_unchecked(transposed.tr_mul(&transposed));
        let descent = |node: Node| {
            let upper = order.upper_covers[node].last().copied().unwrap_or(Node::FIRST);
            let lost = |&e: &usize| elements[e].column[upper] && !elements[e].column[node];
            (upper, (0..elements.len()).filter(lost).collect())
        };
        let descents = order.nodes().skip(1).map(descent).collect();
        let maximal = order.nodes().skip(1).filter(|&node| order.upper_covers[node].is_empty());
        let pairs = maximal.flat_map(|node| (0..elements.len()).map(move |e| (node, e)));
        let gains = pairs
            .filter(|&(node, e)| elements[e].column[node] && !elements[e].column[Node::FIRST])
            .collect();
        Self { order, elements, basis, descents, gains, factor, gram }
    }

    /// The shortest element vectors that give the projection of `points`, up to a shift.
    pub fn vectors(&self, points: &[Point]) -> Vec<Point> {
        per_axis(points, |axis| {
            let units = self.basis.0[1..].iter();
            let coordinates = DVector::from_iterator(units.len(), units.map(|u| u.dot(&axis)));
            self.factor.tr_mul(&self.gram.solve(&coordinates))
        })
    }

    /// Where element vectors put the nodes, with the first at the origin.
    pub fn positions(&self, vectors: &[Point]) -> Vec<Point> {
        let mut positions = Vec::with_capacity(self.order.len());
        positions.push(Point::default());
        let mut gains = self.gains.iter().peekable();
        for (upper, lost) in &self.descents {
            let mut position = positions[*upper] - lost.iter().map(|&e| vectors[e]).sum();
            while let Some(&(_, e)) = gains.next_if(|gain| gain.0.index() == positions.len()) {
                position += vectors[e];
            }
            positions.push(position);
        }
        positions
    }

    /// The transpose of [`Self::positions`]: a gradient by nodes as one by element vectors.
    pub fn pull_back(&self, mut by_node: Vec<Point>) -> Vec<Point> {
        let mut by_element = vec![Point::default(); self.elements.len()];
        for (index, (upper, lost)) in self.descents.iter().enumerate().rev() {
            let carried = by_node[index + 1];
            by_node[*upper] += carried;
            lost.iter().for_each(|&e| by_element[e] += carried * -1.0);
        }
        self.gains.iter().for_each(|&(node, e)| by_element[e] += by_node[node]);
        by_element
    }

    /// Projects `points`, and repairs what that flattens: all the vectors point up, so every edge rises.
    pub fn rising_vectors(&self, points: &[Point]) -> Vec<Point> {
        /// The most rounds of raising vectors and making up for that with the others.
        const ROUNDS: usize = 12;
        let target = self.basis.project(points);
        let mut vectors = self.vectors(points);
        let least = 0.1 * vectors.iter().map(|v| v.y.abs()).sum::<f64>() / vectors.len() as f64;
        // The columns are dependent, so other vectors can often make up for one that is raised.
        for round in 1..=ROUNDS {
            let was_rising = vectors.iter().all(|v| v.y >= least);
            vectors.iter_mut().for_each(|v| v.y = v.y.max(least));
            if was_rising || round == ROUNDS {
                break;
            }
            let reached = self.positions(&vectors);
            let missing: Vec<Point> = target.iter().zip(reached).map(|(&t, p)| t - p).collect();
            vectors.iter_mut().zip(self.vectors(&missing)).for_each(|(v, change)| *v += change);
        }
        vectors
    }

    /// How far every node moves, at the least, when `node` moves by 1.
    pub fn response(&self, node: Node) -> Vec<f64> {
        let mut push = DVector::zeros(self.order.len());
        push[node.index()] = 1.0;
        let moved = &push - self.basis.remainder(push.clone());
        moved.iter().map(|shift| shift / moved[node.index()]).collect()
    }

    /// The index of an element.
    pub fn index(&self, is_object: bool, node: Node) -> Option<usize> {
        self.elements.binary_search_by_key(&(!is_object, node), |e| (!e.is_object, e.node)).ok()
    }

    /// For each element, the last of these vectors that is its own.
    pub fn by_element(&self, given: &[ElementVector]) -> Vec<Option<Point>> {
        let mut vectors = vec![None; self.elements.len()];
        for found in given {
            self.index(found.is_object, found.node).inspect(|&at| vectors[at] = Some(found.vector));
        }
        vectors
    }

    /// The elements for which `held` has no vector.
    pub fn loose(&self, held: &[Option<Point>]) -> impl Iterator<Item = &Element> {
        let is_loose = |at: usize| held.get(at).is_none_or(Option::is_none);
        self.elements
            .iter()
            .enumerate()
            .filter(move |(at, _)| is_loose(*at))
            .map(|(_, found)| found)
    }

    /// The shortest vectors for the loose elements alone that give the projection of `points`.
    pub fn loose_vectors(&self, held: &[Option<Point>], points: &[Point]) -> Vec<Point> {
        Self::spanned_by(self.order, self.loose(held).cloned().collect()).vectors(points)
    }

    /// Whether some element vectors give these points.
    pub fn holds(&self, points: &[Point]) -> bool {
        points.iter().zip(self.basis.project(points)).all(|(&p, near)| (p - near).length() < 1e-6)
    }

    /// Whether additivity lets this node move alone.
    pub fn is_free(&self, node: Node) -> bool {
        self.basis.row(node).norm_squared() > 1.0 - RANK_TOLERANCE
    }
}

/// The objects and then the attributes of the standard context, as far as they have vectors.
pub fn elements(order: &Order, additive: Additive) -> Vec<Element> {
    let objects = order.join_irreducibles().filter(|_| additive != Additive::Attributes);
    let objects =
        objects.map(|node| Element { is_object: true, node, column: order.filters[node].clone() });
    let attributes = order.meet_irreducibles().filter(|_| additive != Additive::Objects);
    let attributes = attributes.map(|node| {
        let column = order.ideals[node].clone().complement();
        Element { is_object: false, node, column }
    });
    objects.chain(attributes).collect()
}

fn dense(column: &NodeSet) -> DVector<f64> {
    DVector::from_fn(column.len(), |row, _| f64::from(u8::from(column[Node::new(row)])))
}
