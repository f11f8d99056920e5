//! What makes a drawing on levels look regular. Its heights are given, so only the x coordinates
//! count. They are measured in *steps*, the usual distance from one node of a line to the next,
//! which a page may stretch.

use libm::logf;

use super::stats::DrawingStats;
use crate::lattice::{Edge, Node, Order};
use crate::layout::grid_point::GridPoint;
use crate::layout::levels::ranks::LevelLines;
use crate::layout::levels::starts::STEP;

/// Weight of the logarithm of the mean squared run of an edge, which keeps related nodes together.
const RUNS: f32 = 1.3;
/// A mean squared run, in squared steps, below which edges gain little by being more upright.
const SHORT_RUN: f32 = 0.3;
/// Weight of the logarithm of the number of different edge vectors. Parallel edges look planned.
const KINDS: f32 = 0.6;
/// Weight of the logarithm of the number of different x coordinates. Nodes in columns look planned.
const COLUMNS: f32 = 0.5;
/// Cost of each node whose gaps to the left and to the right differ, divided by the square root of
/// the number of nodes.
const UNEVEN_GAPS: f32 = 1.2;
/// Cost of two neighbours that are closer than the room they need: a fixed part, and the weight of
/// the share that is missing.
const SQUEEZE: [f32; 2] = [0.3, 5.0];
/// Weight of the share of nodes that stand at neither a whole nor a half step, where steps are
/// even.
const OFF_STEP: f32 = 0.7;
/// Cost of a long edge that passes the end of a line too closely, times the share of the wanted
/// distance that is missing. It opens a pentagon, which would otherwise look like a chain with a
/// bulge.
const NARROW_DETOUR: f32 = 2.0;
/// The wanted distance of such an edge from the line's last node, as a multiple of that node's
/// reach.
const DETOUR_REACHES: f32 = 1.5;
/// Cost of each two neighbours that have changed places since their sequence was settled.
const EXCHANGED: f32 = 0.25;
/// Weight of the mean distance, in steps, from the middle of a line to that of the drawing. The
/// second weight holds where leaning is natural, as in a fence or a product of unequal chains.
const OFF_AXIS: [f32; 2] = [3.5, 0.5];
/// Weight of the mean distance, in steps, from a node to the middle of its covers on either side.
const OFF_CENTRE: f32 = 0.8;
/// Weight of the share of edges that lean although they are the only way up and the only way down.
const LEANING_CHAINS: f32 = 2.5;
/// Weight of the logarithm of the width over the most that the page has room for. Long edges that
/// make a detour cross less and pass no node, but leave the nodes that much less room.
const TOO_WIDE: f32 = 10.0;
/// If more long edges than this pass a line, they are ignored in finding its middle.
const MOST_PASSING: usize = 4;

/// The cost of irregularity in the drawings of one order on given levels.
#[derive(Clone)]
pub struct Evenness {
    rows: Vec<LevelRow>,
    /// For each node, the cells that it needs to either side.
    reaches: Vec<f32>,
    /// The usual cells from one node to the next: twice the mean reach.
    pub step: f32,
    /// Each node with its covers on one side, if it has several there.
    branchings: Vec<(Node, Vec<Node>)>,
    chain_edges: Vec<Edge>,
    edges: f32,
    may_lean: bool,
    /// Whether the nodes of each row are listed in the sequence that they should keep.
    is_settled: bool,
    /// The most cells from the leftmost node to the rightmost that the page has room for.
    most_width: f32,
}

/// The nodes of one line.
#[derive(Clone)]
struct LevelRow {
    nodes: Vec<Node>,
    /// The long edges that pass the line, each with the share of the edge that is below it.
    passing: Vec<(Edge, f32)>,
}

impl Evenness {
    pub fn new(order: &Order, lines: &LevelLines, reaches: Vec<f32>) -> Self {
        let row = |(line, nodes): (usize, &Vec<Node>)| {
            let passing = order.edges.iter().filter(|&&edge| lines.passed(edge).contains(&line));
            let passing = passing.map(|&edge| (edge, lines.share(edge, line) as f32));
            let passing = Some(Vec::from_iter(passing.take(MOST_PASSING + 1)));
            let passing = passing.filter(|own| own.len() <= MOST_PASSING).unwrap_or_default();
            LevelRow { nodes: nodes.clone(), passing }
        };
        Self {
            rows: lines.rows.iter().enumerate().map(row).collect(),
            step: 2.0 * reaches.iter().sum::<f32>() / reaches.len() as f32,
            reaches,
            branchings: order.branchings().map(|(v, own)| (v, own.clone())).collect(),
            chain_edges: order
                .edges
                .iter()
                .copied()
                .filter(|&edge| order.is_chain_edge(edge))
                .collect(),
            edges: order.edges.len() as f32,
            may_lean: order.edges.len() < order.len(),
            is_settled: false,
            most_width: f32::MAX,
        }
    }

    /// This measure for a drawing that `may_lean`. One whose diagram has no cycle always may.
    pub fn leaning(self, may_lean: bool) -> Self {
        Self { may_lean: self.may_lean || may_lean, ..self }
    }

