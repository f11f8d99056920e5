//! What templates see. These names are a promise to authors of templates: see docs/templates.md.

use serde_json::{Value, json};

use super::escape::{self, TexEscaper};
use super::pen::Pen;
use super::readable::{self, Run};
use super::{colour, nested};
use crate::context::Notation;
use crate::diagnostic::Result;
use crate::figure::labels::{Kind, Label, Role};
use crate::figure::legend::Legend;
use crate::figure::picture::Picture;
use crate::figure::styles::option;
use crate::figure::text::LINE_HEIGHT;
use crate::figure::{Diagram, Request};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::{self, point};
use crate::lattice::Edge;
use crate::page::{PT, Points};

/// White space around a picture, in millimetres.
const CANVAS_MARGIN: f64 = 1.5;
/// The radius of the corners of a frame around a name, in millimetres.
pub const CORNER: f64 = 0.5;
/// The widths of an edge and of the rim of a node on paper, in points.
pub const EDGE_WIDTH: f64 = 0.5;
pub const NODE_WIDTH: f64 = 0.6;
/// The colour of the pairs in a nested diagram that are no concepts, and of their edges.
const FAINT: &str = "black!50";

/// A number that prints without `.0` if it is whole.
pub fn exact(value: f64) -> Value {
    if value == value.round() { json!(value as i64) } else { json!(value) }
}

pub fn rounded(value: f64, scale: f64) -> Value {
    exact((value * scale).round() / scale)
}

pub fn millimetres(value: f64) -> Value {
    rounded(value, 100.0)
}

