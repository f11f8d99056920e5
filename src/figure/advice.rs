//! The warning on a figure that is hard to read. It names the options that were tried and found to help.

use rayon::prelude::*;

use super::arrange;
use super::diagram::Diagram;
use super::options::{Labelling, Nested, Nodes, Options};
use super::request::Request;
use crate::diagnostic::Diagnostic;
use crate::lattice::{Lattice, Node};
use crate::layout::quality::Drawing;
use crate::layout::{DENSE_FROM, Effort, GridSetting, LayoutSettings, MOST_ON_PAGE, Method};
use crate::page::Length;
use crate::progress::Progress;

/// No remedy is tried on a diagram with more nodes than this, nor a nesting with more pairs. A
/// trial would take too long.
const MOST_NODES: usize = 300;
/// No other labels or sizes are tried if the table has more objects and attributes than this.
const MOST_NAMES: usize = 300;
/// The factor on the width or the height with which more room is tried.
const MORE_ROOM: f64 = 1.4;
/// Another layout is worth a hint if it has at most this share of the crossings.
const FEWER_CROSSINGS: f64 = 0.9;
/// The nodes of such a layout must keep at least this share of their radius.
const SMALLER_NODES: f64 = 0.9;

/// The warning on a diagram that is hard to read, or `None` if it is not.
pub fn warning(request: Request, diagram: &Diagram, progress: &Progress) -> Option<Diagnostic> {
    let fault = diagram.fault.as_ref()?;
    let context = request.context;
    let is_small = diagram.lattice.order.len() <= MOST_NODES;
    let mut remedies = Vec::new();
    if is_small && nesting_helps(request, diagram, progress) {
        remedies.push("`nested`".into());
    }
    if is_small && levels_help(request, diagram, progress) {
        remedies.push("`layout=levels`".into());
    }
    if is_small && context.objects.len() + context.attributes.len() <= MOST_NAMES {
        let helps = |(remedy, options): (String, Options)| {
            let options = &Options {
                layout: LayoutSettings { effort: Effort::Quick, ..options.layout },
                ..options
            };
            let trial = diagram.relabelled(Request { options, measures: None, ..request })?;
            // A change also helps if it mends the labels and leaves only a fault of the lattice
            // itself.
            trial
                .fault
                .is_none_or(|left| fault.is_of_labels && !left.is_of_labels)
                .then_some(remedy)
        };
        remedies.par_extend(changes(request).into_par_iter().filter_map(helps));
    } else if fault.is_of_labels {
        let has_objects = request.prints_objects() && !context.is_order;
        let is_worth_counting = has_objects && !request.labelling().has_sizes();
        remedies.push(if is_worth_counting { "`labels=counts`" } else { "`labels=none`" }.into());
    }
    let part = parts(request, &diagram.lattice);
    Some(Diagnostic::warning(&fault.message).hint(match remedies.join(", ") {
        remedies if remedies.is_empty() => {
            format!("it is too much for one figure; draw a part of it with {part}")
        }
        remedies => format!("try {remedies}, or draw a part of it with {part}"),
    }))
}

