//! What a layout is told beside the order: sizes, pins and a model, but never a name. And what it answers.

use std::collections::HashMap;

use super::extension::AddedPairs;
use crate::geometry::Point;
use crate::lattice::Edge;
use crate::page::{Sheet, Text};

#[derive(Debug, Clone, Default)]
pub struct Brief {
    /// For each node, the first column of the table whose attribute concept it is.
    pub columns: Vec<Option<usize>>,
    /// For each node that the author puts on a line, how many of the author's lines are below it.
    pub lines: Vec<Option<usize>>,
    pub sheet: Option<Sheet>,
    /// Where two cannot both be kept, the later gives way.
    pub pins: Vec<ElementVector>,
    pub model: Option<Model>,
    /// Whether the order is neither a lattice nor the upper part of one.
    pub is_poset: bool,
}

/// The vector, in cells, of the irreducible object or attribute whose concept `node` is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ElementVector {
    pub is_object: bool,
    pub node: usize,
    pub vector: Point,
}

/// An edge, and the direction that a pin or a model asks of it, as a unit vector.
pub type Heading = (Edge, [f32; 2]);

/// Another drawing, which this one is to resemble.
#[derive(Debug, Clone)]
pub struct Model {
    /// Of the elements that both have.
    pub vectors: Vec<ElementVector>,
    /// For each node, the place of its nearest counterpart.
    pub points: Vec<Point>,
    /// Whether it has no other nodes.
    pub is_whole: bool,
}

impl Brief {
    /// This brief with node `v` called `number[v]`.
    pub fn renumbered(&self, number: &[usize]) -> Self {
        self.restricted(&crate::lattice::places(number))
    }

    /// This brief for these nodes alone, which are numbered as they are listed.
    pub fn restricted(&self, nodes: &[usize]) -> Self {
        let numbers: HashMap<usize, usize> = nodes.iter().copied().zip(0..).collect();
        let vectors = |vectors: &[ElementVector]| {
            let own = |&found: &ElementVector| {
                Some(ElementVector { node: *numbers.get(&found.node)?, ..found })
            };
            vectors.iter().filter_map(own).collect()
        };
        let text = |text: &Text| Some(Text { site: *numbers.get(&text.site)?, ..text.clone() });
        Self {
            columns: nodes.iter().map(|&node| *self.columns.get(node)?).collect(),
            lines: nodes.iter().map(|&node| *self.lines.get(node)?).collect(),
            sheet: self.sheet.as_ref().map(|sheet| Sheet {
                texts: sheet.texts.iter().filter_map(text).collect(),
                ..sheet.clone()
            }),
            pins: vectors(&self.pins),
            model: self.model.as_ref().map(|model| Model {
                vectors: vectors(&model.vectors),
                points: nodes.iter().map(|&node| model.points[node]).collect(),
                is_whole: model.is_whole,
            }),
            is_poset: self.is_poset,
        }
    }

    /// Whether left and right are the table's to decide.
    pub fn is_free(&self) -> bool {
        self.pins.is_empty() && self.model.is_none()
    }
}

#[derive(Debug, Clone)]
pub struct Layout {
    /// In cells, with the first node at x = 0 and the lowest node at y = 0.
    pub points: Vec<Point>,
    /// The fewest pairs found that make the order two-dimensional, if the method looked for them.
    pub extension: Option<AddedPairs>,
    /// The indices of the pins that had to give way.
    pub loosened: Vec<usize>,
}
