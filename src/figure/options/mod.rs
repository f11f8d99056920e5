//! The options of a figure, and how `key=value` sets them.
//!
//! [`Options::set`] looks the key up among the `declarations`. Each of those reads its `value` into
//! one of the `fields`.

mod declarations;
mod fields;
mod value;

use crate::diagnostic::{Result, Span};
pub use declarations::{is_for_documents, is_for_layout};
pub use fields::{
    Basis, FontSize, Labelling, Nested, Nodes, Options, Origin, Setting, Show, Support,
};
use value::Value;

impl Options {
    pub fn set(&mut self, setting: &Setting) -> Result<()> {
        let key = setting.key.text();
        (declarations::find(&setting.key)?.set)(self, Value(setting))?;
        self.given.insert(key.into(), setting.value.as_ref().map_or("true", Span::text).into());
        Ok(())
    }
}

#[cfg(test)]
mod tests;
