use proptest::prelude::*;

use super::lexer;
use super::*;
use crate::diagnostic::Source;

fn balanced(text: &str) -> Balanced {
    Balanced::check(Source::new("block", text).whole()).unwrap()
}

/// The commands at which a scanner stops, when it skips what TeX does not run.
fn commands(text: &str, at_is_letter: bool) -> Vec<String> {
    let file = Source::new("file", text).whole();
    let (mut scanner, mut found) = (Scanner::new(&file), Vec::new());
    scanner.at_is_letter = at_is_letter;
    while let Some(landmark) = scanner.landmark() {
        if let Landmark::Command(name, _) = landmark {
            scanner.skip_literal(name);
            found.push(name.to_string());
        }
    }
    found
}

#[test]
fn tokens_are_commands_and_single_characters() {
    let tokens: Vec<&str> = Cursor::new("\\alpha2\\%é{\\\\x% remark\n  }\\").collect();
    assert_eq!(tokens, ["\\alpha", "2", "\\%", "é", "{", "\\\\", "x", "}", "\\"]);
}

#[test]
fn a_percent_sign_in_the_last_line_is_a_comment_only_in_a_file() {
    assert_eq!(Cursor::new("a% b\n50% c").collect::<String>(), "a50% c");
    assert_eq!(Cursor::of_file("a% b\n50% c").collect::<String>(), "a50");
}

#[test]
fn an_at_sign_is_a_letter_only_where_that_is_asked_for() {
    let text = r"\input@path \@input \end@float";
    assert_eq!(commands(text, false), ["input", "end"]);
    assert_eq!(commands(text, true), ["input@path", "end@float"]);
    assert_eq!(commands(r"\verb@\begin@ \end", false), ["verb", "end"]);
    assert_eq!(Cursor::new(r"\ndcg@k").next(), Some(r"\ndcg"));
    assert_eq!(Cursor::new(r" \@my@mark1").internal_token(), Some(r"\@my@mark"));
}

#[test]
fn a_percent_sign_in_verbatim_text_hides_nothing() {
    let text = "\\verb|%| \\a \\url{x%20\\y} \\b % \\c\n\\d";
    assert_eq!(commands(text, false), ["verb", "a", "url", "b", "d"]);
}

#[test]
fn an_argument_that_is_not_there_takes_nothing() {
    for text in [" {a", " [a", " [a[b]", " [a}]", " a", " [{]}"] {
        let mut cursor = Cursor::new(text);
        assert_eq!((cursor.group(), cursor.optional(), cursor.rest()), (None, None, text));
    }
}

#[test]
fn arguments_end_outside_braces_and_comments() {
    let mut cursor = Cursor::new(" % }\n [a{]}] {b\\}% }\n{{{{{c}}}}}} \\d {e");
    assert_eq!(cursor.optional(), Some("a{]}"));
    assert_eq!(cursor.group(), Some("b\\}% }\n{{{{{c}}}}}"));
    assert_eq!([(); 3].map(|()| cursor.argument()), [Some("\\d"), Some("e"), None]);
}

#[test]
fn a_block_falls_into_words_punctuation_groups_and_row_ends() {
    use Category::*;
    let block = balanced("a-b &{c d}\\\\* \\cr\\crest% e\n");
    let items: Vec<_> = block.items().map(|item| (item.category, item.text)).collect();
    let expected = [
        (Text, "a-b"),
        (Blank, " "),
        (Punctuation, "&"),
        (Open, "{c d}"),
        (RowEnd, "\\\\*"),
        (Blank, " "),
        (RowEnd, "\\cr"),
        (Command, "\\crest"),
        (Comment, "% e\n"),
    ];
    assert_eq!(items, expected);
}

#[test]
fn a_comment_ends_the_name_of_a_command() {
    assert_eq!(Cursor::new("\\alpha%\n  b  c%\nd\\\n e").on_one_line(), "\\alpha b cd\\ e");
}

#[test]
fn a_list_is_split_only_outside_braces_and_maths() {
    assert_eq!(split("a,{b,c},$d,e$,\\, % ,\n", ","), ["a", "{b,c}", "$d,e$", "\\, % ,\n"]);
    assert_eq!(split("5$,6", ","), ["5$", "6"]);
    assert_eq!([unbraced(" { a{b} } "), unbraced("{a}{b}")], ["a{b}", "{a}{b}"]);
}

#[test]
fn a_piece_longer_than_the_window_of_the_parser_stays_whole() {
    let name = format!("\\{}", "a".repeat(20_000));
    assert_eq!(
        Cursor::new(&format!("x{name}y{name}")).map(str::len).collect::<Vec<_>>(),
        [1, 20_002, 20_001]
    );
}

const PIECES: [&str; 16] =
    ["\\", "\\\\", "\\cr", "cr", "*", "a", "é", "@", " ", "\n", "\r", "%", "&", "{", "}", "\\item"];

fn soup() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&PIECES[..]), 0..40).prop_map(|all| all.concat())
}

proptest! {
    #![proptest_config(crate::mutation_tests::seeded(300))]

    #[test]
    fn a_block_and_running_text_have_the_same_tokens(text in soup()) {
        let starts = lexer::starts(Syntax::block, &text, text.len());
        // The star of a row's end is the one thing that a block adds to a token.
        let of_block = Cursor::over(&text, starts, text.len())
            .flat_map(|token| if token == "\\\\*" { vec!["\\\\", "*"] } else { vec![token] });
        prop_assert_eq!(Vec::from_iter(of_block), Vec::from_iter(Cursor::of_file(&text)));
    }

    #[test]
    fn the_items_of_a_block_are_all_of_it_and_no_word_has_a_blank(text in soup()) {
        let block = balanced(&text.replace(['{', '}'], "\n"));
        prop_assert_eq!(block.items().map(|item| item.text).collect::<String>(), block.span().text());
        prop_assert!(!block.items().any(|item| item.is_word() && item.text.contains([' ', '\n', '\r'])));
    }

    #[test]
    fn pieces_do_not_depend_on_where_the_window_of_the_parser_ends(text in soup(), cut in 0..60_usize) {
        let before = lexer::WINDOW - cut;
        let long = "&".repeat(before) + &text;
        let starts = |text: &str| lexer::starts(Syntax::block, text, text.len());
        prop_assert_eq!(&starts(&long)[before..], &starts(&text)[..]);
    }
}
