//! One formula, set by RaTeX with the rules of TeX. Lengths are in ems.

use ratex_font::{FontId, katex_ttf_glyph_char};
use ratex_layout::{LayoutOptions, layout, to_display_list, validate_layout};
use ratex_types::color::Color;
use ratex_types::display_item::DisplayItem;
use ratex_types::math_style::MathStyle;
use ratex_types::path_command::PathCommand;

use super::cluster::Cluster;
use super::fonts::{Face, PlacedGlyph};
use super::shape::{CanvasPoint, Form, PaintedShape, PathStep, Stroke};
use crate::diagnostic::quoted;
use crate::render::colour::{Palette, Rgb};
use crate::tex::Cursor;

/// The bytes of the longest formula that is set. A longer one would take long, and no name has one.
const LONGEST: usize = 2000;
/// The width of TeX's rules in maths.
const RULE: f64 = 0.04;
/// Commands that RaTeX lacks, and what stands in for each.
const STAND_INS: [(&str, &str); 11] = [
    ("\\ensuremath", ""),
    ("\\protect", ""),
    ("\\xspace", ""),
    ("\\mbox", "\\text"),
    ("\\textsc", "\\text"),
    ("\\textsl", "\\textit"),
    ("\\mathds", "\\mathbb"),
    ("\\mathbbm", "\\mathbb"),
    ("\\nicefrac", "\\frac"),
    ("\\sfrac", "\\frac"),
    ("\\mathnormal", ""),
];
/// The environments that a name may use. In `alignedat`, RaTeX would make any number of columns.
const ENVIRONMENTS: &str = "matrix smallmatrix pmatrix bmatrix Bmatrix vmatrix Vmatrix array subarray cases aligned gathered";
/// The commands that define macros. They are refused, since a macro can double a formula in each step.
const DEFINING: [&str; 9] = [
    "\\def",
    "\\gdef",
    "\\edef",
    "\\xdef",
    "\\let",
    "\\futurelet",
    "\\newcommand",
    "\\renewcommand",
    "\\providecommand",
];

/// The formula in this `colour`, or the reason why it cannot be set.
pub fn set(tex: &str, colour: Rgb, palette: &Palette) -> Result<Cluster, String> {
    let nodes = ratex_parser::parse(&prepared(tex, palette)?).map_err(|fault| fault.message)?;
    let [red, green, blue] = colour.0.map(|part| f32::from(part) / 255.0);
    let color = Color::rgb(red, green, blue);
    let tree = layout(&nodes, &LayoutOptions { style: MathStyle::Text, color, ..<_>::default() });
    validate_layout(&tree)?;
    let list = to_display_list(&tree);
    let mut cluster = Cluster { width: tree.width, ..Cluster::default() };
    for item in &list.items {
        add(item, list.height, &mut cluster)?;
    }
    Ok(cluster)
}

/// The formula in RaTeX's dialect, which has other names for a few commands and for colours.
fn prepared(tex: &str, palette: &Palette) -> Result<String, String> {
    if tex.len() > LONGEST {
        return Err(format!("it is longer than {LONGEST} bytes"));
    }
    let (mut prepared, mut cursor) = (String::new(), Cursor::new(tex));
    while let Some(token) = cursor.next() {
        if DEFINING.contains(&token) {
            return Err("it defines a macro".into());
        }
        let opens = |name: &str| cursor.clone().group() == Some(name);
        if token == "\\begin" && !ENVIRONMENTS.split(' ').any(opens) {
            return Err("its environment is not one for a name".into());
        }
        match STAND_INS.iter().find(|own| own.0 == token) {
            Some((_, stand_in)) => prepared.extend([stand_in, " "]),
            None => prepared += token,
        }
        if matches!(token, "\\color" | "\\textcolor")
            && let Some(name) = cursor.group()
        {
            let colour = palette.colour(name).ok_or(format!("{} is no colour", quoted(name)))?;
            prepared += &format!("{{{colour}}}");
        }
    }
    Ok(prepared)
}

/// Adds an item, whose y is counted from `height` above the baseline.
fn add(item: &DisplayItem, height: f64, cluster: &mut Cluster) -> Result<(), String> {
    let rgb = |own: &Color| Rgb::of_shares([own.r, own.g, own.b].map(f64::from));
    let bar = |x: f64, y: f64, width: f64, thickness: f64| Form::Rect {
        min: [x, y - height],
        max: [x + width, y - height + thickness],
        corner: 0.0,
    };
    match item {
        DisplayItem::GlyphPath { x, y, scale, font, char_code, color } => {
            let glyph = glyph(font, *char_code)?;
            let (at, size) = ([*x, y - height], glyph.size * scale);
            cluster.glyphs.push(PlacedGlyph { at, size, colour: rgb(color), ..glyph });
        }
        DisplayItem::Line { x, y, width, thickness, color, .. } => {
            let form = bar(*x, y - thickness / 2.0, *width, *thickness);
            cluster.rules.push(PaintedShape::filled(form, rgb(color)));
        }
        DisplayItem::Rect { x, y, width, height, color } => {
            cluster.rules.push(PaintedShape::filled(bar(*x, *y, *width, *height), rgb(color)));
        }
        DisplayItem::Path { x, y, commands, fill, color } => {
            let form = Form::Path(commands.iter().map(|own| step(own, [*x, y - height])).collect());
            cluster.rules.push(match fill {
                true => PaintedShape::filled(form, rgb(color)),
                false => PaintedShape::stroked(form, Stroke::solid(rgb(color), RULE)),
            });
        }
    }
    Ok(())
}

fn glyph(font: &str, code: u32) -> Result<PlacedGlyph, String> {
    let c = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    let in_font = FontId::parse(font).map_or(c, |id| katex_ttf_glyph_char(id, code));
    let own = Face::named(font).and_then(|face| face.glyph(in_font));
    let others = [Face::ROMAN, Face::SYMBOLS, Face::FALLBACK];
    own.or_else(|| others.into_iter().find_map(|face| face.glyph(c)))
        .ok_or_else(|| format!("no font has `{c}` (U+{code:04X})"))
}

fn step(command: &PathCommand, [left, top]: CanvasPoint) -> PathStep {
    let at = |x: f64, y: f64| [left + x, top + y];
    match *command {
        PathCommand::MoveTo { x, y } => PathStep::Move(at(x, y)),
        PathCommand::LineTo { x, y } => PathStep::Line(at(x, y)),
        PathCommand::QuadTo { x1, y1, x, y } => PathStep::Quad(at(x1, y1), at(x, y)),
        PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
            PathStep::Cubic(at(x1, y1), at(x2, y2), at(x, y))
        }
        PathCommand::Close => PathStep::Close,
    }
}
