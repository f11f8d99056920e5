//! Nested line diagrams, from blocks and from `dimtex draw`.

use serde_json::Value;

use crate::support::*;

const OUTER: &str = "nested={Atmosphere, One Moon}";

/// The divisors of 900 by their exponents.
fn exponents() -> String {
    let row = |n: usize| format!("\nd{n},{},{},{}", n % 3, n / 3 % 3, n / 9);
    (0..27).map(row).fold(",two,three,five".into(), |table, row| table + &row)
}

fn planets(options: &str, touch_ups: &str) -> Folder {
    let body = format!("{PLANETS}{touch_ups}");
    Folder::with("paper.tex", document(&block(&format!("name=p, {options}"), &body)))
}

fn drawn(options: &str, touch_ups: &str) -> Value {
    let ran = planets(options, touch_ups).dimtex("draw paper.tex --block p --format json").exits(0);
    assert_eq!(ran.err, "");
    ran.json()
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn the_json_has_the_whole_lattice_and_both_factors() {
    let (plain, nested) = (drawn("", ""), drawn(OUTER, ""));
    assert_eq!(plain["edges"], nested["edges"]);
    assert_eq!(nested["nested"]["outer"]["attributes"].to_string(), "[1,3]");
    for (own, usual) in items(&nested["nodes"]).iter().zip(items(&plain["nodes"])) {
        let part =
            |name: &str| &nested["nested"][name]["nodes"][own[name].as_u64().unwrap() as usize];
        let mut intent =
            [items(&part("outer")["intent"]), items(&part("inner")["intent"])].concat();
        intent.sort_by_key(Value::as_u64);
        assert_eq!(intent, items(&usual["intent"]));
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let at = own[name].as_f64().unwrap() * nested["cell"][axis].as_f64().unwrap();
            let side = |side: usize| part("outer")["box"][axis + side].as_f64().unwrap();
            assert!(side(0) < at && at < side(2));
        }
    }
}

#[test]
fn outer_attributes_stand_at_boxes_and_inner_ones_once_in_the_top_box() {
    let figure = drawn(OUTER, "");
    let label = |name: &str| {
        let says = |label: &&Value| items(&label["lines"])[0].as_str().unwrap().starts_with(name);
        let found: Vec<_> = items(&figure["labels"]).iter().filter(says).collect();
        assert_eq!(found.len(), 1, "{name}");
        found[0]
    };
    assert!(label("Atmosphere")["inner"].is_null() && label("Atmosphere")["outer"] != 0);
    assert!(label("Trans")["inner"].is_u64() && label("Trans")["outer"] == 0);
    let eris = &figure["nodes"][label("Eris")["node"].as_u64().unwrap() as usize];
    assert_eq!(
        [&eris["outer"], &eris["inner"]],
        [&label("Eris")["outer"], &label("Eris")["inner"]]
    );
}

#[test]
fn every_kind_of_labels_is_drawn_in_every_format() {
    for labels in ["reduced", "full", "counts", "keys", "intents", "none"] {
        let folder = planets(&format!("{OUTER}, labels={labels}"), "");
        for (format, box_, node) in [
            ("fca", "\\draw[box]", "\\Node"),
            ("tikz", "\\draw[box]", "\\node[concept"),
            ("svg", " rx=", "<circle"),
        ] {
            let out =
                folder.dimtex(&format!("draw paper.tex --block p --format {format}")).exits(0).out;
            assert_eq!([box_, node].map(|word| out.matches(word).count()), [4, 16]);
            assert_eq!(out.contains("Atmosphere"), labels != "none");
        }
    }
}

#[test]
fn a_scaled_column_stands_for_its_attributes_and_is_kept_whole() {
    let folder = Folder::with("d.csv", exponents());
    let outer = |nested: &str| {
        let flags = "--format json --set scale=ordinal --set labels=none";
        let figure = folder.dimtex(&format!("draw d.csv {flags} --set {nested}")).exits(0).json();
        let name = |m: &Value| figure["attributes"][m.as_u64().unwrap() as usize].to_string();
        items(&figure["nested"]["outer"]["attributes"]).iter().map(name).collect::<String>()
    };
    let count = |names: &str| ["two", "three", "five"].map(|column| names.matches(column).count());
    let [two, whole, five] = count(&outer("nested=three"));
    assert!(two == 0 && whole >= 2 && five == 0);
    assert!(count(&outer("nested")).iter().all(|own| [0, whole].contains(own)));
}

