//! Edits on all kinds of figures, and what they do to a source.

use std::path::Path;

use serde_json::{Value, json};

use super::*;
use crate::document::{NoFiles, Part};
use crate::figure::options::Options;
use crate::random::Random;
use crate::testing::random_context;

const TABLE: &str = r"\att{a}\att{b}\att{c}\obj{x..}{g}\obj{xx.}{h}\obj{.xx}{i}\obj{..x}{j}";

/// A source, and the last block of it as the page shows it.
struct EditorPage {
    editor: Editor,
    source: Vec<u8>,
    key: String,
    shown: Value,
}

impl EditorPage {
    fn of(source: impl AsRef<[u8]>) -> Self {
        let mut page = Self {
            editor: Editor::default(),
            source: source.as_ref().into(),
            key: String::new(),
            shown: json!({}),
        };
        page.key = page.ask(json!({"ask": "list"}))["figures"].as_array().unwrap().last().unwrap()
            ["key"]
            .as_str()
            .unwrap()
            .into();
        page.edit(Value::Null);
        assert!(page.shown["drawing"].is_object(), "{}", page.shown);
        page
    }

    fn with_document<T>(&self, work: impl FnOnce(&mut EditedDocument) -> T) -> T {
        let root = Part::new(Path::new("paper.tex"), self.source.clone()).unwrap();
        work(&mut EditedDocument::read(root, &mut NoFiles, &Options::default()))
    }

    fn ask(&self, question: Value) -> Value {
        let question = serde_json::from_value(question).unwrap();
        let answer = self.with_document(|document| {
            self.editor.answer(question, Some(document), &Progress::default())
        });
        serde_json::from_str(&answer::to_json(Ok(answer.unwrap()))).unwrap()
    }

    /// Asks for an edit, and returns whether it was made rather than refused.
    fn edit(&mut self, edit: Value) -> bool {
        self.shown = self.ask(
            json!({"ask": "show", "figure": self.key, "lines": self.shown["lines"], "edit": edit}),
        );
        self.shown["refusal"].is_null()
    }

    fn scene(&self) -> &Value {
        &self.shown["drawing"]["scene"]
    }

    fn cells(&self) -> Vec<[f64; 2]> {
        let place = |node: &Value| ["x", "y"].map(|axis| node[axis].as_f64().unwrap());
        self.scene()["nodes"].as_array().unwrap().iter().map(place).collect()
    }

    fn saved(&self) -> Vec<u8> {
        let lines: Vec<String> = serde_json::from_value(self.shown["lines"].clone()).unwrap();
        self.with_document(|document| {
            document.patch(&self.key, &lines, self.shown["drawing"]["id"].as_str().unwrap())
        })
        .unwrap()
        .new
    }

    fn saved_with(mut self, lines: &[&str]) -> String {
        self.shown["lines"] = json!(lines);
        self.edit(Value::Null);
        String::from_utf8(self.saved()).unwrap()
    }
}

fn block(options: &str, body: &str) -> String {
    format!("\\dimtexset{{effort=quick}}\\begin{{context}}[{options}]{body}\\end{{context}}\n")
}

fn random_table(seed: u64) -> String {
    let context = random_context(seed, 7, 6);
    let attributes = context.attributes.iter().map(|name| format!("\\att{{{name}}}"));
    attributes.chain((0..7).map(|g| format!("\\obj{{{}}}{{g{g}}}", context.marks(g)))).collect()
}

