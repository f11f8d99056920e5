//! What a run writes, what it leaves alone, and that it loses nothing.

use std::fs;
use std::process::Stdio;

use crate::support::*;

fn two_figures() -> Folder {
    let folder = Folder::with(
        "paper.tex",
        document(&(block("name=planets", PLANETS) + &small("name=other", "g"))),
    );
    folder.build().says("2 figures drawn");
    folder
}

#[test]
fn a_block_becomes_a_figure_and_the_source_stays_as_it_is() {
    let source = document(&block("name=planets", PLANETS));
    let folder = Folder::with("paper.tex", &source);
    folder.build();
    let figure = folder.figure("planets");
    assert_eq!((nodes(&figure).len(), figure.matches("\\Edge").count()), (11, 17));
    assert!(figure.contains("{Makemake}") && folder.read("dimtex.sty").contains("\\dimtexset"));
    assert_eq!(folder.read("paper.tex"), source);
}

#[test]
fn a_second_run_writes_nothing_and_an_edit_redraws_only_its_block() {
    let folder = two_figures();
    let before = folder.snapshot();
    folder.build().says("2 figures up to date");
    assert_eq!(folder.snapshot(), before);
    folder.edit("paper.tex", "  \\obj{xx..}", "% a comment\n\\obj{xx..}");
    folder.build().says("2 figures up to date");
    folder.edit("paper.tex", "Ceres", "The asteroid Ceres");
    folder.build().says("1 figure drawn (planets), 1 up to date");
    assert!(folder.figure("planets").contains("asteroid"));
    folder.dimtex("paper.tex --force").says("2 figures drawn");
}

#[test]
fn check_reports_a_stale_figure_and_writes_nothing() {
    let folder = two_figures();
    folder.dimtex("paper.tex --check").exits(0);
    folder.edit("paper.tex", "Ceres", "Vesta");
    let before = folder.snapshot();
    folder.dimtex("paper.tex --check").exits(1).says("planets.tex is stale");
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn the_bytes_do_not_depend_on_threads_or_instruction_set() {
    let figure = |variable: &'static str, value: &str| {
        let mut folder = Folder::copy_of("examples/lattices");
        folder.environment.push((variable, value.into()));
        [
            "convex-ordinal.cxt --format json",
            "free-modular.cxt --set grid=off --format json",
            "partitions.cxt --set layout=fdp",
        ]
        .map(|arguments| folder.dimtex(&format!("draw {arguments}")).exits(0).out)
    };
    let expected = figure("RAYON_NUM_THREADS", "1");
    assert_eq!(figure("RAYON_NUM_THREADS", "5"), expected);
    assert_eq!(figure("DIMTEX_SIMD", "off"), expected);
}

#[test]
fn a_figure_edited_by_hand_stays_until_its_block_changes_and_is_then_moved_aside() {
    let folder = two_figures();
    for (round, (old, new)) in [("Ceres", "Vesta"), ("Vesta", "Pallas")].into_iter().enumerate() {
        folder.edit("dimtex-figures/paper/planets.tex", "{Eris}", &format!("{{Eris {round}}}"));
        folder.build().says("up to date");
        folder.edit("paper.tex", old, new);
        folder.build().says("edited by hand");
        assert!(folder.figure("planets").contains(new));
    }
    assert!(
        folder.figure("planets.edited").contains("Eris 0")
            && folder.figure("planets.edited-2").contains("Eris 1")
    );
}

#[test]
fn changed_line_ends_are_not_an_edit() {
    let folder = two_figures();
    for file in [
        "paper.tex",
        "dimtex.sty",
        "dimtex-figures/paper/planets.tex",
        "dimtex-figures/paper.index.tex",
    ] {
        folder.edit(file, "\n", "\r\n");
    }
    folder.dimtex("paper.tex --check").exits(0);
    assert!(!folder.dimtex("paper.tex --force").exits(0).err.contains("edited"));
}

#[test]
fn only_unused_figures_of_dimtex_are_removed_and_only_after_a_good_run() {
    let folder = two_figures();
    folder.write("dimtex-figures/paper/mine.tex", "my own");
    folder.edit("dimtex-figures/paper/planets.tex", "{Eris}", "{Xena}");
    folder.write("paper.tex", document(&small("oops", "g")));
    folder.dimtex("paper.tex").exits(1);
    folder.write("paper.tex", document("\\input{chapter}"));
    folder.build().says("cannot find `chapter`");
    assert!(!folder.figure("other").is_empty());
    folder.write("paper.tex", document(""));
    folder.build().says("2 removed");
    assert_eq!((folder.figure("other"), folder.figure("mine")), (String::new(), "my own".into()));
    assert!(folder.figure("planets.edited").contains("Xena"));
}

