//! Where the searches on the grid start.

use super::cost::{Cost, GRADED, LEVEL, LIKENESS, SYMMETRY};
use super::moves::{self, Moves};
use super::rounding;
use super::sideways::Sideways;
use crate::geometry::{Point, point};
use crate::lattice::{Node, Order, automorphism};
use crate::layout::DENSE_FROM;
use crate::layout::constraints::{Constraints, ElementVector};
use crate::layout::grid_point::{GridPoint, grid_point_of};
use crate::layout::levels::ranks;
use crate::layout::projection::{AdditiveSpace, Element};
use crate::layout::quality::Drawing;

/// A set of drawings that one search stays in: all additive drawings, those that one reflection
/// mirrors, those in which some elements have given vectors, or those on given levels.
pub struct SearchFamily {
    pub moves: Moves,
    /// What is taken off the cost of its drawings, for a virtue that the cost cannot see.
    pub merit: f32,
    /// What its drawings are judged by, if they stand on levels.
    pub cost: Option<Cost>,
    /// Proposes the changes, if each move is that of a single node along its line.
    pub sideways: Option<Sideways>,
    /// For each node, its image under the reflection that the drawings keep.
    partners: Option<Vec<Node>>,
    /// For each element, the vector that it must keep, if any.
    held: Vec<Option<Point>>,
    /// Whether nodes keep the heights of their ranks.
    is_level: bool,
}

impl SearchFamily {
    /// The family of drawings that stay as they are.
    pub fn rigid(order: &Order, merit: f32) -> Self {
        Self {
            moves: Moves::plain(order, &[]),
            merit,
            cost: None,
            sideways: None,
            partners: None,
            held: Vec::new(),
            is_level: false,
        }
    }

    fn holding(space: &AdditiveSpace, held: Vec<Option<Point>>, merit: f32) -> Self {
        Self {
            moves: Moves::plain(space.order, &moves::shifts(space, &held)),
            held,
            ..Self::rigid(space.order, merit)
        }
    }
}

/// How a seed is put on the grid.
#[derive(Clone, Copy)]
pub struct GridScale {
    /// The cells that a mean edge rises.
    pub rise: f64,
    /// Whether heights are taken from the ranks, as most hand-drawn diagrams have them.
    pub is_layered: bool,
}

/// The relaxed drawings from which searches start, each in one family.
pub struct Seeds<'a> {
    space: &'a AdditiveSpace<'a>,
    families: Vec<SearchFamily>,
    /// Element vectors, each with the index of its family.
    list: Vec<(usize, Vec<Point>)>,
    /// Element vectors whose heights put the nodes at their ranks, as nearly as is additive.
    layers: Vec<Point>,
    /// The rank of each node, if the order is no lattice and an additive drawing can keep to its
    /// ranks.
    ranks: Vec<i32>,
}

