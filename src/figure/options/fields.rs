//! What the options of a block say.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::context::{Context, Header, Notation, ObjectColumn};
use crate::diagnostic::{Source, Span};
use crate::layout::LayoutSettings;
use crate::page::{Length, Points};
use crate::table::scale::{Decimal, Scale};

/// What a block prints: the value of the option `show`.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Show {
    #[default]
    Diagram,
    Table,
    Both,
    Implications,
    Concepts,
    Values,
}

impl Show {
    pub fn has_diagram(self) -> bool {
        matches!(self, Self::Diagram | Self::Both)
    }

    pub fn has_table(self) -> bool {
        matches!(self, Self::Table | Self::Both)
    }

    /// Whether it is rows of text that pages can break, and no box.
    pub fn is_list(self) -> bool {
        !self.has_diagram() && !self.has_table()
    }
}

/// What the labels say: the value of the option `labels`.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Labelling {
    #[default]
    Reduced,
    Full,
    Counts,
    Percent,
    Keys,
    Intents,
    None,
}

impl Labelling {
    /// Whether the size of each extent stands in place of the objects.
    pub fn has_sizes(self) -> bool {
        matches!(self, Self::Counts | Self::Percent)
    }
}

/// What stands for a node.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Nodes {
    Dots,
    /// Its label, at which the edges stop.
    Names,
    /// Its label in a frame.
    Boxes,
}

/// Which implications a list has.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Basis {
    #[default]
    Canonical,
    /// Only the implications that do not follow from the scales.
    Relative,
}

/// The value of `min-support`: a number of objects, or a share of all objects.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Support {
    Objects(usize),
    Share(f64),
}

/// The value of the option `font`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FontSize {
    /// An index into [`crate::page::FONT_NAMES`].
    Named(usize),
    Points(Points),
}

/// Which attributes make the boxes of a nested diagram.
#[derive(Debug, Clone)]
pub enum Nested {
    Auto,
    /// The list of names that the author wrote.
    Outer(Span),
    /// The attributes that dimtex chose for a trial.
    Chosen(FixedBitSet),
}

/// Where a block without a table takes its context from.
#[derive(Debug, Clone)]
pub enum Origin {
    File(Span),
    /// The name of one block, or of several whose tables are joined.
    Blocks(Vec<Span>),
}

/// One `key` or `key=value`, as written.
#[derive(Debug, Clone)]
pub struct Setting {
    pub key: Span,
    pub value: Option<Span>,
}

impl Setting {
    /// A setting that was not read from a document; messages call its source `name`.
    pub fn of(name: &str, text: &str) -> Self {
        let whole = Source::new(name, text).whole();
        let part = |text: &str| whole.locate(text).trimmed();
        match whole.text().split_once('=') {
            Some((key, value)) => Self { key: part(key), value: Some(part(value)) },
            None => Self { key: whole.trimmed(), value: None },
        }
    }
}

/// All options of one figure. Most fields have the name of their key.
#[derive(Debug, Clone)]
pub struct Options {
    pub name: Option<Span>,
    pub origin: Option<Origin>,
    pub names: Notation,
    /// The cells that are crosses. If there are none, the usual marks are.
    pub cross: Vec<String>,
    pub sheet: Option<Span>,
    pub header: Option<Header>,
    pub object_column: Option<ObjectColumn>,
    /// The cells that have no value, besides the usual ones.
    pub missing: Vec<String>,
    /// Whether the table holds an order, as pairs or as a square.
    pub order: bool,
    pub transpose: bool,
    /// The scale for the columns that are not binary and have no `\scale`.
    pub scale: Option<Scale>,
    pub decimal: Option<Decimal>,
    pub short_names: bool,
    /// The list of the objects to keep.
    pub objects: Option<Span>,
    /// The list of the attributes to keep.
    pub attributes: Option<Span>,
    pub reduce: bool,
    pub arrows: bool,
    /// Whether only object and attribute concepts are shown. By default, they are for an order.
    pub aoc: Option<bool>,
    pub show: Show,
    pub nested: Option<Nested>,
    pub layout: LayoutSettings,
    /// The block whose vectors this one keeps.
    pub like: Option<Span>,
    /// The labelling as it is written. [`Self::labelling`] says what holds for a context.
    pub labels: Labelling,
    /// The kind of nodes as it is written. [`crate::figure::Request::nodes`] says what holds for a
    /// figure.
    pub nodes: Option<Nodes>,
    pub shade: bool,
    /// How many names a label lists before it counts the rest.
    pub max_names: usize,
    /// Whether labels may hide pieces of edges. `None` leaves it to the template.
    pub mask: Option<bool>,
    pub width: Option<Length>,
    pub height: Option<Length>,
    /// The size of the labels, or `None` if dimtex is to choose it.
    pub font: Option<FontSize>,
    pub min_support: Option<Support>,
    pub basis: Basis,
    pub min_confidence: Option<f64>,
    pub max_concepts: usize,
    pub template: Option<Span>,
    /// The `[t]`, `[c]` or `[b]` of a `cxt` table.
    pub alignment: Option<String>,
    /// The last value written for each key. Options added later do not change this for old blocks.
    pub given: BTreeMap<String, String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            name: None,
            origin: None,
            names: Notation::default(),
            cross: Vec::new(),
            sheet: None,
            header: None,
            object_column: None,
            missing: Vec::new(),
            order: false,
            transpose: false,
            scale: None,
            decimal: None,
            short_names: false,
            objects: None,
            attributes: None,
            reduce: false,
            arrows: false,
            aoc: None,
            show: Show::default(),
            nested: None,
            layout: LayoutSettings::default(),
            like: None,
            labels: Labelling::default(),
            nodes: None,
            shade: false,
            max_names: usize::MAX,
            mask: None,
            width: None,
            height: None,
            font: None,
            min_support: None,
            basis: Basis::default(),
            min_confidence: None,
            max_concepts: 1000,
            template: None,
            alignment: None,
            given: BTreeMap::new(),
        }
    }
}

impl Options {
    /// The labelling that holds for a context. Many objects that are only row numbers are counted,
    /// unless the author chose.
    pub fn labelling(&self, context: &Context) -> Labelling {
        /// More row numbers than this bury a diagram, and tell a reader nothing.
        const MOST_ROW_NUMBERS: usize = 30;
        let is_buried = context.has_numbered_objects && context.objects.len() > MOST_ROW_NUMBERS;
        let is_chosen = self.labels != Labelling::Reduced || self.given.contains_key("labels");
        if is_buried && !is_chosen { Labelling::Counts } else { self.labels }
    }

    /// Whether the objects' names, if they have any, stand in the table or in the labels.
    pub fn prints_objects(&self) -> bool {
        match self.show {
            Show::Diagram => {
                matches!(self.labels, Labelling::Reduced | Labelling::Full | Labelling::Keys)
            }
            show => show != Show::Implications,
        }
    }

    pub fn has_own_template(&self) -> bool {
        self.template.as_ref().is_some_and(|name| !matches!(name.text(), "fca" | "tikz"))
    }

    /// Whether labels may hide pieces of edges. An author's own template may paint no ground.
    pub fn may_mask(&self) -> bool {
        self.mask.unwrap_or(!self.has_own_template())
    }

    /// The fewest objects that a concept must have to be drawn.
    pub fn least_extent(&self, objects: usize) -> usize {
        match self.min_support {
            None => 0,
            Some(Support::Objects(count)) => count,
            // 0.07 · 100 is a hair over 7 in binary.
            Some(Support::Share(share)) => (share * objects as f64 - 1e-9).ceil() as usize,
        }
    }
}
