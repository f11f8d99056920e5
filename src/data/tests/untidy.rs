//! Tables with more in them than names and marks.

use super::*;

const HEAD: &str = "bird,flies,swims,sings\n";
const ROWS: &str = "duck,x,x,\nlark,x,,x\npenguin,,x,\nkiwi,,,\n";
const DIGITS: &str = "duck,1,1,0\nlark,1,0,1\npenguin,0,1,0\nkiwi,0,0,0\n";

#[test]
fn what_stands_above_the_header_is_set_aside_and_named() {
    for (above, words) in [
        ("Birds\n", &[][..]),
        ("Birds,,,2 May\n", &["above the header: `Birds`, `2 May`"]),
        ("Birds,,,,,,2 May\n\n", &["`2 May`"]),
        (",,Birds,\n,,,\n", &["`Birds`"]),
        ("Birds\nAuthor,unknown\nDate,2 May\n\n", &["`Author`, `unknown`, `Date`, `2 May`"]),
        (",moves,,voice\n", &["`moves`, `voice`"]),
        (",moves,moves,voice\n", &["`moves`, `voice`"]),
    ] {
        assert_read("t", format!("{above}{HEAD}{ROWS}"), BIRDS, words);
    }
    let pandas = format!(",moves,moves,voice\n,flies,swims,sings\nbird,,,\n{DIGITS}");
    assert_read("t", pandas, BIRDS, &["headings of columns: `moves`, `voice`", "`bird`"]);
}

#[test]
fn a_head_of_two_rows_gives_whole_names() {
    let rows = "io,x,,x,\nrhea,,x,,x\n";
    let with = |head: &str, names: &str, words: &[&str]| {
        assert_read("t", format!("{head}{rows}"), &format!("{names} | io:x.x. rhea:.x.x"), words)
    };
    with(",ice,,air,\nmoon,yes,no,yes,no\n", "ice: yes,ice: no,air: yes,air: no", &[]);
    with(",size,,air,\n,small,large,yes,no\n", "small,large,air: yes,air: no", &["`size`"]);
    with("moon,size,,hot,icy\n,small,large,,\n", "small,large,hot,icy", &["`size`"]);
    with(
        ",is,has,near,far\n,small,ice,Jupiter,\n",
        "is small,has ice,near Jupiter,far",
        &["joined"],
    );
}

#[test]
fn notes_below_the_table_are_set_aside_and_named() {
    for (below, words) in [
        ("Source: a field guide,,,\n", "`Source: a field guide`"),
        (",,,\nQuelle:,ein Buch,,\nMai\n", "`Quelle:`, `ein Buch`, `Mai`"),
        ("\nCounted on two walks\n", "`Counted on two walks`"),
        ("All birds were seen in May.\n", "in May."),
        ("Counted in May 2024\n", "in May 2024"),
        ("Legend,x = observed,,\n", "`Legend`"),
        ("* only when young,,,\n", "when young"),
        ("x = observed,,,\n", "x = observed"),
        ("\nx,observed,,\n", "`x`, `observed`"),
        (",,,\n,,seen in May,\n", "seen in May"),
    ] {
        assert_read("t", format!("{HEAD}{ROWS}{below}"), BIRDS, &[words]);
    }
    let remarks =
        "bird,flies,swims,sings,Notes\nduck,x,x,,loud\nlark,x,,x,\npenguin,,x,,\nkiwi,,,,shy\n";
    assert_read("t", remarks, BIRDS, &["notes: `Notes`"]);
    assert_read(
        "t",
        remarks.replace("Notes", ",").replace(",loud", ",,loud").replace(",shy", ",,shy"),
        BIRDS,
        &["`loud`, `shy`"],
    );
}

#[test]
fn an_object_without_attributes_is_no_note() {
    for name in ["kiwi", "great spotted kiwi", "x = 2", "total", "key", "*", "#4"] {
        let wanted = BIRDS.replace("kiwi", name);
        assert_read("t", format!("{HEAD}{}", ROWS.replace("kiwi", name)), &wanted, &[]);
        assert_read("t", format!("{HEAD}{}", DIGITS.replace("kiwi", name)), &wanted, &[]);
    }
    let doubt = ["`kiwi` has no marks, and is read as an object"];
    assert_read("t", format!("{HEAD}{}", ROWS.replace("kiwi", "\nkiwi")), BIRDS, &doubt);
    assert_read("t", format!("{HEAD}{}", DIGITS.replace("kiwi,0,0,0", "kiwi,,,")), BIRDS, &doubt);
}

