//! The places where one label could go, and what each costs before other labels are considered.
//!
//! A label is held at the point of its box that faces the node, so that text which turns out wider
//! than estimated grows away from the node.

use super::{Caption, Kind};
use crate::figure::page::PT;
use crate::figure::text::wrap::Paragraph;
use crate::geometry::{Point, Rect, Segment, point};
use crate::lattice::Edge;

/// The cost of anything that makes a figure unfit to print. All else together stays below it.
pub const COLLISION: f64 = 1000.0;
/// Between the end of a leader and its text.
const LEADER_GAP: f64 = PT;
/// Between text and a line.
pub const LINE_GAP: f64 = 0.4;
/// Between text and the rim of its own node.
const NODE_GAP: f64 = 0.6;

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
    /// Which of the caption's paragraphs is set here.
    pub shape: usize,
    pub anchor: Anchor,
    pub offset: Point,
    pub rect: Rect,
    pub leader: Option<Segment>,
    /// Its cost in an empty picture.
    pub preference: f64,
}

/// A drawing at its printed size, and the room around it.
pub struct Scene<'a> {
    pub nodes: Vec<Point>,
    pub edges: &'a [Edge],
    pub radius: f64,
    pub room: Point,
    pub bounds: Rect,
    segments: Vec<(Rect, Segment)>,
    rays: Vec<Point>,
}

impl<'a> Scene<'a> {
    pub fn new(nodes: Vec<Point>, edges: &'a [Edge], radius: f64, room: Point) -> Self {
        let segments = edges.iter().map(|&edge| Segment::between(&nodes, edge));
        let segments = segments.map(|segment| (segment.bounds(), segment)).collect();
        let bounds = Rect::around(&nodes).padded(radius, radius);
        let rays =
            (-6..=6).map(|step| Point::at_angle((f64::from(step) * 15.0).to_radians())).collect();
        Self { nodes, edges, radius, room, bounds, segments, rays }
    }

    /// About how many comparisons [`Self::obstruction`] takes.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    /// The places for a caption, most preferred first; those on a leader only if `far`.
    pub fn spots(&self, caption: &Caption, shapes: &[Paragraph], far: bool) -> Vec<Spot> {
        let (node, mut spots) = (self.nodes[caption.node], Vec::new());
        // Places are listed for an attribute on the right, and mirrored from there.
        let up: i8 = if caption.kind == Kind::Attributes { 1 } else { -1 };
        let outward = if node.x < self.bounds.centre().x - 0.01 { -1 } else { 1 };
        let mut add = |offset: Point, anchor: Anchor, cost: f64, has_leader: bool| {
            for right in [outward, -outward]
                .into_iter()
                .take(if anchor.x == 0 && offset.x.abs() < 0.01 { 1 } else { 2 })
            {
                let anchor = Anchor { x: anchor.x * right, y: anchor.y * up };
                let offset = point(offset.x * f64::from(right), offset.y * f64::from(up));
                let is_wrong_side = anchor.y == up;
                let is_allowed =
                    caption.side.map_or(has_leader || !is_wrong_side, |side| side.admits(anchor));
                let rim = node + offset * (self.radius / offset.length());
                let leader = has_leader.then_some(Segment { from: rim, to: node + offset });
                for (shape, text) in shapes.iter().enumerate().filter(|_| is_allowed) {
                    let rect = anchor.rect(
                        node + offset,
                        text.size,
                        if has_leader { LEADER_GAP } else { 0.0 },
                    );
                    let preference = cost + text.cost + if right == outward { 0.0 } else { 0.15 };
                    spots.push(Spot { shape, anchor, offset, rect, leader, preference });
                }
            }
        };
        self.near_places(&mut add);
        if far {
            self.far_places(&mut add);
        }
        spots.sort_by(|a, b| a.preference.total_cmp(&b.preference));
        spots
    }

