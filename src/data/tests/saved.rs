//! One table, however it was saved.

use super::*;

const CLEAN: &str = ",süß,rot,rund\nApfel,x,x,x\nMöhre,x,,\nStein,,,x\n";
const CONTENT: &str = "süß,rot,rund | Apfel:xxx Möhre:x.. Stein:..x";

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = |yes: &str, no: &str| {
        format!(
            "Name;süß;rot;rund\nApfel;{yes};{yes};{yes}\nMöhre;{yes};{no};{no}\nStein;{no};{no};{yes}\n"
        )
    };
    let mut files: Vec<Vec<u8>> = vec![
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
    ];
    let texts = [
        CLEAN.into(),
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " , "),
        CLEAN.replace('ö', "o\u{308}"),
        format!("sep=|\n{}", CLEAN.replace(',', "|")),
        format!("Obst, Gemüse\n\n{CLEAN}"),
        format!("Obst,,,\n,,,\n{}", CLEAN.replace("\nM", "\n\n,,,\nM")),
        CLEAN.replace('\n', ",,\n"),
        CLEAN.replace(",,\n", "\n"),
        CLEAN[1..].into(),
    ];
    files.extend(texts.map(String::into_bytes));
    let marks = [
        ("×", ""),
        ("✓", "-"),
        ("1", "0"),
        ("1,00", "0,00"),
        ("Yes", "no"),
        ("TRUE", "FALSE"),
        ("WAHR", "FALSCH"),
        ("ja", "nein"),
        ("VRAI", "FAUX"),
        ("oui", "non"),
        ("Y", "N"),
        ("t", "f"),
        ("+", "-"),
        ("✓", "×"),
        ("✔\u{fe0f}", "x"),
        ("✅", "❌"),
        ("yes", "✗"),
        ("✗", ""),
        ("☒", "☐"),
        ("●", "○"),
        ("○", ""),
    ];
    files.extend(marks.map(|(yes, no)| marked(yes, no).into_bytes()));
    for file in files {
        assert_eq!(content(&read(&file).unwrap()), CONTENT, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn burmeister_files_read_with_and_without_title_and_padding() {
    let body = "Apfel\nMöhre \nStein\nsüß\nrot\nrund\nXXX\nx..\n..X";
    for head in ["B\n\n3\n3\n\n", "B\nObst\n3\n3\n\n", "b\n3\n3\n", "B \n2024\n 3\n3 \n\n\n"] {
        assert_eq!(content(&read(format!("{head}{body}")).unwrap()), CONTENT, "{head}");
    }
    assert_eq!(content(&read("B\n\n2\n1\n\n1\n2\n3\nX\n.\n").unwrap()), "3 | 1:x 2:.");
    assert_eq!(content(&read("B\n\n1\n1\n\n\nm\nX\n").unwrap()), "m | :x");
    assert_eq!(content(&read("B\n\n0\n0\n\n").unwrap()), " | ");
}

#[test]
fn pairs_read_with_and_without_a_header() {
    let pairs = "Apfel,süß\nApfel,rot\nApfel,rund\nMöhre,süß\nStein,rund\n";
    for head in ["", "object,attribute\n", "Gegenstand,Merkmal\n"] {
        assert_eq!(content(&read(format!("{head}{pairs}")).unwrap()), CONTENT);
    }
    assert_eq!(content(&read("name,red\na,x\nb,\n").unwrap()), "red | a:x b:.");
}

const XML: &str = r#"<?xml version="1.0"?><ConceptualSystem><Contexts><Context Type="Binary">
<Attributes><Attribute Identifier="7"><Name>a &lt; b</Name></Attribute><Attribute Identifier="2"><Name><![CDATA[c&d]]></Name></Attribute></Attributes>
<Objects><Object><Name>g</Name><Intent><HasAttribute AttributeIdentifier="2"/></Intent></Object></Objects>
</Context></Contexts></ConceptualSystem>"#;

#[test]
fn conexp_attributes_are_found_by_their_identifiers() {
    assert_eq!(content(&read(XML).unwrap()), "a < b,c&d | g:.x");
    assert!(
        error(XML.replace("AttributeIdentifier=\"2", "AttributeIdentifier=\"3"))
            .contains("identifier `3`")
    );
    assert!(error(&XML[..200]).contains("XML"));
    assert!(
        error(format!("<ConceptualSystem>{}", "<a>".repeat(100_000)))
            .contains("no complete `Context`")
    );
}

#[test]
fn a_cell_that_is_not_binary_is_named_with_its_place() {
    let message = error(CLEAN.replace("Möhre,x,", "Möhre,x,manchmal"));
    assert!(
        message.contains("`Möhre` under `rot` holds `manchmal`") && message.contains("data:3:9"),
        "{message}"
    );
}

#[test]
fn a_stray_byte_in_utf_8_is_refused_at_its_place() {
    assert!(error([CLEAN.as_bytes(), b"K\xe4se,,,\n"].concat()).contains("data:5:2"));
}

#[test]
fn unclear_files_are_refused_with_the_cause() {
    for (file, cause) in [
        ("a,1\na,0\nb,1\n", "ambiguous"),
        ("a,b;c\nd,e;f\n", "delimiter is ambiguous"),
        (",a,b\ng,x,x,x\n", "under no attribute"),
        (",a,b\ng,1,0\nh,1\n", "only 2"),
        ("just\nwords\n", "not a table"),
        ("PK\u{3}\u{4}", "workbook"),
        (" \n", "empty"),
        ("B\n\n1\n2\n\ng\na\nb\nX\n", "row has 1 entry, but there are 2 attributes"),
        ("B\n\n1\n1\n\ng\na\n?\n", "unknown mark `?`"),
        ("B\n\n4000000000\n4000000000\n\ng\n", "announces 4000000000 objects"),
    ] {
        assert!(error(file).contains(cause), "{file}: {}", error(file));
    }
}

#[test]
fn repeated_names_stay_separate_rows_with_a_warning() {
    assert_read("t", ",a,b\ng,x,\ng,,x\n", "a,b | g:x. g:.x", &["repeated object name: `g`"]);
}
