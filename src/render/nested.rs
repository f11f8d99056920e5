//! The boxes and factors of a nested diagram, for templates and for JSON.

use serde_json::{Value, json};

use super::json::corners;
use super::variables::{exact, millimetres, rounded, stroke};
use crate::figure::Diagram;
use crate::figure::nested::{Factor, INNER, Nesting, OUTER};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::point;

/// The diameter of a faint node over that of a full one.
pub const FAINT_SIZE: f64 = 0.4;
/// Of a line between two boxes, in points.
pub const LINK_WIDTH: f64 = 0.8;

/// `unit` is how many cells the templates count as one, and `labels` are those of the boxes.
pub fn variables(
    diagram: &Diagram,
    unit: f64,
    mut labels: Vec<Value>,
    on_canvas: &dyn Fn(Point) -> Point,
) -> Option<Value> {
    let (nesting, picture, plan) = (diagram.shape.nesting()?, &diagram.picture, diagram.plan());
    let frame = picture.frame?;
    let at = |p: Point| {
        let [x, y, left, top] = [p.x, p.y, on_canvas(p).x, on_canvas(p).y].map(millimetres);
        json!({"x": x, "y": y, "left": left, "top": top})
    };
    for label in &mut labels {
        label["node"] = json!(nesting.outer(label["node"].as_u64()? as usize));
    }
    let rect = |rect: &Rect| {
        let (from, to) = (point(rect.min.x, rect.max.y), point(rect.max.x, rect.min.y));
        json!({"from": at(from), "to": at(to), "centre": at(rect.centre())})
    };
    let link = |(Segment { from, to }, style): (&Segment, &Vec<String>)| json!({"from": at(*from), "to": at(*to), "style": style.join(", "), "stroke": stroke(diagram, style)});
    let styles = &diagram.styles.edges[nesting.inner_edges().len()..];
    let diameter = FAINT_SIZE * 2.0 * picture.radius;
    Some(json!({
        "width": millimetres(frame.size.x),
        "height": millimetres(frame.size.y),
        "line_width": rounded(LINK_WIDTH * picture.scale, 100.0),
        "corner": millimetres(frame.corner()),
        "diameter": rounded(diameter, 1e3),
        "circle_size": rounded(diameter / (picture.cell.x * unit), 1e4),
        "boxes": plan.boxes.iter().map(rect).collect::<Vec<_>>(),
        "edges": plan.links.iter().zip(styles).map(link).collect::<Vec<_>>(),
        "labels": labels,
    }))
}

pub fn json(diagram: &Diagram, nesting: &Nesting) -> Value {
    let plan = diagram.plan();
    let [mut outer, inner] = [OUTER, INNER].map(|at| factor(&nesting.factors[at]));
    for (at, &rect) in plan.boxes.iter().enumerate() {
        outer["nodes"][at]["box"] = json!(corners(rect));
    }
    outer["lines"] = plan
        .links
        .iter()
        .map(|link| json!(corners(Rect { min: link.from, max: link.to })))
        .collect();
    json!({"outer": outer, "inner": inner})
}

fn factor(factor: &Factor) -> Value {
    let drawing = factor.drawing();
    let nodes = factor.lattice().concepts.iter().zip(drawing.points).map(|(concept, p)| {
        let intent: Vec<usize> = concept.intent.ones().map(|at| factor.attributes[at]).collect();
        json!({"intent": intent, "x": exact(p.x), "y": exact(p.y)})
    });
    json!({"attributes": factor.attributes, "nodes": nodes.collect::<Vec<_>>(), "edges": drawing.edges})
}
