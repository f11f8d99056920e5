//! Simulated annealing on the integer element vectors.
//!
//! Small steps alone rarely make two edges parallel, so most proposals aim at it: they give an
//! edge the vector of another edge, or exchange the vectors of two edges that meet.

use super::cost::Cost;
use super::moves::{Move, Moves, Share};
use super::page_fit::{PageCriteria, PageResult};
use super::sideways::Sideways;
use super::state::{ScaledMove, SearchState};
use crate::lattice::{Node, Order};
use crate::layout::grid_point::GridPoint;
use crate::random::Random;

/// How often each kind of change is proposed.
struct Mix {
    /// The percentage of proposals that start at one of the most crowded nodes.
    aimed: usize,
    /// The percentage that exchange the vectors of two edges that meet.
    exchanges: usize,
    /// The percentage that give an edge the vector or the slope of another edge.
    alignments: usize,
    /// After how many proposals a change on the page is tried.
    page_interval: usize,
}

/// The usual mix.
const FOR_SHAPE: Mix = Mix { aimed: 30, exchanges: 11, alignments: 35, page_interval: 12 };
/// The mix on a page without labels, where the aim is to widen the gaps between nodes and edges.
const FOR_ROOM: Mix = Mix { aimed: 65, exchanges: 5, alignments: 12, page_interval: 60 };
/// The percentage of proposals, exchanges apart, that take a second move along.
const PAIRS: usize = 12;
/// After how many proposals the crowded nodes are looked for again.
const SURVEY_INTERVAL: usize = 100;
/// The vector steps that are charged for proposing a change along a line.
const PROPOSAL_STEPS: usize = 50;

/// A drawing, and how good it is.
#[derive(Debug, Clone)]
pub struct Scored {
    pub positions: Vec<GridPoint>,
    /// How the drawing stands on the page, if the page counted.
    pub page_result: Option<PageResult>,
    /// The number of nodes on edges, and twice the number of crossings if the lattice needs none.
    pub faults: (i64, i64),
    pub cost: f32,
}

impl Scored {
    /// A drawing that has yet to be judged.
    pub fn start(positions: Vec<GridPoint>) -> Self {
        Self { positions, page_result: None, faults: (0, 0), cost: f32::INFINITY }
    }

    /// Puts the drawing on a grid that is twice as fine.
    pub fn refine(&mut self) {
        self.positions.iter_mut().flatten().for_each(|value| *value *= 2);
        self.page_result.iter_mut().for_each(|page_result| page_result.setup.size.height /= 2.0);
    }
}

/// Anneals drawings of one order, with one set of moves and one cost.
pub struct Annealer<'a> {
    pub order: &'a Order,
    pub moves: &'a Moves,
    pub sideways: Option<&'a Sideways>,
    pub cost: &'a Cost,
    pub page: Option<PageCriteria<'a>>,
}

