//! `\order{a < b < c}`: chains of a finite order.

use crate::context::order::Pairs;
use crate::context::typed::{Typed, split, tokens};
use crate::diagnostic::{Diagnostic, Result, Span, quoted};

pub fn read_chain(chain: &Span, pairs: &mut Pairs, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let text = chain.text();
    // The `>` of an arrow is part of a name.
    let signs = tokens(text).filter(|token| {
        token.is_outside
            && (token.text == "<"
                || token.text == ">" && !text[..token.start].ends_with(['-', '=']))
    });
    let (mut start, mut before) = (0, None);
    for (end, sign) in signs.map(|token| (token.start, token.text)).chain([(text.len(), "")]) {
        let name = Typed::of(&chain.slice(start..end));
        check(&name, warnings)?;
        let element = pairs.element(&name)?;
        if let Some((other, sign, from)) = before {
            let (lower, upper) = if sign == "<" { (other, element) } else { (element, other) };
            pairs.add(lower, upper, chain.slice(from..end).trimmed());
        }
        (before, start) = (Some((element, sign, start)), end + 1);
    }
    Ok(())
}

fn check(name: &Typed, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    const USAGE: &str = "write `\\order{a < b < c}`, and put braces around a name that has a `<`";
    let written = name.span.text();
    if written.is_empty() || name.text.is_empty() {
        return Err(Diagnostic::error("an element of this chain has no name")
            .at(&name.span)
            .hint(USAGE));
    }
    let is_relation = |text: &str| ["\\le", "\\leq", "\\ge", "\\geq", "≤", "≥"].contains(&text);
    if written.starts_with('=')
        || tokens(written).any(|token| token.is_outside && is_relation(token.text))
    {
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
