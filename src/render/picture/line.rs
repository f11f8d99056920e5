//! One line of a label, set as TeX would set it. Lengths are in millimetres.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use unicode_normalization::char::is_combining_mark;

use super::cluster::Cluster;
use super::letters::{Letters, stretch_at};
use super::shape::{Form, PaintedShape};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, listed, quoted};
use crate::figure::text::characters;
use crate::page::Points;
use crate::render::colour::{Palette, Rgb};
use crate::render::readable::{self, Run, Style, Unknown};

/// The size of a script in text over that of the text.
const SCRIPT_SIZE: f64 = 0.73;
/// How far a superscript in text is raised and a subscript lowered, in ems.
const SCRIPT_SHIFTS: [f64; 2] = [0.36, 0.15];
/// The size of small capitals over that of capitals, and how much wider they are for it.
const SMALL_CAPS: [f64; 2] = [0.76, 1.1];
/// The depths of the two edges of an underline, in ems.
const UNDERLINE: [f64; 2] = [0.14, 0.18];
/// The most warnings about single formulas. More would only bury the other warnings.
const MOST_FORMULA_WARNINGS: usize = 10;

/// A line of set text that begins at the origin.
#[derive(Default)]
pub struct TextLine {
    pub clusters: Vec<Cluster>,
    /// What it says, without any style.
    pub text: String,
    pub width: f64,
    /// Whether a code point stands in for a character that no font has.
    pub has_stand_ins: bool,
}

impl TextLine {
    /// Adds a cluster that is measured in ems.
    fn push(&mut self, cluster: &Cluster, shift: f64, size: f64, stretch: f64) {
        let placed = cluster.placed([self.width, shift], size, stretch);
        self.width += placed.width;
        self.clusters.push(placed);
    }
}

/// Sets the lines of one picture, and remembers what it could not set.
pub struct Setter<'a> {
    palette: &'a Palette,
    formulas: HashMap<(String, Rgb), Option<Cluster>>,
    /// Each formula that could not be set, with the reason.
    failures: BTreeMap<String, String>,
    missing: BTreeSet<char>,
    unknown: Unknown,
    /// Whether something was set more plainly because the WebAssembly lacks its font.
    is_simplified: bool,
}

impl<'a> Setter<'a> {
    pub fn new(palette: &'a Palette) -> Self {
        let (formulas, failures, missing, unknown) = Default::default();
        Self { palette, formulas, failures, missing, unknown, is_simplified: false }
    }

    pub fn line(
        &mut self,
        text: &str,
        notation: Notation,
        is_italic: bool,
        size: Points,
    ) -> TextLine {
        let mut line = TextLine::default();
        for run in readable::with_formulas(text, notation, is_italic, &mut self.unknown) {
            line.text += &if run.style.is_formula { spelled(&run.text) } else { run.text.clone() };
            self.run(&run, size, &mut line);
        }
        line
    }

    fn run(&mut self, Run { text, style }: &Run, size: Points, line: &mut TextLine) {
        let (size, start) = (style.size.map_or(size, Points), line.width);
        let colour = style.colour.as_ref().map_or(Rgb::BLACK, |name| {
            self.palette.colour(name).unwrap_or_else(|| {
                self.unknown.add(name);
                Rgb::GREY
            })
        });
        let (em, [raised, lowered]) = (size.millimetres().0, SCRIPT_SHIFTS);
        let (shift, own_size) = match style.rise {
            0 => (0.0, size),
            1.. => (-raised * em, size * SCRIPT_SIZE),
            _ => (lowered * em, size * SCRIPT_SIZE),
        };
        let ink = Ink { style, colour, size: own_size, shift };
        if !style.is_formula {
            self.text(text, ink, line);
        } else if !self.formula(text, None, ink, line) {
            // Unicode says enough of most formulas to be read.
            for mut run in readable::runs(&format!("${text}$"), Notation::Tex, false) {
                run.style.colour.clone_from(&style.colour);
                self.run(&run, size, line);
            }
        }
        if let Some(last) = line.clusters.last_mut().filter(|_| style.underlined) {
            let [min, max] = [[start, UNDERLINE[0] * em], [line.width, UNDERLINE[1] * em]];
            last.rules.push(PaintedShape::filled(Form::Rect { min, max, corner: 0.0 }, colour));
        }
    }

