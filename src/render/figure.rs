//! A diagram, a cross table or both as TeX.

use super::escape::TexEscaper;
use super::template::Template;
use super::{table, variables};
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::styles::Overlay;
use crate::figure::{Diagram, Request, TABLE_GAP};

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
    let table =
        fit.as_ref().map(|fit| table::tex(request, fit, &mut escaper, warnings)).transpose()?;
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
    let printed = &diagram.printed;
    let has_names = printed.labels.iter().any(|label| label.outline.is_some());
    let parts = [
        (
            diagram.node_layout.nesting().is_some(),
            "nested",
            "draws no boxes, and the diagram is nested",
        ),
        (has_names, "outline", "draws each node alike, and names are to stand in their place"),
        (!printed.edge_labels.is_empty(), "edge_labels", "prints no labels of edges"),
    ];
    let missing = parts.into_iter().filter(|part| part.0 && !template.0.text.contains(part.1));
    missing.map(|(_, variable, fault)| {
        Diagnostic::warning(format!("this template {fault}"))
            .hint(format!("have it use the variable `{variable}`, as the built-in templates do"))
    })
}

pub fn with_definitions(request: Request, text: String) -> String {
    match &request.table.definitions[..] {
        [] => text + "\n",
        definitions => format!("\\begingroup\n{}%\n{text}%\n\\endgroup\n", definitions.join("%\n")),
    }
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
