//! The two factors of a nested diagram, and the sites that they make.

use crate::context::{Context, Member};
use crate::figure::arrangement::Arranged;
use crate::figure::labels::{self, Kind, LabelText, PlacedLabel, Role};
use crate::figure::options::Options;
use crate::lattice::{Edge, Lattice, Node, WithNodes};
use crate::layout::quality::Drawing;

/// The index of the factor whose concepts are the boxes.
pub const OUTER: usize = 0;
/// The index of the factor that is drawn in each box.
pub const INNER: usize = 1;

/// One of the two lattices of a nested diagram, with its arrangement.
#[derive(Debug, Clone)]
pub struct Factor {
    /// The subcontext of all objects and the factor's own attributes.
    pub context: Context,
    /// The numbers of the factor's attributes in the whole context.
    pub attributes: Vec<usize>,
    pub arranged: Arranged,
    /// For each of its nodes, the concept of the whole lattice with the same extent.
    pub concepts: Vec<Node>,
    /// For each concept of the whole lattice, its node in this factor.
    pub nodes: Vec<Node>,
}

impl Factor {
    pub fn lattice(&self) -> &Lattice {
        &self.arranged.lattice
    }

    /// What one of its own objects or attributes is in the whole table.
    pub fn in_whole(&self, own: Member) -> Member {
        if own.kind == Kind::Objects { own } else { own.kind.member(self.attributes[own.index]) }
    }

    pub fn drawing(&self) -> Drawing<'_> {
        Drawing { points: &self.arranged.arrangement.points, edges: &self.lattice().order.edges }
    }
}

/// The two factors of a nested diagram, and how its sites and lines come from them.
#[derive(Debug, Clone)]
pub struct Nesting {
    pub factors: [Factor; 2],
    /// For each site but the boxes, its node in each factor.
    pub pairs: Vec<[Node; 2]>,
    /// How many of the `pairs` are concepts.
    pub full: usize,
    /// The lines between sites: those inside the boxes, and then those between them.
    pub edges: Vec<Edge>,
    /// The site of each pair, box by box.
    sites: Vec<Node>,
}

impl Nesting {
    pub fn new(factors: [Factor; 2]) -> Self {
        let nodes = factors.each_ref().map(|factor| &factor.nodes);
        let [boxes, inner] = factors.each_ref().map(|factor| factor.lattice().order.len());
        let mut pairs: Vec<[Node; 2]> =
            nodes[OUTER].iter().zip(nodes[INNER]).map(|(&i, &j)| [i, j]).collect();
        let mut known = vec![None; boxes * inner];
        pairs
            .iter()
            .with_nodes()
            .for_each(|(site, [i, j])| known[i.index() * inner + j.index()] = Some(site));
        let site = |(at, known): (usize, Option<Node>)| {
            known.unwrap_or_else(|| {
                pairs.push([at / inner, at % inner].map(Node::new));
                Node::new(pairs.len() - 1)
            })
        };
        let sites: Vec<Node> = known.into_iter().enumerate().map(site).collect();
        let [between, within] = factors.each_ref().map(|factor| factor.drawing().edges);
        let within =
            sites.chunks(inner).flat_map(|own| within.iter().map(|&(a, b)| (own[a], own[b])));
        let box_of = |node: Node| Node::new(sites.len() + node.index());
        let between = between.iter().map(|&(a, b)| (box_of(a), box_of(b)));
        let edges = within.chain(between).collect();
        Self { full: nodes[OUTER].len(), factors, pairs, edges, sites }
    }

    /// The edges inside the boxes.
    pub fn inner_edges(&self) -> &[Edge] {
        &self.edges[..self.edges.len() - self.factors[OUTER].drawing().edges.len()]
    }

    /// The node of the outer factor that a site is, or stands in.
    pub fn outer(&self, site: Node) -> Node {
        site.entry(&self.pairs)
            .map_or_else(|| Node::new(site.index() - self.pairs.len()), |pair| pair[OUTER])
    }

    /// Whether one site is at or below another in both factors. A box counts for all that it holds.
    pub fn le(&self, lower: Node, upper: Node) -> bool {
        let [outer, inner] = self.factors.each_ref().map(|factor| &factor.lattice().order);
        let pairs = lower.entry(&self.pairs).zip(upper.entry(&self.pairs));
        outer.le(self.outer(lower), self.outer(upper))
            && pairs.is_none_or(|(lower, upper)| inner.le(lower[INNER], upper[INNER]))
    }

    /// The labels, each under the concept that it means. Attributes are those of the factors.
    pub fn label_texts(
        &self,
        context: &Context,
        lattice: &Lattice,
        options: &Options,
    ) -> Vec<LabelText> {
        let of_factor = |(factor, role): (&Factor, Role)| {
            let label_text = |node: Node| {
                let members = labels::members(factor.lattice(), node, Kind::Attributes, options);
                let members = members.ones().map(|at| factor.attributes[at]);
                let names = labels::names(context, Kind::Attributes, members, options);
                let (node, kind) = (factor.concepts[node], Kind::Attributes);
                LabelText::new(node, kind, role, true, names)
            };
            factor.lattice().order.nodes().map(label_text).collect::<Vec<_>>()
        };
        let attributes = self.factors.iter().zip([Role::Outer, Role::Inner]).flat_map(of_factor);
        let all = labels::label_texts(context, lattice, options).into_iter();
        let objects = all.filter(|label_text| label_text.kind == Kind::Objects);
        attributes.filter(|label_text| !label_text.names.is_empty()).chain(objects).collect()
    }

    /// The site at which a label stands.
    pub fn site(&self, label_text: &LabelText) -> Node {
        let [outer, inner] = self.pairs[label_text.node];
        match label_text.role {
            Role::Outer => Node::new(self.pairs.len() + outer.index()),
            Role::Inner => self.sites[inner],
            _ => label_text.node,
        }
    }

    /// The concept that a label at its site means.
    pub fn concept(&self, label: &PlacedLabel) -> Node {
        match label.role {
            Role::Outer => self.factors[OUTER].concepts[self.outer(label.node)],
            Role::Inner => self.factors[INNER].concepts[self.pairs[label.node][INNER]],
            _ => label.node,
        }
    }
}
