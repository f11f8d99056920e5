//! What `\scale` and the option `scale` say.

use crate::context::typed::Typed;
use crate::diagnostic::{Diagnostic, Result, Span, nearest, quoted};
use crate::tex::{split, unbraced};
use crate::value::{Number, Pattern, Printed, ends_with_day, is_date_or_time};

/// The scales that are named by a word.
const WORDS: [&str; 6] = ["nominal", "ordinal", "interordinal", "binary", "dichotomic", "list"];

/// One `\scale[order]{column}{scale}`.
#[derive(Debug, Clone)]
pub struct Rule {
    pub column: Typed,
    /// The values that the brackets list, from the least.
    pub order: Vec<Typed>,
    /// How the column's dates or times are written, if the brackets say that instead.
    pub pattern: Option<Pattern>,
    pub scale: Scale,
}

/// A scale as the author wrote it: the last argument of `\scale`, or the value of the option
/// `scale`.
#[derive(Debug, Clone)]
pub struct Scale {
    pub kind: ScaleKind,
    pub span: Span,
    /// Whether a program gave the scale as plain text, so that its backslashes only escape special
    /// characters.
    pub is_text: bool,
}

/// The kinds of scale, by the attributes that they make.
#[derive(Debug, Clone)]
pub enum ScaleKind {
    /// One attribute for each of these relations and each value.
    EachValue(&'static [Relation]),
    /// One attribute, for a column of marks.
    Binary,
    /// The attribute of a column of marks, and its negation.
    Dichotomic,
    /// One attribute for each item that the cells list.
    List,
    /// One attribute for each condition.
    Conditions(Vec<Condition>),
    /// The attributes of the block with this name.
    Block(Span),
}

/// How a condition compares a value with its bound.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Is,
    IsNot,
    AtLeast,
    More,
}

impl Relation {
    pub fn is_ordered(self) -> bool {
        !matches!(self, Self::Is | Self::IsNot)
    }

    /// How the relation is written in an attribute's name: as text, and as TeX.
    pub fn signs(self) -> [&'static str; 2] {
        match self {
            Self::Less => ["<", "$<$"],
            Self::AtMost => ["≤", "$\\leq$"],
            Self::Is => ["is", "is"],
            Self::IsNot => ["is not", "is not"],
            Self::AtLeast => ["≥", "$\\geq$"],
            Self::More => [">", "$>$"],
        }
    }

    /// Splits off the relation that begins the text.
    fn take(text: &str) -> Option<(Self, &str)> {
        const SPELLINGS: [(&str, Relation); 17] = [
            ("!=", Relation::IsNot),
            ("≠", Relation::IsNot),
            ("\\neq", Relation::IsNot),
            ("\\ne", Relation::IsNot),
            ("\\leqslant", Relation::AtMost),
            ("\\geqslant", Relation::AtLeast),
            ("<=", Relation::AtMost),
            ("≤", Relation::AtMost),
            ("\\leq", Relation::AtMost),
            ("\\le", Relation::AtMost),
            (">=", Relation::AtLeast),
            ("≥", Relation::AtLeast),
            ("\\geq", Relation::AtLeast),
            ("\\ge", Relation::AtLeast),
            ("<", Relation::Less),
            (">", Relation::More),
            ("=", Relation::Is),
        ];
        let in_maths = text.strip_prefix('$').and_then(|rest| rest.split_once('$'));
        let (sign, after) = in_maths.unwrap_or((text, ""));
        let taken = |&(spelling, relation): &(&str, Self)| {
            let rest = sign.trim().strip_prefix(spelling)?;
            let is_longer = spelling.starts_with('\\') && rest.starts_with(char::is_alphabetic);
            (!is_longer).then_some((relation, rest))
        };
        let (relation, inside) = SPELLINGS.iter().find_map(taken)?;
        Some((relation, if inside.trim().is_empty() { after } else { inside }.trim()))
    }
}

/// A condition such as `<10` or `cheap: 0..<10`. A value meets it by passing all its tests, of
/// which a range has two.
#[derive(Debug, Clone)]
pub struct Condition {
    pub name: Option<String>,
    pub tests: Vec<(Relation, Typed)>,
}

