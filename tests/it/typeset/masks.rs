//! Labels that mask edges, on paper and on a dark slide, and measures that outlast a touch-up.

use crate::support::*;

const CUBE: &str = r"\att{smells of anise}\att{smells of basil}\att{smells of clove}
\obj{xx.}{mulled wine}\obj{x.x}{ginger cake}\obj{.xx}{curry paste}";

/// The grey levels of the first page.
fn greys(folder: &Folder) -> Vec<u8> {
    folder.dimtex("paper.tex").exits(0);
    folder.tex("pdflatex", &["paper"]);
    folder.run("pdftoppm", &["-gray", "-r", "200", "-singlefile", "paper.pdf", "page"]).exits(0);
    std::fs::read(folder.path("page.pgm")).unwrap()
}

#[test]
#[ignore = "needs TeX"]
fn a_ground_hides_edges_and_has_the_colour_of_the_page() {
    let dark = r"\documentclass{beamer}\usepackage{dimtex}\setbeamercolor{normal text}{fg=white, bg=black}";
    for template in ["fca", "tikz"] {
        let figure = block(&format!("name=a, width=50mm, font=small, template={template}"), CUBE);
        let slide = format!(
            "{dark}\\begin{{document}}\\begin{{frame}}[fragile]\n{figure}\n\\end{{frame}}\n\\end{{document}}"
        );
        for (source, paper) in [(document(&figure), 255), (slide, 0)] {
            let folder = Folder::with("paper.tex", source);
            let ink =
                || greys(&folder).into_iter().filter(|grey| grey.abs_diff(paper) > 60).count();
            let masked = ink();
            let without =
                folder.figure("a").replace("mask/.style={fill=white", "mask/.style={fill=none");
            folder.write("dimtex-figures/paper/a.tex", without);
            assert!(masked + 20 < ink(), "{template} on {paper}");
        }
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_touch_up_after_the_second_round_asks_for_no_other() {
    let folder =
        Folder::with("paper.tex", document(&format!("\\parbox{{45mm}}{{{}}}", block("", PLANETS))));
    let asks = || {
        folder.dimtex("paper.tex").exits(0);
        folder.tex("pdflatex", &["paper"]);
        folder.read("paper.log").contains("dimtex Warning")
    };
    assert_eq!([asks(), asks()], [true, false]);
    folder.edit("paper.tex", "\\end{context}", "\\place{obj=Eris}{below}\\end{context}");
    assert!(!asks());
}
