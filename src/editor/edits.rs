//! What each edit does to the lines. An error is a refusal, and the lines stay.

use super::draft::{Draft, Studio};
use super::drag::Held;
use super::line::Line;
use super::naming::Namer;
use super::protocol::{Edit, Grip, Reach};
use crate::context::Kind;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::Bond;
use crate::figure::concept_name::Resolver;
use crate::figure::labels::{Label, Role};
use crate::figure::nested::OUTER;
use crate::figure::options::Options;
use crate::figure::pins::NamedVector;
use crate::figure::touch_up::{Action, SIDES};
use crate::figure::{Diagram, Request, Shape};
use crate::geometry::{Point, point};
use crate::layout::{Effort, Grid, Method, Settings};
use crate::render::variables::rounded;

/// The searches for another layout, in the order in which they are tried.
const OTHER_SEARCHES: [(Method, Effort); 6] = [
    (Method::DimFlux, Effort::Normal),
    (Method::Fdp, Effort::Normal),
    (Method::DimFlux, Effort::Quick),
    (Method::Fdp, Effort::Quick),
    (Method::DimFlux, Effort::Quick),
    (Method::Fdp, Effort::Quick),
];
/// In cells. Pins have more digits than this.
const SAME_PLACE: f64 = 0.01;
/// Once a pin has gone, another may have to.
const PRUNINGS: usize = 4;

pub fn apply(studio: &mut Studio, draft: &Draft, edit: Edit) -> Result<Draft> {
    let change = || Change::of(draft);
    match edit {
        Edit::Move { grip, by: [x, y] } => change()?.moved(studio, grip, point(x, y)),
        Edit::Place { label, side } => studio.draft(Some(&change()?.placed(label, side)?)),
        Edit::Highlight { node, colour, reach } => {
            studio.draft(Some(&change()?.highlighted(node, &colour, reach)?))
        }
        Edit::Mirror => change()?.mirrored(studio),
        Edit::Another { turn } => change()?.another(studio, turn),
        Edit::Reset => {
            let kept = draft.lines.iter().filter(|line| line.is_content());
            studio.draft(Some(&kept.cloned().collect::<Vec<_>>()))
        }
        Edit::Prune => {
            (1..PRUNINGS).try_fold(studio.draft(Some(&draft.sound_lines()))?, |draft, _| {
                let sound = draft.sound_lines();
                if sound.len() == draft.lines.len() {
                    Ok(draft)
                } else {
                    studio.draft(Some(&sound))
                }
            })
        }
    }
}

struct Change<'a> {
    lines: &'a [Line],
    request: Request<'a>,
    diagram: &'a Diagram,
    namer: Namer<'a>,
}

impl<'a> Change<'a> {
    fn of(draft: &'a Draft) -> Result<Self> {
        let (job, diagram) = draft.drawn()?;
        let resolver = Resolver { context: &job.table.context, lattice: &diagram.lattice };
        let namer = Namer { resolver, encoding: draft.version.encoding };
        Ok(Self { lines: &draft.lines, request: job.request(), diagram, namer })
    }

    fn without(&self, goes: impl Fn(&Line) -> bool) -> Vec<Line> {
        self.lines.iter().filter(|line| !goes(line)).cloned().collect()
    }

    fn is_at(&self, line: &Line, node: usize) -> bool {
        self.namer.resolver.node(&line.touch_up.concept).is_ok_and(|own| own == node)
    }

    /// A drag is a `\move`, which leaves the size and the other labels as they are. Pins hold the
    /// layout that it starts from, unless that is another figure's, is on levels or has no vectors.
    fn moved(&self, studio: &mut Studio, grip: Grip, step: Point) -> Result<Draft> {
        let broken = || Diagnostic::error("this step would flatten an edge, or put a node on one");
        let held = Held::of(self.diagram, grip).ok_or_else(missing)?;
        let wanted = held.moved(step).ok_or_else(broken)?;
        let is_reached =
            |draft: &Draft| draft.drawn().is_ok_and(|(_, own)| are_alike(&own.shape, &wanted, 1.0));
        let (shape, lattice) = (&self.diagram.shape, &self.diagram.lattice);
        let is_on_levels = matches!(shape, Shape::Plain(own) if own.is_on_levels());
        for moves in
            self.name_to_move(&held).map_or(Ok(Vec::new()), |name| self.moves(&name, step))?
        {
            let others =
                [moves.clone(), self.without(|line| line.touch_up.action.arranges())].concat();
            if self.request.sources().next().is_none() && !is_on_levels {
                let vectors = shape.unmoved().as_ref().unwrap_or(shape).vectors(lattice);
                if let Some(draft) = self.pinned(studio, vectors, others)?.filter(is_reached) {
                    return Ok(draft);
                }
            }
            let draft = studio.draft(Some(&[self.without(is_move), moves].concat()))?;
            if is_reached(&draft) {
                return Ok(draft);
            }
        }
        let others = self.without(|line| line.touch_up.action.arranges());
        let pinned = self.pinned(studio, wanted.vectors(lattice), others)?;
        pinned.filter(is_reached).ok_or_else(cannot_be_pinned)
    }

