//! The text of `dimtex.sty`, which is six files of `templates/` in a row.

use super::stamp::without_returns;

const MATCHING: &str = include_str!("../../templates/dimtex.sty");
const CHECKING: &str = include_str!("../../templates/checking.tex");
const COUNTING: &str = include_str!("../../templates/counting.tex");
const MEASURING: &str = include_str!("../../templates/measuring.tex");
/// The part of the package that a self-contained copy needs as well.
pub const FIGURE_SUPPORT: &str = include_str!("../../templates/figure-support.tex");
/// The part of the package that sets lists, which a copy with lists and a list by itself need too.
pub const LIST_SUPPORT: &str = include_str!("../../templates/list-support.tex");

/// The whole package, with the same line ends on every system.
pub fn text() -> Vec<u8> {
    without_returns(
        [MATCHING, CHECKING, COUNTING, MEASURING, FIGURE_SUPPORT, LIST_SUPPORT].concat().as_bytes(),
    )
}
