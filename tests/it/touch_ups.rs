//! `\move`, `\highlight` and `\place`.

use crate::support::*;

fn planets(options: &str, touch_ups: &str) -> (Folder, Ran) {
    let folder = Folder::with(
        "paper.tex",
        document(&block(&format!("name=p, {options}"), &format!("{PLANETS}{touch_ups}"))),
    );
    let ran = folder.dimtex("paper.tex");
    (folder, ran)
}

fn figure(touch_ups: &str) -> String {
    let (folder, ran) = planets("", touch_ups);
    ran.exits(0);
    folder.figure("p")
}

#[test]
fn a_move_takes_the_node_along_and_keeps_the_diagram_additive() {
    let (folder, _) = planets("", "\\move{att=Atmosphere}{1}{0}");
    let (before, after) = (nodes(&figure("")), nodes(&folder.figure("p")));
    let shifts: Vec<f64> = before.iter().zip(&after).map(|(old, new)| new.0 - old.0).collect();
    let still = shifts.iter().filter(|&&shift| shift == shifts[3] - 1.0).count();
    assert!(still >= 7, "{shifts:?}");
    assert!(before.iter().zip(&after).all(|(old, new)| old.1 == new.1));
    assert_eq!(
        folder.dimtex("inspect dimtex-figures/paper/p.tex --json").json()[0]["additive"],
        true
    );
}

#[test]
fn a_move_that_would_break_the_diagram_goes_as_far_as_it_can() {
    let (folder, ran) = planets("grid=8", "\\move{top}{0}{-24}");
    ran.exits(0).says("would not rise").says("stops at {0}{-");
    let height = |folder: &Folder| nodes(&folder.figure("p"))[0].1;
    assert!(height(&folder) < height(&planets("grid=8", "").0));
    planets("", "\\move{top}{0}{-900}").1.exits(0).says("warning: this move");
    planets("", "\\move{top}{0.5}{0}").1.exits(1).says("whole cells");
    planets("grid=off", "\\move{top}{0.5}{0}").1.exits(0);
}

#[test]
fn without_a_grid_a_move_stops_short_of_a_level_edge() {
    let body = "\\att{m}\\att{n}\\obj{..}{g}\\obj{x.}{h}\\move{top}{-4}{-4}";
    let folder = Folder::with("paper.tex", document(&block("name=p, grid=off", body)));
    folder.build().says("stops at");
    assert!(nodes(&folder.figure("p")).is_sorted_by(|upper, lower| upper.1 > lower.1));
}

#[test]
fn a_highlight_covers_a_node_its_filter_or_its_ideal() {
    let marked = |touch_up: &str| {
        let figure = figure(touch_up);
        (figure.matches("\\Node[fill=red]").count(), figure.matches("\\Edge[draw=red").count())
    };
    assert_eq!(marked("\\highlight[fill=red]{obj=Eris}"), (1, 0));
    assert_eq!(marked("\\highlight[fill=red, up]{obj=Eris}"), (6, 7));
    assert_eq!(marked("\\highlight[down, fill = red]{att=One Moon}"), (4, 4));
}

#[test]
fn concepts_can_be_named_in_every_way() {
    for (name, node) in [
        ("top", 0),
        ("bottom", 10),
        ("7", 7),
        ("obj={Eris, Makemake}", 2),
        ("att={Atmosphere,Non-Spherical}", 9),
    ] {
        assert!(
            figure(&format!("\\highlight{{{name}}}"))
                .contains(&format!("\\Node[fill=black]({node})")),
            "{name}"
        );
    }
}

#[test]
fn an_unknown_or_ambiguous_concept_lists_the_candidates() {
    planets("", "\\highlight{obj=Erris}")
        .1
        .exits(1)
        .says("did you mean `Eris`? The objects are `Ceres`, `Makemake`");
    planets("", "\\highlight{11}").1.exits(1).says("from 0 to 10");
    planets("", "\\obj{x...}{Eris}\\highlight{obj=Eris}").1.exits(1).says("ambiguous").says("5, 6");
}

#[test]
fn a_placed_label_stands_on_that_side() {
    for (side, command) in
        [("left", "\\leftObjbox"), ("right", "\\rightObjbox"), ("below", "\\centerObjbox")]
    {
        let figure = figure(&format!("\\place{{obj=Eris}}{{{side}}}"));
        assert!(
            figure.lines().any(|line| line.contains(command) && line.ends_with("{Eris}")),
            "{figure}"
        );
    }
}
