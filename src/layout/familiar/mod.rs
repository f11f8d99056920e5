//! The drawings that books have for lattices with a plain build.
//!
//! A search judges a drawing by its edges and cannot see that it shows a grid, a sum or a product.
//! So these are put together from drawings of their pieces, in a few proportions each, and handed
//! to the search as rivals of its own results. Nothing here is known to be additive or valid.

mod mesh;
mod piece;
mod product;
mod sums;

use crate::lattice::{Order, decomposition};
use piece::{DrawPiece, Variants};

/// Each piece takes a search of its own, which a larger lattice does not repay.
const MOST_NODES: usize = 200;

enum Build {
    Mesh(mesh::Mesh),
    Stack(Vec<Vec<usize>>),
    Row(Vec<Vec<usize>>),
    Product(Vec<Vec<usize>>),
}

impl Build {
    fn of(order: &Order) -> Option<Self> {
        let storeys = decomposition::storeys(order);
        let [storey] = &storeys[..] else {
            let is_familiar = |nodes: &Vec<usize>| {
                nodes.len() > 4 && Self::of(&order.restricted(nodes)).is_some()
            };
            return storeys.iter().any(is_familiar).then_some(Self::Stack(storeys));
        };
        let branching =
            |pieces: &[Vec<usize>]| pieces.iter().filter(|nodes| !order.is_chain(nodes)).count();
        let strands = decomposition::strands(order, storey);
        if strands.len() > 1 {
            // One part with chains beside it is drawn well by the search, which keeps it upright.
            let is_row = branching(&strands) > 1 || branching(&strands) == 0 && strands.len() > 2;
            return is_row.then_some(Self::Row(strands));
        }
        mesh::Mesh::of(order).map(Self::Mesh).or_else(|| {
            let factors = decomposition::factors(order);
            // Copies are parallel in every additive drawing. But those of a fan, which is as wide as
            // the search likes, get lost in each other.
            let is_fan = |nodes: &Vec<usize>| {
                let (factor, all) = (order.restricted(nodes), Vec::from_iter(0..nodes.len()));
                let strands = decomposition::strands(&factor, &all);
                strands.len() > 1 && strands.iter().all(|strand| factor.is_chain(strand))
            };
            (factors.len() > 1 && factors.iter().any(is_fan)).then_some(Self::Product(factors))
        })
    }
}

#[derive(Default)]
pub struct Familiar {
    pub variants: Variants,
    /// Whether a reader would take nothing else, however much room it gave.
    pub is_certain: bool,
}

impl Familiar {
    pub fn of(order: &Order, draw: DrawPiece) -> Self {
        let Some(build) = (order.len() <= MOST_NODES).then(|| Build::of(order)).flatten() else {
            return Self::default();
        };
        let variants = match &build {
            Build::Mesh(mesh) => Some(mesh.drawings(order)),
            Build::Stack(storeys) => sums::stacked(order, storeys, draw),
            Build::Row(strands) => sums::side_by_side(order, strands, draw),
            Build::Product(factors) => product::copies(order, factors, draw),
        };
        Self { variants: variants.unwrap_or_default(), is_certain: matches!(build, Build::Mesh(_)) }
    }
}
