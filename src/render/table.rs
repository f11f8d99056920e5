//! A cross table as TeX.

use serde_json::{Value, json};

use super::escape::TexEscaper;
use super::template::Template;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::Request;
use crate::figure::table_fit::TableFit;
use crate::page::Points;

/// A table with more cells than this is beyond TeX's memory.
const MOST_TABLE_CELLS: usize = 200_000;
/// Text smaller than `\tiny` cannot be read.
const LEAST_TABLE_FONT: Points = Points(5.0);

/// The table at the size that its `fit` gives it.
pub fn tex(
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
    let mut table = Template::table().render(&variables(request, &fit.turned, escaper)?)?;
    if let Some(size) = fit.font {
        table = format!("{{\\fontsize{{{size}}}{{{:.1}}}\\selectfont\n{table}}}", size * 1.2);
    }
    if fit.scale < 1.0 {
        table = format!("\\scalebox{{{:.3}}}{{{table}}}", fit.scale.max(0.01));
    }
    Ok(table)
}

/// A warning if a table is scaled down so far that the `size` of its text cannot be read.
pub fn check_table_font(scale: f64, size: Points) -> Option<Diagnostic> {
    (scale < 1.0 && size < LEAST_TABLE_FONT).then(|| {
        Diagnostic::warning(format!("the table only fits with text of {size:.1} pt"))
            .hint("try a larger `width` or `height`, `transpose`, or shorter names")
    })
}

/// What the template of a cross table sees: see docs/templates.md.
fn variables(request: Request, turned: &[bool], escaper: &mut TexEscaper) -> Result<Value> {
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
