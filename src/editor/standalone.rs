//! Reads and draws the table of the static page, which is in no document.

use std::path::Path;

use super::document::EditedDocument;
use super::preview::{Editable, Version};
use super::protocol::answer::{ImportedTable, Problem};
use super::protocol::question::StandaloneTable;
use super::touch_up_line::TouchUpLine;
use super::{naming, order_options};
use crate::build::job::Job;
use crate::build::names;
use crate::build::table::Table;
use crate::context::typed::Finder;
use crate::context::{AttributeId, Context, Notation, ObjectId};
use crate::diagnostic::{Diagnostic, Result, Source, quoted};
use crate::document::{NoFiles, Part};
use crate::figure::concept_name::ConceptName;
use crate::figure::options::{Options, Setting};
use crate::render::{Template, TexEscaper};
use crate::tex::Balanced;

/// The most cells of a standalone table. The page holds it as text, and puts it into its address.
const MOST_CELLS: usize = 1_000_000;
/// The options of a pasted block that the page drops: they have done their work once the table is
/// read, or they need a document.
const DROPPED_OPTIONS: [&str; 20] = [
    "name",
    "file",
    "from",
    "like",
    "sheet",
    "cross",
    "header",
    "object-column",
    "missing",
    "order",
    "short-names",
    "transpose",
    "scale",
    "decimal",
    "objects",
    "attributes",
    "reduce",
    "names",
    "show",
    "template",
];

impl StandaloneTable {
    fn of(context: &Context, mut options: Vec<String>) -> Result<Self> {
        options.extend(context.is_order.then(|| "order=true".into()));
        check_size(context.objects.len(), context.attributes.len())?;
        Ok(Self {
            rows: (0..context.objects.len()).map(|g| context.marks(g)).collect(),
            objects: context.objects.clone(),
            attributes: context.attributes.clone(),
            tex: context.notation == Notation::Tex,
            options,
        })
    }

    fn context(&self) -> Result<Context> {
        check_size(self.objects.len(), self.attributes.len())?;
        let mut context = Context::blank(self.objects.clone(), self.attributes.clone())?;
        for (g, row) in self.rows.iter().take(self.objects.len()).enumerate() {
            let marks = row.chars().take(self.attributes.len()).enumerate();
            marks
                .filter(|&(_, mark)| mark == 'x')
                .for_each(|(m, _)| context.cross(ObjectId(g), AttributeId(m)));
        }
        Ok(Context { notation: if self.tex { Notation::Tex } else { Notation::Text }, ..context })
    }

    /// An error for each name that is meant as TeX and would break a document.
    fn faults(&self) -> impl Iterator<Item = Diagnostic> {
        self.objects.iter().chain(&self.attributes).filter(|_| self.tex).filter_map(|name| {
            let whole = Balanced::check(Source::new("", format!("{{{name}}}")).whole());
            let broken = || {
                Diagnostic::error(format!("{} has a stray brace or `%`", quoted(name)))
                    .hint("put a backslash before it")
            };
            whole.err().map(|_| broken()).or_else(|| names::fault(name, false))
        })
    }

    /// The table as a `context` environment with these `lines` and `more` options. All names are TeX there.
    fn block(&self, context: &Context, lines: &[TouchUpLine], more: &[&str]) -> String {
        let mut escaper = TexEscaper::new(context.notation, false);
        let braced = |option: &String| match option.split_once('=') {
            Some((key, "true")) => key.into(),
            Some((key, value)) if value.contains([',', ']']) => format!("{key}={{{value}}}"),
            _ => option.clone(),
        };
        let more = more.iter().map(ToString::to_string);
        let options = Vec::from_iter(self.options.iter().map(braced).chain(more)).join(", ");
        let mut body: Vec<String> = context
            .attributes
            .iter()
            .map(|name| format!("\\att{{{}}}", escaper.escape(name)))
            .collect();
        for (g, name) in context.objects.iter().enumerate() {
            body.push(format!("\\obj{{{}}}{{{}}}", context.marks(g), escaper.escape(name)));
        }
        body.extend(lines.iter().map(|line| respelled(line, context, &mut escaper)));
        let options = if options.is_empty() { options } else { format!("[{options}]") };
        format!("\\begin{{context}}{options}\n  {}\n\\end{{context}}\n", body.join("\n  "))
    }
}

fn check_size(objects: usize, attributes: usize) -> Result<()> {
    if (objects + 1).saturating_mul(attributes + 1) > MOST_CELLS {
        return Err(Diagnostic::error(format!(
            "the page takes tables of up to {MOST_CELLS} cells"
        ))
        .hint("the command `dimtex` reads larger ones"));
    }
    Ok(())
}

/// The text of a touch-up line, with its names escaped as TeX like those in the copied block.
fn respelled(line: &TouchUpLine, context: &Context, escaper: &mut TexEscaper) -> String {
    let ConceptName::Generated { kind, whole, parts } = &line.touch_up.concept else {
        return line.text.clone();
    };
    let (names, span) = (context.names(*kind), &line.touch_up.span);
    let finder = Finder::new(names, context.notation);
    let parts =
        if finder.find(&whole.0).is_empty() { &parts[..] } else { std::slice::from_ref(whole) };
    let tex = |(name, _): &(String, _)| {
        finder.find(name).first().map_or(name.clone(), |&at| escaper.escape(&names[at]))
    };
    let concept = naming::concept(*kind, parts.iter().map(tex));
    let list = concept.split_once('=').map_or("", |(_, list)| list);
    let (text, place) = (&span.source.text, &whole.1.range);
    let (before, after) = (&text[span.range.start..place.start], &text[place.end..span.range.end]);
    // A list has its braces around it already.
    let list = if parts.len() > 1 { &list[1..list.len() - 1] } else { list };
    format!("{before}{list}{after}")
}

