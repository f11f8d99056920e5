//! What the table and its names do to the arrangement.

use std::collections::HashMap;

use super::fit::Picture;
use super::*;
use crate::context::{AttributeId, ObjectId};
use crate::layout::quality::Drawing;
use crate::random::Random;
use crate::testing::*;

fn named(mut context: Context, words: usize) -> Context {
    for name in context.objects.iter_mut().chain(&mut context.attributes) {
        *name = format!("{}{name}", "meadow ".repeat(words));
    }
    context
}

fn leaders(picture: &Picture) -> usize {
    picture.labels.iter().filter(|label| label.has_leader).count()
}

fn with_points(diagram: Diagram) -> (Lattice, Vec<geometry::Point>) {
    let points = diagram.points();
    (diagram.lattice, points)
}

#[test]
fn a_layout_that_knows_the_names_needs_fewer_leaders_than_a_blind_one() {
    let (mut knowing, mut blind) = (0, 0);
    for context in (0..12).map(|seed| named(random_context(seed, 9, 7), 1)) {
        knowing += leaders(&draw(&context, "width=100mm height=120mm").0.picture);
        let (lattice, points) = with_points(draw(&context, "labels=none").0);
        let fit = fit::Fit {
            nesting: None,
            drawing: Drawing { points: &points, edges: &lattice.order.edges },
            captions: &labels::captions(&context, &lattice, &options("")),
            notation: context.notation,
            measures: None,
            room: point(100.0, 120.0),
            fonts: &[9.0, 8.0, 7.0].map(Points),
        };
        blind += leaders(&fit.best());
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
    assert!((0..20).filter(moves).count() <= 4);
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
    let own = |m: usize| (0..7).find(|&node| lattice.own_attributes(node)[m]).unwrap();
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
fn a_legend_lists_every_name_clear_of_the_lattice_and_inside_the_room() {
    let context = named(random_context(3, 9, 7), 2);
    for (width, height) in [(122.0, 170.0), (84.0, 120.0), (170.0, 60.0)] {
        let settings = format!("labels=keys width={width}mm height={height}mm");
        let (diagram, warnings) = draw(&context, &settings);
        let (nodes, Diagram { picture, legend, .. }) = (diagram.plan().sites, diagram);
        let (legend, size) = (legend.unwrap(), picture.bounds.size());
        assert!(warnings.is_empty() && size.x <= width && size.y <= height, "{settings}: {size:?}");
        let names: Vec<String> =
            legend.entries.iter().map(|entry| entry.text.lines.join(" ")).collect();
        assert_eq!(names, [&context.attributes[..], &context.objects].concat());

        assert!(nodes.into_iter().all(|p| legend.bounds.distance(p) > picture.radius));
        assert!(picture.labels.iter().all(|label| !label.rect.overlaps(legend.bounds)));
    }
}

#[test]
fn a_figure_that_is_hard_to_read_says_what_would_help() {
    let context = named(random_context(5, 10, 8), 3);
    let warnings = draw(&context, "width=45mm height=60mm").1;
    assert!(warnings[0].hint.as_ref().unwrap().contains("`labels=keys`"));
    let warnings = draw(&chains(&[2; 6]), "labels=none width=30mm effort=quick").1;
    assert!(warnings[0].message.contains("too close together"));
}
