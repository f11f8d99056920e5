//! On which line each node stands.
//!
//! Every rule here looks only at the order and at the author's lines. So nodes that an automorphism
//! exchanges, such as conjugate subgroups, get the same rank.

use std::collections::HashMap;

use crate::lattice::{Edge, Node, Order, WithNodes};

/// The difference in rank from one level to the next. The rank in between is for the nodes of a
/// chain that is shorter than the one beside it.
pub const LEVEL: i32 = 2;
/// How often each node may move to the side on which it has more edges.
const TIGHTENINGS: usize = 8;

/// For each node, its rank. The lowest of each component is 0.
pub type Ranks = Vec<i32>;

/// The rankings that are worth drawing, of which the first has whole levels only. A graded order has
/// just one. `lines` has the author's line for some nodes, and must not contradict the order.
pub fn choices(order: &Order, lines: &[Option<usize>]) -> Vec<Ranks> {
    let graph = Graph::of(order, lines);
    let [low, high] = [false, true].map(|is_high| graph.tightened(is_high));
    let middle = low.iter().zip(&high).map(|(low, high)| (low + high) / 2).collect();
    let mut found = vec![low, middle, high];
    for walk in graph.walks() {
        let is_graded = graph.is_graded(&walk);
        for ranks in &mut found {
            walk.iter().filter(|_| is_graded).for_each(|&(class, rank)| ranks[class] = rank);
            let lowest = walk.iter().map(|&(class, _)| ranks[class]).min().unwrap_or(0);
            walk.iter().for_each(|&(class, _)| ranks[class] -= lowest);
        }
    }
    found.dedup();
    let of_nodes = |ranks: Ranks| graph.classes.iter().map(|&class| ranks[class]).collect();
    found.into_iter().map(of_nodes).collect()
}

/// Whether every edge rises by one level.
pub fn is_graded(ranks: &[i32], edges: &[Edge]) -> bool {
    edges.iter().all(|&(lower, upper)| ranks[upper] - ranks[lower] == LEVEL)
}

/// The covers between classes of nodes. The nodes on one of the author's lines are one class, which
/// is below that of the next line, and every other node is a class by itself.
struct Graph {
    classes: Vec<usize>,
    uppers: Vec<Vec<usize>>,
    lowers: Vec<Vec<usize>>,
    /// All classes, each after those below it.
    upwards: Vec<usize>,
}

impl Graph {
    fn of(order: &Order, lines: &[Option<usize>]) -> Self {
        let numbered = lines.iter().flatten().max().map_or(0, |last| last + 1);
        let mut unused = numbered..;
        let class = |node: Node| node.entry(lines).copied().flatten().or_else(|| unused.next());
        let classes: Vec<usize> = order.nodes().filter_map(class).collect();
        let count = unused.start;
        let (mut uppers, mut lowers) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let covers = order.edges.iter().map(|&(lower, upper)| (classes[lower], classes[upper]));
        for (lower, upper) in covers.chain((1..numbered).map(|line| (line - 1, line))) {
            uppers[lower].push(upper);
            lowers[upper].push(lower);
        }
        let mut waiting: Vec<usize> = lowers.iter().map(Vec::len).collect();
        let mut upwards: Vec<usize> = (0..count).filter(|&class| waiting[class] == 0).collect();
        let mut next = 0;
        while let Some(&class) = upwards.get(next) {
            for &upper in &uppers[class] {
                waiting[upper] -= 1;
                upwards.extend((waiting[upper] == 0).then_some(upper));
            }
            next += 1;
        }
        Self { classes, uppers, lowers, upwards }
    }

    /// Each component, as its classes with the ranks that a walk along its edges gives them.
    fn walks(&self) -> Vec<Vec<(usize, i32)>> {
        let (mut is_met, mut walks) = (vec![false; self.uppers.len()], Vec::new());
        for start in 0..is_met.len() {
            let (mut open, mut walk) = (vec![(start, 0)], Vec::new());
            while let Some((class, rank)) = open.pop() {
                if !std::mem::replace(&mut is_met[class], true) {
                    walk.push((class, rank));
                    open.extend(self.uppers[class].iter().map(|&upper| (upper, rank + LEVEL)));
                    open.extend(self.lowers[class].iter().map(|&lower| (lower, rank - LEVEL)));
                }
            }
            walks.extend((!walk.is_empty()).then_some(walk));
        }
        walks
    }

