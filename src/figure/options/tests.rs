use super::declarations::{DECLARATIONS, Declaration, Values};
use std::collections::BTreeMap;

use super::*;

fn with(text: &str) -> Result<Options> {
    let mut options = Options::default();
    options.set(&Setting::of("test", text)).map(|()| options)
}

fn row(declaration: &Declaration) -> String {
    let coded = |words: &[&str]| words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>();
    let values = match declaration.values {
        Values::Words(words, "") => coded(words).join(", "),
        Values::Words(words, others) => format!("{}, {others}", coded(words).join(", ")),
        Values::Switch => "off".into(),
        Values::Free(default) => default.into(),
    };
    let keys = coded(declaration.keys).join(", ");
    format!("| {keys} | {values} | {} |\n", declaration.help).replace("|  |", "| |")
}

#[test]
fn the_manual_lists_the_options_as_they_are_declared() {
    let rows: String = DECLARATIONS.iter().map(row).collect();
    let table = format!("| key | values, default first | meaning |\n|---|---|---|\n{rows}\n");
    let manual = include_str!("../../../docs/blocks.md").replace('\r', "");
    assert!(manual.contains(&table), "docs/blocks.md should have:\n{table}");
}

#[test]
fn the_first_value_is_the_default_and_each_other_changes_something() {
    let is_default = |text: String| {
        let options = Options { given: BTreeMap::new(), ..with(&text).unwrap() };
        format!("{options:?}") == format!("{:?}", Options::default())
    };
    for declaration in DECLARATIONS {
        let words = match declaration.values {
            Values::Words(words, _) => words,
            Values::Switch => &["false", "true"],
            Values::Free(_) => &[],
        };
        for (index, word) in words.iter().enumerate() {
            let key = declaration.keys[0];
            assert_eq!(is_default(format!("{key}={word}")), index == 0, "{key}={word}");
        }
    }
}

#[test]
fn an_unknown_key_leads_to_the_option_that_was_meant_or_to_all() {
    for (text, hint) in [
        ("scale=0.8", "did you mean `width`?"),
        ("lables=none", "did you mean `labels`?"),
        ("Min_Support=2", "did you mean `min-support`?"),
        ("fontsize=small", "did you mean `font`?"),
        ("colour=red", "the options are name, file"),
    ] {
        assert!(with(text).unwrap_err().hint.unwrap().starts_with(hint), "{text}");
    }
}

#[test]
fn a_hint_has_no_markdown_links() {
    let hint = |key: &str| with(&format!("{key}_")).unwrap_err().hint.unwrap();
    assert!(hint("template").ends_with("See templates (docs/templates.md)"));
    assert!(hint("from").contains("see series (docs/blocks.md). With"));
    assert!(DECLARATIONS.iter().all(|declaration| !hint(declaration.keys[0]).contains("](")));
}

#[test]
fn a_confidence_is_a_share_and_the_same_number_in_percent() {
    let confidence =
        |value: &str| with(&format!("min-confidence={value}")).map(|own| own.min_confidence);
    for permille in 0..=1000 {
        let percent = format!("{}.{}\\%", permille / 10, permille % 10);
        assert_eq!(confidence(&percent).unwrap(), Some(f64::from(permille) / 1000.0));
    }
    for value in ["80", "-0.1", "NaN", "inf%", "high"] {
        assert!(confidence(value).unwrap_err().hint.unwrap().contains("`0.8`"), "{value}");
    }
}

#[test]
fn a_share_can_be_written_in_percent() {
    for value in ["0.2", "20%", r"20\%", r"20\,\%", r"20.0 \%"] {
        assert_eq!(with(&format!("min-support={value}")).unwrap().least_extent(35), 7, "{value}");
    }
    assert_eq!(with(r"min-support=1\%").unwrap().least_extent(300), 3);
    assert!(with("min-support=120%").is_err());
}

#[test]
fn a_list_is_split_at_commas_outside_braces() {
    for text in [r"cross=\ding{51}, {1,5}, Y", r"cross={\ding{51},{1,5},Y,}"] {
        assert_eq!(with(text).unwrap().cross, [r"\ding{51}", "1,5", "Y"]);
    }
    assert!(with("cross={,}").is_err());
}
