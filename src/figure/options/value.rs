//! The value of a setting, read as a word, a number, a length or a list.

use super::{FontSize, Nested, Setting, Support};
use crate::context::typed::Typed;
use crate::context::{Header, ObjectColumn};
use crate::diagnostic::{Diagnostic, Result, Span, nearest, quoted};
use crate::geometry::Mm;
use crate::layout::GridSetting;
use crate::page::{FONT_NAMES, Length, PT, Page, Points};

/// The value of one setting, with a method for each type that it can be read as.
#[derive(Clone, Copy)]
pub struct Value<'a>(pub &'a Setting);

impl<'a> Value<'a> {
    pub fn span(self) -> Result<&'a Span> {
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

    pub fn parsed<T>(self, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let value = self.span()?;
        parse(value.text()).ok_or_else(|| self.unknown(value, format!("write {expected}")))
    }

    pub fn among<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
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

    pub fn switch(self) -> Result<bool> {
        let choices = [("true", true), ("false", false), ("on", true), ("off", false)];
        if self.0.value.is_none() { Ok(true) } else { self.among(&choices) }
    }

    /// The key itself, where that is all there is to write.
    pub fn bare_key(self) -> Result<String> {
        match &self.0.value {
            None => Ok(self.0.key.text().into()),
            Some(value) => Err(self.unknown(value, format!("write `{}` alone", self.0.key.text()))),
        }
    }

    pub fn count(self) -> Result<usize> {
        self.parsed("a whole number from 1", |text| text.parse().ok().filter(|&count| count > 0))
    }

    pub fn name(self) -> Result<Span> {
        figure_name(self.span()?)
    }

    /// One name of a figure, or several.
    pub fn names(self) -> Result<Vec<Span>> {
        self.entries()?.iter().map(|entry| figure_name(&entry.span)).collect()
    }

    /// Entries between commas. Braces keep an entry with a comma together.
    pub fn list(self) -> Result<Vec<String>> {
        Ok(self.entries()?.into_iter().map(|entry| entry.text).collect())
    }

    fn entries(self) -> Result<Vec<Typed>> {
        const MOST_ENTRIES: usize = 100;
        let entries = Typed::list(self.span()?);
        self.parsed("one entry, or up to 100 as in `{a, b}`", |_| {
            (1..=MOST_ENTRIES).contains(&entries.len()).then_some(())
        })?;
        Ok(entries)
    }

    pub fn header(self) -> Result<Option<Header>> {
        Ok(match self.switch() {
            Ok(true) => Some(Header::Present),
            Ok(false) => Some(Header::Absent(Vec::new())),
            Err(_) => match self.span()?.text() {
                "auto" => None,
                "none" => Some(Header::Absent(Vec::new())),
                _ => {
                    let names = Typed::list(self.span()?).into_iter().map(|name| name.text);
                    Some(Header::Absent(names.collect()))
                }
            },
        })
    }

    pub fn object_column(self) -> Result<Option<ObjectColumn>> {
        Ok(match self.span()?.text() {
            "auto" => None,
            "none" => Some(ObjectColumn::None),
            _ => Some(ObjectColumn::Named(Typed::of(self.span()?))),
        })
    }

    pub fn nested(self) -> Result<Option<Nested>> {
        match self.switch() {
            Ok(is_on) => Ok(is_on.then_some(Nested::Auto)),
            Err(_) => Ok(Some(Nested::Outer(self.span()?.clone()))),
        }
    }

    pub fn grid(self) -> Result<GridSetting> {
        self.parsed("`auto`, `off` or a number from 1 to 100", |text| match text {
            "auto" => Some(GridSetting::Auto),
            "off" => Some(GridSetting::Off),
            _ => {
                text.parse().ok().filter(|rise| (1.0..=100.0).contains(rise)).map(GridSetting::Rise)
            }
        })
    }

    pub fn length(self) -> Result<Option<Length>> {
        self.parsed("a length of 5 mm to 4 m, such as `8cm` or `0.45\\linewidth`", |text| {
            let is_sane =
                |length: &Length| (Mm(5.0)..=Mm(4000.0)).contains(&length.on(&Page::default()));
            if text == "auto" { Some(None) } else { Length::parse(text).filter(is_sane).map(Some) }
        })
    }

    pub fn font(self) -> Result<Option<FontSize>> {
        if !self.span()?.text().starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            let named = FONT_NAMES.into_iter().zip((0..).map(|index| Some(FontSize::Named(index))));
            return self.among(&[("auto", None)].into_iter().chain(named).collect::<Vec<_>>());
        }
        self.parsed("a size from `3pt` to `200pt`, or a name such as `small`", |text| {
            let is_absolute =
                !text.contains('\\') && !text.ends_with("em") && !text.ends_with("ex");
            let points = (100.0 * Length::parse(text)?.on(&Page::default()) / PT).round() / 100.0;
            (is_absolute && (3.0..=200.0).contains(&points))
                .then_some(Some(FontSize::Points(Points(points))))
        })
    }

    pub fn support(self) -> Result<Support> {
        let expected = "a number of objects such as `12`, or a share such as `0.2` or `20\\%`";
        self.parsed(expected, |text| {
            text.parse().ok().map(Support::Objects).or_else(|| share(text).map(Support::Share))
        })
    }

    pub fn confidence(self) -> Result<f64> {
        self.parsed("a share such as `0.8` or `80\\%`", share)
    }
}

/// The number from 0 to 1 that is nearest to a decimal or a percentage.
fn share(text: &str) -> Option<f64> {
    let share = match text.strip_suffix('%') {
        Some(number) => {
            let percent: f64 = number.trim_end_matches(['\\', ',', '~', ' ']).parse().ok()?;
            // Dividing by 100 would round a second time.
            format!("{percent}e-2").parse()
        }
        None => text.parse(),
    };
    share.ok().filter(|share| (0.0..=1.0).contains(share))
}

fn figure_name(value: &Span) -> Result<Span> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if value.text().len() <= 100 && value.text().chars().all(is_allowed) {
        return Ok(value.clone());
    }
    Err(Diagnostic::error(format!("{} cannot be the name of a figure", quoted(value.text())))
        .at(value)
        .hint("use up to 100 letters from A to Z, digits, `-` and `_`"))
}
