//! TeX measures the page and the names, and the next run draws for them.

use std::fs;

use crate::support::*;

const RERUN: &str = "rerun dimtex";

/// Runs dimtex and LaTeX, and says whether LaTeX asks for another round.
#[track_caller]
fn round(folder: &Folder, engine: &str) -> bool {
    folder.build();
    folder.tex(engine, &["paper.tex"]);
    folder.read("paper.log").contains(RERUN)
}

/// The first round is not enough, and the second leaves nothing to warn of or to do.
#[track_caller]
fn assert_settles(folder: &Folder, engine: &str) {
    assert!(round(folder, engine), "{}", folder.read("paper.tex"));
    folder.dimtex("paper.tex --check").exits(1);
    round(folder, engine);
    let log = folder.read("paper.log");
    assert!(
        !["dimtex Warning", "Overfull", "too large"].iter().any(|fault| log.contains(fault)),
        "{log}"
    );
    folder.dimtex("paper.tex --check").exits(0);
}

fn number_after(text: &str, before: &str) -> f64 {
    let rest = text.split_once(before).unwrap().1;
    rest[..rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap()].parse().unwrap()
}

/// The width in millimetres that the figure `a` was drawn for.
fn planned_width(folder: &Folder) -> f64 {
    number_after(&folder.figure("a"), "\\DimtexPlan{")
}

fn narrow() -> String {
    format!("\\noindent\\parbox{{45mm}}{{{}}}\n\n", block("name=a", PLANETS))
}

