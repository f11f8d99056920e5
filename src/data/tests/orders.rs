//! Orders from files: pairs, square tables and DOT.

use crate::build::table::Table;
use crate::testing::options;

/// Each element with those strictly above it, and then each message.
fn outcome(file: &str, settings: &str) -> String {
    let options = options(settings);
    let table = Table::of_file("t".as_ref(), file.as_bytes(), &options, &[], &mut Vec::new());
    let Table { context, warnings, .. } = match table.and_then(|t| t.derived(&options, &[])) {
        Ok(table) => table,
        Err(error) => return error.to_string(),
    };
    let names = &context.objects;
    let element = |(g, row): (usize, &fixedbitset::FixedBitSet)| {
        assert!(!context.is_order || row[g]);
        let mut above: Vec<&str> =
            row.ones().filter(|&m| m != g).map(|m| context.attributes[m].as_str()).collect();
        above.sort();
        format!("{}<{}", names[g], above.join(","))
    };
    let mut elements: Vec<String> = context.rows().iter().enumerate().map(element).collect();
    elements.sort();
    let kind = if context.is_order { "" } else { "no order: " };
    warnings.iter().fold(kind.to_string() + &elements.join(" "), |all, w| format!("{all}\n{w}"))
}

#[track_caller]
fn assert_says(found: String, words: &[&str]) {
    assert!(words.iter().all(|words| found.contains(words)), "{found}");
}

const FORK: &str = "p<q,r,s q<r,s r< s<";

#[test]
fn pairs_and_square_tables_give_the_same_order() {
    for file in [
        "p,q\nq,r\nq,s\n",
        "p q\nq r\nq s\np s\n",
        "Source;Target\np;p\np;q\nq;r\nq;s\ns;\n",
        "parent,child\nq,p\nr,q\ns,q\n",
        "| lower | upper |\n|---|---|\n| p | q |\n| q | r |\n| q | s |\n",
        ",p,q,r,s\np,x,x,x,x\nq,,x,x,x\nr,,,x,\ns,,,,x\n",
        "≤,s,r,q,p\np,0,0,1,0\nq,1,1,0,0\nr,0,0,0,0\ns,0,0,0,0\n",
        "B\n\n4\n4\n\np\nq\nr\ns\np\nq\nr\ns\n.X..\n..XX\n....\n....\n",
    ] {
        assert_eq!(outcome(file, "order"), FORK, "{file}");
    }
    assert_eq!(outcome("1 2\n1 3\n2 6\n3 6\n", "order"), "1<2,3,6 2<6 3<6 6<");
    assert_eq!(
        outcome("1 1 1\n0 1 0\n0 0 1\n", "order header=false object-column=none"),
        "1<2,3 2< 3<"
    );
    assert_eq!(outcome("lone\np,q\nq,r\nq,s\n", "order"), format!("lone< {FORK}"));
    assert_eq!(outcome("p,q\nq,r\n", "order transpose"), "p< q<p r<p,q");
}

#[test]
fn a_doubtful_header_and_further_columns_are_pointed_out() {
    let file = "task,needed by\np,q\nq,r\nq,s\n";
    assert_says(outcome(file, "order"), &["read as `task` < `needed by`", "header=true"]);
    assert_eq!(outcome(file, "order header=true"), FORK);
    assert_says(
        outcome("from,to,cost\np,q,1\nq,r,2\nq,s,1\n", "order"),
        &[FORK, "columns: `cost`"],
    );
    assert_says(outcome("from,to\np,q\nq,r\n", ""), &["no order", "set `order`"]);
}

#[test]
fn what_is_no_order_is_refused_with_its_place() {
    assert_says(outcome("p,q\nq,r\nr,p\n", "order"), &["cycle: `p` < `q` < `r` < `p`", "t:1:1"]);
    assert_says(outcome("p,q\nq,r,s\nr,t\nt,u\nu,v\n", "order"), &["not a pair", "t:2:5"]);
    assert_says(outcome(",p,q\np,x,x\nq,x,x\n", "order"), &["cycle"]);
    assert_says(outcome(",p,z\np,x,x\nq,,x\n", "order"), &["`z` has a column, but no row"]);
    assert_says(outcome("digraph {\np -> q\nq -> p }", ""), &["cycle", "t:2:3"]);
}

#[test]
fn dot_is_read_by_its_whole_grammar() {
    for file in [
        "digraph{p->q->r;q->s}",
        "/* a fork */ STRICT DiGraph \"G\" { rankdir=BT // upwards\n# 3\n p -> q -> {r s} }",
        "digraph { \"p\" -> <q>; q -> r, s; p -> p }",
        "digraph { subgraph top { r } subgraph top { s } p -> q -> subgraph top {} }",
        "digraph { 0 -> -1.5 -> {.2; n_3}; 0 [label=p]; -1.5 [label=\"\" + \"q\"] [] \
         .2 [label=<<i>r</i>>]; n_3 [label=\"s\\\n\"] }",
    ] {
        assert_eq!(outcome(file, ""), FORK, "{file}");
    }
    let names =
        r#"digraph { "say \"hi\"" -> b -> c; b [label="\N,\nagain"]; c [label=<x &amp; y>] }"#;
    assert_eq!(outcome(names, ""), "b, again<x & y say \"hi\"<b, again,x & y x & y<");
}

#[test]
fn what_dot_says_besides_the_order_is_named() {
    let file = "digraph { node [shape=box]; p:n -> q [label=2]; q -> {rank=same; r s}\n\
        r -> s [style=invis]; { node [style=invis] edge [style=invis] y -> z -> p } } graph {}";
    let passed =
        ["`shape`", "`label`", "`rank`", "ports", "invisible", "follows the first", "t:1:17"];
    let found = outcome(file, "");
    assert_eq!(found.lines().next(), Some(FORK));
    assert_says(found, &passed);
}

#[test]
fn a_fault_in_dot_is_an_error_at_its_place() {
    for (file, words) in [
        ("graph { p -- q }", ["undirected", "t:1:1"]),
        ("digraph { p -- q }", ["unexpected `--`", "t:1:13"]),
        ("digraph { p -> \"q }", ["never closed", "t:1:16"]),
        ("digraph { p -> q [color] }", ["in place of `=`", "t:1:24"]),
        ("digraph { 2a -> q }", ["unexpected `a`", "t:1:12"]),
        ("digraph { p -> q", ["the file ends", "t:1:17"]),
        (&format!("digraph {}", "{".repeat(100_000)), ["nested", "t:1:110"]),
    ] {
        assert_says(outcome(file, ""), &words);
    }
}
