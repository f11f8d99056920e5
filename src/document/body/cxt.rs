//! A table in the notation of fca.sty's `cxt` environment.

use std::cell::LazyCell;

use super::content::{Content, MOST_ERRORS};
use super::order;
use crate::context::order::Pairs;
use crate::context::{self, AttributeId, Context, Notation, ObjectId};
use crate::diagnostic::{Diagnostic, Result, nearest, quoted};
use crate::tex::{Balanced, Category, Item, Items};

/// The commands of a block, against which an unknown one is checked for a slip of the finger.
const COMMANDS: [&str; 11] = [
    "\\obj",
    "\\att",
    "\\atr",
    "\\cxtName",
    "\\cxtinput",
    "\\pin",
    "\\move",
    "\\level",
    "\\highlight",
    "\\place",
    "\\edge",
];

// Commands that change only how the table looks, and can be passed on to it: those that TeX takes
// only between rows, and those that it takes only before the first.
const RULES: &[&str] = &["\\hline", "\\cline", "\\rowcolor", "\\noalign"];
#[rustfmt::skip]
const DECLARATIONS: &[&str] = &[
    "\\renewcommand", "\\newcommand", "\\providecommand", "\\def", "\\setlength", "\\alignTop",
    "\\alignBottom", "\\alignCenter", "\\tiny", "\\scriptsize", "\\footnotesize", "\\small",
    "\\normalsize", "\\large", "\\Large", "\\sffamily", "\\rmfamily", "\\ttfamily", "\\bfseries",
    "\\itshape", "\\color", "\\arrayrulecolor", "\\centering", "\\relax",
];

