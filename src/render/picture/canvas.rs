//! A scene with its names set: all that SVG, PDF and PNG paint, in the order of painting.

use super::cluster::Cluster;
use super::fonts::Glyph;
use super::line::{Line, Setter};
use super::scene::{Scene, Text};
use super::shape::{Form, Shape, Spot, Step};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::render::colour::Rgb;

/// The longest side of a page that readers of PDF open, in millimetres.
const LONGEST_SIDE: f64 = 5080.0;
/// Names of more bytes than this make a picture that takes seconds to write, and to open.
pub const MOST_TEXT: usize = 500_000;
/// By so many ems a label may be wider than planned, since labels keep more room than that.
pub const SLACK: f64 = 0.3;
/// A label that is wider still is narrowed, but to no less than this share of its width.
const LEAST_SQUEEZE: f64 = 0.75;
/// The least white beside any ink, in millimetres.
const LEAST_MARGIN: f64 = 0.5;

/// Lengths are in millimetres.
pub struct Canvas {
    /// Its top left corner, which is the origin unless a name has turned out larger than planned.
    pub corner: Spot,
    pub size: Spot,
    pub shapes: Vec<Shape>,
    pub lines: Vec<Placed>,
}

/// A line of text in its place.
pub struct Placed {
    pub clusters: Vec<Cluster>,
    /// What it says, without any style.
    pub text: String,
    /// A place on its baseline, and the share of its width that lies left of that.
    pub at: Spot,
    pub flush: f64,
    pub width: f64,
    /// The length of an em.
    pub size: f64,
    pub is_italic: bool,
    pub has_stand_ins: bool,
}

impl Placed {
    pub fn glyphs(&self) -> impl Iterator<Item = &Glyph> {
        self.clusters.iter().flat_map(|cluster| &cluster.glyphs)
    }
}

impl Canvas {
    pub fn of(scene: &Scene, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let rows = scene.texts.iter().flat_map(|text| &text.lines);
        if rows.map(|row| row.text.len()).sum::<usize>() > MOST_TEXT {
            return Err(Diagnostic::error(format!(
                "a picture takes names of up to {MOST_TEXT} bytes in all"
            ))
            .hint("use `labels=counts` or `max-names`"));
        }
        let (mut setter, mut too_wide) = (Setter::new(&scene.palette), Vec::new());
        let (mut shapes, mut lines) = (scene.under.clone(), Vec::new());
        for text in &scene.texts {
            let (placed, fits) = set(text, &mut setter);
            too_wide.extend(widest(&placed).filter(|_| !fits).map(|line| quoted(&line.text)));
            shapes.extend(ground(text, &placed));
            lines.extend(placed);
        }
        shapes.extend(scene.over.iter().cloned());
        let clusters = lines.iter().flat_map(|line| &line.clusters);
        let rules: Vec<Shape> = clusters.flat_map(|cluster| cluster.rules.clone()).collect();
        let [corner, size] = extent(scene.size, &lines, &rules)?;
        shapes.extend(rules);
        warnings.extend(setter.warnings());
        warnings.extend((!too_wide.is_empty()).then(|| {
            Diagnostic::warning(format!("too little room was planned for {}", listed(too_wide)))
                .hint(
                    "run dimtex, LaTeX and dimtex on the document, so that its names are measured",
                )
        }));
        Ok(Self { corner, size, shapes, lines })
    }
}

/// The lines of a text in their places, and whether they keep to its width.
fn set(text: &Text, setter: &mut Setter) -> (Vec<Placed>, bool) {
    let (notation, size) = (text.notation, text.size);
    let lines: Vec<Line> = text
        .lines
        .iter()
        .map(|row| setter.line(&row.text, notation, row.is_italic, size))
        .collect();
    let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
    let needed = text
        .width
        .map_or(1.0, |room| (room + SLACK * size.millimetres()) / width.max(f64::EPSILON));
    let squeeze = needed.clamp(LEAST_SQUEEZE, 1.0);
    let placed = lines.iter().zip(&text.lines).map(|(line, row)| {
        let (width, [x, y]) = (line.width * squeeze, row.at);
        let start = [x - text.flush * width, y];
        Placed {
            clusters: line.clusters.iter().map(|own| own.placed(start, 1.0, squeeze)).collect(),
            text: line.text.clone(),
            at: row.at,
            flush: text.flush,
            width,
            size: size.millimetres(),
            is_italic: row.is_italic,
            has_stand_ins: line.has_stand_ins,
        }
    });
    (placed.collect(), needed >= LEAST_SQUEEZE)
}

fn widest(lines: &[Placed]) -> Option<&Placed> {
    lines.iter().max_by(|a, b| a.width.total_cmp(&b.width))
}

fn ground(text: &Text, lines: &[Placed]) -> Option<Shape> {
    let (ground, line) = (text.ground.as_ref()?, widest(lines)?);
    let left = line.at[0] - line.flush * line.width;
    let min = [left - ground.margin, ground.top];
    let max = [left + line.width + ground.margin, ground.bottom];
    Some(Shape::filled(Form::Rect { min, max, corner: 0.0 }, Rgb::WHITE))
}

/// The corner and the size of a canvas that is as large as planned, and holds all text.
fn extent(planned: Spot, lines: &[Placed], rules: &[Shape]) -> Result<[Spot; 2]> {
    let glyphs = lines.iter().flat_map(Placed::glyphs).filter_map(Glyph::ink).flatten();
    let rules = rules.iter().flat_map(|rule| rule.form.steps()).filter_map(Step::end);
    let (mut min, mut max) = ([0.0_f64; 2], planned);
    for spot in glyphs.chain(rules) {
        min = [0, 1].map(|axis| min[axis].min(spot[axis] - LEAST_MARGIN));
        max = [0, 1].map(|axis| max[axis].max(spot[axis] + LEAST_MARGIN));
    }
    let size = [0, 1].map(|axis| max[axis] - min[axis]);
    if !size.iter().all(|side| (0.0..=LONGEST_SIDE).contains(side)) {
        let [width, height] = size;
        return Err(Diagnostic::error(format!(
            "the picture would be {width:.0} by {height:.0} mm; the limit is {LONGEST_SIDE} mm a side"
        ))
        .hint("set a smaller `width` or `height`"));
    }
    Ok([min, size])
}
