//! A finite ordered set, without the objects and attributes that it came from.

use super::{Node, NodeSet, WithNodes};

/// Two nodes of which the second covers the first: `(lower, upper)`.
pub type Edge = (Node, Node);

/// The edges as pairs of numbers, for the public interface and the editor's page.
pub fn numbered(edges: &[Edge]) -> Vec<(usize, usize)> {
    edges.iter().map(|&(lower, upper)| (lower.index(), upper.index())).collect()
}

/// A finite ordered set. Its nodes are numbered along a linear extension from the top, so a greater
/// node has a smaller number.
#[derive(Debug, Clone)]
pub struct Order {
    /// For each node, itself and all above it.
    pub filters: Vec<NodeSet>,
    /// For each node, itself and all below it.
    pub ideals: Vec<NodeSet>,
    pub upper_covers: Vec<Vec<Node>>,
    pub lower_covers: Vec<Vec<Node>>,
    /// The covering pairs, sorted.
    pub edges: Vec<Edge>,
}

impl Order {
    pub fn from_ideals(ideals: Vec<NodeSet>) -> Self {
        let len = ideals.len();
        let (mut upper_covers, mut lower_covers) = (vec![Vec::new(); len], vec![Vec::new(); len]);
        let mut filters = vec![NodeSet::empty(len); len];
        for node in Node::all(len) {
            let mut filter = NodeSet::empty(len);
            filter.insert(node);
            upper_covers[node].iter().for_each(|&upper: &Node| filter.union_with(&filters[upper]));
            filters[node] = filter;

            let mut rest = ideals[node].clone();
            rest.remove(node);
            while let Some(lower) = rest.first() {
                lower_covers[node].push(lower);
                upper_covers[lower].push(node);
                rest.difference_with(&ideals[lower]);
            }
        }
        let edges =
            Node::all(len).flat_map(|v| upper_covers[v].iter().map(move |&u| (v, u))).collect();
        Self { filters, ideals, upper_covers, lower_covers, edges }
    }

    /// The order that `edges` generate. Each must have its upper node numbered before its lower.
    pub fn from_edges(len: usize, edges: impl IntoIterator<Item = Edge>) -> Self {
        let mut edges: Vec<Edge> = edges.into_iter().collect();
        edges.sort_unstable_by_key(|&(_, upper)| std::cmp::Reverse(upper));
        let mut ideals = vec![NodeSet::empty(len); len];
        ideals.iter_mut().with_nodes().for_each(|(node, ideal)| ideal.insert(node));
        for (lower, upper) in edges {
            let (early, late) = ideals.split_at_mut(lower.index());
            early[upper].union_with(&late[0]);
        }
        Self::from_ideals(ideals)
    }

    pub fn len(&self) -> usize {
        self.ideals.len()
    }

