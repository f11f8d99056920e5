//! Pictures without TeX, and tables and lists as CSV and Markdown.

use dimtex::{Context, Figure, Format, Options};

use crate::support::{Folder, PLANETS, block, document_with};

const TABLE: &str = ",a,b\ng,x,x\nh,,x\n";

fn paper(preamble: &str, options: &str, body: &str) -> Folder {
    let preamble = format!("\\usepackage{{amsmath,amssymb,dimtex}}{preamble}");
    Folder::with("paper.tex", document_with(&preamble, &block(&format!("name=f, {options}"), body)))
}

#[test]
fn tables_and_lists_go_to_csv_and_markdown() {
    let folder = Folder::with("t.csv", TABLE);
    for (show, ending, expected) in [
        ("table", "csv", TABLE),
        ("table", "md", "|  | a | b |\n| --- | --- | --- |\n| g | x | x |\n| h |  | x |\n"),
        ("implications", "csv", "Premise,Conclusion,Support\n,b,2\n"),
        ("concepts", "csv", ",Extent,Intent\n0,\"g, h\",b\n1,g,\"a, b\"\n"),
        (
            "implications",
            "md",
            "|  | Premise |  | Conclusion | Support |\n| --: | --- | --- | --- | --: |\n| 1. | ∅ | → | {b} | 2 |\n",
        ),
    ] {
        let ran = folder.dimtex(&format!("draw t.csv --set show={show} -o out.{ending}")).exits(0);
        assert_eq!((folder.read(&format!("out.{ending}")).as_str(), &*ran.err), (expected, ""));
    }
}

#[test]
fn a_name_is_neither_a_formula_nor_markup() {
    let folder = Folder::with("t.csv", "name,=A1,*b*\n@g,x,\n<i>|h,,x\n");
    let written = |format| folder.dimtex(&format!("draw t.csv --set show=table --format {format}"));
    assert!(written("csv").out.ends_with(",'=A1,*b*\n'@g,x,\n<i>|h,,x\n"));
    let markdown = written("md").out;
    assert!(
        markdown.contains(r"| \*b\* |") && markdown.contains(r"| &lt;i&gt;\|h |"),
        "{markdown}"
    );
}

#[test]
fn tex_in_a_table_becomes_unicode_with_the_macros_of_the_document() {
    let macros =
        r"\newcommand{\RR}{\mathbb{R}}\newcommand{\below}{\leq}\DeclareMathOperator{\rk}{rk}";
    let body = r"\att{$\rk\RR\below n$}\obj{x}{$\mathbb{F}_{2^n}$}\obj{.}{\SI{3}}";
    let ran = paper(macros, "show=table", body).dimtex("draw paper.tex --block f --format csv");
    assert_eq!(ran.exits(0).says(r"only LaTeX can set `\SI`").out, ",rkℝ ≤ n\n𝔽_(2ⁿ),x\n3,\n");
}

#[test]
fn a_format_that_cannot_hold_what_is_shown_is_refused() {
    let folder = Folder::with("t.csv", TABLE);
    let before = folder.snapshot();
    for (show, ending) in [
        ("implications", "svg"),
        ("table", "pdf"),
        ("both", "png"),
        ("diagram", "md"),
        ("both", "csv"),
    ] {
        let ran = folder.dimtex(&format!("draw t.csv --set show={show} -o out.{ending}"));
        ran.exits(1).says(&format!("`{ending}` cannot hold `show={show}`"));
    }
    assert_eq!(folder.snapshot(), before);
}

#[test]
fn either_half_of_a_block_that_shows_both_can_be_asked_for() {
    let folder = paper("", "show=both", r"\att{m}\obj{.}{g}");
    let drawn = |arguments| folder.dimtex(&format!("draw paper.tex --block f {arguments}"));
    drawn("--format svg").exits(1).says("`show=diagram`");
    assert!(drawn("--format svg --set show=diagram").exits(0).out.contains("<circle"));
    assert_eq!(drawn("--format csv --set show=table").exits(0).out, ",m\ng,\n");
}

#[test]
fn a_bad_resolution_is_refused_before_anything_is_read() {
    for dpi in ["0", "-300", "29", "2401", "1e9", "NaN", "fine"] {
        let ran = Folder::new().dimtex(&format!("draw absent.csv -o t.png --dpi {dpi}"));
        ran.exits(2).says("a whole number from 30 to 2400");
    }
}

#[test]
fn the_library_saves_the_bytes_of_the_command() {
    let folder = Folder::with("t.csv", TABLE);
    let context = Context::parse("t.csv", TABLE.as_bytes()).unwrap();
    for (show, endings) in [("diagram", "svg pdf png tex json cxt"), ("concepts", "csv md tex")] {
        let mut options = Options::default();
        let figure = Figure::draw(&context, options.set("show", show).unwrap()).unwrap();
        for ending in endings.split(' ') {
            folder.dimtex(&format!("draw t.csv --set show={show} --dpi 90 -o a.{ending}")).exits(0);
            let output = figure.save(folder.path(&format!("b.{ending}")), Some(90)).unwrap();
            for file in ["a", "b"] {
                let bytes = std::fs::read(folder.path(&format!("{file}.{ending}"))).unwrap();
                assert!(bytes == output.bytes(), "{file}.{ending}");
            }
        }
        assert!(figure.render(Format::Svg).unwrap().contains("<circle"));
        assert!(
            figure.render(Format::Png).is_err() && figure.export(Format::Json, Some(0)).is_err()
        );
    }
}

