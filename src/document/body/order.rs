//! `\order{a < b < c}`: chains of a finite order.

use crate::context::Notation;
use crate::context::order::Pairs;
use crate::context::typed::Typed;
use crate::diagnostic::{Diagnostic, Result, Span, quoted};
use crate::tex::{split, top_level};

/// Adds the elements of one chain, and the pair of each two neighbours in it.
pub fn read_chain(
    chain: &Span,
    pairs: &mut Pairs<Span>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let text = chain.text();
    // The `>` of an arrow is part of a name.
    let signs = top_level(text).filter(|&(start, token)| {
        token == "<" || token == ">" && !text[..start].ends_with(['-', '='])
    });
    warnings.extend(as_one_formula(chain));
    let (mut start, mut before) = (0, None);
    for (end, sign) in signs.chain([(text.len(), "")]) {
        let name = Typed::of(&chain.slice(start..end));
        check(&name, warnings)?;
        let element =
            pairs.element(&name.text, Notation::Tex).map_err(|error| error.at(&name.span))?;
        if let Some((other, sign, from)) = before {
            warnings.extend(label_after_sign(&text[start..end], &name));
            let (lower, upper) = if sign == "<" { (other, element) } else { (element, other) };
            pairs
                .add(lower, upper, chain.slice(from..end).trimmed())
                .map_err(|error| error.at(chain))?;
        }
        (before, start) = (Some((element, sign, start)), end + 1);
    }
    Ok(())
}

/// The warning on `a <[2] b`, where the brackets seem to be meant for the edge.
fn label_after_sign(written: &str, name: &Typed) -> Option<Diagnostic> {
    let (label, element) = written.strip_prefix('[')?.split_once("] ")?;
    let element = Some(element.trim()).filter(|element| !element.is_empty())?;
    let warning =
        Diagnostic::warning(format!("{} is read as the name of one element", quoted(&name.text)));
    Some(warning.at(&name.span).hint(format!(
        "to label an edge, add a line `\\edge{{OTHER}}{{{element}}}{{{label}}}`; for one name, put braces around it"
    )))
}

/// The warning on a chain that stands in one formula, and so is the name of one element.
fn as_one_formula(chain: &Span) -> Option<Diagnostic> {
    const BELOW: [&str; 11] = [
        "<",
        "\\lt",
        "\\le",
        "\\leq",
        "\\prec",
        "\\preceq",
        "\\subset",
        "\\subseteq",
        "\\subsetneq",
        "\\lhd",
        "\\sqsubseteq",
    ];
    const ABOVE: [&str; 10] = [
        ">",
        "\\gt",
        "\\ge",
        "\\geq",
        "\\succ",
        "\\succeq",
        "\\supset",
        "\\supseteq",
        "\\supsetneq",
        "\\rhd",
    ];
    let text = chain.text().trim();
    let within = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let formula = [("$", "$"), ("\\(", "\\)")].into_iter().find_map(within)?;
    let is_sign = |text: &str| BELOW.contains(&text) || ABOVE.contains(&text);
    let signs = top_level(formula).filter(|(_, token)| is_sign(token));
    let (mut line, mut start) = (String::new(), 0);
    for (end, sign) in signs {
        let name = Some(formula[start..end].trim()).filter(|name| !name.is_empty())?;
        line += &format!("${name}$ {} ", if BELOW.contains(&sign) { '<' } else { '>' });
        start = end + sign.len();
    }
    let last = formula[start..].trim();
    let is_one_formula = !formula.contains('$') && !formula.contains("\\)");
    (start > 0 && !last.is_empty() && is_one_formula).then(|| {
        Diagnostic::warning(format!("{} is one formula, and so one element", quoted(text)))
            .at(&chain.trimmed())
            .hint(format!("for a chain, write `\\order{{{line}${last}$}}`; for one element, put braces around it"))
    })
}

/// Refuses an element without a name or with another relation in it, and warns about a comma.
fn check(name: &Typed, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    const USAGE: &str = "write `\\order{a < b < c}`, and put braces around a name that has a `<`";
    let written = name.span.text();
    if written.is_empty() || name.text.is_empty() {
        return Err(Diagnostic::error("an element of this chain has no name")
            .at(&name.span)
            .hint(USAGE));
    }
    let is_relation = |text: &str| ["\\le", "\\leq", "\\ge", "\\geq", "≤", "≥"].contains(&text);
    if written.starts_with('=') || top_level(written).any(|(_, token)| is_relation(token)) {
        return Err(Diagnostic::error("only `<` and `>` stand between the elements of a chain")
            .at(&name.span)
            .hint(USAGE));
    }
    if split(written, ",").len() > 1 && !written.contains(['(', '[', '\\']) {
        let warning = Diagnostic::warning(format!("{} is read as one element", quoted(&name.text)));
        warnings.push(
            warning
                .at(&name.span)
                .hint("give each element a chain of its own, or put braces around the name"),
        );
    }
    Ok(())
}