#[test]
fn headings_between_rows_are_set_aside_and_named() {
    let headed = |rows: &str, first: &str, second: &str| {
        format!("{HEAD}{first}{}", rows.replace("penguin", &format!("{second}penguin")))
    };
    assert_read("t", headed(DIGITS, "Common,,,\n", "Rare,,,\n"), BIRDS, &["`Common`, `Rare`"]);
    assert_read("t", headed(ROWS, "Common,,,\n", "\nRare,,,\n"), BIRDS, &["`Common`, `Rare`"]);
    assert_read("t", headed(ROWS, "", "Rare:,,,\n"), BIRDS, &["`Rare:`"]);
    assert_read("t", headed(ROWS, "", HEAD), BIRDS, &["a repeated header"]);
    let grouped = ",,flies,swims,sings\ncommon,duck,x,x,\n,lark,x,,x\nrare,penguin,,x,\n,kiwi,,,\n";
    assert_read("t", grouped, BIRDS, &["headings of rows: `common`, `rare`"]);
}

#[test]
fn totals_are_known_by_name_or_by_adding_up() {
    for (total, words) in [
        ("Total,2,2,1\n", "`Total`"),
        ("\nΣ,2,2,1\n", "`Σ`"),
        ("seen,2,2,1\n", "`seen`"),
        (",2,2,1\n", "`2`, `1`"),
        ("Share,50%,50%,25%\nSource: a guide\n", "`Share`"),
    ] {
        for rows in [ROWS, DIGITS] {
            let notes = total.contains("Source").then_some("Source");
            assert_read(
                "t",
                format!("{HEAD}{rows}{total}"),
                BIRDS,
                &[words].into_iter().chain(notes).collect::<Vec<_>>(),
            );
        }
    }
    let both = "bird,flies,swims,sings,n\nduck,x,x,,2\nlark,x,,x,2\npenguin,,x,,1\nkiwi,,,,0\nSum,2,2,1,5\n";
    assert_read("t", both, BIRDS, &["totals: `Sum`, `n`"]);
    assert_read("t", both.replace(",n\n", ",\n").replace("Sum", ""), BIRDS, &["totals"]);
    assert_read("t", ",a,b\ng,1,0\nh,0,1\nTotal,1,1\n", "a,b | g:x. h:.x", &["`Total`"]);
    assert_read("t", ",a,b\ng,1,0\nh,1,1\ntotal,1,1\n", "a,b | g:x. h:xx total:xx", &[]);
    assert_refused("t", format!("{HEAD}{DIGITS}emu,0,2,0\n"), &["`emu` under `swims` holds `2`"]);
}

#[test]
fn an_index_gives_way_to_the_column_of_names() {
    let indexed = |head: &str, indices: [&str; 4]| {
        let rows = DIGITS.lines().zip(indices).map(|(row, index)| format!("{index},{row}\n"));
        format!("{head},{HEAD}{}", rows.collect::<String>())
    };
    assert_read("t", indexed("", ["0", "1", "2", "3"]), BIRDS, &["index column: `0`, `1`"]);
    assert_read("t", indexed("", ["7", "3", "12", "40"]), BIRDS, &["index column"]);
    assert_read("t", indexed("ID", ["B1", "B2", "B3", "B4"]), BIRDS, &["index column: `ID`"]);
    assert_read("t", indexed("Nr.", ["1.", "2.", "3.", "4."]), BIRDS, &["`Nr.`"]);
    assert_read("t", indexed(",Unnamed: 0", ["0,0", "1,1", "2,2", "3,3"]), BIRDS, &["index"]);
    assert_refused("t", indexed("pond", ["p", "q", "r", "s"]), &["`p` under `bird` holds `duck`"]);
    assert_refused("t", ",size,a\n1,big,x\n2,big,\n3,small,x\n", &["not binary"]);
}

#[test]
fn missing_names_are_numbered() {
    let both = ["objects and attributes are numbered"];
    for matrix in [
        "1,1,0\n0,1,1\n1,1,0\n",
        "x,x,\n,x,x\nx,x,\n",
        "1 1 0\n0 1 1\n1 1 0\n",
        "Y;Y;N\nN;Y;Y\nY;Y;N\n",
    ] {
        assert_read("t", matrix, "1,2,3 | 1:xx. 2:.xx 3:xx.", &both);
    }
    assert_read("t", ",x,x\nx,,\n,x,\n", "1,2,3 | 1:.xx 2:x.. 3:.x.", &both);
    assert_read("t", "a,1,0\nb,1,1\n", "1,2 | a:x. b:xx", &["the attributes are numbered"]);
    assert_read(
        "t",
        "p,q,r\n1,0,1\n0,1,1\n1,1,0\n",
        "p,q,r | 1:x.x 2:.xx 3:xx.",
        &["the objects are numbered"],
    );
}