/// The pixels of a PNG as shades of grey, row by row.
struct Image {
    width: usize,
    greys: Vec<u8>,
    per_metre: Option<u32>,
}

impl Image {
    fn read(folder: &Folder, name: &str) -> Self {
        let bytes = std::io::Cursor::new(std::fs::read(folder.path(name)).unwrap());
        let mut reader = png::Decoder::new(bytes).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut pixels).unwrap();
        Self {
            width: frame.width as usize,
            greys: pixels.chunks(frame.color_type.samples()).map(|pixel| pixel[1]).collect(),
            per_metre: reader.info().pixel_dims.map(|own| own.xppu),
        }
    }

    /// Without the white above its ink and left of it.
    fn cropped(self) -> Self {
        let dark = || (0..self.greys.len()).filter(|&at| self.greys[at] < 100);
        let left = dark().map(|at| at % self.width).min().unwrap();
        let rows = self.greys.chunks(self.width).skip(dark().next().unwrap() / self.width);
        let greys = rows.flat_map(|row| &row[left..]).copied().collect();
        Self { width: self.width - left, greys, ..self }
    }

    /// The share of its dark pixels that have no ink within so many pixels in the other image.
    fn missing_in(&self, other: &Self, reach: usize) -> f64 {
        let dark = Vec::from_iter((0..self.greys.len()).filter(|&at| self.greys[at] < 100));
        let is_missing = |at: &&usize| {
            let near = |own: usize| own.saturating_sub(reach)..=own + reach;
            let is_ink = |x, y| other.greys.get(y * other.width + x).is_some_and(|&own| own < 200);
            !near(*at / self.width).any(|y| near(*at % self.width).any(|x| is_ink(x, y)))
        };
        dark.iter().filter(is_missing).count() as f64 / dark.len() as f64
    }
}

/// The number in the first attribute of this name.
fn attribute(svg: &str, name: &str) -> f64 {
    let value = svg.split(&format!(" {name}=\"")).nth(1).unwrap();
    value.split(['"', 'm']).next().unwrap().parse().unwrap()
}

const FIELDS: &str =
    r"\att{complete}\att{d\'enombrable}\obj{x.}{$\RR$}\obj{.x}{$\mathbb{F}_{2^n}$}";

fn fields() -> Folder {
    paper(r"\newcommand{\RR}{\mathbb{R}}", "", FIELDS)
}

#[test]
fn a_png_has_the_size_of_the_svg_at_its_resolution_and_says_so() {
    let folder = paper("", "", r"\att{m}\obj{.}{g}\highlight[black]{top}");
    let svg = folder.dimtex("draw paper.tex --block f --format svg").exits(0).out;
    for (flag, dpi) in [("", 300.0), ("--dpi 127", 127.0)] {
        folder.dimtex(&format!("draw paper.tex --block f -o f.png {flag}")).exits(0);
        let (image, pixels) =
            (Image::read(&folder, "f.png"), |name| attribute(&svg, name) * dpi / 25.4);
        assert!((image.width as f64 - pixels("width")).abs() <= 1.0);
        assert_eq!(image.per_metre, Some((dpi / 0.0254_f64).round() as u32));
        let top = pixels("cy") as usize * image.width + pixels("cx") as usize;
        assert_eq!([image.greys[0], image.greys[top]], [255, 0]);
    }
}

#[test]
fn an_svg_has_its_glyphs_and_the_macros_of_the_document() {
    let ran = fields().dimtex("draw paper.tex --block f --format svg").exits(0);
    assert_eq!(ran.err, "");
    for text in [">ℝ<", ">𝔽_(2ⁿ)<", ">dénombrable<"] {
        assert!(ran.out.contains(text), "{text}");
    }
    let used = Vec::from_iter(ran.out.split("href=\"#").skip(1));
    assert_eq!(used.len(), "complete".len() + "de'nombrable".len() + "RF2n".len());
    for name in used.iter().map(|rest| rest.split('"').next().unwrap()) {
        assert!(ran.out.contains(&format!("<path id=\"{name}\" d=\"M")), "{name}");
    }
}

#[test]
fn a_picture_has_the_colours_of_the_document_and_tells_what_it_lacks() {
    let body = r"\att{m}\obj{.}{中}\highlight[fill=sea!50, rectangle]{top}";
    let folder = paper(r"\definecolor{sea}{HTML}{0080FF}", "", body);
    let ran = folder.dimtex("draw paper.tex --block f --format svg").exits(0);
    let svg = ran.says("only LaTeX can draw the style `rectangle`").says("`中` (U+4E2D)").out;
    let shown = svg.lines().find(|line| line.contains(">中<")).unwrap();
    assert!(svg.contains("#80c0ff") && !shown.contains("opacity"), "{svg}");
}