#[test]
fn a_bad_block_keeps_its_last_figure_and_does_not_stop_the_others() {
    let folder = two_figures();
    let good = folder.figure("planets");
    folder.edit("paper.tex", "{xx..}", "{xx.}");
    folder.edit("paper.tex", "{g}", "{renamed}");
    folder.dimtex("paper.tex").exits(1);
    assert_eq!(folder.figure("planets"), good);
    assert!(folder.figure("other").contains("renamed"));
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error() {
    let folder = Folder::with("paper.tex", document(&small("", "g")));
    folder.write("dimtex-figures", "a file in the way");
    folder.dimtex("paper.tex").exits(1).says("cannot write");
    assert_eq!(folder.read("dimtex-figures"), "a file in the way");
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_halfway_leaves_the_old_figure_whole() {
    let folder = two_figures();
    let good = folder.figure("planets");
    folder.edit("paper.tex", "Ceres", "Vesta");
    folder
        .run("sh", &["-c", "trap '' XFSZ; ulimit -f 1; dimtex paper.tex"])
        .exits(1)
        .says("cannot write");
    assert_eq!(folder.figure("planets"), good);
    assert_eq!(fs::read_dir(folder.path("dimtex-figures/paper")).unwrap().count(), 2);
}

#[test]
fn killed_and_simultaneous_runs_leave_every_figure_whole() {
    let blocks: String = (0..12).map(|i| small(&format!("name=f{i}"), "g")).collect();
    let folder = Folder::with("paper.tex", document(&blocks));
    folder.build();
    let contents = || {
        folder.snapshot().into_iter().map(|(path, (bytes, _))| (path, bytes)).collect::<Vec<_>>()
    };
    let (expected, start) = (contents(), || {
        folder.command(DIMTEX, &["paper.tex", "--force"]).stderr(Stdio::null()).spawn().unwrap()
    });
    for delay in 0..20 {
        let mut run = start();
        std::thread::sleep(std::time::Duration::from_millis(2 * delay));
        run.kill().unwrap();
        run.wait().unwrap();
        let now = contents();
        assert!(expected.iter().all(|file| now.contains(file)));
    }
    assert!([start(), start(), start()].iter_mut().all(|run| run.wait().unwrap().success()));
    assert_eq!(contents(), expected);
}

#[test]
fn options_come_from_the_block_then_the_defaults_then_the_command_line() {
    let body = small("name=a", "g")
        + "\\dimtexset{labels=none}"
        + &small("name=b", "g")
        + &small("name=c, labels=reduced", "g");
    let folder = Folder::with("paper.tex", document(&body));
    folder.dimtex("paper.tex --set labels=counts").exits(0);
    let has = |name: &str, label: &str| folder.figure(name).contains(label);
    assert!(has("a", "){1}") && !has("b", "box") && has("c", "){g}"));
}

#[test]
fn data_files_and_other_blocks_supply_contexts() {
    let body = block("name=early, from=data, show=table", "")
        + &block("name=data, file=d.csv", "")
        + &block("name=input, names=tex", "\\cxtinput{d.csv}");
    let folder = Folder::with("paper.tex", document(&body));
    folder.write("d.csv", ",$a$\ng,x\nh,\n");
    folder.build();
    assert!(folder.figure("early").contains("\\obj{x}{g}"));
    assert!(
        folder.figure("data").contains("{\\$a\\$}") && folder.figure("input").contains("{$a$}")
    );
    folder.edit("d.csv", "h,", "i,");
    folder.build().says("3 figures drawn");
}

#[test]
fn a_chapter_leads_to_its_root_and_a_missing_package_line_is_named() {
    let folder = Folder::with("paper.tex", document_with("", "\\input{parts/one}"));
    folder.write("parts/one.tex", format!("% !TeX root = ../paper.tex\n{}", small("name=a", "g")));
    folder.dimtex("parts/one.tex").exits(0).says("add `\\usepackage{dimtex}`");
    assert!(folder.figure("a").contains("{g}"));
}

#[test]
fn the_depfile_names_every_file_that_was_read_or_missed() {
    let folder = Folder::with("paper.tex", document("\\input{my part}\\input{later}"));
    folder.write("my part.tex", block("file=d.csv, template=t.tera", ""));
    folder.write("d.csv", ",a\ng,x\n");
    folder.write("t.tera", "<< nodes | length >>");
    folder.dimtex("paper.tex --depfile paper.d").exits(0);
    let rules = folder.read("paper.d");
    for part in [
        "paper.pdf paper.d:",
        "  my\\ part.tex",
        "  d.csv",
        "  t.tera",
        "$(wildcard later.tex)",
        "\nd.csv:\n",
    ] {
        assert!(rules.contains(part), "`{part}` is not in:\n{rules}");
    }
    folder.dimtex("paper.tex --depfile d.csv").exits(1).says("refusing");
}

#[test]
fn the_index_is_the_same_from_whichever_folder_dimtex_runs() {
    let blocks = block("name=a, file=./data/../d.csv", "") + &block("from=a", "");
    let folder = Folder::with("sub/paper.tex", document(&blocks));
    folder.write("sub/data/empty", "");
    folder.write("sub/d.csv", ",m\ng,x\n");
    folder.run("sh", &["-c", "cd sub && dimtex paper.tex && dimtex ./paper.tex --check"]).exits(0);
    folder.dimtex("sub/paper.tex --check").exits(0);
    folder.run(DIMTEX, &[folder.path("sub/paper.tex").to_str().unwrap(), "--check"]).exits(0);
}
