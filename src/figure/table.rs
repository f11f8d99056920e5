//! How a cross table is to be printed, beyond its crosses.

/// What the author wrote about the look of a cross table in a block. A data file has at most
/// arrows.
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
    /// Whether a definition is among the commands, and so is printed with the table anyway.
    pub fn is_passed_on(&self, definition: &str) -> bool {
        self.commands.iter().any(|(_, command)| command == definition)
    }

    /// The style without all that belongs to single rows and columns.
    pub fn bare(&self) -> Self {
        Self {
            commands: self.commands.iter().filter(|(after, _)| *after == 0).cloned().collect(),
            definitions: self.definitions.clone(),
            ..Self::default()
        }
    }

    pub fn add_definitions(&mut self, others: &[String]) {
        let new: Vec<_> =
            others.iter().filter(|other| !self.definitions.contains(other)).cloned().collect();
        self.definitions.extend(new);
    }

    /// The style of the transposed table, in which arrows point the other way and rules have lost
    /// their rows.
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
        Self { marks: (0..width).map(column).collect(), ..self.bare() }
    }
}