    /// All nodes, each before those below it.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + Clone + use<> {
        Node::all(self.len())
    }

    /// The node with this number, if there is one.
    pub fn node(&self, number: usize) -> Option<Node> {
        (number < self.len()).then_some(Node::new(number))
    }

    /// The node with the greatest number, which is the bottom if there is one. The order must not
    /// be empty.
    pub fn last(&self) -> Node {
        Node::new(self.len() - 1)
    }

    /// Whether `lower ≤ upper`.
    pub fn le(&self, lower: Node, upper: Node) -> bool {
        self.filters[lower].contains(upper)
    }

    pub fn comparable(&self, a: Node, b: Node) -> bool {
        self.le(a, b) || self.le(b, a)
    }

    /// Whether every other node is above or below this one.
    pub fn is_cut(&self, node: Node) -> bool {
        self.filters[node].count_ones(..) + self.ideals[node].count_ones(..) > self.len()
    }

    /// Whether each of these nodes is above the next.
    pub fn is_chain(&self, nodes: &[Node]) -> bool {
        nodes.windows(2).all(|pair| self.le(pair[1], pair[0]))
    }

    /// Whether the diagram is a tree with its root at the top or at the bottom.
    pub fn is_rooted_tree(&self) -> bool {
        self.edges.len() + 1 == self.len() && self.top().or(self.bottom()).is_some()
    }

    /// Whether an edge is the only way up from its lower end and the only way down from its upper end.
    pub fn is_chain_edge(&self, (lower, upper): Edge) -> bool {
        self.upper_covers[lower].len() == 1 && self.lower_covers[upper].len() == 1
    }

    /// Each node with its lower covers, and again with its upper covers, where those are several.
    pub fn branchings(&self) -> impl Iterator<Item = (Node, &Vec<Node>)> {
        let sides =
            self.nodes().flat_map(|v| [(v, &self.lower_covers[v]), (v, &self.upper_covers[v])]);
        sides.filter(|(_, covers)| covers.len() > 1)
    }

    /// The greatest node. Only an order that is no lattice can lack one.
    pub fn top(&self) -> Option<Node> {
        self.ideals.first()?.is_full().then_some(Node::FIRST)
    }

    /// The least node. An iceberg lattice may have none.
    pub fn bottom(&self) -> Option<Node> {
        let last = self.nodes().next_back()?;
        self.filters[last].is_full().then_some(last)
    }

    pub fn join(&self, a: Node, b: Node) -> Option<Node> {
        let bounds = &self.filters[a] & &self.filters[b];
        bounds.last().filter(|&least| self.filters[least] == bounds)
    }

    pub fn meet(&self, a: Node, b: Node) -> Option<Node> {
        let bounds = &self.ideals[a] & &self.ideals[b];
        bounds.first().filter(|&greatest| self.ideals[greatest] == bounds)
    }

    /// Whether the order is a lattice. Given a bottom, it is enough that any two upper covers of
    /// one node have a join.
    pub fn is_lattice(&self) -> bool {
        self.bottom().is_some()
            && self.upper_covers.iter().all(|covers| {
                let joins_earlier =
                    |i: usize| covers[..i].iter().all(|&b| self.join(covers[i], b).is_some());
                (0..covers.len()).all(joins_earlier)
            })
    }

    /// The objects of the standard context: the nodes that are not the join of their lower covers. In
    /// an order that is no lattice they are those of its completion.
    pub fn join_irreducibles(&self) -> impl Iterator<Item = Node> {
        self.nodes().filter(|&v| is_irreducible(v, &self.lower_covers[v], &self.filters))
    }

    /// The attributes of the standard context.
    pub fn meet_irreducibles(&self) -> impl Iterator<Item = Node> {
        self.nodes().filter(|&v| is_irreducible(v, &self.upper_covers[v], &self.ideals))
    }

    /// For each node, the number of edges in the longest chain up to the top.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths = vec![0; self.len()];
        for &(lower, upper) in &self.edges {
            depths[lower] = depths[lower].max(depths[upper] + 1);
        }
        depths
    }

    /// The number of nodes in a longest chain.
    pub fn levels(&self) -> usize {
        self.depths().into_iter().max().unwrap_or(0) + 1
    }

    /// The order among these nodes, which must be ascending.
    pub fn restricted(&self, nodes: &[Node]) -> Self {
        let ideal = |&upper: &Node| NodeSet::of(nodes.len(), |own| self.le(nodes[own], upper));
        Self::from_ideals(nodes.iter().map(ideal).collect())
    }

    /// This order with node `v` called `number[v]`, which must be a linear extension again.
    pub fn renumbered(&self, number: &[Node]) -> Self {
        Self::from_edges(self.len(), self.edges.iter().map(|&(a, b)| (number[a], number[b])))
    }
}

/// Whether the `covers` on one side of a node have a common bound that is no bound of the node.
/// `bounds` holds each node's filter for lower covers, and its ideal for upper covers.
fn is_irreducible(node: Node, covers: &[Node], bounds: &[NodeSet]) -> bool {
    let [first, rest @ ..] = covers else { return !bounds[node].is_full() };
    let common = |at: usize| {
        rest.iter().fold(bounds[*first].as_slice()[at], |word, &v| word & bounds[v].as_slice()[at])
    };
    bounds[node].as_slice().iter().enumerate().any(|(at, &own)| common(at) != own)
}

/// The inverse of a permutation: the place of each item in `sequence`.
pub fn places(sequence: &[impl Copy + Into<usize>]) -> Vec<usize> {
    let mut places = vec![0; sequence.len()];
    sequence.iter().enumerate().for_each(|(place, &item)| places[item.into()] = place);
    places
}

/// The inverse of a permutation of the nodes.
pub fn inverse(image: &[Node]) -> Vec<Node> {
    places(image).into_iter().map(Node::new).collect()
}
