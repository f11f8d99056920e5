//! From blocks to jobs: options merged, data files read and names given.

use std::collections::HashMap;

use super::data_files::DataFiles;
use super::dependency::Dependency;
use super::job::Job;
use super::names;
use super::parsed::{Derived, Parsed};
use super::series::{self, Link};
use super::sources;
use super::stamp::Fingerprint;
use super::table::{self, Table};
use crate::context::Notation;
use crate::diagnostic::{Diagnostic, Result, Source, Span, quoted};
use crate::document::body::{self, Content};
use crate::document::{Block, Document, Encoding, Files, Folders};
use crate::figure::Reuse;
use crate::figure::options::{Options, Origin, Setting, is_for_layout};
use crate::figure::table::TableStyle;
use crate::render::Template;

/// Makes the jobs for the blocks of one document.
pub struct Planner<'a> {
    pub inputs: &'a mut dyn Files,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub document: &'a Document,
}

impl Planner<'_> {
    /// A job for each block of the document that has no error, nor a name that would stop TeX.
    pub fn printable(&mut self, weakest: &Options) -> Vec<Option<Job>> {
        let Document { blocks, has_text_underscore, .. } = self.document;
        let mut jobs = self.jobs(&Vec::from_iter(blocks), weakest);
        for (slot, block) in jobs.iter_mut().zip(blocks) {
            let faults =
                slot.iter().flat_map(|job| names::faults(job, block, *has_text_underscore));
            let faults: Vec<Diagnostic> = faults.collect();
            slot.take_if(|_| faults.iter().any(|fault| fault.is_error));
            self.diagnostics.extend(faults);
        }
        jobs
    }

    /// A job for each of `blocks` that has no error.
    pub fn jobs(&mut self, blocks: &[&Block], weakest: &Options) -> Vec<Option<Job>> {
        let document = self.document;
        let mut defaults = vec![(weakest.clone(), true)];
        for set in &document.defaults {
            let (mut options, is_sound) = defaults[defaults.len() - 1].clone();
            let is_sound = self.set_all(&mut options, &set.settings.settings()) && is_sound;
            defaults.push((options, is_sound));
        }
        let files = &mut DataFiles::default();
        let mut parsed: Vec<Parsed> = blocks
            .iter()
            .map(|block| self.parse(block, &defaults[block.defaults], files))
            .collect();
        let by_name = self.names(&mut parsed);
        let tables = sources::tables(&parsed, &by_name, document.is_legacy, self.diagnostics);
        let job = |index: usize| {
            let Derived { table, mut dependencies, .. } = tables[index].clone()?;
            let Parsed { block, options, body, is_sound, .. } = &parsed[index];
            let (template, file) = table
                .check_shown(options)
                .and_then(|()| template(options, &block.folders, self.inputs))
                .map_err(|error| self.diagnostics.push(error.at(&block.head)))
                .ok()?;
            dependencies.extend(file);
            let touch_ups = [
                series::inherited_names(&parsed, &by_name, &tables, index),
                body.touch_ups.clone(),
            ]
            .concat();
            // Text that is typed in the block is stored in the block's encoding. In such a document
            // the names of a data file are ASCII, which suits either.
            // such a document, so they do not mind.
            let has_name = touch_ups.iter().any(|touch_up| touch_up.action.printed().is_some());
            let encoding = if has_name && block.encoding == Encoding::Legacy {
                block.encoding
            } else {
                table.encoding
            };
            is_sound.then(|| Job {
                dependencies,
                measures: None,
                base: None,
                name: options
                    .name
                    .as_ref()
                    .map_or_else(|| derived_name(block, options), |name| name.text().into()),
                head: block.head.clone(),
                table,
                options: options.clone(),
                touch_ups,
                encoding,
                page: block.page,
                template,
                is_ascii_only: document.is_legacy,
            })
        };
        let mut jobs: Vec<Option<Job>> = (0..parsed.len()).map(job).collect();
        let mut links = Vec::new();
        for (index, job) in jobs.iter_mut().enumerate() {
            let found = series::link(&parsed, &by_name, &tables, index, &defaults)
                .map_err(|error| self.diagnostics.push(error));
            job.take_if(|_| found.is_err());
            let found = found.ok().flatten().filter(|_| job.is_some());
            if let (Some(job), Some(Link { reuse: Reuse::Like, index, .. })) = (job, &found) {
                job.add_dependencies(parsed[*index].as_dependency().into_iter().collect());
            }
            links.push(found);
        }
        series::join(&mut jobs, &links, self.diagnostics);
        jobs
    }

    fn set_all(&mut self, options: &mut Options, settings: &[Setting]) -> bool {
        let before = self.diagnostics.len();
        let errors = settings.iter().filter_map(|setting| options.set(setting).err());
        self.diagnostics.extend(errors.take(body::MOST_ERRORS));
        self.diagnostics.len() == before
    }

    fn parse<'a>(
        &mut self,
        block: &'a Block,
        (defaults, are_sound): &(Options, bool),
        files: &mut DataFiles,
    ) -> Parsed<'a> {
        let (mut options, before) = (defaults.clone(), self.diagnostics.len());
        let settings = block.options.as_ref().map(|options| options.settings()).unwrap_or_default();
        self.set_all(&mut options, &settings);
        let mut body = body::parse(
            block,
            &self.document.macros,
            table::selection(&options, &[]),
            self.diagnostics,
        );
        let origins = settings
            .iter()
            .map(|setting| &setting.key)
            .filter(|key| matches!(key.text(), "file" | "from"));
        let typed = body.context.as_ref().map(|_| &block.head);
        if let Some(second) = typed.into_iter().chain(&body.input).chain(origins).nth(1) {
            self.diagnostics.push(
                Diagnostic::error("this block is given a second context")
                    .at(second)
                    .hint("keep one of: a table in the body, `\\cxtinput`, `file=`, `from=`"),
            );
        }
        if body.context.is_some() || body.input.is_some() {
            options.origin = body.input.clone().map(Origin::File);
        }
        let own = |keys: &'static [&str]| {
            settings.iter().map(|setting| &setting.key).find(|key| keys.contains(&key.text()))
        };
        let has_source = matches!(options.origin, Some(Origin::Blocks(_)));
        let turns_source = options.transpose && own(&["transpose"]).is_some() && has_source;
        // A template for all blocks is one for diagrams.
        if options.show.is_list() && own(&["template"]).is_none() {
            options.template = None;
        }
        if let Some(key) = own(&["arrows"]).filter(|_| options.arrows && !options.show.has_table())
        {
            let warning = Diagnostic::warning("`arrows` has no effect: this block prints no table");
            self.diagnostics.push(warning.at(key).hint("add `show=table` or `show=both`"));
        }
        if let (Some(Origin::Blocks(sources)), Some(key)) =
            (&options.origin, own(&["cross", "sheet", "header", "object-column", "order"]))
        {
            let warning = Diagnostic::warning(format!(
                "`{}` has no effect on a block with `from`",
                key.text()
            ));
            self.diagnostics.push(
                warning.at(key).hint(format!("set it on the block {}", quoted(sources[0].text()))),
            );
        }
        let table = self
            .table(block, &options, &mut body, files)
            .map_err(|error| self.diagnostics.push(error))
            .ok()
            .flatten();
        let is_sound =
            *are_sound && !self.diagnostics[before..].iter().any(|diagnostic| diagnostic.is_error);
        let sets_layout = settings.iter().any(|setting| is_for_layout(setting.key.text()));
        let sets_scale = own(&["scale"]).is_some();
        Parsed { block, options, body, turns_source, sets_layout, sets_scale, table, is_sound }
    }

    fn table(
        &mut self,
        block: &Block,
        options: &Options,
        body: &mut Content,
        files: &mut DataFiles,
    ) -> Result<Option<Derived>> {
        let mut dependencies = Vec::new();
        let mut table = match &options.origin {
            Some(Origin::Blocks(_)) => return Ok(None),
            Some(Origin::File(name)) => {
                let (path, bytes) = find(name, &block.folders, self.inputs)?;
                let (mut table, file) = files
                    .table(&path, &bytes, options, &body.scales, self.diagnostics)
                    .map_err(|error| error.at(name))?;
                if !options.given.contains_key("names") {
                    table.warnings.extend(
                        names::look_like_tex(&table.context).map(|warning| warning.at(name)),
                    );
                }
                // Names that are TeX are not escaped, so they must be in the document's encoding.
                let is_recoded = self.document.is_legacy && options.names == Notation::Tex;
                dependencies.push(file);
                Table {
                    encoding: if is_recoded { Encoding::Legacy } else { Encoding::Utf8 },
                    ..table
                }
            }
            None => Table { encoding: block.encoding, ..Table::of_body(body) },
        };
        let marks = [&mut body.style.marks, &mut table.style.marks].map(std::mem::take).concat();
        table.style = TableStyle { marks, ..std::mem::take(&mut body.style) };
        table.warnings.append(&mut body.warnings);
        let mut table = table.ordered(options).map_err(|error| error.at(&block.head))?;
        table.context.title = body.title.take().unwrap_or(table.context.title);
        table.style.definitions = body.definitions_for(&table.context);
        Ok(Some(Derived::new(
            if options.transpose { table.transposed() } else { table },
            dependencies,
        )))
    }

    /// The blocks by name. Names that differ only in case are one file on some systems.
    fn names(&mut self, parsed: &mut [Parsed]) -> HashMap<String, usize> {
        let mut by_name = HashMap::new();
        for index in 0..parsed.len() {
            let Some(name) = parsed[index].options.name.clone() else { continue };
            self.diagnostics.extend(names::reserved(&name));
            let first =
                &parsed[*by_name.entry(name.text().to_lowercase()).or_insert(index)].block.head;
            let own = &parsed[index].block.head;
            // A file that is included twice has the same block twice.
            if (&first.source.name, &first.range) != (&own.source.name, &own.range) {
                self.diagnostics.push(
                    Diagnostic::error(format!("the name {} is used twice", quoted(name.text())))
                        .at(&name)
                        .hint(format!(
                            "the block at {} has it already; choose another",
                            first.place()
                        )),
                );
                parsed[index].is_sound = false;
            }
        }
        by_name
    }
}

