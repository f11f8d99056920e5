//! Tables and included documents as authors have them, through LaTeX.

use crate::support::*;

const PREAMBLE: &str = r"\usepackage[table]{xcolor}\usepackage{amsmath,amssymb,booktabs,multirow,rotating,pifont}
\usepackage{standalone,dimtex}\newcommand\has{\textcolor{red}{\ding{51}}}";

/// The words that a document prints, in alphabetical order, both as it is and as a copy.
fn words(folder: &Folder) -> String {
    let sorted = |text: String| {
        let mut words: Vec<String> = text
            .split(|c: char| !c.is_ascii_alphabetic())
            .filter(|word| word.len() > 1)
            .map(String::from)
            .collect();
        words.sort();
        words.join(" ")
    };
    folder.build();
    folder.dimtex("paper.tex -o copy.tex").exits(0);
    folder.tex("pdflatex", &["copy.tex"]);
    let own = sorted(folder.typeset());
    assert_eq!(sorted(folder.pdf_text("copy.pdf")), own);
    own
}

#[test]
#[ignore = "needs TeX"]
fn a_wrapped_table_prints_its_names_and_nothing_else() {
    let rows = r"& wet & dry \\ \hline moss & \times & \\ sand & & \times";
    for text in [
        format!(r"\[\begin{{context}}[show=both]{{l|cc}}{rows}\end{{context}}\]"),
        block(
            "show=both",
            &format!(r"$\begin{{array}}{{l|cc}}{rows}\end{{array}}$ \highlight{{obj=moss}}"),
        ),
        block(
            "show=both",
            r"\resizebox{3cm}{!}{\begin{tabular}{lcc}\toprule
              & \multicolumn{2}{c}{ground} \\ \cmidrule(lr){2-3}
              & \begin{sideways}wet\end{sideways} & \cellcolor{gray}dry \\ \midrule
              \rowcolor{gray} moss & \has & $\times$ \\ \cellcolor{gray}sand & $\times$ & \has \\
              \bottomrule\end{tabular}}",
        ),
        block(
            "show=both",
            r"\newcommand\plant[1]{mo#1}\att{wet}\att{dry}\obj{x.}{\plant{ss}}\obj{.x}{sand}",
        ),
        block(
            "show=both",
            r"\def\plant{moss}\definecolor{own}{gray}{.5} & wet & dry \\ \plant & x & \\ sand & & x \\ \highlight[fill=own]{top}",
        ),
    ] {
        let folder = Folder::with("paper.tex", document_with(PREAMBLE, &text));
        assert_eq!(words(&folder), "dry dry moss moss sand sand wet wet", "{text}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn blocks_in_and_after_an_included_document_print() {
    for command in ["\\input{pic}", "\\includestandalone{pic}"] {
        let folder = Folder::with(
            "paper.tex",
            document_with(PREAMBLE, &format!("{command}\n\n{}", small("", "later"))),
        );
        folder.write(
            "pic.tex",
            document(&format!("text {}", small("", "inner"))).replace("article", "standalone"),
        );
        assert_eq!(words(&folder), "inner later text");
    }
}
