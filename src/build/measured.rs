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
use crate::figure::text::Extent;
use crate::figure::text::measures::{Measures, StyledWord};
use crate::geometry::{Em, Mm, point};
use crate::page::{PT, Points};
use crate::render::sizes;

const FIRST_LINE: &str = "dimtex measures 1";
const LAST_LINE: &str = "end";
const ENDING: &str = "dimtex";
/// The command under which a stored figure keeps the record of measures that it was drawn for.
const KEPT: &str = "\\DimtexMeasured";
/// The command under which a stored figure keeps the fingerprint of its inputs without the
/// touch-ups.
const UNTOUCHED: &str = "\\DimtexUntouched";
/// TeX's scaled points in a point.
const SP: f64 = 65536.0;

/// The folders in which TeX may have left measures for one document.
#[derive(Debug, Clone, Default)]
pub struct Reports {
    pub folders: Vec<PathBuf>,
    pub document: String,
}

/// TeX's request that one version of a figure be drawn again, for what it has measured.
#[derive(Debug, Clone, PartialEq)]
pub struct RedrawRequest {
    figure: String,
    /// The fingerprint of that version's inputs.
    inputs: String,
    /// The fingerprint of that version's text.
    text: String,
    /// The measures, as TeX wrote them.
    pub record: String,
}

impl Reports {
    /// The requests of the TeX job that has the document's name, then those of jobs with other
    /// names.
    pub fn redraws(&self, warnings: &mut Vec<Diagnostic>) -> Vec<RedrawRequest> {
        let entries =
            |folder: &PathBuf| fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
        let mut paths: Vec<PathBuf> =
            self.folders.iter().flat_map(entries).map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|ending| ending == ENDING));
        let is_own = |path: &Path| path.file_stem().is_some_and(|stem| *stem == *self.document);
        paths.sort_by_key(|path| (!is_own(path), path.clone()));
        let mut redraws = Vec::new();
        for path in &paths {
            let bytes = inputs::read(path).ok().flatten().unwrap_or_default();
            match self.parse(&String::from_utf8_lossy(&bytes)) {
                Some(found) => redraws.extend(found),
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
        redraws
    }

    /// The requests in a report, or `None` for a file of another kind. A report that LaTeX has not
    /// finished holds none.
    fn parse(&self, text: &str) -> Option<Vec<RedrawRequest>> {
        let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
        let [FIRST_LINE, lines @ .., LAST_LINE] = &lines[..] else {
            return lines.first().is_none_or(|first| FIRST_LINE.starts_with(first)).then(Vec::new);
        };
        let mut redraws = Vec::new();
        for line in lines {
            let [inputs, text, record, path] = line.splitn(4, '|').collect::<Vec<_>>()[..] else {
                return None;
            };
            let (document, figure) = path.rsplit_once('/')?;
            occurrences(record)?;
            // TeX may write the letters of a name that are not ASCII as codes.
            if document == self.document || !self.document.is_ascii() && document.contains("^^") {
                redraws.push(RedrawRequest {
                    figure: figure.into(),
                    inputs: inputs.into(),
                    text: text.into(),
                    record: record.into(),
                });
            }
        }
        Some(redraws)
    }
}

impl RedrawRequest {
    /// Whether the request is about the figure as it is stored, and has not been met before.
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
type Occurrence = Vec<f64>;
/// How many numbers of an occurrence describe the page.
const PAGE_FIELDS: usize = 12;

/// Reads a record of measures. `None` unless every number is one that a page can have.
fn occurrences(record: &str) -> Option<Vec<Occurrence>> {
    let number = |text: &str| {
        text.bytes()
            .all(|byte| byte.is_ascii_digit() || b".-".contains(&byte))
            .then(|| text.parse().ok())?
    };
    let occurrence = |text: &str| {
        let occurrence: Occurrence = text.split_whitespace().map(number).collect::<Option<_>>()?;
        let (page, words) = occurrence.split_at_checked(PAGE_FIELDS)?;
        let is_length = |length: &f64| length.abs() <= 16384.0 * SP;
        let is_sane = page[..3].iter().chain(words).all(is_length)
            && page[3..].iter().all(|size| (1.0..=2048.0).contains(size));
        (is_sane && words.len() % 4 == 0).then_some(occurrence)
    };
    record.split(';').map(occurrence).collect()
}

/// Gives a job the measures in a record, and returns the commands that keep them with the new
/// figure. The record lists sizes in the order of the stored figure's words.
pub fn apply(record: &str, stamp: &Stamp, job: &mut Job) -> Option<Vec<String>> {
    /// The least side of a measured room.
    const LEAST_ROOM: Mm = Mm(5.0);
    /// The greatest side of a measured room.
    const MOST_ROOM: Mm = Mm(4000.0);
    /// The greatest measured length of a word, in ems.
    const MOST_EMS: f64 = 200.0;
    let occurrences = occurrences(record)?;
    let least = |field: usize| {
        occurrences
            .iter()
            .map(|occurrence| occurrence[field] / SP * PT)
            .fold(MOST_ROOM, Mm::min)
            .max(LEAST_ROOM)
    };
    let font_sizes: [f64; 7] = occurrences[0][3..10].try_into().ok()?;
    let sized = |((word, _), place): ((StyledWord, String), usize)| {
        let at = PAGE_FIELDS + 4 * place;
        let ems = |field: usize, size: usize| {
            let known = occurrences
                .iter()
                .filter_map(|occurrence| Some(occurrence.get(at + field)? / SP / occurrence[size]));
            known.reduce(f64::max).map(|ems| Em(ems.clamp(0.0, MOST_EMS)))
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
    let page_alone = |occurrence: &str| {
        occurrence.split_whitespace().take(PAGE_FIELDS).collect::<Vec<_>>().join(" ")
    };
    let record = if is_same_list {
        record.into()
    } else {
        record.split(';').map(page_alone).collect::<Vec<_>>().join(";")
    };
    let measures = Measures {
        id: Fingerprint::default().add(&record).hex(),
        room: point(least(0), least(1)),
        font_sizes: font_sizes.map(Points),
        row_height: Em(occurrences
            .iter()
            .map(|occurrence| occurrence[2] / SP)
            .fold(0.0, f64::max)
            .min(10.0)),
        measured_at: [occurrences[0][10], occurrences[0][11]].map(Points),
        words: words.into_iter().zip(0..).filter(|_| is_same_list).filter_map(sized).collect(),
    };
    job.measures = Some(Arc::new(measures));
    let untouched = job.untouched_fingerprint();
    Some(vec![format!("{KEPT}{{{record}}}"), format!("{UNTOUCHED}{{{untouched}}}")])
}
