//! How a lattice is put together from smaller ones. Each piece is a list of nodes, ascending.

use super::Order;

/// The summands of the order as a vertical sum, from the top. Each shares its bottom with the top
/// of the next.
pub fn vertical_summands(order: &Order) -> Vec<Vec<usize>> {
    let mut ends: Vec<usize> = (0..order.len()).filter(|&node| order.is_cut(node)).collect();
    ends.extend(order.bottom().is_none().then_some(order.len() - 1));
    ends.windows(2).map(|pair| (pair[0]..=pair[1]).collect()).collect()
}

/// The parts of one vertical `summand` as a horizontal sum: its connected components once its top
/// and bottom are removed.
pub fn horizontal_summands(order: &Order, summand: &[usize]) -> Vec<Vec<usize>> {
    let [top, .., bottom] = *summand else { return Vec::new() };
    if !order.is_cut(bottom) {
        return Vec::new();
    }
    let inner: Vec<usize> = (top + 1..bottom).collect();
    components(&inner, |a, b| order.comparable(a, b))
}

/// The factors of a direct product, each as the ideal that it is in the lattice.
pub fn factors(order: &Order) -> Vec<Vec<usize>> {
    if order.bottom().is_none() {
        return Vec::new();
    }
    // In the standard context of a product, an object has all attributes of the other factors.
    let lacked = |object: usize| {
        let mut lacked = order.filters[object].clone();
        lacked.toggle_range(..);
        lacked.ones().filter(|&node| order.upper_covers[node].len() == 1).collect()
    };
    let objects: Vec<usize> = order.join_irreducibles().collect();
    let lacks: Vec<fixedbitset::FixedBitSet> = objects.iter().map(|&g| lacked(g)).collect();
    let indices: Vec<usize> = (0..objects.len()).collect();
    let ideal = |members: Vec<usize>| {
        let top = members.iter().map(|&g| objects[g]).reduce(|a, b| order.join(a, b).unwrap_or(0));
        order.ideals[top.unwrap_or(0)].ones().collect()
    };
    components(&indices, |a, b| !lacks[a].is_disjoint(&lacks[b])).into_iter().map(ideal).collect()
}

/// The connected components of the order.
pub fn connected(order: &Order) -> Vec<Vec<usize>> {
    components(&Vec::from_iter(0..order.len()), |a, b| order.comparable(a, b))
}

fn components(items: &[usize], are_linked: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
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
