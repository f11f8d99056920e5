//! Tests that run TeX. They are ignored by plain `cargo test`; `make test` runs them.

mod company;
mod examples;
mod lists;
mod masks;
mod matching;
mod measuring;
mod named_nodes;
mod nested;
mod package;
mod real_fca;
mod slides;
mod staleness;
mod tables;
mod text;

use crate::support::*;

/// A document with every kind of figure.
fn all_kinds() -> String {
    let touched = "\\highlight[fill=red!30, up]{obj=Eris}\\highlight[thick, draw=blue]{bottom}\\place{obj=Ceres}{below left}";
    let styled = r"\cxtName{$\context$}\renewcommand{\fcaCxtArrowStyle}{\tiny}\atr{turned}\att{$\context_1$}\hline\obj{xu}{a\\b}\hline\small\obj{bd}{c=d, e}";
    [
        block("name=planets", &format!("{PLANETS}{touched}")),
        block("name=both, from=planets, show=both, labels=full", ""),
        block("name=tikz, from=planets, template=tikz, width=5cm", touched),
        block("name=styled, c, show=both", styled),
        block("name=keys, from=planets, labels=keys, max-names=1", "\\pin{obj=Eris}{1}{1}"),
        block("name=nested, from=planets, nested={Atmosphere, One Moon}", touched),
        block("name=boxes, from=nested, template=tikz, labels=counts", ""),
        block("name=named, from=planets, nodes=boxes", "\\edge[dashed]{top}{Atmosphere}{$2$}"),
        block("name=empty, show=both", ""),
        "and $\\context$ outside\n".into(),
    ]
    .join("\n")
}

#[track_caller]
fn assert_prints_all_kinds(folder: &Folder, engine: &str, stem: &str) {
    folder.tex(engine, &[&format!("{stem}.tex")]);
    let (text, log) =
        (folder.pdf_text(&format!("{stem}.pdf")), folder.read(&format!("{stem}.log")));
    assert!(
        text.matches("Makemake").count() >= 6
            && text.contains("turned")
            && !text.contains("run dimtex"),
        "{text}"
    );
    assert!(
        !log.contains("Overfull")
            && !log.contains("dimtex Warning")
            && !log.contains("Missing character"),
        "{log}"
    );
}
