//! `inspect` and `tidy`.

use serde_json::{Value, json};

use crate::support::*;

/// The square with these four corners: top, left, right, bottom.
fn square([top, left, right, bottom]: [&str; 4]) -> String {
    format!(
        "\\begin{{diagram}}\n\\Node(t)({top}) \\Node[fill=red] (l)({left}) % left\n\\Node(r)({right})\\Node(b)({bottom})\n\
         \\Edge(l)(t)\\Edge(r)(t)\\Edge(b)(l)\\Edge(b)(r)\\leftObjbox(l){{1,1}}\n\\end{{diagram}}\n"
    )
}

fn inspected(text: &str, flags: &str) -> Value {
    Folder::with("a.tex", text).dimtex(&format!("inspect a.tex --json {flags}")).exits(0).json()
}

const CROOKED: [&str; 4] = ["0.13,2.21", "-1.1,0.93", "0.88,1.07", "0.02,0.1"];

#[test]
fn contexts_tables_and_diagrams_are_reported_in_order() {
    let old =
        "\\begin{diagram}{40}{55}\\Node{0}{20}{10}\\Node{1}{20}{30}\\Edge{0}{1}\\end{diagram}\n";
    let table = block("b", PLANETS).replace("{context}", "{cxt}");
    let reports = inspected(&format!("{old}{}{table}", small("", "g")), "--realizer");
    let fields = |index: usize, keys: &[&str]| {
        Value::from_iter(keys.iter().map(|key| reports[index][key].clone()))
    };
    assert_eq!(
        fields(0, &["kind", "line", "concepts", "edges", "additive", "dimension"]),
        json!(["diagram", 1, 2, 1, true, 1])
    );
    assert_eq!(
        fields(1, &["kind", "file", "line", "extension", "extension_minimal"]),
        json!(["context", "a.tex", 2, 0, true])
    );
    assert_eq!(
        fields(2, &["kind", "objects", "attributes", "concepts", "edges", "dimension"]),
        json!(["context", 5, 4, 11, 17, 3])
    );
    assert!(reports[2]["energies"]["repulsive"].as_f64().unwrap() > 0.0);
}

#[test]
fn additivity_is_judged_to_the_precision_written() {
    let additive = |corners| inspected(&square(corners), "")[0]["additive"].clone();
    assert_eq!(additive(["0,2", "-1,1", "1,1", "0,0"]), true);
    assert_eq!(additive(["1,2", "-1,1", "1,1", "0,0"]), false);
    assert_eq!(additive(["0,0.67", "-1,0.33", "1,0.33", "0,0"]), true);
    assert_eq!(additive(["0,0.6701", "-1,0.33", "1,0.33", "0,0"]), false);
}

#[test]
fn an_edge_that_does_not_rise_and_a_node_on_an_edge_are_named() {
    for left in ["-1,0", "-1,-1"] {
        assert_eq!(
            inspected(&square(["0,2", left, "1,1", "0,0"]), "")[0]["edges_not_rising"],
            json!([["b", "l"]])
        );
    }
    let text = Folder::with("a.tex", square(["0,4", "2,2", "1,1", "0,0"]))
        .dimtex("inspect a.tex")
        .exits(0)
        .out;
    assert!(text.contains("node r lies on the edge (b)(l)"), "{text}");
}

#[test]
fn exact_proves_the_extension_of_fm3_minimal() {
    let folder = Folder::copy_of("examples/lattices");
    let report = |flags: &str| {
        folder.dimtex(&format!("inspect free-modular.cxt --json {flags}")).exits(0).json()[0]
            .clone()
    };
    let (plain, proved) = (report(""), report("--set exact --realizer"));
    assert_eq!(
        (&plain["extension_minimal"], &proved["extension_minimal"]),
        (&json!(false), &json!(true))
    );
    assert_eq!(
        json!([proved["extension"], proved["dimension"], proved["additive_realizer"]]),
        json!([16, 3, false])
    );
}

#[test]
fn tidy_changes_only_coordinates_and_only_a_little() {
    let before = format!("Text ä\r\n{}more", square(CROOKED));
    let after = Folder::with("a.tex", &before).dimtex("tidy a.tex").exits(0).out;
    let skeleton =
        |text: &str| text.replace(|c: char| c.is_ascii_digit() || c == '.' || c == '-', "");
    assert_eq!(skeleton(&after), skeleton(&before));
    assert!(after.contains("{1,1}"));
    for (old, new) in nodes(&before).into_iter().zip(nodes(&after)) {
        assert!(
            (old.0 - new.0).hypot(old.1 - new.1) < 0.3
                && new.0 % 0.25 == 0.0
                && new.1 % 0.25 == 0.0,
            "{after}"
        );
    }
    assert_eq!(inspected(&after, "")[0]["additive"], true);
    assert_eq!(Folder::with("a.tex", &after).dimtex("tidy a.tex").out, after);
}

#[test]
fn tidy_leaves_what_is_no_lattice_alone() {
    let text = square(CROOKED).replace("\\Edge(r)(t)", "");
    assert_eq!(
        Folder::with("a.tex", &text).dimtex("tidy a.tex").exits(0).says("left alone").out,
        text
    );
}

#[test]
fn a_flat_element_vector_does_not_blow_up_the_gravitational_energy() {
    let folder = Folder::new();
    // Tables of four attributes, each with five rows taken from the bits of a number.
    for seed in (1..60u32).map(|n| n.wrapping_mul(2_654_435_761)) {
        let row = |g: u32| {
            (0..4).fold(format!("\ng{g}"), |row, m| format!("{row},{}", seed >> (4 * g + m) & 1))
        };
        folder.write("d.csv", ",a,b,c,d".to_string() + &(0..5).map(row).collect::<String>());
        let report = folder.dimtex("inspect d.csv --json").exits(0).json();
        let energy = report[0]["energies"]["gravitational"].as_f64().unwrap();
        assert!(energy < 1000.0, "{energy}: {}", folder.read("d.csv"));
    }
}

#[test]
fn coordinates_may_have_an_exponent() {
    let text = r"\begin{diagram}\Node(0)(1e-16,2E+00)\Node(1)(-1,1)\Node(2)(10e-1,1)\Node(3)(0,-2.2e-16)
        \Edge(1)(0)\Edge(2)(0)\Edge(3)(1)\Edge(3)(2)\end{diagram}";
    let report = Folder::with("d.tex", text).dimtex("inspect d.tex --json").exits(0).json();
    assert_eq!(
        (report[0]["additive"].as_bool(), report[0]["slopes"].as_u64()),
        (Some(true), Some(2))
    );
}
