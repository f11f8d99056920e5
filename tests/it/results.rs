//! What a paper on data prints: shares, shades, the relative basis and association rules.

use serde_json::{Value, json};

use crate::support::*;

/// Eight plants, of which four are in the sun, and three of those flower.
const PLANTS: &str = "plant,flowers,site,height\na,1,sun,1\nb,1,sun,2\nc,1,sun,2\nd,0,sun,3\n\
    e,0,shade,1\nf,0,shade,1\ng,0,shade,1\nh,1,pond,3\n";
const SCALES: &str = r"\scale{flowers}{binary}\scale{site}{nominal}\scale{height}{>=2, >=3}";

fn plants(options: &str, body: &str) -> Folder {
    let options = format!("name=p, file=plants.csv, effort=quick, {options}");
    let body = block(&options, &format!("{SCALES}{body}")) + "\\dimtexvalue{p}{implications}\n";
    let folder = Folder::with("paper.tex", document(&body));
    folder.write("plants.csv", PLANTS);
    folder
}

fn drawn(folder: &Folder, format: &str) -> Ran {
    folder.dimtex(&format!("draw paper.tex --block p --format {format}")).exits(0)
}

/// What the labels below the nodes say, from the top.
fn object_labels(figure: &Value) -> Vec<&str> {
    let labels = figure["labels"].as_array().unwrap().iter();
    let below = labels.filter(|label| label["kind"] == "objects");
    below.map(|label| label["lines"][0].as_str().unwrap()).collect()
}

#[test]
fn shares_and_shades_follow_the_extents_in_every_format() {
    for nested in ["off", "site"] {
        let options =
            format!("labels=percent, shade, attributes={{flowers, site}}, nested={nested}");
        let folder = plants(&options, r"\highlight[fill=red]{att=flowers}");
        let figure = drawn(&folder, "json").json();
        let mut shares = object_labels(&figure);
        shares.sort_unstable();
        assert_eq!(shares, ["0%", "100%", "13%", "38%", "38%", "50%", "50%"]);
        let nodes = figure["nodes"].as_array().unwrap();
        assert_eq!([&nodes[0], &nodes[nodes.len() - 1]].map(|node| &node["shade"]), [75, 0]);
        for format in ["fca", "tikz"] {
            let tex = drawn(&folder, format).out;
            assert!(tex.contains(r"{38\%}") && tex.contains("fill=black!38, fill=red"), "{tex}");
        }
        let svg = drawn(&folder, "svg").out;
        assert!([">38%<", "#404040", "#ff0000"].iter().all(|part| svg.contains(part)), "{svg}");
    }
}

#[test]
fn a_percent_sign_is_escaped_once_where_the_names_are_tex() {
    for show in ["diagram", "concepts", "implications"] {
        let options = format!("name=p, labels=percent, effort=quick, show={show}");
        let folder = Folder::with("paper.tex", document(&block(&options, PLANETS)));
        assert!(drawn(&folder, "fca").out.contains(r"{40\%}"), "{show}");
        let (format, share) = if show == "diagram" { ("svg", ">40%<") } else { ("md", " 40% ") };
        assert!(drawn(&folder, format).out.contains(share), "{show}");
    }
}

#[test]
fn more_than_thirty_row_numbers_are_counted_unless_labels_are_chosen() {
    let labels = |rows: usize, settings: &str| {
        let folder = Folder::with("rows.dat", "1\n".repeat(rows));
        let figure =
            folder.dimtex(&format!("draw rows.dat --format json{settings}")).exits(0).json();
        object_labels(&figure)[0].to_string()
    };
    assert_eq!(labels(31, ""), "31");
    assert!(
        labels(30, "").starts_with('1') && labels(31, " --set labels=reduced").starts_with('1')
    );
}

/// Each rule in words, with its support and any confidence.
fn rules(folder: &Folder) -> Vec<String> {
    let figure = drawn(folder, "json").json();
    let names = |side: &Value| {
        let name = |m: &Value| figure["attributes"][m.as_u64().unwrap() as usize].as_str().unwrap();
        side.as_array().unwrap().iter().map(name).collect::<Vec<_>>().join(", ")
    };
    let in_words = |rule: &Value| {
        let numbers = json!([rule["support"], rule.get("confidence")]);
        format!("{} → {} {numbers}", names(&rule["premise"]), names(&rule["conclusion"]))
    };
    figure["implications"].as_array().unwrap().iter().map(in_words).collect()
}

#[test]
fn association_rules_follow_the_implications_and_are_counted_with_them() {
    let folder = plants(r"show=implications, basis=canonical, min-confidence=75\%", "");
    let rules = rules(&folder);
    assert!(
        rules[0].ends_with(",null]") && rules.contains(&"site is sun → flowers [3,0.75]".into()),
        "{rules:#?}"
    );
    folder.build();
    let list = folder.figure("p");
    assert!(list.contains(r"{\{site is sun\}}{$\to$}{\{flowers\}}{3}{75\%}"), "{list}");
    assert_eq!(list.matches("\\DimtexRow").count(), rules.len());
    let count = format!("{{implications}}{{{}}}", rules.len());
    assert!(folder.read("dimtex-figures/paper.index.tex").contains(&count));
}

#[test]
fn a_block_with_an_error_is_not_told_to_get_a_name() {
    let ran = plants("labels=shares", "").dimtex("draw paper.tex --block p").exits(1);
    assert_eq!(ran.says("percent").err.matches("error:").count(), 1);
}

#[test]
fn the_relative_basis_has_only_what_the_scales_do_not_say_in_the_tightest_attributes() {
    let folder = plants("show=implications, basis=relative, min-support=1", "");
    let expected = [
        "site is pond → flowers, height ≥ 3 [1,null]",
        "flowers, height ≥ 3 → site is pond [1,null]",
    ];
    assert_eq!(rules(&folder), expected);
    folder.edit("paper.tex", ", min-support=1", "");
    assert!(!folder.build().err.contains("warning"));
    assert!(folder.figure("p").contains(r"{$\bot$}{0}"));
}

#[test]
fn the_canonical_basis_points_to_a_shorter_relative_one_unless_it_was_chosen() {
    for (options, is_told) in
        [("", true), ("basis=canonical", false), ("attributes={flowers}", false)]
    {
        let folder = plants(&format!("show=implications, {options}"), "");
        for ran in [folder.build(), drawn(&folder, "json")] {
            assert_eq!(ran.err.contains("`basis=relative`"), is_told, "{options}");
        }
    }
}

#[test]
fn other_scales_with_the_same_crosses_redraw_only_a_relative_basis() {
    for (basis, is_redrawn) in [("canonical", false), ("relative", true)] {
        let body = r"\scale{n}{a: >=2, b: >=4} & n \\ g & 1 \\ h & 2 \\ k & 5 \\";
        let options = format!("name=p, show=implications, basis={basis}");
        let folder = Folder::with("paper.tex", document(&block(&options, body)));
        folder.build();
        let before = folder.figure("p");
        folder.edit("paper.tex", "a: >=2", "a: 2..5");
        folder.build();
        assert_eq!(folder.figure("p") != before, is_redrawn, "{basis}");
    }
}

#[test]
fn the_arrows_that_fcar_prints_are_no_crosses() {
    let rows =
        r"& a & b \\ g & $\times$ & $\updownarrow$ \\ h & $\swarrow$ & $\nearrow\!\swarrow$ \\";
    let folder = Folder::with("paper.tex", document(&block("name=p", rows)));
    let ran = drawn(&folder, "cxt");
    assert!(ran.out.ends_with("X.\n..\n") && ran.err.is_empty(), "{ran:?}");
}