#[test]
fn a_drop_gives_the_places_of_its_last_step_and_a_saved_source_gives_them_again() {
    let tree = r"\order{a < r}\order{b < r}\order{c < a}\order{d < a}\order{e < b}\order{f}";
    let kinds = [
        "",
        "grid=off",
        "layout=dimdraw",
        "min-support=2",
        "concepts=aoc",
        "additive=attributes",
        "mirror",
        "labels=counts",
    ];
    let mut sources: Vec<String> =
        (0..).zip(kinds).map(|(seed, options)| block(options, &random_table(seed))).collect();
    sources.extend([
        block("", tree),
        block("", &random_table(8).replace("{m1}", "{m0}").replace("{g2}", "{g1}")),
        block("name=first", &random_table(9)) + &block("from=first", r"\move{top}{0}{1}"),
        block("name=first", &random_table(9))
            + &block("from=first, like=first, objects={g0, g1, g2, g3}", ""),
    ]);
    for (seed, source) in sources.iter().enumerate() {
        let (mut page, mut random, mut taken) = (EditorPage::of(source), Random::new(1, seed), 0);
        for _ in 0..8 {
            let (before, cell) = (page.cells(), page.scene()["step"].clone());
            let (target, by) = (
                json!({"node": random.below(before.len())}),
                [random.below(5) as f64 - 2.0, random.below(3) as f64 - 1.0],
            );
            let step = page.ask(json!({"ask": "step", "drawing": page.shown["drawing"]["id"], "grip": target, "by": by}));
            assert_eq!(
                page.edit(json!({"do": "move", "grip": target, "by": by})),
                !step["shifts"].is_null(),
                "{source}"
            );
            let after = page.cells();
            for (node, axis) in (0..before.len()).flat_map(|node| [(node, 0), (node, 1)]) {
                let shift = |node: usize| {
                    step["shifts"]["nodes"][node][axis].as_f64().unwrap_or(0.0)
                        / cell[axis].as_f64().unwrap()
                        * [1.0, -1.0][axis]
                };
                let error = |node: usize| before[node][axis] + shift(node) - after[node][axis];
                assert!((error(node) - error(0)).abs() < 0.03, "{source}");
            }
            taken += usize::from(before != after);
        }
        assert!(taken >= 2, "{source}");
        assert_eq!(EditorPage::of(page.saved()).scene(), page.scene(), "{source}");
    }
}

#[test]
fn a_nested_diagram_is_dragged_in_both_factors_also_by_a_block_that_follows_it() {
    let first = block("name=first, nested={m0, m1}", &random_table(3));
    for source in [first.clone(), first + &block("from=first", "")] {
        let mut page = EditorPage::of(source);
        for target in [json!({"node": 0}), json!({"box": 1})] {
            let before = page.cells();
            let is_moved = [[0, 1], [1, 0], [-1, 0]]
                .iter()
                .any(|by| page.edit(json!({"do": "move", "grip": target, "by": by})));
            assert!(is_moved && page.cells() != before, "{target} {}", page.shown["refusal"]);
            assert!(page.scene()["nested"].is_object());
        }
        assert_eq!(EditorPage::of(page.saved()).scene(), page.scene());
    }
}

#[test]
fn a_mirror_turns_nodes_and_placed_labels_or_says_that_it_cannot() {
    let mut page = EditorPage::of(block("", &format!("{TABLE}\\place{{obj=h}}{{below left}}")));
    let turned: Vec<[f64; 2]> = page.cells().iter().map(|&[x, y]| [-x, y]).collect();
    assert!(page.edit(json!({"do": "mirror"})) && page.cells() == turned);
    assert!(page.shown["lines"].to_string().contains("{obj=h}{below right}"));
    let mut page = EditorPage::of(block("layout=dimdraw", TABLE));
    assert!(!page.edit(json!({"do": "mirror"})) && page.shown["lines"] == json!([]));
}

#[test]
fn every_node_can_be_highlighted_and_every_label_placed() {
    for options in
        ["", "labels=counts", "labels=full", "labels=keys", "nested={a}", "min-support=2"]
    {
        let name = if options.is_empty() { "\\name{obj=h}{$c$}" } else { "" };
        let mut page = EditorPage::of(block(options, &format!("{TABLE}{name}")));
        for node in 0..page.scene()["concepts"].as_array().unwrap().len() {
            let highlight =
                json!({"do": "highlight", "node": node, "colour": "red", "reach": "node"});
            for fill in ["#ff0000", "#ffffff"] {
                assert!(
                    page.edit(highlight.clone()) && page.scene()["nodes"][node]["fill"] == fill
                );
            }
        }
        for label in 0..page.scene()["labels"].as_array().unwrap().len() {
            for (x, side) in [(-1, "left"), (1, "right")] {
                page.edit(json!({"do": "place", "label": label, "side": [x, 0]}));
                assert_eq!(
                    page.scene()["labels"][label]["side"],
                    side,
                    "{options} {}",
                    page.shown["lines"]
                );
            }
            page.edit(json!({"do": "place", "label": label, "side": null}));
            assert_eq!(page.shown["lines"], json!([]));
        }
    }
}

