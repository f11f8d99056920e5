//! The file formats that hold a formal context directly, so that nothing in them has to be guessed.
//!
//! Each format has a function `recognises`, which tells from a file's text whether the file is in
//! that format, and a function `read`. [`crate::data`] tries the formats in turn. This file has
//! what several of them share.

pub mod burmeister;
pub mod conexp;
pub mod conscript;
pub mod dot;
pub mod json;
pub mod lists;
pub mod slf;

use super::{AttributeId, Context, ObjectId};
use crate::diagnostic::{Diagnostic, Result, Span, counted, quoted};

/// The characters of a format that writes a row as one character for each attribute. The first of
/// each list is the one that hints recommend.
#[derive(Clone, Copy)]
struct RowMarks<'a> {
    crosses: &'a [char],
    /// The characters that mean "no cross". `None` means every character that is not a cross.
    blanks: Option<&'a [char]>,
}

impl Context {
    /// Enters the crosses of one object. `row` has one character for each attribute, and must be a
    /// slice of `file`, so that an error can point into it.
    fn read_row(&mut self, object: usize, row: &str, file: &Span, marks: RowMarks) -> Result<()> {
        let found = row.char_indices().filter(|(_, mark)| !mark.is_whitespace());
        let (entries, wanted) = (found.clone().count(), self.attributes.len());
        if entries != wanted {
            return Err(wrong_row_length(entries, wanted).at(&file.locate(row)));
        }
        for (attribute, (at, mark)) in found.enumerate() {
            if marks.crosses.contains(&mark) {
                self.cross(ObjectId(object), AttributeId(attribute));
            } else if marks.blanks.is_some_and(|blanks| !blanks.contains(&mark)) {
                let (mark, blank) =
                    (&row[at..at + mark.len_utf8()], marks.blanks.map_or('.', |blanks| blanks[0]));
                return Err(Diagnostic::error(format!("unknown mark {}", quoted(mark)))
                    .at(&file.locate(mark))
                    .hint(format!(
                        "write `{}` for a cross and `{blank}` for none",
                        marks.crosses[0]
                    )));
            }
        }
        Ok(())
    }
}

/// The lines that are not blank, without the space around them.
pub fn filled_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// The error for a row whose number of entries is not the number of attributes.
pub fn wrong_row_length(entries: usize, attributes: usize) -> Diagnostic {
    let verb = if attributes == 1 { "is" } else { "are" };
    let hint = if entries < attributes {
        "add an `x` or a `.` for each attribute"
    } else {
        "keep one `x` or `.` for each attribute"
    };
    let (entries, attributes) = (counted(entries, "entry"), counted(attributes, "attribute"));
    Diagnostic::error(format!("row has {entries}, but there {verb} {attributes}")).hint(hint)
}
