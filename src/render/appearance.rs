//! How the parts of a diagram look, as far as the templates and the pictures have to agree on it.

use super::pen::Pen;
use crate::figure::Diagram;
use crate::figure::labels::{Kind, PlacedLabel, Role};
use crate::figure::printed::PrintedDiagram;
use crate::figure::text::LINE_HEIGHT;
use crate::geometry::mm::{Point, Rect};
use crate::geometry::{Mm, point};
use crate::lattice::Node;
use crate::page::Points;

/// White space around a picture.
const CANVAS_MARGIN: Mm = Mm(1.5);
/// The radius of the corners of a frame around a name.
pub const CORNER: Mm = Mm(0.5);
/// The width of an edge on paper.
pub const EDGE_WIDTH: Points = Points(0.5);
/// The width of the rim of a node on paper.
pub const NODE_WIDTH: Points = Points(0.6);
/// The colour of the pairs in a nested diagram that are no concepts, and of their edges.
const FAINT: &str = "black!50";
/// The diameter of a faint node of a nested diagram over that of a concept's node.
pub const FAINT_SIZE: f64 = 0.4;
/// The width of a line between two boxes on paper.
pub const LINK_WIDTH: Points = Points(0.8);

/// The bounds of the diagram with the margin of a picture.
pub fn canvas(printed: &PrintedDiagram) -> Rect {
    printed.bounds.padded(CANVAS_MARGIN, CANVAS_MARGIN)
}

/// The TikZ options of a node, which may be no concept.
pub fn node_style(diagram: &Diagram, node: Node) -> Vec<String> {
    let faint = || vec![format!("draw={FAINT}"), format!("fill={FAINT}")];
    node.entry(&diagram.styles.nodes).cloned().unwrap_or_else(faint)
}

/// The TikZ options of an edge, whose ends may be no concepts.
pub fn edge_style(diagram: &Diagram, edge: usize) -> Vec<String> {
    let ((lower, upper), own) = (diagram.edges()[edge], diagram.styles.edges[edge].clone());
    let is_faint = lower.max(upper).index() >= diagram.lattice.concepts.len();
    if is_faint { [faint_edge(&diagram.printed), own].concat() } else { own }
}

pub fn faint_edge(printed: &PrintedDiagram) -> Vec<String> {
    vec![format!("draw={FAINT}"), format!("line width={:.1}pt", 0.3 * printed.scale)]
}

/// Whether a name that is a node, and has these options, has a frame.
pub fn is_framed(printed: &PrintedDiagram, options: &[String]) -> bool {
    printed.has_frames || options.iter().any(|own| own == "draw" || own.starts_with("draw="))
}

pub fn font_size(label: &PlacedLabel, printed: &PrintedDiagram) -> Points {
    if label.role.edge().is_some() { printed.edge_font_size } else { printed.font_size }
}

/// Where a line of a label stands: on its baseline, at the side to which it is flushed.
pub fn baseline(label: &PlacedLabel, printed: &PrintedDiagram, line: usize) -> Point {
    let x = match label.anchor.x {
        -1 => label.rect.min.x,
        0 => label.rect.centre().x,
        _ => label.rect.max.x,
    };
    let line_height = (font_size(label, printed) * LINE_HEIGHT).millimetres();
    point(x, label.rect.max.y - label.text.ascent - line as f64 * line_height)
}

/// The colour of a line with these options.
pub fn stroke(diagram: &Diagram, style: &[String]) -> String {
    Pen::of(&diagram.styles.at_once(style), Points(0.0)).colour
}

/// What templates and JSON call the kind of a label.
pub fn label_kind(label: &PlacedLabel) -> &'static str {
    match label.role {
        Role::Name => "name",
        Role::Edge(_) => "edge",
        _ => kind(label.kind),
    }
}

pub fn kind(kind: Kind) -> &'static str {
    if kind == Kind::Attributes { "attributes" } else { "objects" }
}
