//! What a block's body holds, and the commands that may stand anywhere in it.

use std::collections::HashSet;

use super::{scales, touch_ups};
use crate::context::{Context, Notation};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};
use crate::document::macros::{Definition, Macros};
use crate::figure::table::TableStyle;
use crate::figure::touch_up::TouchUp;
use crate::table::scale::Rule;
use crate::table::values::Values;
use crate::tex::Cursor;
use crate::tex::{Balanced, Item, Items};

/// How many errors are reported for one block. With more, it is not a table at all.
pub const MOST_ERRORS: usize = 20;

/// All that the body of a block says.
#[derive(Debug, Default)]
pub struct Content {
    /// The table typed in the block, if there is one.
    pub context: Option<Context>,
    /// The cells of the table, if it is many-valued.
    pub values: Option<Values>,
    pub scales: Vec<Rule>,
    pub style: TableStyle,
    /// The title that `\cxtName` gives.
    pub title: Option<String>,
    /// The file that `\cxtinput` names.
    pub input: Option<Span>,
    pub touch_ups: Vec<TouchUp>,
    /// What there is to say about the table when it is drawn.
    pub warnings: Vec<Diagnostic>,
    pub(super) macros: Macros,
    /// The name and the whole text of each definition.
    definitions: Vec<(String, String)>,
    /// What stands around the table and would have printed something.
    surroundings: Vec<Balanced>,
}

impl Content {
    /// Reads the arguments of `command` if it is a touch-up or a scale, and says whether it was.
    pub(super) fn take_touch_up(&mut self, command: Item, items: &mut Items) -> Result<bool> {
        if let Some(rule) = scales::read(command, items)? {
            self.scales.push(rule);
            return Ok(true);
        }
        let before = self.touch_ups.len();
        self.touch_ups.extend(touch_ups::read(command, items)?);
        Ok(self.touch_ups.len() > before)
    }

    /// Reads the rest of a definition if `command` begins one, and says whether it did.
    pub(super) fn take_definition(&mut self, command: Item, items: &mut Items) -> bool {
        let Some(name) = command.text.strip_prefix('\\') else { return false };
        let Some(definition) = items.scan(|scanner| Definition::read(name, scanner)) else {
            return false;
        };
        self.definitions.push((definition.name.clone(), items.since(command).on_one_line()));
        self.macros.add(definition);
        true
    }

    pub(super) fn set_aside(&mut self, text: Balanced) {
        self.surroundings.push(text);
    }

    /// Ends the reading, with one warning for all text that was set aside.
    pub(super) fn finish(&mut self) {
        if let Some(first) = self.surroundings.first() {
            let texts = listed(self.surroundings.iter().map(|text| quoted(&text.on_one_line())));
            let warning =
                Diagnostic::warning(format!("set aside as text around the table: {texts}"));
            self.warnings
                .push(warning.at(first.span()).hint("move it out of the block to print it"));
        }
    }

    /// The definitions in the block that its names or touch-ups need. Only they go into the figure, so
    /// that no other changes its fingerprint.
    pub fn definitions_for(&self, context: &Context) -> Vec<String> {
        if self.definitions.is_empty() {
            return Vec::new();
        }
        let names = context.objects.iter().chain(&context.attributes).chain([&context.title]);
        let texts = names.filter(|_| context.notation == Notation::Tex).map(String::as_str);
        let texts = texts.chain(self.touch_ups.iter().map(|touch_up| touch_up.span.text()));
        let cells =
            self.values.iter().flat_map(|values| values.grid.rows().flat_map(|row| row.cells()));
        let texts = texts
            .chain(cells.map(|cell| cell.text))
            .chain(self.scales.iter().map(|rule| rule.scale.span.text()));
        let mut used: HashSet<&str> = texts.flat_map(mentions).collect();
        // The list is gone through in both directions, since a definition may use an earlier one or a later one.
        for (name, text) in self.definitions.iter().rev().chain(&self.definitions) {
            if used.contains(name.as_str()) {
                used.extend(mentions(text));
            }
        }
        let kept = self.definitions.iter().filter(|(name, _)| used.contains(name.as_str()));
        kept.map(|(_, text)| text.clone()).collect()
    }
}

/// The commands in a text, and the words that could be colours.
fn mentions(text: &str) -> impl Iterator<Item = &str> {
    let commands = Cursor::new(text).filter(|token| token.starts_with('\\'));
    let has_colour =
        text.contains("olor") || text.contains("\\highlight") || text.contains("\\edge");
    commands
        .chain(text.split(|c: char| !c.is_alphanumeric() && c != '-').filter(move |_| has_colour))
}
