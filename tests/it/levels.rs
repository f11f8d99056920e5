//! Drawings on levels, and the command `\level`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::*;

const PENTAGON: &str = "\\order{o < a < b < i}\n\\order{o < c < i}\n";

fn paper(options: &str, body: &str) -> Folder {
    Folder::with("paper.tex", document(&block(&format!("name=x, {options}"), body)))
}

/// The figure of the block `x`, which must come without a warning.
fn figure_of(folder: &Folder) -> Value {
    let ran = folder.dimtex("draw paper.tex --block x --format json").exits(0);
    assert!(!ran.err.contains("warning"), "{}", ran.err);
    ran.json()
}

fn drawn(options: &str, body: &str) -> Value {
    figure_of(&paper(options, body))
}

fn each<'a>(figure: &'a Value, field: &str) -> impl Iterator<Item = &'a Value> {
    figure[field].as_array().unwrap().iter()
}

fn cells(figure: &Value, node: &Value) -> [i64; 2] {
    let node = &figure["nodes"][node.as_u64().unwrap() as usize];
    ["x", "y"].map(|axis| node[axis].as_i64().unwrap())
}

/// The cell of the node that has each label.
fn places(figure: &Value) -> BTreeMap<String, [i64; 2]> {
    let place = |label: &Value| {
        let lines = Vec::from_iter(each(label, "lines").map(|line| line.as_str().unwrap()));
        (lines.join(" "), cells(figure, &label["node"]))
    };
    each(figure, "labels").map(place).collect()
}

fn heights(figure: &Value) -> usize {
    BTreeSet::from_iter(each(figure, "nodes").map(|node| node["y"].as_i64())).len()
}

/// Checks that each name holds its node, and that no edge runs through one that is not its own.
fn assert_names_are_clear(figure: &Value) {
    let on_paper = |node: &Value| {
        [0, 1].map(|at| cells(figure, node)[at] as f64 * figure["cell"][at].as_f64().unwrap())
    };
    for label in each(figure, "labels") {
        let side = |at: usize| label["box"][at].as_f64().unwrap();
        let holds = |p: [f64; 2]| (0..2).all(|at| side(at) <= p[at] && p[at] <= side(at + 2));
        assert!(holds(on_paper(&label["node"])), "{label}");
        for edge in each(figure, "edges")
            .filter(|edge| edge[0] != label["node"] && edge[1] != label["node"])
        {
            let [a, b] = [0, 1].map(|end| on_paper(&edge[end]));
            let along =
                |step: u8| [0, 1].map(|at| a[at] + (b[at] - a[at]) * f64::from(step) / 250.0);
            assert!(!(0..=250).map(along).any(holds), "{edge} runs through {label}");
        }
    }
}

/// These names below one top.
fn fan(names: &[&str]) -> String {
    names.iter().map(|name| format!("\\order{{{name} < all}}\n")).collect()
}

#[test]
fn a_level_puts_its_elements_on_one_line_and_lines_follow_their_numbers() {
    let at = places(&drawn("", &format!("{PENTAGON}\\level{{7}}{{b, c}}")));
    assert_eq!(at["b"][1], at["c"][1]);
    let at = places(&drawn("", &format!("{PENTAGON}\\level{{60}}{{a}}\\level{{9}}{{c}}")));
    assert!(at["o"][1] < at["c"][1] && at["c"][1] < at["a"][1], "{at:?}");
    let apart = r"\order{$(0,0)$ < $(0,1)$}\order{{x, y} < z}\level{1}{$(0,1)$}\level{1}{{x, y}}";
    let at = places(&drawn("", apart));
    assert_eq!(at["$(0,1)$"][1], at["x, y"][1]);
}

#[test]
fn a_level_or_the_option_puts_a_concept_lattice_on_lines() {
    let table = r"\att{p}\att{q}\att{r}\obj{xx.}{one}\obj{x..}{two}\obj{..x}{three}";
    let at = places(&drawn("", &format!(r"{table}\level{{1}}{{one, att=r}}")));
    assert_eq!(at["one"][1], at["r"][1]);
    let cube = r"\att{p}\att{q}\att{r}\obj{.xx}{a}\obj{x.x}{b}\obj{xx.}{c}";
    let figure = drawn("layout=levels", cube);
    assert_eq!((heights(&figure), each(&figure, "vectors").count()), (4, 6));
    assert_eq!(each(&drawn("layout=levels, nested={p}", cube), "nodes").count(), 8);
    paper("nested={p}", &format!(r"{cube}\level{{1}}{{a}}"))
        .dimtex("paper.tex")
        .exits(1)
        .says("cannot place the nodes of a nested diagram");
}