    /// The figure's moves with one more: added to the last if that is of the same node, or after it.
    fn moves(&self, name: &str, step: Point) -> Result<Vec<Vec<Line>>> {
        let line = |step: Point| Line::parse(&format!("\\move{{{name}}}{}", self.cells(step)));
        // A figure's own moves take the place of those of its source.
        let inherited = self
            .request
            .sources()
            .map(|source| source.touch_ups.iter().filter_map(Line::of).collect());
        let mut lists = [self.lines.to_vec()].into_iter().chain(inherited);
        let mut earlier = lists.find(|lines| lines.iter().any(is_move)).unwrap_or_default();
        earlier.retain(is_move);
        let new = line(step)?;
        let mut ways = Vec::new();
        if let Some((last, rest)) = earlier.split_last().filter(|(last, _)| last.corresponds(&new))
            && let Action::Move(before) = last.touch_up.action
        {
            let sum = Some(before + step).filter(|sum| sum.length() > 1e-6);
            ways.push(rest.iter().cloned().chain(sum.map(line).transpose()?).collect());
        }
        ways.push([earlier, vec![new]].concat());
        Ok(ways)
    }

    fn name_to_move(&self, held: &Held) -> Option<String> {
        let Some((nesting, at)) = self.diagram.shape.nesting().zip(held.factor) else {
            return Some(self.namer.concept(held.node));
        };
        let factor = &nesting.factors[at];
        let mut own = factor.lattice().own_members(Kind::Attributes, held.node);
        let name = own.find_map(|member| self.namer.element(factor.in_whole(member)));
        let concept =
            (0..nesting.full).find(|&own| at != OUTER && nesting.pairs[own][at] == held.node);
        name.or(concept.map(|node| node.to_string()))
    }

    fn cells(&self, Point { x, y, .. }: Point) -> String {
        // On the grid, thirds must add up to whole cells again.
        let digits = if self.request.options.layout.grid == Grid::Off { 1e4 } else { 1e9 };
        format!("{{{}}}{{{}}}", rounded(x, digits), rounded(y, digits))
    }

    /// `None` if no vector has a name, a pin does not hold, or pins would undo the nesting.
    fn pinned(
        &self,
        studio: &mut Studio,
        vectors: Vec<NamedVector>,
        others: Vec<Line>,
    ) -> Result<Option<Draft>> {
        let pin = |own: NamedVector| {
            let name = self.namer.element(own.member)?;
            Line::parse(&format!("\\pin{{{name}}}{}", self.cells(own.vector))).ok()
        };
        let pins: Vec<Line> = vectors.into_iter().filter_map(pin).collect();
        if pins.is_empty() {
            return Ok(None);
        }
        let draft = studio.draft(Some(&[pins, others].concat()))?;
        let count =
            |lines: &[Line]| lines.iter().filter(|line| line.touch_up.action.arranges()).count();
        let is_nested = self.diagram.shape.nesting().is_some();
        let holds = count(&draft.sound_lines()) == count(&draft.lines)
            && draft.drawn().is_ok_and(|(_, own)| own.shape.nesting().is_some() == is_nested);
        Ok(holds.then_some(draft))
    }

    fn mirrored(&self, studio: &mut Studio) -> Result<Draft> {
        let mut vectors = self.diagram.shape.vectors(&self.diagram.lattice);
        vectors.iter_mut().for_each(|own| own.vector = own.vector.mirrored());
        let turned = |line: Line| match (&line.touch_up.action, line.text.rsplit_once('{')) {
            (Action::Place(side), Some((start, _))) => {
                Line::parse(&format!("{start}{{{}}}", side_name([-side.x, side.y])?))
            }
            _ => Ok(line),
        };
        let others = self.without(|line| line.touch_up.action.arranges()).into_iter().map(turned);
        let is_mirrored = |draft: &Draft| {
            draft.drawn().is_ok_and(|(_, own)| are_alike(&own.shape, &self.diagram.shape, -1.0))
        };
        let draft = self.pinned(studio, vectors, others.collect::<Result<_>>()?)?;
        draft
            .filter(is_mirrored)
            .ok_or_else(|| cannot_be_pinned().hint("set `mirror` on the block"))
    }

