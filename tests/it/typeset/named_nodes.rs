//! Names in the place of nodes and labels of edges, on the printed page.

use super::slides::{pixels, slides};
use crate::support::*;

const CHAINS: &str = r"\order{base < Tall < top}\order{base < gypsy < top}\order{base < ace < top}";

/// The left, top, right and bottom of a word where it first stands, in points.
pub fn bounds(folder: &Folder, word: &str) -> [f64; 4] {
    let page = folder.run("pdftotext", &["-bbox", "paper.pdf", "-"]).out;
    let line = page.lines().find(|line| line.ends_with(&format!(">{word}</word>"))).unwrap();
    let numbers = Vec::from_iter(line.split('"').filter_map(|part| part.parse().ok()));
    numbers.try_into().unwrap()
}

#[track_caller]
pub fn assert_names_line_up_and_edges_take_their_styles(folder: &Folder) {
    let edges = r"\edge[draw=none]{base}{ace}{}\edge[double, draw=blue, double distance=3pt, double=green]{ace}{top}{index}";
    for template in ["fca", "tikz"] {
        let body = block(&format!("template={template}"), &format!("{CHAINS}{edges}"));
        folder.write("paper.tex", document(&body));
        folder.build();
        folder.typeset();
        assert!(!folder.read("paper.log").contains("dimtex Warning"));
        let [tall, gypsy, ace, index, top] =
            ["Tall", "gypsy", "ace", "index", "top"].map(|word| bounds(folder, word));
        assert!((tall[3] - gypsy[3]).abs() < 0.05 && (tall[3] - ace[3]).abs() < 0.05, "{template}");
        assert!(top[1] < index[1] && index[3] < ace[3] && index[3] - index[1] < ace[3] - ace[1]);
        assert!(pixels(folder, 1, |pixel| pixel == [0, 255, 0]) > 0, "{template}");
    }
}

#[track_caller]
pub fn assert_a_highlight_leaves_its_name_legible(folder: &Folder) {
    slides(folder, "", &block("", &format!(r"{CHAINS}\highlight<2>[fill=blue]{{obj=gypsy}}")));
    let is_pale = |pixel: &[u8]| pixel[2] == 255 && (195..205).contains(&pixel[0]);
    let [before, pale] = [1, 2].map(|page| pixels(folder, page, is_pale));
    let dark = pixels(folder, 2, |pixel| pixel == [0, 0, 255]);
    assert!(before == 0 && pale > 300 && dark < pale / 2, "{before} {pale} {dark}");
}

#[test]
#[ignore = "needs TeX"]
fn names_line_up_and_edges_take_their_styles() {
    assert_names_line_up_and_edges_take_their_styles(&Folder::new());
}

#[test]
#[ignore = "needs TeX"]
fn a_highlight_leaves_its_name_legible() {
    assert_a_highlight_leaves_its_name_legible(&Folder::new());
}

#[test]
#[ignore = "needs TeX"]
fn a_frame_grows_with_a_name_that_tex_finds_wider() {
    let preamble =
        r"\usepackage{dimtex}\edef\wide{\noexpand\mbox{a\space rather\space long\space name}}";
    let body = block("name=a, nodes=boxes", r"\order{low < \wide}\edge{low}{\wide}{\wide}");
    let folder = Folder::with("paper.tex", document_with(preamble, &body));
    for is_settled in [false, true] {
        folder.build();
        folder.typeset();
        assert_eq!(!folder.read("paper.log").contains("dimtex Warning"), is_settled);
    }
    let figure = folder.figure("a");
    let widths =
        figure.split("minimum width=").skip(1).map(|rest| rest.split("mm").next().unwrap());
    let widest = widths.map(|width| width.parse().unwrap()).fold(0.0, f64::max);
    assert!((27.0..32.0).contains(&widest), "{figure}");
}
