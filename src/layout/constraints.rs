//! What a layout is told besides the order, and what it returns. It learns sizes, pins and a model,
//! but never a name.

use std::collections::HashMap;

use super::extension::AddedPairs;
use crate::geometry::Point;
use crate::lattice::{Edge, Node};
use crate::page::{LabelSpec, PageSpec};

/// All that the table, the page and the author ask of a layout.
#[derive(Debug, Clone, Default)]
pub struct Constraints {
    /// For each node, the first column of the table whose attribute concept it is.
    pub columns: Vec<Option<usize>>,
    /// For each node that the author puts on a line, how many of the author's lines are below it.
    pub lines: Vec<Option<usize>>,
    /// The room and the estimated sizes of the labels, unless the page is to have no say.
    pub page_spec: Option<PageSpec>,
    /// The vectors that the author fixed. Where two cannot both be kept, the later gives way.
    pub pins: Vec<ElementVector>,
    pub model: Option<Model>,
    /// Whether the order is neither a lattice nor the upper part of one.
    pub is_poset: bool,
}

/// The vector, in cells, of the irreducible object or attribute whose concept `node` is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ElementVector {
    pub is_object: bool,
    pub node: Node,
    pub vector: Point,
}

/// An edge, and the direction that a pin or a model asks of it, as a unit vector.
pub type EdgeDirection = (Edge, [f32; 2]);

/// The drawing of another figure, which this one is to resemble because of the option `like`.
#[derive(Debug, Clone)]
pub struct Model {
    /// The model's vectors for the objects and attributes that both figures have.
    pub vectors: Vec<ElementVector>,
    /// For each node, the place of its nearest counterpart in the model.
    pub points: Vec<Point>,
    /// Whether the model has as many nodes as this order.
    pub is_whole: bool,
}

impl Constraints {
    /// These constraints with node `v` called `number[v]`.
    pub fn renumbered(&self, number: &[Node]) -> Self {
        self.restricted(&crate::lattice::inverse(number))
    }

    /// The constraints on these nodes alone, which are numbered as they are listed.
    pub fn restricted(&self, nodes: &[Node]) -> Self {
        let numbers: HashMap<Node, Node> =
            nodes.iter().copied().zip(Node::all(nodes.len())).collect();
        let vectors = |vectors: &[ElementVector]| {
            let own = |&found: &ElementVector| {
                Some(ElementVector { node: *numbers.get(&found.node)?, ..found })
            };
            vectors.iter().filter_map(own).collect()
        };
        let label_spec = |label_spec: &LabelSpec| {
            Some(LabelSpec {
                site: numbers.get(&Node::new(label_spec.site))?.index(),
                ..label_spec.clone()
            })
        };
        Self {
            columns: nodes.iter().map(|&node| *node.entry(&self.columns)?).collect(),
            lines: nodes.iter().map(|&node| *node.entry(&self.lines)?).collect(),
            page_spec: self.page_spec.as_ref().map(|page_spec| PageSpec {
                labels: page_spec.labels.iter().filter_map(label_spec).collect(),
                ..page_spec.clone()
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

    /// Whether neither pins nor a model steer the layout, so that the table decides left and right.
    pub fn is_free(&self) -> bool {
        self.pins.is_empty() && self.model.is_none()
    }
}

/// The result of laying out an order.
#[derive(Debug, Clone)]
pub struct Layout {
    /// The nodes in cells, with the first at x = 0 and the lowest at y = 0.
    pub points: Vec<Point>,
    /// The fewest pairs found that make the order two-dimensional, if the method looked for them.
    pub extension: Option<AddedPairs>,
    /// The indices of the pins that had to give way.
    pub loosened: Vec<usize>,
}
