//! The examples in the README and in docs/ are run, so that they cannot rot.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use regex::Regex;

use crate::support::*;

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_in(&repository("docs"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths
        .chain([repository("README.md")])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap().replace('\r', "")))
        .collect()
}

/// The fenced examples in one language.
fn examples(language: &str) -> Vec<String> {
    let fence = format!("```{language}\n");
    let in_page = |(_, page): (PathBuf, String)| {
        page.split(&fence)
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap().to_string())
            .collect::<Vec<_>>()
    };
    let found: Vec<String> = pages().into_iter().flat_map(in_page).collect();
    assert!(!found.is_empty(), "no {language} examples");
    found
}

/// Each LaTeX and template example as a document that was built without a warning.
/// An example may read the files in examples/, and use the README's block `planets`.
fn documents() -> impl Iterator<Item = Folder> {
    let latex = examples("latex").into_iter().map(|example| (example, String::new()));
    let templates = examples("tera")
        .into_iter()
        .map(|template| (block("from=planets, template=own.tera", ""), template));
    latex.chain(templates).map(|(mut example, template)| {
        if example.contains("from=planets") && !example.contains("name=planets") {
            example = block("name=planets", PLANETS) + "\n" + &example;
        }
        if !example.contains("\\documentclass") {
            example = document_with("\\usepackage{amssymb,booktabs,dimtex}", &example);
        }
        let folder = Folder::copy_of("examples");
        folder.write("paper.tex", &example);
        folder.write("own.tera", template);
        let messages = folder.build().err;
        assert!(!messages.contains("warning"), "{example}\n{messages}");
        folder
    })
}

#[test]
fn each_block_of_the_latex_and_template_examples_gets_a_figure() {
    for folder in documents() {
        let source = folder.read("paper.tex");
        let figures = files_in(&folder.path("dimtex-figures/paper")).len();
        assert_eq!(figures, source.matches("\\begin{context}").count(), "{source}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn the_latex_and_template_examples_typeset_without_a_warning() {
    for folder in documents() {
        let (text, log) = (folder.typeset(), folder.read("paper.log"));
        assert!(
            !text.contains("run dimtex")
                && !log.contains("dimtex Warning")
                && !log.contains("Overfull"),
            "{}\n{text}\n{log}",
            folder.read("paper.tex")
        );
    }
}

/// A `console` example has commands after `$ `, each with what it prints: all of that, or a part
/// with a line `…` for each gap. A command that shows no output may print anything but a warning.
#[test]
fn the_commands_print_what_is_shown() {
    for example in examples("console") {
        let folder = Folder::copy_of("examples");
        for step in format!("\n{example}").split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            let printed = match command.split_once(' ') {
                Some(("cat", file)) => folder.read(file),
                Some(("dimtex", arguments)) => {
                    let ran = folder.dimtex(arguments).exits(shown.starts_with("error").into());
                    ran.err + &ran.out
                }
                _ => panic!("this test cannot run `{command}`"),
            };
            let lines = shown.lines().map(|line| match line {
                "…" => "(.*\n)+".into(),
                _ => regex::escape(line) + " *\r?\n",
            });
            let pattern = Regex::new(&format!("^{}$", lines.collect::<String>())).unwrap();
            let is_as_shown = if shown.is_empty() {
                !printed.contains("warning")
            } else {
                pattern.is_match(&printed)
            };
            assert!(is_as_shown, "`{command}` prints:\n{printed}");
        }
    }
}

/// The lines of the `sh` examples without their comments. They need TeX, Rust, or a Ctrl-C to end.
fn shell_commands() -> Vec<String> {
    let without_comment = |line: &str| line.split(" #").next().unwrap().trim().to_string();
    examples("sh").concat().lines().map(without_comment).collect()
}

#[test]
fn the_targets_of_make_exist() {
    let makefile = fs::read_to_string(repository("Makefile")).unwrap();
    let targets = Regex::new(r"(?m)(?:`|^)make ([a-z-]+)(?:`| +#|$)").unwrap();
    let manual: String = pages().into_iter().map(|(_, page)| page).collect();
    assert!(targets.is_match(&manual));
    for target in targets.captures_iter(&manual) {
        assert!(makefile.contains(&format!("\n{}:", &target[1])), "{}", &target[0]);
    }
}

#[test]
#[ignore = "needs TeX"]
fn the_shell_commands_draw_the_figure_and_typeset_it() {
    let is_for_a_checkout = |command: &String| {
        ["cargo ", "make ", "pip", "scripts/"].iter().any(|start| command.starts_with(start))
    };
    for command in shell_commands().into_iter().filter(|command| !is_for_a_checkout(command)) {
        let folder = Folder::with("paper.tex", document(&block("name=planets", PLANETS)));
        let is_done = || {
            let pdf = if command.contains("build") { "build/paper.pdf" } else { "paper.pdf" };
            let text = || folder.run("pdftotext", &[pdf, "-"]).out;
            folder.figure("planets").contains("Ceres")
                && (!command.contains("latex") || text().contains("Ceres"))
        };
        let endless = match command.split(' ').nth(1) {
            Some("watch") => format!("exec {command}"),
            Some("edit") => format!("exec {command} --no-open"),
            _ => {
                folder.run("sh", &["-c", &command]).exits(0);
                assert!(is_done(), "{command}");
                continue;
            }
        };
        let mut shell = folder.command("sh", &["-c", &endless]);
        let mut child = shell.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let has_finished = (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(200));
            is_done()
        });
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(has_finished, "{command}");
    }
}

