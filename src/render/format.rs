//! The formats that a figure can be written in: their names, their endings, and what they can hold.

use std::path::Path;

use crate::data::ending;
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::figure::options::{Options, Show};

/// The notations that a figure can be written in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(target_family = "wasm"), derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// A `diagram` environment of fca.sty 3.0 inside a `tikzpicture`.
    Fca,
    /// A `tikzpicture` that needs no other package.
    Tikz,
    /// An SVG image.
    Svg,
    /// Concepts, covers and coordinates as JSON.
    Json,
    /// A PDF of one page, cropped to the diagram.
    Pdf,
    /// A PNG image.
    Png,
    /// A table or a list for a spreadsheet.
    Csv,
    /// A table or a list as a table of Markdown.
    #[cfg_attr(not(target_family = "wasm"), value(name = "md", alias = "markdown"))]
    Markdown,
    /// The context as a Burmeister file.
    Cxt,
}

/// The names of the formats, which are also the endings of their files. The usual name comes first.
const NAMES: [(&str, Format); 11] = [
    ("fca", Format::Fca),
    ("tikz", Format::Tikz),
    ("svg", Format::Svg),
    ("json", Format::Json),
    ("pdf", Format::Pdf),
    ("png", Format::Png),
    ("csv", Format::Csv),
    ("md", Format::Markdown),
    ("markdown", Format::Markdown),
    ("cxt", Format::Cxt),
    ("ctx", Format::Cxt),
];
/// Endings of files that are not text, and that dimtex does not write.
const OTHER_BINARY: [&str; 18] = [
    "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp", "dvi", "emf", "wmf", "svgz", "xlsx", "xls",
    "ods", "docx", "odt", "pptx", "zip",
];
/// Endings of text that only an author's own template could write.
const OTHER_TEXT: [&str; 13] =
    ["eps", "ps", "html", "htm", "dot", "gv", "tsv", "cex", "slf", "con", "oal", "csc", "rcft"];

impl Format {
    /// Whether it is text, as all but PDF and PNG are.
    pub fn is_text(self) -> bool {
        !matches!(self, Self::Pdf | Self::Png)
    }

    pub(crate) fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf | Self::Png)
    }

    fn is_tex(self) -> bool {
        matches!(self, Self::Fca | Self::Tikz)
    }

    pub(crate) fn name(self) -> &'static str {
        NAMES.iter().find(|known| known.1 == self).map_or("", |known| known.0)
    }

    pub(crate) fn named(name: &str) -> Result<Self> {
        let known = NAMES.iter().find(|known| known.0.eq_ignore_ascii_case(name));
        known.map(|known| known.1).ok_or_else(|| {
            Diagnostic::error(format!("unknown format {}", quoted(name)))
                .hint("the formats are fca, tikz, svg, pdf, png, json, csv, md and cxt")
        })
    }

    /// What the name of a file promises, or `None` if the file may hold TeX or a template's text.
    pub(crate) fn promised_by(path: &Path, has_own_template: bool) -> Result<Option<Self>> {
        let ending = ending(path);
        let is_other_text = !has_own_template && OTHER_TEXT.contains(&ending.as_str());
        if is_other_text || OTHER_BINARY.contains(&ending.as_str()) {
            let message =
                format!("cannot write {}: dimtex makes no `.{ending}` files", path.display());
            return Err(Diagnostic::error(message)
                .hint("it writes .pdf, .png, .svg, .tex, .json, .csv, .md and .cxt"));
        }
        let is_promise = |format: &Self| match format {
            Self::Csv | Self::Markdown => !has_own_template,
            _ => !format.is_tex(),
        };
        Ok(Self::named(&ending).ok().filter(is_promise))
    }

    /// Whether the template that these options name is to write a file with this format's ending,
    /// such as an SVG of the author's own.
    pub(crate) fn is_left_to_template(self, options: &Options) -> bool {
        matches!(self, Self::Svg | Self::Json | Self::Cxt) && options.template.is_some()
    }

    /// Refuses a figure that this format cannot hold.
    pub(crate) fn check_holds(self, options: &Options) -> Result<()> {
        let hint = match (self, options.show) {
            (Self::Svg | Self::Pdf | Self::Png, Show::Diagram) => return Ok(()),
            (Self::Svg | Self::Pdf | Self::Png, _) => {
                "a picture holds `show=diagram`; tables and lists go to .csv, .md or .tex"
            }
            (Self::Csv | Self::Markdown, show) if show.has_diagram() => {
                "set `show` to `table`, `concepts`, `implications` or `values`; a diagram goes to .pdf, .png or .svg"
            }
            _ => return Ok(()),
        };
        let show = options.given.get("show").map_or("diagram", String::as_str);
        let message = format!("the format `{}` cannot hold `show={show}`", self.name());
        Err(Diagnostic::error(message).hint(hint))
    }
}
