//! A diagram as shapes, and as names that are not set yet.

use std::collections::BTreeSet;

use super::shape::{CanvasPoint, Form, PaintedShape, Stroke};
use crate::context::{Kind, Notation};
use crate::diagnostic::{Diagnostic, listed, quoted};
use crate::figure::labels::PlacedLabel;
use crate::figure::legend::Legend;
use crate::figure::tikz_options::option;
use crate::figure::{Diagram, Request};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::{Mm, point};
use crate::lattice::WithNodes;
use crate::page::{PT, Points};
use crate::render::colour::{Palette, Rgb};
use crate::render::numbers::{hundredths, thousandths};
use crate::render::pen::Pen;
use crate::render::{Preamble, appearance};

/// The shapes and the names of a diagram. Lengths are in millimetres from the top left corner of
/// the canvas.
#[derive(Debug)]
pub struct DisplayList {
    pub size: CanvasPoint,
    /// The edges and boxes, which a label's ground may hide.
    pub under: Vec<PaintedShape>,
    /// The leaders and nodes.
    pub over: Vec<PaintedShape>,
    pub texts: Vec<UnsetText>,
    pub palette: Palette,
}

/// The lines of one label or legend entry, which are flushed alike.
#[derive(Debug)]
pub struct UnsetText {
    pub lines: Vec<UnsetLine>,
    pub notation: Notation,
    pub size: Points,
    /// The share of a line's width that lies left of its place: 0, 0.5 or 1.
    pub flush: f64,
    /// The width that it was planned with, if it is to keep to one.
    pub width: Option<f64>,
    pub ground: Option<Ground>,
}

/// One line of a label as text, before its glyphs are chosen.
#[derive(Debug)]
pub struct UnsetLine {
    /// The text, with the document's macros expanded.
    pub text: String,
    pub is_italic: bool,
    /// A point on the baseline.
    pub at: CanvasPoint,
}

/// The white behind a label that masks edges. It is as wide as the text turns out, and a margin.
#[derive(Debug)]
pub struct Ground {
    pub top: f64,
    pub bottom: f64,
    pub margin: f64,
}

impl DisplayList {
    pub fn of(
        request: Request,
        diagram: &Diagram,
        preamble: &dyn Preamble,
        warnings: &mut Vec<Diagnostic>,
    ) -> Self {
        let (printed, canvas) = (&diagram.printed, appearance::canvas(&diagram.printed));
        let (notation, palette) = (request.context.notation, preamble.palette());
        let mut painter =
            Painter { diagram, preamble, notation, canvas, palette, unknown: BTreeSet::new() };
        let under = [painter.boxes(), painter.edges()].concat();
        let over = [painter.leaders(), painter.nodes()].concat();
        let labels = printed.labels.iter().chain(&printed.edge_labels);
        let mut texts: Vec<UnsetText> = labels.map(|label| painter.label(label)).collect();
        texts.extend(diagram.legend.iter().flat_map(|legend| painter.legend(legend)));
        let options = listed(painter.unknown.iter().map(|option| quoted(option)));
        warnings.extend((!options.is_empty()).then(|| {
            Diagnostic::warning(format!("only LaTeX can draw the style {options}"))
                .hint("a picture follows colours, the widths of lines, dashes and `double`")
        }));
        let size = [canvas.size().x, canvas.size().y].map(hundredths);
        Self { size, under, over, texts, palette: painter.palette }
    }
}

struct Painter<'a> {
    diagram: &'a Diagram,
    preamble: &'a dyn Preamble,
    notation: Notation,
    canvas: Rect,
    palette: Palette,
    /// The TikZ options that a picture cannot follow.
    unknown: BTreeSet<String>,
}

