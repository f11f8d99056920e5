//! One letter of text with its accents. Lengths are in ems.
//!
//! The fonts have the design for 10 pt. TeX has wider designs for smaller sizes, and labels are
//! planned with their widths, so each letter is stretched to the width that it has there.

use unicode_normalization::UnicodeNormalization;

use super::cluster::Cluster;
use super::fonts::{Face, PlacedGlyph};
use super::shape::{Form, PaintedShape, Stroke};
use crate::figure::text::Font;
use crate::page::Points;
use crate::render::colour::Rgb;
use crate::render::readable::{Family, Style};

/// How far italics lean to the right for each unit of height.
const SLANT: f64 = 0.25;
/// The height, in ems, of the letters for which accents are designed.
const X_HEIGHT: f64 = 0.45;
/// The most accents on one letter. No language has more.
const MOST_MARKS: usize = 3;
/// The distance between the two commas of a low quotation mark.
const COMMA_GAP: f64 = 0.18;

/// Each combining mark that stands above its letter, and the character that draws it.
const ABOVE: [(char, char); 11] = [
    ('\u{300}', 'ˋ'),
    ('\u{301}', 'ˊ'),
    ('\u{302}', 'ˆ'),
    ('\u{303}', '˜'),
    ('\u{304}', 'ˉ'),
    ('\u{306}', '˘'),
    ('\u{307}', '˙'),
    ('\u{308}', '¨'),
    ('\u{30a}', '˚'),
    ('\u{30b}', '˝'),
    ('\u{30c}', 'ˇ'),
];
/// Each combining mark that stands below its letter, the character that draws it, how far that is
/// lowered, and under which share of the letter's width its middle stands.
const BELOW: [(char, char, f64, f64); 5] = [
    ('\u{323}', '.', 0.2, 0.5),
    ('\u{326}', ',', 0.17, 0.5),
    ('\u{327}', '¸', 0.0, 0.5),
    ('\u{328}', '˛', 0.0, 0.72),
    ('\u{331}', 'ˉ', 0.7, 0.5),
];

/// The factor by which the design for this size is wider than the design for 10 pt.
pub fn stretch_at(size: Points, is_italic: bool) -> f64 {
    let digit = |size| Font::new(size, is_italic).character('0').width;
    digit(size) / digit(Points(10.0))
}

/// Whether a character is a variation selector, which only chooses between forms of the one before
/// it.
fn is_selector(c: char) -> bool {
    ('\u{fe00}'..='\u{fe0f}').contains(&c)
}

/// A style of text at one size.
pub struct Letters {
    face: Face,
    slant: f64,
    stretch: f64,
    /// The widths that labels are planned with, which are those of plain and italic type.
    planned: Option<Font>,
}

impl Letters {
    pub fn new(style: &Style, size: Points) -> Self {
        let (face, is_italic) = match (style.family, style.bold, style.italic) {
            (Family::Roman, false, false) => (Face::ROMAN, false),
            (Family::Roman, false, true) => (Face::ITALIC, true),
            (Family::Roman, true, false) => (Face::BOLD, false),
            (Family::Roman, true, true) => (Face::BOLD_ITALIC, true),
            (Family::Sans, false, false) => (Face::SANS, false),
            (Family::Sans, false, true) => (Face::SANS_ITALIC, true),
            (Family::Sans, true, _) => (Face::SANS_BOLD, false),
            (Family::Typewriter, ..) => (Face::TYPEWRITER, false),
        };
        let is_planned = [Face::ROMAN, Face::ITALIC].contains(&face);
        Self {
            face,
            slant: if is_italic { SLANT } else { 0.0 },
            stretch: if face == Face::TYPEWRITER { 1.0 } else { stretch_at(size, is_italic) },
            planned: is_planned.then(|| Font::new(size, is_italic)),
        }
    }

    pub fn is_at_hand(&self) -> bool {
        self.face.is_at_hand()
    }

    /// A character with the combining marks that follow it, from whichever font has them.
    pub fn set(&self, letter: &str) -> Option<Cluster> {
        self.in_computer_modern(letter).or_else(|| {
            let mut composed = letter.nfc().filter(|&c| !is_selector(c));
            let glyph = self.borrowed(composed.next().filter(|_| composed.next().is_none())?)?;
            Some(Cluster { width: glyph.advance(), glyphs: vec![glyph], ..Cluster::default() })
        })
    }

