use super::wrap::paragraphs;
use super::*;
use crate::page::Points;

fn shapes(names: &[&str], notation: Notation) -> Vec<Vec<String>> {
    let names: Vec<String> = names.iter().map(ToString::to_string).collect();
    paragraphs(
        &names,
        crate::figure::text::measures::TextMetrics {
            font: Font::new(Points(9.0), false),
            notation,
            measures: None,
        },
    )
    .into_iter()
    .map(|shape| shape.lines)
    .collect()
}

#[test]
fn short_names_are_stacked_and_long_ones_wrapped() {
    assert_eq!(shapes(&["Ceres", "Eris"], Notation::Text)[0], ["Ceres,", "Eris"]);
    assert_eq!(
        shapes(&["needs chlorophyll to produce food"], Notation::Text)[0],
        ["needs chlorophyll", "to produce food"]
    );
}

#[test]
fn the_name_of_a_function_is_as_wide_as_tex_sets_it() {
    // TeX finds 40.7 pt for this in 9 pt.
    let width = Font::new(Points(9.0), true).measure(r"$O(n \log n)$", Notation::Tex).width;
    assert!((38.5..43.0).contains(&(9.0 * width.0)), "{width:?}");
}

#[test]
fn wrapping_loses_no_letter() {
    let names = ["Donau-Dampfschifffahrt ohne Kapitän", "a, b", "x", "Ein-/Ausgabe der Geräte"];
    let letters = |text: String| text.replace(|c: char| !c.is_alphabetic(), "");
    for lines in shapes(&names, Notation::Text) {
        assert_eq!(letters(lines.concat()), letters(names.concat()));
    }
}

#[test]
fn tex_is_not_broken_inside_maths_groups_or_the_reach_of_a_declaration() {
    for name in
        [r"$a + b + c + d + e + f + g + h + i$", r"\mbox{a rather long name that goes on and on}"]
    {
        assert_eq!(shapes(&[name], Notation::Tex), [[name]]);
    }
    assert_eq!(shapes(&[r"\bfseries two words"], Notation::Tex), [[r"{\bfseries two words}"]]);
    assert_eq!(shapes(&[r"one \\ two"], Notation::Tex), [["one", "two"]]);
}

#[test]
fn each_word_of_a_name_can_be_set_alone() {
    let words = |name: &str| wrap::words(name, Notation::Tex).collect::<Vec<_>>();
    assert_eq!(words(r"\textcolor{red} {a b} c"), [r"\textcolor{red} {a b}", "c"]);
    assert_eq!(
        words(r"\begin{tabular}{c}a b\\c\end{tabular} d"),
        [r"\begin{tabular}{c}a b\\c\end{tabular}", "d"]
    );
    assert_eq!(words(r"fa\c cade"), [r"{fa\c cade}"]);
}

#[test]
fn a_name_in_one_font_command_breaks_between_its_words() {
    let words = |name| wrap::words(name, crate::context::Notation::Tex).collect::<Vec<_>>();
    assert_eq!(words(r"\textbf{long name}"), [r"\textbf{long}", r"\textbf{name}"]);
    assert_eq!(words(r"\emph{a b} \emph{c}"), [r"\emph{a b}", r"\emph{c}"]);
    assert_eq!(words(r"\underline{long name}"), [r"\underline{long name}"]);
}
