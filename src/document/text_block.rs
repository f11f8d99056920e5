//! The size of the text block, as far as a preamble tells it without running TeX.
//!
//! Like [`classes`], this goes into each figure's fingerprint, and so is part of format 1.

use super::classes::{self, Columns};
use crate::figure::options::Setting;
use crate::geometry::Mm;
use crate::page::{Length, Page};

/// The bounds on each side of a text block or a column.
const SHORTEST: Mm = Mm(10.0);
const LONGEST: Mm = Mm(4000.0);
/// The share of the paper's width and height that `geometry` gives the text by default.
const USUAL_SHARE: f64 = 0.7;
/// How many earlier keys of `geometry` are kept. Later keys win, and no preamble needs more.
const MOST_KEYS: usize = 100;

/// The keys that `geometry` has for one axis.
struct AxisKeys {
    /// The place of the axis in a value such as `{2cm, 3cm}`.
    index: usize,
    size: &'static [&'static str],
    before: &'static [&'static str],
    after: &'static [&'static str],
    both: &'static str,
    scale: &'static str,
    paper: &'static str,
}

const ACROSS: AxisKeys = AxisKeys {
    index: 0,
    size: &["width", "textwidth", "totalwidth"],
    before: &["left", "lmargin", "inner"],
    after: &["right", "rmargin", "outer"],
    both: "hmargin",
    scale: "hscale",
    paper: "paperwidth",
};
const DOWN: AxisKeys = AxisKeys {
    index: 1,
    size: &["height", "textheight", "totalheight"],
    before: &["top", "tmargin"],
    after: &["bottom", "bmargin"],
    both: "vmargin",
    scale: "vscale",
    paper: "paperheight",
};

/// The text block, as far as the preamble has described it up to here.
#[derive(Debug, Clone, Default)]
pub struct TextBlock {
    pub columns: Columns,
    /// All of `geometry`'s keys, if the package is loaded.
    geometry: Vec<(String, String)>,
}

fn pairs(settings: &[Setting]) -> impl Iterator<Item = (&str, &str)> {
    settings.iter().map(|setting| {
        (setting.key.text(), setting.value.as_ref().map_or("", |value| value.text()))
    })
}

impl TextBlock {
    pub fn of_class(class: &str, options: &[Setting]) -> Self {
        Self {
            columns: classes::estimate(class, &Vec::from_iter(pairs(options))),
            geometry: Vec::new(),
        }
    }

    /// Follows `\usepackage[…]{geometry}` or `\geometry{…}`.
    pub fn set_geometry(&mut self, options: &[Setting]) {
        self.geometry.drain(..self.geometry.len().saturating_sub(MOST_KEYS));
        self.geometry.extend(pairs(options).map(|(key, value)| (key.into(), value.into())));
        let given =
            Vec::from_iter(self.geometry.iter().map(|(key, value)| (key.as_str(), value.as_str())));
        let has = |word: &str| given.iter().any(|&(key, _)| key == word);
        if self.columns.page.is_slide || has("pass") {
            return;
        }
        self.columns.are_two |= has("twocolumn");
        self.columns.page.paper = classes::paper(&given, self.columns.page.paper);
        let (width, text_height) = (self.body_size(&ACROSS), self.body_size(&DOWN));
        self.columns.page = Page { text_height, ..self.columns.page }.with_width(width);
    }

    fn body_size(&self, names: &AxisKeys) -> Mm {
        let axis = names.index;
        let mut paper = <[Mm; 2]>::from(self.columns.page.paper)[axis];
        let (mut body, mut margins, mut share, mut binding) =
            (None, [None; 2], USUAL_SHARE, Mm::ZERO);
        for (key, value) in &self.geometry {
            let part = |index: usize| value.split(',').nth(index).unwrap_or(value).trim();
            let length = |index: usize| {
                Length::parse(part(index)).map(|length| length.on(&self.columns.page))
            };
            match key.as_str() {
                "total" | "body" | "text" => body = length(axis),
                "papersize" => paper = length(axis).unwrap_or(paper),
                "margin" => margins = [length(axis); 2],
                "bindingoffset" if axis == 0 => binding = length(0).unwrap_or(Mm::ZERO),
                key if names.size.contains(&key) => body = length(0),
                key if names.before.contains(&key) => margins[0] = length(0),
                key if names.after.contains(&key) => margins[1] = length(0),
                key if key == names.both => margins = [length(0), length(1)],
                key if key == names.paper => paper = length(0).unwrap_or(paper),
                key if key == names.scale || key == "scale" => {
                    share =
                        part(axis).parse().ok().filter(|s| (0.1..=1.0).contains(s)).unwrap_or(share)
                }
                _ => {}
            }
        }
        let paper = paper - binding;
        // With one margin given, `geometry` takes the other from its default body.
        let usual = (1.0 - share) * paper / 2.0;
        match margins {
            [Some(before), Some(after)] => paper - before - after,
            [before, after] => {
                body.unwrap_or(paper - before.unwrap_or(usual) - after.unwrap_or(usual))
            }
        }
    }

    /// Follows `\setlength` or, if `adds`, `\addtolength`.
    pub fn set_length(&mut self, register: &str, value: &str, adds: bool) {
        let (sign, value) =
            value.trim().strip_prefix('-').map_or((1.0, value), |rest| (-1.0, rest));
        let Some(length) = Length::parse(value).map(|length| sign * length.on(&self.page())) else {
            return;
        };
        let set = |old: Mm| if adds { old + length } else { length };
        match register {
            "\\textwidth" => {
                self.columns.page = self.columns.page.with_width(set(self.columns.page.text_width))
            }
            "\\textheight" => self.columns.page.text_height = set(self.columns.page.text_height),
            "\\columnsep" => self.columns.gap = set(self.columns.gap),
            _ => {}
        }
    }

    /// The page in running text.
    pub fn page(&self) -> Page {
        let sane = |length: Mm| length.clamp(SHORTEST, LONGEST);
        let page = Page { text_height: sane(self.columns.page.text_height), ..self.columns.page }
            .with_width(sane(self.columns.page.text_width));
        self.in_columns(page, if self.columns.are_two { 2.0 } else { 1.0 })
    }

    pub fn in_columns(&self, page: Page, columns: f64) -> Page {
        let width = ((page.line_width + self.columns.gap) / columns - self.columns.gap)
            .clamp(SHORTEST, LONGEST);
        Page { column_width: width, line_width: width, ..page }
    }
}
