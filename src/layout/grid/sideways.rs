//! The changes that keep each node on its line: a node goes a little way or to another's place, or
//! a part of its line does. Under a symmetry, each node's partner does the opposite.

use super::moves::{Move, Moves, Shift};
use crate::lattice::{Node, Order};
use crate::layout::grid_point::GridPoint;
use crate::layout::levels::ranks::LevelLines;
use crate::random::Random;

/// The percentage of proposals that start at one of the most crowded nodes.
const AIMED: usize = 30;

/// Proposes the changes of a drawing on levels.
pub struct Sideways {
    lines: LevelLines,
    /// For each node, the index of its move and its share in that move. A node on the axis of a
    /// symmetry has none.
    handles: Vec<Option<(usize, i32)>>,
    /// The usual cells from one node to the next.
    step: i32,
}

impl Sideways {
    /// Also returns the moves that it proposes: one for each node, or for each node and its
    /// partner.
    pub fn new(
        order: &Order,
        lines: &LevelLines,
        partners: Option<&[Node]>,
        step: f32,
    ) -> (Self, Moves) {
        let shift = |node: Node| {
            let mut shift: Shift = vec![0; order.len()];
            shift[node] = 1;
            partners.inspect(|partners| shift[partners[node]] = -1);
            (shift, vec![0; order.len()])
        };
        let leaders = order.nodes().filter(|&v| partners.is_none_or(|own| own[v] > v));
        let (moves, mut handles) = (Moves::new(order, leaders.map(shift)), vec![None; order.len()]);
        for (index, found) in moves.list.iter().enumerate() {
            for share in &found.nodes {
                handles[share.node()] = Some((index, share.x.into()));
            }
        }
        (Self { lines: lines.clone(), handles, step: (step.round() as i32).max(1) }, moves)
    }

    /// A random change, as moves with their steps. The list is empty if the change would move
    /// nothing.
    pub fn propose<'a>(
        &self,
        (order, moves): (&Order, &'a Moves),
        positions: &[GridPoint],
        crowded: &[Node],
        random: &mut Random,
    ) -> Vec<(&'a Move, GridPoint)> {
        let is_aimed = random.below(100) < AIMED;
        let node =
            if is_aimed { *random.pick(crowded) } else { Node::new(random.below(positions.len())) };
        let mut steps: Vec<(&Move, GridPoint)> = Vec::new();
        for (node, change) in self.changes(order, positions, node, random) {
            let Some((index, share)) = self.handles[node].filter(|_| change != 0) else { continue };
            let found = &moves.list[index];
            if !steps.iter().any(|step| std::ptr::eq(step.0, found)) {
                steps.push((found, [change * share, 0]));
            }
        }
        steps
    }

    /// Nodes with the cells that they are to go to the right.
    fn changes(
        &self,
        order: &Order,
        positions: &[GridPoint],
        node: Node,
        random: &mut Random,
    ) -> Vec<(Node, i32)> {
        let (x, row) = (|v: Node| positions[v][0], &self.lines.rows[self.lines.of_nodes[node]]);
        let (side, own) = (*random.pick(&[1, -1]), x(node));
        let way = side * (self.step / random.pick(&[1, 2, 2, 2, 4, 4, 8])).max(1);
        let covers = *random.pick(&[&order.upper_covers[node], &order.lower_covers[node]]);
        let mut sorted = row.clone();
        sorted.sort_by_key(|&v| side * x(v));
        let at = sorted.iter().position(|&v| v == node).unwrap_or(0);
        let ahead = &sorted[at..];
        let far = 1 + random.low_below(ahead.len() - 1);
        match (random.below(12), ahead.get(far)) {
            (0 | 1, Some(&other)) => vec![(node, x(other) - own), (other, own - x(other))],
            // The node takes a farther place, and those in between move up.
            (2, Some(&other)) => {
                let others =
                    ahead[..=far].windows(2).map(|pair| (pair[1], x(pair[0]) - x(pair[1])));
                [(node, x(other) - own)].into_iter().chain(others).collect()
            }
            (3, _) => ahead.iter().map(|&v| (v, way)).collect(),
            (4, _) => row.iter().map(|&v| (v, way)).collect(),
            // The line gets even gaps, a little wider or narrower than they are.
            (5, _) if row.len() > 1 => {
                let (first, last, gaps) =
                    (x(sorted[0]), x(sorted[row.len() - 1]), row.len() as i32 - 1);
                let gap = (last - first) / gaps + way * (random.below(3) as i32 - 1);
                let start = (first + last - gap * gaps) / 2;
                sorted.iter().zip(0..).map(|(&v, index)| (v, start + gap * index - x(v))).collect()
            }
            (6, _) if !covers.is_empty() => vec![(node, x(*random.pick(covers)) - own)],
            (7, _) if !covers.is_empty() => {
                vec![(node, covers.iter().map(|&v| x(v) - own).sum::<i32>() / covers.len() as i32)]
            }
            (8, _) if !covers.is_empty() => vec![(node, way), (*random.pick(covers), way)],
            _ => vec![(node, way)],
        }
    }
}
