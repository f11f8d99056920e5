//! Galicia's `.slf`: two counts, then the names and the rows in sections with bracketed headings.

use super::{RowMarks, filled_lines};
use crate::context::{Context, check_size};
use crate::diagnostic::{Diagnostic, Result, Span, counted};

const HEADINGS: [&str; 4] = ["[Lattice]", "[Objects]", "[Attributes]", "[relation]"];
const MARKS: RowMarks = RowMarks { crosses: &['1'], blanks: Some(&['0']) };

pub fn recognises(text: &str) -> bool {
    filled_lines(text).next().is_some_and(|first| first.eq_ignore_ascii_case(HEADINGS[0]))
}

pub fn read(file: &Span) -> Result<Context> {
    let [counts, objects, attributes, rows] = sections(file)?;
    let fault = |line: &str, message: String| {
        Diagnostic::error(message)
            .at(&file.locate(line))
            .hint("`[Lattice]` is followed by the numbers of objects and of attributes")
    };
    let numbers: Option<Vec<usize>> = counts[1..].iter().map(|line| line.parse().ok()).collect();
    let Some(&[height, width]) = numbers.as_deref() else {
        return Err(fault(counts[0], "the two counts are missing".into()));
    };
    let mismatch = |section: &[&str], count: usize, noun: &str| {
        fault(
            section[0],
            format!(
                "this section has {}, but the file announces {}",
                counted(section.len() - 1, "line"),
                counted(count, noun)
            ),
        )
    };
    if rows.len() - 1 != if width == 0 { 0 } else { height } {
        return Err(mismatch(&rows, height, "object"));
    }
    check_size(height, width)?;
    // Galicia lets a list of names end early.
    let names = |section: &[&str], count: usize, noun: &str| {
        let name = |index: usize| {
            section.get(index).map_or_else(|| index.to_string(), ToString::to_string)
        };
        if section.len() - 1 > count {
            Err(mismatch(section, count, noun))
        } else {
            Ok((1..=count).map(name).collect())
        }
    };
    let mut context = Context::blank(
        names(&objects, height, "object")?,
        names(&attributes, width, "attribute")?,
    )?;
    for (object, row) in rows[1..].iter().enumerate() {
        context.read_row(object, row, file, MARKS)?;
    }
    Ok(context)
}

/// The lines of each section, its heading first.
fn sections(file: &Span) -> Result<[Vec<&str>; 4]> {
    let (mut sections, mut begun) = (<[Vec<&str>; 4]>::default(), 0);
    for line in filled_lines(file.text()) {
        begun +=
            usize::from(HEADINGS.get(begun).is_some_and(|next| line.eq_ignore_ascii_case(next)));
        sections[begun.max(1) - 1].push(line);
    }
    match HEADINGS.get(begun) {
        Some(missing) => Err(Diagnostic::error(format!("the section `{missing}` is missing"))
            .hint(format!("the sections are {}, in this order", HEADINGS.join(", ")))),
        None => Ok(sections),
    }
}