    /// Whether every edge of a component rises by one level with the ranks of its walk.
    fn is_graded(&self, walk: &[(usize, i32)]) -> bool {
        let ranks: HashMap<usize, i32> = walk.iter().copied().collect();
        walk.iter()
            .all(|&(class, rank)| self.uppers[class].iter().all(|v| ranks[v] == rank + LEVEL))
    }

    /// Each class as low as it can stand, or as high, unless the other way shortens its edges.
    fn tightened(&self, is_high: bool) -> Ranks {
        let (mut sequence, mut ranks) = (self.upwards.clone(), vec![0; self.uppers.len()]);
        let (behind, ahead) =
            if is_high { (&self.uppers, &self.lowers) } else { (&self.lowers, &self.uppers) };
        if is_high {
            sequence.reverse();
        }
        let least =
            |ranks: &Ranks, class: usize| behind[class].iter().map(|&v| ranks[v] + LEVEL).max();
        let most =
            |ranks: &Ranks, class: usize| ahead[class].iter().map(|&v| ranks[v] - LEVEL).min();
        sequence.iter().for_each(|&class| ranks[class] = least(&ranks, class).unwrap_or(0));
        // A tree that hangs from one class follows it, and so does not hold it back.
        let (mut holds, mut follows) = (vec![0; ranks.len()], vec![false; ranks.len()]);
        for &class in &sequence {
            holds[class] = behind[class].iter().filter(|&&other| !follows[other]).count();
            follows[class] = holds[class] == 0 && ahead[class].len() == 1;
        }
        for &class in (0..TIGHTENINGS).flat_map(|_| sequence.iter().rev()) {
            if ahead[class].len() > holds[class] {
                ranks[class] = most(&ranks, class).unwrap_or(ranks[class]);
            }
        }
        let top = ranks.iter().copied().max().unwrap_or(0);
        ranks.into_iter().map(|rank| if is_high { top - rank } else { rank }).collect()
    }
}

/// The lines of a drawing on levels: one for each rank that some node has, from the lowest.
#[derive(Clone)]
pub struct LevelLines {
    pub ranks: Ranks,
    /// For each node, the index of its line.
    pub of_nodes: Vec<usize>,
    /// For each line, its rank.
    pub heights: Vec<i32>,
    /// For each line, its nodes.
    pub rows: Vec<Vec<Node>>,
}

impl LevelLines {
    pub fn of(ranks: &[i32]) -> Self {
        let mut heights = ranks.to_vec();
        heights.sort_unstable();
        heights.dedup();
        let line = |rank: &i32| heights.partition_point(|height| height < rank);
        let of_nodes: Vec<usize> = ranks.iter().map(line).collect();
        let mut rows = vec![Vec::new(); heights.len()];
        of_nodes.iter().with_nodes().for_each(|(node, &line)| rows[line].push(node));
        Self { ranks: ranks.into(), of_nodes, heights, rows }
    }

    /// The lines that an edge passes between its ends.
    pub fn passed(&self, (lower, upper): Edge) -> std::ops::Range<usize> {
        self.of_nodes[lower] + 1..self.of_nodes[upper]
    }

    /// The share of an edge that is below a line.
    pub fn share(&self, (lower, upper): Edge, line: usize) -> f64 {
        let low = self.ranks[lower];
        f64::from(self.heights[line] - low) / f64::from(self.ranks[upper] - low)
    }

    /// The rank halfway between the lowest and the highest, doubled.
    pub fn double_middle(&self) -> i32 {
        self.heights[0] + self.heights[self.heights.len() - 1]
    }

    /// How many levels the highest line is above the lowest.
    pub fn span(&self) -> f64 {
        f64::from(self.heights[self.heights.len() - 1] - self.heights[0]) / f64::from(LEVEL)
    }

    /// The most nodes on one line.
    pub fn widest(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }
}
