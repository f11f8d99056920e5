//! The drawings that textbooks have for grids, sums and products.
//!
//! A search judges a drawing by its edges and cannot see how the lattice is constructed. So
//! [`Familiar::of`] recognises the construction, puts drawings of its pieces together in a few
//! proportions, and hands these to the search as rivals of its own results. Nothing here is known
//! to be additive or valid.

mod mesh;
mod piece;
mod product;
mod sums;

use crate::lattice::{Node, Order, decomposition};
use piece::{DrawPiece, Variants};

/// A lattice with more nodes gets no familiar drawing, because each piece takes a search of its
/// own.
const MOST_NODES: usize = 200;

/// How a lattice is made of smaller ones, each a list of nodes.
enum Construction {
    Mesh(mesh::Mesh),

    VerticalSum(Vec<Vec<Node>>),
    HorizontalSum(Vec<Vec<Node>>),
    Product(Vec<Vec<Node>>),
}

impl Construction {
    fn of(order: &Order) -> Option<Self> {
        let summands = decomposition::vertical_summands(order);
        let [summand] = &summands[..] else {
            let is_familiar =
                |nodes: &Vec<Node>| nodes.len() > 4 && Self::of(&order.restricted(nodes)).is_some();
            return summands.iter().any(is_familiar).then_some(Self::VerticalSum(summands));
        };
        let branching =
            |pieces: &[Vec<Node>]| pieces.iter().filter(|nodes| !order.is_chain(nodes)).count();
        let parts = decomposition::horizontal_summands(order, summand);
        if parts.len() > 1 {
            // One part with chains beside it is drawn well by the search, which keeps it upright.
            let is_sum = branching(&parts) > 1 || branching(&parts) == 0 && parts.len() > 2;
            return is_sum.then_some(Self::HorizontalSum(parts));
        }
        mesh::Mesh::of(order).map(Self::Mesh).or_else(|| {
            let factors = decomposition::factors(order);
            // The copies of a factor are parallel in every additive drawing. But those of a
            // horizontal sum of chains, such as M₃, get
            // lost in each other, because the search draws that factor as wide as it likes.
            let is_wide = |nodes: &Vec<Node>| {
                let (factor, all) =
                    (order.restricted(nodes), Vec::from_iter(Node::all(nodes.len())));
                let parts = decomposition::horizontal_summands(&factor, &all);
                parts.len() > 1 && parts.iter().all(|part| factor.is_chain(part))
            };
            (factors.len() > 1 && factors.iter().any(is_wide)).then_some(Self::Product(factors))
        })
    }
}

/// The textbook drawings of one lattice. Most lattices have none.
#[derive(Default)]
pub struct Familiar {
    pub variants: Variants,
    /// Whether a reader would accept no other drawing, however much room that gave.
    pub is_certain: bool,
}

impl Familiar {
    pub fn of(order: &Order, draw: DrawPiece) -> Self {
        let Some(build) = (order.len() <= MOST_NODES).then(|| Construction::of(order)).flatten()
        else {
            return Self::default();
        };
        let variants = match &build {
            Construction::Mesh(mesh) => Some(mesh.drawings(order)),
            Construction::VerticalSum(summands) => sums::stacked(order, summands, draw),
            Construction::HorizontalSum(parts) => sums::side_by_side(order, parts, draw),
            Construction::Product(factors) => product::copies(order, factors, draw),
        };
        Self {
            variants: variants.unwrap_or_default(),
            is_certain: matches!(build, Construction::Mesh(_)),
        }
    }
}
