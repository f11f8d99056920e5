//! Where the nodes stand: the layout, with all that the block and its series have to say about it.
//!
//! An arrangement is made for estimated sizes in coarse steps, never for what TeX has measured. So
//! it is the same in every round, and a block can work out that of another.

use super::concept_name::Resolver;
use super::labels::Caption;
use super::touch_up::TouchUp;
use super::{Request, drag, pins, sheet};
use crate::diagnostic::{Diagnostic, Result};
use crate::geometry::Point;
use crate::lattice::Lattice;
use crate::layout::brief::{Brief, ElementVector};
use crate::layout::{self, AddedPairs, Grid, Method, Settings};
use crate::progress::Progress;

#[derive(Debug, Clone)]
pub struct Arrangement {
    /// In cells.
    pub points: Vec<Point>,
    /// The same before any `\move`.
    unmoved: Vec<Point>,
    pub extension: Option<AddedPairs>,
    settings: Settings,
    /// The vectors that were asked for, the weakest first.
    asked: Vec<ElementVector>,
}

impl Arrangement {
    /// Errors of single touch-ups go to the `diagnostics`, and leave an arrangement without them.
    pub fn of(
        request: Request,
        lattice: &Lattice,
        captions: &[Caption],
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let request = Request { measures: None, ..request };
        let resolver = Resolver { context: request.context, lattice };
        let mut arrangement = match request.same_source().and_then(|own| own.arranged(progress)) {
            Some(source) => source.arrangement.clone(),
            None => {
                let settings = &request.options.layout;
                let brief = Brief {
                    sheet: sheet::of(request, &lattice.order, captions),
                    model: request.model().and_then(|model| {
                        model.for_lattice(resolver, None, settings, progress, diagnostics)
                    }),
                    is_poset: lattice.is_aoc && !lattice.order.is_lattice(),
                    ..Brief::default()
                };
                Self::searched(resolver, settings, request.touch_ups, brief, progress, diagnostics)?
            }
        };
        if request.moves().next().is_some() {
            arrangement.undo_moves();
        }
        for (touch_up, step) in request.moves() {
            let fault = arrangement.drag(lattice, resolver.node(&touch_up.concept), step);
            diagnostics.extend(fault.map(|found| found.at(&touch_up.span)));
        }
        Ok(arrangement)
    }

    pub fn undo_moves(&mut self) {
        self.points = self.unmoved.clone();
    }

    /// Moves the node, if it was found. Returns what there is to say.
    pub fn drag(
        &mut self,
        lattice: &Lattice,
        node: Result<usize>,
        step: Point,
    ) -> Option<Diagnostic> {
        let Self { points, settings, .. } = self;
        node.and_then(|node| drag::as_far_as_possible(&lattice.order, settings, points, node, step))
            .unwrap_or_else(Some)
    }

    /// The same with the node moved by the whole step, unless that would break the diagram.
    pub fn stepped(&self, lattice: &Lattice, node: usize, step: Point) -> Option<Self> {
        let mut own = self.clone();
        let fault = drag::attempt(&lattice.order, &self.settings, &mut own.points, node, step);
        fault.ok()?.is_none().then_some(own)
    }

    pub fn is_on_grid(&self) -> bool {
        self.settings.grid != Grid::Off
    }

    /// Adds the table's columns and the pins among the `touch_ups` to the `brief`, and lays out.
    pub fn searched(
        resolver: Resolver,
        settings: &Settings,
        touch_ups: &[TouchUp],
        mut brief: Brief,
        progress: &Progress,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let lattice = resolver.lattice;
        let pinned = pins::read(resolver, settings, touch_ups, diagnostics);
        brief.columns =
            (0..lattice.order.len()).map(|v| lattice.own_attributes(v).minimum()).collect();
        brief.pins = pinned.iter().map(|(pin, _)| *pin).collect();
        let layout = layout::lay_out(&lattice.order, settings, &brief, progress, diagnostics)?;
        for &index in layout.loosened.iter().rev() {
            brief.pins.remove(index);
        }
        diagnostics.extend(layout.loosened.iter().map(|&index| pins::gave_way(pinned[index].1)));
        let is_mirrored = settings.mirror && brief.pins.is_empty();
        let shared =
            brief.model.into_iter().flat_map(|model| model.vectors).map(|found| ElementVector {
                vector: if is_mirrored { found.vector.mirrored() } else { found.vector },
                ..found
            });
        Ok(Self {
            unmoved: layout.points.clone(),
            points: layout.points,
            extension: layout.extension,
            settings: settings.clone(),
            asked: shared.chain(brief.pins).collect(),
        })
    }

    /// The element vectors that give these points. A drawing that is not additive has none.
    pub fn vectors(&self, lattice: &Lattice) -> Vec<ElementVector> {
        let is_additive =
            self.settings.method != Method::DimDraw && !lattice.order.edges.is_empty();
        let space =
            is_additive.then(|| layout::additive_space(&lattice.order, self.settings.additive));
        let space =
            space.and_then(Result::ok).filter(|space| !lattice.is_aoc || space.holds(&self.points));
        space.map_or(Vec::new(), |space| layout::vectors::of(&space, &self.points, &self.asked))
    }
}

/// A lattice and its arrangement.
#[derive(Debug, Clone)]
pub struct Arranged {
    pub lattice: Lattice,
    pub arrangement: Arrangement,
}
