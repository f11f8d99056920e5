//! What TeX reports in `JOBNAME.dimtex` about figures that do not suit their places, and how that is
//! kept with a figure. The file is read as untrusted input. See docs/formats.md.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::inputs;
use super::job::Job;
use super::stamp::{Fingerprint, Stamp};
use super::store::Store;
use crate::diagnostic::Diagnostic;
use crate::document::Files;
use crate::figure::measures::{Measures, Word};
use crate::figure::text::Extent;
use crate::geometry::point;
use crate::page::{PT, Points};
use crate::render::sizes;

const FIRST_LINE: &str = "dimtex measures 1";
const LAST_LINE: &str = "end";
const ENDING: &str = "dimtex";
/// The command under which a figure keeps the record that it was drawn for.
const KEPT: &str = "\\DimtexMeasured";
/// The command under which it keeps the fingerprint of its inputs without the touch-ups.
const UNTOUCHED: &str = "\\DimtexUntouched";
/// TeX's scaled points in a point.
const SP: f64 = 65536.0;

/// Where the measures of one document may be.
#[derive(Debug, Clone, Default)]
pub struct Reports {
    pub folders: Vec<PathBuf>,
    pub document: String,
}

/// TeX's wish that one version of a figure be drawn again.
#[derive(Debug, Clone, PartialEq)]
pub struct Wish {
    figure: String,
    inputs: String,
    text: String,
    pub record: String,
}

impl Reports {
    /// The wishes of the document's own job, then those of jobs with other names.
    pub fn wishes(&self, warnings: &mut Vec<Diagnostic>) -> Vec<Wish> {
        let entries =
            |folder: &PathBuf| fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
        let mut paths: Vec<PathBuf> =
            self.folders.iter().flat_map(entries).map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|ending| ending == ENDING));
        let is_own = |path: &Path| path.file_stem().is_some_and(|stem| *stem == *self.document);
        paths.sort_by_key(|path| (!is_own(path), path.clone()));
        let mut wishes = Vec::new();
        for path in &paths {
            let bytes = inputs::read(path).ok().flatten().unwrap_or_default();
            match self.parse(&String::from_utf8_lossy(&bytes)) {
                Some(found) => wishes.extend(found),
                None if is_own(path) => warnings.push(
                    Diagnostic::warning(format!(
                        "{} is not as LaTeX writes it, and is ignored",
                        path.display()
                    ))
                    .hint("the next run of LaTeX replaces it"),
                ),
                None => {}
            }
        }
        wishes
    }

    /// `None` for a file of another kind. One that LaTeX has not finished holds no wishes.
    fn parse(&self, text: &str) -> Option<Vec<Wish>> {
        let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
        let [FIRST_LINE, lines @ .., LAST_LINE] = &lines[..] else {
            return lines.first().is_none_or(|first| FIRST_LINE.starts_with(first)).then(Vec::new);
        };
        let mut wishes = Vec::new();
        for line in lines {
            let [inputs, text, record, path] = line.splitn(4, '|').collect::<Vec<_>>()[..] else {
                return None;
            };
            let (document, figure) = path.rsplit_once('/')?;
            sites(record)?;
            // TeX may write the letters of a name that are not ASCII as codes.
            if document == self.document || !self.document.is_ascii() && document.contains("^^") {
                wishes.push(Wish {
                    figure: figure.into(),
                    inputs: inputs.into(),
                    text: text.into(),
                    record: record.into(),
                });
            }
        }
        Some(wishes)
    }
}

impl Wish {
    /// Whether it is about the figure as that is stored, and has not been met before.
    pub fn is_about(&self, name: &str, stamp: &Stamp) -> bool {
        (self.figure.as_str(), &self.inputs, &self.text) == (name, &stamp.inputs, &stamp.own)
            && !stamp.sizes.is_empty()
            && kept(stamp) != Some(&self.record)
    }
}

/// The record that a stored figure was drawn for.
pub fn kept(stamp: &Stamp) -> Option<&str> {
    argument(stamp, KEPT)
}

fn argument<'a>(stamp: &'a Stamp, command: &str) -> Option<&'a str> {
    stamp
        .sizes
        .iter()
        .find_map(|own| own.strip_prefix(command)?.strip_prefix('{')?.strip_suffix('}'))
}

/// The stored figures of a document, by name. A touch-up changes neither a figure's place nor its
/// words, so what was measured for one version of a block holds for the next.
#[derive(Default)]
pub struct Stored(Vec<(String, Stamp)>);

impl Stored {
    pub fn read(store: &Store, files: &mut dyn Files) -> Self {
        let stamped = |name: String| {
            Stamp::of(&files.read(&store.figure(&name)).ok()??).map(|own| (name, own))
        };
        Self(store.figure_names().into_iter().filter_map(stamped).collect())
    }

