//! The messages between the page and the editor, which travel as JSON.
//!
//! The page's types in `web/page/protocol.d.ts` are generated from these, comments included.

pub mod answer;
pub mod question;
pub mod scene;
#[cfg(test)]
mod typescript_tests;
