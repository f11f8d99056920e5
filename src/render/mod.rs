//! From a figure to the text or the bytes of a file, in each [`Format`].
//!
//! [`tex`] fills a [`Template`] with the `variables` of a diagram and sets a cross `table` beside
//! it, and `list` does the same for a list. `sizes` adds the commands by which `dimtex.sty` checks
//! a stored figure. `json` and `rows` write data for other programs, and `picture` paints SVG, PDF
//! and PNG without TeX. All formats share the `appearance` of a diagram and the rounding of its
//! `numbers`.

mod alphabets;
mod appearance;
mod colour;
mod dpi;
mod escape;
mod figure;
mod format;
pub mod json;
pub mod list;
mod nested;
pub mod numbers;
mod pen;
pub mod picture;
mod preamble;
pub mod readable;
pub mod rows;
pub mod sizes;
mod table;
mod template;
pub mod variables;

pub use colour::Palette;
pub use dpi::Dpi;
pub use escape::TexEscaper;
pub use figure::tex;
pub use format::Format;
pub use preamble::Preamble;
pub use template::Template;
