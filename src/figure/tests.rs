//! What the table and its names do to the arrangement.

use std::collections::{HashMap, HashSet};

use super::printed::PrintedDiagram;
use super::*;
use crate::context::Context;
use crate::context::{AttributeId, ObjectId};
use crate::geometry;
use crate::geometry::Mm;
use crate::lattice::{Lattice, Node};
use crate::random::Random;
use crate::testing::*;
use fixedbitset::FixedBitSet;

fn named(mut context: Context, words: usize) -> Context {
    for name in context.objects.iter_mut().chain(&mut context.attributes) {
        *name = format!("{}{name}", "meadow ".repeat(words));
    }
    context
}

fn leaders(printed: &PrintedDiagram) -> usize {
    printed.labels.iter().filter(|label| label.has_leader).count()
}

fn with_points(diagram: Diagram) -> (Lattice, Vec<geometry::Point>) {
    let points = diagram.points();
    (diagram.lattice, points)
}

#[test]
fn a_layout_that_knows_the_names_hides_fewer_edges_than_a_blind_one() {
    let (mut knowing, mut blind) = (0, 0);
    let burden = |printed: &PrintedDiagram| {
        3 * leaders(printed) + printed.labels.iter().map(|label| label.masked).sum::<usize>()
    };
    for context in (0..12).map(|seed| named(random_context(seed, 9, 7), 1)) {
        let settings = "width=100mm height=120mm";
        knowing += burden(&draw(&context, settings).0.printed);
        let bare = draw(&context, "labels=none").0;
        blind += burden(
            &with_request(&context, settings, "", |own| bare.relabelled(own)).unwrap().printed,
        );
    }
    assert!(5 * knowing < 4 * blind, "{knowing} against {blind}");
}

#[test]
fn correcting_a_word_seldom_moves_the_nodes() {
    let moves = |&seed: &u64| {
        let mut context = named(random_context(seed, 7, 6), 1 + seed as usize % 2);
        let before = draw(&context, "").0.points();
        context.objects[seed as usize % 7].remove(2);
        draw(&context, "").0.points() != before
    };
    // A letter less takes about one name in five across a step of the rough sizes.
    assert!((0..40).filter(moves).count() <= 11);
}

#[test]
fn one_more_cross_seldom_swaps_left_and_right() {
    let places = |context: &Context| -> HashMap<FixedBitSet, f64> {
        let (lattice, points) = with_points(draw(context, "").0);
        lattice.concepts.into_iter().zip(points).map(|(c, p)| (c.intent, p.x)).collect()
    };
    let is_mirrored = |&seed: &u64| {
        let (mut context, mut random) = (random_context(seed, 9, 7), Random::new(seed, 5));
        let before = places(&context);
        let empty = (0..63).map(|at| (at / 7, at % 7)).filter(|&(g, m)| !context.columns[m][g]);
        let &(g, m) = random.pick(&Vec::from_iter(empty));
        context.cross(ObjectId(g), AttributeId(m));
        let after = places(&context);
        let both =
            Vec::from_iter(before.iter().filter_map(|(intent, &x)| Some((x, *after.get(intent)?))));
        let pairs = both.iter().flat_map(|a| both.iter().map(move |b| (a.0 - b.0) * (a.1 - b.1)));
        pairs.filter(|&product| product != 0.0).map(f64::signum).sum::<f64>() < 0.0
    };
    assert!((0..30).filter(is_mirrored).count() <= 4);
}

#[test]
fn where_the_lattice_does_not_care_the_columns_run_from_left_to_right() {
    let (lattice, points) = with_points(draw(&diamond(5), "").0);
    let own =
        |m: usize| lattice.order.nodes().find(|&node| lattice.own_attributes(node)[m]).unwrap();
    assert!((0..5).map(|m| points[own(m)].x).is_sorted());
}

#[test]
fn short_labels_leave_a_familiar_shape_alone() {
    let sum = horizontal_sum(&chains(&[3, 3]), &chains(&[3, 3]));
    for (context, kinds) in [(interordinal(5), 2 + 5), (interordinal(10), 2 + 10), (sum, 2 + 8)] {
        let (lattice, points) = with_points(draw(&context, "").0);
        let vectors = lattice.order.edges.iter().map(|&(a, b)| points[b] - points[a]);
        let found: HashSet<[i64; 2]> = vectors.map(|v| [v.x as i64, v.y as i64]).collect();
        assert!(found.len() <= kinds, "{found:?}");
    }
}

#[test]
fn a_small_planar_lattice_has_straight_outer_chains() {
    // The planets by size, distance from the sun and moons.
    let planets = table(&["x..x..x", "x..x.x.", "..x.xx.", ".x..xx.", "x...xx."]);
    for context in [with_real_names(planets.clone(), 1), planets] {
        let (lattice, points) = with_points(draw(&context, "").0);
        let is_diagonal =
            |&&(a, b): &&(Node, Node)| (points[a] - points[b]).x.abs() == (points[b] - points[a]).y;
        for side in [-1.0, 1.0] {
            let outermost =
                points.iter().max_by(|a, b| (side * a.x).total_cmp(&(side * b.x))).unwrap();
            assert_eq!(side * (outermost.x - points[0].x), points[0].y - outermost.y, "{points:?}");
        }
        assert!(lattice.order.edges.iter().filter(is_diagonal).count() >= 10, "{points:?}");
    }
}

