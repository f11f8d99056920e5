//! Simulated annealing on the integer element vectors.
//!
//! Small steps alone rarely make two edges parallel, so most proposals aim at it: they give an
//! edge the vector of another edge, or exchange the vectors of two edges that meet.

use super::Cell;
use super::cost::Cost;
use super::moves::{Move, Moves, Share};
use super::state::{State, Step};
use crate::lattice::Order;
use crate::random::Random;

// Shares of the proposals, in percent.
/// Those that start at one of the most crowded nodes.
const AIMED: usize = 30;
const EXCHANGES: usize = 11;
const ALIGNMENTS: usize = 35;
/// Those, exchanges apart, that take a second move along.
const PAIRS: usize = 12;
/// After how many proposals the crowded nodes are looked for again.
const SURVEY_INTERVAL: usize = 100;

/// A drawing, and how good it is.
#[derive(Debug, Clone)]
pub struct Scored {
    pub cells: Vec<Cell>,
    /// Nodes on edges, then crossings that the lattice does not need.
    pub faults: (i64, i64),
    pub cost: f32,
}

pub struct Annealer<'a> {
    pub order: &'a Order,
    pub moves: &'a Moves,
    pub cost: &'a Cost,
}

impl Annealer<'_> {
    /// The best drawing met in about `steps` units of work, cooling from `heat`.
    pub fn run(&self, cells: Vec<Cell>, steps: usize, heat: f32, random: &mut Random) -> Scored {
        let mut state = State::new(cells, &self.order.edges, self.moves, self.cost);
        let mut best = self.scored(&state);
        // One edge's part in the cost shrinks as the lattice grows.
        let hottest = heat * libm::powf(self.order.edges.len() as f32 / 16.0, -0.75);
        let (mut crowded, mut attempts) = (Vec::new(), 0);

        while state.steps < steps {
            if attempts % SURVEY_INTERVAL == 0 {
                crowded = state.crowded_nodes();
            }
            attempts += 1;
            let chosen = if random.below(100) < AIMED {
                self.move_near(*random.pick(&crowded), random)
            } else {
                self.any_move(random)
            };
            let left = 1.0 - state.steps as f32 / steps as f32;
            let allowance = -hottest * left * libm::logf(random.unit() as f32);
            let accepted = match self.propose(&state, chosen, random) {
                (first, None) => state.attempt(&[first], allowance),
                (first, Some(second)) => state.attempt(&[first, second], allowance),
            };
            if accepted && (self.cost.faults(&state.tally), state.cost()) < (best.faults, best.cost)
            {
                best = self.scored(&state);
            }
        }
        // Crowding depends a little on the mean edge length at the start; measure on equal terms.
        self.scored(&State::new(best.cells, &self.order.edges, self.moves, self.cost))
    }

    fn scored(&self, state: &State) -> Scored {
        Scored {
            cells: state.cells.clone(),
            faults: self.cost.faults(&state.tally),
            cost: state.cost(),
        }
    }

    /// A move that stretches an edge of this node, and that edge.
    fn move_near(&self, node: usize, random: &mut Random) -> (&Move, Share) {
        let edge = *random.pick(&self.moves.edges_at[node]);
        let share = *early(&self.moves.by_edge[edge], random);
        (&self.moves.list[share.index as usize], Share { index: edge as u32, ..share })
    }

    fn any_move(&self, random: &mut Random) -> (&Move, Share) {
        let found = early(&self.moves.list, random);
        (found, *random.pick(&found.stretched))
    }

    fn propose<'a>(
        &'a self,
        state: &State,
        (found, share): (&'a Move, Share),
        random: &mut Random,
    ) -> (Step<'a>, Option<Step<'a>>) {
        let vector = |edge: usize| state.edge_shapes[edge].vector;
        let own = vector(share.index as usize);
        let kind = random.below(100);
        if kind < EXCHANGES {
            let (neighbour, other) = self.neighbour(share, random);
            let second =
                (&self.moves.list[other.index as usize], towards(other, vector(neighbour), own));
            return (
                (found, nonzero(towards(share, own, vector(neighbour)), random)),
                Some(second),
            );
        }
        let step = if kind < EXCHANGES + ALIGNMENTS {
            let [x, y] = vector(random.below(state.edge_shapes.len()));
            let x = if random.below(3) == 0 { -x } else { x };
            let target = if random.below(3) == 0 { [x * own[1] / y, own[1]] } else { [x, y] };
            nonzero(towards(share, own, target), random)
        } else {
            small_step(random)
        };
        let second = (random.below(100) < PAIRS).then(|| {
            let (_, other) = self.neighbour(share, random);
            (
                &self.moves.list[other.index as usize],
                step.map(|steps| steps * *random.pick(&[1, -1])),
            )
        });
        ((found, step), second)
    }

    /// An edge that meets this one, and a move that stretches it.
    fn neighbour(&self, edge: Share, random: &mut Random) -> (usize, Share) {
        let (lower, upper) = self.order.edges[edge.index as usize];
        let end = *random.pick(&[lower, upper]);
        let neighbour = *random.pick(&self.moves.edges_at[end]);
        (neighbour, *random.pick(&self.moves.by_edge[neighbour]))
    }
}

/// Favours the front of a list, where the small moves are: cheap to price and likely to be taken.
fn early<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    &items[random.below(items.len()).min(random.below(items.len()))]
}

/// The step that takes an edge with this share in a move from one vector to another.
fn towards(share: Share, from: Cell, to: Cell) -> Cell {
    let steps = |change: i32, share: i16| match share {
        0 => 0,
        1 | -1 => change * i32::from(share),
        _ => change / i32::from(share),
    };
    [steps(to[0] - from[0], share.x), steps(to[1] - from[1], share.y)]
}

fn nonzero(step: Cell, random: &mut Random) -> Cell {
    if step == [0, 0] { small_step(random) } else { step }
}

fn small_step(random: &mut Random) -> Cell {
    const STEPS: [Cell; 8] = [[1, 0], [1, 0], [0, 1], [1, 1], [1, -1], [2, 0], [1, 0], [0, 1]];
    let sign = *random.pick(&[1, -1]);
    random.pick(&STEPS).map(|steps| steps * sign)
}
