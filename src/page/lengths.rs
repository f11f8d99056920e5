//! The room that a figure has, and TeX lengths.

use crate::geometry::{Em, Mm};
use std::fmt;
use std::ops::{Div, Mul};
use std::sync::LazyLock;

use regex::Regex;

/// One TeX point.
pub const PT: Mm = Mm(25.4 / 72.27);

/// The size of type, in TeX's points.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Points(pub f64);

impl Points {
    pub fn millimetres(self) -> Mm {
        self.0 * PT
    }
}

impl Mul<f64> for Points {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }
}

impl Mul<Em> for Points {
    type Output = Self;
    fn mul(self, ems: Em) -> Self {
        self * ems.0
    }
}

impl Div<f64> for Points {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self(self.0 / divisor)
    }
}

/// The bare number, as `\fontsize` takes it.
impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The dimensions of a document's page where a block stands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Page {
    pub text_width: Mm,
    pub column_width: Mm,
    pub line_width: Mm,
    pub text_height: Mm,
    pub paper: (Mm, Mm),
    /// The class's size option: 10, 11 or 12.
    pub base_size: u8,
    pub is_slide: bool,
}

impl Default for Page {
    /// The `article` class without options.
    fn default() -> Self {
        Self {
            text_width: 345.0 * PT,
            column_width: 345.0 * PT,
            line_width: 345.0 * PT,
            text_height: 550.0 * PT,
            paper: (Mm(215.9), Mm(279.4)),
            base_size: 10,
            is_slide: false,
        }
    }
}

impl Page {
    /// This page with a single column of this width, as inside a `minipage`.
    pub fn with_width(self, width: Mm) -> Self {
        Self { text_width: width, column_width: width, line_width: width, ..self }
    }

    /// The text height less a caption of a few lines, or less a slide's title and footer.
    pub fn figure_height(&self) -> Mm {
        self.text_height * self.figure_share()
    }

    /// The share of the text height that a figure may take.
    pub fn figure_share(&self) -> f64 {
        if self.is_slide { 0.76 } else { 0.9 }
    }

    /// The size of one of [`FONT_NAMES`].
    pub fn font_size(&self, index: usize) -> Points {
        let sizes = match self.base_size {
            ..=10 => [5.0, 7.0, 8.0, 9.0, 10.0, 12.0, 14.4],
            11 => [6.0, 8.0, 9.0, 10.0, 10.95, 12.0, 14.4],
            12.. => [6.0, 8.0, 10.0, 10.95, 12.0, 14.4, 17.28],
        };
        Points(sizes[index])
    }
}

/// LaTeX's commands for the sizes of type, from the smallest.
pub const FONT_NAMES: [&str; 7] =
    ["tiny", "scriptsize", "footnotesize", "small", "normalsize", "large", "Large"];

/// A length such as `8cm` or `0.45\linewidth`.
#[derive(Debug, Clone, PartialEq)]
pub struct Length {
    factor: f64,
    unit: String,
}

/// The length as TeX reads it.
impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.factor, self.unit)
    }
}

impl Length {
    pub fn parse(label_spec: &str) -> Option<Self> {
        static PATTERN: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"^([0-9]{1,6}\.?[0-9]*|\.[0-9]+)? *(?:true)?(\\?[a-z]+)$")
                .expect("a valid pattern")
        });
        let parts = PATTERN.captures(label_spec.trim())?;
        let factor = match parts.get(1) {
            Some(number) => number.as_str().parse().ok()?,
            None => parts[2].starts_with('\\').then_some(1.0)?,
        };
        let length = Self { factor, unit: parts[2].into() };
        length.unit_on(&Page::default()).map(|_| length)
    }

    /// The length on this page.
    pub fn on(&self, page: &Page) -> Mm {
        self.factor * self.unit_on(page).unwrap_or_default()
    }

    fn unit_on(&self, page: &Page) -> Option<Mm> {
        Some(match self.unit.as_str() {
            "mm" => Mm(1.0),
            "cm" => Mm(10.0),
            "in" => Mm(25.4),
            "pt" => PT,
            "bp" => Mm(25.4 / 72.0),
            "pc" => 12.0 * PT,
            "em" => f64::from(page.base_size) * PT,
            "ex" => 0.43 * f64::from(page.base_size) * PT,
            "\\linewidth" | "\\hsize" => page.line_width,
            "\\columnwidth" => page.column_width,
            "\\textwidth" => page.text_width,
            "\\textheight" => page.text_height,
            "\\paperwidth" => page.paper.0,
            "\\paperheight" => page.paper.1,
            _ => return None,
        })
    }
}
