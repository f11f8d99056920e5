//! dimtex.sty without fca.sty.

use super::{all_kinds, assert_prints_all_kinds};
use crate::support::*;

#[test]
#[ignore = "needs TeX"]
fn every_kind_of_figure_prints_under_every_engine() {
    let folder = Folder::with("paper.tex", document(&all_kinds()));
    folder.build();
    for engine in ["pdflatex", "lualatex", "xelatex"] {
        assert_prints_all_kinds(&folder, engine, "paper");
    }
}

#[test]
#[ignore = "needs TeX"]
fn the_copy_compiles_alone_in_an_empty_folder() {
    for preamble in ["\\usepackage{amsmath,dimtex}\\dimtexset{seed=1}", "\\usepackage{tikz}"] {
        let folder = Folder::with("paper.tex", document_with(preamble, "\\include{one}\n"));
        folder.write("one.tex", all_kinds());
        let alone = Folder::with("final.tex", folder.dimtex("paper.tex -o -").exits(0).bytes);
        assert_prints_all_kinds(&alone, "pdflatex", "final");
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_figure_that_is_too_large_is_scaled_down_with_a_warning_even_in_a_copy() {
    for (preamble, width) in [("", "25mm"), ("\\textheight=2cm", "10cm")] {
        let text = format!("\\parbox{{{width}}}{{{}}}", block("", PLANETS));
        let folder = Folder::with(
            "paper.tex",
            document_with(&format!("\\usepackage{{dimtex}}{preamble}"), &text),
        );
        folder.build();
        folder.dimtex("paper.tex -o copy.tex").exits(0);
        for (stem, words) in [("paper", "rerun dimtex"), ("copy", "scaled down")] {
            folder.tex("pdflatex", &[stem]);
            let log = folder.read(&format!("{stem}.log"));
            assert!(log.contains(words) && !log.contains("Overfull"), "{log}");
        }
    }
}

#[test]
#[ignore = "needs TeX"]
fn active_characters_stop_nothing_and_work_in_names() {
    let shorthand = r"\catcode34 13 \begingroup\lccode`~=34 \lowercase{\endgroup\def~}u{ue}";
    for preamble in [
        format!(
            r"\usepackage{{shortvrb}}\MakeShortVerb\|\usepackage{{dimtex}}\AtBeginDocument{{{shorthand}}}"
        ),
        format!(
            r"\usepackage{{dimtex,tikz}}\usetikzlibrary{{babel}}\AtBeginDocument{{{shorthand}}}"
        ),
        format!(r"\usepackage{{dimtex}}\AtBeginDocument{{{shorthand}\catcode61 13 }}"),
    ] {
        let folder =
            Folder::with("paper.tex", document_with(&preamble, &small("show=both", "K\"urbis")));
        folder.build();
        assert_eq!(folder.typeset().matches("Kuerbis").count(), 2, "{preamble}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn the_class_standalone_crops_one_page_to_the_figure() {
    for class in ["[tikz]{standalone}", "{standalone}", "[tikz,preview]{standalone}"] {
        let folder = Folder::with(
            "paper.tex",
            document(&block("show=both", PLANETS)).replace("{article}", class),
        );
        folder.build();
        folder.dimtex("paper.tex -o copy.tex").exits(0);
        for stem in ["paper", "copy"] {
            folder.tex("pdflatex", &[stem]);
            let facts = folder.run("pdfinfo", &[&format!("{stem}.pdf")]).out;
            let field = |name: &str| facts.split_once(name).unwrap().1.split_whitespace();
            let height: f64 = field("Page size:").nth(2).unwrap().parse().unwrap();
            assert!(
                field("Pages:").next() == Some("1") && (80.0..350.0).contains(&height),
                "{class}: {facts}"
            );
        }
    }
}

#[test]
#[ignore = "needs TeX"]
fn the_width_of_each_class_is_the_one_that_tex_has() {
    for class in [
        "[11pt]{article}",
        "[twocolumn,a4paper]{article}",
        "[a5paper]{book}",
        "{scrartcl}",
        "{amsart}",
        "{beamer}",
        "[aspectratio=169]{beamer}",
        "[a4paper]{article}\\usepackage{geometry}",
        "{article}\\usepackage[left=1in]{geometry}",
        "{report}\\usepackage[a4paper,hmargin={2cm,3cm}]{geometry}",
    ] {
        // The widest size that a row of sixty atoms gets is the width that dimtex believes in.
        let rows: String = (0..60)
            .map(|g| format!("\\obj{{{}x{}}}{{}}", ".".repeat(g), ".".repeat(59 - g)))
            .collect();
        let figure = block("name=a, labels=none, grid=off", &("\\att{}".repeat(60) + &rows));
        let text = format!(
            "\\documentclass{class}\\begin{{document}}\\typeout{{width \\the\\linewidth}}\\newcommand\\unused{{{figure}}}\\end{{document}}"
        );
        let folder = Folder::with("paper.tex", text);
        folder.build();
        let number = |text: &str, before: &str, after: &str| -> f64 {
            text.split_once(before).unwrap().1.split_once(after).unwrap().0.parse().unwrap()
        };
        let real =
            number(&folder.tex("pdflatex", &["paper.tex"]).out, "width ", "pt") * 25.4 / 72.27;
        let xs = nodes(&folder.figure("a")).into_iter().map(|node| node.0);
        let cells = xs.clone().fold(0.0, f64::max) - xs.fold(0.0, f64::min);
        let drawn = cells * number(&folder.figure("a"), "[x=", "mm");
        assert!(drawn < real && drawn > real - 4.5, "{class}: {drawn} mm of {real}");
    }
}
