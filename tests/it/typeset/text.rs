//! Names print as typed, at about the size that dimtex expects.

use crate::support::*;

const FONTS: &str = "\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\usepackage{dimtex}";

fn one_object_each(names: &[&str]) -> String {
    let rows = names
        .iter()
        .enumerate()
        .map(|(g, name)| format!("\n\"{}\"{}", name.replace('"', "\"\""), ",x".repeat(g)));
    (0..names.len()).map(|m| format!(",m{m}")).chain(rows).collect()
}

#[test]
#[ignore = "needs TeX"]
fn names_from_a_data_file_print_as_typed() {
    let names = [
        "\\input{x}",
        "50%",
        "a_b",
        "a<b>c|d",
        "[1]",
        "x∈A",
        "#$&",
        "a--b",
        "Größe",
        "\"q\"",
        "*",
        "ɨ",
    ];
    let folder = Folder::with(
        "paper.tex",
        document_with(
            FONTS,
            &(block("file=d.csv", "") + "\n" + &block("file=d.csv, show=table", "")),
        ),
    );
    folder.write("d.csv", one_object_each(&names));
    folder.build();
    let text = folder.typeset().replace(' ', "");
    for name in names.map(|name| name.replace('ɨ', "[U+0268]")) {
        assert_eq!(text.matches(&name).count(), 2, "{name} in {text}");
    }
}

#[test]
#[ignore = "needs TeX"]
fn every_character_compiles_in_the_default_font_encoding() {
    let all: Vec<char> = ('!'..='~')
        .chain('¡'..='ſ')
        .chain('Α'..='ω')
        .chain('‐'..='₭')
        .chain('←'..='⋅')
        .chain("ǎḍ™♠✓⟨".chars())
        .collect();
    let names: Vec<String> = all.chunks(12).map(|chunk| chunk.iter().collect()).collect();
    let rows: String =
        names.iter().map(|name| format!("\"{}\",x\n", name.replace('"', "\"\""))).collect();
    for preamble in ["", "\\usepackage[latin1]{inputenc}"] {
        let folder = Folder::with(
            "paper.tex",
            document_with(
                &format!("{preamble}\\usepackage{{lmodern,dimtex}}"),
                &block("file=d.csv, show=table", ""),
            ),
        );
        folder.write("d.csv", format!(",a<b\n{rows}"));
        folder.build();
        assert!(folder.typeset().replace(' ', "").contains("a<b"));
        assert!(!folder.read("paper.log").contains("Missing character"));
    }
}

#[test]
#[ignore = "needs TeX"]
fn a_latin_1_document_keeps_its_bytes_and_may_read_utf_8_data() {
    let text = document_with(
        &format!("\\usepackage[latin1]{{inputenc}}{FONTS}"),
        &(small("", "Größe") + &block("file=d.csv", "") + &block("file=d.csv, names=tex", "")),
    );
    let folder = Folder::with(
        "paper.tex",
        text.replace('\n', "\r\n").chars().map(|c| c as u8).collect::<Vec<u8>>(),
    );
    folder.write("d.csv", ",m\nÜbermaß,\n");
    folder.build();
    let text = folder.typeset();
    assert!(text.contains("Größe") && text.matches("Übermaß").count() == 2, "{text}");
}

#[test]
#[ignore = "needs TeX"]
fn the_estimated_size_of_a_label_is_close_to_what_tex_sets() {
    // How much wider than the truth the estimate may be.
    let names = [
        ("Makemake", 1.1),
        ("Wasserversorgung", 1.12),
        ("illicit", 1.1),
        ("Größenverhältnis", 1.12),
        ("ABC123(x)", 1.1),
        ("zwei Zeilen hoch und noch viel länger als das", 1.12),
        ("Gr\\\"o\\ss{}e", 1.3),
        ("\\textbf{bold}", 1.3),
        ("$x_1^2 \\leq y$", 1.4),
        ("$\\{a, b\\} \\cup C$", 1.4),
        ("$\\alpha+\\beta$", 1.4),
    ];
    let measure = "\\makeatletter\\def\\measure#1{\\sbox0{#1}\\typeout{size \\the\\wd0 \\space\\the\\dimexpr\\ht0+\\dp0}}";
    let (folder, mut body, mut expected) = (Folder::new(), String::new(), Vec::new());
    for (name, slack) in names {
        for (font, table) in
            ["scriptsize", "footnotesize", "small", "large"].into_iter().flat_map(|font| {
                [(font, format!(",\"{name}\"\n")), (font, format!(",{{}}\n\"{name}\",\n"))]
            })
        {
            folder.write("d.csv", table.replace("\\\"", "\\\"\""));
            let draw = |format: &str| {
                folder
                    .dimtex(&format!(
                        "draw d.csv --format {format} --set names=tex --set font={font}"
                    ))
                    .exits(0)
            };
            let labels = draw("json").json()["labels"].clone();
            let corner = |index: usize| labels[0]["box"][index].as_f64().unwrap() * 72.27 / 25.4;
            expected.push((
                format!("{name} {font}"),
                slack,
                corner(2) - corner(0),
                corner(3) - corner(1),
            ));
            let tikz = draw("tikz").out;
            let (head, label) = (
                tikz.split_once("\\node").unwrap().0,
                tikz.lines().find(|line| line.contains("anchor=")).unwrap(),
            );
            body += &format!(
                "\\measure{{{head}\\path {}\\end{{tikzpicture}}}}\n",
                &label[label.find("node[").unwrap()..]
            );
        }
    }
    for preamble in ["", FONTS.trim_end_matches("\\usepackage{dimtex}")] {
        folder.write(
            "paper.tex",
            document_with(&format!("{preamble}\\usepackage{{tikz}}{measure}"), &body),
        );
        let log = folder.tex("pdflatex", &["paper.tex"]).out;
        let sizes: Vec<Vec<f64>> = log
            .lines()
            .filter_map(|line| line.strip_prefix("size "))
            .map(|line| line.split("pt").flat_map(|n| n.trim().parse()).collect())
            .collect();
        assert_eq!(sizes.len(), expected.len());
        for (size, (name, slack, width, height)) in sizes.iter().zip(&expected) {
            assert!(
                (size[0] * 0.99..size[0] * slack).contains(width),
                "{name}: {width} pt wide for {}",
                size[0]
            );
            assert!(
                (size[1] - 0.6..size[1] + 0.6 * size[1].max(8.0) + 1.0).contains(height),
                "{name}: {height} pt high for {}",
                size[1]
            );
        }
    }
}