pub fn diagram(request: Request, diagram: &Diagram, escaper: &mut TexEscaper) -> Value {
    let (context, lattice, picture) = (request.context, &diagram.lattice, &diagram.picture);
    let canvas = canvas(picture);
    let on_canvas = |p: Point| point(p.x - canvas.min.x, canvas.max.y - p.y);
    let points = diagram.points();
    // TeX's numbers end at 16383, so the cells of a very fine grid are counted in hundreds.
    let unit = if points.iter().any(|p| p.length() > 10_000.0) { 100.0 } else { 1.0 };
    let (outlines, lines, edge_width) =
        (diagram.outlines(), diagram.lines(), EDGE_WIDTH * picture.scale);
    let spot =
        |p: Point| json!({"left": millimetres(on_canvas(p).x), "top": millimetres(on_canvas(p).y)});
    let node = |(id, p): (usize, &geometry::Point)| {
        let (concept, at) = (lattice.concepts.get(id), on_canvas(p.on_paper(picture.cell)));
        let style = &node_style(diagram, id);
        let shown = &diagram.styles.at_once(style);
        let outline = outlines[id].map(|rect| {
            let mut outline = on_canvas_rect(rect, &on_canvas);
            outline["framed"] = json!(is_framed(picture, shown));
            outline["filled"] = json!(option(shown, "fill").is_some_and(|fill| fill != "none"));
            outline
        });
        json!({
            "id": id,
            "outline": outline,
            "x": rounded(p.x / unit, 1e4),
            "y": rounded(p.y / unit, 1e4),
            "left": millimetres(at.x),
            "top": millimetres(at.y),
            "faint": concept.is_none(),
            "objects": concept.map_or(0, |_| lattice.own_objects(id).count_ones(..)),
            "attributes": concept.map_or(0, |_| lattice.own_attributes(id).count_ones(..)),
            "support": concept.map_or(0, |concept| concept.extent.count_ones(..)),
            "style": tikz_options(style),
            "fill": colour::css(option(shown, "fill").unwrap_or("white")),
            "stroke": stroke(diagram, style),
        })
    };
    let edge = |((at, &(lower, upper)), line): ((usize, &Edge), &Segment)| {
        let style = &edge_style(diagram, at);
        let pen = Pen::of(&diagram.styles.at_once(style), edge_width);
        json!({
            "lower": lower,
            "upper": upper,
            "from": spot(line.from),
            "to": spot(line.to),
            "style": tikz_options(style),
            "stroke": pen.colour,
            "width": rounded(pen.width, 1e3),
            "dashes": pen.dashes.iter().map(|&dash| rounded(dash, 1e3)).collect::<Vec<_>>(),
            "gap": pen.gap.map(|gap| rounded(gap, 1e3)),
            "faint": *style == faint_edge(picture),
        })
    };
    let line_height = picture.font_size * LINE_HEIGHT;
    let [labels, of_boxes] = [false, true].map(|is_outer| -> Vec<Value> {
        let own = picture.labels.iter().filter(|own| (own.role == Role::Outer) == is_outer);
        own.map(|placed| label(placed, picture, &on_canvas, escaper)).collect()
    });
    let edge_label = |placed: &Label| {
        let (mut own, centre) = (label(placed, picture, &on_canvas, escaper), placed.rect.centre());
        own.as_object_mut().map(|fields| fields.remove("node"));
        (own["edge"], own["x"], own["y"]) =
            (json!(placed.node), millimetres(centre.x), millimetres(centre.y));
        own
    };
    let edge_labels: Vec<Value> = picture.edge_labels.iter().map(edge_label).collect();

    json!({
        "objects": context.objects.len(),
        "attributes": context.attributes.len(),
        "cell": {"width": rounded(picture.cell.x * unit, 1e4), "height": rounded(picture.cell.y * unit, 1e4)},
        "diameter": rounded(2.0 * picture.radius, 1e3),
        "circle_size": rounded(2.0 * picture.radius / (picture.cell.x * unit), 1e4),
        "font_size": exact(picture.font_size.0),
        "line_height": rounded(line_height.0, 100.0),
        "edge_font_size": exact(picture.edge_font_size.0),
        "edge_line_height": rounded(picture.edge_font_size.0 * LINE_HEIGHT, 100.0),
        "names": outlines.iter().any(Option::is_some).then(|| {
            json!({"framed": picture.has_frames, "corner": millimetres(CORNER * picture.scale)})
        }),
        "scale": rounded(picture.scale, 1e3),
        "strokes": {"node": rounded(NODE_WIDTH * picture.scale, 100.0), "edge": rounded(edge_width, 100.0)},
        "frame": (!diagram.styles.overlays.is_empty()).then(|| {
            let Rect { min, max } = picture.bounds;
            format!("({:.2}mm,{:.2}mm) rectangle ({:.2}mm,{:.2}mm)", min.x, min.y, max.x, max.y)
        }),
        "canvas": {
            "width": millimetres(canvas.size().x),
            "height": millimetres(canvas.size().y),
            "font_size": rounded(picture.font_size.millimetres(), 1e3),
            "edge_font_size": rounded(picture.edge_font_size.millimetres(), 1e3),
        },
        "nodes": points.iter().enumerate().map(node).collect::<Vec<_>>(),
        "edges": diagram.edges().iter().enumerate().zip(&lines).map(edge).collect::<Vec<_>>(),
        "masks": picture.labels.iter().chain(&picture.edge_labels).any(|label| label.masked > 0),
        "labels": labels,
        "edge_labels": edge_labels,
        "nested": nested::variables(diagram, unit, of_boxes, &on_canvas),
        "legend": diagram.legend.as_ref().map(|found| legend(found, &on_canvas, escaper)),
    })
}

/// The picture with its margin.
pub fn canvas(picture: &Picture) -> Rect {
    picture.bounds.padded(CANVAS_MARGIN, CANVAS_MARGIN)
}

/// The TikZ options of a node, which may be no concept.
pub fn node_style(diagram: &Diagram, node: usize) -> Vec<String> {
    let faint = || vec![format!("draw={FAINT}"), format!("fill={FAINT}")];
    diagram.styles.nodes.get(node).cloned().unwrap_or_else(faint)
}

