//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::figure::options::{Options, Setting};

const EXAMPLES: &str = "\
Examples:
  dimtex paper.tex && pdflatex paper.tex     Draw the figures that changed, then typeset
  dimtex watch paper.tex --exec 'latexmk -pdf paper'
                                             Do both on each save
  dimtex paper.tex -o final.tex              Make one file for a publisher
  dimtex draw data.csv -o lattice.svg        Draw a data file
  dimtex inspect paper.tex                   Ask whether hand-drawn diagrams are additive

Exit status: 0 done, 1 a fault in the input or a stale figure, 2 wrong usage.";

/// Draws the concept lattices of the cross tables in a LaTeX document.
///
/// Load the package with \usepackage{dimtex}, type a table between \begin{context} and
/// \end{context}, and run dimtex before LaTeX. It writes dimtex.sty and dimtex-figures/ beside the
/// document and never changes a source.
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
    /// When watching, run this command after each good build
    #[arg(long, value_name = "CMD")]
    pub exec: Option<String>,
    /// When watching, poll for changes: for network and container folders
    #[arg(long)]
    pub poll: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Args)]
pub struct Settings {
    /// Set an option of the figures, such as `labels=counts`; the document's own options win
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    settings: Vec<Setting>,
}

impl Settings {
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
    /// Draw one data file: Burmeister, ConExp, CSV or TSV
    Draw {
        /// The data file
        file: PathBuf,
        /// What to write [default: by the output's extension, else fca]
        #[arg(long)]
        format: Option<Format>,
        /// Write here instead of to stdout
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        #[command(flatten)]
        settings: Settings,
    },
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
        settings: Settings,
    },
    /// Print a file with its hand-written diagrams made additive and snapped to a grid
    Tidy {
        /// A TeX file
        file: PathBuf,
        #[command(flatten)]
        settings: Settings,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Fca,
    Tikz,
    Svg,
    Json,
}
