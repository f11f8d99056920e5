//! What each edit does to the touch-up lines. An error refuses the edit, and the lines stay as they are.

use super::drag::DraggedNode;
use super::naming::Namer;
use super::preview::{Preview, Previewer};
use super::protocol::question::{DragTarget, Edit, HighlightScope};
use super::touch_up_line::TouchUpLine;
use crate::context::Kind;
use crate::diagnostic::{Diagnostic, Result};
use crate::figure::Reuse;
use crate::figure::concept_name::Resolver;
use crate::figure::labels::{PlacedLabel, Role};
use crate::figure::nested::OUTER;
use crate::figure::options::Options;
use crate::figure::pins::NamedVector;
use crate::figure::touch_up::{Action, SIDES};
use crate::figure::{Diagram, NodeLayout, Request};
use crate::geometry::{Point, point};
use crate::lattice::Node;
use crate::layout::{Effort, GridSetting, LayoutSettings, Method};
use crate::render::numbers::rounded;

/// The searches for another layout, in the order in which they are tried.
const OTHER_SEARCHES: [(Method, Effort); 6] = [
    (Method::DimFlux, Effort::Normal),
    (Method::Fdp, Effort::Normal),
    (Method::DimFlux, Effort::Quick),
    (Method::Fdp, Effort::Quick),
    (Method::DimFlux, Effort::Quick),
    (Method::Fdp, Effort::Quick),
];
/// Two nodes that are closer than this, in cells, count as being in the same place.
/// Pins are written with more digits, so their rounding stays below it.
const SAME_PLACE: f64 = 0.01;
/// The most rounds of dropping faulty lines. Dropping one pin can make another one faulty.
const PRUNINGS: usize = 4;

pub fn apply(previewer: &mut Previewer, preview: &Preview, edit: Edit) -> Result<Preview> {
    let change = || Change::of(preview);
    match edit {
        Edit::Move { target, by: [x, y] } => change()?.moved(previewer, target, point(x, y)),
        Edit::Place { label, side } => previewer.preview(Some(&change()?.placed(label, side)?)),
        Edit::Highlight { node, colour, scope } => {
            previewer.preview(Some(&change()?.highlighted(node, &colour, scope)?))
        }
        Edit::Mirror => change()?.mirrored(previewer),
        Edit::Another { turn } => change()?.another(previewer, turn),
        Edit::Reset => {
            let kept = preview.lines.iter().filter(|line| line.is_content());
            previewer.preview(Some(&kept.cloned().collect::<Vec<_>>()))
        }
        Edit::Prune => (1..PRUNINGS).try_fold(
            previewer.preview(Some(&preview.faultless_lines()))?,
            |preview, _| {
                let faultless = preview.faultless_lines();
                if faultless.len() == preview.lines.len() {
                    Ok(preview)
                } else {
                    previewer.preview(Some(&faultless))
                }
            },
        ),
    }
}

/// A drawn figure that is about to be edited. Each edit is a method that makes the new lines.
struct Change<'a> {
    lines: &'a [TouchUpLine],
    request: Request<'a>,
    diagram: &'a Diagram,
    namer: Namer<'a>,
}

impl<'a> Change<'a> {
    fn of(preview: &'a Preview) -> Result<Self> {
        let (job, diagram) = preview.drawn()?;
        let resolver = Resolver { context: &job.table.context, lattice: &diagram.lattice };
        let namer = Namer { resolver, encoding: preview.version.encoding };
        Ok(Self { lines: &preview.lines, request: job.request(), diagram, namer })
    }

    fn without(&self, goes: impl Fn(&TouchUpLine) -> bool) -> Vec<TouchUpLine> {
        self.lines.iter().filter(|line| !goes(line)).cloned().collect()
    }

    fn is_at(&self, line: &TouchUpLine, node: Node) -> bool {
        self.namer.resolver.node(&line.touch_up.concept).is_ok_and(|own| own == node)
    }

