//! The ways in which the names at one node can be set in lines.

use super::measures::{SPACE, TextMetrics};
use super::{Extent, Font, LINE_HEIGHT};
use crate::context::Notation;
use crate::geometry::mm::Point;
use crate::geometry::{Em, Mm, point};
use crate::tex::Cursor;

/// Other text fonts run up to this much wider than Computer Modern, and italics lean out.
const FONT_MARGIN: f64 = 1.04;
/// Lines longer than this are hard to tie to a node.
const COMFORTABLE_WIDTH: Em = Em(8.5);
const MOST_SHAPES: usize = 4;
/// These stay with the value that follows them.
pub const SIGNS: [&str; 8] = ["<", "≤", "≥", ">", "$<$", "$\\leq$", "$\\geq$", "$>$"];

/// Lines of text, with the size of their box.
#[derive(Debug, Clone)]
pub struct Paragraph {
    pub lines: Vec<String>,
    pub size: Point,
    /// From the top of the box to the first baseline.
    pub ascent: Mm,
    /// From the last baseline to the bottom of the box.
    pub descent: Mm,
    /// How unwelcome this shape is, beside the best one.
    pub cost: f64,
    /// Whether a name runs on from one line to the next.
    pub wraps: bool,
}

impl Paragraph {
    /// These lines with those of another paragraph under them, in type of this `em`.
    pub fn above(&self, other: &Self, em: Mm) -> Self {
        let between = (LINE_HEIGHT * em - self.descent - other.ascent).max(0.1 * em);
        Self {
            lines: [&self.lines[..], &other.lines].concat(),
            size: point(self.size.x.max(other.size.x), self.size.y + between + other.size.y),
            ascent: self.ascent,
            descent: other.descent,
            cost: self.cost + other.cost,
            wraps: self.wraps || other.wraps,
        }
    }

    /// The paragraph in a box whose centre is a fixed height above the baseline, so that names
    /// which are centred on one line share their baseline. Tall pictures keep their own centre.
    pub fn strutted(self, em: Mm) -> Self {
        let (height, depth) = (0.72 * em, 0.22 * em);
        let more = (self.ascent - height).max(self.descent - depth);
        let more = if more < 0.45 * em { more.max(Mm::ZERO) } else { Mm::ZERO };
        let (ascent, descent) = (self.ascent.max(height + more), self.descent.max(depth + more));
        let size = self.size + point(Mm::ZERO, ascent - self.ascent + descent - self.descent);
        Self { size, ascent, descent, ..self }
    }
}

/// Text that is never broken, and how it joins what follows.
struct Word {
    text: String,
    extent: Extent,
    glue: Glue,
}

#[derive(Clone, Copy, PartialEq)]
enum Glue {
    Space,
    /// After a hyphen or a slash.
    Nothing,
    /// The author's own `\\`.
    Break,
    EndOfName,
}

/// The parts of a name between which it can be broken.
pub fn words(name: &str, notation: Notation) -> impl Iterator<Item = String> {
    split(name, notation).into_iter().map(|(text, _)| text).filter(|text| !text.is_empty())
}

/// The width of a name that is only broken where the author broke it.
pub fn width(name: &str, metrics: TextMetrics) -> Em {
    let (words, space) = (split(name, metrics.notation), metrics.word(SPACE).width);
    let spaced = |(text, glue): &(String, Glue)| {
        metrics.word(text).width + if *glue == Glue::Space { space } else { Em::ZERO }
    };
    let lines = words.split_inclusive(|(_, glue)| *glue == Glue::Break);
    lines.map(|line| line.iter().map(spaced).sum()).fold(Em::ZERO, Em::max)
}

/// A name in as few lines of up to this `width` as its words allow.
pub fn within(name: &str, metrics: TextMetrics, width: Mm) -> Paragraph {
    let word = |(text, glue): (String, Glue)| Word { extent: metrics.word(&text), text, glue };
    let (words, space): (Vec<Word>, _) =
        (split(name, metrics.notation).into_iter().map(word).collect(), metrics.word(SPACE));
    let ends = fill(&words, Em(width / metrics.font.em()) / FONT_MARGIN + space.width, space, None);
    set(&words, metrics.font, space, &ends, 0.0)
}

/// One name below the other, without separators.
pub fn stacked(names: &[String], metrics: TextMetrics) -> Paragraph {
    one_below_the_other(&listed(names, metrics, ""), metrics)
}

fn one_below_the_other(words: &[Word], metrics: TextMetrics) -> Paragraph {
    let space = metrics.word(SPACE);
    set(words, metrics.font, space, &fill(words, Em::MAX, space, Some(true)), 0.0)
}

