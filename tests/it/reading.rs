//! Tables and documents as authors have them, through the command.

use crate::support::*;

const TABLE: &str = ",a,b\ng,x,\nh,x,x\nk,,\n";

fn as_cxt(folder: &Folder, arguments: &str) -> String {
    folder.dimtex(&format!("draw {arguments} --format cxt")).exits(0).out.replace('\n', " ")
}

#[test]
fn a_table_is_transposed_once_however_the_option_is_given() {
    let rows = r"& a & b \\ g & x & \\ h & x & x \\ k & &";
    let blocks = [
        block("name=plain", rows),
        block("name=typed, transpose", rows),
        block("name=filed, transpose, file=d.csv", ""),
        block("name=taken, transpose, from=plain", ""),
        block("name=kept, from=typed", ""),
        block("name=twice, transpose, from=typed", ""),
        "\\dimtexset{transpose}".into(),
        block("name=default, from=typed", ""),
    ];
    let folder = Folder::with("paper.tex", document(&blocks.concat()));
    folder.write("d.csv", TABLE);
    let turned = "B  2 3  a b g h k XX. .X. ";
    for name in ["typed", "filed", "taken", "kept", "default"] {
        assert_eq!(as_cxt(&folder, &format!("paper.tex --block {name}")), turned, "{name}");
    }
    assert_eq!(as_cxt(&folder, "d.csv --set transpose"), turned);
    assert_eq!(as_cxt(&folder, "paper.tex --block twice"), "B  3 2  g h k a b X. XX .. ");
}

#[test]
fn a_block_is_drawn_with_its_options_and_touch_ups_whatever_its_neighbours_do() {
    let touched = format!("{PLANETS}\\highlight[fill=red]{{top}}");
    let text = block("name=planets, labels=counts", &touched) + &small("name=bad, oops", "g");
    let folder = Folder::with("paper.tex", document(&text));
    let drawn = folder.dimtex("draw paper.tex --block planets").exits(0);
    assert_eq!(drawn.err, "");
    folder.dimtex("draw paper.tex --block planets -o p.svg").exits(0);
    assert!(folder.read("p.svg").contains("#ff0000") && !folder.read("p.svg").contains("Ceres"));
    assert!(!folder.path("dimtex-figures").exists());
    folder.dimtex("paper.tex").exits(1);
    assert!(folder.figure("planets").contains(&drawn.out));
    folder.dimtex("draw paper.tex --block bad").exits(1).says("unknown option `oops`");
    folder.dimtex("draw paper.tex --block planet").exits(1).says("are `planets`");
    folder.dimtex("draw paper.tex").exits(1).says("--block NAME");
}

