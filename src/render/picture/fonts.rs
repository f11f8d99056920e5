//! The typefaces of pictures: KaTeX's Computer Modern, and DejaVu Serif for what that lacks.

use std::borrow::Cow;
use std::sync::OnceLock;

use ttf_parser::{GlyphId, OutlineBuilder};

use super::shape::{CanvasPoint, PathStep};
use crate::render::colour::Rgb;

/// The names of the faces. The first is the fallback, and the others are KaTeX's.
const NAMES: [&str; 20] = [
    "DejaVuSerif",
    "Main-Regular",
    "Main-Italic",
    "Main-Bold",
    "Main-BoldItalic",
    "SansSerif-Regular",
    "SansSerif-Italic",
    "SansSerif-Bold",
    "Typewriter-Regular",
    "AMS-Regular",
    "Math-Italic",
    "Math-BoldItalic",
    "Caligraphic-Regular",
    "Script-Regular",
    "Fraktur-Regular",
    "Fraktur-Bold",
    "Size1-Regular",
    "Size2-Regular",
    "Size3-Regular",
    "Size4-Regular",
];
/// DejaVu has taller letters than Computer Modern, so it is set at this share of the size.
const FALLBACK_SIZE: f64 = 0.86;

/// A typeface, as an index into `NAMES`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face(usize);

impl Face {
    pub const FALLBACK: Self = Self(0);
    pub const ROMAN: Self = Self(1);
    pub const ITALIC: Self = Self(2);
    pub const BOLD: Self = Self(3);
    pub const BOLD_ITALIC: Self = Self(4);
    pub const SANS: Self = Self(5);
    pub const SANS_ITALIC: Self = Self(6);
    pub const SANS_BOLD: Self = Self(7);
    pub const TYPEWRITER: Self = Self(8);
    pub const SYMBOLS: Self = Self(9);

    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().position(|own| *own == name).map(Self)
    }

    pub fn name(self) -> String {
        format!("{}{}", if self == Self::FALLBACK { "" } else { "KaTeX_" }, NAMES[self.0])
    }

    pub fn index(self) -> usize {
        self.0
    }

    /// Whether this build of the program holds the face. The WebAssembly has only two.
    pub fn is_at_hand(self) -> bool {
        cfg!(not(target_family = "wasm")) || [Self::ROMAN, Self::ITALIC].contains(&self)
    }

    #[cfg(not(target_family = "wasm"))]
    fn file(self) -> Cow<'static, [u8]> {
        match self {
            Self::FALLBACK => dejavu::serif::regular().into(),
            _ => ratex_katex_fonts::ttf_bytes(&format!("{}.ttf", self.name())).unwrap_or_default(),
        }
    }

    #[cfg(target_family = "wasm")]
    fn file(self) -> Cow<'static, [u8]> {
        match self {
            Self::ITALIC => {
                include_bytes!(concat!(env!("OUT_DIR"), "/KaTeX_Main-Italic.ttf")).into()
            }
            _ => include_bytes!(concat!(env!("OUT_DIR"), "/KaTeX_Main-Regular.ttf")).into(),
        }
    }

    /// The parsed font file, which is read once.
    pub fn font(self) -> &'static ttf_parser::Face<'static> {
        static FILES: [OnceLock<Cow<[u8]>>; NAMES.len()] = [const { OnceLock::new() }; _];
        static FONTS: [OnceLock<ttf_parser::Face>; NAMES.len()] = [const { OnceLock::new() }; _];
        FONTS[self.0].get_or_init(|| {
            ttf_parser::Face::parse(FILES[self.0].get_or_init(|| self.file()), 0)
                .expect("the fonts are part of the program, and a test reads them all")
        })
    }

    /// How many units of its outlines make an em.
    pub fn units(self) -> f64 {
        self.font().units_per_em().into()
    }

    /// The character at the origin, in black type of one em.
    pub fn glyph(self, character: char) -> Option<PlacedGlyph> {
        let id = self
            .is_at_hand()
            .then(|| self.font())?
            .glyph_index(character)
            .filter(|id| id.0 != 0)?
            .0;
        let size = if self == Self::FALLBACK { FALLBACK_SIZE } else { 1.0 };
        let (at, stretch, slant, colour) = ([0.0; 2], 1.0, 0.0, Rgb::BLACK);
        Some(PlacedGlyph { face: self, id, character, at, size, stretch, slant, colour })
    }

    /// The outline of a glyph in the font's units, with y pointing up.
    pub fn outline(self, id: u16) -> Vec<PathStep> {
        let mut steps = PathSteps(Vec::new());
        self.font().outline_glyph(GlyphId(id), &mut steps);
        steps.0
    }

    /// The width of a glyph in ems.
    pub fn advance(self, id: u16) -> f64 {
        f64::from(self.font().glyph_hor_advance(GlyphId(id)).unwrap_or(0)) / self.units()
    }
}

/// A glyph in its place.
#[derive(Debug, Clone, Copy)]
pub struct PlacedGlyph {
    pub face: Face,
    pub id: u16,
    pub character: char,
    /// Where its baseline begins.
    pub at: CanvasPoint,
    /// The length of an em.
    pub size: f64,
    /// How much wider than designed it is set.
    pub stretch: f64,
    /// How far it is sheared to the right for each unit of height.
    pub slant: f64,
    pub colour: Rgb,
}

impl PlacedGlyph {
    pub fn advance(&self) -> f64 {
        self.face.advance(self.id) * self.size * self.stretch
    }

    /// The top left and the bottom right corner of its ink. A space has none.
    pub fn ink(&self) -> Option<[CanvasPoint; 2]> {
        let bounds = self.face.font().glyph_bounding_box(GlyphId(self.id))?;
        let [across, _, shear, up, left, base] = self.matrix();
        let corner = |x: i16, y: i16| {
            let (x, y) = (f64::from(x), f64::from(y));
            [left + across * x + shear * y, base + up * y]
        };
        Some([corner(bounds.x_min, bounds.y_max), corner(bounds.x_max, bounds.y_min)])
    }

    /// The map from its outline to its place, in the order of SVG and PDF.
    pub fn matrix(&self) -> [f64; 6] {
        let unit = self.size / self.face.units();
        [unit * self.stretch, 0.0, unit * self.slant, -unit, self.at[0], self.at[1]]
    }

    pub fn shifted(self, [x, y]: CanvasPoint) -> Self {
        Self { at: [self.at[0] + x, self.at[1] + y], ..self }
    }
}

struct PathSteps(Vec<PathStep>);

fn canvas_point(x: f32, y: f32) -> CanvasPoint {
    [x.into(), y.into()]
}

impl OutlineBuilder for PathSteps {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.push(PathStep::Move(canvas_point(x, y)));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.push(PathStep::Line(canvas_point(x, y)));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.push(PathStep::Quad(canvas_point(x1, y1), canvas_point(x, y)));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.push(PathStep::Cubic(
            canvas_point(x1, y1),
            canvas_point(x2, y2),
            canvas_point(x, y),
        ));
    }

    fn close(&mut self) {
        self.0.push(PathStep::Close);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_face_can_be_read_and_has_outlines() {
        for face in (0..NAMES.len()).map(Face) {
            let glyph = face.glyph('A').or(face.glyph('(')).unwrap();
            assert!(!face.outline(glyph.id).is_empty(), "{}", face.name());
        }
    }
}
