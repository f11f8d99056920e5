//! Raw data: what the survey guesses about a table of values, and the options that settle it.

use crate::build::table::Table;
use crate::document::body::scales;
use crate::random::Random;
use crate::testing::{content, options};

/// The context or the error, and then each warning, all with their lines and hints.
fn outcome(file: &str, rules: &str, settings: &str) -> String {
    let (options, rules, mut said) = (options(settings), scales::parse(rules).unwrap(), Vec::new());
    let table = Table::of_file("t.csv".as_ref(), file.as_bytes(), &options, &rules, &mut said);
    match table.and_then(|table| table.derived(&options, &rules)) {
        Ok(table) => table
            .warnings
            .iter()
            .fold(content(&table.context), |all, warning| format!("{all}\n{warning}")),
        Err(error) => error.to_string(),
    }
}

#[track_caller]
fn assert_says(found: String, words: &[&str]) {
    assert!(words.iter().all(|words| found.contains(words)), "{found}");
}

const BOATS: &str = "length,hull,boat\n7.5,wood,Tern\n12,steel,Skua\n9,wood,Auk\n";
const WOODEN: &str = r"\scale{hull}{=wood}";

#[test]
fn the_option_names_the_objects_by_any_column() {
    for column in ["boat", "BOAT", "3"] {
        let found = outcome(BOATS, WOODEN, &format!("object-column={column}"));
        assert_eq!(found, "hull is wood | Tern:x Skua:. Auk:x");
    }
    assert_eq!(outcome(BOATS, WOODEN, "object-column=none"), "hull is wood | 1:x 2:. 3:x");
    assert_says(outcome(BOATS, WOODEN, ""), &["1:x 2:. 3:x", "`object-column=boat`"]);
    assert_says(outcome(BOATS, WOODEN, "object-column=bot"), &["did you mean `boat`"]);
    assert_says(outcome(BOATS, WOODEN, "object-column=4"), &["no column `4`", "from 1 to 3"]);
}

#[test]
fn the_option_names_the_objects_of_a_cross_table_too() {
    let file = "sails,boat,rows\n1,Tern,0\n1,Skua,1\n0,Auk,0\n";
    assert_eq!(outcome(file, "", "object-column=boat"), "sails,rows | Tern:x. Skua:xx Auk:..");
    let file = "sails,rows,boat\nx,,Tern\n,,Auk\nx,x,Skua\n";
    assert_eq!(outcome(file, "", "object-column=3"), "sails,rows | Tern:x. Auk:.. Skua:xx");
    let file = "boat,sails,rows\nTern,x,\nSkua,x,x\n";
    assert_says(outcome(file, "", "object-column=none"), &["sails,rows | 1:x. 2:xx", "`boat`"]);
    let file = "hull,sails\nwood,1\nsteel,0\nwood,0\n";
    assert_says(outcome(file, "", "object-column=none"), &["under `hull` holds `wood`"]);
    let file = "hull,boat,sails\nwood,Tern,1\nsteel,Skua,0\n";
    let found = outcome(file, "", "object-column=boat scale==wood");
    assert_eq!(found, "hull is wood,sails | Tern:xx Skua:..");
    let file = "sails,rows\n1,0\n0,1\n";
    assert_eq!(outcome(file, "", "object-column=none header=true"), "sails,rows | 1:x. 2:.x");
}

#[test]
fn times_that_name_the_objects_point_to_a_better_column() {
    let file = "Sent,Who,hull\n2/3/2025 9:00,Ina,wood\n2/3/2025 9:07,Jo,steel\n";
    assert_says(outcome(file, WOODEN, ""), &["named by the times", "`object-column=Who`"]);
    let found = outcome(file, "", "object-column=who scale==wood");
    assert_says(found, &["hull is wood | Ina:x Jo:.", "as an index or as remarks: `Sent`"]);
    let file = "Day,hull\n2025-03-02,wood\n2025-03-03,wood\n";
    assert_eq!(outcome(file, WOODEN, ""), "hull is wood | 2025-03-02:x 2025-03-03:x");
}