#[test]
fn pins_reach_both_factors_and_the_listed_vectors_give_the_same_drawing() {
    let pinned = drawn(OUTER, "\\pin{att=Atmosphere}{-3}{2}\\pin{att=Non-Spherical}{2}{3}");
    let vector = |factor: &str, index: usize| {
        let is_it = |own: &&Value| {
            own["factor"] == factor && own["kind"] == "attribute" && own["index"] == index
        };
        let found = items(&pinned["vectors"]).iter().find(is_it).unwrap();
        [&found["x"], &found["y"]].map(|own| own.as_f64().unwrap())
    };
    assert_eq!([vector("outer", 1), vector("inner", 0)], [[-3.0, 2.0], [2.0, 3.0]]);
    let pin = |own: &Value| {
        let (key, list) =
            if own["kind"] == "object" { ("obj", "objects") } else { ("att", "attributes") };
        let name = pinned[list][own["index"].as_u64().unwrap() as usize].as_str().unwrap();
        format!("\\pin{{{key}={name}}}{{{}}}{{{}}}", own["x"], own["y"])
    };
    let pins: String = items(&pinned["vectors"]).iter().map(pin).collect();
    assert_eq!(drawn(&format!("{OUTER}, seed=5"), &pins)["nodes"], pinned["nodes"]);
}

#[test]
fn a_highlight_follows_the_order_across_boxes_and_an_iceberg_has_fewer_full_nodes() {
    let folder = planets(OUTER, "\\highlight[fill=red, up]{obj=Eris}");
    folder.build();
    assert_eq!(folder.figure("p").matches("\\Node[fill=red]").count(), 6);
    let count = |options: &str| items(&drawn(options, "")["nodes"]).len();
    assert_eq!(count(&format!("{OUTER}, min-support=2")), count("min-support=2"));
}

#[test]
fn a_block_from_a_nested_one_is_nested_alike() {
    let folder = planets(OUTER, "");
    folder.edit(
        "paper.tex",
        "\\end{document}",
        &(block("name=q, from=p, labels=none", "") + "\\end{document}"),
    );
    let figure = folder.dimtex("draw paper.tex --block q --format json").exits(0).json();
    assert_eq!(figure["vectors"], drawn(OUTER, "")["vectors"]);
}

#[test]
fn a_split_that_cannot_be_drawn_is_an_error_at_the_option() {
    let fails =
        |options: &str| planets(options, "").dimtex("paper.tex").exits(1).says("paper.tex:4:");
    fails("nested={Atmosfere}").says("unknown attribute").says("Atmosphere");
    fails("nested={Non-Spherical, Atmosphere, Trans-Neptunian, One Moon}")
        .says("inner factor is empty");
    Folder::with("d.csv", ",all,m\ng,x,x\nh,x,\n")
        .dimtex("draw d.csv --set nested=all")
        .exits(1)
        .says("outer factor is empty");
    let row =
        |g: usize| (0..8).fold(format!("\ng{g}"), |row, m| row + if g == m { "," } else { ",x" });
    let cube = (0..8).map(row).fold(",a,b,c,d,e,f,g,h".to_string(), |table, row| table + &row);
    Folder::with("d.csv", cube)
        .dimtex("draw d.csv --set nested={a,b,c,d,e,f}")
        .exits(1)
        .says("64 boxes of 4 nodes");
}

#[test]
fn where_no_split_helps_the_plain_diagram_is_drawn_with_a_warning() {
    let folder = Folder::with("d.csv", ",a,b,c\ng,x,,\nh,x,x,\ni,x,x,x\n");
    let ran = folder.dimtex("draw d.csv --set nested").exits(0).says("no split");
    assert_eq!(ran.out, folder.dimtex("draw d.csv").out);
    planets("nested, concepts=aoc", "").build().says("only a concept lattice");
}

#[test]
fn a_dense_figure_is_advised_to_nest_only_if_that_mends_it() {
    let row =
        |g: usize| (0..7).fold(format!("\ng{g}"), |row, m| row + if g == m { "," } else { ",x" });
    let folder = Folder::with(
        "d.csv",
        (0..7).map(row).fold(",a,b,c,d,e,f,g".to_string(), |table, row| table + &row),
    );
    let messages = |more: &str| {
        folder.dimtex(&format!("draw d.csv --set labels=none --set width=60mm {more}")).exits(0).err
    };
    assert!(messages("").contains("`nested`"), "{}", messages(""));
    assert_eq!(messages("--set nested"), "");
    let tiny = messages("--set width=12mm");
    assert!(tiny.contains("hard to read") && !tiny.contains("`nested`"), "{tiny}");
}
