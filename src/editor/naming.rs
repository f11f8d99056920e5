//! Finds the name by which a touch-up can refer to a concept, an object or an attribute.
//! Each candidate is parsed and resolved as it would be in a block, and is used only if it leads back.

use super::touch_up_line::TouchUpLine;

use crate::context::typed::spelled;
use crate::context::{Kind, Member};
use crate::document::Encoding;
use crate::figure::concept_name::{ConceptName, Resolver};
use crate::lattice::{Node, NodeSet};

/// A concept is named by at most this many objects or attributes. A longer list would say less to a
/// reader than the node's number.
const MOST_NAMES: usize = 4;

#[derive(Clone, Copy)]
pub struct Namer<'a> {
    pub resolver: Resolver<'a>,
    pub encoding: Encoding,
}

impl Namer<'_> {
    /// `obj=A` or `att=A`. `None` if the name is ambiguous, or the file's encoding cannot hold it.
    pub fn element(self, member: Member) -> Option<String> {
        let ((text, name), context) = (self.written(&[member])?, self.resolver.context);
        (context.name(self.resolver.element(&name)?) == context.name(member)).then_some(text)
    }

    /// The name of a concept. Objects and attributes are preferred to the node's number, because they
    /// still mean the same after the table has been edited.
    pub fn concept(self, node: Node) -> String {
        let order = &self.resolver.lattice.order;
        let end = [(order.top(), "top"), (order.bottom(), "bottom")]
            .into_iter()
            .find(|end| end.0 == Some(node));
        let mut kinds = [Kind::Objects, Kind::Attributes].into_iter();
        (kinds.clone().find_map(|kind| self.by_own_name(node, kind)))
            .or(end.map(|(_, word)| word.into()))
            .or_else(|| kinds.by_ref().rev().find_map(|kind| self.by_list(node, kind)))
            .unwrap_or_else(|| node.to_string())
    }

    /// What `\place` calls the label of this kind at a node: by names if it can, and else by number.
    pub fn label(self, node: Node, kind: Kind) -> String {
        let name = self.by_own_name(node, kind).or_else(|| self.by_list(node, kind));
        name.unwrap_or_else(|| node.to_string())
    }

    fn by_own_name(self, node: Node, kind: Kind) -> Option<String> {
        let mut own = self.resolver.lattice.own_members(kind, node).take(MOST_NAMES);
        own.find_map(|member| self.name_if_exact(node, &[member]))
    }

    /// Names a concept as a meet of attributes or a join of objects. They are chosen greedily: each
    /// rules out as many of the remaining other concepts as it can.
    fn by_list(self, node: Node, kind: Kind) -> Option<String> {
        /// Only so many members of an extent or an intent are tried, to bound the time.
        const MOST_TRIED: usize = 500;
        let concepts = &self.resolver.lattice.concepts;
        let side = |at: Node| {
            if kind == Kind::Objects { &concepts[at].extent } else { &concepts[at].intent }
        };
        let mut rivals = NodeSet::of(concepts.len(), |at| !side(node).is_subset(side(at)));
        let mut members = Vec::new();
        while !rivals.is_clear() && members.len() < MOST_NAMES {
            let left = |&member: &usize| rivals.nodes().filter(|&at| side(at)[member]).count();
            let best = side(node).ones().take(MOST_TRIED).min_by_key(left)?;
            rivals = NodeSet::of(concepts.len(), |at| rivals[at] && side(at)[best]);
            members.push(best);
        }
        members.sort_unstable();
        self.name_if_exact(
            node,
            &Vec::from_iter(members.into_iter().map(|index| kind.member(index))),
        )
    }

    /// The name made of these members, if a block would resolve it to this node.
    fn name_if_exact(self, node: Node, members: &[Member]) -> Option<String> {
        let (text, name) = self.written(members)?;
        (self.resolver.node(&name).ok()? == node).then_some(text)
    }

    /// The name made of these members, as text and as a block would read that text.
    fn written(self, members: &[Member]) -> Option<(String, ConceptName)> {
        let (context, kind) = (self.resolver.context, members.first()?.kind);
        let text = concept(
            kind,
            members.iter().map(|&member| spelled(context.name(member), context.notation)),
        );
        let line = TouchUpLine::parse(&format!("\\highlight{{{text}}}")).ok()?;
        // Two carets begin a character code, which TeX would read before any macro.
        (self.encoding.can_write(&text) && !text.contains("^^"))
            .then_some((text, line.touch_up.concept))
    }
}

/// Writes a concept name such as `obj=A` or `att={A, B}`. The `names` must be TeX already.
pub fn concept(kind: Kind, names: impl ExactSizeIterator<Item = String>) -> String {
    let (key, is_list) = (if kind == Kind::Objects { "obj" } else { "att" }, names.len() > 1);
    let braced =
        |name: String| if is_list && name.contains(',') { format!("{{{name}}}") } else { name };
    let names = names.map(braced).collect::<Vec<_>>().join(", ");
    if is_list { format!("{key}={{{names}}}") } else { format!("{key}={names}") }
}
