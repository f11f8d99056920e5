//! The commands that read another source file, and where LaTeX looks for it.

use super::files::Folders;
use super::part::{Inclusion, Part, Replaceable, after_class_command, after_preamble};
use super::walk::{Inherited, OpenFile, Walk};
use crate::diagnostic::{Diagnostic, Result, Span, quoted};

/// How deep includes may nest. TeX itself allows 15 open files by default.
const MOST_NESTING: usize = 32;
/// How many files, and how many bytes, a document may include in all. Files that each include the
/// next one twice would take for ever within the limit on nesting.
const MOST_PARTS: usize = 10_000;
const MOST_BYTES: usize = 256 << 20;

impl Walk<'_> {
    /// Follows `command` if it includes a file.
    pub(super) fn include(&mut self, file: &mut OpenFile, command: &str, start: usize) {
        let how = match command {
            "input" | "import" | "subimport" | "inputfrom" | "subinputfrom"
            | "InputIfFileExists" => Inclusion::Input,
            "include" | "includefrom" | "subincludefrom" => Inclusion::Include,
            "includestandalone" => Inclusion::Standalone,
            "subfile" => Inclusion::Subfile,
            "subfileinclude" => Inclusion::SubfileInclude,
            _ => return,
        };
        let scanner = &mut file.scanner;
        if how == Inclusion::Standalone {
            scanner.optional();
        }
        let takes_folder = command.ends_with("import") || command.ends_with("from");
        let folder = takes_folder.then(|| (scanner.star(), scanner.group()).1).flatten();
        let name =
            scanner.group().or_else(|| (command == "input").then(|| scanner.file_name()).flatten());
        let span = scanner.since(start);
        let literal = |span: &Span| {
            Some(span.text().trim().replace('"', "")).filter(|text| !text.contains(['\\', '#']))
        };
        let (Some(mut name), Some(mut folder)) =
            (name.as_ref().and_then(literal), folder.as_ref().map_or(Some(String::new()), literal))
        else {
            if file.is_running() && !self.is_in_preamble {
                self.diagnostics.push(
                    Diagnostic::warning("this file's name is built from macros, so it is not read")
                        .at(&span)
                        .hint("if it holds blocks, write its name out"),
                );
            }
            return;
        };
        if name.is_empty() {
            return;
        }
        if how.is_subfile() {
            let file_name = name.split_off(name.rfind('/').map_or(0, |slash| slash + 1));
            folder = std::mem::replace(&mut name, file_name);
        }
        let enters = takes_folder || how.is_subfile();
        let folders = if enters {
            file.folders.entering(&folder, command.starts_with("sub"))
        } else {
            file.folders.clone()
        };
        let found =
            self.open(&folders, &spellings(&name, how), how).map_err(|error| error.at(&span));
        let part = matches!(found, Ok(Some(_))).then_some(self.document.parts.len());
        if command != "InputIfFileExists" && file.is_running() {
            self.note_replaceable(file, start, Replaceable::Include { part, how });
        }
        match found {
            Ok(Some(part)) => {
                let is_optional = file.is_optional || how.clears_page() || !file.is_certain();
                let at_is_letter = file.scanner.at_is_letter;
                self.read(part, Inherited { folders, is_optional, at_is_letter })
            }
            // A file that a preamble names often comes with TeX, and so is not missing.
            Ok(None)
                if self.is_in_preamble || command == "InputIfFileExists" || !file.is_running() => {}
            Ok(None) => {
                self.document.is_incomplete = true;
                self.diagnostics.push(
                    Diagnostic::warning(format!(
                        "cannot find {}",
                        quoted(&(folders.import_path().to_string() + &name))
                    ))
                    .at(&span)
                    .hint("any blocks in it are not drawn"),
                );
            }
            Err(error) => self.diagnostics.push(error),
        }
    }

    /// Reads a package beside the document if it mentions dimtex: it may load it or set defaults.
    /// Of any other package, only the macros are noted.
    pub(super) fn own_package(&mut self, file: &OpenFile, name: &Span) {
        let file_name = [format!("{}.sty", name.text())];
        let found = (name.text() != "dimtex")
            .then(|| self.open(&file.folders, &file_name, Inclusion::Input));
        let Some(part) = found.and_then(|found| found.ok()?) else { return };
        if !part.text.text().contains("dimtex") {
            self.bytes_read += part.text.range.len();
            return self.document.macros.add_all(&part.text);
        }
        let was_loaded = self.document.loads_package;
        let (folders, is_optional) = (file.folders.clone(), !file.is_certain());
        self.read(part, Inherited { folders, is_optional, at_is_letter: true });
        if self.document.loads_package && !was_loaded {
            self.document.loading_package = Some(name.clone());
        }
    }

    /// Reads the first of `names` that is a file, unless including it would exceed a limit.
    fn open(
        &mut self,
        folders: &Folders,
        names: &[String],
        how: Inclusion,
    ) -> Result<Option<Part>> {
        let Some((path, bytes)) = folders.find(names, self.files)? else { return Ok(None) };

        let chain = || {
            self.chain
                .iter()
                .map(|(_, name)| name.clone())
                .chain([path.display().to_string()])
                .collect::<Vec<_>>()
                .join(" → ")
        };
        let identity = self.files.identity(&path);
        if self.chain.iter().any(|(open, _)| *open == identity) {
            return Err(Diagnostic::error(format!("the includes form a cycle: {}", chain()))
                .hint("remove one of them"));
        }
        if self.chain.len() > MOST_NESTING {
            self.is_over = true;
            return Err(Diagnostic::error(format!(
                "includes are nested more than {MOST_NESTING} deep: {}",
                chain()
            ))
            .hint("include these files from further out"));
        }
        if self.document.parts.len() >= MOST_PARTS || self.bytes_read > MOST_BYTES {
            self.is_over = true;
            return Err(Diagnostic::error(format!(
                "the document includes more than {MOST_PARTS} files or {} MB",
                MOST_BYTES >> 20
            ))
            .hint("look for files that include each other many times over"));
        }
        let mut part = Part::new(&path, bytes)?;
        part.is_imported = !folders.import_path().is_empty();
        // The packages standalone and docmute let a whole document be included.
        part.is_document =
            how.is_subfile() || self.has_begun && after_class_command(&part.text).is_some();
        if part.is_document {
            part.read.start = after_preamble(&part.text).unwrap_or(part.read.start);
        }
        Ok(Some(part))
    }
}

/// The file names that TeX tries for `name`: first `name.tex`, and then, except for `\include`, `name`.
fn spellings(name: &str, how: Inclusion) -> Vec<String> {
    let stem = name.strip_suffix(".tex").unwrap_or(name);
    let bare = (stem == name && !how.clears_page()).then(|| name.into());
    [format!("{stem}.tex")].into_iter().chain(bare).collect()
}
