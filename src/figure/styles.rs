//! The TikZ options that highlights, shades and `\edge` give to nodes and edges.

use std::collections::BTreeSet;

use super::Request;
use super::options::Nodes;
use super::tikz_options::{self, option};
use super::touch_up::Highlight;
use crate::lattice::{Edge, Lattice, Node};

/// TikZ options for each node and each edge.
#[derive(Debug, Clone)]
pub struct TikzStyles {
    pub nodes: Vec<Vec<String>>,
    pub edges: Vec<Vec<String>>,
    pub overlays: Vec<Overlay>,
    /// The factor by which lines are heavier than on paper, as on a poster.
    scale: f64,
}

/// A highlight on some slides. Nodes and edges have the names of its styles among their options.
#[derive(Debug, Clone)]
pub struct Overlay {
    pub slides: String,
    /// The name and the options of its style for dots, for edges, and for names if they are nodes.
    pub styles: Vec<(String, Vec<String>)>,
}

impl TikzStyles {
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

    /// Styles `node`, and its filter or ideal with their edges if the highlight asks for those.
    /// `names` are the nodes whose labels stand in their place.
    pub(super) fn highlight(
        &mut self,
        edges: &[Edge],
        le: impl Fn(Node, Node) -> bool,
        names: &BTreeSet<Node>,
        node: Node,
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
        let mut styles = [style.to_vec(), edge_style, tikz_options::for_name(style)];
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
            |v: Node| v == node || highlight.up && le(node, v) || highlight.down && le(v, node);
        for v in Node::all(self.nodes.len()).filter(|&v| is_in(v)) {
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
    // The percentage of black for a concept with all objects. Full black is left to highlights, and
    // a name has to stay legible.
    let darkest = if request.nodes() == Nodes::Dots { 75 } else { 40 };
    let all = request.context.objects.len().max(1);
    lattice
        .concepts
        .iter()
        .map(move |concept| (darkest * concept.extent.count_ones(..)).div_ceil(all))
}
