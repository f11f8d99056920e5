//! What `\scale` and the option `scale` say.

use super::numbers::Number;
use crate::context::typed::{Typed, split, unbraced, undressed};
use crate::diagnostic::{Diagnostic, Result, Span, nearest, quoted};

const WORDS: [&str; 4] = ["nominal", "ordinal", "interordinal", "binary"];

/// One `\scale[order]{column}{scale}`.
#[derive(Debug, Clone)]
pub struct Rule {
    pub column: Typed,
    /// The values, from the least, if they are words.
    pub order: Vec<Typed>,
    pub scale: Scale,
}

#[derive(Debug, Clone)]
pub struct Scale {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum Kind {
    /// For each of these relations and each value, one attribute.
    EachValue(&'static [Relation]),
    Binary,
    Conditions(Vec<Condition>),
    /// The attributes of the block with this name.
    Block(Span),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Is,
    AtLeast,
    More,
}

impl Relation {
    pub fn holds(self, value: f64, bound: f64) -> bool {
        match self {
            Self::Less => value < bound,
            Self::AtMost => value <= bound,
            Self::Is => value == bound,
            Self::AtLeast => value >= bound,
            Self::More => value > bound,
        }
    }

    /// As text, and as TeX.
    pub fn signs(self) -> [&'static str; 2] {
        match self {
            Self::Less => ["<", "$<$"],
            Self::AtMost => ["≤", "$\\leq$"],
            Self::Is => ["is", "is"],
            Self::AtLeast => ["≥", "$\\geq$"],
            Self::More => [">", "$>$"],
        }
    }

    /// The relation that begins the text, and the rest.
    fn take(text: &str) -> Option<(Self, &str)> {
        const SPELLINGS: [(&str, Relation); 11] = [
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
            Some((relation, sign.trim().strip_prefix(spelling)?))
        };
        let (relation, inside) = SPELLINGS.iter().find_map(taken)?;
        Some((relation, if inside.trim().is_empty() { after } else { inside }.trim()))
    }
}

/// All of its tests must hold. A range has two.
#[derive(Debug, Clone)]
pub struct Condition {
    pub name: Option<String>,
    pub tests: Vec<(Relation, Typed)>,
}

impl Scale {
    pub fn parse(span: &Span) -> Result<Self> {
        use Relation::{AtLeast, AtMost, Is};
        let (span, whole) = (span.locate(unbraced(span.text())), Typed::of(span).text);
        let block = span.text().split_once('=').filter(|(key, _)| key.trim() == "from");
        let kind = match (whole.as_str(), Relation::take(&whole), block) {
            ("nominal", ..) => Kind::EachValue(&[Is]),
            ("ordinal", ..) | (_, Some((AtMost, "")), _) => Kind::EachValue(&[AtMost]),
            (_, Some((AtLeast, "")), _) => Kind::EachValue(&[AtLeast]),
            ("interordinal", ..) => Kind::EachValue(&[AtMost, AtLeast]),
            ("binary", ..) => Kind::Binary,
            (.., Some((_, name))) => Kind::Block(span.locate(unbraced(name))),
            _ => Kind::Conditions(entries(&span).iter().map(condition).collect::<Result<_>>()?),
        };
        Ok(Self { kind, span })
    }
}

/// The parts between commas, but for the comma in a number such as `2,5`.
fn entries(span: &Span) -> Vec<Typed> {
    let mut entries: Vec<Span> = Vec::new();
    let is_digit = |c: char| c.is_ascii_digit();
    for part in split(span.text(), ",").into_iter().map(|part| span.locate(part)) {
        let is_open = |last: &&mut Span| {
            let is_whole = |span: &Span| condition(&Typed::of(span)).is_ok();
            last.text().ends_with(is_digit)
                && part.text().starts_with(is_digit)
                && !(is_whole(last) && is_whole(&part))
        };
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

fn condition(entry: &Typed) -> Result<Condition> {
    let named = || {
        let name = *split(&entry.text, ":").first()?;
        let tests = tests(entry.text.get(name.len() + 1..)?.trim(), &entry.span)?;
        Some(Condition {
            name: Some(unbraced(name).into()).filter(|name: &String| !name.is_empty()),
            tests,
        })
    };
    let unnamed = || Some(Condition { name: None, tests: tests(&entry.text, &entry.span)? });
    named().or_else(unnamed).ok_or_else(|| {
        let word = entry.text.as_str();
        let guess = nearest(word, WORDS).filter(|guess| strsim::osa_distance(guess, word) <= 2);
        let hint = match guess {
            Some(guess) => format!("did you mean `{guess}`?"),
            None if Number::read(&undressed(word)).is_some() => {
                format!(
                    "did you mean `width`? A scale for numbers is a condition such as `<={word}`"
                )
            }
            None => format!(
                "write {}, `<=`, `>=`, `from=NAME`, or conditions such as `<10, =red, 10..20`",
                WORDS.map(quoted).join(", ")
            ),
        };
        Diagnostic::error(format!("unknown scale {}", quoted(word))).at(&entry.span).hint(hint)
    })
}

fn tests(text: &str, span: &Span) -> Option<Vec<(Relation, Typed)>> {
    let test = |relation: Relation, bound: &str| {
        let bound = Typed { text: unbraced(bound).into(), span: span.clone() };
        (!bound.text.is_empty()).then_some((relation, bound))
    };
    if let Some((relation, bound)) = Relation::take(text) {
        return Some(vec![test(relation, bound)?]);
    }
    let (least, most) = text.split_once("..").filter(|(_, most)| !most.starts_with('.'))?;
    Some(vec![test(Relation::AtLeast, least)?, test(Relation::AtMost, most)?])
}
