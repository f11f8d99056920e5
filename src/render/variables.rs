//! What templates see. These names are a promise to authors of templates: see docs/templates.md.

use serde_json::{Value, json};

use super::appearance::{
    CORNER, EDGE_WIDTH, NODE_WIDTH, baseline, canvas, edge_style, faint_edge, is_framed, kind,
    label_kind, node_style, stroke,
};
use super::escape::{self, TexEscaper};
use super::numbers::{exact, millimetres, rounded};
use super::pen::Pen;
use super::readable::{self, Run};
use super::{colour, nested};
use crate::context::Notation;
use crate::figure::labels::{Kind, PlacedLabel, Role};
use crate::figure::legend::Legend;
use crate::figure::printed::PrintedDiagram;
use crate::figure::text::LINE_HEIGHT;
use crate::figure::tikz_options::option;
use crate::figure::{Diagram, Request};
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::{self, Mm, point};
use crate::lattice::{Edge, Node, WithNodes};
use crate::page::PT;

/// All variables of a template for diagrams.
pub fn diagram(request: Request, diagram: &Diagram, escaper: &mut TexEscaper) -> Value {
    let (context, lattice, printed) = (request.context, &diagram.lattice, &diagram.printed);
    let canvas = canvas(printed);
    let on_canvas = |p: Point| point(p.x - canvas.min.x, canvas.max.y - p.y);
    let points = diagram.points();
    // TeX's numbers end at 16383, so the cells of a very fine grid are counted in hundreds.
    let unit = if points.iter().any(|p| p.length() > 10_000.0) { 100.0 } else { 1.0 };
    let (outlines, lines, edge_width) =
        (diagram.outlines(), diagram.lines(), EDGE_WIDTH * printed.scale);
    let canvas_point =
        |p: Point| json!({"left": millimetres(on_canvas(p).x), "top": millimetres(on_canvas(p).y)});
    let node = |(id, p): (Node, &geometry::Point)| {
        let (concept, at) = (id.entry(&lattice.concepts), on_canvas(p.on_paper(printed.cell)));
        let style = &node_style(diagram, id);
        let shown = &diagram.styles.at_once(style);
        let outline = outlines[id].map(|rect| {
            let mut outline = on_canvas_rect(rect, &on_canvas);
            outline["framed"] = json!(is_framed(printed, shown));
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
            "from": canvas_point(line.from),
            "to": canvas_point(line.to),
            "style": tikz_options(style),
            "stroke": pen.colour,
            "width": rounded(pen.width, 1e3),
            "dashes": pen.dashes.iter().map(|&dash| rounded(dash, 1e3)).collect::<Vec<_>>(),
            "gap": pen.gap.map(|gap| rounded(gap, 1e3)),
            "faint": *style == faint_edge(printed),
        })
    };
    let line_height = printed.font_size * LINE_HEIGHT;
    let [labels, of_boxes] = [false, true].map(|is_outer| -> Vec<Value> {
        let own = printed.labels.iter().filter(|own| (own.role == Role::Outer) == is_outer);
        own.map(|placed| label(placed, printed, &on_canvas, escaper)).collect()
    });
    let edge_label = |placed: &PlacedLabel| {
        let (mut own, centre) = (label(placed, printed, &on_canvas, escaper), placed.rect.centre());
        own.as_object_mut().map(|fields| fields.remove("node"));
        (own["edge"], own["x"], own["y"]) =
            (json!(placed.role.edge()), millimetres(centre.x), millimetres(centre.y));
        own
    };
    let edge_labels: Vec<Value> = printed.edge_labels.iter().map(edge_label).collect();

    json!({
        "objects": context.objects.len(),
        "attributes": context.attributes.len(),
        "cell": {"width": rounded(printed.cell.x * unit, 1e4), "height": rounded(printed.cell.y * unit, 1e4)},
        "diameter": rounded(2.0 * printed.radius, 1e3),
        "circle_size": rounded(2.0 * printed.radius / (printed.cell.x * unit), 1e4),
        "font_size": exact(printed.font_size.0),
        "line_height": rounded(line_height.0, 100.0),
        "edge_font_size": exact(printed.edge_font_size.0),
        "edge_line_height": rounded((printed.edge_font_size * LINE_HEIGHT).0, 100.0),
        "names": outlines.iter().any(Option::is_some).then(|| {
            json!({"framed": printed.has_frames, "corner": millimetres(CORNER * printed.scale)})
        }),
        "scale": rounded(printed.scale, 1e3),
        "strokes": {"node": rounded(NODE_WIDTH.0 * printed.scale, 100.0), "edge": rounded(edge_width.0, 100.0)},
        "frame": (!diagram.styles.overlays.is_empty()).then(|| {
            let Rect { min, max } = printed.bounds;
            format!("({:.2}mm,{:.2}mm) rectangle ({:.2}mm,{:.2}mm)", min.x, min.y, max.x, max.y)
        }),
        "canvas": {
            "width": millimetres(canvas.size().x),
            "height": millimetres(canvas.size().y),
            "font_size": rounded(printed.font_size.millimetres(), 1e3),
            "edge_font_size": rounded(printed.edge_font_size.millimetres(), 1e3),
        },
        "nodes": points.iter().with_nodes().map(node).collect::<Vec<_>>(),
        "edges": diagram.edges().iter().enumerate().zip(&lines).map(edge).collect::<Vec<_>>(),
        "masks": printed.labels.iter().chain(&printed.edge_labels).any(|label| label.masked > 0),
        "labels": labels,
        "edge_labels": edge_labels,
        "nested": nested::variables(diagram, unit, of_boxes, &on_canvas),
        "legend": diagram.legend.as_ref().map(|found| legend(found, &on_canvas, escaper)),
    })
}

fn on_canvas_rect(rect: Rect, on_canvas: &dyn Fn(Point) -> Point) -> Value {
    let corner = on_canvas(point(rect.min.x, rect.max.y));
    let [left, top, width, height] =
        [corner.x, corner.y, rect.size().x, rect.size().y].map(millimetres);
    json!({"left": left, "top": top, "width": width, "height": height})
}

fn label(
    label: &PlacedLabel,
    printed: &PrintedDiagram,
    on_canvas: &dyn Fn(Point) -> Point,
    escaper: &mut TexEscaper,
) -> Value {
    let ground = label.rect.padded(PT * printed.scale, PT * printed.scale);
    // Names in the place of nodes are held by their last baseline, so that those on a level line up.
    let (anchor, offset) = match label.outline {
        Some(_) => ("base", point(Mm::ZERO, label.text.descent - label.text.size.y / 2.0)),
        None => (label.anchor.name(), label.offset),
    };
    let (side, align) = match label.anchor.x {
        -1 => ("right", "left"),
        0 => ("center", "center"),
        _ => ("left", "right"),
    };
    let tex = escaper.lines(label);
    let line = |(index, text): (usize, &String)| {
        let at = on_canvas(baseline(label, printed, index));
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
        let lines = entry.lines(legend.font_size).map(|(text, at)| (text, at, false));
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

/// The options as fca.sty takes them. It looks keys up under `/fca`, where it has only a few of
/// TikZ's.
fn tikz_options(style: &[String]) -> String {
    let is_shared = |option: &String| {
        ["fill=", "draw=", "line width="].iter().any(|key| option.starts_with(key))
    };
    // Spanish and Galician make commands of the two signs that arrows are written with.
    let options = style.join(", ").replace('<', "\\string<").replace('>', "\\string>");
    format!("{}{options}", if style.iter().all(is_shared) { "" } else { "/tikz/.cd, " })
}
