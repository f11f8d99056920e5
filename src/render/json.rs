//! A diagram as JSON: see docs/formats.md.

use serde_json::{Value, json};

use super::variables::{exact, kind};
use crate::context::Context;
use crate::figure::Diagram;
use crate::figure::labels::Label;

pub fn diagram(context: &Context, diagram: &Diagram) -> String {
    let picture = &diagram.picture;
    let nodes = diagram.lattice.concepts.iter().zip(&diagram.points).map(|(concept, p)| {
        let [extent, intent] =
            [&concept.extent, &concept.intent].map(|set| set.ones().collect::<Vec<_>>());
        json!({"extent": extent, "intent": intent, "x": exact(p.x), "y": exact(p.y)}).to_string()
    });
    let labels = picture.labels.iter().map(|placed| label(placed).to_string());
    let fields = [
        ("version", "1".into()),
        ("objects", json!(context.objects).to_string()),
        ("attributes", json!(context.attributes).to_string()),
        ("cell", json!([picture.cell.x, picture.cell.y]).to_string()),
        ("radius", json!(picture.radius).to_string()),
        ("font_size", exact(picture.font_size).to_string()),
        ("nodes", one_a_line(nodes)),
        ("edges", json!(diagram.lattice.order.edges).to_string()),
        ("labels", one_a_line(labels)),
    ];
    format!("{{\n{}\n}}\n", fields.map(|(key, value)| format!("  \"{key}\": {value}")).join(",\n"))
}

fn label(label: &Label) -> Value {
    let (min, max) = (label.rect.min, label.rect.max);
    let corners = [min.x, min.y, max.x, max.y].map(|mm| (mm * 100.0).round() / 100.0);
    json!({
        "node": label.node,
        "kind": kind(label.kind),
        "lines": label.text.lines,
        "box": corners,
        "leader": label.has_leader,
    })
}

fn one_a_line(items: impl Iterator<Item = String>) -> String {
    format!("[{}\n  ]", items.map(|item| format!("\n    {item}")).collect::<Vec<_>>().join(","))
}
