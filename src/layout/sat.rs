//! Linear extensions as a satisfiability problem, solved under a budget of conflicts.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use crate::lattice::{Node, Order};

/// The most clauses of a problem, which take about 200 MB. Transitivity takes a clause for every
/// three nodes.
const MOST_CLAUSES: usize = 3_000_000;

/// The search ran out of steps before it had an answer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OutOfSteps;

/// Stops the solver after a number of conflicts.
struct ConflictBudget {
    left: usize,
}

impl Callbacks for ConflictBudget {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.left = self.left.saturating_sub(1);
    }

    fn stop(&self) -> bool {
        self.left == 0
    }
}

/// Some linear extensions of one order, to be constrained further.
pub struct LinearExtensions {
    solver: Solver<ConflictBudget>,
    len: usize,
    truth: Lit,
    /// For each extension, a square table: whether the first node comes below the second.
    below: Vec<Vec<Lit>>,
}

impl LinearExtensions {
    /// A problem with `count` linear extensions. A conflict takes longer in a larger problem, so
    /// `steps` buys fewer of them there.
    pub fn new(order: &Order, count: usize, steps: usize) -> Result<Self, OutOfSteps> {
        let len = order.len();
        if count.saturating_mul(len.saturating_pow(3)) / 3 > MOST_CLAUSES {
            return Err(OutOfSteps);
        }
        let left = steps / (len.pow(4) / 30usize.pow(4)).max(1);
        let mut solver = Solver::new(SolverOpts::default(), ConflictBudget { left });
        let truth = Lit::new(solver.new_var_default(), true);
        let mut problem = Self { solver, len, truth, below: Vec::new() };
        problem.solver.add_clause_reuse(&mut vec![truth]);
        (0..count).for_each(|_| problem.add_extension(order));
        Ok(problem)
    }

    fn add_extension(&mut self, order: &Order) {
        let len = self.len;
        let mut below = vec![!self.truth; len * len];
        for (a, b) in order.nodes().flat_map(|a| a.earlier().map(move |b| (a, b))) {
            let literal = if order.le(a, b) { self.truth } else { self.variable() };
            // The nodes' numbers are the rows and columns of the table.
            let (a, b) = (a.index(), b.index());
            (below[a * len + b], below[b * len + a]) = (literal, !literal);
            for c in 0..b {
                let cycle = [below[a * len + b], below[b * len + c], below[c * len + a]];
                self.require(&cycle);
                self.require(&cycle.map(|literal| !literal));
            }
        }
        self.below.push(below);
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn below(&self, extension: usize, a: Node, b: Node) -> Lit {
        self.below[extension][a.index() * self.len + b.index()]
    }

    /// At least one of the literals must hold.
    pub fn require(&mut self, clause: &[Lit]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    /// The ranks in each extension of one solution, if there is any.
    pub fn solve(&mut self) -> Result<Option<Vec<Vec<usize>>>, OutOfSteps> {
        let answer = self.solver.solve_limited(&[]);
        if answer != lbool::TRUE {
            return if answer == lbool::FALSE { Ok(None) } else { Err(OutOfSteps) };
        }
        let rank = |extension: usize, node: Node| {
            let holds =
                |&v: &Node| self.solver.value_lit(self.below(extension, v, node)) == lbool::TRUE;
            Node::all(self.len).filter(holds).count()
        };
        let ranks = |extension| Node::all(self.len).map(|node| rank(extension, node)).collect();
        Ok(Some((0..self.below.len()).map(ranks).collect()))
    }
}
