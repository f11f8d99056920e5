//! Burmeister's format: `B`, a title, two counts, the names, then one row of marks an object.

use super::{Context, check_size};
use crate::diagnostic::{Diagnostic, Result, Span, counted, quoted};

pub fn recognises(text: &str) -> bool {
    let mut lines = filled_lines(text);
    lines.next().is_some_and(|first| first.eq_ignore_ascii_case("b"))
        // `B` could also be the title of a spreadsheet, whose rows have delimiters.
        && !lines.take(3).map(|line| line.contains([',', ';', '\t'])).eq([true; 3])
}

fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

pub fn read(file: &Span) -> Result<Context> {
    let header = Header::read(file)?;
    let (objects, attributes) = (header.objects, header.attributes);
    let body = &file.text()[header.counts.range.end..];
    let lines: Vec<&str> = if filled_lines(body).count() == header.lines() {
        check_size(objects, attributes)?;
        filled_lines(body).collect()
    } else {
        lines_with_blank_names(body, &header)?
    };
    let names = |lines: &[&str]| lines.iter().map(ToString::to_string).collect();
    let (named, rows) = lines.split_at(objects + attributes);
    let mut context = Context::blank(names(&named[..objects]), names(&named[objects..]))?;
    context.title = header.title.into();
    for (object, row) in rows.iter().enumerate() {
        read_row(file, row, object, &mut context)?;
    }
    Ok(context)
}

/// The body where blank lines are not padding but names.
fn lines_with_blank_names<'a>(body: &'a str, header: &Header) -> Result<Vec<&'a str>> {
    // The rest of the header's last line, and the blank line after it.
    let lines = body.trim_end().lines().map(str::trim).skip(2);
    if body.lines().nth(1).is_some_and(|line| line.trim().is_empty())
        && lines.clone().count() == header.lines()
    {
        check_size(header.objects, header.attributes)?;
        return Ok(lines.collect());
    }
    Err(Diagnostic::error(format!(
        "the header announces {} and {}, which take {}, but {} follow",
        counted(header.objects, "object"),
        counted(header.attributes, "attribute"),
        counted(header.lines(), "line"),
        filled_lines(body).count()
    ))
    .at(&header.counts)
    .hint("correct the counts, or give one line for each name and each row"))
}

fn read_row(file: &Span, row: &str, object: usize, context: &mut Context) -> Result<()> {
    let marks = row.char_indices().filter(|(_, mark)| !mark.is_whitespace());
    let (entries, wanted) = (marks.clone().count(), context.attributes.len());
    if entries != wanted {
        return Err(super::wrong_row_length(entries, wanted).at(&file.locate(row)));
    }
    for (attribute, (at, mark)) in marks.enumerate() {
        match mark {
            'x' | 'X' | '×' | '1' => context.cross(object, attribute),
            '.' | '0' => {}
            _ => {
                let mark = &row[at..at + mark.len_utf8()];
                return Err(Diagnostic::error(format!("unknown mark {}", quoted(mark)))
                    .at(&file.locate(mark))
                    .hint("write `X` for a cross and `.` for none"));
            }
        }
    }
    Ok(())
}

struct Header<'a> {
    title: &'a str,
    objects: usize,
    attributes: usize,
    counts: Span,
}

impl<'a> Header<'a> {
    fn read(file: &'a Span) -> Result<Self> {
        let lines = filled_lines(file.text()).skip(1);
        let head: Vec<&str> = lines.clone().take(3).collect();
        let total = lines.count();
        let with = |titles: usize| {
            let (first, second) = (*head.get(titles)?, *head.get(titles + 1)?);
            Some(Self {
                title: if titles == 1 { head[0] } else { "" },
                objects: first.parse().ok()?,
                attributes: second.parse().ok()?,
                counts: file
                    .source
                    .span(file.locate(first).range.start..file.locate(second).range.end),
            })
        };
        // A title and a name can both be numbers: the reading that accounts for every line wins.
        let titled = with(1).filter(|header| header.lines() == total - 3);
        let plain = with(0).filter(|header| header.lines() == total - 2);
        plain.or(titled).or_else(|| with(0)).or_else(|| with(1)).ok_or_else(|| {
            Diagnostic::error("the numbers of objects and attributes are missing")
                .at(&file.locate(head.first().copied().unwrap_or(file.text())))
                .hint("after `B` and an optional title, each count has a line of its own")
        })
    }

    /// How many lines the names and rows take. Rows without attributes are blank.
    fn lines(&self) -> usize {
        let rows = if self.attributes == 0 { 0 } else { self.objects };
        self.objects.saturating_add(self.attributes).saturating_add(rows)
    }
}
