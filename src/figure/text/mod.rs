//! How large a name will be when TeX has set it.

pub mod characters;
mod font;
pub mod measures;
mod tex;
pub mod wrap;

use crate::context::Notation;
pub use font::{Extent, Font, LINE_HEIGHT};

impl Font {
    pub fn measure(self, text: &str, notation: Notation) -> Extent {
        match notation {
            Notation::Text => self.plain(text),
            Notation::Tex => tex::measure(self, text),
        }
    }
}

#[cfg(test)]
mod tests;
