//! With the real fca.sty. `DIMTEX_FCA3` and `DIMTEX_FCA2` name the folders of versions 3.0 and 2.1.

use super::{all_kinds, assert_prints_all_kinds, company, measuring, named_nodes, nested, slides};
use crate::support::*;

fn with_fca(variable: &str, paper: &str) -> Folder {
    let path = std::env::var(variable)
        .unwrap_or_else(|_| panic!("set {variable} to the folder of fca.sty"));
    let mut folder = Folder::with("paper.tex", paper);
    folder.environment.push(("TEXINPUTS", format!("{path}//:")));
    folder
}

/// Version 3.0 reports each label that it sets.
fn used_version_3(folder: &Folder) -> bool {
    folder.read("paper.log").contains("fca@tikz@labelBox")
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA3"]
fn fca3_serves_in_every_load_order_that_it_allows() {
    for order in ["D", "FD", "DF", "FTD", "FDT", "DFT", "TD", "DT", "TLD", "DTL", "TDL"] {
        let line = |letter| match letter {
            'D' => "\\usepackage{dimtex}",
            'F' => "\\usepackage{fca}",
            'T' => "\\usepackage{tikz}",
            _ => "\\usetikzlibrary{fca}",
        };
        let folder = with_fca(
            "DIMTEX_FCA3",
            &document_with(&order.chars().map(line).collect::<String>(), &all_kinds()),
        );
        folder.build();
        for engine in ["pdflatex", "lualatex", "xelatex"]
            .into_iter()
            .take(if order.len() == 2 && order.contains('F') { 3 } else { 1 })
        {
            assert_prints_all_kinds(&folder, engine, "paper");
            assert!(used_version_3(&folder), "{order}");
        }
    }
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA3"]
fn fca3_and_tikz_alone_compile_each_figure_file_and_the_copy() {
    let folder = with_fca("DIMTEX_FCA3", &document(&all_kinds()));
    folder.build();
    folder.dimtex("paper.tex -o final.tex").exits(0);
    let inputs = ["planets", "both", "tikz", "styled", "keys", "nested", "boxes", "named", "empty"]
        .map(|name| format!("\\noindent\\input{{dimtex-figures/paper/{name}}}\n\n"));
    folder
        .write("plain.tex", document_with("\\usepackage{fca}\\usepackage{tikz}", &inputs.concat()));
    std::fs::remove_file(folder.path("dimtex.sty")).unwrap();
    for stem in ["plain", "final"] {
        assert_prints_all_kinds(&folder, "pdflatex", stem);
    }
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA3"]
fn fca3_is_not_loaded_unasked_where_it_would_clash() {
    let folder = with_fca(
        "DIMTEX_FCA3",
        &document_with("\\newcommand\\context{K}\\usepackage{dimtex}", &all_kinds()),
    );
    folder.build();
    assert_prints_all_kinds(&folder, "pdflatex", "paper");
    assert!(!used_version_3(&folder));
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA2"]
fn fca2_keeps_its_own_environments_beside_the_figures() {
    let own = "\\begin{cxt}\\att{a}\\obj{x}{legacy}\\end{cxt}\\begin{diagram}{20}{20}\\Node{0}{5}{5}\\end{diagram}\n";
    for preamble in
        ["\\usepackage{fca}\\usepackage{dimtex}", "\\usepackage{dimtex}\\usepackage{fca}"]
    {
        let folder = with_fca("DIMTEX_FCA2", &document_with(preamble, &(all_kinds() + own)));
        folder.build();
        for engine in ["pdflatex", "lualatex", "xelatex"] {
            assert_prints_all_kinds(&folder, engine, "paper");
            assert!(folder.pdf_text("paper.pdf").contains("legacy"));
        }
    }
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA3"]
fn fca3_is_measured_and_follows_slides_alike() {
    let folder = with_fca("DIMTEX_FCA3", "");
    measuring::assert_wide_names_settle(&folder, "pdflatex");
    assert!(used_version_3(&folder));
    nested::assert_labels_touch_nothing(&folder);
    slides::assert_overlays_move_nothing(&folder);
    slides::assert_dark_slides_are_followed(&folder);
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA3"]
fn fca3_prints_names_as_nodes() {
    let folder = with_fca("DIMTEX_FCA3", "");
    named_nodes::assert_names_line_up_and_edges_take_their_styles(&folder);
    named_nodes::assert_a_highlight_leaves_its_name_legible(&folder);
    assert!(used_version_3(&folder));
}

#[test]
#[ignore = "needs TeX and DIMTEX_FCA3"]
fn fca3_prints_turned_names_in_spanish() {
    let folder = with_fca("DIMTEX_FCA3", "");
    company::assert_spanish_prints(&folder);
    assert!(used_version_3(&folder));
}