    /// Writes a drag as a `\move`, which keeps the figure's size and the sides of its labels.
    ///
    /// The layout before the moves is fixed with pins, unless it is another figure's, is on levels or
    /// has no vectors. If no `\move` gives the wanted places, pins alone are tried.
    fn moved(&self, previewer: &mut Previewer, target: DragTarget, step: Point) -> Result<Preview> {
        let broken = || Diagnostic::error("this step would flatten an edge, or put a node on one");
        let dragged = DraggedNode::of(self.diagram, target).ok_or_else(missing)?;
        let wanted = dragged.moved(step).ok_or_else(broken)?;
        let is_reached = |preview: &Preview| {
            preview.drawn().is_ok_and(|(_, own)| are_alike(&own.node_layout, &wanted, 1.0))
        };
        let (node_layout, lattice) = (&self.diagram.node_layout, &self.diagram.lattice);
        let is_on_levels = matches!(node_layout, NodeLayout::Plain(own) if own.is_on_levels());
        for moves in
            self.name_to_move(&dragged).map_or(Ok(Vec::new()), |name| self.moves(&name, step))?
        {
            let others =
                [moves.clone(), self.without(|line| line.touch_up.action.arranges())].concat();
            if self.request.sources().next().is_none() && !is_on_levels {
                let vectors =
                    node_layout.unmoved().as_ref().unwrap_or(node_layout).vectors(lattice);
                if let Some(preview) = self.pinned(previewer, vectors, others)?.filter(is_reached) {
                    return Ok(preview);
                }
            }
            let preview = previewer.preview(Some(&[self.without(is_move), moves].concat()))?;
            if is_reached(&preview) {
                return Ok(preview);
            }
        }
        let others = self.without(|line| line.touch_up.action.arranges());
        let pinned = self.pinned(previewer, wanted.vectors(lattice), others)?;
        pinned.filter(is_reached).ok_or_else(cannot_be_pinned)
    }