#[test]
#[ignore = "needs TeX"]
fn a_figure_that_suits_its_place_takes_one_pass() {
    let blocks = block("name=a, show=both", PLANETS)
        + "\n"
        + &block("from=a, labels=counts, width=.5\\linewidth", "");
    for preamble in ["", "\\usepackage{lmodern}", "\\usepackage{times}", "\\textwidth=125mm"] {
        let folder = Folder::with(
            "paper.tex",
            document_with(&format!("\\usepackage{{dimtex}}{preamble}"), &blocks),
        );
        assert!(!round(&folder, "pdflatex"), "{preamble}");
        folder.build().says("2 figures up to date");
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_figure_is_drawn_for_the_room_that_it_really_has() {
    let planets = |options: &str| block(&format!("name=a, {options}"), PLANETS);
    for (preamble, text, width) in [
        ("", narrow(), 45.0),
        ("", format!("\\begin{{tabular}}{{p{{5cm}}}}{}\\end{{tabular}}", planets("")), 50.0),
        ("\\textwidth=6cm", planets("width=.75\\textwidth"), 45.0),
        ("\\textheight=45mm", planets("labels=full"), 121.3),
        // The estimate is for two narrow columns, where the names need leaders.
        (
            "\\twocolumn\\AtBeginDocument{\\csname onecolumn\\endcsname}",
            planets("labels=full"),
            121.3,
        ),
    ] {
        let folder = Folder::with(
            "paper.tex",
            document_with(&format!("\\usepackage{{dimtex}}{preamble}"), &text),
        );
        assert_settles(&folder, "pdflatex");
        assert!((planned_width(&folder) - width).abs() < 0.2, "{text}: {}", planned_width(&folder));
    }
}

/// No two words of the PDF overlap.
#[track_caller]
fn assert_words_apart(folder: &Folder) {
    let text = folder.run("pdftotext", &["-bbox", "paper.pdf", "-"]).exits(0).out;
    let corners = |word: &str| {
        ["xMin=\"", "yMin=\"", "xMax=\"", "yMax=\""].map(|key| number_after(word, key))
    };
    let boxes: Vec<[f64; 4]> = text.split("<word ").skip(1).map(corners).collect();
    assert!(boxes.len() > 8);
    for (index, a) in boxes.iter().enumerate() {
        // These boxes are as tall as the font, which is more than its letters.
        let overlaps =
            |b: &[f64; 4]| a[0] < b[2] && b[0] < a[2] && a[1] + 3.0 < b[3] && b[1] + 3.0 < a[3];
        assert!(!boxes[..index].iter().any(overlaps), "{text}");
    }
}

#[track_caller]
pub fn assert_wide_names_settle(folder: &Folder, engine: &str) {
    let names =
        [("Ceres", "\\n{a}"), ("Eris", "\\n{b}"), ("Pluto", "\\n{c}"), ("Haumea", "\\n{d}")];
    let table =
        names.iter().fold(PLANETS.to_string(), |table, (name, code)| table.replace(name, code));
    let preamble = "\\usepackage{dimtex}\\newcounter{uses}\\newcommand\\n[1]{\\stepcounter{uses}#1-trans-planetoid}";
    folder.write(
        "paper.tex",
        document_with(preamble, &(block("name=a", &table) + "\n\\typeout{uses \\theuses.}")),
    );
    assert_settles(folder, engine);
    assert_words_apart(folder);
}

#[test]
#[ignore = "needs TeX"]
fn names_that_are_macros_are_measured_under_every_engine() {
    for engine in ["pdflatex", "lualatex", "xelatex"] {
        let folder = Folder::new();
        assert_wide_names_settle(&folder, engine);
        assert!(folder.read("paper.log").contains("uses 4."));
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_wide_font_is_measured_for_labels_and_tables() {
    for options in ["labels=full", "show=table, height=52mm"] {
        let text = block(&format!("name=a, {options}"), PLANETS);
        let folder = Folder::with(
            "paper.tex",
            document_with(
                "\\usepackage{dimtex}\\renewcommand\\familydefault{pcr}\\linespread{1.2}",
                &text,
            ),
        );
        assert_settles(&folder, "pdflatex");
        assert_words_apart(&folder);
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_poster_gets_labels_nodes_and_lines_to_suit_its_text() {
    let text = document_with(
        "\\usepackage[size=a0]{beamerposter}\\usepackage{lmodern,dimtex}",
        &format!("\\begin{{frame}}{}\\end{{frame}}", block("name=a", PLANETS)),
    );
    let folder = Folder::with("paper.tex", text.replace("article", "beamer"));
    assert_settles(&folder, "pdflatex");
    let figure = folder.figure("a");
    assert!(
        number_after(&figure, "\\fontsize{") > 17.0
            && number_after(&figure, "EdgeThickness{") > 1.0
    );
}

#[test]
#[ignore = "needs TeX"]
fn a_block_at_two_widths_is_drawn_for_the_narrower_even_while_that_is_left_out() {
    let planets = block("labels=full", PLANETS);
    let folder = Folder::with("paper.tex", document("\\include{wide}\\include{slim}"));
    folder.write("wide.tex", &planets);
    folder.write("slim.tex", format!("\\noindent\\parbox{{85mm}}{{{planets}}}"));
    assert_settles(&folder, "pdflatex");
    folder.edit("paper.tex", "\\begin{document}", "\\includeonly{wide}\\begin{document}");
    assert!(!round(&folder, "pdflatex"));
}

#[test]
#[ignore = "needs TeX"]
fn a_place_that_is_hopeless_is_not_asked_about_twice() {
    let folder = Folder::with("paper.tex", document(&narrow().replace("45mm", "8mm")));
    assert!(round(&folder, "pdflatex"));
    assert!(!round(&folder, "pdflatex"));
    assert!(folder.read("paper.log").contains("scaled down"));
    folder.build().says("up to date");
}

#[test]
#[ignore = "needs TeX"]
fn a_fresh_clone_draws_the_same_and_an_edit_forgets_the_measures() {
    let folder = Folder::with("paper.tex", document(&narrow()));
    assert_settles(&folder, "pdflatex");
    let drawn = folder.figure("a");
    fs::remove_file(folder.path("paper.dimtex")).unwrap();
    folder.dimtex("paper.tex --check").exits(0);
    folder.dimtex("paper.tex --force").exits(0);
    assert_eq!(folder.figure("a"), drawn);
    folder.edit("paper.tex", "Ceres", "Sedna");
    folder.build();
    assert!(planned_width(&folder) > 100.0);
}

#[test]
#[ignore = "needs TeX"]
fn measures_that_are_cut_off_foreign_or_outdated_are_not_obeyed() {
    let folder = Folder::with("paper.tex", document(&narrow()));
    assert!(round(&folder, "pdflatex"));
    let measures = folder.read("paper.dimtex");
    let (inputs, width) = (&measures[18..50], measures.split(['|', ' ']).nth(4).unwrap());
    for (text, is_warned) in [
        (measures.replace("end\n", ""), false),
        (measures[..measures.len() / 2].into(), false),
        (String::new(), false),
        (measures.replace("|paper/", "|other/"), false),
        (measures.replace(inputs, &"0".repeat(32)), false),
        (measures.replace(width, "NaN"), true),
        (measures.replace(width, "1}\\input{x"), true),
        (measures.replace(width, &"9".repeat(400)), true),
        ("\\relax\n".into(), true),
    ] {
        folder.write("paper.dimtex", &text);
        assert_eq!(
            folder.build().says("up to date").err.contains("is ignored"),
            is_warned,
            "{text}"
        );
    }
    folder.write("output.dimtex", &measures);
    folder.build().says("1 figure drawn");
    folder.build().says("up to date");
}

#[test]
#[ignore = "needs TeX"]
fn a_figure_that_was_edited_by_hand_holds_still() {
    let folder = Folder::with("paper.tex", document(&narrow()));
    folder.build();
    folder.edit("dimtex-figures/paper/a.tex", "{Ceres}", "{Edited}");
    assert!(folder.typeset().contains("Edited"));
    folder.dimtex("paper.tex --check").exits(0);
    folder.build().says("edited by hand and stays");
    assert!(!round(&folder, "pdflatex") && folder.figure("a").contains("Edited"));
}
