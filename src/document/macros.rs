//! The macros that a document defines. dimtex looks into them to tell what a cell is, and to set
//! names without LaTeX.

use std::collections::{BTreeMap, HashMap};

use crate::diagnostic::Span;
use crate::tex::Balanced;
use crate::tex::{Cursor, Landmark, Scanner};

/// The bytes of the longest cell, and of the longest body of a macro, in which macros are followed.
/// No mark of a cross table is longer.
pub const LONGEST_EXPANDED: usize = 1000;

/// What the body of a definition is.
#[derive(Debug, Clone, PartialEq)]
pub enum Meaning {
    Tex,
    /// The name of an operator of maths, which is set upright.
    Operator,
    /// A colour: values in a model such as `RGB`, or without one a mixture of other colours.
    Colour {
        model: Option<String>,
    },
}

/// What `\newcommand`, `\definecolor` or one of their like defines.
#[derive(Debug, Clone)]
pub struct Definition {
    /// A command with its backslash, or the name of a colour or of a type of column.
    pub name: String,
    /// How many arguments it takes, an optional one included.
    pub parameters: usize,
    /// What the first argument is if it is left out.
    pub default: Option<String>,
    pub body: Span,
    pub meaning: Meaning,
    /// Whether it gives way to an earlier definition.
    is_provided: bool,
}

impl Definition {
    /// Reads what follows `command`, if that defines something. `command` has no backslash.
    pub fn read(command: &str, scanner: &mut Scanner) -> Option<Self> {
        let (mut parameters, mut default) = (0, None);
        let mut meaning =
            if command == "DeclareMathOperator" { Meaning::Operator } else { Meaning::Tex };
        let (name, body) = match command {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "newrobustcmd"
            | "DeclareMathOperator" => {
                scanner.star();
                let name = scanner.command()?;
                parameters =
                    scanner.optional().map_or(Some(0), |count| count.text().trim().parse().ok())?;
                default = scanner.optional().map(|default| default.text().into());
                (name, scanner.group().or_else(|| scanner.command())?)
            }
            "def" | "gdef" | "edef" | "xdef" => {
                let name = scanner.command()?;
                while parameters < 9 && scanner.rest().starts_with(&format!("#{}", parameters + 1))
                {
                    scanner.cursor.pass(2);
                    parameters += 1;
                }
                (name, scanner.group()?)
            }
            "NewDocumentCommand" | "RenewDocumentCommand" | "DeclareDocumentCommand" => {
                let (name, kinds) = (scanner.command()?, scanner.group()?);
                let mut kinds = kinds.text().trim();
                if let Some((value, rest)) =
                    kinds.strip_prefix("O{").and_then(|rest| rest.split_once('}'))
                {
                    (default, kinds) = (Some(value.into()), rest);
                }
                parameters = usize::from(default.is_some()) + kinds.matches('m').count();
                (name, scanner.group()?)
            }
            "let" => (scanner.command()?, scanner.command()?),
            "newcolumntype" => {
                let name = scanner.group()?;
                parameters =
                    scanner.optional().map_or(Some(0), |count| count.text().trim().parse().ok())?;
                (name, scanner.group()?)
            }
            "colorlet" | "definecolor" => {
                let name = scanner.group()?;
                let model = if command == "definecolor" { scanner.group() } else { None };
                meaning = Meaning::Colour { model: model.map(|model| model.text().trim().into()) };
                (name, scanner.group()?)
            }
            _ => return None,
        };
        let (name, is_provided) = (name.text().trim().into(), command == "providecommand");
        (parameters <= 9).then_some(Self { name, parameters, default, body, meaning, is_provided })
    }

    /// Takes the arguments of the macro from `cursor`, and returns what it stands for.
    pub fn expand(&self, cursor: &mut Cursor) -> String {
        let first = self.default.as_deref().map(|default| cursor.optional().unwrap_or(default));
        let others = std::iter::repeat_with(|| cursor.argument().unwrap_or_default());
        let arguments: Vec<&str> = first.into_iter().chain(others).take(self.parameters).collect();
        let body = self.short_body();
        let mut parts = body.split('#');
        let start = parts.next().unwrap_or_default().to_string();
        parts.fold(start, |text, part| {
            let index = part.chars().next().and_then(|digit| digit.to_digit(10)?.checked_sub(1));
            match index.and_then(|index| arguments.get(index as usize)) {
                Some(argument) => text + argument + &part[1..],
                None => text + part,
            }
        })
    }

    /// The body without comments, or an ellipsis if it is too long to be followed.
    fn short_body(&self) -> String {
        let body = Some(self.body.clone()).filter(|body| body.range.len() <= LONGEST_EXPANDED);
        body.and_then(|body| Balanced::check(body).ok())
            .map_or("…".into(), |body| body.on_one_line())
    }
}

/// All definitions in the order in which TeX meets them. Groups are not followed.
#[derive(Debug, Default)]
pub struct Macros {
    by_name: HashMap<String, Vec<(usize, Definition)>>,
    count: usize,
}

impl Macros {
    pub fn add(&mut self, definition: Definition) {
        let earlier = self.by_name.entry(definition.name.clone()).or_default();
        if earlier.is_empty() || !definition.is_provided {
            earlier.push((self.count, definition));
            self.count += 1;
        }
    }

    /// Adds the definitions of a package that is not read for anything else.
    pub fn add_all(&mut self, file: &Span) {
        let mut scanner = Scanner::new(file);
        scanner.at_is_letter = true;
        while let Some(landmark) = scanner.landmark() {
            if let Landmark::Command(command, _) = landmark {
                Definition::read(command, &mut scanner)
                    .into_iter()
                    .for_each(|found| self.add(found));
            }
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

/// The definitions that hold in one block.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub document: &'a Macros,
    /// How many definitions of the document come before the block.
    pub before: usize,
    /// The definitions inside the block.
    pub own: &'a Macros,
}

impl<'a> Scope<'a> {
    /// All definitions in the order in which TeX meets them, even those that later ones replace.
    pub fn in_order(self) -> impl Iterator<Item = &'a Definition> {
        let sorted = |macros: &'a Macros, before: usize| {
            let all = macros.by_name.values().flatten().filter(|(order, _)| *order < before);
            all.map(|(order, own)| (*order, own)).collect::<BTreeMap<_, _>>().into_values()
        };
        sorted(self.document, self.before).chain(sorted(self.own, usize::MAX))
    }

    /// The next token that is not a space. It has an `@` in it if the document defines such a command,
    /// which can then have come into a cell from the body of another.
    pub fn token<'t>(self, cursor: &mut Cursor<'t>) -> Option<&'t str> {
        let is_defined = |name: &&str| name.contains('@') && self.get(name).is_some();
        cursor
            .attempt(|cursor| cursor.internal_token().filter(is_defined))
            .or_else(|| cursor.token())
    }

    /// The definition of `name` that holds in the block.
    pub fn get(self, name: &str) -> Option<&'a Definition> {
        let last = |macros: &'a Macros, before: usize| {
            let all = macros.by_name.get(name)?;
            Some(&all[..all.partition_point(|(order, _)| *order < before)].last()?.1)
        };
        last(self.own, usize::MAX).or_else(|| last(self.document, self.before))
    }
}
