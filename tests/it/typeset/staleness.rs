//! LaTeX alone never prints a figure whose sources have changed, and raises no false alarm.

use std::fs;

use crate::support::*;

#[track_caller]
fn assert_notes(folder: &Folder, engine: &str, count: usize) {
    folder.tex(engine, &["paper.tex"]);
    let text = folder.pdf_text("paper.pdf").replace('\n', " ");
    assert_eq!(text.matches("run dimtex").count(), count, "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn a_changed_data_file_or_template_shows_but_a_missing_or_converted_one_does_not() {
    let table = ",m\ng,x\nh,\n";
    let blocks = [
        block("name=a, file=dä ta/my_table.csv", ""),
        block("from=a", ""),
        small("template=t.tera", "k"),
    ];
    let folder = Folder::with("paper.tex", document(&blocks.join("\n")));
    for engine in ["pdflatex", "lualatex", "xelatex"] {
        folder.write("dä ta/my_table.csv", table);
        folder.write("t.tera", "own\n");
        folder.build();
        folder.write("dä ta/my_table.csv", table.replace('\n', "\r\n"));
        fs::remove_file(folder.path("t.tera")).unwrap();
        assert_notes(&folder, engine, 0);
        folder.write("t.tera", "own\r\n");
        folder.dimtex("paper.tex --check").exits(0);
        folder.write("dä ta/my_table.csv", table.replace("h,", "h,x"));
        folder.write("t.tera", "other\n");
        assert_notes(&folder, engine, 3);
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_changed_source_shows_even_if_it_comes_later_or_is_left_out() {
    let source = block(
        "name=a,\n  seed=1",
        "% a comment\n\\def\\own#1{#1}\\att{50\\% ü}\n\n\t\\obj{x}{\\own{g}\\\\% more\nh}",
    );
    let takers = block("from=b", "") + &block("name=b, from=a", "");
    let folder = Folder::with(
        "paper.tex",
        document_with("\\usepackage{dimtex}\\includeonly{}", &(takers + "\\include{late}")),
    );
    folder.write("late.tex", format!("Some text. {}{source}", small("", "k").trim()));
    folder.build();
    for engine in ["pdflatex", "lualatex"] {
        assert_notes(&folder, engine, 0);
    }
    folder.edit("late.tex", "Some text", "Other text");
    folder.edit("late.tex", "a comment\n", "another\n    ");
    assert_notes(&folder, "pdflatex", 0);
    folder.edit("late.tex", "\\obj{x}", "\\obj{.}");
    assert_notes(&folder, "pdflatex", 2);
}

#[test]
#[ignore = "needs TeX"]
fn a_run_that_was_killed_between_figure_and_index_shows() {
    let folder = Folder::with("paper.tex", document(&small("name=a", "first")));
    folder.build();
    let (index, source) = (folder.read("dimtex-figures/paper.index.tex"), folder.read("paper.tex"));
    folder.edit("paper.tex", "first", "second");
    folder.build();
    folder.write("dimtex-figures/paper.index.tex", index);
    folder.write("paper.tex", source);
    assert_notes(&folder, "pdflatex", 1);
}

#[test]
#[ignore = "needs TeX"]
fn a_block_with_an_error_says_so() {
    let folder = Folder::with("paper.tex", document(&(small("oops", "g") + &small("", "good"))));
    folder.dimtex("paper.tex").exits(1);
    let text = folder.typeset();
    assert!(text.contains("has an error") && text.contains("good"), "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn a_figure_is_stale_when_the_block_that_it_is_like_has_changed() {
    let blocks = small("name=first", "model") + "\n" + &small("like=first", "follower");
    let folder = Folder::with("paper.tex", document(&blocks));
    folder.build();
    assert!(folder.typeset().contains("follower"));
    folder.edit("paper.tex", "name=first", "name=first, mirror");
    assert!(!folder.typeset().contains("follower"));
    folder.build().says("2 figures drawn");
}
