//! The places where one label could go, and what each costs before other labels are considered.
//!
//! A label is held at the point of its box that faces the node, so that text which turns out wider
//! than estimated grows away from the node.

use super::{Boxes, Caption, Kind, Role};
use crate::figure::page::PT;
use crate::figure::sizes::OUTLINE;
use crate::geometry::mm::{Point, Rect, Segment};
use crate::geometry::point;
use crate::lattice::Edge;

/// The cost of anything that makes a figure unfit to print. All else together stays below it.
pub const COLLISION: f64 = 1000.0;
/// The cost of a label that reads as another node's.
pub const ASTRAY: f64 = 300.0;
/// That of a leader, of each of its millimetres, and of each edge that it crosses.
const LEADER: f64 = 6.0;
const LEADER_MM: f64 = 0.55;
const CUT: f64 = 3.0;
/// What it costs more if it is longer than `NEAR`, and the eye cannot take in both ends at once.
const FAR: f64 = 22.0;
const NEAR: f64 = 8.5;
/// A label this far from its node, in millimetres, is given to any other node that is this near.
const FAR_AND_NEAR: (f64, f64) = (13.0, 4.2);
/// Between the end of a leader and its text.
const LEADER_GAP: f64 = PT;
/// Between text and a line.
pub const LINE_GAP: f64 = 0.4;
/// Between text and the rim of its own node.
const NODE_GAP: f64 = 0.6;

/// For objects that are near a faint node, which can have none.
const NEAR_FAINT: f64 = 4.0;

/// A point of a box, as -1, 0 or 1 from its centre along each axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anchor {
    pub x: i8,
    pub y: i8,
}

impl Anchor {
    pub fn name(self) -> &'static str {
        const NAMES: [[&str; 3]; 3] = [
            ["south west", "south", "south east"],
            ["west", "center", "east"],
            ["north west", "north", "north east"],
        ];
        NAMES[(self.y + 1) as usize][(self.x + 1) as usize]
    }

    fn rect(self, at: Point, size: Point, gap: f64) -> Rect {
        let away = |side: i8, size: f64| -f64::from(side) * (size / 2.0 + gap);
        Rect::at(at + point(away(self.x, size.x), away(self.y, size.y)))
            .padded(size.x / 2.0, size.y / 2.0)
    }
}

/// A direction from a node, as -1, 0 or 1 along each axis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Side {
    pub x: i8,
    pub y: i8,
}

