//! The options of a figure, and how `key=value` sets them.

use std::collections::BTreeMap;

use super::page::{FONT_NAMES, Length, Page};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, Source, Span, nearest, quoted};
use crate::layout::{Additive, Effort, Grid, Method, Settings};

pub const KEYS: [&str; 19] = [
    "name",
    "file",
    "from",
    "names",
    "show",
    "layout",
    "additive",
    "grid",
    "effort",
    "exact",
    "seed",
    "mirror",
    "labels",
    "width",
    "height",
    "font",
    "min-support",
    "max-concepts",
    "template",
];

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Show {
    #[default]
    Diagram,
    Table,
    Both,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Labelling {
    #[default]
    Reduced,
    Full,
    Counts,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Support {
    Objects(usize),
    Share(f64),
}

/// Where a block without a table takes its context from.
#[derive(Debug, Clone)]
pub enum Origin {
    File(Span),
    Block(Span),
}

/// One `key` or `key=value`, as written.
#[derive(Debug, Clone)]
pub struct Setting {
    pub key: Span,
    pub value: Option<Span>,
}

impl Setting {
    /// A setting that was not read from a document; messages call its source `name`.
    pub fn of(name: &str, text: &str) -> Self {
        let whole = Source::new(name, text).whole();
        let part = |text: &str| whole.locate(text).trimmed();
        match whole.text().split_once('=') {
            Some((key, value)) => Self { key: part(key), value: Some(part(value)) },
            None => Self { key: whole.trimmed(), value: None },
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Options {
    pub name: Option<Span>,
    pub origin: Option<Origin>,
    pub names: Notation,
    pub show: Show,
    pub layout: Settings,
    pub labels: Labelling,
    pub width: Option<Length>,
    pub height: Option<Length>,
    /// An index into [`FONT_NAMES`], unless the size is dimtex's to choose.
    pub font: Option<usize>,
    pub min_support: Option<Support>,
    max_concepts: Option<usize>,
    pub template: Option<Span>,
    /// The `[t]`, `[c]` or `[b]` of a `cxt` table.
    pub alignment: Option<String>,
    /// The last value written for each key. Options added later do not change this for old blocks.
    pub given: BTreeMap<String, String>,
}

impl Options {
    pub fn set(&mut self, setting: &Setting) -> Result<()> {
        let (key, value) = (setting.key.text(), Value(setting));
        match key {
            "t" | "c" | "b" if setting.value.is_none() => self.alignment = Some(key.into()),
            "name" => self.name = Some(value.name()?),
            "file" => self.origin = Some(Origin::File(value.span()?.clone())),
            "from" => self.origin = Some(Origin::Block(value.name()?)),
            "names" => {
                self.names = value.among(&[("text", Notation::Text), ("tex", Notation::Tex)])?
            }
            "show" => {
                self.show = value.among(&[
                    ("diagram", Show::Diagram),
                    ("table", Show::Table),
                    ("both", Show::Both),
                ])?;
            }
            "labels" => {
                self.labels = value.among(&[
                    ("reduced", Labelling::Reduced),
                    ("full", Labelling::Full),
                    ("counts", Labelling::Counts),
                    ("none", Labelling::None),
                ])?;
            }
            "width" => self.width = value.length()?,
            "height" => self.height = value.length()?,
            "font" => {
                let sizes = FONT_NAMES.into_iter().zip((0..).map(Some));
                self.font = value.among(&sizes.chain([("auto", None)]).collect::<Vec<_>>())?;
            }
            "min-support" => self.min_support = Some(value.support()?),
            "max-concepts" => {
                let positive = |text: &str| text.parse().ok().filter(|&count| count > 0);
                self.max_concepts = Some(value.parsed("a whole number from 1", positive)?);
            }
            "template" => self.template = Some(value.span()?.clone()),
            _ => set_layout(&mut self.layout, value)?,
        }
        self.given.insert(key.into(), setting.value.as_ref().map_or("true", Span::text).into());
        Ok(())
    }

    pub fn max_concepts(&self) -> usize {
        self.max_concepts.unwrap_or(1000)
    }

    /// The fewest objects that a concept must have to be drawn.
    pub fn least_extent(&self, objects: usize) -> usize {
        match self.min_support {
            None => 0,
            Some(Support::Objects(count)) => count,
            // 0.07 · 100 is a hair over 7 in binary.
            Some(Support::Share(share)) => (share * objects as f64 - 1e-9).ceil() as usize,
        }
    }
}

fn set_layout(layout: &mut Settings, value: Value) -> Result<()> {
    let key = &value.0.key;
    match key.text() {
        "layout" => {
            layout.method = value.among(&[
                ("dimflux", Method::DimFlux),
                ("dimdraw", Method::DimDraw),
                ("fdp", Method::Fdp),
            ])?;
        }
        "additive" => {
            layout.additive = value.among(&[
                ("both", Additive::Both),
                ("attributes", Additive::Attributes),
                ("objects", Additive::Objects),
            ])?;
        }
        "grid" => layout.grid = value.grid()?,
        "effort" => {
            layout.effort = value.among(&[
                ("normal", Effort::Normal),
                ("quick", Effort::Quick),
                ("thorough", Effort::Thorough),
            ])?;
        }
        "exact" => layout.exact = value.switch()?,
        "mirror" => layout.mirror = value.switch()?,
        "seed" => layout.seed = value.parsed("a whole number from 0", |text| text.parse().ok())?,
        unknown => {
            return Err(Diagnostic::error(format!("unknown option {}", quoted(unknown)))
                .at(key)
                .hint(format!("did you mean `{}`?", nearest(unknown, KEYS).unwrap_or_default())));
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Value<'a>(&'a Setting);

impl<'a> Value<'a> {
    fn span(self) -> Result<&'a Span> {
        let key = self.0.key.text();
        self.0.value.as_ref().filter(|value| !value.text().is_empty()).ok_or_else(|| {
            Diagnostic::error(format!("`{key}` needs a value"))
                .at(&self.0.key)
                .hint(format!("write `{key}=…`"))
        })
    }

    fn unknown(self, value: &Span, hint: String) -> Diagnostic {
        let (key, text) = (self.0.key.text(), quoted(value.text()));
        Diagnostic::error(format!("unknown value {text} for `{key}`")).at(value).hint(hint)
    }

    fn parsed<T>(self, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let value = self.span()?;
        parse(value.text()).ok_or_else(|| self.unknown(value, format!("write {expected}")))
    }

    fn among<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let (value, words) = (self.span()?, choices.iter().map(|(word, _)| *word));
        let word = value.text().trim_start_matches('\\');
        choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
            let (guess, all) =
                (nearest(word, words.clone()).unwrap_or_default(), words.collect::<Vec<_>>());
            self.unknown(
                value,
                format!("did you mean `{guess}`? The values are {}", all.join(", ")),
            )
        })
    }

    fn switch(self) -> Result<bool> {
        let choices = [("true", true), ("false", false), ("on", true), ("off", false)];
        if self.0.value.is_none() { Ok(true) } else { self.among(&choices) }
    }

    fn name(self) -> Result<Span> {
        let value = self.span()?;
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        if value.text().len() <= 100 && value.text().chars().all(is_allowed) {
            return Ok(value.clone());
        }
        Err(Diagnostic::error(format!("{} cannot be the name of a figure", quoted(value.text())))
            .at(value)
            .hint("use up to 100 letters from A to Z, digits, `-` and `_`"))
    }

    fn grid(self) -> Result<Grid> {
        self.parsed("`auto`, `off` or a number from 1 to 100", |text| match text {
            "auto" => Some(Grid::Auto),
            "off" => Some(Grid::Off),
            _ => text.parse().ok().filter(|rise| (1.0..=100.0).contains(rise)).map(Grid::Rise),
        })
    }

    fn length(self) -> Result<Option<Length>> {
        self.parsed("a length of 5 mm to 4 m, such as `8cm` or `0.45\\linewidth`", |text| {
            let is_sane = |length: &Length| (5.0..=4000.0).contains(&length.on(&Page::default()));
            if text == "auto" { Some(None) } else { Length::parse(text).filter(is_sane).map(Some) }
        })
    }

    fn support(self) -> Result<Support> {
        self.parsed("a number of objects such as `12`, or a share such as `0.2`", |text| {
            let share = || text.parse().ok().filter(|share| (0.0..=1.0).contains(share));
            text.parse().ok().map(Support::Objects).or_else(|| share().map(Support::Share))
        })
    }
}