/// The TikZ options of an edge, whose ends may be no concepts.
pub fn edge_style(diagram: &Diagram, edge: usize) -> Vec<String> {
    let ((lower, upper), own) = (diagram.edges()[edge], diagram.styles.edges[edge].clone());
    let is_faint = lower.max(upper) >= diagram.lattice.concepts.len();
    if is_faint { [faint_edge(&diagram.picture), own].concat() } else { own }
}

fn faint_edge(picture: &Picture) -> Vec<String> {
    vec![format!("draw={FAINT}"), format!("line width={:.1}pt", 0.3 * picture.scale)]
}

/// Whether a name that is a node, and has these options, has a frame.
pub fn is_framed(picture: &Picture, options: &[String]) -> bool {
    picture.has_frames || options.iter().any(|own| own == "draw" || own.starts_with("draw="))
}

pub fn font_size(label: &Label, picture: &Picture) -> Points {
    if label.role == Role::Edge { picture.edge_font_size } else { picture.font_size }
}

/// Where a line of a label stands: on its baseline, at the side to which it is flushed.
pub fn baseline(label: &Label, picture: &Picture, line: usize) -> Point {
    let x = match label.anchor.x {
        -1 => label.rect.min.x,
        0 => label.rect.centre().x,
        _ => label.rect.max.x,
    };
    let line_height = (font_size(label, picture) * LINE_HEIGHT).millimetres();
    point(x, label.rect.max.y - label.text.ascent - line as f64 * line_height)
}

fn on_canvas_rect(rect: Rect, on_canvas: &dyn Fn(Point) -> Point) -> Value {
    let corner = on_canvas(point(rect.min.x, rect.max.y));
    let [left, top, width, height] =
        [corner.x, corner.y, rect.size().x, rect.size().y].map(millimetres);
    json!({"left": left, "top": top, "width": width, "height": height})
}

/// The colour of a line with these options.
pub fn stroke(diagram: &Diagram, style: &[String]) -> String {
    Pen::of(&diagram.styles.at_once(style), 0.0).colour
}

fn label(
    label: &Label,
    picture: &Picture,
    on_canvas: &dyn Fn(Point) -> Point,
    escaper: &mut TexEscaper,
) -> Value {
    let ground = label.rect.padded(PT * picture.scale, PT * picture.scale);
    // Names in the place of nodes are held by their last baseline, so that those on a level line up.
    let (anchor, offset) = match label.outline {
        Some(_) => ("base", point(0.0, label.text.descent - label.text.size.y / 2.0)),
        None => (label.anchor.name(), label.offset),
    };
    let (side, align) = match label.anchor.x {
        -1 => ("right", "left"),
        0 => ("center", "center"),
        _ => ("left", "right"),
    };
    let tex = escaper.lines(label);
    let line = |(index, text): (usize, &String)| {
        let at = on_canvas(baseline(label, picture, index));
        let runs = runs(text, label.role.notation(escaper.notation), label.kind_of_line(index));
        json!({"tex": tex[index], "xml": escape::xml(text), "runs": runs, "left": millimetres(at.x), "top": millimetres(at.y)})
    };
    json!({
        "node": label.node,
        "kind": label_kind(label),
        "text": tex.join("\\\\ "),
        "lines": label.text.lines.iter().enumerate().map(line).collect::<Vec<_>>(),
        "anchor": anchor,
        "is_node": label.outline.is_some(),
        "side": side,
        "align": align,
        "dx": millimetres(offset.x),
        "dy": millimetres(offset.y),
        "leader": label.has_leader,
        "masks": label.masked > 0,
        "ground": on_canvas_rect(ground, on_canvas),
    })
}

