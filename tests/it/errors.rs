//! Bad input gets its place, its line and a hint.

use crate::support::*;

#[test]
fn a_row_that_is_too_short_is_reported_at_its_line() {
    let folder = Folder::with("paper.tex", document(&block("", &PLANETS.replace("x.x.", "x.x"))));
    let expected = "\
error: row has 3 entries, but there are 4 attributes
  ┌─ paper.tex:9:8
  │
9 │   \\obj{x.x}{Haumea}
  │        ^^^ add an `x` or a `.` for each attribute
";
    folder.dimtex("paper.tex").exits(1).says(expected);
}

#[test]
fn all_errors_of_a_run_are_shown_together() {
    let faults = [
        (small("lables=none", "g"), "did you mean `labels`?"),
        (small("layout=dimflex", "g"), "did you mean `dimflux`?"),
        (small("name=../up", "g"), "cannot be the name"),
        (small("width=wide", "g"), "such as `8cm`"),
        (
            small("name=twice", "g") + &small("name=twice", "h"),
            "the block at paper.tex:8 has it already",
        ),
        (block("file=gone.cxt", ""), "cannot find the file `gone.cxt`"),
        (block("from=twise", ""), "did you mean `twice`?"),
        (block("name=loop, from=loop", ""), "in a circle"),
        (small("from=twice", "g"), "second context"),
        (small("min-support=5", "g"), "the context has 1"),
        (small("max-concepts=1", "g"), "min-support"),
        (small("template=bad.tera", "g"), "bad.tera:2:4"),
        ("\\begin{context}\\att{a}\n".into(), "never closed"),
    ];
    let folder = Folder::with(
        "paper.tex",
        document(&faults.iter().map(|(text, _)| text.as_str()).collect::<String>()),
    );
    folder.write("bad.tera", "fine\n<< unknown >>");
    let ran = folder.dimtex("paper.tex").exits(1).says("13 errors");
    faults.iter().fold(ran, |ran, (_, message)| ran.says(message));
}

#[test]
fn wrong_usage_exits_with_two_and_a_missing_file_with_one() {
    let folder = Folder::new();
    for arguments in [
        "",
        "--wach a.tex",
        "a.tex --check --force",
        "a.tex --exec true",
        "draw a --format png",
        "a.tex --set seed=x",
    ] {
        folder.dimtex(arguments).exits(2);
    }
    folder.dimtex("gone.tex").exits(1).says("cannot find gone.tex");
    assert!(folder.snapshot().is_empty());
    Folder::with("d.csv", ",m").dimtex("d.csv").exits(1).says("run `dimtex draw d.csv`");
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.csv")).unwrap().set_len((64 << 20) + 1).unwrap();
    folder.dimtex("draw huge.csv").exits(1).says("limit of 64 MB");
}

#[test]
fn a_template_cannot_read_the_environment_or_other_files() {
    for template in ["<< get_env(name=\"PATH\") >>", "<% include \"paper.tex\" %>"] {
        let folder = Folder::with("paper.tex", document(&small("template=t.tera", "g")));
        folder.write("t.tera", template);
        folder.dimtex("paper.tex").exits(1).says("in the template");
    }
}

#[test]
fn the_angled_spelling_is_read_and_warned_of_except_in_a_copy() {
    let folder = Folder::with(
        "paper.tex",
        document(&small("name=a", "g").replace("{context}", "<context>")),
    );
    folder.build().says("TeX itself cannot parse");
    assert!(folder.figure("a").contains("{g}"));
    let copy = folder.dimtex("paper.tex -o -").exits(0);
    assert!(!copy.err.contains("warning") && !copy.out.contains("<context>"));
}