    /// The lists of `\move` lines that add this step to the figure's moves, with the shortest first:
    /// merged into the last move if that is of the same node, and as a line of its own.
    fn moves(&self, name: &str, step: Point) -> Result<Vec<Vec<TouchUpLine>>> {
        let line =
            |step: Point| TouchUpLine::parse(&format!("\\move{{{name}}}{}", self.cells(step)));
        // A figure's own moves take the place of those of its source.
        let inherited = self
            .request
            .sources()
            .map(|source| source.touch_ups.iter().filter_map(TouchUpLine::of).collect());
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

    fn name_to_move(&self, dragged: &DraggedNode) -> Option<String> {
        let Some((nesting, at)) = self.diagram.node_layout.nesting().zip(dragged.factor) else {
            return Some(self.namer.concept(dragged.node));
        };
        let factor = &nesting.factors[at];
        let mut own = factor.lattice().own_members(Kind::Attributes, dragged.node);
        let name = own.find_map(|member| self.namer.element(factor.in_whole(member)));
        let concept = Node::all(nesting.full)
            .find(|&own| at != OUTER && nesting.pairs[own][at] == dragged.node);
        name.or(concept.map(|node| node.to_string()))
    }

    /// Writes a vector in cells as the two arguments of `\move` or `\pin`.
    fn cells(&self, Point { x, y }: Point) -> String {
        // On the grid nine decimals are kept, so that three thirds add up to a whole cell again.
        let digits = if self.request.options.layout.grid == GridSetting::Off { 1e4 } else { 1e9 };
        format!("{{{}}}{{{}}}", rounded(x, digits), rounded(y, digits))
    }

    /// Draws the figure with a `\pin` for each vector, followed by the `others`.
    /// `None` if no vector has a name, a pin gets a warning, or pins would undo the nesting.
    fn pinned(
        &self,
        previewer: &mut Previewer,
        vectors: Vec<NamedVector>,
        others: Vec<TouchUpLine>,
    ) -> Result<Option<Preview>> {
        let pin = |own: NamedVector| {
            let name = self.namer.element(own.member)?;
            TouchUpLine::parse(&format!("\\pin{{{name}}}{}", self.cells(own.vector))).ok()
        };
        let pins: Vec<TouchUpLine> = vectors.into_iter().filter_map(pin).collect();
        if pins.is_empty() {
            return Ok(None);
        }
        let preview = previewer.preview(Some(&[pins, others].concat()))?;
        let count = |lines: &[TouchUpLine]| {
            lines.iter().filter(|line| line.touch_up.action.arranges()).count()
        };
        let is_nested = self.diagram.node_layout.nesting().is_some();
        let holds = count(&preview.faultless_lines()) == count(&preview.lines)
            && preview
                .drawn()
                .is_ok_and(|(_, own)| own.node_layout.nesting().is_some() == is_nested);
        Ok(holds.then_some(preview))
    }

    fn mirrored(&self, previewer: &mut Previewer) -> Result<Preview> {
        let mut vectors = self.diagram.node_layout.vectors(&self.diagram.lattice);
        vectors.iter_mut().for_each(|own| own.vector = own.vector.mirrored());
        let turned = |line: TouchUpLine| match (&line.touch_up.action, line.text.rsplit_once('{')) {
            (Action::Place(side), Some((start, _))) => {
                TouchUpLine::parse(&format!("{start}{{{}}}", side_name([-side.x, side.y])?))
            }
            _ => Ok(line),
        };
        let others = self.without(|line| line.touch_up.action.arranges()).into_iter().map(turned);
        let is_mirrored = |preview: &Preview| {
            preview
                .drawn()
                .is_ok_and(|(_, own)| are_alike(&own.node_layout, &self.diagram.node_layout, -1.0))
        };
        let preview = self.pinned(previewer, vectors, others.collect::<Result<_>>()?)?;
        preview
            .filter(is_mirrored)
            .ok_or_else(|| cannot_be_pinned().hint("set `mirror` on the block"))
    }

    /// Pins a layout that is neither the present one nor its mirror image. The `\place` lines are
    /// dropped with the moves, because their sides were chosen for the old layout.
    fn another(&self, previewer: &mut Previewer, turn: u32) -> Result<Preview> {
        let (Request { options, base, .. }, lattice) = (self.request, &self.diagram.lattice);
        let is_new = |node_layout: &NodeLayout| {
            [1.0, -1.0].iter().all(|&side| !are_alike(node_layout, &self.diagram.node_layout, side))
        };
        let others = self.without(|line| line.touch_up.action.presumes_dots());
        let first = u64::from(turn) * OTHER_SEARCHES.len() as u64 + 1;
        for (seed, (method, effort)) in (first..).zip(OTHER_SEARCHES) {
            let layout = LayoutSettings { seed, method, effort, exact: false, ..options.layout };
            let (options, base) =
                (&Options { layout, ..options.clone() }, base.filter(|own| own.0 == Reuse::Like));
            let request = Request { options, base, touch_ups: &[], ..self.request };
            let node_layout = request.node_layout(lattice, previewer.progress, &mut Vec::new())?;
            if is_new(&node_layout) {
                let preview = self.pinned(previewer, node_layout.vectors(lattice), others)?;
                return preview.ok_or_else(|| cannot_be_pinned().hint("set `seed` on the block"));
            }
        }
        Err(Diagnostic::error("the search found no other good layout this time"))
    }

    fn placed(&self, label: usize, side: Option<[i8; 2]>) -> Result<Vec<TouchUpLine>> {
        let label: &PlacedLabel = self.diagram.printed.labels.get(label).ok_or_else(missing)?;
        let node = self.diagram.node_layout.nesting().map_or(label.node, |own| own.concept(label));
        let name = match label.role {
            Role::Name => node.to_string(),
            _ => self.namer.label(node, label.kind),
        };
        let new = TouchUpLine::parse(&format!(
            "\\place{{{name}}}{{{}}}",
            side_name(side.unwrap_or([1, 0]))?
        ))?;
        let is_name = |own: &PlacedLabel| own.role == Role::Name && own.node == node;
        let means_name = self.diagram.printed.labels.iter().any(is_name)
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

    fn highlighted(
        &self,
        number: usize,
        colour: &str,
        scope: HighlightScope,
    ) -> Result<Vec<TouchUpLine>> {
        let node = self.diagram.lattice.order.node(number).ok_or_else(missing)?;
        let scope = match scope {
            HighlightScope::Node => "",
            HighlightScope::Up => ", up",
            HighlightScope::Down => ", down",
        };
        let new = TouchUpLine::parse(&format!(
            "\\highlight[fill={colour}{scope}]{{{}}}",
            self.namer.concept(node)
        ))?;
        let mut lines = self.without(|line| {
            matches!(line.touch_up.action, Action::Highlight(_)) && self.is_at(line, node)
        });
        lines.extend(self.lines.iter().all(|line| line.text != new.text).then_some(new));
        Ok(lines)
    }
}

/// Whether both shapes have their nodes in the same places. With a `side` of -1 in place of 1,
/// `other` is mirrored first.
fn are_alike(own: &NodeLayout, other: &NodeLayout, side: f64) -> bool {
    let points = |node_layout: &NodeLayout| -> Vec<Point> {
        match node_layout {
            NodeLayout::Plain(arrangement) => arrangement.points.clone(),
            NodeLayout::Nested(own) => {
                own.factors.iter().flat_map(|factor| factor.drawing().points).copied().collect()
            }
        }
    };
    let (own, other) = (points(own), points(other));
    let is_near = |(&p, &q): (&Point, &Point)| (p - q.times((side, 1.0))).length() < SAME_PLACE;
    own.len() == other.len() && own.iter().zip(&other).all(is_near)
}

fn is_move(line: &TouchUpLine) -> bool {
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