    /// This measure, where the nodes should keep the sequence that they have at these `xs`.
    pub fn settled(mut self, xs: &[i32]) -> Self {
        self.rows.iter_mut().for_each(|row| row.nodes.sort_by_key(|&node| xs[node]));
        Self { is_settled: true, ..self }
    }

    /// This measure on a page that has room for a width of so many steps.
    pub fn within(self, steps: f64) -> Self {
        Self { most_width: steps as f32 * self.step, ..self }
    }

    /// The work of [`Self::cost`], in vector steps.
    pub fn steps(&self) -> usize {
        4 * self.reaches.len() + self.edges as usize
    }

    pub fn cost(&self, stats: &DrawingStats, positions: &[GridPoint]) -> f32 {
        let (sums, nodes) = (&stats.sums, positions.len() as f32);
        let runs = (sums.squared_length - sums.squared_rise) as f32 / self.edges;
        let off_centre = |(node, covers): &(Node, Vec<Node>)| {
            let sum: i32 =
                covers.iter().map(|&cover| positions[cover][0] - positions[*node][0]).sum();
            sum.abs() as f32 / covers.len() as f32
        };
        let leaning =
            self.chain_edges.iter().filter(|&&(a, b)| positions[a][0] != positions[b][0]).count();
        RUNS * logf(SHORT_RUN + runs / (self.step * self.step))
            + KINDS * logf(sums.kinds as f32)
            + COLUMNS * logf(columns(positions) as f32)
            + OFF_CENTRE * self.branchings.iter().map(off_centre).sum::<f32>() / (self.step * nodes)
            + LEANING_CHAINS * leaning as f32 / self.edges
            + OFF_STEP * self.off_step(positions) as f32 / nodes
            + self.of_rows(positions)
    }

    /// How many nodes stand off the half steps that most others keep to.
    fn off_step(&self, positions: &[GridPoint]) -> usize {
        let odd = positions.iter().filter(|position| position[0] % 2 != 0).count();
        if self.step == STEP as f32 { odd.min(positions.len() - odd) } else { 0 }
    }

    /// The terms that look at one line at a time, and the term for the width.
    fn of_rows(&self, positions: &[GridPoint]) -> f32 {
        let x = |node: Node| positions[node][0] as f32;
        let xs = || positions.iter().map(|position| position[0]);
        let [least, most] = [xs().min(), xs().max()].map(|end| end.unwrap_or(0) as f32);
        let double_axis = least + most;
        let (mut uneven, mut exchanged, mut squeeze, mut off_axis) = (0, 0, 0.0, 0.0);
        let mut sorted: Vec<(i32, f32)> = Vec::with_capacity(positions.len());
        for LevelRow { nodes, passing } in &self.rows {
            sorted.clear();
            sorted.extend(nodes.iter().map(|&node| (positions[node][0], self.reaches[node])));
            exchanged += sorted.windows(2).filter(|pair| pair[0].0 > pair[1].0).count();
            sorted.sort_unstable_by_key(|&(x, reach)| (x, reach.to_bits()));
            let ends = (sorted[0].0 as f32, sorted[nodes.len() - 1].0 as f32);
            let edges = passing.iter().map(|&((a, b), share)| x(a) + share * (x(b) - x(a)));
            let (left, right) = edges.fold(ends, |ends, x| (ends.0.min(x), ends.1.max(x)));
            off_axis += (left + right - double_axis).abs() / 2.0;
            for (gap, reach) in
                [(ends.0 - left, sorted[0].1), (right - ends.1, sorted[nodes.len() - 1].1)]
            {
                squeeze += NARROW_DETOUR
                    * f32::from(gap > 0.0)
                    * (1.0 - gap / (DETOUR_REACHES * reach)).max(0.0);
            }
            let mut before = None;
            for pair in sorted.windows(2) {
                let (gap, wanted) = (pair[1].0 - pair[0].0, pair[0].1 + pair[1].1);
                uneven += usize::from(before.replace(gap).is_some_and(|before| before != gap));
                // Less than a cell may be missing where the reaches are not whole.
                if gap as f32 + 0.99 < wanted {
                    squeeze += SQUEEZE[0] + SQUEEZE[1] * (1.0 - gap as f32 / wanted);
                }
            }
        }
        squeeze
            + TOO_WIDE * size_factor(self.edges) * logf(((most - least) / self.most_width).max(1.0))
            + EXCHANGED * f32::from(self.is_settled) * exchanged as f32
            + UNEVEN_GAPS * uneven as f32 / (positions.len() as f32).sqrt()
            + OFF_AXIS[usize::from(self.may_lean)] * off_axis / (self.step * self.rows.len() as f32)
    }
}

/// The factor on crossings, clearance and width in a drawing with so many `edges`. In a large one they
/// decide whether an edge can be followed, and regularity is hardly seen.
pub fn size_factor(edges: f32) -> f32 {
    (edges / 50.0).clamp(1.0, 8.0)
}

/// How many different x the nodes have, counted modulo 1024.
fn columns(positions: &[GridPoint]) -> u32 {
    let mut taken = [0u64; 16];
    positions.iter().for_each(|&[x, _]| taken[(x >> 6 & 15) as usize] |= 1 << (x & 63));
    taken.iter().map(|word| word.count_ones()).sum()
}
