//! Labels: what each one says, and where it ends up.
//!
//! [`label_texts`] makes a [`LabelText`] for the attributes and for the objects of each node. The
//! model of the page sees only its sizes, as a `LabelSpec`, and answers with a `LabelPosition`.
//! Text and position together make a [`PlacedLabel`].

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::options::{Labelling, Options};
use super::percent::percentages;
use super::text::wrap::{self, Paragraph};
pub use crate::context::Kind;
use crate::context::{Context, Notation};
use crate::geometry::mm::{Point, Rect};
use crate::page::Points;

use crate::lattice::{Lattice, Node, NodeSet, Order};
use crate::page::{AllowedPlaces, Anchor, Attachment, Side};

/// What a label is to its node.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// The attributes of a concept, which stand above its node, or its objects, which stand below.
    Members,
    /// An element of an order, which may stand on any side.
    Element,
    /// What `\name` calls the concept. It is TeX whatever the table is, and may stand on any side too.
    Name,
    /// The outer attributes of a nested diagram, which stand at a box.
    Outer,
    /// The inner attributes of a nested diagram, which stand at a node of the top box.
    Inner,
    /// What `\edge` says of the edge with this index. It is TeX, and the label's `node` is the
    /// edge's lower end.
    Edge(usize),
}

impl Role {
    /// The index of the edge that the label stands at, if it is the label of one.
    pub fn edge(self) -> Option<usize> {
        if let Self::Edge(edge) = self { Some(edge) } else { None }
    }

    pub fn notation(self, of_table: Notation) -> Notation {
        if matches!(self, Self::Name | Self::Edge(_)) { Notation::Tex } else { of_table }
    }
}

/// What a label says before it is placed: the names of one kind at one node.
#[derive(Debug, Clone)]
pub struct LabelText {
    pub node: Node,
    pub kind: Kind,
    pub role: Role,
    /// Whether it belongs above its node.
    pub is_above: bool,
    pub names: Vec<String>,
    /// The side that the author fixed.
    pub side: Option<Side>,
    /// Whether it stands in the place of its node.
    pub is_node: bool,
    /// If the label stands in the place of its node and lists attributes, the objects that are set
    /// below them.
    pub below: Vec<String>,
}

impl LabelText {
    pub fn new(node: Node, kind: Kind, role: Role, is_above: bool, names: Vec<String>) -> Self {
        Self { node, kind, role, is_above, names, side: None, is_node: false, below: Vec::new() }
    }

    pub fn allowed(&self) -> AllowedPlaces {
        let attachment = match self.role {
            _ if self.is_node => Attachment::Node,
            Role::Edge(_) => Attachment::Edge,
            Role::Members | Role::Inner => Attachment::Sided,
            Role::Element | Role::Name => Attachment::Free,
            Role::Outer => Attachment::Boxed,
        };
        AllowedPlaces { attachment, is_above: self.is_above, side: self.side }
    }
}

/// A label that is broken into lines and put in its place.
#[derive(Debug, Clone)]
pub struct PlacedLabel {
    pub node: Node,
    pub kind: Kind,
    pub role: Role,
    pub text: Paragraph,
    /// The point of the text's box that is held fast: the one that faces the node.
    pub anchor: Anchor,
    /// The vector from the node's centre to the anchor.
    pub offset: Point,
    pub has_leader: bool,
    /// How many edges run behind it, which its ground has to hide.
    pub masked: usize,
    pub rect: Rect,
    /// If it stands in the place of its node, the box at which the edges stop.
    pub outline: Option<Rect>,
    /// How many of its first lines list attributes.
    pub attribute_lines: usize,
}

impl PlacedLabel {
    /// Whether the line with this index lists attributes or objects.
    pub fn kind_of_line(&self, line: usize) -> Kind {
        if line < self.attribute_lines { Kind::Attributes } else { Kind::Objects }
    }
}

/// Puts the whole label of each node in its place. A `\name` stays beside a node that has another label.
pub fn in_nodes(label_texts: &[LabelText]) -> Vec<LabelText> {
    let (mut nodes, mut others) = (BTreeMap::<Node, LabelText>::new(), Vec::new());
    for label_text in label_texts.iter().cloned() {
        match (label_text.role, nodes.get_mut(&label_text.node)) {
            (Role::Name, Some(_)) => others.push(label_text),
            (_, Some(attributes)) => attributes.below = label_text.names,
            (_, None) => {
                _ = nodes.insert(label_text.node, LabelText { is_node: true, ..label_text })
            }
        }
    }
    nodes.into_values().chain(others).collect()
}

