//! All that the page shows of a draft: what a template sees, and what only a pointer needs.

use fixedbitset::FixedBitSet;
use serde_json::{Value, json};

use super::draft::{Draft, Version};
use super::protocol;
use crate::build::job::Job;
use crate::context::{Kind, Notation};
use crate::diagnostic::Result;
use crate::figure::labels::{Label, Role};
use crate::figure::nested::{INNER, OUTER};
use crate::figure::options::{Options, Show};
use crate::figure::{Diagram, Request, Shape};
use crate::render::variables::{self, millimetres};
use crate::render::{self, Preamble, Template, TexEscaper, readable};

/// Of an extent or an intent.
const MOST_NAMES: usize = 30;

pub fn of(draft: &Draft) -> Result<Value> {
    let Draft { version, lines, drawing } = draft;
    let mut diagnostics = version.diagnostics.clone();
    let mut reply = json!({
        "lines": lines.iter().map(|line| &line.text).collect::<Vec<_>>(),
        "changed": version.is_changed,
        "drawing": null,
    });
    if let Some((job, drawing)) = version.job.as_ref().zip(drawing.as_ref()) {
        let options = &Options { show: Show::Diagram, ..job.options.clone() };
        let (alone, diagram) = (Request { options, ..job.request() }, &drawing.diagram);
        let tikz = render::tex(alone, Some(diagram), &Template::tikz(), false, &mut diagnostics)?;
        reply["drawing"] = json!({
            "id": drawing.id,
            "scene": scene(version, job, diagram),
            "tikz": tikz,
            "block": version.block,
        });
    }
    reply["problems"] = json!(protocol::problems(&diagnostics));
    Ok(reply)
}

fn scene(version: &Version, job: &Job, diagram: &Diagram) -> Value {
    let (context, picture) = (&job.table.context, &diagram.picture);
    let preamble = version.definitions.in_block(job);
    let runs = |name: &str, notation: Notation, kind: Kind| {
        let name = if notation == Notation::Tex { &preamble.expanded(name) } else { name };
        readable::runs(name, notation, kind == Kind::Attributes)
    };
    let names = |kind: Kind, members: &FixedBitSet| {
        let set_as = if context.is_order { Kind::Objects } else { kind };
        let first = members
            .ones()
            .take(MOST_NAMES)
            .map(|at| runs(&context.names(kind)[at], context.notation, set_as));
        json!({"count": members.count_ones(..), "names": first.collect::<Vec<_>>()})
    };
    let mut scene =
        variables::diagram(job.request(), diagram, &mut TexEscaper::new(context.notation, false));
    let concepts = diagram.lattice.concepts.iter().map(|concept| {
        json!({"extent": names(Kind::Objects, &concept.extent), "intent": names(Kind::Attributes, &concept.intent)})
    });
    scene["concepts"] = concepts.collect();
    scene["is_order"] = json!(context.is_order && job.options.aoc != Some(false));
    scene["covers"] = json!(diagram.lattice.order.edges);

    let add_runs = |shown: &mut Value, label: &Label| {
        for (at, line) in label.text.lines.iter().enumerate() {
            shown["lines"][at]["runs"] =
                json!(runs(line, label.role.notation(context.notation), label.kind_of_line(at)));
        }
    };
    for (at, label) in picture.edge_labels.iter().enumerate() {
        add_runs(&mut scene["edge_labels"][at], label);
    }
    // Templates get the labels of boxes apart from the others. An edit counts them all in one row.
    let is_outer = |label: &Label| label.role == Role::Outer;
    let (mut labels, mut counts) = (Vec::new(), [0, 0]);
    for label in &picture.labels {
        let list = if is_outer(label) { &scene["nested"]["labels"] } else { &scene["labels"] };
        let mut shown = list[counts[usize::from(is_outer(label))]].clone();
        counts[usize::from(is_outer(label))] += 1;
        add_runs(&mut shown, label);
        (shown["boxed"], shown["width"]) =
            (json!(is_outer(label)), millimetres(label.rect.size().x));
        labels.push(shown);
    }
    scene["labels"] = json!(labels);
    if let Some(legend) = &diagram.legend {
        let texts = legend.entries.iter().flat_map(|entry| {
            [&entry.key]
                .into_iter()
                .chain(&entry.text.lines)
                .map(|text| runs(text, context.notation, entry.kind))
        });
        texts.enumerate().for_each(|(at, runs)| scene["legend"]["texts"][at]["runs"] = json!(runs));
    }

    let arrangement = match &diagram.shape {
        Shape::Plain(arrangement) => arrangement,
        Shape::Nested(nesting) => {
            let outer = nesting.factors[OUTER].drawing();
            let step = picture.frame.unwrap_or_default().step;
            scene["nested"]["covers"] = json!(outer.edges);
            scene["nested"]["step"] = json!([step.x, step.y]);
            scene["nested"]["homes"] =
                (0..nesting.pairs.len()).map(|site| nesting.outer(site)).collect();
            &nesting.factors[INNER].arranged.arrangement
        }
    };
    scene["step"] = json!([picture.cell.x, picture.cell.y]);
    scene["size"] = json!([picture.bounds.size().x.round(), picture.bounds.size().y.round()]);
    scene["grid"] = json!(arrangement.is_on_grid());
    scene
}
