use super::cluster::Cluster;
use super::fonts::{Face, PlacedGlyph};
use super::line::{Setter, TextLine};
use crate::context::Notation;
use crate::figure::text::{Font, characters};
use crate::page::Points;
use crate::render::Palette;
use crate::render::colour::Rgb;

fn set_in(text: &str, notation: Notation, is_italic: bool, size: f64) -> (TextLine, Vec<String>) {
    let palette = Palette::default();
    let mut setter = Setter::new(&palette);
    let line = setter.line(text, notation, is_italic, Points(size));
    (line, setter.warnings().map(|warning| warning.message).collect())
}

/// The glyphs of TeX that is set without a warning.
#[track_caller]
fn glyphs(tex: &str) -> Vec<PlacedGlyph> {
    let (line, warnings) = set_in(tex, Notation::Tex, false, 10.0);
    assert_eq!(warnings, [""; 0], "{tex}");
    line.clusters.into_iter().flat_map(|cluster: Cluster| cluster.glyphs).collect()
}

fn glyph(tex: &str, character: char) -> PlacedGlyph {
    glyphs(tex).into_iter().find(|glyph| glyph.character == character).unwrap()
}

#[test]
fn text_is_as_wide_as_planned_at_every_size() {
    let text = "Trans-Neptunian (Pluto), 50% of café & Mötley";
    for size in [5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 20.0] {
        for is_italic in [false, true] {
            let font = Font::new(Points(size), is_italic);
            let width = set_in(text, Notation::Text, is_italic, size).0.width;
            assert!((width - (font.plain(text).width * font.em()).0).abs() < 1e-9, "{size}");
        }
    }
}

#[test]
fn a_script_of_a_script_is_smaller_and_stands_by_its_own_base() {
    let (nested, beside) = (glyph("$F_{2^n}$", 'n'), glyph("$F_2^n$", 'n'));
    let two = glyph("$F_{2^n}$", '2');
    assert!(nested.size < two.size && beside.size == two.size);
    assert!(nested.at[0] > two.at[0] + 0.9 * two.advance() && nested.at[1] < two.at[1]);
    assert!(beside.at[1] < nested.at[1]);
}

#[test]
fn commands_choose_faces_and_colours() {
    for (tex, face) in [
        (r"\textbf{R}", "Main-Bold"),
        (r"\emph{\bfseries R}", "Main-BoldItalic"),
        (r"\texttt{R}", "Typewriter-Regular"),
        (r"{\sffamily R}", "SansSerif-Regular"),
        (r"{\bf a}R", "Main-Regular"),
        (r"$\begin{pmatrix}R\end{pmatrix}$", "Math-Italic"),
        (r"$R$", "Math-Italic"),
        (r"$\ensuremath{\mathds{R}}$", "AMS-Regular"),
        (r"\ensuremath{\mathfrak R}", "Fraktur-Regular"),
    ] {
        assert_eq!(Some(glyph(tex, 'R').face), Face::named(face), "{tex}");
    }
    for tex in [r"\textcolor{red!50}{R}", r"{\color{red!50}$R$}", r"$\textcolor{red!50}{R}$"] {
        assert_eq!(glyph(tex, 'R').colour, Rgb([255, 128, 128]), "{tex}");
    }
}

#[test]
fn an_accent_stands_over_its_letter() {
    for tex in [r"\'e", "É", r"\v{S}", "ï", r"\textit{Ö}", r"\r{a}"] {
        let [letter, accent] = glyphs(tex)[..] else { panic!("{tex}") };
        let ([[left, top], [right, _]], [from, to]) =
            (letter.ink().unwrap(), accent.ink().unwrap());
        assert!(to[1] < top && (left..right).contains(&((from[0] + to[0]) / 2.0)), "{tex}");
    }
}

#[test]
fn every_character_that_pdflatex_sets_is_set_here() {
    let all =
        ('\u{20}'..='\u{ffff}').filter(|&c| characters::glyph(c) != characters::Glyph::Missing);
    let text: String = all.flat_map(|c| [c, ' ']).collect();
    for is_italic in [false, true] {
        assert_eq!(set_in(&text, Notation::Text, is_italic, 8.0).1, [""; 0]);
    }
}

#[test]
fn what_cannot_be_set_is_told_and_leaves_something_to_read() {
    let bomb = r"$\def\a#1{\a{#1#1}}\a x$";
    let (deep, long) = (format!("${}x$", r"\hat{".repeat(300)), format!("${}$", "x".repeat(3000)));
    for (tex, told) in [
        (r"\SI{3}", r"only LaTeX can set `\SI`"),
        (r"\textcolor{ours}{x}", "only LaTeX can set `ours`"),
        (r"$x\ours$", r"only LaTeX can set `$x\ours$`"),
        ("$x^1^2$", "only LaTeX can set `$x^1^2$`"),
        ("中", "no font here has `中` (U+4E2D)"),
        ("$中$", "no font here has `中` (U+4E2D)"),
        (r"$\begin{alignedat}{999999999}a\end{alignedat}$", "its environment"),
        (&format!("x{}", "\u{301}".repeat(5000)), "no font here has"),
        (bomb, "it defines a macro"),
        (&format!("x{deep}"), "only LaTeX can set"),
        (&long, "longer than 2000 bytes"),
    ] {
        let (line, warnings) = set_in(tex, Notation::Tex, false, 8.0);
        assert!(warnings.iter().any(|warning| warning.contains(told)), "{tex}: {warnings:?}");
        assert!(line.width > 0.0, "{tex}");
    }
}
