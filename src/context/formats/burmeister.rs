//! Burmeister's format, `.cxt`: `B`, a title, two counts, the names, and a row of marks for each
//! object. conexp-clj has a variant that begins with `A` and has no names.

use super::{RowMarks, filled_lines};
use crate::context::{Context, check_size, numbered};
use crate::diagnostic::{Diagnostic, Result, Span, counted, listed, quoted};

/// fca.sty's marks for the arrow relations, which are no crosses.
const ARROWS: [char; 3] = ['u', 'd', 'b'];
const MARKS: RowMarks =
    RowMarks { crosses: &['X', 'x', '×', '1'], blanks: Some(&['.', '0', 'u', 'd', 'b']) };

pub fn recognises(text: &str) -> bool {
    let mut lines = filled_lines(text);
    match lines.next() {
        Some("A") => lines.take(2).map(|line| line.parse::<usize>().is_ok()).eq([true; 2]),
        // `B` could also be the title of a spreadsheet, whose rows have delimiters.
        Some("B" | "b") => !lines.take(3).map(|line| line.contains([',', ';', '\t'])).eq([true; 3]),
        _ => false,
    }
}

/// Returns the context and, if the file has arrows, each row as it is to be printed with them.
/// `cross` is the list of the option `cross`.
pub fn read(
    file: &Span,
    cross: &[String],
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Context, Vec<String>)> {
    let header = CxtHeader::read(file)?;
    let body = &file.text()[header.counts.range.end..];
    let (lines, notes) = split_body(body, &header)?;
    check_size(header.objects, header.attributes)?;
    let (named, rows) = lines.split_at(header.names());
    let names = |lines: &[&str]| lines.iter().map(ToString::to_string).collect();
    let mut context = match named.split_at_checked(header.objects).filter(|_| header.has_names) {
        Some((objects, attributes)) => Context::blank(names(objects), names(attributes))?,
        None => Context::unnamed(header.objects, numbered(header.attributes))?,
    };
    context.title = header.title.into();
    // The option `cross` may have been set for other tables. It replaces the format's own marks
    // only if one of its characters occurs here.
    let chosen: Vec<char> = cross.iter().filter_map(|cross| cross.parse().ok()).collect();
    let is_chosen = !chosen.is_empty() && rows.iter().any(|row| row.contains(&chosen[..]));
    let marks = if is_chosen { RowMarks { crosses: &chosen, blanks: None } } else { MARKS };
    for (object, row) in rows.iter().enumerate() {
        context.read_row(object, row, file, marks)?;
    }
    if let Some(first) = notes.first() {
        let message =
            format!("set aside as notes: {}", listed(notes.iter().map(|line| quoted(line))));
        let hint = "the rows that the header announces end above it";
        warnings.push(Diagnostic::warning(message).at(&file.locate(first)).hint(hint));
    }
    let printed = |(object, row): (usize, &&str)| {
        let marks = row
            .chars()
            .filter(|mark| !mark.is_whitespace())
            .zip(context.marks(object).into_bytes());
        marks
            .map(
                |(own, plain)| {
                    if ARROWS.contains(&own) && plain == b'.' { own } else { plain.into() }
                },
            )
            .collect()
    };
    let has_arrows = rows.iter().any(|row| row.contains(ARROWS));
    let printed = rows.iter().enumerate().filter(|_| has_arrows).map(printed).collect();
    Ok((context, printed))
}

/// Splits the text after the header into the lines that the header announces, and the notes after
/// them. Blank lines are skipped, unless the counts only fit if they are empty names.
fn split_body<'a>(body: &'a str, header: &CxtHeader) -> Result<(Vec<&'a str>, Vec<&'a str>)> {
    let filled: Vec<&str> = filled_lines(body).collect();
    let found = filled.len();
    if found == header.lines() {
        return Ok((filled, Vec::new()));
    }
    // The two skipped lines are the end of the header's last line, and the blank line after it.
    let has_blank_line = body.lines().nth(1).is_some_and(|line| line.trim().is_empty());
    let all: Vec<&str> =
        body.trim_end().lines().map(str::trim).skip(2).filter(|_| has_blank_line).collect();
    if all.len() == header.lines() {
        return Ok((all, Vec::new()));
    }
    let is_mark = |mark: char| {
        MARKS.crosses.iter().chain(MARKS.blanks.unwrap_or_default()).any(|&known| known == mark)
    };
    let is_row = |line: &&str| line.chars().all(|mark| mark.is_whitespace() || is_mark(mark));
    for mut lines in [filled, all].into_iter().filter(|lines| lines.len() > header.lines()) {
        let mut notes = lines.split_off(header.lines());
        notes.retain(|line| !line.is_empty());
        // With wrong counts, a name would be taken for a row, or a row for a note.
        let rows = &lines[header.names()..];
        if !rows.is_empty()
            && rows.iter().all(|row| is_row(row) && !row.is_empty())
            && !notes.first().is_some_and(is_row)
        {
            return Ok((lines, notes));
        }
    }
    Err(Diagnostic::error(format!(
        "the header announces {} and {}, which take {}, but {found} follow",
        counted(header.objects, "object"),
        counted(header.attributes, "attribute"),
        counted(header.lines(), "line"),
    ))
    .at(&header.counts)
    .hint("correct the counts, or give one line for each name and each row"))
}

/// Writes a context in this format. Line breaks within a name become spaces.
pub fn write(context: &Context) -> String {
    let Context { title, objects, attributes, .. } = context;
    let line = |text: &String| text.replace(['\n', '\r'], " ") + "\n";
    let names: String = objects.iter().chain(attributes).map(line).collect();
    let rows: String =
        (0..objects.len()).map(|g| context.marks(g).replace('x', "X") + "\n").collect();
    format!("B\n{}{}\n{}\n\n{names}{rows}", line(title), objects.len(), attributes.len())
}

/// What the lines before the names say: the title, and the numbers of objects and attributes.
struct CxtHeader<'a> {
    has_names: bool,
    title: &'a str,
    objects: usize,
    attributes: usize,
    /// Where the two counts stand in the file.
    counts: Span,
}

impl<'a> CxtHeader<'a> {
    fn read(file: &'a Span) -> Result<Self> {
        let lines = filled_lines(file.text()).skip(1);
        let head: Vec<&str> = lines.clone().take(3).collect();
        let total = lines.count();
        let with = |titles: usize| {
            let (first, second) = (*head.get(titles)?, *head.get(titles + 1)?);
            Some(Self {
                has_names: !file.text().trim_start().starts_with('A'),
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
        // If neither reading does, a blank line after the counts shows where they are.
        let is_set_off = |header: &Self| file.text()[header.counts.range.end..].starts_with("\n\n");
        plain
            .or(titled)
            .or_else(|| with(1).filter(is_set_off))
            .or_else(|| with(0))
            .or_else(|| with(1))
            .ok_or_else(|| {
                Diagnostic::error("the numbers of objects and attributes are missing")
                    .at(&file.locate(head.first().copied().unwrap_or(file.text())))
                    .hint("after `B` and an optional title, each count has a line of its own")
            })
    }

    /// How many lines the names and the rows take. Without attributes the rows are blank, and do
    /// not count.
    fn lines(&self) -> usize {
        let rows = if self.attributes == 0 { 0 } else { self.objects };
        self.names().saturating_add(rows)
    }

    /// How many lines the names take.
    fn names(&self) -> usize {
        if self.has_names { self.objects.saturating_add(self.attributes) } else { 0 }
    }
}
