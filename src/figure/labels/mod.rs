//! Labels: what each node says, and where it says it.

mod placement;
mod spots;

use super::options::Labelling;
use super::text::wrap::Paragraph;
use crate::context::Context;
use crate::geometry::{Point, Rect};
use crate::lattice::Lattice;
pub use placement::Placement;
pub use spots::{Anchor, LINE_GAP, Scene, Side};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Attributes,
    Objects,
}

/// The names of one kind at one node.
#[derive(Debug, Clone)]
pub struct Caption {
    pub node: usize,
    pub kind: Kind,
    pub names: Vec<String>,
    /// The side that the author fixed.
    pub side: Option<Side>,
}

/// A caption in its place. Lengths are in millimetres.
#[derive(Debug, Clone)]
pub struct Label {
    pub node: usize,
    pub kind: Kind,
    pub text: Paragraph,
    /// The point of the text's box that is held fast: the one that faces the node.
    pub anchor: Anchor,
    /// From the node's centre to the anchor.
    pub offset: Point,
    pub has_leader: bool,
    pub rect: Rect,
}

pub fn captions(context: &Context, lattice: &Lattice, labelling: Labelling) -> Vec<Caption> {
    let mut captions = Vec::new();
    for (node, concept) in lattice.concepts.iter().enumerate() {
        let (objects, attributes) = match labelling {
            Labelling::None => continue,
            Labelling::Full => (concept.extent.clone(), concept.intent.clone()),
            Labelling::Reduced | Labelling::Counts => {
                (lattice.own_objects(node), lattice.own_attributes(node))
            }
        };
        let objects = match labelling {
            Labelling::Counts => vec![concept.extent.count_ones(..).to_string()],
            _ => objects.ones().map(|g| one_line(&context.objects[g])).collect(),
        };
        let attributes = attributes.ones().map(|m| one_line(&context.attributes[m])).collect();
        for (kind, mut names) in [(Kind::Attributes, attributes), (Kind::Objects, objects)] {
            Vec::retain(&mut names, |name| !name.is_empty());
            if !names.is_empty() {
                captions.push(Caption { node, kind, names, side: None });
            }
        }
    }
    captions
}

/// A cell of a spreadsheet can hold line breaks and tabs.
pub fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}

#[cfg(test)]
mod tests;
