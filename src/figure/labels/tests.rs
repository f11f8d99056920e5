use super::*;
use crate::diagnostic::Diagnostic;
use crate::figure::Diagram;
use crate::geometry::Mm;
use crate::geometry::mm::Segment;
use crate::lattice::Node;
use crate::page::Page;

use crate::random::Random;
use crate::testing::*;

fn with_german_names(mut context: Context, seed: u64) -> Context {
    const WORDS: [&str; 12] = [
        "Gewässer",
        "fließend",
        "Größe",
        "nicht",
        "Verkehrsmittel",
        "Übung",
        "mit",
        "Lebensraum",
        "Bundesstraße",
        "öffentlich",
        "Tal",
        "Wasserversorgung",
    ];
    let mut random = Random::new(seed, 1);
    for name in context.objects.iter_mut().chain(&mut context.attributes) {
        let words: Vec<&str> = (0..=random.below(2)).map(|_| *random.pick(&WORDS)).collect();
        *name = format!("{} {name}", words.join(" "));
    }
    context
}

/// What is wrong with a figure, measured without the placement's own costs.
fn faults(diagram: &Diagram) -> Vec<&'static str> {
    let printed = &diagram.printed;
    let nodes = diagram.coordinates().sites;
    let leaders = printed.labels.iter().filter(|label| label.has_leader);
    let leaders: Vec<Segment> =
        leaders.map(|l| Segment { from: nodes[l.node], to: nodes[l.node] + l.offset }).collect();
    // The steps of a line, out of 200, that lie in a box.
    let inside = |rect: Rect, line: Segment| {
        (0..=200).filter(move |&t| {
            rect.distance(line.from + line.vector() * (f64::from(t) / 200.0)) == Mm::ZERO
        })
    };
    let mut faults = Vec::new();
    let mut check = |is_wrong: bool, fault| faults.extend(is_wrong.then_some(fault));
    for edge in diagram.edges().iter().map(|&edge| Segment::between(&nodes, edge)) {
        let hidden: Vec<i32> =
            printed.labels.iter().flat_map(|own| inside(own.rect, edge)).collect();
        let to_end = |&t: &i32| f64::from(t.min(200 - t)) / 200.0 * edge.vector().length();
        check(hidden.len() > 67, "more than a third of an edge hidden");
        check(
            hidden.iter().any(|t| to_end(t) < printed.radius + Mm(0.7)),
            "the end of an edge hidden",
        );
        let mut plain = printed.labels.iter().filter(|own| own.masked == 0);
        check(
            plain.any(|own| inside(own.rect, edge).count() > 0),
            "text on an edge without a ground",
        );
    }
    for (index, label) in printed.labels.iter().enumerate() {
        let (rect, own) = (label.rect, nodes[label.node]);
        check(leaders.iter().any(|&line| inside(rect, line).count() > 0), "text on a leader");
        check(nodes.iter().any(|&p| rect.distance(p) < printed.radius), "text on a node");
        check(
            printed.labels[..index].iter().any(|other| other.rect.overlaps(rect)),
            "text on text",
        );
        check(
            !label.has_leader && nodes.iter().any(|&p| rect.distance(p) < rect.distance(own)),
            "nearer to another node",
        );
    }
    let (size, page) = (printed.bounds.size(), Page::default());
    check(size.x > page.line_width || size.y > page.text_height, "off the page");
    check(printed.font_size < Points(7.0), "tiny font");
    check(!(0.66..=1.5).contains(&(printed.cell.x / printed.cell.y)), "distorted");
    faults
}

#[test]
fn long_names_collide_with_nothing_in_random_lattices() {
    let contexts = (0..50).map(|seed| {
        with_german_names(random_context(seed, 5 + seed as usize % 7, 4 + seed as usize % 4), seed)
    });
    for (seed, context) in contexts.enumerate().filter(|(_, context)| order(context).len() <= 30) {
        let may_mask = seed % 3 > 0;
        let (diagram, warnings) = draw(&context, if may_mask { "" } else { "mask=off" });
        assert_eq!(faults(&diagram), [""; 0], "seed {seed}");
        assert!(may_mask || diagram.printed.labels.iter().all(|label| label.masked == 0));
        let is_about_leaders =
            |warning: &Diagnostic| warning.message.contains("no room at their nodes");
        assert!(warnings.iter().all(is_about_leaders), "seed {seed}: {}", warnings[0].message);
        let text: String =
            diagram.printed.labels.iter().map(|label| label.text.lines.join(" ") + " ").collect();
        assert!(
            context
                .objects
                .iter()
                .chain(&context.attributes)
                .all(|name| text.contains(name.as_str())),
            "seed {seed}"
        );
    }
}

#[test]
fn a_figure_keeps_to_the_size_and_font_asked_for() {
    let (diagram, _) = draw(&dwarf_planets(), "width=4cm height=35mm font=scriptsize");
    let size = diagram.printed.bounds.size();
    assert!(size.x <= Mm(40.0) && size.y <= Mm(35.0), "{size:?}");
    assert_eq!((diagram.printed.font_size, faults(&diagram)), (Points(7.0), vec![]));
}

#[test]
fn names_that_cannot_fit_are_all_kept_and_earn_a_warning() {
    let context = with_german_names(random_context(1, 400, 5), 1);
    let (diagram, warnings) = draw(&context, "");
    assert!(warnings[0].hint.as_ref().unwrap().contains("labels=counts"));
    let text: String =
        diagram.printed.labels.iter().map(|label| label.text.lines.join(" ") + " ").collect();
    assert!(context.objects.iter().all(|name| text.contains(name.as_str())));
}

#[test]
fn each_labelling_says_what_it_should() {
    let context = table(&["xx", "x.", "x.", "x."]);
    let at = |node: usize, settings: &str| -> Vec<Vec<String>> {
        let all = label_texts(&context, &lattice(&context), &options(settings));
        all.into_iter()
            .filter(|label_text| label_text.node == Node::new(node))
            .map(|label_text| label_text.names)
            .collect()
    };
    assert_eq!(at(0, ""), [vec!["m0"], vec!["g1", "g2", "g3"]]);
    assert_eq!(at(1, "labels=full"), [vec!["m0", "m1"], vec!["g0"]]);
    assert_eq!(at(0, "labels=counts"), [["m0"], ["4"]]);
    assert_eq!(at(0, "labels=keys"), [["a"], ["2, 3, 4"]]);
    assert_eq!(at(1, "labels=intents"), [["m0", "m1"]]);
    assert_eq!(at(0, "max-names=1"), [vec!["m0"], vec!["g1", "and 2 more"]]);
    assert_eq!(at(0, "max-names=3"), at(0, ""));
    assert!(at(0, "labels=none").is_empty());
}

#[test]
fn keys_go_on_after_z() {
    let keys = [0, 25, 26, 27, 701, 702].map(|index| key(Kind::Attributes, index));
    assert_eq!(keys, ["a", "z", "aa", "ab", "zz", "aaa"]);
}
