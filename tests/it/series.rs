//! Arrangements that the author steers: `\pin`, `from` and `like`.

use crate::support::*;

type Nodes = Vec<(f64, f64)>;

fn paper(blocks: &[(&str, &str)]) -> Folder {
    let blocks: String = blocks.iter().map(|(options, body)| block(options, body)).collect();
    Folder::with("paper.tex", document(&blocks))
}

fn pinned(options: &str, pins: &str) -> (Nodes, Ran) {
    let folder = paper(&[(&format!("name=p, {options}"), &format!("{PLANETS}{pins}"))]);
    let ran = folder.dimtex("paper.tex");
    (nodes(&folder.figure("p")), ran)
}

/// From the concept of Atmosphere, which is node 3, to the top.
fn atmosphere(nodes: &Nodes) -> (f64, f64) {
    (nodes[0].0 - nodes[3].0, nodes[0].1 - nodes[3].1)
}

#[test]
fn a_pin_fixes_a_vector() {
    for (x, y) in [(-2.0, 2.0), (3.0, 1.0)] {
        let pin = format!("\\pin{{att=Atmosphere}}{{{x}}}{{{y}}}");
        let (nodes, ran) = pinned("additive=attributes", &pin);
        assert!(!ran.exits(0).err.contains("warning"));
        assert_eq!(atmosphere(&nodes), (x, y));
        assert!(atmosphere(&pinned("", &pin).0).0 * x > 0.0);
    }
}

#[test]
fn pinning_the_vectors_of_the_json_repeats_its_drawing() {
    let folder = Folder::with("t.csv", ",a,b,c,d\ng,x,x,,\nh,x,,x,x\ni,,x,x,x\nj,x,,x,\nk,,x,x,\n");
    let json = folder.dimtex("draw t.csv --format json --set seed=3 --set mirror").exits(0).json();
    let pin = |vector: &serde_json::Value| {
        let kind = vector["kind"].as_str().unwrap();
        let name = &json[format!("{kind}s")][vector["index"].as_u64().unwrap() as usize];
        let (name, x, y) = (name.as_str().unwrap(), &vector["x"], &vector["y"]);
        format!("\\pin{{{}={name}}}{{{x}}}{{{y}}}", &kind[..3])
    };
    let pins: String = json["vectors"].as_array().unwrap().iter().map(pin).collect();
    folder.write("paper.tex", document(&block("name=p, file=t.csv", &pins)));
    assert!(!folder.build().err.contains("warning"));
    let place =
        |node: &serde_json::Value| (node["x"].as_f64().unwrap(), node["y"].as_f64().unwrap());
    assert_eq!(
        nodes(&folder.figure("p")),
        Nodes::from_iter(json["nodes"].as_array().unwrap().iter().map(place))
    );
}

#[test]
fn a_pin_that_cannot_be_kept_is_a_warning_at_its_place() {
    for (options, pins, message) in [
        ("", "\\pin{att=Atmosfere}{1}{1}", "did you mean `Atmosphere`"),
        ("", "\\obj{..x.}{Orcus}\\pin{obj=Orcus}{1}{1}", "the object `Orcus` is reducible"),
        ("", "\\pin{obj=Eris}{0.4}{1}", "is rounded to {0}{1}"),
        ("", "\\pin{obj=Eris}{1}{1}\\pin{obj=Eris}{2}{1}", "gives way to a later one"),
        ("additive=attributes", "\\pin{obj=Eris}{1}{1}", "an object has no vector"),
        ("additive=attributes", "\\pin{att=Atmosphere}{1}{-1}", "this pin gives way"),
        ("layout=dimdraw", "\\pin{obj=Eris}{1}{1}", "has no vectors"),
    ] {
        let (nodes, ran) = pinned(options, pins);
        ran.exits(0).says(message).says("paper.tex:11:");
        assert_eq!(nodes.len(), 11);
    }
    pinned("", "\\pin{top}{1}{1}").1.exits(1).says("one object or one attribute");
}

#[test]
fn a_block_with_from_takes_its_sources_arrangement_unless_it_sets_a_layout_option() {
    let folder = paper(&[
        ("name=early, from=p, labels=counts, width=4cm", "\\highlight[up]{obj=Eris}"),
        ("name=p, seed=2, grid=5", &format!("{PLANETS}\\move{{top}}{{0}}{{1}}")),
        ("name=own, from=p, grid=2", ""),
    ]);
    for edit in ["grid=7", "grid=5"] {
        folder.build();
        let [early, source, own] = ["early", "p", "own"].map(|name| nodes(&folder.figure(name)));
        assert!(early == source && own != source);
        folder.edit("paper.tex", if edit == "grid=7" { "grid=5" } else { "grid=7" }, edit);
    }
}

#[test]
fn a_highlight_moves_nothing_and_leaves_the_followers_alone() {
    let folder = paper(&[("name=p", PLANETS), ("name=q, from=p", "")]);
    folder.build();
    let before = nodes(&folder.figure("p"));
    folder.edit("paper.tex", "{Pluto}", "{Pluto}\\highlight[down]{att=One Moon}");
    folder.build().says("1 figure drawn (p)");
    assert_eq!(nodes(&folder.figure("p")), before);
}

#[test]
fn a_block_with_like_keeps_the_vectors_that_it_shares() {
    let fewer = PLANETS.replace("\\obj{x.xx}{Makemake}", "");
    for turn in ["", "mirror,"] {
        let folder = paper(&[
            (&format!("name=p, {turn} additive=attributes"), PLANETS),
            ("name=q, like=p, additive=attributes", &fewer),
        ]);
        assert!(!folder.build().err.contains("warning"));
        let [whole, part] = ["p", "q"].map(|name| nodes(&folder.figure(name)));
        let from_top = |nodes: &Nodes| {
            Nodes::from_iter(nodes.iter().map(|p| (p.0 - nodes[0].0, p.1 - nodes[0].1)))
        };
        let kept = from_top(&part).into_iter().filter(|p| from_top(&whole).contains(p)).count();
        assert!(part.len() < whole.len() && kept >= part.len() - 2, "{whole:?} {part:?}");
    }
}

#[test]
fn a_like_without_a_model_is_reported() {
    let run = |blocks: &[(&str, &str)]| paper(blocks).dimtex("paper.tex");
    run(&[("name=first", PLANETS), ("like=frist", PLANETS)]).exits(1).says("did you mean `first`");
    run(&[("name=p, like=q", PLANETS), ("name=q, like=p", PLANETS)]).exits(1).says("in a circle");
    run(&[("name=p", PLANETS), ("like=p", "\\att{m}\\obj{.}{g}")]).exits(0).says("share no name");
}

#[test]
fn a_document_may_have_a_pin_command_of_its_own() {
    let preamble = "\\usepackage{dimtex}\\newcommand{\\pin}{PIN}";
    let folder = Folder::with("paper.tex", document_with(preamble, &small("name=p", "\\pin")));
    folder.build();
    assert!(folder.figure("p").contains("{\\pin}"));
}