/// The changes of options that may help, each in the words of a hint, the mildest first.
fn changes(request: Request) -> Vec<(String, Options)> {
    let (own, room) = (request.options, request.bounds() * MORE_ROOM);
    let mut changes = Vec::new();
    let mut add = |is_open: bool, words: String, change: &dyn Fn(&mut Options)| {
        let mut options = own.clone();
        change(&mut options);
        changes.extend(is_open.then_some((words, options)));
    };
    let has_labels = own.labels != Labelling::None;
    add(has_labels && !own.may_mask(), "`mask=on`".into(), &|options| options.mask = Some(true));
    add(has_labels && own.font.is_some(), "`font=auto`".into(), &|options| options.font = None);
    let [width, height] = [room.x, room.y].map(|side| format!("{side:.0}mm"));
    add(true, format!("a `width` of {width}"), &|options| options.width = Length::parse(&width));
    let fits = room.y <= request.page.text_height;
    add(fits, format!("a `height` of {height}"), &|options| {
        options.height = Length::parse(&height)
    });
    let has_objects = request.prints_objects() && !request.context.is_order;
    add(has_objects && own.max_names > 2, "`max-names=2`".into(), &|options| options.max_names = 2);
    let has_names = request.nodes() != Nodes::Dots;
    add(has_names, "`nodes=dots`".into(), &|options| options.nodes = Some(Nodes::Dots));
    let is_full = matches!(own.labels, Labelling::Full | Labelling::Intents);
    for (is_open, word, labels) in [
        (is_full, "reduced", Labelling::Reduced),
        (is_full || request.labelling() == Labelling::Reduced, "keys", Labelling::Keys),
        (has_objects, "counts", Labelling::Counts),
        (has_labels && !has_objects, "none", Labelling::None),
    ] {
        add(is_open, format!("`labels={word}`"), &|options| options.labels = labels);
    }
    changes
}

/// Whether the same figure has no fault if it is nested with its most promising split. Only drawing
/// it can tell. That is skipped for a layout without the search on the grid, which it would slow
/// down many times.
fn nesting_helps(request: Request, diagram: &Diagram, progress: &Progress) -> bool {
    let Options { nested, layout, .. } = request.options;
    let is_nested = diagram.node_layout.nesting().is_some() || nested.is_some();
    if is_nested || layout.grid == GridSetting::Off || layout.method == Method::DimDraw {
        return false;
    }
    let best = arrange::outer::splits(request.context, &diagram.lattice).into_iter().next();
    let Some(split) = best.filter(|own| own.pairs() <= MOST_NODES) else { return false };
    let options = &Options { nested: Some(Nested::Chosen(split.outer)), ..request.options.clone() };
    let base = request.base.filter(|_| request.model().is_some());
    let trial = arrange::diagram(Request { options, base, ..request }, progress, &mut Vec::new());
    trial.is_ok_and(|trial| trial.is_some_and(|trial| trial.fault.is_none()))
}

/// Whether the same figure on levels has no fault, or at least far fewer crossings, nodes that are
/// hardly smaller, and no name that touches anything.
fn levels_help(request: Request, diagram: &Diagram, progress: &Progress) -> bool {
    let order = &diagram.lattice.order;
    let is_placed =
        request.touch_ups.iter().any(|own| own.action.arranges()) || request.base.is_some();
    let is_chosen =
        request.options.given.contains_key("layout") || request.layout().method == Method::Levels;
    if is_placed
        || is_chosen
        || diagram.node_layout.nesting().is_some()
        || !(DENSE_FROM..MOST_ON_PAGE).contains(&order.len())
    {
        return false;
    }
    let layout = LayoutSettings { method: Method::Levels, ..request.options.layout };
    let options = &Options { layout, ..request.options.clone() };
    let trial =
        arrange::diagram(Request { options, measures: None, ..request }, progress, &mut Vec::new());
    let Ok(Some(trial)) = trial else { return false };
    let crossings =
        |own: &Diagram| Drawing { points: &own.points(), edges: &order.edges }.crossings() as f64;
    trial.fault.is_none()
        || crossings(&trial) <= FEWER_CROSSINGS * crossings(diagram)
            && trial.printed.radius >= SMALLER_NODES * diagram.printed.radius
            && trial.printed.collisions == 0
}

/// The options that would leave out many nodes.
fn parts(request: Request, lattice: &Lattice) -> &'static str {
    let is_labelled =
        |&v: &Node| !lattice.own_objects(v).is_clear() || !lattice.own_attributes(v).is_clear();
    match lattice.order.nodes().filter(is_labelled).count() {
        _ if request.context.is_order => "`objects`",
        labelled if 3 * labelled <= 2 * lattice.order.len() => "`concepts=aoc` or `min-support`",
        _ => "`min-support`",
    }
}