#[test]
fn a_label_that_no_touch_up_can_tell_from_the_name_of_its_node_is_refused() {
    let mut page =
        EditorPage::of(block("labels=counts", &format!("{TABLE}\\name{{att=b}}{{$c$}}")));
    let labels = 0..page.scene()["labels"].as_array().unwrap().len();
    let is_refused =
        |label: &usize| !page.edit(json!({"do": "place", "label": label, "side": [1, 0]}));
    assert_eq!(labels.filter(is_refused).count(), 1);
}

#[test]
fn only_the_lines_change_and_every_comment_stays() {
    let source = |touch_ups: &str| {
        format!(
            "% before\n\\begin{{context}}\n\t{TABLE} % table\n{touch_ups}\\end{{context}} after\n"
        )
    };
    let old = "\t\\place{obj=g}{left} % why\n\t\\highlight {top}\n\t\\highlight{% inside\n\t bottom}\n\t% \\pin{obj=g}{1}{1}\n\t\\only<2>{\\highlight{top}}\\name{top}{T}\n\t\\place{obj=h}{left}\n";
    let new = "\t\\place{obj=g}{right} % why\n\t\\highlight {top}\n\t% inside\n\t% \\pin{obj=g}{1}{1}\n\t\\only<2>{\\highlight{top}}\\name{top}{T}\n\t\\place{obj=i}{left}\n";
    let lines = ["\\highlight {top}", "\\place{obj=i}{left}", "\\place{obj=g}{right}"];
    for line_end in ["\n", "\r\n", "\r"] {
        let [old, new] = [old, new].map(|own| source(own).replace('\n', line_end));
        assert_eq!(EditorPage::of(old).saved_with(&lines), new);
    }
}

#[test]
fn lines_are_added_to_a_block_of_any_shape() {
    let rows = "& a & b \\\\ g & x & \\\\ h & & x";
    for body in [
        rows.into(),
        format!("\n{rows} % last\n"),
        format!("\\resizebox{{3cm}}{{!}}{{\\begin{{tabular}}{{lcc}}{rows}\\end{{tabular}}}}"),
    ] {
        let saved = EditorPage::of(block("", &body)).saved_with(&["\\highlight{top}"]);
        assert_eq!(
            saved.replace("\\highlight{top}", "").replace([' ', '\n'], ""),
            block("", &body).replace([' ', '\n'], "")
        );
        assert_eq!(EditorPage::of(saved).scene()["nodes"][0]["fill"], "#000000");
    }
    let glued = block("", "& a \\\\ \\hline\\highlight{top}g & x");
    assert!(EditorPage::of(glued).saved_with(&[]).contains("\\hline g"));
}

#[test]
fn nothing_but_a_touch_up_is_taken_for_a_line() {
    for text in
        ["\\input{x}", "\\highlight{top}\\obj{x}{g}", "\\name{top}{x}", "\\highlight{top", ""]
    {
        assert!(TouchUpLine::parse(text).is_err(), "{text}");
    }
    let (page, lines) =
        (EditorPage::of(block("", TABLE)), ["\\highlight[\\end{context}]{top}".into()]);
    assert!(page.with_document(|document| document.patch(&page.key, &lines, "")).is_err());
}

#[test]
fn parts_that_do_not_exist_are_refused() {
    let mut page = EditorPage::of(block("", TABLE));
    for edit in [
        json!({"do": "move", "grip": {"node": 99}, "by": [1, 0]}),
        json!({"do": "move", "grip": {"box": 0}, "by": [1, 0]}),
        json!({"do": "move", "grip": {"node": 0}, "by": [1e300, 0.5]}),
        json!({"do": "place", "label": 99, "side": [1, 0]}),
        json!({"do": "place", "label": 0, "side": [0, 0]}),
        json!({"do": "highlight", "node": 99, "colour": "red", "reach": "up"}),
    ] {
        assert!(!page.edit(edit));
    }
}

