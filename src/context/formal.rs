//! The formal context: objects, attributes, and the incidence relation between them.

use std::collections::HashSet;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::diagnostic::{Diagnostic, Result, counted, listed, quoted};

/// The most cells (objects times attributes) in a context. A sparse format can describe a table far
/// larger than its file, and this many cells take 125 MB as bits.
const MOST_CELLS: usize = 1_000_000_000;
/// The most objects and attributes together. Each costs about a hundred bytes, however few cells it
/// has.
const MOST_NAMES: usize = 5_000_000;

/// Whether the names of a context are plain text or TeX.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Notation {
    /// Every character stands for itself, as in a data file.
    #[default]
    Text,
    /// The names are TeX code, as in a block of a document.
    Tex,
}

/// One of the two sides of a context.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Attributes,
    Objects,
}

impl Kind {
    pub fn member(self, index: usize) -> Member {
        Member { kind: self, index }
    }

    pub fn noun(self) -> &'static str {
        if self == Self::Objects { "object" } else { "attribute" }
    }
}

/// The index of an object, which is a row of the cross table.
#[derive(Debug, Clone, Copy)]
pub struct ObjectId(pub usize);

/// The index of an attribute, which is a column of the cross table.
#[derive(Debug, Clone, Copy)]
pub struct AttributeId(pub usize);

/// An object or an attribute, for code that treats both alike.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Member {
    pub kind: Kind,
    pub index: usize,
}

/// A formal context (G, M, I), with the names of its objects and attributes.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Context {
    pub title: String,
    pub objects: Vec<String>,
    pub attributes: Vec<String>,
    /// The extent of each attribute: the set of the objects that have it.
    pub columns: Vec<FixedBitSet>,
    /// For each attribute, the name of the many-valued column that it was scaled from. The list is
    /// empty if the context was not scaled.
    pub origins: Vec<String>,
    /// For each attribute, its place in the scale of its column. An entry is `None` if the scale
    /// implies nothing among its attributes, as with `binary` and `list`. The list is empty if the
    /// context was not scaled.
    pub scales: Vec<Option<ScaleAttribute>>,
    pub notation: Notation,
    /// Whether this is the context (P, P, ≤) of an ordered set.
    pub is_order: bool,
    /// Whether the data does not name the objects, so that dimtex has numbered them.
    pub has_numbered_objects: bool,
}

/// One attribute of a conceptual scale. The scale is itself a context, whose objects stand for all
/// the values that its column could hold.
#[derive(Debug, Clone, PartialEq)]
pub struct ScaleAttribute {
    /// The extent of each of the scale's attributes. The attributes of one column share this `Arc`.
    pub extents: Arc<[FixedBitSet]>,
    pub index: usize,
}

impl Context {
    /// A context without crosses.
    pub fn blank(objects: Vec<String>, attributes: Vec<String>) -> Result<Self> {
        check_size(objects.len(), attributes.len())?;
        let columns = vec![FixedBitSet::with_capacity(objects.len()); attributes.len()];
        Ok(Self { objects, attributes, columns, ..Self::default() })
    }

    /// A context without crosses, for data that does not name its objects.
    pub fn unnamed(objects: usize, attributes: Vec<String>) -> Result<Self> {
        Ok(Self { has_numbered_objects: true, ..Self::blank(numbered(objects), attributes)? })
    }

    /// The context with objects and attributes exchanged.
    pub fn transposed(&self) -> Self {
        Self {
            title: self.title.clone(),
            objects: self.attributes.clone(),
            attributes: self.objects.clone(),
            columns: self.rows(),
            origins: Vec::new(),
            scales: Vec::new(),
            has_numbered_objects: false,
            ..*self
        }
    }

    pub fn names(&self, kind: Kind) -> &[String] {
        if kind == Kind::Objects { &self.objects } else { &self.attributes }
    }

    pub fn name(&self, Member { kind, index }: Member) -> &str {
        &self.names(kind)[index]
    }

    pub fn cross(&mut self, ObjectId(object): ObjectId, AttributeId(attribute): AttributeId) {
        self.columns[attribute].insert(object);
    }

    pub fn has(&self, ObjectId(object): ObjectId, AttributeId(attribute): AttributeId) -> bool {
        self.columns[attribute].contains(object)
    }

    /// An object's row of the cross table, with `x` for a cross and `.` for none.
    pub fn marks(&self, object: usize) -> String {
        (0..self.attributes.len())
            .map(|m| if self.has(ObjectId(object), AttributeId(m)) { 'x' } else { '.' })
            .collect()
    }

    /// A warning for the objects, and one for the attributes, if any of them share a name.
    pub fn repeated_names(&self) -> impl Iterator<Item = Diagnostic> {
        let sides = [("object", "rows", &self.objects), ("attribute", "columns", &self.attributes)];
        sides.into_iter().filter_map(|(kind, lines, names)| {
            let (mut seen, mut told) = (HashSet::new(), HashSet::new());
            let repeated = names.iter().filter(|name| !name.is_empty() && !seen.insert(*name));
            let list = listed(repeated.filter(|name| told.insert(*name)).map(|name| quoted(name)));
            (!list.is_empty()).then(|| {
                Diagnostic::warning(format!("repeated {kind} name: {list}"))
                    .hint(format!("they stay separate {lines}; rename one to tell them apart"))
            })
        })
    }
}

/// The names "1", "2", … for `count` objects or attributes that have none of their own.
pub fn numbered(count: usize) -> Vec<String> {
    (1..=count).map(|number| number.to_string()).collect()
}

/// Refuses a context that would take too much memory. Readers call it before they allocate.
pub fn check_size(objects: usize, attributes: usize) -> Result<()> {
    if objects.saturating_mul(attributes) > MOST_CELLS
        || objects.saturating_add(attributes) > MOST_NAMES
    {
        return Err(Diagnostic::error(format!(
            "the table is too large, with at least {} and {}",
            counted(objects, "object"),
            counted(attributes, "attribute")
        ))
        .hint(format!("the limits are {MOST_CELLS} cells and {MOST_NAMES} names")));
    }
    Ok(())
}
