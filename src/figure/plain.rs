//! The sizes at which a drawing with fixed nodes could be printed.

use std::sync::OnceLock;

use crate::geometry::{Mm, Segment};

use crate::lattice::{Edge, Node};
use crate::layout::quality::Drawing;
use crate::page::search::FixedDrawing;
use crate::page::size::{self, CellSize};
use crate::page::{PageSpec, Printable, Scene};
use crate::random::Random;

/// A drawing, with the measures that its size depends on. Lengths are in cells.
pub struct MeasuredDrawing<'a> {
    pub drawing: Drawing<'a>,
    pub extent: [f32; 2],
    pub mean_edge: f32,
    /// The nodes and edges that may be the closest pair in a cell of some aspect.
    close: Vec<(Node, Edge)>,
    /// For each stretch of the cell, the distance of the closest pair in cell heights, once it is
    /// needed.
    gaps: Vec<OnceLock<f64>>,
}

impl<'a> MeasuredDrawing<'a> {
    pub fn of(drawing: Drawing<'a>) -> Self {
        let (extent, mean) = (drawing.bounds().size(), drawing.usual_length());
        Self {
            extent: [extent.x as f32, extent.y as f32],
            mean_edge: mean as f32,
            close: drawing.within(2.0 * drawing.clearance() * mean + 1e-9).collect(),
            gaps: vec![OnceLock::new(); 2 * size::MOST_NAMED_STRETCH as usize + 1],
            drawing,
        }
    }

    /// The least distance from a node to another edge.
    pub fn gap(&self, cell: CellSize) -> Mm {
        let least = || {
            let aspect = (cell.aspect().into(), 1.0);
            let at = |node: Node| self.drawing.points[node].times(aspect);
            let distance = |&(node, (a, b)): &(Node, Edge)| {
                Segment { from: at(a), to: at(b) }.distance(at(node))
            };
            self.close.iter().map(distance).reduce(f64::min).unwrap_or(self.mean_edge.into())
        };
        let known = &self.gaps[(cell.stretch + size::MOST_NAMED_STRETCH) as usize];
        *known.get_or_init(least) * Mm::from_f32(cell.height)
    }
}

/// A diagram that is not nested and has fixed nodes, as the model of the page sees it.
pub struct PlainDrawing<'a> {
    pub measured: MeasuredDrawing<'a>,
    pub page_spec: &'a PageSpec,
}

impl<'a> Printable<'a> for PlainDrawing<'a> {
    type Size = CellSize;

    fn start_sizes(&self) -> Vec<CellSize> {
        let side = self.page_spec.usual_edge.to_f32() / self.measured.mean_edge;
        let mut cells = CellSize::start_sizes(side, self.measured.extent, self.page_spec);
        let xs: Vec<f64> = self.measured.drawing.points.iter().map(|p| p.x).collect();
        cells.extend(CellSize::filling(&xs, self.measured.extent, self.page_spec));
        cells
    }

    fn varied(&self, cell: CellSize, random: &mut Random) -> CellSize {
        self.scaled(cell.varied(self.page_spec.most_stretch(), random), 1.0)
    }

    fn cost(&self, cell: CellSize) -> f32 {
        let gap = self.measured.gap(cell).to_f32() / size::WANTED_GAP;
        cell.cost(self.measured.mean_edge, self.page_spec, gap)
    }

    fn scene(&self, cell: CellSize) -> Scene<'a> {
        let (Drawing { points, edges }, sides) = (self.measured.drawing, cell.sides());
        let nodes = points.iter().map(|p| p.on_paper(sides).to_f32());
        let edges = if self.page_spec.labels.is_empty() { &[] } else { edges };
        Scene::plain(nodes.collect(), edges, self.radius(cell)).with_middles()
    }
}

impl<'a> FixedDrawing<'a> for PlainDrawing<'a> {
    fn scaled(&self, cell: CellSize, factor: f32) -> CellSize {
        cell.scaled(factor).within(self.measured.extent, self.page_spec.room)
    }
}

impl PlainDrawing<'_> {
    pub fn radius(&self, cell: CellSize) -> Mm {
        size::radius(self.measured.gap(cell))
    }
}
