//! Figures in beamer: its fonts, overlays and colours, and tables that fit a slide.

use crate::support::*;

pub fn slides(folder: &Folder, preamble: &str, frame: &str) {
    let text = document_with(
        &format!("\\usepackage{{dimtex}}{preamble}"),
        &format!("\\begin{{frame}}{frame}\\end{{frame}}"),
    );
    folder.write("paper.tex", text.replace("article", "beamer"));
    folder.build();
    folder.typeset();
    let log = folder.read("paper.log");
    assert!(
        !["dimtex Warning", "Font Warning", "Overfull"].iter().any(|fault| log.contains(fault)),
        "{log}"
    );
}

/// How many pixels of a page have a colour.
pub fn pixels(folder: &Folder, page: usize, is_counted: impl Fn(&[u8]) -> bool) -> usize {
    let page = page.to_string();
    let image = folder
        .run("pdftoppm", &["-r", "100", "-f", &page, "-l", &page, "paper.pdf"])
        .exits(0)
        .bytes;
    image.rchunks_exact(3).filter(|pixel| is_counted(pixel)).count()
}

#[track_caller]
pub fn assert_overlays_move_nothing(folder: &Folder) {
    let touch_ups = r"\highlight<2->[fill=red, line width=4pt, up]{obj=Ceres}\only<3>{\highlight[fill=green]{bottom}}";
    slides(folder, "", &block("", &format!("{PLANETS}{touch_ups}")));
    let shown = |page: usize| {
        [[255, 0, 0], [0, 255, 0]].map(|colour| pixels(folder, page, |pixel| pixel == colour) > 0)
    };
    assert_eq!([1, 2, 3].map(shown), [[false, false], [true, false], [true, true]]);
    let words = folder.run("pdftotext", &["-bbox", "paper.pdf", "-"]).out;
    let pages: Vec<&str> =
        words.split("<page").skip(1).map(|page| page.split("</page>").next().unwrap()).collect();
    assert!(
        pages.len() == 3 && pages.iter().all(|page| *page == pages[0] && page.contains("Ceres"))
    );
}

#[track_caller]
pub fn assert_dark_slides_are_followed(folder: &Folder) {
    let dark =
        r"\setbeamercolor{normal text}{fg=red, bg=blue}\setbeamertemplate{navigation symbols}{}";
    let red = |touch_up: &str| {
        slides(folder, dark, &block("", &format!("{PLANETS}{touch_up}")));
        assert_eq!(pixels(folder, 1, |pixel| pixel == [0; 3] || pixel == [255; 3]), 0);
        pixels(folder, 1, |pixel| pixel == [255, 0, 0])
    };
    assert!(red("\\highlight{top}") > red("") + 20);
}

#[test]
#[ignore = "needs TeX"]
fn highlights_come_and_go_while_nodes_and_labels_stay() {
    let folder = Folder::new();
    assert_overlays_move_nothing(&folder);
    let fonts = folder.run("pdffonts", &["paper.pdf"]).out;
    assert!(fonts.contains("CMSS") && !fonts.contains("CMR") && !fonts.contains("CMTI"), "{fonts}");
}

#[test]
#[ignore = "needs TeX"]
fn a_figure_takes_the_colours_of_its_slide() {
    assert_dark_slides_are_followed(&Folder::new());
}

#[test]
#[ignore = "needs TeX"]
fn a_long_table_with_wide_heads_fits_its_slide_and_its_bounds() {
    let heads: String = (0..8).map(|m| format!("& property {m}")).collect();
    let rows: String = (0..14)
        .map(|g| format!("\\\\ thing {g} {}", " & x".repeat(g % 8 + 1) + &" &".repeat(7 - g % 8)))
        .collect();
    for options in
        ["show=table", "show=both, labels=counts", "show=table, width=35mm, height=5cm, font=tiny"]
    {
        // LaTeX would ask for another round if the figure were out of its bounds.
        slides(&Folder::new(), "", &block(options, &format!("{heads}{rows}")));
    }
}

#[test]
fn only_highlights_can_stand_in_an_overlay() {
    let folder = Folder::with(
        "paper.tex",
        document(&block("", &format!("{PLANETS}\\only<2>{{\\move{{top}}{{1}}{{0}}}}"))),
    );
    folder.dimtex("paper.tex").exits(1).says("stay in place");
}
