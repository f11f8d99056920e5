//! One step of a drag. It starts from the drawing at the grip, so the way there does not count.

use serde_json::{Value, json};

use super::draft::Drawing;
use super::protocol::Grip;
use crate::figure::arrangement::Arrangement;
use crate::figure::nested::{INNER, OUTER};
use crate::figure::{Diagram, Shape};
use crate::geometry::{Point, point};
use crate::lattice::Lattice;
use crate::render::variables::millimetres;

/// What a `\move` takes at most, in cells.
const LONGEST_STEP: f64 = 1000.0;

/// A node of the lattice, or of the factor that a grip moves.
pub struct Held<'a> {
    diagram: &'a Diagram,
    pub factor: Option<usize>,
    pub node: usize,
}

impl<'a> Held<'a> {
    pub fn of(diagram: &'a Diagram, grip: Grip) -> Option<Self> {
        let (factor, node) = match (grip, diagram.shape.nesting()) {
            (Grip::Node(node), None) => (None, node),
            (Grip::Node(site), Some(nesting)) => (Some(INNER), nesting.pairs.get(site)?[INNER]),
            (Grip::Box(node), nesting) => (Some(nesting.map(|_| OUTER)?), node),
        };
        Some(Self { diagram, factor, node }).filter(|held| node < held.part().0.order.len())
    }

    fn part(&self) -> (&'a Lattice, &'a Arrangement) {
        match &self.diagram.shape {
            Shape::Plain(arrangement) => (&self.diagram.lattice, arrangement),
            Shape::Nested(nesting) => {
                let arranged = &nesting.factors[self.factor.unwrap_or(INNER)].arranged;
                (&arranged.lattice, &arranged.arrangement)
            }
        }
    }

    /// `None` if the step would break the diagram.
    fn stepped(&self, step: Point) -> Option<Arrangement> {
        let (lattice, arrangement) = self.part();
        (step.length() <= LONGEST_STEP).then(|| arrangement.stepped(lattice, self.node, step))?
    }

    pub fn moved(&self, step: Point) -> Option<Shape> {
        let (stepped, mut shape) = (self.stepped(step)?, self.diagram.shape.clone());
        match &mut shape {
            Shape::Plain(arrangement) => *arrangement = stepped,
            Shape::Nested(nesting) => nesting.factors[self.factor?].arranged.arrangement = stepped,
        }
        Some(shape)
    }
}

/// How far each node and each box goes, in millimetres to the right and down. `null` if none can.
pub fn shifts(Drawing { diagram, .. }: &Drawing, grip: Grip, [x, y]: [f64; 2]) -> Value {
    let step = point(x, y);
    let found = Held::of(diagram, grip).and_then(|held| Some((held.stepped(step)?, held)));
    let Some((stepped, held)) = found else { return json!({"shifts": null}) };
    let change = |node: usize| stepped.points[node] - held.part().1.points[node];
    let cell = match (held.factor, diagram.picture.frame) {
        (Some(OUTER), Some(frame)) => frame.step,
        _ => diagram.picture.cell,
    };
    let shift = |node: usize| {
        let way = (change(node) - change(held.node) + step).on_paper(cell);
        json!([millimetres(way.x), millimetres(-way.y)])
    };
    let all = (0..stepped.points.len()).map(shift);
    let (nodes, boxes): (Vec<Value>, Vec<Value>) = match diagram.shape.nesting().zip(held.factor) {
        None => (all.collect(), Vec::new()),
        Some((nesting, factor)) => (
            nesting.pairs.iter().map(|pair| shift(pair[factor])).collect(),
            all.filter(|_| factor == OUTER).collect(),
        ),
    };
    json!({"shifts": {"nodes": nodes, "boxes": boxes}})
}
