//! Each block finds its own figure, and an edited block finds none.

use crate::support::*;

fn words(text: &str, among: &[&str]) -> String {
    text.split_whitespace().filter(|word| among.contains(word)).collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs TeX"]
fn an_edited_block_shows_the_note_and_a_reformatted_one_does_not() {
    let folder = Folder::with(
        "paper.tex",
        document(
            &(block("name=p", PLANETS) + &block("from=p, show=table", "") + &small("", "other")),
        ),
    );
    folder.build();
    folder.edit("paper.tex", "  \\obj{x.xx}", "% a remark\n\t\t\\obj{x.xx}");
    assert_eq!(folder.typeset().matches("Ceres").count(), 2);
    folder.edit("paper.tex", "{xx..}", "{x...}");
    let text = folder.typeset().replace('\n', " ");
    assert!(
        text.matches("run dimtex").count() == 2
            && !text.contains("Ceres")
            && text.contains("other"),
        "{text}"
    );
    assert!(folder.read("paper.log").contains("Package dimtex Warning"));
    std::fs::remove_dir_all(folder.path("dimtex-figures")).unwrap();
    assert_eq!(folder.typeset().replace('\n', " ").matches("run dimtex").count(), 3);
}

#[test]
#[ignore = "needs TeX"]
fn one_text_under_different_defaults_has_different_figures_even_with_includeonly() {
    let folder = Folder::with(
        "paper.tex",
        document_with(
            "\\usepackage{dimtex}\\dimtexset{font=small}\\pagestyle{empty}%only",
            "\\include{a}\\include{b}\\include{c}",
        ),
    );
    folder.write("a.tex", "\\dimtexset{labels=counts}".to_string() + &small("", "named"));
    folder.write("b.tex", "\\dimtexset{labels=reduced}".to_string() + &small("", "named"));
    folder.write("c.tex", small("", "last"));
    folder.build();
    let printed = || words(&folder.typeset(), &["named", "last", "1", "dimtex"]);
    assert_eq!(printed(), "1 named last");
    folder.edit("paper.tex", "%only", "\\includeonly{b}");
    assert_eq!(printed(), "named");
    folder.edit("paper.tex", "only{b}", "only{c}");
    assert_eq!(printed(), "last");
    folder.edit("paper.tex", "font=small", "font=tiny");
    assert_eq!(printed(), "dimtex");
}

#[test]
#[ignore = "needs TeX"]
fn a_package_of_the_authors_own_may_load_dimtex_and_set_defaults() {
    let folder =
        Folder::with("paper.tex", document_with("\\usepackage{mine}", &small("", "named")));
    folder.write("mine.sty", "\\RequirePackage{dimtex}\\dimtexset{labels=counts}");
    assert!(!folder.build().err.contains("warning"));
    assert_eq!(words(&folder.typeset(), &["named", "0", "dimtex"]), "0");
    folder.dimtex("paper.tex -o final.tex").exits(0).says("the copy needs it");
    folder.tex("pdflatex", &["final.tex"]);
}

#[test]
#[ignore = "needs TeX"]
fn paths_are_resolved_as_pdflatex_resolves_them() {
    let body =
        "\\import{one/}{part}\\subimport{two}{part}\\subfile{two/sub}\\input{same}\\input bare ";
    let folder =
        Folder::with("paper.tex", document_with("\\usepackage{import,subfiles,dimtex}", body));
    for part in ["one", "two"] {
        folder.write(
            &format!("{part}/part.tex"),
            block("file=d.csv", "") + "\\input{same}\\input{only}\\subimport{in/}{deep}",
        );
        folder.write(&format!("{part}/d.csv"), format!(",m\ndata{part},\n"));
        folder.write(&format!("{part}/same.tex"), small("", &format!("same{part}")));
        folder.write(
            &format!("{part}/in/deep.tex"),
            small("", &format!("deep{part}")) + "\\input{same}",
        );
    }
    folder.write(
        "two/sub.tex",
        "\\documentclass[../paper]{subfiles}\\begin{document}\\input{same}\\end{document}",
    );
    for name in ["same", "only", "bare"] {
        folder.write(&format!("{name}.tex"), small("", &format!("{name}root")));
    }
    folder.edit("paper.tex", "\\begin{document}", "\\begin{document}\\raggedright");
    folder.build();
    let text = folder.typeset();
    assert!(!text.contains("dimtex"), "{text}");
    assert!(
        ["dataone", "datatwo", "deeptwo", "onlyroot", "bareroot", "sameroot"]
            .iter()
            .all(|name| text.contains(name)),
        "{text}"
    );
    folder
        .run("sh", &["-c", "cd two && pdflatex -interaction=nonstopmode -halt-on-error sub.tex"])
        .exits(0);
    assert!(folder.pdf_text("two/sub.pdf").contains("sametwo"));
}

#[test]
#[ignore = "needs TeX"]
fn job_names_output_folders_spaces_and_two_documents_do_not_confuse_it() {
    let folder = Folder::new();
    let borrowed = block("from=x", "");
    folder.write("my paper.tex", document(&(small("name=x", "mine") + &borrowed)));
    folder.write("ünd_50.tex", document(&(borrowed.clone() + &small("name=x", "theirs"))));
    folder.write("out/.keep", "");
    for name in ["my paper.tex", "ünd_50.tex"] {
        folder.run(DIMTEX, &[name]).exits(0);
    }
    let printed = |arguments: &[&str], pdf: &str| {
        folder.tex("pdflatex", arguments);
        words(&folder.pdf_text(pdf), &["mine", "theirs", "Several"])
    };
    assert_eq!(
        printed(&["-output-directory=out", "my paper.tex"], "out/my paper.pdf"),
        "mine mine"
    );
    assert_eq!(printed(&["ünd_50.tex"], "ünd_50.pdf"), "theirs theirs");
    assert_eq!(printed(&["-jobname=output", "my paper.tex"], "output.pdf"), "mine mine");
    assert_eq!(printed(&["-jobname=output", "ünd_50.tex"], "output.pdf"), "Several theirs");
    folder.edit("my paper.tex", "{dimtex}", "[document={my paper}]{dimtex}");
    assert_eq!(printed(&["-jobname=ünd_50", "my paper.tex"], "ünd_50.pdf"), "mine mine");
}

#[test]
#[ignore = "needs TeX"]
fn blocks_work_in_overlays_boxes_cells_and_macros() {
    let rows = "\\begin{context} & m \\\\ celled & \\end{context}";
    let frame = format!(
        "{}\\dimtexset{{seed=2}}\\pause\\resizebox{{2cm}}{{!}}{{{}}}\\begin{{tabular}}{{cc}}{rows} & \\stored\\end{{tabular}}",
        small("", "first"),
        small("", "boxed")
    );
    let preamble = format!(
        "\\usepackage{{dimtex}}\\dimtexset{{seed=2}}\\newcommand\\stored{{{}}}",
        small("", "stored")
    );
    let text = document_with(&preamble, &format!("\\begin{{frame}}{frame}\\end{{frame}}\n"))
        .replace("article", "beamer");
    let folder = Folder::with("paper.tex", text);
    folder.build();
    let text = folder.typeset();
    assert!(
        text.matches("first").count() == 2
            && ["boxed", "celled", "stored"].iter().all(|name| text.contains(name))
            && !text.contains("dimtex"),
        "{text}"
    );
}
