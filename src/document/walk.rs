//! The walk itself: each command that matters, in the order in which TeX would meet it.

use std::path::PathBuf;

use super::contents::{Citation, Defaults, Document};
use super::encoding::Encoding;
use super::files::{Files, Folders};
use super::macros::Definition;
use super::maths::Display;
use super::part::{Part, Replaceable};
use super::text_block::TextBlock;
use crate::diagnostic::{Diagnostic, Span};
use crate::figure::options::Setting;
use crate::page::Page;
use crate::tex::Balanced;
use crate::tex::{Landmark, Scanner};

/// The environments whose text TeX does not run.
const VERBATIM: [&str; 10] = [
    "verbatim",
    "Verbatim",
    "BVerbatim",
    "LVerbatim",
    "lstlisting",
    "minted",
    "comment",
    "filecontents",
    "spverbatim",
    "tcblisting",
];

/// The state of the walk that lasts from file to file.
pub struct Walk<'a> {
    pub files: &'a mut dyn Files,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub document: Document,
    pub text_block: TextBlock,
    /// The environments that are open and change the width of a line.
    pub boxes: Vec<(String, Page)>,
    /// The names of verbatim environments, with those that the document defines.
    pub verbatim: std::collections::HashSet<String>,
    /// The files that are being read, outermost first, by identity and by name.
    pub chain: Vec<(PathBuf, String)>,
    pub bytes_read: usize,
    pub is_in_preamble: bool,
    /// Whether `\begin{document}` has been met.
    pub has_begun: bool,
    /// Whether `\end{document}` has been met, or the includes have exceeded a limit.
    pub is_over: bool,
}

/// What a file takes over from the place that includes it.
pub struct Inherited {
    pub folders: Folders,
    /// Whether TeX may pass the whole file by.
    pub is_optional: bool,
    pub at_is_letter: bool,
}

/// The state of the walk within one file.
pub struct OpenFile<'a> {
    pub scanner: Scanner<'a>,
    /// The index of the file among the document's.
    pub part: usize,
    pub folders: Folders,
    /// Whether an `\include` further out may be skipped.
    pub is_optional: bool,
    /// Whether TeX stops reading this file here, as it does at `\endinput`.
    pub is_over: bool,
    pub display: Display,
    /// How many braces are open.
    depth: usize,
    /// For each open conditional, whether it is an `\iftrue`.
    conditionals: Vec<bool>,
    /// The depth of a definition that is being read, and how many of its groups are still to come.
    definition: Option<(usize, usize)>,
}

impl OpenFile<'_> {
    /// Whether TeX runs the commands here. In the body of a definition it only stores them.
    pub fn is_running(&self) -> bool {
        self.definition.is_none()
    }

    /// Whether an `\end{document}` here is the last thing that TeX reads. In a conditional it may
    /// not be, but then the root file has another.
    pub fn ends_document(&self) -> bool {
        let is_last = || self.part == 0 && !self.scanner.rest().contains("\\end{document}");
        self.is_certain() || self.depth == 0 && is_last()
    }

    /// Whether TeX is sure to get here: not in an argument, nor in a conditional of unknown outcome.
    pub fn is_certain(&self) -> bool {
        self.depth == 0 && self.conditionals.iter().all(|&is_true| is_true)
    }

    fn close_group(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        self.definition = match self.definition {
            Some((depth, groups)) if depth == self.depth => {
                (groups > 1).then_some((depth, groups - 1))
            }
            other => other.filter(|&(depth, _)| depth < self.depth),
        };
    }

    /// Follows conditionals and definitions. Says whether the command was part of one.
    fn follow_control(&mut self, name: &str) -> bool {
        let groups = match name {
            _ if !self.is_running() => return false,
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "def"
            | "gdef"
            | "edef"
            | "xdef" => 1,
            "newenvironment"
            | "renewenvironment"
            | "NewDocumentCommand"
            | "RenewDocumentCommand" => 2,
            "NewDocumentEnvironment" | "RenewDocumentEnvironment" => 3,
            _ => return self.conditional(name),
        };
        self.scanner.skip_defined_name();
        let has_body = self.scanner.rest().trim_start().starts_with(['{', '%']);
        self.definition = has_body.then_some((self.depth, groups));
        true
    }

    fn conditional(&mut self, name: &str) -> bool {
        match name {
            "iffalse" => self.conditionals.extend(self.scanner.skip_branch().then_some(true)),
            "else" if self.conditionals.last() == Some(&true) => {
                self.scanner.skip_branch();
                self.conditionals.pop();
            }
            "fi" => _ = self.conditionals.pop(),
            // If so many are open, they are macros that only look like conditionals and have no `\fi`.
            _ if self.scanner.is_conditional(name) && self.conditionals.len() < 64 => {
                self.conditionals.push(name == "iftrue")
            }
            _ => return false,
        }
        true
    }
}

