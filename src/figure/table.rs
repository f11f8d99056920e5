//! How a cross table is to be printed, beyond its crosses.

use super::text::Font;
use crate::context::Context;

/// What the author wrote in a block. A data file has at most arrows.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TableStyle {
    /// For each attribute, whether its name is turned upright.
    pub rotated: Vec<bool>,
    /// For each object, its marks with their arrows.
    pub marks: Vec<String>,
    /// Commands that style the table, each with the number of objects before it.
    pub commands: Vec<(usize, String)>,
    /// The block's own definitions that its names need, wherever they are printed.
    pub definitions: Vec<String>,
}

impl TableStyle {
    pub fn is_passed_on(&self, definition: &str) -> bool {
        self.commands.iter().any(|(_, command)| command == definition)
    }

    /// For the transposed table, in which arrows point the other way and rules have lost their rows.
    pub fn transposed(&self) -> Self {
        let turned = |mark: u8| match mark {
            b'u' => 'd',
            b'd' => 'u',
            other => other.into(),
        };
        let width = self.marks.first().map_or(0, String::len);
        let column = |m: usize| {
            self.marks.iter().filter_map(|row| row.as_bytes().get(m).copied()).map(turned).collect()
        };
        Self {
            rotated: Vec::new(),
            marks: (0..width).map(column).collect(),
            commands: self.commands.iter().filter(|(after, _)| *after == 0).cloned().collect(),
            definitions: self.definitions.clone(),
        }
    }

    /// Unless the author chose, names are turned if any is much wider than a cross.
    pub fn rotation(&self, context: &Context) -> Vec<bool> {
        if self.rotated.len() == context.attributes.len() {
            return self.rotated.clone();
        }
        let is_wide =
            |name: &String| Font::new(10.0, false).measure(name, context.notation).width > 2.0;
        vec![context.attributes.iter().any(is_wide); context.attributes.len()]
    }

    /// The printed width and height in millimetres, at a font size in points.
    pub fn size(&self, context: &Context, points: f64) -> (f64, f64) {
        const PADDING: f64 = 0.5;
        let font = Font::new(points, false);
        let width = |name: &String| font.measure(name, context.notation).width;
        let stub = context.objects.iter().chain([&context.title]).map(width).fold(0.0, f64::max);
        let (mut total, mut head) = (stub + 2.0 * PADDING, 1.3);
        for (name, is_rotated) in context.attributes.iter().zip(self.rotation(context)) {
            total += PADDING + if is_rotated { 0.9 } else { width(name).max(0.8) };
            head = if is_rotated { f64::max(head, width(name) + 1.2) } else { head };
        }
        (1.03 * total * font.em(), (head + 1.26 * context.objects.len() as f64) * font.em())
    }
}