impl Annealer<'_> {
    /// The best drawing met in about `steps` units of work, cooling from `heat`.
    pub fn run(&self, start: Scored, steps: usize, heat: f32, random: &mut Random) -> Scored {
        let mut state = self.state(start);
        let mut best = self.scored(&state);
        // One edge's part in the cost shrinks as the lattice grows.
        let hottest = heat * libm::powf(self.order.edges.len() as f32 / 16.0, -0.75);
        let (mut crowded, mut attempts, mut has_moved) = (Vec::new(), 0, true);
        let is_rigid = self.moves.list.is_empty();
        let steps = match self.page {
            None if is_rigid => return best,
            Some(_) if is_rigid => steps / 8,
            _ => steps,
        };

        while state.steps() + attempts < steps {
            if attempts % SURVEY_INTERVAL == 0 && std::mem::take(&mut has_moved) {
                crowded = state.crowded_nodes();
            }
            attempts += 1;
            let left = 1.0 - state.steps() as f32 / steps as f32;
            let allowance = hottest * left * random.exponential();
            let accepted = match (self.page, self.sideways) {
                (Some(_), _) if is_rigid || attempts % self.mix().page_interval == 0 => {
                    state.attempt_on_page(random, allowance)
                }
                (_, Some(sideways)) => {
                    let steps = sideways.propose(
                        (self.order, self.moves),
                        &state.positions,
                        &crowded,
                        random,
                    );
                    state.spend(PROPOSAL_STEPS);
                    !steps.is_empty() && state.attempt(&steps, allowance)
                }
                _ => match self.propose(&state, &crowded, random) {
                    Some((first, None)) => state.attempt(&[first], allowance),
                    Some((first, Some(second))) => state.attempt(&[first, second], allowance),
                    None => false,
                },
            };
            has_moved |= accepted;
            if accepted && (self.cost.faults(&state.tally), state.cost()) < (best.faults, best.cost)
            {
                best = self.scored(&state);
            }
        }
        if attempts == 0 {
            return best;
        }
        // Crowding depends a little on the mean edge length at the start; measure on equal terms.
        self.scored(&self.state(best))
    }

    fn mix(&self) -> Mix {
        if self.page.is_some_and(PageCriteria::is_bare) { FOR_ROOM } else { FOR_SHAPE }
    }

    fn state(&self, drawing: Scored) -> SearchState<'_> {
        let mut state =
            SearchState::new(drawing.positions, &self.order.edges, self.moves, self.cost);
        if let Some(page) = self.page {
            state.put_on(page, drawing.page_result);
        }
        state
    }

    fn scored(&self, state: &SearchState) -> Scored {
        Scored {
            positions: state.positions.clone(),
            page_result: state.page_result(),
            faults: self.cost.faults(&state.tally),
            cost: state.cost(),
        }
    }

    /// A move that stretches an edge of this node, and that edge. Pins can leave it none.
    fn move_near(&self, node: Node, random: &mut Random) -> Option<(&Move, Share)> {
        let edge = *random.pick(&self.moves.edges_at[node]);
        let share = *early(&self.moves.by_edge[edge], random)?;
        Some((&self.moves.list[share.index as usize], Share { index: edge as u32, ..share }))
    }

    fn any_move(&self, random: &mut Random) -> Option<(&Move, Share)> {
        let found = early(&self.moves.list, random)?;
        Some((found, *random.pick(&found.stretched)))
    }

    fn propose<'a>(
        &'a self,
        state: &SearchState,
        crowded: &[Node],
        random: &mut Random,
    ) -> Option<(ScaledMove<'a>, Option<ScaledMove<'a>>)> {
        let Mix { aimed, exchanges, alignments, .. } = self.mix();
        let (found, share) = if random.below(100) < aimed {
            self.move_near(*random.pick(crowded), random)?
        } else {
            self.any_move(random)?
        };
        let vector = |edge: usize| state.edge_stats[edge].vector;
        let own = vector(share.index as usize);
        let kind = random.below(100);
        if kind < exchanges {
            let (neighbour, other) = self.neighbour(share, random)?;
            let second =
                (&self.moves.list[other.index as usize], towards(other, vector(neighbour), own));
            return Some((
                (found, nonzero(towards(share, own, vector(neighbour)), random)),
                Some(second),
            ));
        }
        let step = if kind < exchanges + alignments {
            let [x, y] = vector(random.below(state.edge_stats.len()));
            let x = if random.below(3) == 0 { -x } else { x };
            let parallel = || [x.saturating_mul(own[1]) / y, own[1]];
            let target = if random.below(3) == 0 { parallel() } else { [x, y] };
            nonzero(towards(share, own, target), random)
        } else {
            small_step(random)
        };
        let second = (random.below(100) < PAIRS).then(|| {
            let (_, other) = self.neighbour(share, random)?;
            let sign = *random.pick(&[1, -1]);
            Some((&self.moves.list[other.index as usize], step.map(|steps| steps * sign)))
        });
        Some(((found, step), second.flatten()))
    }

    /// An edge that meets this one, and a move that stretches it.
    fn neighbour(&self, edge: Share, random: &mut Random) -> Option<(usize, Share)> {
        let (lower, upper) = self.order.edges[edge.index as usize];
        let end = *random.pick(&[lower, upper]);
        let neighbour = *random.pick(&self.moves.edges_at[end]);
        let moves = &self.moves.by_edge[neighbour];
        Some((neighbour, *moves.get(random.below(moves.len()))?))
    }
}

/// A random item, more often from the front. There the small moves are, which are cheap to price
/// and likely to be taken.
fn early<'a, T>(items: &'a [T], random: &mut Random) -> Option<&'a T> {
    items.get(random.low_below(items.len()))
}

/// The step that takes an edge with this share in a move from one vector to another.
fn towards(share: Share, from: GridPoint, to: GridPoint) -> GridPoint {
    let steps = |change: i32, share: i16| match share {
        0 => 0,
        1 | -1 => change * i32::from(share),
        _ => change / i32::from(share),
    };
    [steps(to[0] - from[0], share.x), steps(to[1] - from[1], share.y)]
}

fn nonzero(step: GridPoint, random: &mut Random) -> GridPoint {
    if step == [0, 0] { small_step(random) } else { step }
}

fn small_step(random: &mut Random) -> GridPoint {
    /// The small steps up to their sign, with the more useful ones listed several times.
    const STEPS: [GridPoint; 8] = [[1, 0], [1, 0], [0, 1], [1, 1], [1, -1], [2, 0], [1, 0], [0, 1]];
    let sign = *random.pick(&[1, -1]);
    random.pick(&STEPS).map(|steps| steps * sign)
}