/// The name of a block that has none: a hash of its text, options and folder.
fn derived_name(block: &Block, options: &Options) -> String {
    let mut hash = Fingerprint::default();
    hash.add(block.body.on_one_line()).add(block.folders.import_path());
    options.given.iter().fold(&mut hash, |hash, (key, value)| hash.add(key).add(value));
    hash.hex()[..12].into()
}

fn find(
    name: &Span,
    folders: &Folders,
    inputs: &mut dyn Files,
) -> Result<(std::path::PathBuf, Vec<u8>)> {
    let found = folders
        .find(&[name.text().trim_matches('"').into()], inputs)
        .map_err(|error| error.at(name))?;
    found.ok_or_else(|| {
        Diagnostic::error(format!("cannot find the file {}", quoted(name.text())))
            .at(name)
            .hint("paths start at the root file's folder, or at the folder of an `\\import`")
    })
}

/// The template that the options name, with its file if it is the author's own.
pub fn template(
    options: &Options,
    folders: &Folders,
    inputs: &mut dyn Files,
) -> Result<(Template, Option<Dependency>)> {
    let Some(name) = &options.template else { return Ok((Template::fca(), None)) };
    if let Some(built_in) = Template::built_in(name.text()) {
        return Ok((built_in, None));
    }
    let (path, bytes) = find(name, folders, inputs)
        .map_err(|error| error.hint("write `fca`, `tikz` or the path of a Tera template"))?;
    let file = Dependency::file(&path, &bytes);
    let (text, _) = Encoding::decode(bytes);
    Ok((
        Template(Source::new(path.display().to_string(), text.trim_start_matches('\u{feff}'))),
        Some(file),
    ))
}
