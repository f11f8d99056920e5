//! What dimtex knows of document classes and paper.
//!
//! **These numbers are part of format 1.** The estimate of the page goes into each figure's
//! fingerprint, so changing one, or adding a class, makes stored figures stale. What is wrong
//! here is mended by LaTeX's measuring instead.

use crate::geometry::Mm;
use crate::page::{PT, Page};

/// The width and the height of a sheet of paper or of a slide.
pub type PaperSize = (Mm, Mm);

const A4: PaperSize = (Mm(210.0), Mm(297.0));
const LETTER: PaperSize = (Mm(215.9), Mm(279.4));
const PAPERS: [(&str, PaperSize); 7] = [
    ("a4paper", A4),
    ("a5paper", (Mm(148.0), Mm(210.0))),
    ("a3paper", (Mm(297.0), Mm(420.0))),
    ("b5paper", (Mm(176.0), Mm(250.0))),
    ("letterpaper", LETTER),
    ("legalpaper", (Mm(215.9), Mm(355.6))),
    ("executivepaper", (Mm(184.15), Mm(266.7))),
];

/// Beamer's `aspectratio` values.
const SLIDES: [(&str, PaperSize); 7] = [
    ("169", (Mm(160.0), Mm(90.0))),
    ("1610", (Mm(160.0), Mm(100.0))),
    ("149", (Mm(140.0), Mm(90.0))),
    ("141", (Mm(148.5), Mm(105.0))),
    ("54", (Mm(125.0), Mm(100.0))),
    ("32", (Mm(135.0), Mm(90.0))),
    ("2013", (Mm(140.0), Mm(91.0))),
];
const USUAL_SLIDE: PaperSize = (Mm(128.0), Mm(96.0));
/// What a slide's text block lacks of its width and its height.
const SLIDE_MARGINS: PaperSize = (Mm(20.0), Mm(1.5));

/// A fixed text block that is set in two columns is at least this wide.
const TWO_COLUMNS: Mm = Mm(172.0);
/// For 10, 11 and 12 pt: the standard classes' line in points, what their text block lacks of the
/// paper's height besides `USUAL_MARGINS`, and KOMA-Script's `DIV`.
const USUAL_LINE: [f64; 3] = [345.0, 360.0, 390.0];
const SHORTFALL: [Mm; 3] = [Mm(0.0), Mm(3.1), Mm(0.6)];
const USUAL_DIV: [f64; 3] = [8.0, 10.0, 12.0];
/// What the text block of the standard classes lacks, at least, of the paper's width and height.
const USUAL_MARGINS: PaperSize = (Mm(50.8), Mm(86.1));

/// How a class arrives at its text block.
#[derive(Clone, Copy)]
enum Sizing {
    /// The text block of LaTeX's standard classes, with this share of the width of their line.
    Standard {
        share: f64,
    },
    Koma,
    Slide,
    Fixed {
        width: Mm,
        height: Mm,
        has_two_columns: bool,
    },
    /// A fixed text block that is in two columns whatever the options say.
    Proceedings {
        width: Mm,
        height: Mm,
    },
}

/// A document class, or one of its styles.
#[derive(Clone, Copy)]
struct DocumentClass {
    name: &'static str,
    /// Whether the entry stands for all classes whose names begin with `name`.
    is_family: bool,
    /// The entry holds only if the class has one of these options, unless there are none.
    options: &'static [&'static str],
    sizing: Sizing,
    base_size: u8,
    paper: PaperSize,
    /// The gap between two columns, in points.
    column_gap: f64,
}

const ARTICLE: DocumentClass = DocumentClass {
    name: "article",
    is_family: false,
    options: &[],
    sizing: Sizing::Standard { share: 1.0 },
    base_size: 10,
    paper: LETTER,
    column_gap: 10.0,
};

const fn fixed(name: &'static str, width: Mm, height: Mm, columns: u8) -> DocumentClass {
    let sizing = Sizing::Fixed { width, height, has_two_columns: columns == 2 };
    DocumentClass { name, is_family: true, sizing, ..ARTICLE }
}

const PROCEEDINGS: Sizing = Sizing::Proceedings { width: Mm(173.0), height: Mm(220.0) };
const CEURART: DocumentClass = fixed("ceurart", Mm(146.0), Mm(210.0), 1);
const IEEETRAN: DocumentClass = fixed("IEEEtran", Mm(181.0), Mm(235.0), 2);

