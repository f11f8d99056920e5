//! From the marks of a table to the crosses of a context.

use super::grid::{Grid, GridCell, Row};
use super::marks::Sign;
use super::missing::Missing;
use super::signs::Signs;
use super::survey::{Survey, under_no_attribute};
use crate::context::{AttributeId, Context, Notation, ObjectId, wrong_row_length};
use crate::diagnostic::{Diagnostic, Result, listed, quoted};

/// The most warnings about rows that are too short. More such rows probably have one cause.
const MOST_WARNINGS: usize = 20;

/// The body of a cross table, as the survey has found it.
struct CrossTable<'a, 'f> {
    survey: &'f Survey<'a>,
    /// For each column of the grid, the index of its attribute, if it has one.
    attribute_in: Vec<Option<u32>>,
    missing: Missing,
}

/// A filled cell of a cross table, with the indices of its object and its attribute.
#[derive(Clone, Copy)]
struct CrossEntry<'a> {
    object: usize,
    attribute: usize,
    cell: GridCell<'a>,
}

impl<'a, 'f> CrossTable<'a, 'f> {
    fn of(survey: &'f Survey<'a>) -> Self {
        let mut attribute_in = vec![None; survey.columns.last().map_or(0, |last| last.index + 1)];
        survey.columns.iter().zip(0..).for_each(|(column, m)| attribute_in[column.index] = Some(m));
        Self { survey, attribute_in, missing: Missing::of(survey.selection.missing) }
    }

    /// All filled cells that `missing` does not list. A merged cell comes once for each attribute
    /// that it spans.
    fn entries(&self) -> impl Iterator<Item = CrossEntry<'a>> {
        self.survey.rows.iter().enumerate().flat_map(move |(object, row)| {
            let cells = self.survey.entries(*row).filter(|&cell| !self.missing.lists(cell));
            cells.flat_map(move |cell| {
                let attributes = cell.columns().filter_map(|at| *self.attribute_in.get(at)?);
                attributes.map(move |m| CrossEntry { object, attribute: m as usize, cell })
            })
        })
    }

    /// The first entry that has one of these signs.
    fn first(&self, signs: &[Sign]) -> Option<CrossEntry<'a>> {
        self.entries().find(|entry| signs.iter().any(|&sign| entry.cell.is(sign)))
    }

    fn locate(&self, entry: CrossEntry, diagnostic: Diagnostic) -> Diagnostic {
        self.survey.rows[entry.object].locate(entry.cell.column, diagnostic)
    }
}

/// Makes the context of a surveyed cross table. It takes the objects' names out of the survey.
pub fn read(survey: &mut Survey, warnings: &mut Vec<Diagnostic>) -> Result<Context> {
    let attributes = survey.columns.iter().map(|column| column.name.clone()).collect();
    let mut context = Context::blank(std::mem::take(&mut survey.objects), attributes)?;
    let (survey, grid) = (&*survey, survey.grid);
    context.notation = grid.notation;
    let table = CrossTable::of(survey);
    let signs = Signs::of(table.entries().map(|entry| entry.cell));
    if grid.cross.is_empty() {
        check_marks(&table, &context)?;
        check_meaning(&table, signs, warnings)?;
    } else {
        check_chosen(&table, signs, grid, warnings)?;
    }
    let mut says_no = false;
    for CrossEntry { object, attribute, cell } in table.entries() {
        if signs.is_cross(cell) {
            context.cross(ObjectId(object), AttributeId(attribute));
        } else {
            says_no = true;
        }
    }
    check_lengths(survey, says_no, warnings)?;
    let is_blank =
        table.entries().next().is_none() && survey.rows.len() > 1 && survey.columns.len() > 1;
    if is_blank && grid.notation == Notation::Text {
        let warning = Diagnostic::warning("the table has no marks at all")
            .hint("colours and pictures are not read; write `x` for a cross");
        warnings.push(survey.rows[0].locate(survey.first_column, warning));
    }
    Ok(context)
}

/// Refuses the first cell that is no mark.
fn check_marks(table: &CrossTable, context: &Context) -> Result<()> {
    let Some(entry) = table.entries().find(|entry| entry.cell.mark.is_none()) else {
        return Ok(());
    };
    let (CrossEntry { object, attribute, cell }, text) = (entry, quoted(entry.cell.text));
    if context.attributes[attribute].is_empty() && context.notation == Notation::Text {
        return Err(under_no_attribute(table.survey.rows[object], cell.column));
    }
    let error = match context.notation {
        Notation::Tex => Diagnostic::error(format!("unknown mark {text}"))
            .hint("write `$\\times$` or `x` for a cross, or list your crosses in `cross={…}`"),
        Notation::Text => Diagnostic::error(format!(
            "the table is not binary: the cell of {} under {} holds {text}",
            quoted(&context.objects[object]),
            quoted(&context.attributes[attribute]),
        ))
        .hint("write x or 1 for a cross; or list the crosses in `cross={…}`, the gaps in `missing={…}`, or the columns to use in `attributes={…}`"),
    };
    Err(table.locate(entry, error))
}