#[test]
fn long_edges_keep_clear_of_the_names_that_they_pass() {
    let order = r"\order{magma < semigroup < monoid < group < abelian group}
        \order{magma < loop < group} \order{monoid < commutative monoid < abelian group}
        \order{magma < medial magma < abelian group} \order{semigroup < band < semilattice}";
    assert_names_are_clear(&drawn("", order));
}

#[test]
fn a_level_that_is_too_wide_wraps_its_names_and_is_staggered_only_after_that() {
    let phrases = [
        "red and round",
        "blue and flat",
        "green and tall",
        "grey and small",
        "pink and soft",
        "black and hard",
        "white and wide",
    ];
    let wrapped = drawn("", &fan(&phrases));
    assert_names_are_clear(&wrapped);
    assert_eq!(heights(&wrapped), 2);
    assert!(each(&wrapped, "labels").any(|label| each(label, "lines").count() > 1));
    let words = "alder aspen beech birch cedar cherry hazel holly larch linden maple poplar rowan spruce walnut willow";
    let staggered = drawn("", &fan(&Vec::from_iter(words.split(' '))));
    assert_names_are_clear(&staggered);
    assert_eq!(heights(&staggered), 3);
}

#[test]
fn components_stand_on_the_same_lines_in_the_order_of_their_names() {
    let at = places(&drawn("", r"\order{a < b < c}\order{d < e}\order{f < e}\order{g}"));
    assert!(
        ["a", "d", "f", "g"].map(|name| at[name]).is_sorted_by(|p, q| p[0] < q[0] && p[1] == q[1])
    );
    assert_eq!(at["b"][1], at["e"][1]);
}

#[test]
fn a_move_on_levels_takes_one_node_alone() {
    let square = r"\order{o < a < i}\order{o < b < i}\order{a < c < j}\order{i < j}";
    let mut expected = places(&drawn("", square));
    expected.entry("b".into()).and_modify(|cell| *cell = [cell[0] + 2, cell[1] - 1]);
    let moved = drawn("layout=levels", &format!(r"{square}\move{{obj=b}}{{2}}{{-1}}"));
    assert_eq!(places(&moved), expected);
    assert_names_are_clear(&moved);
    assert_eq!(each(&moved, "vectors").count(), 0);
}

#[test]
fn an_order_with_a_move_stays_additive_unless_it_asks_for_levels() {
    let figure = drawn("", r"\order{o < a < i}\order{o < b < i}\move{obj=b}{1}{1}");
    let at = places(&figure);
    assert!((0..2).all(|axis| at["o"][axis] + at["i"][axis] == at["a"][axis] + at["b"][axis]));
    assert_ne!(each(&figure, "vectors").count(), 0);
}

#[test]
fn mirror_and_grid_apply_to_levels() {
    let plain = places(&drawn("", PENTAGON));
    let mirrored = places(&drawn("mirror", PENTAGON));
    assert!(plain.iter().all(|(name, [x, y])| mirrored[name] == [-x, *y]), "{mirrored:?}");
    let fine = places(&drawn("layout=levels, grid=12", r"\order{a < b < c}"));
    assert_eq!([fine["b"][1], fine["c"][1]], [12, 24]);
}

#[test]
fn a_block_on_levels_keeps_the_sides_of_the_block_that_it_is_like() {
    let model = block("name=model", r"\order{o < a < i}\order{o < b < i}\order{o < c < i}");
    for more in ["", r"\order{i < j}"] {
        let body = format!(r"\order{{o < c < i}}\order{{o < a < i}}\order{{o < b < i}}{more}");
        let own = block("name=x, layout=levels, like=model", &body);
        let at = places(&figure_of(&Folder::with("paper.tex", document(&(model.clone() + &own)))));
        assert!(at["a"][0] < at["b"][0] && at["b"][0] < at["c"][0], "{at:?}");
    }
}

#[test]
fn a_level_that_cannot_hold_is_an_error_at_its_name() {
    let cases = [
        ("", r"\level{1}{a, b}", "`b` cannot stand on level 1: it is above `a`"),
        ("", r"\level{1}{i}\level{2}{o}", "`o` cannot stand on level 2: it is below `i`"),
        ("", r"\level{1}{c}\level{2}{c}", "it is on level 1 already"),
        ("", r"\level{1}{a, 3}", "unknown element `3`"),
        ("", r"\level{1.5}{a}", "`1.5` is not the number of a level"),
        ("", r"\level{1}{ , }", "this level has no element"),
        ("layout=fdp", r"\level{1}{a}", "`\\level` needs `layout=levels`"),
        ("layout=levels", r"\pin{obj=a}{1}{1}", "has no vectors to pin"),
    ];
    for (options, command, message) in cases {
        let folder = paper(options, &format!("{PENTAGON}{command}\n"));
        let line = folder.read("paper.tex").lines().position(|own| own.contains(command)).unwrap();
        folder.dimtex("paper.tex").exits(1).says(message).says(&format!("paper.tex:{}:", line + 1));
    }
}
