//! The size of the text block, as far as a preamble tells it without running TeX.

use crate::figure::options::Setting;
use crate::figure::page::{Length, PT, Page};

const PAPERS: [(&str, (f64, f64)); 7] = [
    ("a4paper", (210.0, 297.0)),
    ("a5paper", (148.0, 210.0)),
    ("a3paper", (297.0, 420.0)),
    ("b5paper", (176.0, 250.0)),
    ("letterpaper", (215.9, 279.4)),
    ("legalpaper", (215.9, 355.6)),
    ("executivepaper", (184.15, 266.7)),
];

/// Classes with a fixed text block: its width and height in millimetres, and its columns.
const FIXED: [(&str, f64, f64, u8); 13] = [
    ("llncs", 122.0, 193.0, 1),
    ("svjour3", 117.0, 194.0, 1),
    ("svmono", 117.0, 191.0, 1),
    ("svmult", 117.0, 191.0, 1),
    ("sn-jnl", 130.0, 194.0, 1),
    ("amsart", 126.5, 205.0, 1),
    ("amsbook", 126.5, 205.0, 1),
    ("lipics", 140.0, 222.0, 1),
    ("ceurart", 146.0, 210.0, 1),
    ("acmart", 138.0, 200.0, 1),
    ("cas-sc", 164.0, 215.0, 1),
    ("cas-dc", 173.0, 235.0, 2),
    ("IEEEtran", 181.0, 235.0, 2),
];

/// Beamer's `aspectratio` values, and the slide's size in millimetres.
const SLIDES: [(&str, (f64, f64)); 7] = [
    ("169", (160.0, 90.0)),
    ("1610", (160.0, 100.0)),
    ("149", (140.0, 90.0)),
    ("141", (148.5, 105.0)),
    ("54", (125.0, 100.0)),
    ("32", (135.0, 90.0)),
    ("2013", (140.0, 91.0)),
];

/// What the preamble has said so far.
#[derive(Debug, Clone)]
pub struct TextBlock {
    page: Page,
    pub has_two_columns: bool,
    column_gap: f64,
    /// All of `geometry`'s keys, if the package is loaded.
    geometry: Vec<(String, String)>,
}

impl Default for TextBlock {
    fn default() -> Self {
        Self {
            page: Page::default(),
            has_two_columns: false,
            column_gap: 10.0 * PT,
            geometry: Vec::new(),
        }
    }
}

fn pairs(settings: &[Setting]) -> impl Iterator<Item = (&str, &str)> + Clone {
    settings.iter().map(|setting| {
        (setting.key.text(), setting.value.as_ref().map_or("", |value| value.text()))
    })
}

fn paper<'a>(options: impl Iterator<Item = (&'a str, &'a str)>, default: (f64, f64)) -> (f64, f64) {
    let (mut size, mut is_landscape) = (default, default.0 > default.1);
    for (key, value) in options {
        let name = if key == "paper" { value } else { key };
        let named = PAPERS
            .iter()
            .find(|(known, _)| *known == name || known.strip_suffix("paper") == Some(name));
        size = named.map_or(size, |paper| paper.1);
        is_landscape |= key == "landscape";
    }
    let (short, long) = (size.0.min(size.1), size.0.max(size.1));
    if is_landscape { (long, short) } else { (short, long) }
}

impl TextBlock {
    pub fn of_class(class: &str, options: &[Setting]) -> Self {
        let options = pairs(options);
        let has = |word: &str| options.clone().any(|(key, value)| key == word || value == word);
        let (is_koma, is_slide) = (class.starts_with("scr"), class == "beamer");
        let named_size = [10, 11, 12].into_iter().find(|size| has(&format!("{size}pt")));
        let base_size =
            named_size.unwrap_or(if is_koma || is_slide || class == "ceurart" { 11 } else { 10 });
        let by_size = |values: [f64; 3]| values[usize::from(base_size - 10)];
        let mut paper = paper(options.clone(), PAPERS[if is_koma { 0 } else { 4 }].1);
        let mut has_two_columns = has("twocolumn");
        let fixed = FIXED.iter().find(|(name, ..)| class.starts_with(name));

        let (width, height) = if is_slide {
            paper = SLIDES.iter().find(|slide| has(slide.0)).map_or((128.0, 96.0), |slide| slide.1);
            (paper.0 - 20.0, paper.1 - 1.5)
        } else if class == "acmart" && ["sigconf", "sigplan", "acmtog"].into_iter().any(has)
            || class == "elsarticle" && has("5p")
        {
            has_two_columns = true;
            (173.0, 220.0)
        } else if let Some(&(_, width, height, columns)) = fixed {
            has_two_columns |= columns == 2 && !has("onecolumn");
            (if has_two_columns { width.max(172.0) } else { width }, height)
        } else if is_koma {
            let asked = options
                .clone()
                .find(|(key, _)| *key == "DIV")
                .and_then(|(_, div)| div.parse().ok());
            let share =
                1.0 - 3.0 / asked.filter(|&div| div >= 4.0).unwrap_or(by_size([8.0, 10.0, 12.0]));
            (paper.0 * share, paper.1 * share)
        } else {
            // The rule of size10.clo and its sisters; memoir is a little narrower.
            let usual = by_size([345.0, 360.0, 390.0]) * if class == "memoir" { 0.98 } else { 1.0 };
            let usual = if has_two_columns { 2.0 * usual } else { usual };
            (
                usual.min(((paper.0 - 50.8) / PT).floor()) * PT,
                paper.1 - 86.1 - by_size([0.0, 3.1, 0.6]),
            )
        };
        let page = Page { text_height: height, paper, base_size, is_slide, ..Page::default() }
            .with_width(width);
        Self {
            page,
            has_two_columns,
            column_gap: if class == "IEEEtran" { 12.0 } else { 10.0 } * PT,
            geometry: Vec::new(),
        }
    }

