//! The one reader of TeX. All that looks into a document, a block, a cell or a name goes through it.
//!
//! [`lexer`] splits a text by the grammar in `grammar/`, once. A [`Cursor`] then hands out its tokens
//! and takes arguments as TeX does. Two readers add the places that messages point to: a [`Scanner`]
//! goes through a file from command to command, and [`Items`] through the inside of a block.

mod cursor;
mod items;
mod lexer;
mod plain;
mod scanner;
mod top_level;

pub use cursor::{Cursor, is_word};
pub use items::{Balanced, Item, Items};
pub use lexer::{Category, Syntax};
pub use plain::{as_text, undressed};
pub use scanner::{Landmark, Scanner};
pub use top_level::{split, top_level, unbraced};

#[cfg(test)]
mod tests;