#[test]
fn the_json_example_is_what_the_command_writes() {
    let written = Folder::with("d.csv", ",m\ng,\n").dimtex("draw d.csv --format json").json();
    // The lengths follow the layout, which may improve.
    let without_numbers = |value: &serde_json::Value| {
        Regex::new(r"-?[0-9.]+").unwrap().replace_all(&value.to_string(), "0").into_owned()
    };
    for example in examples("json") {
        let shown = serde_json::from_str(&example).unwrap();
        assert_eq!(without_numbers(&shown), without_numbers(&written));
    }
}

#[test]
fn the_data_examples_are_read_without_a_warning() {
    for example in examples("data") {
        let ran = Folder::with("data", example).dimtex("draw data --format json").exits(0);
        assert_eq!(
            (ran.json()["attributes"].to_string(), ran.err),
            (r#"["sweet","red"]"#.into(), String::new())
        );
    }
}

#[test]
fn every_json_field_and_template_variable_is_documented() {
    fn assert_listed(value: &serde_json::Value, page: &str) {
        for (key, inner) in value.as_object().into_iter().flatten() {
            assert!(
                [format!("`{key}`"), format!("`{key}."), format!(".{key}`"), format!("\"{key}\"")]
                    .iter()
                    .any(|word| page.contains(word)),
                "{key}"
            );
            assert_listed(inner, page);
        }
        value.as_array().into_iter().flatten().for_each(|inner| assert_listed(inner, page));
    }
    let (folder, page) = (Folder::with("d.csv", ",m\ng,\n"), |name: &str| {
        fs::read_to_string(repository(name)).unwrap()
    });
    for arguments in ["draw d.csv --format json", "inspect d.csv --json --realizer"] {
        assert_listed(&folder.dimtex(arguments).json(), &page("docs/formats.md"));
    }
    let maps =
        ["cell", "canvas", "strokes", "nodes[0]", "edges[0]", "labels[0]", "labels[0].lines[0]"];
    folder.write(
        "t.tera",
        format!(
            "{{{}\"labels\": 0}}",
            maps.map(|map| format!("<% for key, value in {map} %>\"<< key >>\": 0, <% endfor %>"))
                .concat()
        ),
    );
    assert_listed(
        &folder.dimtex("draw d.csv --set template=t.tera").exits(0).json(),
        &page("docs/templates.md"),
    );
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
        heading.to_lowercase().chars().filter(is_kept).collect::<String>().trim().replace(' ', "-")
    };
    page.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn each_link_leads_to_a_file_and_to_a_heading_in_it() {
    let links = Regex::new(r"\]\(([^)# ]*)(?:#([^) ]*))?").unwrap();
    for (path, page) in pages() {
        for link in links.captures_iter(&page).filter(|link| !link[1].starts_with("http")) {
            let target =
                if link[1].is_empty() { path.clone() } else { path.with_file_name(&link[1]) };
            let has = |anchor: regex::Match| {
                anchors(&fs::read_to_string(&target).unwrap()).contains(&anchor.as_str().into())
            };
            let is_found = target.exists() && link.get(2).is_none_or(has);
            assert!(is_found, "{} in {}", &link[0], path.display());
        }
    }
}

#[test]
fn the_readme_leads_to_each_page_and_a_page_shows_each_picture() {
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    let manual: String = pages().into_iter().map(|(_, page)| page).collect();
    for path in files_in(&repository("docs")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let is_used = if name.ends_with(".md") {
            readme.contains(&format!("(docs/{name})"))
        } else {
            manual.contains(&format!("pictures/{name}"))
        };
        assert!(is_used, "{name}");
    }
}