#[test]
fn the_block_of_a_standalone_table_reads_back_with_the_same_places_and_highlights() {
    let ask = |question: Value| -> Value {
        serde_json::from_str(
            &Editor::default().answer_json(question.to_string().as_bytes(), |_, _| {}),
        )
        .unwrap()
    };
    let table = json!({
        "objects": ["R&D", "a, b", "{", "α ≤ 1"], "attributes": ["50%", "x_1", "a\\b", "#"],
        "rows": [".xxx", "x.xx", "xx.x", "xxx."], "tex": false, "options": ["effort=quick"],
    });
    let mut shown =
        ask(json!({"ask": "draw", "sheet": table, "lines": [], "edit": {"do": "mirror"}}));
    for node in [1, 3, 7] {
        let edit = json!({"do": "highlight", "node": node, "colour": "red", "reach": "node"});
        shown = ask(json!({"ask": "draw", "sheet": table, "lines": shown["lines"], "edit": edit}));
    }
    let block = shown["drawing"]["block"].as_str().unwrap();
    let read = ask(json!({"ask": "read", "name": "pasted", "bytes": block.as_bytes()}));
    let again = ask(json!({"ask": "draw", "sheet": read["sheet"], "lines": read["lines"]}));
    let [first, second] = [&shown, &again].map(|own| {
        let nodes = own["drawing"]["scene"]["nodes"].as_array().unwrap().iter();
        nodes.map(|node| json!([node["x"], node["y"], node["fill"]])).collect::<Vec<_>>()
    });
    assert_eq!((first, &again["problems"]), (second, &json!([])), "{block}");
}

#[test]
fn a_drag_keeps_the_size_and_the_sides_of_labels_and_dragging_back_undoes_it() {
    let source =
        format!("\\begin{{document}}\\begin{{context}}{TABLE}\\end{{context}}\\end{{document}}");
    let mut page = EditorPage::of(source);
    // The top rises, which only the labels above the coatoms can be in the way of.
    let look = |page: &EditorPage| {
        let labels = page.scene()["labels"].as_array().unwrap().iter();
        let objects = labels.filter(|own| own["kind"] == "objects");
        (page.scene()["step"].clone(), objects.map(|own| own["anchor"].clone()).collect::<Vec<_>>())
    };
    let moves = |page: &EditorPage| page.shown["lines"].to_string().matches("move").count();
    let (before, first) = (look(&page), page.scene().clone());
    for (step, lines) in [(1, 1), (1, 1), (-2, 0)] {
        assert!(page.edit(json!({"do": "move", "grip": {"node": 0}, "by": [0, step]})));
        assert_eq!((look(&page), moves(&page)), (before.clone(), lines));
    }
    assert_eq!(*page.scene(), first);
}

const DIAMOND: &str =
    r"\order{o < a < i}\order{o < b < i}\order{o < c < i}\edge[dashed]{o}{b}{$2$}";

#[test]
fn a_name_is_dragged_alone_and_its_order_keeps_its_look() {
    let head = |options: &str| format!("\\begin{{context}}{options}{DIAMOND}\\end{{context}}");
    for (before, after) in [
        ("", "[layout=levels]"),
        ("[name=x % ours\n]", "[name=x, layout=levels % ours\n]"),
        ("[nodes=boxes, ]", "[nodes=boxes, layout=levels ]"),
        ("[layout=levels]", "[layout=levels]"),
        ("[layout=dimflux]", "[layout=dimflux, nodes=names]"),
    ] {
        let mut page = EditorPage::of(head(before));
        let (mut wanted, labels) = (page.cells(), page.scene()["labels"].clone());
        assert!(page.edit(json!({"do": "move", "grip": {"node": 0}, "by": [0, 1]})), "{before}");
        wanted[0][1] += 1.0;
        assert!(before.contains("dimflux") || page.cells() == wanted, "{before}");
        let saved = String::from_utf8(page.saved()).unwrap();
        assert!(saved.starts_with(&format!("\\begin{{context}}{after}{DIAMOND}")), "{saved}");
        let again = EditorPage::of(&saved);
        assert_eq!(again.cells(), page.cells());
        assert_eq!(again.scene()["labels"][0]["dy"], labels[0]["dy"]);
        assert_eq!(again.scene()["labels"][0]["is_node"], true);
    }
}

#[test]
fn a_reset_keeps_what_an_order_says_of_its_edges_and_levels() {
    let content = format!(r"{DIAMOND}\level{{1}}{{a}}\level{{2}}{{b, c}}");
    let mut page =
        EditorPage::of(block("", &format!(r"{content}\move{{top}}{{0}}{{1}}\highlight{{top}}")));
    assert!(page.edit(json!({"do": "reset"})));
    assert_eq!(String::from_utf8(page.saved()).unwrap(), block("", &content));
}
