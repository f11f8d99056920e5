//! The examples in the README and in docs/ are run, so that they cannot rot.

use std::fs;
use std::path::PathBuf;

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

/// Each LaTeX and template example as a built document.
fn documents() -> impl Iterator<Item = Folder> {
    let latex = examples("latex").into_iter().map(|example| (example, String::new()));
    let templates = examples("tera")
        .into_iter()
        .map(|template| (block("from=planets, template=t.tera", ""), template));
    latex.chain(templates).map(|(example, template)| {
        let folder = Folder::copy_of("examples");
        let planets = if example.contains("name=planets") {
            String::new()
        } else {
            block("name=planets", PLANETS) + "\n"
        };
        folder.write(
            "paper.tex",
            if example.contains("\\documentclass") {
                example
            } else {
                document(&(planets + &example))
            },
        );
        folder.write("t.tera", template);
        let messages = folder.build().err;
        assert!(!messages.contains("warning"), "{messages}");
        folder
    })
}

#[test]
fn the_latex_and_template_examples_build() {
    assert!(documents().all(|folder| folder.path("dimtex-figures/paper/planets.tex").is_file()));
}

#[test]
#[ignore = "needs TeX"]
fn the_latex_and_template_examples_typeset() {
    for text in documents().map(|folder| folder.typeset()) {
        assert!(text.contains("Ceres") && !text.contains("run dimtex"), "{text}");
    }
}

#[test]
fn the_commands_succeed_and_print_what_is_shown() {
    for example in examples("console") {
        let (folder, mut printed) = (Folder::copy_of("examples"), String::new());
        for line in example.lines() {
            if let Some(arguments) = line.strip_prefix("$ dimtex ") {
                let ran = folder.dimtex(arguments).exits(0);
                printed = ran.out + &ran.err;
            } else {
                assert!(printed.contains(line), "`{line}` is not in:\n{printed}");
            }
        }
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

#[test]
fn links_and_pictures_lead_somewhere() {
    for (path, page) in pages() {
        let targets =
            page.split("](").skip(1).filter_map(|rest| rest.split([')', ' ', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.starts_with("http")) {
            assert!(path.with_file_name(target).exists(), "{target} in {}", path.display());
        }
    }
}
