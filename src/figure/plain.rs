//! The sizes at which a drawing with fixed nodes could be printed.

use std::sync::OnceLock;

use crate::geometry::Segment;
use crate::geometry::mm::Point;
use crate::lattice::Edge;
use crate::layout::quality::Drawing;
use crate::page::search::Fixed;
use crate::page::size::{self, Cell};
use crate::page::{Scene, Sheet, Subject};
use crate::random::Random;

/// A drawing, with the measures that its size depends on. Lengths are in cells.
pub struct Outline<'a> {
    pub drawing: Drawing<'a>,
    pub extent: [f32; 2],
    pub mean_edge: f32,
    /// The nodes and edges that may be the closest pair in a cell of some aspect.
    close: Vec<(usize, Edge)>,
    /// For each stretch of the cell, the distance of that pair in cell heights.
    gaps: Vec<OnceLock<f64>>,
}

impl<'a> Outline<'a> {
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

    /// The least distance from a node to another edge, in millimetres.
    pub fn gap(&self, cell: Cell) -> f64 {
        let least = || {
            let aspect = (cell.aspect().into(), 1.0);
            let at = |node: usize| self.drawing.points[node].times(aspect);
            let distance = |&(node, (a, b)): &(usize, Edge)| {
                Segment { from: at(a), to: at(b) }.distance(at(node))
            };
            self.close.iter().map(distance).reduce(f64::min).unwrap_or(self.mean_edge.into())
        };
        let known = &self.gaps[(cell.stretch + size::MOST_NAMED_STRETCH) as usize];
        known.get_or_init(least) * f64::from(cell.height)
    }
}

/// A diagram that is not nested.
pub struct Plain<'a> {
    pub outline: Outline<'a>,
    pub sheet: &'a Sheet,
}

impl<'a> Subject<'a> for Plain<'a> {
    type Size = Cell;

    fn ladder(&self) -> Vec<Cell> {
        let side = self.sheet.usual_edge as f32 / self.outline.mean_edge;
        let mut cells = Cell::ladder(side, self.outline.extent, self.sheet);
        let xs: Vec<f64> = self.outline.drawing.points.iter().map(|p| p.x).collect();
        cells.extend(Cell::filling(&xs, self.outline.extent, self.sheet));
        cells
    }

    fn varied(&self, cell: Cell, random: &mut Random) -> Cell {
        self.scaled(cell.varied(self.sheet.most_stretch(), random), 1.0)
    }

    fn cost(&self, cell: Cell) -> f32 {
        let gap = self.outline.gap(cell) as f32 / size::WANTED_GAP;
        cell.cost(self.outline.mean_edge, self.sheet, gap)
    }

    fn scene(&self, cell: Cell) -> Scene<'a> {
        let (Drawing { points, edges }, sides) = (self.outline.drawing, cell.sides());
        let nodes =
            points.iter().map(|p| p.on_paper(sides)).map(|p: Point| [p.x as f32, p.y as f32]);
        let edges = if self.sheet.texts.is_empty() { &[] } else { edges };
        Scene::plain(nodes.collect(), edges, self.radius(cell)).with_middles()
    }
}

impl<'a> Fixed<'a> for Plain<'a> {
    fn scaled(&self, cell: Cell, factor: f32) -> Cell {
        cell.scaled(factor).within(self.outline.extent, self.sheet.room)
    }
}

impl Plain<'_> {
    pub fn radius(&self, cell: Cell) -> f64 {
        size::radius(self.outline.gap(cell))
    }
}
