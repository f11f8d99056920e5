//! The formats of other programs, as those write them.

use super::*;

const ADJACENCY: &str = r#"[{"object": "duck", "attributes": ["flies", "swims"]},
    {"object": "lark", "attributes": ["sings", "fl\u0069es"]},
    {"object": "penguin", "attributes": ["swims"]}, {"object": "kiwi", "attributes": []}]"#;
const OBJECTS: &str = r#"["duck", "lark", "penguin", "kiwi"]"#;
const ATTRIBUTES: &str = r#"["flies", "swims", "sings"]"#;
const SLF: &str = "[Lattice]\n4\n3\n[Objects]\nduck\nlark\npenguin\nkiwi\n[Attributes]\nflies\nswims\nsings\n[relation]\n1 1 0 \n1 0 1 \n0 1 0 \n0 0 0 \n";
const CSC: &str = "FORMAL_CONTEXT\n Birds =\n TITLE \"Some \\\"birds\\\"\"\n OBJECTS\n0 G0 \"duck\"\n1 G1 \"lark\"\n2 penguin \"\"\n3 G3 \"kiwi\"\n ATTRIBUTES\n0 M0 \"flies\"\n1 M1 \"swims\"\n2 M2 \"sings\"\n RELATION\n4, 3\n**.\n*.*\n.*.\n...\n;\n";
const BURMEISTER: &str =
    "B\n\n4\n3\n\nduck\nlark\npenguin\nkiwi\nflies\nswims\nsings\nXX.\nX.X\n.X.\n...\n";
const RCFT: &str = "FormalContext birds\nalgo fca\n||flies|swims|sings|\n|duck|x|x||\n|lark|x||x|\n|penguin||x||\n|kiwi||||\n";

