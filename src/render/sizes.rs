//! The last lines of a stored figure: what it was planned for, which `dimtex.sty` compares with
//! what it finds, and the words for it to measure if the two disagree. See docs/formats.md.

use super::escape::TexEscaper;
use crate::context::Notation;
use crate::figure::labels::Kind;
use crate::figure::options::FontSize;
use crate::figure::text::measures::{SPACE, StyledWord};
use crate::figure::text::wrap::Paragraph;
use crate::figure::{Diagram, Request, slack};
use crate::geometry::Mm;
use crate::page::{FONT_NAMES, LINE_GAP, PT, Points};

/// A figure is too tall only if it exceeds its share of the text height by this further share.
const HEIGHT_TOLERANCE: f64 = 0.02;
/// All that a list says of its size: the package is to put it in no box.
pub const LIST: &str = "\\DimtexUnboxed";
/// TeX checks the sizes of at most this many labels. A figure with more cannot be made to fit
/// anyway.
const MOST_LABELS: usize = 1000;

/// Each word that TeX is to measure, with its code.
pub fn words(request: Request, is_ascii_only: bool) -> Vec<(StyledWord, String)> {
    let mut escaper = TexEscaper::new(request.context.notation, is_ascii_only);
    let coded = |word: StyledWord| {
        let notation = if word.is_tex { Notation::Tex } else { Notation::Text };
        let code = if word.text == SPACE {
            "\\ ".into()
        } else {
            escaper.in_notation(notation, &word.text)
        };
        (word, code)
    };
    request.words().into_iter().map(coded).collect()
}

/// The commands about a figure's sizes, one for each line. Labels are only checked where dimtex
/// knows how the template sets them.
pub fn commands(
    request: Request,
    diagram: Option<&Diagram>,
    has_known_labels: bool,
    is_ascii_only: bool,
) -> Vec<String> {
    let (options, planned, share) =
        (request.options, request.bounds(), request.page.figure_share());
    let width = options.width.as_ref().map_or("\\linewidth".into(), ToString::to_string);
    let of_page = |share: f64| format!("{share:.2}\\textheight");
    let [height, too_tall, scaled_to] = match &options.height {
        Some(height) => [height.to_string(), height.to_string(), of_page(1.0)],
        None => [share, share + HEIGHT_TOLERANCE, share + HEIGHT_TOLERANCE].map(of_page),
    };
    let is_table_cramped = request.table_fit().is_some_and(|table| table.is_cramped);
    let cramped = diagram
        .map_or([false; 2], |diagram| diagram.printed.is_cramped)
        .map(|axis| u8::from(axis || is_table_cramped));
    let (font, planned_font) = match options.font {
        None => ("\\small".into(), request.font_size(3)),
        Some(FontSize::Named(index)) => {
            (format!("\\{}", FONT_NAMES[index]), request.font_size(index))
        }
        Some(FontSize::Points(size)) => (format!("\\fontsize{{{size}}}{{{size}}}"), size),
    };
    let mut commands = vec![
        format!("\\DimtexRoom{{{width}}}{{{height}}}{{{too_tall}}}{{{scaled_to}}}"),
        format!(
            "\\DimtexPlan{{{:.1}mm}}{{{:.1}mm}}{{{}}}{{{}}}",
            planned.x, planned.y, cramped[0], cramped[1]
        ),
        format!("\\DimtexFont{{{font}}}{{{planned_font}}}{{{}}}", u8::from(options.font.is_none())),
    ];
    commands
        .extend(request.table.definitions.iter().map(|text| format!("\\DimtexDefine{{{text}}}")));
    commands.extend(
        diagram
            .filter(|_| has_known_labels)
            .into_iter()
            .flat_map(|diagram| labels(request, diagram, is_ascii_only)),
    );
    let word = |(word, code): (StyledWord, String)| word_command(word.is_italic, &code);
    commands.extend(words(request, is_ascii_only).into_iter().map(word));
    commands
}

pub fn word_command(is_italic: bool, code: &str) -> String {
    format!("\\DimtexWord{{{}}}{{{code}}}", u8::from(is_italic))
}

fn labels(request: Request, diagram: &Diagram, is_ascii_only: bool) -> Vec<String> {
    let (printed, mut escaper) =
        (&diagram.printed, TexEscaper::new(request.context.notation, is_ascii_only));
    let growth = slack::of(diagram);
    // Labels keep a gap to lines, so they may overstep their boxes by as much.
    let tolerance = LINE_GAP * printed.scale;
    let command = |kind: Kind, lines: Vec<String>, text: &Paragraph, widest: Mm| {
        let lines: String = lines.iter().map(|line| format!("{{{line}}}")).collect();
        let [planned, widest, tallest] =
            [text.size.x, widest, text.size.y + 1.5 * tolerance].map(|mm| (mm / PT).min(9999.0));
        let is_italic = u8::from(kind == Kind::Attributes);
        format!(
            "\\DimtexLabel{{{is_italic}}}{{{planned:.0}}}{{{widest:.1}}}{{{tallest:.1}}}{{{lines}}}"
        )
    };
    let (mut commands, mut growth) = (Vec::new(), growth.into_iter());
    let size = |size: Points| format!("\\DimtexLabels{{{size}}}");
    let of_edges = Some((&printed.edge_labels, printed.edge_font_size));
    let of_edges = of_edges.filter(|(labels, _)| !labels.is_empty());
    for (labels, font_size) in [(&printed.labels, printed.font_size)].into_iter().chain(of_edges) {
        commands.push(size(font_size));
        for (at, (label, factor)) in labels.iter().zip(growth.by_ref()).enumerate() {
            let (lines, widest) = (escaper.lines(label), label.text.size.x * factor + tolerance);
            commands.extend(
                (at < MOST_LABELS).then(|| command(label.kind, lines, &label.text, widest)),
            );
        }
    }
    if let Some(legend) = &diagram.legend {
        commands.push(size(legend.font_size));
        for entry in &legend.entries {
            let lines = entry.text.lines.iter().map(|line| escaper.escape(line)).collect();
            commands.push(command(entry.kind, lines, &entry.text, entry.room));
        }
    }
    commands
}
