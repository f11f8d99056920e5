//! How a line with TikZ options looks, for pictures that are drawn without TeX.

use super::colour;
use crate::geometry::Mm;
use crate::page::{PT, Points};

/// TikZ's names for widths, in points.
const WIDTHS: [(&str, f64); 7] = [
    ("ultra thin", 0.1),
    ("very thin", 0.2),
    ("thin", 0.4),
    ("semithick", 0.6),
    ("thick", 0.8),
    ("very thick", 1.2),
    ("ultra thick", 1.6),
];
/// TikZ's names for patterns, with the dashes and gaps in points. A dash of 0 is as long as it is wide.
const PATTERNS: [(&str, &[f64]); 9] = [
    ("solid", &[]),
    ("dashed", &[3.0, 3.0]),
    ("densely dashed", &[3.0, 2.0]),
    ("loosely dashed", &[3.0, 6.0]),
    ("dotted", &[0.0, 2.0]),
    ("densely dotted", &[0.0, 1.0]),
    ("loosely dotted", &[0.0, 4.0]),
    ("dash dot", &[3.0, 2.0, 0.0, 2.0]),
    ("dashdotted", &[3.0, 2.0, 0.0, 2.0]),
];
/// The gap between the two strokes of a `double` line, in points.
const DOUBLE_GAP: f64 = 0.6;

/// The colour, width and pattern of a line.
#[derive(Debug, PartialEq)]
pub struct Pen {
    /// The colour as `#rrggbb`, or `none`.
    pub colour: String,
    pub width: Mm,
    /// The lengths of its dashes and gaps in turn, or none if it is solid.
    pub dashes: Vec<Mm>,
    /// The distance between its two strokes, if it is double.
    pub gap: Option<Mm>,
}

impl Pen {
    /// The pen of a line of this `width` after these TikZ options. Unknown options change
    /// nothing.
    pub fn of(options: &[String], Points(mut width): Points) -> Self {
        let (mut colour, mut pattern, mut gap) = ("black", &[][..], None);
        for option in options {
            match option.split_once('=').unwrap_or((option, "")) {
                ("draw" | "color", value) if !value.is_empty() => colour = value,
                ("line width", value) => width = points(value).unwrap_or(width),
                ("double", _) => gap = gap.or(Some(DOUBLE_GAP)),
                ("double distance", value) => gap = points(value).or(Some(DOUBLE_GAP)),
                (name, "") if colour::is_known(name) => colour = name,
                (name, _) => {
                    width = WIDTHS.iter().find(|own| own.0 == name).map_or(width, |own| own.1);
                    pattern =
                        PATTERNS.iter().find(|own| own.0 == name).map_or(pattern, |own| own.1);
                }
            }
        }
        Self {
            colour: if colour == "none" { colour.into() } else { colour::css(colour) },
            width: width * PT,
            dashes: pattern
                .iter()
                .map(|&dash| if dash == 0.0 { width } else { dash } * PT)
                .collect(),
            gap: gap.map(|gap| gap * PT),
        }
    }

    /// Whether a picture follows this option, which is not a colour.
    pub fn knows(option: &str) -> bool {
        match option.split_once('=').unwrap_or((option, "")) {
            ("draw" | "fill", "none") | ("draw" | "double", "") => true,
            ("line width" | "double distance", value) => points(value).is_some(),
            (name, _) => {
                WIDTHS.iter().any(|own| own.0 == name) || PATTERNS.iter().any(|own| own.0 == name)
            }
        }
    }
}

/// Reads a length in points. TikZ takes a bare number for points.
fn points(length: &str) -> Option<f64> {
    let units = [("pt", 1.0), ("mm", Mm(1.0) / PT), ("cm", Mm(10.0) / PT), ("", 1.0)];
    let number = |(unit, size): (&str, f64)| {
        Some(length.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size)
    };
    units.into_iter().find_map(number).filter(|points| (0.0..1e3).contains(points))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pen(style: &str) -> Pen {
        Pen::of(&style.split(", ").map(String::from).collect::<Vec<_>>(), Points(0.5))
    }

    #[test]
    fn later_options_win() {
        let dashes = vec![0.8 * PT, 2.0 * PT];
        let expected = Pen { colour: "#ff0000".into(), width: 0.8 * PT, dashes, gap: None };
        assert_eq!(pen("draw=blue, dashed, red, dotted, line width=2mm, thick"), expected);
    }

    #[test]
    fn unknown_options_leave_a_plain_line() {
        let plain = Pen { colour: "#000000".into(), width: 0.5 * PT, dashes: vec![], gap: None };
        assert_eq!(pen("->, ours, line width=\\wide"), plain);
        assert_eq!(pen("double distance=2pt").gap, Some(2.0 * PT));
    }
}