#[test]
fn names_that_look_like_marks_stay_names() {
    assert_read("t", ",0,1\n0,1,0\n1,1,1\n", "0,1 | 0:x. 1:xx", &[]);
    assert_read("t", "point,x,y\nt,1,0\nf,1,1\n", "x,y | t:x. f:xx", &[]);
    assert_read("t", "≤,0,1\n0,x,x\n1,,x\n", "0,1 | 0:xx 1:.x", &[]);
    assert_read("t", "g,y\ng,n\nh,y\n", "y,n | g:xx h:x.", &[]);
    assert_read("t", "tall,old\nash,Y,N\nelm,N,Y\n", "tall,old | ash:x. elm:.x", &[]);
    assert_read("t", "g,no\ng,+\n", "no,+ | g:xx", &[]);
    assert_read("t", "tree,old\nash,Y\nelm,N\n", "old | ash:x elm:.", &[]);
}

#[test]
fn marks_that_can_be_read_either_way_ask_for_the_option() {
    for table in [",a,b\ng,○,×\nh,×,○\n", ",a,b\ng,yes,x\nh,x,yes\n", ",a,b\ng,x,o\nh,o,x\n"]
    {
        assert_refused("t", table, &["ambiguous", "cross={"]);
    }
    assert_read("t?○", ",a,b\ng,○,×\nh,×,○\n", "a,b | g:x. h:.x", &[]);
    assert_read(
        "t",
        ",a,b\ng,✓,×\nh,,✓\n",
        "a,b | g:x. h:.x",
        &["beside `✓`, `×` is read as no cross"],
    );
    assert_read("t", ",a,b\ng,yes,x\nh,,yes\n", "a,b | g:xx h:.x", &[]);
}

#[test]
fn listed_crosses_make_all_other_cells_empty() {
    let table = ",a,b\ng,never,rarely\nh,often,x\nk,always,Often\n";
    assert_read("t?often,always", table, "a,b | g:.. h:x. k:x.", &["`Often` is no cross"]);
    assert_refused("t?oft", table, &["no cell holds", "`always`, `never`, `often`"]);
    assert_refused("t", table, &["`g` under `a` holds `never`", "cross="]);
    assert_read("t?0", ",a,b\ng,1,0\nh,0,2\n", "a,b | g:.x h:x.", &[]);
}

#[test]
fn an_open_quote_is_an_error_at_the_quote() {
    for rest in ["\"h,,x\nk,x,x\n", "\"h,,x", "\"h,,x\n\"k\",x,x\n", "\"h,,x\nk 5\",x,x\n"] {
        assert_refused("t", format!(",a,b\ng,x,\n{rest}"), &["never closed", "t:3:1"]);
    }
    assert_refused("t.csv", ",\"a,b\ng,x,\n", &["never closed", "t.csv:1:2"]);
    assert_read(
        "t",
        ",\"a,\nb\",c\n5\" disk,x,\n\"say \"\"hi\"\"\",,x\n",
        "a,\nb,c | 5\" disk:x. say \"hi\":.x",
        &[],
    );
}

#[test]
fn numbered_pairs_are_not_taken_for_a_table_in_silence() {
    assert_refused("t", "a,2\nb,1\nc,1\n", &["list of pairs", "`cross`"]);
    assert_read("t?1", "a,2\nb,1\nc,1\n", "2 | b:x c:x", &[]);
    assert_read("t", "object,attribute\na,2\nb,1\nc,1\n", "2,1 | a:x. b:.x c:.x", &[]);
    assert_read("t", "tree,2024\nb,1\nc,0\n", "2024 | b:x c:.", &["list of pairs"]);
}

#[test]
fn names_in_a_list_that_nearly_match_are_pointed_out() {
    let pairs = "sea gull,flies\nsea\u{a0}gull,swims\nlark,Flies\nlark,swims\nSource: a guide\n";
    let words = [
        "`sea gull` and `sea<U+00A0>gull`",
        "`flies` and `Flies`",
        "`Source: a guide`",
        "looks like a header",
    ];
    assert_read("t", pairs, "flies,swims,Flies | sea gull:x.. sea\u{a0}gull:.x. lark:.xx", &words);
}
