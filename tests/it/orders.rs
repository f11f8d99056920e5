//! Hasse diagrams of orders that need not be lattices.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::*;

fn chains(text: &str) -> String {
    text.split(';').map(|chain| format!("\\order{{{chain}}}\n")).collect()
}

fn drawn(options: &str, body: &str) -> Value {
    Folder::with("paper.tex", document(&block(&format!("name=x, {options}"), body)))
        .dimtex("draw paper.tex --block x --format json")
        .exits(0)
        .json()
}

fn each<'a>(figure: &'a Value, field: &str) -> impl Iterator<Item = &'a Value> {
    figure[field].as_array().unwrap().iter()
}

fn name<'a>(figure: &'a Value, node: &Value) -> &'a str {
    let label = each(figure, "labels").find(|label| label["node"] == *node).unwrap();
    label["lines"][0].as_str().unwrap()
}

fn place(figure: &Value, element: &str) -> [f64; 2] {
    let label = each(figure, "labels").find(|label| label["lines"][0] == element).unwrap();
    let node = &figure["nodes"][label["node"].as_u64().unwrap() as usize];
    ["x", "y"].map(|axis| node[axis].as_f64().unwrap())
}

#[test]
fn each_element_is_one_labelled_node_and_each_cover_a_rising_edge() {
    let orders = [
        ("a<b>c<d>e", "ab cb cd ed"),
        ("a<x>b<y>c<z>a", "ax az bx by cy cz"),
        ("a<b<c;a<c;d<c", "ab bc dc"),
        ("a<b;c;d<e<f;d<g<f", "ab de dg ef gf"),
        ("o<a<c<i;o<b<d<i;a<d;b<c", "ac ad bc bd ci di oa ob"),
        ("a;b", ""),
        ("a", ""),
    ];
    let methods = ["", "grid=off", "layout=fdp", "layout=dimdraw", "additive=attributes", "mirror"];
    for ((text, covers), options) in orders.iter().flat_map(|order| methods.map(|own| (order, own)))
    {
        let figure = &drawn(options, &chains(text));
        let elements: BTreeSet<char> = text.chars().filter(char::is_ascii_alphabetic).collect();
        let counts = ["nodes", "labels", "objects"].map(|field| each(figure, field).count());
        assert_eq!(counts, [elements.len(); 3], "{text} {options}");
        assert_eq!(figure["objects"], figure["attributes"]);
        let edge = |edge: &Value| {
            let [lower, upper] = [0, 1].map(|end| name(figure, &edge[end]));
            assert!(place(figure, lower)[1] < place(figure, upper)[1], "{text} {options}");
            format!("{lower}{upper}")
        };
        let found: BTreeSet<String> = each(figure, "edges").map(edge).collect();
        assert_eq!(Vec::from_iter(found).join(" "), *covers, "{options}");
    }
}

#[test]
fn a_fence_is_a_zigzag_and_a_tree_has_each_node_over_the_middle_of_its_children() {
    let fence = drawn("", &chains("a<b>c<d>e<f"));
    let places = ["a", "b", "c", "d", "e", "f"].map(|element| place(&fence, element));
    assert!(places.is_sorted_by(|a, b| a[0] < b[0]), "{places:?}");
    assert!(places.windows(3).all(|three| three[0][1] == three[2][1]), "{places:?}");
    let tree = drawn("", &chains("a<p<r;b<p;c<q<r;d<q"));
    for (left, parent, right) in [("a", "p", "b"), ("c", "q", "d"), ("p", "r", "q")] {
        let [left, parent, right] = [left, parent, right].map(|element| place(&tree, element));
        assert!(left[0] + right[0] == 2.0 * parent[0] && left[1] == right[1]);
    }
}

#[test]
fn an_order_of_sixty_with_a_billion_cuts_is_drawn() {
    let pairs = (0..900).filter(|n| n / 30 != n % 30).map(|n| format!("a{} < b{}", n / 30, n % 30));
    let figure = drawn("effort=quick, labels=none", &chains(&Vec::from_iter(pairs).join(";")));
    assert_eq!([each(&figure, "nodes").count(), each(&figure, "edges").count()], [60, 870]);
}

#[test]
fn options_give_the_completion_a_suborder_and_the_dual() {
    let crown = chains("a<c>b<d>a");
    assert_eq!(each(&drawn("concepts=all", &crown), "nodes").count(), 7);
    assert_eq!(each(&drawn("objects={a, c, d}", &crown), "edges").count(), 2);
    let dual = drawn("transpose", &crown);
    assert!(place(&dual, "a")[1] > place(&dual, "c")[1]);
}

#[test]
fn a_move_takes_an_element_away_from_the_others() {
    let offset = |touch_up: &str| {
        let figure = drawn("layout=levels", &(chains("a<b>c<d") + touch_up));
        place(&figure, "d")[0] - place(&figure, "a")[0]
    };
    assert_eq!(offset(r"\move{obj=d}{2}{0}"), offset("") + 2.0);
}

#[test]
fn a_sign_in_braces_or_maths_is_part_of_a_name_and_a_cycle_is_shown() {
    let figure = drawn("", &chains("$x<y$ < {a<b}"));
    assert_eq!(figure["objects"], serde_json::json!(["$x<y$", "a<b"]));
    Folder::with("paper.tex", document(&block("", &chains("a<b<c;c<a"))))
        .dimtex("paper.tex")
        .exits(1)
        .says("the order has a cycle: `a` < `b` < `c` < `a`");
}