    /// Gives a job the measures of its stored figure, or else of one that differs from it only in
    /// touch-ups. Returns the commands that keep them with the new figure.
    pub fn lend(&self, job: &mut Job) -> Vec<String> {
        let (inputs, untouched) = (job.fingerprint(), job.untouched_fingerprint());
        let is_alike = |(_, stamp): &&(String, Stamp)| {
            stamp.inputs == inputs
                || argument(stamp, UNTOUCHED).unwrap_or(&stamp.inputs) == untouched
        };
        let distance =
            |(name, stamp): &&(String, Stamp)| (*name != job.name, kept(stamp).is_none());
        let nearest = self.0.iter().filter(is_alike).min_by_key(distance);
        nearest.and_then(|(_, stamp)| apply(kept(stamp)?, stamp, job)).unwrap_or_default()
    }
}

/// What TeX found at one of the places where a figure is typeset: twelve numbers for the page, and
/// four for each word, if it measured those.
type Site = Vec<f64>;
const PAGE_FIELDS: usize = 12;

/// `None` unless every number is one that a page can have.
fn sites(record: &str) -> Option<Vec<Site>> {
    let number = |text: &str| {
        text.bytes()
            .all(|byte| byte.is_ascii_digit() || b".-".contains(&byte))
            .then(|| text.parse().ok())?
    };
    let site = |text: &str| {
        let site: Site = text.split_whitespace().map(number).collect::<Option<_>>()?;
        let (page, words) = site.split_at_checked(PAGE_FIELDS)?;
        let is_length = |length: &f64| length.abs() <= 16384.0 * SP;
        let is_sane = page[..3].iter().chain(words).all(is_length)
            && page[3..].iter().all(|size| (1.0..=2048.0).contains(size));
        (is_sane && words.len() % 4 == 0).then_some(site)
    };
    record.split(';').map(site).collect()
}

/// Gives a job the measures in a record, and returns the commands that keep them with the new
/// figure. The record lists sizes in the order of the stored figure's words.
pub fn apply(record: &str, stamp: &Stamp, job: &mut Job) -> Option<Vec<String>> {
    const LEAST_ROOM: f64 = 5.0;
    const MOST_ROOM: f64 = 4000.0;
    const MOST_EMS: f64 = 200.0;
    let sites = sites(record)?;
    let least = |field: usize| {
        sites.iter().map(|site| site[field] / SP * PT).fold(MOST_ROOM, f64::min).max(LEAST_ROOM)
    };
    let font_sizes: [f64; 7] = sites[0][3..10].try_into().ok()?;
    let sized = |((word, _), place): ((Word, String), usize)| {
        let at = PAGE_FIELDS + 4 * place;
        let ems = |field: usize, size: usize| {
            let known =
                sites.iter().filter_map(|site| Some(site.get(at + field)? / SP / site[size]));
            known.reduce(f64::max).map(|ems| ems.clamp(0.0, MOST_EMS))
        };
        let large = Extent { width: ems(0, 10)?, height: ems(1, 10)?, depth: ems(2, 10)? };
        Some((word, [large, Extent { width: ems(3, 11)?, ..large }]))
    };
    let words = sizes::words(job.request(), job.is_ascii_only);
    // The new figure lists its words anew, and the sizes of another list would be taken for theirs.
    let commands =
        words.iter().map(|(word, code)| job.as_stored(&sizes::word_command(word.is_italic, code)));
    let listed = stamp.sizes.iter().filter(|command| command.starts_with("\\DimtexWord{"));
    let is_same_list = commands.eq(listed.cloned());
    let page_alone =
        |site: &str| site.split_whitespace().take(PAGE_FIELDS).collect::<Vec<_>>().join(" ");
    let record = if is_same_list {
        record.into()
    } else {
        record.split(';').map(page_alone).collect::<Vec<_>>().join(";")
    };
    let measures = Measures {
        id: Fingerprint::default().add(&record).hex(),
        room: point(least(0), least(1)),
        font_sizes: font_sizes.map(Points),
        row_height: sites.iter().map(|site| site[2] / SP).fold(0.0, f64::max).min(10.0),
        measured_at: [sites[0][10], sites[0][11]].map(Points),
        words: words.into_iter().zip(0..).filter(|_| is_same_list).filter_map(sized).collect(),
    };
    job.measures = Some(Arc::new(measures));
    let untouched = job.untouched_fingerprint();
    Some(vec![format!("{KEPT}{{{record}}}"), format!("{UNTOUCHED}{{{untouched}}}")])
}
