//! Which edge of a diagram an `\edge` means.

use super::concept_name::{ConceptName, Resolver};
use super::labels::Kind;
use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::lattice::Node;

/// The number of the edge between two nodes, of which either may be the lower one.
pub fn between(resolver: Resolver, ends: [&ConceptName; 2]) -> Result<usize> {
    let (a, b) = (resolver.node(ends[0])?, resolver.node(ends[1])?);
    let order = &resolver.lattice.order;
    let (lower, upper) = if order.le(a, b) { (a, b) } else { (b, a) };
    order.edges.iter().position(|&edge| edge == (lower, upper)).ok_or_else(|| {
        let inner = order.upper_covers[lower].iter().find(|&&node| order.le(node, upper));
        let hint = match inner {
            _ if lower == upper => "both are the same node".into(),
            None => "neither lies below the other".into(),
            Some(&node) => format!(
                "{} lies between them, and edges only join an element to those that cover it",
                called(resolver, node)
            ),
        };
        let [a, b] = ends.map(|end| quoted(end.text()));
        Diagnostic::error(format!("there is no edge between {a} and {b}")).hint(hint)
    })
}

fn called(Resolver { context, lattice }: Resolver, node: Node) -> String {
    let own = |kind: Kind| lattice.own_members(kind, node).next();
    let member = own(Kind::Objects).or_else(|| own(Kind::Attributes));
    member.map_or(format!("node {node}"), |member| quoted(context.name(member)))
}