#[test]
fn a_legend_lists_every_name_clear_of_the_lattice_and_inside_the_room() {
    let context = named(random_context(3, 9, 7), 2);
    for (width, height) in [(122.0, 170.0), (84.0, 120.0), (170.0, 60.0)] {
        let settings = format!("labels=keys width={width}mm height={height}mm");
        let (diagram, warnings) = draw(&context, &settings);
        let (nodes, Diagram { printed, legend, .. }) = (diagram.coordinates().sites, diagram);
        let (legend, size) = (legend.unwrap(), printed.bounds.size());
        assert!(
            warnings.is_empty() && size.x <= Mm(width) && size.y <= Mm(height),
            "{settings}: {size:?}"
        );
        let names: Vec<String> =
            legend.entries.iter().map(|entry| entry.text.lines.join(" ")).collect();
        assert_eq!(names, [&context.attributes[..], &context.objects].concat());

        assert!(nodes.into_iter().all(|p| legend.bounds.distance(p) > printed.radius));
        assert!(printed.labels.iter().all(|label| !label.rect.overlaps(legend.bounds)));
    }
}

#[test]
fn the_advice_on_a_figure_that_is_hard_to_read_helps() {
    let room = "width=60mm height=80mm";
    let mut followed = 0;
    for context in (3..8).map(|seed| named(random_context(seed, 9, 7), 2)) {
        let Some(hint) = draw(&context, room).1.pop().and_then(|own| own.hint) else { continue };
        assert!(!hint.contains("font"), "{hint}");
        for option in hint
            .split('`')
            .filter(|own| own.starts_with("labels=") || own.starts_with("max-names="))
        {
            assert!(draw(&context, &format!("{room} {option}")).1.is_empty(), "{option}");
            followed += 1;
        }
    }
    assert!(followed >= 2);
    let warnings = draw(&chains(&[2; 6]), "labels=none width=15mm effort=quick").1;
    assert!(warnings[0].message.contains("too close together"));
}

/// Where each label stands, measured from its node.
fn places(printed: &PrintedDiagram) -> Vec<(Vec<String>, [i64; 2])> {
    let rounded = |label: &labels::PlacedLabel| {
        [label.offset.x, label.offset.y].map(|mm| (mm.0 * 4.0).round() as i64)
    };
    printed.labels.iter().map(|label| (label.text.lines.clone(), rounded(label))).collect()
}

#[test]
fn placing_a_label_keeps_the_cell_and_nearly_all_other_labels() {
    let (mut tried, mut resized, mut disturbed) = (0, 0, 0);
    for seed in 0..4 {
        let context = with_real_names(random_context(seed, 8, 6), seed);
        let before = draw(&context, "").0.printed;
        for (object, side) in [(0, "below left"), (2, "below right"), (4, "left"), (6, "below")] {
            let touch_up = format!("\\place{{obj={}}}{{{side}}}", context.objects[object]);
            let after = with_request(&context, "", &touch_up, drawn).0.printed;
            let changed = places(&before).into_iter().zip(places(&after)).filter(|(a, b)| a != b);
            tried += 1;
            resized +=
                usize::from((after.cell, after.font_size) != (before.cell, before.font_size));
            disturbed += changed.count().saturating_sub(1);
            assert!((0.84..1.16).contains(&(after.cell.x / before.cell.x)), "{touch_up}");
        }
    }
    assert!(resized <= 2 && disturbed <= tried / 2, "{resized} resized, {disturbed} disturbed");
}

#[test]
fn moving_a_node_keeps_the_cell_and_the_labels_that_it_does_not_reach() {
    let context = with_real_names(chains(&[3, 4]), 0);
    let before = draw(&context, "").0;
    let (after, warnings) = with_request(&context, "", "\\move{0}{0}{1}", drawn);
    assert!(warnings.is_empty() && before.points() != after.points());
    assert_eq!(
        (before.printed.cell, places(&before.printed)),
        (after.printed.cell, places(&after.printed))
    );
}

#[test]
fn where_a_name_is_wrapped_every_list_has_separators() {
    let lists = |long: &str, width: usize| {
        let mut context = table(&["x.", "x.", ".x", "xx"]);
        context.objects = ["tench", "carp", long, "eel"].map(String::from).into();
        let labels = draw(&context, &format!("width={width}mm")).0.printed.labels;
        let lines = |start: &str| {
            labels
                .iter()
                .find(|label| label.text.lines[0].starts_with(start))
                .unwrap()
                .text
                .lines
                .clone()
        };
        (lines("tench"), lines(&long[..3]).len())
    };
    assert_eq!(lists("pike", 120), (vec!["tench".into(), "carp".into()], 1));
    let (list, lines) = lists("great northern spotted river pike of the upper lakes", 60);
    assert!(lines > 1 && list.join(" ") == "tench, carp", "{list:?}");
}

#[test]
fn a_diagram_that_takes_minutes_is_drawn_with_a_warning_once_its_author_asks_for_large_ones() {
    let check = |nodes, edges, settings| {
        super::arrange::check_size(nodes, edges, &crate::testing::options(settings))
    };
    assert!(check(1000, 120_000, "").unwrap().is_none());
    assert!(check(1000, 120_001, "").unwrap_err().hint.unwrap().contains("raise `max-concepts`"));
    let warning = check(16_384, 114_688, "max-concepts=20000").unwrap().unwrap();
    assert!(!warning.is_error && warning.message.contains("minutes"));
}
