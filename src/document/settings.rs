//! The options in brackets after `\begin{context}` or `\usepackage`.

use crate::figure::options::Setting;
use crate::tex::Balanced;

impl Balanced {
    /// Reads the text as a list of `key` and `key=value`, separated by commas.
    pub fn settings(&self) -> Vec<Setting> {
        let setting = |entry: Balanced| {
            let key = entry.split("=").next()?;
            let value = entry.span().text().get(key.span().range.len() + 1..);
            let value = value.map(|value| entry.part(value).unbraced().span().clone());
            let key = key.trimmed().span().clone();
            (!key.range.is_empty() || value.is_some()).then_some(Setting { key, value })
        };
        self.split(",").filter_map(setting).collect()
    }
}
