//! Pictures without TeX, and tables and lists as CSV and Markdown.

use dimtex::{Context, Figure, Format, Options};

use crate::support::{Folder, block, document_with};

const TABLE: &str = ",a,b\ng,x,x\nh,,x\n";

fn paper(preamble: &str, options: &str, body: &str) -> Folder {
    let preamble = format!("\\usepackage{{amsmath,amssymb,dimtex}}{preamble}");
    Folder::with("paper.tex", document_with(&preamble, &block(&format!("name=f, {options}"), body)))
}

#[test]
fn tables_and_lists_go_to_csv_and_markdown() {
    let folder = Folder::with("t.csv", TABLE);
    for (show, ending, expected) in [
        ("table", "csv", TABLE),
        ("table", "md", "|  | a | b |\n| --- | --- | --- |\n| g | x | x |\n| h |  | x |\n"),
        ("implications", "csv", "Premise,Conclusion,Support\n,b,2\n"),
        ("concepts", "csv", ",Extent,Intent\n0,\"g, h\",b\n1,g,\"a, b\"\n"),
        (
            "implications",
            "md",
            "|  | Premise |  | Conclusion | Support |\n| --: | --- | --- | --- | --: |\n| 1. | ∅ | → | {b} | 2 |\n",
        ),
    ] {
        let ran = folder.dimtex(&format!("draw t.csv --set show={show} -o out.{ending}")).exits(0);
        assert_eq!((folder.read(&format!("out.{ending}")).as_str(), &*ran.err), (expected, ""));
    }
}

#[test]
fn a_name_is_neither_a_formula_nor_markup() {
    let folder = Folder::with("t.csv", "name,=A1,*b*\n@g,x,\n<i>|h,,x\n");
    let written = |format| folder.dimtex(&format!("draw t.csv --set show=table --format {format}"));
    assert!(written("csv").out.ends_with(",'=A1,*b*\n'@g,x,\n<i>|h,,x\n"));
    let markdown = written("md").out;
    assert!(
        markdown.contains(r"| \*b\* |") && markdown.contains(r"| &lt;i&gt;\|h |"),
        "{markdown}"
    );
}

#[test]
fn tex_in_a_table_becomes_unicode_with_the_macros_of_the_document() {
    let macros =
        r"\newcommand{\RR}{\mathbb{R}}\newcommand{\below}{\leq}\DeclareMathOperator{\rk}{rk}";
    let body = r"\att{$\rk\RR\below n$}\obj{x}{$\mathbb{F}_{2^n}$}\obj{.}{\SI{3}}";
    let ran = paper(macros, "show=table", body).dimtex("draw paper.tex --block f --format csv");
    assert_eq!(ran.exits(0).says(r"only LaTeX can set `\SI`").out, ",rkℝ ≤ n\n𝔽_(2ⁿ),x\n3,\n");
}

#[test]
fn a_format_that_cannot_hold_what_is_shown_is_refused() {
    let folder = Folder::with("t.csv", TABLE);
    let before = folder.snapshot();
    for (show, ending) in [
        ("implications", "svg"),
        ("table", "pdf"),
        ("both", "png"),
        ("diagram", "md"),
        ("both", "csv"),
    ] {
        let ran = folder.dimtex(&format!("draw t.csv --set show={show} -o out.{ending}"));
        ran.exits(1).says(&format!("`{ending}` cannot hold `show={show}`"));
    }
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn either_half_of_a_block_that_shows_both_can_be_asked_for() {
    let folder = paper("", "show=both", r"\att{m}\obj{.}{g}");
    let drawn = |arguments| folder.dimtex(&format!("draw paper.tex --block f {arguments}"));
    drawn("--format svg").exits(1).says("`show=diagram`");
    assert!(drawn("--format svg --set show=diagram").exits(0).out.contains("<circle"));
    assert_eq!(drawn("--format csv --set show=table").exits(0).out, ",m\ng,\n");
}

#[test]
fn a_bad_resolution_is_refused_before_anything_is_read() {
    for dpi in ["0", "-300", "29", "2401", "1e9", "NaN", "fine"] {
        let ran = Folder::new().dimtex(&format!("draw absent.csv -o t.png --dpi {dpi}"));
        ran.exits(2).says("a whole number from 30 to 2400");
    }
}

#[test]
fn the_library_saves_the_bytes_of_the_command() {
    let folder = Folder::with("t.csv", TABLE);
    let context = Context::parse("t.csv", TABLE.as_bytes()).unwrap();
    for (show, endings) in [("diagram", "svg tex json cxt"), ("concepts", "csv md tex")] {
        let mut options = Options::default();
        let figure = Figure::draw(&context, options.set("show", show).unwrap()).unwrap();
        for ending in endings.split(' ') {
            folder.dimtex(&format!("draw t.csv --set show={show} --dpi 90 -o a.{ending}")).exits(0);
            let output = figure.save(folder.path(&format!("b.{ending}")), Some(90)).unwrap();
            for file in ["a", "b"] {
                let bytes = std::fs::read(folder.path(&format!("{file}.{ending}"))).unwrap();
                assert!(bytes == output.bytes(), "{file}.{ending}");
            }
        }
        assert!(figure.render(Format::Svg).unwrap().contains("<circle"));
        assert!(
            figure.render(Format::Png).is_err() && figure.export(Format::Json, Some(0)).is_err()
        );
    }
}
