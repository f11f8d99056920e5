//! The sizes of the characters of Computer Modern.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use super::characters::{self, Glyph};
use crate::geometry::{Em, Mm};
use crate::page::Points;

/// The distance between baselines.
pub const LINE_HEIGHT: Em = Em(1.125);

/// The size of a line of text.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Extent {
    pub width: Em,
    pub height: Em,
    pub depth: Em,
}

impl Extent {
    /// The extent of so many ems.
    pub const fn new(width: f64, height: f64, depth: f64) -> Self {
        Self { width: Em(width), height: Em(height), depth: Em(depth) }
    }

    /// The size of this text with `next` after it.
    pub fn then(self, next: Extent) -> Self {
        Self {
            width: self.width + next.width,
            height: self.height.max(next.height),
            depth: self.depth.max(next.depth),
        }
    }
}

/// Computer Modern Roman at one size.
#[derive(Debug, Clone, Copy)]
pub struct Font {
    pub points: Points,
    pub is_italic: bool,
    widths: &'static [f64],
}

/// One design size of Computer Modern, with the widths in ems of the ASCII characters from the space on.
struct Design {
    is_italic: bool,
    points: f64,
    widths: Vec<f64>,
}

static DESIGNS: LazyLock<Vec<Design>> = LazyLock::new(|| {
    let design = |line: &str| {
        let (shape, numbers) = line.split_once(' ')?;
        let mut numbers = numbers.split(' ').filter_map(|number| number.parse::<f64>().ok());
        let points = numbers.next()?;
        Some(Design {
            is_italic: shape == "italic",
            points,
            widths: numbers.map(|w| w / 1000.0).collect(),
        })
    };
    include_str!("widths.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(design)
        .collect()
});

impl Font {
    /// The font of this size. As in TeX, it is the nearest design size, scaled; smaller designs are wider.
    pub fn new(points: Points, is_italic: bool) -> Self {
        let designs = DESIGNS.iter().filter(|design| design.is_italic == is_italic);
        let distance = |design: &&Design| (design.points - points.0).abs();
        let design = designs.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        Self { points, is_italic, widths: &design.expect("both shapes are listed").widths }
    }

    /// The length of one em.
    pub fn em(self) -> Mm {
        self.points.millimetres()
    }

    /// The size of a text that is printed as it stands.
    pub fn plain(self, text: &str) -> Extent {
        text.chars().map(|c| self.escaped(c)).fold(Extent::default(), Extent::then)
    }

    /// The size of a character of a data file, as it is printed after escaping.
    fn escaped(self, c: char) -> Extent {
        if !c.is_ascii() && characters::glyph(c) == Glyph::Missing {
            return self.plain(&characters::stand_in(c));
        }
        self.character(c)
    }

    pub fn character(self, c: char) -> Extent {
        if let Some(width) = (c as usize).checked_sub(32).and_then(|index| self.widths.get(index)) {
            let is_tall = "()[]{}/\\|$%*^".contains(c);
            let height = match c {
                _ if is_tall => 0.75,
                'a' | 'c' | 'e' | 'g' | 'm'..='s' | 'u'..='z' | ' ' | '.' | ',' | '-' => 0.44,
                _ => 0.7,
            };
            let descends = "gjpqyQ,;_#+<>".contains(c) || self.is_italic && "f4ß".contains(c);
            return Extent::new(
                *width,
                height,
                if is_tall {
                    0.25
                } else if descends {
                    0.2
                } else {
                    0.0
                },
            );
        }
        match c.nfd().next().filter(char::is_ascii_alphabetic).map(|base| self.character(base)) {
            Some(base) => {
                let is_below = c.nfd().any(|mark| ('\u{323}'..='\u{331}').contains(&mark));
                let depth = if is_below { Em(0.22) } else { base.depth };
                Extent { height: base.height + Em(0.22), depth, ..base }
            }
            None if "ßøøł–‘’“”„«»§\u{a0}".contains(c) => {
                Extent::new(self.character('n').width.0, 0.7, 0.2)
            }
            None if c.is_alphabetic() && c < '\u{2000}' && !"ÆŒæœ".contains(c) => {
                Extent::new(0.75, 0.7, 0.2)
            }
            None => Extent::new(1.05, 0.75, 0.2),
        }
    }
}