    /// The sides of labels were chosen for the old places, and go too.
    fn another(&self, studio: &mut Studio, turn: u32) -> Result<Draft> {
        let (Request { options, precedent, .. }, lattice) = (self.request, &self.diagram.lattice);
        let is_new = |shape: &Shape| {
            [1.0, -1.0].iter().all(|&side| !are_alike(shape, &self.diagram.shape, side))
        };
        let others = self.without(|line| line.touch_up.action.presumes_dots());
        let first = u64::from(turn) * OTHER_SEARCHES.len() as u64 + 1;
        for (seed, (method, effort)) in (first..).zip(OTHER_SEARCHES) {
            let layout = Settings { seed, method, effort, exact: false, ..options.layout };
            let (options, precedent) = (
                &Options { layout, ..options.clone() },
                precedent.filter(|own| own.0 == Bond::Like),
            );
            let request = Request { options, precedent, touch_ups: &[], ..self.request };
            let shape = request.shape(lattice, studio.progress, &mut Vec::new())?;
            if is_new(&shape) {
                let draft = self.pinned(studio, shape.vectors(lattice), others)?;
                return draft.ok_or_else(|| cannot_be_pinned().hint("set `seed` on the block"));
            }
        }
        Err(Diagnostic::error("the search found no other good layout this time"))
    }

    fn placed(&self, label: usize, side: Option<[i8; 2]>) -> Result<Vec<Line>> {
        let label: &Label = self.diagram.picture.labels.get(label).ok_or_else(missing)?;
        let node = self.diagram.shape.nesting().map_or(label.node, |own| own.concept(label));
        let name = match label.role {
            Role::Name => node.to_string(),
            _ => self.namer.label(node, label.kind),
        };
        let new =
            Line::parse(&format!("\\place{{{name}}}{{{}}}", side_name(side.unwrap_or([1, 0]))?))?;
        let is_name = |own: &Label| own.role == Role::Name && own.node == node;
        let means_name = self.diagram.picture.labels.iter().any(is_name)
            && self.namer.resolver.single(&new.touch_up.concept).is_none();
        if means_name && label.role != Role::Name {
            return Err(Diagnostic::error("at this node, `\\place` can only reach the name"));
        }
        let mut lines = self.without(|line| {
            matches!(line.touch_up.action, Action::Place(_))
                && line.touch_up.concept.kind() == new.touch_up.concept.kind()
                && self.is_at(line, node)
        });
        lines.extend(side.map(|_| new));
        Ok(lines)
    }

    fn highlighted(&self, node: usize, colour: &str, reach: Reach) -> Result<Vec<Line>> {
        if node >= self.diagram.lattice.order.len() {
            return Err(missing());
        }
        let reach = match reach {
            Reach::Node => "",
            Reach::Up => ", up",
            Reach::Down => ", down",
        };
        let new = Line::parse(&format!(
            "\\highlight[fill={colour}{reach}]{{{}}}",
            self.namer.concept(node)
        ))?;
        let mut lines = self.without(|line| {
            matches!(line.touch_up.action, Action::Highlight(_)) && self.is_at(line, node)
        });
        lines.extend(self.lines.iter().all(|line| line.text != new.text).then_some(new));
        Ok(lines)
    }
}

/// Whether the nodes have the same places, once those of the second are multiplied by `side` in x.
fn are_alike(own: &Shape, other: &Shape, side: f64) -> bool {
    let points = |shape: &Shape| -> Vec<Point> {
        match shape {
            Shape::Plain(arrangement) => arrangement.points.clone(),
            Shape::Nested(own) => {
                own.factors.iter().flat_map(|factor| factor.drawing().points).copied().collect()
            }
        }
    };
    let (own, other) = (points(own), points(other));
    let is_near = |(&p, &q): (&Point, &Point)| (p - q.times((side, 1.0))).length() < SAME_PLACE;
    own.len() == other.len() && own.iter().zip(&other).all(is_near)
}

fn is_move(line: &Line) -> bool {
    matches!(line.touch_up.action, Action::Move(_))
}

fn side_name(side: [i8; 2]) -> Result<&'static str> {
    SIDES.iter().find(|&&(_, x, y)| [x, y] == side).map(|side| side.0).ok_or_else(missing)
}

fn missing() -> Diagnostic {
    Diagnostic::error("the figure has no such part")
}

fn cannot_be_pinned() -> Diagnostic {
    Diagnostic::error("no touch-ups would give this arrangement")
}
