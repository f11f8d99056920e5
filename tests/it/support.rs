//! A temporary folder to run dimtex and TeX in.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use serde_json::Value;
use tempfile::TempDir;

pub const DIMTEX: &str = env!("CARGO_BIN_EXE_dimtex");

pub const PLANETS: &str = r"
  \att{Non-Spherical}\att{Atmosphere}\att{Trans-Neptunian}\att{One Moon}
  \obj{xx..}{Ceres}
  \obj{x.xx}{Makemake}
  \obj{.xxx}{Eris}
  \obj{x.x.}{Haumea}
  \obj{.xx.}{Pluto}
";

pub fn block(options: &str, body: &str) -> String {
    format!("\\begin{{context}}[{options}]{body}\\end{{context}}\n")
}

/// A block of two concepts, one of which has this object.
pub fn small(options: &str, object: &str) -> String {
    block(options, &format!("\\att{{m}}\\obj{{.}}{{{object}}}"))
}

pub fn document_with(preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass{{article}}\n{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

pub fn document(body: &str) -> String {
    document_with("\\usepackage{dimtex}", body)
}

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "`{words}` is not in:\n{}", self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub struct Folder {
    root: TempDir,
    /// Variables for every command that runs here.
    pub environment: Vec<(&'static str, String)>,
}

impl Folder {
    pub fn new() -> Self {
        Self { root: TempDir::new().unwrap(), environment: Vec::new() }
    }

    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    /// A copy of a folder of the repository, without what building the examples there has left.
    pub fn copy_of(path: &str) -> Self {
        let (folder, source) = (Self::new(), repository(path));
        let is_left_over = |file: &PathBuf| {
            let is_output = ["pdf", "d", "aux", "fdb_latexmk"]
                .iter()
                .any(|kind| file.extension().is_some_and(|own| own == *kind));
            path.starts_with("examples")
                && (is_output || file.iter().any(|part| part == "dimtex-figures"))
        };
        for file in files_in(&source).into_iter().filter(|file| !is_left_over(file)) {
            folder.write(
                file.strip_prefix(&source).unwrap().to_str().unwrap(),
                fs::read(&file).unwrap(),
            );
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Empty if there is no such file.
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        assert!(self.read(name).contains(old), "`{old}` is not in {name}");
        self.write(name, self.read(name).replace(old, new));
    }

    pub fn figure(&self, name: &str) -> String {
        self.read(&format!("dimtex-figures/paper/{name}.tex"))
    }

    /// Every file with its bytes and the time of its last change.
    pub fn snapshot(&self) -> BTreeMap<PathBuf, (Vec<u8>, SystemTime)> {
        let state = |path: PathBuf| {
            (path.clone(), (fs::read(&path).unwrap(), path.metadata().unwrap().modified().unwrap()))
        };
        files_in(self.root.path()).into_iter().map(state).collect()
    }

    /// A command that runs here and finds the binary under test as `dimtex`.
    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let folders =
            [Path::new(DIMTEX).with_file_name("")].into_iter().chain(std::env::split_paths(&path));
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.root.path()).stdin(Stdio::null());
        command
            .env("PATH", std::env::join_paths(folders).unwrap())
            .envs(self.environment.iter().cloned());
        command.env_remove("MAKEFLAGS").env_remove("MAKELEVEL");
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Ran {
        let output = self
            .command(program, arguments)
            .output()
            .unwrap_or_else(|fault| panic!("{program}: {fault}"));
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(&output.stdout),
            err: text(&output.stderr),
            bytes: output.stdout,
        }
    }

    /// Runs dimtex with arguments that are separated by spaces.
    pub fn dimtex(&self, arguments: &str) -> Ran {
        self.run(DIMTEX, &arguments.split_whitespace().collect::<Vec<_>>())
    }

    #[track_caller]
    pub fn build(&self) -> Ran {
        self.dimtex("paper.tex").exits(0)
    }

    /// Runs a TeX engine, which must succeed.
    #[track_caller]
    pub fn tex(&self, engine: &str, arguments: &[&str]) -> Ran {
        self.run(engine, &[&["-interaction=nonstopmode", "-halt-on-error"], arguments].concat())
            .exits(0)
    }

    pub fn pdf_text(&self, name: &str) -> String {
        self.run("pdftotext", &["-raw", name, "-"]).exits(0).out
    }

    /// The text that pdflatex prints for paper.tex.
    #[track_caller]
    pub fn typeset(&self) -> String {
        self.tex("pdflatex", &["paper.tex"]);
        self.pdf_text("paper.pdf")
    }
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// The coordinates of the `\Node`s in a figure.
pub fn nodes(figure: &str) -> Vec<(f64, f64)> {
    let point = |node: &str| {
        let (x, y) = node.split_once(")(")?.1.split_once(')')?.0.split_once(',')?;
        Some((x.parse().ok()?, y.parse().ok()?))
    };
    figure.split("\\Node").skip(1).map(|node| point(node).unwrap()).collect()
}
