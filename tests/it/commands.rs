//! `draw`, `completions` and `man`.

use serde_json::json;

use crate::support::*;

const TABLE: &str = ",a < b,50%\n[1],x,\n\\input{x},,x\n";

#[test]
fn json_has_the_promised_fields_with_the_top_first() {
    let figure = Folder::with("d.csv", TABLE).dimtex("draw d.csv --format json").exits(0).json();
    assert_eq!(
        (&figure["version"], &figure["objects"]),
        (&json!(1), &json!(["[1]", "\\input{x}"]))
    );
    assert_eq!(figure["nodes"][0], json!({"extent": [0, 1], "intent": [], "x": 0, "y": 4}));
    assert_eq!(figure["nodes"][1]["intent"], json!([1]));
    assert_eq!(figure["edges"], json!([[1, 0], [2, 0], [3, 1], [3, 2]]));
    assert!(figure["cell"][0].as_f64().unwrap() > 1.0);
}

#[test]
fn the_formats_show_the_same_picture_and_names_stay_text() {
    let folder = Folder::with("d.csv", TABLE);
    let [fca, tikz] = ["fca", "tikz"]
        .map(|format| folder.dimtex(&format!("draw d.csv --format {format}")).exits(0).out);
    for (x, y) in nodes(&fca) {
        assert!(tikz.contains(&format!("at ({x},{y})")));
    }
    for shift in fca.split("shift=").skip(1).map(|rest| rest.split_once('}').unwrap().0) {
        assert!(tikz.contains(shift));
    }
    assert!(fca.contains("{50\\%}") && fca.contains("\\textbackslash{}input\\{x\\}"));
    folder.dimtex("draw d.csv -o d.svg").exits(0);
    let svg = folder.read("d.svg");
    assert_eq!((svg.matches("<circle").count(), svg.matches("<line").count()), (4, 4));
    assert!(svg.contains(">a &lt; b<") && svg.contains(">\\input{x}<"));
    folder.dimtex("draw d.csv -o d.csv").exits(1).says("refusing");
}

#[test]
fn a_character_that_pdflatex_lacks_is_named() {
    Folder::with("d.csv", ",∈\nɨ,x\n")
        .dimtex("draw d.csv")
        .exits(0)
        .says("cannot set `ɨ` (U+0268);");
}

#[test]
fn an_iceberg_has_no_bottom_and_says_which_attributes_it_leaves_out() {
    let folder = Folder::with("d.csv", ",a,b,rare\ng,x,,\nh,x,x,\ni,,x,x\n");
    for support in ["2", "0.6"] {
        let ran = folder
            .dimtex(&format!("draw d.csv --format json --set min-support={support}"))
            .says("`rare`");
        assert_eq!(ran.json()["edges"], json!([[1, 0], [2, 0]]));
    }
}

#[test]
fn help_completions_and_the_manual_page_know_the_commands() {
    for arguments in ["--help", "completions bash", "completions powershell", "man"] {
        let text = Folder::new().dimtex(arguments).exits(0).out;
        assert!(text.contains("inspect") && text.contains("depfile"), "{arguments}");
    }
}

#[test]
fn a_document_may_have_the_name_of_a_command() {
    let folder = Folder::with("edit.tex", document(&block("name=p", PLANETS)));
    folder.dimtex("edit --check").exits(1);
    folder.dimtex("edit").exits(0);
    folder.dimtex("edit --check").exits(0);
    folder.dimtex("edit.tex --check").exits(0);
    folder.dimtex("edit --no-open").exits(2).says("<FILE>");
    assert!(folder.dimtex("edit --help").exits(0).out.contains("--port"));
    Folder::new().dimtex("edit").exits(2).says("<FILE>");
}