/// Refuses a mixture of signs in which either could be the cross, and warns of how a doubtful
/// mixture is read.
fn check_meaning(table: &CrossTable, signs: Signs, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    use Sign::{Ballot, Dot, No, Ring, Shade, Tick, Times, Yes};
    let survey = table.survey;
    let has_empty = || {
        signs.has_any(&[No]) || table.entries().count() < survey.rows.len() * survey.columns.len()
    };
    let both = |one: &[Sign], other: &[Sign]| {
        (signs.has_any(one) && signs.has_any(other))
            .then(|| table.first(one).zip(table.first(other)))
            .flatten()
    };
    let settle = |entry: CrossEntry| {
        format!("say which cells are crosses, as in `cross={{{}}}`", entry.cell.text)
    };
    let texts =
        |(one, other): (CrossEntry, CrossEntry)| (quoted(one.cell.text), quoted(other.cell.text));
    let rivals = both(&[Times, Ballot], &[Ring]).filter(|_| signs.means_yes(Ring)).or_else(|| {
        let is_full = || {
            survey.rows.len() > 1 && !signs.has_any(&[Tick, Ring, Ballot, Shade]) && !has_empty()
        };
        both(&[Yes, Dot], &[Times]).filter(|_| is_full())
    });
    if let Some(pair) = rivals {
        let (one, other) = texts(pair);
        let message = format!("the marks are ambiguous: {one} or {other} could be the cross");
        return Err(table.locate(pair.1, Diagnostic::error(message).hint(settle(pair.0))));
    }
    if signs.has_any(&[Shade]) && !signs.has_any(&[Tick, Yes, Dot, Times, Ballot, Ring]) {
        let error =
            Diagnostic::error("the marks are ambiguous: cells have colours, but no crosses");
        return table
            .first(&[Shade])
            .map_or(Ok(()), |entry| Err(table.locate(entry, error.hint(settle(entry)))));
    }
    let third =
        both(&[Tick], &[Times, Ring]).or_else(|| both(&[Dot], &[Ring])).filter(|_| has_empty());
    if let Some(pair) = third.or_else(|| both(&[Dot], &[Times]).filter(|_| signs.means_yes(Times)))
    {
        let ((one, other), reading) =
            (texts(pair), if third.is_some() { "no cross" } else { "a cross too" });
        let message = format!("beside {one}, {other} is read as {reading}");
        warnings.push(table.locate(pair.1, Diagnostic::warning(message).hint(settle(pair.0))));
    }
    Ok(())
}

/// Checks the option `cross` against the cells. If it matches none, the context would be empty
/// without a word of warning.
fn check_chosen(
    table: &CrossTable,
    signs: Signs,
    grid: &Grid,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let others = || table.entries().filter(|entry| !entry.cell.is(Sign::Chosen));
    if let Some(first) = others().next().filter(|_| !signs.has_any(&[Sign::Chosen])) {
        let mut texts: Vec<&str> = others().take(10_000).map(|entry| entry.cell.text).collect();
        texts.sort_unstable();
        texts.dedup();
        let error = Diagnostic::error("no cell holds what `cross` lists")
            .hint(format!("the cells hold {}", listed(texts.into_iter().map(quoted))));
        return Err(table.locate(first, error));
    }
    let is_near = |entry: &CrossEntry| {
        grid.cross.iter().any(|cross| cross.eq_ignore_ascii_case(entry.cell.text))
    };
    warnings.extend(others().find(is_near).map(|entry| {
        let message =
            format!("{} is no cross: `cross` lists it in another case", quoted(entry.cell.text));
        table.locate(entry, Diagnostic::warning(message).hint("list both if both are crosses"))
    }));
    Ok(())
}

/// Checks that the rows have the right number of cells. In a file, people leave off empty cells at
/// the end, so a short row is an error only if the table `says_no` with a mark. In TeX, a short row
/// is a warning and a long one an error, because LaTeX accepts the one and stops at the other.
fn check_lengths(survey: &Survey, says_no: bool, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let head = &survey.head;
    let wanted = survey.columns.last().map_or(0, |last| last.index + 1);
    if let Some(header) = head.header.filter(|header| header.grid.notation == Notation::Tex) {
        let (first, most) =
            (survey.first_column, head.upper_rows().map(Row::len).fold(header.len(), usize::max));
        let fault = |row: &Row, wanted: usize| {
            let fault =
                wrong_row_length(row.len().saturating_sub(first), wanted.saturating_sub(first));
            row.locate(0, fault.hint("give one `&` for each attribute"))
        };
        let short = survey.rows.iter().filter(|row| row.len() < wanted).take(MOST_WARNINGS);
        warnings.extend(short.map(|row| Diagnostic { is_error: false, ..fault(row, wanted) }));
        return survey
            .rows
            .iter()
            .find(|row| row.filled() > most)
            .map_or(Ok(()), |row| Err(fault(row, most)));
    }
    let Some(row) = survey.rows.iter().find(|row| says_no && row.len() < wanted) else {
        return Ok(());
    };
    let error =
        Diagnostic::error(format!("this row has only {} of the table's {wanted} cells", row.len()));
    Err(row.locate(0, error.hint("give one cell for each attribute")))
}
