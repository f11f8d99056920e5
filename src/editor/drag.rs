//! One step of a drag. Each step starts from the diagram as it was when the drag began, so the
//! result does not depend on the path of the pointer.

use super::protocol::answer::Shifts;
use super::protocol::question::DragTarget;
use crate::figure::arrangement::Arrangement;
use crate::figure::nested::{INNER, OUTER};
use crate::figure::{Diagram, NodeLayout};
use crate::geometry::{Point, point};
use crate::lattice::{Lattice, Node};
use crate::render::numbers::hundredths;

/// The longest step that a `\move` accepts, in cells.
const LONGEST_STEP: f64 = 1000.0;

/// The node that a drag moves. In a nested diagram it is a node of one of the two factors.
pub struct DraggedNode<'a> {
    diagram: &'a Diagram,
    /// `INNER` or `OUTER` in a nested diagram, and `None` in a plain one.
    pub factor: Option<usize>,
    pub node: Node,
}

impl<'a> DraggedNode<'a> {
    pub fn of(diagram: &'a Diagram, target: DragTarget) -> Option<Self> {
        let (factor, node) = match (target, diagram.node_layout.nesting()) {
            (DragTarget::Node(node), None) => (None, Node::new(node)),
            (DragTarget::Node(node), Some(nesting)) => {
                (Some(INNER), nesting.pairs.get(node)?[INNER])
            }
            (DragTarget::Box(node), nesting) => (Some(nesting.map(|_| OUTER)?), Node::new(node)),
        };
        Some(Self { diagram, factor, node })
            .filter(|dragged| node.index() < dragged.part().0.order.len())
    }

    /// The lattice or the factor that the node belongs to, and its arrangement.
    fn part(&self) -> (&'a Lattice, &'a Arrangement) {
        match &self.diagram.node_layout {
            NodeLayout::Plain(arrangement) => (&self.diagram.lattice, arrangement),
            NodeLayout::Nested(nesting) => {
                let arranged = &nesting.factors[self.factor.unwrap_or(INNER)].arranged;
                (&arranged.lattice, &arranged.arrangement)
            }
        }
    }

    /// The arrangement after a step in cells, or `None` if that would flatten an edge or put a node on one.
    fn stepped(&self, step: Point) -> Option<Arrangement> {
        let (lattice, arrangement) = self.part();
        (step.length() <= LONGEST_STEP).then(|| arrangement.stepped(lattice, self.node, step))?
    }

    pub fn moved(&self, step: Point) -> Option<NodeLayout> {
        let (stepped, mut node_layout) = (self.stepped(step)?, self.diagram.node_layout.clone());
        match &mut node_layout {
            NodeLayout::Plain(arrangement) => *arrangement = stepped,
            NodeLayout::Nested(nesting) => {
                nesting.factors[self.factor?].arranged.arrangement = stepped
            }
        }
        Some(node_layout)
    }
}

/// How far each node and each box moves for a drag of `x` cells to the right and `y` up.
/// `None` if the step is not allowed.
pub fn shifts(diagram: &Diagram, target: DragTarget, [x, y]: [f64; 2]) -> Option<Shifts> {
    let step = point(x, y);
    let dragged = DraggedNode::of(diagram, target)?;
    let stepped = dragged.stepped(step)?;
    let change = |node: Node| stepped.points[node] - dragged.part().1.points[node];
    let cell = match (dragged.factor, diagram.printed.box_grid) {
        (Some(OUTER), Some(frame)) => frame.step,
        _ => diagram.printed.cell,
    };
    let shift = |node: Node| {
        let way = (change(node) - change(dragged.node) + step).on_paper(cell);
        [way.x, -way.y].map(hundredths)
    };
    let all = Node::all(stepped.points.len()).map(shift);
    let (nodes, boxes) = match diagram.node_layout.nesting().zip(dragged.factor) {
        None => (all.collect(), Vec::new()),
        Some((nesting, factor)) => (
            nesting.pairs.iter().map(|pair| shift(pair[factor])).collect(),
            all.filter(|_| factor == OUTER).collect(),
        ),
    };
    Some(Shifts { nodes, boxes })
}
