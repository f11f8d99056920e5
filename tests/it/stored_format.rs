//! What a release stored must open in every later one. tests/stored/ has a folder for each format,
//! as the first version with that format wrote it. Never regenerate one.

use crate::support::*;

#[test]
fn figures_of_format_one_are_up_to_date_and_not_taken_for_edited() {
    let folder = Folder::copy_of("tests/stored/format-1");
    let figures = || {
        let mut files = folder.snapshot();
        files.retain(|path, _| path.starts_with(folder.path("dimtex-figures/paper")));
        files
    };
    let before = figures();
    folder.dimtex("paper.tex --check").exits(0);
    folder.build().says("4 figures up to date");
    assert_eq!(figures(), before);
    assert!(!folder.dimtex("paper.tex --force").exits(0).err.contains("edited"));
}

#[test]
fn a_series_of_format_one_holds_still_until_it_is_forced() {
    let folder = Folder::copy_of("tests/stored/format-1-series");
    let before = folder.figure("marked");
    folder.dimtex("paper.tex --check").exits(0);
    folder.build().says("2 figures up to date");
    assert_eq!(folder.figure("marked"), before);
    folder.dimtex("paper.tex --force").exits(0).says("2 figures drawn");
    folder.build().says("2 figures up to date");
}

#[test]
#[ignore = "needs TeX"]
fn a_series_of_format_one_typesets_and_shows_an_edit_of_its_model() {
    let folder = Folder::copy_of("tests/stored/format-1-series");
    folder.build();
    assert_eq!(folder.typeset().matches("yew").count(), 2);
    folder.edit("paper.tex", "{yew}", "{box}");
    assert!(!folder.typeset().contains("yew"));
    folder.build().says("2 figures drawn");
}

#[test]
#[ignore = "needs TeX"]
fn figures_of_format_one_typeset_with_the_current_package() {
    let folder = Folder::copy_of("tests/stored/format-1");
    folder.build();
    let text = folder.typeset();
    assert!(
        text.contains("Ceres") && text.contains("Möhre") && !text.contains("run dimtex"),
        "{text}"
    );
}

#[test]
#[ignore = "needs TeX"]
fn figures_of_format_one_hold_still_where_they_do_not_suit() {
    let folder = Folder::copy_of("tests/stored/format-1");
    folder.edit("paper.tex", "\\begin{document}", "\\begin{document}\\linewidth=3cm");
    folder.edit("dimtex-figures/paper/planets.tex", "{Ceres}", "{Edited}");
    for _ in 0..2 {
        folder.dimtex("paper.tex --check").exits(0);
        folder.build().says("4 figures up to date");
        assert!(folder.typeset().contains("Edited"));
        assert!(!folder.read("paper.log").contains("rerun dimtex"));
    }
}

#[test]
fn figures_of_format_two_are_up_to_date_and_keep_their_measures() {
    let folder = Folder::copy_of("tests/stored/format-2");
    let before = folder.figure("narrow");
    folder.dimtex("paper.tex --check").exits(0);
    folder.build().says("4 figures up to date");
    assert_eq!(folder.figure("narrow"), before);
    assert!(!folder.dimtex("paper.tex --force").exits(0).err.contains("edited"));
    assert!(folder.figure("narrow").contains("\\DimtexPlan{50.0mm}"));
}

#[test]
#[ignore = "needs TeX"]
fn figures_of_format_two_typeset_with_their_own_package_and_the_current_one() {
    let folder = Folder::copy_of("tests/stored/format-2");
    for _ in 0..2 {
        let text = folder.typeset();
        assert!(
            text.contains("Möhre") && text.contains("cherry") && !text.contains("run dimtex"),
            "{text}"
        );
        assert!(!folder.read("paper.log").contains("dimtex Warning"));
        folder.build();
    }
}