    /// `\usepackage[…]{geometry}` or `\geometry{…}`.
    pub fn set_geometry(&mut self, options: &[Setting]) {
        // Later keys win, and a preamble has no use for more than these.
        self.geometry.drain(..self.geometry.len().saturating_sub(100));
        self.geometry.extend(pairs(options).map(|(key, value)| (key.into(), value.into())));
        let given = self.geometry.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        if self.page.is_slide || given.clone().any(|(key, _)| key == "pass") {
            return;
        }
        self.has_two_columns |= given.clone().any(|(key, _)| key == "twocolumn");
        self.page.paper = paper(given.clone(), self.page.paper);
        let width = self.body_size(
            0,
            [
                "width textwidth totalwidth",
                "left lmargin inner",
                "right rmargin outer",
                "hmargin",
                "hscale",
                "paperwidth",
            ],
        );
        let height = self.body_size(
            1,
            [
                "height textheight totalheight",
                "top tmargin",
                "bottom bmargin",
                "vmargin",
                "vscale",
                "paperheight",
            ],
        );
        self.page = Page { text_height: height, ..self.page }.with_width(width);
    }

    /// The body along one axis, from the names that `geometry` has for it.
    fn body_size(&self, axis: usize, [size, before, after, both, scale, sheet]: [&str; 6]) -> f64 {
        let mut paper = [self.page.paper.0, self.page.paper.1][axis];
        let (mut body, mut margins, mut share, mut binding) = (None, [None; 2], 0.7, 0.0);
        for (key, value) in &self.geometry {
            let is = |names: &str| names.split(' ').any(|name| name == key);
            let part = |index: usize| value.split(',').nth(index).unwrap_or(value).trim();
            let length =
                |index: usize| Length::parse(part(index)).map(|length| length.on(&self.page));
            match key.as_str() {
                "total" | "body" | "text" => body = length(axis),
                "papersize" => paper = length(axis).unwrap_or(paper),
                "margin" => margins = [length(axis); 2],
                "bindingoffset" if axis == 0 => binding = length(0).unwrap_or(0.0),
                _ if is(size) => body = length(0),
                _ if is(before) => margins[0] = length(0),
                _ if is(after) => margins[1] = length(0),
                _ if is(both) => margins = [length(0), length(1)],
                _ if is(sheet) => paper = length(0).unwrap_or(paper),
                _ if is(scale) || key == "scale" => {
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

    /// `\setlength` or, if `adds`, `\addtolength`.
    pub fn set_length(&mut self, register: &str, value: &str, adds: bool) {
        let (sign, value) =
            value.trim().strip_prefix('-').map_or((1.0, value), |rest| (-1.0, rest));
        let Some(length) = Length::parse(value).map(|length| sign * length.on(&self.page())) else {
            return;
        };
        let set = |old: f64| if adds { old + length } else { length };
        match register {
            "\\textwidth" => self.page = self.page.with_width(set(self.page.text_width)),
            "\\textheight" => self.page.text_height = set(self.page.text_height),
            "\\columnsep" => self.column_gap = set(self.column_gap),
            _ => {}
        }
    }

    /// The page in running text.
    pub fn page(&self) -> Page {
        let sane = |length: f64| length.clamp(10.0, 4000.0);
        let page = Page { text_height: sane(self.page.text_height), ..self.page }
            .with_width(sane(self.page.text_width));
        self.in_columns(page, if self.has_two_columns { 2.0 } else { 1.0 })
    }

    pub fn in_columns(&self, page: Page, columns: f64) -> Page {
        let width =
            ((page.line_width + self.column_gap) / columns - self.column_gap).clamp(10.0, 4000.0);
        Page { column_width: width, line_width: width, ..page }
    }
}