    pub fn in_computer_modern(&self, letter: &str) -> Option<Cluster> {
        let mut parts = letter.nfd();
        let (base, marks) = (parts.next()?, parts.collect::<Vec<char>>());
        if marks.len() > MOST_MARKS {
            return None;
        }
        let is_covered = marks.iter().any(|mark| ABOVE.iter().any(|own| own.0 == *mark));
        let drawn = match base {
            'i' if is_covered => 'ı',
            'j' if is_covered => 'ȷ',
            'ł' => 'l',
            'Ł' => 'L',
            '\'' => '’',
            '‐' | '‑' => '-',
            '„' | '‚' => ',',
            '\u{2009}' | '\u{202f}' => return Some(Cluster { width: 1.0 / 6.0, ..self.set(" ")? }),
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => return Some(Cluster::default()),
            space if space.is_whitespace() => ' ',
            other => other,
        };
        let glyph = self.own(drawn)?;
        let planned = [drawn, base].into_iter().find(char::is_ascii).zip(self.planned);
        let width = planned.map_or(glyph.advance(), |(c, font)| font.character(c).width.0);
        let glyph = glyph.shifted([(width - glyph.advance()) / 2.0, 0.0]);
        let mut cluster = Cluster { width, glyphs: vec![glyph], ..Cluster::default() };
        if base == '„' {
            cluster.glyphs.push(glyph.shifted([COMMA_GAP, 0.0]));
            cluster.width += COMMA_GAP;
        }
        if matches!(base, 'ł' | 'Ł') {
            let (stem, reach) =
                if base == 'ł' { (width / 2.0, 0.13) } else { (width / 3.3, 0.19) };
            let end = |x: f64, y: f64| [stem + x + self.slant * y, -y];
            let bar = Form::Line { from: end(-reach, 0.28), to: end(reach, 0.44) };
            cluster.rules.push(PaintedShape::stroked(bar, Stroke::solid(Rgb::BLACK, 0.03)));
        }
        for mark in marks.into_iter().filter(|&mark| !is_selector(mark)) {
            cluster.glyphs.push(self.accent(mark, &cluster)?);
        }
        Some(cluster)
    }

    fn accent(&self, mark: char, letter: &Cluster) -> Option<PlacedGlyph> {
        let height = letter
            .glyphs
            .iter()
            .filter_map(PlacedGlyph::ink)
            .fold(0.0, |most: f64, ink| most.max(-ink[0][1]));
        let above = ABOVE.iter().find(|own| own.0 == mark);
        let above = above.map(|own| (own.0, own.1, -(height - X_HEIGHT).max(0.0), 0.5));
        let (_, drawn, lowered, share) = above.or(BELOW.into_iter().find(|own| own.0 == mark))?;
        let glyph = self.own(drawn).or_else(|| self.borrowed(drawn))?.shifted([0.0, lowered]);
        let [[left, top], [right, bottom]] = glyph.ink()?;
        let middle = share * letter.width - self.slant * self.stretch * (top + bottom) / 2.0;
        Some(glyph.shifted([middle - (left + right) / 2.0, 0.0]))
    }

    /// The glyph from this style's face or else, as TeX takes its signs, from an upright one.
    fn own(&self, c: char) -> Option<PlacedGlyph> {
        let faces = [self.face, Face::ROMAN, Face::TYPEWRITER];
        let glyph = faces.into_iter().find_map(|face| face.glyph(c))?;
        Some(PlacedGlyph { stretch: self.stretch, ..glyph })
    }

    /// The glyph from a font that is no Computer Modern for text.
    fn borrowed(&self, c: char) -> Option<PlacedGlyph> {
        let slant = if c.is_alphabetic() { self.slant } else { 0.0 };
        let glyph = Face::FALLBACK.glyph(c).map(|glyph| PlacedGlyph { slant, ..glyph });
        glyph.or_else(|| Face::SYMBOLS.glyph(c))
    }
}