impl Painter<'_> {
    fn canvas_point(&self, p: Point) -> CanvasPoint {
        [p.x - self.canvas.min.x, self.canvas.max.y - p.y].map(hundredths)
    }

    fn rect(&self, Rect { min, max }: Rect, corner: Mm) -> Form {
        let (min, max) =
            (self.canvas_point(point(min.x, max.y)), self.canvas_point(point(max.x, min.y)));
        Form::Rect { min, max, corner: hundredths(corner) }
    }

    /// The options as they are when all overlays show, with the document's colours spelled out.
    fn options(&mut self, style: &[String]) -> Vec<String> {
        let mut options = self.diagram.styles.at_once(style);
        for option in &mut options {
            let (key, value) = option.split_once('=').unwrap_or(("color", option));
            let key = key.trim();
            match self.palette.colour(value).filter(|_| matches!(key, "color" | "draw" | "fill")) {
                Some(colour) => *option = format!("{key}={colour}"),
                None if Pen::knows(option) => {}
                None => _ = self.unknown.insert(option.clone()),
            }
        }
        options
    }

    /// The stroke of these options, where lines have this `width` on paper, and its gap if it is double.
    fn stroke(&self, options: &[String], width: Points) -> Option<(Stroke, Option<Mm>)> {
        let pen = Pen::of(options, width * self.diagram.printed.scale);
        let dashes = pen.dashes.into_iter().map(thousandths).collect();
        let solid = Stroke::solid(self.palette.colour(&pen.colour)?, thousandths(pen.width));
        Some((Stroke { dashes, ..solid }, pen.gap))
    }

    fn line(
        &mut self,
        Segment { from, to }: Segment,
        style: &[String],
        width: Points,
    ) -> Vec<PaintedShape> {
        let (options, from, to) =
            (self.options(style), self.canvas_point(from), self.canvas_point(to));
        let line = Form::Line { from, to };
        match self.stroke(&options, width) {
            None => Vec::new(),
            Some((stroke, None)) => vec![PaintedShape::stroked(line, stroke)],
            Some((stroke, Some(gap))) => {
                let both = Stroke { width: thousandths(2.0 * Mm(stroke.width) + gap), ..stroke };
                let between = PaintedShape::stroked(
                    Form::Path(line.steps()),
                    Stroke::solid(Rgb::WHITE, thousandths(gap)),
                );
                vec![PaintedShape::stroked(line, both), between]
            }
        }
    }

    /// The boxes of a nested diagram, and the lines between them.
    fn boxes(&mut self) -> Vec<PaintedShape> {
        let diagram = self.diagram;
        let Some((nesting, box_grid)) = diagram.node_layout.nesting().zip(diagram.printed.box_grid)
        else {
            return Vec::new();
        };
        let (coordinates, width) =
            (diagram.coordinates(), (appearance::EDGE_WIDTH * diagram.printed.scale).millimetres());
        let outline = |&rect: &Rect| {
            let stroke = Stroke::solid(Rgb::of_shares([0.35; 3]), thousandths(width));
            PaintedShape::stroked(self.rect(rect, box_grid.corner()), stroke)
        };
        let mut shapes: Vec<PaintedShape> = coordinates.boxes.iter().map(outline).collect();
        let styles = &diagram.styles.edges[nesting.inner_edges().len()..];
        for (&link, style) in coordinates.links.iter().zip(styles) {
            for mut shape in self.line(link, style, appearance::LINK_WIDTH) {
                shape.stroke.iter_mut().for_each(|stroke| stroke.has_round_ends = true);
                shapes.push(shape);
            }
        }
        shapes
    }

    fn edges(&mut self) -> Vec<PaintedShape> {
        let diagram = self.diagram;
        let edge = |(at, line): (usize, Segment)| {
            self.line(line, &appearance::edge_style(diagram, at), appearance::EDGE_WIDTH)
        };
        diagram.lines().into_iter().enumerate().flat_map(edge).collect()
    }

    fn leaders(&self) -> Vec<PaintedShape> {
        let (printed, points) = (&self.diagram.printed, self.diagram.points());
        let leader = |label: &PlacedLabel| {
            let from = label.node.entry(&points)?.on_paper(printed.cell);
            let line = Form::Line {
                from: self.canvas_point(from),
                to: self.canvas_point(from + label.offset),
            };
            let (stroke, _) = self.stroke(&["dotted".into()], appearance::NODE_WIDTH)?;
            Some(PaintedShape::stroked(Form::Path(line.steps()), stroke))
        };
        printed.labels.iter().filter(|label| label.has_leader).filter_map(leader).collect()
    }

    /// The fill of a node with these options. In TikZ, a bare colour changes the fill of a node
    /// that has one, as every dot does.
    fn fill(&self, options: &[String], is_dot: bool) -> Option<Rgb> {
        let is_filled = option(options, "fill").map_or(is_dot, |fill| fill != "none");
        let last = options
            .iter()
            .rev()
            .filter(|_| is_filled)
            .find_map(|own| own.strip_prefix("fill=").or_else(|| own.strip_prefix("color=")));
        let colour = last.map(|name| self.palette.colour(name).unwrap_or(Rgb::GREY));
        // Edges run to the centre of a dot, so it has to hide them.
        colour.or(is_dot.then_some(Rgb::WHITE))
    }

    fn nodes(&mut self) -> Vec<PaintedShape> {
        let (diagram, printed) = (self.diagram, &self.diagram.printed);
        let mut shapes = Vec::new();
        for (id, (p, outline)) in diagram.points().iter().zip(diagram.outlines()).with_nodes() {
            let options = self.options(&appearance::node_style(diagram, id));
            let fill = self.fill(&options, outline.is_none());
            let stroke = |width: Points| self.stroke(&options, width).map(|(stroke, _)| stroke);
            let shape = match outline {
                Some(rect) => PaintedShape {
                    form: self.rect(rect, appearance::CORNER * printed.scale),
                    fill,
                    stroke: stroke(appearance::EDGE_WIDTH)
                        .filter(|_| appearance::is_framed(printed, &options)),
                },
                None => {
                    let is_faint = id.index() >= diagram.lattice.concepts.len();
                    let radius =
                        printed.radius * if is_faint { appearance::FAINT_SIZE } else { 1.0 };
                    let centre = self.canvas_point(p.on_paper(printed.cell));
                    PaintedShape {
                        form: Form::Circle { centre, radius: thousandths(radius) },
                        fill,
                        stroke: stroke(appearance::NODE_WIDTH),
                    }
                }
            };
            shapes.extend((shape.fill.is_some() || shape.stroke.is_some()).then_some(shape));
        }
        shapes
    }

    fn row(&self, text: &str, notation: Notation, kind: Kind, at: Point) -> UnsetLine {
        let text =
            if notation == Notation::Tex { self.preamble.expanded(text) } else { text.into() };
        UnsetLine { text, is_italic: kind == Kind::Attributes, at: self.canvas_point(at) }
    }

    fn label(&self, label: &PlacedLabel) -> UnsetText {
        let (printed, notation) = (&self.diagram.printed, label.role.notation(self.notation));
        let row = |(index, text): (usize, &String)| {
            let at = appearance::baseline(label, printed, index);
            self.row(text, notation, label.kind_of_line(index), at)
        };
        let margin = PT * printed.scale;
        let Rect { min, max } = label.rect.padded(margin, margin);
        let (top, bottom, margin) =
            (self.canvas_point(max)[1], self.canvas_point(min)[1], hundredths(margin));
        UnsetText {
            lines: label.text.lines.iter().enumerate().map(row).collect(),
            notation,
            size: appearance::font_size(label, printed),
            flush: f64::from(label.anchor.x + 1) / 2.0,
            width: Some(hundredths(label.rect.size().x)),
            ground: (label.masked > 0).then_some(Ground { top, bottom, margin }),
        }
    }

    fn legend(&self, legend: &Legend) -> Vec<UnsetText> {
        let (size, mut texts) = (legend.font_size, Vec::new());
        let text = |lines: Vec<UnsetLine>, flush: f64, width: Option<f64>| UnsetText {
            lines,
            notation: self.notation,
            size,
            flush,
            width,
            ground: None,
        };
        for entry in &legend.entries {
            let row = |(line, at): (&String, Point)| self.row(line, self.notation, entry.kind, at);
            let key = self.row(&entry.key, self.notation, entry.kind, entry.key_end);
            let lines = entry.lines(size).map(row).collect();
            texts.push(text(vec![key], 1.0, None));
            texts.push(text(lines, 0.0, Some(hundredths(entry.text.size.x))));
        }
        texts
    }
}