/// A few good shapes for these names, the best first. All have separators between the names.
pub fn paragraphs(names: &[String], metrics: TextMetrics) -> Vec<Paragraph> {
    let (font, space, flowed) = (metrics.font, metrics.word(SPACE), punctuated(names, metrics));
    let mut shapes = vec![one_below_the_other(&flowed, metrics)];
    let total: Em = flowed.iter().map(|word| word.extent.width + space.width).sum();
    for count in
        [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64].into_iter().take_while(|&n| n <= flowed.len())
    {
        for one_name_a_line in
            [Some(true), Some(false), None].into_iter().take(if names.len() > 1 { 3 } else { 1 })
        {
            let (mut low, mut high) = (Em::ZERO, total);
            for _ in 0..14 {
                let middle = (low + high) / 2.0;
                let fits = fill(&flowed, middle, space, one_name_a_line).len() <= count;
                *(if fits { &mut high } else { &mut low }) = middle;
            }
            let ends = fill(&flowed, high, space, one_name_a_line);
            let paragraph =
                set(&flowed, font, space, &ends, if names.len() > 1 { 0.25 } else { 0.0 });
            let is_alike = |known: &Paragraph| {
                known.lines.len() == ends.len()
                    && (known.size.x - paragraph.size.x).abs() < font.em()
            };
            if !shapes.iter().any(is_alike) {
                shapes.push(paragraph);
            }
        }
    }
    shapes.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    shapes.truncate(MOST_SHAPES);
    let least = shapes[0].cost;
    shapes.iter_mut().for_each(|shape| shape.cost -= least);
    shapes
}

/// One square block, for names so many that no choice of shape would make them fit.
pub fn block(names: &[String], metrics: TextMetrics) -> Paragraph {
    let (words, space) = (punctuated(names, metrics), metrics.word(SPACE));
    let total: Em = words.iter().map(|word| word.extent.width + space.width).sum();
    set(
        &words,
        metrics.font,
        space,
        &fill(
            &words,
            Em((total.0 * LINE_HEIGHT.0).sqrt()).max(COMFORTABLE_WIDTH),
            space,
            Some(false),
        ),
        0.0,
    )
}

/// Where a line need not be a name, punctuation has to say where each ends.
fn punctuated(names: &[String], metrics: TextMetrics) -> Vec<Word> {
    listed(names, metrics, if names.iter().any(|name| name.contains(',')) { ";" } else { "," })
}

/// The end of a list that is cut short. It is never broken.
pub fn and_more(count: usize) -> String {
    format!("and {count} more")
}

fn is_and_more(name: &str) -> bool {
    name.split(' ')
        .nth(1)
        .and_then(|count| count.parse().ok())
        .is_some_and(|count| name == and_more(count))
}

fn listed(names: &[String], metrics: TextMetrics, separator: &str) -> Vec<Word> {
    let after = metrics.word(separator);
    let mut words = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let whole = is_and_more(name).then(|| vec![(name.clone(), Glue::EndOfName)]);
        for (mut text, glue) in whole.unwrap_or_else(|| split(name, metrics.notation)) {
            let mut extent = metrics.word(&text);
            if glue == Glue::EndOfName && index + 1 < names.len() {
                text += separator;
                extent = extent.then(after);
            }
            words.push(Word { extent, text, glue });
        }
    }
    words
}

/// Greedy line breaking; gives the end of each line. `names` says whether each name has lines of
/// its own (`Some(true)`), shares lines but stays whole (`Some(false)`), or flows freely.
fn fill(words: &[Word], width: Em, space: Extent, names: Option<bool>) -> Vec<usize> {
    let (mut ends, mut used, mut start) = (Vec::new(), Em::ZERO, 0);
    let stays_together = |word: &Word, _: &Word| {
        names == Some(false) && matches!(word.glue, Glue::Space | Glue::Nothing)
            || word.glue == Glue::Space && SIGNS.contains(&word.text.as_str())
    };
    for unit in words.chunk_by(stays_together) {
        let gap = |word: &Word| if word.glue == Glue::Nothing { Em::ZERO } else { space.width };
        let needed: Em = unit.iter().map(|word| word.extent.width + gap(word)).sum();
        if used > Em::ZERO && used + needed > width {
            ends.push(start);
            used = Em::ZERO;
        }
        (used, start) = (used + needed, start + unit.len());
        let glue = unit[unit.len() - 1].glue;
        if glue == Glue::Break
            || glue == Glue::EndOfName && names == Some(true)
            || start == words.len()
        {
            ends.push(start);
            used = Em::ZERO;
        }
    }
    ends
}

