use std::collections::BTreeMap;

use super::declarations::{AllowedValues, Declaration, GROUPS, Group, all};
use super::*;

fn with(text: &str) -> Result<Options> {
    let mut options = Options::default();
    options.set(&Setting::of("test", text)).map(|()| options)
}

fn row(declaration: &Declaration) -> String {
    let coded = |words: &[&str]| {
        words.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
    };
    let (values, default) = match declaration.values {
        AllowedValues::Words(words, "") => (coded(words), coded(&words[..1])),
        AllowedValues::Words(words, others) => {
            (format!("{}, {others}", coded(words)), coded(&words[..1]))
        }
        AllowedValues::Switch => ("a switch".into(), "off".into()),
        AllowedValues::Free(values, default) => (values.into(), default.into()),
    };
    let Declaration { keys, help, see, .. } = declaration;
    let (page, _) = see.split_once(".md").expect("each option has a page");
    format!("| {} | {values} | {default} | {help} | [{page}]({see}) |\n", coded(keys))
}

fn section(group: &Group) -> String {
    let head = "| option | values | default | what it does | see |\n|---|---|---|---|---|";
    let rows: String = group.declarations.iter().map(row).collect();
    format!("\n## {}\n\n{head}\n{rows}", group.title)
}

#[test]
fn the_manual_lists_the_options_as_they_are_declared() {
    let sections: String = GROUPS.iter().map(section).collect();
    let manual = include_str!("../../../docs/options.md").replace('\r', "");
    assert!(manual.ends_with(&sections), "docs/options.md should end in:\n{sections}");
}

#[test]
fn the_first_value_is_the_default_and_each_other_changes_something() {
    let is_default = |text: String| {
        let options = Options { given: BTreeMap::new(), ..with(&text).unwrap() };
        format!("{options:?}") == format!("{:?}", Options::default())
    };
    for declaration in all() {
        let words = match declaration.values {
            AllowedValues::Words(words, _) => words,
            AllowedValues::Switch => &["false", "true"],
            AllowedValues::Free(..) => &[],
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
fn a_hint_says_what_the_option_does_and_where_it_is_explained() {
    let hint = with("max_name=3").unwrap_err().hint.unwrap();
    assert!(hint.starts_with("did you mean `max-names`? Lists at most this many names"), "{hint}");
    assert!(hint.ends_with(". See docs/labels.md#long-lists-of-names"), "{hint}");
}

#[test]
fn a_mistaken_key_leads_to_one_option_whatever_the_order_of_the_declarations() {
    for declaration in all() {
        for key in declaration.mistaken {
            let hint = with(key).unwrap_err().hint.unwrap();
            assert!(hint.starts_with(&format!("did you mean `{}`?", declaration.keys[0])), "{key}");
        }
    }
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
