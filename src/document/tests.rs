use std::path::{Path, PathBuf};

use super::*;
use crate::diagnostic::{Diagnostic, Result};
use crate::page::PT;

struct InMemory<'a>(&'a [(&'a str, &'a str)]);

impl Files for InMemory<'_> {
    fn read(&mut self, path: &Path) -> Result<Option<Vec<u8>>> {
        Ok(self
            .0
            .iter()
            .find(|(name, _)| Path::new(name) == path)
            .map(|(_, text)| text.as_bytes().into()))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.into()
    }
}

fn read_with(text: &str, files: &[(&str, &str)]) -> (Document, Vec<Diagnostic>) {
    let (root, mut diagnostics) =
        (Part::new(Path::new("root.tex"), text.into()).unwrap(), Vec::new());
    (Document::read(root, &mut InMemory(files), &mut diagnostics), diagnostics)
}

const BLOCK: &str = r"\begin{context}\att{a}\obj{x}{g}\end{context}";

/// How many blocks are found where each `@` is one.
fn blocks(text: &str) -> usize {
    let (document, diagnostics) = read_with(&text.replace('@', BLOCK), &[]);
    assert!(diagnostics.is_empty(), "{text}: {}", diagnostics[0]);
    document.blocks.len()
}

#[test]
fn what_tex_does_not_run_is_skipped() {
    for skipped in [
        "% @\n",
        "\\\\% @\n",
        r"\verb|@| \verb*+@+",
        r"\lstinline[language=TeX]!@! \lstinline{@}",
        r"\begin{verbatim}@\end{verbatim}",
        r"\begin{lstlisting}[x]%\end{comment}@\end{lstlisting}",
        r"\begin{minted}{tex}@\end{minted} \begin{comment}@\end{comment} \begin{Verbatim}@\end{Verbatim}",
        r"\lstnewenvironment{code}{}{} \begin{code}@\end{code}",
        r"\iffalse @ \ifx\a\b @ \else @ \fi $a \iff b$ \ifthenelse{a}{b}{c} \ifdefempty\a{}{} @ \fi",
        r"\iftrue \else @ \fi",
    ] {
        assert_eq!(blocks(&format!("{skipped} @")), 1, "{skipped}");
    }
    assert_eq!(blocks(r"@ \endinput @"), 1);
    assert_eq!(blocks(r"@ \end{document} @"), 1);
}

#[test]
fn what_only_looks_skipped_is_read() {
    for harmless in [
        r"50\%",
        r"\url{a%20b} \href{a%20b}{c}",
        r"\verb|%|",
        r"\iffalse \else",
        r"\let\ifdraft\iffalse \newif\iffinal",
        r"\newcommand{\hide}{\iffalse} \def\stop#1{\end{document}}",
        r"\newenvironment{code}{\begin{verbatim}}{\endinput}",
        r"\ifx\a\b\endinput\fi",
        r"\begin{contexts}\end{contexts} $\context$ \input{ }",
    ] {
        assert_eq!(blocks(&format!("{harmless} @")), 1, "{harmless}");
    }
    assert_eq!(blocks("\\begin {context}\\end%\n{context} \\begin<context>\\end<context>"), 2);
}

#[test]
fn braces_outside_blocks_have_no_limit_and_inside_have_one() {
    let nested = |depth: usize| "{".repeat(depth) + &"}".repeat(depth);
    assert_eq!(blocks(&(nested(200_000) + "@")), 1);
    assert_eq!(blocks(&BLOCK.replace("{a}", &nested(256))), 1);
    let (_, errors) = read_with(&BLOCK.replace("{a}", &nested(200_000)), &[]);
    assert!(errors[0].message.contains("more than 256 deep"));
}