impl Side {
    fn admits(self, anchor: Anchor) -> bool {
        match (self.x, self.y) {
            (x, 0) => anchor.x == -x,
            (x, y) => (anchor.x, anchor.y) == (-x, -y),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub node: usize,
    pub kind: Kind,
    /// Which of the caption's paragraphs is set here.
    pub shape: usize,
    pub anchor: Anchor,
    pub offset: Point,
    pub rect: Rect,
    pub leader: Option<Segment>,
    /// Whether attributes stand wholly below their node, or objects above, without the author's wish.
    pub is_upside_down: bool,
    /// Around the text and its leader.
    pub bounds: Rect,
}

/// Where a label can be held, for attributes whose node is on the right of the lattice. Objects and
/// nodes on the left take the mirror image.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub offset: Point,
    pub anchor: Anchor,
    pub has_leader: bool,
    pub cost: f64,
}

/// All places around a node of this radius, cheapest first.
fn places(radius: f64) -> Vec<Place> {
    let mut places = Vec::new();
    for place in near_places(radius + NODE_GAP).into_iter().chain(far_places(radius)) {
        let Place { offset, anchor, cost, .. } = place;
        let inward = Place {
            offset: offset.mirrored(),
            anchor: Anchor { x: -anchor.x, ..anchor },
            cost: cost + 0.15,
            ..place
        };
        places.push(place);
        places.extend((anchor.x != 0 || offset.x > 0.01).then_some(inward));
    }
    places.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    places
}

fn near_places(reach: f64) -> Vec<Place> {
    let near = |offset, anchor, cost| Place { offset, anchor, has_leader: false, cost };
    let beside = [(0.1, 0.8), (0.7, 1.1), (1.4, 1.7), (2.2, 3.2)];
    let mut places = Vec::from(
        beside.map(|(extra, cost)| near(point(reach + extra, 0.0), Anchor { x: -1, y: 0 }, cost)),
    );
    for (y, wrong_side) in [(1, 0.0), (-1, 3.0)] {
        let (corner, middle) = (Anchor { x: -1, y: -y }, Anchor { x: 0, y: -y });
        let above = [
            (0.0, reach, middle, 0.0),
            (0.7 * reach, 0.7 * reach, corner, 0.1),
            (0.95 * reach, 0.3 * reach, corner, 0.3),
            (0.35 * reach, 0.95 * reach, corner, 0.35),
            (reach + 0.6, 0.0, corner, 0.7),
            (-0.6 * reach, reach, corner, 0.6),
            (0.0, reach + 0.8, middle, 0.7),
            (0.7 * reach + 0.8, 0.7 * reach, corner, 0.8),
            (0.4 * reach, reach + 0.8, corner, 1.2),
            (reach + 0.5, -0.5 * reach, corner, 1.2),
            (-1.5 * reach, reach, corner, 1.3),
            (reach + 1.5, 0.2 * reach, corner, 2.0),
            (0.7 * reach + 1.2, 0.7 * reach + 1.2, corner, 2.4),
            (0.0, reach + 1.8, middle, 2.6),
        ];
        places.extend(above.map(|(dx, dy, anchor, cost)| {
            near(point(dx, dy * f64::from(y)), anchor, cost + wrong_side)
        }));
    }
    places
}

fn far_places(radius: f64) -> Vec<Place> {
    const LENGTHS: [f64; 13] =
        [3.0, 4.5, 6.0, 8.0, 10.0, 12.5, 15.5, 19.0, 23.0, 28.0, 34.0, 42.0, 52.0];
    let mut places = Vec::new();
    for ray in (-6..=6).map(|step| Point::at_angle((f64::from(step) * 15.0).to_radians())) {
        let (y, steepness) = (if ray.y > 0.0 { -1 } else { 1 }, ray.y.abs());
        let wrong_side = if ray.y < -0.01 { 4.0 + 14.0 * steepness } else { 0.0 };
        let anchors = [
            (Anchor { x: -1, y: 0 }, steepness < 0.6),
            (Anchor { x: -1, y }, (0.2..0.99).contains(&steepness)),
            (Anchor { x: 0, y }, steepness > 0.8),
        ];
        for (anchor, _) in anchors.into_iter().filter(|(_, suits)| *suits) {
            let cost = |length: f64| {
                LEADER + LEADER_MM * length + if length > NEAR { FAR } else { 0.0 } + wrong_side
            };
            places.extend(LENGTHS.map(|length| Place {
                offset: ray * (radius + length),
                anchor,
                has_leader: true,
                cost: cost(length),
            }));
        }
    }
    places
}

/// A drawing at its printed size, and the room around it.
pub struct Scene {
    pub room: Point,
    pub bounds: Rect,
    /// Around a node, and around a box.
    places: [Vec<Place>; 2],
    /// The nodes, and then the centres of the boxes.
    nodes: Vec<Point>,
    radius: f64,
    /// Each line with its bounds, and with its nodes if it is an edge between two.
    segments: Vec<(Rect, Segment, Option<Edge>)>,
    boxes: Boxes,
}

impl Scene {
    pub fn new(nodes: Vec<Point>, edges: &[Edge], radius: f64, room: Point) -> Self {
        let segments = edges.iter().map(|&edge| (Segment::between(&nodes, edge), Some(edge)));
        let segments = segments.map(|(segment, edge)| (segment.bounds(), segment, edge)).collect();
        let bounds = Rect::around(&nodes).padded(radius, radius);
        let places = [places(radius), Vec::new()];
        Self { nodes, radius, room, bounds, segments, places, boxes: Boxes::default() }
    }

    pub fn in_boxes(mut self, boxes: Boxes) -> Self {
        let sides = boxes.rects.iter().flat_map(|rect| rect.sides());
        let lines = sides.chain(boxes.links.iter().copied());
        self.segments.extend(lines.map(|line| (line.bounds(), line, None)));
        let outlines = boxes.rects.iter().map(|rect| rect.padded(OUTLINE, OUTLINE));
        (self.bounds, self.places[1]) = (outlines.fold(self.bounds, Rect::union), boxes.places());
        Self { boxes, ..self }
    }

    #[inline]
    pub fn places(&self, role: Role) -> &[Place] {
        &self.places[usize::from(role == Role::Outer)]
    }

    /// About how many comparisons [`Self::obstruction`] takes.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.segments.len()
    }

    fn circles(&self) -> &[Point] {
        &self.nodes[..self.nodes.len() - self.boxes.rects.len()]
    }

