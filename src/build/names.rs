//! Names that would stop LaTeX, or would print as their source.

use super::job::Job;
use crate::context::{Context, Notation};
use crate::diagnostic::{Diagnostic, Span, listed, quoted};
use crate::document::Block;
use crate::figure::options::{Labelling, Show};
use crate::tex::Cursor;

/// More than these in one table have one cause.
const MOST_FAULTS: usize = 5;

/// A warning if a figure's file could not be checked out on Windows, which has a device of that name.
pub fn reserved(name: &Span) -> Option<Diagnostic> {
    let word = name.text().to_lowercase();
    let is_port = matches!(
        word.as_bytes(),
        [b'c', b'o', b'm', b'1'..=b'9'] | [b'l', b'p', b't', b'1'..=b'9']
    );
    (is_port || ["con", "prn", "aux", "nul"].contains(&word.as_str())).then(|| {
        Diagnostic::warning(format!("on Windows, no file can be named {}", quoted(name.text())))
            .at(name)
            .hint("choose another name for the block")
    })
}

/// What is wrong with the names that the figure prints as TeX.
pub fn faults(job: &Job, block: &Block, has_text_underscore: bool) -> Vec<Diagnostic> {
    let (context, options) = (&job.table.context, &job.options);
    let has_table = options.show != Show::Diagram;
    let sides = [
        (&context.attributes, has_table || options.labels != Labelling::None),
        (&context.objects, options.prints_objects()),
    ];
    let printed = sides
        .into_iter()
        .filter(|&(_, is_printed)| is_printed && context.notation == Notation::Tex);
    let located = |name: &str| {
        let (fault, body) = (fault(name, has_text_underscore)?, block.body.span());
        Some(fault.at(
            &body.text().find(name).map_or(job.head.clone(), |at| body.slice(at..at + name.len())),
        ))
    };
    let own = job.touch_ups.iter().filter_map(|touch_up| touch_up.action.printed());
    printed
        .flat_map(|(names, _)| names)
        .map(String::as_str)
        .chain(own)
        .filter_map(located)
        .take(MOST_FAULTS)
        .collect()
}

/// Only what stands outside all braces is judged, since an argument can be anything. And only a
/// `$` is an error: a class or a package can make the other characters harmless.
pub fn fault(name: &str, has_text_underscore: bool) -> Option<Diagnostic> {
    if !name.contains(['$', '_', '^', '#', '&', '('])
        || name.contains("\\verb")
        || name.contains("\\lstinline")
    {
        return None;
    }
    let (mut depth, mut is_maths, mut stray) = (0, false, None);
    // Braces after a command that sets text hold text.
    let mut is_text = true;
    for (index, token) in Cursor::new(name).enumerate() {
        match token {
            "{" => depth += i32::from(depth > 0 || !is_text),
            "}" => depth = (depth - 1).max(0),
            "$" | "\\(" | "\\)" if depth == 0 => is_maths = !is_maths,
            "_" if has_text_underscore => {}
            "_" | "^" | "#" | "&" if depth == 0 && !is_maths && !name.contains("\\begin") => {
                stray = stray.or(Some(token))
            }
            _ => {}
        }
        is_text = !is_maths
            && (token.starts_with("\\text") || token == "\\emph" || index == 0 && token == "{");
    }
    if is_maths {
        let error = Diagnostic::error(format!(
            "the name {} opens maths and does not close it",
            quoted(name)
        ));
        return Some(error.hint("add the closing `$`, or write `\\$` for a dollar sign"));
    }
    stray.map(|character| {
        let hint = match character {
            "_" => format!(
                "write {} for maths, or `\\_` for the character",
                quoted(&format!("${name}$"))
            ),
            "^" => format!(
                "write {} for maths, or `\\^{{}}` for the character",
                quoted(&format!("${name}$"))
            ),
            _ => format!("write `\\{character}`"),
        };
        Diagnostic::warning(format!(
            "the name {} has a `{character}` in text, at which LaTeX stops",
            quoted(name)
        ))
        .hint(hint)
    })
}

/// A warning if names that will be escaped seem to be meant as TeX.
pub fn look_like_tex(context: &Context) -> Option<Diagnostic> {
    let is_tex = |name: &&String| {
        let has_maths = name.split('$').nth(2).is_some()
            && name
                .split('$')
                .nth(1)
                .is_some_and(|inner| !inner.is_empty() && !inner.ends_with([' ', '-', '–', '/']));
        let is_command = |after: &str| {
            after.starts_with(|c: char| c.is_ascii_alphabetic() || "\"'`^~&%_#".contains(c))
        };
        has_maths || name.split('\\').skip(1).any(is_command) && !name.contains(":\\")
    };
    let names = listed(
        context.objects.iter().chain(&context.attributes).filter(is_tex).map(|name| quoted(name)),
    );
    (!names.is_empty()).then(|| {
        Diagnostic::warning(format!(
            "names that look like TeX are printed as they are typed: {names}"
        ))
        .hint("set `names=tex` to have them run, or `names=text` if they are text")
    })
}
