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
        "draw a --format gif",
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

#[test]
fn loops_without_end_are_refused_and_counting_them_changes_no_text() {
    let folder = Folder::with("d.csv", ",m\ng,\n");
    let draw = |template: &str| {
        folder.write("t.tera", template);
        folder.dimtex("draw d.csv --set template=t.tera")
    };
    let endless = "<% for node in nodes %>".repeat(10)
        + "<% for n in range(end=99999) %>"
        + &"<% endfor %>".repeat(11);
    draw(&endless).exits(1).says("more than 20000000 turns");
    let text = "<% raw %><% for a in b %><% endraw %><# <% for #><% for n in nodes -%>\n << n.id >> <% endfor %>.";
    assert_eq!(draw(text).exits(0).out, "<% for a in b %>0 1 .\n");
    draw("<% for n in nodes %><< n.id >><< nothing >><% endfor %>").exits(1).says("t.tera:1:34");
}

#[test]
fn a_diagram_that_would_take_minutes_is_refused_at_once() {
    let [low, high] = ["a", "b"].map(|name| (0..500).map(|at| format!("{name}{at} ")).collect());
    let graph = |low: String, high: String| format!("digraph {{ {{{low}}} -> {{{high}}} }}");
    Folder::with("d.dot", graph(low, high)).dimtex("draw d.dot").exits(1).says("250000 edges");
}

#[test]
fn a_name_that_windows_keeps_for_a_device_earns_a_warning() {
    let build = |name: &str| {
        Folder::with("paper.tex", document(&small(&format!("name={name}"), "g"))).build()
    };
    build("Con").says("on Windows");
    assert!(!build("con2").err.contains("warning"));
}

#[test]
fn blocks_that_read_one_file_in_different_ways_each_get_their_own() {
    let ways = [
        "name=a, cross=x",
        "name=b, cross=o",
        "name=c, scale=nominal",
        "name=d, cross=x, transpose",
    ];
    let blocks = ways.map(|options| block(&format!("file=d.csv, {options}"), "")).concat();
    let folder = Folder::with("paper.tex", document(&blocks));
    folder.write("d.csv", ",m,n\ng,x,o\nh,x,x\n");
    for (name, way) in ["a", "b", "c", "d"].into_iter().zip(ways) {
        let flags = way.split(", ").skip(1).map(|own| format!(" --set {own}")).collect::<String>();
        let [shared, alone] = [format!("paper.tex --block {name}"), format!("d.csv{flags}")]
            .map(|source| folder.dimtex(&format!("draw {source} --format cxt")).exits(0).out);
        assert_eq!(shared, alone);
    }
}
