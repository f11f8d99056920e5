//! From a figure to a file: TeX through templates, JSON, rows of text, and pictures.

mod alphabets;
mod colour;
mod dpi;
mod escape;
mod format;
pub mod json;
pub mod list;
mod nested;
mod pen;
pub mod picture;
pub mod readable;
pub mod rows;
pub mod sizes;
mod template;
pub mod variables;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::styles::Overlay;
use crate::figure::table_fit::TableFit;
use crate::figure::{Diagram, Request, TABLE_GAP};
use crate::page::Points;
pub use colour::Palette;
pub use dpi::Dpi;
pub use escape::TexEscaper;
pub use format::Format;
pub use template::Template;

/// What a document has defined, for the formats that LaTeX does not set.
pub trait Preamble {
    /// The TeX with the document's macros replaced by what they stand for.
    fn expanded(&self, tex: &str) -> String;

    fn palette(&self) -> Palette;
}

/// A table with more cells than this is beyond TeX's memory.
const MOST_TABLE_CELLS: usize = 200_000;

/// Text smaller than `\tiny` cannot be read.
const LEAST_TABLE_FONT: Points = Points(5.0);

/// The figure as TeX: the table, the diagram or both. `diagram` is `None` for a table alone.
pub fn tex(
    request: Request,
    diagram: Option<&Diagram>,
    template: &Template,
    is_ascii_only: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let mut escaper = TexEscaper::new(request.context.notation, is_ascii_only);
    let fit = request.table_fit();
    let table = fit.as_ref().map(|fit| table(request, fit, &mut escaper, warnings)).transpose()?;
    let picture = diagram.map(|diagram| {
        let picture = template.render(&variables::diagram(request, diagram, &mut escaper));
        picture.map(|picture| overlays(&diagram.styles.overlays) + &picture)
    });
    warnings.extend(escaper.warning());
    warnings.extend(diagram.into_iter().flat_map(|diagram| left_out(diagram, template)));
    // A box of one cell stands centred on the line, whatever it holds.
    let stack = |rows: &str| format!("\\begin{{tabular}}{{@{{}}c@{{}}}}\n{rows}\n\\end{{tabular}}");
    let text = match (table, picture.transpose()?) {
        (Some(table), Some(picture)) if fit.is_some_and(|fit| fit.is_beside) => {
            format!("{}\\hspace{{{TABLE_GAP}mm}}%\n{}", stack(&table), stack(&picture))
        }
        (Some(table), Some(picture)) => {
            stack(&format!("{table}\\\\\n\\noalign{{\\vspace{{{TABLE_GAP}mm}}}}\n{picture}"))
        }
        (table, picture) => table.or(picture).unwrap_or_default(),
    };
    Ok(with_definitions(request, text))
}

/// A warning for each part of the diagram whose variable the template never mentions.
fn left_out(diagram: &Diagram, template: &Template) -> impl Iterator<Item = Diagnostic> {
    let picture = &diagram.picture;
    let has_names = picture.labels.iter().any(|label| label.outline.is_some());
    let parts = [
        (diagram.shape.nesting().is_some(), "nested", "draws no boxes, and the diagram is nested"),
        (has_names, "outline", "draws each node alike, and names are to stand in their place"),
        (!picture.edge_labels.is_empty(), "edge_labels", "prints no labels of edges"),
    ];
    let missing = parts.into_iter().filter(|part| part.0 && !template.0.text.contains(part.1));
    missing.map(|(_, variable, fault)| {
        Diagnostic::warning(format!("this template {fault}"))
            .hint(format!("have it use the variable `{variable}`, as the built-in templates do"))
    })
}

fn with_definitions(request: Request, text: String) -> String {
    match &request.table.definitions[..] {
        [] => text + "\n",
        definitions => format!("\\begingroup\n{}%\n{text}%\n\\endgroup\n", definitions.join("%\n")),
    }
}

/// A warning if a table has to be scaled so far that its text has this size.
fn check_table_font(scale: f64, size: Points) -> Option<Diagnostic> {
    (scale < 1.0 && size < LEAST_TABLE_FONT).then(|| {
        Diagnostic::warning(format!("the table only fits with text of {size:.1} pt"))
            .hint("try a larger `width` or `height`, `transpose`, or shorter names")
    })
}

/// Defines the styles of overlays: empty on the other slides, and always on outside beamer.
fn overlays(overlays: &[Overlay]) -> String {
    let defined = |overlay: &Overlay| {
        let set = |is_on: bool| {
            let style = |(name, options): &(String, Vec<String>)| {
                format!(
                    "{name}/.style={{{}}}",
                    if is_on { options.join(", ") } else { String::new() }
                )
            };
            format!(
                "\\tikzset{{{}}}",
                overlay.styles.iter().map(style).collect::<Vec<_>>().join(", ")
            )
        };
        format!(
            "{}%\n\\ifdefined\\alt\\alt<{}>{{}}{{{}}}\\fi\n",
            set(true),
            overlay.slides,
            set(false)
        )
    };
    overlays.iter().map(defined).collect()
}

fn table(
    request: Request,
    fit: &TableFit,
    escaper: &mut TexEscaper,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let Context { objects, attributes, .. } = request.context;
    if (objects.len() + 1) * (attributes.len() + 1) > MOST_TABLE_CELLS {
        return Err(Diagnostic::error(format!(
            "a table of over {MOST_TABLE_CELLS} cells is too large to print"
        ))
        .hint("use `show=diagram`"));
    }
    warnings.extend(check_table_font(fit.scale, fit.printed_font(request)));
    let mut table = Template::table().render(&variables::table(request, &fit.turned, escaper)?)?;
    if let Some(size) = fit.font {
        table = format!("{{\\fontsize{{{size}}}{{{:.1}}}\\selectfont\n{table}}}", size * 1.2);
    }
    if fit.scale < 1.0 {
        table = format!("\\scalebox{{{:.3}}}{{{table}}}", fit.scale.max(0.01));
    }
    Ok(table)
}

/// The JSON of a figure that lists no implications.
pub fn json(request: Request, diagram: Option<&Diagram>) -> Result<String> {
    Ok(json::figure(request, diagram, None))
}
