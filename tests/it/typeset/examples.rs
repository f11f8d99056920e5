//! Everything in examples/ compiles, by hand, with make and with latexmk.

use crate::support::*;

#[test]
#[ignore = "needs TeX"]
fn each_example_compiles_without_a_warning() {
    let folder = Folder::copy_of("examples");
    for stem in [
        "paper",
        "own-tables",
        "scaling",
        "survey",
        "algebra",
        "slides",
        "gallery",
        "methods",
        "custom-template",
    ] {
        let ran = folder.dimtex(&format!("{stem}.tex")).exits(0);
        // The comparison of methods shows what goes wrong without the projection.
        assert!(
            ran.err.matches("warning").count() == ran.err.matches("layout=dimdraw` puts").count(),
            "{}",
            ran.err
        );
        folder.tex("pdflatex", &[stem]);
        let log = folder.read(&format!("{stem}.log"));
        assert!(!log.contains("dimtex Warning") && !log.contains("Overfull"), "{stem}: {log}");
    }
}

fn goes_from_a_clean_folder_to_a_pdf_and_follows_the_data(program: &str) {
    let folder = Folder::copy_of("examples/thesis");
    let run = || folder.run(program, &[]).exits(0);
    run();
    let text = folder.pdf_text("thesis.pdf");
    assert!(
        text.contains("harpsichord") && !text.contains("??") && !text.contains("dimtex\n"),
        "{text}"
    );
    let before = folder.snapshot();
    run();
    assert_eq!(
        folder.snapshot().remove(&folder.path("thesis.pdf")).as_ref(),
        before.get(&folder.path("thesis.pdf"))
    );
    // File times can be as coarse as a second.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    folder.edit("data/instruments.csv", "harpsichord", "spinet");
    run();
    assert!(folder.pdf_text("thesis.pdf").contains("spinet"));
}

#[test]
#[ignore = "needs TeX"]
fn make_builds_the_thesis_once_and_again_when_its_data_change() {
    goes_from_a_clean_folder_to_a_pdf_and_follows_the_data("make");
}

#[test]
#[ignore = "needs TeX"]
fn latexmk_builds_the_thesis_once_and_again_when_its_data_change() {
    goes_from_a_clean_folder_to_a_pdf_and_follows_the_data("latexmk");
}

#[test]
#[ignore = "needs TeX"]
fn make_and_latexmk_take_the_round_that_latex_asks_for_and_then_rest() {
    for (program, arguments, log) in [
        ("make", &[][..], "thesis.log"),
        ("latexmk", &[], "thesis.log"),
        ("latexmk", &["-outdir=out"], "out/thesis.log"),
    ] {
        let folder = Folder::copy_of("examples/thesis");
        folder.write(
            "thesis.tex",
            document(&format!("\\parbox{{45mm}}{{{}}}", block("name=a", PLANETS))),
        );
        folder.run(program, arguments).exits(0);
        assert!(folder.read("dimtex-figures/thesis/a.tex").contains("DimtexMeasured"));
        assert!(
            folder.read(log).contains("Output written")
                && !folder.read(log).contains("dimtex Warning")
        );
        let before = folder.snapshot().remove(&folder.path(log));
        folder.run(program, arguments).exits(0);
        assert_eq!(folder.snapshot().remove(&folder.path(log)), before, "{program}");
    }
}
