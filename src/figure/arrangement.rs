//! Where the nodes of one lattice stand on the grid, before and after the author's moves.

use super::concept_name::Resolver;
use super::touch_up::TouchUp;
use super::{drag, levels, pins};
use crate::diagnostic::{Diagnostic, Result};
use crate::geometry::Point;
use crate::lattice::{Lattice, Node};
use crate::layout::constraints::{Constraints, ElementVector};
use crate::layout::grid::level_search::MOST_ADDITIVE;
use crate::layout::{self, AddedPairs, GridSetting, LayoutSettings, Method};
use crate::progress::Progress;

/// The layout of one lattice, with what is needed to move its nodes and to find its vectors.
#[derive(Debug, Clone)]
pub struct Arrangement {
    /// The places of the nodes, in cells.
    pub points: Vec<Point>,
    /// The places of the nodes before any `\move`, in cells.
    unmoved: Vec<Point>,
    pub extension: Option<AddedPairs>,
    settings: LayoutSettings,
    /// The vectors that were asked for, the weakest first.
    asked: Vec<ElementVector>,
}

impl Arrangement {
    /// Puts the nodes back where they stood before any `\move`. Says whether that changed anything.
    pub fn undo_moves(&mut self) -> bool {
        std::mem::replace(&mut self.points, self.unmoved.clone()) != self.unmoved
    }

    /// Moves the node by the step, or as far as it can go. Returns the error of finding the node,
    /// or the warning on a shortened step.
    pub fn drag(
        &mut self,
        lattice: &Lattice,
        node: Result<Node>,
        step: Point,
    ) -> Option<Diagnostic> {
        let Self { points, settings, .. } = self;
        node.and_then(|node| drag::as_far_as_possible(&lattice.order, settings, points, node, step))
            .unwrap_or_else(Some)
    }

    /// This arrangement with the node moved by the whole step, unless that would break the diagram.
    pub fn stepped(&self, lattice: &Lattice, node: Node, step: Point) -> Option<Self> {
        let mut own = self.clone();
        let fault = drag::attempt(&lattice.order, &self.settings, &mut own.points, node, step);
        fault.ok()?.is_none().then_some(own)
    }

    /// Whether each node moves alone, and pins cannot hold the drawing.
    pub fn is_on_levels(&self) -> bool {
        self.settings.method == Method::Levels
    }

    pub fn is_on_grid(&self) -> bool {
        self.settings.grid != GridSetting::Off
    }

    /// Lays out the lattice, after adding the table's columns and the pins and levels among the
    /// `touch_ups` to the `constraints`.
    pub fn searched(
        resolver: Resolver,
        settings: &LayoutSettings,
        touch_ups: &[TouchUp],
        mut constraints: Constraints,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let lattice = resolver.lattice;
        let pinned = pins::read(resolver, settings, touch_ups, diagnostics);
        constraints.columns =
            lattice.order.nodes().map(|v| lattice.own_attributes(v).minimum()).collect();
        constraints.lines = levels::read(resolver, settings, touch_ups, diagnostics);
        constraints.pins = pinned.iter().map(|(pin, _)| *pin).collect();
        let layout =
            layout::lay_out(&lattice.order, settings, &constraints, progress, diagnostics)?;
        for &index in layout.loosened.iter().rev() {
            constraints.pins.remove(index);
        }
        diagnostics.extend(layout.loosened.iter().map(|&index| pins::gave_way(pinned[index].1)));
        let is_mirrored = settings.mirror && constraints.pins.is_empty();
        let shared = constraints.model.into_iter().flat_map(|model| model.vectors).map(|found| {
            ElementVector {
                vector: if is_mirrored { found.vector.mirrored() } else { found.vector },
                ..found
            }
        });
        Ok(Self {
            unmoved: layout.points.clone(),
            points: layout.points,
            extension: layout.extension,
            settings: settings.clone(),
            asked: shared.chain(constraints.pins).collect(),
        })
    }

    /// The element vectors that give these points. A drawing that is not additive has none, and
    /// neither has one on levels that is too large for the search to have aimed at it.
    pub fn vectors(&self, lattice: &Lattice) -> Vec<ElementVector> {
        let is_too_large = self.is_on_levels() && lattice.order.len() > MOST_ADDITIVE;
        let is_additive = self.settings.method != Method::DimDraw
            && !lattice.order.edges.is_empty()
            && !is_too_large;
        let space =
            is_additive.then(|| layout::additive_space(&lattice.order, self.settings.additive));
        let is_certain = !lattice.is_aoc && !self.is_on_levels();
        let space =
            space.and_then(Result::ok).filter(|space| is_certain || space.holds(&self.points));
        space.map_or(Vec::new(), |space| layout::vectors::of(&space, &self.points, &self.asked))
    }
}

/// A lattice and its arrangement.
#[derive(Debug, Clone)]
pub struct Arranged {
    pub lattice: Lattice,
    pub arrangement: Arrangement,
}