#[test]
fn every_form_of_include_is_followed() {
    let subfile = format!(
        r"\documentclass[../root]{{subfiles}} {BLOCK} \begin{{document}} \input{{c}} \end{{document}} {BLOCK}"
    );
    let files = [
        ("a.tex", BLOCK),
        ("d/b.tex", r"\subimport{e/}{f}"),
        ("d/e/f.tex", BLOCK),
        ("d/s.tex", &subfile),
        ("d/c.tex", BLOCK),
    ];
    for command in [
        r"\input a ",
        r"\input{a.tex}",
        r"\include{a}",
        r"\import{d}{b}",
        r"\subinputfrom*{d/}{b}",
        r"\includefrom{d/}{c}",
        r"\subfile{d/s}",
    ] {
        let (document, diagnostics) = read_with(&format!("{command} {BLOCK}"), &files);
        assert_eq!((document.blocks.len(), diagnostics.len()), (2, 0), "{command}");
    }
}

#[test]
fn an_include_that_cannot_be_followed_is_only_a_warning() {
    let (_, diagnostics) = read_with(r"\input{gone} \input{\folder/a}", &[]);
    assert_eq!(diagnostics.iter().map(|found| found.is_error).collect::<Vec<_>>(), [false, false]);
}

#[test]
fn cycles_and_endless_includes_are_errors_that_show_the_chain() {
    let (_, cycle) = read_with(r"\input{a}", &[("a.tex", r"\input{b}"), ("b.tex", r"\input{a}")]);
    assert!(cycle[0].message.contains("root.tex → a.tex → b.tex → a.tex"));
    let ladder = |rungs: usize, times: usize| {
        let files: Vec<_> = (0..=rungs)
            .map(|i| {
                (
                    format!("{i}.tex"),
                    format!(r"\input{{{}}}", i + 1).repeat(times * usize::from(i < rungs)),
                )
            })
            .collect();
        let files: Vec<_> =
            files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
        read_with(r"\input{0}", &files).1.first().map(|error| error.message.clone())
    };
    assert_eq!(ladder(31, 1), None);
    assert!(ladder(32, 1).unwrap().contains("more than 32 deep"));
    assert!(ladder(30, 2).unwrap().contains("more than 10000 files"));
}

#[test]
fn the_line_width_follows_class_geometry_and_boxes() {
    for (before, millimetres) in [
        (r"\documentclass{article}", 345.0 * PT.0),
        (r"\documentclass[runningheads]{llncs}", 122.0),
        (r"\documentclass[a4paper,twocolumn]{article}", 221.0 * PT.0),
        (r"\documentclass[twocolumn]{article}\begin{figure*}", 469.0 * PT.0),
        (r"\documentclass[aspectratio=169]{beamer}\begin{columns}\column{.5\textwidth}", 70.0),
        (r"\documentclass{article}\usepackage[a4paper, margin=2cm]{geometry}", 170.0),
        (
            r"\documentclass{article}\usepackage{geometry}\geometry{textwidth=10cm}\begin{minipage}[t]{0.4\linewidth}",
            40.0,
        ),
        (
            r"\documentclass{article}\setlength\textwidth{9cm}\begin{minipage}{3cm}\end{minipage}",
            90.0,
        ),
    ] {
        let width = read_with(&format!("{before}{BLOCK}"), &[]).0.blocks[0].page.line_width.0;
        assert!((width - millimetres).abs() < 0.1, "{before}: {width}");
    }
}

#[test]
fn an_at_sign_is_a_letter_after_makeatletter_and_in_files_included_there() {
    let count = |text: &str, included: &str| {
        read_with(&text.replace('!', BLOCK), &[("more.tex", included)]).0.blocks.len()
    };
    assert_eq!(count(r"\verb@!@ !", ""), 1);
    assert_eq!(count(r"\makeatletter \url@style ! \makeatother \verb@!@", ""), 1);
    assert_eq!(count(r"\makeatletter \input{more}", &format!(r"\url@style {BLOCK}")), 1);
}

#[test]
fn the_brace_after_a_command_that_is_not_run_still_closes_its_group() {
    assert_eq!(blocks(r"\typeout{\string\x} \endinput @"), 0);
}
