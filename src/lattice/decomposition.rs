//! How a lattice is put together from smaller ones. Each piece is a list of nodes, ascending.

use super::{Node, Order};

/// The summands of the order as a vertical sum, from the top. Each shares its bottom with the top
/// of the next.
pub fn vertical_summands(order: &Order) -> Vec<Vec<Node>> {
    let mut ends: Vec<Node> = order.nodes().filter(|&node| order.is_cut(node)).collect();
    ends.extend(order.bottom().is_none().then_some(order.last()));
    ends.windows(2)
        .map(|pair| Node::range(pair[0].index()..pair[1].index() + 1).collect())
        .collect()
}

/// The parts of one vertical `summand` as a horizontal sum: its connected components once its top
/// and bottom are removed.
pub fn horizontal_summands(order: &Order, summand: &[Node]) -> Vec<Vec<Node>> {
    let [top, .., bottom] = *summand else { return Vec::new() };
    if !order.is_cut(bottom) {
        return Vec::new();
    }
    let inner: Vec<Node> = Node::range(top.index() + 1..bottom.index()).collect();
    components(&inner, |a, b| order.comparable(a, b))
}

/// The factors of a direct product, each as the ideal that it is in the lattice.
pub fn factors(order: &Order) -> Vec<Vec<Node>> {
    if order.bottom().is_none() {
        return Vec::new();
    }
    // In the standard context of a product, an object has all attributes of the other factors.
    let lacked = |object: Node| {
        let lacked = order.filters[object].clone().complement();
        let lacked = lacked.nodes().filter(|&node| order.upper_covers[node].len() == 1);
        lacked.map(Node::index).collect()
    };
    let objects: Vec<Node> = order.join_irreducibles().collect();
    let lacks: Vec<fixedbitset::FixedBitSet> = objects.iter().map(|&g| lacked(g)).collect();
    let indices: Vec<usize> = (0..objects.len()).collect();
    let ideal = |members: Vec<usize>| {
        let top = members
            .iter()
            .map(|&g| objects[g])
            .reduce(|a, b| order.join(a, b).unwrap_or(Node::FIRST));
        order.ideals[top.unwrap_or(Node::FIRST)].nodes().collect()
    };
    components(&indices, |a, b| !lacks[a].is_disjoint(&lacks[b])).into_iter().map(ideal).collect()
}

/// The connected components of the order.
pub fn connected(order: &Order) -> Vec<Vec<Node>> {
    components(&Vec::from_iter(order.nodes()), |a, b| order.comparable(a, b))
}

fn components<T: Copy + Ord>(items: &[T], are_linked: impl Fn(T, T) -> bool) -> Vec<Vec<T>> {
    let (mut rest, mut found) = (items.to_vec(), Vec::new());
    while !rest.is_empty() {
        let (mut members, mut visited) = (vec![rest.remove(0)], 0);
        while let Some(&member) = members.get(visited) {
            members.extend(rest.extract_if(.., |other| are_linked(member, *other)));
            visited += 1;
        }
        members.sort_unstable();
        found.push(members);
    }
    found
}
