//! A display list with its names set: all that SVG, PDF and PNG paint, in the order of painting.

use super::cluster::Cluster;
use super::display_list::{DisplayList, UnsetText};
use super::fonts::PlacedGlyph;
use super::line::{Setter, TextLine};
use super::shape::{CanvasPoint, Form, PaintedShape, PathStep};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};
use crate::render::colour::Rgb;

/// The longest side of a page that readers of PDF open, in millimetres.
const LONGEST_SIDE: f64 = 5080.0;
/// Names of more bytes than this make a picture that takes seconds to write, and to open.
pub const MOST_TEXT: usize = 500_000;
/// By so many ems a label may be wider than planned, since labels keep more room than that.
pub const SLACK: f64 = 0.3;
/// A label that exceeds its `SLACK` is narrowed, but to no less than this share of its width.
const LEAST_SQUEEZE: f64 = 0.75;
/// The least white beside any ink, in millimetres.
const LEAST_MARGIN: f64 = 0.5;

/// The shapes and the set lines of one picture. Lengths are in millimetres.
pub struct Canvas {
    /// Its top left corner, which is the origin unless a name has turned out larger than planned.
    pub corner: CanvasPoint,
    pub size: CanvasPoint,
    pub shapes: Vec<PaintedShape>,
    pub lines: Vec<PlacedLine>,
}

/// A line of text in its place.
pub struct PlacedLine {
    pub clusters: Vec<Cluster>,
    /// What it says, without any style.
    pub text: String,
    /// A point on the baseline.
    pub at: CanvasPoint,
    /// The share of the line's width that lies left of `at`.
    pub flush: f64,
    pub width: f64,
    /// The length of an em.
    pub size: f64,
    pub is_italic: bool,
    pub has_stand_ins: bool,
}

impl PlacedLine {
    pub fn glyphs(&self) -> impl Iterator<Item = &PlacedGlyph> {
        self.clusters.iter().flat_map(|cluster| &cluster.glyphs)
    }
}

impl Canvas {
    pub fn of(display_list: &DisplayList, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let rows = display_list.texts.iter().flat_map(|text| &text.lines);
        if rows.map(|row| row.text.len()).sum::<usize>() > MOST_TEXT {
            return Err(Diagnostic::error(format!(
                "a picture takes names of up to {MOST_TEXT} bytes in all"
            ))
            .hint("use `labels=counts` or `max-names`"));
        }
        let (mut setter, mut too_wide) = (Setter::new(&display_list.palette), Vec::new());
        let (mut shapes, mut lines) = (display_list.under.clone(), Vec::new());
        for text in &display_list.texts {
            let (placed, fits) = set(text, &mut setter);
            too_wide.extend(widest(&placed).filter(|_| !fits).map(|line| quoted(&line.text)));
            shapes.extend(ground(text, &placed));
            lines.extend(placed);
        }
        shapes.extend(display_list.over.iter().cloned());
        let clusters = lines.iter().flat_map(|line| &line.clusters);
        let rules: Vec<PaintedShape> = clusters.flat_map(|cluster| cluster.rules.clone()).collect();
        let [corner, size] = extent(display_list.size, &lines, &rules)?;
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
fn set(text: &UnsetText, setter: &mut Setter) -> (Vec<PlacedLine>, bool) {
    let (notation, size) = (text.notation, text.size);
    let lines: Vec<TextLine> = text
        .lines
        .iter()
        .map(|row| setter.line(&row.text, notation, row.is_italic, size))
        .collect();
    let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
    let needed = text
        .width
        .map_or(1.0, |room| (room + SLACK * size.millimetres().0) / width.max(f64::EPSILON));
    let squeeze = needed.clamp(LEAST_SQUEEZE, 1.0);
    let placed = lines.iter().zip(&text.lines).map(|(line, row)| {
        let (width, [x, y]) = (line.width * squeeze, row.at);
        let start = [x - text.flush * width, y];
        PlacedLine {
            clusters: line.clusters.iter().map(|own| own.placed(start, 1.0, squeeze)).collect(),
            text: line.text.clone(),
            at: row.at,
            flush: text.flush,
            width,
            size: size.millimetres().0,
            is_italic: row.is_italic,
            has_stand_ins: line.has_stand_ins,
        }
    });
    (placed.collect(), needed >= LEAST_SQUEEZE)
}

fn widest(lines: &[PlacedLine]) -> Option<&PlacedLine> {
    lines.iter().max_by(|a, b| a.width.total_cmp(&b.width))
}

fn ground(text: &UnsetText, lines: &[PlacedLine]) -> Option<PaintedShape> {
    let (ground, line) = (text.ground.as_ref()?, widest(lines)?);
    let left = line.at[0] - line.flush * line.width;
    let min = [left - ground.margin, ground.top];
    let max = [left + line.width + ground.margin, ground.bottom];
    Some(PaintedShape::filled(Form::Rect { min, max, corner: 0.0 }, Rgb::WHITE))
}

/// The corner and the size of a canvas that is as large as planned, and holds all text.
fn extent(
    planned: CanvasPoint,
    lines: &[PlacedLine],
    rules: &[PaintedShape],
) -> Result<[CanvasPoint; 2]> {
    let glyphs = lines.iter().flat_map(PlacedLine::glyphs).filter_map(PlacedGlyph::ink).flatten();
    let rules = rules.iter().flat_map(|rule| rule.form.steps()).filter_map(PathStep::end);
    let (mut min, mut max) = ([0.0_f64; 2], planned);
    for canvas_point in glyphs.chain(rules) {
        min = [0, 1].map(|axis| min[axis].min(canvas_point[axis] - LEAST_MARGIN));
        max = [0, 1].map(|axis| max[axis].max(canvas_point[axis] + LEAST_MARGIN));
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