#[test]
fn an_answer_without_a_name_is_numbered_but_a_row_of_sums_is_not() {
    let file = "Sent,Name,hull\n9:00,Ina,wood\n9:07,,steel\n9:09,Jo,wood\n";
    assert_says(outcome(file, WOODEN, ""), &["Ina:x 2:. Jo:x", "so it is called 2"]);
    let file = "name,crew\nTern,2\nSkua,5\n,7\n";
    assert_says(
        outcome(file, "", "scale=ordinal"),
        &["error: this row has no object name", "t.csv:4"],
    );
}

#[test]
fn a_table_without_a_header_keeps_its_first_row() {
    let file = "Tern,7.5,wood\nSkua,12,steel\nAuk,9,wood\n";
    let whole = "hull is wood | Tern:x Skua:. Auk:x";
    assert_eq!(outcome(file, WOODEN, "header={boat,length,hull}"), whole);
    assert_eq!(outcome(file, WOODEN, "header={length,hull}"), whole);
    assert_eq!(outcome(file, r"\scale{3}{=wood}", "header=false"), whole.replace("hull", "3"));
    assert_says(outcome(file, WOODEN, "header={hull}"), &["lists 1 name", "3 columns"]);
    assert_says(outcome(file, WOODEN, ""), &["error: no column is called `hull`", "header={"]);
    for file in [file, "Tern,wood\nSkua,steel\nAuk,wood\n"] {
        assert_says(outcome(file, "", "scale=nominal"), &["looks like data", "header=false"]);
        assert!(!outcome(file, "", "scale=nominal header=true").contains("warning"));
    }
    let years = "port,2019,2020\nOban,4,7\nWick,5,2\n";
    assert!(!outcome(years, "", "scale=ordinal").contains("warning"));
}

#[test]
fn the_option_settles_the_header_of_crosses_and_of_pairs() {
    let file = "Tern,1,0\nSkua,1,1\n";
    assert_eq!(outcome(file, "", "header=false"), "1,2 | Tern:x. Skua:xx");
    assert_eq!(outcome(file, "", "header={sails,rows}"), "sails,rows | Tern:x. Skua:xx");
    assert_eq!(outcome(file, "", "header=true"), "1,0 | Skua:xx");
    let file = "boat,gear\nTern,sail\nSkua,oar\nSkua,sail\n";
    assert_eq!(outcome(file, "", "header=true"), "sail,oar | Tern:x. Skua:xx");
    assert!(!outcome(file, "", "header=false").contains("warning"));
}

#[test]
fn a_cell_without_a_value_is_no_cross() {
    assert_eq!(outcome(",a,b\ng,1,NA\nh,?,1\nk,NaN,NA\n", "", ""), "a,b | g:x. h:.x k:..");
    let file = ",a,b\ng,1,-9.0\nh,n.a.,1\n";
    assert_eq!(outcome(file, "", "missing={-9,n.a.}"), "a,b | g:x. h:.x");
    assert_says(outcome(file, "", ""), &["`g` under `b` holds `-9.0`", "missing="]);
}

#[test]
fn columns_that_a_figure_does_not_use_cause_no_error() {
    let file = "boat,hull,sails,crew,rows\nTern,wood,x,2,\nSkua,steel,x,many,x\nAuk,wood,,3,x\n";
    assert_eq!(outcome(file, "", "attributes={rows,sails}"), "rows,sails | Tern:.x Skua:xx Auk:x.");
    assert_says(outcome(file, "", "attributes={rows,crew}"), &["`Tern` under `crew` holds `2`"]);
    let file = "boat,hull,crew\nTern,wood,2\nSkua,steel,5\n";
    assert_eq!(outcome(file, "", "scale=ordinal attributes=crew<=2"), "crew ≤ 2 | Tern:x Skua:.");
    let file = "boat,hull,\nTern,wood,sold\nSkua,steel,\n";
    assert_says(outcome(file, WOODEN, ""), &["Tern:x Skua:.", "notes: `sold`"]);
}