    /// A caption in one shape at one place, unless that is on a side where it may not stand.
    #[inline]
    pub fn spot(
        &self,
        caption: &Caption,
        place: &Place,
        shape: usize,
        size: Point,
    ) -> Option<Spot> {
        let node = self.nodes[caption.node];
        let up: i8 = if caption.is_above { 1 } else { -1 };
        let outward: i8 = if node.x < self.bounds.centre().x - 0.01 { -1 } else { 1 };
        let anchor = Anchor { x: place.anchor.x * outward, y: place.anchor.y * up };
        let offset = point(place.offset.x * f64::from(outward), place.offset.y * f64::from(up));
        let is_usual = place.has_leader
            || anchor.y != up
            || caption.role.may_stand_anywhere()
            || caption.role == Role::Outer;
        caption.side.map_or(is_usual, |side| side.admits(anchor)).then(|| {
            let rect =
                anchor.rect(node + offset, size, if place.has_leader { LEADER_GAP } else { 0.0 });
            let leader = || Segment {
                from: node + offset * (self.radius / offset.length()),
                to: node + offset,
            };
            let reach = if up == 1 { rect.max.y - node.y } else { node.y - rect.min.y };
            Spot {
                is_upside_down: caption.side.is_none()
                    && matches!(caption.role, Role::Members | Role::Inner)
                    && reach < 0.1,
                node: caption.node,
                kind: caption.kind,
                shape,
                anchor,
                offset,
                rect,
                leader: place.has_leader.then(leader),
                bounds: rect.union(Rect::at(node)),
            }
        })
    }

    /// What the lattice adds to the cost of a spot. A rough count stops at the first collision.
    pub fn obstruction(&self, role: Role, spot: &Spot, is_rough: bool) -> f64 {
        let node = spot.node;
        let (tight, loose) = (spot.rect.padded(LINE_GAP, LINE_GAP), spot.rect.padded(0.8, 0.8));
        let mut cost = if spot.is_upside_down { ASTRAY } else { 0.0 };
        cost += self.boxes.obstruction(role, spot);
        for &(bounds, segment, _) in &self.segments {
            if bounds.overlaps(loose) && loose.is_hit_by(segment) {
                cost += if tight.is_hit_by(segment) { COLLISION } else { 0.25 };
                if is_rough && cost >= COLLISION {
                    return 2.0 * COLLISION;
                }
            }
        }
        if role == Role::Outer {
            return cost;
        }
        // A reader gives a label to the nearest node, so every other one must be clearly farther.
        let own = if spot.leader.is_some() {
            self.radius + NODE_GAP
        } else {
            spot.rect.distance(self.nodes[node])
        };
        let (least, comfortable) = (own + 0.9, own + 3.0);
        let misleading = match spot.leader {
            Some(_) if spot.offset.length() > FAR_AND_NEAR.0 => FAR_AND_NEAR.1,
            _ => own + 0.1,
        };
        let around = spot.rect.padded(comfortable.max(misleading), comfortable.max(misleading));
        for (other, &p) in self.circles().iter().enumerate() {
            if around.overlaps(Rect::at(p)) && (other != node || spot.leader.is_some()) {
                let distance = spot.rect.distance(p);
                cost += match distance {
                    _ if distance < self.radius + LINE_GAP => 2.0 * COLLISION,
                    _ if other == node => 0.0,
                    _ if distance < least
                        && self.boxes.is_faint(other)
                        && spot.kind == Kind::Objects =>
                    {
                        NEAR_FAINT
                    }
                    _ if self.boxes.is_faint(other) && spot.kind == Kind::Objects => 0.0,
                    _ if distance < misleading => ASTRAY,
                    _ if distance < least => 40.0,
                    _ => 1.6 * (comfortable - distance).max(0.0),
                };
            }
        }
        cost + match spot.leader {
            Some(leader) if cost < COLLISION => self.leader_obstruction(node, leader),
            Some(_) => 10.0,
            None => 0.0,
        }
    }

    fn leader_obstruction(&self, node: usize, leader: Segment) -> f64 {
        let margin = self.radius + 0.7;
        let (around, along) = (leader.bounds().padded(margin, margin), leader.vector());
        let mut cost = 0.0;
        for &(bounds, segment, ends) in &self.segments {
            if !bounds.overlaps(around) {
                continue;
            }
            // Within about 13° a leader is lost in the edge.
            let edge = segment.vector();
            let is_parallel = edge.cross(along).powi(2) < 0.05 * edge.dot(edge) * along.dot(along);
            if let Some((lower, _)) = ends.filter(|&(lower, upper)| lower == node || upper == node)
            {
                let leaves_alike = (edge.dot(along) > 0.0) == (lower == node);
                cost += if is_parallel && leaves_alike { 25.0 } else { 0.0 };
            } else if leader.crosses(segment) {
                cost += CUT + if is_parallel { 3.5 } else { 0.0 };
            }
        }
        let is_passed = |&(other, &p): &(usize, &Point)| {
            around.overlaps(Rect::at(p)) && other != node && leader.distance(p) < margin
        };
        cost + 60.0 * self.circles().iter().enumerate().filter(is_passed).count() as f64
    }
}