#[test]
fn the_ending_of_an_output_is_kept_to_or_refused() {
    let folder = Folder::with("d.csv", TABLE);
    folder.write("paper.tex", document(&small("", "g")));
    folder.dimtex("draw d.csv -o d.cxt").exits(0);
    assert_eq!(as_cxt(&folder, "d.cxt"), as_cxt(&folder, "d.csv"));
    folder.dimtex("draw d.csv -o d.tikz").exits(0);
    let before = folder.snapshot();
    for arguments in ["draw d.csv -o d.JPG", "draw d.csv -o d.html", "paper.tex -o p.pdf"] {
        folder.dimtex(arguments).exits(1).says("dimtex makes no");
    }
    folder.dimtex("draw d.csv --format svg -o d.png").exits(1).says("`svg` to d.png");
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn a_burmeister_file_prints_its_arrows_and_names_that_look_like_tex_are_pointed_out() {
    let text = |options: &str| {
        document(&block(&format!("name=a, show=table, {options}"), "\\cxtinput{d.cxt}"))
    };
    let folder = Folder::with("paper.tex", text(""));
    folder.write("d.cxt", "B\n\n2\n2\n\n$g_1$\n$5 - $9\na\nb\nXu\nbX\n");
    folder.build().says("typed: `$g_1$`\n").says("names=tex");
    assert!(folder.figure("a").contains("\\obj{xu}{\\$g"), "{}", folder.figure("a"));
    folder.write("paper.tex", text("names=text, transpose"));
    assert!(!folder.build().err.contains("warning"));
    assert!(folder.figure("a").contains("\\obj{dx}{b}"));
}

#[test]
fn hints_lead_to_the_cause() {
    let folder = Folder::new();
    for (text, status, hint) in [
        (small("scale=0.8", "g"), 1, "did you mean `width`?"),
        (block("", "\\att{m}\\obj{x}{Apple}\\highlight{att=Apple}"), 1, "write `obj=Apple`"),
        (small("", "K_3"), 0, "write `$K_3$` for maths"),
        (small("", "\\textbf{R&D}"), 0, "write `\\&`"),
        (small("", "$K_3"), 1, "`$K_3` opens maths"),
        (small("name=a", "g") + &block("from=a, sheet=2", ""), 0, "set it on the block `a`"),
    ] {
        folder.write("paper.tex", document(&text));
        // The second run has nothing to draw, but LaTeX would still stop.
        (0..2).for_each(|_| _ = folder.dimtex("paper.tex").exits(status).says(hint));
    }
    for text in [
        document(&small("", "$K_3$ \\ensuremath{a^2} \\_ \\$ \\cite{a_b}")),
        document(&small("labels=none", "$K_3")),
        document_with("\\usepackage{underscore,dimtex}", &small("", "K_3")),
    ] {
        folder.write("paper.tex", text);
        assert!(!folder.build().err.contains("warning"));
    }
    folder.dimtex("wacth paper.tex").exits(2).says("did you mean `watch`?");
    folder.dimtex("paper other.tex").exits(2).says("other.tex");
}

#[test]
fn the_end_of_an_included_document_is_not_the_end_of_the_paper() {
    let whole = |text: &str| {
        format!(
            "% a picture\n\\documentclass{{standalone}}\n\\begin{{document}}{text}\\end{{document}}\n"
        )
    };
    for (command, inner) in [
        ("\\input{pic}", whole(&small("name=inner", "g"))),
        ("\\includestandalone[mode=tex]{pic}", whole(&small("name=inner", "g"))),
        ("\\import{./}{pic}", whole(&small("name=inner", "g"))),
        ("\\input{pic}", small("name=inner", "g") + "\\ifdefined\\alone\\end{document}\\fi"),
    ] {
        let folder =
            Folder::with("paper.tex", document(&(command.to_string() + &small("name=later", "h"))));
        folder.write("pic.tex", inner);
        folder.build().says("2 figures drawn (inner, later)");
    }
    let folder = Folder::with("paper.tex", format!("\\input{{main}}{}", small("name=never", "g")));
    folder.write("main.tex", document(&small("name=a", "g")));
    folder.build().says("1 figure drawn (a)");
}

#[test]
fn a_subfile_builds_the_document_that_includes_it() {
    let subfile = |name: &str| {
        format!(
            "\\documentclass[../paper]{{subfiles}}\\begin{{document}}{}\\end{{document}}",
            small(&format!("name={name}"), "g")
        )
    };
    let folder = Folder::with("paper.tex", document("\\subfile{parts/one}"));
    folder.write("parts/one.tex", subfile("a"));
    assert!(!folder.dimtex("parts/one.tex").exits(0).err.contains("warning"));
    assert!(!folder.path("parts/dimtex.sty").exists());
    folder.dimtex("paper.tex --check").exits(0).says("1 figure up to date");
    folder.write("parts/draft.tex", subfile("b"));
    folder.dimtex("parts/draft.tex").exits(0).says("drawn (b)");
}

#[test]
fn make_rests_whatever_the_data_file_is_called_and_shows_a_failed_run() {
    let folder = Folder::copy_of("examples/thesis");
    folder.write("thesis.tex", document(&block("file=data (1)", "")));
    folder.write("data (1)", TABLE);
    let make = || folder.run("timeout", &["20", "make", "thesis.d"]);
    make().exits(0);
    assert!(!make().exits(0).out.contains("dimtex"));
    // File times can be as coarse as a second.
    std::thread::sleep(std::time::Duration::from_millis(1100));
    folder.edit("data (1)", "h,", "other,");
    make().exits(0).says("1 figure drawn");
    std::fs::remove_file(folder.path("thesis.d")).unwrap();
    folder.write("data (1)", ",a\ng,maybe\n");
    let failed = folder.run("make", &[]).exits(2).says("thesis.d] Error 1");
    assert!(!failed.err.contains("No rule"));
}