impl<'a> Seeds<'a> {
    /// Each start as it is, and made symmetric under the reflection that it comes closest to.
    pub fn free(space: &'a AdditiveSpace, starts: &[Vec<Point>]) -> Self {
        let (order, shifts) = (space.order, moves::shifts(space, &[]));
        let family = |moves, merit, partners| SearchFamily {
            moves,
            partners,
            ..SearchFamily::rigid(order, merit)
        };
        let mut families = vec![family(Moves::plain(order, &shifts), 0.0, None)];
        let mut list = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            list.push((0, start.clone()));
            // Every other start prefers to leave as few nodes as possible on the axis.
            let Some(partners) = reflection_near(space, start, index % 2 == 0) else { continue };
            let known =
                families.iter().position(|family| family.partners.as_ref() == Some(&partners));
            list.push((known.unwrap_or(families.len()), symmetrised(space, start, &partners)));
            if known.is_none() {
                let moves = Moves::mirrored(order, &shifts, &partners);
                families.push(family(moves, SYMMETRY, Some(partners)));
            }
        }
        Self { space, families, list, layers: layers(space), ranks: Vec::new() }
    }

    /// The seeds for an order that is no lattice: as they are, and with each node held at its rank. In a
    /// graded order a reader expects nothing else, and in a large one has nothing else to go by.
    pub fn level(space: &'a AdditiveSpace, starts: &[Vec<Point>]) -> Self {
        let order = space.order;
        let ranks: Vec<i32> =
            ranks::choices(order, &[])[0].iter().map(|own| own / ranks::LEVEL).collect();
        let heights: Vec<Point> = ranks.iter().map(|&rank| point(0.0, rank.into())).collect();
        let mut seeds = Self { layers: space.vectors(&heights), ..Self::free(space, starts) };
        if !space.holds(&heights) {
            return seeds;
        }
        let is_graded = order.edges.iter().all(|&(lower, upper)| ranks[upper] == ranks[lower] + 1);
        let count = seeds.families.len();
        let at_ranks = |family: &SearchFamily| SearchFamily {
            moves: family.moves.level(order),
            merit: family.merit
                + if is_graded || order.len() >= DENSE_FROM { GRADED } else { LEVEL },
            partners: family.partners.clone(),
            is_level: true,
            ..SearchFamily::rigid(order, 0.0)
        };
        seeds.families.extend(seeds.families.iter().map(at_ranks).collect::<Vec<_>>());
        seeds
            .list
            .extend(seeds.list.clone().into_iter().map(|(family, start)| (count + family, start)));
        Self { ranks, ..seeds }
    }

    /// Each start with the pins held. With a model, also with the model's attribute vectors held,
    /// and with all of its vectors.
    pub fn guided(
        space: &'a AdditiveSpace,
        starts: &[Vec<Point>],
        constraints: &Constraints,
    ) -> Self {
        let shared = constraints.model.as_ref().map_or(&[][..], |model| &model.vectors);
        let attributes: Vec<_> = shared.iter().copied().filter(|found| !found.is_object).collect();
        let mut holds = vec![&[][..], &attributes, shared];
        holds.dedup();
        let family = |own: &[ElementVector]| {
            let merit = LIKENESS * own.len() as f32 / shared.len().max(1) as f32;
            SearchFamily::holding(
                space,
                space.by_element(&[own, &constraints.pins].concat()),
                merit,
            )
        };
        let families: Vec<SearchFamily> = holds.into_iter().map(family).collect();
        let list =
            (0..families.len()).flat_map(|at| starts.iter().map(move |start| (at, start.clone())));
        Self { space, list: list.collect(), families, layers: layers(space), ranks: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// The seed with this index on a grid of this `scale`, and its family. `None` if held vectors
    /// keep an edge from rising.
    pub fn rounded(
        &self,
        index: usize,
        scale: GridScale,
    ) -> Option<(&SearchFamily, Vec<GridPoint>)> {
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
        let points = match family.partners.as_deref() {
            _ if family.held.iter().any(Option::is_some) => {
                rounding::round_the_rest(space, &scaled, &family.held)?
            }
            // Rounding keeps a symmetry only if it holds to the last bit.
            Some(partners) => rounding::round(
                space,
                &family.moves,
                &symmetrised(space, &scaled, partners),
                Some(partners),
            ),
            None => rounding::round(space, &family.moves, &scaled, None),
        };
        let mut positions: Vec<GridPoint> = points.into_iter().map(grid_point_of).collect();
        if family.is_level {
            let rise = scale.rise.round().max(2.0) as i32;
            positions
                .iter_mut()
                .zip(&self.ranks)
                .for_each(|(position, rank)| position[1] = rise * rank);
        }
        Some((family, positions))
    }
}

/// Element vectors that put each node as near as they can to its rank, which is halfway between its
/// distances from the bottom and from the top.
fn layers(space: &AdditiveSpace) -> Vec<Point> {
    let mut heights = vec![0; space.order.len()];
    for &(lower, upper) in space.order.edges.iter().rev() {
        heights[upper] = heights[upper].max(heights[lower] + 1);
    }
    let rank = |(height, depth): (usize, usize)| point(0.0, (height as f64 - depth as f64) / 2.0);
    space.vectors(&heights.into_iter().zip(space.order.depths()).map(rank).collect::<Vec<_>>())
}

/// Each node's partner under the reflection that this drawing comes closest to having, unless that
/// is the identity.
fn reflection_near(
    space: &AdditiveSpace,
    vectors: &[Point],
    shuns_axis: bool,
) -> Option<Vec<Node>> {
    let points = space.positions(vectors);
    let axis = points.iter().map(|p| p.x).sum::<f64>() / points.len() as f64;
    let mismatch = |a: Node, b: Node| {
        let distance = (points[a].mirrored() + point(2.0 * axis, 0.0) - points[b]).length();
        if a == b && shuns_axis { f64::MAX } else { distance }
    };
    automorphism::reflection(space.order, mismatch).filter(|partners| !partners.is_sorted())
}

/// The mean of each element's vector and the mirror image of its partner's.
fn symmetrised(space: &AdditiveSpace, vectors: &[Point], partners: &[Node]) -> Vec<Point> {
    let mean = |(index, element): (usize, &Element)| {
        let partner = space.index(element.is_object, partners[element.node]).unwrap_or(index);
        (vectors[index] + vectors[partner].mirrored()) * 0.5
    };
    space.elements.iter().enumerate().map(mean).collect()
}
