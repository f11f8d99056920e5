//! From a figure to text: TeX and SVG through templates, and JSON.

mod colour;
mod escape;
mod json;
mod template;
mod variables;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::options::Show;
use crate::figure::{Diagram, Request, TABLE_GAP};
use escape::TexEscaper;
pub use template::Template;

/// A table with more cells than this is beyond TeX's memory.
const MOST_TABLE_CELLS: usize = 200_000;

/// The figure as TeX: the table, the diagram or both. `diagram` is `None` for a table alone.
pub fn tex(
    request: Request,
    diagram: Option<&Diagram>,
    template: &Template,
    is_ascii_only: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let mut escaper = TexEscaper::new(request.context.notation, is_ascii_only);
    let table = (request.options.show != Show::Diagram)
        .then(|| table(request, &mut escaper))
        .transpose()?;
    let picture =
        diagram.map(|diagram| template.render(&variables::diagram(request, diagram, &mut escaper)));
    warnings.extend(escaper.warning());
    // A box of one cell stands centred on the line, whatever it holds.
    let stack = |rows: &str| format!("\\begin{{tabular}}{{@{{}}c@{{}}}}\n{rows}\n\\end{{tabular}}");
    let text = match (table, picture.transpose()?) {
        (Some(table), Some(picture)) if request.is_side_by_side() => {
            format!("{}\\hspace{{{TABLE_GAP}mm}}%\n{}", stack(&table), stack(&picture))
        }
        (Some(table), Some(picture)) => {
            stack(&format!("{table}\\\\\n\\noalign{{\\vspace{{{TABLE_GAP}mm}}}}\n{picture}"))
        }
        (table, picture) => table.or(picture).unwrap_or_default(),
    };
    Ok(match &request.table.definitions[..] {
        [] => text + "\n",
        definitions => format!("\\begingroup\n{}%\n{text}%\n\\endgroup\n", definitions.join("%\n")),
    })
}

fn table(request: Request, escaper: &mut TexEscaper) -> Result<String> {
    let Context { objects, attributes, .. } = request.context;
    if (objects.len() + 1) * (attributes.len() + 1) > MOST_TABLE_CELLS {
        return Err(Diagnostic::error(format!(
            "a table of over {MOST_TABLE_CELLS} cells is too large to print"
        ))
        .hint("use `show=diagram`"));
    }
    Template::table().render(&variables::table(request, escaper))
}

pub fn svg(request: Request, diagram: &Diagram) -> Result<String> {
    let mut escaper = TexEscaper::new(request.context.notation, false);
    Ok(Template::svg().render(&variables::diagram(request, diagram, &mut escaper))? + "\n")
}

pub fn json(request: Request, diagram: &Diagram) -> String {
    json::diagram(request.context, diagram)
}
