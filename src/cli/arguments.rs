//! The command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueHint};

use crate::diagnostic::{nearest, quoted};
use crate::figure::options::{Options, Setting};
use crate::render::{Dpi, Format};

const EXAMPLES: &str = "\
Examples:
  dimtex paper.tex && pdflatex paper.tex     Draw the figures that changed, then typeset
  dimtex watch paper.tex --exec 'latexmk -pdf paper'
                                             Do both on each save
  dimtex edit paper.tex                      Drag nodes and labels in the browser
  dimtex paper.tex -o final.tex              Make one file for a publisher
  dimtex draw data.csv -o lattice.pdf        Draw a data file; also .png and .svg
  dimtex inspect paper.tex                   Ask whether hand-drawn diagrams are additive

Exit status: 0 done, 1 a fault in the input or a stale figure, 2 wrong usage.";

/// Draws the concept lattices of the cross tables in a LaTeX document.
///
/// Load the package with \usepackage{dimtex}, type a table between \begin{context} and
/// \end{context}, and run dimtex before LaTeX. It writes dimtex.sty and dimtex-figures/ beside the
/// document. Only Save in `dimtex edit` changes a source.
#[derive(Debug, Parser)]
#[command(name = "dimtex", version, after_help = EXAMPLES)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The document, or a file of it with a `% !TEX root` line
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Build again on each save
    #[arg(short, long)]
    pub watch: bool,
    /// Exit with 1 if a figure is stale, and write nothing
    #[arg(long, conflicts_with_all = ["watch", "force", "output", "depfile"])]
    pub check: bool,
    #[command(flatten)]
    pub build: BuildFlags,
}

impl Arguments {
    /// Reads a command line. A first word that is no command is taken for the document, so a
    /// misspelt command would have the real document blamed as one argument too many.
    ///
    /// A command that lacks its own document is the document of that name, if there is one:
    /// `dimtex edit` builds edit.tex, so a new command breaks no script.
    pub fn of(words: &[OsString]) -> Self {
        Self::try_parse_from(words).unwrap_or_else(|error| {
            let first = words.get(1).map_or(String::new(), |word| word.to_string_lossy().into());
            if !error.use_stderr() || first.is_empty() || first.contains(['-', '.', '/']) {
                error.exit();
            }
            if Path::new(&first).exists() || Path::new(&format!("{first}.tex")).exists() {
                let mut words = words.to_vec();
                words[1] = Path::new(".").join(&first).into();
                return Self::try_parse_from(words).unwrap_or_else(|_| error.exit());
            }
            let mut command = Self::command();
            let names: Vec<String> =
                command.get_subcommands().map(|known| known.get_name().into()).collect();
            let advice = match nearest(&first, names.iter().map(String::as_str)) {
                Some(known) if known == first || first == "help" => error.exit(),
                Some(known) if strsim::osa_distance(known, &first) <= 2 => {
                    format!("did you mean `{known}`?")
                }
                _ => format!("the commands are {}", names.join(", ")),
            };
            command
                .error(
                    ErrorKind::InvalidSubcommand,
                    format!("unknown command {}; {advice}", quoted(&first)),
                )
                .exit()
        })
    }
}

// The flags of every command that builds a document.
#[derive(Debug, Args)]
pub struct BuildFlags {
    /// Write one self-contained copy, with figures in place of blocks (`-` for stdout)
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Redraw every figure
    #[arg(long)]
    pub force: bool,
    /// Write make rules for every file read
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
    /// Where LaTeX writes its log and its measures, if not beside the document
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub aux_dir: Option<PathBuf>,
    /// When watching, run this command after each good build
    #[arg(long, value_name = "CMD")]
    pub exec: Option<String>,
    /// When watching, poll for changes: for network and container folders
    #[arg(long)]
    pub poll: bool,
    #[command(flatten)]
    pub settings: SetFlags,
}

// The flags of the server of `dimtex edit`.
#[derive(Debug, Args)]
pub struct Serving {
    /// Listen on this port of 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    pub no_open: bool,
}

// The `--set` flags.
#[derive(Debug, Args)]
pub struct SetFlags {
    /// Set an option of the figures, such as `labels=counts`; the document's own options win
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    settings: Vec<Setting>,
}

impl SetFlags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        // Each was checked when it was parsed.
        self.settings.iter().for_each(|setting| _ = options.set(setting));
        options
    }
}

fn setting(text: &str) -> Result<Setting, String> {
    let setting = Setting::of("--set", text);
    match Options::default().set(&setting) {
        Ok(()) => Ok(setting),
        Err(error) => Err(format!("{}: {}", error.message, error.hint.unwrap_or_default())),
    }
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Build a document again on each save
    Watch {
        /// The document
        file: PathBuf,
        #[command(flatten)]
        build: BuildFlags,
    },
    /// Drag the figures of a document in the browser, and build it again on each save
    Edit {
        /// The document
        file: PathBuf,
        #[command(flatten)]
        serving: Serving,
        #[command(flatten)]
        build: BuildFlags,
    },
    /// Draw one data file, or one block of a document
    Draw(Draw),
    /// Report on each context and each hand-written diagram in a file
    Inspect {
        /// A document or a data file
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Also find the order dimension, and whether a realizer of that size is additive
        #[arg(long)]
        realizer: bool,
        #[command(flatten)]
        settings: SetFlags,
    },
    /// Print a file with its hand-written diagrams made additive and snapped to a grid
    Tidy {
        /// A TeX file
        file: PathBuf,
        #[command(flatten)]
        settings: SetFlags,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

// The arguments of `dimtex draw`.
#[derive(Debug, Args)]
pub struct Draw {
    /// The data file, such as a CSV table, a workbook or a Burmeister file; or the document
    pub file: PathBuf,
    /// Draw the document's block of this name, with its options and touch-ups
    #[arg(long, value_name = "NAME")]
    pub block: Option<String>,
    /// What to write [default: by the output's extension, else fca]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write here instead of to stdout
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The resolution of a PNG, from 30 to 2400 [default: 300]
    #[arg(long, value_name = "N", value_parser = dpi, allow_negative_numbers = true)]
    pub dpi: Option<Dpi>,
    #[command(flatten)]
    pub settings: SetFlags,
}

fn dpi(text: &str) -> Result<Dpi, String> {
    Dpi::parse(text).map_err(|error| error.hint.unwrap_or(error.message))
}

/// The file that `-o` names, or `None` for `-`, which means stdout.
pub fn file_or_stdout(path: &Path) -> Option<&Path> {
    (path != Path::new("-")).then_some(path)
}
