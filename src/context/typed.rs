//! Names as an author types them in an option or a command, and the names that they stand for.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::Notation;
use crate::diagnostic::{Diagnostic, Result, Span, listed, nearest, quoted};
use crate::tex::{Cursor, as_text, split, unbraced, undressed};

/// A name or a value as the author typed it: TeX on one line and without braces around it, with its
/// place in the source.
#[derive(Debug, Clone)]
pub struct Typed {
    pub text: String,
    pub span: Span,
}

impl Typed {
    pub fn of(span: &Span) -> Self {
        let line = Cursor::new(span.text()).on_one_line();
        Self { text: unbraced(&line).into(), span: span.trimmed() }
    }

    /// The entries of a list with commas. A comma within braces or maths separates nothing.
    pub fn list(span: &Span) -> Vec<Self> {
        let mut entries = split(span.text(), ",");
        // On the command line, nothing has taken off the braces around the list.
        if let [only] = entries[..] {
            entries = split(unbraced(only), ",");
        }
        let typed = entries.into_iter().map(|entry| Self::of(&span.locate(entry)));
        typed.filter(|entry| !entry.text.is_empty()).collect()
    }
}

/// Brings names from files, which are text, and names from blocks, which are TeX, into one
/// notation. That is text unless some name needs TeX.
pub struct Speller<'a> {
    pub notation: Notation,
    escape: Escape<'a>,
}

/// Turns text into the TeX that prints it.
pub type Escape<'a> = &'a mut dyn FnMut(&str) -> String;

impl<'a> Speller<'a> {
    pub fn for_names<'n>(
        mut names: impl Iterator<Item = (&'n str, Notation)>,
        escape: Escape<'a>,
    ) -> Self {
        let needs_tex =
            names.any(|(name, notation)| notation == Notation::Tex && as_text(name).is_none());
        Self { notation: if needs_tex { Notation::Tex } else { Notation::Text }, escape }
    }

    /// Converts a name from its own `notation` to the speller's.
    pub fn spell(&mut self, name: &str, notation: Notation) -> String {
        match (notation, self.notation) {
            (Notation::Text, Notation::Tex) => (self.escape)(name),
            (Notation::Tex, Notation::Text) => as_text(name).unwrap_or_else(|| undressed(name)),
            _ => name.into(),
        }
    }
}

/// Finds the names in a list that a typed name stands for, although the two may be spelled
/// differently.
pub struct Finder<'a> {
    names: &'a [String],
    notation: Notation,
    exact: HashMap<&'a str, Vec<usize>>,
    /// The indices by the [`loose`] form of the names. It is built when an exact search first
    /// fails.
    loose: OnceCell<HashMap<String, Vec<usize>>>,
}

impl<'a> Finder<'a> {
    pub fn new(names: &'a [String], notation: Notation) -> Self {
        let mut exact: HashMap<&str, Vec<usize>> = HashMap::new();
        names.iter().enumerate().for_each(|(at, name)| exact.entry(name).or_default().push(at));
        Self { names, notation, exact, loose: OnceCell::new() }
    }

    /// The indices of all names that match. An exact match wins. Without one, fonts, maths shifts
    /// and the spelling of signs such as `≤` are ignored.
    pub fn find(&self, typed: &str) -> &[usize] {
        // Two other spellings count as exact. In a block, the `%` of a data file's name can only be
        // written `\%`. And an `array` has its names without the `$` that they get in the figure.
        let other = match self.notation {
            Notation::Text => typed.replace('\\', ""),
            Notation::Tex => format!("${typed}$"),
        };
        let loosely = || {
            let index = self.loose.get_or_init(|| {
                let mut index: HashMap<String, Vec<usize>> = HashMap::new();
                for (at, name) in self.names.iter().enumerate() {
                    index.entry(loose(name, self.notation)).or_default().push(at);
                }
                index
            });
            index.get(&loose(typed, Notation::Tex))
        };
        let exactly = self.exact.get(typed).or_else(|| self.exact.get(other.as_str()));
        exactly.or_else(loosely).map_or(&[], Vec::as_slice)
    }

    /// Like [`Self::find`], but if that finds nothing, case is ignored as well.
    pub fn find_column(&self, typed: &str) -> Vec<usize> {
        let found = self.find(typed);
        if !found.is_empty() {
            return found.into();
        }
        let wanted = loose(typed, Notation::Tex).to_lowercase();
        let fits = |&at: &usize| loose(&self.names[at], self.notation).to_lowercase() == wanted;
        (0..self.names.len()).filter(fits).collect()
    }

    /// The error for a name that is not found. The `noun` says what the list holds.
    pub fn unknown(&self, noun: &str, typed: &str) -> Diagnostic {
        /// The most names that are searched for a suggestion, each at the cost of an edit distance.
        const MOST_COMPARED: usize = 20_000;
        let guess = nearest(typed, self.names.iter().take(MOST_COMPARED).map(String::as_str));
        let all = listed(self.names.iter().map(|name| quoted(name)));
        Diagnostic::error(format!("unknown {noun} {}", quoted(typed))).hint(match guess {
            Some(guess) => format!("did you mean {}? The {noun}s are {all}", quoted(guess)),
            None => format!("the context has no {noun}s"),
        })
    }
}

/// The indices of the `names` that the list `whole` names, in its order and each once. `origins`
/// has, for each name, the column that it was scaled from, and naming that column names them all.
pub fn members(
    whole: &Span,
    names: &[String],
    notation: Notation,
    origins: &[String],
    noun: &str,
) -> Result<Vec<usize>> {
    let (finder, by_origin) = (Finder::new(names, notation), Finder::new(origins, notation));
    let named = |Typed { text, span }: &Typed| -> Result<Vec<usize>> {
        let found = [&finder, &by_origin]
            .map(|finder| finder.find(text))
            .into_iter()
            .find(|found| !found.is_empty());
        found.map(Vec::from).ok_or_else(|| finder.unknown(noun, text).at(span))
    };
    let each = || Ok(Typed::list(whole).iter().map(named).collect::<Result<Vec<_>>>()?.concat());
    // The whole list may be a single name with commas in it.
    let found: Vec<usize> = named(&Typed::of(whole)).or_else(|_| each())?;
    let mut seen = HashSet::new();
    Ok(found.into_iter().filter(|&at| seen.insert(at)).collect())
}

/// The form in which names are compared loosely: without fonts and maths shifts, with one spelling
/// of `≤`, `≥` and `=`, and without spaces around such signs.
fn loose(name: &str, notation: Notation) -> String {
    let text = if notation == Notation::Tex { undressed(name) } else { name.into() };
    let signs = text.replace("<=", "≤").replace(">=", "≥").replace(" is ", "=");
    let words: Vec<&str> = signs.split_whitespace().collect();
    let is_joint = |c: char| "<≤=≥>".contains(c);
    words.iter().fold(String::new(), |line, word| {
        let is_joined = line.is_empty() || line.ends_with(is_joint) || word.starts_with(is_joint);
        line + if is_joined { "" } else { " " } + word
    })
}

/// A name as it must be typed in a block.
pub fn spelled(name: &str, notation: Notation) -> String {
    let is_special = |c: char| notation == Notation::Text && "%&#$_{}".contains(c);
    let escaped = name.chars().flat_map(|c| is_special(c).then_some('\\').into_iter().chain([c]));
    escaped.map(|c| if c.is_control() { ' ' } else { c }).collect()
}
