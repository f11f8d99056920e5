//! Where the searches on the grid start.

use super::moves::{self, Moves};
use super::{Cell, cell_of, rounding};
use crate::geometry::{Point, point};
use crate::lattice::automorphism;
use crate::layout::projection::{AdditiveSpace, Element};
use crate::layout::quality::Drawing;

/// One line of search: among all additive drawings, or among those that one reflection mirrors.
pub struct Family {
    pub moves: Moves,
    pub partners: Option<Vec<usize>>,
}

/// How a seed is put on the grid.
#[derive(Clone, Copy)]
pub struct Scale {
    /// The cells that a mean edge rises.
    pub rise: f64,
    /// Whether heights are taken from the ranks, as most hand-drawn diagrams have them.
    pub is_layered: bool,
}

pub struct Seeds<'a> {
    space: &'a AdditiveSpace<'a>,
    families: Vec<Family>,
    /// Element vectors, each with the index of its family.
    list: Vec<(usize, Vec<Point>)>,
    /// Element vectors whose heights put the nodes at their ranks, as nearly as is additive.
    layers: Vec<Point>,
}

impl<'a> Seeds<'a> {
    /// Each start as it is, and made symmetric under the reflection that it comes closest to.
    pub fn new(space: &'a AdditiveSpace, starts: &[Vec<Point>]) -> Self {
        let (order, shifts) = (space.order, moves::shifts(space));
        let mut families = vec![Family { moves: Moves::plain(order, &shifts), partners: None }];
        let mut list = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            list.push((0, start.clone()));
            // Every other start prefers to leave as few nodes as possible on the axis.
            let Some(partners) = reflection_near(space, start, index % 2 == 0) else { continue };
            let known =
                families.iter().position(|family| family.partners.as_ref() == Some(&partners));
            list.push((known.unwrap_or(families.len()), symmetrised(space, start, &partners)));
            if known.is_none() {
                families.push(Family {
                    moves: Moves::mirrored(order, &shifts, &partners),
                    partners: Some(partners),
                });
            }
        }
        Self { space, families, list, layers: layers(space) }
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn rounded(&self, index: usize, scale: Scale) -> (&Family, Vec<Cell>) {
        let (space, (family, vectors)) = (self.space, &self.list[index]);
        let family = &self.families[*family];
        let factor = scale.rise
            / Drawing { points: &space.positions(vectors), edges: &space.order.edges }.mean_rise();
        let mut scaled: Vec<Point> = vectors.iter().map(|&vector| vector * factor).collect();
        if scale.is_layered {
            scaled
                .iter_mut()
                .zip(&self.layers)
                .for_each(|(v, layer)| v.y = layer.y * scale.rise.round().max(1.0));
        }
        let partners = family.partners.as_deref();
        // Rounding keeps a symmetry only if it holds to the last bit.
        let scaled =
            partners.map_or(scaled.clone(), |partners| symmetrised(space, &scaled, partners));
        (
            family,
            rounding::round(space, &family.moves, &scaled, partners)
                .into_iter()
                .map(cell_of)
                .collect(),
        )
    }
}

/// A node's rank is halfway between its distances from the bottom and from the top.
fn layers(space: &AdditiveSpace) -> Vec<Point> {
    let mut heights = vec![0; space.order.len()];
    for &(lower, upper) in space.order.edges.iter().rev() {
        heights[upper] = heights[upper].max(heights[lower] + 1);
    }
    let rank = |(height, depth): (usize, usize)| point(0.0, (height as f64 - depth as f64) / 2.0);
    space.vectors(&heights.into_iter().zip(space.order.depths()).map(rank).collect::<Vec<_>>())
}

fn reflection_near(
    space: &AdditiveSpace,
    vectors: &[Point],
    shuns_axis: bool,
) -> Option<Vec<usize>> {
    let points = space.positions(vectors);
    let axis = points.iter().map(|p| p.x).sum::<f64>() / points.len() as f64;
    let mismatch = |a: usize, b: usize| {
        let distance = (points[a].mirrored() + point(2.0 * axis, 0.0) - points[b]).length();
        if a == b && shuns_axis { f64::MAX } else { distance }
    };
    automorphism::reflection(space.order, mismatch).filter(|partners| !partners.is_sorted())
}

/// The mean of each element's vector and the mirror image of its partner's.
fn symmetrised(space: &AdditiveSpace, vectors: &[Point], partners: &[usize]) -> Vec<Point> {
    let mean = |(index, element): (usize, &Element)| {
        let key = (!element.is_object, partners[element.node]);
        let partner =
            space.elements.binary_search_by_key(&key, |e| (!e.is_object, e.node)).unwrap_or(index);
        (vectors[index] + vectors[partner].mirrored()) * 0.5
    };
    space.elements.iter().enumerate().map(mean).collect()
}
