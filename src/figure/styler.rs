//! Applies the touch-ups that move no node: `\highlight`, `\name`, `\place` and `\edge`.

use std::collections::{BTreeMap, BTreeSet};

use super::concept_name::{ConceptName, Resolver};
use super::edge;
use super::labels::{self, Kind, LabelText, Role};
use super::nested::Nesting;
use super::options::Nodes;
use super::touch_up::{Action, TouchUp};
use crate::diagnostic::{Diagnostic, Result};
use crate::lattice::Node;
use crate::page::Side;

use super::styles::TikzStyles;

/// The labels and the styles of a diagram while the touch-ups are applied to them.
pub struct Styler<'a> {
    pub resolver: Resolver<'a>,
    pub nesting: Option<&'a Nesting>,
    pub nodes: Nodes,
    pub label_texts: Vec<LabelText>,
    pub edge_labels: BTreeMap<usize, String>,
    pub styles: TikzStyles,
}

impl Styler<'_> {
    /// Applies the touch-ups and returns their errors. Names come first, since `\place` may be
    /// about one.
    pub fn apply_all(&mut self, touch_ups: &[TouchUp]) -> Vec<Diagnostic> {
        let (names, others): (Vec<_>, Vec<_>) =
            touch_ups.iter().partition(|own| own.action.name().is_some());
        names.into_iter().chain(others).filter_map(|touch_up| self.apply(touch_up).err()).collect()
    }

    fn apply(&mut self, touch_up: &TouchUp) -> Result<()> {
        let (order, node) =
            (&self.resolver.lattice.order, || self.resolver.node(&touch_up.concept));
        match &touch_up.action {
            Action::Move(_) | Action::Pin(_) | Action::Level(_) => Ok(()),
            Action::Highlight(highlight) => {
                let le = |a, b| self.nesting.map_or_else(|| order.le(a, b), |own| own.le(a, b));
                let edges = self.nesting.map_or(&order.edges, |own| &own.edges);
                let names = self.named_nodes();
                self.styles.highlight(edges, le, &names, node()?, highlight);
                Ok(())
            }
            Action::Place(side) => self.place(node()?, &touch_up.concept, *side),
            Action::Edge { other, style, label } => {
                self.edge([&touch_up.concept, other], style, label)
            }
            Action::Name { text, .. } => node().map(|node| self.name(node, text)),
        }
        .map_err(|error| error.at(&touch_up.span))
    }

    /// Applies an `\edge`. Styles add up, and a later label replaces an earlier one.
    fn edge(&mut self, ends: [&ConceptName; 2], style: &[String], label: &str) -> Result<()> {
        if self.nesting.is_some() {
            return Err(Diagnostic::error(
                "a nested diagram does not draw the edges of the lattice",
            )
            .hint("leave out `\\edge` or `nested`"));
        }
        let edge = edge::between(self.resolver, ends)?;
        self.styles.edges[edge].extend_from_slice(style);
        if !label.is_empty() {
            self.edge_labels.insert(edge, label.into());
        }
        Ok(())
    }

    /// The nodes whose labels stand in their place.
    fn named_nodes(&self) -> BTreeSet<Node> {
        self.label_texts.iter().filter(|_| self.nodes != Nodes::Dots).map(|own| own.node).collect()
    }

    /// Applies a `\name`, which replaces an earlier one. It stands on the side where the node has
    /// no label yet.
    fn name(&mut self, node: Node, text: &str) {
        self.label_texts
            .retain(|label_text| (label_text.node, label_text.role) != (node, Role::Name));
        let is_taken = |is_above: bool| {
            self.label_texts.iter().any(|own| (own.node, own.is_above) == (node, is_above))
        };
        let is_above = match (is_taken(true), is_taken(false)) {
            (above, below) if above != below => below,
            _ => labels::has_room_above(&self.resolver.lattice.order, node),
        };
        let label_text =
            LabelText::new(node, Kind::Objects, Role::Name, is_above, vec![text.into()]);
        self.label_texts.extend((!text.is_empty()).then_some(label_text));
    }

    /// Applies a `\place`. One object or attribute means its own label. Anything else means the
    /// node's `\name`, if it has one.
    fn place(&mut self, node: Node, concept: &ConceptName, side: Side) -> Result<()> {
        let is_listing = |label_text: &LabelText| match label_text.role {
            Role::Element => true,
            Role::Name => false,
            _ => concept.kind().is_none_or(|kind| kind == label_text.kind),
        };
        let at_node = || self.label_texts.iter().filter(|label_text| label_text.node == node);
        let has_name = at_node().any(|label_text| label_text.role == Role::Name);
        // Where a label stands in the place of the node, only a `\name` beside it can be placed.
        let is_replaced = self.named_nodes().contains(&node);
        if is_replaced && !(has_name && at_node().count() > 1) {
            return Err(Diagnostic::error("this label stands in the place of its node")
                .hint("`\\move` moves the node, and `nodes=dots` sets labels beside their nodes"));
        }
        let means_name = has_name
            && (is_replaced
                || self.resolver.single(concept).is_none()
                || !at_node().any(is_listing));
        let is_meant = |label_text: &LabelText| {
            label_text.node == node
                && if means_name { label_text.role == Role::Name } else { is_listing(label_text) }
        };
        if !self.label_texts.is_empty() && !self.label_texts.iter().any(is_meant) {
            return Err(Diagnostic::error(format!("node {node} has no such label to place"))
                .hint("name an object or an attribute, as in `\\place{obj=Ceres}{left}`"));
        }
        self.label_texts
            .iter_mut()
            .filter(|label_text| is_meant(label_text))
            .for_each(|label_text| label_text.side = Some(side));
        Ok(())
    }
}
