//! An author's corrections: `\pin`, `\move`, `\level`, `\highlight`, `\place`, `\name` and `\edge`.

use super::concept_name::ConceptName;
use crate::diagnostic::{Diagnostic, Result, Span, nearest, quoted};
use crate::geometry::Point;
use crate::page::Side;

/// One of these commands, with the concept that it is about.
#[derive(Debug, Clone)]
pub struct TouchUp {
    pub concept: ConceptName,
    pub action: Action,
    /// The whole command.
    pub span: Span,
}

/// What a touch-up does to its concept.
#[derive(Debug, Clone)]
pub enum Action {
    /// Fixes the vector of an object or an attribute, in cells.
    Pin(Point),
    /// Moves the node by so many cells.
    Move(Point),
    /// Puts the node on the line with this number. A `\level` gives one such touch-up for each of
    /// its elements.
    Level(u64),
    Highlight(Highlight),
    Place(Side),
    /// Names the concept. A list of concepts inherits the names of the block that it is `from`.
    Name {
        text: String,
        is_inherited: bool,
    },
    /// TikZ options and a label, either of which may be empty, for the edge to the `other` node.
    Edge {
        other: ConceptName,
        style: Vec<String>,
        label: String,
    },
}

impl Action {
    /// Whether it has a say in where the nodes stand.
    pub fn arranges(&self) -> bool {
        matches!(self, Self::Pin(_) | Self::Move(_) | Self::Level(_))
    }

    pub fn is_level(&self) -> bool {
        matches!(self, Self::Level(_))
    }

    /// Whether it was made for dots in an additive drawing, which an order then keeps by default.
    pub fn presumes_dots(&self) -> bool {
        matches!(self, Self::Pin(_) | Self::Move(_) | Self::Place(_))
    }

    /// The TeX that it adds to the figure.
    pub fn printed(&self) -> Option<&str> {
        match self {
            Self::Edge { label, .. } => Some(label),
            _ => self.name(),
        }
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name { text, .. } => Some(text),
            _ => None,
        }
    }
}

/// The style of a `\highlight`, and whether it goes `up` to the node's filter and `down` to its
/// ideal.
#[derive(Debug, Clone, Default)]
pub struct Highlight {
    /// TikZ options for the nodes, each `key` or `key=value`.
    pub style: Vec<String>,
    pub up: bool,
    pub down: bool,
    /// The slides of a beamer frame on which it shows, such as `2-`, unless it always does.
    pub overlay: Option<String>,
}

/// The sides that `\place` takes, each with its direction along x and y.
pub const SIDES: [(&str, i8, i8); 8] = [
    ("left", -1, 0),
    ("right", 1, 0),
    ("above", 0, 1),
    ("below", 0, -1),
    ("above left", -1, 1),
    ("above right", 1, 1),
    ("below left", -1, -1),
    ("below right", 1, -1),
];

pub fn side(word: &Span) -> Result<Side> {
    let found = SIDES.iter().find(|(name, ..)| *name == word.text());
    found.map(|&(_, x, y)| Side { x, y }).ok_or_else(|| {
        let guess = nearest(word.text(), SIDES.map(|side| side.0)).unwrap_or_default();
        Diagnostic::error(format!("unknown side {}", quoted(word.text())))
            .at(word)
            .hint(format!("did you mean `{guess}`? Sides are left, right, above, below, and pairs such as `above left`"))
    })
}
