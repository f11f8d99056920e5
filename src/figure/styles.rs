//! What highlights, names, sides and `\edge` do to a figure whose nodes stand.

use std::collections::{BTreeMap, BTreeSet};

use super::concept_name::{ConceptName, Resolver};
use super::labels::{self, Caption, Kind, Role};
use super::nested::Nesting;
use super::options::Nodes;
use super::touch_up::{Action, Highlight, TouchUp};
use super::{Request, edge, tint};
use crate::diagnostic::{Diagnostic, Result};
use crate::lattice::{Edge, Lattice};
use crate::page::Side;

/// TikZ options for each node and each edge.
#[derive(Debug, Clone)]
pub struct Styles {
    pub nodes: Vec<Vec<String>>,
    pub edges: Vec<Vec<String>>,
    pub overlays: Vec<Overlay>,
    /// How much heavier than on paper lines are.
    scale: f64,
}

/// A highlight on some slides. Nodes and edges have the names of its styles among their options.
#[derive(Debug, Clone)]
pub struct Overlay {
    pub slides: String,
    /// The name and the options of its style for dots, for edges, and for names if they are nodes.
    pub styles: Vec<(String, Vec<String>)>,
}

/// What the touch-ups act on that leave the nodes where they are.
pub struct Draft<'a> {
    pub resolver: Resolver<'a>,
    pub nesting: Option<&'a Nesting>,
    pub nodes: Nodes,
    pub captions: Vec<Caption>,
    pub edge_labels: BTreeMap<usize, String>,
    pub styles: Styles,
}

impl Draft<'_> {
    /// Returns the errors. Names come first, since `\place` may be about one.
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

    /// Styles add up, and a later label replaces an earlier one.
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
    fn named_nodes(&self) -> BTreeSet<usize> {
        self.captions.iter().filter(|_| self.nodes != Nodes::Dots).map(|own| own.node).collect()
    }

    /// A later name replaces an earlier one. It stands where the node has no label yet.
    fn name(&mut self, node: usize, text: &str) {
        self.captions.retain(|caption| (caption.node, caption.role) != (node, Role::Name));
        let is_taken = |is_above: bool| {
            self.captions.iter().any(|own| (own.node, own.is_above) == (node, is_above))
        };
        let is_above = match (is_taken(true), is_taken(false)) {
            (above, below) if above != below => below,
            _ => labels::has_room_above(&self.resolver.lattice.order, node),
        };
        let caption = Caption::new(node, Kind::Objects, Role::Name, is_above, vec![text.into()]);
        self.captions.extend((!text.is_empty()).then_some(caption));
    }

    /// One object or attribute means its own label. Anything else means the node's name, if it has one.
    fn place(&mut self, node: usize, concept: &ConceptName, side: Side) -> Result<()> {
        let is_listing = |caption: &Caption| match caption.role {
            Role::Element => true,
            Role::Name => false,
            _ => concept.kind().is_none_or(|kind| kind == caption.kind),
        };
        let at_node = || self.captions.iter().filter(|caption| caption.node == node);
        let has_name = at_node().any(|caption| caption.role == Role::Name);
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
        let is_meant = |caption: &Caption| {
            caption.node == node
                && if means_name { caption.role == Role::Name } else { is_listing(caption) }
        };
        if !self.captions.is_empty() && !self.captions.iter().any(is_meant) {
            return Err(Diagnostic::error(format!("node {node} has no such label to place"))
                .hint("name an object or an attribute, as in `\\place{obj=Ceres}{left}`"));
        }
        self.captions
            .iter_mut()
            .filter(|caption| is_meant(caption))
            .for_each(|caption| caption.side = Some(side));
        Ok(())
    }
}

impl Styles {
    pub fn plain(nodes: usize, edges: usize, scale: f64) -> Self {
        let (nodes, edges) = (vec![Vec::new(); nodes], vec![Vec::new(); edges]);
        Self { nodes, edges, overlays: Vec::new(), scale }
    }

    /// Fills each node with so many percent of black. Highlights come later, and so win.
    pub fn shade(&mut self, shades: impl Iterator<Item = usize>) {
        for (style, shade) in self.nodes.iter_mut().zip(shades) {
            style.push(format!("fill=black!{shade}"));
        }
    }

    /// The options of a node or an edge where all overlays show.
    pub fn at_once(&self, options: &[String]) -> Vec<String> {
        let named = |option: &String| {
            self.overlays
                .iter()
                .flat_map(|overlay| &overlay.styles)
                .find(|style| style.0 == *option)
        };
        options
            .iter()
            .flat_map(|option| named(option).map_or(vec![option.clone()], |style| style.1.clone()))
            .collect()
    }

    fn highlight(
        &mut self,
        edges: &[Edge],
        le: impl Fn(usize, usize) -> bool,
        names: &BTreeSet<usize>,
        node: usize,
        highlight: &Highlight,
    ) {
        let default = ["fill=black".to_string()];
        let style = if highlight.style.is_empty() { &default[..] } else { &highlight.style };
        // A pale fill would make edges fade, so they take the colour at its full strength.
        let colour = option(style, "draw").or(option(style, "color"));
        let fill = option(style, "fill")
            .and_then(|fill| fill.split('!').next())
            .filter(|&fill| fill != "white" && fill != "none");
        let stroke = colour.or(fill).map(|colour| format!("draw={colour}"));
        let edge_style: Vec<String> =
            stroke.into_iter().chain([format!("line width={:.1}pt", 1.1 * self.scale)]).collect();
        let mut styles = [style.to_vec(), edge_style, tint::for_name(style)];
        if let Some(slides) = highlight.overlay.clone() {
            let named = |(kind, style): (&str, &mut Vec<String>)| {
                let name = format!("dimtex {kind} {}", self.overlays.len() + 1);
                (name.clone(), std::mem::replace(style, vec![name]))
            };
            let kinds =
                ["nodes", "edges"].into_iter().chain((!names.is_empty()).then_some("names"));
            let styles = kinds.zip(&mut styles).map(named).collect();
            self.overlays.push(Overlay { slides, styles });
        }
        let [for_dot, edge_style, for_name] = &styles;

        let is_in =
            |v: usize| v == node || highlight.up && le(node, v) || highlight.down && le(v, node);
        for v in (0..self.nodes.len()).filter(|&v| is_in(v)) {
            self.nodes[v].extend_from_slice(if names.contains(&v) { for_name } else { for_dot });
        }
        for (styles, &(lower, upper)) in self.edges.iter_mut().zip(edges) {
            if highlight.up && le(node, lower) || highlight.down && le(upper, node) {
                styles.extend_from_slice(edge_style);
            }
        }
    }
}

/// For each concept, the percentage of black that `shade` fills its node with.
pub fn shades(request: Request, lattice: &Lattice) -> impl Iterator<Item = usize> {
    // The percentage for all objects. Black is left to highlights, and a name has to stay legible.
    let darkest = if request.nodes() == Nodes::Dots { 75 } else { 40 };
    let all = request.context.objects.len().max(1);
    lattice
        .concepts
        .iter()
        .map(move |concept| (darkest * concept.extent.count_ones(..)).div_ceil(all))
}

/// The last value that a style gives to `key`.
pub fn option<'a>(style: &'a [String], key: &str) -> Option<&'a str> {
    style.iter().rev().find_map(|option| option.strip_prefix(key)?.strip_prefix('='))
}
