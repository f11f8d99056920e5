//! Lists and counts on the page.

use crate::support::*;

/// Ten pairs of equal attributes, which have 20 implications within pairs and 45 between them.
fn long_table() -> String {
    let row = |g: usize| {
        let cells = (0..20).map(|m| if m / 2 == g { ",x" } else { "," });
        format!("\ng{g}{}", cells.collect::<String>())
    };
    let heads = (0..10).map(|m| format!(",a{m},b{m}"));
    heads.chain((0..10).map(row)).collect()
}

fn in_class(class: &str, body: &str) -> Folder {
    let folder = Folder::with("paper.tex", document(body).replace("{article}", class));
    folder.write("long.csv", long_table());
    folder.write("d.csv", "name,tax %,a_b\n#1,7,\\input{x}\nR&D,19,50% <b>\n");
    folder.build();
    folder
}

#[track_caller]
fn assert_clean(folder: &Folder, stem: &str) {
    let log = folder.read(&format!("{stem}.log"));
    assert!(!log.contains("Overfull") && !log.contains("dimtex Warning"), "{log}");
}

#[test]
#[ignore = "needs TeX"]
fn a_long_list_breaks_across_pages_columns_and_slides_and_so_does_its_copy() {
    let list = block("file=long.csv, show=implications", "");
    let frame = format!("\\begin{{frame}}[allowframebreaks]\n{list}\\end{{frame}}\n");
    for (class, body) in
        [("{article}", &list), ("[twocolumn]{article}", &list), ("{beamer}", &frame)]
    {
        let folder = in_class(class, body);
        let text = folder.typeset();
        assert!((1..=65).all(|row| text.contains(&format!("{row}. "))), "{class}: {text}");
        assert_clean(&folder, "paper");
        folder.dimtex("paper.tex -o copy.tex").exits(0);
        std::fs::remove_file(folder.path("dimtex.sty")).unwrap();
        folder.tex("pdflatex", &["copy.tex"]);
        assert_eq!(folder.pdf_text("copy.pdf"), text);
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_list_that_cannot_break_shrinks_to_its_slide_or_warns() {
    let on_slide = |options: &str| {
        let list = block(&format!("file=long.csv, show=implications, {options}"), "");
        let folder = in_class("{beamer}", &format!("\\begin{{frame}}\n{list}\\end{{frame}}\n"));
        (folder.typeset(), folder)
    };
    let (text, folder) = on_slide("min-support=1");
    assert!(text.contains("20. "), "{text}");
    assert_clean(&folder, "paper");
    assert!(on_slide("").1.read("paper.log").contains("This list is too long"));
}

#[test]
#[ignore = "needs TeX"]
fn values_from_a_file_stay_text_in_every_list_and_label() {
    let scales = r"\scale{tax \%}{ordinal}\scale{a\_b}{nominal}";
    let blocks = ["values", "concepts", "implications", "both"]
        .map(|show| block(&format!("file=d.csv, show={show}"), scales) + "\n");
    let folder = in_class("{article}", &blocks.concat());
    let text = folder.typeset().replace(['\n', ' '], "");
    assert!(text.matches("input{x}").count() >= 5 && text.contains("tax%≤7"), "{text}");
    assert!(text.contains("R&D") && text.contains("50%<b>"), "{text}");
    assert_clean(&folder, "paper");
}

#[test]
#[ignore = "needs TeX"]
fn counts_stand_before_their_block_survive_the_copy_and_show_when_they_are_stale() {
    let text = r"\def\of#1{\dimtexvalue{p}{#1}}(\dimtexvalue{p}{objects}/\of{attributes}/\of{concepts}/\of{edges}/\of{implications}) (\dimtexvalue{d}{concepts})";
    let blocks = block("name=p", PLANETS) + &block("name=d, file=d.csv, scale=nominal", "");
    let folder = in_class("{article}", &format!("{text}\n\n{blocks}"));
    assert!(folder.typeset().contains("(5/4/11/17/2) (4)"));
    folder.dimtex("paper.tex -o copy.tex").exits(0);
    folder.tex("pdflatex", &["copy.tex"]);
    assert!(folder.pdf_text("copy.pdf").contains("(5/4/11/17/2) (4)"));

    folder.edit("d.csv", "19", "7");
    assert!(folder.typeset().contains("(5/4/11/17/2) ([?? run dimtex])"));
    folder.build();
    folder.edit("paper.tex", "{.xx.}", "{.x..}");
    assert!(folder.typeset().starts_with("([?? run dimtex]/"));
    assert!(folder.read("paper.log").contains("The count of objects in p is new or stale"));
}

#[test]
#[ignore = "needs TeX"]
fn a_name_that_is_wider_than_its_column_shares_no_line_with_another() {
    let list = block("file=d.csv, show=concepts, labels=counts, width=6cm", "");
    let folder = Folder::with("paper.tex", document(&list));
    let long = "overall satisfaction with the team and its lead";
    folder.write("d.csv", format!(",ash,elm,{long},fir\ng,x,x,x,x\n"));
    folder.build();
    folder.typeset();
    assert_clean(&folder, "paper");
    let text = folder.run("pdftotext", &["-layout", "paper.pdf", "-"]).out;
    let has_end = |end: &str| text.lines().any(|line| line.ends_with(end));
    assert!(has_end("{ash, elm,") && has_end("lead,") && has_end("fir}"), "{text}");
}
