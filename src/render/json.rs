//! A diagram as JSON: see docs/formats.md.

use serde_json::{Value, json};

use super::appearance::label_kind;
use super::numbers::{corners, exact, rounded};
use crate::figure::labels::{PlacedLabel, Role};
use crate::figure::legend::LegendEntry;
use crate::figure::nested::{Factor, INNER, Nesting, OUTER};
use crate::figure::pins::NamedVector;
use crate::figure::{Diagram, Request, styles};
use crate::geometry::mm::Rect;
use crate::geometry::{self, point};
use crate::lattice::implications::Implication;
use crate::lattice::{Concept, Node, WithNodes};

pub fn figure(
    request: Request,
    diagram: Option<&Diagram>,
    basis: Option<&[Implication]>,
) -> String {
    let context = request.context;
    let mut fields = vec![
        ("version", "1".into()),
        ("objects", json!(context.objects).to_string()),
        ("attributes", json!(context.attributes).to_string()),
    ];
    fields.extend(diagram.into_iter().flat_map(|diagram| of_diagram(request, diagram)));
    let implication = |rule @ Implication { premise, conclusion, support, .. }: &Implication| {
        let mut fields = json!({"premise": premise, "conclusion": conclusion, "support": support});
        if !rule.is_exact() {
            fields["confidence"] = json!(rule.confidence());
        }
        fields.to_string()
    };
    fields.extend(basis.map(|basis| ("implications", one_a_line(basis.iter().map(implication)))));
    let fields: Vec<String> =
        fields.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
    format!("{{\n{}\n}}\n", fields.join(",\n"))
}

fn of_diagram(request: Request, diagram: &Diagram) -> Vec<(&'static str, String)> {
    let (printed, nesting) = (&diagram.printed, diagram.node_layout.nesting());
    let shades: Vec<usize> = styles::shades(request, &diagram.lattice).collect();
    let node = |(at, (concept, p)): (Node, (&Concept, geometry::Point))| {
        let [extent, intent] =
            [&concept.extent, &concept.intent].map(|set| set.ones().collect::<Vec<_>>());
        let mut node =
            json!({"extent": extent, "intent": intent, "x": exact(p.x), "y": exact(p.y)});
        if let Some(pair) = nesting.map(|nesting| nesting.pairs[at]) {
            (node["outer"], node["inner"]) = (json!(pair[OUTER]), json!(pair[INNER]));
        }
        if request.options.shade {
            node["shade"] = json!(shades[at]);
        }
        node.to_string()
    };
    let nodes = diagram.lattice.concepts.iter().zip(diagram.points()).with_nodes().map(node);
    let labels = printed.labels.iter().map(|placed| label(placed, nesting).to_string());
    let fields = [
        ("cell", json!([printed.cell.x.0, printed.cell.y.0]).to_string()),
        ("radius", json!(printed.radius.0).to_string()),
        ("font_size", exact(printed.font_size.0).to_string()),
        ("nodes", one_a_line(nodes)),
        ("edges", json!(diagram.lattice.order.edges).to_string()),
        ("labels", one_a_line(labels)),
        ("vectors", one_a_line(vectors(diagram).iter().map(Value::to_string))),
    ];
    let legend = diagram.legend.iter().map(|legend| {
        ("legend", one_a_line(legend.entries.iter().map(|found| entry(found).to_string())))
    });
    let nested = nesting.map(|nesting| ("nested", nested(diagram, nesting).to_string()));
    let of_edge = |own: &PlacedLabel| {
        json!({"edge": own.role.edge(), "lines": own.text.lines, "box": corners(own.rect)})
            .to_string()
    };
    let edge_labels = [("edge_labels", one_a_line(printed.edge_labels.iter().map(of_edge)))];
    fields.into_iter().chain(edge_labels).chain(legend).chain(nested).collect()
}

fn vectors(diagram: &Diagram) -> Vec<Value> {
    let vector = |NamedVector { member, vector, factor }| {
        let mut fields = json!({"kind": member.kind.noun(), "index": member.index, "x": rounded(vector.x, 1e9), "y": rounded(vector.y, 1e9)});
        if let Some(factor) = factor {
            fields["factor"] = json!(if factor == OUTER { "outer" } else { "inner" });
        }
        fields
    };
    diagram.node_layout.vectors(&diagram.lattice).into_iter().map(vector).collect()
}

fn entry(entry: &LegendEntry) -> Value {
    let top = entry.start.y + entry.text.ascent;
    let rect = Rect {
        min: point(entry.start.x, top - entry.text.size.y),
        max: point(entry.start.x + entry.text.size.x, top),
    };
    json!({"kind": entry.kind.noun(), "index": entry.index, "key": entry.key, "lines": entry.text.lines, "box": corners(rect)})
}

fn label(label: &PlacedLabel, nesting: Option<&Nesting>) -> Value {
    let mut fields = json!({
        "node": nesting.map_or(label.node, |nesting| nesting.concept(label)),
        "kind": label_kind(label),
        "lines": label.text.lines,
        "box": corners(label.rect),
        "leader": label.has_leader,
        "masks": label.masked > 0,
    });
    if let Some(nesting) = nesting {
        fields["outer"] = json!(nesting.outer(label.node));
        fields["inner"] =
            json!((label.role != Role::Outer).then(|| nesting.pairs[label.node][INNER]));
    }
    fields
}

fn one_a_line(items: impl Iterator<Item = String>) -> String {
    format!("[{}\n  ]", items.map(|item| format!("\n    {item}")).collect::<Vec<_>>().join(","))
}

fn nested(diagram: &Diagram, nesting: &Nesting) -> Value {
    let coordinates = diagram.coordinates();
    let [mut outer, inner] = [OUTER, INNER].map(|at| factor(&nesting.factors[at]));
    for (at, &rect) in coordinates.boxes.iter().enumerate() {
        outer["nodes"][at]["box"] = json!(corners(rect));
    }
    outer["lines"] = coordinates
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
