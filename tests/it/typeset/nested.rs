//! Nested diagrams, read back from the page.

use crate::support::*;

const DOTS_PER_POINT: f64 = 4.0;

/// With the names in white, what is left on the page is all that a name must not touch.
#[track_caller]
pub fn assert_labels_touch_nothing(folder: &Folder) {
    let body = PLANETS
        .replace("\\att{", "\\att{\\ink{")
        .replace("}\\att", "}}\\att")
        .replace("Moon}", "Moon}}");
    let body = ["Ceres", "Makemake", "Eris", "Haumea", "Pluto"]
        .iter()
        .fold(body, |body, name| body.replace(name, &format!("\\ink{{{name}}}")));
    for options in
        ["nested={\\ink{Atmosphere}, \\ink{One Moon}}", "nested={\\ink{Atmosphere}}, width=6cm"]
    {
        let preamble =
            "\\usepackage{dimtex}\\pagestyle{empty}\\newcommand\\ink[1]{{\\color{white}#1}}";
        folder.write("paper.tex", document_with(preamble, &block(options, &body)));
        folder.build();
        folder.typeset();
        let image = folder.run("pdftoppm", &["-gray", "-r", "288", "paper.pdf"]).exits(0).bytes;
        let head = String::from_utf8_lossy(&image[..20]).into_owned();
        let size: Vec<usize> =
            head.split_whitespace().skip(1).take(2).flat_map(str::parse).collect();
        let pixels = &image[image.len() - size[0] * size[1]..];
        assert!(pixels.iter().filter(|&&grey| grey < 128).count() > 5000);
        let words = folder.run("pdftotext", &["-bbox", "paper.pdf", "-"]).out;
        let corners = |word: &str| -> Vec<usize> {
            let numbers = word.split('"').flat_map(str::parse::<f64>);
            numbers.map(|points| (points * DOTS_PER_POINT) as usize).collect()
        };
        let boxes: Vec<Vec<usize>> =
            words.lines().filter(|line| line.contains("<word")).map(corners).collect();
        assert!(boxes.len() >= 10, "{words}");
        for (at, own) in boxes.iter().enumerate() {
            let row = |y: usize| &pixels[y * size[0]..][own[0]..own[2]];
            assert!(
                (own[1] + 2..own[3] - 2).flat_map(row).all(|&grey| grey > 240),
                "word {at} of {words}"
            );
            let overlaps = |other: &Vec<usize>| {
                (0..2)
                    .all(|axis| own[axis] + 2 < other[axis + 2] && other[axis] + 2 < own[axis + 2])
            };
            assert!(!boxes[..at].iter().any(overlaps), "word {at} of {words}");
        }
    }
}

#[test]
#[ignore = "needs TeX"]
fn no_name_touches_a_box_a_line_a_node_or_another_name() {
    assert_labels_touch_nothing(&Folder::new());
}