    fn near_places(&self, add: &mut impl FnMut(Point, Anchor, f64, bool)) {
        let reach = self.radius + NODE_GAP;
        for (y, wrong_side) in [(1, 0.0), (-1, 3.0)] {
            let (corner, middle) = (Anchor { x: -1, y: -y }, Anchor { x: 0, y: -y });
            let places = [
                (0.0, reach, middle, 0.0),
                (0.7 * reach, 0.7 * reach, corner, 0.1),
                (0.95 * reach, 0.3 * reach, corner, 0.3),
                (0.35 * reach, 0.95 * reach, corner, 0.35),
                (reach + 0.6, 0.0, corner, 0.7),
                (-0.6 * reach, reach, corner, 0.6),
                (0.0, reach + 0.8, middle, 0.7),
                (0.7 * reach + 0.8, 0.7 * reach, corner, 0.8),
            ];
            for (dx, dy, anchor, cost) in places {
                add(point(dx, dy * f64::from(y)), anchor, cost + wrong_side, false);
            }
        }
        for (extra, cost) in [(0.1, 0.8), (0.7, 1.1), (1.4, 1.7)] {
            add(point(reach + extra, 0.0), Anchor { x: -1, y: 0 }, cost, false);
        }
    }

    fn far_places(&self, add: &mut impl FnMut(Point, Anchor, f64, bool)) {
        const LENGTHS: [f64; 13] =
            [3.0, 4.5, 6.0, 8.0, 10.0, 12.5, 15.5, 19.0, 23.0, 28.0, 34.0, 42.0, 52.0];
        for &ray in &self.rays {
            let (y, steepness) = (if ray.y > 0.0 { -1 } else { 1 }, ray.y.abs());
            let wrong_side = if ray.y < -0.01 { 4.0 + 14.0 * steepness } else { 0.0 };
            let anchors = [
                (Anchor { x: -1, y: 0 }, steepness < 0.6),
                (Anchor { x: -1, y }, (0.2..0.99).contains(&steepness)),
                (Anchor { x: 0, y }, steepness > 0.8),
            ];
            for (anchor, _) in anchors.into_iter().filter(|(_, suits)| *suits) {
                for length in LENGTHS {
                    add(
                        ray * (self.radius + length),
                        anchor,
                        4.0 + 0.35 * length + wrong_side,
                        true,
                    );
                }
            }
        }
    }

    /// What the lattice adds to the cost of a spot.
    pub fn obstruction(&self, node: usize, spot: &Spot) -> f64 {
        let (tight, loose) = (spot.rect.padded(LINE_GAP, LINE_GAP), spot.rect.padded(0.8, 0.8));
        let mut cost = 0.0;
        for &(bounds, segment) in &self.segments {
            if bounds.overlaps(loose) && loose.is_hit_by(segment) {
                cost += if tight.is_hit_by(segment) { COLLISION } else { 0.25 };
            }
        }
        // A reader gives a label to the nearest node, so every other one must be clearly farther.
        let own = if spot.leader.is_some() {
            self.radius + NODE_GAP
        } else {
            spot.rect.distance(self.nodes[node])
        };
        let (least, comfortable) = (own + 0.9, own + 3.0);
        let around = spot.rect.padded(comfortable, comfortable);
        for (other, &p) in self.nodes.iter().enumerate() {
            if around.overlaps(Rect::at(p)) && (other != node || spot.leader.is_some()) {
                let distance = spot.rect.distance(p);
                cost += match distance {
                    _ if distance < self.radius + LINE_GAP => 2.0 * COLLISION,
                    _ if other == node => 0.0,
                    _ if distance < least => 40.0,
                    _ => 1.6 * (comfortable - distance).max(0.0),
                };
            }
        }
        cost + match spot.leader {
            Some(leader) => self.leader_obstruction(node, leader),
            None => 0.0,
        }
    }

    fn leader_obstruction(&self, node: usize, leader: Segment) -> f64 {
        let margin = self.radius + 0.7;
        let (around, along) = (leader.bounds().padded(margin, margin), leader.vector());
        let mut cost = 0.0;
        for (&(bounds, segment), &(lower, upper)) in self.segments.iter().zip(self.edges) {
            if !bounds.overlaps(around) {
                continue;
            }
            // Within about 13° a leader is lost in the edge.
            let (edge, is_own) = (segment.vector(), lower == node || upper == node);
            let is_parallel = edge.cross(along).powi(2) < 0.05 * edge.dot(edge) * along.dot(along);
            if is_own {
                let leaves_alike = (edge.dot(along) > 0.0) == (lower == node);
                cost += if is_parallel && leaves_alike { 25.0 } else { 0.0 };
            } else if leader.crosses(segment) {
                cost += if is_parallel { 5.0 } else { 1.5 };
            }
        }
        let is_passed = |&(other, &p): &(usize, &Point)| {
            around.overlaps(Rect::at(p)) && other != node && leader.distance(p) < margin
        };
        cost + 60.0 * self.nodes.iter().enumerate().filter(is_passed).count() as f64
    }
}