impl Scale {
    pub fn parse(span: &Span) -> Result<Self> {
        use Relation::{AtLeast, AtMost, Is, IsNot};
        let (span, whole) = (span.locate(unbraced(span.text())), Typed::of(span).text);
        let block = span.text().split_once('=').filter(|(key, _)| key.trim() == "from");
        let kind = match (whole.as_str(), Relation::take(&whole), block) {
            ("nominal", ..) => ScaleKind::EachValue(&[Is]),
            ("ordinal", ..) | (_, Some((AtMost, "")), _) => ScaleKind::EachValue(&[AtMost]),
            (_, Some((AtLeast, "")), _) => ScaleKind::EachValue(&[AtLeast]),
            (_, Some((IsNot, "")), _) => ScaleKind::EachValue(&[IsNot]),
            ("interordinal", ..) => ScaleKind::EachValue(&[AtMost, AtLeast]),
            ("binary", ..) => ScaleKind::Binary,
            ("dichotomic", ..) => ScaleKind::Dichotomic,
            ("list", ..) => ScaleKind::List,
            (.., Some((_, name))) => ScaleKind::Block(span.locate(unbraced(name))),
            _ => ScaleKind::Conditions(conditions(&span)?),
        };
        Ok(Self { kind, span, is_text: false })
    }
}

fn conditions(span: &Span) -> Result<Vec<Condition>> {
    let is_whole = |part: &Span| condition(&Typed::of(part)).is_some();
    let is_number = |last: &Span, next: &Span| {
        last.text().ends_with(|c: char| c.is_ascii_digit())
            && next.text().starts_with(|c: char| c.is_ascii_digit())
            && !(is_whole(last) && is_whole(next))
    };
    // On the command line, a shell may have removed the braces around the cuts.
    if let Some(list) = cut_list(span).filter(|list| !list.text().starts_with('{')) {
        return bins(&list);
    }
    let mut all = Vec::new();
    for entry in entries(span, is_number) {
        match cut_list(&entry.span) {
            Some(list) => all.extend(bins(&list.locate(unbraced(list.text())))?),
            None => all.push(condition(&entry).ok_or_else(|| unknown(&entry, span))?),
        }
    }
    Ok(all)
}

/// Splits a scale at its commas. The comma of `March 4, 2019` does not split, nor does one for
/// whose two sides `is_number` holds.
fn entries(span: &Span, is_number: impl Fn(&Span, &Span) -> bool) -> Vec<Typed> {
    let mut entries: Vec<Span> = Vec::new();
    for part in split(span.text(), ",").into_iter().map(|part| span.locate(part)) {
        let is_year = part.text().trim_start().bytes().take_while(u8::is_ascii_digit).count() == 4;
        let is_open =
            |last: &&mut Span| is_number(last, &part) || is_year && ends_with_day(last.text());
        match entries.last_mut().filter(is_open) {
            Some(last) => last.range.end = part.range.end,
            None => entries.push(part),
        }
    }
    let mut entries: Vec<Typed> = entries.iter().map(Typed::of).collect();
    if entries.len() > 1 {
        entries.pop_if(|last| last.text.is_empty());
    }
    entries
}

/// What follows `cuts=`.
fn cut_list(span: &Span) -> Option<Span> {
    let list = span.text().trim().strip_prefix("cuts")?.trim_start().strip_prefix('=')?;
    Some(span.locate(list.trim_start()))
}

/// The conditions for a list of cuts: below the first cut, from each cut to below the next, and
/// from the last cut on.
fn bins(list: &Span) -> Result<Vec<Condition>> {
    let cuts = entries(list, |_, _| false);
    if let Some(empty) = cuts.iter().find(|cut| cut.text.is_empty()) {
        let error = Diagnostic::error("a cut is missing here").at(&empty.span);
        return Err(error.hint("list the cuts from the least, as in `cuts={10, 20}`"));
    }
    let bin = |at: usize| {
        let least = at.checked_sub(1).map(|before| (Relation::AtLeast, cuts[before].clone()));
        let most = cuts.get(at).map(|cut| (Relation::Less, cut.clone()));
        Condition { name: None, tests: least.into_iter().chain(most).collect() }
    };
    Ok((0..=cuts.len()).map(bin).collect())
}

fn condition(entry: &Typed) -> Option<Condition> {
    let unnamed = tests(&entry.text, &entry.span).map(|tests| Condition { name: None, tests });
    // The first colon of `9:00..12:00` ends no name.
    let has_times = |own: &Condition| own.tests.iter().all(|(_, end)| is_date_or_time(&end.text));
    let named = || {
        let name = *split(&entry.text, ":").first()?;
        let tests = tests(entry.text.get(name.len() + 1..)?.trim(), &entry.span)?;
        let name = Some(unbraced(name).into()).filter(|name: &String| !name.is_empty());
        Some(Condition { name, tests })
    };
    if unnamed.as_ref().is_some_and(has_times) { unnamed } else { named().or(unnamed) }
}

