//! The template variables for the boxes of a nested diagram.

use serde_json::{Value, json};

use super::appearance::{FAINT_SIZE, LINK_WIDTH, stroke};
use super::numbers::{millimetres, rounded};
use crate::figure::Diagram;
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::point;
use crate::lattice::Node;

/// The variable `nested`, or `None` for a plain diagram. `unit` is how many cells the templates
/// count as one, and `labels` are those of the boxes.
pub fn variables(
    diagram: &Diagram,
    unit: f64,
    mut labels: Vec<Value>,
    on_canvas: &dyn Fn(Point) -> Point,
) -> Option<Value> {
    let (nesting, printed, coordinates) =
        (diagram.node_layout.nesting()?, &diagram.printed, diagram.coordinates());
    let box_grid = printed.box_grid?;
    let at = |p: Point| {
        let [x, y, left, top] = [p.x, p.y, on_canvas(p).x, on_canvas(p).y].map(millimetres);
        json!({"x": x, "y": y, "left": left, "top": top})
    };
    for label in &mut labels {
        label["node"] = json!(nesting.outer(Node::new(label["node"].as_u64()? as usize)));
    }
    let rect = |rect: &Rect| {
        let (from, to) = (point(rect.min.x, rect.max.y), point(rect.max.x, rect.min.y));
        json!({"from": at(from), "to": at(to), "centre": at(rect.centre())})
    };
    let link = |(Segment { from, to }, style): (&Segment, &Vec<String>)| json!({"from": at(*from), "to": at(*to), "style": style.join(", "), "stroke": stroke(diagram, style)});
    let styles = &diagram.styles.edges[nesting.inner_edges().len()..];
    let diameter = FAINT_SIZE * 2.0 * printed.radius;
    Some(json!({
        "width": millimetres(box_grid.size.x),
        "height": millimetres(box_grid.size.y),
        "line_width": rounded(LINK_WIDTH.0 * printed.scale, 100.0),
        "corner": millimetres(box_grid.corner()),
        "diameter": rounded(diameter, 1e3),
        "circle_size": rounded(diameter / (printed.cell.x * unit), 1e4),
        "boxes": coordinates.boxes.iter().map(rect).collect::<Vec<_>>(),
        "edges": coordinates.links.iter().zip(styles).map(link).collect::<Vec<_>>(),
        "labels": labels,
    }))
}