#[test]
fn a_stray_delimiter_is_blamed_on_its_own_row() {
    for head in ["crew,hull\n", "boat,crew,hull\n"] {
        let file = format!("{head}Tern,2,wood\nAuk,3,wood\nSkua,5,steel, rusty\n");
        for rules in ["", WOODEN] {
            assert_says(outcome(&file, rules, ""), &["`rusty` is under no attribute", "t.csv:4:"]);
        }
    }
}

#[test]
fn spaces_part_the_cells_that_r_writes() {
    let quoted = "\"sails\" \"has oars\"\n\"the \\\"Tern\\\"\" 1 NA\n\"Skua, old\" 0 1\n";
    assert_eq!(outcome(quoted, "", ""), "sails,has oars | the \"Tern\":x. Skua, old:.x");
    let bare = "sails rows\nTern TRUE FALSE\nSkua  TRUE  TRUE\n";
    assert_eq!(outcome(bare, "", ""), "sails,rows | Tern:x. Skua:xx");
    let values =
        "\"note\" \"hull\" \"length\"\n\"1\" \"\" \"wood\" 7,5\n\"2\" \"a b\" \"steel\" 12\n";
    assert_eq!(outcome(values, WOODEN, ""), "hull is wood | 1:x 2:.");
    assert_says(outcome("Ada Byron\nAlan Hall\nKurt Lang\n", "", ""), &["not a table"]);
}

#[test]
fn arff_is_read_written_out_or_sparse() {
    let head = "% boats\n@RELATION 'two boats'\n@attribute 'the hull' { wood, 'mild steel' }\n\
        @attribute crew NUMERIC % on board\n@Attribute boat string\n\n@data\n";
    let rules = r"\scale{the hull}{nominal}\scale{crew}{<1}";
    let wanted = "the hull is wood,the hull is mild steel,crew < 1 | Tern:x.x it's:.x.";
    for rows in [
        "wood,0,Tern\n'mild steel', ?, 'it\\'s'\n",
        "{2 Tern}\n{0 \"mild steel\", 1 ?, 2 \"it's\"}",
    ] {
        assert_eq!(outcome(&format!("{head}{rows}"), rules, ""), wanted);
    }
    for (row, words) in [
        ("oak,1,Auk", "`oak` is no declared value"),
        ("wood,1", "does not fit the 3"),
        ("{7 1}", "does not fit the 3"),
        ("wood,1,Auk,{5}", "has a weight"),
    ] {
        assert_says(outcome(&format!("{head}{row}"), rules, ""), &[words, "t.csv:8:"]);
    }
    let baskets = "@relation b\n@attribute tea {t}\n@attribute jam {t}\n@data\nt,?\nt,t\n?,?\n";
    assert_eq!(outcome(baskets, "", ""), "tea,jam | 1:x. 2:xx 3:..");
}

/// The body is the same whatever stands around it, for marks and for values alike.
#[test]
fn one_survey_finds_crosses_and_values_among_the_same_clutter() {
    for seed in 0..300 {
        let mut random = Random::new(seed, 0);
        let (cells, settings) =
            [(["1", "0"], ""), (["12", "7"], "scale=nominal")][seed as usize % 2];
        let names = ["Tern", "Skua", "Auk", "Little Gull", "Petrel"];
        let mut row = |name| format!("{name},{},{},{}", cells[0], cells[random.below(2)], cells[1]);
        let mut lines: Vec<String> = names.map(&mut row).into();
        lines.insert(0, "boat,fore,main,aft".into());
        let wanted = outcome(&lines.join("\n"), "", settings);
        let mut may = || random.below(3) == 0;
        if may() {
            lines.insert(3, lines[0].clone());
        }
        if may() {
            lines.insert(2, "Others:,,,".into());
        }
        lines.extend(may().then(|| "Total,60,41,35".into()));
        lines.extend(may().then(|| "\nSource: the harbour's list".into()));
        lines.splice(
            ..0,
            may().then(|| [",sails,sails,oars", ",sails,,oars"][usize::from(may())].into()),
        );
        lines.splice(..0, may().then(|| "Boats in May\n".into()));
        let found = outcome(&lines.join("\n"), "", settings);
        assert_eq!(found.lines().next(), Some(wanted.as_str()), "{lines:#?}");
    }
}
