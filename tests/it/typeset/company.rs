//! Figures, lists and counts in the company of classes, packages and places that are hard on them.

use super::named_nodes::bounds;
use crate::support::*;

const TABLE: &str = r"\att{sweet}\att{red}\att{round}\obj{xx.}{berry}\obj{.xx}{radish}";

/// The text of the PDF, which has needed no second round.
#[track_caller]
fn printed(folder: &Folder, class: &str, packages: &str, body: &str) -> String {
    let paper = document_with(&format!("{packages}\\usepackage{{dimtex}}"), body);
    folder.write("paper.tex", paper.replacen("{article}", class, 1));
    folder.build();
    let (text, log) = (folder.typeset(), folder.read("paper.log"));
    assert!(!log.contains("dimtex Warning") && !log.contains("Overfull"), "{body}\n{log}");
    text
}

#[track_caller]
pub fn assert_spanish_prints(folder: &Folder) {
    let blocks = [
        block("show=table", r"\atr{volcada}\obj{x}{fila}"),
        block("", r"\order{abajo < arriba}\edge[<->, shorten >=1pt]{abajo}{arriba}{flecha}"),
    ];
    let text = printed(folder, "{article}", r"\usepackage[spanish]{babel}", &blocks.concat());
    assert!(["volcada", "fila", "flecha"].iter().all(|word| text.contains(word)), "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn spanish_shorthands_leave_turned_names_and_arrows_alone() {
    assert_spanish_prints(&Folder::new());
}

#[test]
#[ignore = "needs TeX"]
fn the_frames_of_beamerarticle_print_figures_and_lists() {
    let overlaid = block("name=a", &format!(r"{TABLE}\highlight<2->{{top}}"));
    let list = block("from=a, show=implications", "");
    let body = format!(r"\begin{{frame}}{overlaid}{list}\end{{frame}}");
    let text = printed(&Folder::new(), "{article}", r"\usepackage{beamerarticle}", &body);
    assert!(text.contains("radish") && text.contains("Premise"), "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn a_turned_float_is_as_high_as_its_column_or_with_a_star_its_text_is_wide() {
    for (float, width) in [("sidewaysfigure", 229.5), ("sidewaysfigure*", 469.0)] {
        let chain = Vec::from_iter((0..22).map(|at| format!("e{at}"))).join("<");
        let figure =
            block("labels=none, effort=quick, height=20cm", &format!(r"\order{{{chain}}}"));
        let body = format!(
            r"\begin{{{float}}}\setbox0\hbox{{{figure}}}\typeout{{high \the\ht0}}\box0\end{{{float}}}"
        );
        let paper = document_with(r"\usepackage{rotating,dimtex}", &body);
        let folder =
            Folder::with("paper.tex", paper.replacen("{article}", "[twocolumn]{article}", 1));
        folder.build();
        folder.typeset();
        let log = folder.read("paper.log");
        let height = log.split("high ").nth(1).and_then(|rest| rest.split("pt").next()).unwrap();
        let height: f64 = height.parse().unwrap();
        assert!((0.8 * width..width + 1.0).contains(&height), "{float}: {height}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_count_survives_a_title_in_capitals() {
    let title =
        r"\title{On \dimtexvalue{Fruit}{concepts} concepts of \dimtexvalue{\which}{objects}}";
    let body = format!(r"{title}\maketitle{}", block("name=Fruit", TABLE));
    let folder = Folder::new();
    let text = printed(&folder, "{amsart}", r"\newcommand\which{Fruit}", &body);
    assert!(text.contains("ON 4 CONCEPTS OF 2"), "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn a_float_that_is_put_off_to_the_end_keeps_the_defaults_of_its_place() {
    let float = |kind: &str| format!("\\begin{{{kind}}}\n{}\n\\end{{{kind}}}\n", block("", TABLE));
    let body = [
        &float("figure"),
        "\\dimtexset{labels=intents}\n",
        &float("table"),
        "\\dimtexset{labels=none}\n",
        &float("figure"),
        "Text\\processdelayedfloats\n",
        &block("", r"\att{last}\obj{x}{unnamed}"),
    ];
    let text = printed(&Folder::new(), "{article}", r"\usepackage{endfloat}", &body.concat());
    let counts = ["radish", "round", "unnamed"].map(|word| text.matches(word).count());
    assert_eq!(counts, [1, 3, 0], "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn a_list_leaves_a_run_in_head_its_line() {
    let list = block("show=implications", TABLE);
    for (before, after) in [
        (r"\begin{example}[Head]", r"\end{example}"),
        (r"\paragraph{(Head).}", ""),
        (r"\begin{description}\item[(Head).]", r"\end{description}"),
        (r"\noindent\begin{minipage}{9cm}\begin{proof}[(Head)]", r"\end{proof}\end{minipage}"),
    ] {
        let (folder, packages) =
            (Folder::new(), r"\usepackage{amsthm}\newtheorem{example}{Example}");
        printed(&folder, "{article}", packages, &format!("{before}\n{list}\n{after}"));
        let gap = bounds(&folder, "Premise")[1] - bounds(&folder, "(Head).")[3];
        assert!((4.0..20.0).contains(&gap), "{before}: {gap}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_list_in_a_formula_is_one_box_beside_the_number() {
    let wide = r"\att{a name that is far too long for half a line}\att{another name that is just as long as that}\obj{xx}{g}\obj{.x}{h}\obj{..}{i}";
    let list = block("show=implications", wide);
    for (before, after) in [
        (r"\begin{equation}", r"\tag{one}\end{equation}"),
        (r"\begin{align}B &=", r"\tag{one}\end{align}"),
        (r"$\left[", r"\right]$ (one)"),
    ] {
        let folder = Folder::new();
        printed(&folder, "{article}", r"\usepackage{amsmath}", &format!("{before}{list}{after}"));
        let [head, number] = ["Support", "(one)"].map(|word| bounds(&folder, word));
        assert!(number[0] > head[2] && (0.0..25.0).contains(&(number[1] - head[1])), "{before}");
    }
}