impl Document {
    /// Reads the document whose root file this is, with all that it includes.
    pub fn read(root: Part, files: &mut dyn Files, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut walk = Walk {
            files,
            diagnostics,
            document: Document::default(),
            text_block: TextBlock::default(),
            boxes: Vec::new(),
            verbatim: VERBATIM.map(String::from).into(),
            chain: Vec::new(),
            bytes_read: 0,
            is_in_preamble: false,
            has_begun: false,
            is_over: false,
        };
        let folders = Folders::of_root(&root.path);
        walk.read(root, Inherited { folders, is_optional: false, at_is_letter: false });
        walk.document
    }
}

impl Walk<'_> {
    /// Goes through one file, and through those that it includes when it meets them.
    pub fn read(&mut self, part: Part, inherited: Inherited) {
        let Inherited { folders, is_optional, at_is_letter } = inherited;
        let (text, index) = (part.text.clone(), self.document.parts.len());
        self.chain.push((self.files.identity(&part.path), part.text.source.name.clone()));
        self.bytes_read += text.range.len();
        self.document.is_legacy |= part.encoding == Encoding::Legacy;
        let mut scanner = Scanner::new(&text);
        scanner.go_to(part.read.start);
        scanner.at_is_letter = at_is_letter;
        self.document.parts.push(part);
        let mut file = OpenFile {
            scanner,
            part: index,
            folders,
            is_optional,
            is_over: false,
            display: Display::default(),
            depth: 0,
            conditionals: Vec::new(),
            definition: None,
        };
        while !self.is_over && !file.is_over {
            let landmark = file.scanner.landmark();
            if let Some(Landmark::Command(name, _)) =
                landmark.as_ref().filter(|_| file.is_running())
            {
                let definition = Definition::read(name, &mut file.scanner.clone());
                definition.into_iter().for_each(|found| self.document.macros.add(found));
            }
            match landmark {
                None => break,
                Some(Landmark::Open) => file.depth += 1,
                Some(Landmark::Close) => file.close_group(),
                Some(Landmark::Command(name, _))
                    if file.is_running() && file.scanner.skip_literal(name)
                        || file.follow_control(name) => {}
                Some(Landmark::Command(name, start)) => self.command(&mut file, name, start),
            }
        }
        self.chain.pop();
    }

    /// Notes the text from `start` to the cursor as one that a self-contained copy may have to replace.
    pub fn note_replaceable(&mut self, file: &OpenFile, start: usize, kind: Replaceable) {
        self.document.parts[file.part].replaceables.push((file.scanner.since(start), kind));
    }

    fn command(&mut self, file: &mut OpenFile, name: &str, start: usize) {
        match name {
            "begin" => self.begin(file, start),
            "dimtexset" if file.is_running() => self.defaults(file, start),
            "dimtexvalue" => self.citation(file, start),
            _ if !file.is_running() => self.include(file, name, start),
            "end" => self.end(file, start),
            "endinput" if file.is_certain() => {
                self.document.parts[file.part].read.end = start;
                file.is_over = true;
            }
            "makeatletter" | "makeatother" => file.scanner.at_is_letter = name == "makeatletter",
            "column" => self.column(file),
            "includegraphics" | "lstinputlisting" | "verbatiminput" | "includepdf" | "cxtinput"
            | "subfix" => {
                self.note_replaceable(file, start, Replaceable::RelativePath);
            }
            "usepackage" | "RequirePackage" => self.packages(file, start),
            _ => {
                self.declaration(&mut file.scanner, name);
                self.include(file, name, start);
            }
        }
    }

    fn defaults(&mut self, file: &mut OpenFile, start: usize) {
        match file.scanner.group().map(Balanced::check) {
            Some(Ok(settings)) => {
                let (encoding, is_optional) = (
                    self.document.parts[file.part].encoding,
                    file.is_optional || !file.is_certain(),
                );
                self.document.defaults.push(Defaults { settings, encoding, is_optional });
                self.note_replaceable(file, start, Replaceable::Defaults);
            }
            Some(Err(error)) => self.diagnostics.push(error),
            None => self.diagnostics.push(
                Diagnostic::error("`\\dimtexset` lacks its options, or their closing brace")
                    .at(&file.scanner.since(start))
                    .hint("write `\\dimtexset{key=value}`"),
            ),
        }
    }

    fn citation(&mut self, file: &mut OpenFile, start: usize) {
        let mut after = file.scanner.clone();
        let mut literal = || {
            after
                .group()
                .map(|text| text.trimmed())
                .filter(|text| !text.text().contains(['#', '\\', '%']))
        };
        let (block, kind) = (literal(), literal());
        if block.is_some() && kind.is_some() {
            file.scanner = after;
            self.note_replaceable(
                file,
                start,
                Replaceable::Citation(self.document.citations.len()),
            );
        }
        self.document.citations.push(Citation { block, kind });
    }

    fn packages(&mut self, file: &mut OpenFile, start: usize) {
        let (options, packages) =
            (settings(file.scanner.optional()), settings(file.scanner.group()));
        let names = packages.iter().map(|package| package.key.text());
        for name in names.clone() {
            match name {
                "geometry" => self.text_block.set_geometry(&options),
                "underscore" => self.document.has_text_underscore = true,
                "inputenc" => {
                    self.document.is_legacy |=
                        options.iter().any(|option| !option.key.text().starts_with("utf8"))
                }
                _ => {}
            }
        }
        packages.iter().for_each(|package| self.own_package(file, &package.key));
        if names.clone().any(|name| name == "dimtex") {
            self.document.loads_package = true;
            let others = names.filter(|&name| name != "dimtex").map(String::from).collect();
            self.note_replaceable(file, start, Replaceable::Package { others });
        }
    }

    /// Follows the commands that change the page, or what counts as verbatim.
    fn declaration(&mut self, scanner: &mut Scanner, name: &str) -> Option<()> {
        match name {
            "documentclass" if self.document.class.is_none() => {
                let (options, class) = (settings(scanner.optional()), scanner.group()?.trimmed());
                self.text_block = TextBlock::of_class(class.text(), &options);
                (self.document.class, self.is_in_preamble) = (Some(class), true);
            }
            "geometry" | "newgeometry" => self.text_block.set_geometry(&settings(scanner.group())),
            "setlength" | "addtolength" if self.is_in_preamble => {
                let (register, value) = (scanner.command()?, scanner.group()?);
                self.text_block.set_length(register.text(), value.text(), name == "addtolength");
            }
            "twocolumn" | "onecolumn" => self.text_block.columns.are_two = name == "twocolumn",
            "includeonly" => self.document.include_only = scanner.group(),
            "lstnewenvironment"
            | "DefineVerbatimEnvironment"
            | "excludecomment"
            | "newtcblisting" => {
                self.verbatim.insert(scanner.group()?.text().into());
            }
            _ => {}
        }
        Some(())
    }
}

fn settings(argument: Option<Span>) -> Vec<Setting> {
    argument
        .and_then(|span| Balanced::check(span).ok())
        .map(|list| list.settings())
        .unwrap_or_default()
}
