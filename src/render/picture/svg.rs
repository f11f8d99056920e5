//! A canvas as SVG.
//!
//! Word, Inkscape and librsvg ignore a font that is embedded as such, so the glyphs are outlines.
//! Over them lies each line as transparent text, to be searched, selected and read aloud.

use std::collections::BTreeSet;
use std::fmt;

use super::canvas::{Canvas, PlacedLine};
use super::fonts::{Face, PlacedGlyph};
use super::shape::{CanvasPoint, Form, PaintedShape, PathStep};
use crate::render::colour::Rgb;
use crate::render::escape;

const NAMESPACES: &str =
    r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;

/// A number with at most so many decimals.
struct Rounded(f64, usize);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{:.*}", self.1, self.0);
        let text = text.trim_end_matches('0').trim_end_matches('.');
        f.write_str(if text == "-0" { "0" } else { text })
    }
}

fn length(value: f64) -> Rounded {
    Rounded(value, 3)
}

pub fn write(canvas: &Canvas) -> String {
    let ([left, top], [width, height]) = (canvas.corner.map(length), canvas.size.map(length));
    let mut lines = vec![
        format!(
            r#"<svg {NAMESPACES} width="{width}mm" height="{height}mm" viewBox="{left} {top} {width} {height}">"#
        ),
        format!(r#"<rect x="{left}" y="{top}" width="100%" height="100%" fill="white"/>"#),
    ];
    lines.extend(canvas.shapes.iter().map(shape));
    let outlined = canvas.lines.iter().filter(|line| !line.has_stand_ins);
    let glyphs: Vec<&PlacedGlyph> =
        outlined.flat_map(PlacedLine::glyphs).filter(|glyph| glyph.ink().is_some()).collect();
    let used: BTreeSet<(Face, u16)> = glyphs.iter().map(|glyph| (glyph.face, glyph.id)).collect();
    lines.push("<defs>".into());
    lines.extend(used.into_iter().map(|(face, id)| {
        format!(r#"<path id="{}" d="{}"/>"#, name(face, id), path(&face.outline(id)))
    }));
    lines.push("</defs>".into());
    lines.extend(glyphs.into_iter().map(glyph));
    lines.push(r#"<g font-family="serif">"#.into());
    lines.extend(canvas.lines.iter().map(text));
    lines.push("</g>\n</svg>\n".into());
    lines.join("\n")
}

/// The id of a glyph. It is the same in every picture, so that several can share one page of HTML.
fn name(face: Face, id: u16) -> String {
    format!("dimtex-{}-{id}", face.index())
}

fn path(steps: &[PathStep]) -> String {
    let canvas_point = |[x, y]: CanvasPoint| format!("{} {}", length(x), length(y));
    let step = |step: &PathStep| match *step {
        PathStep::Move(p) => format!("M{}", canvas_point(p)),
        PathStep::Line(p) => format!("L{}", canvas_point(p)),
        PathStep::Quad(a, p) => format!("Q{} {}", canvas_point(a), canvas_point(p)),
        PathStep::Cubic(a, b, p) => {
            format!("C{} {} {}", canvas_point(a), canvas_point(b), canvas_point(p))
        }
        PathStep::Close => "Z".into(),
    };
    steps.iter().map(step).collect()
}

fn shape(PaintedShape { form, fill, stroke }: &PaintedShape) -> String {
    let mut element = match *form {
        Form::Line { from, to } => {
            let ([x1, y1], [x2, y2]) = (from.map(length), to.map(length));
            format!(r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}""#)
        }
        Form::Circle { centre, radius } => {
            let [x, y] = centre.map(length);
            format!(r#"<circle cx="{x}" cy="{y}" r="{}""#, length(radius))
        }
        Form::Rect { min, max, corner } => {
            let ([x, y], [width, height]) =
                (min.map(length), [0, 1].map(|axis| length(max[axis] - min[axis])));
            let corner =
                if corner > 0.0 { format!(r#" rx="{}""#, length(corner)) } else { String::new() };
            format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"{corner}"#)
        }
        Form::Path(ref steps) => format!(r#"<path d="{}""#, path(steps)),
    };
    element += &format!(r#" fill="{}""#, fill.map_or("none".into(), |fill| fill.to_string()));
    if let Some(stroke) = stroke {
        element +=
            &format!(r#" stroke="{}" stroke-width="{}""#, stroke.colour, length(stroke.width));
        if !stroke.dashes.is_empty() {
            let dashes = Vec::from_iter(stroke.dashes.iter().map(|&dash| length(dash).to_string()));
            element += &format!(r#" stroke-dasharray="{}""#, dashes.join(" "));
        }
        if stroke.has_round_ends {
            element += r#" stroke-linecap="round""#;
        }
    }
    element + "/>"
}

fn glyph(glyph: &PlacedGlyph) -> String {
    let [a, b, c, d, x, y] = glyph.matrix();
    let ([a, b, c, d], [x, y]) = ([a, b, c, d].map(|own| Rounded(own, 6)), [x, y].map(length));
    let fill = match glyph.colour {
        Rgb::BLACK => String::new(),
        colour => format!(r#" fill="{colour}""#),
    };
    let name = name(glyph.face, glyph.id);
    format!(r##"<use xlink:href="#{name}" transform="matrix({a} {b} {c} {d} {x} {y})"{fill}/>"##)
}

/// A line as transparent text. One with a character that no font here has is shown instead, since
/// the viewer may have a font for it.
fn text(line: &PlacedLine) -> String {
    let ([x, y], size) = (line.at.map(length), length(line.size));
    let anchor = ["start", "middle", "end"][((2.0 * line.flush) as usize).min(2)];
    let slant = if line.is_italic { r#" font-style="italic""# } else { "" };
    let hidden = match line.has_stand_ins {
        true => String::new(),
        false => format!(r#" textLength="{}" fill-opacity="0""#, length(line.width.max(0.0))),
    };
    let text = escape::xml(&line.text);
    format!(
        r#"<text x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}"{hidden}{slant}>{text}</text>"#
    )
}