impl Editable for StandaloneTable {
    fn version(&mut self, lines: Option<&[TouchUpLine]>) -> Result<Version> {
        let (context, lines, mut options) =
            (self.context()?, lines.unwrap_or_default(), Options::default());
        let mut diagnostics: Vec<Diagnostic> =
            self.faults().chain(context.repeated_names()).collect();
        diagnostics.extend(
            self.options.iter().filter_map(|text| options.set(&Setting::of("", text)).err()),
        );
        let table = Table { context: context.clone(), ..Table::default() }.derived(&options, &[]);
        let table = table.map_err(|error| diagnostics.push(error)).ok();
        let table = table.filter(|_| diagnostics.iter().all(|found| !found.is_error));
        let mut job = table.map(|table| Job::alone("", table, &options, Template::tikz()));
        let kept =
            job.as_ref().map_or(Vec::new(), |job| order_options::to_add(job.request(), lines));
        if let Some(job) = &mut job {
            job.touch_ups = lines.iter().map(|line| line.touch_up.clone()).collect();
            kept.iter().try_for_each(|text| job.options.set(&Setting::of("", text)))?;
        }
        let block = self.block(&context, lines, &kept);
        Ok(Version { job, diagnostics, block, ..Version::default() })
    }
}

/// Reads the table in a file or in pasted text. If that fails, it tries whether a scale would help.
pub fn read(name: &str, bytes: Vec<u8>, scale: Option<String>) -> ImportedTable {
    let mut diagnostics = Vec::new();
    let found = table(name, &bytes, scale.as_deref(), &mut diagnostics);
    let is_scalable = found.is_err()
        && scale.is_none()
        && table(name, &bytes, Some("nominal"), &mut Vec::new()).is_ok();
    let found = found.map_err(|error| diagnostics.push(error)).ok();
    let (table, lines) = found.unzip();
    ImportedTable { table, lines, scalable: is_scalable, problems: Problem::list(&diagnostics) }
}

/// The table in a data file or in the first block of some LaTeX, and the touch-up lines of that block.
fn table(
    name: &str,
    bytes: &[u8],
    scale: Option<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(StandaloneTable, Vec<String>)> {
    let mut options = Options::default();
    scale.map(|scale| options.set(&Setting::of("", &format!("scale={scale}")))).transpose()?;
    let Some(document) = as_document(bytes) else {
        let table = Table::of_file(Path::new(name), bytes, &options, &[], diagnostics)?
            .derived(&options, &[])?;
        diagnostics.extend(table.warnings);
        return Ok((StandaloneTable::of(&table.context, Vec::new())?, Vec::new()));
    };
    let (job, found) =
        EditedDocument::read(Part::new(Path::new(name), document)?, &mut NoFiles, &options).first();
    let (errors, warnings): (Vec<_>, Vec<_>) = found.into_iter().partition(|own| own.is_error);
    let job = job.ok_or_else(|| {
        errors.into_iter().next().unwrap_or(Diagnostic::error(format!("{name} has no table")))
    })?;
    job.table.check_scaled()?;
    diagnostics.extend(warnings.into_iter().chain(job.table.warnings.clone()));
    let left_out = job.touch_ups.iter().find(|own| TouchUpLine::of(own).is_none());
    diagnostics.extend(left_out.map(|first| {
        Diagnostic::warning("the page leaves out `\\name`, `\\level` and overlays")
            .at(&first.span)
            .hint("`dimtex edit` shows a document with them")
    }));
    let kept = job.options.given.iter().filter(|(key, _)| !DROPPED_OPTIONS.contains(&key.as_str()));
    let mut kept: Vec<String> = kept.map(|(key, value)| format!("{key}={value}")).collect();
    // If an order's own touch-ups gave it dots and an additive layout, options keep both on the page.
    if job.table.context.is_order && !job.request().is_textbook() {
        let usual = [("layout", "dimflux"), ("nodes", "dots")].into_iter();
        let open = usual.filter(|(key, _)| !job.options.given.contains_key(*key));
        kept.extend(open.map(|(key, value)| format!("{key}={value}")));
    }
    let table = StandaloneTable::of(&job.table.context, kept)?;
    Ok((table, job.touch_ups.iter().filter_map(TouchUpLine::of).map(|line| line.text).collect()))
}

/// The bytes as LaTeX with a block: unchanged if they have one, and wrapped in one if they are a
/// LaTeX table. `None` for anything else.
fn as_document(bytes: &[u8]) -> Option<Vec<u8>> {
    let has = |word: &str| memchr::memmem::find(bytes, word.as_bytes()).is_some();
    if has("\\begin{context}") {
        return Some(bytes.into());
    }
    let is_table = has("\\obj{") || has("&") && has("\\\\") && !bytes.contains(&0);
    is_table.then(|| [b"\\begin{context}[]", bytes, b"\n\\end{context}"].concat())
}