/// Reads a body of `\att`, `\obj`, `\order` and touch-ups. `cross` lists the marks that the option
/// of that name makes crosses.
pub fn parse(
    text: &Balanced,
    cross: &[String],
    body: &mut Content,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<()> {
    let (mut attributes, mut objects, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    let (mut items, mut pairs) = (text.items(), Pairs::default());
    // Beside a table, `\order` is a command of the document's own.
    let has_table = LazyCell::new(|| holds_table(text));
    while let Some(item) = items.solid() {
        match item.text {
            "\\att" | "\\atr" if !objects.is_empty() => {
                return Err(Diagnostic::error("this attribute comes after an object")
                    .at(&items.locate(item.text))
                    .hint("list all attributes first"));
            }
            "\\att" | "\\atr" => {
                attributes.push(items.required(item, "\\att{NAME}")?.on_one_line());
                body.style.rotated.push(item.text == "\\atr");
            }
            "\\obj" => {
                rows.push(items.required(item, "\\obj{x.x}{NAME}")?);
                objects.push(items.required(item, "\\obj{x.x}{NAME}")?.on_one_line());
            }
            "\\cxtName" | "\\fcaCxtName" => {
                body.title = Some(items.required(item, "\\cxtName{TITLE}")?.on_one_line())
            }
            "\\cxtinput" => {
                body.input =
                    Some(items.required(item, "\\cxtinput{FILE}")?.trimmed().span().clone())
            }
            "\\order" if !*has_table => {
                let chain = items.required(item, "\\order{a < b < c}")?;
                order::read_chain(chain.span(), &mut pairs, &mut body.warnings)?
            }
            "\\begin" | "\\end" | "$" | "$$" | "\\[" | "\\]" => items.skip_arguments()?,
            _ if body.take_touch_up(item, &mut items)? => {}
            _ if body.take_definition(item, &mut items) => {
                let command =
                    DECLARATIONS.contains(&item.text).then(|| (0, items.since(item).on_one_line()));
                body.style.commands.extend(command);
            }
            _ => {
                let command = other_command(item, &mut items, diagnostics)?;
                let after = if RULES.contains(&item.text) {
                    Some(objects.len()).filter(|&rows| rows > 0)
                } else {
                    Some(0)
                };
                body.style.commands.extend(after.zip(command));
            }
        }
    }
    if objects.is_empty() && attributes.is_empty() {
        body.context = (!pairs.is_empty())
            .then(|| pairs.context(Notation::Tex, |span, error| error.at(span)))
            .transpose()?;
        return Ok(());
    }
    let mut context = Context { notation: Notation::Tex, ..Context::blank(objects, attributes)? };
    let is_binary = rows.iter().all(|row| marks(row).all(|mark| mark == "0" || mark == "1"));
    // A list of crosses that was meant for other tables leaves this notation's own marks alone.
    let is_listed = |mark: &str| cross.iter().any(|cross| cross == mark);
    let cross = if rows.iter().any(|row| marks(row).any(is_listed)) { cross } else { &[] };
    let read = |(object, row)| {
        read_row(row, object, is_binary, cross, &mut context)
            .map(|marks| body.style.marks.push(marks))
    };
    diagnostics.extend(rows.iter().enumerate().map(read).filter_map(Result::err).take(MOST_ERRORS));
    body.context = Some(context);
    Ok(())
}

fn holds_table(text: &Balanced) -> bool {
    text.items().any(|item| matches!(item.text, "\\obj" | "\\att" | "\\atr" | "\\cxtinput"))
}

/// Skips a command that adds nothing to the context. Returns its text if the table should have it.
fn other_command(
    item: Item,
    items: &mut Items,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<String>> {
    let (span, name) = (items.locate(item.text), quoted(item.text));
    if !matches!(item.category, Category::Command | Category::RowEnd) {
        return Err(Diagnostic::error(format!("unexpected {name} in a block"))
            .at(&span)
            .hint("a block holds `\\att{NAME}` and `\\obj{x.x}{NAME}`, or rows with `&`"));
    }
    let is_styling = RULES.contains(&item.text) || DECLARATIONS.contains(&item.text);
    if is_styling {
        // `\renewcommand\name{…}` has no braces around its first argument.
        items.solid_if(|next| {
            next.is_command()
                && ["def", "command", "length"].iter().any(|end| item.text.ends_with(end))
        });
    }
    items.skip_arguments()?;
    if is_styling {
        return Ok(Some(items.since(item).on_one_line()));
    }
    if item.text == "\\edge" {
        return Err(Diagnostic::error("`\\edge` takes two elements and a label")
            .at(&span)
            .hint("write `\\edge{LOWER}{UPPER}{LABEL}`, with a style in brackets if it has one"));
    }
    let guess = nearest(item.text, COMMANDS).unwrap_or_default();
    if strsim::osa_distance(guess, item.text) <= guess.len() / 4
        || matches!(item.text, "\\object" | "\\attribute")
    {
        return Err(Diagnostic::error(format!("unknown command {name}"))
            .at(&span)
            .hint(format!("did you mean `{guess}`?")));
    }
    if matches!(item.text, "\\freeobj" | "\\input" | "\\foreach") {
        return Err(Diagnostic::error(format!("{name} cannot be read in a block"))
            .at(&span)
            .hint("write each row as `\\obj{x.x}{NAME}`, or read the table with `file=`"));
    }
    if diagnostics.len() < MOST_ERRORS {
        diagnostics.push(
            Diagnostic::warning(format!("{name} is ignored"))
                .at(&span)
                .hint(match item.text {
                    "\\name" => "write `\\name{att={A, B}}{$c_1$}`, with `obj=`, `att=`, `top`, `bottom` or a number",
                    "\\scale" => "write `\\scale{COLUMN}{nominal}`",
                    "\\order" => "a block holds a table or an order, not both",
                    _ => "macros are expanded only inside names",
                }),
        );
    }
    Ok(None)
}

/// Each mark of a row, as a slice of the source.
fn marks(row: &Balanced) -> impl Iterator<Item = &str> {
    let solid = row.items().filter(|item| !item.is_filler());
    solid.flat_map(|item| item.text.split_inclusive(move |_| item.is_word()))
}

/// Enters the crosses of a row, and returns its marks for the printed table.
fn read_row(
    row: &Balanced,
    object: usize,
    is_binary: bool,
    cross: &[String],
    context: &mut Context,
) -> Result<String> {
    let printed = |mark: &str| match mark {
        _ if cross.iter().any(|cross| cross == mark) => Ok('x'),
        "u" | "d" | "b" => Ok(char::from(mark.as_bytes()[0])),
        _ if !cross.is_empty() => Ok('.'),
        "x" | "X" | "×" => Ok('x'),
        "1" if is_binary => Ok('x'),
        "0" if is_binary => Ok('.'),
        "." => Ok('.'),
        _ => Err(Diagnostic::error(format!("unknown mark {}", quoted(mark)))
            .at(&row.span().locate(mark))
            .hint(if matches!(mark, "0" | "1") {
                "use `0` and `1` in the whole table, or not at all"
            } else {
                "write `x` for a cross and `.` for none"
            })),
    };
    let printed: String = marks(row).map(printed).collect::<Result<_>>()?;
    if printed.len() != context.attributes.len() {
        return Err(
            context::wrong_row_length(printed.len(), context.attributes.len()).at(row.span())
        );
    }
    printed
        .match_indices('x')
        .for_each(|(attribute, _)| context.cross(ObjectId(object), AttributeId(attribute)));
    Ok(printed)
}
