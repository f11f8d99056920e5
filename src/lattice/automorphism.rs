//! Symmetries of an order, found by colour refinement.
//!
//! Each node gets a colour that hashes what the order looks like from there. Nodes that an
//! automorphism exchanges keep equal colours; singling one of them out and refining again tells
//! more of them apart.

use super::{Node, Order, WithNodes, inverse, places};

/// A colour for each node.
type Colours = Vec<u64>;

/// SplitMix64's finaliser: any well-mixing function with a fixed definition would do.
pub fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}

fn sorted(colours: &Colours) -> Colours {
    let mut sorted = colours.clone();
    sorted.sort_unstable();
    sorted
}

/// Refines until no class splits. Each round passes colours down the covers and up again.
fn refined(order: &Order, colours: Colours) -> Colours {
    refined_as(order, colours, false)
}

/// Refines the colours until no class splits. With `is_dual`, the order is taken upside down.
fn refined_as(order: &Order, mut colours: Colours, is_dual: bool) -> Colours {
    let mut classes = 0;
    loop {
        let mut absorb = |node: Node, covers: &[Node]| {
            let around = covers.iter().fold(0, |sum: u64, &v| sum.wrapping_add(colours[v]));
            colours[node] = mix(mix(colours[node]) ^ around);
        };
        for is_upwards in [is_dual, !is_dual] {
            if is_upwards {
                order.nodes().rev().for_each(|node| absorb(node, &order.lower_covers[node]));
            } else {
                order.nodes().for_each(|node| absorb(node, &order.upper_covers[node]));
            }
        }
        let now = sorted(&colours).chunk_by(PartialEq::eq).count();
        if now <= classes || now == order.len() {
            return colours;
        }
        classes = now;
    }
}

/// A node whose colour another shares, from the smallest such class.
fn undecided(colours: &Colours) -> Option<Node> {
    let sorted = sorted(colours);
    let class = sorted.chunk_by(PartialEq::eq).filter(|c| c.len() > 1).min_by_key(|c| c.len())?;
    colours.iter().position(|&colour| colour == class[0]).map(Node::new)
}

/// Node numbers that depend on the order's structure alone, not on how its context was written.
///
/// This is exact whenever nodes of one colour are exchanged by an automorphism, which fails only
/// for highly regular orders. Those still get a valid numbering.
pub fn canonical_numbers(order: &Order) -> Vec<Node> {
    let mut colours = refined(order, vec![0; order.len()]);
    while let Some(node) = undecided(&colours) {
        colours = singled_out(order, &colours, node);
    }
    let depths = order.depths();
    let mut nodes: Vec<Node> = order.nodes().collect();
    nodes.sort_by_key(|&node| (depths[node], colours[node]));
    inverse(&nodes)
}

/// Automorphisms that generate all the others, as far as a number of steps finds them.
///
/// One node after the other is singled out. For each node that could take its place while the
/// earlier ones stay, there is one automorphism that does so, and leaves much else in place.
pub fn generators(order: &Order) -> Vec<Vec<Node>> {
    /// The search stops when it has found this many automorphisms.
    const MOST_GENERATORS: usize = 500;
    /// The budget of the search. Each refinement is counted as one visit to every edge.
    const EDGE_VISITS: usize = 1_000_000;
    let (mut found, mut steps) = (Vec::new(), EDGE_VISITS / (order.edges.len() + 1));
    let mut colours = refined(order, vec![0; order.len()]);
    while let Some(node) = undecided(&colours) {
        let fixed = singled_out(order, &colours, node);
        for other in order.nodes().filter(|&other| other > node && colours[other] == colours[node])
        {
            if steps == 0 || found.len() == MOST_GENERATORS {
                return found;
            }
            let moved = singled_out(order, &colours, other);
            found.extend(completed(order, fixed.clone(), moved, &mut steps));
        }
        colours = fixed;
    }
    found
}

fn singled_out(order: &Order, colours: &Colours, node: Node) -> Colours {
    let mut colours = colours.clone();
    colours[node] = mix(colours[node]);
    refined(order, colours)
}

/// An automorphism that takes each node to one whose colour in `to` is its own in `from`.
fn completed(
    order: &Order,
    mut from: Colours,
    mut to: Colours,
    steps: &mut usize,
) -> Option<Vec<Node>> {
    loop {
        *steps = steps.checked_sub(1)?;
        // Within a colour, nodes that have it in both are paired first, each with itself.
        let by_colour = |colours: &Colours| {
            let mut nodes: Vec<Node> = order.nodes().collect();
            nodes.sort_by_key(|&node| (colours[node], from[node] != to[node]));
            nodes
        };
        let (sources, targets) = (places(&by_colour(&from)), by_colour(&to));
        let image: Vec<Node> = sources.into_iter().map(|place| targets[place]).collect();
        if is_automorphism(order, &image) {
            return Some(image);
        }
        let node = undecided(&from)?;
        (from, to) = (singled_out(order, &from, node), singled_out(order, &to, image[node]));
    }
}