/// Parses a comparison such as `<=10`, or a range such as `10..<20`.
fn tests(text: &str, span: &Span) -> Option<Vec<(Relation, Typed)>> {
    let test = |relation: Relation, bound: &str| {
        let bound = Typed { text: unbraced(bound).into(), span: span.clone() };
        (!bound.text.is_empty()).then_some((relation, bound))
    };
    if let Some((relation, bound)) = Relation::take(text) {
        return Some(vec![test(relation, bound)?]);
    }
    let (least, most) = text.split_once("..").filter(|(_, most)| !most.starts_with('.'))?;
    let least = match least.trim_end().strip_suffix('<') {
        Some(least) => test(Relation::More, least),
        None => test(Relation::AtLeast, least),
    };
    let most = match most.trim_start().strip_prefix('<') {
        Some(most) => test(Relation::Less, most),
        None => test(Relation::AtMost, most),
    };
    Some(vec![least?, most?])
}

/// The error for an entry of the `whole` scale that is no condition.
fn unknown(entry: &Typed, whole: &Span) -> Diagnostic {
    let word = entry.text.as_str();
    let onward = &whole.text()[entry.span.range.start - whole.range.start..];
    let guess = nearest(word, WORDS)
        .filter(|guess| strsim::osa_distance(guess, word) <= guess.len().min(6) / 3);
    let is_factor = word == onward
        && entry.span.range == whole.range
        && Number::read(&Printed::of(word).text)
            .is_some_and(|number| number.unit.before.is_empty());
    let (word, hint) = match (interval(word, onward), guess) {
        (Some((written, range)), _) => (written, format!("did you mean {}?", quoted(&range))),
        (_, Some(guess)) if guess == word => {
            (word, format!("`{guess}` stands alone; give it a `\\scale` of its own"))
        }
        (_, Some(guess)) => (word, format!("did you mean `{guess}`?")),
        _ if is_factor => (
            word,
            format!("did you mean `width`? A scale for numbers is a condition such as `<={word}`"),
        ),
        _ => (
            word,
            format!(
                "write {}, `<=`, `>=`, `from=NAME`, `cuts={{10, 20}}`, or conditions such as `<10, =red, 10..<20`",
                WORDS.map(quoted).join(", ")
            ),
        ),
    };
    Diagnostic::error(format!("unknown scale {}", quoted(word))).at(&entry.span).hint(hint)
}

/// Recognises a range in another notation, such as `(10, 20]`, `10-20` or `10 < x <= 20`. Returns
/// it as it is written, and as a scale would have it. Its comma may have ended the `entry`, so
/// `onward` has the scale's text from the start of the entry on.
fn interval<'a>(entry: &'a str, onward: &'a str) -> Option<(&'a str, String)> {
    let unnamed = |text: &'a str| {
        let name = entry.split_once(':').map_or("", |(name, _)| &entry[..=name.len()]);
        text.strip_prefix(name).unwrap_or(text).trim_start_matches([' ', '$'])
    };
    let range = |least: &str, open: [bool; 2], most: &str| {
        let [a, b] = open.map(|is_open| if is_open { "<" } else { "" });
        let is_end = |end: &str| Number::read(&Printed::of(end).text).is_some();
        (is_end(least) && is_end(most)).then(|| format!("{}{a}..{b}{}", least.trim(), most.trim()))
    };
    const BRACKETS: [char; 4] = ['(', ')', '[', ']'];
    let text = unnamed(onward);
    if let Some(inside) = text.strip_prefix(BRACKETS) {
        let end = inside.find(BRACKETS)?;
        let (least, most) = inside[..end].split_once([',', ';'])?;
        let open = [!text.starts_with('['), !inside[end..].starts_with(']')];
        return Some((&text[..end + 2], range(least, open, most)?));
    }
    let text = unnamed(entry).trim_end_matches('$');
    if let [least, middle, most] = text.split('<').collect::<Vec<_>>()[..] {
        let open = [middle, most].map(|after| !after.starts_with('='));
        return Some((entry, range(least, open, most.trim_start_matches('='))?));
    }
    let ends = ["...", "--", "–", " to ", "-"].iter().filter_map(|sign| text.rsplit_once(sign));
    Some((entry, ends.filter_map(|(least, most)| range(least, [false; 2], most)).next()?))
}