/// The known classes. The first entry that fits a document counts, and `ARTICLE` if none does.
const CLASSES: &[DocumentClass] = &[
    DocumentClass { name: "beamer", sizing: Sizing::Slide, base_size: 11, ..ARTICLE },
    DocumentClass {
        name: "scr",
        is_family: true,
        sizing: Sizing::Koma,
        base_size: 11,
        paper: A4,
        ..ARTICLE
    },
    DocumentClass { name: "memoir", sizing: Sizing::Standard { share: 0.98 }, ..ARTICLE },
    DocumentClass {
        name: "acmart",
        options: &["sigconf", "sigplan", "acmtog"],
        sizing: PROCEEDINGS,
        ..ARTICLE
    },
    DocumentClass { name: "elsarticle", options: &["5p"], sizing: PROCEEDINGS, ..ARTICLE },
    DocumentClass { is_family: false, base_size: 11, ..CEURART },
    CEURART,
    DocumentClass { is_family: false, column_gap: 12.0, ..IEEETRAN },
    IEEETRAN,
    fixed("llncs", Mm(122.0), Mm(193.0), 1),
    fixed("svjour3", Mm(117.0), Mm(194.0), 1),
    fixed("svmono", Mm(117.0), Mm(191.0), 1),
    fixed("svmult", Mm(117.0), Mm(191.0), 1),
    fixed("sn-jnl", Mm(130.0), Mm(194.0), 1),
    fixed("amsart", Mm(126.5), Mm(205.0), 1),
    fixed("amsbook", Mm(126.5), Mm(205.0), 1),
    fixed("lipics", Mm(140.0), Mm(222.0), 1),
    fixed("acmart", Mm(138.0), Mm(200.0), 1),
    fixed("cas-sc", Mm(164.0), Mm(215.0), 1),
    fixed("cas-dc", Mm(173.0), Mm(235.0), 2),
];

/// A text block, and how it is divided.
#[derive(Debug, Clone)]
pub struct Columns {
    pub page: Page,
    pub are_two: bool,
    pub gap: Mm,
}

impl Default for Columns {
    fn default() -> Self {
        Self { page: Page::default(), are_two: false, gap: ARTICLE.column_gap * PT }
    }
}

/// The text block of the class `name`. Its options are keys and values; a bare word has an empty value.
pub fn estimate(name: &str, options: &[(&str, &str)]) -> Columns {
    let has = |word: &str| options.iter().any(|&(key, value)| key == word || value == word);
    let fits = |class: &&DocumentClass| {
        (if class.is_family { name.starts_with(class.name) } else { name == class.name })
            && (class.options.is_empty() || class.options.iter().any(|option| has(option)))
    };
    let class = CLASSES.iter().find(fits).unwrap_or(&ARTICLE);
    let base_size =
        [10, 11, 12].into_iter().find(|size| has(&format!("{size}pt"))).unwrap_or(class.base_size);
    let size = usize::from(base_size - 10);
    let (mut paper, mut are_two) = (paper(options, class.paper), has("twocolumn"));
    let (width, text_height) = match class.sizing {
        Sizing::Slide => {
            paper = SLIDES.iter().find(|slide| has(slide.0)).map_or(USUAL_SLIDE, |slide| slide.1);
            (paper.0 - SLIDE_MARGINS.0, paper.1 - SLIDE_MARGINS.1)
        }
        Sizing::Proceedings { width, height } => {
            are_two = true;
            (width, height)
        }
        Sizing::Fixed { width, height, has_two_columns } => {
            are_two |= has_two_columns && !has("onecolumn");
            (if are_two { width.max(TWO_COLUMNS) } else { width }, height)
        }
        Sizing::Koma => {
            let asked =
                options.iter().find(|(key, _)| *key == "DIV").and_then(|(_, div)| div.parse().ok());
            // KOMA-Script divides the page into `DIV` strips, of which the margins take three.
            let share = 1.0 - 3.0 / asked.filter(|&div| div >= 4.0).unwrap_or(USUAL_DIV[size]);
            (paper.0 * share, paper.1 * share)
        }
        Sizing::Standard { share } => {
            let line = USUAL_LINE[size] * share * if are_two { 2.0 } else { 1.0 };
            (
                line.min(((paper.0 - USUAL_MARGINS.0) / PT).floor()) * PT,
                paper.1 - USUAL_MARGINS.1 - SHORTFALL[size],
            )
        }
    };
    let is_slide = matches!(class.sizing, Sizing::Slide);
    let page =
        Page { text_height, paper, base_size, is_slide, ..Page::default() }.with_width(width);
    Columns { page, are_two, gap: class.column_gap * PT }
}

/// The paper that the options of a class or of `geometry` choose.
pub fn paper(options: &[(&str, &str)], default: PaperSize) -> PaperSize {
    let (mut size, mut is_landscape) = (default, default.0 > default.1);
    for &(key, value) in options {
        let name = if key == "paper" { value } else { key };
        let named = PAPERS
            .iter()
            .find(|(known, _)| *known == name || known.strip_suffix("paper") == Some(name));
        size = named.map_or(size, |paper| paper.1);
        is_landscape |= key == "landscape";
    }
    let (short, long) = (size.0.min(size.1), size.0.max(size.1));
    if is_landscape { (long, short) } else { (short, long) }
}