fn legend(legend: &Legend, on_canvas: &dyn Fn(Point) -> Point, escaper: &mut TexEscaper) -> Value {
    let (line_height, mut texts) = (legend.font_size * LINE_HEIGHT, Vec::new());
    for entry in &legend.entries {
        let below =
            |line: usize| entry.start - point(0.0, (line_height * line as f64).millimetres());
        let lines =
            entry.text.lines.iter().enumerate().map(|(line, text)| (text, below(line), false));
        for (text, at, is_key) in [(&entry.key, entry.key_end, true)].into_iter().chain(lines) {
            texts.push(json!({
                "kind": kind(entry.kind),
                "key": is_key,
                "tex": escaper.escape(text),
                "xml": escape::xml(text),
                "runs": runs(text, escaper.notation, entry.kind),
                "x": millimetres(at.x),
                "y": millimetres(at.y),
                "left": millimetres(on_canvas(at).x),
                "top": millimetres(on_canvas(at).y),
            }));
        }
    }
    json!({
        "font_size": exact(legend.font_size.0),
        "line_height": rounded(line_height.0, 100.0),
        "canvas_font_size": rounded(legend.font_size.millimetres(), 1e3),
        "texts": texts,
    })
}

fn runs(name: &str, notation: Notation, kind: Kind) -> Value {
    let run = |Run { text, style }| json!({"xml": escape::xml(&text), "italic": style.italic, "bold": style.bold, "rise": style.rise});
    readable::runs(name, notation, kind == Kind::Attributes).into_iter().map(run).collect()
}

pub fn label_kind(label: &Label) -> &'static str {
    match label.role {
        Role::Name => "name",
        Role::Edge => "edge",
        _ => kind(label.kind),
    }
}

fn kind(kind: Kind) -> &'static str {
    if kind == Kind::Attributes { "attributes" } else { "objects" }
}

/// fca.sty looks keys up under `/fca`, where it has only a few of TikZ's.
fn tikz_options(style: &[String]) -> String {
    let is_shared = |option: &String| {
        ["fill=", "draw=", "line width="].iter().any(|key| option.starts_with(key))
    };
    // Spanish and Galician make commands of the two signs that arrows are written with.
    let options = style.join(", ").replace('<', "\\string<").replace('>', "\\string>");
    format!("{}{options}", if style.iter().all(is_shared) { "" } else { "/tikz/.cd, " })
}

pub fn table(request: Request, turned: &[bool], escaper: &mut TexEscaper) -> Result<Value> {
    let (context, style) = (request.context, request.table);
    let arrows = request.options.arrows.then(|| context.marks_with_arrows()).transpose()?;
    let mut commands = vec![Vec::new(); context.objects.len() + 1];
    let own = style.commands.iter().filter(|(_, command)| !style.definitions.contains(command));
    own.for_each(|(after, command)| commands[*after].push(command));
    // A line break in a name would end the row.
    let mut cell = |name: &str| match escaper.escape(name) {
        tex if tex.contains("\\\\")
            && !tex.contains("\\shortstack")
            && !tex.contains("\\begin") =>
        {
            format!("\\shortstack[l]{{{tex}}}")
        }
        tex => tex,
    };
    let title = cell(&context.title);
    let attribute =
        |(name, rotated): (&String, bool)| json!({"name": cell(name), "rotated": rotated});
    let attributes: Vec<Value> =
        context.attributes.iter().zip(turned.iter().copied()).map(attribute).collect();
    let object = |(g, name): (usize, &String)| {
        let marks = arrows
            .as_ref()
            .unwrap_or(&style.marks)
            .get(g)
            .cloned()
            .unwrap_or_else(|| context.marks(g));
        json!({"name": cell(name), "marks": marks, "commands": commands[g + 1]})
    };
    Ok(json!({
        "alignment": request.options.alignment.as_deref().unwrap_or("b"),
        "title": title,
        "attributes": attributes,
        "objects": context.objects.iter().enumerate().map(object).collect::<Vec<_>>(),
        "commands": commands[0],
    }))
}
