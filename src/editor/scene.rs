//! Makes what the page shows of a preview: the variables that a template sees, and what pointing
//! and dragging need besides.

use fixedbitset::FixedBitSet;
use serde::Deserialize;
use serde_json::Value;

use super::preview::{Preview, Version};
use super::protocol::answer::{Problem, ShownDrawing, ShownFigure};
use super::protocol::scene::{
    EditorScene, SceneConcept, SceneLabel, SceneMembers, SceneRun, SceneText,
};
use crate::build::job::Job;
use crate::context::{Kind, Notation};
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::labels::{PlacedLabel, Role};
use crate::figure::nested::{INNER, OUTER};
use crate::figure::options::{Options, Show};
use crate::figure::{Diagram, NodeLayout, Request};
use crate::lattice::{Node, numbered};
use crate::render::numbers::hundredths;
use crate::render::{self, Preamble, Template, TexEscaper, readable, variables};

/// The page lists at most this many names of an extent or an intent, and counts the rest.
const MOST_NAMES: usize = 30;

/// `refusal` is why the edit that the page asked for was not made.
pub fn shown(preview: &Preview, refusal: Option<Problem>) -> Result<ShownFigure> {
    let Preview { version, lines, cached } = preview;
    let (mut diagnostics, mut drawing) = (version.diagnostics.clone(), None);
    if let Some((job, cached)) = version.job.as_ref().zip(cached.as_ref()) {
        let options = &Options { show: Show::Diagram, ..job.options.clone() };
        let (alone, diagram) = (Request { options, ..job.request() }, &cached.diagram);
        drawing = Some(Box::new(ShownDrawing {
            id: cached.id.clone(),
            scene: scene(version, job, diagram)?,
            tikz: render::tex(alone, Some(diagram), &Template::tikz(), false, &mut diagnostics)?,
            block: version.block.clone(),
        }));
    }
    Ok(ShownFigure {
        lines: lines.iter().map(|line| line.text.clone()).collect(),
        changed: version.is_changed,
        drawing,
        problems: Problem::list(&diagnostics),
        refusal,
    })
}

fn scene(version: &Version, job: &Job, diagram: &Diagram) -> Result<EditorScene> {
    let (context, printed) = (&job.table.context, &diagram.printed);
    let preamble = version.definitions.in_block(job);
    let runs = |name: &str, notation: Notation, kind: Kind| -> Vec<SceneRun> {
        let name = if notation == Notation::Tex { &preamble.expanded(name) } else { name };
        let run = |readable::Run { text, style }| SceneRun {
            text,
            italic: style.italic,
            bold: style.bold,
            rise: style.rise,
        };
        readable::runs(name, notation, kind == Kind::Attributes).into_iter().map(run).collect()
    };
    let members = |kind: Kind, set: &FixedBitSet| {
        let styled_as = if context.is_order { Kind::Objects } else { kind };
        let name = |at: usize| runs(&context.names(kind)[at], context.notation, styled_as);
        let names = set.ones().take(MOST_NAMES).map(name).collect();
        SceneMembers { count: set.count_ones(..), names }
    };
    let add_runs = |shown: &mut [SceneText], label: &PlacedLabel| {
        for (at, (shown, line)) in shown.iter_mut().zip(&label.text.lines).enumerate() {
            shown.runs = runs(line, label.role.notation(context.notation), label.kind_of_line(at));
        }
    };

    let variables =
        variables::diagram(job.request(), diagram, &mut TexEscaper::new(context.notation, false));
    let mut scene: EditorScene = typed(&variables)?;
    let concepts = diagram.lattice.concepts.iter().map(|concept| SceneConcept {
        extent: members(Kind::Objects, &concept.extent),
        intent: members(Kind::Attributes, &concept.intent),
    });
    scene.concepts = concepts.collect();
    scene.is_order = context.is_order && job.options.aoc != Some(false);
    scene.covers = numbered(&diagram.lattice.order.edges);

    // Templates get the labels of boxes in a list of their own, but an edit names a label by its
    // index among all labels. So the two lists are merged, in the order of the picture.
    let of_boxes: Option<Vec<SceneLabel>> = typed(&variables["nested"]["labels"])?;
    let mut of_boxes = of_boxes.into_iter().flatten();
    let mut of_nodes = std::mem::take(&mut scene.labels).into_iter();
    for label in &printed.labels {
        let boxed = label.role == Role::Outer;
        if let Some(mut shown) = if boxed { of_boxes.next() } else { of_nodes.next() } {
            add_runs(&mut shown.lines, label);
            (shown.boxed, shown.width) = (boxed, hundredths(label.rect.size().x));
            scene.labels.push(shown);
        }
    }
    for (shown, label) in scene.edge_labels.iter_mut().zip(&printed.edge_labels) {
        add_runs(&mut shown.lines, label);
    }
    if let Some((shown, legend)) = scene.legend.as_mut().zip(diagram.legend.as_ref()) {
        let texts = legend.entries.iter().flat_map(|entry| {
            [&entry.key].into_iter().chain(&entry.text.lines).map(|text| (text, entry.kind))
        });
        for (shown, (text, kind)) in shown.texts.iter_mut().zip(texts) {
            shown.runs = runs(text, context.notation, kind);
        }
    }
    add_grid(&mut scene, diagram);
    Ok(scene)
}

/// Adds what a drag needs: the cells that nodes and boxes move by, and the size of the result.
fn add_grid(scene: &mut EditorScene, diagram: &Diagram) {
    let printed = &diagram.printed;
    if let Some((shown, nesting)) = scene.nested.as_mut().zip(diagram.node_layout.nesting()) {
        let step = printed.box_grid.unwrap_or_default().step;
        shown.covers = numbered(nesting.factors[OUTER].drawing().edges);
        shown.step = [step.x.0, step.y.0];
        shown.homes =
            Node::all(nesting.pairs.len()).map(|node| nesting.outer(node).index()).collect();
    }
    let arrangement = match &diagram.node_layout {
        NodeLayout::Plain(arrangement) => arrangement,
        NodeLayout::Nested(nesting) => &nesting.factors[INNER].arranged.arrangement,
    };
    scene.step = [printed.cell.x.0, printed.cell.y.0];
    scene.size = [printed.bounds.size().x.0.round(), printed.bounds.size().y.0.round()];
    scene.grid = arrangement.is_on_grid();
}

fn typed<'a, T: Deserialize<'a>>(variables: &'a Value) -> Result<T> {
    T::deserialize(variables)
        .map_err(|fault| Diagnostic::error(format!("the diagram cannot be shown: {fault}")))
}