#[test]
fn each_format_is_known_by_its_content() {
    let pairs = r#"[["duck","flies"],["duck","swims"],["lark","flies"],["lark","sings"],["penguin","swims"]]"#;
    let rows = r#"[{"Count":2,"Inds":[0,1]},{"Count":2,"Inds":[0,2]},{"Count":1,"Inds":[1]},{"Count":0,"Inds":[]}]"#;
    for file in [
        &format!(r#"{{"objects": {OBJECTS}, "attributes": {ATTRIBUTES}, "incidence": {pairs}}}"#),
        &format!(r#"{{"attributes": {ATTRIBUTES}, "adjacency-list": {ADJACENCY}}}"#),
        &format!(r#"{{"context": {{"formal_context": {ADJACENCY}}}, "lattice": {{}}}}"#),
        &format!(
            r#"{{"context": [[0,1],[0,2],[1],[]], "objects": {OBJECTS}, "properties": {ATTRIBUTES}}}"#
        ),
        &format!(
            r#"[{{"ObjNames":{OBJECTS},"Params":{{"AttrNames":{ATTRIBUTES}}}}},{{"Count":4,"Data":{rows}}}]"#
        ),
        SLF,
        CSC,
        RCFT,
        "% birds\nduck:\tflies swims;\nlark: flies sings ; # early\n\npenguin: swims;\nkiwi:;\n",
        "duck:flies;swims\nlark:flies;sings\npenguin:swims\nkiwi:\n",
        "       |flies|swims|sings|\nduck   |X    |X    |     |\nlark   |X    |     |X    | # early\npenguin|     |X    |     |\nkiwi   |     |     |     |\n",
        "# Birds\n\n| | **flies** | swims | sings |\n|:--|:-:|:-:|:-:|\n| `duck` | ✓ | ✓ | ✗ |\n| lark | **✓** | ✗ | ✓ |\n| penguin | ✗ | ✓ | ✗ |\n| kiwi | ✗ | ✗ | ✗ |\n",
        "bird | flies | swims | sings\n--- | --- | --- | ---\nduck | 1 | 1 | -\nlark | 1 | - | 1\npenguin | - | 1 | -\nkiwi | - | - | -\n",
        "|---+---|\n| | flies | swims | sings |\n|---+---|\n| duck | x | x | |\n| lark | x | | x |\n| penguin | | x | |\n| kiwi | | | |\n",
        "bird|flies|swims|sings\nduck|x|x|\nlark|x||x\npenguin||x|\nkiwi|||\n",
    ] {
        assert_read("data", file, BIRDS, &[]);
    }
}

#[test]
fn formats_without_names_are_numbered() {
    assert_read("data", "3 10 \n3 7\n10\n", "3,7,10 | 1:x.x 2:xx. 3:..x", &[]);
    assert_read("t.dat", "0 1\n\n0 1\n", "0,1 | 1:xx 2:.. 3:xx", &["an empty line"]);
    assert_refused("data", "1 3\n1 4\n2 3\n", &["ambiguous", ".dat"]);
    assert_read("data", "A\n2\n2\nX.\nXX\n", "1,2 | 1:x. 2:xx", &[]);
    assert_read("data", r#"[{}, {"Data": [{"Inds": [1]}]}]"#, "1,2 | 1:.x", &[]);
    assert_read(
        "data",
        SLF.replace("penguin\nkiwi\n", ""),
        &BIRDS.replace("penguin", "3").replace("kiwi", "4"),
        &[],
    );
}

#[test]
fn a_table_whose_names_have_the_signs_of_another_format_stays_a_table() {
    assert_read("t.dat", ",a|b,c\ng|h,x,\nk|l,,x\n", "a|b,c | g|h:x. k|l:.x", &[]);
    assert_read("data", "ex:cat;ex:pet\nex:dog;ex:pet\n", "ex:pet | ex:cat:x ex:dog:x", &[]);
    assert_read("data", "{a},{b},<c\n[1],x,\n", "{b},<c | [1]:x.", &[]);
    assert_read("data", "| |a\\|b|\n|-|-|\n|C#, F#|x|\n", "a|b | C#, F#:x", &[]);
    assert_read("t.oal", "g:a;b\nh:b;c\n", "a,b,c | g:xx. h:.xx", &[]);
    assert_read("t.con", "g: a\n  b; h: b;\n", "a,b | g:xx h:.x", &[]);
}

#[test]
fn one_of_several_contexts_is_chosen_by_name_or_number() {
    let cex = |name: &str| format!("<Context><Object><Name>{name}</Name></Object></Context>");
    for (file, second, content) in [
        (
            format!("{RCFT}\nRelationalContext eats\nsource birds\n||fish|\n|duck|x|\n"),
            "eats",
            "fish | duck:x",
        ),
        (
            format!(
                "{CSC} Eats =\nOBJECTS\n0 G0 \"duck\"\nATTRIBUTES\n0 M0 \"fish\"\nRELATION\n1, 1\n*;\n"
            ),
            "eats",
            "fish | duck:x",
        ),
        (
            "|a|b|\n|-|-|\n|g|x|\n\n## Eats\n\n| |fish|\n|-|-|\n|duck|x|\n".into(),
            "Eats",
            "fish | duck:x",
        ),
        (format!("<ConceptualSystem>{}{}</ConceptualSystem>", cex("g"), cex("h")), "2", " | h:"),
    ] {
        assert_read(&format!("data#{second}"), &file, content, &[]);
        assert_read("data#2", &file, content, &[]);
        assert_read("data", &file, &outcome("data#1", &file).0, &["holds several"]);
        assert_refused("data#3", &file, &["there is no", "the file has"]);
    }
}

#[test]
fn a_burmeister_file_may_have_arrows_and_notes() {
    let arrows = BURMEISTER.replace("XX.\nX.X", "XXu\nXbX");
    assert_read("data", &arrows, BIRDS, &[]);
    let marks = |file: &str| {
        super::super::read("data", file.as_bytes(), Selection::default(), &mut Vec::new())
            .unwrap()
            .marks
    };
    assert_eq!(marks(&arrows), ["xxu", "xbx", ".x.", "..."]);
    assert!(marks(BURMEISTER).is_empty());
    assert_read("data", format!("{BURMEISTER}\nSeen in May\n"), BIRDS, &["notes: `Seen in May`"]);
    assert_refused("data", format!("{BURMEISTER}X.X\n"), &["announces"]);
    assert_refused("data", BURMEISTER.replace("4\n3", "3\n3"), &["announces"]);
}

#[test]
fn what_is_written_as_burmeister_reads_back() {
    for file in
        [BURMEISTER, CSC, "B\n7\n2\n1\n\n1\n\n3\nX\n.\n", "B\n\n2\n0\n\ng\nh\n", "B\n\n0\n0\n"]
    {
        let context = read(file).unwrap();
        assert_eq!(read(burmeister::write(&context)).unwrap(), context, "{file}");
    }
}

#[test]
fn a_damaged_file_is_refused_at_its_place() {
    for (file, words) in [
        (SLF.replace("1 0 1", "1 0"), ["row has 2 entries", "data:15:1"]),
        (SLF.replace("0 0 0 \n", ""), ["announces 4 objects", "data:13:1"]),
        (SLF.replace("[Attributes]\n", ""), ["`[Attributes]` is missing", "data:1:1"]),
        (CSC.replace("4, 3", "4, 2"), ["does not fit", "data:14:1"]),
        (CSC.replace("*.*", "*?*"), ["unknown mark `?`", "data:16:2"]),
        (CSC.replace(';', ""), ["not complete", "data:2:2"]),
        (RCFT.replace("|lark|x|", "|lark|often|"), ["holds `often`", "data:5:7"]),
        (
            format!(r#"{{"attributes": ["flies"], "adjacency-list": {ADJACENCY}}}"#),
            ["`swims` is not in", "data:1:89"],
        ),
        ("{\"objects\": [1],\n \"attributes\": [".into(), ["malformed JSON", "data:2:"]),
        (
            r#"{"objects": [1], "properties": [1], "context": [[1]]}"#.into(),
            ["no attribute number 1", "data:1:49"],
        ),
        (
            r#"{"objects": [1], "attributes": [1], "incidence": {"[1 1]": 3}}"#.into(),
            ["many-valued", "data:1:50"],
        ),
    ] {
        assert_refused("data", file, &words);
    }
    assert_refused("t.con", "g: a\nh: b;\n", &["does not end in `;`", "t.con:1:1"]);
}

#[test]
fn a_file_of_no_known_format_is_refused_with_the_formats() {
    for file in [
        &br#"{"name": "a", "size": [1, 2]}"#[..],
        b"[1, 2, 3]",
        b"[[1, 0], [0, 1]]",
        b"{'objects': ('a', 'b'), 'properties': ('x', 'y')}",
        b"<html><body><p>one, two</p></body></html>",
        b"<Galicia_Document>\n<Object>a, b</Object>\n</Galicia_Document>",
        b"\\begin{tabular}{cc}\na, b & c\\\\\n\\end{tabular}",
        b"Dear all, the table will follow next week.\nUntil then, please read the draft again.\n",
        b"import sys, os\n\ndef f(a, b):\n    return a\nprint(f(1, 2))\n",
        b"name: birds\nkinds: [duck, lark]\nsize: 4\nsource: a guide\n",
        b"{| class=\"wikitable\"\n!a!!b\n|-\n|x||\n|}\n",
        b"%PDF-1.5\n1,0\n0,1\n",
        b"\x89PNG\r\n\x1a\n\0\0",
        b"12\n7\n",
    ] {
        assert_refused("data", file, &["format that dimtex knows", "Burmeister", ".xlsx"]);
    }
}
