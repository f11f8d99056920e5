//! Names in the place of nodes, and the styles and labels of edges.

use serde_json::{Value, json};

use crate::support::*;

const TOWER: &str = r"\order{$K$ < $L$ < $LM$ < $N$}\order{$K$ < $M$ < $LM$}";

fn run(options: &str, body: &str, format: &str) -> Ran {
    Folder::with("paper.tex", document(&block(&format!("name=x, {options}"), body)))
        .dimtex(&format!("draw paper.tex --block x --format {format}"))
}

fn drawn(options: &str, body: &str) -> Value {
    run(options, body, "json").exits(0).json()
}

fn each<'a>(figure: &'a Value, field: &str) -> impl Iterator<Item = &'a Value> {
    figure[field].as_array().unwrap().iter()
}

/// In millimetres.
fn centre(figure: &Value, node: &Value) -> [f64; 2] {
    let node = &figure["nodes"][node.as_u64().unwrap() as usize];
    [0, 1].map(|at| node[["x", "y"][at]].as_f64().unwrap() * figure["cell"][at].as_f64().unwrap())
}

fn distance(label: &Value, point: [f64; 2]) -> f64 {
    let side = |at: usize| label["box"][at].as_f64().unwrap();
    let [x, y] = [0, 1].map(|at| (side(at) - point[at]).max(point[at] - side(at + 2)).max(0.0));
    x.hypot(y)
}

fn distance_to_edge(figure: &Value, label: &Value, edge: &Value) -> f64 {
    let [a, b] = [0, 1].map(|end| centre(figure, &edge[end]));
    let along = |step: u8| [0, 1].map(|at| a[at] + (b[at] - a[at]) * f64::from(step) / 250.0);
    (0..=250).map(|step| distance(label, along(step))).fold(f64::MAX, f64::min)
}

fn names_are_nodes(figure: &Value) -> bool {
    each(figure, "labels").all(|label| distance(label, centre(figure, &label["node"])) == 0.0)
}

fn element<'a>(figure: &'a Value, node: &Value) -> &'a Value {
    &each(figure, "labels").find(|label| label["node"] == *node).unwrap()["lines"][0]
}

#[test]
fn an_order_has_names_for_nodes_unless_its_block_presumes_dots() {
    for (options, more, expected) in [
        ("", "", true),
        ("nodes=boxes", "", true),
        ("", r"\highlight{top}\edge{$K$}{$L$}{2}", true),
        ("nodes=names", r"\move{obj=$N$}{0}{1}", true),
        ("nodes=dots", "", false),
        ("grid=off", "", false),
        ("additive=attributes", "", false),
        ("", r"\move{obj=$N$}{0}{1}", false),
        ("", r"\pin{obj=$L$}{-1}{1}", false),
        ("", r"\place{obj=$L$}{left}", false),
    ] {
        let figure = drawn(options, &format!("{TOWER}{more}"));
        assert_eq!(names_are_nodes(&figure), expected, "{options}{more}");
    }
}

#[test]
fn a_node_of_a_lattice_takes_its_whole_label_and_no_other_edge_touches_it() {
    let table = r"\att{sweet}\att{sour}\att{red}\obj{x.x}{cherry}\obj{x..}{pear}\obj{.x.}{lemon}\obj{.xx}{currant}";
    let figure = &drawn("nodes=names", table);
    assert!(names_are_nodes(figure));
    assert!(each(figure, "labels").any(|label| label["lines"] == json!(["sweet", "pear"])));
    for label in each(figure, "labels") {
        let is_foreign = |edge: &&Value| edge[0] != label["node"] && edge[1] != label["node"];
        for edge in each(figure, "edges").filter(is_foreign) {
            assert!(distance_to_edge(figure, label, edge) > 0.5, "{label} {edge}");
        }
    }
    assert!(run("nodes=names", table, "fca").out.contains(r"{sweet\\ {\upshape pear}}"));
    assert!(!names_are_nodes(&drawn("", table)));
}

