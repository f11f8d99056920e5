//! A diagram as JSON: see docs/formats.md.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::variables::{exact, label_kind, rounded};
use crate::context::Context;
use crate::figure::labels::Label;
use crate::figure::legend::Entry;
use crate::figure::{Diagram, pins};
use crate::geometry::{Point, Rect, point};
use crate::lattice::implications::Implication;
use crate::layout::brief::ElementVector;

pub fn figure(
    context: &Context,
    diagram: Option<&Diagram>,
    basis: Option<&[Implication]>,
) -> String {
    let mut fields = vec![
        ("version", "1".into()),
        ("objects", json!(context.objects).to_string()),
        ("attributes", json!(context.attributes).to_string()),
    ];
    fields.extend(diagram.into_iter().flat_map(of_diagram));
    let implication = |Implication { premise, conclusion, support }: &Implication| {
        json!({"premise": premise, "conclusion": conclusion, "support": support}).to_string()
    };
    fields.extend(basis.map(|basis| ("implications", one_a_line(basis.iter().map(implication)))));
    let fields: Vec<String> =
        fields.iter().map(|(key, value)| format!("  \"{key}\": {value}")).collect();
    format!("{{\n{}\n}}\n", fields.join(",\n"))
}

fn of_diagram(diagram: &Diagram) -> Vec<(&'static str, String)> {
    let picture = &diagram.picture;
    let nodes =
        diagram.lattice.concepts.iter().zip(&diagram.arrangement.points).map(|(concept, p)| {
            let [extent, intent] =
                [&concept.extent, &concept.intent].map(|set| set.ones().collect::<Vec<_>>());
            json!({"extent": extent, "intent": intent, "x": exact(p.x), "y": exact(p.y)})
                .to_string()
        });
    let labels = picture.labels.iter().map(|placed| label(placed).to_string());
    let fields = [
        ("cell", json!([picture.cell.x, picture.cell.y]).to_string()),
        ("radius", json!(picture.radius).to_string()),
        ("font_size", exact(picture.font_size).to_string()),
        ("nodes", one_a_line(nodes)),
        ("edges", json!(diagram.lattice.order.edges).to_string()),
        ("labels", one_a_line(labels)),
        ("vectors", one_a_line(vectors(diagram).iter().map(Value::to_string))),
    ];
    let legend = diagram.legend.iter().map(|legend| {
        ("legend", one_a_line(legend.entries.iter().map(|found| entry(found).to_string())))
    });
    fields.into_iter().chain(legend).collect()
}

/// Attributes first, and each kind in the order of the table.
fn vectors(diagram: &Diagram) -> Vec<Value> {
    let indices = [false, true].map(|is_object| {
        pins::irreducibles(&diagram.lattice, is_object).into_iter().collect::<HashMap<_, _>>()
    });
    let indexed = |ElementVector { is_object, node, vector }| {
        Some((is_object, *indices[usize::from(is_object)].get(&node)?, vector))
    };
    let mut vectors: Vec<_> =
        diagram.arrangement.vectors(&diagram.lattice).into_iter().filter_map(indexed).collect();
    vectors.sort_by_key(|&(is_object, index, _)| (is_object, index));
    let vector = |(is_object, index, Point { x, y })| {
        let kind = if is_object { "object" } else { "attribute" };
        json!({"kind": kind, "index": index, "x": rounded(x, 1e9), "y": rounded(y, 1e9)})
    };
    vectors.into_iter().map(vector).collect()
}

fn entry(entry: &Entry) -> Value {
    let top = entry.start.y + entry.text.ascent;
    let rect = Rect {
        min: point(entry.start.x, top - entry.text.size.y),
        max: point(entry.start.x + entry.text.size.x, top),
    };
    json!({"kind": entry.kind.noun(), "index": entry.index, "key": entry.key, "lines": entry.text.lines, "box": corners(rect)})
}

fn corners(Rect { min, max }: Rect) -> [f64; 4] {
    [min.x, min.y, max.x, max.y].map(|mm| (mm * 100.0).round() / 100.0)
}

fn label(label: &Label) -> Value {
    json!({
        "node": label.node,
        "kind": label_kind(label),
        "lines": label.text.lines,
        "box": corners(label.rect),
        "leader": label.has_leader,
    })
}

fn one_a_line(items: impl Iterator<Item = String>) -> String {
    format!("[{}\n  ]", items.map(|item| format!("\n    {item}")).collect::<Vec<_>>().join(","))
}
