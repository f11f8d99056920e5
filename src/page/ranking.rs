//! Sorting by cost.

/// Puts the cheapest first, and keeps the order of equals. All callers share one sorting routine,
/// which keeps the editor's WebAssembly small.
pub fn sorted<T>(items: Vec<T>, cost: impl Fn(&T) -> f32) -> Vec<T> {
    let order = cheapest_first(&items.iter().map(cost).collect::<Vec<_>>());
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    order.into_iter().filter_map(|index| items[index].take()).collect()
}

#[inline(never)]
fn cheapest_first(costs: &[f32]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..costs.len()).collect();
    order.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
    order
}
