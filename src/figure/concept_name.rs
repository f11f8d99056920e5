//! How a touch-up names a concept, and which node that is.

use super::labels::Kind;
use crate::context::operations::set;
use crate::context::typed::Finder;
use crate::context::{AttributeId, Context, Member, ObjectId};
use crate::diagnostic::{Diagnostic, Result, Span, listed, quoted};
use crate::lattice::{Lattice, Node};

/// A concept as a touch-up names it.
#[derive(Debug, Clone)]
pub enum ConceptName {
    /// `top`, `bottom` or a node's number.
    Word(Span),
    /// The name of an element of an order by itself. In a concept lattice it is `top`, `bottom` or
    /// a number, or else the name of an object or an attribute.
    Bare(String, Span),
    /// The join of objects or the meet of attributes.
    Generated {
        kind: Kind,
        /// All that follows the `=`, which may be one name with commas in it.
        whole: (String, Span),
        parts: Vec<(String, Span)>,
    },
}

impl ConceptName {
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Word(_) | Self::Bare(..) => None,
            Self::Generated { kind, .. } => Some(*kind),
        }
    }

    /// The name as it is written, without `obj=` or `att=`.
    pub fn text(&self) -> &str {
        match self {
            Self::Word(word) => word.text(),
            Self::Bare(text, _) | Self::Generated { whole: (text, _), .. } => text,
        }
    }

    pub fn span(&self) -> &Span {
        match self {
            Self::Word(span) | Self::Bare(_, span) | Self::Generated { whole: (_, span), .. } => {
                span
            }
        }
    }
}

/// Finds the node, object or attribute that a name means in one context and its lattice.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub context: &'a Context,
    pub lattice: &'a Lattice,
}

impl Resolver<'_> {
    pub fn node(self, name: &ConceptName) -> Result<Node> {
        let (kind, whole, parts) = match name {
            ConceptName::Word(word) => return self.by_word(word),
            ConceptName::Bare(name, span) => return self.bare(name, span),
            ConceptName::Generated { kind, whole, parts } => (*kind, whole, parts),
        };
        let is_one_name = parts.is_empty() || !self.matches(kind, &whole.0).is_empty();
        let parts = if is_one_name { std::slice::from_ref(whole) } else { parts };
        let members = parts
            .iter()
            .map(|(name, span)| self.member(kind, name).map_err(|error| error.at(span)));
        let members: Vec<usize> = members.map(|member| Ok(member?.index)).collect::<Result<_>>()?;
        self.generated(kind, &members).ok_or_else(|| {
            Diagnostic::error(format!("the concept of {} is not in the diagram", quoted(&whole.0)))
                .at(&whole.1)
                .hint(match self.lattice.is_aoc {
                    true => "the diagram only has the concepts of single objects and attributes; `concepts=all` has every one",
                    false => "it has fewer objects than `min-support` asks for",
                })
        })
    }

    /// The one object or attribute that is named, with the place of its name.
    pub fn single(self, name: &ConceptName) -> Option<(Kind, &(String, Span))> {
        let ConceptName::Generated { kind, whole, parts } = name else { return None };
        (parts.len() <= 1 || !self.matches(*kind, &whole.0).is_empty()).then_some((*kind, whole))
    }

    /// The one object or attribute that is named, if the table has it.
    pub fn element(self, name: &ConceptName) -> Option<Member> {
        let (kind, (name, _)) = self.single(name)?;
        self.member(kind, name).ok()
    }

    /// The node of a name without `obj=` or `att=`. In an order a number is never that of a node,
    /// since elements are often numbers themselves.
    fn bare(self, name: &str, span: &Span) -> Result<Node> {
        let is_order = self.context.is_order;
        let [is_object, is_attribute] =
            [Kind::Objects, Kind::Attributes].map(|kind| !self.matches(kind, name).is_empty());
        let is_word =
            matches!(name, "top" | "bottom") || !is_order && name.parse::<usize>().is_ok();
        let of = |kind: Kind| {
            let whole = (name.into(), span.clone());
            self.node(&ConceptName::Generated { kind, whole, parts: Vec::new() })
        };
        match (is_object, is_attribute) {
            (true, _) if is_order => of(Kind::Objects),
            _ if is_word => self.by_word(span),
            _ if is_order => Err(self.finder(Kind::Objects).unknown("element", name).at(span)),
            (true, true) => Err(Diagnostic::error(format!("{} is ambiguous", quoted(name)))
                .at(span)
                .hint(format!("write `obj={name}` or `att={name}`"))),
            (true, false) => of(Kind::Objects),
            (false, true) => of(Kind::Attributes),
            (false, false) => self.by_word(span),
        }
    }

    fn by_word(self, word: &Span) -> Result<Node> {
        let order = &self.lattice.order;
        let node = match word.text() {
            "top" => order.top(),
            "bottom" => order.bottom(),
            number => number.parse().ok().and_then(|number| order.node(number)),
        };
        node.ok_or_else(|| {
            let top = if order.top().is_some() { "`top`, " } else { "" };
            let bottom = if order.bottom().is_some() { "`bottom`, " } else { "" };
            Diagnostic::error(format!("unknown concept {}", quoted(word.text()))).at(word).hint(
                format!(
                    "write `obj=NAME`, `att=NAME`, {top}{bottom}or a node number from 0 to {}",
                    order.len() - 1
                ),
            )
        })
    }

    fn generated(self, kind: Kind, members: &[usize]) -> Option<Node> {
        let concepts = &self.lattice.concepts;
        if kind == Kind::Attributes {
            let mut extent = set(self.context.objects.len(), |_| true);
            members.iter().for_each(|&m| extent.intersect_with(&self.context.columns[m]));
            return concepts.iter().position(|concept| concept.extent == extent).map(Node::new);
        }
        let is_shared =
            |&m: &usize| members.iter().all(|&g| self.context.has(ObjectId(g), AttributeId(m)));
        let intent: Vec<usize> = (0..self.context.attributes.len()).filter(is_shared).collect();
        self.generated(Kind::Attributes, &intent)
    }

    fn finder(&self, kind: Kind) -> Finder<'_> {
        Finder::new(self.context.names(kind), self.context.notation)
    }

    fn matches(self, kind: Kind, name: &str) -> Vec<usize> {
        self.finder(kind).find(name).into()
    }

    pub fn member(self, kind: Kind, name: &str) -> Result<Member> {
        let (noun, found) = (kind.noun(), self.matches(kind, name));
        let mut nodes: Vec<Option<Node>> =
            found.iter().map(|&index| self.generated(kind, &[index])).collect();
        nodes.sort_unstable();
        nodes.dedup();
        match nodes.len() {
            1 => Ok(kind.member(found[0])),
            0 => {
                let (other, key) = match kind {
                    Kind::Objects => (Kind::Attributes, "att"),
                    Kind::Attributes => (Kind::Objects, "obj"),
                };
                if !self.matches(other, name).is_empty() {
                    return Err(Diagnostic::error(format!("unknown {noun} {}", quoted(name)))
                        .hint(format!("it is an {}: write `{key}={name}`", other.noun())));
                }
                Err(self
                    .finder(kind)
                    .unknown(if self.context.is_order { "element" } else { noun }, name))
            }
            _ => Err(Diagnostic::error(format!(
                "{} is ambiguous: several {noun}s have this name",
                quoted(name)
            ))
            .hint(format!(
                "write the number of the node: {}",
                listed(nodes.iter().flatten().map(Node::to_string))
            ))),
        }
    }
}
