//! `-o`, the self-contained copy.

use crate::support::*;

#[test]
fn bytes_outside_blocks_are_kept_and_nothing_else_is_written() {
    let source = [
        b"\\usepackage{dimtex}\r\nGr\xf6\xdfe % x\r\n\\begin{context}\\att{s\xfc\xdf}".as_slice(),
        b"\\end{context} after\r\n",
    ]
    .concat();
    let folder = Folder::with("paper.tex", source);
    let copy = folder.dimtex("paper.tex -o -").exits(0).bytes;
    let holds = |part: &[u8]| copy.windows(part.len()).any(|window| window == part);
    assert!(holds(b"\r\nGr\xf6\xdfe % x\r\n\\begin{dimtexfigure}") && holds(b"{s\xfc\xdf}"));
    assert!(copy.ends_with(b"\\end{dimtexfigure} after\r\n"));
    assert_eq!(folder.snapshot().len(), 1);
}

#[test]
fn files_with_blocks_are_inlined_and_the_others_are_named() {
    let folder = Folder::with(
        "paper.tex",
        document("\\input{plain}\nbefore\n\\input{a}\nafter\n\\import{d/}{b}\n"),
    );
    folder.write("plain.tex", "no block");
    folder.write("a.tex", small("", "g") + "last line\n\\endinput\nnot this");
    folder.write("d/b.tex", small("", "h") + "\\includegraphics{photo}");
    let copy = folder
        .dimtex("paper.tex -o -")
        .exits(0)
        .says("still reads `\\input{plain}`")
        .says("imported folder")
        .out;
    assert!(
        copy.contains("\\input{plain}\nbefore\n\\begin{dimtexfigure}")
            && copy.contains("last line\nafter\n")
    );
    assert!(!copy.contains("not this") && copy.contains("{h}"));
}

#[test]
fn a_source_is_never_overwritten_and_an_error_writes_no_copy() {
    let folder = Folder::with("paper.tex", document("\\input{a}"));
    folder.write("a.tex", small("", "g"));
    let before = folder.snapshot();
    for source in ["paper.tex", "./a.tex"] {
        folder.dimtex(&format!("paper.tex -o {source}")).exits(1).says("refusing to overwrite");
    }
    folder.dimtex("paper.tex -o final.tex --set max-concepts=1").exits(1);
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn the_copy_has_the_figures_as_they_were_edited() {
    let folder = Folder::with("paper.tex", document(&small("name=a", "g")));
    folder.build();
    folder.edit("dimtex-figures/paper/a.tex", "{g}", "{by hand}");
    assert!(folder.dimtex("paper.tex -o -").exits(0).out.contains("{by hand}"));
}