/// What the labels of a plain diagram say.
pub fn label_texts(context: &Context, lattice: &Lattice, options: &Options) -> Vec<LabelText> {
    let mut label_texts = Vec::new();
    // In an order, each object is the attribute of the same name.
    let has_elements =
        context.is_order && matches!(options.labels, Labelling::Reduced | Labelling::Keys);
    let role = if has_elements { Role::Element } else { Role::Members };
    let sizes = extent_sizes(context, lattice, options, context.notation);
    for node in lattice.order.nodes() {
        for kind in [Kind::Attributes, Kind::Objects].into_iter().skip(usize::from(has_elements)) {
            let names = match (&sizes, kind) {
                (Some(sizes), Kind::Objects) => vec![sizes[node].clone()],
                _ => names(context, kind, members(lattice, node, kind, options).ones(), options),
            };
            let is_above = if has_elements {
                has_room_above(&lattice.order, node)
            } else {
                kind == Kind::Attributes
            };
            label_texts.extend(
                (!names.is_empty()).then(|| LabelText::new(node, kind, role, is_above, names)),
            );
        }
    }
    label_texts
}

/// The size of each concept's extent as it is printed, if sizes stand in place of the objects.
pub fn extent_sizes(
    context: &Context,
    lattice: &Lattice,
    options: &Options,
    notation: Notation,
) -> Option<Vec<String>> {
    let counts = lattice.concepts.iter().map(|concept| concept.extent.count_ones(..));
    options.labelling(context).has_sizes().then(|| sizes(context, counts, options, notation))
}

/// Numbers of objects as they are printed: with `labels=percent`, in shares of all objects.
pub fn sizes(
    context: &Context,
    counts: impl Iterator<Item = usize>,
    options: &Options,
    notation: Notation,
) -> Vec<String> {
    if options.labels != Labelling::Percent {
        return counts.map(|count| count.to_string()).collect();
    }
    percentages(&counts.map(|count| (count, context.objects.len())).collect::<Vec<_>>(), notation)
}

/// The objects or the attributes that a node's label lists.
pub fn members(lattice: &Lattice, node: Node, kind: Kind, options: &Options) -> FixedBitSet {
    match (options.labels, kind) {
        (Labelling::None, _) | (Labelling::Intents, Kind::Objects) => FixedBitSet::new(),
        (Labelling::Full | Labelling::Intents, Kind::Attributes) => {
            lattice.concepts[node].intent.clone()
        }
        (Labelling::Full, Kind::Objects) => lattice.concepts[node].extent.clone(),
        (_, Kind::Attributes) => lattice.own_attributes(node),
        (_, Kind::Objects) => lattice.own_objects(node),
    }
}

/// What a label says of these members.
pub fn names(
    context: &Context,
    kind: Kind,
    members: impl Iterator<Item = usize>,
    options: &Options,
) -> Vec<String> {
    let all = context.names(kind);
    match options.labels {
        Labelling::Keys => in_a_row(abridged(members, options.max_names, |at| key(kind, at))),
        _ => abridged(members.filter(|&at| !all[at].is_empty()), options.max_names, |at| {
            one_line(&all[at])
        }),
    }
}

/// Whether fewer edges leave the node upwards, or as many and it lies in the upper half.
pub fn has_room_above(order: &Order, node: Node) -> bool {
    let room = |covers: &[Vec<Node>], beyond: &[NodeSet]| {
        (covers[node].len(), beyond[node].count_ones(..))
    };
    room(&order.upper_covers, &order.filters) < room(&order.lower_covers, &order.ideals)
}

/// The names of the first `most` members, and how many more there are.
pub fn abridged(
    mut members: impl Iterator<Item = usize>,
    most: usize,
    name: impl Fn(usize) -> String,
) -> Vec<String> {
    let mut names: Vec<String> = members.by_ref().take(most).map(name).collect();
    names.extend(Some(members.count()).filter(|&more| more > 0).map(wrap::and_more));
    names
}

/// Joins two to four keys into one line. They are too short to stand one below the other.
fn in_a_row(keys: Vec<String>) -> Vec<String> {
    const MOST_IN_A_ROW: usize = 4;
    if (2..=MOST_IN_A_ROW).contains(&keys.len()) { vec![keys.join(", ")] } else { keys }
}

/// `a` to `z` and then `aa` for attributes, and numbers from 1 for objects.
pub fn key(kind: Kind, index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    match kind {
        Kind::Objects => (index + 1).to_string(),
        Kind::Attributes if index < 26 => letter.into(),
        Kind::Attributes => format!("{}{letter}", key(kind, index / 26 - 1)),
    }
}

/// Whether the names alone would cover the room, so that no search could make them fit.
pub fn are_hopeless(label_texts: &[LabelText], font_size: Points, room: Point) -> bool {
    /// The area of a word without its letters, in square ems. With them it is less than any word
    /// takes.
    const WORD_AREA: f64 = 1.0;
    /// The area of about one letter, in square ems.
    const LETTER_AREA: f64 = 0.45;
    // A command may print as one sign, however long its name is.
    let area = |name: &String| {
        if name.contains('\\') { 0.0 } else { LETTER_AREA * name.chars().count() as f64 }
    };
    let ems: f64 = label_texts
        .iter()
        .flat_map(|own| own.names.iter().chain(&own.below))
        .map(|name| WORD_AREA + area(name))
        .sum();
    ems * font_size.millimetres().0.powi(2) > room.area()
}

/// The name with spaces for the line breaks and tabs that a cell of a spreadsheet can hold.
pub fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}

#[cfg(test)]
mod tests;