#[test]
fn each_label_of_an_edge_is_nearest_to_the_edge_that_it_names_and_moves_no_node() {
    let edges = r"\edge{$K$}{$L$}{$a$}\edge{M}{K}{old}\edge{K}{M}{$b$}\edge[dashed]{obj=$L$}{$LM$}{a long label}\edge[dotted]{M}{LM}{}\edge[thick]{LM}{top}";
    for options in ["", "nodes=dots", "nodes=boxes, mask=off"] {
        let figure = &drawn(options, &format!("{TOWER}{edges}"));
        let mut found = Vec::new();
        for label in each(figure, "edge_labels") {
            let own = &figure["edges"][label["edge"].as_u64().unwrap() as usize];
            let gap = |edge| distance_to_edge(figure, label, edge);
            assert!(each(figure, "edges").all(|edge| edge == own || gap(edge) > gap(own)));
            let text = Vec::from_iter(each(label, "lines").map(|line| line.as_str().unwrap()));
            found.push(json!([element(figure, &own[0]), element(figure, &own[1]), text.join(" ")]));
        }
        found.sort_by_key(Value::to_string);
        let expected =
            json!([["$K$", "$L$", "$a$"], ["$K$", "$M$", "$b$"], ["$L$", "$LM$", "a long label"]]);
        assert_eq!(json!(found), expected, "{options}");
        assert_eq!(figure["nodes"], drawn(options, TOWER)["nodes"]);
    }
    let svg = run("", &format!("{TOWER}{edges}"), "svg").exits(0).out;
    assert_eq!([svg.matches("<line").count(), svg.matches("<circle").count()], [5, 0]);
    assert!(svg.contains(r#"stroke-dasharray="1.054 1.054""#), "{svg}");
}

#[test]
fn in_an_order_a_number_is_an_element_and_in_a_lattice_a_node() {
    let figure = &drawn("", r"\order{1 < 2 < 6}\order{1 < 3 < 6}\edge{1}{3}{x}");
    let edge = &figure["edges"][figure["edge_labels"][0]["edge"].as_u64().unwrap() as usize];
    assert_eq!([element(figure, &edge[0]), element(figure, &edge[1])], ["1", "3"]);
    run("", r"\order{1 < 2 < 6}\edge{0}{1}{x}", "json").exits(1).says("unknown element `0`");
    let figure = &drawn("", r"\att{a}\att{b}\obj{x.}{g}\obj{.x}{h}\edge{0}{g}{x}");
    let edge = &figure["edges"][figure["edge_labels"][0]["edge"].as_u64().unwrap() as usize];
    let lower = &figure["nodes"][edge[0].as_u64().unwrap() as usize];
    assert_eq!((&lower["extent"], &edge[1]), (&json!([0]), &json!(0)));
}

#[test]
fn what_cannot_be_drawn_is_an_error_at_its_line() {
    for (line, words) in [
        (r"\edge{$L$}{$N$}{4}", "`$LM$` lies between them"),
        (r"\edge{$L$}{$M$}{}", "neither lies below the other"),
        (r"\edge{$L$}{L}{}", "the same node"),
        (r"\edge{$L$}{$F$}{}", "unknown element `$F$`"),
        (r"\edge{$K$}{$L$}", "two elements and a label"),
        (r"\place{obj=$L$}{left}", "stands in the place of its node"),
    ] {
        run("nodes=names", &format!("{TOWER}\n{line}\n"), "json").exits(1).says(words).says(line);
    }
    run("nested={Atmosphere}, nodes=boxes", PLANETS, "json").exits(1).says("can only be dots");
    let body = format!(r"{PLANETS}\edge{{top}}{{Atmosphere}}{{x}}");
    run("nested={Atmosphere}", &body, "json").exits(1).says("leave out `\\edge`");
}

#[test]
fn a_label_in_a_chain_points_to_the_command_and_an_interval_is_a_name() {
    run("", r"\order{$K$ <[2] $L$}", "json").exits(0).says(r"\edge{OTHER}{$L$}{2}");
    assert_eq!(run("", r"\order{[0,1] <[0,2] < [0,3] closed}", "json").exits(0).err, "");
}

#[test]
fn a_row_may_be_named_by_the_documents_own_edge() {
    let table = r"\begin{tabular}{lc} & a\\ \edge{u}{v} & x\\ w & \end{tabular}";
    assert_eq!(drawn("", table)["objects"], json!([r"\edge{u}{v}", "w"]));
}

#[test]
fn a_template_that_passes_over_names_or_labels_of_edges_earns_a_warning() {
    let body = format!(r"{TOWER}\edge{{K}}{{L}}{{2}}");
    let blocks = block("name=a, template=t.tera, nodes=names", &body);
    let folder = Folder::with("paper.tex", document(&blocks));
    folder.write("t.tera", "<< nodes | length >>");
    folder.dimtex("paper.tex").exits(0).says("`outline`").says("`edge_labels`");
}
