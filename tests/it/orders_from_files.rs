//! Orders that come from a file, and chains that are typed as one formula.

use crate::support::*;

#[test]
fn a_file_of_covers_is_drawn_as_its_hasse_diagram_with_names_as_text() {
    for (name, file, flags) in [
        ("t.csv", "from,to\n50%,a_b\n50%,c\na_b,d\nc,d\n50%,d\n", " --set order"),
        ("t.gv", "digraph { \"50%\" -> {a_b c} -> d }", ""),
    ] {
        let folder = Folder::with(name, file);
        let figure = folder.dimtex(&format!("draw {name} --format json{flags}")).exits(0).json();
        let count = |field: &str| figure[field].as_array().unwrap().len();
        assert_eq!([count("nodes"), count("edges"), count("labels")], [4, 4, 4]);
        let tikz = folder.dimtex(&format!("draw {name} --format tikz{flags}")).exits(0).out;
        assert!(tikz.contains("50\\%") && !tikz.contains("a_b"), "{tikz}");
    }
}

#[test]
fn a_chain_in_one_formula_earns_a_warning_with_the_line_to_write() {
    let run = |body: &str| {
        Folder::with("paper.tex", document(&block("name=x", body))).dimtex("paper.tex").exits(0)
    };
    run(r"\order{$0 < a_{<1} < 1$}").says(r"\order{$0$ < $a_{<1}$ < $1$}");
    run(r"\order{\(L \supset K\)}").says(r"\order{$L$ > $K$}");
    for body in [r"\order{{$x < 0$}}", r"\order{$<a>$}", r"\order{$x < 0$ < $x < 1$}"] {
        assert!(!run(body).err.contains("warning"), "{body}");
    }
}