fn set(words: &[Word], font: Font, space: Extent, ends: &[usize], mut cost: f64) -> Paragraph {
    let (mut lines, mut extents) = (Vec::new(), Vec::new());
    for (&start, &end) in [0].iter().chain(ends).zip(ends) {
        let (mut line, mut extent) = (String::new(), Extent::default());
        for (word, index) in words[start..end].iter().zip(start + 1..) {
            line += &word.text;
            extent = extent.then(word.extent);
            if index < end && word.glue != Glue::Nothing {
                line.push(' ');
                extent = extent.then(space);
            }
        }
        if matches!(words[end - 1].glue, Glue::Space | Glue::Nothing) {
            // A scrap such as "a" on a line of its own is worse than a break between two words.
            let is_scrap = |width: Em| width < Em(1.8);
            let is_last_scrap =
                words[end].glue == Glue::EndOfName && is_scrap(words[end].extent.width);
            cost += if is_scrap(extent.width) || is_last_scrap { 2.0 } else { 0.6 };
        }
        lines.push(line);
        extents.push(extent);
    }
    let wraps = ends.iter().any(|&end| words[end - 1].glue != Glue::EndOfName);
    let width = extents.iter().map(|extent| extent.width).fold(Em(0.3), Em::max) * FONT_MARGIN;
    let pitch = |pair: &[Extent]| LINE_HEIGHT.max(pair[0].depth + pair[1].height + Em(0.1));
    let (ascent, descent) = (extents[0].height.max(Em(0.44)), extents[extents.len() - 1].depth);
    let height = ascent + extents.windows(2).map(pitch).sum::<Em>() + descent;
    cost += 0.22 * (width - COMFORTABLE_WIDTH).0.max(0.0) + 0.35 * (height.0 - 4.0).max(0.0);
    Paragraph {
        lines,
        size: point(width * font.em(), height * font.em()),
        ascent: ascent * font.em(),
        descent: descent * font.em(),
        cost,
        wraps,
    }
}

/// A name's words. TeX is broken only outside groups, environments and maths, so that each word can be set alone.
fn split(name: &str, notation: Notation) -> Vec<(String, Glue)> {
    // Heads of tables are often bold as a whole. Each word can be so by itself.
    if let Some((command, text)) = in_one_font(name).filter(|_| notation == Notation::Tex) {
        let words = split(text, notation).into_iter();
        return words.map(|(word, glue)| (format!("{command}{{{word}}}"), glue)).collect();
    }
    let mut words = vec![(String::new(), Glue::EndOfName)];
    let (mut depth, mut is_maths, mut has_declaration) = (0, false, false);
    let mut cursor = Cursor::new(name);
    while let Some(token) =
        if notation == Notation::Tex { cursor.next() } else { cursor.character() }
    {
        let (is_outside, last) = (depth == 0 && !is_maths, words.len() - 1);
        let (word, glue) = &mut words[last];
        let rest = cursor.rest();
        match token {
            // The next group may be a further argument, as in `\textcolor{red} {a}`.
            " " if notation == Notation::Tex
                && word.contains('\\')
                && word.ends_with(['}', ']'])
                && rest.starts_with(['{', '[']) =>
            {
                word.push(' ');
                continue;
            }
            " " | "\\\\" if is_outside => {
                *glue = if token == " " { Glue::Space } else { Glue::Break };
                skip_blanks(&mut cursor);
                if notation == Notation::Tex && cursor.rest().starts_with("\\\\") {
                    cursor.next();
                    skip_blanks(&mut cursor);
                    *glue = Glue::Break;
                }
            }
            "-" | "/"
                if is_outside
                    && word.len() > 3
                    && rest.chars().take(3).filter(|c| c.is_alphabetic()).count() == 3 =>
            {
                word.push_str(token);
                *glue = Glue::Nothing;
            }
            _ => {
                word.push_str(token);
                if notation == Notation::Tex {
                    depth += i32::from(matches!(token, "{" | "\\begin"))
                        - i32::from(matches!(token, "}" | "\\end"));
                    is_maths ^= matches!(token, "$" | "\\(" | "\\)");
                    let is_accent = token
                        .ends_with(|c: char| c.is_ascii_alphabetic() || "\"'`^~=.".contains(c))
                        && rest.starts_with(' ');
                    let is_command = token.starts_with('\\') && (token.len() > 2 || is_accent);
                    has_declaration |= is_outside && is_command && !rest.starts_with('{');
                    has_declaration |= is_outside && token == "\\color";
                }
                continue;
            }
        }
        words.push((String::new(), Glue::EndOfName));
    }
    // Something like `\bfseries` would end with its line, or run on into the next name.
    if !has_declaration {
        return words;
    }
    let line = |words: &[(String, Glue)]| {
        let spaced = |(word, glue): &(String, Glue)| {
            word.clone() + if *glue == Glue::Space { " " } else { "" }
        };
        (format!("{{{}}}", words.iter().map(spaced).collect::<String>()), words[words.len() - 1].1)
    };
    words.split_inclusive(|(_, glue)| *glue == Glue::Break).map(line).collect()
}

/// Passes ordinary spaces, and leaves those that forbid a break.
fn skip_blanks(cursor: &mut Cursor) {
    cursor.pass(cursor.rest().bytes().take_while(|&byte| byte == b' ').count());
}

/// The command and its text, if a name is a font command around text without braces.
fn in_one_font(name: &str) -> Option<(&str, &str)> {
    const COMMANDS: [&str; 7] = ["bf", "it", "sf", "sc", "tt", "sl", "rm"];
    let (command, text) = name.strip_suffix('}')?.split_once('{')?;
    let is_font = command == "\\emph"
        || command.strip_prefix("\\text").is_some_and(|font| COMMANDS.contains(&font));
    (is_font && !text.contains(['{', '}']) && !text.ends_with('\\'))
        .then_some((command, text.trim()))
}