#[test]
fn a_name_that_a_macro_makes_long_gets_its_room() {
    let order = r"\order{$0$<\x<$1$}\order{$0$<\y<$1$}";
    let folder = paper(r"\def\x{Weltanschauung}\def\y{Zeitgeist}", "", order);
    let ran = folder.dimtex("draw paper.tex --block f --format svg").exits(0);
    let [(x, wide), (y, narrow)] = [">Weltanschauung<", ">Zeitgeist<"].map(|name| {
        let text = ran.out.lines().find(|line| line.contains(name)).unwrap();
        (attribute(text, "x"), attribute(text, "textLength"))
    });
    assert!(ran.err.is_empty() && wide > 22.0, "{wide} {}", ran.err);
    assert!((x - y).abs() > (wide + narrow) / 2.0);
}

#[test]
fn a_picture_that_fails_leaves_the_old_file() {
    let folder = paper("", "", r"\att{m}\obj{.}{$\rule{40cm}{40cm}$}");
    folder.write("f.png", "old");
    folder.write("f.pdf", "old");
    let ran = folder.dimtex("draw paper.tex --block f -o f.png --dpi 2400");
    ran.exits(1).says("the limit is 100 million").says("`dpi` of at most");
    folder.edit("paper.tex", "{40cm}{40cm}", "{900cm}{1cm}");
    folder.dimtex("draw paper.tex --block f -o f.pdf").exits(1).says("the limit is 5080 mm");
    assert_eq!([folder.read("f.png"), folder.read("f.pdf")], ["old"; 2]);
}

#[test]
#[ignore = "needs TeX"]
fn a_pdf_has_its_fonts_and_its_text_and_latex_includes_it() {
    let folder = fields();
    folder.dimtex("draw paper.tex --block f -o f.pdf").exits(0);
    let fonts = folder.run("pdffonts", &["f.pdf"]).exits(0);
    let embedded = fonts.out.lines().filter(|line| line.contains("yes yes yes")).count();
    assert_eq!((embedded, fonts.out.lines().count(), &*fonts.err), (4, 6, ""), "{}", fonts.out);
    let text = folder.pdf_text("f.pdf");
    for name in ["complete", "dénombrable", "ℝ", "𝔽_(2ⁿ)"] {
        assert!(text.contains(name), "{text}");
    }
    folder.write("paper.tex", document_with(r"\usepackage{graphicx}", r"\includegraphics{f}"));
    assert!(folder.typeset().contains("complete") && !folder.read("paper.log").contains("arning"));
}

#[test]
#[ignore = "needs TeX"]
fn the_pdf_and_the_png_show_what_latex_prints() {
    let order = r"\order{$0$<$a_1$<$\frac{x}{2}$}\order{$0$<$\sqrt{b}$<$\frac{x}{2}$}\edge[dashed]{$0$}{$a_1$}{$2$}";
    for (options, body) in
        [("", PLANETS), ("nested={Atmosphere, One Moon}", PLANETS), ("nodes=boxes", order)]
    {
        let folder = paper("", options, body);
        for output in ["f.pdf", "f.png", "f.tex --format tikz"] {
            folder.dimtex(&format!("draw paper.tex --block f -o {output}")).exits(0);
        }
        let page = r"\documentclass[tikz, border=1.5mm]{standalone}\begin{document}\input{f.tex}\end{document}";
        folder.write("printed.tex", page);
        folder.tex("pdflatex", &["printed.tex"]);
        let rendered = |name: &str| {
            let arguments = ["-png", "-r", "300", "-singlefile", &format!("{name}.pdf"), "page"];
            folder.run("pdftoppm", &arguments).exits(0);
            Image::read(&folder, "page.png").cropped()
        };
        let png = Image::read(&folder, "f.png").cropped();
        // TeX kerns its text, so it may be 0.6 mm off.
        for (other, reach) in [(rendered("f"), 2), (rendered("printed"), 7)] {
            let missing = [png.missing_in(&other, reach), other.missing_in(&png, reach)];
            assert!(missing.iter().all(|&share| share < 0.02), "{options} {reach}: {missing:?}");
        }
    }
}

#[test]
#[ignore = "needs TeX"]
fn once_latex_has_measured_a_block_its_picture_is_the_printed_figure() {
    let figure = block("name=f", PLANETS);
    let body =
        format!("\\def\\narrow{{\\begin{{minipage}}{{45mm}}}}\\narrow\n{figure}\\end{{minipage}}");
    let folder = Folder::with("paper.tex", document_with(r"\usepackage{dimtex}", &body));
    let width = || attribute(&folder.dimtex("draw paper.tex --block f --format svg").out, "width");
    let estimated = width();
    folder.build();
    folder.typeset();
    folder.build();
    assert!(estimated > 50.0 && width() <= 45.0 + 3.0, "{estimated} {}", width());
}
