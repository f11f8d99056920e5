//! A diagram as JSON: see docs/formats.md.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::nested;
use super::variables::{exact, label_kind, rounded};
use crate::context::Context;
use crate::figure::arrangement::Arrangement;
use crate::figure::labels::{Label, Role};
use crate::figure::legend::Entry;
use crate::figure::nested::{INNER, Nesting, OUTER};
use crate::figure::{Diagram, Shape, pins};
use crate::geometry::{Point, Rect, point};
use crate::lattice::implications::Implication;
use crate::lattice::{Concept, Lattice};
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
    let (picture, nesting) = (&diagram.picture, diagram.shape.nesting());
    let node = |(at, (concept, p)): (usize, (&Concept, Point))| {
        let [extent, intent] =
            [&concept.extent, &concept.intent].map(|set| set.ones().collect::<Vec<_>>());
        let mut node =
            json!({"extent": extent, "intent": intent, "x": exact(p.x), "y": exact(p.y)});
        if let Some(pair) = nesting.map(|nesting| nesting.pairs[at]) {
            (node["outer"], node["inner"]) = (json!(pair[OUTER]), json!(pair[INNER]));
        }
        node.to_string()
    };
    let nodes = diagram.lattice.concepts.iter().zip(diagram.points()).enumerate().map(node);
    let labels = picture.labels.iter().map(|placed| label(placed, nesting).to_string());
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
    let nested = nesting.map(|nesting| ("nested", nested::json(diagram, nesting).to_string()));
    fields.into_iter().chain(legend).chain(nested).collect()
}

/// Those of a nested diagram factor by factor, the outer first.
fn vectors(diagram: &Diagram) -> Vec<Value> {
    let factors = match &diagram.shape {
        Shape::Plain(arrangement) => return vectors_of(&diagram.lattice, arrangement, |m| m),
        Shape::Nested(nesting) => nesting.factors.iter().zip(["outer", "inner"]),
    };
    let mut all = Vec::new();
    for (factor, name) in factors {
        let mut own =
            vectors_of(factor.lattice(), &factor.arranged.arrangement, |m| factor.attributes[m]);
        own.iter_mut().for_each(|vector| vector["factor"] = json!(name));
        all.extend(own);
    }
    all
}

/// Attributes first, and each kind in the order of the table. `column` gives an attribute's index there.
fn vectors_of(
    lattice: &Lattice,
    arrangement: &Arrangement,
    column: impl Fn(usize) -> usize,
) -> Vec<Value> {
    let indices = [false, true].map(|is_object| {
        pins::irreducibles(lattice, is_object).into_iter().collect::<HashMap<_, _>>()
    });
    let indexed = |ElementVector { is_object, node, vector }| {
        Some((is_object, *indices[usize::from(is_object)].get(&node)?, vector))
    };
    let mut vectors: Vec<_> =
        arrangement.vectors(lattice).into_iter().filter_map(indexed).collect();
    vectors.sort_by_key(|&(is_object, index, _)| (is_object, index));
    let vector = |(is_object, index, Point { x, y })| {
        let (kind, index) =
            if is_object { ("object", index) } else { ("attribute", column(index)) };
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

pub fn corners(Rect { min, max }: Rect) -> [f64; 4] {
    [min.x, min.y, max.x, max.y].map(|mm| (mm * 100.0).round() / 100.0)
}

fn label(label: &Label, nesting: Option<&Nesting>) -> Value {
    let mut fields = json!({
        "node": nesting.map_or(label.node, |nesting| nesting.concept(label)),
        "kind": label_kind(label),
        "lines": label.text.lines,
        "box": corners(label.rect),
        "leader": label.has_leader,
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