fn is_automorphism(order: &Order, image: &[Node]) -> bool {
    order.edges.iter().all(|&(a, b)| order.edges.binary_search(&(image[a], image[b])).is_ok())
}

/// An automorphism of order 2 that a mirror could show, as each node's partner.
///
/// Partners are tried in the order of `mismatch`, so a drawing can ask for the symmetry that it
/// nearly has. The search gives up after a number of steps.
pub fn reflection(order: &Order, mismatch: impl Fn(Node, Node) -> f64) -> Option<Vec<Node>> {
    // Fixed nodes lie on the axis, where two edges from one node would run along each other.
    let admits = |partners: &[Option<Node>]| {
        let is_fixed = |node: Node| partners[node] == Some(node);
        let one_at_most = |covers: &[Node]| covers.iter().filter(|&&v| is_fixed(v)).count() <= 1;
        order.nodes().filter(|&node| is_fixed(node)).all(|node| {
            one_at_most(&order.upper_covers[node]) && one_at_most(&order.lower_covers[node])
        })
    };
    let colours = [(); 2].map(|()| vec![0; order.len()]);
    involution(order, Involution { is_dual: false, colours, mismatch, admits })
}

/// The conditions on an involution: a map from each node to a partner, which is its own inverse.
pub struct Involution<M, A> {
    /// Whether the map is to reverse the order.
    pub is_dual: bool,
    /// A node's colour in the first list must equal its partner's colour in the second.
    pub colours: [Vec<u64>; 2],
    /// How badly two nodes suit each other. A node's partners are tried from the least mismatch.
    pub mismatch: M,
    /// Whether the partners that are known so far are acceptable.
    pub admits: A,
}

/// Each node's partner under a `wanted` involution, if the search finds one within its budget.
pub fn involution<M: Fn(Node, Node) -> f64, A: Fn(&[Option<Node>]) -> bool>(
    order: &Order,
    wanted: Involution<M, A>,
) -> Option<Vec<Node>> {
    let [from, to] = wanted.colours.clone();
    let (from, to) = (refined(order, from), refined_as(order, to, wanted.is_dual));
    wanted.extend(order, &from, &to, &mut (64 + order.len()).min(600))
}

impl<M: Fn(Node, Node) -> f64, A: Fn(&[Option<Node>]) -> bool> Involution<M, A> {
    /// Looks for a map that takes each node to one whose colour in `to` is its own in `from`.
    fn extend(
        &self,
        order: &Order,
        from: &Colours,
        to: &Colours,
        steps: &mut usize,
    ) -> Option<Vec<Node>> {
        let partners = forced_partners(from, to).filter(|partners| (self.admits)(partners))?;
        let Some(node) = undecided(from) else {
            let partners: Vec<Node> = partners.into_iter().flatten().collect();
            return self.holds(order, &partners).then_some(partners);
        };
        let mut choices: Vec<Node> = order.nodes().filter(|&v| to[v] == from[node]).collect();
        choices.sort_by(|&a, &b| (self.mismatch)(node, a).total_cmp(&(self.mismatch)(node, b)));
        for partner in choices {
            *steps = steps.checked_sub(1)?;
            let single_out = |colours: &Colours, first: Node, second: Node, is_dual: bool| {
                let mut colours = colours.clone();
                colours[first] = mix(colours[first] ^ 1);
                colours[second] = mix(colours[second] ^ 2);
                refined_as(order, colours, is_dual)
            };
            let from = single_out(from, node, partner, false);
            let to = single_out(to, partner, node, self.is_dual);
            if let Some(found) = self.extend(order, &from, &to, steps) {
                return Some(found);
            }
        }
        None
    }

    fn holds(&self, order: &Order, partners: &[Node]) -> bool {
        let keeps = |&(lower, upper): &(Node, Node)| {
            let (a, b) = (partners[lower], partners[upper]);
            order.edges.binary_search(&if self.is_dual { (b, a) } else { (a, b) }).is_ok()
        };
        order.nodes().all(|node| partners[partners[node]] == node) && order.edges.iter().all(keeps)
    }
}

/// The partner of each node that is alone in its colour, or `None` if the colourings disagree.
fn forced_partners(from: &Colours, to: &Colours) -> Option<Vec<Option<Node>>> {
    let by_colour = |colours: &Colours| {
        let mut nodes: Vec<(u64, Node)> =
            colours.iter().copied().with_nodes().map(|(node, colour)| (colour, node)).collect();
        nodes.sort_unstable();
        nodes
    };
    let pairs: Vec<_> = by_colour(from).into_iter().zip(by_colour(to)).collect();
    let mut partners = vec![None; from.len()];
    for class in pairs.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
        if class.iter().any(|(a, b)| a.0 != b.0) {
            return None;
        }
        if let [((_, node), (_, partner))] = class {
            partners[*node] = Some(*partner);
        }
    }
    Some(partners)
}
