//! From one table to others: scales, parts, joins, and the order of those steps.

use serde_json::json;

use crate::support::*;

const TEAS: &str = "tea,kind,price,loose\nSencha,green,8,x\nAssam,black,4,\nKeemun,black,12,x\n";

fn with_teas(blocks: &[String]) -> Folder {
    let folder = Folder::with("paper.tex", document(&blocks.concat()));
    folder.write("teas.csv", TEAS);
    folder
}

/// The names and rows of the block `x`, on one line.
fn context_of(blocks: &[String]) -> String {
    let ran = with_teas(blocks).dimtex("draw paper.tex --block x --format cxt").exits(0);
    ran.out.lines().skip(5).collect::<Vec<_>>().join("|")
}

#[test]
fn a_file_a_sheet_and_typed_rows_scale_alike() {
    let scales = r"\scale{price}{<=8}\scale{kind}{=black}";
    let expected = "Sencha|Assam|Keemun|price ≤ 8|kind is black|X.|XX|.X";
    assert_eq!(context_of(&[block("name=x, file=teas.csv", scales)]), expected);
    let rows = TEAS.replace(',', " & ").replace('\n', " \\\\\n");
    let table = format!("{scales}\\begin{{tabular}}{{llrc}}\\toprule {rows}\\end{{tabular}}");
    assert_eq!(context_of(&[block("name=x", &table)]), expected);
    let raw = block("name=raw, file=teas.csv, show=values", "");
    assert_eq!(context_of(&[block("name=x, from=raw", scales), raw]), expected);

    let (folder, all) = (Folder::copy_of("examples"), "draw lattices/metals.xlsx --set scale=<5");
    let one = folder.dimtex(&format!("{all} --set attributes=density --format cxt")).exits(0);
    assert!(one.out.ends_with("density < 5\nX\nX\nX\n.\n.\n.\n.\n.\n.\n"), "{}", one.out);
    let ran = folder.dimtex(all);
    ran.exits(1).says("`hcp`, the cell of `magnesium` under `crystal`, is not a number").says("D2");
}

#[test]
fn a_scale_can_be_another_block_which_must_have_every_value() {
    let blocks = |kinds: &str| {
        let scale = block("name=s, show=table", &format!(r"\att{{fermented}}{kinds}"));
        [block("name=x, file=teas.csv", r"\scale{kind}{from=s}"), scale]
    };
    assert_eq!(
        context_of(&blocks(r"\obj{x}{black}\obj{x}{oolong}\obj{.}{green}")),
        "Sencha|Assam|Keemun|kind: fermented|.|X|X"
    );
    with_teas(&blocks(r"\obj{x}{black}"))
        .dimtex("paper.tex")
        .exits(1)
        .says("`green`, the cell of `Sencha` under `kind`, is not in the scale `s`")
        .says("teas.csv:2:");
}

#[test]
fn the_steps_come_in_one_order_however_they_are_written() {
    let options =
        ["reduce", "objects={Keemun, Sencha}", "scale=nominal", "attributes={loose, kind}"];
    let with = |options: &[&str]| {
        context_of(&[block(&format!("name=x, file=teas.csv, {}", options.join(", ")), "")])
    };
    assert_eq!(with(&options), "Keemun|Sencha|kind is green|kind is black|.X|X.");
    assert_eq!(with(&options), with(&options.into_iter().rev().collect::<Vec<_>>()));
}

#[test]
fn blocks_join_side_by_side_or_one_below_the_other() {
    let a = block("name=a, file=teas.csv", r"\scale{loose}{binary}");
    let joined =
        |body| context_of(&[block("name=x, from={a, b}", ""), a.clone(), block("name=b", body)]);
    assert_eq!(
        joined(r"\att{$m_1$}\obj{x}{Assam}\obj{.}{Keemun}\obj{.}{Sencha}"),
        "Sencha|Assam|Keemun|loose|$m_1$|X.|.X|X."
    );
    assert_eq!(joined(r"\att{loose}\obj{x}{Mate}"), "Sencha|Assam|Keemun|Mate|loose|X|.|X|X");
    with_teas(&[block("from={a, b}", ""), a.clone(), small("name=b", "Assam")])
        .dimtex("paper.tex")
        .exits(1)
        .says("neither the same objects nor the same attributes");
}

#[test]
fn a_changed_value_redraws_all_that_is_made_from_it_and_nothing_else() {
    let folder = with_teas(&[
        block("name=a, file=teas.csv", r"\scale{price}{<=8}"),
        block("name=b, from=a, show=values", ""),
        block("name=c, from=a, show=implications", ""),
    ]);
    folder.build();
    folder.edit("teas.csv", "12", "13");
    folder.dimtex("paper.tex --check").exits(1);
    folder.build().says("1 figure drawn (b)");
    folder.edit("teas.csv", "13", "3");
    folder.build().says("3 figures drawn");
}

#[test]
fn json_has_the_basis_and_a_minimum_support_filters_it() {
    let folder = with_teas(&[]);
    let basis = |more: &str| {
        let options = "--set scale=nominal --set attributes=kind,loose --set show=implications";
        let ran = folder.dimtex(&format!("draw teas.csv --format json {options} {more}"));
        ran.exits(0).json()["implications"].clone()
    };
    assert_eq!(basis(""), json!([{"premise": [0], "conclusion": [2], "support": 1}]));
    assert_eq!(basis("--set min-support=2"), json!([]));
}

#[test]
fn a_count_of_an_unknown_block_or_kind_is_an_error_at_its_place() {
    for (text, hint) in [("{teas}{concept}", "`concepts`"), ("{tees}{edges}", "`teas`")] {
        with_teas(&[format!("\\dimtexvalue{text}\n"), small("name=teas", "g")])
            .dimtex("paper.tex")
            .exits(1)
            .says("paper.tex:4:")
            .says(&format!("did you mean {hint}"));
    }
}

#[test]
fn a_name_is_a_label_that_moves_no_node_and_heads_its_row_in_a_list() {
    let named = format!(r"{PLANETS}\name{{att={{Atmosphere, One Moon}}}}{{$c_1$}}");
    let folder = with_teas(&[
        block("name=plain", PLANETS),
        block("name=named", &named),
        block("name=list, from=named, show=concepts", ""),
    ]);
    folder.build();
    assert_eq!(nodes(&folder.figure("plain")), nodes(&folder.figure("named")));
    assert!(folder.figure("named").contains("$c_1$"));
    assert!(folder.figure("list").contains(r"\DimtexRow{{$c_1$}{\{Eris\}}"));
}