    /// Adds a formula that stands for this `text` or for itself. Says whether it could be set.
    fn formula(&mut self, tex: &str, text: Option<&str>, ink: Ink, line: &mut TextLine) -> bool {
        let cluster = self.formulas.entry((tex.into(), ink.colour)).or_insert_with(|| {
            let set = set_formula(tex, ink.colour, self.palette);
            self.is_simplified |= set.is_none();
            let cluster = set?.map_err(|why| self.failures.insert(tex.into(), why)).ok()?;
            Some(Cluster { text: spelled(tex), ..cluster })
        });
        let Some(cluster) = cluster else { return false };
        let cluster = Cluster { text: text.unwrap_or(&cluster.text).into(), ..cluster.clone() };
        line.push(&cluster, ink.shift, ink.size.millimetres().0, stretch_at(ink.size, false));
        true
    }

    fn text(&mut self, mut text: &str, ink: Ink, line: &mut TextLine) {
        let letters = Letters::new(ink.style, ink.size);
        self.is_simplified |= !letters.is_at_hand();
        while let Some(first) = text.chars().next() {
            let rest = text[first.len_utf8()..].trim_start_matches(is_combining_mark);
            let letter = &text[..text.len() - rest.len()];
            text = rest;
            // LaTeX sets signs such as α and ² as maths, and they are to look as they do there.
            let maths = characters::maths(first).filter(|_| {
                letter.len() == first.len_utf8() && letters.in_computer_modern(letter).is_none()
            });
            if maths.is_some_and(|tex| self.formula(tex, Some(letter), ink, line)) {
                continue;
            }
            let is_small = ink.style.small_caps && first.is_lowercase();
            let capital = is_small.then(|| letters.set(&letter.to_uppercase())).flatten();
            let [size, stretch] = if capital.is_some() { SMALL_CAPS } else { [1.0; 2] };
            let Some(mut cluster) = capital.or_else(|| letters.set(letter)) else {
                let lacking = letter.chars().rev().find(|c| letters.set(&c.to_string()).is_none());
                self.missing.insert(lacking.unwrap_or(first));
                line.has_stand_ins = true;
                self.text(&letter.chars().map(characters::stand_in).collect::<String>(), ink, line);
                continue;
            };
            cluster.text = letter.into();
            cluster.glyphs.iter_mut().for_each(|glyph| glyph.colour = ink.colour);
            let strokes = cluster.rules.iter_mut().flat_map(|rule| &mut rule.stroke);
            strokes.for_each(|stroke| stroke.colour = ink.colour);
            line.push(&cluster, ink.shift, size * ink.size.millimetres().0, stretch);
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let failure = |(tex, why): (&String, &String)| {
            Diagnostic::warning(format!(
                "only LaTeX can set {}: {why}",
                quoted(&format!("${tex}$"))
            ))
            .hint("the picture has the formula as plain text")
        };
        let characters =
            listed(self.missing.iter().map(|&c| format!("`{c}` (U+{:04X})", u32::from(c))));
        let missing = (!characters.is_empty()).then(|| {
            Diagnostic::warning(format!("no font here has {characters}")).hint(
                "a PDF or a PNG shows the code point, and an SVG leaves the name to the viewer's fonts",
            )
        });
        let failures = self.failures.iter().take(MOST_FORMULA_WARNINGS).map(failure);
        let simplified = self.is_simplified.then(|| {
            Diagnostic::warning(
                "this page sets formulas as text, and has only upright and italic type",
            )
            .hint("`dimtex draw` and `dimtex edit` have all fonts")
        });
        failures.chain(self.unknown.warning()).chain(missing).chain(simplified)
    }
}

/// A formula as Unicode, or as its TeX if Unicode would lose a part of it.
fn spelled(tex: &str) -> String {
    let (source, mut unknown) = (format!("${tex}$"), Unknown::default());
    let text = readable::plain(&source, Notation::Tex, &mut unknown);
    if unknown.warning().is_none() { text } else { source }
}

#[cfg(not(target_family = "wasm"))]
fn set_formula(tex: &str, colour: Rgb, palette: &Palette) -> Option<Result<Cluster, String>> {
    Some(super::formula::set(tex, colour, palette))
}

/// The WebAssembly has no room for the rules and the fonts of maths.
#[cfg(target_family = "wasm")]
fn set_formula(_: &str, _: Rgb, _: &Palette) -> Option<Result<Cluster, String>> {
    None
}

/// How one run is set.
#[derive(Clone, Copy)]
struct Ink<'a> {
    style: &'a Style,
    colour: Rgb,
    size: Points,
    /// How far below the baseline it stands.
    shift: f64,
}
